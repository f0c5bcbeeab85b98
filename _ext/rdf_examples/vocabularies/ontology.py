"""Extract the definitions of terms from an ontology's graph."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable

from ..rdf.graph import Graph
from ..rdf.iris import OWL, RDF, RDF_TYPE, RDFS, RDFS_SUBCLASS, XSD, split_iri
from ..rdf.triples import Literal, Term, is_iri
from ..rdf.well_known import OTHER_MEANINGS, WELL_KNOWN
from .table import Definition, Takes, TermKind

_PROPERTY_TYPES = (
    "Object Datatype Annotation Ontology Functional InverseFunctional "
    "Symmetric Asymmetric Transitive Reflexive Irreflexive Deprecated"
)
_KINDS = {
    RDFS + "Class": TermKind.CLASS,
    OWL + "Class": TermKind.CLASS,
    OWL + "DeprecatedClass": TermKind.CLASS,
    RDFS + "Datatype": TermKind.DATATYPE,
    RDF + "Property": TermKind.PROPERTY,
    **{f"{OWL}{name}Property": TermKind.PROPERTY for name in _PROPERTY_TYPES.split()},
}
_STATUS = "http://www.w3.org/2003/06/sw-vocab-status/ns#term_status"
_PREFERRED_NAMESPACE = "http://purl.org/vocab/vann/preferredNamespaceUri"
_REPLACED_BY = WELL_KNOWN["dcterms"] + "isReplacedBy"
_SCHEMA = (WELL_KNOWN["schema"], OTHER_MEANINGS["schema"])
_THIRD_PARTY_NAMESPACES = {*WELL_KNOWN.values(), *_SCHEMA} - {WELL_KNOWN["ex"]}
_TEXTS = {RDFS + "Literal", *(RDF + name for name in ("langString", "PlainLiteral", "XMLLiteral", "HTML", "JSON"))}
# Literals are resources too; and people write an xsd:anyURI as an IRI.
_ANYTHING = {RDFS + "Resource", XSD + "anyURI"}
_RANGES = (RDFS + "range", "http://purl.org/dc/dcam/rangeIncludes", *(space + "rangeIncludes" for space in _SCHEMA))


def definitions(graph: Graph) -> dict[str, Definition]:
    return {iri: _definition(graph, iri) for iri in graph.resources() if is_iri(iri)}


def _definition(graph: Graph, iri: str) -> Definition:
    def iris(predicate: str) -> list[str]:
        return sorted(filter(is_iri, graph.links(iri, predicate)))

    def texts(predicate: str) -> set[str]:
        return {value.text for value in graph.objects(iri, predicate) if isinstance(value, Literal)}

    types = graph.types(iri)
    # A vocabulary may have its own kinds of class and of property: hydra:Link.
    inherited = (parent for name in types for parent in _with_parents(graph, name, RDFS_SUBCLASS))
    kinds = {_KINDS[name] for name in types if name in _KINDS} or {_KINDS[name] for name in inherited if name in _KINDS}
    if TermKind.DATATYPE in kinds:  # Every datatype is a class too.
        kinds.discard(TermKind.CLASS)
    kind = kinds.pop() if len(kinds) == 1 else TermKind.INDIVIDUAL if types and not kinds else TermKind.UNSTATED
    if kind == TermKind.CLASS and _is_schema_datatype(graph, iri):  # It follows both `a` and ^^.
        kind = TermKind.UNSTATED
    deprecated = (
        texts(OWL + "deprecated") & {"true", "1"}
        or texts(_STATUS) & {"archaic", "deprecated"}
        or any(name.startswith(OWL + "Deprecated") for name in types)
    )
    inverses = iris(OWL + "inverseOf") or sorted(filter(is_iri, graph.subjects(OWL + "inverseOf", iri)))
    superclasses = tuple(iris(RDFS_SUBCLASS)) if kind != TermKind.DATATYPE else ()
    replacement = min(iris(_REPLACED_BY), default=None)
    takes = _takes(graph, iri) if kind == TermKind.PROPERTY else None
    inverse = min(inverses, default=None)
    return Definition(kind, superclasses, inverse, bool(deprecated), replacement, takes, _disjoint(graph, iri))


def with_ancestors(iri: str, parents: Callable[[str], Iterable[str]]) -> dict[str, None]:
    """Return a term and all its ancestors, the nearest first, as an ordered set."""
    found, queue = {iri: None}, [iri]
    for child in queue:
        queue += (new := [parent for parent in parents(child) if parent not in found])
        found |= dict.fromkeys(new)
    return found


def _with_parents(graph: Graph, iri: str, link: str) -> Iterable[str]:
    return with_ancestors(iri, lambda child: graph.links(child, link))


def _is_schema_datatype(graph: Graph, iri: str) -> bool:
    kinds = (kind for name in _with_parents(graph, iri, RDFS_SUBCLASS) for kind in graph.types(name))
    return iri.startswith(_SCHEMA) and any(kind == space + "DataType" for kind in kinds for space in _SCHEMA)


def _takes(graph: Graph, iri: str) -> Takes | None:
    """Return what a property takes, if all its ranges agree. One that states no range inherits its parent's."""
    for name in _with_parents(graph, iri, RDFS + "subPropertyOf"):
        types = graph.types(name)
        said = {_kind_of_range(graph, value) for link in _RANGES for value in graph.links(name, link)}
        said |= {Takes.RESOURCE} if OWL + "ObjectProperty" in types else set()
        said |= {Takes.TEXT} if OWL + "DatatypeProperty" in types or name == RDFS + "label" else set()
        if said:
            # schema.org's own examples give mailto: and tel: addresses where it asks for text.
            return said.pop() if len(said) == 1 and not (iri.startswith(_SCHEMA) and Takes.TEXT in said) else None
    return None


def _kind_of_range(graph: Graph, iri: str) -> Takes | None:
    if members := graph.value(iri, OWL + "unionOf"):
        kinds = {_kind_of_range(graph, str(item)) for item in (graph.cells(members) or {}).values() if is_iri(item)}
        return kinds.pop() if len(kinds) == 1 else None
    if iri in _ANYTHING:
        return None
    is_text = iri in _TEXTS or iri.startswith(XSD) or RDFS + "Datatype" in graph.types(iri)
    if is_text or _is_schema_datatype(graph, iri):
        return Takes.TEXT
    return Takes.RESOURCE if is_iri(iri) else None


def _disjoint(graph: Graph, iri: str) -> tuple[str, ...]:
    others: list[Term] = [*graph.links(iri, OWL + "disjointWith"), *graph.subjects(OWL + "disjointWith", iri)]
    for group in graph.subjects(RDF_TYPE, OWL + "AllDisjointClasses"):
        members = list((graph.cells(graph.value(group, OWL + "members") or "") or {}).values())
        others += members if iri in members else []
    return tuple(sorted({str(other) for other in others if is_iri(other) and other != iri}))


def declared_namespaces(graph: Graph) -> set[str]:
    """Return the namespaces of which a file says that it is the ontology, each without its last '#' or '/'."""
    preferred = (value.text if isinstance(value, Literal) else value for value in graph.by_value(_PREFERRED_NAMESPACE))
    return {iri.rstrip("#/") for iri in (*graph.subjects(RDF_TYPE, OWL + "Ontology"), *preferred)}


def own_namespaces(graph: Graph, terms: dict[str, Definition]) -> list[str]:
    """Return the namespaces that a file defines, as opposed to those in which it only annotates a few terms."""
    counts = Counter(split_iri(iri)[0] for iri, term in terms.items() if term.kind != TermKind.UNSTATED)
    stated = declared_namespaces(graph)
    if declared := [space for space in counts if space.rstrip("#/") in stated]:
        return declared
    counts -= Counter(split_iri(iri)[0] for iri in graph.subjects(RDF_TYPE, OWL + "Ontology"))
    others = Counter({space: count for space, count in counts.items() if space not in _THIRD_PARTY_NAMESPACES})
    most = max((others or counts).values(), default=0)
    return [space for space, count in (others or counts).items() if count == most]
