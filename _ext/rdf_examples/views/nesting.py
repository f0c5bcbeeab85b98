"""Find the blank nodes that can be written inside the one statement that mentions them."""

from __future__ import annotations

from collections import Counter

from ..rdf.graph import Graph
from ..rdf.iris import RDF_FIRST
from ..rdf.triples import Term, is_blank


class Nesting:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.mentions = Counter(value for _, _, value in graph if is_blank(value))
        self._not_lists: set[Term] = set()

    def is_private(self, term: Term) -> bool:
        return self.mentions.get(term) == 1

    def list_cells(self, head: Term) -> dict[str, Term] | None:
        """Return a list's cells if it can be shown as a bare sequence: no cell is named, shared or says more."""
        if head in self._not_lists or not self.is_private(head) or not self.graph.objects(head, RDF_FIRST):
            return None
        cells = self.graph.cells(head)
        if cells and all(self.is_private(cell) and len(self.graph.properties(cell)) == 2 for cell in cells):
            return cells
        self._not_lists.update(cells or ())
        return None
