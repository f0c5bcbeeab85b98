"""`near-twin`: two terms of a namespace with no table, of which one looks like a misspelling of the other."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from ..findings import Code, Fault, Message, Severity, clip
from ..formats.turtle import Document, Role, Use
from ..formats.turtle.resolver import UNDECLARED
from ..formats.turtle.tokens import Token
from ..rdf.iris import split_iri
from ..rdf.triples import is_blank
from ..vocabularies import Catalogue
from .registry import CheckInput, Reads, check

# Among short names, one letter makes a different word: date and data, parent and patent.
_SHORTEST = 5
_SHORTEST_WITH_A_LETTER_LOST = 7
_SHORTEST_WITH_A_WRONG_LETTER = 9


class Spelling(NamedTuple):
    """A class or property that has no table, as one example writes it."""

    iri: str
    role: Role
    # Its first use.
    token: Token
    uses: int
    is_defined: bool


@check(Code.NEAR_TWIN, reads=Reads(terms=True, across_subjects=True), order=10)
def check_twins(given: CheckInput) -> Iterator[Fault]:
    # A term in `meant` has a table, once its prefix is fixed.
    uses = (use for use in given.document.uses if use.iri not in given.meant)
    for wrong, right in near_twins(_spellings(uses, given.defined_or_vouched(), given.catalogue)).items():
        yield twin_fault(wrong, right)


def spellings(document: Document, catalogue: Catalogue) -> tuple[Spelling, ...]:
    """Return the terms of an example that are to be compared with those of other examples."""
    uses = (use for use in document.uses if not use.iri.startswith(UNDECLARED) and use.iri not in document.templates)
    return _spellings(uses, CheckInput(document, catalogue).defined, catalogue)


def _spellings(uses: Iterable[Use], defined: Collection[str], catalogue: Catalogue) -> tuple[Spelling, ...]:
    terms = sorted((use for use in uses if use.role in (Role.PREDICATE, Role.CLASS)), key=lambda use: use.token.start)
    tokens: dict[tuple[str, Role], list[Token]] = {}
    for use in terms:
        tokens.setdefault((use.iri, use.role), []).append(use.token)
    return tuple(
        Spelling(iri, role, found[0], len(found), iri in defined)
        for (iri, role), found in tokens.items()
        if _SHORTEST <= len(split_iri(iri)[1]) <= 80 and not is_blank(iri) and not catalogue.namespace_of(iri)
    )


def near_twins(terms: Iterable[Spelling]) -> dict[Spelling, Spelling]:
    """Map each likely misspelling to its twin: the one that is defined, or else commoner, or else earlier."""
    # Names that are one typo apart have a spelling in common once each has lost a letter, or none.
    alike: dict[tuple[str, Role, str], list[Spelling]] = {}
    for term in terms:
        namespace, name = split_iri(term.iri)
        for shorter in sorted({(name[:at] + name[at + 1 :]).lower() for at in range(len(name) + 1)}):
            alike.setdefault((namespace, term.role, shorter), []).append(term)
    found: dict[Spelling, Spelling] = {}
    # Many similar names are a series, and not typos.
    for pair in (pair for group in alike.values() if len(group) < 5 for pair in combinations(group, 2)):
        right, wrong = sorted(pair, key=lambda term: (not term.is_defined, -term.uses))
        if not wrong.is_defined and _differ_by_a_typo(split_iri(right.iri)[1], split_iri(wrong.iri)[1]):
            found.setdefault(wrong, right)
    return found


def twin_fault(wrong: Spelling, right: Spelling) -> Fault:
    message = Message("{term} is nearly {other}", term=clip(wrong.token.text), other=clip(right.token.text))
    hint = "if they are the same term, use one spelling; no vocabulary is loaded for its namespace"
    return Fault(Code.NEAR_TWIN, message, wrong.token.start, wrong.token.end, hint, Severity.NOTE)


def _differ_by_a_typo(one: str, other: str) -> bool:
    """Ignore a changed digit, or first or last letter of a word, which makes a plural, a tense or a series."""
    longer, shorter = sorted((one, other), key=len, reverse=True)
    if longer.lower() == shorter.lower():
        return longer[1:] != shorter[1:]
    at = next((at for at, letter in enumerate(shorter) if letter.lower() != longer[at].lower()), len(shorter))
    here, after = longer[at], longer[at + 1 : at + 2]
    if at == 0 or not here.islower() or not longer[at - 1].isalpha():
        return False
    if len(longer) == len(shorter) and shorter[at:] == after + here + longer[at + 2 :]:
        return after.islower()
    if len(longer) > len(shorter):
        is_doubled = here == longer[at - 1] and here != "s"
        is_inside = after.islower() and len(longer) >= _SHORTEST_WITH_A_LETTER_LOST
        return shorter[at:] == longer[at + 1 :] and (is_doubled or is_inside)
    is_inside = after.islower() and shorter[at].islower() and len(longer) >= _SHORTEST_WITH_A_WRONG_LETTER
    # A change between man and men makes a plural.
    return is_inside and shorter[at + 1 :] == longer[at + 1 :] and longer[at - 1 : at + 2] not in ("man", "men")
