"""Read the tables of prefixes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..findings import Code, Message, clip, short_path
from ..formats.tables.cells import Cell
from ..formats.tables.table import DctapTable
from ..formats.turtle.resolver import iri_problem
from ..formats.turtle.tokens import scan


class Namespace(NamedTuple):
    iri: str
    # Where a table of prefixes gives it.
    cell: Cell | None = None


def is_not(text: str, expected: str) -> Message:
    return Message("{text} is not {expected}", text=clip(text), expected=expected)


def is_prefix(text: str) -> bool:
    return ":" not in text and [token[:2] for token in scan(f"{text}:")] == [("name", f"{text}:")]


def read_prefixes(tables: Iterable[DctapTable]) -> dict[str, Namespace]:
    """Return the prefixes that the tables declare, and add each faulty row to its table's findings."""
    found: dict[str, Namespace] = {}
    for table in tables:
        for row in table.rows:
            if len(row) < 2:
                table.findings += [cell.finding("a row needs both a prefix and a namespace") for cell in row.values()]
                continue
            prefix, cell = row["prefix"].text.removesuffix(":"), row["namespace"]
            iri = cell.text.removeprefix("<").removesuffix(">")
            if not is_prefix(prefix):
                hint = "a prefix is one word that starts with a letter, such as dcterms"
                table.findings.append(row["prefix"].finding(is_not(prefix, "a prefix"), hint))
            elif problem := iri_problem(iri):
                table.findings.append(cell.finding(is_not(iri, "an IRI"), clip(problem, 200), Code.INVALID_IRI))
            elif (first := found.setdefault(prefix, Namespace(iri, cell))).iri != iri and first.cell:
                hint = f"that is in row {first.cell.row} of {short_path(first.cell.source.path)}; keep one of them"
                message = Message("{prefix}: is <{iri}> already", prefix=prefix, iri=clip(first.iri))
                table.findings.append(cell.finding(message, hint))
    return found
