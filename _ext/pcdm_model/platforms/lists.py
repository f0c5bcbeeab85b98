"""The linked list of nodes in which both ActiveFedora and Valkyrie keep an order."""

from __future__ import annotations

from rdf_examples import Graph

from ..vocabulary import FIRST, LAST, NEXT, PREV


def nodes_of(graph: Graph, *holders: str) -> list[str]:
    """From both ends, so that a list that is cut still has both of its parts."""
    ends = (end for holder in holders for link in (FIRST, LAST) for end in graph.links(holder, link))
    found = list(dict.fromkeys(ends))
    seen = set(found)
    for node in found:
        neighbours = {other for link in (NEXT, PREV) for other in graph.links(node, link)} - seen
        found += sorted(neighbours)
        seen |= neighbours
    return found
