"""Find what is wrong with a query, or what Oxigraph cannot run, whatever the data."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import pairwise, takewhile

from ...findings import clip
from ...findings.spelling import words
from ...rdf.graph import Graph
from ...rdf.iris import OWL, RDF, RDF_TYPE, RDFS, SH, XSD
from ...rdf.triples import Literal, Term, Triple
from ...rdf.well_known import usual_name
from ..shape import active_shapes, query_holders
from .engine import Dataset, Refused
from .rewriting import Rewriting
from .syntax import BadQuery, Group, Lexeme, Query, keyword, not_sparql, read_query, variable
from .terms import Spellings, is_sound_iri

# Published queries count on these without declaring them.
_USUAL_PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD, "sh": SH}
_ALWAYS_BOUND = ("this", "shapesGraph", "currentShape")
_CASTS = words(
    "string boolean double float decimal integer dateTime date time duration yearMonthDuration dayTimeDuration "
    "gYear gYearMonth gMonth gMonthDay gDay"
)
# Which argument has the flags. The pattern is the second.
_FLAGS_AT = {"REGEX": 2, "REPLACE": 3}


def query_of(graph: Graph, holder: Term, text: Term) -> Query:
    """Read a constraint's or validator's query, with the prefixes that the shapes declare."""
    sources = list(graph.objects(holder, SH + "prefixes"))
    for source in sources:
        sources += [other for other in graph.objects(source, OWL + "imports") if other not in sources]
    # Failing those, any that the shapes declare: many name an ontology that is not where the declarations are.
    declarations = [
        *graph.by_value(SH + "declare"),
        *(item for source in sources for item in graph.objects(source, SH + "declare")),
    ]
    found = dict(_USUAL_PREFIXES)
    for declaration in declarations:
        prefix, namespace = (graph.value(declaration, SH + name) for name in ("prefix", "namespace"))
        if isinstance(prefix, Literal) and namespace:
            found[prefix.text] = namespace.text if isinstance(namespace, Literal) else namespace
    return read_query(text.text if isinstance(text, Literal) else "", tuple(found.items()))


@lru_cache(maxsize=256)
def review(query: Query, *, is_ask: bool) -> None:
    """Raise `BadQuery` if the query is not SPARQL, or SHACL forbids it."""
    form, wanted = keyword(query.body.items[0]) if query.body.items else "", "ASK" if is_ask else "SELECT"
    if form in {"SELECT", "ASK", "CONSTRUCT", "DESCRIBE"} - {wanted}:
        raise BadQuery("this must be {form} query", form="an ASK" if is_ask else "a SELECT")
    if form != wanted:
        raise not_sparql(query.text, query.body.start)
    bound = ("this", "value") if is_ask else ("this",)
    for group in query.body.groups():
        _check_pre_binding(group, bound)
        for item in group.items:
            if isinstance(item, Lexeme) and isinstance(item.term, str) and not is_sound_iri(item.term):
                raise not_sparql(query.text, item.start, "an IRI is relative or faulty")
    _parse(query, (*bound, *_ALWAYS_BOUND, "PATH"))


def _check_pre_binding(group: Group, bound: Collection[str]) -> None:
    if {"MINUS", "VALUES"} & set(map(keyword, group.items)):
        raise BadQuery("SHACL allows no MINUS or VALUES in a query")
    for before, item in pairwise(group.items):
        if keyword(before) == "AS" and variable(item) in (*bound, *_ALWAYS_BOUND):
            raise BadQuery("SHACL gives ${name} its value, so a query cannot set it with AS", name=variable(item))
    selected = takewhile(lambda item: isinstance(item, Lexeme) or item.is_expression, group.items)
    if group.opener and group.is_query and not set(map(variable, selected)) >= set(bound):
        names = " and ".join(f"${name}" for name in bound)
        raise BadQuery("a query within a query must select {names} by name", names=names)


class _OneTokenPerLine(Rewriting):
    """Puts each token's offset in a comment above it, so the line of Oxigraph's error leads to the author's text."""

    def _placed(self, text: str, start: int) -> str:
        return f"#{start}\n{text}"


def _parse(query: Query, bound: Collection[str]) -> None:
    text = _OneTokenPerLine(dict.fromkeys(bound, "urn:x:given"), None, Spellings()).of(query)
    try:
        Dataset().rows(text)
    except Refused as error:
        if not (place := re.match(r"error at (\d+):", error.oxigraph_error)):
            if (
                "custom function" in error.oxigraph_error and "not supported" in error.oxigraph_error
            ):  # `unsupported` names it.
                return
            raise
        if "variable that is unbound" in error.oxigraph_error:
            raise BadQuery(
                "this is not a SPARQL query: it selects a variable that is neither in its GROUP BY nor in an aggregate"
            ) from error
        offset = re.search(r"#(\d+)$", ["", "", *text.split("\n")][int(place[1])])
        raise not_sparql(query.text, int(offset[1]) if offset else query.body.start) from error


def calls(query: Query) -> Iterator[tuple[Lexeme, Group]]:
    """Yield each function that a query calls, with its brackets."""
    for group in query.body.groups():
        for before, item in pairwise(group.items):
            if isinstance(before, Lexeme) and isinstance(item, Group) and item.is_expression:
                yield before, item


@lru_cache(maxsize=256)
def is_repeatable(query: Query) -> bool:
    """Tell whether a query gives the same answer each time that it is run on the same data."""
    return not any(keyword(function) in ("NOW", "RAND", "UUID", "STRUUID") for function, _ in calls(query))


@lru_cache(maxsize=256)
def reads_data(query: Query) -> bool:
    """Tell whether a query has a triple pattern. One without needs only the focus node's IRI."""
    return any(
        not keyword(item)
        and keyword(before) not in ("FILTER", "GRAPH")
        and (isinstance(item, Lexeme) or _is_node(item))
        for group in query.body.groups()
        if group.opener == "{" and not group.is_query
        for before, item in pairwise([group, *group.items])
    )


def _is_node(group: Group) -> bool:
    return group.opener != "{" and not group.is_expression


def unsupported_in_queries(graph: Graph) -> Iterator[tuple[str, Triple]]:
    """Yield each kind of thing that is not run, with the statement to leave out."""
    shapes = active_shapes(graph)
    for holder in query_holders(graph, shapes):
        # Only the severity is left out, and the constraint is still run.
        for severity in graph.objects(holder, SH + "severity") if holder not in shapes else ():
            yield "SHACL 1.2's sh:severity on a SPARQL constraint", (holder, SH + "severity", severity)
        for predicate in (SH + "select", SH + "ask"):
            for text in graph.objects(holder, predicate):
                if kind := _lacking(graph, holder, text):
                    yield kind, (holder, predicate, text)


def _lacking(graph: Graph, holder: str, text: Term) -> str | None:
    try:
        for function, brackets in calls(query_of(graph, holder, text)):
            if isinstance(iri := function.term, str) and iri not in {XSD + name for name in _CASTS}:
                is_defined = SH + "SPARQLFunction" in graph.objects(iri, RDF_TYPE)
                name = usual_name(iri, {}) if function.text.startswith("<") else function.text
                return f"a query that calls the {'sh:SPARQLFunction' if is_defined else 'unknown function'} {name}"
            if function.kind == "word" and (pattern := _refused_pattern(function.text, brackets)):
                return f"a query with the regular expression \u201c{clip(pattern, 80)}\u201d, which Oxigraph refuses,"
    except BadQuery:  # That is reported as an invalid shape.
        pass
    return None


def _refused_pattern(function: str, brackets: Group) -> str | None:
    """Return a call's constant pattern if Oxigraph refuses it. Its type error would let all data pass a FILTER."""
    constants = {
        index: argument[0].term
        for index, argument in enumerate(brackets.split(","))
        if len(argument) == 1 and isinstance(argument[0], Lexeme) and isinstance(argument[0].term, Literal)
    }
    if function not in _FLAGS_AT or 1 not in constants:
        return None
    given, nothing = {"pattern": constants[1], "flags": constants.get(_FLAGS_AT[function], Literal(""))}, Dataset()
    trial = read_query('ASK { FILTER (isLiteral(REGEX("", $pattern, $flags))) }', ())
    return None if nothing.rows(Rewriting(given, None, nothing.spellings).of(trial)) else constants[1].text
