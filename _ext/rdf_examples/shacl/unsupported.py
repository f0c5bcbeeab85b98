"""What a shapes graph asks for that is not run, by kind."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ..findings.spelling import words
from ..rdf.graph import Graph
from ..rdf.iris import OWL, SH
from ..rdf.triples import Triple
from .components import VALIDATORS, has_query, read_components
from .newer import newer_feature
from .shape import active_shapes, is_true

DASH = "http://datashapes.org/dash#"
IMPORTS = "an owl:imports that no given file supplies"
DASH_KIND = "DASH"
NEWER = "SHACL 1.2"
_KINDS = {
    SH + "target": "SHACL-AF's sh:target",
    SH + "rule": "SHACL-AF's sh:rule",
    SH + "expression": "SHACL-AF's sh:expression",
    SH + "values": "SHACL-AF's sh:values",
    SH + "js": "SHACL-JS",
}
# The rest of DASH is about forms, and checks nothing.
_DASH_CONSTRAINTS = words(
    "closedByTypes coExistsWith hasValueIn hasValueWithClass nonRecursive reifiableBy "
    "rootClass singleLine stem subSetOf symmetric uniqueValueForClass uriStart"
)


def unsupported(graph: Graph, supplied: Collection[str]) -> Iterator[tuple[str, Triple]]:
    """`supplied` has the names of the given files, and the known vocabularies' IRIs without their last '#' or '/'."""
    components = read_components(graph)
    runnable = {
        component
        for component in components
        if any(has_query(graph, node) for name in VALIDATORS for node in graph.objects(component.node, SH + name))
    }
    kinds = _KINDS | {DASH + name: DASH_KIND for name in _DASH_CONSTRAINTS}
    kinds |= {
        item.required[0]: "a constraint component with no SPARQL validator"
        for item in components
        if item.required[0] not in kinds
    }
    is_run = {name for component in runnable for name in component.required}
    kinds = {name: kind for name, kind in kinds.items() if name not in is_run}
    for node in active_shapes(graph):
        for predicate, values in graph.properties(node).items():
            yield from ((kinds[predicate], (node, predicate, value)) for value in values if predicate in kinds)
    for node, predicate, value in graph:
        is_newer = predicate not in is_run and newer_feature(graph, predicate, value)
        if is_newer and not is_true(graph.value(node, SH + "deactivated")):
            yield NEWER, (node, predicate, value)
    yield from _missing_imports(graph, supplied)
    if graph.by_value(SH + "select") or graph.by_value(SH + "ask"):
        from .sparql.unsupported import unsupported_in_queries

        yield from unsupported_in_queries(graph)


def _missing_imports(graph: Graph, supplied: Collection[str]) -> Iterator[tuple[str, Triple]]:
    versions = {str(version).rstrip("#/") for version in graph.by_value(OWL + "versionIRI")}
    for imported, holders in graph.by_value(OWL + "imports").items():
        name = str(imported).rstrip("#/")
        is_here = name in versions or any(graph.describes(name + end) for end in ("", "#", "/"))
        if not is_here and name not in supplied and name.rpartition("/")[2] not in supplied:
            yield from ((IMPORTS, (holder, OWL + "imports", imported)) for holder in holders)
