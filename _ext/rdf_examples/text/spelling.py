"""Lists of names, and the nearest name to a misspelt one."""

from collections.abc import Iterable


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    """The closest candidate within a slip or two of the keyboard, whatever its letter case."""
    from rapidfuzz.distance import OSA  # Only a faulty example needs it.

    allowed = 0 if len(word) < 3 else 1 if len(word) < 8 else 2
    scored = [
        (OSA.distance(word.lower(), name.lower(), score_cutoff=allowed), OSA.distance(word, name), name)
        for name in candidates
    ]
    return min((entry for entry in scored if entry[0] <= allowed), default=(0, 0, None))[2]


def slips_between(one: str, other: str) -> int:
    from rapidfuzz.distance import OSA

    return OSA.distance(one.lower(), other.lower())
