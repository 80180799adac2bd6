"""Turning text in any encoding into UTF-8 with plain line ends."""

import codecs
import io
import re

from gdplanner.errors import InputError
from gdplanner.tables.files.questions import Question

COMMON_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "cp932", "gbk", "big5", "cp949")

_BYTE_ORDER_MARKS = {  # UTF-32's begins with UTF-16's, so it goes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CHUNK = 2**20
_SAMPLE_BYTES = 2**22
# What Western text in cp1252 doesn't hold.
_NOT_WESTERN = re.compile(
    rb"""[\x80-\xff]{4}                         # a word in another alphabet
       | (?:[\x81-\x90\x98-\x9f][\x40-\xfc]){2} # Shift JIS
       | [\xc2-\xc5][\x80-\xbf] | \xe2\x80      # UTF-8, so the file is a mixture""",
    re.VERBOSE,
)
_NOT_A_TABLE = re.compile(
    rb"""%PDF | PAR1 | \x89PNG | \xff\xd8\xff | [^\n]{0,500}?[\x01-\x08]
       | \s*(?:\[\s*)?\{\s*" | \s*<(?i:html|!doctype|\?xml|table)""",
    re.VERBOSE,
)
_HINT = "save the file as UTF-8, or name its encoding (--encoding on the command line)"


def to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text, and a warning if its encoding was a guess."""
    known = _marked_encoding(data) or encoding or _bare_utf16(data)
    if not known and _NOT_A_TABLE.match(data):
        raise InputError("This is not a CSV, TSV or XLSX file.")
    try:
        return _transcode(data, known or "utf-8"), []
    except LookupError as error:
        raise InputError(f"“{known}” is not a known text encoding.") from error
    except UnicodeError as error:
        if known or not _is_western(data):
            problem = _undecodable(data, known or "utf-8")
            raise Question(problem, option="encoding", choices=COMMON_ENCODINGS) from error
    warning = (
        f"The file is not UTF-8, and was read as Windows-1252. If letters look wrong, {_HINT}."
    )
    return _transcode(data, "cp1252"), [warning]


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _bare_utf16(data: bytes) -> str | None:
    if re.match(rb"(?:[^\0]\0){4}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[^\0]){4}", data) else None


def _is_western(data: bytes) -> bool:
    unassigned = any(byte in data for byte in b"\x81\x8d\x8f\x90\x9d")
    return not unassigned and not _NOT_WESTERN.search(data, 0, _SAMPLE_BYTES)


def _transcode(data: bytes, encoding: str) -> bytes:
    # In chunks, because one wide character makes a whole Python string four times as large.
    text, utf8 = io.TextIOWrapper(io.BytesIO(data), encoding, newline=None), io.BytesIO()
    while chunk := text.read(_CHUNK):
        utf8.write(chunk.encode())
    return utf8.getvalue()


def _undecodable(data: bytes, encoding: str) -> str:
    place = "The file"
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        place = f"Row {line}"
    except UnicodeError:
        pass  # this codec doesn't say where
    return f"{place} is not in the encoding {encoding.removesuffix('-sig').upper()}: {_HINT}."
