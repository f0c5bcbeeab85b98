"""Choose and place the tree of links that is drawn for a model too tangled to show them all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..diagram.boxes import WIDE, Box, Measure, card_box
from ..diagram.cards import Diagram
from ..diagram.geometry import Layout, Route
from ..diagram.lanes import Lanes
from ..diagram.links import Link
from ..diagram.tree import Tree

_GAP = 18


def spanning_tree(names: Sequence[str], links: Sequence[Link[str]], starts: Sequence[str]) -> Tree:
    """Grow a tree from the `starts`, or else the card with most links out, in the links' direction where possible."""
    down: dict[str, list[Link[str]]] = {name: [] for name in names}
    up: dict[str, list[Link[str]]] = {name: [] for name in names}
    for link in links:
        down[link.first].append(link)
        (down if link.forward and link.backward else up)[link.second].append(link.flipped)
    tree, placed = Tree(), set()
    for root in sorted(names, key=lambda name: (name not in starts, -len(down[name]))):
        if root in placed:
            continue
        tree.roots.append(root)
        placed.add(root)
        onward, against = list(down[root]), list(up[root])
        while onward or against:
            link = (onward or against).pop(0)
            if link.second not in placed:
                placed.add(link.second)
                tree.children.setdefault(link.first, []).append(link.second)
                tree.reached_by[link.second] = link
                onward += down[link.second]
                against += up[link.second]
    return tree


def in_columns(diagram: Diagram, measure: Measure, count: int) -> Layout:
    """Lay a tree out under its root, which becomes a banner, with the branches in columns of similar height."""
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
    whole, routes, x = Layout(), dict[str, tuple[Box, Route]](), 0.0
    for share in shares:
        part, layout = _column(diagram, tree, root, sorted(share, key=branches.index), measure)
        # Each column has a copy of the root, and its lines start where that ends.
        edges = whole.include(layout, (x, banner.height - layout.boxes[root].height))
        routes |= zip((edge.second for edge in part.edges), edges, strict=True)
        x += layout.width + _GAP
    whole.width = max(x - _GAP, banner.width)
    whole.boxes[root], whole.corners[root] = replace(banner, width=whole.width), (0, 0)
    whole.set_edges([routes[edge.second] for edge in diagram.edges])
    return whole


def _column(
    diagram: Diagram, tree: Tree, root: str, branches: Sequence[str], measure: Measure
) -> tuple[Diagram, Layout]:
    own = Tree([root], tree.children | {root: list(branches)}, {}, tree.reached_by)
    cards = {name: diagram.cards[name] for name in own.in_order()}
    cards[root] = replace(cards[root], title=replace(cards[root].title, shown=" "), types=(), rows=[])
    part = replace(diagram, cards=cards, edges=[edge for edge in diagram.edges if edge.second in cards], tree=own)
    return part, Lanes(part, own, measure, 1, may_span=False).layout()
