"""Learn what a build will show before any page is written, which the generated lists must know.

Each page is resolved once more, as the builder will resolve it, so that any extension's way of hiding counts.
"""

from __future__ import annotations

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.logging import suppress_logging

from ..nodes import ENTRY, TERM, listing, with_ancestors
from ..overview import Shown
from ..site import Site


def preview(app: Sphinx, site: Site) -> Shown:
    shown = Shown()
    for docname in site.pages:
        doctree = app.env.get_doctree(docname)
        # Resolving these takes time, may fetch or convert a file, and hides nothing.
        for node in list(doctree.findall(lambda node: isinstance(node, nodes.image | addnodes.pending_xref))):
            node.parent.replace(node, nodes.inline())
        with suppress_logging():  # The builder's own pass gives any warning.
            app.env.resolve_references(doctree, docname, app.builder)
        for element in doctree.findall(nodes.Element):
            is_ours = ENTRY in element or TERM in element or isinstance(element, listing)
            if is_ours and not _is_left_to_the_writer_to_drop(element, app):
                _note(element, site, shown)
    return shown


def _note(node: nodes.Element, site: Site, shown: Shown) -> None:
    if ENTRY in node:
        page, index = node[ENTRY]
        shown.examples.add(site.results[page][index].handle)
    elif TERM in node:
        shown.names.add(node[TERM])
    else:
        shown.listings.add((node["page"], node["index"]))
        shown.names |= {(node["page"], name) for name, _ in node["meanings"]}


def _is_left_to_the_writer_to_drop(node: nodes.Element, app: Sphinx) -> bool:
    hides_todos = not getattr(app.config, "todo_include_todos", True)
    return any(
        isinstance(ancestor, nodes.Invisible) or (hides_todos and ancestor.tagname == "todo_node")
        for ancestor in with_ancestors(node)
    )
