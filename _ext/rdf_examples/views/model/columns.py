"""Set a tree under its root, which becomes a banner. Its branches hang from it in columns of about one height."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..diagram.boxes import WIDE, Measure, card_box
from ..diagram.cards import Diagram
from ..diagram.geometry import Layout, moved
from ..diagram.lanes import Lanes
from ..diagram.tree import Tree

_GAP = 18


def in_columns(diagram: Diagram, measure: Measure, count: int) -> Layout:
    tree = diagram.tree
    assert tree
    [root] = (name for name in diagram.cards if name not in tree.reached_by)
    branches = tree.children[root]
    alone = {name: _column(diagram, tree, root, [name], measure)[1] for name in branches}
    heights = {name: layout.height - layout.boxes[root].height for name, layout in alone.items()}
    banner = card_box(diagram.cards[root], WIDE)
    shares: list[list[str]] = [[] for _ in range(min(count, len(branches)))]
    for name in sorted(branches, key=lambda name: -heights[name]):
        min(shares, key=lambda share: sum(heights[other] for other in share)).append(name)
    whole, routes, x = Layout(0, 0, {}, [], {}, []), {}, 0.0
    for share in shares:
        part, layout = _column(diagram, tree, root, sorted(share, key=branches.index), measure)
        # Each column has a copy of the root, and its lines start where that ends.
        by = (x, banner.height - layout.boxes[root].height)
        whole.boxes |= layout.boxes
        whole.corners |= {name: moved(corner, by) for name, corner in layout.corners.items()}
        for edge, label, route in zip(part.edges, layout.labels, layout.routes, strict=True):
            routes[edge.second] = label, route.shifted(by)
        x += layout.width + _GAP
        whole.height = max(whole.height, layout.height + by[1])
    whole.width = max(x - _GAP, banner.width)
    whole.boxes[root], whole.corners[root] = replace(banner, width=whole.width), (0, 0)
    whole.labels = [routes[edge.second][0] for edge in diagram.edges]
    whole.routes = [routes[edge.second][1] for edge in diagram.edges]
    return whole


def _column(
    diagram: Diagram, tree: Tree, root: str, branches: Sequence[str], measure: Measure
) -> tuple[Diagram, Layout]:
    own = Tree([root], tree.children | {root: list(branches)}, {}, tree.reached_by)
    cards = {name: diagram.cards[name] for name in own.in_order()}
    cards[root] = replace(cards[root], title=replace(cards[root].title, shown=" "), types=(), rows=[])
    part = replace(diagram, cards=cards, edges=[edge for edge in diagram.edges if edge.second in cards], tree=own)
    return part, Lanes(part, own, measure, 1, may_span=False).layout()
