"""All of a site's examples, analysed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..analysis import Analyser, Analysis
from ..example import Example
from ..findings import Finding
from ..views.diagram.colours import assign_colours
from ..views.make import Views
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
        drawn = (result.views.drawing.classes for result in self if result.views.drawing)
        self.colours = assign_colours(drawn, analyser.settings.colours)

    def __iter__(self) -> Iterator[Result]:
        for results in self.results.values():
            yield from results

    def findings(self) -> list[Finding]:
        found = [finding for page in self.pages.values() for finding in page.findings]
        return found + [finding for result in self for finding in result.findings]

    def relative(self, path: str) -> str:
        """A source file's path as it is published: never one of the machine that built the site."""
        for depth, folder in enumerate([self.root, *self.root.parents]):
            if Path(path).is_relative_to(folder):
                return "../" * depth + Path(path).relative_to(folder).as_posix()
        return Path(path).name
