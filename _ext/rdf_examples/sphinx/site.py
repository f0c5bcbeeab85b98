"""All of a site's examples, whether or not this build shows them."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from ..analysis.result import Analysis, Status
from ..findings import Finding, Severity
from ..project.cache import Packed
from ..project.project import Project, Report
from ..project.site_prefixes import InContext
from ..project.workers import Analyses
from ..rdf.iris import RDF_TYPE
from ..settings import Settings
from ..sources.example import Content, Example
from ..sources.page import MODEL, Page
from ..views.diagram.colours import assign_colours
from ..views.finished import Views
from ..views.model.draw import Models
from ..views.view_names import chosen_views
from .loose_files import LooseFiles

FOLDER = "_rdf"
EDITOR = f"{FOLDER}/editor"
# The page and the id of an example.
Handle = tuple[str, str]


def address(page: str, id: str) -> str:
    return f"{FOLDER}/{page}/{id}"


@dataclass(frozen=True)
class SiteExample:
    page: str
    id: str
    title: str
    context: InContext
    # It may have to wait for a worker.
    get_packed: Callable[[], Packed]
    # The cache key. The analysis changes only if this does.
    key: str

    @cached_property
    def packed(self) -> Packed:
        return self.get_packed()

    @property
    def example(self) -> Example:
        return self.context.example

    @property
    def analysis(self) -> Analysis:
        return self.packed.analysis

    @property
    def views(self) -> Views:
        return self.packed.views

    @cached_property
    def findings(self) -> list[Finding]:
        return list(self.context.findings(self.analysis.faults))

    @property
    def status_shown(self) -> Status:
        """Return the status to show. An example is not marked as broken for a fault that is reported elsewhere."""
        is_blamed = any(finding.severity == Severity.ERROR for finding in self.findings)
        return self.analysis.status if is_blamed or self.analysis.status != Status.INVALID else Status.VALID

    def shows_any(self, properties: Collection[str]) -> bool:
        """Tell whether a reader can see one of these properties. An excerpt or a lone diagram may leave them out."""
        content, usage = self.example.content, self.analysis.usage
        views = set(chosen_views(content.views, ()))
        if content.views and not views & {"turtle", "jsonld"}:
            if "diagram" not in views:
                return False
            if content.relationships_only:
                return any(iri in usage.with_references for iri in properties)
        return not content.select or any(iri in usage.terms or iri == RDF_TYPE for iri in properties)

    @property
    def handle(self) -> Handle:
        return self.page, self.id

    @cached_property
    def files(self) -> dict[str, str]:
        """Return the path of each download, from the root of the built site."""
        return {view: address(self.page, self.id) + suffix for view, suffix in self.packed.downloads.items()}


def content_of(example: Example, page: str, id: str, settings: Settings) -> Content:
    return replace(example.content, address=address(page, id)) if settings.plugins.views else example.content


class Site:
    def __init__(
        self, pages: Mapping[str, Page], loose: LooseFiles, analyses: Analyses, root: Path, *, has_editor: bool
    ) -> None:
        self.has_editor = has_editor
        self.pages = dict(sorted(pages.items()))
        self.criteria = criteria = analyses.criteria
        self.cache = analyses.cache
        self.root, self.labels, self._loose = root, criteria.settings.labels, loose
        # As the command walks a folder, so that both report a repeated fault at the same first place.
        names = sorted(pages, key=lambda name: (name.split("/")[:-1], f"{name}."))
        self._project = Project([pages[name] for name in names], [], criteria, loose.examples)
        contexts = dict(zip(names, self._project.by_page, strict=True))
        self.vocabularies = dict(zip(names, self._project.vocabularies, strict=True))
        self.contents: list[Content] = []
        self.results: dict[str, list[SiteExample]] = {name: [] for name in self.pages}
        for name, page in self.pages.items():
            for entry, context in zip(page.entries, contexts[name], strict=True):
                self.contents.append(content := content_of(context.example, name, entry.id, criteria.settings))
                get_packed, key = partial(analyses.get, content), analyses.cache.key(content)
                self.results[name].append(SiteExample(name, entry.id, entry.title, context, get_packed, key))
        analyses.start(self.contents)
        # For each page, the IRI of each name that the `rdf` role is given.
        self.iris: dict[str, dict[str, str | None]] = {}
        for name, page in self.pages.items():
            prose = criteria.prose(result.analysis for result in self.results[name] if page.mentions)
            self.iris[name] = {mention.content.text: prose.iri(mention.content.text) for mention in page.mentions}
        self.colours = assign_colours(map(analyses.classes, self.contents), criteria.settings.colours)
        if any(listing.kind == MODEL for page in pages.values() for listing in page.listings):
            # The classes of the examples keep their colours.
            self.colours = assign_colours(self.models.companions(), self.colours)

    @cached_property
    def models(self) -> Models:
        return Models(self.criteria.rulebook, self.criteria.settings)

    def report(self) -> Report:
        analyses = {result.example: result.analysis for results in self.results.values() for result in results}
        report = self._project.report(analyses.__getitem__)
        return replace(report, not_checked=[*self._loose.not_checked, *report.not_checked])

    def relative(self, path: str) -> str:
        """Return a source file's path as it is published, which never reveals a path of the building machine."""
        if path.startswith(f"{self.root}{os.sep}"):  # The usual case, without pathlib's cost.
            return path[len(str(self.root)) + 1 :].replace(os.sep, "/")
        for depth, folder in enumerate([self.root, *self.root.parents]):
            if Path(path).is_relative_to(folder):
                return "../" * depth + Path(path).relative_to(folder).as_posix()
        return Path(path).name
