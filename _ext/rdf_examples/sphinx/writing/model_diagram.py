"""Render `rdf-model`: the diagram, and under it notes on how to read it and what it leaves out."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from docutils import nodes

from ...views.model.draw import ModelDiagram
from ..nodes import markup, separated
from .html import diagram_frame, is_website, script_labels
from .links import PageLinks
from .pictures import picture_node


def model_diagram(links: PageLinks, page: str, names: str, *, is_overview: bool) -> Iterator[nodes.Node]:
    site = links.overview.site
    model = site.models.of(names, is_overview=is_overview)
    if not model.scope.sections:
        return
    if is_website(links.builder):
        yield markup(html=_box(links, model, "/".join([page, "rdf-model", *names.split()])))
    else:
        yield picture_node(links.builder, site, links.docname, model.drawing())
    for note in _notes(links, model):
        yield nodes.paragraph("", "", *note, classes=["rdf-model-note", "no-search"])


def _box(links: PageLinks, model: ModelDiagram, name: str) -> str:
    addresses = {}
    for section in model.scope.sections:
        if isinstance(link := links.in_profile(section.anchor, nodes.inline()), nodes.reference):
            addresses[section.anchor] = link.get("refuri") or f"#{link['refid']}"
    svg = model.drawing(addresses).inline_svg(links.overview.site.colours)
    # A page may have the same diagram twice.
    while not links.targets([name]):
        name += "/again"
    data = "".join(f' data-{key}="{escape(value)}"' for key, value in script_labels(links.labels).items())
    frame = diagram_frame(svg, name, links.labels)
    return f'<div class="rdf-example rdf-model-box"{data}><div class="rdf-panel">{frame}</div></div>'


def _notes(links: PageLinks, model: ModelDiagram) -> Iterator[list[nodes.Node]]:
    scope, gettext = model.scope, links.labels.gettext
    reading = []
    if links.builder.format in ("html", "latex") and any(card.rows for card in model.diagram.cards.values()):
        reading.append(gettext("Some relationships are written inside a box instead of being drawn as arrows."))
    if not scope.is_overview and any(arrow.is_shared for arrow in scope.arrows):
        reading.append(gettext("A count “in all” is for all the classes that the property leads to, taken together."))
    if scope.hides_links:
        named = ", ".join(section.title for section in scope.named)
        reading.append(gettext("Only the links from and to {classes} are shown.", classes=named))
    if reading:
        yield [nodes.Text(" ".join(reading))]
    if scope.left_out:
        names = ([links.in_profile(section.anchor, nodes.inline("", section.title))] for section in scope.left_out)
        yield [nodes.Text(gettext("Left out:") + " "), *separated(names, ", "), nodes.Text(".")]
    if scope.is_cut:
        advice = gettext(
            "A diagram has at most {count} cards. To draw others, name them after rdf-model or raise rdf_max_cards.",
            count=len(scope.sections),
        )
        yield [nodes.Text(advice)]
