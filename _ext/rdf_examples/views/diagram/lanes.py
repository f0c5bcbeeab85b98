"""Lay a tree out in columns, or lanes. A chain runs down the first, with each member's children beside it.

Every card has a band of its column to itself, and every edge keeps to the gaps, so nothing can overlap.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from .boxes import WIDE, Box, Measure, card_box, label_box
from .cards import Diagram, TextKind
from .geometry import Layout, Point, Route
from .tree import Tree

_ARROW = 7
# From a card's top to where a horizontal edge meets it, and from its left side to where a vertical edge does.
LEVEL, _UPRIGHT = 18, 12
# In the gap between columns: the room before a label, and after it.
_BEFORE, _AFTER = 9, 17
_INDENT = 16
_CARD_GAP, _ROW_GAP, _LINK_GAP = 6, 16, 26


class _Slot(NamedTuple):
    column: int
    indent: int
    beside: list[str]
    below: list[str]
    # The first column and indent of those that are below. A chain always goes back to the first column.
    below_at: tuple[int, int]


class Lanes:
    def __init__(self, diagram: Diagram, tree: Tree, measure: Measure, columns: int, *, may_span: bool = True) -> None:
        self.diagram, self.tree, self.measure, self.columns = diagram, tree, measure, columns
        self.edges = {edge.second: edge for edge in diagram.edges}
        self.in_chain = {*tree.following, *tree.following.values()}
        self.slots: dict[str, _Slot] = {}
        self.labels: dict[str, Box] = {}
        self.corners: dict[str, Point] = {}
        self.routes: dict[str, Route] = {}
        self.roots = [name for name in diagram.cards if name not in self.edges]
        self._holds_order: dict[str, bool] = {}
        for root in self.roots:
            self._assign(root, 0, 0)
        # A card with nothing beside it may take the whole width.
        alone = {name for name, slot in self.slots.items() if not slot.column and not slot.beside}
        self.spanning = alone - self.in_chain if may_span else set()
        measures = {name: WIDE if name in self.spanning else measure for name in diagram.cards}
        self.boxes = {name: card_box(card, measures[name]) for name, card in diagram.cards.items()}
        self.lefts, self.rights = self._line_up()

    def layout(self) -> Layout:
        height = 0.0
        for root in self.roots:
            height = self._place_chain(root, height + _ROW_GAP if height else 0)
        names = [edge.second for edge in self.diagram.edges]
        rights = [self.corners[name][0] + box.width for name, box in self.boxes.items()]
        rights += [self.routes[name].label_corner[0] + self.labels[name].width for name in names]
        labels, routes = [self.labels[name] for name in names], [self.routes[name] for name in names]
        return Layout(max(rights), height, self.boxes, labels, self.corners, routes)

    def _has_order(self, name: str) -> bool:
        """Tell whether a card is in a chain or is a list, or has a chain or a list under it."""
        if name not in self._holds_order:
            children = self.tree.children.get(name, [])
            is_list = self.diagram.cards[name].title.kind == TextKind.LIST and len(children) > 1
            self._holds_order[name] = name in self.in_chain or is_list or any(map(self._has_order, children))
        return self._holds_order[name]

    def _assign(self, head: str, column: int, indent: int, row_indent: int | None = None) -> None:
        """Give a slot to each card of a chain and all below it.

        `row_indent` is given if the head has a chain or a list under it. It is the indent of the card to the head's
        left.
        """
        for name in self.tree.chain(head):
            beside, below = self._split_children(name, column)
            if row_indent is not None:
                below_at = (0, row_indent + 2 * _INDENT + _ARROW)
            elif name in self.in_chain:
                below_at = (column, indent + 2 * _INDENT + _ARROW)
            else:
                below_at = (column, indent + _INDENT + _UPRIGHT if len(below) > 1 else indent)
            self.slots[name] = _Slot(column, indent, beside, below, below_at)
            self._label(beside, below, self.tree.chain(head)[1:] if name == head else [])
            for child in beside:
                self._assign(child, column + 1, 0, indent if self._has_order(child) else None)
            for child in below:
                self._assign(child, *below_at)

    def _split_children(self, name: str, column: int) -> tuple[list[str], list[str]]:
        """Return the children that go beside a card, and the children that go below it."""
        children = self.tree.children.get(name, [])
        is_list = self.diagram.cards[name].title.kind == TextKind.LIST
        plain = [child for child in children if not self._has_order(child)]
        ordered = [child for child in children if self._has_order(child)]
        if column + 1 >= self.columns or (ordered and not column and name not in self.in_chain):
            return [], children if is_list else plain + ordered
        # A child with a chain under it can go beside a chain's member if it is last: its edge then has a free way back.
        if name in self.in_chain and len(ordered) == 1 and ordered[0] not in self.in_chain:
            return plain + ordered, []
        return plain, ordered

    def _label(self, *groups: list[str]) -> None:
        """Set the labels of each group of edges. Of neighbours with the same properties, only the first has a label."""
        for names in groups:
            for _, run in groupby(names, self._properties):
                first, *rest = run
                edge = self.edges[first]
                self.labels[first] = label_box(edge, self.measure, has_marks=bool(edge.backward) and len(names) > 1)
                self.labels |= {name: Box() for name in rest}

    def _properties(self, name: str) -> object:
        return self.edges[name].forward, self.edges[name].backward

    def _line_up(self) -> tuple[list[float], list[float]]:
        """Return the left and the right side of each column. Its cards are all made to end at one line."""
        widths: defaultdict[int, float] = defaultdict(float)
        gaps: defaultdict[int, float] = defaultdict(float)
        for name, slot in self.slots.items():
            if name not in self.spanning:
                widths[slot.column] = max(widths[slot.column], slot.indent + self.boxes[name].width)
            for child in slot.beside:
                gaps[slot.column] = max(gaps[slot.column], _BEFORE + self.labels[child].width + _AFTER)
            for child in [*slot.below, *filter(None, [self.tree.following.get(name)])]:
                column, indent = self.slots[child][:2]
                if name not in self.spanning:
                    widths[column] = max(widths[column], indent + _UPRIGHT + self.labels[child].width + 3)
        for name, slot in self.slots.items():
            if name not in self.spanning and not self.diagram.cards[name].is_mention:
                self.boxes[name] = replace(self.boxes[name], width=widths[slot.column] - slot.indent)
        lefts = [0.0]
        for column in range(len(widths)):
            lefts.append(lefts[-1] + widths[column] + gaps[column])
        return lefts, [left + widths[column] for column, left in enumerate(lefts)]

    def _left(self, name: str) -> float:
        return self.lefts[self.slots[name].column] + self.slots[name].indent

    def _bottom(self, name: str) -> float:
        return self.corners[name][1] + self.boxes[name].height

    def _place_chain(self, head: str, top: float) -> float:
        """Place a chain, and return the y at which it ends. The other `_place` methods return the same."""
        bottom = self._place_row(head, top)
        for before, name in pairwise(self.tree.chain(head)):
            label, x = self.labels[name], self._left(name) + _UPRIGHT
            is_clear = not any(self.slots[other].below for other in (before, *self.slots[before].beside))
            free_from = self._bottom(before) if is_clear else bottom
            top = max(bottom + _ROW_GAP, free_from + max(_LINK_GAP, label.height + 12))
            corner = (x + 3, (free_from + top - label.height) / 2)
            self._route(name, [(x, self._bottom(before)), (x, top)], corner, (0, 1))
            bottom = self._place_row(name, top)
        return bottom

    def _place_row(self, name: str, top: float) -> float:
        """Place a card with the children beside it and below it, except any that go back to the first column."""
        slot = self.slots[name]
        # A small node is centred on an edge that comes from its side.
        is_level = self.diagram.cards[name].is_mention and name in self.routes and self.routes[name].heading[0]
        drop = max(0, LEVEL - self.boxes[name].height / 2) if is_level else 0
        self.corners[name] = (self._left(name), top + drop)
        bottom = max(self._bottom(name), self._place_beside(name, top))
        for holder in (name, *slot.beside):
            is_returning = self.slots[holder].below_at[0] != self.slots[holder].column
            if self.slots[holder].below and is_returning == (holder != name):
                bottom = self._place_below(holder, bottom)
        return bottom

    def _place_beside(self, name: str, top: float) -> float:
        children, bottom = self.slots[name].beside, top
        side = self._left(name) + self.boxes[name].width
        right = max(side, self.rights[self.slots[name].column])
        # The trunk's end so far: near the parent for an edge with a label, and near the children for one without.
        near: list[Point] = [(side, top + LEVEL), (right + _BEFORE, top + LEVEL)]
        far = near[0]
        for child in children:
            label, left, y = self.labels[child], self._left(child), top + LEVEL
            fork = (left - _AFTER + 3, y)
            is_under = label.height > LEVEL
            corner = (right + _BEFORE, y + 2 if is_under else y - label.height - 1)
            start = [*near, (right + _BEFORE, y)] if label.runs else [far, fork]
            self._route(child, [*start, (left, y)], corner, (1, 0), children)
            near, far = [(right + _BEFORE, y)] if label.runs else near, fork
            bottom = max(self._place_row(child, top), corner[1] + label.height)
            has_more = self.slots[child].beside and child != children[-1]
            top = bottom + (_ROW_GAP if has_more else _CARD_GAP)
        return bottom

    def _place_below(self, name: str, bottom: float) -> float:
        children, x = self.slots[name].below, self._left(name) + _UPRIGHT
        start = [(x, self._bottom(name))]
        if self._left(children[0]) == self._left(name):
            label = self.labels[children[0]]
            top = bottom + max(_LINK_GAP, label.height + 12)
            self._route(children[0], [*start, (x, top)], (x + 3, (bottom + top - label.height) / 2), (0, 1))
            return self._place_chain(children[0], top)
        trunk = self._left(children[0]) - _INDENT
        if trunk > x:
            start = [(trunk, self._bottom(name))]
        elif trunk < x:
            bottom += 10
            start += [(x, bottom), (trunk, bottom)]
        for child in children:
            label, left = self.labels[child], self._left(child)
            top = bottom + (label.height + 10 if label.runs else _ROW_GAP)
            fork = (trunk, top + LEVEL)
            self._route(child, [*start, fork, (left, fork[1])], (left - 4, top - label.height - 2), (0, 1), children)
            start, bottom = [fork], self._place_chain(child, top)
        return bottom

    def _route(self, name: str, path: list[Point], corner: Point, heading: Point, fan: list[str] | None = None) -> None:
        """Route the edge to a card. A `fan` shares a trunk, which points at the parent only if all its edges do."""
        edge = self.edges[name]
        fan, path = fan or [name], list(dict.fromkeys(path))
        start_tip = path[0] if name == fan[0] and all(self.edges[other].backward for other in fan) else None
        end_tip = path[-1] if edge.forward else None
        path[0] = arrow_base(path[0], path[1]) if start_tip else path[0]
        path[-1] = arrow_base(path[-1], path[-2]) if end_tip else path[-1]
        points = [path[0], *(point for one, other in pairwise(path) for point in (one, other, other))]
        self.routes[name] = Route(points, start_tip, end_tip, corner, heading)


def arrow_base(tip: Point, other: Point) -> Point:
    """Return the base of an arrowhead whose line comes from `other`."""
    dx, dy = other[0] - tip[0], other[1] - tip[1]
    scale = _ARROW / (abs(dx) + abs(dy))
    return tip[0] + dx * scale, tip[1] + dy * scale
