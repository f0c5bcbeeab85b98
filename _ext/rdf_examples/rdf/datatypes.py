"""The lexical rules of XSD 1.1. rdflib applies Python's rules, which accept and refuse the wrong things."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import NamedTuple

from .iris import RDF, XSD

_YEAR = r"(?P<year>-?([1-9][0-9]{3,}|0[0-9]{3}))"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
_DAY = r"(?P<day>0[1-9]|[12][0-9]|3[01])"
_DATE = f"{_YEAR}-{_MONTH}-{_DAY}"
_TIME = r"(?P<time>([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)"
_ZONE = r"(?P<zone>Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_DECIMAL = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"
_FLOAT = rf"{_DECIMAL}([Ee][+-]?[0-9]+)?|[+-]?INF|NaN"
_YEARS_MONTHS = r"([0-9]+Y)?([0-9]+M)?"
_DAYS_TIME = r"([0-9]+D)?(T(?=.)([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?"
_B64 = "[A-Za-z0-9+/] ?"
# XML 1.0, fifth edition.
_NAME_STARTS = (
    r"A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef"
    r"\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
_NAME_CHAR = rf"[{_NAME_STARTS}0-9.\xb7\u0300-\u036f\u203f\u2040-]"
_NC_NAME = f"[{_NAME_STARTS}]{_NAME_CHAR}*"

# The least and greatest value of each kind of integer.
INTEGERS: dict[str, tuple[int | None, int | None]] = {
    "integer": (None, None),
    "nonNegativeInteger": (0, None),
    "positiveInteger": (1, None),
    "nonPositiveInteger": (None, 0),
    "negativeInteger": (None, -1),
}
for _name, _bits in (("byte", 8), ("short", 16), ("int", 32), ("long", 64)):
    INTEGERS[_name] = (-(2 ** (_bits - 1)), 2 ** (_bits - 1) - 1)
    INTEGERS[f"unsigned{_name.title()}"] = (0, 2**_bits - 1)

# Each datatype's lexical space, and a value in it to show the author.
_FORMS = {
    **{name: (r"[+-]?[0-9]+", "-12" if most in (0, -1) else "12") for name, (_, most) in INTEGERS.items()},
    "boolean": ("true|false|1|0", "true"),
    "decimal": (_DECIMAL, "1.5"),
    "double": (_FLOAT, "1.5E3"),
    "float": (_FLOAT, "1.5E3"),
    "date": (f"{_DATE}{_ZONE}?", "1902-03-04"),
    "dateTime": (f"{_DATE}T{_TIME}{_ZONE}?", "1902-03-04T05:06:07Z"),
    "dateTimeStamp": (f"{_DATE}T{_TIME}{_ZONE}", "1902-03-04T05:06:07Z"),
    "time": (f"{_TIME}{_ZONE}?", "05:06:07"),
    "gYear": (f"{_YEAR}{_ZONE}?", "1902"),
    "gYearMonth": (f"{_YEAR}-{_MONTH}{_ZONE}?", "1902-03"),
    "gMonthDay": (f"--{_MONTH}-{_DAY}{_ZONE}?", "--03-04"),
    "gMonth": (f"--{_MONTH}{_ZONE}?", "--03"),
    "gDay": (f"---{_DAY}{_ZONE}?", "---04"),
    "duration": (f"-?P(?=.){_YEARS_MONTHS}{_DAYS_TIME}", "PT1H30M"),
    "yearMonthDuration": (f"-?P(?=.){_YEARS_MONTHS}", "P1Y6M"),
    "dayTimeDuration": (f"-?P(?=.){_DAYS_TIME}", "PT1H30M"),
    "hexBinary": ("([0-9A-Fa-f]{2})*", "0FB7"),
    "base64Binary": (f"(({_B64}){{4}})*(({_B64}){{2}}[AEIMQUYcgkosw048] ?=|{_B64}[AQgw] ?= ?=)?(?<! )", "dGVh"),
    "language": ("[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*", "en-GB"),
    "normalizedString": (r"[^\t\n\r]*", "one line"),
    "token": (r"([^ \t\n\r]+( [^ \t\n\r]+)*)?", "single spaces"),
    "NMTOKEN": (f"({_NAME_CHAR}|:)+", "page-1"),
    "Name": (f"[{_NAME_STARTS}:]({_NAME_CHAR}|:)*", "page-1"),
    **dict.fromkeys(("NCName", "ID", "IDREF", "ENTITY"), (_NC_NAME, "page-1")),
}
_DAYS_IN_MONTH = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


class IllTyped(NamedTuple):
    hint: str
    # The text does not even match the datatype's pattern, as opposed to being out of range.
    has_wrong_form: bool = False


def _why_not_json(text: str) -> str | None:
    import json

    def refuse(constant: str) -> None:
        raise json.JSONDecodeError(f"JSON has no {constant}", text, text.index(constant))

    try:
        json.loads(text, parse_constant=refuse, parse_int=str)
    except json.JSONDecodeError as error:
        return f"{error.msg.removesuffix(' at')}, at character {error.pos + 1}"
    except RecursionError:
        pass  # Too deep to judge.
    return None


def _why_not_xml(text: str) -> str | None:
    from xml.parsers import expat

    try:  # Inside an element there can be no DTD, and so no entity to expand.
        expat.ParserCreate(namespace_separator=" ").Parse(f"<a>{text}</a>", True)
    except expat.ExpatError as error:
        return f"it must be well-formed XML that declares its own namespaces: {expat.ErrorString(error.code)}"
    return None


_PARSED = {RDF + "JSON": _why_not_json, RDF + "XMLLiteral": _why_not_xml}


def why_ill_typed(text: str, datatype: str) -> IllTyped | None:
    """Return why a literal is outside its datatype's lexical space. None if it is inside, or the type is unknown."""
    if datatype in _PARSED:
        return IllTyped(hint) if (hint := _PARSED[datatype](text)) else None
    name = datatype.removeprefix(XSD)
    if name not in _FORMS:
        return None
    pattern, sample = _FORMS[name]
    if not (match := re.fullmatch(pattern, text)):
        return IllTyped(f'write it like "{sample}"', has_wrong_form=True)
    if name in INTEGERS:
        least, most = INTEGERS[name]
        if least is not None and Decimal(text) < least:
            return IllTyped(f"the least is {least}")
        if most is not None and Decimal(text) > most:
            return IllTyped(f"the greatest is {most}")
    parts = match.groupdict()
    if "month" in parts and "day" in parts:
        year = int(parts.get("year", "0")[-4:])
        leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
        days = _DAYS_IN_MONTH[int(parts["month"]) - 1] - (parts["month"] == "02" and not leap)
        if int(parts["day"]) > days:
            return IllTyped(f"that month has {days} days")
    return None


def time_fields(text: str, datatype: str) -> dict[str, str]:
    """Return whichever of year, month, day, time and zone a valid literal has. Other datatypes have none."""
    form = _FORMS.get(datatype.removeprefix(XSD))
    return match.groupdict("") if form and (match := re.fullmatch(form[0], text)) else {}


def has_rules(datatype: str) -> bool:
    return datatype in _PARSED or (datatype.startswith(XSD) and datatype.removeprefix(XSD) in _FORMS)
