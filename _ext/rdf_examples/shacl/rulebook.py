"""A site's shapes, prepared once and then used on every example."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..rdf.graph import Graph
from ..rdf.iris import RDFS_SUBCLASS, SH, split_iri
from ..rdf.triples import Term, Triple, is_iri
from ..rdf.well_known import usual_name
from ..text.findings import Code, Fault, clip, printable
from ..turtle import Document
from ..turtle.author_names import Names
from ..vocabularies import Catalogue
from ..vocabularies.hierarchy import Hierarchy
from .explain import Explainer, Explanation
from .rules import Rule, read_rules, severity_of
from .screen import EXCUSED, Doubt, Screen
from .shape import Shape, read_shapes
from .sources import ShapesFiles
from .wording import Wording

if TYPE_CHECKING:
    from .judge import Violation


class Outcome(NamedTuple):
    faults: list[Fault]
    # The ids of the rules that applied to some resource.
    exercised: frozenset[str]


class Rulebook:
    def __init__(self, files: ShapesFiles, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.files = files
        # Shapes lean on each other, so if one file is faulty none is used.
        self.graph = Graph() if self.files.refused else self.files.graph
        self.hierarchy = Hierarchy(catalogue, self.graph)
        self.shapes = read_shapes(self.graph)
        self._rule_of = read_rules(self.shapes, Wording(self.shapes, self.name))
        self.rules = {rule.id: rule for rule in self._rule_of.values()}
        self._targeted = {shape: self._rules_under(shape) for shape in self.shapes.values() if shape.targets}

    def name(self, iri: str) -> str:
        return "a shape" if iri.startswith("_:") else usual_name(iri, self.files.prefixes)

    def rules_of(self, name: str) -> list[Rule]:
        """Of the shape or group with this prefixed name, IRI or local name; with no name, all of them."""
        if not name:
            return [rule for rule in self.rules.values() if rule.applies]
        wanted = {owner for owner, its_names in self.owners().items() if name in its_names}
        return [rule for rule in self.rules.values() if not wanted.isdisjoint(rule.owners)]

    def owners(self) -> dict[str, set[str]]:
        """Each shape and group that has rules, with the ways to name it."""
        iris = dict.fromkeys(owner for rule in self.rules.values() for owner in rule.owners if is_iri(owner))
        return {iri: {iri, f"<{iri}>", self.name(iri), split_iri(iri)[1]} for iri in iris}

    def _rules_under(self, shape: Shape) -> set[str]:
        rules = (self._rule_of.get(node) for node in (shape.node, *shape.children()))
        return {rule.id for rule in rules if rule}

    def check(self, document: Document) -> Outcome:
        graph = document.graph
        screen = Screen(self.shapes, graph, self.hierarchy.including(graph), {gap.subject for gap in document.gaps})
        exercised: set[str] = set()
        suspects: dict[Shape, list[Term]] = {}
        for shape, rules in self._targeted.items():
            if nodes := screen.focus_nodes(shape):
                exercised |= rules
                if doubtful := [node for node in nodes if screen.verdict(shape, node) < EXCUSED]:
                    suspects[shape] = doubtful
        faults = set(self._judge(document, screen, suspects)) if suspects else ()
        return Outcome(sorted(faults, key=lambda f: (f.start, f.rule, f.message, f.hint or "")), frozenset(exercised))

    def _judge(self, document: Document, screen: Screen, suspects: dict[Shape, list[Term]]) -> Iterator[Fault]:
        from .judge import ValidatorFailure, judge

        try:
            violations = judge(self.graph, suspects, document.graph, screen.hierarchy)
        except ValidatorFailure as error:
            token = document.token_of(str(next(iter(next(iter(suspects.values()))))))
            message = f"the shapes cannot be applied to this example: {clip(str(error), 200)}"
            yield Fault(Code.INVALID_SHAPE, message, token.start if token else 0, token.end if token else 1)
            return
        explainer = Explainer(screen, Names(document))
        doubts: dict[tuple[Term, Term, str, Term | None], Doubt] = {}
        for shape, nodes in suspects.items():
            for doubt in (doubt for node in nodes for doubt in screen.doubts(shape, node)):
                value = None if doubt.constraint == "closed" else doubt.value
                doubts.setdefault((doubt.shape.node, doubt.focus, doubt.constraint, value), doubt)
        found = []
        for violation in violations:
            key = violation.shape, violation.focus, violation.constraint
            if confirmed := doubts.get((*key, violation.value)) or doubts.get((*key, None)):
                explanation = explainer.explain(confirmed, violation.value)
                found.append(
                    (self._fault(document, explainer, explanation, confirmed, violation), explanation.conflict)
                )
        # One wrong link can put both of its ends in breach of a rule. That is one finding.
        reported: set[tuple[str | None, Triple]] = set()
        for fault, conflict in sorted(found, key=lambda entry: (entry[0].start, entry[0].message)):
            statements = {(fault.rule, statement) for statement in conflict}
            if reported.isdisjoint(statements):
                yield fault
            reported |= statements

    def _fault(
        self, document: Document, explainer: Explainer, explanation: Explanation, doubt: Doubt, violation: Violation
    ) -> Fault:
        rule: Rule | None = self._rule_of.get(doubt.shape.node)
        statement, hint, _ = explanation
        text = rule.text if rule else "it breaks a shape"
        if doubt.constraint in ("sparql", "custom"):
            text = printable(violation.message) if "{" in text and violation.message else text
            if isinstance(violation.path, str) and violation.value is not None:
                statement = statement or (str(doubt.focus), violation.path, violation.value)
        focus = doubt.focus
        token = (statement and document.token_of(*statement)) or (isinstance(focus, str) and document.token_of(focus))
        token = token or next((item.object_token for item in document.statements if item.object == focus), None)
        start, end = (token.start, token.end) if token else (0, 1)
        message = f"{explainer.names.spell(focus)}: {text}"
        resource = focus if isinstance(focus, str) else None
        return Fault(
            Code.SHAPE, message, start, end, hint, severity_of(doubt.shape), rule.id if rule else None, resource
        )

    def as_turtle(self) -> str:
        """The shapes as one file, with the subclass statements that they rely on and do not state."""
        named = {value for name in ("class", "targetClass") for value in self.graph.by_value(SH + name)}
        links = [
            f"<{child}> <{RDFS_SUBCLASS}> <{parent}> .\n"
            for child, parent in self.catalogue.subclass_links([str(name) for name in named])
            if not named.isdisjoint(self.hierarchy.ancestors(parent))
            and parent not in self.graph.objects(child, RDFS_SUBCLASS)
        ]
        heading = "\n\n# The class hierarchy, from the vocabularies\n\n" if links else ""
        return self.files.as_turtle() + heading + "".join(links)
