"""The one place where a run is put together: pages and files go in, and a report comes out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..analysis.criteria import Criteria
from ..analysis.result import Analysis
from ..checks.coverage import Coverage
from ..findings import Audience, Finding
from ..findings.not_checked import NotChecked
from ..settings import Settings
from ..sources.example import Example
from ..sources.page import Page
from . import skipped
from .neighbours import with_neighbours
from .ontologies import Ontologies
from .printed_vocabularies import PageVocabularies, vocabularies_of
from .site_findings import page_findings, stand_in_notes, twin_notes
from .site_prefixes import InContext, in_context
from .skipped import Validated

# Each front end has its own way to get an analysis: from worker processes, from a cache, or directly.
AnalysisOf = Callable[[Example], Analysis]


@dataclass(frozen=True)
class Report:
    findings: list[Finding]
    examples: int = 0
    not_checked: list[NotChecked] = field(default_factory=list)

    @classmethod
    def of(cls, findings: Iterable[Finding]) -> Report:
        return cls(sorted(set(findings), key=Finding.sort_key))

    def addressed_to(self, audience: Audience) -> Report:
        findings = [finding.addressed_to(audience) for finding in self.findings]
        return Report(findings, self.examples, [item.addressed_to(audience) for item in self.not_checked])


@dataclass
class Checked:
    """What checking some examples has found, before it is summed up in a report."""

    findings: list[Finding] = field(default_factory=list)
    coverages: list[Coverage] = field(default_factory=list)
    validated: list[Validated] = field(default_factory=list)


def covered_files(pages: Iterable[Page], settings: Settings, named: Iterable[str] = ()) -> set[str]:
    """Return the files that are not loose: those that a page includes, and the shapes and vocabularies.

    A shapes or vocabulary file is data too if it is among the paths that were `named` to be checked.
    """
    given = {file.path for file in settings.shapes + settings.vocabularies}.difference(named)
    return given.union(*({*page.skipped_files, *(entry.example.path for entry in page.entries)} for page in pages))


class Project:
    """Pages and loose files, with what each example takes from the others.

    A loose file is a data file that no page includes. It always lends its prefixes and its ontology to the examples.
    It is an example itself if it is among `files`, and not if it is among `context_files`.
    """

    def __init__(
        self, pages: Sequence[Page], files: Sequence[Example], criteria: Criteria, context_files: Sequence[Example] = ()
    ) -> None:
        self.pages, self.criteria, settings = pages, criteria, criteria.settings
        loose = [*files, *context_files]
        everything = [*(entry.example for page in pages for entry in page.entries), *loose]
        # An ontology that is checked alone has no other example to vouch for.
        self._ontologies = Ontologies(everything if len(everything) > 1 else (), settings)
        lent = in_context(pages, settings, loose)
        self.by_page = [with_neighbours([item.vouched_by(self._ontologies) for item in page]) for page in lent]
        self.files = list(map(self._ontologies.vouch, files))

    @cached_property
    def examples(self) -> list[InContext]:
        """Return every example once, even if its page is also included in another."""
        in_pages = {item.example: item for page in self.by_page for item in page}
        return [*in_pages.values(), *map(InContext, self.files)]

    @cached_property
    def vocabularies(self) -> list[PageVocabularies]:
        """Return the vocabularies that each page prints."""
        return [vocabularies_of(page, self.criteria) for page in self.pages]

    def report(
        self, analysis_of: AnalysisOf, merged: Checked | None = None, *, rules_must_apply: bool = False
    ) -> Report:
        """Report on the examples, the pages, the shapes and the vocabularies.

        `merged` is the result of checking the files as one graph, in which case they are not analysed separately.
        """
        settings, checked = self.criteria.settings, merged or Checked()
        items = self.examples[: len(self.examples) - len(self.files)] if merged else self.examples
        analyses = [(item, analysis_of(item.example)) for item in items]
        for item, analysis in analyses:
            checked.findings += item.findings(analysis.faults)
            checked.coverages.append(skipped.placed(analysis.coverage, item.example))
            if analysis.triples:
                checked.validated.append(Validated([item.example], analysis.met_a_rule, analysis.coverage.unreached))
        checked.findings += [*self.criteria.findings, *stand_in_notes(analyses), *self._page_findings(analysis_of)]
        checked.findings += twin_notes(analyses)
        shapes = self.criteria.rulebook.shapes.values()
        # A table is a profile for records, so each record is expected to meet it.
        must_apply = rules_must_apply or bool(self.criteria.shapes.table_rows)
        unmatched = skipped.of_shapes(checked.validated, shapes, must_apply=must_apply)
        return self._summed_up(checked, [*unmatched, *skipped.of_settings(settings), *skipped.of_blocks(self.pages)])

    def report_to_reader(self, analysis_of: AnalysisOf) -> Report:
        """Report on the examples alone, to someone who sees nothing else of the site."""
        checked = Checked()
        for item in self.examples:
            analysis = analysis_of(item.example)
            checked.findings += item.findings(replace(fault, elsewhere=None) for fault in analysis.faults)
            checked.coverages.append(analysis.coverage._replace(dropped=item.example.dropped))
        return self._summed_up(checked, []).addressed_to(Audience.READER)

    def _page_findings(self, analysis_of: AnalysisOf) -> Iterator[Finding]:
        criteria = self.criteria
        for page, items in zip(self.pages, self.by_page, strict=True):
            prose = criteria.prose(analysis_of(item.example) for item in items if page.mentions)
            listings = [] if criteria.settings.rules_unknown else page.listings
            yield from page_findings(replace(page, listings=listings), prose, criteria)
        # A vocabulary that is also checked as a file has its faults reported by that check.
        checked = {file.path for file in self.files}
        for printed in self.vocabularies:
            yield from (finding for finding in printed.findings if finding.path not in checked)

    def _summed_up(self, checked: Checked, not_checked: list[NotChecked]) -> Report:
        unexpected = {finding for finding in checked.findings if not finding.expected}
        ignored = {finding for finding in unexpected if self.criteria.settings.suppresses(*finding.names)}
        names = (finding.rule or finding.code for finding in ignored)
        not_checked += skipped.of_examples(checked.coverages, names, self._ontologies)
        return Report(sorted(unexpected - ignored, key=Finding.sort_key), len(self.examples), not_checked)
