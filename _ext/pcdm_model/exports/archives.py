"""Unpack an export that comes as a tar or zip file. Its binaries stay packed until they are asked for."""

from __future__ import annotations

import shutil
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from lzma import LZMAError
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from rdf_examples import LoadError

from ..platforms import fedora
from .listing import reason

# In the others, to go back to a member is to read from the start again.
_SEEKABLE = (".zip", ".tar")
_SUFFIXES = (*_SEEKABLE, ".tar.gz", ".tgz", ".tar.bz2", ".tar.xz")
# No description is so large, unless it is a dump.
_LARGEST = 1 << 28
_DUMPS = (".ttl", ".turtle", ".nt", ".nq", ".trig", ".n3", ".jsonld", ".rdf")
READ_ERRORS = (OSError, EOFError, RuntimeError, tarfile.TarError, zipfile.BadZipFile, zlib.error, LZMAError)


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith(_SUFFIXES) and path.is_file()


class Member(NamedTuple):
    size: int
    open: Callable[[], IO[bytes]]


class Archive(ExitStack):
    def __init__(self, path: Path, folder: Path) -> None:
        super().__init__()
        self.path, self.name, self.folder = path, path.resolve(), folder
        # By the path of the file that stands in for each, in the archive's order.
        self.packed: dict[str, Member] = {}

    def unpack(self) -> list[str]:
        """Only plain files are written, and only inside the folder. It returns the names of the others."""
        refused = []
        with self._explained():
            for name, member in self._members():
                inner = PurePosixPath(name)
                if not member or inner.is_absolute() or ".." in inner.parts or "\\" in name:
                    refused.append(name)
                    continue
                (path := self.folder / inner).parent.mkdir(parents=True, exist_ok=True)
                self.packed.pop(str(path), None)  # A tar may have a later copy of a file.
                is_large = (
                    member.size > _LARGEST and inner.suffix.lower() not in _DUMPS and "manifest" not in inner.name
                )
                if is_large or inner.suffix == fedora.BINARY_SUFFIX:
                    path.write_bytes(b"\0")  # It is there to be counted, and cannot be taken for empty RDF.
                    self.packed[str(path)] = member
                else:
                    _write(member, path)
        return refused

    def complete(self, path: str) -> None:
        """Put the real bytes in place of a stand-in."""
        if path in self.packed:
            with self._explained():
                for wanted in [path] if self.path.suffix.lower() in _SEEKABLE else list(self.packed):
                    _write(self.packed[wanted], Path(wanted))
                    del self.packed[wanted]

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except READ_ERRORS as error:
            problem = reason(error).splitlines()[0]
            raise LoadError(f"cannot unpack {self.path}: {problem}", has_findings=False) from error

    def _members(self) -> Iterator[tuple[str, Member | None]]:
        if self.path.suffix.lower() == ".zip":
            zipped = self.enter_context(zipfile.ZipFile(self.path))
            for entry in (entry for entry in zipped.infolist() if not entry.is_dir()):
                yield entry.filename, Member(entry.file_size, partial(zipped.open, entry))
        else:
            tar = self.enter_context(tarfile.open(self.path))  # noqa: SIM115
            files: dict[str, Member] = {}
            for item in (item for item in tar if not item.isdir()):
                if item.isfile():
                    files[item.name] = Member(item.size, partial(_open, tar, item))
                # A hard link has the bytes of an earlier member.
                yield item.name, files.get(item.linkname if item.islnk() else item.name)


def _open(tar: tarfile.TarFile, item: tarfile.TarInfo) -> IO[bytes]:
    stream = tar.extractfile(item)
    assert stream, "a plain file has bytes"
    return stream


def _write(member: Member, path: Path) -> None:
    with member.open() as stream, path.open("wb") as file:
        shutil.copyfileobj(stream, file)
