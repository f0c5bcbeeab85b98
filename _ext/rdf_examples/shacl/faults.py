"""From results to faults, each at the statement to edit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..machine.cores import in_portions
from ..rdf.triples import Term, Triple
from ..text.findings import Code, Fault
from ..turtle import Document
from ..turtle.author_names import Names
from .evaluator import Evaluator
from .explain import Explainer, Explanation
from .results import Result
from .rules import Rule, severity_of, with_keyword
from .wording import Wording


def faults_of(
    results: Sequence[Result],
    document: Document,
    evaluator: Evaluator,
    rules: Mapping[Term, Rule],
    wording: Wording,
    *,
    may_fork: bool = False,
) -> list[Fault]:
    if not results:
        return []
    explainer = Explainer(evaluator, Names(document), wording)

    def explained(portion: Sequence[Result]) -> list[tuple[Fault, Explanation]]:
        found = []
        explanations = list(map(explainer.explain, portion))
        document.will_place(
            [*(item.statement[0] for item in explanations if item.statement), *(item.focus for item in portion)]
        )
        for result, explanation in zip(portion, explanations, strict=True):
            rule = rules[result.shape.node]
            text = (explainer.message(result) or _in_words(result, rule, wording)).removesuffix(".")
            message, focus = f"{explainer.names.spell(result.focus)}: {text}", result.focus
            start, end = place(document, explanation.statement, focus)
            resource = focus if isinstance(focus, str) else None
            fault = Fault(
                Code.SHAPE, message, start, end, explanation.hint, severity_of(result.shape), rule.id, resource
            )
            found.append((fault, explanation))
        return found

    found = in_portions(explained, results, may_fork=may_fork)
    found.sort(key=lambda entry: (entry[0].start, entry[0].rule, entry[0].message, entry[0].hint or ""))
    if evaluator.data.closed_world:
        return list(dict.fromkeys(fault for fault, _ in found))
    # One wrong link can put both of its ends in breach of a rule, or every member of a loop. That is one finding.
    last_of_loop = {
        (fault.rule, explanation.loop): fault
        for is_member in (False, True)
        for fault, explanation in found
        if explanation.loop and (fault.resource in explanation.loop) == is_member
    }
    faults: dict[Fault, None] = {}
    reported: set[tuple[str | None, Triple]] = set()
    for fault, explanation in found:
        statements = {(fault.rule, statement) for statement in explanation.conflict}
        if (
            reported.isdisjoint(statements)
            and last_of_loop.get((fault.rule, explanation.loop or frozenset()), fault) is fault
        ):
            faults[fault] = None
        reported |= statements
    return list(faults)


def _in_words(result: Result, rule: Rule, wording: Wording) -> str:
    if rule.has_own_words:  # It is one rule with its parent, whose message states it.
        return rule.text
    clause = wording.of_constraint(result.shape, result.constraint, result.parameter)
    return " ".join([rule.subject, *with_keyword(result.shape, clause)])


def place(document: Document, statement: Triple | None, focus: Term) -> tuple[int, int]:
    token = (statement and document.token_of(*statement)) or (isinstance(focus, str) and document.token_of(focus))
    token = token or document.mention_of(focus)
    return (token.start, token.end) if token else (0, 1)
