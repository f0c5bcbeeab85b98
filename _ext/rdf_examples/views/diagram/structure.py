"""Choose which resources get a card, which are folded into one, and how the cards hang together."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...rdf.graph import Graph
from ...rdf.iris import RDF_TYPE
from ...rdf.triples import Term, is_blank, is_iri
from ...text.labels import Labels
from ...turtle.document import Gap
from ..nesting import Nesting
from .folding import fold
from .insets import Insets, find_holders
from .links import find_links
from .start import Starts, from_holders
from .tree import grow

# With more than these, edges would cross too often to be followed, and Graphviz would be slow.
MOST_FREE_CARDS = 12
MOST_FREE_EDGES = 30


@dataclass(frozen=True)
class Style:
    parent_properties: Collection[str] | None
    next_properties: Collection[str] | None
    max_cards: int
    relationships_only: bool
    colour_class: Callable[[Sequence[str]], str | None]
    labels: Labels
    # What a reader must know of any view of this example.
    remarks: Sequence[str] = ()


class Structure:
    def __init__(self, graph: Graph, style: Style, marked: Collection[str | None], gaps: Sequence[Gap]) -> None:
        self.graph, self.style = graph, style
        # For each resource, the properties that have a gap among their values. None is for a gap among properties.
        # Each has the author's words for what is left out.
        self.gaps: dict[str | None, dict[str | None, list[str]]] = {}
        for gap in gaps:
            self.gaps.setdefault(gap.subject, {}).setdefault(gap.predicate, []).append(gap.token.text)
        nesting = Nesting(graph)
        self.lists = self._lists(nesting)
        heads = {cell: head for head, items in self.lists.items() for cell in items if cell != head}
        resources = [name for name in graph.resources() if name not in heads]
        resources += [name for name in self.gaps if name and not graph.describes(name)]
        nodes = dict.fromkeys(resources + self._undescribed(resources))
        links = find_links(self._statements(nodes), style.parent_properties, style.next_properties)
        holders = find_holders(links, nesting.is_private)
        self.insets = Insets(holders, links, self._size)
        self.resources = {name: None for name in nodes if name not in self.insets}
        self.with_finding = {heads.get(name, name) for name in marked if name}
        # These two include the holders, so that a card answers for its insets.
        self.marked = self.insets.with_holders(self.with_finding)
        self.with_gap = self.insets.with_holders(self.gaps)
        links = from_holders((link for link in links if {link.first, link.second} <= self.resources.keys()), holders)
        sizes = {name: self._size(name) for name in self.resources}
        starts = Starts(sizes, self.insets.sizes, links, holders, self.lists)
        self.starts, self.links = starts.names, starts.turned_links()
        tree = grow(list(self.starts | self.resources), self.links, [name for name in self.lists if name in sizes])
        self.folded = fold(tree, style.max_cards, self._form, self.marked)
        shown = dict.fromkeys(self.folded.tree.in_order())
        self.drawn = {name: None for name in self.resources if name in shown}

    @property
    def needs_lanes(self) -> bool:
        """A small chain that loops or forks does not: there the link that breaks the order must be drawn."""
        tree = self.folded.tree
        is_large = len(self.resources) > min(MOST_FREE_CARDS, len(self.drawn)) or len(self.links) > MOST_FREE_EDGES
        has_chain = 0 < len(tree.following) == sum(link.is_chain for link in self.links)
        return is_large or has_chain or any(len(tree.children.get(name, ())) > 1 for name in self.lists)

    def _statements(self, nodes: Collection[str]) -> Iterator[tuple[str, str, str]]:
        for name in nodes:
            for predicate, values in self._links(name).items():
                for value in values:
                    is_card = isinstance(value, str) and value != name and value in nodes
                    if is_card and (predicate != RDF_TYPE or is_blank(value)):
                        yield name, predicate, str(value)

    def _size(self, name: str) -> int:
        return sum(map(len, self._links(name).values()))

    def _form(self, name: str) -> Hashable:
        """The ends of a chain lack a link that the others have, and are like them all the same."""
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
        """Empty blank nodes; and, where there are no rows to hold them, the example's own mentions."""
        hosts = {_host(name) for name in described if is_iri(name)} if self.style.relationships_only else ()
        values = (value for _, predicate, value in self.graph if predicate != RDF_TYPE or is_blank(value))
        mentioned = (value for value in values if isinstance(value, str) and not self.graph.describes(value))
        return list(dict.fromkeys(value for value in mentioned if is_blank(value) or _host(value) in hosts))

    def _links(self, name: str) -> Mapping[str, Collection[Term]]:
        if name in self.lists:
            return {str(number): [item] for number, item in enumerate(self.lists[name].values(), 1)}
        return self.graph.properties(name)


def _host(iri: str) -> str:
    return "/".join(iri.split("/", 3)[:3]) if "//" in iri else iri.rpartition(":")[0]
