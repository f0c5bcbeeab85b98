"""From the paths on a command line to the files to read."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path

from ..text import files
from ..text.example import Example, whole_file
from ..text.findings import Code, Finding, Severity

TURTLE_SUFFIXES = (".ttl", ".turtle", ".nt")
PAGE_SUFFIXES = (".rst", ".md")
STDIN = "<stdin>"
# Fedora exports the earlier versions of a resource into the last of these.
_NOT_SOURCES = ("_build", "node_modules", "__pycache__", "fcr%3Aversions")


class CannotRun(Exception):
    """Its message is one line for the user."""


def expand(
    arguments: Sequence[str], suffixes: Collection[str], is_excluded: Callable[[Path], bool] = lambda path: False
) -> list[Path]:
    """A file that is named is always read. In a folder, hidden files, builds and environments are passed over."""
    found: dict[Path, None] = {}
    for argument in arguments:
        path = Path(argument)
        try:
            path.stat()
        except OSError as error:
            raise CannotRun(f"cannot read {argument}: {files.why_unreadable(error)}") from error
        if path.is_dir():
            found |= dict.fromkeys(_walk(path.resolve(), suffixes, is_excluded))
        elif path.suffix.lower() in suffixes:
            found[path.parent.resolve() / path.name] = None
        else:
            raise CannotRun(f"cannot read {argument}: its name does not end in {', '.join(suffixes)}")
    return list(found)


def _walk(folder: Path, suffixes: Collection[str], is_excluded: Callable[[Path], bool]) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise CannotRun(f"cannot read {error.filename}: {files.why_unreadable(error)}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        here = Path(parent)
        wanted = (name for name in sorted(folders) if name[0] != "." and name not in _NOT_SOURCES)
        folders[:] = [
            name for name in wanted if not (here / name / "pyvenv.cfg").exists() and not is_excluded(here / name)
        ]
        for path in (here / name for name in sorted(names) if name[0] != "."):
            if path.suffix.lower() in suffixes and not is_excluded(path):
                yield path


def read_turtle(path: Path, limit: int) -> Example | Finding:
    try:
        return whole_file(str(path.resolve()), files.read(path, limit=limit))
    except OSError as error:
        return unreadable(path, files.why_unreadable(error))


def read_stdin(limit: int) -> Example:
    return whole_file(STDIN, files.read_stream(sys.stdin.buffer, limit=limit))


def unreadable(path: Path, reason: str) -> Finding:
    return Finding(str(path), 1, 1, Severity.ERROR, Code.UNREADABLE, f"cannot read this file: {reason}")
