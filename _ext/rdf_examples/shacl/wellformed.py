"""Find what makes a shapes graph ill-formed. A validator would ignore much of it, and so check less."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..rdf.datatypes import why_ill_typed
from ..rdf.graph import Graph
from ..rdf.iris import RDF_TYPE, SH, XSD_BOOLEAN, XSD_INTEGER, XSD_STRING
from ..rdf.triples import Literal, Term, Triple, is_iri
from ..text.findings import clip
from .paths import IllFormedPath, read_path
from .shape import CONSTRAINTS, ONE_SHAPE, SHAPE_LISTS, shape_nodes
from .sparql import why_not_runnable

NODE_KINDS = {
    SH + name: frozenset(name.split("Or"))
    for name in ("IRI", "BlankNode", "Literal", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral")
}


class Flaw(NamedTuple):
    statement: Triple
    message: str


def _typed(datatype: str) -> Callable[[Graph, Term], bool]:
    def fits(graph: Graph, term: Term) -> bool:
        return isinstance(term, Literal) and term.datatype == datatype and not why_ill_typed(term.text, datatype)

    return fits


def _is_path(graph: Graph, term: Term) -> bool:
    try:
        read_path(graph, term)
    except IllFormedPath:
        return False
    return True


def _is_pattern(graph: Graph, term: Term) -> bool:
    try:
        return isinstance(term, Literal) and bool(re.compile(term.text))
    except re.error:
        return False


def _is_shape_list(graph: Graph, term: Term) -> bool:
    cells = graph.cells(term)
    return cells is not None and all(map(graph.describes, cells.values()))


_VALUES: list[tuple[str, str, Callable[[Graph, Term], bool]]] = [
    (
        "minCount maxCount minLength maxLength qualifiedMinCount qualifiedMaxCount",
        "a whole number",
        _typed(XSD_INTEGER),
    ),
    ("closed uniqueLang deactivated qualifiedValueShapesDisjoint", "true or false", _typed(XSD_BOOLEAN)),
    ("flags", "a string", _typed(XSD_STRING)),
    (
        "class datatype equals disjoint lessThan lessThanOrEquals severity "
        "targetClass targetSubjectsOf targetObjectsOf",
        "an IRI",
        lambda graph, term: is_iri(term),
    ),
    (
        "minInclusive maxInclusive minExclusive maxExclusive message",
        "a literal",
        lambda _, term: isinstance(term, Literal),
    ),
    ("in languageIn ignoredProperties", "a list, in round brackets", lambda graph, term: graph.cells(term) is not None),
    (" ".join(ONE_SHAPE), "a shape that the shapes files describe", Graph.describes),
    (" ".join(SHAPE_LISTS), "a list of shapes that the shapes files describe", _is_shape_list),
    ("nodeKind", "a node kind, such as sh:IRI", lambda graph, term: term in NODE_KINDS),
    ("path", "a property, or a property path", _is_path),
    ("pattern", "a regular expression that Python can run, which rules out \\p{...}", _is_pattern),
]
_EXPECTED = {name: (words, fits) for names, words, fits in _VALUES for name in names.split()}
_REPEATABLE = {
    *("class", "equals", "disjoint", "lessThan", "lessThanOrEquals", "message", "property", "node", "not"),
    *SHAPE_LISTS,
    *("targetClass", "targetSubjectsOf", "targetObjectsOf"),
}
_NEEDS = {
    **dict.fromkeys(
        ("minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals", "qualifiedValueShape"), "path"
    ),
    **dict.fromkeys(("qualifiedMinCount", "qualifiedMaxCount"), "qualifiedValueShape"),
}


def flaws(graph: Graph) -> Iterator[Flaw]:
    for node in shape_nodes(graph):
        for predicate, values in graph.properties(node).items():
            for index, value in enumerate(values):
                if problem := _problem(graph, node, predicate, value, index):
                    yield Flaw((node, predicate, value), problem)
    for name in ("select", "ask"):
        for query, holders in graph.by_value(SH + name).items():
            for holder in holders:
                if problem := why_not_runnable(query.text if isinstance(query, Literal) else ""):
                    yield Flaw((holder, SH + name, query), clip(problem, 200))


def _problem(graph: Graph, node: str, predicate: str, value: Term, index: int) -> str | None:
    name = predicate.removeprefix(SH)
    has_path = bool(graph.objects(node, SH + "path"))
    if predicate == RDF_TYPE and value == SH + ("NodeShape" if has_path else "PropertyShape"):
        return "a node shape has no sh:path" if has_path else "a property shape needs an sh:path"
    if name in ("target", "js", "expression"):
        return f"sh:{name} is an extension to SHACL that is not supported, so the shape would never be checked"
    if name not in _EXPECTED and name not in CONSTRAINTS:
        return None
    if name in _EXPECTED and not _EXPECTED[name][1](graph, value):
        return f"the value of sh:{name} must be {_EXPECTED[name][0]}"
    if index and name in _EXPECTED and name not in _REPEATABLE:
        return f"a shape has at most one sh:{name}"
    if name in _NEEDS and not graph.objects(node, SH + _NEEDS[name]):
        return f"sh:{name} needs an sh:{_NEEDS[name]} in the same shape"
    if name in ("property", "node") and bool(graph.objects(value, SH + "path")) != (name == "property"):
        return "a property shape needs an sh:path" if name == "property" else "sh:node takes a shape with no sh:path"
    if name == "sparql" and not graph.objects(value, SH + "select"):
        return "a SPARQL constraint needs an sh:select"
    return None
