"""The statements of JSON-LD or RDF/XML as Turtle, each of whose terms has its place in the original."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

from ..findings import Fault
from ..rdf import oxigraph
from ..rdf.iris import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE
from ..rdf.well_known import prefixed
from ..sources.example import Content, Example, Place
from ..sources.source import Source, Span, Written
from .turtle.reader import MAX_NESTING

_PARSERS_LABEL = re.compile(r"\b[0-9a-f]{20,32}\b")
_LABEL = re.compile(r"\w([\w.-]*[\w-])?")
_SUBJECT, _PREDICATE, _OBJECT = range(3)


def convert(
    source: Source, quads: Sequence[oxigraph.Quad], prefixes: dict[str, str], places: Callable[[], list[Written]]
) -> Example:
    """`places` takes a second reading, so it is called only when a finding needs one."""
    writer = _Writer(source, quads, prefixes, places)
    return _Converted(Content(writer.text), source.path, is_guessed=True, source=source, span_at=writer.spans.at)


@dataclass(frozen=True, kw_only=True)
class _Converted(Example):
    source: Source = field(compare=False)
    span_at: Callable[[int], Span] = field(compare=False)

    def position(self, offset: int) -> tuple[Place, int, str]:
        number, column, line = self.source.position(self.span_at(offset)[0])
        return Place(self.path, number, None), column, line

    def _width(self, fault: Fault) -> int:
        start, end = self.span_at(fault.start)
        return end - start


class _Spans:
    """From an offset in the Turtle to a span in the original."""

    def __init__(self, count: int, places: Callable[[], list[Written]]) -> None:
        self._count, self._places = count, cache(places)
        self.offsets = array("q")
        # For each offset: three times a statement's number plus the part of it, or else the span of a namespace.
        self.parts: list[int | Span] = []

    def at(self, offset: int) -> Span:
        index = bisect_right(self.offsets, offset) - 1
        return self.of(self.parts[index]) if index >= 0 else (0, 1)

    def of(self, part: int | Span) -> Span:
        if not isinstance(part, int):
            return part
        places = self._places()
        return places[part // 3][part % 3] if len(places) == self._count else (0, 1)


class _Writer:
    """A blank node that the author has not labelled is written in brackets, so that no message gives it a label."""

    def __init__(
        self,
        source: Source,
        quads: Sequence[oxigraph.Quad],
        prefixes: dict[str, str],
        places: Callable[[], list[Written]],
    ) -> None:
        self._source, self.spans = source, _Spans(len(quads), places)
        self._triples = [(quad.subject, quad.predicate, quad.object) for quad in quads]
        self._prefixes = {name: iri for name, iri in prefixes.items() if re.fullmatch(r"[A-Za-z][\w-]*", name)}
        self._pieces: list[str] = []
        self._length = 0
        self._names: dict[object, str] = {}
        self._labels = Counter[int]()
        self._mentions = Counter[object](
            value for _, _, value in self._triples if isinstance(value, oxigraph.BlankNode)
        )
        self._about: dict[object, list[int]] = {}
        for number, (subject, _, _) in enumerate(self._triples):
            if isinstance(subject, oxigraph.BlankNode):
                self._about.setdefault(subject, []).append(number)
        self._authors_labels = set(_PARSERS_LABEL.findall(source.text)) if self._about or self._mentions else set()
        self._too_deep: list[object] = []
        self._write_all()
        self.text = "".join(self._pieces)

    def _write_all(self) -> None:
        for prefix, iri in self._prefixes.items():
            start = self._source.text.find(iri)
            self._put(f"@prefix {prefix}: <{iri}> .\n", (start, start + len(iri)) if start >= 0 else self._use_of(iri))
        for number, (subject, _, _) in enumerate(self._triples):
            if not self._is_anonymous(subject):
                self._statement(self._name(subject, 3 * number), [number])
            elif not self._mentions[subject] and self._about[subject][0] == number:
                self._statement("[]", self._about[subject])
        for node in self._too_deep:
            self._statement(self._names[node], self._about[node])

    def _use_of(self, namespace: str) -> int | Span:
        """For one that is declared in another file."""
        terms = (term for triple in self._triples for term in triple)
        uses = (part for part, term in enumerate(terms) if str(term).startswith(f"<{namespace}"))
        return next(uses, (0, 1))

    def _put(self, text: str, part: int | Span | None = None) -> None:
        if part is not None:
            self.spans.offsets.append(self._length)
            self.spans.parts.append(part)
        self._pieces.append(text)
        self._length += len(text)

    def _statement(self, subject: str, numbers: list[int]) -> None:
        self._put(subject, 3 * numbers[0] + _SUBJECT)
        self._properties(numbers, 0)
        self._put(" .\n")

    def _properties(self, numbers: list[int], depth: int) -> None:
        for number in numbers:
            predicate, part = self._triples[number][1], 3 * number + _PREDICATE
            self._put(" " if number == numbers[0] else " ;\n")
            self._put("a " if predicate.value == RDF_TYPE else f"{self._name(predicate, part)} ", part)
            self._value(number, depth)

    def _value(self, number: int, depth: int) -> None:
        value, part = self._triples[number][2], 3 * number + _OBJECT
        if not self._is_anonymous(value):
            self._put(self._name(value, part), part)
        elif depth >= MAX_NESTING // 2 and value in self._about:
            self._too_deep.append(value)
            self._put(self._name(value, part), part)
        elif items := self._items(value):
            self._put("(", part)
            for item in items:
                self._put(" ")
                self._value(item, depth + 1)
            self._put(" )")
        else:
            self._put("[", part)
            self._properties(self._about.get(value, []), depth + 1)
            self._put(" ]")

    def _items(self, cell: object) -> list[int]:
        """The statements that give the items of a list. Empty if it is none."""
        items = []
        while self._is_anonymous(cell):
            about = {self._triples[number][1].value: number for number in self._about.get(cell, ())}
            if about.keys() != {RDF_FIRST, RDF_REST} or len(self._about[cell]) != 2:
                return []
            items.append(about[RDF_FIRST])
            cell = self._triples[about[RDF_REST]][2]
        return items if cell == oxigraph.NamedNode(RDF_NIL) else []

    def _is_anonymous(self, term: object) -> bool:
        return isinstance(term, oxigraph.BlankNode) and self._mentions[term] < 2 and self._has_no_label(term)

    def _has_no_label(self, node: oxigraph.BlankNode) -> bool:
        return bool(_PARSERS_LABEL.fullmatch(node.value)) and node.value not in self._authors_labels

    def _name(self, term: object, part: int) -> str:
        if isinstance(term, oxigraph.ParsedLiteral):
            return str(term)
        if term not in self._names:
            parts = prefixed(term.value, self._prefixes) if isinstance(term, oxigraph.NamedNode) else None
            self._names[term] = ":".join(parts) if parts else str(term)
            if isinstance(term, oxigraph.BlankNode) and (self._has_no_label(term) or not _LABEL.fullmatch(term.value)):
                # Turtle needs a label here, so it is one that says where to look.
                line = self._source.position(self.spans.of(part)[0])[0]
                self._labels[line] += 1
                self._names[term] = f"_:at-line-{line}" + f".{self._labels[line]}" * (self._labels[line] > 1)
        return self._names[term]
