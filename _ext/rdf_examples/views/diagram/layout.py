"""Place the cards with Graphviz, trying arrangements until one fits a page's column.

Graphviz gets boxes of a fixed size and no text, so the result does not depend on installed fonts.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from .arrangement import Arrangement, graph_source
from .boxes import NARROW, WIDE, Box, card_box, label_box
from .model import Diagram

# A column of 600 px, the narrowest among the usual themes, shows this width with text of 10 px.
FIT_WIDTH = 700

Point = tuple[float, float]


class Route(NamedTuple):
    # A start, then three points for each Bézier segment.
    points: list[Point]
    start_tip: Point | None
    end_tip: Point | None
    label_corner: Point


@dataclass
class Layout:
    arrangement: Arrangement
    width: float
    height: float
    boxes: Mapping[str, Box]
    labels: list[Box]
    corners: dict[str, Point]
    routes: list[Route]


class LayoutError(Exception):
    pass


def lay_out(diagram: Diagram) -> Layout:
    tried = []
    for arrangement in _arrangements(diagram):
        try:
            layout = _place(diagram, arrangement)
        except LayoutError:
            continue
        if layout.width <= FIT_WIDTH:
            return layout
        tried.append(layout)
    if not tried:
        raise LayoutError("Graphviz could not place the cards")
    # A reader scrolls down more readily than across.
    return min(tried, key=lambda layout: layout.width + layout.height / 4)


def _arrangements(diagram: Diagram) -> Iterator[Arrangement]:
    """In order of preference: parents above children, then left of them, then in ever shorter rows."""
    has_chain = any(edge.is_chain for edge in diagram.edges)
    yield Arrangement("TB", WIDE, chains_across=True)
    yield Arrangement("TB", NARROW, chains_across=True)
    if has_chain:
        yield Arrangement("TB", NARROW)
    if len(diagram.cards) <= 9 or not diagram.edges:
        yield Arrangement("TB", NARROW, row_width=FIT_WIDTH - 60)
    yield Arrangement("LR", WIDE, chains_across=True)
    yield Arrangement("LR", NARROW, chains_across=True)
    if len(diagram.cards) <= 6:
        yield Arrangement("TB", NARROW, row_width=FIT_WIDTH * 2 // 3)
        yield Arrangement("TB", NARROW, row_width=1)


def _place(diagram: Diagram, arrangement: Arrangement) -> Layout:
    import pygraphviz  # Only views need it.

    boxes = {name: card_box(card, arrangement.measure) for name, card in diagram.cards.items()}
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
    graph = pygraphviz.AGraph(string=graph_source(diagram, arrangement, boxes, nodes, edges))
    try:
        graph.layout("dot")
        _, _, width, height = map(float, graph.graph_attr["bb"].split(","))

        def point(text: str, box: Box | None = None) -> Point:
            """Graphviz gives centres, and counts upwards from the bottom."""
            x, y = map(float, text.split(",")[-2:])
            return (x - box.width / 2, height - y - box.height / 2) if box else (x, height - y)

        corners = {name: point(graph.get_node(f"n{i}").attr["pos"], box) for i, (name, box) in enumerate(boxes.items())}
        drawn = {edge.attr["id"]: edge.attr for edge in graph.edges_iter()}
        routes = []
        for index, box in enumerate(labels):
            words = drawn[f"e{index}"]["pos"].split()
            tips = {word[0]: point(word) for word in words if word[0] in "se"}
            points = [point(word) for word in words if word[0] not in "se"]
            routes.append(Route(points, tips.get("s"), tips.get("e"), point(drawn[f"e{index}"]["lp"], box)))
    except (
        ValueError,
        KeyError,
        AttributeError,
    ) as error:  # An edge that it could not route has no position.
        raise LayoutError from error
    finally:
        graph.close()
    return Layout(arrangement, width, height, boxes, labels, corners, routes)
