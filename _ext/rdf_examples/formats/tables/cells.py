"""Split a CSV or TSV file into cells with positions, which Python's `csv` does not give."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple
from unicodedata import normalize

from ...findings import Code, Fault, Finding, Severity, clip
from ...sources import files
from ...sources.positions import Place, Position, PositionMap

SEPARATORS = ",\t;|"
# Text that is pasted from a web page brings these along.
_INVISIBLE = " \t\n\r\u00a0\u200b\u200e\u200f\u202f\u2060\ufeff"
_STRAY = re.compile(r"[\udc80-\udcff]+")


class Cell(NamedTuple):
    text: str
    source: PositionMap
    start: int
    end: int
    # The row number in a spreadsheet. After a cell with several lines, it is less than the line number.
    row: int
    # Its column's heading.
    heading: str = ""
    # In a workbook, which has no text to point into, `start` is the index of the column.
    sheet: str | None = None

    def finding(
        self, message: str, hint: str | None = None, code: str = Code.INVALID_SHAPE, severity: Severity = Severity.ERROR
    ) -> Finding:
        fault = Fault(code, message, self.start, self.end, hint, severity)
        return replace(self.position().finding(fault, self.source.line_number), cell=self.address)

    @property
    def address(self) -> tuple[str | None, int, int]:
        """What identifies it within its file, even after its text is restated."""
        return self.sheet, self.row, self.start

    def position(self) -> Position:
        if self.sheet is not None:
            label = f"sheet {clip(self.sheet)}, cell {_letters(self.start)}{self.row}"
            label += f" ({self.heading})" if self.heading else ""
            return Position(Place(self.source.path, self.row, None), self.start, "", 1, label)
        position = self.source.position(self.start, self.end)
        row = f"row {self.row}, " if self.row != position.place.line else ""
        return position._replace(label=f"{row}column {self.heading}") if self.heading else position


def _letters(index: int) -> str:
    """Return a spreadsheet's name for a column: A for 0, and AA for 26."""
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def tidy(text: str) -> str:
    return normalize("NFC", text.strip(_INVISIBLE))


def decode(data: bytes) -> tuple[str, int | None]:
    """Return the text, and the offset of the first character for which Windows-1252 had to be assumed."""
    if not files.detect_encoding(data)[0] and b"\0" in data[:2]:
        data = data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace").encode()
    text, undecodable, _ = files.decode(data)
    if undecodable is None or files.detect_encoding(data)[1] != "utf-8":
        return text, None
    # Byte by byte, since a table that has been through two programs may be UTF-8 in part.
    mixed = data.decode("utf-8", "surrogateescape")
    recoded = _STRAY.sub(lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), mixed)
    return files.decode(recoded.encode()).text, undecodable


def split(source: PositionMap, separator: str) -> Iterator[list[Cell]]:
    """Yield the rows. Raises FaultyFile at a quotation mark that is never closed."""
    text, other = source.text, rf"[^{separator}\n]"
    cell = re.compile(rf' *"((?:[^"]|"")*+)" *(?!{other})|{other}*')
    row: list[Cell] = []
    at, number = 0, 1
    while at <= len(text) and (match := cell.match(text, at)):
        quoted = match[1]
        if quoted is None and match[0].lstrip().startswith('"') and text[at:].partition("\n")[0].count('"') % 2:
            hint = 'close it; a " within a quoted cell is written twice'
            raise source.error(match.span(), "this cell's quotation mark is not closed", hint)
        content = match[0] if quoted is None else quoted.replace('""', '"')
        row.append(Cell(tidy(content), source, *match.span(), number))
        at = match.end() + 1
        if text[match.end() : at] != separator:
            yield row
            row, number = [], number + 1
