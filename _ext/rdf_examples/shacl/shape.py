"""The shapes of a shapes graph, without their faulty parts, and the constraint components that it defines."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache
from itertools import product
from typing import NamedTuple

from ..findings import Severity
from ..findings.spelling import words
from ..rdf.graph import Graph
from ..rdf.iris import OWL, RDF_TYPE, RDFS, RDFS_SUBCLASS, SH, split_iri
from ..rdf.triples import Literal, Term, Triple
from .paths import Path, read_path
from .table_terms import REQUIRED_PART_OF, STEM

TARGETS = ("targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf")
ONE_SHAPE = ("property", "node", "not", "qualifiedValueShape")
SHAPE_LISTS = ("and", "or", "xone")
CONSTRAINTS = words(
    "class datatype nodeKind minCount maxCount minExclusive minInclusive maxExclusive maxInclusive minLength "
    "maxLength pattern languageIn uniqueLang equals disjoint lessThan lessThanOrEquals not and or xone node "
    "property qualifiedMinCount qualifiedMaxCount closed hasValue in sparql"
)
NODE_KINDS = {
    SH + name: frozenset(name.split("Or"))
    for name in ("IRI", "BlankNode", "Literal", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral")
}
_SEVERITIES = {SH + "Warning": Severity.WARNING, SH + "Info": Severity.NOTE}
# A constraint of a component that the shapes graph defines for itself. Its parameter is the component.
CUSTOM = "custom"
VALIDATORS = ("nodeValidator", "propertyValidator", "validator")

# Where one of these is faulty, so is the constraint that it goes with.
_GOES_WITH = {
    "flags": ("pattern",),
    "ignoredProperties": ("closed",),
    "qualifiedValueShape": ("qualifiedMinCount", "qualifiedMaxCount"),
    "qualifiedValueShapesDisjoint": ("qualifiedMinCount", "qualifiedMaxCount"),
}


@dataclass(eq=False)
class Shape:
    node: str
    graph: Graph
    path: Path | None = None
    # Each is the local name of a SHACL property, with one value.
    targets: list[tuple[str, Term]] = field(default_factory=list)
    constraints: list[tuple[str, Term]] = field(default_factory=list)
    components: dict[Term, Component] = field(default_factory=dict)
    # A constraint of it is left out, so nothing is known to conform to it.
    is_partial: bool = False
    # For a table's row: each shape that it names as a valueShape, with the part of it that a value must fit.
    required_parts: dict[Term, Shape] = field(default_factory=dict)
    # For such a part: the shape with all the rows.
    whole: Shape | None = None
    _lists: dict[Term | None, list[Term]] = field(default_factory=dict)

    def value(self, name: str) -> Term | None:
        return self.graph.value(self.node, SH + name)

    @property
    def severity(self) -> Severity:
        return _SEVERITIES.get(str(self.value("severity")), Severity.ERROR)

    @property
    def stems(self) -> list[str]:
        """The IRI stems that its pattern stands for, if it was made from a table."""
        return [stem.text for stem in self.graph.objects(self.node, STEM) if isinstance(stem, Literal)]

    def is_on(self, name: str) -> bool:
        return is_true(self.value(name))

    def items(self, head: Term | None) -> list[Term]:
        if head not in self._lists:
            self._lists[head] = list((self.graph.cells(head) or {}).values()) if head else []
        return self._lists[head]

    def children(self) -> list[Term]:
        return [value for name, value in self.constraints if name == "property"]

    def applied(self, inner: Term, shapes: Shapes) -> Shape:
        """Return the shape that a value must fit where a constraint of this shape refers to `inner`."""
        return self.required_parts.get(inner) or shapes[inner]

    def inner(self) -> Iterator[Term]:
        """Yield the shapes that its constraints refer to."""
        for name, value in self.constraints:
            if name in SHAPE_LISTS:
                yield from self.items(value)
            elif name in ONE_SHAPE or name.startswith("qualified"):
                yield value if name in ONE_SHAPE else self.value("qualifiedValueShape") or ""


Shapes = Mapping[Term, Shape]


def is_true(term: Term | None) -> bool:
    return isinstance(term, Literal) and term.text in ("true", "1")


def is_deactivated(graph: Graph, node: Term) -> bool:
    return is_true(graph.value(node, SH + "deactivated"))


@cache
def number(term: Term) -> int:
    assert isinstance(term, Literal)
    return int(Decimal(term.text))


def shape_nodes(graph: Graph) -> list[str]:
    """Return each node that is declared a shape, has a target or a group, or stands where a shape belongs."""
    found: set[Term] = {node for kind in ("NodeShape", "PropertyShape") for node in graph.subjects(RDF_TYPE, SH + kind)}
    for subject, predicate, value in graph:
        name = predicate.removeprefix(SH)
        if name in (*TARGETS, "target", "group", "property"):
            found.add(subject)
        if name in ONE_SHAPE:
            found.add(value)
        elif name in SHAPE_LISTS:
            found.update((graph.cells(value) or {}).values())
    described = [node for node in graph.resources() if node in found]
    return described + sorted(node for node in found if isinstance(node, str) and not graph.describes(node))


def active_shapes(graph: Graph) -> list[str]:
    return [node for node in shape_nodes(graph) if not is_deactivated(graph, node)]


def query_holders(graph: Graph, shapes: Collection[str]) -> list[str]:
    """Return the constraints and validators whose queries would be run."""
    holders = [value for node in shapes for value in graph.links(node, SH + "sparql")]
    for component in read_components(graph):
        kinds = sorted({bool(graph.objects(node, SH + "path")) for node in shapes if component.is_used_by(graph, node)})
        holders += filter(None, (component.validator_for(graph, has_path=kind) for kind in kinds))
    return [holder for holder in dict.fromkeys(holders) if not is_deactivated(graph, holder)]


def read_shapes(graph: Graph, left_out: Collection[Triple]) -> dict[Term, Shape]:
    components = read_components(graph)
    classes = [RDFS + "Class", OWL + "Class"]
    for name in classes:
        classes += [kind for kind in graph.subjects(RDFS_SUBCLASS, name) if kind not in classes]
    faulty: dict[str, set[tuple[str, Term]]] = {}
    for subject, predicate, value in left_out:
        if predicate != SH + "severity":  # That changes no verdict.
            faulty.setdefault(subject, set()).add((predicate, value))
    shapes: dict[Term, Shape] = {
        node: _filled_in(Shape(node, graph), components, classes, faulty) for node in shape_nodes(graph)
    }
    _link_required_parts(shapes, graph)
    return shapes


def _link_required_parts(shapes: dict[Term, Shape], graph: Graph) -> None:
    """Point each reference to a table shape's required rows at the whole shape, which has the rules and the section.

    The part is made again from the whole, since a Turtle file may have added constraints to that.
    """
    wholes = graph.by_value(REQUIRED_PART_OF).items()
    parts: dict[Term, Shape] = {}
    for whole, nodes in ((shapes[node], nodes) for node, nodes in wholes if node in shapes):
        required = [
            (name, value)
            for name, value in whole.constraints
            if (shapes[value] if name == "property" else whole).severity == Severity.ERROR
        ]
        parts |= dict.fromkeys(nodes, replace(whole, targets=[], constraints=required, whole=whole))
    for shape in shapes.values() if parts else ():
        for index, (name, value) in enumerate(shape.constraints):
            if name == "node" and value in parts:
                shape.constraints[index] = name, parts[value].node
                shape.required_parts[parts[value].node] = parts[value]
    for node in parts:
        if not any(node in shape.inner() for shape in shapes.values()):
            shapes.pop(node, None)


def _filled_in(
    shape: Shape, components: list[Component], classes: list[str], faulty: dict[str, set[tuple[str, Term]]]
) -> Shape:
    node, graph, own_faults = shape.node, shape.graph, faulty.get(shape.node, set())
    names = {predicate.removeprefix(SH) for predicate, _ in own_faults}
    is_off = shape.is_on("deactivated")
    shape.is_partial = not is_off and bool(names - {*TARGETS, "target", "rule", "message", RDF_TYPE})
    if is_off or names & {"path", "deactivated"}:
        return shape
    if path := shape.value("path"):
        shape.path = read_path(graph, path)
    if any(kind in classes for kind in graph.types(node)):
        shape.targets.append(("targetClass", node))
    lost = {constraint for name in names for constraint in _GOES_WITH.get(name, ())}
    for predicate, values in graph.properties(node).items():
        name = predicate.removeprefix(SH)
        for value in (value for value in values if (predicate, value) not in own_faults and name not in lost):
            if name in TARGETS:
                shape.targets.append((name, value))
            elif name == "sparql" and value in faulty:
                shape.is_partial = True
            elif name in CONSTRAINTS and _is_active(shape, name, value):
                shape.constraints.append((name, value))
    for component in (component for component in components if component.is_used_by(graph, node)):
        validator = component.validator_for(graph, has_path=bool(shape.path))
        if validator and validator not in faulty:
            shape.constraints.append((CUSTOM, component.node))
            shape.components[component.node] = component
        shape.is_partial |= validator in faulty
    return shape


def _is_active(shape: Shape, name: str, value: Term) -> bool:
    if name == "uniqueLang":  # The specification names `true`, and its tests hold that "1" is not that.
        return isinstance(value, Literal) and value.text == "true"
    if name == "sparql":
        return not is_deactivated(shape.graph, value)
    if name.startswith("qualified"):
        return shape.value("qualifiedValueShape") is not None
    return name != "closed" or is_true(value)


class Component(NamedTuple):
    node: str
    # The properties that give it its parameters.
    required: tuple[str, ...]
    optional: tuple[str, ...]

    def is_used_by(self, graph: Graph, shape: str) -> bool:
        return all(graph.objects(shape, name) for name in self.required)

    def validator_for(self, graph: Graph, *, has_path: bool) -> str | None:
        """Return the validator for that kind of shape. If there is none, SHACL ignores the constraint."""
        names = ("propertyValidator" if has_path else "nodeValidator", "validator")
        found = (node for name in names for node in graph.links(self.node, SH + name))
        return next((node for node in found if has_query(graph, node)), None)

    def arguments(self, graph: Graph, shape: str) -> Iterator[dict[str, Term]]:
        """Yield each combination of the parameters' values. Each makes a constraint of its own."""
        names = self.required + self.optional
        given = {split_iri(name)[1]: values for name in names if (values := graph.objects(shape, name))}
        return (dict(zip(given, values, strict=True)) for values in product(*given.values()))


def has_query(graph: Graph, node: Term) -> bool:
    return bool(graph.objects(node, SH + "select") or graph.objects(node, SH + "ask"))


def read_components(graph: Graph) -> list[Component]:
    """Return the custom components. SHACL's own are built in, and a function with parameters is no component."""
    found = []
    for node in dict.fromkeys(holder for holders in graph.by_value(SH + "parameter").values() for holder in holders):
        has_validator = any(graph.objects(node, SH + name) for name in VALIDATORS)
        is_component = has_validator or SH + "ConstraintComponent" in graph.objects(node, RDF_TYPE)
        names: dict[bool, list[str]] = {True: [], False: []}
        for parameter in graph.objects(node, SH + "parameter"):
            names[is_true(graph.value(parameter, SH + "optional"))] += graph.links(parameter, SH + "path")
        if is_component and names[False] and not node.startswith(SH):
            found.append(Component(node, tuple(names[False]), tuple(names[True])))
    return found
