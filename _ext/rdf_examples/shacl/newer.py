"""What the drafts of SHACL 1.2 add. None of it is run, and none of it is a mistake."""

from __future__ import annotations

from collections.abc import Iterator

from ..findings.spelling import words
from ..rdf.graph import Graph
from ..rdf.iris import RDF_TYPE, SH
from ..rdf.triples import Term, Triple, is_blank, is_iri
from .paths import IllFormedPath, read_path
from .shape import CONSTRAINTS, NODE_KINDS

_NODE_EXPRESSIONS = "http://www.w3.org/ns/shacl-node-expr#"
_CONSTRAINTS = words(
    "maxListLength memberShape minListLength nodeByExpression reificationRequired reifierShape rootClass singleLine "
    "someValue subsetOf uniqueMembers uniqueValuesFor"
)
# Targets and remarks, which have no say in what conforms to a shape.
_ASIDES = words("agentInstruction bodyExpression codeIdentifier formalized intent shape targetWhere unit")
_VALUES = {
    RDF_TYPE: (SH + "ShapeClass",),
    SH + "closed": (SH + "ByTypes",),
    SH + "nodeKind": (SH + "TripleTerm",),
    SH + "severity": (SH + "Debug", SH + "Trace"),
}


def newer_feature(graph: Graph, predicate: str, value: Term) -> str | None:
    """Its name, if a statement with this property and value is of SHACL 1.2."""
    if value in _VALUES.get(predicate, ()):
        return f"sh:{str(value).removeprefix(SH)}"
    name = predicate.removeprefix(SH)
    if name in _CONSTRAINTS or name in _ASIDES:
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


def is_path(graph: Graph, term: Term) -> bool:
    try:
        read_path(graph, term)
    except IllFormedPath:
        return False
    return True


def _is_expression(graph: Graph, node: str) -> bool:
    return any(
        name.startswith((SH, _NODE_EXPRESSIONS, "http://www.w3.org/ns/sparql#")) for name in graph.properties(node)
    )


def lost_with(graph: Graph, statement: Triple) -> Iterator[Triple]:
    """The statements to leave out for one of SHACL 1.2. The new severities are for what is no fault at all."""
    node, predicate, _ = statement
    if predicate == SH + "severity":
        for name in CONSTRAINTS - {"property"}:
            yield from ((node, SH + name, value) for value in graph.objects(node, SH + name))
    if predicate.removeprefix(SH) not in _ASIDES:
        yield statement
