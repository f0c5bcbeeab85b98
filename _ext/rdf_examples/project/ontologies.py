"""Find the ontologies among the checked files. Nobody named them and they may be partial, so they only excuse terms."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..findings.spelling import nearest
from ..formats.rdf_files import RdfFile
from ..formats.turtle import parse
from ..formats.turtle.prefix_use import prefix_use
from ..rdf.graph import Graph
from ..rdf.iris import OWL, split_iri
from ..rdf.well_known import WELL_KNOWN, usual_meanings
from ..settings import Settings
from ..sources.example import Content, Example
from ..sources.positions import FaultyFile
from ..vocabularies import Catalogue, TermKind
from ..vocabularies.ontology import declared_namespaces, definitions

_DEFINES = re.compile(r"(?:owl:|owl#)(?:Ontology|Class|\w+Property)\b|(?:rdfs:|schema#)Class\b|(?:rdf:|ns#)Property\b")
_DEFINITION = re.compile(
    r"^[ \t]*(\w+):([\w-]+)\s+(?:a|rdf:type)\s+(?:sh:(?:Node|Property)Shape|(?:owl|rdfs?):(?:Class|\w*Property))\b",
    re.MULTILINE,
)
_MOST_IN_A_HEADER = 5
_TERM_KINDS = (TermKind.CLASS, TermKind.PROPERTY, TermKind.DATATYPE)
_OTHER_PEOPLES = {*WELL_KNOWN.values(), "http://schema.org/"} - {WELL_KNOWN["ex"]}


class _Ontology(NamedTuple):
    path: str
    terms: frozenset[str]
    # False for data that defines a term or two in passing.
    is_pure: bool


class Ontologies:
    def __init__(self, examples: Iterable[Example], settings: Settings) -> None:
        examples = list(examples)
        files = {item.path: item.content for item in examples if not item.content.is_block and not item.is_excerpt}
        given = {file.path for file in settings.vocabularies}
        self._paths = list(files)
        self._found = [
            ontology
            for path, content in files.items()
            if path not in given and not content.expect and (ontology := _read(path, content.text, settings.base))
        ]
        # Only a term of a namespace that has a table can need an excuse.
        terms = frozenset[str]().union(*(ontology.terms for ontology in self._found))
        terms = terms.union(*(_defined_by_block(item.content) for item in examples))
        self._excusing = sorted(iri for iri in terms if given or split_iri(iri)[0] in _OTHER_PEOPLES)

    def vouch(self, example: Example) -> Example:
        """Give an example only the terms that it may use, so that editing an ontology keeps most of the cache valid."""
        text = example.content.text
        terms = tuple(iri for iri in self._excusing if split_iri(iri)[1] in text)
        return replace(example, content=replace(example.content, vouched=terms)) if terms else example

    def best_for(self, names: Collection[str]) -> str | None:
        """Return the file, or the folder of only ontologies, that defines the most of these terms or namespaces."""
        found = {path: terms for path, terms, is_pure in self._found if is_pure}
        mixed = {str(folder) for path in self._paths if path not in found for folder in Path(path).parents}
        covered: dict[str, set[str]] = {}
        for path, terms in found.items():
            wanted = {iri for iri in terms if iri in names or split_iri(iri)[0] in names}
            # Only its own folder: one further up may hold anything.
            for place in (path, *({str(Path(path).parent)} - mixed)) if wanted else ():
                covered.setdefault(place, set()).update(wanted)
        return max(covered, key=lambda place: (len(covered[place]), place in found), default=None)


def _defined_by_block(content: Content) -> Iterator[str]:
    """Yield the shapes, classes and properties that a block names with a well-known prefix, for other blocks to use."""
    defined = _DEFINITION.findall(content.text) if content.is_block and not content.expect else []
    names = [(prefix, name) for prefix, name in defined if prefix in WELL_KNOWN and prefix != "ex"]
    declared = dict(prefix_use(content.text).declared) if names else {}
    for prefix, name in names:
        namespaces = [declared[prefix].text[1:-1]] if prefix in declared else usual_meanings(prefix)
        yield from (namespace + name for namespace in namespaces)


def _read(path: str, text: str, base: str) -> _Ontology | None:
    if not any(word in text for word in ("Class", "Property", "Ontology")) or not _DEFINES.search(text):
        return None
    try:
        graph = RdfFile(path, text.encode(errors="replace"), is_turtle=True).graph(base)[0]
    except FaultyFile:  # Its faults are reported where it is checked. The statements that can be read still count.
        graph = parse(text, base).graph
    terms = frozenset([*_defined_in(graph), *_enumerated_in(graph)])
    others = [
        iri for iri, found in definitions(graph).items() if found.kind == TermKind.INDIVIDUAL and iri not in terms
    ]
    # The ontology itself, and those who made it, are among the others.
    is_pure = len(others) <= max(len(terms), _MOST_IN_A_HEADER if declared_namespaces(graph) else 0)
    return _Ontology(path, terms, is_pure)


def _defined_in(graph: Graph) -> Iterator[str]:
    """Yield an ontology's own terms. Ontology editors also repeat borrowed terms, with any mistakes in them."""
    stated = [f"{iri}/" for iri in declared_namespaces(graph)]
    for iri, definition in definitions(graph).items():
        namespace, name = split_iri(iri)
        # A module of a vocabulary has an address below the namespace.
        is_declared = any(address.replace("#", "/").startswith(namespace[:-1] + "/") for address in stated)
        is_its_term = definition.kind in _TERM_KINDS and namespace not in _OTHER_PEOPLES
        if name and definition.kind != TermKind.UNSTATED and (is_declared or is_its_term):
            yield iri


def _enumerated_in(graph: Graph) -> Iterator[str]:
    """Yield the members that `owl:oneOf` lists, which is how a specification adds values to a growing vocabulary."""
    lists = graph.by_value(OWL + "oneOf")
    catalogue = Catalogue() if lists else None
    for item in (item for head in lists for item in (graph.cells(head) or {}).values()):
        if catalogue and isinstance(item, str) and (namespace := catalogue.namespace_of(item)):
            vocabulary = catalogue.vocabulary(namespace)
            if vocabulary.grows and not nearest(item[len(namespace) :], vocabulary.terms):
                yield item
