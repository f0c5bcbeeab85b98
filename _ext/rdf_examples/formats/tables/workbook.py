"""Read the sheets of an .xlsx workbook as cells. openpyxl is imported late, since a browser does not have it."""

from __future__ import annotations

import io
import re
import warnings
from dataclasses import dataclass, field
from datetime import date, datetime, time
from functools import lru_cache
from typing import Any
from zipfile import ZipFile

from ...findings import Code, Finding, Message, Severity, clip
from ...sources.positions import FaultyFile, PositionMap
from .cells import Cell, tidy

_MAX_BYTES = 50_000_000
# openpyxl makes an object for each cell of a merged or linked range.
_MAX_SPANNED = 500_000
_SPAN = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\s[^<>]*?\bref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_NOT_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"|calcCompleted="(0|false)"|calcOnSave="(0|false)"')
_RECALCULATE = "open the workbook in a spreadsheet program, recalculate it and save it"


@dataclass
class Sheet:
    """A sheet of a workbook, or the whole of a CSV file, which has no name. Columns count from 0, and rows from 1."""

    name: str | None
    rows: list[list[Cell]] = field(default_factory=list)
    is_hidden: bool = False
    is_filtered: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # By row and column: the first cell of the merged range that covers a cell, the address of a link, and the
    # message and hint for a formula with no usable result.
    merged: dict[tuple[int, int], Cell] = field(default_factory=dict)
    links: dict[tuple[int, int], str] = field(default_factory=dict)
    stale: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)


@lru_cache(maxsize=4)  # A workbook in a folder is read twice: first to see whether it is a profile.
def read_sheets(path: str, data: bytes) -> list[Sheet]:
    """Return a workbook's sheets. A hidden sheet has no rows. Raises FaultyFile."""
    import openpyxl

    try:
        with ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about features that would be lost if it were saved.
            _refuse_huge(path, archive)
            is_calculated = not _NOT_CALCULATED.search(archive.read("xl/workbook.xml"))
            typed = values = openpyxl.load_workbook(io.BytesIO(data), keep_links=False)
            if any(cell.data_type == "f" for sheet in typed.worksheets for cell in _stored(sheet).values()):
                values = openpyxl.load_workbook(io.BytesIO(data), keep_links=False, data_only=True)
    except (FaultyFile, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever zipfile, its XML parser or its own classes raise.
        reason = clip(str(error).partition("\n")[0], 100)
        template = "this workbook cannot be read ({reason}); save it again as .xlsx, with no password"
        raise _faulty(path, Message(template, reason=reason), Code.UNREADABLE) from error
    pairs = zip(typed.worksheets, values.worksheets, strict=True)
    return [_sheet(path, one, other, is_calculated=is_calculated) for one, other in pairs]


def _faulty(path: str, message: str, code: Code) -> FaultyFile:
    return FaultyFile([Finding(path, 1, 1, Severity.ERROR, code, message)])


def _refuse_huge(path: str, archive: ZipFile) -> None:
    from openpyxl.worksheet.cell_range import CellRange

    # zipfile never unpacks more than the size that an entry declares.
    if (size := sum(entry.file_size for entry in archive.infolist())) > _MAX_BYTES:
        template = "this workbook unpacks to {size} MB, and the limit is {limit} MB; copy the profile to a new workbook"
        raise _faulty(path, Message(template, size=str(size // 10**6), limit=str(_MAX_BYTES // 10**6)), Code.LIMIT)
    spans = (CellRange(span.decode()).size for name in archive.namelist() for span in _SPAN.findall(archive.read(name)))
    if sum(span["rows"] * span["columns"] for span in spans) > _MAX_SPANNED:
        raise _faulty(path, "this workbook merges or links too many cells; unmerge whole columns", Code.LIMIT)


def _stored(worksheet: Any) -> dict[tuple[int, int], Any]:
    """Return the cells that the file has. `iter_rows` would make millions for one formatted cell far from the rest."""
    return dict(worksheet._cells)


def _sheet(path: str, typed: Any, values: Any, *, is_calculated: bool) -> Sheet:
    sheet = Sheet(typed.title, is_hidden=typed.sheet_state != "visible")
    if sheet.is_hidden:
        return sheet
    sheet.is_filtered = bool(typed.auto_filter.filterColumn)
    sheet.hidden_rows = {number for number, row in typed.row_dimensions.items() if row.hidden}
    hidden = (columns for columns in typed.column_dimensions.values() if columns.hidden)
    sheet.hidden_columns = {at for columns in hidden for at in range(columns.min - 1, columns.max)}
    texts: dict[int, dict[int, str]] = {}
    for (number, column), cell in sorted(_stored(typed).items()):
        if cell.value is None:
            continue
        place, result = (number, column - 1), values.cell(number, column)
        if result.data_type == "e":
            sheet.stale[place] = Message("this cell has the error {error}", error=clip(str(result.value))), "fix it"
        elif cell.data_type == "f" and not (is_calculated and (result.value is not None or result.data_type != "n")):
            sheet.stale[place] = "this formula has no up-to-date result in the file", _RECALCULATE
        texts.setdefault(number, {})[column - 1] = "" if place in sheet.stale else _text(result.value)
        if cell.hyperlink and re.match("https?://", cell.hyperlink.target or ""):
            fragment = cell.hyperlink.location
            sheet.links[place] = cell.hyperlink.target + (f"#{fragment}" if fragment else "")
    source = PositionMap(path, "")
    rows = {
        number: [Cell(row.get(at, ""), source, at, at + 1, number, sheet=sheet.name) for at in range(max(row) + 1)]
        for number, row in texts.items()
    }
    for span in typed.merged_cells.ranges:
        if span.min_col - 1 in texts.get(span.min_row, ()):
            first = rows[span.min_row][span.min_col - 1]
            sheet.merged |= {(number, column - 1): first for number, column in list(span.cells)[1:]}
    sheet.rows = list(rows.values())
    return sheet


def _text(value: object) -> str:
    from openpyxl.utils.escape import unescape

    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"  # The precision that a spreadsheet shows.
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, date | time):
        return value.isoformat()
    text = "" if value is None else unescape(str(value))
    # An escape may stand for half of a surrogate pair.
    return tidy(re.sub(r"\r\n?", "\n", text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")))
