"""Stands in for pyoxigraph, with Oxigraph's WebAssembly build. It is the same parser, and has the same messages."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import browser_host

# JavaScript gets only the message.
_PLACE = re.compile(r"line (\d+) (?:between )?columns? (\d+)(?: and (?:line (\d+) column )?(\d+))?")


class RdfFormat(Enum):
    TURTLE = "text/turtle"
    RDF_XML = "application/rdf+xml"
    JSON_LD = "application/ld+json"
    N_QUADS = "application/n-quads"
    TRIG = "application/trig"


class QueryResultsFormat(Enum):
    JSON = "application/sparql-results+json"


class NamedNode:
    def __init__(self, value: str, *, is_checked: bool = False) -> None:
        if not is_checked and (problem := browser_host.iriProblem(value)):
            raise ValueError(problem)
        self.value = value


@dataclass
class BlankNode:
    value: str

    def __str__(self) -> str:
        return f"_:{self.value}"


@dataclass
class Literal:
    value: str
    datatype: NamedNode
    language: str


class Quad(NamedTuple):
    subject: NamedNode | BlankNode | Literal
    predicate: NamedNode | BlankNode | Literal
    object: NamedNode | BlankNode | Literal


@dataclass
class parse:
    text: str
    format: RdfFormat
    base_iri: str | None = None
    lenient: bool = False

    def __iter__(self) -> Iterator[Quad]:
        answer = json.loads(browser_host.parse(self.text, self.format.value, self.base_iri, self.lenient))
        if isinstance(answer, str):
            raise _error(answer)
        return (Quad(*(_term(*term) for term in quad)) for quad in answer)

    @property
    def prefixes(self) -> dict[str, str]:
        """That build does not give them."""
        from rdf_examples.turtle import parse as read

        return read(self.text, self.base_iri or "").prefixes


class Store:
    def __init__(self) -> None:
        self._store = browser_host.newStore()

    def __del__(self) -> None:
        self._store.free()

    def load(self, text: str, format: RdfFormat, *, lenient: bool) -> None:
        browser_host.load(self._store, text, format.value, lenient)

    def query(self, text: str) -> _Results:
        return _Results(self, text)


class _Results(NamedTuple):
    store: Store
    query: str

    def serialize(self, format: QueryResultsFormat) -> bytes:
        answer = browser_host.query(self.store._store, self.query, format.value)
        if answer.error:
            raise RuntimeError(answer.error)
        return str(answer.text).encode()


def _term(kind: str, value: str, datatype: str = "", language: str = "") -> NamedNode | BlankNode | Literal:
    if kind == "Literal":
        return Literal(value, NamedNode(datatype, is_checked=True), language)
    return NamedNode(value, is_checked=True) if kind == "NamedNode" else BlankNode(value)


def _error(message: str) -> SyntaxError:
    place = _PLACE.search(message.partition(": ")[0])
    line, column, last_line, end = (int(number or 0) for number in place.groups()) if place else (1, 1, 0, 0)
    return SyntaxError(message, (None, line, column, None, last_line or line, end or column + 1))
