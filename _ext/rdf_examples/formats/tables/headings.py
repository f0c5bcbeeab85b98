"""Recognise a table's headings: DCTAP's, the usual alternatives to them, and those that `rdf_headings` maps."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from .cells import Cell

VALUE_COLUMNS = ("valueNodeType", "valueDataType", "valueShape", "valueConstraint", "valueConstraintType")
_ELEMENTS = ("shapeID", "shapeLabel", "propertyID", "propertyLabel", "mandatory", "repeatable", *VALUE_COLUMNS)
DCTAP_COLUMNS = (*_ELEMENTS, "note", "target", "targetType", "severity")
# Each column's other headings, best first. A heading that is not needed for one column may serve a later one.
_USUAL = {
    "propertyID": "propertyuri propertyiri predicate predicateuri rdfproperty termuri uri iri property term",
    "propertyLabel": "label displaylabel fieldlabel fieldname propertyname elementname field element property term",
    "note": "definition description",
    "mandatory": "required",
    "repeatable": "repeatability",
    "valueDataType": "datatype",
    "obligation": "obligation requirementlevel obligationlevel requirement",
    "cardinality": "cardinality card multiplicity occurrence occurrences",
    "range": "range expectedtype",
    "class": "class classuri classiri targetclass",
}
COLUMNS = tuple(dict.fromkeys((*DCTAP_COLUMNS, *_USUAL)))
TRANSLATABLE = ("shapeLabel", "propertyLabel", "note")
# A list of terms has these headings too, so they make a profile only beside a column of constraints.
_AMBIGUOUS = ("uri", "iri", "termuri", "property", "term", "predicate")
_COUNTS = {"mandatory", "repeatable", "obligation", "cardinality"}
_OF_PREFIXES = {"prefix": "prefix"} | dict.fromkeys(("namespace", "namespaceuri", "uri", "iri"), "namespace")
_TAGGED = re.compile(r"(.+?)\s*(?:@([a-z]{2,3}(?:-[a-z0-9]{1,8})*)|[(\[]([a-z]{2})[)\]])", re.IGNORECASE | re.DOTALL)

# The value of `rdf_headings`: a column's name by its heading. None is for a column that is not to be interpreted.
Headings = Mapping[str, str | None]


def key(text: str) -> str:
    """Normalise the case and spacing of a heading or a keyword."""
    return re.sub(r"[\W_]", "", text).lower()


def column_named(text: str) -> str | None:
    """Return the column that a value of `rdf_headings` names, such as `note@fr` for "Definition@fr"."""
    base, language = _split(text)
    named = (name for name in COLUMNS if key(base) in (name.lower(), *_USUAL.get(name, "").split()))
    name = next(named, None)
    return name if not language else f"{name}@{language}" if name in TRANSLATABLE else None


def columns_of(cells: Sequence[Cell], mapped: Headings) -> dict[int, str]:
    """Return the column names by index, or nothing if the cells are not headings. Of duplicates, the first counts."""
    keys = {at: key(cell.text) for at, cell in enumerate(cells) if cell.text}
    found = _profile_columns(cells, keys, {key(heading): name for heading, name in mapped.items()})
    own = {name for name, at in found.items() if keys[at] == name.lower() or keys[at] in map(key, mapped)}
    if "propertyID" in found:
        is_profile = "propertyID" in own or keys[found["propertyID"]] not in _AMBIGUOUS
        is_profile = is_profile or bool(found.keys() & {*_COUNTS, *VALUE_COLUMNS, "range"})
    else:  # A profile whose most important heading is faulty.
        is_profile = len(own.intersection(_ELEMENTS)) > 2 or (len(found) > 2 and bool(found.keys() & _COUNTS))
    if not is_profile:
        found = {_OF_PREFIXES[name]: at for at, name in reversed(keys.items()) if name in _OF_PREFIXES}
    return {at: name for name, at in found.items()} if is_profile or len(found) == 2 else {}


def _profile_columns(cells: Sequence[Cell], keys: Mapping[int, str], mapped: Headings) -> dict[str, int]:
    found: dict[str, int] = {}
    for at, heading in keys.items():
        if name := mapped.get(heading):
            found.setdefault(name, at)
    free = {at: heading for at, heading in keys.items() if heading not in mapped}
    candidates = [(name, name.lower()) for name in DCTAP_COLUMNS]
    candidates += [(name, heading) for name, headings in _USUAL.items() for heading in headings.split()]
    for name, wanted in candidates:
        matching = [at for at, heading in free.items() if heading == wanted]
        if matching and name not in found:
            found[name] = matching[0]
            del free[matching[0]]
    for at in free:
        if "@" in (name := column_named(cells[at].text) or ""):
            found.setdefault(name, at)
    return found


def _split(heading: str) -> tuple[str, str | None]:
    """Split a heading such as "Label@fr" or "Label (fr)" into its name and its language."""
    match = _TAGGED.fullmatch(heading)
    return (match[1], (match[2] or match[3]).lower()) if match else (heading, None)
