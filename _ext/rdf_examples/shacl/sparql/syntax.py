"""A query as tokens in nested brackets. That tells a pattern from an expression; the grammar is Oxigraph's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...findings import clip
from ...rdf.triples import Term

_CLOSERS = {"(": ")", "{": "}", "[": "]"}


class BadQuery(Exception):
    """Its text is a finding's whole message."""


class Token(NamedTuple):
    # One of term, variable, blank, word and mark. A word's text is in capitals, and a variable's is its name.
    kind: str
    text: str
    start: int
    term: Term | None = None


@dataclass(eq=False)
class Group:
    """What stands in a pair of brackets, or the whole query."""

    opener: str
    start: int
    is_expression: bool = False
    items: list[Token | Group] = field(default_factory=list)
    end: int = 0

    @property
    def closer(self) -> str:
        return _CLOSERS.get(self.opener, "")

    @property
    def is_query(self) -> bool:
        return not self.opener or (bool(self.items) and keyword(self.items[0]) == "SELECT")

    def groups(self) -> Iterator[Group]:
        yield self
        for item in self.items:
            if isinstance(item, Group):
                yield from item.groups()

    def split(self, mark: str) -> list[list[Token | Group]]:
        found: list[list[Token | Group]] = [[]]
        for item in self.items:
            if keyword(item) == mark:
                found.append([])
            else:
                found[-1].append(item)
        return found


class Query(NamedTuple):
    text: str
    body: Group
    base: str


def keyword(item: Token | Group) -> str:
    """Or mark. It is empty for anything else."""
    return item.text if isinstance(item, Token) and item.kind in ("word", "mark") else ""


def variable(item: Token | Group) -> str:
    return item.text if isinstance(item, Token) and item.kind == "variable" else ""


def not_sparql(text: str, start: int, problem: str = "it cannot be read") -> BadQuery:
    rest, line = text[start:].strip().partition("\n")[0].strip(), text.count("\n", 0, start) + 1
    place = f"\u201c{clip(rest, 30)}\u201d, in its line {line}" if rest else "its end"
    return BadQuery(f"this is not a SPARQL query: {problem} at {place}")
