"""The links between resources: those that are stated, those that containers yield, and those that a chain implies."""

from __future__ import annotations

from collections.abc import Iterator

from rdf_examples import Context, Graph

from ..platforms import fedora, islandora, valkyrie
from ..vocabulary import FIRST, HAS_MEMBER, INVERSES, LAST, MEMBER_OF, NEXT, PREV, PROXY_FOR, PROXY_IN
from .lists import stale_nodes, unnamed_chains, value_nodes
from .membership import Triple, containers

# From a File to bytes that are not at its own IRI, in order of preference.
TO_BYTES = (*fedora.TO_BYTES, islandora.DESCRIBES)


class Links:
    def __init__(self, context: Context) -> None:
        self.graph = context.graph
        self.containers = list(containers(context))
        self.implied = Graph(item.statement(member) for item in self.containers for member in item.members)
        self._graphs = (context.graph, self.implied)
        # The Proxies that are only there to make a member. They give it no place.
        self.member_proxies = {
            proxy
            for container in self.containers
            if container.inserted == PROXY_FOR
            for proxy in container.contents
            if not self._is_in_a_chain(proxy)
        }
        # The nodes that look like Proxies, and order no members.
        self.idle_nodes = {*stale_nodes(self.graph), *value_nodes(self.graph)}
        # The resource that is meant, for each address that only stands for one.
        self.aliases = islandora.aliases(self.graph)
        self.implied.extend(self._in_other_words())
        # The aggregations whose Proxies do not name them, with those Proxies.
        chains = unnamed_chains(self.graph, self.implied).items()
        self.unnamed = {start: proxies for start, proxies in chains if start not in self.idle_nodes}
        self.implied.extend([triple for entry in self.unnamed.items() for triple in self._adopted(*entry)])

    def subjects(self, predicate: str, value: str) -> set[str]:
        return {subject for graph in self._graphs for subject in graph.subjects(predicate, value)}

    def objects(self, subject: str, predicate: str) -> set[str]:
        found = {value for graph in self._graphs for value in graph.links(subject, predicate)}
        return {self.aliases.get(value, value) for value in found} if self.aliases and predicate in INVERSES else found

    def proxies_in(self, aggregation: str) -> set[str]:
        """Those that give a place."""
        return self.subjects(PROXY_IN, aggregation) - self.member_proxies - self.idle_nodes

    def _in_other_words(self) -> Iterator[Triple]:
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

    def _adopted(self, aggregation: str, proxies: list[str]) -> Iterator[Triple]:
        yield from ((proxy, PROXY_IN, aggregation) for proxy in proxies)
        targets = [target for proxy in proxies for target in self.graph.links(proxy, PROXY_FOR)]
        # Where membership is stated as well, a Proxy that outlived its page must not bring it back.
        if self.either_way(aggregation, HAS_MEMBER).isdisjoint(targets):
            yield from ((aggregation, HAS_MEMBER, target) for target in targets)
