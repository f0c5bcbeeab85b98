"""The order of literals, by XSD 1.1. Python's own types have no year before 1, and no partial date."""

from __future__ import annotations

import re
import struct
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import copysign, inf, isnan
from typing import NamedTuple

from .datatypes import INTEGERS, time_fields, why_ill_typed
from .iris import XSD
from .triples import Literal, Term

_STRINGS = ("string", "normalizedString", "token", "language", "NMTOKEN", "Name", "NCName")
_DURATION = r"(-)?P(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?(?:T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?)?"
# A duration is less than another only if it is so from each of these months, whose lengths differ the most.
_REFERENCE_MONTHS = ((1696, 9), (1697, 2), (1903, 3), (1903, 7))
_FARTHEST_ZONE = 14 * 3600


class _Moment(NamedTuple):
    seconds: Fraction
    has_zone: bool


class _Duration(NamedTuple):
    months: int
    seconds: Fraction


def compare(one: Term, other: Term) -> int | None:
    """Return -1, 0 or 1. None if XSD gives no order: across types, with NaN, or if a time zone or month decides."""
    if not isinstance(one, Literal) or not isinstance(other, Literal):
        return None
    (kind, first), (other_kind, second) = _value(one), _value(other)
    if kind != other_kind or first is None or second is None:
        return None
    if isinstance(first, _Moment) and isinstance(second, _Moment):
        difference = first.seconds - second.seconds
        return _sign(difference) if first.has_zone == second.has_zone or abs(difference) > _FARTHEST_ZONE else None
    if isinstance(first, _Duration) and isinstance(second, _Duration):
        signs = {_sign(_end(start, first) - _end(start, second)) for start in _REFERENCE_MONTHS}
        return signs.pop() if len(signs) == 1 else None
    if isinstance(first, str) and isinstance(second, str):
        return (first > second) - (first < second)
    assert isinstance(first, Decimal | float) and isinstance(second, Decimal | float)
    # A decimal is promoted to the other's type, so that 0.1 equals 0.1e0.
    if floating := {one.datatype, other.datatype} & {XSD + "float", XSD + "double"}:
        promoted = float if XSD + "double" in floating else _single_precision
        first, second = promoted(first), promoted(second)
        return None if isnan(first) or isnan(second) else (first > second) - (first < second)
    return (first > second) - (first < second)


def _sign(number: Fraction) -> int:
    return (number > 0) - (number < 0)


def _single_precision(number: Decimal | float) -> float:
    try:
        return float(struct.unpack("f", struct.pack("f", float(number)))[0])
    except OverflowError:
        return copysign(inf, number)


@lru_cache(maxsize=4096)
def _value(literal: Literal) -> tuple[str, Decimal | float | str | _Moment | _Duration | None]:
    """Return a literal's primitive type and its value."""
    name, text = literal.datatype.removeprefix(XSD), literal.text
    if why_ill_typed(text, literal.datatype):
        return name, None
    if name in INTEGERS or name == "decimal":
        return "number", Decimal(text)
    if name in ("double", "float"):
        return "number", float(text) if name == "double" else _single_precision(float(text))
    if name == "boolean":
        return name, Decimal(text in ("true", "1"))
    if name in _STRINGS:
        return "string", text
    if name.lower().endswith("duration") and (match := re.fullmatch(_DURATION, text)):
        years, months, days, hours, minutes, seconds = (Fraction(Decimal(part or 0)) for part in match.groups()[1:])
        sign = -1 if match[1] else 1
        seconds += ((days * 24 + hours) * 60 + minutes) * 60
        return "duration", _Duration(sign * int(years * 12 + months), sign * seconds)
    fields = time_fields(text, literal.datatype)
    return name.removesuffix("Stamp"), _moment(fields) if fields else None


def _moment(fields: dict[str, str]) -> _Moment:
    parts = {"year": "1972", "month": "01", "day": "01", "time": "0:0:0"} | fields
    year, month, day = (int(Decimal(parts[key])) for key in ("year", "month", "day"))
    hour, minute, second = (Fraction(Decimal(part)) for part in parts["time"].split(":"))
    if (zone := parts["zone"]) not in ("", "Z"):
        minute -= (int(zone[1:3]) * 60 + int(zone[4:])) * (-1 if zone[0] == "-" else 1)
    if "day" not in fields:  # With no date, 24:00:00 is 00:00:00.
        hour %= 24
    return _Moment(((_days(year, month) + day) * 24 + hour) * 3600 + minute * 60 + second, bool(zone))


def _days(year: int, month: int) -> int:
    """Count the days to the start of a month, in the proleptic Gregorian calendar."""
    years, month = divmod(year * 12 + month - 3, 12)  # A year that starts in March ends in its leap day.
    return years * 365 + years // 4 - years // 100 + years // 400 + (153 * month + 2) // 5


def _end(start: tuple[int, int], duration: _Duration) -> Fraction:
    return _days(start[0], start[1] + duration.months) * 86400 + duration.seconds
