"""Find the cells that state a rule which could not be read, so that a page can print them as they were typed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..findings import Code, Severity
from ..formats.tables.table import VALUE_COLUMNS, DctapTable
from .terms import TermReader

_RULE_COLUMNS = (*VALUE_COLUMNS, "mandatory", "repeatable", "obligation", "cardinality", "range")
# Neither means anything without the other.
_PAIR = {"valueConstraint", "valueConstraintType"}


def unread_cells(
    tables: Iterable[DctapTable], terms: TermReader
) -> Iterator[tuple[tuple[str | None, int], dict[str, str]]]:
    """Yield the sheet and number of each row that has such cells, with their texts by heading."""
    faulty = {cell.address for cell in terms.plain_word_cells()} | {
        finding.cell
        for finding in terms.findings
        if finding.severity == Severity.ERROR
        or (finding.severity == Severity.WARNING and finding.code in (Code.UNSUPPORTED, Code.UNKNOWN_TERM))
    }
    for row in (row for table in tables for row in table.rows if "propertyID" in row):
        names = {name for name in _RULE_COLUMNS if name in row and row[name].address in faulty}
        if names & _PAIR:
            names |= _PAIR
        if texts := {cell.heading: cell.text for name, cell in row.items() if name in names}:
            yield (row["propertyID"].sheet, row["propertyID"].row), texts
