"""Say which statement breaks a constraint, and how."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from ..findings import clip
from ..formats.turtle.author_names import Names
from ..rdf.iris import RDF_TYPE
from ..rdf.ordering import compare
from ..rdf.triples import Literal, Term, Triple, is_blank
from ..rdf.well_known import usual_name
from .constraints import ORDERS, qualifier
from .demands import Demands
from .evaluator import Evaluator
from .messages import filled, in_language, own_messages
from .paths import Path
from .results import FAIL, PASS, Result
from .shape import CUSTOM, number
from .wording import Wording

_MAX_DEPTH = 10


class Explanation(NamedTuple):
    # None where the fault is that something is missing.
    statement: Triple | None
    hint: str | None
    # Where there are too many values for one half of a rule, the statements that cannot all stand.
    conflict: frozenset[Triple] = frozenset()
    loop: frozenset[Term] | None = None


class Explainer:
    def __init__(self, evaluator: Evaluator, names: Names, wording: Wording) -> None:
        self.evaluator, self.data, self.names = evaluator, evaluator.data, names

        def as_the_author_does(iri: str) -> str:
            parts = None if is_blank(iri) else names.parts(iri)
            return ":".join(parts) if parts else wording.name(iri)

        self.wording = Wording(wording.shapes, as_the_author_does, wording.language)
        self.demands = Demands(evaluator, self.wording)

    def message(self, result: Result) -> str | None:
        text = in_language(own_messages(result), self.wording.language)
        return text and clip(filled(text, result, self.name), 2000)

    def name(self, term: Term) -> str:
        is_named = isinstance(term, str) and not is_blank(term)
        return (
            self.names.short(str(term)) or usual_name(str(term), self.names.prefixes)
            if is_named
            else self.names.spell(term)
        )

    def explain(self, result: Result, depth: int = 0) -> Explanation:
        shape, focus, constraint, _, value, detail, _ = result
        if constraint == "closed":
            return Explanation(
                (str(detail.other), detail.path or "", value or ""), f"it has {self.name(detail.path or '')}"
            )
        if constraint in ("sparql", CUSTOM):
            path = Path(">", detail.path) if detail.path else shape.path
            return Explanation(self._statement(focus, path, value), None)
        if shape.path is None:
            return self._of_node(result, depth)
        return (
            self._of_count(result, shape.path, depth)
            if value is None
            else self._of_value(result, shape.path, value, depth)
        )

    def _of_node(self, result: Result, depth: int) -> Explanation:
        focus, constraint = result.focus, result.constraint
        if inner := self._inner(result, depth):
            explanation = self.explain(inner, depth + 1)
            message = self.message(inner)
            return explanation._replace(
                hint=f"{message} ({explanation.hint})" if message and explanation.hint else message or explanation.hint
            )
        kind = next(iter(self.data.objects(focus, RDF_TYPE)), None) if constraint in ("class", "not") else None
        hint = self._kind(focus) if constraint == "class" else None
        return Explanation((str(focus), RDF_TYPE, kind) if kind else None, hint or self._shortfall(result, "it is"))

    def _inner(self, result: Result, depth: int) -> Result | None:
        """Of alternatives the last is taken for the usual case, and the earlier ones for exceptions to it."""
        members = [result.parameter] * (result.constraint == "node")
        if result.constraint in ("and", "or"):
            members = result.shape.items(result.parameter)[:: -1 if result.constraint == "or" else 1]
        found = filter(None, (self.evaluator.reason(member, result) for member in members))
        return next(found, None) if depth < _MAX_DEPTH else None

    def _of_count(self, result: Result, path: Path, depth: int) -> Explanation:
        """A constraint on all the values together."""
        focus, constraint, parameter = result.focus, result.constraint, result.parameter
        values, spelt = list(self.data.values(focus, path)), path.spell(self.name)
        if constraint == "maxCount":
            statement = self._statement(focus, path, values[number(parameter)])
            if path.predicate:
                return Explanation(statement, f"its {spelt} is {self._list(values)}")
            # A composite path means little to a reader. Its statements do.
            links = [link for item in values[:3] if (link := self._statement(focus, path, item))]
            hint = "see " + ", and ".join(" ".join(map(self.names.spell, link)) for link in links)
            return Explanation(statement, hint if links else None, frozenset(links if depth else ()))
        if constraint == "hasValue":
            return Explanation(None, f"it has no {spelt} {self.name(parameter)}")
        if isinstance(repeat := result.detail.other, Literal):
            return Explanation(self._statement(focus, path, repeat), f"it has more than one {spelt} in @{repeat.tag}")
        if values and constraint.startswith("qualified"):
            qualifies, too_few = qualifier(self.evaluator, result.shape), constraint == "qualifiedMinCount"
            wanted = FAIL if too_few else PASS
            if at_fault := [item for item in values if self.evaluator.settled(partial(qualifies, item)) == wanted]:
                value = at_fault[0 if too_few else -1]
                hint = self._kind(value) or f"its {spelt} is {self.names.spell(value)}"
                return Explanation(self._statement(focus, path, value), hint)
        return Explanation(None, f"it has only {len(values)} for {spelt}" if values else f"it has no {spelt}")

    def _of_value(self, result: Result, path: Path, value: Term, depth: int) -> Explanation:
        _, focus, constraint, parameter, _, detail, _ = result
        spell = self.names.spell
        if detail.loop:  # Following its path would take a step for each member of the loop.
            return Explanation(
                (str(focus), str(parameter), value), f"see its {self.name(parameter)} {spell(value)}", loop=detail.loop
            )
        statement, hint = self._statement(focus, path, value), f"its {path.spell(self.name)} is {spell(value)}"
        if constraint == "disjoint":
            return Explanation(statement, f"see its {self.name(parameter)} {spell(value)}")
        if constraint == "equals" and detail.other is not None:
            return Explanation(
                (str(focus), str(parameter), value), f"{spell(value)} is only its {self.name(parameter)}"
            )
        if constraint in ORDERS:
            other = parameter if detail.other is None else detail.other
            hint += "" if detail.other is None else f", and its {self.name(parameter)} is {spell(other)}"
            if compare(value, other) is None:
                return Explanation(statement, f"{hint}; XSD gives that and {spell(other)} no order")
        inner = self._inner(result, depth) if constraint in ("node", "and") else None
        # Between alternatives no one reason is the reason, and the value's type says most.
        if inner and (inner.constraint not in ("or", "xone", "not") or inner.shape.path or self.message(inner)):
            reason, words = self.explain(inner, depth + 1).hint, self.message(inner)
            # Without a message, the finding's own sentence says what is asked.
            if not words and (own_messages(result) or not reason):
                words = f"it must {self.demands.clause(self.demands.chain(inner)[-1]).sentence(brief=True)}"
            told, name = f"{words} ({reason})" if words and reason else words or reason or "", spell(inner.focus)
            return Explanation(statement, told if told.startswith(f"{name} ") else f"{name}: {told}")
        about_type = constraint in ("class", "or", "not", "node")
        kind = self._kind(value) if about_type else None
        return Explanation(statement, kind or hint + (self._shortfall(result, ", which is") or ""))

    def _shortfall(self, result: Result, lead: str) -> str | None:
        """One message may stand for several constraints, so the hint says which has failed."""
        quality = self.wording.plain_quality(result.shape, result.constraint, result.parameter).sentence(brief=True)
        return f"{lead} not {quality}" if quality and own_messages(result) else None

    def _statement(self, focus: Term, path: Path | None, value: Term | None) -> Triple | None:
        return self.data.first_statement(focus, path, value) if path and value is not None else None

    def _kind(self, term: Term) -> str | None:
        if term not in self.data.about:
            return None
        types = self.data.objects(term, RDF_TYPE)
        return f"{self.names.spell(term)} " + (f"has the type {self._list(types)}" if types else "has no type")

    def _list(self, terms: Collection[Term]) -> str:
        spelt = [self.names.spell(term) for term in list(terms)[:4]]
        return " and ".join(spelt) + (f" and {len(terms) - 4} more" if len(terms) > 4 else "")
