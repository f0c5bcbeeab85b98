"""A site's shapes, prepared once and then used on every example."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ..findings import Code, Fault, Severity
from ..formats.turtle import Document
from ..formats.turtle.author_names import Names
from ..machine.cores import ignore_progress, shared_out
from ..rdf.iris import RDFS_SUBCLASS, SH, split_iri
from ..rdf.triples import Term, is_iri
from ..rdf.well_known import usual_name
from ..vocabularies import Catalogue
from ..vocabularies.hierarchy import Hierarchy
from .data_graph import Data
from .evaluator import Evaluator
from .faults import faults_of, place
from .open_world import excused_resources, excused_results, left_open, rests_on_a_placeholder
from .profile.reading import Profile, rows_used
from .profile.sections import ProfileSection
from .reach import advised_values, advisory_parts, unreached_records
from .results import FAIL, Undecided, ValidationResult
from .rules import Rule, read_rules
from .shape import Shape, read_shapes
from .shapes_files import ShapesFiles
from .table_terms import NOT_FOR
from .wording import Phrasing

# Given a rule's id and a resource that breaks it, it says whether to excuse that.
Waiver = Callable[[str, Term], bool]


class Outcome(NamedTuple):
    faults: list[Fault]
    # The ids of the rules that applied to some resource.
    exercised: frozenset[str] = frozenset()
    # The rule of each result that a closed world would add, and the resources that those results depend on.
    excused: tuple[str, ...] = ()
    mentioned: tuple[str, ...] = ()
    # All that SHACL reports, where `faults` has one finding for one mistake.
    results: tuple[ValidationResult, ...] = ()
    # The anchors of the profile's rows that it uses, if those were asked for.
    rows: frozenset[str] = frozenset()
    # The described resources that no shape targets or leads to.
    unreached: tuple[str, ...] = ()
    # False if a query that depends on the clock or on chance was run.
    is_repeatable: bool = True


class Rulebook:
    def __init__(
        self, files: ShapesFiles, catalogue: Catalogue, hierarchy: Hierarchy, language: str, prefixes: Mapping[str, str]
    ) -> None:
        """Prepare the shapes. `prefixes` are for the terms that the shapes write in full."""
        self._prefixes = {**catalogue.prefixes, **prefixes, **files.prefixes}
        self.catalogue, self.files, self.graph, self.hierarchy = catalogue, files, files.graph, hierarchy
        self.shapes = read_shapes(self.graph, files.left_out)
        self.wording = Phrasing(self.shapes, self.name, language)
        self.rule_of = read_rules(self.shapes, self.wording)
        self.rules = {rule.id: rule for rule in self.rule_of.values() if rule.is_stated}
        self.rule_names = [*self.rules, *(rule.name for rule in self.rules.values() if rule.name)]
        self._targeted = {shape: self._rules_under(shape) for shape in self.shapes.values() if shape.targets}
        self._sections: dict[str, list[ProfileSection]] = {}

    @cached_property
    def profile(self) -> Profile:
        return Profile(self.files, self.wording, self.rule_of, self.catalogue.facts, self.hierarchy)

    def sections_of(self, names: str) -> list[ProfileSection]:
        """Return the sections of the shapes, groups or classes with these names; with no name, all sections."""
        if names not in self._sections:
            wanted = {iri for iri, spellings in self.section_names.items() if not spellings.isdisjoint(names.split())}
            self._sections[names] = self.profile.named(wanted) if names else self.profile.sections
        return self._sections[names]

    @cached_property
    def section_names(self) -> dict[str, set[str]]:
        sections = self.profile.sections
        iris = (iri for item in sections for iri in (item.iri, *(shape.node for shape in item.shapes)) if iri)
        return self.owners() | {iri: self._spellings(iri) for iri in iris if is_iri(iri)}

    def _spellings(self, iri: str) -> set[str]:
        return {iri, f"<{iri}>", self.name(iri), split_iri(iri)[1]}

    def name(self, iri: str) -> str:
        return "a shape" if iri.startswith("_:") else usual_name(iri, self._prefixes)

    def rules_of(self, name: str) -> list[Rule]:
        """Return the rules of the shape or group with this prefixed name, IRI or local name; with no name, all."""
        if not name:
            return [rule for rule in self.rules.values() if rule.applies]
        wanted = {owner for owner, its_names in self.owners().items() if name in its_names}
        return [rule for rule in self.rules.values() if not wanted.isdisjoint(rule.owners)]

    def listed(self, name: str) -> Iterator[tuple[str, Rule]]:
        """Yield the rules of `rules_of`, each with its subject. A rule that classes share comes once for each."""
        wanted = {owner for owner, its_names in self.owners().items() if name in its_names}
        for rule in self.rules_of(name):
            uses = (use for use in rule.uses if (not wanted.isdisjoint(use.owners) if name else use.applies))
            yield from ((subject, rule) for subject in dict.fromkeys(use.subject for use in uses))

    def owners(self) -> dict[str, set[str]]:
        """Return each shape and group that has rules, with the ways to name it."""
        iris = dict.fromkeys(owner for rule in self.rules.values() for owner in rule.owners if is_iri(owner))
        return {iri: self._spellings(iri) for iri in iris}

    def _rules_under(self, shape: Shape) -> set[str]:
        rules = (self.rule_of.get(node) for node in (shape.node, *shape.children()))
        return {rule.id for rule in rules if rule}

    def check(
        self,
        document: Document,
        *,
        closed_world: bool = False,
        waive: Waiver | None = None,
        may_fork: bool = False,
        for_a_page: bool = False,
        report: Callable[[float], object] = ignore_progress,
    ) -> Outcome:
        if not self._targeted:
            return Outcome([])
        graph, elided = document.graph, left_open(document)
        data = Data(graph, self.catalogue.facts, self.hierarchy.including(graph), elided, closed_world=closed_world)
        evaluator = Evaluator(self.shapes, data)
        exercised: set[str] = set()
        results: list[ValidationResult] = []
        unsettled: list[tuple[Shape, Term]] = []
        try:
            focus = {shape: nodes for shape in self._targeted if (nodes := evaluator.focus_nodes(shape))}
            suspects = _not_passing_in_parallel(evaluator, focus, report) if may_fork else focus
            for number, (shape, nodes) in enumerate(focus.items()):
                if any(not data.is_open(node) or node in elided for node in nodes):
                    exercised |= self._targeted[shape]
                if not may_fork:
                    report(number / len(focus))
                for node, verdict in evaluator.not_passing(shape, suspects[shape]):
                    unsettled.append((shape, node))
                    results += evaluator.results(shape, node) if verdict == FAIL else ()
            for shape, nodes in advised_values(evaluator, focus).items():
                for node, _ in evaluator.not_passing(shape, nodes):
                    unsettled += [(part, node) for part in advisory_parts(shape, self.shapes)]
                    results += (
                        item for item in evaluator.results(shape, node) if item.shape.severity != Severity.ERROR
                    )
            unreached = tuple(map(Names(document).spell, unreached_records(evaluator, focus)))
            excused = [] if closed_world else excused_results(evaluator, unsettled, results)
            mentioned = tuple(map(Names(document).spell, excused_resources(evaluator, excused))) if excused else ()
            if document.may_be_sketch:
                results = [result for result in results if not rests_on_a_placeholder(result, document)]
            if waive:
                results = [result for result in results if not waive(self.rule_of[result.shape.node].id, result.focus)]
            profile = self.profile if for_a_page else None
            faults = faults_of(results, document, evaluator, self.rule_of, self.wording, profile, may_fork=may_fork)
            rows = rows_used(profile, evaluator) if profile else frozenset()
        except RecursionError:
            return Outcome([Fault(Code.INVALID_SHAPE, "the shapes are nested too deeply to be applied", 0, 1)])
        faults += [self._fault_of_shape(error, node, document) for error, node in evaluator.undecided.values()]
        rules = tuple(self.rule_of[result.shape.node].shown for result in excused)
        is_repeatable = evaluator.is_repeatable
        return Outcome(faults, frozenset(exercised), rules, mentioned, tuple(results), rows, unreached, is_repeatable)

    def _fault_of_shape(self, error: Undecided, node: Term, document: Document) -> Fault:
        """Return the fault for a stopped pattern or query. It marks the example too, which was not fully judged."""
        start, end = place(document, None, node)
        hint = f"so it is not known whether {Names(document).spell(node)} meets it, or the rules after it"
        fault = Fault(Code.INVALID_SHAPE, error.reason, start, end, hint)
        return replace(fault, elsewhere=self.files.locate(error.statement, fault))

    def as_turtle(self) -> str:
        """Return the shapes as one file, with the subclass statements that they rely on and do not state."""
        if not self.shapes:
            return ""
        named = {value for name in ("class", "targetClass") for value in self.graph.by_value(SH + name)}
        links = [
            f"<{child}> <{RDFS_SUBCLASS}> <{parent}> .\n"
            for child, parent in self.catalogue.subclass_links([str(name) for name in named])
            if not named.isdisjoint(self.hierarchy.ancestors(parent))
            and parent in self.hierarchy.parents(child)
            and parent not in self.graph.objects(child, RDFS_SUBCLASS)
            and not self._only_passes_on_rows(child, parent)
        ]
        heading = "\n\n# The class hierarchy, from the vocabularies\n\n" if links else ""
        return self.files.turtle + heading + "".join(links)

    def _only_passes_on_rows(self, child: str, parent: str) -> bool:
        """Tell whether a subclass link would only give a class the rows of a table that it does not inherit."""
        exempting, above = self.graph.subjects(NOT_FOR, child), self.hierarchy.ancestors(parent)
        if not exempting or parent in self.catalogue.facts.objects(child, RDFS_SUBCLASS):
            return False
        targeting = (shape for name in above for shape in self.graph.subjects(SH + "targetClass", name))
        is_asked_for = any(self.graph.subjects(SH + "class", name) for name in above)
        return not is_asked_for and all(shape in exempting for shape in targeting)


def _not_passing_in_parallel(
    evaluator: Evaluator, focus: Mapping[Shape, Collection[Term]], report: Callable[[float], object]
) -> Mapping[Shape, Collection[Term]]:
    """Find the nodes that do not pass, on several cores. The caller judges those again for their results."""
    shapes = sorted(focus, key=lambda shape: -len(focus[shape]) * (1 + len(list(shape.inner()))))
    found = shared_out(lambda shape: [node for node, _ in evaluator.not_passing(shape, focus[shape])], shapes, report)
    return dict(zip(shapes, found, strict=True))
