"""Links from the page that is being written to terms, rules and examples."""

from __future__ import annotations

import re
from contextlib import suppress

from docutils import nodes
from sphinx.builders import Builder
from sphinx.errors import NoUri
from sphinx.util.nodes import make_refnode

from ..namespaces import is_web_address
from .site import Site

_PREFIXED_NAME = re.compile(r"\b([A-Za-z][\w-]*):([A-Za-z](?:[\w-]*\w)?)")


def rule_anchor(rule: str) -> str:
    return f"rule-{rule}"


class Links:
    def __init__(self, builder: Builder, site: Site, docname: str) -> None:
        self.builder, self.site, self.docname = builder, site, docname
        # An anchor is given out once, even if a page lists a rule twice.
        self.anchors: set[str] = set()

    def to(self, page: str | None, anchor: str, child: nodes.Element) -> nodes.Element:
        """The child alone, where the page is not part of this output."""
        if page is not None:
            with suppress(NoUri):
                return make_refnode(self.builder, self.docname, page, anchor, child)
        return child

    def rule(self, rule: str) -> nodes.Element:
        return self.to(self.site.rule_pages.get(rule), rule_anchor(rule), nodes.literal("", rule))

    def term(self, iri: str | None, text: str) -> nodes.Element:
        code = nodes.literal("", text, classes=["rdf-term"])
        return nodes.reference("", "", code, refuri=iri, reftitle=iri) if iri and is_web_address(iri) else code

    def sentence(self, text: str) -> list[nodes.Node]:
        """A rule's words, with each term in them linked."""
        prefixes = self.site.analyser.rulebook.files.prefixes
        parts: list[nodes.Node] = []
        at = 0
        for match in _PREFIXED_NAME.finditer(text):
            if match[1] in prefixes:
                parts += [nodes.Text(text[at : match.start()]), self.term(prefixes[match[1]] + match[2], match[0])]
                at = match.end()
        return [*parts, nodes.Text(text[at:])]
