"""Read a query as tokens in nested brackets: enough to tell a pattern from an expression. Oxigraph has the grammar."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ...findings import Message, clip
from ...findings.spelling import words
from ...rdf.iris import XSD, XSD_BOOLEAN
from ...rdf.oxigraph import RdfFormat, parse
from ...rdf.triples import Literal, Term

_CLOSERS = {"(": ")", "{": "}", "[": "]"}
_KEYWORDS = words(
    "A ABS AS ASC ASK AVG BASE BIND BNODE BOUND BY CEIL COALESCE CONCAT CONSTRUCT CONTAINS COUNT DATATYPE DAY DESC "
    "DESCRIBE DISTINCT ENCODE_FOR_URI EXISTS FILTER FLOOR GRAPH GROUP GROUP_CONCAT HAVING HOURS IF IN IRI ISBLANK "
    "ISIRI ISLITERAL ISNUMERIC ISURI LANG LANGMATCHES LCASE LIMIT MAX MD5 MIN MINUS MINUTES MONTH NOT NOW OFFSET "
    "OPTIONAL ORDER PREFIX RAND REDUCED REGEX REPLACE ROUND SAMETERM SAMPLE SECONDS SELECT SEPARATOR SHA1 SHA256 "
    "SHA384 SHA512 STR STRAFTER STRBEFORE STRDT STRENDS STRLANG STRLEN STRSTARTS STRUUID SUBSTR SUM TIMEZONE TZ "
    "UCASE UNDEF UNION URI UUID VALUES WHERE YEAR"
)
_LETTER = r"\w\u00b7\u0300-\u036f\u203f\u2040"
_LOCAL = rf"(?:[{_LETTER}:-]|%[0-9A-Fa-f]{{2}}|\\[-_~.!$&'()*+,;=/?#@%])"
_TOKEN = re.compile(
    rf"""(?P<space>\s+|\#[^\r\n]*)
    |(?P<iri><[^<>"{{}}|^`\\\x00-\x20]*>)
    |(?P<string>(?P<long>\"\"\"|''')(?:\\.|(?!(?P=long))[^\\])*(?P=long)|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*')
    |(?P<variable>[?$][{_LETTER}]+)
    |(?P<blank>_:\w(?:\.*[{_LETTER}-])*)
    |(?P<name>(?:[^\W\d_](?:\.*[{_LETTER}-])*)?:(?:(?!-){_LOCAL}(?:\.*{_LOCAL})*)?)
    |(?P<number>[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+|[0-9]*\.[0-9]+|[0-9]+))
    |(?P<language>@[A-Za-z]+(?:-[A-Za-z0-9]+)*)
    |(?P<word>[A-Za-z]\w*)
    |(?P<mark>\^\^|&&|\|\||[<>!]=|[-+*/<>=!|^?.,;(){{}}\[\]])""",
    re.VERBOSE | re.DOTALL,
)
_OPERATOR = re.compile(r"(?P<mark><=?|[+-])")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U(00(?:0[0-9A-Fa-f]|10)[0-9A-Fa-f]{4})|(.))", re.DOTALL)
_ESCAPED = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_MAX_DEPTH = 60


class BadQuery(Exception):
    def __init__(self, template: str, **arguments: object) -> None:
        message = Message(template, **arguments)
        # A finding's whole message. It may quote a long name of the author's.
        self.message = message if len(message) <= 200 else clip(message, 200)
        super().__init__(self.message)


class Lexeme(NamedTuple):
    # One of term, variable, blank, word and mark. A word's text is in capitals, and a variable's is its name.
    kind: str
    text: str
    start: int
    term: Term | None = None


@dataclass(eq=False)
class Group:
    """The contents of a pair of brackets, or the whole query."""

    opener: str
    start: int
    is_expression: bool = False
    items: list[Lexeme | Group] = field(default_factory=list)
    end: int = 0

    @property
    def closer(self) -> str:
        return _CLOSERS.get(self.opener, "")

    @property
    def is_query(self) -> bool:
        return not self.opener or (bool(self.items) and keyword(self.items[0]) == "SELECT")

    def groups(self) -> Iterator[Group]:
        yield self
        for item in self.items:
            if isinstance(item, Group):
                yield from item.groups()

    def split(self, mark: str) -> list[list[Lexeme | Group]]:
        found: list[list[Lexeme | Group]] = [[]]
        for item in self.items:
            if keyword(item) == mark:
                found.append([])
            else:
                found[-1].append(item)
        return found


class Query(NamedTuple):
    text: str
    body: Group
    base: str


def keyword(item: Lexeme | Group) -> str:
    """Return the text of a keyword or a punctuation mark, or "" for anything else."""
    return item.text if isinstance(item, Lexeme) and item.kind in ("word", "mark") else ""


def variable(item: Lexeme | Group) -> str:
    return item.text if isinstance(item, Lexeme) and item.kind == "variable" else ""


def not_sparql(text: str, start: int, problem: str = "it cannot be read") -> BadQuery:
    rest, line = text[start:].strip().partition("\n")[0].strip(), text.count("\n", 0, start) + 1
    place = f"\u201c{clip(rest, 30)}\u201d, in its line {line}" if rest else "its end"
    return BadQuery("this is not a SPARQL query: {problem} at {place}", problem=problem, place=place)


@lru_cache(maxsize=256)
def read_query(text: str, prefixes: tuple[tuple[str, str], ...]) -> Query:
    return _QueryReader(_ESCAPE.sub(_code_point, text), dict(prefixes)).read()


def _code_point(escape: re.Match[str]) -> str:
    r"""Decode a \u escape, which may stand anywhere. One that would break a string is left until that is read."""
    char = chr(int(escape[1] or escape[2], 16)) if escape[3] is None else "\\"
    return escape[0] if char in "\"'\\\r\n" or "\ud800" <= char <= "\udfff" else char


class _QueryReader:
    def __init__(self, text: str, prefixes: dict[str, str]) -> None:
        self._text, self._prefixes, self._base, self._at = text, prefixes, "", 0

    def read(self) -> Query:
        while (first := self._peek()) and first[0].upper() in ("PREFIX", "BASE"):
            if self._take("word").upper() == "BASE":
                self._base = self._iri(self._take("iri"))
            elif (name := self._take("name")).index(":") == len(name) - 1:
                self._prefixes[name[:-1]] = self._iri(self._take("iri"))
            else:
                raise not_sparql(self._text, self._at - len(name))
        return Query(self._text, self._fill(Group("", self._at), 0), self._base)

    def _peek(self) -> re.Match[str] | None:
        while (match := _TOKEN.match(self._text, self._at)) and match.lastgroup == "space":
            self._at = match.end()
        return match

    def _take(self, *kinds: str) -> str:
        if not (match := self._peek()) or match.lastgroup not in kinds:
            raise not_sparql(self._text, self._at)
        self._at = match.end()
        return match[0]

    def _fill(self, group: Group, depth: int) -> Group:
        if depth > _MAX_DEPTH:
            raise BadQuery("this query's brackets are nested too deeply")
        while match := self._peek():
            if group.is_expression and group.items and not keyword(group.items[-1]):
                # After an operand, "<3&&?b>" is no IRI, and "-1" is no number.
                match = _OPERATOR.match(self._text, self._at) or match
            self._at, group.end = match.end(), match.start()
            if match[0] == group.closer:
                return group
            if match[0] in ("(", "{", "["):
                inner = Group(match[0], match.start(), match[0] == "(" and _expects_expression(group))
                group.items.append(self._fill(inner, depth + 1))
            else:
                group.items.append(self._token(str(match.lastgroup), match[0], match.start()))
        if group.opener or self._at < len(self._text):
            raise not_sparql(self._text, self._at)
        group.end = self._at
        return group

    def _token(self, kind: str, text: str, start: int) -> Lexeme:
        if kind in ("iri", "name"):
            return Lexeme("term", text, start, self._iri(text))
        if kind == "string":
            return Lexeme("term", text, start, self._literal(text, start))
        if kind == "number":
            datatype = "double" if "e" in text.lower() else "decimal" if "." in text else "integer"
            return Lexeme("term", text, start, Literal(text, XSD + datatype))
        if text.lower() in ("true", "false"):
            return Lexeme("term", text, start, Literal(text.lower(), XSD_BOOLEAN))
        if kind == "word" and re.search("SERVICE|FROM", text.upper()):  # Oxigraph needs no space around a keyword.
            raise BadQuery("this query has SERVICE or FROM, and nothing is ever fetched")
        if kind == "language" or text in (")", "}", "]") or (kind == "word" and text.upper() not in _KEYWORDS):
            raise not_sparql(self._text, start)
        return Lexeme(kind, text[1:] if kind == "variable" else text.upper() if kind == "word" else text, start)

    def _iri(self, text: str) -> str:
        if text.startswith("<"):
            return _resolved(text, self._base) if self._base else text[1:-1]
        prefix, _, local = text.partition(":")
        if prefix not in self._prefixes:
            raise BadQuery(
                "this is not a SPARQL query: its prefix {name}: is not declared with sh:prefixes", name=prefix
            )
        return self._prefixes[prefix] + local.replace("\\", "")

    def _literal(self, quoted: str, start: int) -> Literal:
        def unescaped(escape: re.Match[str]) -> str:
            char = _ESCAPED.get(escape[3]) if escape[3] else chr(int(escape[1] or escape[2], 16))
            if not char or "\ud800" <= char <= "\udfff":
                raise not_sparql(self._text, start, f"{escape[0]} is not a valid escape in the string")
            return char

        quotes = 3 if quoted[:3] == quoted[0] * 3 else 1
        text, following = _ESCAPE.sub(unescaped, quoted[quotes:-quotes]), self._peek()
        if following and following.lastgroup == "language":
            return Literal.tagged(text, self._take("language")[1:])
        if following and following[0] == "^^":
            self._take("mark")
            return Literal(text, self._iri(self._take("iri", "name")))
        return Literal(text)


def _resolved(reference: str, base: str) -> str:
    try:
        [quad] = parse(f"<urn:x:s> {reference} 0 .", RdfFormat.TURTLE, base_iri=base)
    except (SyntaxError, ValueError):
        raise BadQuery(
            "this is not a SPARQL query: {iri} is not a valid IRI with its BASE", iri=clip(reference)
        ) from None
    return str(quad.predicate.value)


def _expects_expression(group: Group) -> bool:
    """Tell whether a round bracket here opens an expression, and not a path or a list."""
    before = group.items[-2:]
    if group.is_expression or group.is_query or (before and keyword(before[-1]) in ("FILTER", "BIND")):
        return True
    return len(before) == 2 and keyword(before[0]) == "FILTER" and isinstance(before[1], Lexeme)
