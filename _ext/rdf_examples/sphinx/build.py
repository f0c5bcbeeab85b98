"""One build, from the end of reading to the last file written."""

from __future__ import annotations

import gc
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..analysis.criteria import Criteria
from ..analysis.result import Output
from ..pages.page import RULES
from ..rdf.memory import collector_paused
from ..run.cache import Cache
from ..run.site_prefixes import needs_context
from ..run.workers import Analyses
from ..settings import SettingError
from ..text.findings import plural
from . import store
from .config import settings_of
from .nodes import written_mark
from .overview import Overview, Shown
from .report import logger, report
from .site import Handle, Site, content_of
from .writing.editor import editor_files, publish_editor
from .writing.html import add_assets, is_website
from .writing.ledger import Ledger
from .writing.preview import preview
from .writing.publish import publish, publish_pictures
from .writing.renderer import Renderer, picture_format

# In the ledger, it stands for an output that is not written page by page.
_WHOLE_BOOK = ""
# In examples. A collection goes through the whole site, so a larger site must not have more of them.
_WORTH_COLLECTING = 250
_MOST_COLLECTIONS = 8


class Build:
    criteria: Criteria
    analyses: Analyses
    site: Site
    overview: Overview | None = None
    _is_reading = False
    _uncollected = 0

    def __init__(self) -> None:
        # What the writer has met on the page that it is writing. None stands for a listing.
        self._met: set[Handle | None] = set()

    @collector_paused()
    def prepare(self, app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
        try:
            settings = settings_of(app)
            self._editor = editor_files(app)
        except SettingError as error:
            # Sphinx would answer an exception with a traceback and a request for a bug report.
            logger.error("conf.py: %s", error)
            raise SystemExit(2) from error
        output = Output.PRINT if picture_format(app.builder) == "pdf" else Output.SCREEN
        cache = Cache(Path(app.doctreedir, "rdf-cache", output), settings, store.generation(env))
        self.criteria = Criteria(settings, partial(cache.remember, "shapes"))
        # Under -j Sphinx forks to write, which it must not do beside the workers' threads.
        beside_writing = is_website(app.builder) and app.parallel <= 1
        self.analyses = Analyses(self.criteria, cache, output, runs_beside_writing=beside_writing)
        self._read_now = docnames
        self._is_reading, self.overview = True, None
        gc.freeze()  # What exists by now is mostly modules. Until the build ends, the collector can pass over it.

    def start_page(self, app: Sphinx, doctree: nodes.document) -> None:
        """Under -j, Sphinx reads in processes of its own, and the cores are busy already."""
        if self._is_reading and app.parallel <= 1:
            name, settings = app.env.docname, self.criteria.settings
            entries = page.entries if (page := store.pages(app.env).get(name)) else ()
            # The others must wait until every page has declared its prefixes.
            ready = (entry for entry in entries if not needs_context(entry, settings))
            self.analyses.start((content_of(entry.example, name, entry.id, settings) for entry in ready), has_more=True)

    def analyse(self, app: Sphinx, env: BuildEnvironment) -> None:
        self._is_reading = False
        self.site = Site(store.pages(env), self.analyses, Path(app.srcdir).resolve(), has_editor=bool(self._editor))
        self._is_reported = False
        if not (self.analyses.is_busy and self.analyses.runs_beside_writing):
            self._report(app)

    def _report(self, app: Sphinx) -> None:
        """Runs once in every build, so findings are reported until they are fixed."""
        if self._is_reported:
            return
        self._is_reported = True
        self.analyses.finish(self.site.contents)
        examples = len(self.site.contents)
        logger.info("RDF: %s, %d analysed", plural(examples, "example"), self.analyses.analysed)
        report(self.site.findings(), self.criteria.settings, show_codes=app.config.show_warning_types)
        for item in self.site.not_checked():
            logger.info("RDF: %s", item.as_text())
        # Less was checked than the site asks for, or a text is damaged. It fails even without -W.
        if (
            self.criteria.lacks_a_vocabulary
            or self.criteria.lacks_a_shape
            or any(page.fails_build for page in self.site.pages.values())
        ):
            app.statuscode = 1

    def plan(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Returns the pages that must be written again, though their sources are as they were."""
        site = self.site
        has_listings = any(page.listings for page in site.pages.values())
        self.overview = Overview(site, preview(app, site) if has_listings else Shown())
        self._met = set()
        self._ledger = Ledger(app)
        self._before = written = self._ledger.read()
        # The others are written in any case. Their digests would have to wait for their examples.
        standing = (site.pages.keys() & written.keys()).difference(self._read_now)
        self._digests = {name: self._digest(name, env) for name in standing}
        stale = {name for name in site.pages if name not in standing or written[name][0] != self._digests[name]}
        # A page may show a copy of another's example, as a list of todos does.
        changed = stale | (written.keys() - site.pages.keys() - env.found_docs)
        stale |= {name for name, (_, handles) in written.items() if any(page in changed for page, _ in handles)}
        self._stale = stale & env.found_docs
        # Until the build ends, nothing is known about these pages: it may be killed halfway.
        self._ledger.replace({name: ("", entry[1]) if name in stale else entry for name, entry in written.items()})
        return sorted(self._stale)

    def render(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        # There is none in the preview, nor if another extension resolves a doctree before reading has ended.
        if self.overview:
            self.analyses.dismiss_idle_workers()
            Renderer(app.builder, self.overview, docname).apply(doctree)

    def meet(self, translator: object, node: written_mark) -> None:
        self._met.add(node["handle"])
        raise nodes.SkipNode

    def page_written(self, app: Sphinx, docname: str, template: str, context: Any, doctree: object) -> None:
        met, self._met = self._met, set()
        add_assets(app, is_needed=bool(met))
        if self.overview and doctree is not None and (met or docname in self.site.pages or docname in self._before):
            self._ledger.note(docname, [handle for handle in met if handle])
            self._free_memory(len(met))

    def _free_memory(self, examples_written: int) -> None:
        """A written page is garbage. The collector counts objects, not bytes, so it underrates a page of views."""
        self._uncollected += examples_written
        if self._uncollected >= max(_WORTH_COLLECTING, len(self.site.contents) // _MOST_COLLECTIONS):
            self._uncollected = 0
            gc.collect()

    def pages_written(self, app: Sphinx) -> list[Any]:
        """An EPUB is packed before the build has finished."""
        if self.overview and picture_format(app.builder):
            publish_pictures(self._in_output(app), Path(app.outdir), "svg")
        return []

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        gc.unfreeze()
        try:
            if self.overview:
                self._report(app)
        finally:
            if hasattr(self, "analyses"):
                self.analyses.stop()
        if error is not None or not self.overview:
            return
        if self._met or app.builder.format == "latex":
            self._ledger.note(_WHOLE_BOOK, [handle for handle in self._met if handle])
        written = self._ledger.read()
        rewritten = {page for digest, handles in written.values() if not digest for page, _ in handles}
        if is_website(app.builder):
            shown, key = self._in_output(app), self.analyses.cache.version
            others = publish_editor(app, shown, self._editor, key) if self._editor else ()
            publish(shown, Path(app.outdir), rewritten, others)
        elif app.builder.format == "latex":
            publish_pictures(self._in_output(app), Path(app.outdir), "pdf")
        self._digests |= {name: self._digest(name, app.env) for name in self.site.pages if name not in self._digests}
        kept = self._in_this_site(app, written) | self._digests.keys()
        self._ledger.replace({name: (self._digests.get(name, "-"), written.get(name, ("", []))[1]) for name in kept})

    def _in_this_site(self, app: Sphinx, names: Collection[str]) -> set[str]:
        return {name for name in names if name in app.env.found_docs or name == _WHOLE_BOOK}

    def _in_output(self, app: Sphinx) -> Overview:
        """With the examples that a writer has met, in this build or in one whose page still stands."""
        assert self.overview
        written = self._ledger.read()
        handles = {handle for name in self._in_this_site(app, written) for handle in written[name][1]}
        return Overview(self.site, replace(self.overview.shown, examples=handles))

    def _digest(self, docname: str, env: BuildEnvironment) -> str:
        """Of everything that a page shows of its examples. Sphinx itself only watches the page's source."""
        site, overview = self.site, self.overview
        assert overview
        results = site.results[docname]
        colours = [site.colours[name] for result in results for name in result.packed.classes]
        shown: list[object] = [
            self.analyses.cache.version,
            overview.rule_pages,
            overview.term_page,
            overview.terms,
            colours,
            site.has_editor,
        ]
        shown += [[(result.id, result.key, result.findings) for result in results], site.iris[docname]]
        if any(listing.kind != RULES for listing in site.pages[docname].listings):
            # These are made from every page.
            shown += [[(result.page, result.id, result.title, result.key) for result in overview.examples("")]]
            shown += [[env.titles[name].astext() for name in site.pages]]
        return sha256(repr(shown).encode()).hexdigest()


def install(app: Sphinx) -> None:
    build = Build()
    app.connect("env-before-read-docs", build.prepare)
    app.connect("doctree-read", build.start_page, priority=600)
    app.connect("env-updated", build.analyse)
    app.connect("env-get-updated", build.plan, priority=900)
    # After any extension that takes something out of the page.
    app.connect("doctree-resolved", build.render, priority=9000)
    app.add_node(written_mark, html=(build.meet, None), latex=(build.meet, None))
    app.connect("html-page-context", build.page_written, priority=400)
    app.connect("html-collect-pages", build.pages_written)
    app.connect("build-finished", build.finish)
