"""Follow the chains of Proxies. A chain that is not one clear line is a fault, and is never guessed at."""

import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from rdf_examples import Fault, Literal, Message, Term

from ..vocabulary import FIRST, HAS_MEMBER, LAST, NEXT, PCDM, PREV, PROXY_FOR
from .kinds import PcdmKind
from .repository import Repository

CODE = "order"
_IN_ORDER = "the order in {aggregation} {problem}"
_NUMBER = re.compile(r"[+-]?[0-9]{1,18}(\.[0-9]{1,18})?")


class OrderError(Exception):
    def __init__(self, fault: Fault, involved: Collection[str] = ()) -> None:
        self.faults = [fault]
        self.involved = involved


class Order(NamedTuple):
    # Each list is one chain. A Work has its Ranges in a chain of their own.
    members: list[str]
    ranges: list[str]
    unordered: list[str]
    is_by_number: bool = False


def order_of(repository: Repository, aggregation: str) -> Order:
    """Return the order of an aggregation's members, or raise OrderError."""
    strays = list(_stray_proxies(repository, aggregation))
    try:
        order = _Chains(repository, aggregation).order()
    except OrderError as error:
        error.faults += strays
        raise
    if strays:
        found = OrderError(strays[0], {str(fault.resource) for fault in strays})
        found.faults = strays
        raise found
    if order.members or repository.kind(aggregation) != PcdmKind.WORK:
        return order
    return _numbered(repository, aggregation, order)


def _stray_proxies(repository: Repository, aggregation: str) -> Iterator[Fault]:
    """Report the Proxies for resources that are not members. One that has outlived its page must not restore it."""
    context, links = repository.context, repository.links
    owners = [aggregation]
    if repository.kind(aggregation) == PcdmKind.ALTERNATE_ORDER:  # It orders the members of its parent.
        relating = repository.graph.subjects(PCDM + "hasRelatedObject", aggregation)
        parents = [*repository.parents(aggregation), *relating, *links.objects(aggregation, PCDM + "relatedObjectOf")]
        owners = parents or owners
    members = {member for owner in owners for member in links.either_way(owner, HAS_MEMBER)}
    for proxy in repository.proxies(aggregation):
        targets = repository.graph.links(proxy, PROXY_FOR)
        # Where a Range is ordered has a finding of its own.
        if len(targets) == 1 and targets[0] not in members and not _is_nested_range(repository, targets[0], members):
            target, owner = context.name(targets[0]), context.name(owners[0])
            template = "{proxy} stands for {target}, which is not a member of {owner}"
            message = Message(template, proxy=context.name(proxy), target=target, owner=owner)
            hint = f"make {target} a member, or remove this Proxy and link its neighbours to each other"
            yield context.fault(CODE, message, proxy, PROXY_FOR, targets[0], hint=hint)


def _is_nested_range(repository: Repository, resource: str, members: set[str]) -> bool:
    parents = (parent for parent in repository.parents(resource) if repository.kind(parent) == PcdmKind.RANGE)
    return repository.kind(resource) == PcdmKind.RANGE and not members.isdisjoint(parents)


def _numbered(repository: Repository, work: str, order: Order) -> Order:
    """Order the pages of a Work that has no chain by the number on each."""
    context, by_number = repository.context, dict[Decimal, str]()
    for page in (name for name in order.unordered if repository.kind(name) != PcdmKind.RANGE):
        predicate = next((name for name in repository.page_numbers if repository.graph.objects(page, name)), None)
        if not predicate:
            continue
        value, *others = repository.graph.objects(page, predicate)
        if others or not isinstance(value, Literal) or not _NUMBER.fullmatch(value.text.strip()):
            problem, hint = Message("cannot be read at {page}", page=context.name(page)), "give it exactly one number"
        elif (twin := by_number.setdefault(Decimal(value.text), page)) != page:
            template = "has two pages numbered {number}: {first} and {second}"
            problem = Message(template, number=value.text, first=context.name(twin), second=context.name(page))
            hint = "give each page a number of its own"
        else:
            continue
        message = Message(_IN_ORDER, aggregation=context.name(work), problem=problem)
        raise OrderError(context.fault(CODE, message, page, predicate, value, hint=hint), {page})
    pages = [by_number[number] for number in sorted(by_number)]
    placed = set(pages)
    return Order(pages, order.ranges, [name for name in order.unordered if name not in placed], bool(pages))


class _Chains:
    def __init__(self, repository: Repository, aggregation: str) -> None:
        self.repository, self.aggregation = repository, aggregation
        self.graph, self.name = repository.graph, repository.context.name
        self.proxies = repository.proxies(aggregation)
        self.targets = {proxy: self._target(proxy) for proxy in self.proxies}
        self.after: dict[str, str] = {}
        self.before: dict[str, str] = {}

    def order(self) -> Order:
        kind = self.repository.kind(self.aggregation)
        for proxy in self.proxies:
            for predicate in (NEXT, PREV):
                for other in self.graph.objects(proxy, predicate):
                    self._link(proxy, predicate, other, kind)
        chains = self._chains()
        # A Collection in Fedora has a proxy for each Work just to make it a member. With no link, it gives no place.
        if kind == PcdmKind.COLLECTION:
            named = {end for predicate in (FIRST, LAST) for end in self.graph.objects(self.aggregation, predicate)}
            chains = [chain for chain in chains if len(chain) > 1 or chain[0] in named]
        of_ranges = [chain for chain in chains if kind != PcdmKind.COLLECTION and all(map(self._is_for_range, chain))]
        others = [chain for chain in chains if kind == PcdmKind.COLLECTION or not all(map(self._is_for_range, chain))]
        members, ranges = self._only(others), self._only(of_ranges)
        self._check_ends(members or (ranges if kind == PcdmKind.RANGE else []))
        placed = {self.targets[proxy] for proxy in members + ranges}
        loose = self.repository.sorted({*self.repository.members(self.aggregation), *self.targets.values()} - placed)
        return Order([self.targets[proxy] for proxy in members], [self.targets[proxy] for proxy in ranges], loose)

    def _fault(self, what: str, hint: str, at: str, link: str | None = None, value: Term | None = None) -> OrderError:
        message = Message(_IN_ORDER, aggregation=self.name(self.aggregation), problem=what)
        fault = self.repository.context.fault(CODE, message, at, link, value, hint=hint)
        return OrderError(fault, {*self.proxies, *([value] if isinstance(value, str) else [])})

    def _at(self, problem: str, proxy: Term) -> Message:
        return Message("{problem} {proxy}", problem=problem, proxy=self.name(proxy))

    def _target(self, proxy: str) -> str:
        targets = self.graph.links(proxy, PROXY_FOR)
        if len(targets) != 1:
            hint = "give it exactly one ore:proxyFor"
            raise self._fault(self._at("cannot be read at", proxy), hint, proxy, PROXY_FOR)
        return targets[0]

    def _is_for_range(self, proxy: str) -> bool:
        return self.repository.kind(self.targets[proxy]) == PcdmKind.RANGE

    def _link(self, proxy: str, predicate: str, other: Term, kind: PcdmKind) -> None:
        name = self.name
        if not isinstance(other, str) or other not in self.targets:
            hint = f"{name(other)} is not a Proxy in {name(self.aggregation)}"
            raise self._fault(self._at("breaks at", proxy), hint, proxy, predicate, other)
        if kind == PcdmKind.WORK and self._is_for_range(proxy) != self._is_for_range(other):
            hint = "a Work has one chain for its FileSets and another for its Ranges"
            raise self._fault("links a FileSet's Proxy to a Range's", hint, proxy, predicate, other)
        earlier, later = (proxy, other) if predicate == NEXT else (other, proxy)
        for links, start, end, word in ((self.after, earlier, later, "after"), (self.before, later, earlier, "before")):
            if links.setdefault(start, end) != end:
                hint = f"both {name(links[start])} and {name(end)} come {word} it"
                raise self._fault(self._at("forks at", start), hint, proxy, predicate, other)

    def _chains(self) -> list[list[str]]:
        """Return the chains of Proxies. No Proxy has two before it, so a walk from a start cannot enter a loop."""
        chains = [[proxy] for proxy in self.proxies if proxy not in self.before]
        for chain in chains:
            while chain[-1] in self.after:
                chain.append(self.after[chain[-1]])
        reached = {proxy for chain in chains for proxy in chain}
        if looping := next((proxy for proxy in self.proxies if proxy not in reached), None):
            last = self.before[looping]
            link = (last, NEXT, looping) if looping in self.graph.objects(last, NEXT) else (looping, PREV, last)
            raise self._fault(self._at("loops back to", looping), "the last Proxy has no iana:next", *link)
        return chains

    def _only(self, chains: list[list[str]]) -> list[str]:
        if len(chains) > 1:
            named_first = self.graph.objects(self.aggregation, FIRST)
            first, second, *_ = sorted(chains, key=lambda chain: chain[0] not in named_first)
            start, end = self.name(first[0]), self.name(first[-1])
            if len(first) == 1:
                hint = f"the first start, {start}, has no iana:next"
            else:
                hint = f"the chain from {start} ends at {end}, which has no iana:next"
            raise self._fault(self._at("breaks: it has a second start at", second[0]), hint, second[0])
        return chains[0] if chains else []

    def _check_ends(self, chain: list[str]) -> None:
        for predicate, end, verb in ((FIRST, chain[:1], "start"), (LAST, chain[-1:], "end")):
            for stated in self.graph.objects(self.aggregation, predicate):
                if [stated] != end:
                    hint = f"its chain {verb}s at {self.name(end[0])}" if end else "it has no chain of members"
                    problem = Message("does not {verb} at {proxy}", verb=verb, proxy=self.name(stated))
                    raise self._fault(problem, hint, self.aggregation, predicate, stated)
