"""`near-twin`: two terms of a namespace with no table, of which one looks like a misspelling of the other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from ..findings import Code, Fault, Message, Severity, clip
from ..formats.turtle import Role, Use
from ..rdf.iris import split_iri
from ..rdf.triples import is_blank
from .registry import CheckInput, Reads, check

# Among short names, one letter makes a different word: date and data, parent and patent.
_SHORTEST = 5
_SHORTEST_WITH_A_LETTER_LOST = 7
_SHORTEST_WITH_A_WRONG_LETTER = 9


@check(Code.NEAR_TWIN, reads=Reads(terms=True, across_subjects=True), order=10)
def check_twins(given: CheckInput) -> Iterator[Fault]:
    catalogue, defined = given.catalogue, given.defined_or_vouched()
    # A term in `meant` has a table, once its prefix is fixed.
    uses = [
        use for use in given.document.uses if use.role in (Role.PREDICATE, Role.CLASS) and use.iri not in given.meant
    ]
    counts = Counter((use.iri, use.role) for use in uses)
    first: dict[tuple[str, Role], Use] = {(use.iri, use.role): use for use in reversed(uses)}
    # Names that are one typo apart have a spelling in common once each has lost a letter, or none.
    alike: dict[tuple[str, Role, str], list[Use]] = {}
    for use in sorted(first.values(), key=lambda use: use.token.start):
        namespace, name = split_iri(use.iri)
        if _SHORTEST <= len(name) <= 80 and not is_blank(use.iri) and not catalogue.namespace_of(use.iri):
            for shorter in {(name[:at] + name[at + 1 :]).lower() for at in range(len(name) + 1)}:
                alike.setdefault((namespace, use.role, shorter), []).append(use)
    found: dict[Use, Use] = {}
    # Many similar names are a series, and not typos.
    for pair in (pair for group in alike.values() if len(group) < 5 for pair in combinations(group, 2)):
        right, wrong = sorted(pair, key=lambda use: (use.iri not in defined, -counts[use.iri, use.role]))
        if wrong.iri not in defined and _differ_by_a_typo(split_iri(right.iri)[1], split_iri(wrong.iri)[1]):
            found.setdefault(wrong, right)
    for wrong, right in found.items():
        message = Message("{term} is nearly {other}", term=clip(wrong.token.text), other=clip(right.token.text))
        hint = "if they are one term, spell it one way; its namespace has no table that could tell"
        yield Fault(Code.NEAR_TWIN, message, wrong.token.start, wrong.token.end, hint, Severity.NOTE)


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
