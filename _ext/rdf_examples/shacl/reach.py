"""Follow shapes from their targets to the values that they describe."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import cache

from ..findings import Severity
from ..rdf.triples import Term, is_iri
from .evaluator import Evaluator
from .paths import Path
from .results import FAIL
from .shape import Shape, Shapes

Focus = Mapping[Shape, Collection[Term]]


def _value_shapes(shape: Shape, shapes: Shapes, seen: set[Shape]) -> Iterator[Shape]:
    """Yield the shapes with properties that a shape's values must or may fit, as the evaluator applies them."""
    negated = [value for name, value in shape.constraints if name == "not"]
    for node in shape.inner():
        inner = shape.applied(node, shapes)
        if node not in negated and not inner.path and inner not in seen:
            seen.add(inner)
            if inner.children() or inner.whole:
                yield inner
            yield from _value_shapes(inner, shapes, seen)


def _links(shape: Shape, shapes: Shapes) -> dict[Path, list[Shape]]:
    """Return each path of a shape that leads to other shapes, with those shapes."""
    found: dict[Path, list[Shape]] = {}
    for row in [shape] if shape.path else map(shapes.__getitem__, shape.children()):
        if row.path and (inner := list(_value_shapes(row, shapes, set()))):
            found[row.path] = list(dict.fromkeys([*found.get(row.path, ()), *inner]))
    return found


def advised_values(evaluator: Evaluator, focus: Focus) -> Focus:
    """Return the values of which only a shape's required rows were asked, by the shape that has the other rows too."""
    shapes = evaluator.shapes
    if not any(shape.required_parts for shape in shapes.values()):
        return {}
    links = cache(lambda shape: _links(shape, shapes))
    queue = [(shape, node) for shape, nodes in focus.items() if links(shape) for node in nodes]
    seen = set(queue)
    found: dict[Shape, dict[Term, None]] = {}
    for shape, node in queue:
        for path, candidates in links(shape).items():
            for value in evaluator.data.values(node, path):
                if not isinstance(value, str) or not (fitted := _best_fit(evaluator, candidates, value)):
                    continue
                whole = fitted.whole or fitted
                if fitted.whole and value not in focus.get(whole, ()):
                    found.setdefault(whole, {})[value] = None
                if (whole, value) not in seen:
                    seen.add((whole, value))
                    queue.append((whole, value))
    return found


def _best_fit(evaluator: Evaluator, candidates: list[Shape], value: Term) -> Shape | None:
    """Choose among alternative shapes: one that the value fits in full, or else one whose required rows it fits."""
    if len(candidates) == 1:
        return candidates[0]
    fitting = [shape for shape in candidates if evaluator.verdict(shape, value) != FAIL]
    in_full = (shape for shape in fitting if evaluator.verdict(shape.whole or shape, value) != FAIL)
    return next(in_full, fitting[0] if fitting else None)


def advisory_parts(shape: Shape, shapes: Shapes) -> list[Shape]:
    """Return the property shapes of a shape whose breach is no error."""
    return [shapes[child] for child in shape.children() if shapes[child].severity != Severity.ERROR]


def unreached_records(evaluator: Evaluator, focus: Focus) -> list[str]:
    """Return the described resources that no shape targets or leads to. A nested blank node is part of its record."""
    data = evaluator.data
    left = set[Term](data.graph.resources()).difference(*focus.values())
    links = cache(lambda shape: _links(shape, evaluator.shapes))
    queue = [(shape, node) for shape, nodes in focus.items() if left and links(shape) for node in nodes]
    seen = set(queue)
    for shape, node in queue:
        for path, inner in links(shape).items():
            values = data.values(node, path)
            left.difference_update(values)
            new = {(other, value) for other in inner if links(other) for value in values} - seen
            seen |= new
            queue += new
    if not all(map(is_iri, left)):
        left -= {value for *_, value in data.graph if value in left and not is_iri(value)}
    return [node for node in data.graph.resources() if node in left]
