"""The one place that turns the bytes of an author's file into text, and that writes files."""

from __future__ import annotations

import codecs
import os
from pathlib import Path
from typing import NamedTuple

from .findings import Code, Fault

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class Decoded(NamedTuple):
    text: str
    # The offset of the first character that is not valid in the encoding.
    undecodable: int | None


def detect_encoding(data: bytes, default: str = "utf-8") -> tuple[bytes, str]:
    """The byte-order mark, if any, and the encoding of what follows it."""
    return next(((mark, name) for mark, name in _MARKS if data.startswith(mark)), (b"", default))


def decode(data: bytes, encoding: str = "utf-8") -> Decoded:
    mark, encoding = detect_encoding(data, encoding)
    data = data[len(mark) :]
    text = _unix_lines(data.decode(encoding, "replace"))
    if b"\0" in data[:2] and "\0" in text[:2]:  # UTF-16 with no mark is also valid UTF-8.
        return Decoded(text.replace("\0", "\ufffd"), text.index("\0"))
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        return Decoded(text, len(_unix_lines(data[: error.start].decode(encoding, "replace"))))
    return Decoded(text, None)


def read(path: Path, encoding: str = "utf-8") -> Decoded:
    return decode(path.read_bytes(), encoding)


def encoding_fault(offset: int) -> Fault:
    return Fault(
        Code.ENCODING,
        "this file is not UTF-8; it may have been saved in a legacy code page such as Windows-1252",
        offset,
        offset + 1,
        "save it again with the encoding set to UTF-8",
    )


def why_unreadable(error: OSError) -> str:
    reason = error.strerror or "it cannot be opened"
    return reason[0].lower() + reason[1:]


def write_atomically(path: Path, data: bytes) -> None:
    """A reader, or a build that is killed, sees the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        temporary.write_bytes(data)
        if path.exists():
            temporary.chmod(path.stat().st_mode)
        temporary.replace(path)
    except BaseException:
        temporary.unlink(missing_ok=True)
        raise


def write_if_changed(path: Path, data: bytes) -> None:
    if not path.is_file() or path.read_bytes() != data:
        write_atomically(path, data)


def _unix_lines(text: str) -> str:
    # A lone carriage return may be part of a literal, unless it is the only line end in the file.
    return text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")
