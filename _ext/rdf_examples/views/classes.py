"""The classes that colour a diagram's cards."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..formats.turtle.quick import read_quickly
from ..rdf.graph import Graph
from ..settings import Settings
from ..sources.example import Content
from ..vocabularies.hierarchy import Hierarchy
from .choice import chosen_views


def colour_class(types: Sequence[str], coloured: Collection[str], hierarchy: Hierarchy) -> str | None:
    """The first class with a colour of its own that the resource belongs to, else its most specific type."""
    specific = min(types, key=lambda name: (-len(hierarchy.ancestors(name)), name), default=None)
    chosen = (name for name in coloured if hierarchy.is_a(types, name))
    exact = (name for name in coloured if name in types)
    return next(exact, None) or next(chosen, specific)


def foreseen_classes(content: Content, settings: Settings, hierarchy: Hierarchy) -> tuple[str, ...] | None:
    """Those that its diagram will have, without drawing it. None if only drawing it can tell."""
    is_plain = not (content.select or content.relationships_only or content.preamble)
    is_read = content.undecodable is None and not content.is_too_large and len(content.text) <= settings.max_size
    if not (is_plain and is_read and (quick := read_quickly(content.text, lambda: settings.base))):
        return None
    if quick.labelled or quick.unlabelled:  # A blank node may be drawn inside another's card.
        return None
    if "diagram" not in chosen_views(content.views):
        return ()
    graph = Graph(quick.triples)
    if len(graph.resources()) > settings.max_cards:
        return None
    hierarchy = hierarchy.including(graph)
    classes = (colour_class(graph.types(name), settings.colours, hierarchy) for name in graph.resources())
    return tuple(dict.fromkeys(filter(None, classes)))
