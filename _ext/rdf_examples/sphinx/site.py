"""All of a site's examples, analysed, whether or not this build shows them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ..analysis import Analysis
from ..run.packed import Packed
from ..run.workers import Analyses
from ..settings import Settings
from ..text.example import Content, Example
from ..text.findings import Finding
from ..views.diagram.colours import assign_colours
from ..views.make import Views
from .page_findings import page_findings
from .store import Page

FOLDER = "_rdf"
# The page and the id of an example.
Handle = tuple[str, str]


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
    def handle(self) -> Handle:
        return self.page, self.id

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
        self.root, self.labels = root, analyser.settings.labels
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
        drawn = (result.packed.classes for result in self)
        self.colours = assign_colours(drawn, analyser.settings.colours)

    def __iter__(self) -> Iterator[Result]:
        for results in self.results.values():
            yield from results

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
