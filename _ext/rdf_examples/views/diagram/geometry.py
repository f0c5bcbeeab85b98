"""The positions of everything in a diagram, and of its page breaks. One layout serves SVG, PDF and PNG."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from .boxes import LINE, Box

Point = tuple[float, float]
# With a legend, a part of this height fits on A4 or US Letter paper.
_PAGE = 760
_CLEARANCE = 3


class Route(NamedTuple):
    # A start, then three points for each Bézier segment.
    points: list[Point]
    start_tip: Point | None
    end_tip: Point | None
    label_corner: Point
    # A step of unit length, along one axis, from the first card towards the second.
    heading: Point

    def shifted(self, by: Point) -> Route:
        tips = (tip and _moved(tip, by) for tip in (self.start_tip, self.end_tip))
        points = [_moved(point, by) for point in self.points]
        return Route(points, next(tips), next(tips), _moved(self.label_corner, by), self.heading)


@dataclass
class Layout:
    width: float = 0
    height: float = 0
    boxes: dict[str, Box] = field(default_factory=dict)
    labels: list[Box] = field(default_factory=list)
    corners: dict[str, Point] = field(default_factory=dict)
    routes: list[Route] = field(default_factory=list)

    def include(self, part: Layout, offset: Point) -> list[tuple[Box, Route]]:
        """Add the cards of another layout at an offset. Return its labels and moved routes, for `set_edges`."""
        self.boxes |= part.boxes
        self.corners |= {name: _moved(corner, offset) for name, corner in part.corners.items()}
        self.height = max(self.height, offset[1] + part.height)
        return [(label, route.shifted(offset)) for label, route in zip(part.labels, part.routes, strict=True)]

    def set_edges(self, edges: list[tuple[Box, Route]]) -> None:
        self.labels, self.routes = [label for label, _ in edges], [route for _, route in edges]


def _moved(point: Point, by: Point) -> Point:
    return point[0] + by[0], point[1] + by[1]


def page_breaks(layout: Layout) -> list[int]:
    """Return the heights at which to cut: between cards where possible, and otherwise between two lines of text."""
    if layout.height <= _PAGE:
        return []
    placed = [(layout.corners[name][1], box) for name, box in layout.boxes.items()]
    placed += [(route.label_corner[1], box) for route, box in zip(layout.routes, layout.labels, strict=True)]
    boxes = [(top - _CLEARANCE, top + box.height + _CLEARANCE) for top, box in placed if box.runs]
    texts = [(top + run.y, top + run.y + LINE * len(run.lines)) for top, box in placed for run in box.runs]
    cuts = [0]
    while layout.height - cuts[-1] > _PAGE:
        heights = range(cuts[-1] + _PAGE, cuts[-1] + _PAGE // 3, -1)
        free = (y for spans in (boxes, texts) for y in heights if not any(top < y < bottom for top, bottom in spans))
        cuts.append(next(free, heights[0]))
    return cuts[1:]
