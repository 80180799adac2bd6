"""Files that a command writes."""

from collections.abc import Iterable
from pathlib import Path

from gdplanner.errors import InputError


def write_file(path: Path, chunks: Iterable[bytes]) -> None:
    try:
        with path.open("wb") as file:
            file.writelines(chunks)
    except OSError as error:
        raise InputError(f"{path} can't be written ({error.strerror or error}).") from error
