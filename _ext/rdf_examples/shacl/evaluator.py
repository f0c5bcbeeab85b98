"""The one evaluator of SHACL.

SHACL takes what is not stated to be false, but examples leave things out. So there is a third answer, for whatever
depends on a resource that is only mentioned. In a closed world no resource is that, and the answers are SHACL's own.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar

from ..rdf.iris import RDF_TYPE
from ..rdf.triples import Term, is_blank
from .constraints import IS_OPEN, SetTest, Test, set_test, value_test
from .data_graph import Data, Follow, loops
from .inheritance import inherits
from .paths import Path
from .results import FAIL, OPEN, PASS, Evidence, Origin, Remark, Undecided, ValidationResult
from .shape import CUSTOM, Shape, Shapes, number
from .table_terms import NOT_FOR

if TYPE_CHECKING:
    from .queries import Queries

# Past this many shapes within shapes, the work goes on a list of our own and not on Python's stack.
_MAX_DEPTH = 30

Answer = TypeVar("Answer")
_Key = tuple[Shape, Term]


class _TooDeep(Exception):
    def __init__(self, key: _Key) -> None:
        self.key = key


@dataclass
class _Plan:
    """A shape's constraints, ready to run."""

    follow: Follow | None
    best: int
    on_each: list[Test] = field(default_factory=list)
    on_all: list[SetTest] = field(default_factory=list)
    # Both kinds in the order of the shape, each with its name and its parameter.
    named: list[tuple[str, Term, Test | None, SetTest | None]] = field(default_factory=list)


class Evaluator:
    def __init__(self, shapes: Shapes, data: Data) -> None:
        self.shapes, self.data = shapes, data
        self._plans: dict[Shape, _Plan] = {}
        self._targets: dict[tuple[str, Term], Collection[Term]] = {}
        self._loops: dict[Path, dict[Term, frozenset[Term]]] = {}
        self._verdicts: dict[_Key, int] = {}
        # For recursion, which SHACL leaves undefined: what is being judged is assumed to conform. Each has its place
        # in the trail of verdicts, so that those which rested on it can be dropped if it does not.
        self._active: dict[_Key, int] = {}
        self._assumed: set[_Key] = set()
        self._trail: list[_Key] = []
        self._depth = 0
        # Each constraint that gave no answer, with the node that it was asked about.
        self.undecided: dict[tuple[Shape, Term], tuple[Undecided, Term]] = {}

    def focus_nodes(self, shape: Shape) -> Collection[Term]:
        if len(shape.targets) == 1:
            nodes = self.target(shape.targets[0])
        else:
            nodes = {node: None for target in shape.targets for node in self.target(target)}
        if not shape.graph.objects(shape.node, NOT_FOR):
            return nodes
        return {node: None for node in nodes if not self._is_exempt(shape, node)}

    def _is_exempt(self, shape: Shape, node: Term) -> bool:
        """Tell whether a node is a target only through a built-in subclass that has its own rows."""
        if any(node in self.target(target) for target in shape.targets if target[0] != "targetClass"):
            return False
        kinds, hierarchy = self.data.graph.types(node), self.data.hierarchy
        return not any(inherits(shape, kind, hierarchy) for kind in kinds)

    def target(self, target: tuple[str, Term]) -> Collection[Term]:
        """Return a target's focus nodes. They come from the example alone, since the vocabularies are not checked."""
        if target not in self._targets:
            (name, value), graph = target, self.data.graph
            found: list[Term]
            if name == "targetClass":
                ancestors, types = self.data.hierarchy.ancestors, graph.by_value(RDF_TYPE).items()
                instances = (nodes for kind, nodes in types if isinstance(kind, str) and value in ancestors(kind))
                found = [node for nodes in instances for node in nodes]
            elif name == "targetSubjectsOf":
                found = [node for nodes in graph.by_value(str(value)).values() for node in nodes]
            else:
                found = [value] if name == "targetNode" else list(graph.by_value(str(value)))
            # Every example would fail a shape for a node that it does not even name.
            is_absent = name == "targetNode" and self.data.is_open(value) and all(value != item for *_, item in graph)
            self._targets[target] = () if is_absent else dict.fromkeys(found)
        return self._targets[target]

    def not_passing(self, shape: Shape, nodes: Collection[Term]) -> Iterator[tuple[Term, int]]:
        plan, evaluate = self._plan(shape), self._evaluate
        for node in nodes:
            try:
                verdict = evaluate(plan, node)
            except _TooDeep:
                verdict = self.verdict(shape, node)
            if verdict != PASS:
                yield node, verdict

    def verdict(self, shape: Shape, node: Term) -> int:
        return self.settled(partial(self._evaluate, self._plan(shape), node))

    def results(self, shape: Shape, focus: Term) -> Iterator[ValidationResult]:
        """Yield the results as SHACL reports them: through `sh:property`, and no further."""
        stack = [(shape, focus, frozenset[Shape](), Origin(shape, focus))]
        repeated: set[_Key] = set()
        while stack:
            shape, focus, above, origin = stack.pop()
            if shape in above and (shape, focus) in repeated:
                continue
            repeated.add((shape, focus))
            found = self.settled(partial(self._own_results, shape, focus, origin))
            yield from (result for result in found if result.constraint != "property")
            inner = [result for result in reversed(found) if result.constraint == "property"]
            origin = origin._replace(through=shape) if shape.path else origin
            stack += [(self.shapes[item.parameter], item.value or "", above | {shape}, origin) for item in inner]

    def reason(self, inner: Term, result: ValidationResult) -> ValidationResult | None:
        """Return the first way in which the result's value fails a shape that its constraint refers to."""
        shape = result.shape.applied(inner, self.shapes)
        return next(self.results(shape, result.focus if result.value is None else result.value), None)

    def _own_results(self, shape: Shape, focus: Term, origin: Origin) -> list[ValidationResult]:
        plan, found = self._plan(shape), list[ValidationResult]()
        self.data.met_open = False
        values = plan.follow(focus) if plan.follow else (focus,)
        is_partial = self.data.met_open
        for name, parameter, on_each, on_all in plan.named:
            remarks = on_all(focus, values, is_partial) if on_all else ()
            failed = [(value, detail) for answer, value, detail in remarks if answer == FAIL]
            if on_each:
                failed += [(value, Evidence()) for value in values if on_each(value) == FAIL]
            found += [
                ValidationResult(shape, focus, name, parameter, value, detail, origin) for value, detail in failed
            ]
        return found

    def _evaluate(self, plan: _Plan, focus: Term) -> int:
        verdict, is_partial = plan.best, False
        if follow := plan.follow:
            data = self.data
            data.met_open = False
            values = follow(focus)
            if (is_partial := data.met_open) and plan.on_each:
                verdict = OPEN
        else:
            values = (focus,)
        for on_all in plan.on_all:
            for answer, _, _ in on_all(focus, values, is_partial):
                if answer == FAIL:
                    return FAIL
                verdict = OPEN
        for on_each in plan.on_each:
            for value in values:
                if (answer := on_each(value)) != PASS:
                    if answer == FAIL:
                        return FAIL
                    verdict = OPEN
        return verdict

    def test_for(self, inner: Term, outer: Shape) -> Test:
        """Return a test for an inner shape. Caching costs time, so it is done only if a question can come up again."""
        shape = outer.applied(inner, self.shapes)
        is_leaf = next(shape.inner(), None) is None
        if (outer.path and (shape.path or not is_leaf)) or (not is_leaf and self._is_shared(shape)):
            return partial(self._remembered, shape)
        plan = self._plan(shape)
        if not plan.follow and not plan.on_all and len(plan.on_each) == 1 and plan.best == PASS:
            return plan.on_each[0]
        return partial(self._evaluate, plan)

    def _is_shared(self, shape: Shape) -> bool:
        return not is_blank(shape.node) or bool(shape.targets) or self._references[shape.node] > 1

    @cached_property
    def _references(self) -> Counter[Term]:
        return Counter(inner for shape in self.shapes.values() for inner in shape.inner())

    def _remembered(self, shape: Shape, node: Term) -> int:
        key = shape, node
        if (known := self._verdicts.get(key)) is not None:
            return known
        if key in self._active:
            self._assumed.add(key)
            return PASS
        if self._depth >= _MAX_DEPTH:
            raise _TooDeep(key)
        self._active[key] = len(self._trail)
        self._depth += 1
        try:
            return self._conclude(key, self._evaluate(self._plan(shape), node))
        finally:
            self._depth -= 1
            del self._active[key]

    def _conclude(self, key: _Key, verdict: int) -> int:
        if key in self._assumed and verdict != PASS:
            for later in self._trail[self._active[key] :]:
                if self._verdicts.get(later, FAIL) != FAIL:
                    del self._verdicts[later]
            del self._trail[self._active[key] :]
        if self._assumed:
            self._trail.append(key)
        self._verdicts[key] = verdict
        return verdict

    def settled(self, ask: Callable[[], Answer]) -> Answer:
        """Return `ask()`. If it recurses too deeply, judge the deep node first and then ask again."""
        waiting: list[_Key] = []
        while True:
            try:
                if not waiting:
                    return ask()
                shape, node = key = waiting[-1]
                self._conclude(key, self._evaluate(self._plan(shape), node))
                del self._active[waiting.pop()]
            except _TooDeep as deep:
                waiting.append(deep.key)
                self._active[deep.key] = len(self._trail)

    def _plan(self, shape: Shape) -> _Plan:
        if shape not in self._plans:
            constraints = [entry for entry in shape.constraints if self._can_fail(*entry)]
            follow = self.data.follower(shape.path) if shape.path and constraints else None
            plan = _Plan(follow, OPEN if shape.is_partial else PASS)
            for name, parameter in constraints:
                on_each = value_test(self, shape, name, parameter)
                if on_each and name == "pattern":
                    on_each = self._until_undecided((shape, parameter), on_each, OPEN)
                on_all = None if on_each else self._set_test(shape, name, parameter)
                if step := _loop_step(shape):
                    on_all, plan.follow = partial(self._no_loop, shape, step), None
                plan.on_each += [on_each] if on_each else []
                plan.on_all += [on_all] if on_all else []
                plan.named.append((name, parameter, on_each, on_all))
            self._plans[shape] = plan
        return self._plans[shape]

    def _can_fail(self, name: str, parameter: Term) -> bool:
        """Tell whether a constraint can fail. Many property shapes only describe, and following paths takes time."""
        if name == "property":
            child = self.shapes[parameter]
            return child.is_partial or any(
                key == "property" or self._can_fail(key, value) for key, value in child.constraints
            )
        return name not in ("minCount", "qualifiedMinCount") or number(parameter) > 0

    def _set_test(self, shape: Shape, name: str, parameter: Term) -> SetTest:
        if name not in ("sparql", CUSTOM):
            return set_test(self, shape, name, parameter)

        def test(focus: Term, values: Collection[Term], is_partial: bool) -> Sequence[Remark]:
            return self._queries.run(shape, name, parameter, focus, values) or (IS_OPEN if is_partial else ())

        return self._until_undecided((shape, parameter), test, IS_OPEN)

    def _until_undecided(self, key: _Key, test: Callable[..., Answer], otherwise: Answer) -> Callable[..., Answer]:
        def guarded(node: Term, *others: object) -> Answer:
            if key not in self.undecided:
                try:
                    return test(node, *others)
                except Undecided as error:
                    self.undecided[key] = error, node
            return otherwise

        return guarded

    @property
    def is_repeatable(self) -> bool:
        """Tell whether the same data would get the same verdicts another time."""
        return "_queries" not in vars(self) or self._queries.is_repeatable

    @cached_property
    def _queries(self) -> Queries:
        from .queries import Queries  # SHACL Core does not need it.

        return Queries(self.data)

    def _no_loop(self, shape: Shape, step: Path, focus: Term, *_: object) -> Sequence[Remark]:
        """Return the results that the path would give, without following it from every link of a chain to its end."""
        data, link = self.data, str(shape.constraints[0][1])
        linked = data.objects(focus, link)
        if not linked:
            return IS_OPEN if data.is_open(focus) else ()
        following = data.values(focus, step)
        if len(linked) > 1 or len(following) > 1 or not all(value in following for value in linked):
            assert shape.path
            reached = data.values(focus, shape.path)
            return [(FAIL, value, Evidence()) for value in linked if value in reached]
        if step not in self._loops:
            self._loops[step] = {node: loop for loop in map(frozenset, loops(data, step)) for node in loop}
        loop_of = self._loops[step]
        return [(FAIL, value, Evidence(loop=loop_of[value])) for value in linked if value in loop_of]


def _loop_step(shape: Shape) -> Path | None:
    """Return the step if the shape forbids a loop: what lies two or more steps on is not what lies one step on."""
    path = shape.path
    if not path or path.operator != "/" or [name for name, _ in shape.constraints] != ["disjoint"]:
        return None
    return path.parts[0] if path.parts[1:] == (Path("+", parts=path.parts[:1]),) else None
