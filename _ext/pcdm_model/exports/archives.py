"""Unpack an export that comes as a tar or zip file. Its binaries stay packed until they are asked for."""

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

# In a compressed tar, going back to a member means reading from the start again.
_SEEKABLE = (".zip", ".tar")
_SUFFIXES = (*_SEEKABLE, ".tar.gz", ".tgz", ".tar.bz2", ".tar.xz")
# No description is so large, unless it is a dump.
_LARGEST = 1 << 28
_DUMPS = (".ttl", ".turtle", ".nt", ".nq", ".trig", ".n3", ".jsonld", ".rdf")
READ_ERRORS = (OSError, EOFError, RuntimeError, tarfile.TarError, zipfile.BadZipFile, zlib.error, LZMAError)


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith(_SUFFIXES) and path.is_file()


class ArchiveMember(NamedTuple):
    size: int
    open: Callable[[], IO[bytes]]


class Archive(ExitStack):
    def __init__(self, path: Path, folder: Path) -> None:
        super().__init__()
        self.path, self.name, self.folder = path, path.resolve(), folder
        # By the path of each member's placeholder file, in the archive's order.
        self.packed: dict[str, ArchiveMember] = {}

    def unpack(self) -> list[str]:
        """Write the plain files whose paths are inside the folder, and return the names of all other members."""
        refused = []
        with self._as_load_error():
            for name, member in self._members():
                inner = PurePosixPath(name)
                if not member or inner.is_absolute() or ".." in inner.parts or "\\" in name:
                    refused.append(name)
                    continue
                (path := self.folder / inner).parent.mkdir(parents=True, exist_ok=True)
                self.packed.pop(str(path), None)  # A tar may have a later copy of a file.
                may_be_large = inner.suffix.lower() in _DUMPS or "manifest" in inner.name
                if (member.size > _LARGEST and not may_be_large) or inner.suffix == fedora.BINARY_SUFFIX:
                    path.write_bytes(b"\0")  # It is there to be counted, and cannot be taken for empty RDF.
                    self.packed[str(path)] = member
                else:
                    _write(member, path)
        return refused

    def complete(self, path: str) -> None:
        """Replace a placeholder file by the real bytes."""
        if path in self.packed:
            with self._as_load_error():
                for wanted in [path] if self.path.suffix.lower() in _SEEKABLE else list(self.packed):
                    _write(self.packed[wanted], Path(wanted))
                    del self.packed[wanted]

    @contextmanager
    def _as_load_error(self) -> Iterator[None]:
        try:
            yield
        except READ_ERRORS as error:
            problem = reason(error).splitlines()[0]
            raise LoadError(f"cannot unpack {self.path}: {problem}", has_findings=False) from error

    def _members(self) -> Iterator[tuple[str, ArchiveMember | None]]:
        if self.path.suffix.lower() == ".zip":
            zipped = self.enter_context(zipfile.ZipFile(self.path))
            for entry in (entry for entry in zipped.infolist() if not entry.is_dir()):
                yield entry.filename, ArchiveMember(entry.file_size, partial(zipped.open, entry))
        else:
            tar = self.enter_context(tarfile.open(self.path))  # noqa: SIM115
            files: dict[str, ArchiveMember] = {}
            for item in (item for item in tar if not item.isdir()):
                if item.isfile():
                    files[item.name] = ArchiveMember(item.size, partial(_open, tar, item))
                # A hard link has the bytes of an earlier member.
                yield item.name, files.get(item.linkname if item.islnk() else item.name)


def _open(tar: tarfile.TarFile, item: tarfile.TarInfo) -> IO[bytes]:
    stream = tar.extractfile(item)
    assert stream, "a plain file has bytes"
    return stream


def _write(member: ArchiveMember, path: Path) -> None:
    with member.open() as stream, path.open("wb") as file:
        shutil.copyfileobj(stream, file)
