"""The `rdf` role, and the directives whose content is generated."""

from __future__ import annotations

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import ReferenceRole, SphinxDirective

from ...sources.page import CONFORMANCE, DOWNLOADS, MODEL, NAMESPACES, OWN_DATA, PROPERTIES, RULES, TERMS
from ..nodes import TERM, listing


class TermRole(ReferenceRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        node = nodes.literal(self.rawtext, self.title, classes=["rdf-term"])
        node[TERM] = self.env.docname, self.target
        self.set_source_info(node)
        return [node], []


class ListingDirective(SphinxDirective):
    optional_arguments = 1

    def run(self) -> list[nodes.Node]:
        node = listing(kind=self.name.lower(), argument="".join(self.arguments), page=self.env.docname)
        entries = (line.strip().partition(" ") for line in self.content if line.strip())
        node["meanings"] = tuple((name, meaning.strip()) for name, _, meaning in entries)
        self.set_source_info(node)
        return [node]


class ProfileDirective(ListingDirective):
    """A listing that takes several names."""

    final_argument_whitespace = True


class TermsDirective(ListingDirective):
    has_content = True


def install(app: Sphinx) -> None:
    app.add_role("rdf", TermRole())
    app.add_directive(TERMS, TermsDirective)
    app.add_directive(PROPERTIES, ProfileDirective)
    app.add_directive(MODEL, ProfileDirective)
    for name in (RULES, NAMESPACES, CONFORMANCE, DOWNLOADS, OWN_DATA):
        app.add_directive(name, ListingDirective)
