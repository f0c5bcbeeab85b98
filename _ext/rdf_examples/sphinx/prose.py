"""Markup for prose that cannot drift: the `rdf` role, and the directives whose content is generated."""

from __future__ import annotations

from collections.abc import Iterator

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import ReferenceRole, SphinxDirective

from ..analysis import Analyser
from ..checks.prose import Prose
from ..findings import Code, Finding, Severity, clip
from ..spelling import nearest
from .nodes import TERM, listing
from .store import Page

RULES = "rdf-rules"
TERMS = "rdf-terms"
NAMESPACES = "rdf-namespaces"
CONFORMANCE = "rdf-conformance"
DOWNLOADS = "rdf-downloads"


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


class TermsDirective(ListingDirective):
    has_content = True


def page_findings(page: Page, prose: Prose, analyser: Analyser) -> Iterator[Finding]:
    """All that is wrong with a page, apart from its examples."""
    yield from page.findings
    for mention in page.mentions:
        yield from map(mention.locate, prose.faults(mention.content.text))
    rulebook = analyser.rulebook
    for kind, name, place, _ in page.listings:
        if kind == RULES and not rulebook.files.refused and not rulebook.rules_of(name):
            meant = nearest(name, sorted(name for names in rulebook.owners().values() for name in names))
            hint = f"did you mean {meant}?" if meant else None if rulebook.rules else "rdf_shapes names no shapes"
            message = f"no shape or group called {clip(name)} has rules" if name else "there are no rules to print"
            yield Finding(place.path, place.line, 1, Severity.ERROR, Code.INVALID_OPTION, message, hint)


def install(app: Sphinx) -> None:
    app.add_role("rdf", TermRole())
    app.add_directive(TERMS, TermsDirective)
    for name in (RULES, NAMESPACES, CONFORMANCE, DOWNLOADS):
        app.add_directive(name, ListingDirective)
