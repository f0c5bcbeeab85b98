"""Find where each statement of well-formed RDF/XML is written, and where an RDF error is.

pyoxigraph gives no positions, but it reads no further than it must. So it is given a tag at a time.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import IO, cast

from ...machine.memory import collector_paused
from ...rdf import oxigraph
from ...rdf.iris import RDF_FIRST, RDF_REST, RDF_TYPE, split_iri
from ...sources.positions import Span, TripleSpans
from .plain_xml import Piece

# A start tag, or a reference to an entity that holds one.
_TAG = re.compile(r"""[<&](?P<name>[^\s/>;]*)(?:;|(?:[^>"']++|"[^"]*+"|'[^']*+')*+>)""")
_ATTRIBUTE = re.compile(r"""(?:([^\s=:]+):)?([^\s=:]+)\s*=\s*("[^"]*"|'[^']*')""")
_NAMING = ("about", "ID", "nodeID")


@dataclass(slots=True, eq=False)
class _Element:
    tag: re.Match[str]
    parent: _Element | None
    is_property: bool
    # Its children are properties.
    is_node: bool
    children: list[_Element]
    text: Span | None = None
    cells_given: int = 0
    _resource: Span | None = None

    @property
    def name(self) -> Span:
        return self.tag.span("name")

    def attribute(self, *names: str) -> re.Match[str] | None:
        found = _ATTRIBUTE.finditer(self.tag.string, self.name[1], self.tag.end())
        return next((item for item in found if item[2] in names and item[1] not in ("xmlns", "xml")), None)

    def value_of(self, *names: str) -> Span | None:
        return found.span(3) if (found := self.attribute(*names)) else None

    @property
    def resource(self) -> Span:
        if not self._resource:
            self._resource = self.value_of(*(("resource", "nodeID") if self.is_property else _NAMING)) or self.name
        return self._resource


class _Feed:
    """A stream that knows the element that its reader has reached."""

    def __init__(self, text: str, pieces: Sequence[Piece]) -> None:
        self._chunks, self._rest = self._follow(text, pieces), memoryview(b"")
        self.element: _Element | None = None
        self.span: Span = (0, 1)

    def read(self, size: int) -> bytes:
        rest = self._rest or memoryview(next(self._chunks, "").encode())
        self._rest = rest[size:]
        return bytes(rest[:size])

    def _follow(self, text: str, pieces: Sequence[Piece]) -> Iterator[str]:
        opened: _Element | None = None
        for index, (kind, xml, start) in enumerate(pieces):
            if kind == "start" and (tag := _TAG.match(text, start)):
                self.element = opened = _open(tag, opened)
                self.span = opened.name
            elif kind == "end" and opened:
                self.element, self.span = opened, opened.name
                opened = opened.parent
            elif kind == "text" and xml.strip():
                written = text[start : pieces[index + 1].start]
                self.span = start + len(written) - len(written.lstrip()), start + len(written.rstrip())
                if opened and not opened.text:
                    opened.text = self.span
            # Only the next bracket shows that a text has ended, so it is given with the text.
            if kind == "text":
                yield f"{xml}<"
            else:
                yield xml[1:] if pieces[index - 1].kind == "text" else xml


def _open(tag: re.Match[str], parent: _Element | None) -> _Element:
    element = _Element(tag, parent, bool(parent and parent.is_node), False, [])
    if element.is_property:
        kind = element.attribute("parseType") if "parseType" in tag[0] else None
        element.is_node = bool(kind and kind[3][1:-1] == "Resource")
    else:
        element.is_node = bool(parent) or tag["name"].rpartition(":")[2] != "RDF"
    if parent and parent.is_property:
        parent.children.append(element)
    return element


def _quads(feed: _Feed, base: str, is_lenient: bool) -> Iterator[oxigraph.Quad]:
    return oxigraph.parse(cast("IO[bytes]", feed), oxigraph.RdfFormat.RDF_XML, base_iri=base, lenient=is_lenient)


def place_of_error(text: str, pieces: Sequence[Piece], base: str, is_lenient: bool) -> Span:
    feed = _Feed(text, pieces)
    try:
        for _ in _quads(feed, base, is_lenient):
            pass
    except SyntaxError:
        return feed.span
    return 0, 1


@collector_paused()
def places(text: str, pieces: Sequence[Piece], base: str) -> list[TripleSpans]:
    """Return the spans of each statement, in the parser's order."""
    feed = _Feed(text, pieces)
    return [_written(feed.element, quad) for quad in _quads(feed, base, True) if feed.element]


def _written(element: _Element, quad: oxigraph.Quad) -> TripleSpans:
    predicate = quad.predicate.value
    if predicate in (RDF_FIRST, RDF_REST) and element.children and element.value_of("parseType"):
        # The parser gives a whole collection at its end tag, and each cell's rest before its first.
        item = element.children[min(element.cells_given, len(element.children) - 1)]
        element.cells_given += predicate == RDF_FIRST
        return TripleSpans(item.resource, item.resource, item.resource)
    name = split_iri(predicate)[1]
    is_own = element.is_property and element.tag["name"].rpartition(":")[2] == name
    if not is_own and (attribute := element.attribute(name)):
        return TripleSpans(element.resource, (attribute.start(), attribute.end(2)), attribute.span(3))
    if not element.is_property or not element.parent or (predicate == RDF_TYPE and not is_own):
        return TripleSpans(element.resource, element.name, element.name)
    inner = element.children[0].resource if element.children and not element.is_node else None
    return TripleSpans(element.parent.resource, element.name, inner or element.text or element.resource)
