"""How much of an example the checks could reach, so that nothing claims more than was done."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from ..rdf.datatypes import has_rules
from ..rdf.iris import split_iri
from ..rdf.triples import is_blank
from ..turtle import Document, Role
from ..turtle.resolver import UNDECLARED
from ..vocabularies import Catalogue
from .terms import defined_terms


class Coverage(NamedTuple):
    was_read: bool = False
    # Its distinct classes, properties and datatypes, and how many of them are in a vocabulary that has a table.
    terms: int = 0
    terms_checked: int = 0
    has_checked_literals: bool = False
    # The namespaces of the other terms, each with its number of uses.
    unknown_namespaces: tuple[tuple[str, int], ...] = ()
    # Each prefix whose meaning was guessed, with the guess.
    guesses: tuple[tuple[str, str], ...] = ()
    # The code or rule of each finding that the site suppresses.
    ignored: tuple[str, ...] = ()
    # The rule of each check that depends on a resource that is only mentioned.
    excused: tuple[str, ...] = ()


def coverage_of(document: Document, catalogue: Catalogue) -> Coverage:
    roles = (Role.PREDICATE, Role.CLASS, Role.DATATYPE)
    uses = Counter(use.iri for use in document.uses if use.role in roles and not is_blank(use.iri))
    unknown = [iri for iri in uses if not catalogue.knows_terms_of(iri) and not catalogue.definition(iri)]
    defined = defined_terms(document) if unknown else set()
    namespaces: Counter[str] = Counter()
    for iri in unknown:
        if iri not in defined and not iri.startswith(UNDECLARED):
            namespaces[split_iri(iri)[0]] += uses[iri]
    return Coverage(
        was_read=bool(document.blocks) or not document.faults,
        terms=len(uses),
        terms_checked=len(uses) - len(unknown),
        has_checked_literals=any(has_rules(iri) for iri in uses)
        or any(getattr(item.object, "tag", None) for item in document.statements),
        unknown_namespaces=tuple(namespaces.items()),
    )
