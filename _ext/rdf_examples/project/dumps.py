"""Split a dump of a whole repository, between statements, into parts that can each be read alone."""

from __future__ import annotations

import mmap
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..findings import Finding
from ..formats.inputs import format_of, unreadable
from ..formats.jsonld.copies import Contexts
from ..formats.non_turtle import as_turtle
from ..formats.turtle.statement_ends import STATEMENT_IN_BYTES
from ..rdf.oxigraph import RdfFormat
from ..sources import files
from ..sources.example import Example, whole_file
from ..sources.positions import FaultyFile, Position, PositionMap

# In bytes. A smaller file is read whole.
# Of a larger file only the graph is kept, so the checks of spelling compare names only within one part.
LARGE = 1 << 24
# A part is read again for each finding in it, so it is small.
PART = 1 << 15

_LINE_END = re.compile(rb"[ \t]*(?:\#[^\n]*)?\r?\n")
_SCHEME = re.compile(rb"[A-Za-z][A-Za-z0-9+.-]*:")


class _Directive(NamedTuple):
    # None for a base.
    prefix: bytes | None
    is_relative: bool
    line: int
    # With spaces for whatever is before it on its line.
    text: bytes


class Part(NamedTuple):
    path: str
    # Where its bytes are. A pipe is copied to a temporary file.
    stored: Path
    format: RdfFormat
    start: int
    end: int
    line: int
    # The directives that are in force at its start.
    directives: tuple[_Directive, ...]

    def read(self, base: str) -> Example | Finding:
        try:
            with self.stored.open("rb") as stream:
                stream.seek(self.start)
                data = b"".join(item.text + b"\n" for item in self.directives) + stream.read(self.end - self.start)
            if self.format == RdfFormat.TURTLE:
                alone = whole_file(self.path, files.decode(data))
            else:
                alone = as_turtle(self.path, data, self.format, base, Contexts())
        except OSError as error:
            return unreadable(Path(self.path), files.why_unreadable(error))
        except FaultyFile as error:
            return replace(error.findings[0], line=self.line_in_file(error.findings[0].line))
        return Example(alone.content, self.path, trace=partial(self._position, alone.positions))

    def _position(self, in_part: PositionMap, start: int, end: int) -> Position:
        found = in_part.position(start, end)
        return found._replace(place=found.place._replace(line=self.line_in_file(found.place.line)))

    def line_in_file(self, line: int) -> int:
        above = [item.line + index for item in self.directives for index in range(item.text.count(b"\n") + 1)]
        return above[line - 1] if line <= len(above) else self.line + line - 1 - len(above)


def dump_format(path: Path, *, must: bool) -> RdfFormat | None:
    """Return a dump's format, or None for a file that is small or cannot be split (it is nested, or in UTF-16)."""
    with suppress(OSError):
        if path.stat().st_size > LARGE:
            with path.open("rb") as stream:
                start = stream.read(PART)
            format = format_of(path, files.decode(start).text) or (RdfFormat.TURTLE if must else None)
            if format in (RdfFormat.TURTLE, RdfFormat.N_QUADS) and b"\0" not in start[:4]:
                return format
    return None


def parts_of(path: str, stored: Path, format: RdfFormat) -> list[Part]:
    """Split a dump into parts, each of which ends at the end of a line. Raises OSError."""
    with stored.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return [Part(path, stored, format, *cut) for cut in _cuts(data)]


def _cuts(data: mmap.mmap) -> Iterator[tuple[int, int, int, tuple[_Directive, ...]]]:
    start, at, line = 0, len(files.detect_encoding(data[:4])[0]), 1
    at_start: tuple[_Directive, ...] = ()
    in_force = at_start
    while match := STATEMENT_IN_BYTES.match(data, at):
        at = match.end()
        if match["directive"]:
            before = data[start : match.start("directive")]
            margin = b" " * len(before[before.rfind(b"\n") + 1 :].decode("utf-8-sig", "replace"))
            is_relative, number = not _SCHEME.match(match["iri"]), line + before.count(b"\n")
            in_force = _adding(in_force, _Directive(match["prefix"], is_relative, number, margin + match["directive"]))
        elif at - start >= PART and (end := _LINE_END.match(data, at)):
            at = end.end()
            yield start, at, line, at_start
            start, line, at_start = at, line + data[start:at].count(b"\n"), in_force
    if start < len(data):
        yield start, len(data), line, at_start


def _adding(directives: tuple[_Directive, ...], new: _Directive) -> tuple[_Directive, ...]:
    """Add a directive, dropping the one that it replaces. Only a relative IRI still needs an earlier base."""
    if new.prefix or not any(item.is_relative for item in (*directives, new)):
        directives = tuple(item for item in directives if item.prefix != new.prefix)
    return (*directives, new)
