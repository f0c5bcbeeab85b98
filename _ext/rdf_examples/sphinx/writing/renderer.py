"""Put each example's views and findings into the page that is about to be written."""

from __future__ import annotations

import json
import re

from docutils import nodes
from sphinx.builders import Builder
from sphinx.util.osutil import relative_uri

from ...analysis import Status
from ...text.findings import Finding, Severity, plural
from ...views.choice import chosen_views
from ...views.diagram import Drawing
from ..nodes import ENTRY, TERM, is_in_link, listing, outermost
from ..site import Result, Site
from . import html
from .blocks import view_nodes
from .links import Links
from .listings import LISTINGS
from .publish import picture_path

_MOST_FINDINGS = 50


def picture_format(builder: Builder) -> str | None:
    """None for a website, whose diagrams are inline, and for output with no images."""
    return (
        "pdf"
        if builder.format == "latex"
        else "svg"
        if builder.format == "html" and not html.is_website(builder)
        else None
    )


def _json_block(text: str, turtle: str) -> nodes.literal_block:
    """A character that the author wrote as an escape stays one, since the book's fonts may lack it."""
    text = re.sub(
        r"[^\x00-\x7e]", lambda char: char[0] if char[0] in turtle else json.dumps(char[0])[1:-1], text.rstrip()
    )
    return nodes.literal_block(text, text, language="json", classes=["no-search"])


class Renderer:
    def __init__(self, builder: Builder, site: Site, docname: str) -> None:
        self.builder, self.site, self.docname = builder, site, docname
        self.links = Links(builder, site, docname)

    def apply(self, doctree: nodes.document) -> None:
        for mention in list(doctree.findall(nodes.literal)):
            if TERM in mention and not is_in_link(mention):
                page, name = mention[TERM]
                mention.parent.replace(
                    mention, self.links.term(self.site.iris.get(page, {}).get(name), mention.astext())
                )
        for generated in list(doctree.findall(listing)):
            content = LISTINGS[generated["kind"]](self.links, generated["page"], generated["argument"])
            generated.replace_self(nodes.container("", *content, classes=[generated["kind"]]))
        for code in list(doctree.findall(nodes.literal_block)):
            if ENTRY not in code:
                continue
            page, index = code.attributes.pop(ENTRY)
            result = self.site.results[page][index]
            findings = self._findings(result)
            if html.is_website(self.builder):
                code.replace_self(html.example(code, result, findings, self.site, self.builder, self.docname))
            else:
                self._add_plain_views(code, result, findings)

    def _add_plain_views(self, code: nodes.literal_block, result: Result, findings: list[nodes.Node]) -> None:
        """Without tabs, the views follow one another."""
        views = result.views
        # pdfLaTeX stops at the mark for a byte that could not be decoded.
        code.rawsource = views.turtle.removesuffix("\n").replace("\ufffd", "?")
        code[:] = [nodes.Text(code.rawsource)]
        added = list(findings)
        for name in chosen_views(result.example.content.views, views.added):
            if name == "jsonld" and views.jsonld:
                added += [nodes.rubric("", "JSON-LD"), _json_block(views.jsonld, views.turtle)]
            elif name == "diagram" and views.drawing:
                added += [nodes.rubric("", "Diagram"), self._picture(views.drawing)]
            elif view := views.added.get(name):
                added += [nodes.rubric("", view.title), *view_nodes(view, None, max_depth=3)]
        outer = outermost(code)
        at = outer.parent.index(outer) + 1
        outer.parent[at:at] = added

    def _picture(self, drawing: Drawing) -> nodes.Node:
        if not (format := picture_format(self.builder)):
            items = (nodes.list_item("", nodes.paragraph("", sentence)) for sentence in drawing.sentences)
            return nodes.bullet_list("", *items, bullet="-")
        uri = picture_path(self.site, drawing, format)
        image = nodes.image(uri=uri, candidates={"?": uri}, alt=" ".join(drawing.sentences), align="center")
        if format == "svg":
            image["uri"] = relative_uri(self.builder.get_target_uri(self.docname), uri)
        else:
            image["scale"] = 70  # To match the size of the code above it.
        return image

    def _findings(self, result: Result) -> list[nodes.Node]:
        findings = result.findings
        if not findings:
            return []
        if result.analysis.status == Status.INVALID:
            kind, title = "error", f"This example is broken: {plural(len(findings), 'finding')}"
        elif result.analysis.status == Status.EXPECTED_INVALID:
            kind, title = "warning", "Counter-example: do not copy this"
        else:
            serious = any(finding.severity == Severity.WARNING for finding in findings)
            kind, title = ("warning" if serious else "note"), f"This example has {plural(len(findings), 'finding')}"
        items = nodes.bullet_list("", *map(self._finding, findings[:_MOST_FINDINGS]), bullet="-")
        if len(findings) > _MOST_FINDINGS:
            items += nodes.list_item("", nodes.paragraph("", f"and {len(findings) - _MOST_FINDINGS:,} more"))
        return [nodes.admonition("", nodes.title("", title), items, classes=[kind, "rdf-findings", "no-search"])]

    def _finding(self, finding: Finding) -> nodes.list_item:
        """A counter-example speaks to the reader. Any other finding tells the author where to edit."""
        place = "" if finding.expected else f"{self.site.relative(finding.path)}:{finding.line}:{finding.column}: "
        text = nodes.paragraph("", f"{place}{finding.severity}: {finding.message} ")
        text += self.links.rule(finding.rule) if finding.rule else nodes.literal("", finding.code)
        item = nodes.list_item("", text)
        if finding.hint:
            item += nodes.paragraph("", "", nodes.emphasis("", "Hint: "), nodes.Text(finding.hint))
        return item
