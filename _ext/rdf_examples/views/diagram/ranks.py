"""Place a small diagram with Graphviz: parents above their children, or else left of them.

Graphviz gets boxes of a fixed size and no text, so the result does not depend on installed fonts.
"""

from __future__ import annotations

from collections import Counter
from math import copysign

from . import engine
from .boxes import LINE, NARROW, WIDE, Box, Measure, card_box, label_box
from .cards import Diagram
from .geometry import Layout, Point, Route

_ARRANGEMENTS = (("TB", WIDE), ("TB", NARROW), ("LR", WIDE), ("LR", NARROW))
_CARD_GAP = 22
_SPACER = '<<table border="0" fixedsize="true" width="{:.0f}" height="{:.0f}"><tr><td></td></tr></table>>'


def in_ranks(diagram: Diagram, room: float) -> Layout | None:
    """Return the first arrangement that fits the width `room`, if any does."""
    depths = depths_of(diagram)
    for direction, measure in _ARRANGEMENTS[:2] if diagram.chains else _ARRANGEMENTS:
        # Down to where the graph first branches, a card has the whole width to itself.
        alone = _trunk(depths) if direction == "TB" else set()
        boxes = {name: card_box(card, WIDE if name in alone else measure) for name, card in diagram.cards.items()}
        widths: Counter[int] = Counter()
        for name, box in boxes.items():
            widths[depths[name]] += int(box.width)
        if direction == "TB" and measure == WIDE and max(widths.values()) > room:
            continue  # It would not fit, so Graphviz need not be asked.
        if (layout := place(diagram, direction, measure, boxes)) and layout.width <= room:
            return layout
    return None


def depths_of(diagram: Diagram) -> dict[str, int]:
    parents = {name: {edge.first for edge in diagram.edges if edge.second == name} for name in diagram.cards}
    depths: dict[str, int] = {}
    while waiting := [name for name in parents if name not in depths]:
        ready = [name for name in waiting if parents[name] <= depths.keys()] or waiting[:1]  # On a cycle, none is.
        depths |= dict.fromkeys(ready, len(set(depths.values())))
    return depths


def _trunk(depths: dict[str, int]) -> set[str]:
    crowded = min((depth for depth, count in Counter(depths.values()).items() if count > 1), default=len(depths))
    return {name for name, depth in depths.items() if depth < crowded}


def _source(diagram: Diagram, direction: str, boxes: dict[str, Box], labels: list[Box]) -> str:
    import graphviz  # Only views need it.

    # A colon in a node's id would name a port, so the ids are synthetic.
    ids = {name: f"n{index}" for index, name in enumerate(boxes)}
    spacing = {"nodesep": f"{_CARD_GAP / 72:.2f}", "ranksep": "0.3"}
    # The limits bound the time that a tangled graph takes.
    limits = {"nslimit": "8", "nslimit1": "8", "mclimit": "1"}
    dot = graphviz.Digraph(
        graph_attr={"rankdir": direction, **spacing, **limits},
        node_attr={"shape": "box", "label": "", "fixedsize": "true"},
        edge_attr={"arrowsize": "0.7"},
    )
    # Nothing here is an author's text, so nothing needs the quoting that `dot.node` and `dot.edge` spend their time on.
    dot.body += [f"{ids[name]} [width={b.width / 72:.4f} height={b.height / 72:.4f}]\n" for name, b in boxes.items()]
    dot.body += [f"{{rank=min {ids[name]}}}\n" for name in diagram.starts if name in ids]
    chains = (" ".join(ids[name] for name in chain) for chain in diagram.chains if chain[0] in ids)
    dot.body += [f"{{rank=same {chain}}}\n" for chain in chains]
    for index, (edge, box) in enumerate(zip(diagram.edges, labels, strict=True)):
        ends = "both" if edge.forward and edge.backward else "forward" if edge.forward else "back"
        label, weight = _SPACER.format(box.width, box.height), "12" if edge.is_chain else "1"
        attributes = f"label={label} dir={ends} id=e{index} weight={weight}"
        dot.body.append(f"{ids[edge.first]} -> {ids[edge.second]} [{attributes}]\n")
    return str(dot.source)


def _heading(start: Point, end: Point, direction: str) -> Point:
    dx, dy = end[0] - start[0], end[1] - start[1]
    return (0, copysign(1, dy)) if direction == "TB" and abs(dy) > 1 else (copysign(1, dx), 0)


def place(diagram: Diagram, direction: str, measure: Measure, boxes: dict[str, Box]) -> Layout | None:
    labels = [label_box(edge, measure) for edge in diagram.edges]
    try:
        placed = engine.place(_source(diagram, direction, boxes, labels))
        _, _, width, height = map(float, placed.bounds.split(","))

        def point(text: str, box: Box | None = None) -> Point:
            """Convert a position from Graphviz, which gives centres and counts upwards from the bottom."""
            x, y = map(float, text.split(",")[-2:])
            return (x - box.width / 2, height - y - box.height / 2) if box else (x, height - y)

        centres = {name: placed.nodes[f"n{index}"] for index, name in enumerate(boxes)}
        routes = []
        for index, (edge, box) in enumerate(zip(diagram.edges, labels, strict=True)):
            spline, label_centre = placed.edges[f"e{index}"]
            tips = {word[0]: point(word) for word in spline.split() if word[0] in "se"}
            points = [point(word) for word in spline.split() if word[0] not in "se"]
            heading = _heading(point(centres[edge.first]), point(centres[edge.second]), direction)
            corner = point(label_centre, box)
            if diagram.chains and edge.is_chain and edge.forward and edge.backward:
                # Graphviz puts both names above the line, where it keeps no room for them.
                corner = (corner[0], points[0][1] - LINE * len(box.runs[0].lines))
            routes.append(Route(points, tips.get("s"), tips.get("e"), corner, heading))
    except (ValueError, KeyError, AttributeError):
        return None
    corners = {name: point(centres[name], box) for name, box in boxes.items()}
    # An edge that Graphviz could not route has no position.
    return Layout(width, height, boxes, labels, corners, routes) if all(route.points for route in routes) else None
