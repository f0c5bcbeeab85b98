"""The built-in tables and a site's own ontologies, in which terms are looked up."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path

from ..findings import Finding
from ..formats.rdf_files import RdfFile
from ..rdf.graph import Graph
from ..rdf.iris import RDF
from ..rdf.triples import is_iri, scoped
from ..rdf.well_known import WELL_KNOWN, expand
from ..sources.positions import FaultyFile
from .ontology import declared_namespaces, definitions, own_namespaces
from .table import Definition, TermKind, Vocabulary, read_table, read_terms

TABLES = Path(__file__).with_name("tables")
# Made in the same way, from files that are not among the tests' data.
MORE_TABLES = Path(__file__).with_name("more_tables")
# Tables that are written by hand, for terms that are published in no ontology.
LISTS = Path(__file__).with_name("lists")
# What a table's namespace has beside the main ontology: a module, and the terms of earlier versions.
SUPPLEMENTS = Path(__file__).with_name("supplements")
# Their publishers use both schemes.
_ALIASES = {WELL_KNOWN[prefix].replace("https:", "http:"): WELL_KNOWN[prefix] for prefix in ("schema", "as")}
_FURTHER_PATH = re.compile(r"[/#?]")
_MEMBERSHIP_PROPERTY = re.compile(re.escape(RDF) + "_[1-9][0-9]*")


@cache
def _built_in_tables() -> Mapping[str, Path]:
    """Return the path of each namespace's table. A table is read when its namespace is first used."""
    paths = sorted([*TABLES.glob("*.tsv"), *LISTS.glob("*.tsv")]) + sorted(MORE_TABLES.glob("*.tsv"))
    tables = {WELL_KNOWN[path.stem]: path for path in paths}
    return tables | {alias: tables[namespace] for alias, namespace in _ALIASES.items()}


@cache
def _amendments() -> Mapping[str, Definition]:
    terms = read_terms(TABLES.with_name("amendments.tsv").read_text("utf-8").splitlines())
    return {expand(name): definition for name, definition in terms.items()}


class Catalogue:
    def __init__(self, ontologies: Sequence[RdfFile] = (), base: str = "http://example.org/") -> None:
        self.findings: list[Finding] = []
        # The prefixes that the site's ontologies declare.
        self.prefixes: dict[str, str] = {}
        self._tables = _built_in_tables()
        # The built-in tables for which the site has a newer file, each with the name of that file.
        self._replaced: dict[str, str] = {}
        self._loaded: dict[str, Vocabulary] = {}
        self._namespace_of: dict[str, str] = {}
        self.namespaces = list(self._tables)
        self._added = dict(_amendments())
        self._own_titles: dict[str, str] = {}
        graphs: list[Graph] = []
        for file in ontologies:
            try:
                graph, prefixes = file.graph(base)
            except FaultyFile as error:
                self.findings += error.findings
            else:
                self._add_ontology(graph, Path(file.path).name)
                self.prefixes |= prefixes
                graphs.append(graph)
        # All that the site's ontologies say, for the rules. Their blank nodes are kept apart from any example's.
        self.facts = Graph(
            (str(scoped(subject, -index)), predicate, scoped(value, -index))
            for index, graph in enumerate(graphs, 1)
            for subject, predicate, value in graph
        )
        self.namespaces.sort(key=len, reverse=True)

    def _add_ontology(self, graph: Graph, title: str) -> None:
        terms = definitions(graph)
        own = [space for space in own_namespaces(graph, terms) if space not in self._tables]
        for space in self._tables:
            names = {iri[len(space) :] for iri in terms if iri.startswith(space)}
            if names and self._is_newer_edition(space, names, space.rstrip("#/") in declared_namespaces(graph)):
                self._replaced[space] = title
        self.namespaces += [space for space in own if space not in self._own_titles]
        self._own_titles |= dict.fromkeys(own, title)
        named = (term for triple in graph for term in triple if isinstance(term, str) and is_iri(term))
        terms = {iri: Definition(TermKind.UNSTATED) for iri in named if iri.startswith(tuple(own))} | terms
        for iri, definition in terms.items():
            if iri in self._added and self._added[iri].kind != TermKind.MISTAKE:
                definition = self._added[iri].amended(definition)
            self._added[iri] = definition

    def _is_newer_edition(self, namespace: str, names: set[str], is_declared: bool) -> bool:
        """Tell whether a file repeats a table's terms, as a new edition does, or only adds or annotates some."""
        known = self._table(namespace).terms
        repeated = len(names & known.keys())
        return repeated > 0 if is_declared else repeated > len(known) / 2

    def _table(self, namespace: str) -> Vocabulary:
        text = self._tables[namespace].read_text("utf-8")
        if namespace in _ALIASES:
            prefix = self._tables[namespace].stem
            text = re.sub(rf"={prefix}:([^\t\n]+)", rf"=<{namespace}\1>", text)
        return replace(read_table(text), namespace=namespace)

    def vocabulary(self, namespace: str) -> Vocabulary:
        if namespace not in self._loaded:
            if namespace in self._tables:
                vocabulary = self._table(namespace)
            else:
                vocabulary = Vocabulary(self._own_titles[namespace], namespace, is_sites_own=True)
            # What a site says of schema.org under one scheme holds under the other.
            spaces = (namespace, *(other for pair in _ALIASES.items() if namespace in pair for other in pair))
            if file := next(filter(None, map(self._replaced.get, spaces)), None):
                vocabulary = replace(vocabulary, terms={}, edition=file)
            supplement = self._supplement(namespace)
            if not file:  # A module may repeat terms of the main ontology, without their facts.
                vocabulary.terms = supplement | vocabulary.terms
            for iri, definition in self._added.items():
                # The first test only spares the search for the namespace of every other term.
                if iri.startswith(spaces) and (space := self._longest_namespace(iri)) and space in spaces:
                    vocabulary.add(iri[len(space) :], definition)
            # A site's own edition may be an earlier one, and then its definitions win.
            vocabulary.terms = supplement | vocabulary.terms
            self._loaded[namespace] = vocabulary
        return self._loaded[namespace]

    def _supplement(self, namespace: str) -> dict[str, Definition]:
        if namespace in self._tables and (path := SUPPLEMENTS / self._tables[namespace].name).exists():
            return read_table(path.read_text("utf-8")).terms
        return {}

    @cached_property
    def _all_namespaces(self) -> tuple[str, ...]:
        return tuple(self.namespaces)

    def namespace_of(self, iri: str) -> str | None:
        namespace = self._longest_namespace(iri)
        if namespace and _FURTHER_PATH.search(iri, len(namespace)):
            return namespace if self.vocabulary(namespace).claims(iri[len(namespace) :]) else None
        return namespace

    def knows_terms_of(self, iri: str) -> bool:
        """Tell whether there is a table that can say if this is a class or a property."""
        namespace = self.namespace_of(iri)
        return namespace is not None and not self.vocabulary(namespace).is_code_list

    def _longest_namespace(self, iri: str) -> str | None:
        if not iri.startswith(self._all_namespaces):
            return None
        if iri not in self._namespace_of:
            self._namespace_of[iri] = next(namespace for namespace in self.namespaces if iri.startswith(namespace))
        return self._namespace_of[iri]

    def definition(self, iri: str) -> Definition | None:
        if (namespace := self.namespace_of(iri)) is None:
            return self._added.get(iri)
        found = self.vocabulary(namespace).terms.get(iri[len(namespace) :])
        return Definition(TermKind.PROPERTY) if not found and _MEMBERSHIP_PROPERTY.fullmatch(iri) else found

    def superclasses(self, iri: str) -> tuple[str, ...]:
        definition = self.definition(iri)
        return definition.superclasses if definition else ()

    def subclass_links(self, classes: Collection[str]) -> Iterator[tuple[str, str]]:
        """Yield (class, direct superclass) pairs, including all that lead to `classes`. Few tables are parsed."""
        texts = {namespace: path.read_text("utf-8") for namespace, path in self._tables.items()}
        reached = list(dict.fromkeys(filter(None, map(self.namespace_of, [*classes, *self._added_subclasses()]))))
        for namespace in reached:
            mark = f"subclass-of={self._tables[namespace].stem}:" if namespace in self._tables else "\0"
            reached += [other for other, text in texts.items() if other not in reached and mark in text]
        iris = [space + name for space in self.namespaces if space in reached for name in self.vocabulary(space).terms]
        for iri in dict.fromkeys([*iris, *self._added_subclasses()]):
            for superclass in self.superclasses(iri):
                yield iri, superclass

    def _added_subclasses(self) -> list[str]:
        return [iri for iri, definition in self._added.items() if definition.superclasses]
