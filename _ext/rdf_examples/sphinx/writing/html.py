"""An example on a web page: its views as tabs.

The tabs are radio buttons, so they work without JavaScript, and the style sheet prints every view.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.util.osutil import relative_uri
from sphinx.writers.html5 import HTML5Translator

from ...text.files import write_if_changed
from ...views.choice import chosen_views
from ..nodes import example_box, markup, panel, resource_text, tabs
from ..site import Result, Site
from .blocks import view_nodes

_SHORT_PREFIX_BLOCK = 4
# Wider than this, a diagram fits no usual column with text of 10 px.
_LARGE_WIDTH = 880
_DOWNLOAD_TITLES = {"turtle": "Turtle", "jsonld": "JSON-LD", "svg": "SVG"}


def is_website(builder: Builder) -> bool:
    """An EPUB is HTML too, but its readers have no tabs and no downloads."""
    return builder.format == "html" and not getattr(builder, "embedded", False)


def example(
    code: nodes.literal_block,
    result: Result,
    findings: Sequence[nodes.Node],
    site: Site,
    builder: Builder,
    docname: str,
) -> example_box:
    made = {view["view"]: view for view in _panels(code, result, site)}
    # Whatever the author chose, a broken example shows its Turtle.
    panels = [
        made[name] for name in chosen_views(result.example.content.views, result.views.added) if name in made
    ] or [made["turtle"]]
    for index, view in enumerate(panels):
        view["group"], view["selected"] = f"{result.page}/{result.id}", index == 0
    page_uri = builder.get_target_uri(docname)
    box = example_box(classes=["rdf-example", f"rdf-{result.analysis.status}"])  # It inherits the code's too.
    box["classes"] += ["rdf-pinned"] * bool(result.example.content.views)
    box += [tabs("", *panels), *findings, markup(html=_footer(result, page_uri))]
    return box


def _panels(code: nodes.literal_block, result: Result, site: Site) -> Iterator[panel]:
    views = result.views
    # The search index gets the statements, without the namespaces above them.
    words = nodes.Text("\n".join(views.turtle.split("\n")[views.prefix_lines :]))
    turtle = markup("", words, html=_listing("turtle", _turtle_lines(code, result), views.header))
    yield panel("", turtle, view="turtle", title="Turtle")
    if views.jsonld:
        listing = _listing("json", [f"{line}\n" for line in views.jsonld_html])
        yield panel("", markup(html=listing), view="jsonld", title="JSON-LD")
    if views.drawing:
        drawing = views.drawing
        large = " rdf-large" * (drawing.width > _LARGE_WIDTH)
        # Few screen readers find an SVG's <desc> unless they are pointed to it.
        description = escape(quote(f"{result.page}/{result.id}/description"))
        picture = drawing.inline_svg(site.colours).replace("<desc>", f'<desc id="{description}">', 1)
        picture = picture.replace("<svg ", f'<svg aria-describedby="{description}" ', 1)
        svg = (
            f'<div class="rdf-diagram{large}" style="--rdf-width: {drawing.width}px" tabindex="0" role="group"'
            f' aria-label="Diagram">{picture}</div>'
        )
        yield panel("", markup(html=svg), view="diagram", title="Diagram")
    for name, view in views.added.items():
        body = nodes.container("", *view_nodes(view, views.numbers, max_depth=20), classes=["rdf-added", "no-search"])
        yield panel("", body, view=name, title=view.title)


def _turtle_lines(code: nodes.literal_block, result: Result) -> list[str]:
    """With line numbers and emphasis in the markup that Pygments gives them, which themes expect."""
    options: dict[str, Any] = code.get("highlight_args", {})
    lines = [f"{line}\n" for line in result.views.turtle_html]
    if code.get("linenos"):
        first = options.get("linenostart", 1)
        digits = len(str(first + len(lines) - 1))
        lines = [f'<span class="linenos">{number:>{digits}}</span>{line}' for number, line in enumerate(lines, first)]
    for number in set(options.get("hl_lines", ())):
        if 0 < number <= len(lines):
            lines[number - 1] = f'<span class="hll">{lines[number - 1]}</span>'
    count = result.views.prefix_lines
    if 0 < count < len(lines):
        block = "".join(lines[:count])
        # It starts folded if it is long, and holds nothing that the author or a finding points at.
        fold = count > _SHORT_PREFIX_BLOCK and not any(mark in block for mark in ("rdf-fault", 'class="hll"'))
        lines[:count] = [f'<span class="rdf-prefixes"{" data-fold" * fold}>{block}</span>']
    return lines


def _listing(language: str, lines: Sequence[str], header: str = "") -> str:
    # The empty span keeps a first line that is blank, which a parser drops straight after <pre>.
    copied = f' data-header="{escape(header)}"' if header else ""
    return (
        f'<div class="highlight-{language} notranslate"><div class="highlight">'
        f'<pre tabindex="0"{copied}><span></span>{"".join(lines)}</pre></div></div>'
    )


def _footer(result: Result, page_uri: str) -> str:
    checked = escape(result.checked)
    titles = _DOWNLOAD_TITLES | {name: view.title for name, view in result.views.added.items()}
    links = [
        f'<a href="{escape(relative_uri(page_uri, quote(path)))}" download>{escape(titles[view])}</a>'
        for view, path in result.files.items()
    ]
    return (
        f'<div class="rdf-footer"><span class="rdf-checked">{checked}</span> '
        f'<span class="rdf-links">Download {" ".join(links)} '
        f'<a class="rdf-permalink" href="#{escape(result.id)}" aria-label="Link to this example">Link</a></span></div>'
    )


def _visit_box(translator: HTML5Translator, node: example_box) -> None:
    translator.body.append(translator.starttag(node, "div"))


def _visit_tabs(translator: HTML5Translator, node: tabs) -> None:
    translator.body.append('<div class="rdf-tabs" role="group" aria-label="Views of this example">')


def _visit_panel(translator: HTML5Translator, node: panel) -> None:
    group, view = escape(quote(node["group"])), escape(node["view"])
    translator.body.append(
        f'<input class="rdf-tab" type="radio" name="{group}" id="{group}/{view}" value="{view}"'
        f'{" checked" * node["selected"]}><label for="{group}/{view}">{escape(node["title"])}</label>'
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
        app.add_css_file("rdf-examples.css")
        app.add_js_file("rdf-examples.js", loading_method="defer")


def install(app: Sphinx) -> None:
    app.add_node(example_box, html=(_visit_box, _close))
    app.add_node(tabs, html=(_visit_tabs, _close))
    app.add_node(panel, html=(_visit_panel, _close))
    app.add_node(resource_text, html=(_visit_resource, None))
    app.add_node(markup, html=(_visit_markup, None))
    app.connect("builder-inited", _add_static_files)
