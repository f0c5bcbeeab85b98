"""Count the values of labelled fields that share a property, such as Accession number and Barcode.

Data does not say which field a value belongs to. So fields that may take the same value are counted together.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..formats.tables.cells import Cell
from ..formats.tables.table import Row
from .terms import words_of
from .writing import Blank, Pair, Value, Written, any_of, string

# From the strongest to the weakest.
_SEVERITIES = ("", "sh:Warning", "sh:Info")


@dataclass(eq=False)
class Field:
    label: Cell
    row: Row
    # What a value must be to count for this field. If it is empty, any value counts.
    fit: list[Pair]
    least: int = 0
    most: int | None = None
    # The severities of having too few values and of having too many.
    if_too_few: Sequence[Pair] = ()
    if_too_many: Sequence[Pair] = ()

    def limit(self, least: int, most: int | None, severity: Sequence[Pair]) -> None:
        """Add the counts that one of its rows gives."""
        if least > self.least:
            self.least, self.if_too_few = least, severity
        if most is not None and (self.most is None or most < self.most):
            self.most, self.if_too_many = most, severity

    @property
    def demands(self) -> frozenset[str]:
        return spelt(self.fit)

    def may_share_with(self, other: Field) -> bool:
        """Tell whether one value may fit both fields. It may not if they ask different things in the same column."""
        if self.label.text == other.label.text:
            return False
        both = self.row.keys() & other.row.keys()
        for name in both & {"valueNodeType", "valueDataType", "valueShape", "range"}:
            if {*map(str.lower, words_of(self.row[name]))}.isdisjoint(map(str.lower, words_of(other.row[name]))):
                return False
        return "valueConstraint" not in both or self.row["valueConstraint"].text == other.row["valueConstraint"].text


def _weakness(severity: Sequence[Pair]) -> int:
    return _SEVERITIES.index(_spelt(severity[0].value) if severity else "")


def spelt(pairs: Sequence[Pair]) -> frozenset[str]:
    """Return a key by which to compare constraints, whatever cells they came from."""
    return frozenset(f"{predicate} {_spelt(value)}" for predicate, value in pairs)


def _spelt(value: Value) -> str:
    if isinstance(value, Written):
        return value.text
    return f"[{sorted(spelt(value.pairs))}]" if isinstance(value, Blank) else f"({list(map(_spelt, value))})"


def counted(fit: Sequence[Pair], least: int, most: int | None, cell: Cell) -> list[Pair]:
    """Return the constraints on the number of values that fit."""
    names = ("sh:qualifiedMinCount", "sh:qualifiedMaxCount") if fit else ("sh:minCount", "sh:maxCount")
    stated = zip(names, (least or None, most), strict=True)
    counts = [Pair(name, Written(str(count), cell)) for name, count in stated if count is not None]
    return [Pair("sh:qualifiedValueShape", Blank(fit)), *counts] if fit and counts else counts


def sharers(field: Field, fields: Sequence[Field]) -> list[Field]:
    return [other for other in fields if field.may_share_with(other)]


def joint_counts(fields: Sequence[Field]) -> Iterator[tuple[Field, list[Pair]]]:
    """Yield the counts of the fields that may share values, each with the first field that it is about."""
    groups: dict[tuple[Field, ...], None] = {}
    for field in fields:
        if others := sharers(field, fields):
            alike = [other for other in others if other.demands == field.demands]
            for members in (alike, others):
                groups[tuple(item for item in fields if item is field or item in members)] = None
    required = (
        tuple(item for item in group if item.least and _weakness(item.if_too_few) <= weakest)
        for group in groups
        for weakest in range(len(_SEVERITIES))
    )
    for group in dict.fromkeys(required):
        if len(group) > 1:
            counts = counted(_any_fit(group), sum(item.least for item in group), None, group[0].label)
            yield _joint(group, counts, [item.if_too_few for item in group])
    for group in groups:
        outside = [item for item in fields if item not in group and any(map(item.may_share_with, group))]
        # Another field that takes all of this group's values leaves nothing to count here.
        is_covered = all(any(other.demands <= item.demands for other in outside) for item in group)
        if all(item.most is not None for item in group) and not is_covered:
            fit = [*_any_fit(group), *(Pair("sh:not", Blank(other.fit)) for other in outside)]
            yield _joint(
                group,
                counted(fit, 0, sum(item.most or 0 for item in group), group[0].label),
                [item.if_too_many for item in group],
            )


def _any_fit(group: Sequence[Field]) -> list[Pair]:
    widest = {item.demands: item.fit for item in group if not any(other.demands < item.demands for other in group)}
    return any_of(list(widest.values()))


def _joint(group: Sequence[Field], counts: list[Pair], severities: list[Sequence[Pair]]) -> tuple[Field, list[Pair]]:
    name = string(" or ".join(item.label.text for item in group), group[0].label)
    return group[0], [Pair("sh:name", name), *counts, *max(severities, key=_weakness)]
