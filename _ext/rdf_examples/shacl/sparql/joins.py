"""Put a query's triple patterns in the order that is quickest on this data.

Oxigraph orders them without looking at the data. So to find a record's twin it may go through every record of the same
class, once for each record. LATERAL fixes an order, and between triple patterns it means the same as a join.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ...rdf.iris import RDF_TYPE
from ...rdf.triples import Term, Triple
from .syntax import Group, Lexeme, Query, keyword, variable

Item = Lexeme | Group
_CLAUSES = ("FILTER", "BIND", "OPTIONAL", "GRAPH", "UNION")


class _Pattern(NamedTuple):
    subject: Lexeme
    path: Sequence[Item]
    value: Lexeme


class Joins:
    def __init__(self, triples: Iterable[Triple]) -> None:
        # For each property, how many statements have each subject, and how many each value.
        self._ends: dict[Term, tuple[Counter[Term], Counter[Term]]] = defaultdict(lambda: (Counter(), Counter()))
        for subject, predicate, value in triples:
            subjects, values = self._ends[predicate]
            subjects[subject] += 1
            values[value] += 1

    def ordered(self, query: Query, given: Collection[str]) -> Query:
        return query._replace(body=self._group(query.body, set(given), set(given)))

    def _group(self, group: Group, given: set[str], known: set[str]) -> Group:
        items, known = list[Item](), set(known)
        is_pattern = group.opener == "{" and not group.is_query
        for part, is_triples in _parts(group.items) if is_pattern else [(group.items, False)]:
            if is_triples and (patterns := _patterns(part)):
                for subject, path, value in self._cheapest_first(patterns, known):
                    triple = [subject, *path, value]
                    start = subject.start
                    items += [Lexeme("word", "LATERAL", start), Group("{", start, items=triple)] if items else triple
                continue
            for before, item in pairwise([group, *part]):
                if isinstance(item, Group):
                    # Only these are run once for each solution of what comes before.
                    is_dependent = keyword(before) in ("OPTIONAL", "EXISTS") or item.is_expression
                    item = self._group(item, given, known if is_dependent else given)
                items.append(item)
            if is_pattern and keyword(part[0]) != "FILTER":
                known |= {variable(item) for inner in Group("", 0, items=part).groups() for item in inner.items}
        return replace(group, items=items)

    def _cheapest_first(self, patterns: list[_Pattern], known: set[str]) -> Iterator[_Pattern]:
        while patterns:
            patterns.remove(best := min(patterns, key=lambda pattern: self._matches(pattern, known)))
            known.update(map(variable, (best.subject, *best.path, best.value)))
            yield best

    def _matches(self, pattern: _Pattern, known: Collection[str]) -> float:
        """Estimate a pattern's matches for each solution so far. A path counts as its widest step."""
        has_ends = [not variable(end) or variable(end) in known for end in (pattern.subject, pattern.value)]
        if all(has_ends):
            return 0
        widths = [0.0]
        for predicate, is_inverse in list(_steps(pattern.path)) or [(name, False) for name in self._ends]:
            counts = self._ends[predicate][has_ends[1] != is_inverse]
            widths.append(counts.total() / (len(counts) if counts and any(has_ends) else 1))
        return max(widths)


def _parts(items: list[Item]) -> Iterator[tuple[list[Item], bool]]:
    """Split a group into runs of triple patterns (True) and the clauses between them (False)."""
    start, in_clause = 0, False
    for index, item in enumerate(items):
        opener = item.opener if isinstance(item, Group) else ""
        if not in_clause and (keyword(item) in _CLAUSES or opener == "{"):
            if start < index:
                yield items[start:index], True
            start, in_clause = index, True
        if in_clause and opener:
            yield items[start : index + 1], False
            start, in_clause = index + 1, False
    if items[start:]:
        yield items[start:], not in_clause


def _split(items: Sequence[Item], mark: str) -> list[list[Item]]:
    return [part for part in Group("", 0, items=list(items)).split(mark) if part]


def _patterns(items: list[Item]) -> list[_Pattern]:
    """Return a run's triple patterns, or none if a blank node or a list ties them together."""
    found = []
    for subject, *rest in _split(items, "."):
        for said in _split(rest, ";"):
            (*path, first), *others = _split(said, ",")
            for value in (first, *(other[0] for other in others)):
                if isinstance(subject, Group) or isinstance(value, Group) or "blank" in (subject.kind, value.kind):
                    return []
                found.append(_Pattern(subject, path, value))
    return found


def _steps(path: Sequence[Item], is_inverse: bool = False) -> Iterator[tuple[Term, bool]]:
    for index, item in enumerate(path):
        is_backwards = is_inverse != (index > 0 and keyword(path[index - 1]) == "^")
        if isinstance(item, Group):
            yield from _steps(item.items, is_backwards)
        elif predicate := RDF_TYPE if keyword(item) == "A" else item.term:
            yield predicate, is_backwards
