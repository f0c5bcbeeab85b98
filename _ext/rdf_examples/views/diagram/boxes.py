"""Set the text of a card or an edge label in lines, and find the size of its box."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import NamedTuple

from .cards import Card, CardRow, Inset, Text, TextKind
from .links import Link
from .text_metrics import width, wrap

LINE = 16
PADDING = 8
ARROW_ROOM = 12
INDENT = 11
_GUTTER = 10
_LABEL_ROOM = 170
_LITERAL_LINES = 3


class Measure(NamedTuple):
    """How a card's text is set: values beside their property or `stacked` under it, in lines `room` pixels long."""

    stacked: bool
    room: int
    # Whether a few types share a line, which saves height where cards stand in a column.
    types_run_on: bool = False
    # Whether a value that would be under its property stays beside it, where there is room.
    values_run_on: bool = False


ALONE = Measure(stacked=False, room=370)
WIDE = Measure(stacked=False, room=250)
TIGHT = Measure(stacked=False, room=124)
NARROW = Measure(stacked=True, room=176)
# For two columns of cards with long names.
MIDDLING = Measure(stacked=False, room=185, types_run_on=True)
IN_LANES = Measure(stacked=False, room=250, types_run_on=True)


class Run(NamedTuple):
    """One text, wrapped, at an offset from the box's top left corner."""

    part: str
    text: Text
    lines: list[str]
    x: float
    y: float

    @property
    def right(self) -> float:
        return self.x + max(width(line.rstrip(), self.part == "title") for line in self.lines)


class Panel(NamedTuple):
    """The position of an inset. `runs` has the indexes of its heading and its rows among the box's runs."""

    inset: Inset
    runs: range
    x: float
    top: float
    bottom: float


@dataclass
class Box:
    runs: list[Run] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    width: float = 0
    height: float = 0
    header_height: float = 0

    def add(self, part: str, text: Text, x: float, y: float, room: float) -> float:
        """Add a text, wrapped to the width `room`, and return the y of the next line."""
        most = _LITERAL_LINES if text.kind == TextKind.LITERAL else 2 * _LITERAL_LINES
        run = Run(part, text, wrap(text.shown, room, most, bold=part == "title"), x, y)
        self.runs.append(run)
        self.width = max(self.width, ceil(run.right))
        return y + LINE * len(run.lines)


def card_box(card: Card, measure: Measure) -> Box:
    box = Box()
    header_room = measure.room + (20 if measure.stacked else 60)
    if card.is_mention:
        return _mention_box(card, header_room)
    y = box.add("title", card.title, PADDING, 5, header_room)
    x, top = float(PADDING), y
    for kind in card.types:
        # A few types get a line each. Many, as Fedora gives its resources, run on.
        if (len(card.types) <= 3 and not measure.types_run_on) or x + width(kind.shown) > header_room:
            x, top = PADDING, y
        y = max(y, box.add("type", kind, x, top, header_room))
        x += width(kind.shown) + _GUTTER
    box.header_height = y = y + 4
    y += 4 if card.rows else 0
    y = _add_rows(box, card.rows, measure, y, 0, _column(card.rows), is_list=card.title.kind == TextKind.LIST)
    box.width = max(box.width + PADDING, 44)
    box.height = y + (3 if card.rows else 0)
    return box


def _mention_box(card: Card, room: float) -> Box:
    box, y = Box(), 5.0
    for text in card.rows[0].values if card.rows else [card.title]:
        y = box.add("value" if card.rows else "name", text, PADDING + 2, y, room)
    box.width, box.height = max(box.width + PADDING + 2, 44), y + 5
    return box


def _column(rows: Sequence[CardRow]) -> float:
    """Return the width of the property column. Insets count too, so that all the values of a card line up."""
    own = (min(_LABEL_ROOM, width(row.label.shown)) for row in rows)
    inner = (INDENT + _column(row.inset.rows) for row in rows if row.inset and row.inset.rows)
    return max((*own, *inner), default=0)


def _add_rows(
    box: Box, rows: Sequence[CardRow], measure: Measure, y: float, indent: float, column: float, *, is_list: bool
) -> float:
    left = PADDING + indent
    # If deep insets widen the property column, the values get that much less room.
    room = measure.room - (indent if measure.stacked else max(0, column - _LABEL_ROOM))
    for row in rows:
        label_room = room if measure.stacked else _LABEL_ROOM
        below = box.add("property", row.label, left, y, label_room) if row.label.shown else y
        after = width(row.label.shown) + _GUTTER
        widest = max((width(value.shown) for value in row.values), default=0)
        if not measure.stacked:
            x = PADDING + column + _GUTTER
        elif is_list or ((row.inset or measure.values_run_on) and after + widest <= room):
            x = left + after
        else:
            x, y = left + _GUTTER, below
        first = len(box.runs)
        for value in row.values:
            y = box.add("value", value, x, y, room)
        y = top = max(y, below) + 1
        if row.inset:
            is_inner_list = row.values[0].kind == TextKind.LIST
            y = _add_rows(box, row.inset.rows, measure, y, indent + INDENT, column, is_list=is_inner_list)
            box.panels.append(Panel(row.inset, range(first, len(box.runs)), left + 2, top, y))
            y += 3 if row.inset.rows and not (indent and row is rows[-1]) else 0
    return y


def label_box(edge: Link[Text], measure: Measure, *, has_marks: bool = False) -> Box:
    """Set an edge's label. If it has links both ways, or `has_marks`, leave room for an arrow before each name."""
    box = Box()
    x = 4 + (ARROW_ROOM if has_marks or (edge.forward and edge.backward) else 0)
    for part, labels in (("forward", edge.forward), ("backward", edge.backward)):
        for label in labels:
            box.height = box.add(part, label, x, box.height, measure.room)
    box.width += 3
    return box
