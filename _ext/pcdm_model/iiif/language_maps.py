"""A person's text as a IIIF language map. Viewers take markup for HTML, and would fetch an image that it names."""

import re
from collections.abc import Callable, Iterable
from html import escape

from rdf_examples import Literal, language_tag

_TAG = re.compile(r"<(?=[A-Za-z/!?])")
_ENTITY = re.compile(r"&#?\w+;")
# IIIF's schema allows no digit in a language, so es-419 is written as es.
_FROM_A_DIGIT = re.compile(r"(-[A-Za-z])?-[A-Za-z]*[0-9].*")
# The word joiner, which shows as nothing.
_JOINER = "\u2060"


def label_map(literals: Iterable[Literal]) -> dict[str, list[str]]:
    """Return a label's language map. IIIF allows no HTML or escapes there, so an invisible character breaks tags."""
    return _by_language(literals, _as_label)


def value_map(literals: Iterable[Literal]) -> dict[str, list[str]]:
    """Return the language map of a summary or a metadata value. IIIF allows HTML there, so it is escaped."""
    return _by_language(literals, _as_value)


def _as_label(text: str) -> str:
    return (_JOINER if text.lstrip().startswith("<") else "") + _TAG.sub(f"<{_JOINER}", text)


def _as_value(text: str) -> str:
    looks_like_html = text.lstrip().startswith("<") or _TAG.search(text) or _ENTITY.search(text)
    return f"<span>{escape(text, quote=False)}</span>" if looks_like_html else text


def _by_language(literals: Iterable[Literal], written: Callable[[str], str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for literal in literals:
        tag = (language_tag(literal.tag) or literal.tag) if literal.tag else ""
        found.setdefault(_FROM_A_DIGIT.sub("", tag) or "none", []).append(written(literal.text))
    return found
