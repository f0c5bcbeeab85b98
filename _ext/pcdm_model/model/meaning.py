"""The checks that no shape can make: of order, membership, containers, parts of pages and dates."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from rdf_examples import Fault, Severity

from ..vocabulary import PROXY_FOR, PROXY_IN
from .container_faults import container_faults
from .dates import date_faults
from .kinds import Kind
from .membership import contradictions
from .order import Disorder, order_of
from .part_faults import part_faults
from .repository import Repository
from .structure import Structure, structures


class Meaning:
    def __init__(self, repository: Repository) -> None:
        self.repository = repository
        self.disorders: list[Disorder] = []
        tops = [*repository.tops(repository.aggregations), *repository.aggregations]
        self.structures: dict[str, Structure] = structures(repository, tops, self.disorders)
        self._check_other_aggregations()
        faulty = dict(container_faults(repository))
        # What a faulty container yields is no second fault.
        beside_faulty = {container.owner for container in faulty}
        sound = [container for container in repository.links.containers if container.owner not in beside_faulty]
        self._others = [*faulty.values(), *contradictions(repository.context, sound)]
        self._others += [fault for work in self.structures.values() for fault in part_faults(repository, work)]
        self._others += date_faults(repository.context)

    def _check_other_aggregations(self) -> None:
        """A Range in no Work has an order too, and so has whatever else a Proxy is in."""
        repository = self.repository
        graphs = (repository.graph, repository.links.implied)
        named = {name for graph in graphs for name in graph.by_value(PROXY_IN) if isinstance(name, str)}
        named -= {name for item in self.structures.values() for name in (*item.contents, *item.other_orders)}
        for name in repository.sorted(filter(repository.graph.describes, named)):
            if repository.kind(name) in (Kind.WORK, Kind.COLLECTION, Kind.CONTAINER):
                continue
            if any(repository.graph.objects(proxy, PROXY_FOR) for proxy in repository.proxies(name)):
                try:
                    order_of(repository, name)
                except Disorder as disorder:
                    self.disorders.append(disorder)

    def faults(self, known: Iterable[Fault], in_doubt: Collection[str] = ()) -> Iterator[Fault]:
        """Less those that say again what an error in `known` says, and those about what could not be read."""
        errors = [fault for fault in known if fault.severity == Severity.ERROR]
        places = {fault.start for fault in errors}
        explained = {fault.resource for fault in errors if fault.rule}.union(in_doubt)
        for disorder in distinct(self.disorders):
            if explained.isdisjoint(disorder.involved):
                yield from (fault for fault in disorder.faults if fault.start not in places)
        yield from (fault for fault in self._others if fault.start not in places and fault.resource not in in_doubt)


def distinct(disorders: Iterable[Disorder]) -> list[Disorder]:
    """Two Works may reach the same fault from different sides."""
    return list({frozenset(item.involved): item for item in reversed(list(disorders))}.values())[::-1]
