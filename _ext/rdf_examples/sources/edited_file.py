"""Edit an author's file, leaving every other byte as it is, and show the edits as a diff."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from . import files


class Splice(NamedTuple):
    """A replacement for `start:end` of a file's bytes."""

    start: int
    end: int
    data: bytes


class SourceFile:
    def __init__(self, path: str, data: bytes) -> None:
        self.path, self.data = path, data
        self._mark, self._encoding = files.detect_encoding(data)
        text = data[len(self._mark) :].decode(self._encoding)
        pieces = re.split(r"(\r?\n)" if "\n" in text else r"(\r)", text)
        self.lines, self._ends = pieces[::2], [*pieces[1::2], ""]
        # By line number, then by column: a row of a table may hold several examples.
        self._replaced: dict[int, dict[int, tuple[int, str]]] = {}
        self._inserted: dict[int, list[str]] = {}

    @property
    def is_changed(self) -> bool:
        return bool(self._replaced or self._inserted)

    def replace(self, number: int, start: int, end: int, text: str) -> None:
        """Replace part of a line, unless an earlier edit overlaps it."""
        on_line = self._replaced.get(number, {})
        overlaps = any(at == start or (at < end and start < to) for at, (to, _) in on_line.items())
        if not overlaps and self.lines[number - 1][start:end] != text:
            self._replaced[number] = on_line | {start: (end, text)}

    def insert(self, before: int, lines: list[str]) -> None:
        self._inserted.setdefault(before, lines)

    def splices(self) -> Iterator[Splice]:
        def encoded(text: str) -> bytes:
            return text.encode(self._encoding)

        sizes = (len(encoded(line + end)) for line, end in zip(self.lines, self._ends, strict=True))
        starts = list(accumulate(sizes, initial=len(self._mark)))
        for number in sorted({*self._replaced, *self._inserted}):
            at, line = starts[number - 1], self.lines[number - 1]
            line_end = self._ends[number - 1] or self._ends[0] or "\n"
            if added := self._inserted.get(number):
                yield Splice(at, at, encoded(line_end.join(added) + line_end))
            for start, (end, text) in sorted(self._replaced.get(number, {}).items()):
                yield Splice(at + len(encoded(line[:start])), at + len(encoded(line[:end])), encoded(text))

    def edited(self) -> bytes:
        return spliced(self.data, list(self.splices()), 0, len(self.data))


def spliced(data: bytes, splices: list[Splice], start: int, end: int) -> bytes:
    """Return `data[start:end]` after the splices, which must lie within it and be in order."""
    pieces = []
    for splice in splices:
        pieces += [data[start : splice.start], splice.data]
        start = splice.end
    return b"".join([*pieces, data[start:end]])


_CONTEXT = 3
_LINE = re.compile(rb"[^\n]*\n|[^\n]+")


class _Change(NamedTuple):
    # `lines` replace the old lines `start:end`, counted from 0.
    start: int
    end: int
    lines: list[bytes]


def patch(name: bytes, data: bytes, splices: Iterable[Splice]) -> Iterator[bytes]:
    """Yield a unified diff of the file's own bytes, so that `git apply` accepts it in any encoding.

    The edits are known, so nothing is searched for. difflib would take quadratic time to find them again.
    """
    name += b"\t" if b" " in name else b""  # The tab says where the name ends.
    yield from (b"--- a/" + name + b"\n", b"+++ b/" + name + b"\n")
    old: list[bytes] = _LINE.findall(data)
    hunks: list[list[_Change]] = []
    for change in _changes(data, old, splices):
        if not hunks or change.start - hunks[-1][-1].end > 2 * _CONTEXT:
            hunks.append([])
        hunks[-1].append(change)
    shift = 0
    for hunk in hunks:
        start, end = max(hunk[0].start - _CONTEXT, 0), min(hunk[-1].end + _CONTEXT, len(old))
        growth = sum(len(change.lines) - (change.end - change.start) for change in hunk)
        yield b"@@ -%d,%d +%d,%d @@\n" % (start + 1, end - start, start + shift + 1, end - start + growth)
        shift += growth
        for change in hunk:
            yield from _marked(b" ", old[start : change.start])
            yield from _marked(b"-", old[change.start : change.end])
            yield from _marked(b"+", change.lines)
            start = change.end
        yield from _marked(b" ", old[start:end])


def _changes(data: bytes, old: list[bytes], splices: Iterable[Splice]) -> Iterator[_Change]:
    starts = list(accumulate(map(len, old), initial=0))

    def line_of(offset: int) -> int:
        return min(bisect_right(starts, offset), len(old)) - 1

    groups: list[list[Splice]] = []
    for splice in splices:
        if not groups or line_of(splice.start) > line_of(groups[-1][-1].end):
            groups.append([])
        groups[-1].append(splice)
    for group in groups:
        start, end = line_of(group[0].start), line_of(group[-1].end) + 1
        lines: list[bytes] = _LINE.findall(spliced(data, group, starts[start], starts[end]))
        if lines[-1] == old[end - 1]:  # Lines were added above it, and it is as it was.
            lines, end = lines[:-1], end - 1
        yield _Change(start, end, lines)


def _marked(mark: bytes, lines: Iterable[bytes]) -> Iterator[bytes]:
    for line in lines:
        yield mark + line
        if not line.endswith(b"\n"):
            yield b"\n\\ No newline at end of file\n"
