"""A table as a file of Turtle, whose findings stand at the table's cells."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field, replace

from ..findings import Fault, Finding, placed
from ..formats.rdf_files import RdfFile
from ..formats.tables.cells import Cell
from ..formats.turtle import Document
from ..sources.example import Content, Example


@dataclass(frozen=True)
class _FromCells(Example):
    cells: tuple[tuple[int, Cell], ...] = ()

    def _cell_at(self, offset: int) -> Cell:
        return self.cells[max(bisect_right(self.cells, offset, key=lambda entry: entry[0]) - 1, 0)][1]

    def locate(self, fault: Fault) -> Finding:
        def line_of(offset: int) -> int:
            cell = self._cell_at(offset)
            return cell.source.position(cell.start)[0]

        message, hint = placed(fault.message, line_of), fault.hint and placed(fault.hint, line_of)
        return replace(self._cell_at(fault.start).finding(message, hint, fault.code, fault.severity), meant=fault.meant)


@dataclass(frozen=True)
class Converted(RdfFile):
    is_turtle: bool = True
    # From each offset on, the Turtle stands for that cell.
    cells: tuple[tuple[int, Cell], ...] = field(default=(), compare=False, repr=False)
    findings: tuple[Finding, ...] = ()
    # The IRI of each shape, its ID, and the cell that starts it.
    shapes: tuple[tuple[str, str, Cell], ...] = field(default=(), compare=False, repr=False)

    def document(self, base: str) -> tuple[Example, Document]:
        example, document = super().document(base)
        return _FromCells(
            Content(example.content.text), self.path, cells=self.cells
        ) if self.cells else example, document
