"""The linked list of nodes in which both ActiveFedora and Valkyrie keep an order."""

from __future__ import annotations

from collections.abc import Iterator

from rdf_examples import Graph

from ..platforms import hyrax, valkyrie
from ..vocabulary import DCTERMS, FIRST, LAST, NEXT, PREV, PROXY_FOR, PROXY_IN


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


def stale_nodes(graph: Graph) -> Iterator[str]:
    """In Hyrax, each save writes a new list into list_source, and leaves the nodes of the old one there."""
    by_list: dict[str, list[str]] = {}
    for node in graph.resources():
        if hyrax.IN_LIST in node:
            by_list.setdefault(node.partition("#")[0], []).append(node)
    for source, nodes in by_list.items():
        # Without the list's own description, nothing tells an old node from one that was cut off.
        if graph.describes(source):
            work = source.rpartition("/")[0]
            live = {*graph.links(source, DCTERMS + "hasPart"), *nodes_of(graph, source, work)}
            yield from (node for node in nodes if node not in live)


def value_nodes(graph: Graph) -> Iterator[str]:
    """The lists that order a Valkyrie record's other properties, such as its creators, and their nodes."""
    by_record: dict[str, list[str]] = {}
    for node in graph.resources():
        if "#" in node and valkyrie.is_its_record(graph, record := node.partition("#")[0]):
            about = graph.properties(node)
            if (FIRST in about or PROXY_FOR in about) and PROXY_IN not in about:
                by_record.setdefault(record, []).append(node)
    for record, nodes in by_record.items():
        of_members = set(nodes_of(graph, record))
        yield from (node for node in nodes if node not in of_members)


def unnamed_chains(stated: Graph, implied: Graph) -> dict[str, list[str]]:
    """The aggregations whose Proxies do not name them, with those Proxies."""
    starts = {start: None for end in (FIRST, LAST) for found in stated.by_value(end).values() for start in found}
    return {start: proxies for start in starts if (proxies := _unnamed_chain(stated, implied, start))}


def _unnamed_chain(stated: Graph, implied: Graph, aggregation: str) -> list[str]:
    """If some of its Proxies name an aggregation, the others have a fault, and not a dialect."""
    found = nodes_of(stated, aggregation)
    if any(stated.links(proxy, PROXY_IN) or implied.links(proxy, PROXY_IN) for proxy in found):
        return []
    return [proxy for proxy in found if stated.objects(proxy, PROXY_FOR)]
