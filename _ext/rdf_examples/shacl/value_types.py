"""Find the type that the shapes give each property's values, for a JSON-LD context."""

from __future__ import annotations

from ..rdf.iris import RDF_LANGSTRING, RDF_TYPE, XSD_STRING
from ..rdf.triples import Literal, Term
from .shape import NODE_KINDS, Shape, Shapes

RESOURCE = "@id"
# A literal with no one datatype that a context could give it.
_TEXT = "text"


def value_types(shapes: Shapes) -> dict[str, str | None]:
    """Return each property of the shapes with RESOURCE or a datatype, or with None unless its shapes agree on one."""
    found: dict[str, set[str]] = {}
    for shape in shapes.values():
        if path := shape.path:
            for step in path.steps():
                found.setdefault(step.predicate, set())
            for part in path.parts if path.operator == "|" else [path]:
                if part.operator == ">":
                    found[part.predicate] |= _types(shape, shapes, {shape})
    found.pop(RDF_TYPE, None)
    untyped = {_TEXT, XSD_STRING, RDF_LANGSTRING}
    return {iri: min(types) if len(types) == 1 and not types & untyped else None for iri, types in found.items()}


def _types(shape: Shape, shapes: Shapes, above: set[Shape]) -> set[str]:
    """Return the types of value that a shape asks for. Its most exact constraint decides."""
    stated = dict(shape.constraints)
    if "datatype" in stated:
        return {str(stated["datatype"])}
    if "in" in stated or "hasValue" in stated:
        return set(map(_type_of, shape.items(stated["in"]) if "in" in stated else [stated["hasValue"]]))
    kinds = {_TEXT if kind == "Literal" else RESOURCE for kind in NODE_KINDS.get(str(stated.get("nodeKind")), ())}
    if kinds == {RESOURCE} or "class" in stated:
        return {RESOURCE}
    inner = [shapes[node] for node in shape.inner() if node != stated.get("not") and shapes[node] not in above]
    nested = [{RESOURCE} if other.path else _types(other, shapes, above | {other}) for other in inner]
    return set[str]().union(*nested) or kinds or ({_TEXT} if stated.keys() & {"languageIn", "uniqueLang"} else set())


def _type_of(term: Term) -> str:
    return term.datatype if isinstance(term, Literal) else RESOURCE
