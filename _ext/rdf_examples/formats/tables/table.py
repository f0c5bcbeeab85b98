"""Find a table's heading row, and read the rows below it by their columns."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from ...findings import Code, Fault, Finding, Message, Severity, clip, plural
from ...findings.spelling import nearest
from ...sources.positions import FaultyFile, PositionMap
from .cells import SEPARATORS, Cell, decode, split

VALUE_COLUMNS = ("valueNodeType", "valueDataType", "valueShape", "valueConstraint", "valueConstraintType")
_OWN = ("shapeID", "shapeLabel", "propertyID", "propertyLabel", "mandatory", "repeatable", *VALUE_COLUMNS)
_OF_PROFILES = {name.lower(): name for name in (*_OWN, "note", "target", "targetType", "severity")}
_OF_PREFIXES = {"prefix": "prefix"} | dict.fromkeys(("namespace", "namespaceuri", "uri", "iri"), "namespace")
# How far down the headings may be, below a title and remarks.
_TOP = 50

# The cells that are not empty, by their columns' usual names.
Row = dict[str, Cell]


@dataclass
class DctapTable:
    has_prefixes: bool = False
    columns: dict[int, str] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    # By row number: the text in every column, by its heading as typed.
    texts: dict[int, dict[str, str]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def key(text: str) -> str:
    """Normalise the case and spacing of a heading or a keyword."""
    return re.sub(r"[\W_]", "", text).lower()


def is_dctap(data: bytes) -> bool:
    """Tell whether a file is a table of prefixes or a profile, even one with a faulty heading."""
    return _headings(PositionMap("", decode(data)[0])) is not None


def read_table(path: str, data: bytes) -> DctapTable:
    text, assumed = decode(data)
    source = PositionMap(path, text)
    try:
        table = _read(source)
    except FaultyFile as error:
        return DctapTable(findings=error.findings)
    if assumed is not None:
        template = "this table is not UTF-8, so it is read as Windows-1252, where this is {char}"
        message, hint = Message(template, char=text[assumed]), "if you typed something else, save it as CSV UTF-8"
        table.findings.append(source.locate(Fault(Code.ENCODING, message, assumed, assumed + 1, hint, Severity.NOTE)))
    return table


def _columns(cells: list[Cell]) -> dict[int, str]:
    """Return the column names by index, or nothing if the cells are not headings. Of duplicates, the first counts."""
    for names in (_OF_PROFILES, _OF_PREFIXES):
        found = {names[key(cell.text)]: at for at, cell in reversed(list(enumerate(cells))) if key(cell.text) in names}
        if "propertyID" in found or len(found.keys() & _OWN) > 2 or found.keys() == {"prefix", "namespace"}:
            return {at: name for name, at in found.items()}
    return {}


def _headings(source: PositionMap) -> tuple[str, list[Cell]] | None:
    """Return the separator that gives the most headings, and the heading row."""
    found = []
    for separator in SEPARATORS:
        with suppress(FaultyFile):
            if cells := next(filter(_columns, islice(split(source, separator), _TOP)), None):
                found.append((separator, cells))
    return max(found, key=lambda entry: (len(_columns(entry[1])), len(entry[1])), default=None)


def _read(source: PositionMap) -> DctapTable:
    found = _headings(source)
    table = DctapTable(columns=_columns(found[1]) if found else {})
    table.has_prefixes = "prefix" in table.columns.values()
    if not found or not (table.has_prefixes or "propertyID" in table.columns.values()):
        span = (found[1][0].start, found[1][-1].end) if found else (0, len(source.text))
        hint = "a profile needs that column, and a table of prefixes needs the columns prefix and namespace"
        raise source.error(span, "this is not a DCTAP table: no column is headed propertyID", hint, Code.INVALID_SHAPE)
    separator, headings = found
    filled: set[int] = set()
    for cells in islice(split(source, separator), headings[0].row, None):
        if _columns(cells) == table.columns:  # A long table may repeat its headings.
            continue
        if extra := next((cell for cell in cells[len(headings) :] if cell.text), None):
            hint = f"put a cell that has {separator!r} in it between quotation marks"
            table.findings.append(extra.finding("this row has more cells than there are headings", hint))
        used = {at: cell for at, cell in enumerate(cells) if cell.text}
        filled.update(used)
        named = ((name, used[at], headings[at].text) for at, name in table.columns.items() if at in used)
        if row := {name: cell._replace(heading=" ".join(heading.split())) for name, cell, heading in named}:
            table.rows.append(row)
            typed = ((" ".join(cell.text.split()), used.get(at)) for at, cell in enumerate(headings) if cell.text)
            table.texts[cells[0].row] = {heading: cell.text if cell else "" for heading, cell in typed}
    if not table.has_prefixes:
        table.findings += _unused(headings, table.columns, filled)
        if not table.rows:
            message = "this table checks nothing: it has no rows below its headings"
            table.findings.append(headings[0].finding(message, None, Code.UNSUPPORTED, Severity.WARNING))
    return table


def _unused(headings: list[Cell], columns: dict[int, str], filled: set[int]) -> Iterator[Finding]:
    """Report unused columns. DCTAP allows extra ones, so only a near miss of a DCTAP element gets a warning."""
    absent = [name for name in _OF_PROFILES.values() if name not in columns.values()]
    others: dict[str, Cell] = {}
    for at, cell in enumerate(headings):
        if at in columns or not (cell.text or at in filled):
            continue
        name = key(cell.text)
        meant = nearest(name, absent) or next((item for item in absent if item.lower() == f"value{name}"), None)
        if meant or name in _OF_PROFILES:
            hint = f"did you mean {meant}?" if meant else "an earlier column has the same heading"
            message = Message("the column {name} is not used", name=clip(cell.text))
            yield cell.finding(message, hint, Code.UNSUPPORTED, Severity.WARNING)
        else:
            others[clip(cell.text) or f"column {at + 1}, which has no heading"] = cell
    if others:
        count, verb = plural(len(others), "column"), "is" if len(others) == 1 else "are"
        message = Message("{count} {verb} not used: {names}", count=count, verb=verb, names=", ".join(others))
        yield next(iter(others.values())).finding(message, None, Code.UNSUPPORTED, Severity.NOTE)
