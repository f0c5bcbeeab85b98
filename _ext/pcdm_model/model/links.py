"""The links between resources: those that are stated, those that containers yield, and those that a chain implies."""

from __future__ import annotations

from collections.abc import Iterator

from rdf_examples import Context, Graph

from ..vocabulary import FIRST, HAS_MEMBER, INVERSES, LAST, NEXT, PREV, PROXY_FOR, PROXY_IN
from .membership import Triple, containers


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
        # The aggregations whose Proxies do not name them, as in Valkyrie, with those Proxies.
        starts = {
            start: None for end in (FIRST, LAST) for found in self.graph.by_value(end).values() for start in found
        }
        self.unnamed = {start: proxies for start in starts if (proxies := self._unnamed_chain(start))}
        self.implied.extend([triple for entry in self.unnamed.items() for triple in self._adopted(*entry)])

    def subjects(self, predicate: str, value: str) -> set[str]:
        return {subject for graph in self._graphs for subject in graph.subjects(predicate, value)}

    def objects(self, subject: str, predicate: str) -> set[str]:
        return {value for graph in self._graphs for value in graph.links(subject, predicate)}

    def either_way(self, resource: str, relation: str) -> set[str]:
        return self.objects(resource, relation) | self.subjects(INVERSES[relation], resource)

    def _is_in_a_chain(self, proxy: str) -> bool:
        has_link = any(self.graph.objects(proxy, link) for link in (NEXT, PREV))
        return has_link or any(self.graph.subjects(link, proxy) for link in (NEXT, PREV, FIRST, LAST))

    def _unnamed_chain(self, aggregation: str) -> list[str]:
        """If some of its Proxies name an aggregation, the others have a fault, and not a dialect."""
        graph = self.graph
        found = list(dict.fromkeys(end for link in (FIRST, LAST) for end in graph.links(aggregation, link)))
        seen = set(found)
        for proxy in found:
            if self.objects(proxy, PROXY_IN):
                return []
            neighbours = {other for link in (NEXT, PREV) for other in graph.links(proxy, link)} - seen
            found += sorted(neighbours)
            seen |= neighbours
        return [proxy for proxy in found if graph.objects(proxy, PROXY_FOR)]

    def _adopted(self, aggregation: str, proxies: list[str]) -> Iterator[Triple]:
        yield from ((proxy, PROXY_IN, aggregation) for proxy in proxies)
        targets = [target for proxy in proxies for target in self.graph.links(proxy, PROXY_FOR)]
        # Where membership is stated as well, a Proxy that outlived its page must not bring it back.
        if self.either_way(aggregation, HAS_MEMBER).isdisjoint(targets):
            yield from ((aggregation, HAS_MEMBER, target) for target in targets)
