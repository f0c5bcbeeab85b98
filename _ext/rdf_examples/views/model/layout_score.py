"""Score a layout made by Graphviz, which does not keep every line out of every label."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, pairwise, product
from math import dist

from ..diagram.geometry import Layout, Point, Route

_STEPS = 8
# A crossing is as bad as this much more line.
_CROSSING = 250
# Each pixel of a line's detour counts as this many more.
_DETOUR = 4
_NEAR = 16
Rectangle = tuple[float, float, float, float]


def tangle(layout: Layout) -> float | None:
    """Return a score, in which lower is better, or None if a label is under a line, a card or another label."""
    lines = [list(_points(route)) for route in layout.routes]
    places = zip(layout.routes, layout.labels, strict=True)
    # A label's box has a margin at its sides, where its own line runs.
    labels = [_rectangle(route.label_corner, box.width, box.height, 4) for route, box in places]
    cards = [_rectangle(layout.corners[name], box.width, box.height, 0) for name, box in layout.boxes.items()]
    if any(_overlap(*pair) for pair in combinations([*labels, *cards], 2)):
        return None
    steps = [(one, other) for line in lines for one, other in pairwise(line)]
    if any(_enters(step, label) for label in labels for step in steps):
        return None
    near = (pair for pair in combinations(lines, 2) if _overlap(*map(_bounds, pair)))
    crossings = sum(_cross(*one, *other) for pair in near for one, other in product(*map(pairwise, pair)))
    detours = sum(sum(dist(*step) for step in pairwise(line)) - dist(line[0], line[-1]) for line in lines)
    length = sum(dist(*step) for step in steps)
    return (crossings + _ambiguous_labels(labels, lines)) * _CROSSING + detours * _DETOUR + length + layout.height


def _ambiguous_labels(labels: list[Rectangle], lines: list[list[Point]]) -> int:
    """Count how often a label is so near to another edge's line that it could be taken for that edge's label."""
    wider = [(left - _NEAR, top - _NEAR, right + _NEAR, bottom + _NEAR) for left, top, right, bottom in labels]
    return sum(
        any(_enters(step, label) for step in pairwise(line))
        for (own, label), (other, line) in product(enumerate(wider), enumerate(lines))
        if own != other
    )


def _points(route: Route) -> Iterator[Point]:
    yield route.points[0]
    for start in range(0, len(route.points) - 1, 3):
        xs, ys = zip(*route.points[start : start + 4], strict=True)
        for step in range(1, _STEPS + 1):
            t = step / _STEPS
            weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
            yield sum(map(float.__mul__, weights, xs)), sum(map(float.__mul__, weights, ys))


def _rectangle(corner: Point, width: float, height: float, margin: float) -> Rectangle:
    return corner[0] + margin, corner[1] + margin / 2, corner[0] + width - margin, corner[1] + height - margin / 2


def _bounds(points: list[Point]) -> Rectangle:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _overlap(one: Rectangle, other: Rectangle) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def _enters(step: tuple[Point, Point], box: Rectangle) -> bool:
    if not _overlap(_bounds(list(step)), box):
        return False
    corners = [(box[0], box[1]), (box[2], box[1]), (box[2], box[3]), (box[0], box[3])]
    return len({_is_left(*step, corner) for corner in corners}) > 1


def _is_left(start: Point, end: Point, point: Point) -> bool:
    return (end[0] - start[0]) * (point[1] - start[1]) > (end[1] - start[1]) * (point[0] - start[0])


def _cross(a: Point, b: Point, c: Point, d: Point) -> bool:
    return _is_left(a, b, c) != _is_left(a, b, d) and _is_left(c, d, a) != _is_left(c, d, b)
