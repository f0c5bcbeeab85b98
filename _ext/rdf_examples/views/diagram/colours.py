"""Choose the class that colours each card, and give each class one colour across a site.

A drawing is made and cached with slots for its colours, since they depend on the other examples.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from ...formats.turtle.quick import read_quickly
from ...rdf.graph import Graph
from ...settings import Settings
from ...sources.example import Content
from ...vocabularies.hierarchy import Hierarchy
from ..view_names import chosen_views

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness, and a grey.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#999999")

_SLOT = re.compile("\x00([0-9]+)\x00")


def colour_slot(index: int) -> str:
    return f"\x00{index}\x00"


def fill_slots(template: str, classes: Sequence[str], colours: Mapping[str, str]) -> str:
    return _SLOT.sub(lambda match: colours[classes[int(match[1])]], template)


def assign_colours(diagrams: Iterable[Sequence[str]], chosen: Mapping[str, str]) -> dict[str, str]:
    """Return a colour for each class. Classes that share a diagram differ, for as long as the palette lasts."""
    companions: dict[str, Counter[str]] = {}
    for classes in diagrams:
        for name in classes:
            companions.setdefault(name, Counter()).update(classes)
    colours = dict(chosen)
    taken = Counter(colours.values())
    for name in sorted(companions.keys() - colours.keys(), key=lambda name: (-companions[name][name], name)):
        clashes = Counter(colours[other] for other in companions[name].elements() if other in colours)
        colours[name] = min(PALETTE, key=lambda colour: (clashes[colour], taken[colour]))
        taken[colours[name]] += 1
    return colours


def colour_class(types: Sequence[str], coloured: Collection[str], hierarchy: Hierarchy) -> str | None:
    """Return the first of the `coloured` classes that a resource belongs to, or else its most specific type."""
    specific = min(types, key=lambda name: (-len(hierarchy.ancestors(name)), name), default=None)
    chosen = (name for name in coloured if hierarchy.is_a(types, name))
    exact = (name for name in coloured if name in types)
    return next(exact, None) or next(chosen, specific)


def foreseen_classes(content: Content, settings: Settings, hierarchy: Hierarchy) -> tuple[str, ...] | None:
    """Return the classes that will colour an example's diagram, or None if only drawing it can tell."""
    is_plain = not (content.select or content.relationships_only or content.preamble or content.is_jsonld)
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
