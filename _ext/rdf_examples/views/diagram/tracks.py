"""Draw the links that lanes leave out, as lines that run up or down beside the cards.

Links with the same properties and one end in common share a track and a label. A track is to the right of the cards
if none of its cards has a neighbour there, and otherwise to the left of the first column.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from math import copysign, dist

from .boxes import Box, Measure, label_box
from .cards import Diagram, Text
from .geometry import Layout, Point, Route
from .lanes import LEVEL, Lanes, arrow_base
from .links import Link

LEFT, RIGHT = -1, 1
_TRACK_GAP, _PORT_GAP, _BEND = 11, 13, 6
# Between a card and a label, for an arrowhead.
_STUB = 10


@dataclass
class _Track:
    hub: str
    label: Box
    # Each link, by the card at its other end.
    links: dict[str, Link[Text]] = field(default_factory=dict)
    side: int = RIGHT
    # Its position, counted outwards from the cards.
    number: int = 0
    # How far below the top of each card the line leaves it.
    ports: dict[str, float] = field(default_factory=dict)

    @property
    def cards(self) -> list[str]:
        return [self.hub, *self.links]


def with_tracks(diagram: Diagram, measure: Measure, columns: int) -> Layout | None:
    """Lay a diagram out in lanes, with all its links. Return None if a card blocks a track (never in one column)."""
    assert diagram.tree
    lanes = Lanes(replace(diagram, edges=[e for e in diagram.edges if not e.is_aside]), diagram.tree, measure, columns)
    tracks = _tracks([edge for edge in diagram.edges if edge.is_aside], measure)
    for track in tracks:
        slots = [lanes.slots[name] for name in track.cards]
        if any(slot.beside for slot in slots):
            if any(slot.column for slot in slots):
                return None
            track.side = LEFT
    rows = {name: row for row, name in enumerate(diagram.tree.in_order())}
    _number(tracks, rows)
    for name, box in lanes.boxes.items():
        lowest = max(_add_ports(name, [t for t in tracks if t.side == side], rows) for side in (LEFT, RIGHT))
        box.height = max(box.height, lowest + _BEND)
    layout = lanes.layout()
    placed = dict(zip(map(id, lanes.diagram.edges), zip(layout.labels, layout.routes, strict=True), strict=True))
    bounds = [0.0, layout.width]
    for side, outside in ((LEFT, 0.0), (RIGHT, layout.width)):
        own = [track for track in tracks if track.side == side]
        label_ends = (side * _port(track, track.hub, layout)[0] + _STUB + track.label.width for track in own)
        first = max([side * outside + _STUB, *label_ends]) + _BEND
        for track in own:
            bounds.append(x := side * (first + track.number * _TRACK_GAP))
            placed |= _routes(track, x, layout)
    layout.set_edges([placed[id(edge)] for edge in diagram.edges])
    whole = Layout(max(bounds) - min(bounds))
    whole.set_edges(whole.include(layout, (-min(bounds), 0)))
    return whole


def _tracks(edges: Sequence[Link[Text]], measure: Measure) -> list[_Track]:
    """Group the links. Each joins the track of whichever of its ends has more links like it."""

    def key(way: Link[Text]) -> tuple[str, tuple[Text, ...], tuple[Text, ...]]:
        return way.first, tuple(way.forward), tuple(way.backward)

    counts = Counter(key(way) for edge in edges for way in (edge, edge.flipped))
    tracks: dict[object, _Track] = {}
    for edge in edges:
        way = max(edge, edge.flipped, key=lambda way: counts[key(way)])
        tracks.setdefault(key(way), _Track(way.first, label_box(edge, measure))).links[way.second] = edge
    return list(tracks.values())


def _number(tracks: Sequence[_Track], rows: dict[str, int]) -> None:
    """Put short tracks nearest to the cards. Tracks that never pass the same row share a place."""

    def span(track: _Track) -> range:
        return range(min(rows[name] for name in track.cards), max(rows[name] for name in track.cards) + 1)

    taken: set[tuple[int, int, int]] = set()
    for track in sorted(tracks, key=lambda track: len(span(track))):
        track.number = next(n for n in count() if all((track.side, n, row) not in taken for row in span(track)))
        taken |= {(track.side, track.number, row) for row in span(track)}


def _add_ports(name: str, tracks: Sequence[_Track], rows: dict[str, int]) -> float:
    """Give each track its place on one side of a card, so that they cross least, and return the lowest."""

    def order(track: _Track) -> tuple[bool, int]:
        goes_down = any(rows[other] > rows[name] for other in track.cards)
        return goes_down, -track.number if goes_down else track.number

    y = 0.0
    for track in sorted((track for track in tracks if name in track.cards), key=order):
        y = max(y, LEVEL) if track.side == LEFT else y  # The card's own edge may come in there.
        y += track.label.height + 4 if name == track.hub else _PORT_GAP
        track.ports[name] = y
    return y


def _port(track: _Track, name: str, layout: Layout) -> Point:
    x, y = layout.corners[name]
    return x + layout.boxes[name].width if track.side == RIGHT else x, y + track.ports[name]


def _routes(track: _Track, x: float, layout: Layout) -> dict[int, tuple[Box, Route]]:
    """Return the label and route of each link. A line starts where the line to a nearer card left the track."""
    hub, side = _port(track, track.hub, layout), track.side
    # On the left, the label keeps clear of the lines that run down the indents.
    corner = (hub[0] + _STUB if side == RIGHT else x + _BEND, hub[1] - track.label.height - 1)
    forks: dict[float, Point] = {}
    found: dict[int, tuple[Box, Route]] = {}
    for name in sorted(track.links, key=lambda name: dist(_port(track, name, layout), hub)):
        edge, end = track.links[name], _port(track, name, layout)
        is_outward, step = edge.first == track.hub, copysign(_BEND, end[1] - hub[1])
        hub_tip, end_tip = (None, end) if is_outward else (None if found else hub, None)
        if step in forks:
            points = [forks[step]]
        else:
            start, bend = hub if is_outward else arrow_base(hub, (x, hub[1])), (x, hub[1])
            points = [start, *_line(start, (x - side * _BEND, hub[1])), bend, bend, (x, hub[1] + step)]
        forks[step], bend = (x, end[1] - step), (x, end[1])
        points += [*_line(points[-1], forks[step]), bend, bend, (x - side * _BEND, end[1])]
        points += _line(points[-1], arrow_base(end, bend) if end_tip else end)
        route = Route(points if is_outward else points[::-1], None, end_tip or hub_tip, corner, (side, 0))
        found[id(edge)] = Box() if found else track.label, route
    return found


def _line(start: Point, end: Point) -> list[Point]:
    return [start, end, end]
