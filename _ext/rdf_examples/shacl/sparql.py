"""Refuse a query that cannot be run, or that would reach outside the example."""

from __future__ import annotations

from collections.abc import Iterator


def why_not_runnable(query: str) -> str | None:
    # Few shapes hold a query, and rdflib's SPARQL grammar is slow to import.
    from pyparsing import ParseBaseException
    from rdflib.plugins.sparql.parser import parseQuery

    try:
        tree = parseQuery(query)
    except (ParseBaseException, ValueError, RecursionError) as error:
        return f"this is not a SPARQL query: {error}"
    clauses = set(_clause_names(tree))
    if clauses & {"ServiceGraphPattern", "DatasetClause"}:
        return "this query has SERVICE or FROM, and nothing is ever fetched"
    if clauses & {"MinusGraphPattern", "InlineData", "ValuesClause"}:
        return "SHACL allows no MINUS or VALUES in a query"
    return None


def _clause_names(tree: object) -> Iterator[str]:
    from pyparsing import ParseResults
    from rdflib.plugins.sparql.parserutils import CompValue

    if isinstance(tree, CompValue):
        yield tree.name
        tree = list(tree.values())
    if isinstance(tree, list | ParseResults):
        for branch in tree:
            yield from _clause_names(branch)
