"""Fit a diagram to a page: choose its level of detail, and place it in ranks by Graphviz, or else in lanes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from .boxes import ALONE, IN_LANES, MIDDLING, NARROW, TIGHT, WIDE, Box, card_box
from .builder import DiagramBuilder
from .cards import UNNAMED, Card, Diagram, TextKind
from .geometry import Layout, Route
from .mentions import Mentions
from .ranks import in_ranks
from .structure import COMPACT, LEVELS, MOST_FREE_CARDS, DiagramInput
from .tracks import with_tracks

# At this width, the text is 10 px high in a column of 600 px, the narrowest among the usual themes.
FIT_WIDTH = 700
# The same for Furo's column. Only a diagram with more than a few cards may be this wide.
LARGE_WIDTH = 850
_FEW_CARDS = 6
# About two screens.
TALL = 2000
# The usual height of a legend.
_LEGEND = 70
_PART_GAP = 24
# Hiding rows, or giving up a column, must reduce the height to this share to be worthwhile.
_WORTH_ROWS, _WORTH_A_COLUMN = 0.8, 0.9


def lay_out(given: DiagramInput, *, is_compact: bool) -> tuple[Diagram, Layout]:
    """Lay an example out at the first level of detail that fits two screens. If none does, return the least tall."""
    if is_compact:
        return _at_one_level(DiagramBuilder(given, COMPACT))
    tried = []
    for builder in _builders(given):
        if builder.folded.is_cut and not builder.detail.folds_similar:
            continue
        diagram, layout = _at_one_level(builder)
        if builder.detail.mentions == Mentions.ALL and not _draws_all_mention_links(builder, diagram):
            continue
        if layout.height + _LEGEND <= TALL:
            return diagram, layout
        tried.append((diagram, layout))
    return min(tried, key=lambda laid_out: laid_out[1].height)


def _builders(given: DiagramInput) -> Iterator[DiagramBuilder]:
    """Yield a builder for each level. A small example first gets one in which every blank node is a card."""
    first = DiagramBuilder(given, LEVELS[0])
    if first.insets.holder and first.card_count + len(first.insets.holder) <= MOST_FREE_CARDS:
        yield DiagramBuilder(given, replace(first.detail, has_insets=False))
    yield first
    yield from (DiagramBuilder(given, detail) for detail in LEVELS[1:])


def _draws_all_mention_links(builder: DiagramBuilder, diagram: Diagram) -> bool:
    """Tell whether every link to the node of a mentioned resource is drawn."""
    drawn = {frozenset((edge.first, edge.second)) for edge in diagram.edges}
    ends = (frozenset((link.first, link.second)) for link in builder.links)
    return all(pair in drawn for pair in ends if not pair.isdisjoint(builder.mentions) and pair <= diagram.cards.keys())


def _at_one_level(builder: DiagramBuilder) -> tuple[Diagram, Layout]:
    room = FIT_WIDTH if len(builder.drawn) <= _FEW_CARDS else LARGE_WIDTH
    if not builder.needs_lanes:
        diagram = _diagram_of(builder, in_lanes=False)
        if layout := in_parts(diagram, partial(in_ranks, room=room)):
            return diagram, layout
    diagram = _diagram_of(builder, in_lanes=True)
    assert diagram.tree
    is_large = builder.card_count > 2 * _FEW_CARDS and len(diagram.cards) > 2 * _FEW_CARDS
    if is_large and diagram.tree.following:
        layout = in_parts(diagram, partial(in_lanes, room=room, columns=(4, 3)))
        if layout and layout.width <= room and layout.height <= TALL:
            return diagram, layout
        # A chain is read across its rows, so keeping its columns matters more than showing the values of its leaves.
        bare = _with_bare_leaves(diagram)
        return bare, _in_any_lanes(bare, room)
    layout = _in_any_lanes(diagram, room)
    if is_large and layout.height > TALL and builder.is_compact:
        bare = _with_bare_leaves(diagram)
        if (smaller := _in_any_lanes(bare, room)).height <= layout.height * _WORTH_ROWS:
            return bare, smaller
    return diagram, layout


def _diagram_of(builder: DiagramBuilder, *, in_lanes: bool) -> Diagram:
    diagram = builder.diagram(in_lanes=in_lanes)
    if builder.detail.headers_only:
        return _with_headers_only(diagram, [name for name in diagram.cards if name not in builder.kept_whole])
    return diagram


def _in_any_lanes(diagram: Diagram, room: float) -> Layout:
    layout = in_parts(diagram, partial(in_lanes, room=room, columns=(4, 3, 2, 1)))
    assert layout
    return layout


def in_lanes(diagram: Diagram, room: float, columns: Sequence[int]) -> Layout:
    """Lay a diagram out with as many columns as fit. A card with no column left goes under its parent.

    With no chain or list to show, fewer columns are better if narrow cards would make the diagram much taller.
    """
    assert diagram.tree
    has_order = diagram.tree.following or any(card.title.kind == TextKind.LIST for card in diagram.cards.values())
    measures = (IN_LANES, WIDE, TIGHT, NARROW) if has_order else (IN_LANES, WIDE, MIDDLING, TIGHT, NARROW)
    best = None
    for count in columns:
        for measure in measures:
            if not (layout := with_tracks(diagram, measure, count)):
                break  # A card is in the way of a track, whatever its size.
            last = layout
            if layout.width <= room:
                if not best or layout.height <= best.height * _WORTH_A_COLUMN:
                    best = layout
                if has_order or measure not in (TIGHT, NARROW):
                    return best
    return best or last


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
    note = diagram.labels.gettext("Some boxes are collapsed. Point at one to see its properties.")
    needs_note = bare and not any(card.on_hover for card in diagram.cards.values())
    notes = (*diagram.notes, note) if needs_note else diagram.notes
    return replace(diagram, cards=diagram.cards | bare, notes=notes)


def _can_be_bare(card: Card) -> bool:
    """Tell whether a card can lose its rows: it is named, has no finding, and no row replaces an edge or a card."""
    stands_in = any(row.inset or any(text.kind == TextKind.NAMED for text in row.values) for row in card.rows)
    return bool(card.rows) and card.title.kind == TextKind.NAMED and not card.marked and not stands_in


def in_parts(diagram: Diagram, place: Callable[[Diagram], Layout | None]) -> Layout | None:
    """Lay out each connected part of a diagram with `place`, and set the parts in rows like words."""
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
    whole, placed = Layout(max(widths, default=0)), dict[int, tuple[Box, Route]]()
    for row, width in zip(rows, widths, strict=True):
        x = 0 if diagram.tree else (min(whole.width, max(width, FIT_WIDTH)) - width) / 2
        y = whole.height + _PART_GAP if whole.height else 0
        for part, layout in row:
            placed |= zip(map(id, part.edges), whole.include(layout, (x, y)), strict=True)
            x += layout.width + _PART_GAP
    whole.set_edges([placed[id(edge)] for edge in diagram.edges])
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
