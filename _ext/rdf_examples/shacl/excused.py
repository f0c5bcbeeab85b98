"""The checks that fail in a closed world and not here, and the resources for whose sake they are let pass."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ..rdf.triples import Term
from .data import Data
from .evaluator import Evaluator
from .results import Result
from .shape import Shape


class _Watched(Data):
    """It notes each resource of which more might have been said."""

    def __init__(self, data: Data) -> None:
        super().__init__(data.graph, data.facts, data.hierarchy, data.elided, closed_world=False)
        self.met: dict[Term, None] = {}

    def is_open(self, node: Term) -> bool:
        if answer := super().is_open(node):
            self.met[node] = None
        return answer


def excused_results(
    evaluator: Evaluator, unsettled: Iterable[tuple[Shape, Term]], results: Collection[Result]
) -> list[Result]:
    targets = ((shape, target) for shape in evaluator.shapes.values() for target in shape.targets)
    named = [(shape, node) for shape, (kind, node) in targets if kind == "targetNode"]
    if not (suspects := dict.fromkeys([*unsettled, *named])):
        return []
    data, reported = evaluator.data, {result[:5] for result in results}
    closed = Evaluator(evaluator.shapes, Data(data.graph, data.facts, data.hierarchy, data.elided, closed_world=True))
    closed.undecided = evaluator.undecided
    return [result for shape, node in suspects for result in closed.results(shape, node) if result[:5] not in reported]


def excused_resources(evaluator: Evaluator, excused: Collection[Result]) -> list[Term]:
    if not excused:
        return []
    data = _Watched(evaluator.data)
    watcher = Evaluator(evaluator.shapes, data)
    watcher.undecided = evaluator.undecided
    for result in excused:
        # Where it is neither of these, it lies on the path or in an inner shape.
        if not any(node is not None and data.is_open(node) for node in (result.value, result.focus)):
            watcher.verdict(result.shape, result.focus)
    return list(data.met)
