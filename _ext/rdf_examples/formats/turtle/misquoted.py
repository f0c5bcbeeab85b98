"""Read a literal whose quotes are curly or missing. Its text is clear, so it has a fix and reading goes on."""

from __future__ import annotations

import re
from dataclasses import replace

from ...findings import Edit, Fault, Message, clip, particular
from . import syntax_errors
from .tokens import Token, Tokens

# With a backslash or a further quotation mark inside, it is unclear what the text is.
_IN_CURLY_QUOTES = re.compile(r'[\u201c\u201d\u201e]([^\\]*)[\u201c\u201d"]|[\u2018\u2019]([^\\\u2018\u2019]*)\u2019')
_BEFORE_A_DATATYPE = re.compile(r"[\w.:+-]{1,100}(?=\^\^)")


def take_misquoted(tokens: Tokens) -> tuple[str, Fault] | None:
    """Take the text of such a literal, and return it with its fault. Take nothing if there is none here."""
    token = tokens.current
    if token.kind == "curly" and (quoted := _IN_CURLY_QUOTES.fullmatch(token.text)):
        text, fault = quoted[1] or quoted[2] or "", syntax_errors.curly_quotes(token)
    elif token.kind in ("number", "word") and (bare := _BEFORE_A_DATATYPE.match(tokens.text, token.start)):
        token = token._replace(text=bare[0])
        is_boolean = bare[0].lower() in ("true", "false") and tokens.peek(2).text.rstrip(">").endswith("boolean")
        text = bare[0].lower() if is_boolean else bare[0]
        fault = _unquoted(token, text)
    else:
        return None
    while tokens.current.start < token.end:
        tokens.take()
    return text, replace(fault, fix=(Edit(token.start, token.end, f'"{text}"'),))


def _unquoted(token: Token, text: str) -> Fault:
    message = Message("{value} has a datatype, so it needs quotes", value=particular(clip(token.text), "a value"))
    return syntax_errors.syntax(token, message, f"write \"{text}\" before the '^^'")
