"""Lay a small model out as bars: each card is as wide as its links need, and each link is one vertical line.

No line bends or crosses, and a label has its line's column to itself. Not every model can be laid out like that.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, islice
from typing import NamedTuple

from ..diagram.boxes import Measure, card_box, label_box
from ..diagram.cards import Diagram
from ..diagram.geometry import Layout, Route
from ..diagram.ranks import depths_of

_MOST_COLUMNS = 6
# The search gives up after this many steps for each number of columns, and compares this many results.
_MOST_STEPS, _MOST_RESULTS = 4000, 40
_ARROW = 7
# From a column's left side to its line, between two columns, and above and below a label.
_INSET, _GAP, _LABEL_GAP = 11, 9, 13
Spans = dict[str, range]


class _Edge(NamedTuple):
    ends: tuple[str, str]
    # The rows of its upper and its lower card.
    top: int
    bottom: int


_Plan = tuple[dict[_Edge, int], Spans]


def in_bars(diagram: Diagram, measures: Sequence[Measure], room: float) -> Layout | None:
    """Return a layout with the fewest columns, at the first of the measures that fits."""
    rows = depths_of(diagram)
    lines = [_Edge((edge.first, edge.second), *sorted((rows[edge.first], rows[edge.second]))) for edge in diagram.edges]
    side_by_side = Counter(gap for line in lines for gap in range(line.top, line.bottom))
    for count in range(max(side_by_side.values()), _MOST_COLUMNS + 1):
        if found := list(islice(_search(lines, rows, count), _MOST_RESULTS)):
            for measure in measures:
                layouts = (_place(diagram, measure, rows, lines, plan) for plan in found)
                if (best := min(layouts, key=_total_width)).width <= room:
                    return best
            break
    return None


def _total_width(layout: Layout) -> float:
    return len(layout.boxes) * layout.width + sum(box.width for box in layout.boxes.values())


def _search(lines: Sequence[_Edge], rows: dict[str, int], count: int) -> Iterator[_Plan]:
    """Yield ways to give each line a column, with the columns that each card then covers."""
    order = sorted(lines, key=lambda line: (line.top, -line.bottom))
    stack: list[_Plan] = [({}, {})]
    for _ in range(_MOST_STEPS):
        if not stack:
            return
        columns, spans = stack.pop()
        if len(columns) == len(order):
            yield columns, spans
            continue
        line = order[len(columns)]
        taken = {column for other, column in columns.items() if other.bottom > line.top}
        for column in sorted(set(range(count)) - taken, reverse=True):
            placed = columns | {line: column}
            wider = spans | {end: _including(spans.get(end), column) for end in line.ends}
            is_clear = not any(column in span and line.top < rows[name] < line.bottom for name, span in wider.items())
            if is_clear and all(_has_room(end, wider, placed, rows) for end in line.ends):
                stack.append((placed, wider))


def _including(span: range | None, column: int) -> range:
    return range(min(span.start, column), max(span.stop, column + 1)) if span else range(column, column + 1)


def _has_room(name: str, spans: Spans, columns: dict[_Edge, int], rows: dict[str, int]) -> bool:
    own, row = spans[name], rows[name]
    beside = (span for other, span in spans.items() if other != name and rows[other] == row)
    if any(span.start < own.stop and own.start < span.stop for span in beside):
        return False
    return not any(column in own and line.top < row < line.bottom for line, column in columns.items())


def _place(diagram: Diagram, measure: Measure, rows: dict[str, int], lines: Sequence[_Edge], plan: _Plan) -> Layout:
    columns, spans = plan
    boxes = {name: card_box(card, measure) for name, card in diagram.cards.items()}
    labels = [label_box(edge, measure) for edge in diagram.edges]
    widths = [0.0] * max(span.stop for span in spans.values())
    for line, label in zip(lines, labels, strict=True):
        widths[columns[line]] = max(widths[columns[line]], _INSET + 3 + label.width + _GAP)
    for name in sorted(boxes, key=lambda name: len(spans[name])):
        lacking = boxes[name].width + _GAP - sum(widths[column] for column in spans[name])
        widths[spans[name][-1]] += max(0, lacking)
    lefts, tops, bottoms = [0.0, *accumulate(widths)], [0.0], list[float]()
    labelled = list(zip(lines, labels, strict=True))
    for row in range(max(rows.values()) + 1):
        ending = (bottoms[line.top] + label.height for line, label in labelled if line.bottom == row)
        tops += [max(*ending, bottoms[-1], 0) + 2 * _LABEL_GAP] if row else []
        bottoms.append(tops[row] + max(box.height for name, box in boxes.items() if rows[name] == row))
    corners = {name: (lefts[spans[name].start], tops[rows[name]]) for name in boxes}
    boxes = {name: replace(box, width=lefts[spans[name].stop] - _GAP - corners[name][0]) for name, box in boxes.items()}
    routes = []
    for edge, line, label in zip(diagram.edges, lines, labels, strict=True):
        x, down = lefts[columns[line]] + _INSET, 1 if rows[edge.first] == line.top else -1
        upper = line.ends[::down][0]
        first, second = (corners[upper][1] + boxes[upper].height, tops[line.bottom])[::down]
        start = (x, first + down * _ARROW if edge.backward else first)
        end = (x, second - down * _ARROW if edge.forward else second)
        tips = (x, first) if edge.backward else None, (x, second) if edge.forward else None
        routes.append(Route([start, start, end, end], *tips, (x + 3, (first + second - label.height) / 2), (0, down)))
    return Layout(lefts[-1] - _GAP, bottoms[-1], boxes, labels, corners, routes)
