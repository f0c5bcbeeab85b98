"""Which classes are kinds of which. This is all the inference that there is."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ..rdf.graph import Graph
from ..rdf.iris import RDFS_SUBCLASS
from ..rdf.triples import Term
from . import Catalogue


class Hierarchy:
    """From the vocabularies, and from the `rdfs:subClassOf` statements of some graphs."""

    def __init__(self, catalogue: Catalogue, *graphs: Graph) -> None:
        self._catalogue = catalogue
        self._graphs = graphs
        self._ancestors: dict[str, dict[str, None]] = {}
        self._classes: dict[tuple[Term, ...], set[str]] = {}

    def including(self, graph: Graph) -> Hierarchy:
        return Hierarchy(self._catalogue, *self._graphs, graph) if graph.by_value(RDFS_SUBCLASS) else self

    def parents(self, name: str) -> list[str]:
        stated = (parent for graph in self._graphs for parent in graph.links(name, RDFS_SUBCLASS))
        return [*self._catalogue.superclasses(name), *stated]

    def ancestors(self, name: str) -> Collection[str]:
        """The class itself, then its superclasses, the nearest first."""
        if name not in self._ancestors:
            found, queue = {name: None}, [name]
            for child in queue:
                new = [parent for parent in self.parents(child) if parent not in found]
                found |= dict.fromkeys(new)
                queue += new
            self._ancestors[name] = found
        return self._ancestors[name]

    def is_a(self, types: Iterable[Term], name: str) -> bool:
        key = tuple(types)
        if key not in self._classes:
            self._classes[key] = {found for kind in key if isinstance(kind, str) for found in self.ancestors(kind)}
        return name in self._classes[key]
