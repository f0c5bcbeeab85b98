"""A table as a file of Turtle, whose findings stand at the table's cells."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ..findings import Finding
from ..formats.rdf_files import RdfFile
from ..formats.tables.cells import Cell
from ..formats.turtle import Document
from ..sources.example import Example
from ..sources.positions import Position, TracedText


@dataclass(frozen=True)
class Converted(RdfFile):
    is_turtle: bool = True
    # The Turtle, with the cell that each value came from.
    output: TracedText[Cell] = field(default_factory=TracedText, compare=False, repr=False)
    findings: tuple[Finding, ...] = ()
    # The IRI of each shape, its ID, and the cell that starts it.
    shapes: tuple[tuple[str, str, Cell], ...] = field(default=(), compare=False, repr=False)

    def document(self, base: str) -> tuple[Example, Document]:
        example, document = super().document(base)
        return replace(example, trace=self._position if self.output.origins else None), document

    def _position(self, start: int, end: int) -> Position:
        return self.output.origin_at(start)[0].position()
