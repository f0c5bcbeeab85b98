"""From a query's text to its tokens, with each name and literal as a term."""

from __future__ import annotations

import re
from functools import lru_cache

from ...findings import clip
from ...findings.spelling import words
from ...rdf.iris import XSD, XSD_BOOLEAN
from ...rdf.oxigraph import RdfFormat, parse
from ...rdf.triples import Literal
from .syntax import BadQuery, Group, Query, Token, keyword, not_sparql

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

Prefixes = tuple[tuple[str, str], ...]


@lru_cache(maxsize=256)
def read_query(text: str, prefixes: Prefixes) -> Query:
    return _Reader(_ESCAPE.sub(_code_point, text), dict(prefixes)).read()


def _code_point(escape: re.Match[str]) -> str:
    """SPARQL allows these anywhere. Those that would end or break a string are left until it is read."""
    char = chr(int(escape[1] or escape[2], 16)) if escape[3] is None else "\\"
    return escape[0] if char in "\"'\\\r\n" or "\ud800" <= char <= "\udfff" else char


class _Reader:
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

    def _token(self, kind: str, text: str, start: int) -> Token:
        if kind in ("iri", "name"):
            return Token("term", text, start, self._iri(text))
        if kind == "string":
            return Token("term", text, start, self._literal(text, start))
        if kind == "number":
            datatype = "double" if "e" in text.lower() else "decimal" if "." in text else "integer"
            return Token("term", text, start, Literal(text, XSD + datatype))
        if text.lower() in ("true", "false"):
            return Token("term", text, start, Literal(text.lower(), XSD_BOOLEAN))
        if kind == "word" and re.search("SERVICE|FROM", text.upper()):  # Oxigraph needs no space around a keyword.
            raise BadQuery("this query has SERVICE or FROM, and nothing is ever fetched")
        if kind == "language" or text in (")", "}", "]") or (kind == "word" and text.upper() not in _KEYWORDS):
            raise not_sparql(self._text, start)
        return Token(kind, text[1:] if kind == "variable" else text.upper() if kind == "word" else text, start)

    def _iri(self, text: str) -> str:
        if text.startswith("<"):
            return _resolved(text, self._base) if self._base else text[1:-1]
        prefix, _, local = text.partition(":")
        if prefix not in self._prefixes:
            raise BadQuery(f"this is not a SPARQL query: its prefix {prefix}: is not declared with sh:prefixes")
        return self._prefixes[prefix] + local.replace("\\", "")

    def _literal(self, quoted: str, start: int) -> Literal:
        def unescaped(escape: re.Match[str]) -> str:
            char = _ESCAPED.get(escape[3]) if escape[3] else chr(int(escape[1] or escape[2], 16))
            if not char or "\ud800" <= char <= "\udfff":
                raise not_sparql(self._text, start, f"{escape[0]} is no escape in the string")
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
        raise BadQuery(f"this is not a SPARQL query: {clip(reference)} is no IRI with its BASE") from None
    return str(quad.predicate.value)


def _expects_expression(group: Group) -> bool:
    """In a pattern, other round brackets hold a path or a list."""
    before = group.items[-2:]
    if group.is_expression or group.is_query or (before and keyword(before[-1]) in ("FILTER", "BIND")):
        return True
    return len(before) == 2 and keyword(before[0]) == "FILTER" and isinstance(before[1], Token)
