"""The text of a file that is not Turtle, and places in it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ..findings import Code, Finding, Severity

Span = tuple[int, int]


class FaultyFile(Exception):
    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = list(findings)


class Written(NamedTuple):
    """Where the terms of one statement are."""

    subject: Span
    predicate: Span
    object: Span


class Source:
    def __init__(self, path: str, text: str) -> None:
        self.path, self.text = path, text
        self.may_be_quoted = True

    @cached_property
    def _lines(self) -> tuple[list[str], list[int]]:
        lines = self.text.split("\n")
        return lines, list(accumulate((len(line) + 1 for line in lines[:-1]), initial=0))

    def position(self, offset: int) -> tuple[int, int, str]:
        """The line's number, the column from 0, and the line."""
        lines, starts = self._lines
        index = bisect_right(starts, offset) - 1
        return index + 1, offset - starts[index], lines[index]

    def offset(self, line: int, column: int) -> int:
        """The reverse of `position`. A parser may name a line after the last."""
        starts = self._lines[1]
        return (starts[line - 1] if line <= len(starts) else len(self.text) + 1) + column

    def fault(self, span: Span, message: str, hint: str | None = None, code: Code = Code.SYNTAX) -> FaultyFile:
        number, column, line = self.position(span[0])
        line = line if self.may_be_quoted else ""
        width = max(1, min(span[1] - span[0], len(line) - column))
        found = Finding(self.path, number, column + 1, Severity.ERROR, code, message, hint, None, line, width)
        return FaultyFile([found])
