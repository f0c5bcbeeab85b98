"""One build, as three phases, each constructed from the one before: `Reading`, `Checking` and `Writing`."""

from __future__ import annotations

import gc
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from ..analysis.criteria import Criteria
from ..analysis.result import Output
from ..findings import Severity, plural
from ..project.cache import Cache
from ..project.project import Report
from ..project.site_prefixes import needs_context
from ..project.workers import Analyses
from ..settings import SettingError
from . import store
from .config import settings_of
from .loose_files import loose_files
from .nodes import written_mark
from .reading.prose_markup import add_headings, with_other_headings
from .site import Site, content_of
from .writing.editor import editor_files
from .writing.html import is_website
from .writing.output import Writing
from .writing.pictures import picture_format

logger = logging.getLogger("rdf_examples")


class Reading:
    """The phase in which Sphinx reads changed pages, and workers begin on their examples. Raises SettingError."""

    def __init__(self, app: Sphinx, docnames: list[str]) -> None:
        self.app, self.docnames = app, docnames
        settings = settings_of(app)
        self.editor = editor_files(app)
        output = Output.PRINT if picture_format(app.builder) == "pdf" else Output.SCREEN
        cache = Cache(Path(app.doctreedir, "rdf-cache", output), settings, store.generation(app.env))
        # Under -j Sphinx forks to write, which it must not do beside the workers' threads.
        beside_writing = is_website(app.builder) and app.parallel <= 1
        self.analyses = Analyses(Criteria(settings), cache, output, runs_beside_writing=beside_writing)
        stale = with_other_headings(store.pages(app.env), self.analyses.criteria.rulebook)
        docnames += [name for name in stale if name not in docnames]

    def page_read(self) -> None:
        """Start on the examples of the page just read, except under -j, when Sphinx's own processes fill the cores."""
        name, settings = self.app.env.docname, self.analyses.criteria.settings
        if self.app.parallel <= 1 and (page := store.pages(self.app.env).get(name)):
            # The others must wait until every page has declared its prefixes.
            ready = (entry for entry in page.entries if not needs_context(entry, settings))
            # A JSON-LD block must wait for its neighbours.
            ready = (entry for entry in ready if not entry.example.content.is_jsonld)
            self.analyses.start((content_of(entry.example, name, entry.id, settings) for entry in ready), has_more=True)


class Checking:
    """The phase in which every example of the site is known, and is analysed or being analysed."""

    def __init__(self, reading: Reading) -> None:
        self.app, self.analyses = reading.app, reading.analyses
        self.read_now, self.editor = reading.docnames, reading.editor
        root = Path(self.app.srcdir).resolve()
        pages = store.pages(self.app.env)
        loose = loose_files(self.app, pages.values(), self.analyses.criteria.settings)
        self.site = Site(pages, loose, self.analyses, root, has_editor=bool(self.editor))
        self.reports_after_writing = self.analyses.is_busy and self.analyses.runs_beside_writing

    def report(self) -> None:
        """Log the findings. This runs in every build, so that they are reported until they are fixed."""
        site, criteria = self.site, self.site.criteria
        self.analyses.finish(site.contents)
        logger.info("RDF: %s, %d analysed", plural(len(site.contents), "example"), self.analyses.analysed)
        log_report(site.report(), show_codes=self.app.config.show_warning_types)
        # Less was checked than the site asks for, or a text is damaged. It fails even without -W.
        is_damaged = any(page.fails_build for page in site.pages.values())
        if criteria.lacks_a_vocabulary or criteria.lacks_a_shape or is_damaged:
            self.app.statuscode = 1


class Build:
    """Passes each Sphinx event to its phase, if that has begun: other extensions can cause events out of order."""

    def __init__(self) -> None:
        self._reading: Reading | None = None
        self._checking: Checking | None = None
        self._writing: Writing | None = None

    def begin_reading(self, app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
        self._reading = self._checking = self._writing = None
        try:
            self._reading = Reading(app, docnames)
        except SettingError as error:
            # Sphinx would answer an exception with a traceback and a request for a bug report.
            logger.error("conf.py: %s", error)
            raise SystemExit(2) from error
        gc.freeze()  # What exists by now is mostly modules, which the garbage collector can skip until the build ends.

    def add_headings(self, app: Sphinx, doctree: nodes.document) -> None:
        if self._reading:
            add_headings(doctree, self._reading.analyses.criteria.rulebook)

    def page_read(self, app: Sphinx, doctree: nodes.document) -> None:
        if self._reading and not self._checking:
            self._reading.page_read()

    def begin_checking(self, app: Sphinx, env: BuildEnvironment) -> None:
        if self._reading:
            self._checking = Checking(self._reading)
            if not self._checking.reports_after_writing:
                self._checking.report()

    def begin_writing(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Return the pages that must be written again although their sources have not changed."""
        if not (checking := self._checking):
            return []
        self._writing = Writing(app, checking.site, checking.read_now, checking.editor)
        return self._writing.stale

    def render(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        if self._writing:
            self._writing.render(doctree, docname)

    def meet(self, translator: object, node: written_mark) -> None:
        if self._writing:
            self._writing.meet(node["handle"])
        raise nodes.SkipNode

    def page_written(self, app: Sphinx, docname: str, template: str, context: Any, doctree: object) -> None:
        if self._writing:
            self._writing.page_written(docname, is_document=doctree is not None)

    def pages_written(self, app: Sphinx) -> list[Any]:
        if self._writing:
            self._writing.pages_written()
        return []

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        gc.unfreeze()
        try:
            if self._writing and self._checking and self._checking.reports_after_writing:
                self._checking.report()
        finally:
            if self._reading:
                self._reading.analyses.stop()
        if self._writing and error is None:
            self._writing.finish()


def install(app: Sphinx) -> None:
    build = Build()
    app.connect("env-before-read-docs", build.begin_reading)
    app.connect("doctree-read", build.add_headings, priority=400)  # Before Sphinx collects the page's headings.
    app.connect("doctree-read", build.page_read, priority=600)
    app.connect("env-updated", build.begin_checking)
    app.connect("env-get-updated", build.begin_writing, priority=900)
    # After any extension that takes something out of the page.
    app.connect("doctree-resolved", build.render, priority=9000)
    app.add_node(written_mark, html=(build.meet, None), latex=(build.meet, None))
    app.connect("html-page-context", build.page_written, priority=400)
    app.connect("html-collect-pages", build.pages_written)
    app.connect("build-finished", build.finish)


def log_report(report: Report, *, show_codes: bool) -> None:
    """Log a report. The code is part of the text, because Sphinx would put a warning's type after its last line."""
    for finding in report.findings:
        is_note = finding.severity == Severity.NOTE
        code = f" [rdf.{finding.code}]" if show_codes or is_note else ""
        text = "\n".join([finding.headline + code, *finding.details()])
        if is_note:
            logger.info("%s: note: %s", finding.location, text)
        else:
            log = logger.error if finding.severity == Severity.ERROR else logger.warning
            log("%s", text, location=finding.location)
    for item in report.not_checked:
        logger.info("RDF: %s", item.as_text())
