"""How the lines that a parser was given lie in their file.

A parser counts from the start of its input. That may be a part of a file, or a text that an extension has changed.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Stretch(NamedTuple):
    """The parser's lines `start:end`, counted from 0, are `shift` lines further down in the file."""

    start: int
    end: int
    shift: int


def align(parsed: str, in_file: Sequence[str]) -> list[Stretch]:
    ours, theirs = _plain(parsed.split("\n")), _plain(in_file)
    if len(ours) == len(theirs):
        return [Stretch(0, len(ours), 0)]
    part, whole = "\n".join(ours), "\n".join(theirs)
    stretches, at = [], whole.find(part) if part else -1
    while at >= 0:
        stretches.append(Stretch(0, len(ours), whole.count("\n", 0, at)))
        at = whole.find(part, at + 1)
    if stretches:
        return stretches
    head, tail = _shared(ours, theirs), _shared(ours[::-1], theirs[::-1])
    return [Stretch(0, head, 0), Stretch(len(ours) - tail, len(ours), len(theirs) - len(ours))]


def _plain(lines: Iterable[str]) -> list[str]:
    return "\n".join(" ".join(line.split()) for line in lines).rstrip("\n").split("\n")


def _shared(ours: Sequence[str], theirs: Sequence[str]) -> int:
    pairs = enumerate(zip(ours, theirs, strict=False))
    return next((index for index, (one, other) in pairs if one != other), min(len(ours), len(theirs)))
