"""A small, ordered RDF graph. It keeps the author's order and spelling, which rdflib's does not."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, cast

from .iris import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE
from .triples import Term, Triple

if TYPE_CHECKING:
    import rdflib

# Up to this many values are kept in a tuple, which takes a quarter of a dict's memory. A repository has millions.
_FEW = 8


class Graph:
    """Triples without repeats. Everything comes back in the order in which it was first added."""

    def __init__(self, triples: Iterable[Triple] = ()) -> None:
        self._described: dict[str, dict[str, tuple[Term, ...] | dict[Term, None]]] = {}
        self._inverse: dict[str, dict[Term, list[str]]] = {}
        self.extend(triples)

    def extend(self, triples: Iterable[Triple]) -> None:
        described = self._described
        for subject, predicate, value in triples:
            if (about := described.get(subject)) is None:
                about = described[subject] = {}
            if (values := about.get(predicate)) is None:
                about[predicate] = (value,)
            elif isinstance(values, dict):
                values[value] = None
            elif value not in values:
                about[predicate] = (*values, value) if len(values) < _FEW else dict.fromkeys((*values, value))
        self._inverse.clear()

    def absorb(self, other: Graph) -> None:
        """Add another graph's triples without copying. The other graph must not change afterwards."""
        for subject, about in other._described.items():
            if self._described.setdefault(subject, about) is not about:
                self.extend((subject, predicate, value) for predicate, values in about.items() for value in values)
        self._inverse.clear()

    def __len__(self) -> int:
        return sum(len(values) for about in self._described.values() for values in about.values())

    def __iter__(self) -> Iterator[Triple]:
        for subject, about in self._described.items():
            for predicate, values in about.items():
                for value in values:
                    yield subject, predicate, value

    def resources(self) -> Collection[str]:
        """Return the resources that are described, and not only mentioned."""
        return self._described.keys()

    def by_subject(self) -> Mapping[Term, Mapping[str, Collection[Term]]]:
        """Return each resource that is described, with its properties."""
        return cast(Mapping[Term, Mapping[str, Collection[Term]]], self._described)

    def describes(self, term: Term) -> bool:
        return term in self._described

    def properties(self, subject: Term) -> Mapping[str, Collection[Term]]:
        return self._described.get(subject, {}) if isinstance(subject, str) else {}

    def objects(self, subject: Term, predicate: str) -> Collection[Term]:
        return self.properties(subject).get(predicate, ())

    def value(self, subject: Term, predicate: str) -> Term | None:
        return next(iter(self.objects(subject, predicate)), None)

    def links(self, subject: Term, predicate: str) -> list[str]:
        """Return the objects that are resources."""
        return [value for value in self.objects(subject, predicate) if isinstance(value, str)]

    def types(self, subject: Term) -> list[str]:
        return self.links(subject, RDF_TYPE)

    def subjects(self, predicate: str, value: Term) -> Collection[str]:
        return self.by_value(predicate).get(value, ())

    def by_value(self, predicate: str) -> Mapping[Term, Collection[str]]:
        """Return each value of a property, with the resources that have it."""
        if predicate not in self._inverse:
            index: dict[Term, list[str]] = {}
            for subject, about in self._described.items():
                for value in about.get(predicate, ()):
                    index.setdefault(value, []).append(subject)
            self._inverse[predicate] = index
        return self._inverse[predicate]

    def cells(self, head: Term) -> dict[str, Term] | None:
        """Return the cells of the RDF list that starts at `head`, with their items. None if it is not a list."""
        cells: dict[str, Term] = {}
        while head != RDF_NIL:
            first, rest = self.objects(head, RDF_FIRST), self.objects(head, RDF_REST)
            if not isinstance(head, str) or head in cells or len(first) != 1 or len(rest) != 1:
                return None
            cells[head] = next(iter(first))
            head = next(iter(rest))
        return cells

    def to_rdflib(self) -> rdflib.Graph:
        from .interop import to_rdflib_graph

        return to_rdflib_graph(self)
