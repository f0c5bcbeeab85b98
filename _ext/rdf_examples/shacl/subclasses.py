"""Find the results that only the built-in tables' subclasses cause. A profile's authors may not intend those."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cached_property

from ..findings import Message, advice
from ..rdf.iris import RDF_TYPE, SH
from ..rdf.triples import Literal, Term
from .data_graph import Data
from .evaluator import Evaluator
from .results import ValidationResult
from .shape import Shape

_WAY_OUT = advice(" (--no-builtin-subclasses or rdf_builtin_subclasses = False leaves that out)")


class BuiltinSubclasses:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator, self._data = evaluator, evaluator.data
        self._hierarchy = evaluator.data.hierarchy.without_builtin()
        self._plain_results: dict[tuple[Shape, Term], set[tuple[object, ...]]] = {}

    def remark(self, result: ValidationResult, name: Callable[[Term], str]) -> str | None:
        """Return a hint that names the subclass, or None if the result would be there without the tables."""
        if not self._added:
            return None
        shape, focus, _ = result.origin
        if not any(focus in self._plain.target(target) for target in shape.targets):
            link = self._link([focus], [value for kind, value in shape.targets if kind == "targetClass"])
        elif result[:5] not in self._results_without(shape, focus):
            near = self._data.values(result.focus, result.shape.path) if result.shape.path else ()
            link = self._link([result.value or result.focus, *near], self._named)
        else:
            return None
        what = f"{name(link[0])} a subclass of {name(link[1])}" if link else "one class a subclass of another"
        return Message(
            "this is reported only because the built-in vocabularies make {what}{advice}", what=what, advice=_WAY_OUT
        )

    @cached_property
    def _named(self) -> Collection[Term]:
        graph = next(iter(self._evaluator.shapes.values())).graph
        targets = (value for shape in self._evaluator.shapes.values() for _, value in shape.targets)
        queries = (query for kind in ("select", "ask") for query in graph.by_value(SH + kind))
        if any(isinstance(query, Literal) and "subClassOf" in query.text for query in queries):
            return {parent for kind in self._types for parent in self._data.hierarchy.ancestors(kind)}
        return {*targets, *graph.by_value(SH + "class")}

    @cached_property
    def _types(self) -> list[str]:
        graphs = (self._data.graph, self._data.facts)
        return [kind for graph in graphs for kind in graph.by_value(RDF_TYPE) if isinstance(kind, str)]

    @cached_property
    def _added(self) -> dict[Term, list[str]]:
        """For the data's types, the superclasses that only the tables give, and that matter to the shapes."""
        found: dict[Term, list[str]] = {}
        for kind in self._types if self._data.hierarchy.builtin else ():
            stated, every = self._hierarchy.ancestors(kind), self._data.hierarchy.ancestors(kind)
            if parents := [name for name in every if name not in stated and name in self._named]:
                found[kind] = parents
        return found

    def _link(self, nodes: Collection[Term], classes: Collection[Term]) -> tuple[Term, str] | None:
        kinds = (kind for node in nodes for kind in self._data.objects(node, RDF_TYPE))
        return next(((kind, name) for kind in kinds for name in self._added.get(kind, ()) if name in classes), None)

    @cached_property
    def _plain(self) -> Evaluator:
        data = self._data
        plain = Data(data.graph, data.facts, self._hierarchy, data.elided, closed_world=data.closed_world)
        return Evaluator(self._evaluator.shapes, plain)

    def _results_without(self, shape: Shape, focus: Term) -> set[tuple[object, ...]]:
        if (shape, focus) not in self._plain_results:
            self._plain_results[shape, focus] = {result[:5] for result in self._plain.results(shape, focus)}
        return self._plain_results[shape, focus]
