"""The directive `rdf-vocabulary`. It only names the file, which is read once the settings are known."""

from __future__ import annotations

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from ...sources.page import VOCABULARY
from .. import store
from ..nodes import listing
from .include import included_path, unreadable


class VocabularyDirective(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        if not self.state.document.settings.file_insertion_enabled:
            return [unreadable(self, "file insertion is disabled")]
        node = listing(kind=VOCABULARY, argument=str(included_path(self)), page=self.env.docname, meanings=())
        self.set_source_info(node)
        return [node]


def _note_anchors(app: Sphinx, doctree: nodes.document) -> None:
    """Record the anchors of a page that prints a vocabulary, since a term must not take one of them."""
    page = store.pages(app.env).get(app.env.docname)
    if page and any(item.kind == VOCABULARY for item in page.listings):
        page.anchors = frozenset(doctree.ids)


def install(app: Sphinx) -> None:
    app.add_directive(VOCABULARY, VocabularyDirective)
    app.connect("doctree-read", _note_anchors, priority=550)  # After the page's listings have been found.
