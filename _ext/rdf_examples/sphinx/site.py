"""All of a site's examples, analysed."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from sphinx.util.matching import patmatch

from ..analysis import Analysis
from ..rdf.well_known import usual_name
from ..run.packed import Packed
from ..run.workers import Analyses
from ..settings import Settings
from ..text.example import Content, Example
from ..text.findings import Finding, plural
from ..views.diagram.colours import assign_colours
from ..views.make import Views
from .nodes import RULES, TERMS
from .page_findings import page_findings
from .store import Listing, Page

FOLDER = "_rdf"


def address(page: str, id: str) -> str:
    return f"{FOLDER}/{page}/{id}"


@dataclass(frozen=True)
class Result:
    page: str
    id: str
    title: str
    example: Example
    packed: Packed
    # It stands for the analysis: the one changes only if the other does.
    key: str

    @property
    def analysis(self) -> Analysis:
        return self.packed.analysis

    @property
    def views(self) -> Views:
        return self.packed.views

    @cached_property
    def findings(self) -> list[Finding]:
        return [self.example.locate(fault) for fault in self.analysis.faults]

    @property
    def checked(self) -> str:
        """For the reader: what the build has established."""
        analysis = self.analysis
        checks = ["syntax", "terms", "literals"]
        checks += [plural(len(analysis.exercised), "rule")] * bool(analysis.exercised)
        checks += ["completeness"] * bool(self.example.content.complete and analysis.triples)
        checks += ["JSON-LD round trip"] * bool(self.views.jsonld)
        size = f"{plural(analysis.triples, 'triple')}. " if analysis.triples else ""
        return f"{size}Checked: {', '.join(checks)}."

    @cached_property
    def files(self) -> dict[str, str]:
        """The path of each download, from the root of the built site."""
        return {view: address(self.page, self.id) + suffix for view, suffix in self.packed.downloads.items()}


def contents_of(name: str, page: Page, settings: Settings) -> list[Content]:
    if not settings.plugins.views:
        return [entry.example.content for entry in page.entries]
    return [replace(entry.example.content, address=address(name, entry.id)) for entry in page.entries]


class Site:
    def __init__(self, pages: Mapping[str, Page], analyses: Analyses, root: Path) -> None:
        self.pages = dict(sorted(pages.items()))
        self.analyser = analyser = analyses.analyser
        self.root = root
        contents = {name: contents_of(name, page, analyser.settings) for name, page in self.pages.items()}
        done = analyses.finish(content for on_page in contents.values() for content in on_page)
        self.results = {
            name: [
                Result(name, *entry, done[content], analyses.cache.key(content))
                for entry, content in zip(page.entries, contents[name], strict=True)
            ]
            for name, page in self.pages.items()
        }
        # For each page, the IRI of each name that the `rdf` role is given.
        self.iris: dict[str, dict[str, str | None]] = {}
        self._findings = list(analyser.findings)
        for name, page in self.pages.items():
            prose = analyser.prose(result.analysis for result in self.results[name])
            self.iris[name] = {mention.content.text: prose.iri(mention.content.text) for mention in page.mentions}
            self._findings += page_findings(page, prose, analyser)
        self.rule_pages = self._rule_pages()
        indexes = self.listings(TERMS)
        self.term_page = indexes[0][0] if indexes else None
        self.terms = self._terms(indexes[0][1].argument) if indexes else {}
        drawn = (result.packed.classes for result in self)
        self.colours = assign_colours(drawn, analyser.settings.colours)

    def __iter__(self) -> Iterator[Result]:
        for results in self.results.values():
            yield from results

    def listings(self, kind: str) -> list[tuple[str, Listing]]:
        return [(name, item) for name, page in self.pages.items() for item in page.listings if item.kind == kind]

    def pages_matching(self, glob: str) -> list[str]:
        return [name for name in self.pages if patmatch(name, glob or "**")]

    def examples(self, glob: str) -> list[Result]:
        return [result for name in self.pages_matching(glob) for result in self.results[name]]

    def sound_examples(self, glob: str) -> list[Result]:
        """Those on the matching pages that have no finding, and so show what to do."""
        return [result for result in self.examples(glob) if not result.analysis.faults]

    def prefixes(self, glob: str) -> dict[str, str]:
        """Those in use. Where examples differ about one, the most common namespace."""
        counts = Counter(pair for result in self.sound_examples(glob) for pair in result.analysis.usage.prefixes)
        return dict(sorted(dict(reversed([pair for pair, _ in counts.most_common()])).items()))

    def _terms(self, glob: str) -> dict[str, str]:
        """The classes and properties that examples use or prose names, each with its name, in order."""
        catalogue, prefixes = self.analyser.catalogue, self.prefixes(glob)
        used = {iri for result in self.sound_examples(glob) for iri in result.analysis.usage.terms}
        named = {iri for page in self.pages_matching(glob) for iri in self.iris[page].values() if iri}
        used |= {iri for iri in named if catalogue.definition(iri) or not catalogue.namespace_of(iri)}
        return dict(
            sorted(((iri, usual_name(iri, prefixes)) for iri in used), key=lambda term: (term[1].lower(), term))
        )

    def _rule_pages(self) -> dict[str, str]:
        """The page that holds each rule's anchor. A list for one shape comes before a list of them all."""
        found: dict[str, str] = {}
        for name, listing in sorted(self.listings(RULES), key=lambda entry: not entry[1].argument):
            for rule in self.analyser.rulebook.rules_of(listing.argument):
                found.setdefault(rule.id, name)
        return found

    def findings(self) -> list[Finding]:
        return self._findings + [finding for result in self for finding in result.findings]

    def relative(self, path: str) -> str:
        """A source file's path as it is published: never one of the machine that built the site."""
        if path.startswith(f"{self.root}{os.sep}"):  # The usual case, without pathlib's cost.
            return path[len(str(self.root)) + 1 :].replace(os.sep, "/")
        for depth, folder in enumerate([self.root, *self.root.parents]):
            if Path(path).is_relative_to(folder):
                return "../" * depth + Path(path).relative_to(folder).as_posix()
        return Path(path).name
