"""The rules that a shapes graph states, each with an id and in words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..findings import Code, Severity
from ..rdf.iris import SH
from ..rdf.triples import Term, is_blank, is_iri
from .author_text import PLACEHOLDER, in_language, messages_of
from .phrases import Phrase, say
from .rule_ids import readable_names, slug, unique
from .shape import Shape
from .wording import Phrasing

KEYWORDS = ("MUST", "MUST NOT", "SHOULD", "SHOULD NOT", "MAY")
# These two read an author's `sh:message`.
_SENTENCE = re.compile(r"(.+?) (MUST NOT|MUST|SHOULD NOT|SHOULD|MAY) (.+?)\.?", re.DOTALL)
# A subject that means something only beside the data.
_NO_SUBJECT = re.compile(r"((the|this|these|each|every|all|its?)\b ?)?((value|property|field|node)s?)?", re.IGNORECASE)
_KEYWORD_OF = {Severity.ERROR: "MUST", Severity.WARNING: "SHOULD", Severity.NOTE: "MAY"}


class RuleUse(NamedTuple):
    """One way in which a rule is reached. Several classes may share a property shape."""

    subject: str
    # The shapes and groups under which it is listed.
    owners: tuple[str, ...]
    # Whether it belongs to the model, and is not just a part that other shapes use.
    applies: bool


@dataclass(eq=False)
class Rule:
    id: str
    shape: Shape
    wording: Phrasing
    uses: list[RuleUse] = field(default_factory=list)
    # A readable name, if its id is a hash.
    name: str | None = None
    # The subject, key word and clause of a message that states it: "A Proxy", "MUST NOT", "form a loop".
    own_words: tuple[str, ...] = ()

    @property
    def shown(self) -> str:
        return self.name or self.id

    @property
    def owners(self) -> set[str]:
        return {owner for use in self.uses for owner in use.owners}

    @property
    def applies(self) -> bool:
        return any(use.applies for use in self.uses)

    @property
    def has_own_words(self) -> bool:
        return bool(self.own_words)

    @property
    def is_checked(self) -> bool:
        """Whether data can break the rule. A MAY cannot be broken."""
        return not self._demand.is_empty

    @property
    def is_stated(self) -> bool:
        """Whether the rule has a sentence. A shape that only leads to other rules has just an id."""
        return self.has_own_words or not self.clause.is_empty

    @cached_property
    def _demand(self) -> Phrase:
        """What the shape asks, without its property shapes, which are rules of their own unless it has a group."""
        constraints = self.shape.constraints
        own = constraints if self.shape.value("group") else [entry for entry in constraints if entry[0] != "property"]
        return self.wording.clause(self.shape, own)

    @property
    def keyword(self) -> str:
        return self._statement[0]

    @property
    def clause(self) -> Phrase:
        return self._statement[1]

    @cached_property
    def _statement(self) -> tuple[str, Phrase]:
        shape = self.shape
        if self.own_words:
            return self.own_words[1], Phrase(self.own_words[2:])
        if self.is_checked:
            return with_keyword(shape, self._demand)
        if shape.children() or shape.is_partial:
            return "MAY", Phrase()
        return "MAY", say("have {}", self.wording.path(shape)) if shape.path else say("{}", _message(self) or "")

    @cached_property
    def text(self) -> str:
        """The whole rule as one sentence."""
        first, *others = dict.fromkeys(use.subject for use in self.uses if use.applies or not self.applies)
        subject = " and ".join([first, *(other[0].lower() + other[1:] for other in others)])
        return f"{subject} {self.keyword} {self.clause.sentence()}".removesuffix(".")  # An author's text may have one.

    @cached_property
    def terms(self) -> frozenset[str]:
        """The classes and properties that it is about."""
        queue: list[Term] = [self.shape.node]
        seen = set(queue)
        for node in queue:
            for predicate, values in self.shape.graph.properties(node).items():
                new = [value for value in values if isinstance(value, str) and value not in seen]
                if predicate != SH + "group":
                    seen.update(new)
                    queue += new
        return frozenset(str(node) for node in queue if is_iri(node) and not str(node).startswith(SH))


def with_keyword(shape: Shape, clause: Phrase) -> tuple[str, Phrase]:
    """Return the key word for the shape's severity, and the clause to follow it."""
    keyword, count = _KEYWORD_OF[shape.severity], clause.bare_count
    # "MAY have at most one" would read as a limit.
    if keyword == "MAY" and not (count and count[:2] == (1, None)):
        keyword = "SHOULD"
    if count and count[:2] == (0, 0):
        return f"{keyword} NOT", say("have {}", count[2])
    return keyword, clause


def read_rules(shapes: Mapping[Term, Shape], wording: Phrasing) -> dict[Term, Rule]:
    """Return the rule of each shape that SHACL can name as the source of a result."""
    rules: dict[Term, Rule] = {}
    # For each id, its shape and the one from which that was first reached.
    first_reached: dict[str, tuple[Shape, Shape]] = {}
    seen: set[tuple[Shape, Shape]] = set()

    def add(shape: Shape, above: tuple[Shape, ...], subject: str, stem: str, applies: bool) -> None:
        parent, root = (above[-1], above[0]) if above else (None, shape)
        if shape.is_on("deactivated") or (shape, root) in seen:
            return
        seen.add((shape, root))
        stem, applies = slug(shape, stem), applies or bool(shape.value("group"))
        is_a_rule = shape.path or shape.value("group") or len(shape.children()) < len(shape.constraints)
        if parent and parent.node in rules and parent.value("group") and is_blank(shape.node):
            rules.setdefault(shape.node, rules[parent.node])  # One rule may take several property shapes to state.
        elif is_a_rule and shape.node not in rules:
            rules[shape.node] = Rule(unique(stem, first_reached), shape, wording)
            first_reached[rules[shape.node].id] = shape, root
        if (rule := rules.get(shape.node)) and rule.shape is shape:
            owners = (shape.node, *(owner.node for owner in above), *shape.graph.links(shape.node, SH + "group"))
            rule.uses.append(RuleUse(subject, owners, applies))
        for child in shape.children():
            inner = wording.subject_within(shape, subject) if shape.path else subject
            add(shapes[child], (*above, shape), inner, stem, applies)

    children = {child for shape in shapes.values() for child in shape.children()}
    roots = [shape for shape in shapes.values() if shape.targets or (is_iri(shape.node) and shape.node not in children)]
    for shape in sorted(roots, key=lambda shape: not (shape.targets or shape.value("group"))):
        subject = wording.subject(shape.targets) or f"A resource that is valid for {wording.name(shape.node)}"
        add(shape, (), subject, "", applies=bool(shape.targets))
    distinct = list(dict.fromkeys(rules.values()))
    names, messages = readable_names(first_reached, set(Code)), Counter(map(_message, distinct))
    for rule in distinct:
        rule.name = names.get(rule.id)
        # A message that several rules have cannot be the sentence of any.
        if messages[_message(rule)] == 1 and (words := _as_sentence(rule)):
            rule.own_words, rule.uses = words, [use._replace(subject=words[0]) for use in rule.uses]
    return rules


def _message(rule: Rule) -> str | None:
    shape = rule.shape
    messages = messages_of(shape.graph, shape.node)
    if not messages and len(shape.constraints) == 1 and shape.constraints[0][0] == "sparql":
        messages = messages_of(shape.graph, shape.constraints[0][1])
    return in_language(messages, rule.wording.language)


def _as_sentence(rule: Rule) -> tuple[str, ...]:
    """Split an author's message into subject, key word and clause. A complaint ("Lid is missing") has none."""
    message = _message(rule)
    sentence = _SENTENCE.fullmatch(message) if message and not PLACEHOLDER.search(message) else None
    if not sentence or _NO_SUBJECT.fullmatch(sentence[1]):
        return ()
    # A page must not say MUST of what is only a warning.
    is_overstated = sentence[2].startswith("MUST") and rule.shape.severity != Severity.ERROR
    return () if is_overstated else sentence.groups()
