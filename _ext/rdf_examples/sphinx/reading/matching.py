"""Match the lines that a parser gives against the lines of a file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from ...findings import display_width
from ...sources.positions import Place

_WORD = re.compile(r'[^\s"|]+')


class FileLine(NamedTuple):
    number: int
    text: str
    # False in a docstring's line with an escape, whose text is not what the file has.
    is_verbatim: bool = True


class Match(NamedTuple):
    # The line as it was typed. docutils expands tabs and drops trailing spaces.
    text: str
    place: Place


Block = tuple[Match, ...]


def match_line(shown: str, line: FileLine, path: str) -> list[Match]:
    """Return each match of a shown line in a file's line. A table's row can hold the same text in several cells."""
    number, in_file, is_verbatim = line
    visible = shown.lstrip(" \t")
    indent = shown[: len(shown) - len(visible)]

    def at(text: str, margin: str | None) -> Match:
        return Match(text, Place(path, number, margin if is_verbatim else None))

    if not visible.strip():
        return [at(shown, in_file if not in_file.strip(" \t>") else None)]
    if in_file.lstrip(" \t>") == visible:
        return [at(shown, in_file[: -len(visible)])]
    words = r"\s+".join(map(re.escape, visible.split()))
    found = re.finditer(rf"(?<![^\s>|])({words}\s*$)|(?<![^\s|\"])({words})(?=\s*\||\"|\s\s)", in_file)
    if matches := [at(indent + item[0], in_file[: item.start()]) for item in found]:
        return matches
    if in_file.endswith(visible):
        return [at(shown, in_file[: -len(visible)])]
    # A csv-table doubles its quotes, so only the line is known.
    return [at(shown, None)] if visible.replace('"', '""') in in_file else []


class Passage:
    """The lines of a file, or of one docstring in it."""

    def __init__(self, path: str, lines: Sequence[FileLine]) -> None:
        self.path, self.lines = path, lines
        self._found: dict[tuple[str, ...], list[Block]] = {}

    def blocks_at(self, shown: Sequence[str], start: int) -> list[Block]:
        """Match a text at the line with this index: once, or once for each cell that has it."""
        if not 0 <= start <= len(self.lines) - len(shown):
            return []
        rows = []
        for index, text in enumerate(shown, start):
            if not (matches := match_line(text, self.lines[index], self.path)):
                return []
            rows.append(matches)
        if all(len(row) == 1 for row in rows):
            return [tuple(row[0] for row in rows)]
        by_column = [{_column(match): match for match in row} for row in rows]
        columns = set.intersection(*(set(row) for row in by_column if None not in row))
        in_order = sorted(column for column in columns if column is not None)
        return [tuple(row.get(column) or row[None] for row in by_column) for column in in_order]

    def blocks(self, shown: tuple[str, ...]) -> list[Block]:
        """Return every match of a text, in order. Only the lines with its rarest word are tried."""
        if shown not in self._found:
            words = ((word, offset) for offset, text in enumerate(shown) for word in _WORD.findall(text))
            rarest, offset = min(words, key=lambda entry: len(self._index.get(entry[0], ())), default=("", 0))
            starts = (index - offset for index in self._index.get(rarest, ()))
            self._found[shown] = [block for start in starts for block in self.blocks_at(shown, start)]
        return self._found[shown]

    @cached_property
    def _index(self) -> dict[str, list[int]]:
        index: dict[str, list[int]] = {}
        for position, line in enumerate(self.lines):
            for word in {*_WORD.findall(line.text), *_WORD.findall(line.text.lstrip(" \t>"))}:
                index.setdefault(word, []).append(position)
        return index


def _column(match: Match) -> int | None:
    """Return the column of the example's own left edge, or None if the line does not tell."""
    if match.place.margin is None or not match.text.strip():
        return None
    return display_width(match.place.margin) - (len(match.text) - len(match.text.lstrip()))


class LineShift(NamedTuple):
    """The parser's lines `start:end`, counted from 0, are `shift` lines further down in the file."""

    start: int
    end: int
    shift: int


def align(parsed: str, in_file: Sequence[str]) -> list[LineShift]:
    """Align a parser's input with its file. The input may be a part of the file, or changed by an extension."""
    ours, theirs = _normalised(parsed.split("\n")), _normalised(in_file)
    if len(ours) == len(theirs):
        return [LineShift(0, len(ours), 0)]
    part, whole = "\n".join(ours), "\n".join(theirs)
    shifts, at = [], whole.find(part) if part else -1
    while at >= 0:
        shifts.append(LineShift(0, len(ours), whole.count("\n", 0, at)))
        at = whole.find(part, at + 1)
    if shifts:
        return shifts
    head, tail = _common_length(ours, theirs), _common_length(ours[::-1], theirs[::-1])
    return [LineShift(0, head, 0), LineShift(len(ours) - tail, len(ours), len(theirs) - len(ours))]


def _normalised(lines: Iterable[str]) -> list[str]:
    return "\n".join(" ".join(line.split()) for line in lines).rstrip("\n").split("\n")


def _common_length(ours: Sequence[str], theirs: Sequence[str]) -> int:
    pairs = enumerate(zip(ours, theirs, strict=False))
    return next((index for index, (one, other) in pairs if one != other), min(len(ours), len(theirs)))
