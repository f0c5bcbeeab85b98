"""Where everything in a diagram is. One layout serves SVG, PDF and PNG."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from .boxes import Box

Point = tuple[float, float]


class Route(NamedTuple):
    # A start, then three points for each Bézier segment.
    points: list[Point]
    start_tip: Point | None
    end_tip: Point | None
    label_corner: Point
    # A step of unit length, along one axis, from the first card towards the second.
    heading: Point

    def shifted(self, by: Point) -> Route:
        tips = (tip and moved(tip, by) for tip in (self.start_tip, self.end_tip))
        points = [moved(point, by) for point in self.points]
        return Route(points, next(tips), next(tips), moved(self.label_corner, by), self.heading)


@dataclass
class Layout:
    width: float
    height: float
    boxes: dict[str, Box]
    labels: list[Box]
    corners: dict[str, Point]
    routes: list[Route]


def moved(point: Point, by: Point) -> Point:
    return point[0] + by[0], point[1] + by[1]
