"""The last phase of a build: which pages are written, what they turn out to show, and the files beside them."""

from __future__ import annotations

import gc
import json
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

from ...sources.files import write_if_changed
from ...sources.page import MODEL, PROPERTIES, RULES, VOCABULARY
from ..overview import Overview, Shown, find_shown
from ..site import Handle, Site
from .domain import fill_domain
from .editor import publish_editor
from .html import add_assets, is_website
from .pictures import picture_format
from .publish import publish, publish_pictures
from .renderer import Renderer

# In the ledger, it stands for an output that is not written page by page.
_WHOLE_BOOK = ""
# In examples written. Each garbage collection scans the whole site, so their number is limited too.
_WORTH_COLLECTING = 250
_MOST_COLLECTIONS = 8


class Ledger:
    """A file with a line for each page: its name, its digest and the examples written. A page's last line counts.

    It is appended to, since under -j other processes write the pages. A damaged line only causes a page's rewrite.
    """

    def __init__(self, app: Sphinx) -> None:
        output = sha256(f"{app.builder.name} {app.outdir}".encode()).hexdigest()[:12]
        self._path = Path(app.doctreedir, f"rdf-output-{output}.jsonl")

    def read(self) -> dict[str, tuple[str, list[Handle]]]:
        pages = {}
        with suppress(OSError):
            for line in self._path.read_bytes().splitlines():
                with suppress(ValueError, TypeError):
                    name, digest, examples = json.loads(line)
                    pages[name] = digest, [(page, id) for page, id in examples]
        return pages

    def note(self, docname: str, examples: Collection[Handle]) -> None:
        """Record the examples written in a page. It gets no digest until the build ends, since that may be killed."""
        self._path.parent.mkdir(parents=True, exist_ok=True)
        with self._path.open("ab", buffering=0) as stream:
            stream.write(b"\n" + json.dumps([docname, "", sorted(examples)]).encode())

    def replace(self, pages: Mapping[str, tuple[str, list[Handle]]]) -> None:
        lines = (json.dumps([name, *entry]) for name, entry in sorted(pages.items()))
        write_if_changed(self._path, "\n".join(lines).encode())


class Writing:
    def __init__(self, app: Sphinx, site: Site, read_now: Collection[str], editor: Path | None) -> None:
        self._app, self._site, self._editor = app, site, editor
        has_listings = any(page.listings for page in site.pages.values())
        self._overview = Overview(site, find_shown(app, site) if has_listings else Shown())
        self._objects_digest = fill_domain(app.env, self._overview)
        # What the writer has met on the page that it is writing. None stands for a listing.
        self._met: set[Handle | None] = set()
        self._uncollected = 0
        self._ledger = Ledger(app)
        self._before = before = self._ledger.read()
        # Other pages are written in any case, and their digests would have to wait for their analyses.
        unchanged = (site.pages.keys() & before.keys()).difference(read_now)
        self._digests = {name: self._digest(name) for name in unchanged}
        stale = {name for name in site.pages if name not in unchanged or before[name][0] != self._digests[name]}
        # A page may show a copy of another's example, as a list of todos does.
        changed = stale | (before.keys() - site.pages.keys() - app.env.found_docs)
        stale |= {name for name, (_, handles) in before.items() if any(page in changed for page, _ in handles)}
        self.stale = sorted(stale & app.env.found_docs)
        # Until the build ends, nothing is known about these pages: it may be killed halfway.
        self._ledger.replace({name: ("", entry[1]) if name in stale else entry for name, entry in before.items()})

    def render(self, doctree: nodes.document, docname: str) -> None:
        Renderer(self._app.builder, self._overview, docname).apply(doctree)

    def meet(self, handle: Handle | None) -> None:
        self._met.add(handle)

    def page_written(self, docname: str, *, is_document: bool) -> None:
        met, self._met = self._met, set()
        add_assets(self._app, is_needed=bool(met))
        if is_document and (met or docname in self._site.pages or docname in self._before):
            self._ledger.note(docname, [handle for handle in met if handle])
            self._free_memory(len(met))

    def _free_memory(self, examples_written: int) -> None:
        """Collect written pages now and then. The collector counts objects, not bytes, so it underrates their size."""
        self._uncollected += examples_written
        if self._uncollected >= max(_WORTH_COLLECTING, len(self._site.contents) // _MOST_COLLECTIONS):
            self._uncollected = 0
            gc.collect()

    def pages_written(self) -> None:
        """Publish an EPUB's pictures now, since the EPUB is packed before the build has finished."""
        if picture_format(self._app.builder):
            publish_pictures(self._in_output(), Path(self._app.outdir), "svg")

    def finish(self) -> None:
        app = self._app
        if self._met or app.builder.format == "latex":
            self._ledger.note(_WHOLE_BOOK, [handle for handle in self._met if handle])
        written = self._ledger.read()
        rewritten = {page for digest, handles in written.values() if not digest for page, _ in handles}
        if is_website(app.builder):
            shown = self._in_output()
            others = publish_editor(app, shown, self._editor, self._site.cache.version) if self._editor else ()
            publish(shown, Path(app.outdir), rewritten, others)
        elif app.builder.format == "latex":
            publish_pictures(self._in_output(), Path(app.outdir), "pdf")
        digests = {name: self._digests.get(name) or self._digest(name) for name in self._site.pages}
        kept = self._in_this_site(written) | digests.keys()
        self._ledger.replace({name: (digests.get(name, "-"), written.get(name, ("", []))[1]) for name in kept})

    def _in_this_site(self, names: Collection[str]) -> set[str]:
        return {name for name in names if name in self._app.env.found_docs or name == _WHOLE_BOOK}

    def _in_output(self) -> Overview:
        """Return an overview of the examples that were written, in this build or for a page that is still current."""
        written = self._ledger.read()
        handles = {handle for name in self._in_this_site(written) for handle in written[name][1]}
        return Overview(self._site, replace(self._overview.shown, examples=handles))

    def _digest(self, docname: str) -> str:
        """Return a digest of all that a page shows of its examples. Sphinx itself only watches the page's source."""
        site, overview = self._site, self._overview
        results = site.results[docname]
        colours = [site.colours[name] for result in results for name in result.packed.classes]
        link_targets = [overview.rule_pages, overview.profile_pages, overview.term_page, overview.terms]
        shown: list[object] = [site.cache.version, *link_targets, colours, site.has_editor]
        shown += [[(result.id, result.key, result.findings) for result in results], site.iris[docname]]
        shown += [overview.vocabularies.digest, self._objects_digest]
        kinds = {listing.kind for listing in site.pages[docname].listings}
        if MODEL in kinds:
            shown.append(sorted(site.colours.items()))
        if PROPERTIES in kinds:
            # These are not in the shapes, so the cache's version does not cover them.
            rows = (row for _, section in overview.tables for row in section.rows)
            shown += [self._app.config.rdf_edit_url, [(row.columns, row.source) for row in rows]]
        if kinds - {RULES, MODEL, VOCABULARY}:
            # These are made from every page.
            shown += [[(result.page, result.id, result.title, result.key) for result in overview.examples("")]]
            shown += [[self._app.env.titles[name].astext() for name in site.pages]]
        return sha256(repr(shown).encode()).hexdigest()
