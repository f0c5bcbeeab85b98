"""Edit an author's file, leaving every other byte as it is."""

from __future__ import annotations

import re
from collections.abc import Iterator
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
