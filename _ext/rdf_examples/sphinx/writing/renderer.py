"""Put each example's views and findings into the page that is about to be written."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable

from docutils import nodes
from sphinx.builders import Builder

from ...analysis.result import Status
from ...findings import Audience, Finding
from ...sources.page import MODEL, PROPERTIES
from ...views.view_names import chosen_views
from ..nodes import ENTRY, NO_MATHS, TERM, is_in_link, listing, outermost, written_mark
from ..overview import Overview
from ..site import Handle, SiteExample
from . import html
from .links import PageLinks
from .listings import LISTINGS
from .model_diagram import model_diagram
from .pictures import picture_node
from .plugin_views import view_nodes
from .properties import ClassTable
from .vocabulary import term_addresses

_MOST_FINDINGS = 50


def _json_block(text: str, turtle: str) -> nodes.literal_block:
    """Return a block of JSON. A character that the author escaped stays escaped, since the book's fonts may lack it."""
    text = re.sub(r"[^\x00-\x7e]", lambda c: c[0] if c[0] in turtle else json.dumps(c[0])[1:-1], text.rstrip())
    return nodes.literal_block(text, text, language="json", classes=["no-search"])


class Renderer:
    def __init__(self, builder: Builder, overview: Overview, docname: str) -> None:
        self.builder, self.site, self.docname = builder, overview.site, docname
        self.links = PageLinks(builder, overview, docname)
        self.labels = overview.site.labels
        self._copies: Counter[Handle] = Counter()

    def apply(self, doctree: nodes.document) -> None:
        found = list(doctree.findall(lambda node: isinstance(node, nodes.literal | listing | nodes.literal_block)))
        if self.builder.name == "gettext":  # What we generate is not for the site's translators.
            for node in found:
                if isinstance(node, listing):
                    node.replace_self(nodes.container())
            return
        for node in found:
            if isinstance(node, nodes.literal) and TERM in node and not is_in_link(node):
                page, name = node[TERM]
                term = self.links.term(self.site.iris.get(page, {}).get(name), node.astext())
                node.parent.replace(node, term)
            elif isinstance(node, listing):
                content = [*self._generated(node, doctree), *self._mark(None)]
                node.replace_self(nodes.container("", *content, classes=[node["kind"], *NO_MATHS]))
            # A document with no source is a fragment on its way into a page, where it is met again.
            elif isinstance(node, nodes.literal_block) and ENTRY in node and doctree.get("source"):
                self._example(node)

    def _generated(self, node: listing, doctree: nodes.document) -> Iterable[nodes.Node]:
        if node["kind"] == MODEL:
            return model_diagram(self.links, node["page"], node["argument"], is_overview="overview" in node)
        if node["kind"] != PROPERTIES:
            return LISTINGS[node["kind"]](self.links, node["page"], node["argument"])
        if "section" not in node:
            return ()
        section = self.links.overview.section(node["argument"], node["section"][0])
        # The page's first copy of it has the anchor, and this build may hide that one.
        holders = (element for element in doctree.findall(nodes.Element) if section.anchor in element["ids"])
        if section.anchor not in node.parent["ids"] and not any(True for _ in holders):
            node.parent["ids"].append(section.anchor)
        return ClassTable(self.links, node["page"], section, node.get("columns", ())).content()

    def _mark(self, handle: Handle | None) -> list[nodes.Node]:
        return [written_mark(handle=handle)] if self.builder.format in ("html", "latex") else []

    def _example(self, code: nodes.literal_block) -> None:
        page, index = code.attributes.pop(ENTRY)
        result = self.site.results[page][index]
        text = " ".join(result.views.remarks)
        remarks = [nodes.paragraph("", text, classes=["rdf-remark", "no-search"])] if text else []
        findings = [*remarks, *self._findings(result), *self._mark(result.handle)]
        self._copies[result.handle] += 1
        if (copy := self._copies[result.handle]) > 1:
            outermost(code)["ids"] = []
        if html.is_website(self.builder):
            box = html.TabbedExample(self.site, self.builder, self.docname, result, copy)
            code.replace_self(box.node(code, findings, term_addresses(self.links, result.views.iris.items())))
        else:
            self._add_plain_views(code, result, findings)

    def _add_plain_views(self, code: nodes.literal_block, result: SiteExample, findings: list[nodes.Node]) -> None:
        """Add the views one after another, for output that has no tabs."""
        views = result.views
        # pdfLaTeX stops at the mark for a byte that could not be decoded.
        code.rawsource = (views.typed_jsonld or views.turtle).removesuffix("\n").replace("\ufffd", "?")
        code[:] = [nodes.Text(code.rawsource)]
        added = list(findings)
        if views.typed_jsonld:
            code["language"], code["force"] = "json", True  # A sketch is not valid JSON.
        for name in chosen_views(result.example.content.views, views.added):
            if name == "turtle" and views.typed_jsonld and views.turtle:
                turtle = views.turtle.rstrip()
                added += [nodes.rubric("", "Turtle"), nodes.literal_block(turtle, turtle, language="turtle")]
            elif name == "jsonld" and views.jsonld and not views.typed_jsonld:
                added += [nodes.rubric("", "JSON-LD"), _json_block(views.jsonld, views.turtle)]
            elif name == "diagram" and views.drawing and not views.drawing.is_empty:
                picture = picture_node(self.builder, self.site, self.docname, views.drawing)
                added += [nodes.rubric("", self.labels.gettext("Diagram")), picture]
            elif view := views.added.get(name):
                added += [nodes.rubric("", self.labels.gettext(view.title)), *view_nodes(view, None, max_depth=3)]
        outer = outermost(code)
        at = outer.parent.index(outer) + 1
        outer.parent[at:at] = added

    def _findings(self, result: SiteExample) -> list[nodes.Node]:
        # A reader sees no places, so findings that read the same are listed once.
        for_reader = (finding.addressed_to(Audience.READER) for finding in result.findings)
        findings = list({(item.severity, item.headline, item.hint, item.row): item for item in for_reader}.values())
        labels = self.labels
        if not findings:
            return []
        count = labels.ngettext("{count} finding", "{count} findings", len(findings))
        if result.status_shown == Status.INVALID:
            kind, title = "error", labels.gettext("This example is broken: {findings}", findings=count)
        elif result.status_shown == Status.EXPECTED_INVALID:
            kind, title = "warning", labels.gettext("Counter-example: do not copy this")
        else:
            kind, title = "note", labels.gettext("This example has {findings}", findings=count)
        items = nodes.bullet_list("", *map(self._finding, findings[:_MOST_FINDINGS]), bullet="-")
        if len(findings) > _MOST_FINDINGS:
            more = labels.gettext("and {count} more", count=len(findings) - _MOST_FINDINGS)
            items += nodes.list_item("", nodes.paragraph("", more))
        return [nodes.admonition("", nodes.title("", title), items, classes=[kind, "rdf-findings", "no-search"])]

    def _finding(self, finding: Finding) -> nodes.list_item:
        """Return a finding's list item. Its place in the source is for the author, who has it in the build's log."""
        text = nodes.paragraph("", f"{finding.severity}: {finding.message} ")
        text += self.links.rule(finding.rule) if finding.rule else nodes.literal("", finding.code)
        if finding.row and (row := self.links.overview.row_names.get(finding.row)):
            text += [nodes.Text(" \u00b7 "), self.links.in_profile(finding.row, nodes.inline("", row))]
        item = nodes.list_item("", text)
        if finding.hint:
            label = nodes.emphasis("", self.labels.gettext("Hint:") + " ")
            item += nodes.paragraph("", "", label, nodes.Text(finding.hint))
        return item
