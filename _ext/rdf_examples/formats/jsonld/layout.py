"""Lay out converted Turtle for a reader: a paragraph for each subject, indented, with only the prefixes in use."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ...rdf.iris import XSD
from ...rdf.well_known import prefixed
from ...sources.positions import Token, TracedText
from .sketch import GAP

# The converter puts a space between any two terms. An IRI may be invalid, and so have spaces in it.
_TERM = re.compile(r'"(?:[^"\\]|\\.)*+"(?:\^\^<.*?>(?=\s)|\S*)|<.*?>(?=\s)|\S+')
_TYPED = re.compile(r'(".*")\^\^(<.*>)')
_BARE = re.compile(rf'"(-?[0-9]+)"\^\^<{re.escape(XSD)}integer>|"(true|false)"\^\^<{re.escape(XSD)}boolean>')
_INDENT = "    "


class Layout:
    """`output` is the new text, and each of its origins is an offset in the old one.

    A name is shortened with the `declared` prefixes, or with the `borrowed` ones, which get no declaration.
    """

    def __init__(self, turtle: str, declared: Mapping[str, str], borrowed: Mapping[str, str]) -> None:
        self.output = TracedText[int]()
        self._prefixes = {**borrowed, **declared}
        # The offset of each prefix's first use.
        self._used: dict[str, int] = {}
        paragraphs: dict[object, list[Token]] = {}
        for subject, *rest in _statements(turtle):
            key = subject.start if subject.text == "[]" else subject.text
            paragraphs.setdefault(key, [subject]).extend([*rest, Token("", ";", subject.start)])
        shortened = [[self._short(token) for token in tokens[:-1]] for tokens in paragraphs.values()]
        for prefix in sorted(self._used.keys() & declared.keys()):
            self.output.write(f"@prefix {prefix}: <{declared[prefix]}> .\n", self._used[prefix])
        for tokens in shortened:
            self.output.write("\n" if self.output.origins else "")
            self._paragraph(tokens)

    def _short(self, token: Token) -> Token:
        if bare := _BARE.fullmatch(token.text):
            return token._replace(text=bare[1] or bare[2])
        if typed := _TYPED.fullmatch(token.text):
            return token._replace(text=f"{typed[1]}^^{self._short(token._replace(text=typed[2])).text}")
        if token.text.startswith("<") and (parts := prefixed(token.text[1:-1], self._prefixes)):
            self._used.setdefault(parts[0], token.start)
            return token._replace(text=":".join(parts))
        return token

    def _paragraph(self, tokens: list[Token]) -> None:
        depth, previous = 1, ""
        for token in tokens:
            if previous != f"<{GAP}>":  # The value of a gap is not shown.
                depth += (previous == "[") - (token.text == "]")
                breaks = previous == ";" or (previous == "[") != (token.text == "]")
                self.output.write(f"\n{_INDENT * depth}" if breaks else " " if previous else "")
                self.output.write("..." if token.text == f"<{GAP}>" else token.text, token.start)
            previous = token.text
        self.output.write(" .\n")


def _statements(turtle: str) -> Iterator[list[Token]]:
    tokens: list[Token] = []
    for match in _TERM.finditer(turtle):
        if match[0] != ".":
            tokens.append(Token("", match[0], match.start()))
        else:
            yield tokens
            tokens = []
