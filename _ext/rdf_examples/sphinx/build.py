"""One build, from the end of reading to the last file written."""

from __future__ import annotations

import gc
import json
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..analysis import Analyser, Output
from ..rdf.memory import collector_paused
from ..run.cache import Cache
from ..run.workers import Analyses
from ..settings import SettingError
from ..text import files
from ..text.example import Content
from ..text.findings import plural
from . import store
from .config import settings_of
from .nodes import RULES
from .report import logger, report
from .site import Site, contents_of
from .writing.html import is_website
from .writing.publish import publish, publish_pictures
from .writing.renderer import Renderer, picture_format


class Build:
    analyser: Analyser
    analyses: Analyses
    site: Site
    _is_reading = False

    @collector_paused()
    def prepare(self, app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
        try:
            self.analyser = Analyser(settings_of(app))
        except SettingError as error:
            # Sphinx would answer an exception with a traceback and a request for a bug report.
            logger.error("conf.py: %s", error)
            raise SystemExit(2) from error
        output = Output.PRINT if picture_format(app.builder) == "pdf" else Output.SCREEN
        cache = Cache(Path(app.doctreedir, "rdf-cache", output), self.analyser.settings)
        self.analyses = Analyses(self.analyser, cache, output)
        self._is_reading = True
        gc.freeze()  # What exists by now is mostly modules. Until the build ends, the collector can pass over it.

    def start_page(self, app: Sphinx, doctree: nodes.document) -> None:
        """Under -j, Sphinx reads in processes of its own, and the cores are busy already."""
        page = store.pages(app.env).get(app.env.docname)
        if page and self._is_reading and app.parallel <= 1:
            self.analyses.start(contents_of(app.env.docname, page, self.analyser.settings))

    def analyse(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Runs on every build, so findings are reported until they are fixed. Returns the stale pages."""
        self._is_reading = False
        self.site = Site(store.pages(env), self.analyses, Path(app.srcdir).resolve())
        examples = sum(map(len, self.site.results.values()))
        logger.info("RDF: %s, %d analysed", plural(examples, "example"), self.analyses.analysed)
        report(self.site.findings())
        if self.analyser.refused_a_file:
            app.statuscode = 1  # Less was checked than the site asks for, so it fails even without -W.
        if format := picture_format(app.builder):
            # Now, since an EPUB is packed before the build has finished.
            publish_pictures(self.site, Path(app.outdir), format)
        self._digests = {name: self._digest(name, env) for name in self.site.pages}
        written = _read_stamp(app)
        self._stale = stale = [name for name, digest in self._digests.items() if written.get(name) != digest]
        if stale:
            # Until the build ends, nothing is known about these pages: it may be killed halfway.
            _write_stamp(app, {name: digest for name, digest in written.items() if name not in stale})
        return stale

    def render(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        if not hasattr(self, "site"):  # Another extension resolves a doctree before reading has ended.
            return
        Renderer(app.builder, self.site, docname).apply(doctree)

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        gc.unfreeze()
        if hasattr(self, "analyses"):
            self.analyses.stop()
        if error is None and hasattr(self, "site"):
            if is_website(app.builder):
                publish(self.site, Path(app.outdir), set(self._stale))
            _write_stamp(app, self._digests)

    def _digest(self, docname: str, env: BuildEnvironment) -> str:
        """Of everything that a page shows of its examples. Sphinx itself only watches the page's source."""
        site = self.site
        results = site.results[docname]
        colours = [site.colours[name] for result in results for name in result.packed.classes]
        shown: list[object] = [
            self.analyses.cache.key(Content("")),
            site.rule_pages,
            site.term_page,
            site.terms,
            colours,
        ]
        shown += [[(result.id, result.key, result.findings) for result in results], site.iris[docname]]
        if any(listing.kind != RULES for listing in site.pages[docname].listings):
            # These are made from every page.
            shown += [[(result.page, result.id, result.title, result.key) for result in site]]
            shown += [[env.titles[name].astext() for name in site.pages]]
        return sha256(repr(shown).encode()).hexdigest()


def _stamp_path(app: Sphinx) -> Path:
    output = sha256(f"{app.builder.name} {app.outdir}".encode()).hexdigest()[:12]
    return Path(app.doctreedir, f"rdf-written-{output}.json")


def _read_stamp(app: Sphinx) -> dict[str, str]:
    try:
        return dict(json.loads(_stamp_path(app).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _write_stamp(app: Sphinx, digests: dict[str, str]) -> None:
    with suppress(OSError):
        files.write_if_changed(_stamp_path(app), json.dumps(digests).encode())


def install(app: Sphinx) -> None:
    build = Build()
    app.connect("env-before-read-docs", build.prepare)
    app.connect("doctree-read", build.start_page, priority=600)
    app.connect("env-updated", build.analyse)
    app.connect("doctree-resolved", build.render)
    app.connect("build-finished", build.finish)
