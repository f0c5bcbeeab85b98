"""The property shapes of a shape's rows. Several rows for one property are alternatives, as in DCMI's cookbook."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .constraints import BOUNDS, type_of
from .rows import Template
from .writing import Blank, Pair, Written, any_of, string


def property_shapes(templates: Sequence[Template]) -> Iterator[Pair]:
    by_property: dict[frozenset[str], list[Template]] = {}
    for template in templates:
        by_property.setdefault(_path_of(template), []).append(template)
    alternatives = {path: _alternatives(group) for path, group in by_property.items()}
    for template in templates:
        row, (first, *others) = template.row, template.properties
        path = Blank([Pair("sh:alternativePath", template.properties)]) if others else first
        texts = (("sh:name", row.get("propertyLabel")), ("sh:description", row.get("note")))
        about = [Pair(predicate, string(cell.text, cell)) for predicate, cell in texts if cell]
        demands = _demands(template, alternatives[_path_of(template)])
        yield Pair("sh:property", Blank([Pair("sh:path", path), *about, *demands, *template.severity]))


def _path_of(template: Template) -> frozenset[str]:
    return frozenset(item.iri for item in template.properties)


def _alternatives(templates: Sequence[Template]) -> list[list[Template]]:
    """Each has the rows that hold together."""
    found: list[list[Template]] = []
    for template in templates:
        if template.limits_values:
            if found and all(_narrows(template, other) for other in found[-1]):
                found[-1].append(template)
            else:
                found.append([template])
    return found


def _narrows(one: Template, other: Template) -> bool:
    """A row has room for one constraint, so a minimum and a maximum take two."""
    types = {type_of(one.row), type_of(other.row)}
    shared = one.row.keys() & other.row.keys() & {"valueNodeType", "valueDataType", "valueShape"}
    agree = all(one.row[name].text.lower() == other.row[name].text.lower() for name in shared)
    return agree and len(types) == 2 and not types.isdisjoint(BOUNDS)


def _together(templates: Sequence[Template]) -> list[Pair]:
    first, *others = templates
    pairs = list(first.values)
    for other in others:
        stated = {pair.predicate for pair in pairs}
        pairs += [pair for pair in other.values if pair.predicate not in stated]
    return pairs


def _counts(template: Template, least: str, most: str) -> list[Pair]:
    asked = ((least, "mandatory", template.is_mandatory), (most, "repeatable", template.is_single))
    return [Pair(predicate, Written("1", template.row[column])) for predicate, column, is_asked in asked if is_asked]


def _demands(template: Template, alternatives: list[list[Template]]) -> list[Pair]:
    own = next((rows for rows in alternatives if any(row is template for row in rows)), None)
    if len(alternatives) < 2 or not own:
        return [*_counts(template, "sh:minCount", "sh:maxCount"), *template.values]
    # A row's count is of the values that fit the row.
    counts = _counts(template, "sh:qualifiedMinCount", "sh:qualifiedMaxCount")
    pairs = [Pair("sh:qualifiedValueShape", Blank(_together(own))), *counts] if counts and _together(own) else []
    allowed = list(map(_together, alternatives))
    # An alternative that a fault has left empty allows anything.
    return [*any_of(allowed), *pairs] if template is alternatives[0][0] and all(allowed) else pairs
