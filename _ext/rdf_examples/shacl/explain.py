"""Explain a result: the statement that breaks the constraint, how it does, and the part of the rule that fails."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from ..findings import clip
from ..findings.spelling import words
from ..formats.turtle.author_names import Names
from ..rdf.iris import RDF_TYPE
from ..rdf.ordering import compare
from ..rdf.triples import Literal, Term, Triple, is_blank
from ..rdf.well_known import usual_name
from .author_text import filled, in_language, own_messages
from .constraints import ORDERS, qualifier
from .evaluator import Evaluator
from .paths import Path
from .phrases import Joint, Phrase, all_of, joined, say
from .results import FAIL, PASS, ValidationResult
from .rules import with_keyword
from .shape import CUSTOM, number
from .wording import RESOURCE_WITH, Phrasing

_MAX_DEPTH = 10
_LONGEST_CHAIN = 6
# These are about all the values together, or about what the resource has.
_OF_THE_RESOURCE = (*words("minCount maxCount qualifiedMinCount qualifiedMaxCount uniqueLang hasValue sparql"), CUSTOM)


class Explanation(NamedTuple):
    # None where the fault is that something is missing.
    statement: Triple | None
    hint: str | None
    # Where there are too many values for one half of a rule, the statements that cannot all stand.
    conflict: frozenset[Triple] = frozenset()
    loop: frozenset[Term] | None = None
    # The name or the author's message with which the hint opens, if it does.
    opening: str = ""

    def after(self, words: str | None) -> Explanation:
        """Return a copy whose hint opens with these words, if there are any."""
        return self._replace(hint=f"{words} ({self.hint})" if self.hint else words, opening=words) if words else self


class Explainer:
    def __init__(self, evaluator: Evaluator, names: Names, wording: Phrasing) -> None:
        self.evaluator, self.data, self.names = evaluator, evaluator.data, names

        def authors_name(iri: str) -> str:
            parts = None if is_blank(iri) else names.parts(iri)
            return ":".join(parts) if parts else wording.name(iri)

        self.wording = Phrasing(wording.shapes, authors_name, wording.language)

    def message(self, result: ValidationResult) -> str | None:
        text = in_language(own_messages(result), self.wording.language)
        return text and clip(filled(text, result, self.name), 2000)

    def name(self, term: Term) -> str:
        if isinstance(term, str) and not is_blank(term):
            return self.names.short(term) or usual_name(term, self.names.prefixes)
        return self.names.spell(term)

    def explain(self, result: ValidationResult, depth: int = 0) -> Explanation:
        shape, focus, constraint, _, value, detail, _ = result
        if constraint == "closed":
            extra = detail.path or ""
            return Explanation((str(detail.other), extra, value or ""), f"it has {self.name(extra)}")
        if constraint in ("sparql", CUSTOM):
            path = Path(">", detail.path) if detail.path else shape.path
            return Explanation(self._statement(focus, path, value), None)
        if shape.path is None:
            return self._of_node(result, depth)
        if value is None:
            return self._of_count(result, shape.path, depth)
        return self._of_value(result, shape.path, value, depth)

    def _of_node(self, result: ValidationResult, depth: int) -> Explanation:
        focus, constraint = result.focus, result.constraint
        if inner := self._inner(result, depth):
            return self.explain(inner, depth + 1).after(self.message(inner))
        kind = next(iter(self.data.objects(focus, RDF_TYPE)), None) if constraint in ("class", "not") else None
        statement = (str(focus), RDF_TYPE, kind) if kind else None
        by_type = constraint == "class" and self._by_type(statement, focus)
        return by_type or Explanation(statement, self._shortfall(result, "it is"))

    def _inner(self, result: ValidationResult, depth: int) -> ValidationResult | None:
        """Return the result within an inner shape. Of alternatives, the last is taken to be the usual case."""
        members = [result.parameter] if result.constraint == "node" else []
        if result.constraint in ("and", "or"):
            members = result.shape.items(result.parameter)[:: -1 if result.constraint == "or" else 1]
        found = filter(None, (self.evaluator.reason(member, result) for member in members))
        return next(found, None) if depth < _MAX_DEPTH else None

    def _of_count(self, result: ValidationResult, path: Path, depth: int) -> Explanation:
        """Explain a constraint on all the values together."""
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
                statement, hint = self._statement(focus, path, value), f"its {spelt} is {self.names.spell(value)}"
                return self._by_type(statement, value) or Explanation(statement, hint)
        return Explanation(None, f"it has only {len(values)} for {spelt}" if values else f"it has no {spelt}")

    def _of_value(self, result: ValidationResult, path: Path, value: Term, depth: int) -> Explanation:
        _, focus, constraint, parameter, _, detail, _ = result
        spell, of_parameter = self.names.spell, (str(focus), str(parameter), value)
        if detail.loop:  # Following its path would take a step for each member of the loop.
            return Explanation(of_parameter, f"see its {self.name(parameter)} {spell(value)}", loop=detail.loop)
        statement, hint = self._statement(focus, path, value), f"its {path.spell(self.name)} is {spell(value)}"
        if constraint == "pattern" and (vocabulary := self.data.vocabulary_lacking(value, result.shape.stems)):
            return Explanation(statement, f"{hint}, which is not in {vocabulary}")
        if constraint == "disjoint":
            return Explanation(statement, f"see its {self.name(parameter)} {spell(value)}")
        if constraint == "equals" and detail.other is not None:
            return Explanation(of_parameter, f"{spell(value)} is only its {self.name(parameter)}", opening=spell(value))
        if constraint in ORDERS:
            other = parameter if detail.other is None else detail.other
            hint += "" if detail.other is None else f", and its {self.name(parameter)} is {spell(other)}"
            if compare(value, other) is None:
                return Explanation(statement, f"{hint}; XSD cannot compare that value with {spell(other)}")
        inner = self._inner(result, depth) if constraint in ("node", "and") else None
        # No single reason explains why all alternatives fail, so there the value's type is the best hint.
        if inner and (inner.constraint not in ("or", "xone", "not") or inner.shape.path or self.message(inner)):
            reason, message = self.explain(inner, depth + 1), self.message(inner)
            told, name = reason.after(message), spell(inner.focus)
            # Without a message, the finding's own sentence says what is asked.
            if not message and (own_messages(result) or not reason.hint):
                demand = self.clause(self.chain(inner)[-1]).sentence(brief=True)
                told = reason.after(f"it must {demand}")._replace(opening="")
            if f"{told.opening} ".startswith(f"{name} "):
                return Explanation(statement, told.hint, opening=name)
            return Explanation(statement, f"{name}: {told.hint}")
        by_type = constraint in ("class", "or", "not", "node") and self._by_type(statement, value)
        return by_type or Explanation(statement, hint + (self._shortfall(result, ", which is") or ""))

    def _shortfall(self, result: ValidationResult, lead: str) -> str | None:
        """Return words that name the failed constraint, if an author's message may stand for several."""
        quality = self.wording.plain_quality(result.shape, result.constraint, result.parameter).sentence(brief=True)
        return f"{lead} not {quality}" if quality and own_messages(result) else None

    def _statement(self, focus: Term, path: Path | None, value: Term | None) -> Triple | None:
        return self.data.first_statement(focus, path, value) if path and value is not None else None

    def _by_type(self, statement: Triple | None, term: Term) -> Explanation | None:
        if term not in self.data.about:
            return None
        name, types = self.names.spell(term), self.data.objects(term, RDF_TYPE)
        hint = f"{name} has the type {self._list(types)}" if types else f"{name} has no type"
        return Explanation(statement, hint, opening=name)

    def _list(self, terms: Collection[Term]) -> str:
        spelt = [self.names.spell(term) for term in list(terms)[:4]]
        return " and ".join(spelt) + (f" and {len(terms) - 4} more" if len(terms) > 4 else "")

    def sentence(self, result: ValidationResult) -> str:
        """Return the one part of a rule that the result fails, as a sentence."""
        origin, wording = result.origin, self.wording
        targets = [target for target in origin.shape.targets if origin.focus in self.evaluator.target(target)]
        subject = wording.subject(targets[:1]) or "It"
        if origin.through:
            subject = wording.subject_within(origin.through, subject)
        *outer, last = self.chain(result)
        for step in outer:
            subject = wording.subject_within(step.shape, subject) if step.shape.path else subject
        if last.shape.path and last.constraint not in (*_OF_THE_RESOURCE, "closed"):
            subject, clause = wording.subject_within(last.shape, subject), say("be").then(self._quality(last))
        elif last.shape.path and last.constraint == "closed":
            subject = wording.subject_within(last.shape, subject)
            clause = say("have").then(wording.closure(last.shape))
        else:
            clause = self.clause(last)
        keyword, clause = with_keyword(result.shape, clause)
        return f"{subject} {keyword} {clause.sentence(brief=True)}"

    def chain(self, result: ValidationResult) -> list[ValidationResult]:
        """Return the results that lead from this one, through `sh:node` and `sh:and`, to the failed constraint."""
        chain = [result]
        while len(chain) <= _LONGEST_CHAIN and (last := chain[-1]).constraint in ("node", "and"):
            members = last.shape.items(last.parameter) if last.constraint == "and" else [last.parameter]
            inner = next(filter(None, (self.evaluator.reason(member, last) for member in members)), None)
            if not inner or inner.origin.through:
                break
            chain.append(inner)
        return chain

    def clause(self, result: ValidationResult) -> Phrase:
        """Return what the result's focus node must be or have."""
        if result.constraint == "or" and not result.shape.path:
            return say("be").then(self._quality(result))
        return self.wording.clause(result.shape, [(result.constraint, result.parameter)])

    def _quality(self, result: ValidationResult, depth: int = 0) -> Phrase:
        """Return what the result's value must be. For each alternative, give only the part that the value fails."""
        shape, members = result.shape, result.shape.items(result.parameter) if result.constraint == "or" else []
        value = result.value or result.focus
        if result.constraint == "pattern" and (vocabulary := self.data.vocabulary_lacking(value, shape.stems)):
            return say("a term of {}", vocabulary)
        if not members or depth > 1:
            return self.wording.quality(shape, [(result.constraint, result.parameter)])
        parts = []
        for member in members:
            reason = self.evaluator.reason(member, result)
            first = next((step for step in self.chain(reason) if step.shape.path), None) if reason else None
            if first and not first.origin.through:
                held = self.wording.holdings(first.shape, [(first.constraint, first.parameter)], (first.shape,))
                parts.append(RESOURCE_WITH.then(all_of(held)))
            elif reason and not first and not (quality := self._quality(self.chain(reason)[-1], depth + 1)).is_empty:
                parts.append(quality)
            else:
                parts.append(self.wording.like(member, (shape,)))
        return joined(Joint.ANY, parts)
