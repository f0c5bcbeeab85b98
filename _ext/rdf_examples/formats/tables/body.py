"""Read the rows below a table's headings, with what a workbook adds: hidden and merged cells, formulas and links."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...findings import Code, Finding, Message, Severity, clip, plural
from .cells import Cell
from .workbook import Sheet

# The cells of a row that are not empty, by the index of their column.
Cells = dict[int, Cell]
_STARTS_A_SHAPE = ("shapeID", "shapeLabel", "class")


class Body:
    def __init__(self, sheet: Sheet, headings: Sequence[Cell], columns: Mapping[int, str]) -> None:
        self._sheet, self._headings, self._columns = sheet, headings, columns
        self._index = {name: at for at, name in columns.items()}
        self.findings: list[Finding] = []
        self.rows: list[Cells] = []

    def read(self, rows: Iterable[list[Cell]]) -> None:
        joined: list[Cell] = []
        for cells in self._visible(rows):
            number = cells[0].row
            own = self._own(cells)
            if not own or self._is_banner(own):
                continue
            covered = (at for at in range(len(self._headings)) if at not in self._sheet.hidden_columns)
            merged = {at: first for at in covered if (first := self._sheet.merged.get((number, at)))}
            above = {at: cell for at, cell in merged.items() if cell.start == at and self._is_shown(cell)}
            if spilt := next((cell for at, cell in merged.items() if at in self._columns and cell.start != at), None):
                message = "this cell is merged across columns, and is read only in the first of them"
                self._report(spilt, message, "unmerge it, and give each column its own value", Severity.WARNING)
            joined += above.values()
            constraints = [at for at in own if at in self._columns and not self._columns[at].startswith("note")]
            if self.rows and self._index.get("propertyID") in above and not constraints:
                self._continue_last_row(own)
            else:
                self.rows.append({at: cell._replace(row=number) for at, cell in above.items()} | own)
        if joined:
            count = plural(len(set(joined)), "merged cell")
            self._report(joined[0], Message("a merged cell applies to every row that it spans ({count})", count=count))

    def _is_shown(self, cell: Cell) -> bool:
        return bool(cell.text) and cell.row > self._headings[0].row and cell.row not in self._sheet.hidden_rows

    def _report(self, cell: Cell, message: str, hint: str | None = None, severity: Severity = Severity.NOTE) -> None:
        code = Code.INVALID_SHAPE if severity == Severity.ERROR else Code.UNSUPPORTED
        self.findings.append(cell.finding(message, hint, code, severity))

    def _visible(self, rows: Iterable[list[Cell]]) -> Iterator[list[Cell]]:
        """Yield the rows that are not hidden, and that do not belong to a shape whose name is hidden."""
        at = next((self._index[name] for name in _STARTS_A_SHAPE if name in self._index), None)
        hidden, lost, shape = [], {}, None
        for cells in rows:
            if at is not None and at < len(cells) and cells[at].text:
                shape = cells[at]
            if cells[0].row in self._sheet.hidden_rows:
                hidden.append(cells[0])
            elif shape and shape.row in self._sheet.hidden_rows:
                lost[shape] = True
            else:
                yield cells
        for cell in lost:
            message = "this hidden row names the shape of the rows below it, so they are left out"
            self._report(cell, message, "unhide it, or repeat the name in the next row", Severity.ERROR)
        if hidden:
            numbers = clip(", ".join(str(cell.row) for cell in hidden))
            message = Message("skipped {count}: {rows}", count=plural(len(hidden), "hidden row"), rows=numbers)
            if self._sheet.is_filtered:
                self._report(hidden[0], message, "clear the filter, and save the workbook", Severity.WARNING)
            else:
                self._report(hidden[0], message)

    def _own(self, cells: Sequence[Cell]) -> Cells:
        found = {}
        for at, cell in enumerate(cells):
            if at in self._sheet.hidden_columns:
                continue
            if problem := self._sheet.stale.get((cell.row, at)):
                self._report(cell, *problem, Severity.ERROR if at in self._columns else Severity.WARNING)
            link = self._sheet.links.get((cell.row, at))
            if link and at not in self._columns and "://" not in cell.text:
                found[at] = cell._replace(text=f"{cell.text} ({link})")
            elif cell.text:
                found[at] = cell
        return found

    def _is_banner(self, cells: Cells) -> bool:
        """Tell whether a row is one cell that is merged across the table, as a title for the rows below it."""
        (at, cell), *others = cells.items()
        beside = self._sheet.merged.get((cell.row, at + 1))
        if others or not beside or beside.start != at or self._columns.get(at) in _STARTS_A_SHAPE:
            return False
        self._report(cell, Message("skipped the merged row {text}, as a subheading", text=clip(cell.text)))
        return True

    def _continue_last_row(self, cells: Cells) -> None:
        last = self.rows[-1]
        for at, cell in cells.items():
            last[at] = last[at]._replace(text=f"{last[at].text}\n{cell.text}") if at in last else cell
