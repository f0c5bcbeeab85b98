"""Take the facts about its terms from an ontology."""

from __future__ import annotations

from collections import Counter

from ..rdf.graph import Graph
from ..rdf.iris import OWL, RDF, RDF_TYPE, RDFS, RDFS_SUBCLASS, split_iri
from ..rdf.triples import Literal, is_iri
from ..rdf.well_known import WELL_KNOWN
from .table import Definition, Kind

_PROPERTY_TYPES = (
    "Object Datatype Annotation Ontology Functional InverseFunctional "
    "Symmetric Asymmetric Transitive Reflexive Irreflexive Deprecated"
)
_KINDS = {
    RDFS + "Class": Kind.CLASS,
    OWL + "Class": Kind.CLASS,
    OWL + "DeprecatedClass": Kind.CLASS,
    RDFS + "Datatype": Kind.DATATYPE,
    RDF + "Property": Kind.PROPERTY,
    **{f"{OWL}{name}Property": Kind.PROPERTY for name in _PROPERTY_TYPES.split()},
}
_STATUS = "http://www.w3.org/2003/06/sw-vocab-status/ns#term_status"
_PREFERRED_NAMESPACE = "http://purl.org/vocab/vann/preferredNamespaceUri"
_REPLACED_BY = WELL_KNOWN["dcterms"] + "isReplacedBy"


def definitions(graph: Graph) -> dict[str, Definition]:
    return {iri: _definition(graph, iri) for iri in graph.resources() if is_iri(iri)}


def _definition(graph: Graph, iri: str) -> Definition:
    def iris(predicate: str) -> list[str]:
        return sorted(filter(is_iri, graph.links(iri, predicate)))

    def texts(predicate: str) -> set[str]:
        return {value.text for value in graph.objects(iri, predicate) if isinstance(value, Literal)}

    types = graph.types(iri)
    kinds = {_KINDS[name] for name in types if name in _KINDS}
    if Kind.DATATYPE in kinds:  # Every datatype is a class too.
        kinds.discard(Kind.CLASS)
    kind = kinds.pop() if len(kinds) == 1 else Kind.INDIVIDUAL if types and not kinds else Kind.UNSTATED
    deprecated = (
        texts(OWL + "deprecated") & {"true", "1"}
        or texts(_STATUS) & {"archaic", "deprecated"}
        or any(name.startswith(OWL + "Deprecated") for name in types)
    )
    inverses = iris(OWL + "inverseOf") or sorted(filter(is_iri, graph.subjects(OWL + "inverseOf", iri)))
    superclasses = tuple(iris(RDFS_SUBCLASS)) if kind != Kind.DATATYPE else ()
    replacement = min(iris(_REPLACED_BY), default=None)
    return Definition(kind, superclasses, min(inverses, default=None), bool(deprecated), replacement)


def own_namespaces(graph: Graph, terms: dict[str, Definition]) -> list[str]:
    """The namespaces that a file defines, as opposed to those that it says a thing or two about."""
    counts = Counter(split_iri(iri)[0] for iri, term in terms.items() if term.kind != Kind.UNSTATED)
    ontologies = graph.subjects(RDF_TYPE, OWL + "Ontology")
    preferred = graph.by_value(_PREFERRED_NAMESPACE)
    stated = [*ontologies, *(value.text if isinstance(value, Literal) else value for value in preferred)]
    if declared := [space for space in counts if space.rstrip("#/") in {iri.rstrip("#/") for iri in stated}]:
        return declared
    counts -= Counter(split_iri(iri)[0] for iri in ontologies)
    others = Counter({space: count for space, count in counts.items() if space not in _OTHER_PEOPLES})
    most = max((others or counts).values(), default=0)
    return [space for space, count in (others or counts).items() if count == most]


_OTHER_PEOPLES = {*WELL_KNOWN.values(), "http://schema.org/"} - {WELL_KNOWN["ex"]}
