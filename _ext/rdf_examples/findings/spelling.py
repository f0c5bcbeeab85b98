"""Lists of names, and the nearest name to a misspelt one."""

from collections.abc import Callable, Iterable
from functools import cache


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    """Return the closest candidate within one or two typing mistakes, ignoring letter case."""
    allowed = 0 if len(word) < 3 else 1 if len(word) < 8 else 2
    alike = (name for name in candidates if abs(len(name) - len(word)) <= allowed)
    close = ((edits, name) for name in alike if (edits := edit_distance(word, name)) <= allowed)
    return min(((edits, _distance()(word, name), name) for edits, name in close), default=(0, 0, None))[2]


def edit_distance(one: str, other: str) -> int:
    """Return the edit distance between two names, ignoring letter case."""
    return _distance()(one.lower(), other.lower())


@cache
def _distance() -> Callable[[str, str], int]:
    """Import rapidfuzz's edit distance on first use. Only a faulty example needs it, and only this imports it."""
    from rapidfuzz.distance import OSA

    return OSA.distance
