"""Read XML with expat, and write it again in the plain form that pyoxigraph needs.

pyoxigraph has no line numbers, knows only the simplest entities, and refuses a text that CDATA or a comment splits.
"""

from __future__ import annotations

import re
from typing import Literal, NamedTuple
from xml.parsers import expat

from ...findings import Code, Finding, Message, Severity
from ...rdf.iris import RDF
from ...rdf.oxigraph import NO_LANGUAGE
from ...sources import files
from ...sources.positions import FaultyFile, PositionMap, shortened

# pyoxigraph's time grows with the square of the depth.
_DEEPEST = 10_000
# Before version 2.7, expat follows a chain of entities on the C stack.
_MOST_NESTED_ENTITIES = 1000
# Without this, expat silently drops an entity that an external DTD might define.
_STANDALONE = b'<?xml version="1.0" standalone="yes"?>'
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_ATTRIBUTE_ESCAPES = _ESCAPES | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


class Piece(NamedTuple):
    kind: Literal["start", "end", "text"]
    xml: str
    # Its offset in the original text. For what an entity holds, that is the offset of the reference.
    start: int


def decoded(path: str, data: bytes) -> str:
    """Return the text of well-formed XML, with its declaration blanked out. Raises FaultyFile."""
    parser = expat.ParserCreate()
    encodings, nested = ["utf-8"], list[str]()

    def error(message: Message, line: int, column: int = 1, code: Code = Code.SYNTAX) -> FaultyFile:
        return FaultyFile([Finding(path, line, column, Severity.ERROR, code, shortened(message))])

    def check_entity(name: str, is_parameter: int, value: str | None, *_: object) -> None:
        if value is None or is_parameter:
            template = "the XML entity {name} refers to a file or is a parameter entity, and none is followed"
            raise error(Message(template, name=name), parser.CurrentLineNumber)
        if "&" in value:
            nested.append(name)
        if len(nested) > _MOST_NESTED_ENTITIES:
            message = Message("more than {most:,} XML entities refer to other entities", most=_MOST_NESTED_ENTITIES)
            raise error(message, parser.CurrentLineNumber, code=Code.LIMIT)

    parser.EntityDeclHandler = check_entity
    parser.XmlDeclHandler = lambda version, declared, standalone: encodings.append(declared or "utf-8")
    try:
        parser.Parse(data, True)
    except expat.ExpatError as cause:
        message, code = _described(cause)
        raise error(message, cause.lineno, cause.offset + 1, code) from cause
    except (ValueError, LookupError) as cause:
        raise error(Message("this XML cannot be decoded: {reason}", reason=str(cause)), 1) from cause
    text = files.decode(data, encodings[-1]).text
    declaration, _, rest = text.partition("?>")
    return re.sub(r".", " ", f"{declaration}?>") + rest if len(encodings) > 1 else text


def _described(error: expat.ExpatError) -> tuple[Message, Code]:
    reason = expat.ErrorString(error.code)
    if "amplification" in reason:
        return Message("the XML entities make this file more than 100 times as large"), Code.LIMIT
    return Message("this is not well-formed XML: {reason}", reason=reason), Code.SYNTAX


def pieces(source: PositionMap) -> list[Piece]:
    """Return the tags and texts of what `decoded` has returned, with the entities expanded. Raises FaultyFile."""
    return _Rewriter(source).read()


class _Rewriter:
    def __init__(self, source: PositionMap) -> None:
        self._source, self._data = source, _STANDALONE + source.text.encode()
        self._parser = expat.ParserCreate()
        self._pieces: list[Piece] = []
        self._texts: list[str] = []
        self._text_start = self._characters = self._depth = 0
        self._bytes = len(_STANDALONE)
        self._rdf_prefixes: set[str] = set()
        # While in an XML literal: the depth of its property, and that property's start tag if it turns out empty.
        self._literal: tuple[int, str] | None = None

    def read(self) -> list[Piece]:
        parser = self._parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.StartCdataSectionHandler = lambda: self._text("")
        try:
            parser.Parse(self._data, True)
        except expat.ExpatError as cause:
            (message, code), start = _described(cause), self._offset()
            raise self._source.error((start, start + 1), message, code=code) from cause
        finally:
            del self._parser  # Its handlers refer to this object, and the garbage collector may be paused.
        return self._pieces

    def _offset(self) -> int:
        """Return the parser's position in characters."""
        if (reached := self._parser.CurrentByteIndex) > self._bytes:
            self._characters += len(self._data[self._bytes : reached].decode())
            self._bytes = reached
        return self._characters

    def _text(self, text: str) -> None:
        if not self._texts:
            self._text_start = self._offset()
        self._texts.append(text)

    def _end_text(self) -> None:
        if text := "".join(self._texts):
            self._pieces.append(Piece("text", text.translate(_ESCAPES), self._text_start))
        self._texts.clear()

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._end_text()
        start = self._offset()
        self._depth += 1
        if self._depth > _DEEPEST:
            message = Message("elements are nested more than {most:,} deep", most=_DEEPEST)
            raise self._source.error((start, start + 1), message, code=Code.LIMIT)
        if attributes and not self._literal:
            self._adapt(name, attributes)
        self._pieces.append(Piece("start", _start_tag(name, attributes), start))

    def _adapt(self, name: str, attributes: dict[str, str]) -> None:
        """Replace the valid attributes that pyoxigraph misreads."""
        if attributes.get("xml:lang") == "":
            attributes["xml:lang"] = NO_LANGUAGE
        self._rdf_prefixes.update(key[6:] for key, iri in attributes.items() if iri == RDF and key[:6] == "xmlns:")
        for prefix in self._rdf_prefixes:
            key = f"{prefix}:parseType"
            if attributes.get(key) not in (None, "Resource", "Collection", "Triple"):
                del attributes[key]
                self._literal = self._depth, _start_tag(name, {**attributes, f"{prefix}:datatype": RDF + "XMLLiteral"})
                attributes[key] = "Literal"  # RDF/XML gives any other value this meaning.

    def _end(self, name: str) -> None:
        self._end_text()
        if self._literal and self._literal[0] == self._depth:
            if self._pieces[-1].kind == "start":
                self._pieces[-1] = self._pieces[-1]._replace(xml=self._literal[1])
            self._literal = None
        self._depth -= 1
        self._pieces.append(Piece("end", f"</{name}>", self._offset()))


def _start_tag(name: str, attributes: dict[str, str]) -> str:
    written = "".join([f' {key}="{value.translate(_ATTRIBUTE_ESCAPES)}"' for key, value in attributes.items()])
    return f"<{name}{written}>"
