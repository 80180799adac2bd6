"""Getting at a file's bytes: size limits, gzip and zip."""

import gzip
import io
import lzma
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from gdplanner import limits
from gdplanner.errors import InputError

Source = Path | IO[bytes]

ZIP = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
_CHUNK_BYTES = 2**20
# zipfile raises RuntimeError for a password, and for a compression method that it lacks.
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)


def unpack(source: Source) -> bytes:
    """The text or the workbook in the source. Its first bytes tell the format, not its name."""
    data = _load(source)
    try:
        if data.startswith(_GZIP):
            return _inflate(gzip.GzipFile(fileobj=io.BytesIO(data)))
        if data.startswith(ZIP):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if "[Content_Types].xml" not in archive.namelist():
                    member = _only_member(archive)
                    check_unpacked_size(member.file_size)
                    return archive.read(member)
    except InputError:
        raise
    except (*DAMAGE, ValueError) as error:
        raise InputError("The file is damaged, cut short or locked with a password.") from error
    return data


def check_unpacked_size(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        raise InputError(f"The file unpacks past the limit of {limits.UNPACKED_BYTES >> 30} GB.")


def _load(source: Source) -> bytes:
    try:
        if isinstance(source, Path):
            with source.open("rb") as stream:
                return _load(stream)
        data = source.read(limits.UPLOAD_BYTES + 1)
    except OSError as error:
        raise InputError(f"The file can't be opened ({error.strerror or error}).") from error
    if len(data) > limits.UPLOAD_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.UPLOAD_BYTES >> 20} MB.")
    return data


def _inflate(stream: gzip.GzipFile) -> bytes:
    data = io.BytesIO()
    while chunk := stream.read(_CHUNK_BYTES):
        data.write(chunk)
        check_unpacked_size(data.tell())
    return data.getvalue()


def _only_member(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [
        member
        for member in archive.infolist()
        # macOS adds a hidden twin of each file.
        if not member.is_dir() and not PurePosixPath(member.filename).name.startswith(".")
    ]
    tables = [
        member for member in members if member.filename.lower().endswith((".csv", ".tsv", ".xlsx"))
    ]
    if len(tables or members) != 1:
        raise InputError(
            f"The archive holds {len(tables or members)} files, "
            "but it must hold just one CSV, TSV or XLSX file."
        )
    return (tables or members)[0]
