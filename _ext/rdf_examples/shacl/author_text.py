"""An author's own texts in the shapes: chosen by language, and with a message's placeholders filled."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from ..findings import printable
from ..rdf.graph import Graph
from ..rdf.iris import SH
from ..rdf.triples import Literal, Term
from .paths import Path
from .results import ValidationResult
from .shape import Shape

PLACEHOLDER = re.compile(r"\{[?$](\w+)\}")


def messages_of(graph: Graph, node: Term) -> list[Literal]:
    return [value for value in graph.objects(node, SH + "message") if isinstance(value, Literal)]


def best_for(texts: Iterable[Term], language: str) -> Literal | None:
    """Return the text in that language or a variant of it; failing that untagged, in English, or the first."""

    def distance(text: Literal) -> list[bool]:
        tag = text.language or ""
        main = tag.partition("-")[0]
        return [tag != language, main != language.partition("-")[0], tag != "", main != "en"]

    return min((text for text in texts if isinstance(text, Literal) and text.text.strip()), key=distance, default=None)


def in_language(texts: Iterable[Term], language: str) -> str | None:
    best = best_for(texts, language)
    return printable(" ".join(best.text.split())) if best else None


def text_of(shape: Shape, predicate: str, language: str) -> str | None:
    return in_language(shape.graph.objects(shape.node, predicate), language)


def own_messages(result: ValidationResult) -> list[Literal]:
    """Return the author's messages for a result. A query's are more specific, so they win over its shape's."""
    return [*result.detail.messages] or messages_of(result.shape.graph, result.shape.node)


def filled(text: str, result: ValidationResult, name: Callable[[str], str]) -> str:
    shape = result.shape
    known = {"this": result.focus, "value": result.value, "currentShape": shape.node, **(result.detail.bindings or {})}

    def value_of(match: re.Match[str]) -> str:
        key = match[1]
        if key in ("PATH", "path") and (path := Path(">", result.detail.path) if result.detail.path else shape.path):
            return path.spell(name)
        term = known.get(key) or shape.value(key)
        return "…" if term is None else term.text if isinstance(term, Literal) else name(term)

    return PLACEHOLDER.sub(value_of, text)
