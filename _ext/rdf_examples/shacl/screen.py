"""Decide which resources may break which shapes. Only those go to pySHACL.

SHACL takes what is not stated to be false, but examples leave things out. So this reading has a third
answer for whatever depends on a resource that is only mentioned. It also spares pySHACL, which is slow,
the resources that plainly conform. It can acquit, but never accuse.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from operator import ge, gt, le, lt
from typing import NamedTuple

from ..rdf.datatypes import why_ill_typed
from ..rdf.graph import Graph
from ..rdf.iris import RDF_TYPE, XSD
from ..rdf.triples import Literal, Term, is_blank
from ..vocabularies.hierarchy import Hierarchy
from .loops import loops
from .paths import Path, Walker
from .shape import Shape, number
from .wellformed import NODE_KINDS

# In this order, "and" is min and "or" is max. ASK is for a constraint that only pySHACL evaluates.
FAIL, ASK, EXCUSED, PASS = range(4)
_NEGATED = {FAIL: PASS, ASK: ASK, EXCUSED: EXCUSED, PASS: FAIL}
_ON_EACH_VALUE = frozenset(
    {"class", "datatype", "nodeKind", "in", "closed", "node", "property", "not", "and", "or", "xone"}
)
_BOUNDS = {"minInclusive": ge, "minExclusive": gt, "maxInclusive": le, "maxExclusive": lt}
_MAX_DEPTH = 60


class Doubt(NamedTuple):
    """A constraint that a resource may break."""

    shape: Shape
    focus: Term
    constraint: str
    parameter: Term
    # The value at fault, where the constraint is about each value.
    value: Term | None


class Screen:
    def __init__(
        self, shapes: Mapping[Term, Shape], graph: Graph, hierarchy: Hierarchy, elided: Collection[str | None]
    ) -> None:
        self.shapes, self.graph, self.hierarchy = shapes, graph, hierarchy
        self.walker = Walker(graph, elided)
        self._verdicts: dict[tuple[Shape, Term], int] = {}
        self._targets: dict[tuple[str, Term], list[Term]] = {}
        self._loop_ends: dict[tuple[Path, Term], dict[Term, Term]] = {}
        self._depth = 0

    def is_mention(self, term: Term) -> bool:
        return isinstance(term, str) and not self.graph.describes(term)

    def focus_nodes(self, shape: Shape) -> Collection[Term]:
        return {node: None for target in shape.targets for node in self._target(target)}

    def _target(self, target: tuple[str, Term]) -> list[Term]:
        if target not in self._targets:
            name, value = target
            found: list[Term]
            if name == "targetClass":
                types = self.graph.by_value(RDF_TYPE).items()
                found = [
                    node for kind, nodes in types if value in self.hierarchy.ancestors(str(kind)) for node in nodes
                ]
            elif name == "targetSubjectsOf":
                found = [node for nodes in self.graph.by_value(str(value)).values() for node in nodes]
            else:
                found = [value] if name == "targetNode" else list(self.graph.by_value(str(value)))
            self._targets[target] = [node for node in found if not self.is_mention(node)]
        return self._targets[target]

    def doubts(self, shape: Shape, focus: Term, depth: int = 0) -> Iterator[Doubt]:
        """In the way that SHACL reports results: through `sh:property`, and no further."""
        for constraint, parameter, value, verdict in self._results(shape, focus):
            if verdict >= EXCUSED:
                continue
            if constraint == "property" and value is not None and depth < _MAX_DEPTH:
                yield from self.doubts(self.shapes[parameter], value, depth + 1)
            else:
                yield Doubt(shape, focus, constraint, parameter, value)

    def verdict(self, shape: Shape, focus: Term) -> int:
        key = shape, focus
        if (known := self._verdicts.get(key)) is not None:
            return known
        if self._depth > _MAX_DEPTH:
            return ASK
        self._verdicts[key] = ASK  # SHACL leaves recursion undefined, so pySHACL's answer stands.
        self._depth += 1
        verdict = PASS
        for result in self._results(shape, focus):
            if result[3] < verdict:
                verdict = result[3]
        self._depth -= 1
        self._verdicts[key] = verdict
        return verdict

    def _results(self, shape: Shape, focus: Term) -> Iterator[tuple[str, Term, Term | None, int]]:
        if shape.path and (verdict := self._loop_verdict(shape, shape.path, focus)) is not None:
            yield *shape.constraints[0], None, verdict
            return
        self.walker.met_mention = False
        values = self.walker.values(focus, shape.path) if shape.path else (focus,)
        # Where there may be more values, too few is no fault, and none too many is no proof.
        partial = self.walker.met_mention
        best = EXCUSED if partial else PASS
        for constraint, parameter in shape.constraints:
            if constraint in _ON_EACH_VALUE:
                for value in values:
                    yield constraint, parameter, value, self._value_verdict(shape, constraint, parameter, value)
                if partial:
                    yield constraint, parameter, None, EXCUSED
            elif constraint == "minCount":
                yield constraint, parameter, None, PASS if len(values) >= number(parameter) else _lacking(partial)
            elif constraint == "maxCount":
                yield constraint, parameter, None, best if len(values) <= number(parameter) else FAIL
            elif constraint == "hasValue":
                yield constraint, parameter, None, PASS if parameter in values else _lacking(partial)
            elif constraint.startswith("qualified"):
                yield (
                    constraint,
                    parameter,
                    None,
                    self._qualified(shape, constraint, number(parameter), values, partial),
                )
            elif constraint == "disjoint":
                shared = any(value in values for value in self.graph.objects(focus, str(parameter)))
                yield constraint, parameter, None, FAIL if shared else best
            elif constraint in _BOUNDS and all(_is_plain_year(term) for term in (parameter, *values)):
                # pySHACL cannot compare years, and so rejects them all.
                for value in values:
                    holds = _BOUNDS[constraint](number(value), number(parameter))
                    yield constraint, parameter, value, best if holds else FAIL
            else:
                needs_no_value = constraint in ("equals", "sparql", "custom")
                unjudged = self.is_mention(focus) and (needs_no_value or not values)
                yield constraint, parameter, None, EXCUSED if unjudged else ASK if values or needs_no_value else best

    def _value_verdict(self, shape: Shape, constraint: str, parameter: Term, value: Term) -> int:
        if constraint in ("property", "node"):
            return self.verdict(self.shapes[parameter], value)
        if constraint == "class":
            if self.is_mention(value):
                return EXCUSED
            return (
                PASS
                if self.hierarchy.is_a(self.graph.objects(value, RDF_TYPE), str(parameter))
                else _lacking(value in self.walker.elided)
            )
        if constraint == "not":
            return _NEGATED[self.verdict(self.shapes[parameter], value)]
        if constraint in ("and", "or", "xone"):
            return self._combined(constraint, [self.shapes[item] for item in shape.items(parameter)], value)
        if constraint == "nodeKind":
            kind = "Literal" if isinstance(value, Literal) else "BlankNode" if is_blank(value) else "IRI"
            holds = kind in NODE_KINDS[str(parameter)]
        elif constraint == "datatype":
            holds = isinstance(value, Literal) and value.datatype == parameter
            holds = holds and isinstance(value, Literal) and not why_ill_typed(value.text, value.datatype)
        elif constraint == "in":
            holds = value in shape.items(parameter)
        else:
            holds = not self.closed_out(shape, value)
        return PASS if holds else FAIL

    def closed_out(self, shape: Shape, value: Term) -> list[str]:
        """The properties of `value` that a closed shape does not allow."""
        paths = (self.shapes[child].path for child in shape.children())
        allowed = [path.predicate for path in paths if path and path.operator == ">"]
        ignored = shape.items(shape.value("ignoredProperties"))
        return [name for name in self.graph.properties(value) if name not in allowed and name not in ignored]

    def _combined(self, constraint: str, members: list[Shape], value: Term) -> int:
        verdicts = []
        for member in members:
            verdicts.append(self.verdict(member, value))
            if constraint == "or" and verdicts[-1] == PASS:
                return PASS
        if constraint != "xone":
            return min(verdicts, default=PASS) if constraint == "and" else max(verdicts, default=FAIL)
        if verdicts.count(PASS) > 1:
            return FAIL
        unsure = [verdict for verdict in verdicts if verdict in (ASK, EXCUSED)]
        return max(unsure) if unsure else PASS if PASS in verdicts else FAIL

    def _qualified(self, shape: Shape, constraint: str, bound: int, values: Collection[Term], partial: bool) -> int:
        if shape.is_on("qualifiedValueShapesDisjoint"):
            return ASK
        qualifier = self.shapes[shape.value("qualifiedValueShape") or ""]
        verdicts = sorted((self.verdict(qualifier, value) for value in values), reverse=True)

        def at_least(count: int) -> int:
            reached = PASS if count <= 0 else verdicts[count - 1] if count <= len(verdicts) else FAIL
            return max(reached, _lacking(partial))

        return at_least(bound) if constraint == "qualifiedMinCount" else _NEGATED[at_least(bound + 1)]

    def _loop_verdict(self, shape: Shape, path: Path, focus: Term) -> int | None:
        """SHACL Core's way to forbid a loop is "what lies two or more steps on is not what lies one step on".

        Taken literally that is quadratic in a chain's length, and it accuses every member of a loop.
        """
        if path.operator != "/" or [name for name, _ in shape.constraints] != ["disjoint"]:
            return None
        step, link = path.parts[0], shape.constraints[0][1]
        if path.parts[1:] != (Path("+", parts=(step,)),):
            return None
        linked = list(self.graph.objects(focus, str(link)))
        if not linked:
            return PASS
        if len(linked) > 1 or linked != list(self.walker.values(focus, step)):
            return None
        if (step, link) not in self._loop_ends:
            loop_of = {node: index for index, loop in enumerate(loops(self.walker, step)) for node in loop}
            last = {
                loop_of[node]: node
                for node in self.graph.resources()
                if node in loop_of and self.graph.objects(node, str(link))
            }
            self._loop_ends[step, link] = {node: last.get(index, focus) for node, index in loop_of.items()}
        end = self._loop_ends[step, link].get(linked[0])
        return PASS if end is None else FAIL if end == focus else EXCUSED


def _is_plain_year(term: Term) -> bool:
    return isinstance(term, Literal) and term.datatype == XSD + "gYear" and term.text.removeprefix("-").isdecimal()


def _lacking(partial: bool) -> int:
    return EXCUSED if partial else FAIL
