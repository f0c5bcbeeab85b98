"""The sentence of a finding: of all that a rule demands, the one part that is not met."""

from __future__ import annotations

from ..findings.spelling import words
from .evaluator import Evaluator
from .phrases import Joint, Phrase, joined, say
from .results import Result
from .rules import with_keyword
from .shape import CUSTOM
from .wording import Wording

_MAX_DEPTH = 6
# These are about all the values together, or about what the resource has.
_OF_THE_RESOURCE = (*words("minCount maxCount qualifiedMinCount qualifiedMaxCount uniqueLang hasValue sparql"), CUSTOM)


class Demands:
    def __init__(self, evaluator: Evaluator, wording: Wording) -> None:
        self.evaluator, self.wording = evaluator, wording

    def sentence(self, result: Result) -> str:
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

    def chain(self, result: Result) -> list[Result]:
        """From a result to the constraint that fails, through the shapes that have to be met whole."""
        chain = [result]
        while len(chain) <= _MAX_DEPTH and (last := chain[-1]).constraint in ("node", "and"):
            members = last.shape.items(last.parameter) if last.constraint == "and" else [last.parameter]
            inner = next(filter(None, (self.evaluator.reason(member, last) for member in members)), None)
            if not inner or inner.origin.through:
                break
            chain.append(inner)
        return chain

    def clause(self, result: Result) -> Phrase:
        """What its focus node must be or have."""
        if result.constraint == "or" and not result.shape.path:
            return say("be").then(self._quality(result))
        return self.wording.clause(result.shape, [(result.constraint, result.parameter)])

    def _quality(self, result: Result, depth: int = 0) -> Phrase:
        """What its value must be. Of each alternative, only the part that it fails."""
        shape, members = result.shape, result.shape.items(result.parameter) if result.constraint == "or" else []
        if not members or depth > 1:
            return self.wording.quality(shape, [(result.constraint, result.parameter)])
        parts = []
        for member in members:
            reason = self.evaluator.reason(member, result)
            first = next((step for step in self.chain(reason) if step.shape.path), None) if reason else None
            if first and not first.origin.through:
                held = self.wording.holding(first.shape, [(first.constraint, first.parameter)])
                parts.append(say("a resource with").then(held))
            elif reason and not first and not (quality := self._quality(self.chain(reason)[-1], depth + 1)).is_empty:
                parts.append(quality)
            else:
                parts.append(self.wording.like(member, (shape,)))
        return joined(Joint.ANY, parts)
