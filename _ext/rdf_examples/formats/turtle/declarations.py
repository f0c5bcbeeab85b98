"""Read `@prefix`, `@base` and their SPARQL spellings."""

from __future__ import annotations

from ...findings import Message, clip
from .resolver import Resolver
from .syntax_errors import lexical_error, missing, needless, syntax, wrong_mark
from .tokens import Token, Tokens, directive_name

_FORMS = {
    "prefix": "@prefix ex: <http://example.org/> .",
    "base": "@base <http://example.org/> .",
    "version": '@version "1.2" .',
}


def read_directive(tokens: Tokens, resolver: Resolver) -> None:
    """Read one directive. A faulty one still binds its prefix if it can, so that its uses are not reported too."""
    faults = resolver.document.faults
    keyword = tokens.take()
    name = directive_name(keyword) or ""
    form = f"write it like this: {_FORMS[name]}"
    if keyword.kind == "tag" and keyword.text != f"@{name}":
        faults.append(syntax(keyword, Message("{word} must be in lower case", word=keyword.text), f"write @{name}"))

    prefix = None
    if name == "prefix":
        token = tokens.current
        if token.kind not in ("name", "word"):
            faults.append(lexical_error(tokens) or syntax(keyword, "this names no prefix", form))
            # A stray character between the parts does not hide the rest.
            if token.kind != "other" or tokens.peek(1).kind != "name":
                _skip_line(tokens)
                return
            tokens.take()
        token = tokens.take()
        prefix, colon, local = token.text.partition(":")
        if local or not colon:
            message = Message("the prefix {prefix} must end with its colon", prefix=clip(token.text))
            faults.append(syntax(token, message, form))
            if tokens.current.text == ":":
                tokens.take()

    token = tokens.current
    if token.kind != ("string" if name == "version" else "iri"):
        faults.append(lexical_error(tokens) or syntax(keyword, "this declaration is cut short", form))
        if prefix is not None:
            resolver.declare_prefix(prefix, Token("iri", "<urn:x-unread:>", token.start))
        _skip_line(tokens)
        return
    tokens.take()
    if prefix is not None:
        resolver.declare_prefix(prefix, token)
    elif name == "base":
        resolver.declare_base(token)
    _read_end(tokens, resolver, keyword, name)


def _read_end(tokens: Tokens, resolver: Resolver, keyword: Token, name: str) -> None:
    faults, mark = resolver.document.faults, tokens.current
    if keyword.kind == "word":
        if mark.kind == ".":
            hint = f"remove the dot, or write @{name}"
            faults.append(needless(tokens, Message("a {word} line takes no final '.'", word=keyword.text), hint))
    elif mark.kind == ".":
        tokens.take()
    elif mark.kind in (";", ","):
        faults.append(wrong_mark(tokens.take(), ".", f"an @{name} line ends with a dot"))
    elif not tokens.starts_line() and (fault := lexical_error(tokens)):
        faults.append(fault)
        _skip_line(tokens)
    else:
        faults.append(missing(".", tokens, f"an @{name} line ends with a dot", ends_line=True))


def _skip_line(tokens: Tokens) -> None:
    while tokens.current.kind != "end" and not tokens.starts_line():
        tokens.take()
