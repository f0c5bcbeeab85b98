"""Find what a shapes graph asks for that is not run: extensions of SHACL, and the drafts of SHACL 1.2."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ..findings.spelling import words
from ..rdf.graph import Graph
from ..rdf.iris import OWL, RDF_TYPE, SH
from ..rdf.triples import Term, Triple, is_blank, is_iri
from .paths import is_path
from .shape import CONSTRAINTS, NODE_KINDS, VALIDATORS, active_shapes, has_query, is_deactivated, read_components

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
_EXPRESSION_NAMESPACES = (SH, "http://www.w3.org/ns/shacl-node-expr#", "http://www.w3.org/ns/sparql#")
_NEWER_CONSTRAINTS = words(
    "maxListLength memberShape minListLength nodeByExpression reificationRequired reifierShape rootClass singleLine "
    "someValue subsetOf uniqueMembers uniqueValuesFor"
)
# Targets and remarks, which have no say in what conforms to a shape.
_NOT_CONSTRAINTS = words("agentInstruction bodyExpression codeIdentifier formalized intent shape targetWhere unit")
_NEWER_VALUES = {
    RDF_TYPE: (SH + "ShapeClass",),
    SH + "closed": (SH + "ByTypes",),
    SH + "nodeKind": (SH + "TripleTerm",),
    SH + "severity": (SH + "Debug", SH + "Trace"),
}


def unsupported(graph: Graph, supplied: Collection[str]) -> Iterator[tuple[str, Triple]]:
    """Yield each such statement with its kind. `supplied` has file names, and IRIs without their last # or /."""
    kinds = _KINDS | {DASH + name: DASH_KIND for name in _DASH_CONSTRAINTS}
    runnable: set[str] = set()
    for component in read_components(graph):
        kinds.setdefault(component.required[0], "a constraint component with no SPARQL validator")
        if any(has_query(graph, node) for name in VALIDATORS for node in graph.objects(component.node, SH + name)):
            runnable.update(component.required)
    kinds = {name: kind for name, kind in kinds.items() if name not in runnable}
    for node in active_shapes(graph):
        for predicate, values in graph.properties(node).items():
            yield from ((kinds[predicate], (node, predicate, value)) for value in values if predicate in kinds)
    for node, predicate, value in graph:
        is_newer = predicate not in runnable and newer_feature(graph, predicate, value)
        if is_newer and not is_deactivated(graph, node):
            yield NEWER, (node, predicate, value)
    yield from _missing_imports(graph, supplied)
    if graph.by_value(SH + "select") or graph.by_value(SH + "ask"):
        from .sparql.review import unsupported_in_queries

        yield from unsupported_in_queries(graph)


def _missing_imports(graph: Graph, supplied: Collection[str]) -> Iterator[tuple[str, Triple]]:
    versions = {str(version).rstrip("#/") for version in graph.by_value(OWL + "versionIRI")}
    for imported, holders in graph.by_value(OWL + "imports").items():
        name = str(imported).rstrip("#/")
        is_here = name in versions or any(graph.describes(name + end) for end in ("", "#", "/"))
        if not is_here and name not in supplied and name.rpartition("/")[2] not in supplied:
            yield from ((IMPORTS, (holder, OWL + "imports", imported)) for holder in holders)


def newer_feature(graph: Graph, predicate: str, value: Term) -> str | None:
    """Return the name of the SHACL 1.2 feature that a property and value use, if any. It is not a mistake."""
    if value in _NEWER_VALUES.get(predicate, ()):
        return f"sh:{str(value).removeprefix(SH)}"
    name = predicate.removeprefix(SH)
    if name in _NEWER_CONSTRAINTS or name in _NOT_CONSTRAINTS:
        return f"sh:{name}"
    if not is_blank(value):
        return None
    if name in ("class", "datatype", "nodeKind") and (cells := graph.cells(value)):
        kinds = (*NODE_KINDS, SH + "TripleTerm")
        fits = all(item in kinds if name == "nodeKind" else is_iri(item) for item in cells.values())
        return f"a list for sh:{name}" if fits else None
    if name in ("equals", "disjoint", "lessThan", "lessThanOrEquals") and is_path(graph, value):
        return f"a path for sh:{name}"
    if name in ("targetNode", "deactivated") and _is_expression(graph, str(value)):
        return f"an expression for sh:{name}"
    return None


def _is_expression(graph: Graph, node: str) -> bool:
    return any(name.startswith(_EXPRESSION_NAMESPACES) for name in graph.properties(node))


def lost_with(graph: Graph, statement: Triple) -> Iterator[Triple]:
    """Yield the statements to leave out for a SHACL 1.2 statement. The new severities mark what is no fault."""
    node, predicate, _ = statement
    if predicate == SH + "severity":
        for name in CONSTRAINTS - {"property"}:
            yield from ((node, SH + name, value) for value in graph.objects(node, SH + name))
    if predicate.removeprefix(SH) not in _NOT_CONSTRAINTS:
        yield statement
