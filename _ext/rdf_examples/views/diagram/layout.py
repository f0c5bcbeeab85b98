"""Place the cards with Graphviz, trying arrangements until one fits a page's column.

Graphviz gets boxes of a fixed size and no text, so the result does not depend on installed fonts.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, takewhile
from math import copysign, inf
from typing import NamedTuple

from .arrangement import Arrangement, graph_source, rows_of
from .boxes import ALONE, NARROW, WIDE, Box, Measure, card_box, label_box
from .engine import opened
from .model import MOST_CARDS_WITH_SHORTCUTS, Diagram

# A column of 600 px, the narrowest among the usual themes, shows this width with text of 10 px.
FIT_WIDTH = 700

_PART_GAP = 24

Point = tuple[float, float]


class Route(NamedTuple):
    # A start, then three points for each Bézier segment.
    points: list[Point]
    start_tip: Point | None
    end_tip: Point | None
    label_corner: Point
    # A step of unit length, along one axis, from the first card towards the second.
    heading: Point

    def moved(self, by: Point) -> Route:
        tips = (tip and _moved(tip, by) for tip in (self.start_tip, self.end_tip))
        points = [_moved(point, by) for point in self.points]
        return Route(points, next(tips), next(tips), _moved(self.label_corner, by), self.heading)


@dataclass
class Layout:
    arrangement: Arrangement
    width: float
    height: float
    boxes: dict[str, Box]
    labels: list[Box]
    corners: dict[str, Point]
    routes: list[Route]


class LayoutError(Exception):
    pass


def lay_out(diagram: Diagram) -> Layout:
    """Parts that have no link between them are laid out alone, and set in rows like words."""
    parts = [(part, _best(part, ALONE if len(diagram.cards) == 1 else WIDE)) for part in _parts(diagram)]
    rows: list[list[tuple[Diagram, Layout]]] = []
    room = 0.0
    for part, layout in parts:
        if layout.width > room:
            rows.append([])
            room = FIT_WIDTH
        rows[-1].append((part, layout))
        room -= layout.width + _PART_GAP
    widths = [sum(layout.width + _PART_GAP for _, layout in row) - _PART_GAP for row in rows]
    largest = max(parts, key=lambda entry: len(entry[0].cards))[1].arrangement if parts else Arrangement("TB", WIDE)
    whole = Layout(largest, max(widths, default=0), 0, {}, [], {}, [])
    placed = {}
    for row, width in zip(rows, widths, strict=True):
        x = (min(whole.width, max(width, FIT_WIDTH)) - width) / 2
        y = whole.height + _PART_GAP * bool(whole.height)
        for part, layout in row:
            whole.boxes |= layout.boxes
            whole.corners |= {name: _moved(corner, (x, y)) for name, corner in layout.corners.items()}
            for edge, label, route in zip(part.edges, layout.labels, layout.routes, strict=True):
                placed[id(edge)] = label, route.moved((x, y))
            x += layout.width + _PART_GAP
            whole.height = max(whole.height, y + layout.height)
    whole.labels, whole.routes = (
        [placed[id(edge)][0] for edge in diagram.edges],
        [placed[id(edge)][1] for edge in diagram.edges],
    )
    return whole


def _moved(point: Point, by: Point) -> Point:
    return point[0] + by[0], point[1] + by[1]


def _parts(diagram: Diagram) -> list[Diagram]:
    part_of = {name: name for name in diagram.cards}
    for edge in diagram.edges:
        kept, absorbed = part_of[edge.first], part_of[edge.second]
        part_of = {name: kept if part == absorbed else part for name, part in part_of.items()}
    parts = {part: Diagram({}, [], {}, None, diagram.labels) for part in part_of.values()}
    for name, card in diagram.cards.items():
        parts[part_of[name]].cards[name] = card
    for edge in diagram.edges:
        parts[part_of[edge.first]].edges.append(edge)
    return list(parts.values())


def _best(diagram: Diagram, for_lone_card: Measure) -> Layout:
    if not diagram.edges:
        [(name, card)] = diagram.cards.items()
        box = card_box(card, for_lone_card)
        return Layout(Arrangement("TB", WIDE), box.width, box.height, {name: box}, [], {name: (0, 0)}, [])
    tried: list[tuple[bool, float, int, Layout]] = []
    measured = {
        measure: {name: card_box(card, measure) for name, card in diagram.cards.items()} for measure in (WIDE, NARROW)
    }
    ranks = rows_of(diagram, measured[WIDE], inf)
    widest_rank = max(sum(measured[WIDE][name].width for name in rank) for rank in ranks)
    for arrangement in _arrangements(diagram):
        boxes = dict(measured[arrangement.measure])
        if arrangement.direction == "TB" and arrangement.measure == WIDE and widest_rank > FIT_WIDTH:
            continue  # It would not fit, so Graphviz need not be asked.
        if arrangement.direction == "TB" and arrangement.row_width != 1:
            # Down to where the graph first branches, a card has the whole width to itself.
            for [name] in takewhile(lambda rank: len(rank) == 1, ranks):
                boxes[name] = measured[WIDE][name]
        try:
            layout = _place(diagram, arrangement, boxes)
        except LayoutError:
            continue
        clashes = _has_clash(layout)
        if layout.width <= FIT_WIDTH and not clashes:
            return layout
        if arrangement.row_width and len(diagram.cards) > 6 and layout.width > FIT_WIDTH * 1.2:
            continue  # Broken rows are harder to follow, which is worth it only if they then fit.
        # A reader scrolls down more readily than across.
        tried.append(
            (clashes, layout.width + layout.height / (4 if len(diagram.cards) > 6 else 100), len(tried), layout)
        )
    if not tried:
        raise LayoutError("Graphviz could not place the cards")
    return min(tried)[3]


def _arrangements(diagram: Diagram) -> Iterator[Arrangement]:
    """In order of preference: parents above children, then left of them, then in ever shorter rows."""
    cards, links = len(diagram.cards), sum(edge.is_chain for edge in diagram.edges)
    # A few cards in a chain fit across the page. More go down it.
    for across in (True, False) if 0 < links <= 3 and cards <= MOST_CARDS_WITH_SHORTCUTS else (False,):
        if cards <= 2 * MOST_CARDS_WITH_SHORTCUTS:
            yield Arrangement("TB", WIDE, across)
        yield Arrangement("TB", NARROW, across)
    if cards <= 20:
        yield Arrangement("TB", NARROW, row_width=FIT_WIDTH - 60)
    yield Arrangement("LR", WIDE)
    if cards <= 6:
        yield Arrangement("LR", NARROW)
        yield Arrangement("TB", NARROW, row_width=FIT_WIDTH * 2 // 3)
        yield Arrangement("TB", NARROW, row_width=1)


def _has_clash(layout: Layout) -> bool:
    """Whether a label lies on another, on a card or on the legend. Graphviz lets that happen along a rank."""
    if not layout.arrangement.chains_across:
        return False
    areas = [(route.label_corner, box) for route, box in zip(layout.routes, layout.labels, strict=True)]
    if any(y < -3 for (_, y), _ in areas):
        return True
    areas += [(layout.corners[name], box) for name, box in layout.boxes.items()]
    return any(
        min(x + one.width, u + other.width) - max(x, u) > 3 and min(y + one.height, v + other.height) - max(y, v) > 3
        for ((x, y), one), ((u, v), other) in combinations(areas, 2)
    )


def _heading(start: Point, end: Point, direction: str) -> Point:
    dx, dy = end[0] - start[0], end[1] - start[1]
    return (0, copysign(1, dy)) if direction == "TB" and abs(dy) > 1 else (copysign(1, dx), 0)


def _place(diagram: Diagram, arrangement: Arrangement, boxes: dict[str, Box]) -> Layout:
    labels = [label_box(edge, arrangement.measure) for edge in diagram.edges]
    nodes = {
        name: {
            "label": "",
            "fixedsize": "true",
            "width": f"{box.width / 72:.4f}",
            "height": f"{box.height / 72:.4f}",
        }
        for name, box in boxes.items()
    }
    spacer = '<<table border="0" fixedsize="true" width="{:.0f}" height="{:.0f}"><tr><td></td></tr></table>>'
    edges = [{"label": spacer.format(box.width, box.height)} for box in labels]
    try:
        with opened(graph_source(diagram, arrangement, boxes, nodes, edges)) as graph:
            graph.layout("dot")
            _, _, width, height = map(float, graph.graph_attr["bb"].split(","))
            centres = {name: graph.get_node(f"n{index}").attr["pos"] for index, name in enumerate(boxes)}
            drawn = {edge.attr["id"]: (edge.attr["pos"], edge.attr["lp"]) for edge in graph.edges_iter()}

        def point(text: str, box: Box | None = None) -> Point:
            """Graphviz gives centres, and counts upwards from the bottom."""
            x, y = map(float, text.split(",")[-2:])
            return (x - box.width / 2, height - y - box.height / 2) if box else (x, height - y)

        routes = []
        for index, (edge, box) in enumerate(zip(diagram.edges, labels, strict=True)):
            spline, label_centre = drawn[f"e{index}"]
            tips = {word[0]: point(word) for word in spline.split() if word[0] in "se"}
            points = [point(word) for word in spline.split() if word[0] not in "se"]
            heading = _heading(point(centres[edge.first]), point(centres[edge.second]), arrangement.direction)
            routes.append(Route(points, tips.get("s"), tips.get("e"), point(label_centre, box), heading))
    except (ValueError, KeyError, AttributeError) as error:
        raise LayoutError from error
    if not all(route.points for route in routes):  # An edge that Graphviz could not route has no position.
        raise LayoutError
    corners = {name: point(centres[name], box) for name, box in boxes.items()}
    return Layout(arrangement, width, height, boxes, labels, corners, routes)
