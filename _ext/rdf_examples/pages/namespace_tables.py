"""Read the tables in which many specifications declare the prefixes of their examples."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..formats.turtle.resolver import iri_problem
from ..formats.turtle.tokens import Token
from ..rdf.well_known import usual_meanings
from ..sources.example import Content, Example
from ..sources.page import Binding
from ..sources.positions import Place

_PREFIX = re.compile(r"[^\W\d_][\w.-]*:?|:")
_NAMESPACE = re.compile(r"<?((?:https?://|urn:|tag:|info:)[^\s<>]*[/#:_])>?")
_LINK = re.compile(r"\[([^\]]*)\]\([^)]*\)")
_HEADING = re.compile(r"pr[eéä]fi|namespace", re.IGNORECASE)


class PageRow(NamedTuple):
    place: Place
    # As plain text, or with the inline markup of Markdown or AsciiDoc.
    cells: Sequence[str]


def bindings(rows: Sequence[PageRow]) -> Iterator[Binding]:
    """Yield a table's prefixes, if a heading, a colon or a known prefix tells it from a table of names and links."""
    found = [(row.place, *pair) for row in rows if (pair := _pair(row.cells))]
    has_heading = any(_HEADING.search(cell) for row in rows[:1] for cell in row.cells)
    if has_heading or any(has_colon or iri in usual_meanings(prefix) for _, prefix, has_colon, iri in found):
        for place, prefix, _, iri in found:
            text = f"<{iri}>"
            example = Example(Content(text), place.path, (place._replace(margin=None),), is_guessed=True)
            yield Binding(prefix, example, Token("iri", text, 0))


def _pair(cells: Sequence[str]) -> tuple[str, bool, str] | None:
    texts = [_LINK.sub(r"\1", cell).strip(" \t\n`*+").replace("\\", "") for cell in cells]
    namespaces = (match[1] for text in texts if (match := _NAMESPACE.fullmatch(text)) and not iri_problem(match[1]))
    prefixes = [match for text in texts if (match := _PREFIX.fullmatch(text))]
    if not prefixes or (namespace := next(namespaces, None)) is None:
        return None
    # Another cell may have the vocabulary's name, which is as a rule in capitals.
    prefix = min(prefixes, key=lambda match: (not match[0].endswith(":"), not match[0].islower()))[0]
    return prefix.removesuffix(":"), prefix.endswith(":"), namespace


def in_pipe_tables(path: str, lines: Sequence[str]) -> Iterator[Binding]:
    """Yield the prefixes in tables of Markdown and AsciiDoc, where a row is a line with '|' between its cells."""
    rows: list[PageRow] = []
    for number, line in enumerate([*lines, "end"], 1):
        if "|" in line and line.strip("|= "):
            rows.append(PageRow(Place(path, number, None), line.split("|")))
        elif line.strip() and rows:
            yield from bindings(rows)
            rows = []
