"""Make a unified diff of a file's own bytes, so that `git apply` accepts it in any encoding and with any line ends.

The edits are known, so nothing is searched for. difflib would take quadratic time to find them again.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from .edited_file import Splice, spliced

_CONTEXT = 3
_LINE = re.compile(rb"[^\n]*\n|[^\n]+")


class _Change(NamedTuple):
    # `lines` replace the old lines `start:end`, counted from 0.
    start: int
    end: int
    lines: list[bytes]


def patch(name: bytes, data: bytes, splices: Iterable[Splice]) -> Iterator[bytes]:
    """Yield the lines of the diff."""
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
