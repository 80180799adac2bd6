"""Getting at a file's bytes: size limits, gzip and zip."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from gdplanner import limits
from gdplanner.errors import InputError
from gdplanner.tables.files.grid import check_size

Source = Path | IO[bytes]

ZIP = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
_CHUNK_BYTES = 2**20
_KEPT_UNMEASURED = 2**26
# zipfile raises RuntimeError for a password.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)


def unpack(source: Source) -> bytes:
    """The text or the workbook in the source. Its first bytes tell the format, not its name."""
    data = _load(source)
    try:
        if data.startswith(_GZIP):
            return _inflate(gzip.GzipFile(fileobj=io.BytesIO(data)))
        if data.startswith(ZIP):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if "[Content_Types].xml" not in archive.namelist():
                    return read_member(archive, _only_member(archive))
    except InputError:
        raise
    except (*DAMAGE, ValueError) as error:
        raise InputError("The file is damaged, cut short or locked with a password.") from error
    return data


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    check_unpacked_size(member.file_size)
    # zipfile can bound its output only for these, and the size that is declared may be false.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("The archive has an unusual compression. Zip it in the standard way.")
    with archive.open(member) as stream:
        return _inflate(stream)


def check_unpacked_size(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        raise InputError(f"The file unpacks past the limit of {limits.UNPACKED_BYTES >> 30} GB.")


def _load(source: Source) -> bytes:
    try:
        if isinstance(source, Path):
            _check_upload_size(source.stat().st_size)
            with source.open("rb") as stream:
                return _load(stream)
        data = io.BytesIO()
        while chunk := source.read(_CHUNK_BYTES):  # a pipe doesn't tell its size
            data.write(chunk)
            _check_upload_size(data.tell())
    except OSError as error:
        raise InputError(f"The file can't be opened ({error.strerror or error}).") from error
    return data.getvalue()


def _check_upload_size(size: int) -> None:
    if size > limits.UPLOAD_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.UPLOAD_BYTES >> 20} MB.")


def _inflate(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    """A large stream is unpacked twice: first to check the limits, and only then to keep it."""
    chunks, size, lines = [], 0, 0
    while chunk := stream.read(_CHUNK_BYTES):
        size, lines = size + len(chunk), lines + chunk.count(b"\n")
        check_unpacked_size(size)
        if size <= _KEPT_UNMEASURED:
            chunks.append(chunk)
    if size <= _KEPT_UNMEASURED:
        return b"".join(chunks)
    check_size(lines, 1)
    stream.seek(0)
    return stream.read(size)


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
