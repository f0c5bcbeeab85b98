"""Decode authors' files, and write files safely."""

from __future__ import annotations

import codecs
import io
import os
import shutil
import tempfile
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import IO, BinaryIO, NamedTuple

from ..findings import Code, Fault

# The byte-order marks. UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = [("\ufeff".encode(name), name) for name in ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")]
_CHUNK = 1 << 20


class Decoded(NamedTuple):
    text: str
    # The offset of the first character that is not valid in the encoding.
    undecodable: int | None
    # It has more characters than the limit, and `text` is empty.
    is_too_large: bool = False


def detect_encoding(data: bytes, default: str = "utf-8") -> tuple[bytes, str]:
    """Return the byte-order mark, if any, and the encoding of what follows it."""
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


def read(path: Path, encoding: str = "utf-8", limit: int | None = None) -> Decoded:
    """Read and decode a file. One of more than `limit` characters is never held in memory."""
    with path.open("rb") as stream:
        return read_stream(stream, encoding, limit)


class LineReader:
    """Reads each file once. A file that cannot be read has no lines."""

    def __init__(self, encoding: str) -> None:
        self._encoding = encoding
        self._lines: dict[str, list[str]] = {}

    def lines_of(self, path: str) -> list[str]:
        if path not in self._lines:
            try:
                self._lines[path] = read(Path(path), self._encoding).text.split("\n")
            except OSError:
                self._lines[path] = []
        return self._lines[path]


def read_stream(stream: BinaryIO, encoding: str = "utf-8", limit: int | None = None) -> Decoded:
    if limit is None:
        return decode(stream.read(), encoding)
    if not stream.seekable():
        # A pipe can be read only once, so it is copied to disk while it is counted.
        with tempfile.SpooledTemporaryFile(_CHUNK) as spool:
            if _has_more_characters(stream, encoding, limit, spool):
                return Decoded("", None, is_too_large=True)
            spool.seek(0)
            return decode(spool.read(), encoding)
    start = stream.tell()
    # A character takes a byte at least, so most files need no counting.
    may_be_too_large = stream.seek(0, io.SEEK_END) - start > limit
    stream.seek(start)
    if may_be_too_large and _has_more_characters(stream, encoding, limit):
        return Decoded("", None, is_too_large=True)
    stream.seek(start)
    return decode(stream.read(), encoding)


def _has_more_characters(stream: BinaryIO, encoding: str, limit: int, copy: IO[bytes] | None = None) -> bool:
    chunk = stream.read(_CHUNK)
    mark, encoding = detect_encoding(chunk, encoding)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), translate=True)
    count = -1 if mark else 0
    while chunk and count <= limit:
        if copy:
            copy.write(chunk)
        count += len(decoder.decode(chunk))
        chunk = stream.read(_CHUNK)
    return count > limit


def encoding_fault(offset: int) -> Fault:
    message = "this file is not UTF-8; it may have been saved in a legacy code page such as Windows-1252"
    return Fault(Code.ENCODING, message, offset, offset + 1, "save it again with the encoding set to UTF-8")


def why_unreadable(error: OSError) -> str:
    reason = error.strerror or "it cannot be opened"
    return reason[0].lower() + reason[1:]


def write_atomically(path: Path, data: bytes) -> None:
    """Write a file so that a reader, or a killed build, sees the old content or the new, never a part."""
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


def rewrite(path: Path, data: bytes) -> None:
    """Change the content of an author's file, and nothing else about it. A failure leaves the old content."""
    if not os.access(path, os.W_OK):  # Replacing a file would get round its being read-only.
        raise PermissionError(0, "it is read-only")
    # Replacing a file would break its hard links, so such a file is overwritten in place.
    if path.stat().st_nlink > 1 or not _replace_keeping_owner(path, data):
        _overwrite(path, data)


def _replace_keeping_owner(path: Path, data: bytes) -> bool:
    """Replace a file atomically. Return False if no file with the same owner and permissions can be made beside it."""
    # The name is the same in every run, so that the next run removes what a killed one left among the author's files.
    temporary = path.with_name(f".{sha256(os.fsencode(path.name)).hexdigest()[:16]}.tmp")
    try:
        temporary.unlink(missing_ok=True)
        temporary.touch(0o600, exist_ok=False)
        old, new = path.stat(), temporary.stat()
        if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
            os.chown(temporary, old.st_uid, old.st_gid)
        shutil.copystat(path, temporary)
        temporary.write_bytes(data)
        temporary.replace(path)
    except PermissionError:
        return False
    finally:
        with suppress(OSError):
            temporary.unlink()
    return True


def _overwrite(path: Path, data: bytes) -> None:
    old = path.read_bytes()

    def put(content: bytes) -> None:
        with path.open("r+b") as stream:
            stream.write(content)
            stream.truncate()

    try:
        put(data)
    except BaseException:
        put(old)  # It fits in the disk space that it had.
        raise


def write_if_changed(path: Path, data: bytes) -> None:
    if not path.is_file() or path.read_bytes() != data:
        write_atomically(path, data)


def _unix_lines(text: str) -> str:
    # A lone carriage return may be part of a literal, unless it is the only line end in the file.
    return text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")


def repository_of(folder: Path) -> Path | None:
    """Return the top of the nearest git checkout that holds a folder."""
    return next((top for top in (folder, *folder.parents) if (top / ".git").exists()), None)


def is_built_site(folder: Path) -> bool:
    """Tell whether Sphinx wrote a folder. If it wrote among the sources, only the folder of our downloads counts."""
    marks = (".buildinfo", "_rdf/index.json", "searchindex.js", "environment.pickle")
    with suppress(OSError):
        if folder.name == "_rdf" and (folder / "index.json").is_file():
            return True
        return any((folder / mark).is_file() for mark in marks) and not (folder / "conf.py").is_file()
    return False
