"""Lay out shapes as Turtle, and keep the cell that each value came from."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ..formats.tables.cells import Cell
from ..sources.positions import TracedText


@dataclass(frozen=True)
class Written:
    """One term, as Turtle."""

    text: str
    cell: Cell | None = None
    iri: str = ""


class Pair(NamedTuple):
    predicate: str
    value: Value


@dataclass(frozen=True)
class Blank:
    pairs: Sequence[Pair]


Value: TypeAlias = "Written | Blank | Sequence[Value]"


def string(text: str, cell: Cell) -> Written:
    # JSON's escapes are all Turtle's too.
    return Written(json.dumps(text, ensure_ascii=False), cell)


def in_each_language(row: Mapping[str, Cell], column: str) -> list[Written]:
    """Return the text in a column, and its translations from columns such as `propertyLabel@fr`."""
    named = ((name.partition("@"), cell) for name, cell in sorted(row.items()))
    return [Written(string(cell.text, cell).text + at + tag, cell) for (name, at, tag), cell in named if name == column]


def any_of(alternatives: Sequence[Sequence[Pair]]) -> list[Pair]:
    if len(alternatives) > 1:
        return [Pair("sh:or", [Blank(pairs) for pairs in alternatives])]
    return [pair for pairs in alternatives for pair in pairs]


class ShapesWriter:
    def __init__(self) -> None:
        self.output = TracedText[Cell]()

    def write(self, *pieces: str | Written) -> None:
        for piece in pieces:
            if isinstance(piece, str):
                self.output.write(piece)
            else:
                self.output.write(piece.text, piece.cell)

    def describe(self, subject: Written, pairs: Sequence[Pair]) -> None:
        self.write("\n", subject, " ")
        self._pairs(pairs, " ;\n    ")
        self.write(" .\n")

    def _pairs(self, pairs: Sequence[Pair], between: str) -> None:
        for index, (predicate, value) in enumerate(pairs):
            self.write(between if index else "", predicate, " ")
            if predicate == "sh:property" and isinstance(value, Blank):
                self.write("[\n        ")
                self._pairs(value.pairs, " ;\n        ")
                self.write("\n    ]")
            else:
                self._value(value)

    def _value(self, value: Value) -> None:
        if isinstance(value, Written):
            self.write(value)
        elif isinstance(value, Blank):
            self.write("[ ")
            self._pairs(value.pairs, " ; ")
            self.write(" ]")
        else:
            self.write("(")
            for item in value:
                self.write(" ")
                self._value(item)
            self.write(" )")
