"""Read JSON-LD with PyLD, offline, and compare the graph with another."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterator
from itertools import count
from typing import Any

from .graph import Graph
from .iris import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE, XSD_BOOLEAN, XSD_DOUBLE, XSD_INTEGER, XSD_STRING
from .triples import Literal, Term, Triple, is_blank

_NATIVE = {bool: XSD_BOOLEAN, int: XSD_INTEGER, float: XSD_DOUBLE, str: XSD_STRING}


class Unreadable(Exception):
    """PyLD refuses the document or the context."""


def _never_fetch(url: str, options: object = None) -> None:
    raise Unreadable(f"it refers to {url}, and nothing is ever fetched")


def _pyld(operation: str, *arguments: Any) -> Any:
    from pyld import jsonld  # Slow to import, and only views need it.

    options = {"documentLoader": _never_fetch, "base": "", "compactToRelative": False}
    try:
        return getattr(jsonld, operation)(*arguments, options)
    except (jsonld.JsonLdError, ValueError, TypeError) as error:
        cause: BaseException = error
        while cause.__cause__:
            cause = cause.__cause__
        raise Unreadable(str(cause.args[0] if cause.args else cause)) from error


def compact(document: dict[str, Any], context: Any) -> dict[str, Any]:
    return dict(_pyld("compact", document, {"@context": context}))


def triples(document: dict[str, Any]) -> list[Triple]:
    """Return a document's triples. PyLD only expands it, because its step to RDF rewrites the digits of doubles."""
    found: list[Triple] = []
    labels = (f"_: {number}" for number in count())  # No label in a document holds a space.
    for node in _pyld("expand", document):
        _term(node, found, labels)
    return found


def _term(item: dict[str, Any], found: list[Triple], labels: Iterator[str]) -> Term:
    if "@value" in item:
        value = item["@value"]
        if "@direction" in item or type(value) not in _NATIVE:
            raise Unreadable("a value has no form in RDF 1.1")
        text = str(value).lower() if isinstance(value, bool) else str(value)
        if "@language" in item:
            return Literal.tagged(text, item["@language"])
        return Literal(text, item.get("@type", _NATIVE[type(value)]))
    if "@list" in item:
        head = RDF_NIL
        for member in reversed(item["@list"]):
            cell = next(labels)
            found += [(cell, RDF_FIRST, _term(member, found, labels)), (cell, RDF_REST, head)]
            head = cell
        return head
    subject: str = item.get("@id") or next(labels)
    found += [(subject, RDF_TYPE, kind) for kind in item.get("@type", ())]
    for key, values in item.items():
        if not key.startswith("@"):
            for value in values:
                found.append((subject, key, _term(value, found, labels)))
    return subject


def same_graph(first: Collection[Triple], second: Collection[Triple]) -> bool:
    """Tell, in linear time, whether two graphs are isomorphic. A yes is always right.

    A blank node that is shared, or that closes a cycle, must have the same label in both graphs.
    """
    shapes: dict[Hashable, int] = {}
    common = _blank_nodes(first) & _blank_nodes(second)
    ours = _canonical(Graph(first), common, shapes)
    return ours is not None and ours == _canonical(Graph(second), common, shapes)


def _blank_nodes(triples: Collection[Triple]) -> set[Term]:
    return {term for triple in triples for term in triple if is_blank(term) and " " not in str(term)}


def _canonical(graph: Graph, fixed: set[Term], shapes: dict[Hashable, int]) -> Counter[Hashable] | None:
    """Return each root with its description, in which a tree of blank nodes is a number for its shape."""

    def is_anonymous(term: Term) -> bool:
        return is_blank(term) and term not in fixed

    mentions = Counter(value for _, _, value in graph if is_anonymous(value))
    roots = [name for name in graph.resources() if name not in mentions]
    if any(times > 1 for times in mentions.values()):
        return None
    order: list[Term] = list(roots)
    for node in order:  # It grows as it is read, parents first.
        order += [value for values in graph.properties(node).values() for value in values if is_anonymous(value)]
    if len(order) != len(roots) + len(mentions):
        return None
    shape: dict[Term, int] = {}
    for node in reversed(order):
        description = Counter(
            (predicate, shape[value] if is_anonymous(value) else value)
            for predicate, values in graph.properties(node).items()
            for value in values
        )
        shape[node] = shapes.setdefault(frozenset(description.items()), len(shapes))
    return Counter((None if is_anonymous(root) else root, shape[root]) for root in roots)
