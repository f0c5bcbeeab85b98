"""Fit a diagram to a page's column: in ranks if it is small and has no order, and else in lanes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from .boxes import ALONE, IN_LANES, MIDDLING, NARROW, TIGHT, WIDE, card_box
from .cards import Card, Diagram, Kind
from .geometry import Layout, moved
from .lanes import Lanes
from .model import Model
from .ranks import in_ranks

# A column of 600 px, the narrowest among the usual themes, shows this width with text of 10 px.
FIT_WIDTH = 700
# Furo's column does so for this one, which is for more than a few cards.
LARGE_WIDTH = 850
_FEW_CARDS = 6
# About two screens.
_TALL = 2000
_PART_GAP = 24
# The share of its height that a diagram must come down to, for rows to be hidden or a column given up.
_WORTH_ROWS, _WORTH_A_COLUMN = 0.8, 0.9


def lay_out(model: Model) -> tuple[Diagram, Layout]:
    room = FIT_WIDTH if len(model.drawn) <= _FEW_CARDS else LARGE_WIDTH
    if not model.needs_lanes:
        diagram = model.diagram(in_lanes=False)
        if layout := in_parts(diagram, partial(in_ranks, room=room)):
            return diagram, layout
    diagram = model.diagram(in_lanes=True)
    assert diagram.tree
    is_large = len(diagram.cards) > 2 * _FEW_CARDS
    if is_large and diagram.tree.following:
        layout = in_parts(diagram, partial(in_lanes, room=room, columns=(4, 3)))
        if layout and layout.width <= room and layout.height <= _TALL:
            return diagram, layout
        # A chain is read across its rows, so its columns are worth more than the values of its leaves.
        bare = _with_bare_leaves(diagram)
        return bare, _fitted(bare, room)
    layout = _fitted(diagram, room)
    if is_large and layout.height > _TALL:
        bare = _with_bare_leaves(diagram)
        if (smaller := _fitted(bare, room)).height <= layout.height * _WORTH_ROWS:
            return bare, smaller
    return diagram, layout


def _fitted(diagram: Diagram, room: float) -> Layout:
    layout = in_parts(diagram, partial(in_lanes, room=room, columns=(4, 3, 2, 1)))
    assert layout
    return layout


def in_lanes(diagram: Diagram, room: float, columns: Sequence[int]) -> Layout:
    """With as many columns as fit. What has no column left goes under its parent.

    With no order to show, fewer columns are better where cramped cards would make it much taller.
    """
    assert diagram.tree
    has_order = diagram.tree.following or any(card.title.kind == Kind.LIST for card in diagram.cards.values())
    measures = (IN_LANES, WIDE, TIGHT, NARROW) if has_order else (IN_LANES, WIDE, MIDDLING, TIGHT, NARROW)
    best = None
    for count, measure in product(columns, measures):
        layout = Lanes(diagram, diagram.tree, measure, count).layout()
        if layout.width <= room:
            if not best or layout.height <= best.height * _WORTH_A_COLUMN:
                best = layout
            if has_order or measure not in (TIGHT, NARROW):
                break
    return best or layout


def _with_bare_leaves(diagram: Diagram) -> Diagram:
    parents = {edge.first for edge in diagram.edges} | {edge.second for edge in diagram.edges if edge.is_chain}
    leaves = {
        card.resource: replace(card, rows=[], on_hover=card.rows)
        for card in (diagram.cards[edge.second] for edge in diagram.edges if edge.second not in parents)
        if _can_be_bare(card)
    }
    note = diagram.labels.gettext("Point at a card that has only its header to see the rest.")
    return (
        replace(diagram, cards=diagram.cards | leaves, note=f"{diagram.note or ''} {note}".strip())
        if leaves
        else diagram
    )


def _can_be_bare(card: Card) -> bool:
    """Not with a finding, nor if its rows are all that tells it apart, or stand in for edges or other cards."""
    stands_in = any(row.inset or any(text.kind == Kind.NAMED for text in row.values) for row in card.rows)
    return bool(card.rows) and card.title.kind == Kind.NAMED and not card.marked and not stands_in


def in_parts(diagram: Diagram, place: Callable[[Diagram], Layout | None]) -> Layout | None:
    """Parts that have no link between them are laid out alone, and set in rows like words."""
    rows: list[list[tuple[Diagram, Layout]]] = []
    room = 0.0
    for part in _parts(diagram):
        if not (layout := place(part) if part.edges else _alone(part, is_only=len(diagram.cards) == 1)):
            return None
        if layout.width > room:
            rows.append([])
            room = FIT_WIDTH
        rows[-1].append((part, layout))
        room -= layout.width + _PART_GAP
    widths = [sum(layout.width + _PART_GAP for _, layout in row) - _PART_GAP for row in rows]
    whole = Layout(max(widths, default=0), 0, {}, [], {}, [])
    placed = {}
    for row, width in zip(rows, widths, strict=True):
        x = 0 if diagram.tree else (min(whole.width, max(width, FIT_WIDTH)) - width) / 2
        y = whole.height + _PART_GAP * bool(whole.height)
        for part, layout in row:
            whole.boxes |= layout.boxes
            whole.corners |= {name: moved(corner, (x, y)) for name, corner in layout.corners.items()}
            for edge, label, route in zip(part.edges, layout.labels, layout.routes, strict=True):
                placed[id(edge)] = label, route.shifted((x, y))
            x += layout.width + _PART_GAP
            whole.height = max(whole.height, y + layout.height)
    whole.labels = [placed[id(edge)][0] for edge in diagram.edges]
    whole.routes = [placed[id(edge)][1] for edge in diagram.edges]
    return whole


def _alone(diagram: Diagram, *, is_only: bool) -> Layout:
    [(name, card)] = diagram.cards.items()
    box = card_box(card, ALONE if is_only else WIDE)
    return Layout(box.width, box.height, {name: box}, [], {name: (0, 0)}, [])


def _parts(diagram: Diagram) -> list[Diagram]:
    part_of = {name: name for name in (diagram.tree.in_order() if diagram.tree else diagram.cards)}
    for edge in diagram.edges:
        kept, absorbed = part_of[edge.first], part_of[edge.second]
        part_of = {name: kept if part == absorbed else part for name, part in part_of.items()}
    parts = {part: replace(diagram, cards={}, edges=[]) for part in part_of.values()}
    for name, card in diagram.cards.items():
        parts[part_of[name]].cards[name] = card
    for edge in diagram.edges:
        parts[part_of[edge.first]].edges.append(edge)
    return list(parts.values())
