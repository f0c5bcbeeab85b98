"""The shapes of a well-formed shapes graph."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from ..rdf.graph import Graph
from ..rdf.iris import OWL, RDF_TYPE, RDFS, SH
from ..rdf.triples import Literal, Term
from ..text.spelling import words
from .paths import Path, read_path

TARGETS = ("targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf")
ONE_SHAPE = ("property", "node", "not", "qualifiedValueShape")
SHAPE_LISTS = ("and", "or", "xone")
CONSTRAINTS = words(
    "class datatype nodeKind minCount maxCount minExclusive minInclusive maxExclusive maxInclusive minLength "
    "maxLength pattern languageIn uniqueLang equals disjoint lessThan lessThanOrEquals not and or xone node "
    "property qualifiedMinCount qualifiedMaxCount closed hasValue in sparql"
)
# A constraint of a component that the shapes graph defines for itself.
CUSTOM = "custom"


@dataclass(eq=False)
class Shape:
    node: str
    graph: Graph
    path: Path | None = None
    # Each is the local name of a SHACL property, with one value.
    targets: list[tuple[str, Term]] = field(default_factory=list)
    constraints: list[tuple[str, Term]] = field(default_factory=list)
    _lists: dict[Term | None, list[Term]] = field(default_factory=dict)

    def value(self, name: str) -> Term | None:
        return self.graph.value(self.node, SH + name)

    def is_on(self, name: str) -> bool:
        return is_true(self.value(name))

    def items(self, head: Term | None) -> list[Term]:
        if head not in self._lists:
            self._lists[head] = list((self.graph.cells(head) or {}).values()) if head else []
        return self._lists[head]

    def children(self) -> list[Term]:
        return [value for name, value in self.constraints if name == "property"]


def is_true(term: Term | None) -> bool:
    return isinstance(term, Literal) and term.text in ("true", "1")


@cache
def number(term: Term) -> int:
    assert isinstance(term, Literal)
    return int(Decimal(term.text))


def shape_nodes(graph: Graph) -> list[str]:
    """Whatever is declared as a shape, has a target or a rule's group, or stands where a shape belongs."""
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


def read_shapes(graph: Graph) -> dict[Term, Shape]:
    parameters = graph.by_value(SH + "parameter")
    custom = {path for parameter in parameters for path in graph.objects(parameter, SH + "path")}
    return {node: _shape(graph, node, custom) for node in shape_nodes(graph)}


def _shape(graph: Graph, node: str, custom: set[Term]) -> Shape:
    shape = Shape(node, graph)
    if path := shape.value("path"):
        shape.path = read_path(graph, path)
    if shape.is_on("deactivated"):
        return shape
    if {RDFS + "Class", OWL + "Class"} & set(graph.types(node)):
        shape.targets.append(("targetClass", node))
    for predicate, value in _statements(graph, node):
        name = predicate.removeprefix(SH)
        if name in TARGETS:
            shape.targets.append((name, value))
        elif name in CONSTRAINTS and (name not in ("closed", "uniqueLang") or is_true(value)):
            shape.constraints.append((name, value))
        elif predicate in custom:
            shape.constraints.append((CUSTOM, predicate))
    return shape


def _statements(graph: Graph, node: str) -> Iterator[tuple[str, Term]]:
    return ((predicate, value) for predicate, values in graph.properties(node).items() for value in values)
