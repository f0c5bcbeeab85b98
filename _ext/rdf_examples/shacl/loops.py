"""Find the loops that a path forms in a graph, in linear time."""

from __future__ import annotations

from ..rdf.triples import Term
from .paths import Path, Walker


def loops(walker: Walker, step: Path) -> list[set[Term]]:
    """The sets of nodes that lead back to themselves: Kosaraju's algorithm, without recursion."""
    graph = walker.graph
    starts = [node for part in step.steps() for node in graph.by_value(part.predicate)]
    finished: list[Term] = []
    seen: set[Term] = set()
    for start in starts:
        if start in seen:
            continue
        seen.add(start)
        stack = [(start, iter(walker.values(start, step)))]
        while stack:
            following = next((node for node in stack[-1][1] if node not in seen), None)
            if following is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(following)
                stack.append((following, iter(walker.values(following, step))))
    back, found = step.inverse(), []
    for root in reversed(finished):
        if root not in seen:
            continue
        seen.remove(root)
        group = [root]
        for node in group:
            earlier = [other for other in walker.values(node, back) if other in seen]
            seen.difference_update(earlier)
            group += earlier
        if len(group) > 1 or root in walker.values(root, step):
            found.append(set(group))
    return found
