"""Stands in for pyoxigraph, with Oxigraph's WebAssembly build. It is the same parser, and has the same messages."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import InitVar, dataclass
from enum import Enum
from types import DynamicClassAttribute
from typing import IO, Any, NamedTuple

import browser_host
from pyodide.ffi import create_proxy

from rdf_examples.rdf.iris import XSD_STRING

# JavaScript gets only the message.
_PLACE = re.compile(r"line (\d+) (?:between )?columns? (\d+)(?: and (?:line (\d+) column )?(\d+))?")
_FORMAT_NAMES = {"TURTLE": "Turtle", "RDF_XML": "RDF/XML", "JSON_LD": "JSON-LD", "N_QUADS": "N-Quads", "TRIG": "TriG"}


class RdfFormat(Enum):
    TURTLE = "text/turtle"
    RDF_XML = "application/rdf+xml"
    JSON_LD = "application/ld+json"
    N_QUADS = "application/n-quads"
    TRIG = "application/trig"

    @DynamicClassAttribute
    def name(self) -> str:
        return _FORMAT_NAMES[self._name_]


class QueryResultsFormat(Enum):
    JSON = "application/sparql-results+json"


@dataclass(frozen=True)
class NamedNode:
    value: str
    is_checked: InitVar[bool] = False

    def __post_init__(self, is_checked: bool) -> None:
        if not is_checked and (problem := browser_host.iriProblem(self.value)):
            raise ValueError(problem)

    def __str__(self) -> str:
        return f"<{self.value}>"


@dataclass(frozen=True)
class BlankNode:
    value: str

    def __str__(self) -> str:
        return f"_:{self.value}"


@dataclass(frozen=True)
class Literal:
    value: str
    datatype: NamedNode
    language: str

    def __str__(self) -> str:
        text = json.dumps(self.value, ensure_ascii=False)
        if self.language:
            return f"{text}@{self.language}"
        return text if self.datatype.value == XSD_STRING else f"{text}^^{self.datatype}"


class Quad(NamedTuple):
    subject: NamedNode | BlankNode | Literal
    predicate: NamedNode | BlankNode | Literal
    object: NamedNode | BlankNode | Literal


@dataclass
class parse:
    text: str | IO[bytes]
    format: RdfFormat
    base_iri: str | None = None
    lenient: bool = False

    def __iter__(self) -> Iterator[Quad]:
        if isinstance(self.text, str):
            return _quads(browser_host.parse(self.text, self.format.value, self.base_iri, self.lenient))
        return self._from_stream(self.text)

    def _from_stream(self, stream: IO[bytes]) -> Iterator[Quad]:
        """Yield quads, reading no further than each one needs."""
        read = create_proxy(lambda: stream.read(1 << 24).decode())
        try:
            following = browser_host.parseStream(read, self.format.value, self.base_iri, self.lenient)
            while quad := next(_quads(following()), None):
                yield quad
        finally:
            read.destroy()

    @property
    def prefixes(self) -> dict[str, str]:
        """The declared prefixes. The WebAssembly build does not report them, so they are read here."""
        from rdf_examples.formats.turtle import parse as read

        text = str(self.text)
        if self.format == RdfFormat.JSON_LD:
            return _json_prefixes(json.loads(text))
        if self.format == RdfFormat.RDF_XML:
            return {}  # Like pyoxigraph, which forgets each at its element's end.
        return read(text, self.base_iri or "").prefixes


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


def _json_prefixes(document: Any) -> dict[str, str]:
    context = document.get("@context") if isinstance(document, dict) else None
    parts = (part for part in (context if isinstance(context, list) else [context]) if isinstance(part, dict))
    terms = {name: value for part in parts for name, value in part.items() if not re.search("[@:/]", name)}
    found = {name: iri for name, iri in terms.items() if isinstance(iri, str) and iri.endswith(tuple(":/?#[]@"))}
    return found | {name: term["@id"] for name, term in terms.items() if isinstance(term, dict) and term.get("@prefix")}


def _quads(answer: str) -> Iterator[Quad]:
    if isinstance(quads := json.loads(answer), str):
        raise _error(quads)
    return (Quad(*(_term(*term) for term in quad)) for quad in quads)


def _term(kind: str, value: str, datatype: str = "", language: str = "") -> NamedNode | BlankNode | Literal:
    if kind == "Literal":
        return Literal(value, NamedNode(datatype, is_checked=True), language)
    return NamedNode(value, is_checked=True) if kind == "NamedNode" else BlankNode(value)


def _error(message: str) -> SyntaxError:
    place = _PLACE.search(message.partition(": ")[0])
    line, column, last_line, end = (int(number or 0) for number in place.groups()) if place else (1, 1, 0, 0)
    return SyntaxError(message, (None, line, column, None, last_line or line, end or column + 1))
