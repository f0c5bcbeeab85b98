"""The name of an ontology is no term, though it may lie in a vocabulary's namespace: sosa/actuation."""

from __future__ import annotations

from ..formats.turtle import Document, Use
from ..rdf.iris import OWL, RDFS, SH
from ..rdf.well_known import WELL_KNOWN

# The value of each is an ontology, a version of one, a namespace or a specification.
_NAME_ONTOLOGIES = frozenset(
    {OWL + name for name in ("imports", "versionIRI", "priorVersion", "backwardCompatibleWith", "incompatibleWith")}
    | {SH + name for name in ("prefixes", "shapesGraph", "suggestedShapesGraph")}
    | {
        RDFS + "isDefinedBy",
        WELL_KNOWN["dcterms"] + "conformsTo",
        WELL_KNOWN["void"] + "vocabulary",
        WELL_KNOWN["vann"] + "preferredNamespaceUri",
        WELL_KNOWN["prof"] + "isProfileOf",
    }
)


def uses_of_terms(document: Document) -> list[Use]:
    """All its uses but those that name an ontology."""
    if _NAME_ONTOLOGIES.isdisjoint(document.predicates):
        return document.uses
    names = {item.object_token.start for item in document.statements if item.predicate in _NAME_ONTOLOGIES}
    return [use for use in document.uses if use.token.start not in names]
