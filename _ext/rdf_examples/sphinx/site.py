"""All of a site's examples, analysed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..analysis import Analyser, Analysis
from ..checks.prose import Prose
from ..example import Example
from ..findings import Finding
from ..views.diagram.colours import assign_colours
from ..views.make import Views
from .prose import RULES, page_findings
from .store import Page

FOLDER = "_rdf"


@dataclass(frozen=True)
class Result:
    page: str
    id: str
    example: Example
    analysis: Analysis

    @property
    def views(self) -> Views:
        assert self.analysis.views
        return self.analysis.views

    @property
    def findings(self) -> list[Finding]:
        return [self.example.locate(fault) for fault in self.analysis.faults]

    @property
    def files(self) -> dict[str, str]:
        """The path of each download, from the root of the built site."""
        suffixes = {"turtle": ".ttl"}
        if self.views.jsonld:
            suffixes["jsonld"] = ".jsonld"
        if self.views.drawing:
            suffixes["svg"] = ".svg"
        return {view: f"{FOLDER}/{self.page}/{self.id}{suffix}" for view, suffix in suffixes.items()}


class Site:
    def __init__(self, pages: Mapping[str, Page], analyser: Analyser, root: Path) -> None:
        self.pages = dict(sorted(pages.items()))
        self.analyser = analyser
        self.root = root
        self.results = {
            name: [Result(name, *entry, analyser.analyse(entry.example.content)) for entry in page.entries]
            for name, page in self.pages.items()
        }
        # For each page, the IRI of each name that the `rdf` role is given.
        self.iris: dict[str, dict[str, str | None]] = {}
        self._findings = list(analyser.findings)
        for name, page in self.pages.items():
            prose = Prose(analyser, (result.analysis for result in self.results[name]))
            self.iris[name] = {mention.content.text: prose.iri(mention.content.text) for mention in page.mentions}
            self._findings += page_findings(page, prose, analyser)
        self.rule_pages = self._rule_pages()
        drawn = (result.views.drawing.classes for result in self if result.views.drawing)
        self.colours = assign_colours(drawn, analyser.settings.colours)

    def __iter__(self) -> Iterator[Result]:
        for results in self.results.values():
            yield from results

    def _rule_pages(self) -> dict[str, str]:
        """The page that holds each rule's anchor. A list for one shape comes before a list of them all."""
        listings = [(name, item) for name, page in self.pages.items() for item in page.listings if item.kind == RULES]
        found: dict[str, str] = {}
        for name, listing in sorted(listings, key=lambda entry: not entry[1].argument):
            for rule in self.analyser.rulebook.rules_of(listing.argument):
                found.setdefault(rule.id, name)
        return found

    def findings(self) -> list[Finding]:
        return self._findings + [finding for result in self for finding in result.findings]

    def relative(self, path: str) -> str:
        """A source file's path as it is published: never one of the machine that built the site."""
        for depth, folder in enumerate([self.root, *self.root.parents]):
            if Path(path).is_relative_to(folder):
                return "../" * depth + Path(path).relative_to(folder).as_posix()
        return Path(path).name
