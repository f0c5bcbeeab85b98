"""The one module that imports pyoxigraph. In a browser, the same parser's WebAssembly build stands in for it."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable

import pyoxigraph
from pyoxigraph import BlankNode, NamedNode, Quad, RdfFormat, parse
from pyoxigraph import Literal as ParsedLiteral

from .triples import Literal, Term, Triple

# The names of pyoxigraph that other modules take from here.
__all__ = ["BlankNode", "NamedNode", "ParsedLiteral", "Quad", "RdfFormat", "parse"]


def as_triple(quad: Quad) -> Triple:
    return str(_term(quad.subject)), quad.predicate.value, _term(quad.object)


def _term(term: object) -> Term:
    if isinstance(term, ParsedLiteral):
        return Literal.tagged(term.value, term.language) if term.language else Literal(term.value, term.datatype.value)
    return term.value if isinstance(term, NamedNode) else str(term)


def as_sorted_turtle(quads: Iterable[Quad], prefixes: dict[str, str]) -> str:
    dataset = pyoxigraph.Dataset(quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)  # The same labels each time.
    triples = sorted((quad.triple for quad in dataset), key=str)
    return (pyoxigraph.serialize(triples, format=RdfFormat.TURTLE, prefixes=prefixes) or b"").decode()


def query_engine(n_quads: str) -> Callable[[str], str]:
    """Return a function that answers a query in SPARQL's JSON, or with {"error": message}. It would follow SERVICE."""
    store = pyoxigraph.Store()
    store.load(n_quads, RdfFormat.N_QUADS, lenient=True)

    def answer(query: str) -> str:
        try:
            results = store.query(query)
            return (results.serialize(format=pyoxigraph.QueryResultsFormat.JSON) or b"").decode()  # type: ignore[arg-type]
        except (SyntaxError, RuntimeError, OSError) as error:
            return json.dumps({"error": str(error)})

    return answer
