"""The tree whose links are drawn in a model that is too tangled for them all."""

from __future__ import annotations

from collections.abc import Sequence

from ..diagram.links import Link
from ..diagram.tree import Tree


def spanning_tree(names: Sequence[str], links: Sequence[Link[str]], starts: Sequence[str]) -> Tree:
    """It grows from one of the `starts`, or from the card that leads to most others, along the links where it can."""
    down: dict[str, list[Link[str]]] = {name: [] for name in names}
    up: dict[str, list[Link[str]]] = {name: [] for name in names}
    for link in links:
        back = link.seen_from(link.second)
        down[link.first].append(link)
        (down if link.forward and link.backward else up)[link.second].append(back)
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
