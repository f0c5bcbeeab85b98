"""Choose which resources get a card, which are folded into one, and how the cards are linked."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...formats.turtle import Document
from ...formats.turtle.author_names import Names
from ...rdf.iris import RDF_NIL, RDF_TYPE, split_iri
from ...rdf.triples import Term, is_blank, is_iri
from ...settings import Settings
from ...vocabularies.hierarchy import Hierarchy
from ..nesting import Nesting
from .folding import fold
from .insets import Insets, find_holders
from .links import find_links
from .mentions import Mentions, is_value, mention_nodes
from .starts import Starts, from_holders
from .tree import TreeBuilder

# With more than these, edges would cross too often to be followed, and Graphviz would be slow.
MOST_FREE_CARDS = 12
MOST_FREE_EDGES = 30
# A small example has at most MOST_FREE_CARDS cards and this many links, and all its links are drawn.
_MOST_SMALL_LINKS = 40
# With findings on more cards than this, a diagram that is too tall treats those cards as it does the others.
_FEW_FINDINGS = 2


@dataclass(frozen=True)
class DetailLevel:
    mentions: Mentions = Mentions.ONLY_IF_NO_ARROW
    has_insets: bool = True
    folds_similar: bool = False
    headers_only: bool = False
    # The form that `rdf_diagram = "compact"` asks for.
    is_compact: bool = False


COMPACT = DetailLevel(is_compact=True)
# From the most detailed to the least. An example is drawn at the first level that fits the page.
LEVELS = (
    DetailLevel(Mentions.ALL),
    DetailLevel(Mentions.UNSHARED),
    DetailLevel(Mentions.UNSHARED, folds_similar=True),
    DetailLevel(folds_similar=True),
    DetailLevel(folds_similar=True, headers_only=True),
)


@dataclass(frozen=True)
class DiagramInput:
    """An example, with everything that its diagram depends on except the level of detail."""

    document: Document
    names: Names
    settings: Settings
    hierarchy: Hierarchy
    # The resources that have a finding.
    marked: Collection[str | None]
    relationships_only: bool
    remarks: Sequence[str]


class DiagramStructure:
    def __init__(self, given: DiagramInput, detail: DetailLevel) -> None:
        graph, settings = given.document.graph, given.settings
        self.graph, self.given, self.settings, self.detail = graph, given, settings, detail
        self.is_compact = detail.is_compact
        # For each resource, the properties that have a gap among their values. None is for a gap among properties.
        # Each has the author's words for what is left out.
        self.gaps: dict[str | None, dict[str | None, list[str]]] = {}
        for gap in given.document.gaps:
            self.gaps.setdefault(gap.subject, {}).setdefault(gap.predicate, []).append(gap.token.text)
        nesting = Nesting(graph)
        self.lists = self._lists(nesting)
        heads = {cell: head for head, items in self.lists.items() for cell in items if cell != head}
        resources = [name for name in graph.resources() if name not in heads]
        resources += [name for name in self.gaps if name and not graph.describes(name)]
        nodes = dict.fromkeys(resources + self._undescribed(resources))
        links = find_links(self._statements(nodes), settings.parent_properties, settings.next_properties)
        holders = find_holders(links, nesting.is_private)
        self.insets = Insets(holders if detail.has_insets else {}, links, self._size)
        self.resources = {name: None for name in nodes if name not in self.insets}
        self.with_finding = {heads.get(name, name) for name in given.marked if name}
        # These two include the holders, so that a card is marked for its insets too.
        self.marked = self.insets.with_holders(self.with_finding)
        self.with_gap = self.insets.with_holders(self.gaps)
        links = [link for link in links if link.first in self.resources and link.second in self.resources]
        self.card_count = len(self.resources)
        self.mentions = {} if detail.is_compact else self._mentions(has_arrows=bool(links))
        # The node of each resource that is only mentioned. Similar ones share the node of the first.
        self.node_of: dict[Term, str] = {name: node for node, names in self.mentions.items() for name in names}
        if self.mentions:
            self.resources |= dict.fromkeys(self.mentions)
            links = find_links(self._statements(self.resources), settings.parent_properties, settings.next_properties)
        links = from_holders(links, holders)
        sizes = {name: self._size(name) for name in self.resources}
        starts = Starts(sizes, self.insets.sizes, links, holders, self.lists, self.mentions)
        self.starts, self.links = starts.names, starts.turned_links()
        lists = [name for name in self.lists if name in sizes]
        tree = TreeBuilder(list(self.starts | self.resources), self.links, self.mentions).grow(lists)
        marked_cards = [name for name in self.resources if name in self.marked]
        # The cards that are never folded or shrunk.
        self.kept_whole = set() if detail.folds_similar and len(marked_cards) > _FEW_FINDINGS else self.marked
        self.folded = fold(tree, settings.max_cards, self._form, self.kept_whole, eagerly=detail.folds_similar)
        shown = dict.fromkeys(self.folded.tree.in_order())
        self.drawn = {name: None for name in self.resources if name in shown}

    @property
    def is_small(self) -> bool:
        is_whole = len(self.drawn) == len(self.resources)
        return is_whole and self.card_count <= MOST_FREE_CARDS and len(self.links) <= _MOST_SMALL_LINKS

    @property
    def chains(self) -> list[list[str]]:
        """Return the chains, or none if one loops or forks: there the link that breaks the order must stand out."""
        tree = self.folded.tree
        if len(tree.following) != sum(link.is_chain for link in self.links):
            return []
        followers = set(tree.following.values())
        return [tree.chain(name) for name in tree.following if name not in followers]

    @property
    def rows(self) -> list[list[str]]:
        """Return the chains if they can be set as rows, which have room for one property in each direction."""
        chains = self.chains
        members = {name for chain in chains for name in chain}
        within = (link for link in self.links if link.first in members and link.second in members)
        has_room = all(link.is_chain and max(len(link.forward), len(link.backward)) == 1 for link in within)
        return chains if has_room else []

    @property
    def needs_lanes(self) -> bool:
        """Tell whether the diagram is large, or has an ordered list or a chain that leads to cards, as a book does."""
        children = self.folded.tree.children
        most = MOST_FREE_CARDS if self.is_compact else MOST_FREE_EDGES
        if self.card_count > most or len(self.drawn) < len(self.resources):
            return True
        has_chain = bool(self.chains) if self.is_compact else any(map(self._is_book, self.chains))
        has_list = any(len(children.get(name, ())) > 1 for name in self.lists)
        return len(self.links) > MOST_FREE_EDGES or has_chain or has_list

    def is_value(self, predicate: str, iri: str) -> bool:
        return is_value(predicate, iri, self._namespaces)

    @cached_property
    def _namespaces(self) -> set[str]:
        return {split_iri(name)[0] for name in self.graph.resources()}

    def _is_book(self, chain: list[str]) -> bool:
        children = self.folded.tree.children
        return sum(any(map(self.graph.describes, children.get(name, ()))) for name in chain) > 1

    def _mentions(self, *, has_arrows: bool) -> dict[str, list[str]]:
        statements = (
            (name, predicate, value)
            for name in self.resources
            for predicate, values in self._properties(name).items()
            if predicate != RDF_TYPE
            for value in values
            if isinstance(value, str) and is_iri(value) and value != RDF_NIL and value not in self.resources
        )
        level, room = self.detail.mentions, self.settings.max_cards - self.card_count
        return mention_nodes(statements, level, self.with_finding, self.is_value, room=room, has_arrows=has_arrows)

    def _statements(self, nodes: Collection[str]) -> Iterator[tuple[str, str, str]]:
        for name in nodes:
            for predicate, values in self._properties(name).items():
                for value in values:
                    is_card = isinstance(value, str) and value != name and value in nodes
                    if is_card and (predicate != RDF_TYPE or is_blank(value)):
                        yield name, predicate, str(value)

    def _size(self, name: str) -> int:
        return sum(map(len, self._properties(name).values()))

    def _form(self, name: str) -> Hashable:
        """Return a key that similar cards share. Links to cards are ignored, since the ends of a chain lack one."""
        if self.detail.folds_similar:
            return frozenset(self.graph.types(name)), name in self.mentions, name in self.marked, name in self.with_gap
        properties = [] if name in self.lists else self.graph.properties(name).items()
        own = (key for key, values in properties if not all(value in self.resources for value in values))
        return frozenset(self.graph.types(name)), frozenset(own), name in self.with_gap

    def _lists(self, nesting: Nesting) -> dict[str, dict[str, Term]]:
        lists: dict[str, dict[str, Term]] = {}
        taken: set[str] = set()
        for name in self.graph.resources():
            if name not in taken and (cells := nesting.list_cells(name)) and taken.isdisjoint(cells):
                lists[name] = cells
                taken.update(cells)
        return lists

    def _undescribed(self, described: list[str]) -> list[str]:
        """Return the empty blank nodes and, if no rows can hold them, the mentioned IRIs on the example's hosts."""
        has_no_rows = self.given.relationships_only and self.is_compact
        hosts = {_host(name) for name in described if is_iri(name)} if has_no_rows else ()
        values = (value for _, predicate, value in self.graph if predicate != RDF_TYPE or is_blank(value))
        mentioned = (value for value in values if isinstance(value, str) and not self.graph.describes(value))
        return list(dict.fromkeys(value for value in mentioned if is_blank(value) or _host(value) in hosts))

    def _properties(self, name: str) -> Mapping[str, Collection[Term]]:
        if name in self.lists:
            return {str(number): [item] for number, item in enumerate(self.lists[name].values(), 1)}
        return self.graph.properties(name)


def _host(iri: str) -> str:
    return "/".join(iri.split("/", 3)[:3]) if "//" in iri else iri.rpartition(":")[0]
