"""The one module that imports pyoxigraph. In a browser, the same parser's WebAssembly build stands in for it."""

from __future__ import annotations

from collections.abc import Iterable

import pyoxigraph
from pyoxigraph import BlankNode, NamedNode, Quad, RdfFormat, parse
from pyoxigraph import Literal as ParsedLiteral

from .triples import Literal, Term, Triple

__all__ = ["BlankNode", "NamedNode", "ParsedLiteral", "Quad", "RdfFormat", "as_sorted_turtle", "as_triple", "parse"]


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
