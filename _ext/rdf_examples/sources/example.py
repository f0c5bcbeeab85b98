"""An example's text and options, and where each of its lines is in the author's files."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

from ..findings import IN_DIRECTIVE, Fault, Finding
from ..findings.not_checked import DroppedKey
from .files import Decoded
from .positions import Place, Position, PositionMap, Trace

DIAGRAM_FORMS = ("graph", "compact")


@dataclass(frozen=True)
class Content:
    """All that the analysis of an example depends on, apart from the settings."""

    text: str
    # The declarations that it takes from the rest of its file or from the pages around it, as Turtle.
    preamble: str = ""
    # It is written in a page, and is not a file. A block may take prefixes from its page, and be a sketch.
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
    # The name of its `Language`.
    language: str = "turtle"
    # For JSON-LD: the Turtle examples next to it on its page, each with "above" or "below".
    beside: tuple[tuple[str, Content], ...] = ()

    @property
    def is_jsonld(self) -> bool:
        return self.language == "jsonld"


@dataclass(frozen=True)
class Example:
    content: Content
    path: str
    # One for each line of the text; empty when the text is the whole file.
    places: tuple[Place, ...] = ()
    # The line that opens the block. The margin is None unless that line is certain.
    directive: Place | None = None
    # With either of these, line numbers matter, so a fix must preserve them.
    is_emphasised: bool = False
    is_excerpt: bool = False
    # Its places are the likeliest, but not certain. They are used for findings, and never for edits.
    is_guessed: bool = False
    # The JSON-LD keys that were dropped when its file was converted.
    dropped: tuple[DroppedKey, ...] = field(default=(), compare=False)
    # For a text that was converted from its file's, such as JSON-LD, a table, or HTML with entities.
    trace: Trace | None = field(default=None, compare=False)

    @cached_property
    def positions(self) -> PositionMap:
        return PositionMap(self.path, self.content.text, self.places, self.trace)

    @property
    def warnings(self) -> list[Finding]:
        return [key.warning for key in self.dropped if key.warning]

    @property
    def start(self) -> Place:
        return self.positions.position(0).place

    def locate(self, fault: Fault) -> Finding:
        if fault.elsewhere:
            return replace(fault.elsewhere, expected=fault.expected)
        if fault.start == IN_DIRECTIVE and self.directive:
            return Position(self.directive, 0, "", 1).finding(fault, self.positions.line_number)
        return self.positions.locate(fault)


def whole_file(path: str, decoded: Decoded) -> Example:
    return Example(Content(decoded.text, undecodable=decoded.undecodable, is_too_large=decoded.is_too_large), path)
