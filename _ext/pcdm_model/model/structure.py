"""What a Work or a Collection holds, in reading order."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from math import inf

from rdf_examples import Message

from ..vocabulary import HAS_MEMBER, MEMBER_OF, NAV_DATE, PROXY_FOR, PROXY_IN, WORKS
from .dates import date_of
from .fragments import start_of, whole_of
from .kinds import PcdmKind
from .order import CODE, Order, OrderError, order_of
from .repository import Repository

# The number of a page, and a time in it.
Position = tuple[float, float]
_NOWHERE: Position = (inf, 0)


@dataclass
class PcdmStructure:
    """The members and the table of contents of a Work or a Collection."""

    iri: str
    ordered: list[str]
    unordered: list[str]
    # The top level of the table of contents.
    ranges: list[str] = field(default_factory=list)
    # The FileSets, parts of FileSets and Ranges of each Range, in reading order.
    contents: dict[str, list[str]] = field(default_factory=dict)
    # The Ranges that no Proxy orders. They follow the others, by their first page.
    loose_ranges: set[str] = field(default_factory=set)
    # The members of each pcdm:AlternateOrder, in that order.
    other_orders: dict[str, list[str]] = field(default_factory=dict)
    is_by_number: bool = False

    @property
    def members(self) -> list[str]:
        return self.ordered + self.unordered

    def walk_contents(self) -> Iterator[tuple[str, int, bool]]:
        """Yield each Range, depth first, with its depth and whether this is the first time that it is met."""
        seen = set()
        stack = [(name, 0) for name in reversed(self.ranges)]
        while stack:
            name, depth = stack.pop()
            yield name, depth, name not in seen
            if name not in seen:
                seen.add(name)
                stack += [(item, depth + 1) for item in reversed(self.contents[name]) if item in self.contents]


def structure_of(repository: Repository, iri: str) -> PcdmStructure:
    """Return the structure of a Work or a Collection, or raise OrderError."""
    order, kind = order_of(repository, iri), repository.kind
    candidates = {*order.unordered, *repository.related(iri)}
    others = repository.sorted(name for name in candidates if kind(name) == PcdmKind.ALTERNATE_ORDER)
    is_collection = kind(iri) == PcdmKind.COLLECTION
    members = (name for name in order.unordered if name not in others)
    unordered = [name for name in members if is_collection or kind(name) != PcdmKind.RANGE]
    structure = PcdmStructure(iri, order.members, _by_date(repository, unordered))
    structure.other_orders = {name: order_of(repository, name).members for name in others}
    structure.is_by_number = order.is_by_number
    if is_collection:
        return structure
    if not order.members:
        pages = [name for name in unordered if kind(name) == PcdmKind.FILESET and not repository.is_document(name)]
        with_files = [name for name in pages if repository.kinds.stated(name) or repository.page_files(name)]
        # Of plain Objects, one that has no Files yet may still be a page.
        if len(only := with_files if repository.kinds.stated(iri) else pages) == 1:
            structure.unordered.remove(only[0])
            structure.ordered = only
    _Contents(repository, structure).read(order)
    return structure


def _by_date(repository: Repository, members: list[str]) -> list[str]:
    """Sort members by date, with the undated last, so that the issues of a newspaper need no chain."""
    dates = {name: date for name in members if (date := date_of(repository.graph, name, NAV_DATE))}
    return sorted(dates, key=dates.__getitem__) + [name for name in members if name not in dates]


def structures(
    repository: Repository, tops: Iterable[str], order_errors: list[OrderError], *, keep_broken: bool = False
) -> dict[str, PcdmStructure]:
    """Return the structure of each Work or Collection, and of those inside it.

    One whose order is broken hides no other. It is left out, or with `keep_broken` all its members are unordered.
    """
    found: dict[str, PcdmStructure] = {}
    seen: set[str] = set()
    above: dict[str, None] = {}
    stack = [("", top, False) for top in reversed(list(tops))]
    while stack:
        parent, name, is_done = stack.pop()
        if is_done:
            del above[name]
        elif name in above:
            order_errors.append(inside_itself(repository, parent, name, above))
        elif name not in seen:
            seen.add(name)
            above[name] = None
            try:
                found[name] = structure_of(repository, name)
                members = found[name].members
            except OrderError as error:
                order_errors.append(error)
                members = repository.members(name)
                if keep_broken:
                    found[name] = PcdmStructure(name, [], members)
            inner = filter(repository.is_aggregation, reversed(members))
            stack += [(parent, name, True), *((name, member, False) for member in inner)]
    return found


def inside_itself(repository: Repository, parent: str, child: str, around: Iterable[str]) -> OrderError:
    context = repository.context
    is_stated_by_parent = child in context.graph.objects(parent, HAS_MEMBER)
    link = (parent, HAS_MEMBER, child) if is_stated_by_parent else (child, MEMBER_OF, parent)
    message = Message("{member} is inside itself", member=context.name(child))
    return OrderError(context.fault(CODE, message, *link, hint="remove this membership"), set(around))


class _Contents:
    def __init__(self, repository: Repository, structure: PcdmStructure) -> None:
        self.repository, self.structure = repository, structure
        # Of each page, its position; of each Range, that of its first page.
        self.position: dict[str, Position] = {}
        for index, page in enumerate(structure.ordered):
            self.position.setdefault(page, (index, 0))

    def _position_of(self, name: str) -> Position:
        page = whole_of(self.repository, name)
        if page != name and page in self.position:
            return self.position[page][0], start_of(name)
        return self.position.get(name, _NOWHERE)

    def _ranges_in(self, order: Order) -> list[str]:
        members = order.members + order.ranges + order.unordered
        return [name for name in members if self.repository.kind(name) == PcdmKind.RANGE]

    def read(self, of_work: Order) -> None:
        """Fill in the table of contents, inner Ranges first. A stack takes the place of recursion."""
        contents = self.structure.contents
        open_ranges: dict[str, Order] = {}
        stack = [(self.structure.iri, name, False) for name in self._ranges_in(of_work)]
        while stack:
            parent, name, is_ready = stack.pop()
            if is_ready:
                contents[name] = items = self._in_reading_order(open_ranges.pop(name))
                self.position[name] = min(map(self._position_of, items), default=_NOWHERE)
            elif name in open_ranges:
                raise inside_itself(self.repository, parent, name, list(open_ranges)[list(open_ranges).index(name) :])
            elif name not in contents:
                open_ranges[name] = order = order_of(self.repository, name)
                stack += [(parent, name, True), *((name, inner, False) for inner in self._ranges_in(order))]
        # A nested Range may be a member of the Work as well. That does not put it at the top level.
        nested = {item for items in contents.values() for item in items}
        if misplaced := next((name for name in of_work.ranges if name in nested), None):
            context = self.repository.context
            in_work = self.repository.links.proxies_in(self.structure.iri)
            proxy = min(in_work.intersection(context.graph.subjects(PROXY_FOR, misplaced)))
            template = "{range} is inside another Range, but it is ordered in the Work"
            message = Message(template, range=context.name(misplaced))
            fault = context.fault(CODE, message, proxy, PROXY_IN, hint="order it in its parent Range")
            raise OrderError(fault, {proxy})
        loose = [name for name in of_work.unordered if name in contents and name not in nested]
        self.structure.loose_ranges.update(loose)
        top = of_work.ranges + sorted(loose, key=self.position.__getitem__)
        self.structure.ranges = [inner for name in top for inner in self._unwrapped(name)]

    def _unwrapped(self, name: str) -> list[str]:
        """Replace a TopRange by its Ranges, unless it has pages of its own, which would be lost with it."""
        items = self.structure.contents[name]
        is_top = self.repository.context.is_a(name, WORKS + "TopRange")
        return items if is_top and items and all(item in self.structure.contents for item in items) else [name]

    def _in_reading_order(self, order: Order) -> list[str]:
        """Return a Range's members in order. Those that no Proxy places keep the order of the Work's pages."""
        position = self._position_of
        loose = sorted(order.unordered, key=position)
        ranges = [name for name in loose if name in self.structure.contents]
        self.structure.loose_ranges.update(ranges)
        pages = [name for name in loose if name not in self.structure.contents]
        result: list[str] = []
        for chain in (order.members, order.ranges + ranges, pages):
            merged, waiting = [], chain[::-1]
            for name in result:
                while waiting and position(waiting[-1]) <= position(name) != _NOWHERE:
                    merged.append(waiting.pop())
                merged.append(name)
            result = merged + waiting[::-1]
        return result
