"""Parse, check and show one example. A pure function of its content and the settings."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

from .checks.brackets import check_brackets
from .checks.expectations import apply_expectations
from .checks.literals import check_literals
from .checks.namespaces import check_namespaces
from .checks.references import check_references
from .checks.shapes import Rulebook
from .checks.terms import TermCheck, defined_terms
from .example import Content
from .files import encoding_fault
from .findings import Code, Fault, Finding, Severity
from .memory import collector_paused
from .plugins import Context, guarded
from .settings import Settings
from .turtle import Document, parse
from .turtle.selection import resolve_selection, select
from .usage import Usage, what_is_used
from .views.choice import unknown_views
from .vocabularies import Catalogue

if TYPE_CHECKING:
    from .views.make import Views

# Suppressing one of these silences the warning, but the example is still not Turtle.
_NOT_READ = (Code.SYNTAX, Code.UNDECLARED_PREFIX, Code.ENCODING, Code.LIMIT)


class Status(StrEnum):
    VALID = "valid"
    INVALID = "invalid"
    EXPECTED_INVALID = "expected-invalid"


@dataclass(frozen=True)
class Analysis:
    faults: tuple[Fault, ...]
    triples: int = 0
    views: Views | None = None
    usage: Usage = field(default_factory=Usage)
    # The ids of the rules that applied to some resource.
    exercised: tuple[str, ...] = ()

    @property
    def status(self) -> Status:
        if any(fault.severity == Severity.ERROR and not fault.expected for fault in self.faults):
            return Status.INVALID
        return Status.EXPECTED_INVALID if any(fault.expected for fault in self.faults) else Status.VALID


class Analyser:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.catalogue = Catalogue(settings.vocabularies, settings.base)
        self.rulebook = Rulebook(settings.shapes, self.catalogue, settings.base)

    @property
    def findings(self) -> list[Finding]:
        """What is wrong with the shapes and vocabulary files themselves."""
        return self.catalogue.findings + self.rulebook.files.findings

    @property
    def refused_a_file(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.findings)

    @collector_paused()
    def analyse(self, content: Content, *, with_views: bool = True, for_print: bool = False) -> Analysis:
        document = shown = self.read(content)
        plugins = self.settings.plugins
        faults = self.token_faults(document)
        exercised: Collection[str] = ()
        context = None
        if document.is_whole:
            broken, exercised = self.rulebook.check(document)
            selected, unknown = resolve_selection(document, content.select)
            faults += [*broken, *unknown, *(check_references(document, self.catalogue) if content.complete else ())]
            if selected:
                shown = parse(select(document, selected), document.base, document.borrowed_prefixes)
            hierarchy, known = self.rulebook.hierarchy, tuple(self._unsuppressed(faults, content))
            context = Context(
                document, hierarchy, complete=content.complete, selected=selected, address=content.address, faults=known
            )
            for check in plugins.checks:
                with guarded("a plug-in's check", faults):
                    faults += list(check(context))
        if not self.settings.site_unknown:
            faults += unknown_views(content.views, plugins.views)
        faults = self._unsuppressed(faults, content)
        views = None
        if with_views or Code.ROUND_TRIP in content.expect:
            from .views.make import ViewMaker

            maker = ViewMaker(shown, faults, content, self.settings, self.rulebook.hierarchy)
            views = maker.make(context, for_print=for_print)
            faults += maker.problems
        expected = content.expect
        if self.rulebook.files.refused or self.settings.rules_unknown:  # No rule can be broken.
            expected = tuple(name for name in expected if name in set(Code) - {Code.SHAPE})
        faults = self._unsuppressed(apply_expectations(faults, expected, self.rulebook.rules), content)
        return Analysis(
            faults=tuple(sorted(faults, key=lambda fault: fault.start)),
            triples=len(shown.graph) if shown.is_whole else 0,
            views=views,
            usage=Usage(tuple(document.prefixes.items()), *(what_is_used(shown) if with_views else ())),
            exercised=tuple(sorted(exercised)),
        )

    def token_faults(self, document: Document) -> list[Fault]:
        """The reader's, and those of the checks that need no whole graph and so run on a broken example too."""
        defined = defined_terms(document)
        faults, meant = check_namespaces(document, self.catalogue, defined)
        faults += TermCheck(self.catalogue, document.prefixes).faults(document, defined, meant)
        return [*document.faults, *faults, *check_brackets(document), *check_literals(document, meant)]

    def read(self, content: Content, base: str | None = None) -> Document:
        settings = self.settings
        if len(content.text) > settings.max_size:
            message = f"this example has {len(content.text):,} characters, and the limit is {settings.max_size:,}"
            fault = Fault(Code.LIMIT, message, 0, 1, "split it, or raise rdf_max_size")
            return Document("", settings.base, faults=[fault])
        if content.undecodable is not None:
            return Document(content.text, settings.base, faults=[encoding_fault(content.undecodable)])
        return parse(content.text, base or settings.base, settings.prefixes, content.preamble)

    def _unsuppressed(self, faults: Sequence[Fault], content: Content) -> list[Fault]:
        kept = {*content.expect, *_NOT_READ}
        return [
            fault
            for fault in faults
            if fault.code in kept or fault.rule in kept or not self.settings.suppresses(fault.code)
        ]
