"""Turn results into faults, each at the statement to edit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..findings import Code, Fault, Message
from ..formats.turtle import Document
from ..formats.turtle.author_names import Names
from ..machine.cores import in_portions
from ..rdf.triples import Term, Triple
from .author_text import in_language, own_messages
from .evaluator import Evaluator
from .explain import Explainer, Explanation
from .profile.reading import Profile, row_broken
from .results import ValidationResult
from .rules import Rule
from .shape import CUSTOM
from .subclasses import BuiltinSubclasses
from .wording import Phrasing


def faults_of(
    results: Sequence[ValidationResult],
    document: Document,
    evaluator: Evaluator,
    rules: Mapping[Term, Rule],
    wording: Phrasing,
    profile: Profile | None,
    *,
    may_fork: bool,
) -> list[Fault]:
    """Return the faults for some results. With a `profile`, each fault names its row."""
    if not results:
        return []
    # A resource may be of two classes that share a property shape. It still has one fault.
    origins = {result[:5]: result.origin for result in reversed(results)}
    results = [result for result in results if origins[result[:5]] == result.origin]
    explainer = Explainer(evaluator, Names(document), wording)
    remark = BuiltinSubclasses(evaluator).remark

    def fault_of(result: ValidationResult, explanation: Explanation) -> Fault:
        rule, focus, hint = rules[result.shape.node], result.focus, explanation.hint or None
        # A part of a rule that a message states is reported in those words.
        stated = explainer.message(result) or (rule.text if rule.has_own_words else None)
        text = (stated or explainer.sentence(result)).removesuffix(".")  # An author's text may have one.
        message = Message("{focus}: {text}", focus=explainer.names.spell(focus), text=text)
        span = place(document, explanation.statement, focus)
        if note := remark(result, explainer.name):
            hint = Message("{hint}; {note}", hint=hint, note=note) if hint else note
        severity, resource = result.shape.severity, focus if isinstance(focus, str) else None
        cause = _cause(result, text, wording) if stated else text
        if result.constraint == "closed":  # Each extra property needs a correction of its own.
            cause += f"; it has {wording.name(result.detail.path or '')}"
        row = row_broken(profile, evaluator, explainer.chain(result)) if profile else None
        fault = Fault(Code.SHAPE, message, *span, hint, severity, rule.id, resource, rule_name=rule.name)
        return replace(fault, cause=cause, row=row, statement=explanation.statement and explanation.statement[:2])

    def explained(portion: Sequence[ValidationResult]) -> list[tuple[Fault, Explanation]]:
        explanations = list(map(explainer.explain, portion))
        subjects = [item.statement[0] for item in explanations if item.statement]
        document.will_place([*subjects, *(result.focus for result in portion)])
        return list(zip(map(fault_of, portion, explanations), explanations, strict=True))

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
        for_its_loop = last_of_loop.get((fault.rule, explanation.loop or frozenset()), fault)
        if reported.isdisjoint(statements) and for_its_loop is fault:
            faults[fault] = None
        reported |= statements
    return list(faults)


def _cause(result: ValidationResult, text: str, wording: Phrasing) -> str:
    """Return the message with its placeholders unfilled, and the constraint if the message stands for several."""
    message = (in_language(own_messages(result), wording.language) or text).removesuffix(".")
    is_alone = len(result.shape.constraints) == 1 and own_messages(result)
    if is_alone or result.constraint in ("sparql", CUSTOM):
        return message
    of_path = f" of {result.shape.path.spell(wording.name)}" if result.shape.path else ""
    return f"{message} (sh:{result.constraint}{of_path})"


def place(document: Document, statement: Triple | None, focus: Term) -> tuple[int, int]:
    token = (statement and document.token_of(*statement)) or (isinstance(focus, str) and document.token_of(focus))
    token = token or document.mention_of(focus)
    return (token.start, token.end) if token else (0, 1)
