"""Turn tokens into IRIs and strings, under the prefixes and the base that hold at that point."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ...findings import Code, Fault, Message, clip, particular
from ...rdf import oxigraph
from ...rdf.iris import slot_iri
from .document import Declaration, Document, Role, Use
from .sketch_words import template_as_turtle
from .tokens import Token

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL)
_STRING_ESCAPES = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_FORBIDDEN_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')

# Stands in for the namespace of an undeclared prefix, so that reading can go on.
UNDECLARED = "urn:x-undeclared:"


def iri_problem(iri: str) -> str | None:
    """Return why a text is not an absolute IRI, or None if it is one."""
    try:
        oxigraph.NamedNode(iri)
    except ValueError as error:
        return str(error)
    return None


class Resolver:
    def __init__(self, document: Document, outside_prefixes: Mapping[str, str]) -> None:
        self.document = document
        self.base = document.base
        self.undeclared: dict[str, Token] = {}
        self._outside_prefixes = outside_prefixes
        self._own_base = False
        self._bound: dict[str, Declaration] = {}
        self._expanded: dict[str, tuple[str, Declaration | None]] = {}
        self._invalid: set[str] = set()

    def declare_prefix(self, prefix: str, token: Token) -> None:
        self._bound[prefix] = declaration = Declaration(prefix, self._resolve(token), token)
        self.document.declarations.append(declaration)
        self._expanded.clear()

    def declare_base(self, token: Token) -> None:
        self.base = self._resolve(token)
        self._own_base = True
        self._expanded.clear()

    def resource(self, token: Token, role: Role) -> str:
        """Return the IRI or blank node that a token names, and record the use."""
        known = self._expanded.get(token.text)
        if known is None:
            if token.kind == "name":
                known = self._expand(token)
            else:
                known = (token.text if token.kind == "blank" else self._resolve(token)), None
            self._expanded[token.text] = known
        self.document.uses.append(Use(token, known[0], role, known[1]))
        return known[0]

    def template(self, token: Token, role: Role) -> tuple[str, str]:
        """Return the resource that a token with a slot in it names, and its Turtle form."""
        turtle = template_as_turtle(token.text)
        is_usable = token.kind == "name" or (token.text[0] == "<" and not iri_problem(self._against_base(turtle[1:-1])))
        turtle = turtle if is_usable else f"<{slot_iri(token.text)}>"
        iri = self.resource(token._replace(text=turtle), role)
        self.document.uses[-1] = self.document.uses[-1]._replace(token=token)
        self.document.templates.setdefault(iri, token.text)
        return iri, turtle

    def string(self, token: Token) -> str:
        quotes = 3 if token.text.startswith(('"""', "'''")) else 1
        return self._unescape(token, quotes, _STRING_ESCAPES)

    def _expand(self, token: Token) -> tuple[str, Declaration | None]:
        prefix, _, local = token.text.partition(":")
        if prefix not in self._bound:
            if prefix not in self._outside_prefixes:
                self.undeclared.setdefault(prefix, token)
                return UNDECLARED + token.text, None
            namespace = self.document.borrowed_prefixes[prefix] = self._outside_prefixes[prefix]
            self._bound[prefix] = Declaration(prefix, namespace, None)
        declaration = self._bound[prefix]
        iri = declaration.namespace + local.replace("\\", "")
        if declaration.namespace not in self._invalid:
            self._validate(iri, token, prefix if declaration.token is None else None)
        return iri, declaration

    def _resolve(self, token: Token) -> str:
        faults = len(self.document.faults)
        iri = self._unescape(token, 1, {})
        if not _SCHEME.match(iri):
            self.document.has_relative_iris = True
            self.document.borrows_base |= not self._own_base
            iri = self._against_base(iri)
            if self.base in self._invalid:
                self._invalid.add(iri)
        if len(self.document.faults) > faults:
            self._invalid.add(iri)
        self._validate(iri, token)
        return iri

    def _against_base(self, reference: str) -> str:
        # urllib's urljoin departs from RFC 3986 (it drops empty segments), so ask the Turtle parser.
        triple = f"@base <{self.base}> . <{reference}> <p:> <o:> ."
        try:
            return oxigraph.as_triple(next(iter(oxigraph.parse(triple, oxigraph.RdfFormat.TURTLE, lenient=True))))[0]
        except SyntaxError:
            return self.base + reference

    def _validate(self, iri: str, token: Token, borrowed: str | None = None) -> None:
        if iri in self._invalid or (problem := iri_problem(iri)) is None:
            return
        self._invalid.add(iri)
        if found := _FORBIDDEN_IN_IRI.search(iri):
            problem = "it contains a space" if found[0] == " " else f"it contains the character {found[0]}"
            hint = f"remove it, or write %{ord(found[0]):02X} in its place"
        elif "[" in iri:
            problem = "square brackets may only hold an IPv6 address"
            hint = "for a placeholder, use a host that is kept for examples, such as example.org"
        else:
            problem, hint = problem[0].lower() + problem[1:], None
        name = particular(clip(token.text), "a name")
        message = Message("{name} is not a valid IRI: {problem}", name=name, problem=clip(problem))
        prefix = borrowed if borrowed is not None and iri_problem(self._outside_prefixes[borrowed]) else None
        self.document.faults.append(Fault(Code.INVALID_IRI, message, token.start, token.end, hint, prefix=prefix))

    def _unescape(self, token: Token, margin: int, escapes: Mapping[str, str]) -> str:
        body = token.text[margin:-margin]
        if "\\" not in body:
            return body

        def replace(match: re.Match[str]) -> str:
            if match[3] in escapes:
                return escapes[match[3]]
            if match[3] is None:
                point = int(match[1] or match[2], 16)
                if point <= 0x10FFFF and not 0xD800 <= point <= 0xDFFF:
                    return chr(point)
                message = Message("{escape} is not a Unicode character", escape=match[0])
                hint = "write the character itself, or \\U and its eight hex digits"
            else:
                message = Message("{escape} is not an escape that Turtle knows", escape=clip(match[0]))
                hint = "write \\\\ for a backslash" if escapes else "an IRI has no backslashes: use / or %5C"
                if match[3] in "uU":
                    hint += "; \\u takes four hex digits and \\U eight"
            start = token.start + margin
            self.document.faults.append(Fault(Code.SYNTAX, message, start + match.start(), start + match.end(), hint))
            return "\ufffd"

        return _ESCAPE.sub(replace, body)
