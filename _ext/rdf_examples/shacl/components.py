"""Constraint components that a shapes graph defines for itself, with SPARQL."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ..rdf.graph import Graph
from ..rdf.iris import RDF_TYPE, SH, split_iri
from ..rdf.triples import Literal, Term

VALIDATORS = ("nodeValidator", "propertyValidator", "validator")


class Component(NamedTuple):
    node: str
    # The properties that give it its parameters.
    required: tuple[str, ...]
    optional: tuple[str, ...]

    def is_used_by(self, graph: Graph, shape: str) -> bool:
        return all(graph.objects(shape, name) for name in self.required)

    def validator_for(self, graph: Graph, *, has_path: bool) -> str | None:
        """SHACL has a constraint ignored where there is none for that kind of shape."""
        names = ("propertyValidator" if has_path else "nodeValidator", "validator")
        found = (node for name in names for node in graph.links(self.node, SH + name))
        return next((node for node in found if has_query(graph, node)), None)

    def arguments(self, graph: Graph, shape: str) -> Iterator[dict[str, Term]]:
        """Each value of a parameter makes a constraint of its own."""
        given = {
            split_iri(name)[1]: values
            for name in self.required + self.optional
            if (values := graph.objects(shape, name))
        }
        return (dict(zip(given, values, strict=True)) for values in product(*given.values()))


def has_query(graph: Graph, node: Term) -> bool:
    return bool(graph.objects(node, SH + "select") or graph.objects(node, SH + "ask"))


def read_components(graph: Graph) -> list[Component]:
    """SHACL's own are built in, whatever a copy of its vocabulary says of them. A function has parameters too."""
    found = []
    for node in dict.fromkeys(holder for holders in graph.by_value(SH + "parameter").values() for holder in holders):
        is_component = SH + "ConstraintComponent" in graph.objects(node, RDF_TYPE) or any(
            graph.objects(node, SH + name) for name in VALIDATORS
        )
        names: dict[bool, list[str]] = {True: [], False: []}
        for parameter in graph.objects(node, SH + "parameter"):
            flag = graph.value(parameter, SH + "optional")
            names[isinstance(flag, Literal) and flag.text in ("true", "1")] += graph.links(parameter, SH + "path")
        if is_component and names[False] and not node.startswith(SH):
            found.append(Component(node, tuple(names[False]), tuple(names[True])))
    return found
