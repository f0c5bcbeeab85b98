"""The rules that a shapes graph states, each with an id and in words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..rdf.graph import Graph
from ..rdf.iris import SH, split_iri
from ..rdf.triples import Literal, Term, is_blank, is_iri
from ..text.findings import Severity, printable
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
    # The classes and properties that it is about.
    terms: frozenset[str]


def severity_of(shape: Shape) -> Severity:
    return _SEVERITIES.get(str(shape.value("severity")), Severity.ERROR)


def message_of(graph: Graph, node: Term) -> str | None:
    messages = [value for value in graph.objects(node, SH + "message") if isinstance(value, Literal)]
    best = min(messages, key=lambda message: not (message.language or "en").startswith("en"), default=None)
    return printable(" ".join(best.text.split())) if best else None


def read_rules(shapes: Mapping[Term, Shape], wording: Wording) -> dict[Term, Rule]:
    """The rule of each shape that SHACL can name as the source of a result."""
    parents: dict[Term, list[Shape]] = {}
    for shape in shapes.values():
        for child in shape.children():
            parents.setdefault(child, []).append(shape)
    rules: dict[Term, Rule] = {}

    def add(shape: Shape, parent: Shape | None, subject: str, stem: str, applies: bool) -> None:
        if shape.is_on("deactivated") or shape.node in rules:
            return
        subject = wording.subject(shape) or subject
        stem = _slug(shape, stem)
        applies = applies or bool(shape.targets or shape.value("group"))
        if parent and parent.node in rules and parent.value("group") and is_blank(shape.node):
            rules[shape.node] = rules[parent.node]  # One rule may take several property shapes to state.
        elif shape.path or shape.value("group") or len(shape.children()) < len(shape.constraints):
            taken = {rule.id for rule in rules.values()}
            name = next(name for name in _numbered(stem) if name not in taken)
            owners = [shape.node, *(owner.node for owner in parents.get(shape.node, ()))]
            owners += shape.graph.links(shape.node, SH + "group")
            rules[shape.node] = _rule(shape, name, subject, owners, applies, wording)
        if shape.path:
            subject = f"Each value of {shape.path.spell(wording.name)}"
        for child in shape.children():
            if child != shape.node:
                add(shapes[child], shape, subject, stem, applies)

    roots = [shape for shape in shapes.values() if shape.targets or (is_iri(shape.node) and shape.node not in parents)]
    for shape in sorted(roots, key=lambda shape: not (shape.targets or shape.value("group"))):
        add(shape, None, f"A resource that is valid for {wording.name(shape.node)}", "", applies=False)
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
    is_checked = bool(shape.constraints)
    keyword = _KEYWORD_OF[severity_of(shape)] if is_checked else "MAY"
    queries = (message_of(shape.graph, value) for kind, value in shape.constraints if kind == "sparql")
    message = message_of(shape.graph, shape.node) or next(filter(None, queries), None)
    if message and (sentence := _SENTENCE.fullmatch(message)):
        subject, keyword, clause = sentence.groups()
    else:
        clause = message or wording.clause(shape)
        if not message and re.fullmatch(r"have no [^ ]+", clause):
            keyword, clause = f"{keyword} NOT".replace("MAY NOT", "SHOULD NOT"), clause.replace("no ", "", 1)
    text = (message or f"{subject} {keyword} {clause}").removesuffix(".")
    return Rule(name, subject, keyword, clause, text, tuple(owners), is_checked, applies, _terms(shape))


def _terms(shape: Shape) -> frozenset[str]:
    queue: list[Term] = [shape.node]
    for node in queue:
        for predicate, values in shape.graph.properties(node).items():
            if predicate != SH + "group":
                queue += [value for value in values if isinstance(value, str) and value not in queue]
    return frozenset(str(node) for node in queue if is_iri(node) and not str(node).startswith(SH))
