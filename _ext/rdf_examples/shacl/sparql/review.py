"""What is wrong with a query, whatever the data."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import pairwise, takewhile

from ...rdf.graph import Graph
from ...rdf.iris import OWL, RDF, RDFS, SH, XSD
from ...rdf.triples import Literal, Term
from .engine import Dataset, Refused
from .reader import Prefixes, read_query
from .rewriting import Rewriting
from .syntax import BadQuery, Group, Query, Token, keyword, not_sparql, variable
from .terms import Spellings, is_sound_iri

# Published queries count on these without declaring them.
_USUAL_PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD, "sh": SH}
_ALWAYS_BOUND = ("this", "shapesGraph", "currentShape")


def query_of(graph: Graph, holder: Term, text: str) -> Query:
    return read_query(text, _prefixes(graph, holder))


def _prefixes(graph: Graph, holder: Term) -> Prefixes:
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
    return tuple(found.items())


@lru_cache(maxsize=256)
def review(query: Query, *, is_ask: bool) -> None:
    """It raises BadQuery."""
    form, wanted = keyword(query.body.items[0]) if query.body.items else "", "ASK" if is_ask else "SELECT"
    if form in {"SELECT", "ASK", "CONSTRUCT", "DESCRIBE"} - {wanted}:
        raise BadQuery(f"this must be {'an ASK' if is_ask else 'a SELECT'} query")
    if form != wanted:
        raise not_sparql(query.text, query.body.start)
    bound = ("this", "value") if is_ask else ("this",)
    for group in query.body.groups():
        if breach := _breach(group, bound):
            raise BadQuery(breach)
        for item in group.items:
            if isinstance(item, Token) and isinstance(item.term, str) and not is_sound_iri(item.term):
                raise not_sparql(query.text, item.start, "an IRI is relative or faulty")
    _parse(query, (*bound, *_ALWAYS_BOUND, "PATH"))


def _breach(group: Group, bound: Collection[str]) -> str | None:
    if {"MINUS", "VALUES"} & set(map(keyword, group.items)):
        return "SHACL allows no MINUS or VALUES in a query"
    for before, item in pairwise(group.items):
        if keyword(before) == "AS" and variable(item) in (*bound, *_ALWAYS_BOUND):
            return f"SHACL gives ${variable(item)} its value, so a query cannot set it with AS"
    selected = takewhile(lambda item: isinstance(item, Token) or item.is_expression, group.items)
    if group.opener and group.is_query and not set(map(variable, selected)) >= set(bound):
        return f"a query within a query must select {' and '.join(f'${name}' for name in bound)} by name"
    return None


class _TokenToALine(Rewriting):
    """A comment before each gives its offset, so the line of Oxigraph's complaint leads to the author's text."""

    def _placed(self, text: str, start: int) -> str:
        return f"#{start}\n{text}"


def _parse(query: Query, bound: Collection[str]) -> None:
    text = _TokenToALine(dict.fromkeys(bound, "urn:x:given"), None, Spellings()).of(query)
    try:
        Dataset().rows(text)
    except Refused as error:
        if not (place := re.match(r"error at (\d+):", error.words)):
            if "custom function" in error.words and "not supported" in error.words:  # `unsupported` names it.
                return
            raise
        if "variable that is unbound" in error.words:
            raise BadQuery(
                "this is not a SPARQL query: it selects a variable that is neither in its GROUP BY nor in an aggregate"
            ) from error
        offset = re.search(r"#(\d+)$", ["", "", *text.split("\n")][int(place[1])])
        raise not_sparql(query.text, int(offset[1]) if offset else query.body.start) from error


def calls(query: Query) -> Iterator[tuple[Token, Group]]:
    """Each function, with its brackets."""
    for group in query.body.groups():
        for before, item in pairwise(group.items):
            if isinstance(before, Token) and isinstance(item, Group) and item.is_expression:
                yield before, item


@lru_cache(maxsize=256)
def reads_data(query: Query) -> bool:
    """A query with no triple pattern needs only the IRI."""
    return any(
        not keyword(item) and keyword(before) not in ("FILTER", "GRAPH") and (isinstance(item, Token) or _is_node(item))
        for group in query.body.groups()
        if group.opener == "{" and not group.is_query
        for before, item in pairwise([group, *group.items])
    )


def _is_node(group: Group) -> bool:
    return group.opener != "{" and not group.is_expression
