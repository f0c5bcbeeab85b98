"""Say which statement breaks a constraint, and how."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from ..rdf.iris import RDF_TYPE
from ..rdf.triples import Term, Triple, is_blank
from ..rdf.well_known import usual_name
from ..turtle.author_names import Names
from .screen import EXCUSED, Doubt, Screen
from .shape import number


class Explanation(NamedTuple):
    # None where the fault is that something is missing.
    statement: Triple | None
    hint: str | None
    # The statements that cannot all stand, where there are too many values.
    conflict: frozenset[Triple] = frozenset()


class Explainer:
    def __init__(self, screen: Screen, names: Names) -> None:
        self.screen, self.names = screen, names

    def explain(self, doubt: Doubt, value: Term | None, depth: int = 0) -> Explanation:
        shape, focus, constraint, parameter, _ = doubt
        screen, spell = self.screen, self.names.spell
        if constraint == "closed" and (extra := screen.closed_out(shape, focus if shape.path is None else value or "")):
            subject = str(focus if shape.path is None else value)
            name = next((name for name in extra if value in screen.graph.objects(subject, name)), extra[0])
            return Explanation((subject, name, screen.graph.value(subject, name) or ""), f"it has {self._name(name)}")
        if shape.path is None:
            # Of alternatives the last is taken for the usual case, and the earlier ones for exceptions to it.
            members = shape.items(parameter) if constraint in ("and", "or") else [parameter] * (constraint == "node")
            for member in reversed(members if depth < 10 else []):
                for inner in screen.doubts(screen.shapes[member], focus):
                    return self.explain(inner, inner.value, depth + 1)
            kind = screen.graph.value(focus, RDF_TYPE) if constraint in ("class", "not") else None
            statement = (str(focus), RDF_TYPE, kind) if kind else None
            return Explanation(statement, self._kind(focus) if constraint == "class" else None)

        values = list(screen.walker.values(focus, shape.path))
        path = shape.path.spell(self._name)
        hint = None
        if constraint == "maxCount":
            value = values[number(parameter)]
            hint = f"its {path} is {self._list(values)}"
            if not shape.path.predicate:  # A composite path means little to a reader. Its statements do.
                links = [
                    link for item in values[:3] if (link := screen.walker.first_statement(focus, shape.path, item))
                ]
                hint = "see " + ", and ".join(" ".join(map(spell, link)) for link in links)
                return Explanation(screen.walker.first_statement(focus, shape.path, value), hint, frozenset(links))
        elif constraint == "hasValue":
            value, hint = None, f"it has no {path} {self._name(parameter)}"
        elif not values or constraint == "minCount":
            value, hint = None, f"it has only {len(values)} for {path}" if values else f"it has no {path}"
        elif constraint == "disjoint":
            value = next((item for item in screen.graph.objects(focus, str(parameter)) if item in values), value)
            hint = f"see its {self._name(parameter)} {spell(value or '')}"
        elif constraint.startswith("qualified"):
            qualifier = screen.shapes[shape.value("qualifiedValueShape") or ""]
            too_few = constraint == "qualifiedMinCount"
            at_fault = [item for item in values if (screen.verdict(qualifier, item) < EXCUSED) == too_few]
            value = at_fault[0 if too_few else -1] if at_fault else None
        if value is None:
            return Explanation(None, hint)
        about_type = constraint in ("class", "or", "not", "node") or constraint.startswith("qualified")
        hint = hint or (self._kind(value) if about_type else None) or f"its {path} is {spell(value)}"
        return Explanation(screen.walker.first_statement(focus, shape.path, value), hint)

    def _name(self, term: Term) -> str:
        return (
            usual_name(term, self.names.prefixes)
            if isinstance(term, str) and not is_blank(term)
            else self.names.spell(term)
        )

    def _kind(self, term: Term) -> str | None:
        if not self.screen.graph.describes(term):
            return None
        types = self.screen.graph.types(term)
        return f"{self.names.spell(term)} " + (f"has the type {self._list(types)}" if types else "has no type")

    def _list(self, terms: Collection[Term]) -> str:
        spelt = [self.names.spell(term) for term in list(terms)[:4]]
        return " and ".join(spelt) + (f" and {len(terms) - 4} more" if len(terms) > 4 else "")
