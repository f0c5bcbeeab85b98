"""Highlight Turtle with our tokenizer where Sphinx does the highlighting: in LaTeX, EPUB and fragments."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pygments.lexer import Lexer
from pygments.token import STANDARD_TYPES, Text
from sphinx.application import Sphinx

from ...formats.turtle.tokens import scan
from ...pages.page import LANGUAGES
from ...views.highlight import token_class

_TYPES = {css_class: token_type for token_type, css_class in STANDARD_TYPES.items() if css_class}


class TurtleLexer(Lexer):
    """It accepts any text, since a fault is for the checks to report."""

    name = "Turtle"

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        at = 0
        for token in scan(text):
            yield at, Text, text[at : token.start]
            yield token.start, _TYPES.get(token_class(token), Text), token.text
            at = token.end
        yield at, Text, text[at:]


def install(app: Sphinx) -> None:
    for language in LANGUAGES:
        app.add_lexer(language, TurtleLexer)
