"""The columns valueConstraint and valueConstraintType."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..findings import Code, Message, Severity, clip
from ..findings.spelling import nearest
from ..formats.tables.cells import Cell
from ..formats.tables.table import Row, key
from ..formats.turtle import Role
from ..rdf.datatypes import why_ill_typed
from ..rdf.iris import RDF_LANGSTRING, XSD, XSD_STRING
from ..shacl.patterns import BadPattern, compiled
from ..shacl.table_terms import STEM
from .prefixes import is_not
from .terms import TermReader, all_or_none, looks_like_an_iri, words_of
from .writing import Pair, Written, string

BOUNDS = ("minLength", "maxLength", "minInclusive", "maxInclusive", "minExclusive", "maxExclusive")
_USUAL = ("picklist", "IRIstem", "pattern", "languageTag", *BOUNDS)
_TYPES = {name.lower(): name for name in _USUAL} | {"uristem": "IRIstem", "regex": "pattern"}
_TAG = r"[A-Za-z]{2,8}(?:-[A-Za-z0-9]{1,8})*"
_QUOTED = re.compile(rf'["“](.*)["”](?:@({_TAG}))?', re.DOTALL)
_NUMBER = re.compile(r"[+-]?([0-9]*\.)?[0-9]+([eE][+-]?[0-9]+)?")


def type_of(row: Row) -> str | None:
    """Return the row's constraint type: empty if it names none, and None if it is unknown."""
    cell = row.get("valueConstraintType")
    return _TYPES.get(key(cell.text)) if cell else ""


def constraint(row: Row, kinds: set[str], datatypes: Sequence[Written], terms: TermReader) -> list[Pair]:
    cell, type = row.get("valueConstraint"), type_of(row)
    if type is None:
        _unknown_type(row["valueConstraintType"], terms)
    elif not cell:
        if type:
            message = Message("{type} needs a valueConstraint in the same row", type=type)
            terms.fault(row["valueConstraintType"], message)
    elif type == "IRIstem":
        return _stems(cell, terms)
    elif type == "pattern":
        return _pattern(cell, terms)
    elif type == "languageTag":
        return _languages(cell, terms)
    elif type in BOUNDS:
        bound = _length(cell, terms) if type.endswith("Length") else _bound(cell, datatypes, terms)
        return [Pair(f"sh:{type}", bound)] if bound else []
    else:
        return _listed(cell, kinds, datatypes, terms, is_list=bool(type))
    return []


def _unknown_type(cell: Cell, terms: TermReader) -> None:
    """Report an unknown constraint type. DCTAP allows custom types, so only a misspelling is an error."""
    if meant := nearest(key(cell.text), _USUAL):
        terms.fault(cell, is_not(cell.text, "a type of constraint"), f"did you mean {meant}?")
    else:
        message = Message("a constraint of the type {type} is not run", type=clip(cell.text))
        hint = f"these are: {', '.join(_USUAL)}"
        terms.findings.append(cell.finding(message, hint, Code.UNSUPPORTED, Severity.WARNING))


def _one_of(texts: Sequence[str]) -> str:
    """Return a pattern that matches any of the texts. `re.escape` escapes more than XPath allows."""
    escaped = "|".join(re.sub(r"[\\.?*+{}()\[\]^$|]", r"\\\g<0>", text) for text in texts)
    return f"({escaped})" if len(texts) > 1 else escaped


def _stems(cell: Cell, terms: TermReader) -> list[Pair]:
    stems = [stem.iri for stem in all_or_none([terms.iri(cell, word) for word in words_of(cell)])]
    named = [Pair(f"<{STEM}>", string(stem, cell)) for stem in stems]
    return [Pair("sh:pattern", string(f"^{_one_of(stems)}", cell)), *named] if stems else []


def _pattern(cell: Cell, terms: TermReader) -> list[Pair]:
    between_slashes = re.fullmatch(r"/(.+)/([imsx]*)", cell.text, re.DOTALL)
    pattern, flags = between_slashes.groups() if between_slashes else (cell.text, "")
    try:
        compiled(pattern, flags)
    except BadPattern as error:
        reason = clip(str(error), 120)
        terms.fault(cell, Message("this is not a regular expression that can be run: {reason}", reason=reason))
        return []
    return [Pair("sh:pattern", string(pattern, cell)), *([Pair("sh:flags", string(flags, cell))] if flags else [])]


def _languages(cell: Cell, terms: TermReader) -> list[Pair]:
    tags = [word.strip('"').removeprefix("@") for word in words_of(cell)]
    if faulty := [tag for tag in tags if not re.fullmatch(_TAG, tag)]:
        terms.fault(cell, is_not(faulty[0], "a language tag, such as en or zh-Hans"))
        return []
    return [Pair("sh:languageIn", [string(tag, cell) for tag in tags])]


def _length(cell: Cell, terms: TermReader) -> Written | None:
    if re.fullmatch("[0-9]{1,18}", cell.text):
        return Written(cell.text, cell)
    terms.fault(cell, is_not(cell.text, "a whole number"))
    return None


def _bound(cell: Cell, datatypes: Sequence[Written], terms: TermReader) -> Written | None:
    of_time = [item for item in datatypes if re.match("date|time|g[A-Z]|.*uration", item.iri.removeprefix(XSD))]
    if not of_time and _NUMBER.fullmatch(cell.text):
        return Written(cell.text, cell)
    for datatype in of_time or [terms.own("xsd", "date")]:
        if not why_ill_typed(cell.text, datatype.iri):
            return _typed(cell.text, datatype, cell)
    expected = f"a valid {of_time[0].text}" if of_time else "a number such as 1.5, or a date such as 1999-12-31"
    terms.fault(cell, is_not(cell.text, expected))
    return None


def _typed(text: str, datatype: Written, cell: Cell) -> Written:
    return Written(string(text, cell).text + ("" if datatype.iri == XSD_STRING else f"^^{datatype.text}"), cell)


def _items(cell: Cell, *, is_list: bool) -> list[str]:
    """Split a cell at the first kind of separator that it has, so that its values may hold the other kinds."""
    bare = re.sub(r'"[^"]*"', "", cell.text)
    separator = next((mark for mark in ("|\n,;" if is_list else "|") if mark in bare), None)
    found = re.findall(rf'(?:"[^"]*"|[^{separator}])+', cell.text) if separator else [cell.text]
    return list(filter(None, map(str.strip, found))) or [cell.text]


def _listed(
    cell: Cell, kinds: set[str], datatypes: Sequence[Written], terms: TermReader, *, is_list: bool
) -> list[Pair]:
    may_be_iris = "IRI" in kinds or not (kinds or datatypes)
    if may_be_iris and (all(map(looks_like_an_iri, words_of(cell))) or (kinds and "Literal" not in kinds)):
        values = terms.all_of(cell, Role.OBJECT)
        return [Pair("sh:in", values)] if values else []
    items = _items(cell, is_list=is_list)
    if is_list and len(items) == 1 and " " in items[0] and not _QUOTED.fullmatch(items[0]):
        message = Message("this picklist has only one value, {value}", value=f'"{clip(items[0])}"')
        hint = "if it is meant as several, put a comma between them; if not, put it in quotation marks"
        terms.findings.append(cell.finding(message, hint, Code.UNSUPPORTED, Severity.NOTE))
    parts = [match.groups() if (match := _QUOTED.fullmatch(item)) else (item, None) for item in items]
    if any(item.iri == RDF_LANGSTRING for item in datatypes) and not all(tag for _, tag in parts):
        # These words, in any language.
        return [Pair("sh:pattern", string(f"^{_one_of([text for text, _ in parts])}$", cell))]
    found: list[Written | None] = []
    for item, (text, tag) in zip(items, parts, strict=True):
        if may_be_iris and looks_like_an_iri(item):
            found.append(terms.term(cell, item, Role.OBJECT))
        elif tag or not datatypes:
            found.append(Written(string(text, cell).text + (f"@{tag}" if tag else ""), cell))
        elif fitting := [datatype for datatype in datatypes if not why_ill_typed(text, datatype.iri)]:
            found += [_typed(text, datatype, cell) for datatype in fitting]
        else:
            terms.fault(cell, is_not(text, f"a valid {datatypes[0].text}"))
            return []
    return [Pair("sh:in", all_or_none(found))] if all_or_none(found) else []
