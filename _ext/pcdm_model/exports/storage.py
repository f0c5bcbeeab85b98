"""The files of an export, on disk or still in an archive. No path or link is followed out of the export."""

import os
import stat
from functools import lru_cache
from pathlib import Path
from typing import IO, NamedTuple

from .archives import Archive, ArchiveMember


class Outside(OSError):
    """The path leads out of the export, or to something such as a pipe or a device."""


class Problem(NamedTuple):
    """Something wrong with a bag or an OCFL object, at one of its files."""

    path: str
    text: str
    line: int = 1


class Storage:
    def __init__(self) -> None:
        # Each ends with the separator.
        self.tops: tuple[str, ...] = ()
        self.archives: list[Archive] = []
        self._real_folder = lru_cache(maxsize=256)(os.path.realpath)

    def add(self, top: Path, archive: Archive | None = None) -> None:
        self.tops += (str(top).rstrip(os.sep) + os.sep,)
        self.archives += [archive] if archive else []

    def size(self, path: str) -> int:
        """Return a file's size, or raise Outside or another OSError."""
        if member := self.packed(path):
            return member.size
        folder, _, name = path.rpartition(os.sep)
        real = f"{self._real_folder(folder)}{os.sep}{name}"
        if real.startswith(self.tops) and stat.S_ISLNK((found := os.lstat(real)).st_mode):
            real = os.path.realpath(real)
            found = os.lstat(real) if real.startswith(self.tops) else found
        if not real.startswith(self.tops) or not stat.S_ISREG(found.st_mode):
            raise Outside("it is not a regular file inside the export")
        return found.st_size

    def open(self, path: str) -> IO[bytes]:
        """Open a file, or raise as `size` does."""
        self.size(path)
        return member.open() if (member := self.packed(path)) else Path(path).open("rb")

    def on_disk(self, path: str) -> Path | None:
        try:
            self.size(path)
        except OSError:
            return None
        for archive in self.archives:
            archive.complete(path)
        return Path(path)

    def packed(self, path: str) -> ArchiveMember | None:
        return next((archive.packed[path] for archive in self.archives if path in archive.packed), None)

    def name(self, path: str) -> str:
        """Return a path for display. An unpacked file is shown under its archive's name."""
        for archive in self.archives:
            if path.startswith(folder := str(archive.folder)):
                return str(archive.name) + path[len(folder) :]
        return path

    def short_name(self, path: str) -> str:
        return self.name(path).removeprefix(f"{Path.cwd()}{os.sep}")


def inside(folder: str, name: str) -> str | None:
    """Return the path that a manifest or an inventory means, or None if it leaves the folder. Links are ignored."""
    path = os.path.normpath(f"{folder}{os.sep}{name}")
    is_sound = name.isprintable() or _is_file_name(name)
    return path if is_sound and not name.startswith("/") and path.startswith(folder + os.sep) else None


def _is_file_name(name: str) -> bool:
    try:
        return b"\0" not in os.fsencode(name)
    except UnicodeError:
        return False
