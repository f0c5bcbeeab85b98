"""Links from the page that is being written to terms, rules and examples."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from html import escape
from itertools import groupby
from pathlib import Path

from docutils import nodes
from sphinx.builders import Builder
from sphinx.errors import NoUri
from sphinx.util.nodes import make_refnode
from sphinx.util.osutil import relative_uri

from ...rdf.iris import is_web_address
from ...rdf.well_known import usual_name
from ...shacl.rules import Rule
from ..nodes import folded, markup, separated
from ..overview import Overview
from ..site import SiteExample
from .html import is_single_page, is_website

FEW_EXAMPLES = 3
_PREFIXED_NAME = re.compile(r"\b([A-Za-z][\w-]*):([A-Za-z](?:[\w-]*\w)?)")


def rule_anchor(rule: str) -> str:
    return f"rule-{rule}"


def term_anchor(name: str) -> str:
    """Return a term's anchor. It keeps the letter case, which is all that tells some classes from their properties."""
    return "rdf-" + re.sub(r"\W+", "-", name).strip("-")


class PageLinks:
    def __init__(self, builder: Builder, overview: Overview, docname: str) -> None:
        self.builder, self.overview, self.docname = builder, overview, docname
        self.labels = overview.site.labels
        self._anchors: set[str] = set()

    def to(self, page: str | None, anchor: str, child: nodes.Element, title: str | None = None) -> nodes.Element:
        """Link a node to an anchor, or return it unlinked if the page is not part of this output."""
        if page is not None:
            with suppress(NoUri):
                return self.reference(page, anchor, child, title)
        return child

    def reference(self, page: str, anchor: str, child: nodes.Element, title: str | None = None) -> nodes.reference:
        """Link a node to an anchor. Raises NoUri if the page is not part of this output."""
        # Sphinx would link to #document-page#anchor in singlehtml, which leads nowhere.
        page = self.docname if is_single_page(self.builder, page) else page
        return make_refnode(self.builder, self.docname, page, anchor, child, title)

    def rule(self, rule: str) -> nodes.Element:
        known = self.overview.criteria.rulebook.rules.get(rule)
        name = nodes.literal("", known.shown if known else rule)
        return self.to(self.overview.rule_pages.get(rule), rule_anchor(rule), name)

    def rule_targets(self, rules: Iterable[Rule], page: str) -> list[nodes.target]:
        """Return targets for the rules whose anchor is on this page."""
        own = (rule for rule in rules if self.overview.rule_pages.get(rule.id) == page)
        return self.targets(rule_anchor(name) for rule in own for name in (rule.id, rule.shown))

    def targets(self, anchors: Iterable[str]) -> list[nodes.target]:
        """Return a target for the anchors not yet used, so that each occurs once even if a page lists a thing twice."""
        new = [anchor for anchor in dict.fromkeys(anchors) if anchor not in self._anchors]
        self._anchors.update(new)
        return [nodes.target("", "", ids=new)] if new else []

    def in_profile(self, anchor: str, child: nodes.Element, title: str | None = None) -> nodes.Element:
        """Link a node to a section or a row of the property tables."""
        return self.to(self.overview.profile_pages.get(anchor), anchor, child, title)

    def term(self, iri: str | None, text: str) -> nodes.Element:
        """Link a term to the site's vocabulary or term index if it is there, and otherwise to its own address."""
        code = nodes.literal("", text, classes=["rdf-term"])
        if iri and (printed := self.overview.vocabularies.terms.get(iri)):
            return self.to(printed.page, printed.anchor, code, iri)
        if iri and iri in self.overview.terms:
            return self.to(self.overview.term_page, term_anchor(self.overview.terms[iri]), code, iri)
        return nodes.reference("", "", code, refuri=iri, reftitle=iri) if iri and is_web_address(iri) else code

    def examples(self, results: Iterable[SiteExample], terms: Sequence[str] = ()) -> list[nodes.Node]:
        """Return a link to each example by its title. The title of another page comes before that page's examples.

        On a website, the links open the Turtle with `terms` marked.
        """
        parts: list[nodes.Node] = []
        for page, group in groupby(results, key=lambda result: result.page):
            on_page, page_title = list(group), self.builder.env.titles[page].astext()
            parts += [nodes.Text("; ")] if parts else []
            titles = {result.id: self._title(result, page_title) for result in on_page}
            if page != self.docname and not titles[on_page[0].id].startswith(page_title):
                parts.append(nodes.Text(f"{page_title} \N{SINGLE RIGHT-POINTING ANGLE QUOTATION MARK} "))
            texts = {result.id: self._link_text(result, titles[result.id], terms) for result in on_page}
            parts += separated(([self.to(page, anchor, text)] for anchor, text in texts.items()), ", ")
        return parts

    def _link_text(self, result: SiteExample, title: str, terms: Sequence[str]) -> nodes.Element:
        """Return a link's text. It carries the terms as the example spells them, for rdf-examples-links.js."""
        if not terms or not is_website(self.builder):
            return nodes.inline("", title)
        prefixes = dict(result.analysis.usage.prefixes)
        names = " ".join(usual_name(iri, prefixes).strip("<>") for iri in terms)
        return markup("", nodes.Text(title), html=f'<span data-rdf-terms="{escape(names)}">{escape(title)}</span>')

    def folds(self, count: int) -> bool:
        """Tell whether a list of this many examples is folded."""
        return count > FEW_EXAMPLES and is_website(self.builder)

    def folded_examples(self, count: int, line: Sequence[nodes.Node]) -> list[nodes.Node]:
        summary = self.labels.gettext("Show {count} examples", count=count)
        return folded(summary, [nodes.paragraph("", "", *line, classes=["no-search"])], "rdf-fact")

    def _title(self, result: SiteExample, page_title: str) -> str:
        """Return an example's title. Its page's title says more than a heading such as "Examples" does."""
        title = self.overview.titles[result.handle]
        return title.replace(result.title, page_title, 1) if result.title in ("Example", "Examples") else title

    def source(self, path: str, text: str) -> nodes.Element | None:
        """Link to a file in the site's repository, if the site has an `rdf_edit_url`."""
        site, config = self.overview.site, self.builder.config
        if not config.rdf_edit_url or not is_website(self.builder):
            return None
        from ...editor.origin import Origins  # A site with no such links does not pay for importing it.

        origins = Origins(config.rdf_edit_url, site.root, config.source_encoding)
        if not origins.is_in_repository(Path(path)):
            return None
        return nodes.reference("", text, refuri=origins.address(site.relative(path)))

    def download(self, path: str) -> nodes.Element:
        name = nodes.literal("", path.rpartition("/")[2])
        if not is_website(self.builder):
            return name
        return nodes.reference("", "", name, refuri=relative_uri(self.builder.get_target_uri(self.docname), path))

    def sentence(self, text: str) -> list[nodes.Node]:
        """Return a rule's text, with each term in it linked."""
        prefixes = self.overview.criteria.shapes.prefixes
        parts: list[nodes.Node] = []
        at = 0
        for match in _PREFIXED_NAME.finditer(text):
            if match[1] in prefixes:
                parts += [nodes.Text(text[at : match.start()]), self.term(prefixes[match[1]] + match[2], match[0])]
                at = match.end()
        return [*parts, nodes.Text(text[at:])]
