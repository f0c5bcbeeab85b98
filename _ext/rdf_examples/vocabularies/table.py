"""The format of a term table: "key: value" lines, a blank line, then a line for each term.

A term's line is its name, its kind and its facts, parted by tabs. A fact is `deprecated`; `takes=` with the kind of
value; `advice=` with a hint; or one of `subclass-of=`, `disjoint-with=`, `inverse-of=` and `replaced-by=` with a
well-known prefixed name or a whole IRI.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache, cached_property
from typing import NamedTuple

from ..rdf.iris import split_iri
from ..rdf.well_known import WELL_KNOWN, usual_name


class Kind(StrEnum):
    CLASS = "class"
    PROPERTY = "property"
    DATATYPE = "datatype"
    INDIVIDUAL = "individual"
    # The vocabulary does not say, or says more than one.
    UNSTATED = "unstated"
    # Not a term, but often written for one.
    MISTAKE = "mistake"


class Takes(StrEnum):
    """The values of a property."""

    RESOURCE = "resource"
    TEXT = "text"
    # Whatever its range says, the field accepts both.
    EITHER = "either"


class Accepts(StrEnum):
    """What a vocabulary's publisher, or the field, accepts where a property takes a resource."""

    WORDS = "words"
    ANY_TEXT = "any-text"


class Definition(NamedTuple):
    kind: Kind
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
            self.kind if other.kind == Kind.UNSTATED else other.kind,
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
        """It names only values, and so knows nothing of the classes and properties that share their namespace."""
        return self.is_sites_own and not any(term.kind in (Kind.CLASS, Kind.PROPERTY) for term in self.terms.values())

    @cached_property
    def folders(self) -> dict[str, list[str]]:
        """The terms that it defines, by what their names have before a separator: "status/". For most that is ""."""
        found: dict[str, list[str]] = {}
        for name, term in self.terms.items():
            if term.kind not in (Kind.UNSTATED, Kind.MISTAKE):
                found.setdefault(folder_of(name), []).append(name)
        return found

    def add(self, name: str, definition: Definition) -> None:
        self.terms[name] = self.terms[name].amended(definition) if name in self.terms else definition


def folder_of(name: str) -> str:
    return split_iri(name.rstrip("/"))[0]


def expand(name: str) -> str:
    prefix, _, local = name.partition(":")
    return name[1:-1] if name.startswith("<") else WELL_KNOWN[prefix] + local


def read_terms(lines: Iterable[str]) -> dict[str, Definition]:
    terms = {}
    for line in lines:
        if line and not line.startswith("#"):
            name, about = line.split("\t", 1)
            terms[name] = _definition(about)
    return terms


@cache  # Many terms have the same.
def _definition(about: str) -> Definition:
    word, *facts = about.split("\t")
    kind = Kind(word)

    def named(key: str) -> tuple[str, ...]:
        return tuple(expand(fact.removeprefix(key)) for fact in facts if fact.startswith(key))

    inverse, replacement = (next(iter(named(key)), None) for key in ("inverse-of=", "replaced-by="))
    takes = next((Takes(fact.removeprefix("takes=")) for fact in facts if fact.startswith("takes=")), None)
    advice = next((fact.removeprefix("advice=") for fact in facts if fact.startswith("advice=")), None)
    return Definition(
        kind, named("subclass-of="), inverse, "deprecated" in facts, replacement, takes, named("disjoint-with="), advice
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
    optional = {"grows": "yes" * vocabulary.grows, "edition": vocabulary.edition, "accepts": vocabulary.accepts}
    lines += [f"{key}: {value}" for key, value in optional.items() if value]
    lines += [f"source: {source}" for source in vocabulary.sources] + [""]
    for name, term in sorted(vocabulary.terms.items()):
        links = [("subclass-of", iri) for iri in sorted(term.superclasses)]
        links += [("disjoint-with", iri) for iri in sorted(term.disjoint)]
        links += [("inverse-of", term.inverse or ""), ("replaced-by", term.replacement or "")]
        facts = ["deprecated"] * term.deprecated + [f"{key}={usual_name(iri, {})}" for key, iri in links if iri]
        facts += [f"takes={term.takes}"] if term.takes else []
        facts += [f"advice={term.advice}"] if term.advice else []
        lines.append("\t".join([name, term.kind, *facts]))
    return "\n".join(lines) + "\n"
