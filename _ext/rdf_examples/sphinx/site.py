"""All of a site's examples, analysed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from sphinx.util.matching import patmatch

from ..analysis import Analyser, Analysis
from ..checks.prose import Prose
from ..example import Content, Example
from ..findings import Finding, plural
from ..names import usual_name
from ..settings import Settings
from ..views.diagram.colours import assign_colours
from ..views.make import Views
from .prose import RULES, TERMS, page_findings
from .store import Entry, Listing, Page

FOLDER = "_rdf"


def address(page: str, id: str) -> str:
    return f"{FOLDER}/{page}/{id}"


@dataclass(frozen=True)
class Result:
    page: str
    id: str
    title: str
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
    def checked(self) -> str:
        """For the reader: what the build has established."""
        analysis = self.analysis
        checks = ["syntax", "terms", "literals"]
        checks += [plural(len(analysis.exercised), "rule")] * bool(analysis.exercised)
        checks += ["completeness"] * bool(self.example.content.complete and analysis.triples)
        checks += ["JSON-LD round trip"] * bool(self.views.jsonld)
        size = f"{plural(analysis.triples, 'triple')}. " if analysis.triples else ""
        return f"{size}Checked: {', '.join(checks)}."

    @property
    def files(self) -> dict[str, str]:
        """The path of each download, from the root of the built site."""
        suffixes = {"turtle": ".ttl"}
        if self.views.jsonld:
            suffixes["jsonld"] = ".jsonld"
        if self.views.drawing:
            suffixes["svg"] = ".svg"
        suffixes |= {name: next(iter(view.files)) for name, view in self.views.added.items() if view.files}
        return {view: address(self.page, self.id) + suffix for view, suffix in suffixes.items()}


def content_of(page: str, entry: Entry, settings: Settings) -> Content:
    content = entry.example.content
    return replace(content, address=address(page, entry.id)) if settings.plugins.views else content


class Site:
    def __init__(self, pages: Mapping[str, Page], analyser: Analyser, root: Path, *, for_print: bool) -> None:
        self.pages = dict(sorted(pages.items()))
        self.analyser = analyser
        self.root = root
        self.results = {
            name: [
                Result(name, *entry, analyser.analyse(content_of(name, entry, analyser.settings), for_print=for_print))
                for entry in page.entries
            ]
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
        indexes = self.listings(TERMS)
        self.term_page = indexes[0][0] if indexes else None
        self.terms = self._terms(indexes[0][1].argument) if indexes else {}
        drawn = (result.views.drawing.classes for result in self if result.views.drawing)
        self.colours = assign_colours(drawn, analyser.settings.colours)

    def __iter__(self) -> Iterator[Result]:
        for results in self.results.values():
            yield from results

    def listings(self, kind: str) -> list[tuple[str, Listing]]:
        return [(name, item) for name, page in self.pages.items() for item in page.listings if item.kind == kind]

    def sound_examples(self, glob: str) -> list[Result]:
        """Those on the matching pages that have no finding, and so show what to do."""
        return [result for result in self if not result.analysis.faults and patmatch(result.page, glob or "**")]

    def prefixes(self, glob: str) -> dict[str, str]:
        """Those in use. Where examples differ about one, the most common namespace."""
        counts = Counter(pair for result in self.sound_examples(glob) for pair in result.analysis.usage.prefixes)
        return dict(sorted(dict(reversed([pair for pair, _ in counts.most_common()])).items()))

    def _terms(self, glob: str) -> dict[str, str]:
        """The classes and properties that examples use or prose names, each with its name, in order."""
        catalogue, prefixes = self.analyser.catalogue, self.prefixes(glob)
        used = {iri for result in self.sound_examples(glob) for iri in result.analysis.usage.terms}
        named = {
            iri for page, iris in self.iris.items() if patmatch(page, glob or "**") for iri in iris.values() if iri
        }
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
        for depth, folder in enumerate([self.root, *self.root.parents]):
            if Path(path).is_relative_to(folder):
                return "../" * depth + Path(path).relative_to(folder).as_posix()
        return Path(path).name
