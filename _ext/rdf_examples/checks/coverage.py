"""How much of an example the checks could reach, so that nothing claims more than was done."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..findings.not_checked import DroppedKey
from ..formats.turtle import Document, Role
from ..formats.turtle.resolver import UNDECLARED
from ..rdf.datatypes import has_rules
from ..rdf.graph import Graph
from ..rdf.iris import MADE_UP, split_iri
from ..rdf.triples import is_blank
from ..vocabularies import Catalogue
from .registry import defines
from .twins import Spelling


class StandIn(NamedTuple):
    """A prefix whose namespace is made up."""

    prefix: str
    # The offset of its first use.
    start: int
    uses: int
    # What other pages mean by it, if they disagree.
    meanings: tuple[str, ...]
    # Its well-known namespace, which has none of its names.
    unfit: str | None


class Coverage(NamedTuple):
    was_read: bool = False
    # Its distinct classes, properties and datatypes, and how many of them are in a vocabulary that has a table.
    terms: int = 0
    terms_checked: int = 0
    has_checked_literals: bool = False
    # The namespaces of the other terms, each with how many of them it has.
    unknown_namespaces: tuple[tuple[str, int], ...] = ()
    # Each prefix whose meaning was guessed, with the guess.
    guesses: tuple[tuple[str, str], ...] = ()
    # The terms that no table has, and that pass because an ontology among the checked files defines them.
    vouched: tuple[str, ...] = ()
    stand_ins: tuple[StandIn, ...] = ()
    # The code or rule of each finding that the site suppresses.
    ignored: tuple[str, ...] = ()
    # The rule of each check that depends on a resource that is only mentioned.
    excused: tuple[str, ...] = ()
    # Those resources.
    mentioned: tuple[str, ...] = ()
    dropped: tuple[DroppedKey, ...] = ()
    # The described resources that no shape targets or leads to.
    unreached: tuple[str, ...] = ()
    # For a block: its terms that have no table, which only a comparison with other blocks can check.
    spellings: tuple[Spelling, ...] = ()


def coverage_of(document: Document, catalogue: Catalogue) -> Coverage:
    roles = (Role.PREDICATE, Role.CLASS, Role.DATATYPE)
    terms = {use.iri for use in document.uses if use.role in roles and not is_blank(use.iri)}
    unknown = _unknown(terms, catalogue)
    tags = (getattr(item.object, "tag", None) for item in document.statements)
    return Coverage(
        was_read=bool(document.blocks) or not document.faults,
        terms=len(terms),
        terms_checked=len(terms) - len(unknown),
        has_checked_literals=any(map(has_rules, terms)) or any(tags),
        unknown_namespaces=without_table(unknown, document.graph, catalogue) if unknown else (),
    )


def without_table(terms: Iterable[str], graph: Graph, catalogue: Catalogue) -> tuple[tuple[str, int], ...]:
    """Count, by namespace, the terms that no vocabulary has and that the graph does not define."""
    undefined = (iri for iri in _unknown(terms, catalogue) if not any(map(defines, graph.properties(iri))))
    counts = Counter(split_iri(iri)[0] for iri in undefined if not iri.startswith((UNDECLARED, MADE_UP)))
    return tuple(sorted(counts.items()))


def _unknown(terms: Iterable[str], catalogue: Catalogue) -> set[str]:
    return {iri for iri in terms if not catalogue.knows_terms_of(iri) and not catalogue.definition(iri)}
