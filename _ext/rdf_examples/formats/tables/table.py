"""Find the heading row of each table in a file, and read the rows below it by their columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import PurePath

from ...findings import Code, Fault, Finding, Message, Severity, clip, plural
from ...findings.spelling import nearest
from ...sources.positions import FaultyFile, PositionMap
from .body import Body
from .cells import SEPARATORS, Cell, decode, split
from .headings import DCTAP_COLUMNS, Headings, column_named, columns_of
from .headings import VALUE_COLUMNS as VALUE_COLUMNS
from .headings import key as key
from .workbook import Sheet, read_sheets

TEXT_SUFFIXES = (".csv", ".tsv", ".tab")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
TABLE_SUFFIXES = (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)
NAME_THE_COLUMN = "name its column of properties propertyID, or map the heading in rdf_headings"
# How far down the headings may be, below a title and remarks.
_TOP = 50
# How many skipped columns or sheets a note names.
_NAMED = 12
_PROPERTY_NAME = re.compile(r"(?<![\w:/])[a-z]\w*:[a-z]\w*|https?://")

# The cells that are not empty, by their columns' usual names.
Row = dict[str, Cell]


@dataclass
class DctapTable:
    # The name of its sheet, if it is in a workbook.
    sheet: str | None
    headings: list[Cell]
    columns: dict[int, str]
    rows: list[Row] = field(default_factory=list)
    # By row number: the text in every visible column, by its heading as typed.
    texts: dict[int, dict[str, str]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    # The headings of the columns that say nothing about the rules, by the name to report.
    unused: dict[str, Cell] = field(default_factory=dict)

    @property
    def has_prefixes(self) -> bool:
        return "prefix" in self.columns.values()


@dataclass
class TableFile:
    tables: list[DctapTable] = field(default_factory=list)
    # The findings about the file as a whole.
    findings: list[Finding] = field(default_factory=list)
    sheet_names: list[str] = field(default_factory=list)


def is_workbook(path: str) -> bool:
    return PurePath(path).suffix.lower() in WORKBOOK_SUFFIXES


def is_dctap(path: str, data: bytes, mapped: Headings) -> bool:
    """Tell whether a file has a table of prefixes or a profile, even one with a faulty heading."""
    if not is_workbook(path):
        return _separator(PositionMap("", decode(data)[0]), mapped) is not None
    try:
        return any(_heading_row(_shown(sheet), mapped) for sheet in read_sheets(path, data))
    except FaultyFile:
        return False


def names_properties(line: str) -> bool:
    """Tell whether a heading row has properties in it, as that of a table of records does."""
    return bool(_PROPERTY_NAME.search(line))


def read_tables(path: str, data: bytes, mapped: Headings, left_out: Iterable[str] = ()) -> TableFile:
    """Read a CSV or TSV file, or the sheets of a workbook except those that are `left_out`."""
    try:
        file = _workbook(path, data, mapped, set(left_out)) if is_workbook(path) else _text_file(path, data, mapped)
    except FaultyFile as error:
        return TableFile(findings=error.findings)
    if unused := {name: cell for table in file.tables for name, cell in table.unused.items()}:
        count, verb = plural(len(unused), "column"), "is" if len(unused) == 1 else "are"
        names = _some_of(list(unused))
        message = Message("{count} {verb} not used by the checks: {names}", count=count, verb=verb, names=names)
        hint = "publish such a column with :columns:, or map it in rdf_headings; mapping it to None removes this note"
        first = next(cell for table in file.tables for cell in table.unused.values())
        file.findings.append(first.finding(message, hint, Code.UNSUPPORTED, Severity.NOTE))
    return file


def _some_of(names: list[str]) -> str:
    return ", ".join(names[:_NAMED]) + (f", and {len(names) - _NAMED} more" if len(names) > _NAMED else "")


def _text_file(path: str, data: bytes, mapped: Headings) -> TableFile:
    text, assumed = decode(data)
    source = PositionMap(path, text)
    if not (separator := _separator(source, mapped)):
        raise _no_profile(path, text.partition("\n")[0])
    sheet = Sheet(None, list(split(source, separator)))
    file = TableFile([table := _table(sheet, _heading_row(sheet.rows, mapped), mapped)])
    for cells in sheet.rows[table.headings[0].row :]:
        if extra := next((cell for cell in cells[len(table.headings) :] if cell.text), None):
            hint = f"put a cell that has {separator!r} in it between quotation marks"
            file.findings.append(extra.finding("this row has more cells than there are headings", hint))
    if assumed is not None:
        template = "this table is not UTF-8, so it is read as Windows-1252, where this is {char}"
        message, hint = Message(template, char=text[assumed]), "if you typed something else, save it as CSV UTF-8"
        file.findings.append(source.locate(Fault(Code.ENCODING, message, assumed, assumed + 1, hint, Severity.NOTE)))
    return file


def _workbook(path: str, data: bytes, mapped: Headings, left_out: set[str]) -> TableFile:
    sheets = read_sheets(path, data)
    file = TableFile(sheet_names=[sheet.name or "" for sheet in sheets])
    skipped: list[str] = []
    hidden_columns: dict[str, None] = {}
    for sheet in (sheet for sheet in sheets if key(sheet.name or "") not in map(key, left_out)):
        if not (headings := _heading_row(_shown(sheet), mapped)):
            reason = "hidden" if sheet.is_hidden else "no column of properties"
            skipped += [f"{sheet.name} ({reason})"] if sheet.rows or sheet.is_hidden else []
            continue
        try:
            file.tables.append(table := _table(sheet, headings, mapped))
        except FaultyFile as error:
            file.findings += error.findings
            continue
        typed = next(cells for cells in sheet.rows if cells[0].row == headings[0].row)
        hidden = [cell for at, cell in enumerate(typed) if at in sheet.hidden_columns and cell.text]
        hidden_columns |= dict.fromkeys(clip(cell.text) for cell in hidden)
        for at, name in columns_of(typed, mapped).items():
            if at in sheet.hidden_columns and name not in table.columns.values() and not name.startswith("note"):
                message = Message("the column {name} is hidden, so it is not used", name=clip(typed[at].text))
                file.findings.append(typed[at].finding(message, "unhide it", Code.UNSUPPORTED, Severity.WARNING))
    if not file.tables and not file.findings and not left_out.intersection(file.sheet_names):
        raise _no_profile(path, " ".join(cell.text for sheet in sheets for cells in sheet.rows[:1] for cell in cells))
    for what, names in (("sheet", skipped), ("hidden column", list(hidden_columns))):
        if names:
            message = Message("skipped {count}: {names}", count=plural(len(names), what), names=_some_of(names))
            file.findings.append(Finding(path, 1, 1, Severity.NOTE, Code.UNSUPPORTED, message))
    return file


def _no_profile(path: str, first_row: str) -> FaultyFile:
    if names_properties(first_row):
        message = "this looks like a table of records, not a DCTAP table: a profile has a row for each property"
        message += ", in a column headed propertyID; to check records, convert them to RDF"
    else:
        message = f"this is not a DCTAP table: {NAME_THE_COLUMN}"
    return FaultyFile([Finding(path, 1, 1, Severity.ERROR, Code.INVALID_SHAPE, message)])


def _shown(sheet: Sheet) -> Iterator[list[Cell]]:
    for cells in sheet.rows:
        if cells[0].row not in sheet.hidden_rows:
            yield [cell._replace(text="") if at in sheet.hidden_columns else cell for at, cell in enumerate(cells)]


def _heading_row(rows: Iterable[list[Cell]], mapped: Headings) -> list[Cell]:
    return next((cells for cells in islice(rows, _TOP) if columns_of(cells, mapped)), [])


def _separator(source: PositionMap, mapped: Headings) -> str | None:
    """Return the separator that gives the most headings."""
    scores = {}
    for separator in SEPARATORS:
        with suppress(FaultyFile):
            if cells := _heading_row(split(source, separator), mapped):
                scores[separator] = len(columns_of(cells, mapped)), len(cells)
    return max(scores, key=scores.__getitem__, default=None)


def _table(sheet: Sheet, headings: list[Cell], mapped: Headings) -> DctapTable:
    table = DctapTable(sheet.name, headings, columns_of(headings, mapped))
    if not table.has_prefixes and "propertyID" not in table.columns.values():
        hint = "give the column of properties that heading, or map its heading in rdf_headings"
        raise FaultyFile([headings[0].finding("this is not a DCTAP table: no column is headed propertyID", hint)])
    typed = {at: " ".join(cell.text.split()) for at, cell in enumerate(headings) if cell.text}

    def repeats_headings(cells: Sequence[Cell]) -> bool:
        return all(at < len(cells) and key(cells[at].text) == key(typed[at]) for at in table.columns)

    body = Body(sheet, headings, table.columns)
    body.read(cells for cells in sheet.rows if cells[0].row > headings[0].row and not repeats_headings(cells))
    table.findings += body.findings
    for cells in body.rows:
        if row := {name: cells[at]._replace(heading=typed[at]) for at, name in table.columns.items() if at in cells}:
            table.rows.append(row)
            texts = {heading: cells[at].text if at in cells else "" for at, heading in typed.items()}
            table.texts[row.get("propertyID", next(iter(row.values()))).row] = texts
    if not table.has_prefixes:
        _note_unused(table, {at for cells in body.rows for at in cells}, mapped)
        if not table.rows:
            message = "this table checks nothing: it has no rows below its headings"
            table.findings.append(headings[0].finding(message, None, Code.UNSUPPORTED, Severity.WARNING))
    return table


def _note_unused(table: DctapTable, filled: set[int], mapped: Headings) -> None:
    """Record the unused columns. DCTAP allows extra ones, so only a near miss of a known heading gets a warning."""
    known = (*DCTAP_COLUMNS, "Cardinality", "Obligation", "Requirement level")
    absent = {key(name): name for name in known if column_named(name) not in table.columns.values()}
    for at, cell in enumerate(table.headings):
        name = key(cell.text)
        is_dismissed = any(key(heading) == name and not column for heading, column in mapped.items())
        if at in table.columns or is_dismissed or not (cell.text or at in filled):
            continue
        meant = absent.get(nearest(name, absent) or f"value{name}")
        if meant or name in map(key, DCTAP_COLUMNS):
            hint = f"did you mean {meant}?" if meant else "another column has the same meaning"
            message = Message("the column {name} is not used", name=clip(cell.text))
            table.findings.append(cell.finding(message, hint, Code.UNSUPPORTED, Severity.WARNING))
        else:
            table.unused[clip(cell.text) or f"column {at + 1}, which has no heading"] = cell
