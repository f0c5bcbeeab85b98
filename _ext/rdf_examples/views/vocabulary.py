"""What a page prints of a vocabulary file: its own terms, in reading order and in the site's language."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from ..rdf.graph import Graph
from ..rdf.iris import OWL, RDF_TYPE, SH, split_iri
from ..rdf.triples import Literal, Term, is_iri
from ..rdf.well_known import OTHER_MEANINGS, WELL_KNOWN, expand
from ..shacl.author_text import best_for, in_language
from ..vocabularies import Definition, TermKind
from ..vocabularies.ontology import declared_namespaces, definitions

_SKOS, _SKOSXL, _VANN = WELL_KNOWN["skos"], WELL_KNOWN["skosxl"], WELL_KNOWN["vann"]
_THIRD_PARTY = tuple({*WELL_KNOWN.values(), *OTHER_MEANINGS.values()} - {WELL_KNOWN["ex"]})
_HEADS = (OWL + "Ontology", _SKOS + "ConceptScheme")
_NOT_TERMS = {*_HEADS, _SKOSXL + "Label", SH + "NodeShape", SH + "PropertyShape", SH + "PropertyGroup"}


def _iris(names: str) -> tuple[str, ...]:
    return tuple(map(expand, names.split()))


def _schema(name: str) -> tuple[str, ...]:
    return WELL_KNOWN["schema"] + name, OTHER_MEANINGS["schema"] + name


_LABELS = _iris("skos:prefLabel skosxl:prefLabel rdfs:label dcterms:title dc:title")
_DEFINITIONS = _iris("skos:definition rdfs:comment dcterms:description dc:description")
# Editorial and change notes are for a vocabulary's maintainers.
_NOTES = _iris("skos:scopeNote vann:usageNote skos:note")


class Group(Enum):
    CLASSES = auto()
    PROPERTIES = auto()
    DATATYPES = auto()
    CONCEPTS = auto()
    INDIVIDUALS = auto()


class Fact(Enum):
    """A line under a definition. Its value lists the properties that state it."""

    VERSION = _iris("owl:versionInfo")
    LICENCE = _iris("dcterms:license cc:license")
    REPLACED_BY = (*_iris("dcterms:isReplacedBy"), *_schema("supersededBy"))
    OTHER_LABELS = _iris("skos:altLabel skosxl:altLabel")
    SUPERCLASS = _iris("rdfs:subClassOf")
    SUPERPROPERTY = _iris("rdfs:subPropertyOf")
    DOMAIN = (*_iris("rdfs:domain dcam:domainIncludes"), *_schema("domainIncludes"))
    RANGE = (*_iris("rdfs:range dcam:rangeIncludes"), *_schema("rangeIncludes"))
    INVERSE = _iris("owl:inverseOf")
    BROADER = _iris("skos:broader")
    RELATED = _iris("skos:related")
    MEMBERS = _iris("skos:member")
    EQUIVALENT = _iris("owl:equivalentClass owl:equivalentProperty owl:sameAs skos:exactMatch")
    SEE_ALSO = _iris("rdfs:seeAlso skos:closeMatch skos:broadMatch skos:narrowMatch skos:relatedMatch")
    EXAMPLE = _iris("skos:example")


_GROUPS = {TermKind.CLASS: Group.CLASSES, TermKind.PROPERTY: Group.PROPERTIES, TermKind.DATATYPE: Group.DATATYPES}


@dataclass(frozen=True)
class Entry:
    iri: str
    label: Literal | None
    notation: str | None
    # The definition, and then any notes on usage.
    texts: tuple[Literal, ...]
    facts: Mapping[Fact, tuple[Term, ...]]
    is_deprecated: bool
    # The concept that it is printed under, and how many levels down that is.
    parent: str | None = None
    depth: int = 0


@dataclass(frozen=True)
class Part:
    group: Group
    # The concept scheme of its entries, if the file has several.
    scheme: Entry | None
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class Outline:
    # What the file says of the ontology or the concept scheme as a whole.
    head: Entry | None
    parts: tuple[Part, ...]
    local_names: Mapping[str, str]
    prefixes: Mapping[str, str]
    # The resources that the file types or labels, and that are not its own terms.
    omitted: tuple[str, ...]

    def entries(self) -> Iterator[Entry]:
        return (entry for part in self.parts for entry in part.entries)


def outline(graph: Graph, prefixes: Mapping[str, str], language: str) -> Outline:
    reader, terms = _Reader(graph, language), definitions(graph)
    declared = tuple(space + mark for space in sorted(declared_namespaces(graph)) for mark in "#/")
    candidates = [iri for iri in terms if terms[iri].kind in _GROUPS or _NOT_TERMS.isdisjoint(graph.types(iri))]
    groups = {iri: group for iri in candidates if (group := _group(graph, iri, terms[iri]))}
    own = _own_terms(groups, declared, reader)
    heads = [reader.entry(iri, terms[iri]) for kind in _HEADS for iri in graph.subjects(RDF_TYPE, kind) if iri in terms]
    schemes = {head.iri: head for head in heads if _SKOS + "ConceptScheme" in graph.types(head.iri)}
    parts: list[Part] = []
    for group in Group:
        entries = sorted((reader.entry(iri, terms[iri]) for iri in own if groups[iri] == group), key=_reading_order)
        if entries and group == Group.CONCEPTS:
            parts += _by_scheme(graph, _as_tree(entries), schemes if len(schemes) > 1 else {})
        elif entries:
            parts.append(Part(group, None, tuple(entries)))
    titles = {part.scheme.iri for part in parts if part.scheme}
    head = next((head for head in heads if head.iri not in titles and (head.label or head.texts or head.facts)), None)
    omitted = tuple(iri for iri in candidates if iri not in own and (iri in groups or reader.is_explained(iri)))
    local_names = {iri: _local_name(iri, declared) for iri in own}
    return Outline(head, tuple(parts), local_names, {**_preferred_prefixes(graph), **prefixes}, omitted)


def label_of(graph: Graph, iri: str, language: str) -> str | None:
    return in_language(_Reader(graph, language).texts(iri, _LABELS), language)


def _group(graph: Graph, iri: str, definition: Definition) -> Group | None:
    """Return the group that a resource is printed in, or None if the file does not say what it is."""
    if definition.kind in _GROUPS:
        return _GROUPS[definition.kind]
    is_placed = any(graph.objects(iri, _SKOS + name) for name in ("broader", "topConceptOf", "inScheme"))
    types = graph.types(iri)
    if _SKOS + "Concept" in types or (is_placed and _SKOS + "Collection" not in types):
        return Group.CONCEPTS
    return Group.INDIVIDUALS if types else None


def _own_terms(groups: Mapping[str, Group], declared: tuple[str, ...], reader: _Reader) -> dict[str, None]:
    """Return the terms that a file defines, without those that it repeats from other vocabularies, or its authors."""
    in_declared = {iri for iri in groups if iri.startswith(declared)}
    others = [iri for iri in groups if not iri.startswith(_THIRD_PARTY)]
    # Ontology editors declare each term that a file uses, so outside its namespace a bare type defines nothing.
    explained = filter(reader.is_explained, others)
    found = [*in_declared, *explained] if in_declared else (others or list(groups))
    spaces = (*declared, *{split_iri(iri)[0] for iri in found if groups[iri] != Group.INDIVIDUALS})
    kept = {iri for iri in found if iri.startswith(spaces)} or set(found)
    return dict.fromkeys(iri for iri in groups if iri in kept)


def _local_name(iri: str, declared: Sequence[str]) -> str:
    """Return an IRI's fragment, or else what follows the declared namespace, or else its last segment."""
    trimmed = iri.rstrip("#/")
    spaces = [space for space in declared if trimmed.startswith(space) and "#" not in trimmed]
    return trimmed.removeprefix(max(spaces, key=len)) if spaces else trimmed.partition("#")[2] or split_iri(trimmed)[1]


def _preferred_prefixes(graph: Graph) -> dict[str, str]:
    found = {}
    for prefix, subjects in graph.by_value(_VANN + "preferredNamespacePrefix").items():
        space = graph.value(next(iter(subjects)), _VANN + "preferredNamespaceUri")
        if isinstance(prefix, Literal) and space:
            found[prefix.text] = space.text if isinstance(space, Literal) else space
    return found


def _reading_order(entry: Entry) -> tuple[bool, list[str], str]:
    """Sort by notation, or else by label, ignoring case and accents. Numbers sort by their value."""
    text = entry.notation or (entry.label.text if entry.label else split_iri(entry.iri)[1])
    letters = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    pieces = re.split(r"([0-9]+)", letters.casefold())
    return not entry.notation, [piece.zfill(30) if piece.isdigit() else piece for piece in pieces], entry.iri


def _as_tree(concepts: Sequence[Entry]) -> list[Entry]:
    """Return each concept once, followed by its narrower concepts. A cycle is entered at its first concept."""
    iris = {entry.iri for entry in concepts}
    narrower: dict[Term, list[Entry]] = {}
    for entry in concepts:
        for broader in entry.facts.get(Fact.BROADER, ()):
            narrower.setdefault(broader, []).append(entry)
    tops = [entry for entry in concepts if iris.isdisjoint(entry.facts.get(Fact.BROADER, ()))]
    placed: dict[str, Entry] = {}
    waiting = [*reversed(concepts), *reversed(tops)]
    while waiting:
        if (entry := waiting.pop()).iri not in placed:
            placed[entry.iri] = entry
            below = reversed(narrower.get(entry.iri, []))
            waiting += [replace(child, parent=entry.iri, depth=entry.depth + 1) for child in below]
    return list(placed.values())


def _by_scheme(graph: Graph, tree: Iterable[Entry], schemes: Mapping[str, Entry]) -> list[Part]:
    """Divide the concepts among their schemes. A concept stays with its top concept."""
    found: dict[str, list[Entry]] = {iri: [] for iri in ("", *schemes)}
    scheme = ""
    for entry in tree:
        if not entry.depth:
            stated = [*graph.links(entry.iri, _SKOS + "topConceptOf"), *graph.links(entry.iri, _SKOS + "inScheme")]
            stated += graph.subjects(_SKOS + "hasTopConcept", entry.iri)
            scheme = next((iri for iri in stated if iri in schemes), "")
        found[scheme].append(entry)
    return [Part(Group.CONCEPTS, schemes.get(iri), tuple(entries)) for iri, entries in found.items() if entries]


class _Reader:
    """Reads what a graph says about a resource, in one language."""

    def __init__(self, graph: Graph, language: str) -> None:
        self._graph, self._language = graph, language

    def entry(self, iri: str, definition: Definition) -> Entry:
        label = best_for(self.texts(iri, _LABELS), self._language)
        notation = in_language(self._graph.objects(iri, _SKOS + "notation"), self._language)
        texts = (*self._best(self.texts(iri, _DEFINITIONS)), *self._best(self.texts(iri, _NOTES)))
        facts = {fact: values for fact in Fact if (values := self._values(iri, fact, label))}
        return Entry(iri, label, notation, texts, facts, definition.deprecated)

    def is_explained(self, iri: str) -> bool:
        return bool(self.texts(iri, _LABELS + _DEFINITIONS))

    def texts(self, iri: str, predicates: Iterable[str]) -> list[Literal]:
        """Return the literal values. A SKOS-XL label, or a note that is a resource, gives the text that it holds."""
        graph, found = self._graph, []
        for value in (value for predicate in predicates for value in graph.objects(iri, predicate)):
            held = (*graph.objects(value, _SKOSXL + "literalForm"), *graph.objects(value, expand("rdf:value")))
            found += [text for text in (value, *held) if isinstance(text, Literal) and text.text.strip()]
        return found

    def _best(self, texts: Sequence[Literal]) -> list[Literal]:
        """Return all the texts in the language that suits the site best."""
        best = best_for(texts, self._language)
        return [text for text in dict.fromkeys(texts) if best and text.language == best.language]

    def _values(self, iri: str, fact: Fact, label: Literal | None) -> tuple[Term, ...]:
        graph, texts = self._graph, self._best(self.texts(iri, fact.value))
        if fact == Fact.OTHER_LABELS:  # A synonym in another language than the label's would mislead.
            return tuple(text for text in texts if not label or text.language in (None, label.language))
        values: list[Term] = []
        for value in (value for predicate in fact.value for value in graph.links(iri, predicate)):
            union = None if is_iri(value) else graph.cells(graph.value(value, OWL + "unionOf") or "")
            values += union.values() if union else [value]
        if fact == Fact.BROADER:
            values += graph.subjects(_SKOS + "narrower", iri)
        return (*dict.fromkeys(value for value in values if is_iri(value) and value != iri), *texts)
