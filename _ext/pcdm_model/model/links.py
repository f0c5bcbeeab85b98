"""The links between resources: stated, yielded by containers, or implied by the linked lists of Hyrax and Valkyrie."""

from collections.abc import Iterator

from rdf_examples import Context, Graph

from ..platforms import fedora, hyrax, islandora, valkyrie
from ..vocabulary import DCTERMS, FIRST, HAS_MEMBER, INVERSES, LAST, MEMBER_OF, NEXT, PREV, PROXY_FOR, PROXY_IN
from .membership import Triple, containers

# From a File to bytes that are not at its own IRI, in order of preference.
TO_BYTES = (*fedora.TO_BYTES, islandora.DESCRIBES)


class PcdmLinks:
    def __init__(self, context: Context) -> None:
        self.graph = context.graph
        self.containers = list(containers(context))
        self.implied = Graph(item.statement(member) for item in self.containers for member in item.members)
        self._graphs = (context.graph, self.implied)
        # The Proxies that are only there to make a member. They give it no position in an order.
        inserted = (proxy for item in self.containers if item.inserted == PROXY_FOR for proxy in item.contents)
        self.member_proxies = {proxy for proxy in inserted if not self._is_in_a_chain(proxy)}
        # The nodes that look like Proxies, and order no members.
        self.idle_nodes = {*stale_nodes(self.graph), *value_nodes(self.graph)}
        # The resource that is meant, for each address that only stands for one.
        self.aliases = islandora.aliases(self.graph)
        self.implied.extend(self._equivalent_links())
        # The aggregations whose Proxies do not name them, with those Proxies.
        chains = unnamed_chains(self.graph, self.implied).items()
        self.unnamed = {start: proxies for start, proxies in chains if start not in self.idle_nodes}
        self.implied.extend([triple for entry in self.unnamed.items() for triple in self._implied_by_chain(*entry)])

    def subjects(self, predicate: str, value: str) -> set[str]:
        return {subject for graph in self._graphs for subject in graph.subjects(predicate, value)}

    def objects(self, subject: str, predicate: str) -> set[str]:
        found = {value for graph in self._graphs for value in graph.links(subject, predicate)}
        return {self.aliases.get(value, value) for value in found} if self.aliases and predicate in INVERSES else found

    def proxies_in(self, aggregation: str) -> set[str]:
        """Return the Proxies that give a member a position in the aggregation's order."""
        return self.subjects(PROXY_IN, aggregation) - self.member_proxies - self.idle_nodes

    def _equivalent_links(self) -> Iterator[Triple]:
        graph = self.graph
        for address, meant in self.aliases.items():
            yield from ((subject, link, meant) for link in INVERSES for subject in graph.subjects(link, address))
        for collection, members in graph.by_value(valkyrie.IN_COLLECTION).items():
            if isinstance(collection, str):
                yield from ((member, MEMBER_OF, collection) for member in members)

    def either_way(self, resource: str, relation: str) -> set[str]:
        return self.objects(resource, relation) | self.subjects(INVERSES[relation], resource)

    def _is_in_a_chain(self, proxy: str) -> bool:
        has_link = any(self.graph.objects(proxy, link) for link in (NEXT, PREV))
        return has_link or any(self.graph.subjects(link, proxy) for link in (NEXT, PREV, FIRST, LAST))

    def _implied_by_chain(self, aggregation: str, proxies: list[str]) -> Iterator[Triple]:
        yield from ((proxy, PROXY_IN, aggregation) for proxy in proxies)
        targets = [target for proxy in proxies for target in self.graph.links(proxy, PROXY_FOR)]
        # Where membership is stated as well, a Proxy that outlived its page must not bring it back.
        if self.either_way(aggregation, HAS_MEMBER).isdisjoint(targets):
            yield from ((aggregation, HAS_MEMBER, target) for target in targets)


def nodes_of(graph: Graph, *holders: str) -> list[str]:
    """Return the nodes of a linked list, followed from both ends so that a broken list still gives both parts."""
    ends = (end for holder in holders for link in (FIRST, LAST) for end in graph.links(holder, link))
    found = list(dict.fromkeys(ends))
    seen = set(found)
    for node in found:
        neighbours = {other for link in (NEXT, PREV) for other in graph.links(node, link)} - seen
        found += sorted(neighbours)
        seen |= neighbours
    return found


def stale_nodes(graph: Graph) -> Iterator[str]:
    """Yield the nodes of old lists. In Hyrax, each save writes a new list into list_source, and leaves the old."""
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
    """Yield the lists that order a Valkyrie record's other properties, such as its creators, and their nodes."""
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
    """Return the aggregations whose Proxies have no ore:proxyIn, each with those Proxies."""
    starts = {start: None for end in (FIRST, LAST) for found in stated.by_value(end).values() for start in found}
    return {start: proxies for start in starts if (proxies := _unnamed_chain(stated, implied, start))}


def _unnamed_chain(stated: Graph, implied: Graph, aggregation: str) -> list[str]:
    """Return the Proxies, if none has ore:proxyIn. If some do, the others have a fault, and not a dialect."""
    found = nodes_of(stated, aggregation)
    if any(stated.links(proxy, PROXY_IN) or implied.links(proxy, PROXY_IN) for proxy in found):
        return []
    return [proxy for proxy in found if stated.objects(proxy, PROXY_FOR)]
