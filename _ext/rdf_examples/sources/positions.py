"""Map offsets in a text to positions in the author's files, and so turn faults into findings."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

from ..findings import Code, Fault, Finding, Message, clip, placed

Span = tuple[int, int]
Origin = TypeVar("Origin")


class Token(NamedTuple):
    """A piece of a text, with the kind that its language's scanner gives it."""

    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Place(NamedTuple):
    """The file and line number of one line of an example."""

    path: str
    line: int
    # What the file has before the line's first visible character. None if the line is not in the file
    # as it stands, because a directive or another extension wrote it.
    margin: str | None


class Position(NamedTuple):
    """Where a span starts in a file. The column counts from 0."""

    place: Place
    column: int
    source_line: str
    width: int
    # In a table: the cell's row and column, which are put before a message.
    label: str = ""

    def finding(self, fault: Fault, line_number: Callable[[int], int]) -> Finding:
        """Return the fault as a finding at this position. `line_number` resolves the lines that its messages name."""
        message = Message("{label}: {text}", label=self.label, text=fault.message) if self.label else fault.message
        return Finding(
            path=self.place.path,
            line=self.place.line,
            column=self.column + 1,
            severity=fault.severity,
            code=str(fault.code),
            message=placed(message, line_number),
            hint=placed(fault.hint, line_number) if fault.hint else None,
            rule=fault.rule,
            source_line=self.source_line,
            width=max(1, min(self.width, len(self.source_line) - self.column)),
            expected=fault.expected,
            resource=fault.resource,
            meant=fault.meant,
            rule_name=fault.rule_name,
            cause=fault.cause,
            row=fault.row,
            fault=fault,
        )


# Follows a span of a converted text back to its original. It runs only when a position is needed, so it may be slow.
Trace = Callable[[int, int], Position]


class TripleSpans(NamedTuple):
    """Where the terms of one statement are written."""

    subject: Span
    predicate: Span
    object: Span


class FaultyFile(Exception):
    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = list(findings)


@dataclass(eq=False)
class PositionMap:
    """The map from offsets in a text to positions in files.

    The text is the whole file at `path`, unless `places` says where each line is or `trace` leads to an original.
    """

    path: str
    text: str
    places: Sequence[Place] = ()
    trace: Trace | None = None
    # If false, findings do not show the source line.
    may_be_quoted: bool = True
    # Findings on one line share its text, since a minified file is one very long line.
    _lines: dict[int, str] = field(default_factory=dict, init=False)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def position(self, start: int, end: int = 0) -> Position:
        start = max(start, 0)
        if self.trace:
            return self.trace(start, end)
        starts = self._line_starts
        index = min(bisect_right(starts, start), len(starts) - 1) - 1
        if index not in self._lines:
            self._lines[index] = self.text[starts[index] : starts[index + 1] - 1]
        line, column = self._lines[index], start - starts[index]
        visible = line.lstrip(" \t")
        indent = len(line) - len(visible)
        if not self.places:
            place = Place(self.path, index + 1, line[:indent])
        elif (place := self.places[min(index, len(self.places) - 1)]).margin is not None:
            line, column = place.margin + visible, max(0, len(place.margin) + column - indent)
        return Position(place, column, line if self.may_be_quoted else "", end - start)

    def line_number(self, offset: int) -> int:
        return self.position(offset).place.line

    def offset(self, line: int, column: int) -> int:
        """Return the offset of a line and column of the text itself. A parser may name a line after the last."""
        return self._line_starts[min(line, len(self._line_starts)) - 1] + column

    def locate(self, fault: Fault) -> Finding:
        return self.position(fault.start, fault.end).finding(fault, self.line_number)

    def error(self, span: Span, message: str, hint: str | None = None, code: Code = Code.SYNTAX) -> FaultyFile:
        """Return the exception for an error that stops the file from being read."""
        return FaultyFile([self.locate(Fault(code, message, *span, hint))])


def shortened(message: Message) -> str:
    """Clip a message that quotes a parser, which may quote any amount of the file."""
    return message if len(message) <= 300 and message.isprintable() else clip(message, 300)


class TracedText(Generic[Origin]):
    """Builds a converted text, and records where each piece of it came from."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._length = 0
        self._starts = array("q")
        self.origins: list[Origin] = []

    @property
    def text(self) -> str:
        self._pieces = ["".join(self._pieces)]
        return self._pieces[0]

    def write(self, piece: str, origin: Origin | None = None) -> None:
        """Append a piece. Without an `origin`, it continues the piece before it."""
        if origin is not None:
            self._starts.append(self._length)
            self.origins.append(origin)
        self._pieces.append(piece)
        self._length += len(piece)

    def origin_at(self, offset: int) -> tuple[Origin, int]:
        """Return the origin of the piece that holds an offset, and how far into that piece the offset is."""
        index = max(bisect_right(self._starts, offset) - 1, 0)
        return self.origins[index], max(offset - self._starts[index], 0)
