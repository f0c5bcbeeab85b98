"""Adjust the shapes of all tables to one another, where SHACL alone would mean more than the tables do."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ..shacl.rule_ids import unique
from ..shacl.table_terms import NOT_FOR, REQUIRED_PART_OF
from ..vocabularies import Catalogue
from ..vocabularies.hierarchy import Hierarchy
from .writing import Blank, Pair, Value, Written

# A shape's name and its statements.
Described = tuple[Written, list[Pair]]


class AcrossShapes:
    def __init__(self, shapes: Sequence[Described], referred: Collection[str], catalogue: Catalogue) -> None:
        """Take the shapes of all tables. `referred` has the IRIs of those that a valueShape names."""
        self._hierarchy = Hierarchy(catalogue)
        self._classes = list(dict.fromkeys(iri for _, pairs in shapes for iri in _classes(pairs)))
        taken = {name.iri for name, _ in shapes}
        # SHACL takes a value that gets a warning not to conform. So a valueShape names only the required rows.
        self._required_parts = {
            name.iri: unique(f"{name.iri}-required", taken)
            for name, pairs in shapes
            if name.iri in referred and (_is_advice(pairs) or any(map(_is_advisory_row, pairs)))
        }

    def adjusted(self, name: Written, pairs: list[Pair]) -> list[Described]:
        """Return a shape, and after it the shape of its required rows if it needs one."""
        pairs = [pair if _is_advisory_row(pair) else _redirected(pair, self._required_parts) for pair in pairs]
        exempt = [Pair(f"<{NOT_FOR}>", Written(f"<{iri}>", name.cell)) for iri in self._subclasses(_classes(pairs))]
        found = [(name, [*pairs, *exempt])]
        if iri := self._required_parts.get(name.iri):
            kept = ("a", "sh:property") if _is_advice(pairs) else ("a", "sh:property", "sh:class", "sh:or")
            required = [pair for pair in pairs if pair.predicate in kept and not _is_advisory_row(pair)]
            found.append((Written(f"<{iri}>", name.cell, iri), [*required, Pair(f"<{REQUIRED_PART_OF}>", name)]))
        return found

    def _subclasses(self, targets: Collection[str]) -> list[str]:
        """Return the subclasses of these classes that have their own shapes."""
        others = (iri for iri in self._classes if iri not in targets)
        return [iri for iri in others if any(target in self._hierarchy.ancestors(iri) for target in targets)]


def _classes(pairs: Sequence[Pair]) -> list[str]:
    return [value.iri for predicate, value in pairs if predicate == "sh:targetClass" and isinstance(value, Written)]


def _is_advice(pairs: Sequence[Pair]) -> bool:
    return any(pair.predicate == "sh:severity" for pair in pairs)


def _is_advisory_row(pair: Pair) -> bool:
    return isinstance(pair.value, Blank) and _is_advice(pair.value.pairs)


def _redirected(pair: Pair, required_parts: Mapping[str, str]) -> Pair:
    """Return the pair with each `sh:node` in it pointing to the shape's required rows."""

    def within(value: Value) -> Value:
        if isinstance(value, Written):
            iri = required_parts.get(value.iri) if pair.predicate == "sh:node" else None
            return replace(value, text=f"<{iri}>", iri=iri) if iri else value
        if isinstance(value, Blank):
            return Blank([_redirected(inner, required_parts) for inner in value.pairs])
        return list(map(within, value))

    return Pair(pair.predicate, within(pair.value))
