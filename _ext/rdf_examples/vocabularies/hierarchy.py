"""Which classes are kinds of which. This is all the inference that there is."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ..rdf.graph import Graph
from ..rdf.iris import RDFS_SUBCLASS
from ..rdf.triples import Term
from . import Catalogue


class Hierarchy:
    """From the vocabularies, and from the `rdfs:subClassOf` statements of some graphs."""

    def __init__(self, catalogue: Catalogue, *graphs: Graph, builtin: bool = True) -> None:
        """Unless `builtin`, only the site's own vocabularies count, and not our tables."""
        self._catalogue, self.builtin = catalogue, builtin
        self._graphs = graphs
        self._ancestors: dict[str, dict[str, None]] = {}
        self._classes: dict[tuple[Term, ...], set[str]] = {}

    def including(self, graph: Graph) -> Hierarchy:
        if not graph.by_value(RDFS_SUBCLASS):
            return self
        return Hierarchy(self._catalogue, *self._graphs, graph, builtin=self.builtin)

    def without_builtin(self) -> Hierarchy:
        return Hierarchy(self._catalogue, *self._graphs, builtin=False)

    def parents(self, name: str) -> list[str]:
        graphs = self._graphs if self.builtin else (self._catalogue.facts, *self._graphs)
        stated = [parent for graph in graphs for parent in graph.links(name, RDFS_SUBCLASS)]
        return [*self._catalogue.superclasses(name), *stated] if self.builtin else stated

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
