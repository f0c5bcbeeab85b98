"""The format of a term table: "key: value" lines, a blank line, then a line for each term.

A term's line is its name, its kind and its facts, separated by tabs. A fact is `deprecated`; `takes=` with the kind of
value; `advice=` with a hint; or one of `subclass-of=`, `disjoint-with=`, `inverse-of=` and `replaced-by=` with a
well-known prefixed name or a whole IRI.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache, cached_property
from typing import NamedTuple

from ..findings.spelling import nearest
from ..rdf.iris import split_iri
from ..rdf.well_known import expand, usual_name


class TermKind(StrEnum):
    CLASS = "class"
    PROPERTY = "property"
    DATATYPE = "datatype"
    INDIVIDUAL = "individual"
    # The vocabulary does not say, or says more than one.
    UNSTATED = "unstated"
    # Not a term, but often written for one.
    MISTAKE = "mistake"


class Takes(StrEnum):
    """The kind of value that a property takes."""

    RESOURCE = "resource"
    TEXT = "text"
    # Whatever its range says, the field accepts both.
    EITHER = "either"


class Accepts(StrEnum):
    """What a vocabulary's publisher, or the field, accepts where a property takes a resource."""

    WORDS = "words"
    ANY_TEXT = "any-text"


class Definition(NamedTuple):
    kind: TermKind
    superclasses: tuple[str, ...] = ()
    inverse: str | None = None
    deprecated: bool = False
    replacement: str | None = None
    takes: Takes | None = None
    disjoint: tuple[str, ...] = ()
    # For a mistake that no other term can replace.
    advice: str | None = None

    def amended(self, other: Definition) -> Definition:
        return Definition(
            self.kind if other.kind == TermKind.UNSTATED else other.kind,
            tuple(dict.fromkeys(self.superclasses + other.superclasses)),
            other.inverse or self.inverse,
            other.deprecated or self.deprecated,
            other.replacement or self.replacement,
            other.takes or self.takes,
            tuple(dict.fromkeys(self.disjoint + other.disjoint)),
            other.advice or self.advice,
        )


@dataclass
class Vocabulary:
    title: str
    namespace: str
    terms: dict[str, Definition] = field(default_factory=dict)
    # It gains terms after its table was made.
    grows: bool = False
    # How a message names our copy: "version 30.0".
    edition: str = ""
    accepts: Accepts | None = None
    # A site's own namespace may hold the examples' resources as well as its terms.
    is_sites_own: bool = False
    sources: tuple[str, ...] = ()

    @cached_property
    def is_code_list(self) -> bool:
        """Tell whether it names only values, and so says nothing of the classes and properties in its namespace."""
        return self.is_sites_own and not any(
            term.kind in (TermKind.CLASS, TermKind.PROPERTY) for term in self.terms.values()
        )

    @cached_property
    def folders(self) -> dict[str, list[str]]:
        """Its terms, grouped by the path in their names, such as "status/". For most terms that is ""."""
        found: dict[str, list[str]] = {}
        for name, term in self.terms.items():
            if term.kind not in (TermKind.UNSTATED, TermKind.MISTAKE):
                found.setdefault(_folder_of(name), []).append(name)
        return found

    def claims(self, name: str) -> bool:
        """Tell whether a name with a further '/', '#' or '?' in it is one of its terms, or was meant to be.

        Not all that lies below a namespace belongs to it: ssn/systems/ is another, and schema.org/docs/ has pages.
        """
        terms, folders, folder = self.terms, self.folders, _folder_of(name)
        if name in terms or name.strip("/") in terms:
            return True
        if not self.grows and not self.is_sites_own:
            # The table is complete. Nobody publishes below a '#', or among a vocabulary's own folders.
            return self.namespace.endswith("#") or any(folders)
        if not folder or folder not in folders:
            return False
        # An ontology may declare the few terms that it takes from below, so only a near miss of those is a mistake.
        has_plain_terms = any(terms[term].kind in (TermKind.CLASS, TermKind.PROPERTY) for term in folders.get("", ()))
        siblings = (term.removeprefix(folder) for term in folders[folder])
        return not has_plain_terms or bool(nearest(name.removeprefix(folder), siblings))

    def add(self, name: str, definition: Definition) -> None:
        self.terms[name] = self.terms[name].amended(definition) if name in self.terms else definition


def _folder_of(name: str) -> str:
    return split_iri(name.rstrip("/"))[0]


def read_terms(lines: Iterable[str]) -> dict[str, Definition]:
    rows = (line.split("\t", 1) for line in lines if line and not line.startswith("#"))
    return {name: _definition(about) for name, about in rows}


@cache  # Many terms have the same definition.
def _definition(about: str) -> Definition:
    kind, *facts = about.split("\t")

    def values(key: str) -> list[str]:
        return [fact.removeprefix(key) for fact in facts if fact.startswith(key)]

    superclasses, disjoint = (tuple(map(expand, values(key))) for key in ("subclass-of=", "disjoint-with="))
    inverse, replacement = (next(map(expand, values(key)), None) for key in ("inverse-of=", "replaced-by="))
    takes, advice = next(map(Takes, values("takes=")), None), next(iter(values("advice=")), None)
    return Definition(
        TermKind(kind), superclasses, inverse, "deprecated" in facts, replacement, takes, disjoint, advice
    )


def read_table(text: str) -> Vocabulary:
    head, _, body = text.partition("\n\n")
    fields = [line.split(": ", 1) for line in head.splitlines()]
    values = dict(fields)
    sources = tuple(value for key, value in fields if key == "source")
    terms = read_terms(body.splitlines())
    grows, accepts = values.get("grows") == "yes", Accepts(values["accepts"]) if "accepts" in values else None
    return Vocabulary(
        values["title"], values["namespace"], terms, grows, values.get("edition", ""), accepts, sources=sources
    )


def write_table(vocabulary: Vocabulary) -> str:
    lines = [f"title: {vocabulary.title}", f"namespace: {vocabulary.namespace}"]
    grows = "yes" if vocabulary.grows else None
    optional = {"grows": grows, "edition": vocabulary.edition, "accepts": vocabulary.accepts}
    lines += [f"{key}: {value}" for key, value in optional.items() if value]
    lines += [f"source: {source}" for source in vocabulary.sources] + [""]
    for name, term in sorted(vocabulary.terms.items()):
        links = [("subclass-of", iri) for iri in sorted(term.superclasses)]
        links += [("disjoint-with", iri) for iri in sorted(term.disjoint)]
        links += [("inverse-of", term.inverse or ""), ("replaced-by", term.replacement or "")]
        facts = ["deprecated"] if term.deprecated else []
        facts += [f"{key}={usual_name(iri, {})}" for key, iri in links if iri]
        facts += [f"takes={term.takes}"] if term.takes else []
        facts += [f"advice={term.advice}"] if term.advice else []
        lines.append("\t".join([name, term.kind, *facts]))
    return "\n".join(lines) + "\n"
