"""A gap in a page means "more here". People leave out the marks around it, so the layout says what follows."""

from __future__ import annotations

from .tokens import Token, Tokens, starts_term


def what_follows_gap(tokens: Tokens, subject: Token, *, nested: bool) -> str | None:
    """',' for a value, ';' for a property, or None if the subject's statements end. People leave the mark out."""
    token = tokens.current
    if token.kind == "gap":
        return None if not nested and _is_outdented(tokens, subject) else ";"
    if not starts_term(token):
        return None
    count, follower = tokens.terms_ahead(tokens.index)
    is_unsure = count == 1 or follower.kind == "gap" or tokens.after_blank_line()
    if not nested and (count == 3 or (is_unsure and _is_outdented(tokens, subject))):
        return None
    return "," if count == 1 and follower.kind != "gap" else ";"


def _is_outdented(tokens: Tokens, subject: Token) -> bool:
    return tokens.starts_line() and tokens.indent(tokens.current) <= tokens.indent(subject)
