"""An example on a web page: its views as tabs.

The tabs are radio buttons, so they work without JavaScript, and the style sheet prints every view.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.util.osutil import relative_uri
from sphinx.writers.html5 import HTML5Translator

from ...findings import Code
from ...labels import Labels
from ...sources.files import write_if_changed
from ...views.view_names import chosen_views
from ..nodes import NO_MATHS, code_lines, example_box, markup, panel, resource_text, tabs
from ..site import EDITOR, Site, SiteExample
from .code import json_lines, turtle_lines, visit_code_lines
from .plugin_views import view_nodes

# For the text of an SVG that is never drawn. Sphinx's search has no other way to leave text out: it highlights nothing
# in the first class, where it would fail for lack of a bounding box, and drops the second from its snippets.
_HIDDEN_FROM_SEARCH = "nohighlight headerlink"


def is_website(builder: Builder) -> bool:
    """Tell whether a builder makes a website. An EPUB is HTML too, but has no tabs and no downloads."""
    return builder.format == "html" and not getattr(builder, "embedded", False)


def is_single_page(builder: Builder, docname: str) -> bool:
    """Tell whether a page is only an anchor in the first page's file, as in singlehtml."""
    return is_website(builder) and builder.get_target_uri(docname).startswith("#")


class TabbedExample:
    """Makes the box of one example. `copy` counts, from 1, the times that the page has shown this example."""

    def __init__(self, site: Site, builder: Builder, docname: str, result: SiteExample, copy: int) -> None:
        self.site, self.builder, self.docname, self.result = site, builder, docname, result
        self.labels = site.labels
        self.group = f"{result.page}/{result.id}" + (f"/{copy}" if copy > 1 else "")

    def node(
        self, code: nodes.literal_block, findings: Sequence[nodes.Node], addresses: Mapping[str, str]
    ) -> example_box:
        """Return the box. `addresses` has the link for each name in the Turtle that the site itself defines."""
        result = self.result
        made = {view["view"]: view for view in self._panels(code, addresses)}
        chosen = chosen_views(result.example.content.views, result.views.added)
        is_jsonld = result.views.typed_jsonld is not None
        if is_jsonld:
            chosen.sort(key=lambda name: name != "jsonld")
        # Whatever the author chose, a broken example shows its Turtle.
        panels = [made[name] for name in chosen if name in made] or [made["turtle"]]
        for index, view in enumerate(panels):
            view["group"], view["selected"] = self.group, index == 0
        box = example_box(classes=["rdf-example", f"rdf-{result.status_shown}"])  # It inherits the code's too.
        if result.example.content.views:
            box["classes"].append("rdf-pinned")
        box["data"] = script_labels(self.labels)
        if self.site.has_editor and not is_jsonld:  # An edit is Turtle, which could not be pasted over the block.
            box["data"] |= {"editor": editor_address(self.builder, self.docname), "edit": f"{result.page}/{result.id}"}
        label = self.labels.gettext("Views of this example")
        box += [tabs("", *panels, label=label), *findings, markup(html=self._footer())]
        return box

    def _panels(self, code: nodes.literal_block, addresses: Mapping[str, str]) -> Iterator[panel]:
        views = self.result.views
        if views.has_turtle:
            yield panel("", turtle_lines(self.builder, code, views, addresses), view="turtle", title="Turtle")
        if views.jsonld:
            yield panel("", json_lines(self.builder, code, views), view="jsonld", title="JSON-LD")
        if (drawing := views.drawing) and not drawing.is_empty:
            frame = diagram_frame(drawing.inline_svg(self.site.colours), self.group, self.labels)
            yield panel("", markup(html=frame), view="diagram", title=self.labels.gettext("Diagram"))
        for name, view in views.added.items():
            blocks = view_nodes(view, views.numbers, max_depth=20)
            body = nodes.container("", *blocks, classes=["rdf-added", "no-search"])
            yield panel("", body, view=name, title=self.labels.gettext(view.title))

    def _footer(self) -> str:
        result, gettext = self.result, self.labels.gettext
        page_uri = self.builder.get_target_uri(self.docname)
        titles = {"turtle": "Turtle", "jsonld": "JSON-LD", "svg": "SVG"}
        titles |= {name: gettext(view.title) for name, view in result.views.added.items()}
        links = [
            f'<a href="{escape(relative_uri(page_uri, quote(path)))}" download>{escape(titles[view])}</a>'
            for view, path in result.files.items()
        ]
        download, link = escape(gettext("Download")), escape(gettext("Link to this example"))
        return (
            f'<div class="rdf-footer"><span class="rdf-checked">{escape(self._checked())}</span> '
            f'<span class="rdf-links">{download} {" ".join(links)} '
            f'<a class="rdf-permalink" href="#{escape(result.id)}">{link}</a></span></div>\n'
        )

    def _checked(self) -> str:
        """Return the sentence that tells a reader what the build has checked."""
        result, analysis, labels = self.result, self.result.analysis, self.labels
        coverage, suppresses = analysis.coverage, self.site.criteria.settings.suppresses
        if not coverage.was_read:
            return labels.gettext("Not checked.")
        checks = [labels.gettext("syntax")]
        if coverage.terms_checked and not suppresses(Code.UNKNOWN_TERM):
            some = labels.gettext(
                "terms ({checked} of {total} are in known vocabularies)",
                checked=coverage.terms_checked,
                total=coverage.terms,
            )
            checks.append(labels.gettext("terms") if coverage.terms_checked == coverage.terms else some)
        if coverage.has_checked_literals and not suppresses(Code.ILL_TYPED_LITERAL):
            checks.append(labels.gettext("literals"))
        if analysis.exercised and not suppresses(Code.SHAPE):
            rules = len(analysis.exercised)
            checks.append(labels.ngettext("{count} validation rule", "{count} validation rules", rules))
        if (count := len(coverage.excused)) and analysis.exercised:
            checks[-1] += " " + labels.ngettext("({count} check skipped)", "({count} checks skipped)", count)
        if result.example.content.complete and analysis.triples:
            checks.append(labels.gettext("internal links"))
        if result.views.jsonld and result.views.typed_jsonld is None:
            checks.append(labels.gettext("JSON-LD round trip"))
        size = labels.ngettext("{count} triple.", "{count} triples.", analysis.triples) + " "
        return (size if analysis.triples else "") + labels.gettext("Checked: {checks}.", checks=", ".join(checks))


def diagram_frame(svg: str, name: str, labels: Labels) -> str:
    """Wrap an SVG for a web page. `name` must be unique among the page's diagrams."""
    # Few screen readers find an SVG's <desc> unless they are pointed to it.
    description, title = escape(quote(f"{name}/description")), escape(labels.gettext("Diagram"))
    svg = svg.replace("<desc>", f'<desc id="{description}" class="{_HIDDEN_FROM_SEARCH}">', 1)
    svg = svg.replace("<title>", f'<title class="{_HIDDEN_FROM_SEARCH}">')
    # A search snippet is the page's text without its tags, so only white space keeps the words apart.
    svg = svg.replace("</text>", "</text>\n")
    svg = svg.replace("<svg ", f'<svg aria-describedby="{description}" ', 1)
    return f'<div class="rdf-diagram" tabindex="0" role="group" aria-label="{title}">{svg}</div>'


def editor_address(builder: Builder, docname: str) -> str:
    return relative_uri(builder.get_target_uri(docname), f"{EDITOR}/site.json").removesuffix("site.json")


def script_labels(labels: Labels) -> dict[str, str]:
    """Return the translations of the script's labels as a data attribute. The script itself has the English."""
    gettext = labels.gettext
    words = {
        "Edit": gettext("Edit"),
        "Open in viewer": gettext("Open in viewer"),
        "Close the viewer": gettext("Close the viewer"),
        "Could not load the editor: one of its files is missing or incomplete. Check your connection.": gettext(
            "Could not load the editor: one of its files is missing or incomplete. Check your connection."
        ),
        "Try again": gettext("Try again"),
        "Editing and the viewer need the site to come from a web server. This page was opened as a file.": gettext(
            "Editing and the viewer need the site to come from a web server. This page was opened as a file."
        ),
        "Close": gettext("Close"),
        "Copied": gettext("Copied"),
        "Copy": gettext("Copy"),
        "Copy Turtle": gettext("Copy Turtle"),
        "Could not copy": gettext("Could not copy"),
        "Fit": gettext("Fit"),
        "Full screen": gettext("Full screen"),
        "Prefixes": gettext("Prefixes"),
        "Zoom in": gettext("Zoom in"),
        "Zoom out": gettext("Zoom out"),
        "show in the Turtle": gettext("show in the Turtle"),
    }
    return {"labels": json.dumps(words)} if labels.catalogues else {}


def _visit_box(translator: HTML5Translator, node: example_box) -> None:
    data: dict[str, Any] = {f"data-{name}": value for name, value in node["data"].items()}
    translator.body.append(translator.starttag(node, "div", CLASS=" ".join(NO_MATHS), **data))


def _visit_tabs(translator: HTML5Translator, node: tabs) -> None:
    translator.body.append(f'<div class="rdf-tabs" role="group" aria-label="{escape(node["label"])}">')


def _visit_panel(translator: HTML5Translator, node: panel) -> None:
    group, view = escape(quote(node["group"])), escape(node["view"])
    translator.body.append(
        f'<input class="rdf-tab" type="radio" name="{group}" id="{group}/{view}" value="{view}"'
        f'{" checked" if node["selected"] else ""}><label for="{group}/{view}">{escape(node["title"])}</label>\n'
        f'<div class="rdf-panel" data-view="{view}">'
    )


def _close(translator: HTML5Translator, node: nodes.Element) -> None:
    translator.body.append("</div>\n")


def _visit_resource(translator: HTML5Translator, node: resource_text) -> None:
    translator.body.append(f'<span data-rdf="{node["number"]}">{escape(node.astext())}</span>')
    raise nodes.SkipNode


def _visit_markup(translator: HTML5Translator, node: markup) -> None:
    translator.body.append(node["html"])
    raise nodes.SkipNode


def _add_static_files(app: Sphinx) -> None:
    if is_website(app.builder):
        for path in Path(__file__).parent.with_name("static").iterdir():
            write_if_changed(Path(app.outdir, "_static", path.name), path.read_bytes())


def add_assets(app: Sphinx, *, is_needed: bool) -> None:
    """Add our style and script to the page being written, if it needs them. Other pages stay as they were."""
    if is_website(app.builder) and (is_needed or app.registry.html_assets_policy == "always"):
        app.add_css_file("rdf-examples.css")
        app.add_js_file("rdf-examples.js", loading_method="defer")
        # It runs second, so that a link's view overrides the remembered one.
        app.add_js_file("rdf-examples-links.js", loading_method="defer")


def install(app: Sphinx) -> None:
    app.add_node(example_box, html=(_visit_box, _close))
    app.add_node(tabs, html=(_visit_tabs, _close))
    app.add_node(panel, html=(_visit_panel, _close))
    app.add_node(resource_text, html=(_visit_resource, None))
    app.add_node(code_lines, html=(visit_code_lines, None))
    app.add_node(markup, html=(_visit_markup, None))
    app.connect("builder-inited", _add_static_files)
