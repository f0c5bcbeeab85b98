"""Find what makes a shapes graph ill-formed. A validator would ignore much of it, and so check less."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..findings import Message, clip
from ..rdf.datatypes import INTEGERS, why_ill_typed
from ..rdf.graph import Graph
from ..rdf.iris import RDF_FIRST, RDF_TYPE, SH, XSD, XSD_BOOLEAN
from ..rdf.triples import Literal, Term, Triple, is_iri
from .paths import is_path
from .patterns import BadPattern, compiled
from .shape import NODE_KINDS, ONE_SHAPE, SHAPE_LISTS, active_shapes, is_deactivated, number, query_holders
from .unsupported import newer_feature


class Flaw(NamedTuple):
    statement: Triple
    message: str
    # The statement to point at, if that is a member of this one's list.
    member: Triple | None = None


def _typed(datatype: str) -> Callable[[Graph, Term], bool]:
    return lambda graph, term: isinstance(term, Literal) and term.datatype == datatype and _is_valid(graph, term)


def _is_count(graph: Graph, term: Term) -> bool:
    """Tell whether a term is a count. SHACL asks for xsd:integer, but published shapes use its subtypes too."""
    is_integer = isinstance(term, Literal) and term.datatype.removeprefix(XSD) in INTEGERS
    return is_integer and _is_valid(graph, term) and number(term) >= 0


def _is_valid(graph: Graph, term: Term) -> bool:
    return isinstance(term, Literal) and not why_ill_typed(term.text, term.datatype)


def _is_resource(graph: Graph, term: Term) -> bool:
    return isinstance(term, str)


def _is_list(graph: Graph, term: Term) -> bool:
    return graph.cells(term) is not None


def _is_iri(graph: Graph, term: Term) -> bool:
    return is_iri(term)


_EXPECTED_VALUES: list[tuple[str, str, Callable[[Graph, Term], bool]]] = [
    ("minCount maxCount minLength maxLength qualifiedMinCount qualifiedMaxCount", "a whole number from 0", _is_count),
    ("closed uniqueLang deactivated qualifiedValueShapesDisjoint", "true or false", _typed(XSD_BOOLEAN)),
    ("pattern flags", "a string", lambda _, term: isinstance(term, Literal)),
    ("class datatype equals disjoint lessThan lessThanOrEquals severity", "an IRI", _is_iri),
    ("targetClass targetSubjectsOf targetObjectsOf", "an IRI", _is_iri),
    ("minInclusive maxInclusive minExclusive maxExclusive message", "a literal that is valid for its type", _is_valid),
    ("in languageIn ignoredProperties", "a list, in round brackets", _is_list),
    (" ".join(ONE_SHAPE), "a shape", _is_resource),
    (" ".join(SHAPE_LISTS), "a list of shapes", _is_list),
    ("nodeKind", "a node kind, such as sh:IRI", lambda _, term: term in NODE_KINDS),
    ("path", "a property, or a property path", is_path),
]
_EXPECTED = {name: (words, fits) for names, words, fits in _EXPECTED_VALUES for name in names.split()}
_MEMBERS: dict[str, tuple[str, Callable[[Graph, Term], bool]]] = {
    "languageIn": ('a plain string, such as "en"', _typed(XSD + "string")),
    "ignoredProperties": ("an IRI", _is_iri),
    **dict.fromkeys(SHAPE_LISTS, ("a shape", _is_resource)),
}
_REPEATABLE = {
    *("class", "equals", "disjoint", "lessThan", "lessThanOrEquals", "message", "property", "node", "not"),
    *SHAPE_LISTS,
    *("targetClass", "targetSubjectsOf", "targetObjectsOf"),
}
_NEED_A_PATH = ("minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals")


def flaws(graph: Graph) -> Iterator[Flaw]:
    """Yield the flaws of the active shapes. A deactivated shape may hold anything."""
    active = active_shapes(graph)
    for node in active:
        for predicate, values in graph.properties(node).items():
            for index, value in enumerate(values):
                if problem := _problem(graph, node, predicate, value, index):
                    yield Flaw((node, predicate, value), problem)
                yield from _member_flaws(graph, (node, predicate, value))
    yield from _query_flaws(graph, active)
    for regime, holders in graph.by_value(SH + "entailment").items():
        message = "only subclasses are inferred, so shapes that need other entailments would miss mistakes"
        yield from (Flaw((holder, SH + "entailment", regime), message) for holder in holders)


def undescribed_shapes(graph: Graph) -> Iterator[tuple[Triple, str]]:
    """Yield each named shape that nothing describes: most likely a typo or a lost file, since all conforms to it."""
    for node in active_shapes(graph):
        for name in (*ONE_SHAPE, *SHAPE_LISTS):
            for value in graph.objects(node, SH + name):
                members = (graph.cells(value) or {}).values() if name in SHAPE_LISTS else [value]
                # An empty [] is intended.
                lost = (str(item) for item in members if is_iri(item) and not graph.describes(item))
                yield from (((node, SH + name, value), item) for item in lost)


def _problem(graph: Graph, node: str, predicate: str, value: Term, index: int) -> str | None:
    name = predicate.removeprefix(SH)
    has_path = bool(graph.objects(node, SH + "path"))
    if predicate == RDF_TYPE and value == SH + ("NodeShape" if has_path else "PropertyShape"):
        return "a node shape has no sh:path" if has_path else "a property shape needs an sh:path"
    if name in _EXPECTED and not _EXPECTED[name][1](graph, value) and not newer_feature(graph, predicate, value):
        return Message("the value of sh:{name} must be {expected}", name=name, expected=_EXPECTED[name][0])
    if index and name in _EXPECTED and name not in _REPEATABLE:
        return Message("a shape has at most one sh:{name}", name=name)
    if name in _NEED_A_PATH and not has_path:
        return Message("sh:{name} needs an sh:path in the same shape", name=name)
    is_judged = name in ("property", "node") and graph.describes(value) and not is_deactivated(graph, value)
    if is_judged and bool(graph.objects(value, SH + "path")) != (name == "property"):
        return "a property shape needs an sh:path" if name == "property" else "sh:node takes a shape with no sh:path"
    if name == "sparql" and not graph.objects(value, SH + "select"):
        return "a SPARQL constraint needs an sh:select"
    if name == "pattern" and isinstance(value, Literal):
        flags = graph.value(node, SH + "flags")
        try:
            compiled(value.text, flags.text if isinstance(flags, Literal) else "")
        except BadPattern as error:
            return Message("this is not a regular expression that can be run: {reason}", reason=clip(str(error), 120))
    return None


def _member_flaws(graph: Graph, statement: Triple) -> Iterator[Flaw]:
    _, predicate, head = statement
    if (name := predicate.removeprefix(SH)) in _MEMBERS:
        words, fits = _MEMBERS[name]
        for cell, item in (graph.cells(head) or {}).items():
            if not fits(graph, item):
                message = Message("each member of sh:{name} must be {expected}", name=name, expected=words)
                yield Flaw(statement, message, (cell, RDF_FIRST, item))


def _query_flaws(graph: Graph, shapes: Sequence[str]) -> Iterator[Flaw]:
    for holder in query_holders(graph, shapes):
        for name in ("select", "ask"):
            for query in graph.objects(holder, SH + name):
                from .sparql.review import query_of, review  # SHACL Core does not need these.
                from .sparql.syntax import BadQuery

                try:
                    review(query_of(graph, holder, query), is_ask=name == "ask")
                except BadQuery as error:
                    yield Flaw((holder, SH + name, query), error.message)
