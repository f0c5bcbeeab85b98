"""The one module that imports pyoxigraph. In a browser, the same parser's WebAssembly build stands in for it."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable
from typing import IO

import pyoxigraph
from pyoxigraph import BlankNode, NamedNode, Quad, RdfFormat
from pyoxigraph import Literal as ParsedLiteral

from .iris import RDF
from .triples import Literal, Term, Triple

# The names of pyoxigraph that other modules take from here.
__all__ = ["BlankNode", "NamedNode", "ParsedLiteral", "Quad", "RdfFormat", "parse"]

# Stands for RDF/XML's xml:lang="", which pyoxigraph refuses.
NO_LANGUAGE = "x-no-lang"
_LANGUAGE_TAG = re.compile(r"[A-Za-z]+(-[A-Za-z0-9]+)*")

# pyoxigraph's triple terms are recursive, so a very deep one would crash the process.
_DEEPEST_TRIPLE = 100
_TRIPLE_BRACKET = re.compile(
    r"""(<<\(|\)>>)|<[^<>\s]*+>|\#.*|\\.|(\"{3}|'{3}|["'])(?:\\.|(?!\2)[^\\])*+\2?""",
)


class TooDeep(SyntaxError):
    """Triple terms are nested too deeply to be parsed."""


def parse(
    text: str | IO[bytes], format: RdfFormat, *, base_iri: str | None = None, lenient: bool = False
) -> pyoxigraph.QuadParser:
    """Start to parse a text. Raises TooDeep at once, and any other SyntaxError as the quads are read."""
    is_like_turtle = format not in (RdfFormat.JSON_LD, RdfFormat.RDF_XML)
    if is_like_turtle and isinstance(text, str) and text.count("<<(") > _DEEPEST_TRIPLE:
        _check_depth(text)
    return pyoxigraph.parse(text, format, base_iri=base_iri, lenient=lenient)


def _check_depth(text: str) -> None:
    depth = 0
    for match in _TRIPLE_BRACKET.finditer(text):
        depth += {"<<(": 1, ")>>": -1}.get(match[1], 0)
        if depth > _DEEPEST_TRIPLE:
            start = match.start()
            line, column = text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start)
            raise TooDeep(f"triple terms are nested more than {_DEEPEST_TRIPLE} deep", (None, line, column, None))


def with_plain_literals(quads: Iterable[Quad]) -> list[Quad]:
    """Remove NO_LANGUAGE and text directions. RDF 1.1 has no direction, so JSON-LD's own conversion drops it too."""
    return [_with_plain_literal(quad) for quad in quads]


def _with_plain_literal(quad: Quad) -> Quad:
    value = quad.object
    if not isinstance(value, ParsedLiteral) or not (language := value.language):
        return quad
    if language == NO_LANGUAGE:
        written = str(value).rpartition("@")[0]
    elif value.datatype.value == RDF + "dirLangString" and _LANGUAGE_TAG.fullmatch(language):
        written = str(value).rpartition("@")[0] + f"@{language}"
    else:
        return quad
    # pyoxigraph's Literal would refuse a faulty tag, which is reported later at its line.
    [parsed] = parse(f"<urn:x:s> <urn:x:p> {written} .", RdfFormat.TURTLE, lenient=True)
    return Quad(quad.subject, quad.predicate, parsed.object)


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
