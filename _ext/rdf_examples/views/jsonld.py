"""Write an example as JSON-LD that reads like its Turtle, and publish it only if it is the same graph."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection, Iterator
from typing import Any

from ..formats.turtle import Document
from ..formats.turtle.author_names import Names
from ..formats.turtle.parse import reference_triples
from ..rdf import readback
from ..rdf.graph import Graph
from ..rdf.iris import RDF_NIL, RDF_TYPE, XSD_BOOLEAN, XSD_INTEGER, XSD_STRING
from ..rdf.triples import Literal, Term, is_blank, is_iri
from .nesting import Nesting

Json = dict[str, Any]

# Deeper nesting is unreadable, and JSON-LD processors recurse on it.
_MAX_DEPTH = 12
_LINE_WIDTH = 80
# JSON numbers lose digits past 2^53, and have no leading zeros or plus sign.
_SAFE_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")


def to_jsonld(document: Document, names: Names, context: Any = None) -> str | None:
    """Return the most readable form that reads back as the Turtle's graph, or None if no form does."""
    expected = list(reference_triples(f"{document.header}{document.turtle}", document.base))
    for write in _forms(document.graph, names, context):
        try:
            text = _dump(write(), "") + "\n"
            if readback.same_graph(readback.triples(json.loads(text)), expected):
                return text
        except readback.Unreadable:
            continue
    return None


def _forms(graph: Graph, names: Names, context: Any) -> Iterator[Callable[[], Json]]:
    if context is not None:
        yield lambda: readback.compact(_JsonLdWriter(graph, None).document(), context)
    yield _JsonLdWriter(graph, names).document
    yield _JsonLdWriter(graph, None, nest=False).document


class _JsonLdWriter:
    """Writes a graph as JSON-LD. With no `names`, it writes whole IRIs and no context."""

    def __init__(self, graph: Graph, names: Names | None, *, nest: bool = True) -> None:
        self.graph, self.names, self.nest = graph, names, nest
        self.nesting = Nesting(graph)
        self.written: set[str] = set()
        self.labelled: set[str] = set()
        self.used: set[str] = set()
        self.prefixes = self._safe_prefixes() if names else {}
        self.references = self._reference_properties() if names else {}

    def document(self) -> Json:
        resources = self.graph.resources()
        nodes = {name: self._node(name, 0) for name in resources if not self._nests(name)}
        # What is left lies on a cycle of blank nodes, or too deep to nest.
        for name in resources:
            if name not in self.written:
                self.labelled.add(name)
                nodes[name] = self._node(name, 0)
        ordered = [nodes[name] for name in resources if name in nodes]
        terms = {self._name(predicate): {"@type": "@id"} for predicate in self.references}
        context = {prefix: _definition(iri) for prefix, iri in self.prefixes.items() if prefix in self.used}
        head: Json = {"@context": context | terms} if context or terms else {}
        if any(isinstance(value, dict) for value in context.values()):
            head["@context"] = {"@version": 1.1, **head["@context"]}
        return head | (ordered[0] if len(ordered) == 1 else {"@graph": ordered})

    def _safe_prefixes(self) -> dict[str, str]:
        """Return the prefixes in use, except any that is also the scheme of an IRI here, which it would capture."""
        assert self.names
        iris = {term.datatype if isinstance(term, Literal) else term for triple in self.graph for term in triple}
        schemes = {scheme for scheme, _, rest in (iri.partition(":") for iri in iris) if rest[:2] != "//"}
        return {prefix: iri for prefix, iri in self.names.used_prefixes.items() if prefix and prefix not in schemes}

    def _reference_properties(self) -> dict[str, None]:
        """Return the properties that refer to a resource by name, and never have a literal."""
        referring: dict[str, None] = {}
        with_literals = set()
        cells: set[str] = set()
        for subject, predicate, value in self.graph:
            if subject in cells or (predicate == RDF_TYPE and is_iri(value)):
                continue
            items = self.nesting.list_cells(value) or {}
            cells.update(items)
            for item in items.values() or [value]:
                if isinstance(item, Literal):
                    with_literals.add(predicate)
                elif inner := self.nesting.list_cells(item):
                    cells.update(inner)
                    with_literals.add(predicate)
                elif item != RDF_NIL and not self._nests(item):
                    referring[predicate] = None
        return {predicate: None for predicate in referring if predicate not in with_literals}

    def _nests(self, term: Term) -> bool:
        return self.nest and self.nesting.is_private(term)

    def _name(self, resource: str) -> str:
        parts = self.names.parts(resource) if self.names and not is_blank(resource) else None
        if not parts or parts[0] not in self.prefixes or parts[1].startswith("//"):
            return resource
        self.used.add(parts[0])
        return ":".join(parts)

    def _node(self, subject: str, depth: int) -> Json:
        self.written.add(subject)
        node: Json = {}
        if is_iri(subject) or subject in self.labelled or (subject in self.nesting.mentions and not depth):
            node["@id"] = self._name(subject)
        if types := [self._name(kind) for kind in self.graph.types(subject) if is_iri(kind)]:
            node["@type"] = _one_or_all(types)
        for predicate, values in self.graph.properties(subject).items():
            if rest := [value for value in values if predicate != RDF_TYPE or not is_iri(value)]:
                coerced = predicate in self.references
                node[self._name(predicate)] = _one_or_all([self._value(value, coerced, depth) for value in rest])
        return node

    def _value(self, value: Term, coerced: bool, depth: int) -> Any:
        if isinstance(value, Literal):
            return self._literal(value)
        if value == RDF_NIL and self.nest:
            return {"@list": []}
        if self._nests(value) and value not in self.written and depth < _MAX_DEPTH:
            cells = self.nesting.list_cells(value)
            if not cells or not self.written.isdisjoint(cells):
                return self._node(value, depth + 1)
            self.written.update(cells)
            return {"@list": [self._value(item, coerced, depth + 1) for item in cells.values()]}
        return self._name(value) if coerced else {"@id": self._name(value)}

    def _literal(self, literal: Literal) -> Any:
        if literal.language:
            return {"@value": literal.text, "@language": literal.tag}
        if not literal.explicit_datatype:
            if literal.datatype == XSD_STRING:
                return literal.text
            if literal.datatype == XSD_BOOLEAN:
                return literal.text == "true"
            if literal.datatype == XSD_INTEGER and _SAFE_INTEGER.fullmatch(literal.text):
                return int(literal.text)
        return {"@value": literal.text, "@type": self._name(literal.datatype)}


def _definition(namespace: str) -> str | Json:
    # JSON-LD 1.1 takes a term for a prefix only if its IRI ends in a delimiter, or if it is told to.
    return namespace if namespace[-1] in ":/?#[]@" else {"@id": namespace, "@prefix": True}


def _one_or_all(values: Collection[Any]) -> Any:
    return next(iter(values)) if len(values) == 1 else values


def _dump(value: Any, indent: str, lead: int = 0) -> str:
    """Serialise like `json.dumps(indent=2)`, but keep a short list or value object on one line."""
    if not isinstance(value, dict | list) or not value:
        return json.dumps(value, ensure_ascii=False)
    is_leaf = isinstance(value, list) or all(key.startswith("@") for key in value)
    members = value if isinstance(value, list) else value.values()
    if indent and is_leaf and not any(isinstance(member, dict | list) for member in members):
        line = json.dumps(value, ensure_ascii=False)
        if len(indent) + lead + len(line) <= _LINE_WIDTH:
            return line
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _dump(item, inner) for item in value) + f"\n{indent}]"
    keys = [json.dumps(key, ensure_ascii=False) + ": " for key in value]
    lines = (inner + key + _dump(item, inner, len(key)) for key, item in zip(keys, members, strict=True))
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
