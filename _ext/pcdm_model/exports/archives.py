"""Unpack an export that comes as a tar or zip file."""

from __future__ import annotations

import shutil
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO

from rdf_examples import LoadError

from ..platforms import fedora
from .listing import reason

_SUFFIXES = (".zip", ".tar", ".tar.gz", ".tgz", ".tar.bz2", ".tar.xz")
# No description is so large, unless it is a dump.
_LARGEST = 1 << 28
_DUMPS = (".ttl", ".turtle", ".nt", ".nq", ".trig", ".n3", ".jsonld", ".rdf")


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith(_SUFFIXES) and path.is_file()


def unpack(archive: Path, folder: Path) -> list[str]:
    """Only plain files are written, and only inside the folder. It returns the names of the others."""
    refused = []
    try:
        for name, size, stream in _members(archive):
            inner = PurePosixPath(name)
            is_binary = inner.suffix == fedora.BINARY_SUFFIX
            if not stream or inner.is_absolute() or ".." in inner.parts or "\\" in name:
                refused.append(name)
                continue
            (folder / inner).parent.mkdir(parents=True, exist_ok=True)
            with (folder / inner).open("wb") as file:
                if is_binary or (size > _LARGEST and inner.suffix.lower() not in _DUMPS):
                    file.write(b"\0")  # It is there to be counted, and cannot be taken for empty RDF.
                else:
                    shutil.copyfileobj(stream, file)
    except (OSError, EOFError, RuntimeError, tarfile.TarError, zipfile.BadZipFile, zlib.error) as error:
        raise LoadError(f"cannot unpack {archive}: {reason(error).splitlines()[0]}", has_findings=False) from error
    return refused


def _members(archive: Path) -> Iterator[tuple[str, int, IO[bytes] | None]]:
    if archive.suffix.lower() == ".zip":
        with zipfile.ZipFile(archive) as zipped:
            for entry in (entry for entry in zipped.infolist() if not entry.is_dir()):
                with zipped.open(entry) as stream:
                    yield entry.filename, entry.file_size, stream
    else:
        with tarfile.open(archive) as tar:
            for item in (item for item in tar if not item.isdir()):
                yield item.name, item.size, tar.extractfile(item) if item.isfile() or item.islnk() else None
