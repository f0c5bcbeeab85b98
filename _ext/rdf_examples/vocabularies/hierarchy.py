"""The class hierarchy. Following subclasses is the only inference that we do."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ..rdf.graph import Graph
from ..rdf.iris import RDFS_SUBCLASS
from ..rdf.triples import Term
from . import Catalogue
from .ontology import with_ancestors


class Hierarchy:
    """The subclass links from the vocabularies, and from the `rdfs:subClassOf` statements of some graphs."""

    def __init__(self, catalogue: Catalogue, *graphs: Graph, builtin: bool = True) -> None:
        """Use only the site's own vocabularies, and not our tables, if `builtin` is false."""
        self.catalogue, self.builtin = catalogue, builtin
        self._graphs = graphs
        self._ancestors: dict[str, dict[str, None]] = {}
        self._classes: dict[tuple[Term, ...], set[str]] = {}

    def including(self, graph: Graph) -> Hierarchy:
        if not graph.by_value(RDFS_SUBCLASS):
            return self
        return Hierarchy(self.catalogue, *self._graphs, graph, builtin=self.builtin)

    def without_builtin(self) -> Hierarchy:
        return Hierarchy(self.catalogue, *self._graphs, builtin=False)

    def parents(self, name: str) -> list[str]:
        graphs = self._graphs if self.builtin else (self.catalogue.facts, *self._graphs)
        stated = [parent for graph in graphs for parent in graph.links(name, RDFS_SUBCLASS)]
        return [*self.catalogue.superclasses(name), *stated] if self.builtin else stated

    def ancestors(self, name: str) -> Collection[str]:
        """Return the class itself, then its superclasses, the nearest first."""
        if name not in self._ancestors:
            self._ancestors[name] = with_ancestors(name, self.parents)
        return self._ancestors[name]

    def is_a(self, types: Iterable[Term], name: str) -> bool:
        key = tuple(types)
        if key not in self._classes:
            self._classes[key] = {found for kind in key if isinstance(kind, str) for found in self.ancestors(kind)}
        return name in self._classes[key]
