"""Find the loops that a path forms in a graph, in linear time."""

from __future__ import annotations

from ..rdf.triples import Term
from .data import Data
from .paths import Path


def loops(data: Data, step: Path) -> list[set[Term]]:
    """The sets of nodes that lead back to themselves: Kosaraju's algorithm, without recursion."""
    forward, back = data.follower(step), data.follower(step.inverse())
    starts = [
        node for part in step.steps() for graph in (data.graph, data.facts) for node in graph.by_value(part.predicate)
    ]
    finished: list[Term] = []
    seen: set[Term] = set()
    for start in starts:
        if start in seen:
            continue
        seen.add(start)
        stack = [(start, iter(forward(start)))]
        while stack:
            following = next((node for node in stack[-1][1] if node not in seen), None)
            if following is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(following)
                stack.append((following, iter(forward(following))))
    found = []
    for root in reversed(finished):
        if root not in seen:
            continue
        seen.remove(root)
        group = [root]
        for node in group:
            earlier = [other for other in back(node) if other in seen]
            seen.difference_update(earlier)
            group += earlier
        if len(group) > 1 or root in forward(root):
            found.append(set(group))
    return found
