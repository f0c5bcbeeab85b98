"""Restate a row's obligation, cardinality and class in DCTAP's own columns."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..findings import Code, Finding, Message, Severity, clip
from ..formats.tables.cells import Cell
from ..formats.tables.table import VALUE_COLUMNS, Row, key
from .prefixes import is_not
from .terms import looks_like_an_iri, words_of

_MANDATORY, _RECOMMENDED, _OPTIONAL = "mandatory", "recommended", "optional"
_LEVELS = dict.fromkeys(("mandatory", "required", "must", "m"), _MANDATORY)
_LEVELS |= dict.fromkeys(("recommended", "stronglyrecommended", "highlyrecommended", "should"), _RECOMMENDED)
_LEVELS |= dict.fromkeys(("optional", "may", "o"), _OPTIONAL)
# No check can tell whether a value applies, so a missing one is a warning.
_LEVELS |= {
    level + word + condition: _RECOMMENDED
    for level in (_MANDATORY, "required", _RECOMMENDED)
    for word in ("if", "when", "where")
    for condition in ("applicable", "available", "known")
}
_YES_OR_NO = dict.fromkeys(("yes", "y", "true"), _MANDATORY) | dict.fromkeys(("no", "n", "false"), _OPTIONAL)
_REPEATS = dict.fromkeys(("repeatable", "multiple", "many"), "yes")
_REPEATS |= dict.fromkeys(("notrepeatable", "nonrepeatable", "single"), "no")
_CARDINALITY = re.compile(r"(?:([0-9]{1,6})(?:\.{2,3}|[-\u2013…:,]|to))?([0-9]{1,6}|[nm*∞]|many|unbounded)")
# The columns that `restated` adds for counts above one, which DCTAP cannot express.
COUNTS = ("minCount", "maxCount")
_CONSTRAINTS = (*VALUE_COLUMNS, "range", "repeatable")


def not_understood(cell: Cell, expected: str) -> Finding:
    """Return a warning, and not an error, since such a column is often written for people rather than for checks."""
    hint = "this cell is not checked; to leave out its whole column, map the heading to None in rdf_headings"
    return cell.finding(is_not(cell.text, expected), hint, Code.UNSUPPORTED, Severity.WARNING)


def restated(row: Row, findings: list[Finding]) -> Iterator[Row]:
    """Yield the DCTAP rows that a row stands for. A row has one severity, so a recommendation may need its own."""
    row = dict(row)
    level, stated = _level(row, findings)
    if (cell := row.get("repeatable")) and key(cell.text) in _REPEATS:
        row["repeatable"] = cell._replace(text=_REPEATS[key(cell.text)])
    counts = _counts(row, level, findings)
    named = {name: cell for name, cell in row.items() if name.startswith("property")}
    further = [named | counts | {name: row[name] for name in ("severity",) if name in row}] if counts else []
    if stated and level == _MANDATORY:
        row["mandatory"] = stated._replace(text="yes")
    elif stated and level == _RECOMMENDED:
        advice = {"mandatory": stated._replace(text="yes"), "severity": stated._replace(text="Warning")}
        if "severity" in row or row.keys().isdisjoint(_CONSTRAINTS) or "propertyID" not in row:
            row = advice | row
        else:
            further.append(named | advice)
    yield row
    yield from further if "propertyID" in row else ()


def _level(row: Row, findings: list[Finding]) -> tuple[str | None, Cell | None]:
    """Take a word such as Recommended out of a row, and return its level and its cell."""
    obligation = row.pop("obligation", None)
    if "mandatory" in row:
        level = _LEVELS.get(key(row["mandatory"].text))
        return level, row.pop("mandatory") if level else None
    level = (_LEVELS | _YES_OR_NO).get(key(obligation.text)) if obligation else None
    if obligation and not level:
        findings.append(not_understood(obligation, "Mandatory, Required, Recommended or Optional"))
    return level, obligation


def _counts(row: Row, level: str | None, findings: list[Finding]) -> Row:
    """Turn a row's cardinality into `mandatory` and `repeatable`, and return any counts that those cannot hold."""
    if not (cell := row.pop("cardinality", None)):
        return {}
    if key(cell.text) in _REPEATS:
        row.setdefault("repeatable", cell._replace(text=_REPEATS[key(cell.text)]))
        return {}
    match = _CARDINALITY.fullmatch(re.sub(r"[\s\[\]()]", "", cell.text.lower()).replace("+", "..n"))
    most = int(match[2]) if match and match[2].isdigit() else None
    least = int(match[1]) if match and match[1] else most or 0
    if not match or (most is not None and least > most):
        findings.append(not_understood(cell, "a cardinality such as 1, 0..1 or 1..n"))
        return {}
    if level and (level == _MANDATORY) != bool(least):
        template = "the cardinality {text} disagrees with the obligation, so the property is taken as {level}"
        message = Message(template, text=clip(cell.text), level=level)
        findings.append(cell.finding(message, None, Code.UNSUPPORTED, Severity.NOTE))
        least = 0
    if least and not level:
        row.setdefault("mandatory", cell._replace(text="yes"))
    if most == 1:
        row.setdefault("repeatable", cell._replace(text="no"))
    counts = {"minCount": least if least > 1 else None, "maxCount": None if most == 1 else most}
    return {name: cell._replace(text=str(count)) for name, count in counts.items() if count is not None}


def with_class(row: Row, ids: dict[str, str], *, has_ids: bool) -> Row:
    """Turn a Class cell into a target, and into a shapeID unless the table has those. `ids` has the IDs so far."""
    if not (cell := row.get("class")):
        return row
    words = words_of(cell)
    if not all(map(looks_like_an_iri, words)):
        return {"shapeLabel" if has_ids else "shapeID": cell} | row
    if cell.text not in ids:
        name = re.split(r"[:/#]", words[0].strip("<>/#"))[-1]
        ids[cell.text] = re.sub(r"\W+", "-", cell.text) if name in ids.values() else name
    return {"target": cell} | ({} if has_ids else {"shapeID": cell._replace(text=ids[cell.text])}) | row
