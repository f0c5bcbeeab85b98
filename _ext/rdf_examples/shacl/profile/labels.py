"""What the shapes, or else the site's vocabularies, say about a class or a property: names, meanings and order."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from pathlib import PurePath

from ...formats.tables.table import TABLE_SUFFIXES
from ...rdf.graph import Graph
from ...rdf.iris import RDFS, SH, split_iri
from ...rdf.triples import Literal, Term, is_iri
from ...rdf.well_known import WELL_KNOWN
from ..author_text import best_for, in_language
from ..shape import Shape
from ..shapes_files import ShapesFiles
from .sections import Description, PropertyRow

_SKOS, _DCTERMS = WELL_KNOWN["skos"], WELL_KNOWN["dcterms"]
_LABELS = (SH + "name", RDFS + "label", _SKOS + "prefLabel", _DCTERMS + "title")
_MEANINGS = (SH + "description", _SKOS + "definition", RDFS + "comment", _DCTERMS + "description")
_NOTES = (_SKOS + "scopeNote", WELL_KNOWN["vann"] + "usageNote")
_SAMPLES = (_SKOS + "example", WELL_KNOWN["vann"] + "example")
_HASH = re.compile(r"[0-9a-f]{32}$")
_LAST = Decimal("Infinity")


class Annotations:
    def __init__(self, files: ShapesFiles, facts: Graph, language: str) -> None:
        self._files, self._graph, self._facts, self._language = files, files.graph, facts, language

    def label(self, shapes: Sequence[str], term: str | None) -> str | None:
        own = [text for name in _LABELS for node in shapes for text in self._graph.objects(node, name)]
        return in_language(own, self._language) or in_language(self._of_term(term, _LABELS), self._language)

    def written_label(self, shape: Shape) -> str | None:
        """Return the label that the author gave a blank node, such as LidShape for _:LidShape."""
        places = self._files.places
        tokens = (token for (_, _, value), (_, token) in places.items() if value == shape.node)
        return next((token.text[2:] for token in tokens if token.text.startswith("_:")), None)

    def descriptions(self, shapes: Sequence[str], term: str | None) -> list[Description]:
        found = []
        for node in shapes:
            stated = {text: name for name in _MEANINGS[::-1] for text in self._graph.objects(node, name)}
            if best := best_for(sorted(stated, key=lambda text: _MEANINGS.index(stated[text])), self._language):
                source = self._files.places[node, stated[best], best][0].path
                is_table = PurePath(source).suffix.lower() in TABLE_SUFFIXES
                found.append(Description(best.text, is_plain=is_table))
        if not found and (best := best_for(self._of_term(term, _MEANINGS), self._language)):
            found.append(Description(best.text, is_plain=False))
        return list(dict.fromkeys(found))

    def notes(self, shapes: Sequence[str], term: str | None) -> list[Description]:
        texts = self._in_best_language(shapes, term, _NOTES)
        return [Description(text.text, is_plain=False) for text in texts if isinstance(text, Literal)]

    def samples(self, shapes: Sequence[str], term: str | None) -> list[Term]:
        return self._in_best_language(shapes, term, _SAMPLES)

    def _in_best_language(self, shapes: Sequence[str], term: str | None, names: Sequence[str]) -> list[Term]:
        """Return the shapes' values, or else the term's. Of those that have a language, keep only one language."""
        own = [value for node in shapes for name in names for value in self._graph.objects(node, name)]
        values = list(dict.fromkeys(own or self._of_term(term, names)))
        best = best_for(values, self._language)
        languages = (None, "", best and best.language)
        return [
            value
            for value in values
            if (value.language in languages and value.text.strip() if isinstance(value, Literal) else is_iri(value))
        ]

    def _of_term(self, term: str | None, names: Sequence[str]) -> Iterator[Term]:
        for graph in (self._graph, self._facts) if term else ():
            yield from (text for name in names for text in graph.objects(term or "", name))

    def group_of(self, row: PropertyRow) -> str | None:
        group = self._group(row)
        return group and (self.label([group], None) or (split_iri(group)[1] if is_iri(group) else None))

    def _group(self, row: PropertyRow) -> str | None:
        """Return a row's `sh:group`. A part of a rule has the group of that rule."""
        shapes = [*row.shapes, *(rule.shape for rule in row.rules)]
        return next((group for shape in shapes for group in self._graph.links(shape.node, SH + "group")), None)

    def order(self, shapes: Sequence[Shape]) -> Decimal:
        return min((self._order(shape.node) for shape in shapes), default=_LAST)

    def _order(self, node: str) -> Decimal:
        if isinstance(value := self._graph.value(node, SH + "order"), Literal):
            with suppress(InvalidOperation):
                return _LAST if (order := Decimal(value.text)).is_nan() else order
        return _LAST

    def in_order(self, rows: list[PropertyRow]) -> list[PropertyRow]:
        """Sort rows by group and `sh:order`. Ungrouped rows come first, and those with no order last, as written."""
        if all(_HASH.search(shape.node) and is_iri(shape.node) for row in rows for shape in row.shapes):
            # A generator that names shapes by their hashes writes them in no useful order.
            rows = sorted(rows, key=lambda row: row.label.casefold())
        groups = list(dict.fromkeys(filter(None, map(self._group, rows))))
        ranks = {group: rank for rank, group in enumerate(sorted(groups, key=self._order))}
        return sorted(rows, key=lambda row: (ranks.get(self._group(row) or "", -1), self.order(row.shapes)))
