"""Shapes that are not Turtle are read in a sorted form, on which the ids of rules rest. This finds their places."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from ..rdf.triples import Term, is_blank
from ..sources.example import Example
from ..sources.positions import Position
from .turtle.document import Document, Statement
from .turtle.parse import parse

# Two blank nodes are told apart by what is within so many statements of them.
_REACH = 8


@dataclass
class SortedShapes:
    document: Document
    # Returns the same statements with their positions. It is called only when a finding needs one.
    read_original: Callable[[], Example]

    @cached_property
    def _original(self) -> Example:
        return self.read_original()

    @cached_property
    def _offsets(self) -> list[tuple[int, int]]:
        """The start of each term here, and there."""
        theirs = dict(reversed(list(_keyed(parse(self._original.content.text, self.document.base)))))
        offsets: dict[int, int] = {}
        for key, statement in _keyed(self.document):
            if twin := theirs.get(key):
                for here, there in zip(statement[3:], twin[3:], strict=True):
                    offsets.setdefault(here.start, there.start)
        return sorted(offsets.items())

    def _original_offset(self, offset: int) -> int:
        index = bisect_right(self._offsets, offset, key=lambda pair: pair[0]) - 1
        if index >= 0:
            return self._offsets[index][1]
        # It is among the prefixes.
        namespaces = (item.namespace for item in self.document.declarations if item.token and offset < item.token.end)
        return max(self._original.content.text.find(f"<{next(namespaces, '')}>"), 0)

    def trace(self, start: int, end: int) -> Position:
        return self._original.positions.position(self._original_offset(start))


def _keyed(document: Document) -> Iterator[tuple[object, Statement]]:
    """Each statement, with a key that does not depend on the labels of blank nodes."""
    colours: dict[Term, int] = {}

    def colour(term: Term) -> object:
        return colours.get(term, 0) if is_blank(term) else term if isinstance(term, str) else (term.text,)

    for _ in range(_REACH):
        around: dict[Term, set[object]] = {}
        for subject, predicate, value, *_tokens in document.statements:
            if is_blank(subject):
                around.setdefault(subject, set()).add((predicate, colour(value), "out"))
            if is_blank(value):
                around.setdefault(value, set()).add((predicate, colour(subject), "in"))
        colours = {node: hash(frozenset(links)) for node, links in around.items()}
    for item in document.statements:
        yield (colour(item.subject), item.predicate, colour(item.object)), item
