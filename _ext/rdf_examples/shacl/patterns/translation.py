"""Translate XPath's regular expressions into Python's."""

from __future__ import annotations

import re

from .character_classes import ESCAPE, escape_as_class, is_set, read_class

# An escape, a class with any class that is subtracted from it, or white space.
_PART = re.compile(r"\\.|\[(?:\\.|[^\]\\])*\]+|[ \t\r\n]", re.DOTALL)
_TOKEN = re.compile(rf"{ESCAPE}|\(\?#[^)]*\)|\(\?<(?=\w)|\(\??|.", re.DOTALL)
_IGNORES_CASE = re.compile(r"\(\?[a-z]*i")
_OF_PERL = {r"\z": r"\Z", "(?<": "(?P<"}


def in_python(pattern: str, flags: str) -> str:
    """Translate a pattern. One that only Perl allows, such as a published shape's (?i), keeps Perl's meaning."""
    if "q" in flags:
        return re.escape(pattern)
    if "x" in flags:
        pattern = _PART.sub(lambda part: part[0] if part[0].strip() else "", pattern)
    is_xpath = _is_xpath(pattern)
    ignores_case = "i" in flags or bool(_IGNORES_CASE.search(pattern))
    meanings = _meanings(flags) if is_xpath else _OF_PERL
    pieces, at, groups = [], 0, 0
    while token := _TOKEN.match(pattern, at):
        piece, at = token[0], token.end()
        groups += piece == "("
        if piece == "[":
            piece, at = read_class(pattern, token.start(), is_xpath=is_xpath, ignores_case=ignores_case)
        elif is_set(piece):
            piece = escape_as_class(piece, is_xpath=is_xpath)
        elif is_xpath and piece[1:].isdecimal():
            piece = _back_reference(piece[1:], groups)
        else:
            piece = meanings.get(piece, piece)
        pieces.append(piece)
    return "".join(pieces)


def _is_xpath(pattern: str) -> bool:
    from elementpath.regex import RegexError, translate_pattern  # Slow to import, and few shapes have a pattern.

    try:
        translate_pattern(pattern)
    except RegexError:
        return False
    return True


def _meanings(flags: str) -> dict[str, str]:
    """Return Python's forms of ^, $ and the dot. A final newline starts no line; the brackets allow a quantifier."""
    anchors = {"^": r"(?:^(?!\Z)|\A)", "$": "(?:$)"} if "m" in flags else {"^": "(?:^)", "$": r"(?:\Z)"}
    return anchors if "s" in flags else anchors | {".": r"[^\r\n]"}


def _back_reference(digits: str, groups: int) -> str:
    """Translate a back-reference, which takes as many digits as name a group. An unused group matches as empty."""
    length = max(size for size in range(1, len(digits) + 1) if size == 1 or int(digits[:size]) <= groups)
    return rf"(?({digits[:length]})\{digits[:length]}){digits[length:]}"
