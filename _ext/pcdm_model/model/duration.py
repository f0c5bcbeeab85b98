"""How long a recording is."""

from __future__ import annotations

import re

from ..platforms import hyrax, valkyrie
from ..vocabulary import EBUCORE
from .repository import Repository

_NUMBER = r"([0-9]{1,12}(?:\.[0-9]+)?(?:[eE][+-]?[0-9])?)"
_FORMS = (
    re.compile(rf"P(?:0+Y)?(?:0+M)?(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?"),
    re.compile(rf"()(?:{_NUMBER}:([0-5][0-9]):)?{_NUMBER}"),
)


def duration_of(repository: Repository, file: str) -> float | None:
    """In seconds. None if it has none, or one that cannot be read, or two that disagree."""
    if stated := repository.literals(file, EBUCORE + "duration"):
        values = {_seconds(value.text.strip()) for value in stated}
        return values.pop() if len(values) == 1 else None
    stated = [value for name in (hyrax.DURATION, valkyrie.DURATION) for value in repository.literals(file, name)]
    # Each tool that measured the File adds a value, and they round differently.
    measured = [seconds for value in stated if (seconds := hyrax.seconds(value.text.strip()))]
    return max(measured) if measured and max(measured) - min(measured) <= 1 else None


def _seconds(text: str) -> float | None:
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _FORMS)), None)
    parts = zip(match.groups(), (86400, 3600, 60, 1), strict=True) if match else ()
    return round(sum(float(count or 0) * size for count, size in parts), 6) or None
