"""Convert JSON-LD or RDF/XML to Turtle, and trace each term back to the original."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

from ..findings import Message, clip
from ..findings.not_checked import DroppedKey
from ..rdf import oxigraph
from ..rdf.iris import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE
from ..rdf.triples import Term, is_blank
from ..rdf.well_known import prefixed
from ..sources.example import Content, Example
from ..sources.positions import Position, PositionMap, Span, TracedText, TripleSpans
from .turtle.document import Document, Statement
from .turtle.parse import parse
from .turtle.reader import MAX_NESTING

_PARSERS_LABEL = re.compile(r"\b[0-9a-f]{20,32}\b")
_LABEL = re.compile(r"\w([\w.-]*[\w-])?")
# Our reader reports any other fault in a language tag or an IRI, and goes on to check the rest.
_ONE_WORD = re.compile(r"[A-Za-z][\w-]*")
_IRI_ESCAPES = {ord(char): f"\\u{ord(char):04X}" for char in '<>"\\\n\r'}
_SUBJECT, _PREDICATE, _OBJECT = range(3)
_START = (0, 1)
# What a piece of the Turtle stands for: three times a statement's number plus the term's, or the span of a namespace.
_Part = int | Span


class ParsedFile(NamedTuple):
    source: PositionMap
    quads: list[oxigraph.Quad]
    prefixes: dict[str, str]
    # For JSON-LD and RDF/XML: where each quad is written. It parses again, so it is called only for a finding.
    places: Callable[[], list[TripleSpans]]
    dropped: tuple[DroppedKey, ...] = ()


def convert(parsed: ParsedFile) -> Example:
    """Return a file's statements as an example in Turtle, whose findings are placed in that file."""
    writer, source = _TurtleWriter(parsed), parsed.source
    output, spans = writer.output, writer.spans

    def trace(start: int, end: int) -> Position:
        return source.position(*(spans(output.origin_at(start)[0]) if output.origins else _START))

    return Example(Content(output.text), source.path, is_guessed=True, dropped=parsed.dropped, trace=trace)


def _span(places: Callable[[], list[TripleSpans]], count: int, part: _Part) -> Span:
    if not isinstance(part, int):
        return part
    return places()[part // 3][part % 3] if len(places()) == count else _START


def _in_full(term: object) -> str:
    return f"<{term.value.translate(_IRI_ESCAPES)}>" if isinstance(term, oxigraph.NamedNode) else str(term)


class _TurtleWriter:
    """Writes a blank node that the author has not labelled in brackets, so that no message gives it a label."""

    def __init__(self, parsed: ParsedFile) -> None:
        source, quads, prefixes, places, _ = parsed
        self._source, self.output = source, TracedText[_Part]()
        self._put, self.spans = self.output.write, partial(_span, cache(places), len(quads))
        self._triples = [(quad.subject, quad.predicate, quad.object) for quad in quads]
        self._prefixes = {name: iri for name, iri in prefixes.items() if re.fullmatch(r"[A-Za-z][\w-]*", name)}
        self._names: dict[object, str] = {}
        self._labels = Counter[int]()
        self._mentions = Counter[object](quad.object for quad in quads if isinstance(quad.object, oxigraph.BlankNode))
        self._about: dict[object, list[int]] = {}
        for number, (subject, _, _) in enumerate(self._triples):
            if isinstance(subject, oxigraph.BlankNode):
                self._about.setdefault(subject, []).append(number)
        self._authors_labels = set(_PARSERS_LABEL.findall(source.text)) if self._about or self._mentions else set()
        self._too_deep: list[object] = []
        self._write_all()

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

    def _use_of(self, namespace: str) -> _Part:
        """Return the first use of a namespace that is declared in another file."""
        terms = (term for triple in self._triples for term in triple)
        uses = (part for part, term in enumerate(terms) if str(term).startswith(f"<{namespace}"))
        return next(uses, _START)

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
        """Return the numbers of the statements that give a list's items, or nothing if `cell` starts no list."""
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
            if term.language and not _ONE_WORD.fullmatch(term.language):
                message = Message('"{tag}" is not a language tag, such as "en" or "en-GB"', tag=clip(term.language))
                raise self._source.error(self.spans(part), message)
            return str(term)
        if term not in self._names:
            parts = prefixed(term.value, self._prefixes) if isinstance(term, oxigraph.NamedNode) else None
            self._names[term] = ":".join(parts) if parts else _in_full(term)
            if isinstance(term, oxigraph.BlankNode) and (self._has_no_label(term) or not _LABEL.fullmatch(term.value)):
                # Turtle needs a label here, so it is one that says where to look.
                line = self._source.line_number(self.spans(part)[0])
                self._labels[line] += 1
                self._names[term] = f"_:at-line-{line}" + (f".{self._labels[line]}" if self._labels[line] > 1 else "")
        return self._names[term]


# Two blank nodes are told apart by what is within this many statements of them.
_REACH = 8


@dataclass
class SortedShapes:
    """Traces shapes that are not Turtle to their file. They are read in a sorted form, from which rule ids are made."""

    document: Document
    # Returns the same statements with their positions. It is called only when a finding needs one.
    read_original: Callable[[], Example]

    @cached_property
    def _original(self) -> Example:
        return self.read_original()

    @cached_property
    def _offsets(self) -> list[tuple[int, int]]:
        """Pair the offset of each term in the sorted text with its offset in the unsorted conversion."""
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
    """Yield each statement with a key that does not depend on the labels of blank nodes."""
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
