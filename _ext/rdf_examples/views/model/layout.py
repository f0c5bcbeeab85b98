"""Fit a model to a page's column: with every link drawn if that can be read, and else as a tree."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ..diagram.boxes import WIDE, Measure, card_box
from ..diagram.cards import Diagram
from ..diagram.geometry import Layout
from ..diagram.layout import in_lanes, in_parts
from ..diagram.ranks import place
from ..diagram.structure import MOST_FREE_EDGES
from .bars import in_bars
from .layout_score import tangle
from .scope import ModelScope
from .trees import in_columns, spanning_tree
from .wording import ModelWording

# At this width, with its margins, the text is 10 px high in a column of 700 px.
_ROOM = 815
# A layout that is too wide by these factors will not fit with narrower cards, or with the cards in another order.
_GAIN_BY_MEASURE, _GAIN_BY_ORDER = 1.4, 1.05
_MOST_TRIES = 4
_MEASURES = (WIDE, *(Measure(stacked=True, room=room, values_run_on=True) for room in (220, 176, 140, 110)))


def lay_out(scope: ModelScope, wording: ModelWording) -> tuple[Diagram, Layout]:
    """Lay a model out. Only a simple model has its loops drawn, and a tangled one only a spanning tree."""
    between = [link for link in wording.links if link.first != link.second]
    has_cycles = len(between) >= len({end for link in between for end in (link.first, link.second)}) > 0
    for links in (between,) if has_cycles or len(between) == len(wording.links) else (wording.links, between):
        if len(links) <= MOST_FREE_EDGES and (layout := in_parts(diagram := wording.diagram(links), _with_every_link)):
            return diagram, layout
    names, starts = ([section.anchor for section in sections] for sections in (scope.sections, scope.named))
    tree = spanning_tree(names, between, starts)
    diagram = wording.diagram(tree.reached_by.values(), tree)
    layout = in_parts(diagram, _as_a_tree)
    assert layout
    return diagram, layout


def _with_every_link(diagram: Diagram) -> Layout | None:
    """Lay out every link: as bars if there is a cycle, which straight lines show best, or else with Graphviz."""
    has_loops = any(edge.first == edge.second for edge in diagram.edges)
    is_for_bars = len(diagram.edges) >= len(diagram.cards) and not has_loops
    return (in_bars(diagram, _MEASURES, _ROOM) if is_for_bars else None) or _in_ranks(diagram)


def _in_ranks(diagram: Diagram) -> Layout | None:
    """Return the least tangled of a few layouts by Graphviz, with the widest cards that fit."""
    directions = ["TB", "LR"]
    for measure in _MEASURES[::2]:
        scored = []
        for direction in list(directions):
            for layout in _tries(diagram, direction, measure):
                if layout.width > _ROOM * _GAIN_BY_MEASURE:
                    directions.remove(direction)
                if layout.width > _ROOM * _GAIN_BY_ORDER:
                    break
                if layout.width <= _ROOM and (score := tangle(layout)) is not None:
                    scored.append((score, layout))
        if scored:
            return min(scored, key=lambda entry: entry[0])[1]
    return None


def _tries(diagram: Diagram, direction: str, measure: Measure) -> Iterator[Layout]:
    """Yield layouts with the cards in different orders, which changes Graphviz's result. A tree needs only one."""
    boxes = [(name, card_box(card, measure)) for name, card in diagram.cards.items()]
    for start in range(min(len(boxes), _MOST_TRIES) if len(diagram.edges) >= len(boxes) else 1):
        if layout := place(diagram, direction, measure, dict(boxes[start:] + boxes[:start])):
            yield layout


def _as_a_tree(diagram: Diagram) -> Layout:
    """Return the least tall layout of a tree that fits."""
    layouts = (in_columns(diagram, measure, count) for count, measure in product((4, 3, 2), _MEASURES[:-1]))
    fitting = (layout for layout in layouts if layout.width <= _ROOM)
    return min([in_lanes(diagram, _ROOM, (4, 3, 2, 1)), *fitting], key=lambda layout: layout.height)
