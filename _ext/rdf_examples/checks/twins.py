"""`near-twin`: two terms of a namespace with no table, of which one looks like a slip for the other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import combinations

from ..findings import Code, Fault, Severity, clip
from ..formats.turtle import Document, Role, Use
from ..rdf.iris import split_iri
from ..rdf.triples import is_blank
from ..vocabularies import Catalogue

# Among short names, one letter makes a different word: date and data, parent and patent.
_SHORTEST = 5
_SHORTEST_WITH_A_LETTER_LOST = 7
_SHORTEST_WITH_A_WRONG_LETTER = 9
_TERM_ROLES = (Role.PREDICATE, Role.CLASS)


def check_twins(
    document: Document, catalogue: Catalogue, defined: Collection[str], misplaced: Collection[str]
) -> Iterator[Fault]:
    """The `misplaced` terms have a table, once their prefix is mended."""
    uses = [use for use in document.uses if use.role in _TERM_ROLES and use.iri not in misplaced]
    counts = Counter((use.iri, use.role) for use in uses)
    first: dict[tuple[str, Role], Use] = {(use.iri, use.role): use for use in reversed(uses)}
    # Names that are one slip apart have a spelling in common once each has lost a letter, or none.
    alike: dict[tuple[str, Role, str], list[Use]] = {}
    for use in sorted(first.values(), key=lambda use: use.token.start):
        namespace, name = split_iri(use.iri)
        if _SHORTEST <= len(name) <= 80 and not is_blank(use.iri) and not catalogue.namespace_of(use.iri):
            for shorter in {(name[:at] + name[at + 1 :]).lower() for at in range(len(name) + 1)}:
                alike.setdefault((namespace, use.role, shorter), []).append(use)
    found: dict[Use, Use] = {}
    # A crowd of like names is a series, and no slip.
    for pair in (pair for group in alike.values() if len(group) < 5 for pair in combinations(group, 2)):
        right, wrong = sorted(pair, key=lambda use: (use.iri not in defined, -counts[use.iri, use.role]))
        if wrong.iri not in defined and differ_by_a_slip(split_iri(right.iri)[1], split_iri(wrong.iri)[1]):
            found.setdefault(wrong, right)
    for wrong, right in found.items():
        token, other = wrong.token, clip(right.token.text)
        hint = "if they are one term, spell it one way; its namespace has no table that could tell"
        yield Fault(
            Code.NEAR_TWIN, f"{clip(token.text)} is nearly {other}", token.start, token.end, hint, Severity.NOTE
        )


def differ_by_a_slip(one: str, other: str) -> bool:
    """Not by a number, nor in the first or last letter of a word, which makes a plural, a tense or a series."""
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
    # man and men.
    return is_inside and shorter[at + 1 :] == longer[at + 1 :] and longer[at - 1 : at + 2] not in ("man", "men")
