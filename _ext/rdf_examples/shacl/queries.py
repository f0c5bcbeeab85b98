"""SHACL-SPARQL: which query a constraint runs, its pre-bound values, and what its rows mean. `sparql/` runs it."""

from __future__ import annotations

import time
from collections.abc import Collection, Iterator, Mapping, Sequence

from ..rdf.graph import Graph
from ..rdf.iris import RDF_TYPE, RDFS_SUBCLASS, SH
from ..rdf.triples import Literal, Term, Triple
from .author_text import messages_of
from .data_graph import Data
from .results import FAIL, OPEN, Evidence, Remark, Undecided
from .shape import CUSTOM, Shape, is_true
from .sparql.engine import SHAPES_GRAPH, TOO_SLOW, Dataset, Row
from .sparql.review import is_repeatable, query_of, reads_data
from .sparql.rewriting import Rewriting
from .sparql.syntax import BadQuery, Query

# The seconds that a run may take without counting towards the time limit: on no data, and for each statement more.
# That is enough to go through all the data several times for each focus node, but not to pair it all with itself.
_ALLOWANCE, _ALLOWANCE_EACH = 0.02, 10e-6
# A run may give this many rows, and one more for each statement.
_MOST_ROWS = 10_000


class Queries:
    """Runs the queries on one data graph, each alone, so that one which fails does not affect the others."""

    def __init__(self, data: Data) -> None:
        self._data = data
        self._dataset: Dataset | None = None
        self._queries: dict[tuple[Shape, Term], Query] = {}
        # By how many seconds each query is over its allowance.
        self._overdrawn: dict[Term, float] = {}

    def run(self, shape: Shape, name: str, parameter: Term, focus: Term, values: Collection[Term]) -> Sequence[Remark]:
        graph, remarks = shape.graph, list[Remark]()
        component = shape.components[parameter] if name == CUSTOM else None
        holder = (component and component.validator_for(graph, has_path=bool(shape.path))) or parameter
        messages = tuple(messages_of(graph, holder) or messages_of(graph, parameter))
        for arguments in component.arguments(graph, shape.node) if component else [{}]:
            given = {**arguments, "this": focus}
            if graph.objects(holder, SH + "select"):
                rows = self._solutions(shape, holder, given)
            else:
                asked = ({**given, "value": value} for value in values)
                rows = [row for row in asked if not self._solutions(shape, holder, row)]
            for row in rows:
                if is_true(row.get("failure")):
                    raise Undecided(_statement(graph, holder), "this query says that it has failed")
                value, path, own = row.get("value", None if shape.path else focus), row.get("path"), row.get("message")
                said = (own,) if isinstance(own, Literal) else messages
                detail = Evidence(path if isinstance(path, str) else None, messages=said, bindings=given | row)
                # What a query depends on cannot be told, except for the node that it is about.
                is_open = self._data.is_open(focus) and reads_data(self._queries[shape, holder])
                remarks.append((OPEN if is_open else FAIL, value, detail))
        return remarks

    def _solutions(self, shape: Shape, holder: Term, given: Mapping[str, Term]) -> list[Row]:
        given = {**given, "currentShape": shape.node, "shapesGraph": SHAPES_GRAPH}
        try:
            dataset, query = self._loaded(shape.graph), self._query(shape, holder, given)
            most, started = _MOST_ROWS + dataset.size, time.monotonic()
            rows = dataset.rows(Rewriting(given, shape.path, dataset.spellings).of(query, most + 1))
            if len(rows) > most:
                raise BadQuery("this query gives more than {most:,} results for one node, and was stopped", most=most)
            excess = time.monotonic() - started - _ALLOWANCE - dataset.size * _ALLOWANCE_EACH
            self._overdrawn[holder] = max(self._overdrawn.get(holder, 0) + excess, 0)
            if self._overdrawn[holder] > dataset.patience:
                raise BadQuery(TOO_SLOW)
        except BadQuery as error:
            raise Undecided(_statement(shape.graph, holder), error.message) from error
        for row in rows:
            if isinstance(value := row.get("value"), Literal):
                row["value"] = self._as_written(value, given["this"], dataset)
        return rows

    @property
    def is_repeatable(self) -> bool:
        """Tell whether no query that has run depends on the clock or on chance."""
        return all(map(is_repeatable, self._queries.values()))

    def _as_written(self, value: Literal, focus: Term, dataset: Dataset) -> Term:
        """Return the data's spelling of a value from STRDT. It is most likely one of the focus node's own."""
        if value in dataset.literals:
            return value
        own = (item for items in self._data.graph.properties(focus).values() for item in items)
        return next((item for item in own if dataset.spellings.stored(item) == value), value)

    def _query(self, shape: Shape, holder: Term, given: Collection[str]) -> Query:
        if (shape, holder) not in self._queries:
            query = query_of(shape.graph, holder, _statement(shape.graph, holder)[2])
            self._queries[shape, holder] = self._loaded(shape.graph).joins.ordered(query, given)
        return self._queries[shape, holder]

    def _loaded(self, shapes: Graph) -> Dataset:
        if not self._dataset:
            texts = (text for name in ("select", "ask") for text in shapes.by_value(SH + name))
            wants_shapes = any(isinstance(text, Literal) and "shapesGraph" in text.text for text in texts)
            data = [*self._data.graph, *self._data.facts, *self._subclass_statements()]
            self._dataset = Dataset(data, shapes if wants_shapes else ())
            self._dataset.rows("ASK {}")  # This loads the data, so that the first query is not charged for it.
        return self._dataset

    def _subclass_statements(self) -> Iterator[Triple]:
        hierarchy = self._data.hierarchy
        for kind in self._data.graph.by_value(RDF_TYPE):
            for name in sorted(hierarchy.ancestors(kind)) if isinstance(kind, str) else ():
                yield from ((name, RDFS_SUBCLASS, parent) for parent in hierarchy.parents(name))


def _statement(graph: Graph, holder: Term) -> Triple:
    predicate = SH + ("select" if graph.objects(holder, SH + "select") else "ask")
    return str(holder), predicate, graph.value(holder, predicate) or ""
