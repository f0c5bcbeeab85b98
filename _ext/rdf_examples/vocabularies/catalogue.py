"""The built-in tables and a site's own ontologies, as one thing to look terms up in."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

from ..rdf.graph import Graph
from ..rdf.iris import RDF
from ..rdf.triples import is_iri
from ..rdf.well_known import WELL_KNOWN
from ..text.findings import Finding
from ..turtle.rdf_files import FaultyFile, RdfFile
from .ontology import definitions, own_namespaces
from .table import Definition, Kind, Vocabulary, expand, read_table, read_terms

TABLES = Path(__file__).with_name("tables")
_MEMBERSHIP_PROPERTY = re.compile(re.escape(RDF) + "_[1-9][0-9]*")


class Catalogue:
    def __init__(self, ontologies: Sequence[RdfFile] = (), base: str = "http://example.org/") -> None:
        self.findings: list[Finding] = []
        # The prefixes that the site's ontologies declare.
        self.prefixes: dict[str, str] = {}
        # A table is read when its namespace is first used.
        self._tables = {WELL_KNOWN[path.stem]: path for path in sorted(TABLES.glob("*.tsv"))}
        self._loaded: dict[str, Vocabulary] = {}
        self.namespaces = list(self._tables)
        amendments = read_terms(TABLES.with_name("amendments.tsv").read_text("utf-8").splitlines())
        self._added = {expand(name): definition for name, definition in amendments.items()}
        self._own_titles: dict[str, str] = {}
        for file in ontologies:
            try:
                graph, prefixes = file.graph(base)
            except FaultyFile as error:
                self.findings += error.findings
            else:
                self._add_ontology(graph, Path(file.path).name)
                self.prefixes |= prefixes
        self.namespaces.sort(key=len, reverse=True)

    def _add_ontology(self, graph: Graph, title: str) -> None:
        terms = definitions(graph)
        own = [space for space in own_namespaces(graph, terms) if space not in self._tables]
        self.namespaces += [space for space in own if space not in self._own_titles]
        self._own_titles |= dict.fromkeys(own, title)
        named = (term for triple in graph for term in triple if isinstance(term, str) and is_iri(term))
        terms = {iri: Definition(Kind.UNSTATED) for iri in named if iri.startswith(tuple(own))} | terms
        for iri, definition in terms.items():
            if iri in self._added and self._added[iri].kind != Kind.MISTAKE:
                definition = self._added[iri].amended(definition)
            self._added[iri] = definition

    def vocabulary(self, namespace: str) -> Vocabulary:
        if namespace not in self._loaded:
            if namespace in self._tables:
                vocabulary = read_table(self._tables[namespace].read_text("utf-8"))
            else:
                vocabulary = Vocabulary(self._own_titles[namespace], namespace, is_sites_own=True)
            for iri, definition in self._added.items():
                if self.namespace_of(iri) == namespace:
                    vocabulary.add(iri[len(namespace) :], definition)
            self._loaded[namespace] = vocabulary
        return self._loaded[namespace]

    def __iter__(self) -> Iterator[Vocabulary]:
        return map(self.vocabulary, self.namespaces)

    @cached_property
    def _all_namespaces(self) -> tuple[str, ...]:
        return tuple(self.namespaces)

    def namespace_of(self, iri: str) -> str | None:
        if not iri.startswith(self._all_namespaces):
            return None
        return next(namespace for namespace in self.namespaces if iri.startswith(namespace))

    def definition(self, iri: str) -> Definition | None:
        if (namespace := self.namespace_of(iri)) is None:
            return self._added.get(iri)
        found = self.vocabulary(namespace).terms.get(iri[len(namespace) :])
        return Definition(Kind.PROPERTY) if not found and _MEMBERSHIP_PROPERTY.fullmatch(iri) else found

    def superclasses(self, iri: str) -> tuple[str, ...]:
        definition = self.definition(iri)
        return definition.superclasses if definition else ()

    def subclass_links(self) -> Iterator[tuple[str, str]]:
        """Every class with each of its direct superclasses."""
        iris = [vocabulary.namespace + name for vocabulary in self for name in vocabulary.terms]
        for iri in dict.fromkeys([*iris, *self._added]):
            for superclass in self.superclasses(iri):
                yield iri, superclass
