"""What an open world or a sketch excuses: the checks that would otherwise fail, and the resources concerned."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ..findings.spelling import words
from ..formats.turtle import Document
from ..rdf.iris import RDF_TYPE
from ..rdf.triples import Literal, Term
from .data_graph import Data
from .evaluator import Evaluator
from .results import ValidationResult
from .shape import Shape

_CONSTRAINTS_ON_TEXT = words(
    "pattern minLength maxLength in datatype minInclusive minExclusive maxInclusive maxExclusive "
    "equals disjoint lessThan lessThanOrEquals"
)
# Through one of these, a literal can only have failed on its datatype or its text.
_CONSTRAINTS_ON_SHAPES = words("and or xone not node")


class _RecordingData(Data):
    """Data that records each open resource that it is asked about."""

    def __init__(self, data: Data) -> None:
        super().__init__(data.graph, data.facts, data.hierarchy, data.elided, closed_world=False)
        self.met: dict[Term, None] = {}

    def is_open(self, node: Term) -> bool:
        if answer := super().is_open(node):
            self.met[node] = None
        return answer


def excused_results(
    evaluator: Evaluator, unsettled: Iterable[tuple[Shape, Term]], results: Collection[ValidationResult]
) -> list[ValidationResult]:
    targets = ((shape, target) for shape in evaluator.shapes.values() for target in shape.targets)
    named = [(shape, node) for shape, (kind, node) in targets if kind == "targetNode"]
    if not (suspects := dict.fromkeys([*unsettled, *named])):
        return []
    data, reported = evaluator.data, {result[:5] for result in results}
    closed = Evaluator(evaluator.shapes, Data(data.graph, data.facts, data.hierarchy, data.elided, closed_world=True))
    closed.undecided = evaluator.undecided
    return [result for shape, node in suspects for result in closed.results(shape, node) if result[:5] not in reported]


def excused_resources(evaluator: Evaluator, excused: Collection[ValidationResult]) -> list[Term]:
    data = _RecordingData(evaluator.data)
    recorder = Evaluator(evaluator.shapes, data)
    recorder.undecided = evaluator.undecided
    for result in excused:
        # If neither the value nor the focus node is open, the open resource is on the path or in an inner shape.
        if not any(node is not None and data.is_open(node) for node in (result.value, result.focus)):
            recorder.verdict(result.shape, result.focus)
    return list(data.met)


def left_open(document: Document) -> set[str | None]:
    """Return the resources with a gap or a made-up class or property, and None for a gap between statements."""
    subjects = {gap.subject for gap in document.gaps}
    for subject, predicate, value, *_ in document.statements if document.may_be_sketch else ():
        if document.is_placeholder(value if predicate == RDF_TYPE else predicate):
            subjects.add(subject)
    return subjects


def rests_on_a_placeholder(result: ValidationResult, document: Document) -> bool:
    if result.constraint == "closed":
        return document.is_placeholder(result.detail.path or "")
    is_of_text = result.constraint in _CONSTRAINTS_ON_SHAPES and isinstance(result.value, Literal)
    terms = (term for term in (result.value, result.detail.other) if term is not None)
    return (is_of_text or result.constraint in _CONSTRAINTS_ON_TEXT) and any(map(document.is_placeholder, terms))
