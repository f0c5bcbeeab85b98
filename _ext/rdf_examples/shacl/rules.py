"""The rules that a shapes graph states, each with an id and in words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..rdf.iris import SH, split_iri
from ..rdf.triples import Term, is_blank, is_iri
from ..text.findings import Severity
from .messages import PLACEHOLDER, in_english, messages_of
from .shape import Shape
from .wording import Wording

KEYWORDS = ("MUST", "MUST NOT", "SHOULD", "SHOULD NOT", "MAY")
_SENTENCE = re.compile(r"(.+?) (MUST NOT|MUST|SHOULD NOT|SHOULD|MAY) (.+?)\.?", re.DOTALL)
_SEVERITIES = {SH + "Warning": Severity.WARNING, SH + "Info": Severity.NOTE}
_KEYWORD_OF = {Severity.ERROR: "MUST", Severity.WARNING: "SHOULD", Severity.NOTE: "MAY"}


@dataclass(frozen=True)
class Rule:
    id: str
    # "A Proxy", "MUST NOT", "form a loop".
    subject: str
    keyword: str
    clause: str
    # The whole rule as one sentence.
    text: str
    # The shapes and groups under which it is listed.
    owners: tuple[str, ...]
    # Whether data can break it. A MAY cannot be broken.
    is_checked: bool
    # Whether it belongs to the model, and is not just a part that other shapes use.
    applies: bool
    # False for a shape that only leads to other rules. It has an id, but nothing to say.
    is_stated: bool
    # Its text is a message, and not our wording.
    has_own_words: bool
    # The classes and properties that it is about.
    terms: frozenset[str]


def severity_of(shape: Shape) -> Severity:
    return _SEVERITIES.get(str(shape.value("severity")), Severity.ERROR)


def read_rules(shapes: Mapping[Term, Shape], wording: Wording) -> dict[Term, Rule]:
    """The rule of each shape that SHACL can name as the source of a result."""
    parents: dict[Term, list[Shape]] = {}
    for shape in shapes.values():
        for child in shape.children():
            parents.setdefault(child, []).append(shape)
    rules: dict[Term, Rule] = {}
    taken: set[str] = set()

    def add(shape: Shape, above: tuple[Shape, ...], subject: str, stem: str, applies: bool) -> None:
        parent = above[-1] if above else None
        if shape.is_on("deactivated") or shape.node in rules:
            return
        subject = wording.subject(shape) or subject
        stem = _slug(shape, stem)
        applies = applies or bool(shape.targets or shape.value("group"))
        if parent and parent.node in rules and parent.value("group") and is_blank(shape.node):
            rules[shape.node] = rules[parent.node]  # One rule may take several property shapes to state.
        elif shape.path or shape.value("group") or len(shape.children()) < len(shape.constraints):
            name = next(name for name in _numbered(stem) if name not in taken)
            taken.add(name)
            owners = [shape.node, *(owner.node for owner in (*parents.get(shape.node, ()), *above))]
            owners += shape.graph.links(shape.node, SH + "group")
            rules[shape.node] = _rule(shape, name, subject, owners, applies, wording)
        if shape.path:
            subject = f"Each value of {shape.path.spell(wording.name)}"
        for child in shape.children():
            if shapes[child] not in (*above, shape):
                add(shapes[child], (*above, shape), subject, stem, applies)

    roots = [shape for shape in shapes.values() if shape.targets or (is_iri(shape.node) and shape.node not in parents)]
    for shape in sorted(roots, key=lambda shape: not (shape.targets or shape.value("group"))):
        add(shape, (), f"A resource that is valid for {wording.name(shape.node)}", "", applies=False)
    return rules


def _numbered(stem: str) -> Iterator[str]:
    yield stem
    yield from (f"{stem}-{number}" for number in range(2, 1_000_000))


def _slug(shape: Shape, parent: str) -> str:
    """A named shape's id is its local name. Others take theirs from their parent and their path."""
    if is_iri(shape.node):
        return re.sub(r"[^\w.-]", "-", split_iri(shape.node.rstrip("/#"))[1]) or "shape"
    about = (
        [step.predicate for step in shape.path.steps()] if shape.path else [str(value) for _, value in shape.targets]
    )
    return (
        re.sub(r"[^\w.-]", "-", "-".join(filter(None, [parent, *(split_iri(iri)[1] for iri in about[:2])]))) or "shape"
    )


def _rule(shape: Shape, name: str, subject: str, owners: list[str], applies: bool, wording: Wording) -> Rule:
    graph, clause = shape.graph, wording.clause(shape)
    is_group = bool(shape.value("group") and shape.children())
    is_checked = bool(clause) or is_group
    message = in_english(messages_of(graph, shape.node))
    if not message and len(shape.constraints) == 1 and shape.constraints[0][0] == "sparql":
        message = in_english(messages_of(graph, shape.constraints[0][1]))
    # Any other message is a complaint about data, such as "Lid is missing", and no rule.
    sentence = _SENTENCE.fullmatch(message) if message and not PLACEHOLDER.search(message) else None
    if sentence:
        subject, keyword, clause = sentence.groups()
    else:
        clause = wording.whole(shape) if is_group else clause
        keyword, clause = with_keyword(shape, clause) if clause else ("MAY", "")
        if not clause and not shape.children() and not shape.is_partial:
            clause = f"have {shape.path.spell(wording.name)}" if shape.path else message or ""
    text = f"{subject} {keyword} {clause}".removesuffix(".")
    return Rule(
        name,
        subject,
        keyword,
        clause,
        text,
        tuple(owners),
        is_checked,
        applies,
        bool(clause),
        bool(sentence),
        _terms(shape),
    )


def with_keyword(shape: Shape, clause: str) -> tuple[str, str]:
    keyword = _KEYWORD_OF[severity_of(shape)]
    # "MAY have at most one" would read as a limit.
    if keyword == "MAY" and not re.fullmatch(r"have at least one [^ ,]+", clause):
        keyword = "SHOULD"
    return (
        (f"{keyword} NOT", clause.replace("no ", "", 1))
        if re.fullmatch(r"have no [^ ]+", clause)
        else (keyword, clause)
    )


def _terms(shape: Shape) -> frozenset[str]:
    queue: list[Term] = [shape.node]
    seen = set(queue)
    for node in queue:
        for predicate, values in shape.graph.properties(node).items():
            new = [
                value for value in values if isinstance(value, str) and value not in seen and predicate != SH + "group"
            ]
            seen.update(new)
            queue += new
    return frozenset(str(node) for node in queue if is_iri(node) and not str(node).startswith(SH))
