"""Fit a diagram to a page's column: in ranks by Graphviz where that fits, and otherwise in lanes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from .boxes import ALONE, IN_LANES, MIDDLING, NARROW, TIGHT, WIDE, Measure, card_box
from .cards import UNNAMED, Card, Diagram, Kind
from .geometry import Layout, moved
from .model import Model
from .ranks import in_ranks
from .tracks import with_tracks

# A column of 600 px, the narrowest among the usual themes, shows this width with text of 10 px.
FIT_WIDTH = 700
# Furo's column does so for this one, which is for more than a few cards.
LARGE_WIDTH = 850
_FEW_CARDS = 6
# About two screens.
TALL = 2000
_PART_GAP = 24
# The share of its height that a diagram must come down to, for rows to be hidden or a column given up.
_WORTH_ROWS, _WORTH_A_COLUMN = 0.8, 0.9


def lay_out(model: Model) -> tuple[Diagram, Layout]:
    room = FIT_WIDTH if len(model.drawn) <= _FEW_CARDS else LARGE_WIDTH
    if not model.needs_lanes:
        diagram = _worded(model, in_lanes=False)
        if layout := in_parts(diagram, partial(in_ranks, room=room)):
            return diagram, layout
    diagram = _worded(model, in_lanes=True)
    assert diagram.tree
    is_large = model.card_count > 2 * _FEW_CARDS and len(diagram.cards) > 2 * _FEW_CARDS
    if is_large and diagram.tree.following:
        layout = in_parts(diagram, partial(in_lanes, room=room, columns=(4, 3)))
        if layout and layout.width <= room and layout.height <= TALL:
            return diagram, layout
        # A chain is read across its rows, so its columns are worth more than the values of its leaves.
        bare = _with_bare_leaves(diagram)
        return bare, _fitted(bare, room)
    layout = _fitted(diagram, room)
    if is_large and layout.height > TALL and model.detail.is_compact:
        bare = _with_bare_leaves(diagram)
        if (smaller := _fitted(bare, room)).height <= layout.height * _WORTH_ROWS:
            return bare, smaller
    return diagram, layout


def _worded(model: Model, *, in_lanes: bool) -> Diagram:
    diagram = model.diagram(in_lanes=in_lanes)
    if model.detail.headers_only:
        return _with_headers_only(diagram, [name for name in diagram.cards if name not in model.kept_whole])
    return diagram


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
    for measure, layout in _tries_in_lanes(diagram, columns, measures):
        if layout.width <= room:
            if not best or layout.height <= best.height * _WORTH_A_COLUMN:
                best = layout
            if has_order or measure not in (TIGHT, NARROW):
                break
    return best or layout


def _tries_in_lanes(
    diagram: Diagram, columns: Sequence[int], measures: Sequence[Measure]
) -> Iterator[tuple[Measure, Layout]]:
    for count in columns:
        for measure in measures:
            if not (layout := with_tracks(diagram, measure, count)):
                break  # A card is in the way of a track, whatever its size.
            yield measure, layout


def _with_bare_leaves(diagram: Diagram) -> Diagram:
    parents = {edge.first for edge in diagram.edges} | {edge.second for edge in diagram.edges if edge.is_chain}
    leaves = (edge.second for edge in diagram.edges if edge.second not in parents)
    return _with_headers_only(diagram, [name for name in leaves if _can_be_bare(diagram.cards[name])])


def _with_headers_only(diagram: Diagram, names: Iterable[str]) -> Diagram:
    """Move the rows of these cards to their hover text, unless only its rows identify a card."""
    cards = (diagram.cards[name] for name in names)
    bare = {
        card.resource: replace(card, rows=[], on_hover=card.rows)
        for card in cards
        if card.rows and not card.is_mention and card.title.shown != UNNAMED
    }
    note = diagram.labels.gettext("Point at a card that has only its header to see the rest.")
    if not bare or note in (diagram.note or ""):
        return replace(diagram, cards=diagram.cards | bare)
    return replace(diagram, cards=diagram.cards | bare, note=f"{diagram.note or ''} {note}".strip())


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
