"""An example's text and options, and where each of its lines is in the author's files."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ..findings import IN_DIRECTIVE, Fault, Finding, placed
from ..findings.not_checked import DroppedKey
from .files import Decoded

DIAGRAM_FORMS = ("graph", "compact")


class Place(NamedTuple):
    """Where one line of an example is."""

    path: str
    line: int
    # What the file has before the line's first visible character. None if the line is not in the file
    # as it stands, because a directive or another extension wrote it.
    margin: str | None


@dataclass(frozen=True)
class Content:
    """All that the analysis of an example depends on, apart from the settings."""

    text: str
    # The declarations that it takes from the rest of its file or from the pages around it, as Turtle.
    preamble: str = ""
    # It is written in a page, and is not a file. Such a text may lean on its page, and leave things out.
    is_block: bool = False
    # For a prefix that it does not declare: each namespace that the pages around it give that prefix, as written.
    nearby: tuple[tuple[str, tuple[str, ...]], ...] = ()
    # Terms that an ontology among the checked files defines, whatever our tables say.
    vouched: tuple[str, ...] = ()
    # The offset of the first character that could not be decoded.
    undecodable: int | None = None
    # Its file is past the size limit, and was not read.
    is_too_large: bool = False
    # The options of `rdf-example`.
    expect: tuple[str, ...] = ()
    complete: bool = False
    closed_world: bool = False
    select: tuple[str, ...] = ()
    views: tuple[str, ...] = ()
    relationships_only: bool = False
    # Empty for the site's own form.
    diagram: str = ""
    # Where its files are published, without a suffix. Only plug-ins need it.
    address: str = ""


@dataclass(frozen=True)
class Example:
    content: Content
    path: str
    # One for each line of the text; empty when the text is the whole file.
    places: tuple[Place, ...] = ()
    # Its margin is None unless it is certain.
    directive: Place | None = None
    # These two make line numbers matter, which a correction must then keep.
    is_emphasised: bool = False
    is_excerpt: bool = False
    # Its places are the likeliest, but not certain. They will do for a finding, and never for an edit.
    is_guessed: bool = False
    # What its file has, and its text lacks.
    dropped: tuple[DroppedKey, ...] = field(default=(), compare=False)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.content.text.split("\n"))]

    @property
    def warnings(self) -> list[Finding]:
        return [key.warning for key in self.dropped if key.warning]

    @property
    def start(self) -> Place:
        return self.position(0)[0]

    def position(self, offset: int) -> tuple[Place, int, str]:
        """The place of the line that holds `offset`, the column in the file from 0, and the file's line."""
        starts = self._line_starts
        index = min(bisect_right(starts, offset), len(starts) - 1) - 1
        text = self.content.text[starts[index] : starts[index + 1] - 1]
        column = offset - starts[index]
        visible = text.lstrip(" \t")
        indent = len(text) - len(visible)
        if not self.places:
            return Place(self.path, index + 1, text[:indent]), column, text
        place = self.places[min(index, len(self.places) - 1)]
        if place.margin is None:
            return place, column, text
        return place, max(0, len(place.margin) + column - indent), place.margin + visible

    def locate(self, fault: Fault) -> Finding:
        if fault.elsewhere:
            return replace(fault.elsewhere, expected=fault.expected)
        place, column, source_line = self.position(max(fault.start, 0))
        if fault.start == IN_DIRECTIVE and self.directive:
            place, column, source_line = self.directive, 0, ""

        def line_number(offset: int) -> int:
            return self.position(offset)[0].line

        return Finding(
            path=place.path,
            line=place.line,
            column=column + 1,
            severity=fault.severity,
            code=str(fault.code),
            message=placed(fault.message, line_number),
            hint=placed(fault.hint, line_number) if fault.hint else None,
            rule=fault.rule,
            source_line=source_line,
            width=max(1, min(self._width(fault), len(source_line) - column)),
            expected=fault.expected,
            resource=fault.resource,
            meant=fault.meant,
            rule_name=fault.rule_name,
            cause=fault.cause,
            row=fault.row,
            fault=fault,
        )

    def _width(self, fault: Fault) -> int:
        return fault.end - fault.start


class Spot(NamedTuple):
    """From this offset on, an example's text runs level with a line of its file."""

    offset: int
    line: int
    column: int
    source_line: str


@dataclass(frozen=True)
class MappedExample(Example):
    """Its text is not its file's, character for character: HTML has entities and tags, and TriG has graphs."""

    spots: tuple[Spot, ...] = ()

    def position(self, offset: int) -> tuple[Place, int, str]:
        spot = self.spots[max(bisect_right(self.spots, offset, key=lambda spot: spot.offset) - 1, 0)]
        return Place(self.path, spot.line, None), spot.column + max(offset - spot.offset, 0), spot.source_line

    def _width(self, fault: Fault) -> int:
        (first, start, source_line), (last, end, _) = self.position(fault.start), self.position(fault.end - 1)
        return (end + 1 if first == last else len(source_line)) - start


def whole_file(path: str, decoded: Decoded) -> Example:
    return Example(Content(decoded.text, undecodable=decoded.undecodable, is_too_large=decoded.is_too_large), path)
