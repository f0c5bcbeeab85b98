"""What `rdf-model` prints: the diagram, and under it how to read it and what it leaves out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape

from docutils import nodes

from ...shacl.profile.sections import Section
from ...views.model.draw import ModelDiagram
from ..nodes import markup
from .html import diagram_frame, is_website, script_labels
from .links import Links
from .pictures import picture_node


def model_diagram(links: Links, page: str, names: str) -> Iterator[nodes.Node]:
    site = links.overview.site
    model = site.models.of(names)
    if not model.scope.sections:
        return
    if is_website(links.builder):
        yield markup(html=_box(links, model, "/".join([page, "rdf-model", *names.split()])))
    else:
        yield picture_node(links.builder, site, links.docname, model.drawing())
    for note in _notes(links, model):
        yield nodes.paragraph("", "", *note, classes=["rdf-model-note", "no-search"])


def _box(links: Links, model: ModelDiagram, name: str) -> str:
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


def _notes(links: Links, model: ModelDiagram) -> Iterator[list[nodes.Node]]:
    scope, gettext = model.scope, links.labels.gettext
    reading = []
    if links.builder.format in ("html", "latex") and any(card.rows for card in model.diagram.cards.values()):
        reading.append(gettext("Some links are listed on their cards, not drawn."))
    if any(arrow.is_shared for arrow in scope.arrows):
        reading.append(gettext("A count “in all” is for all the classes that the property leads to, taken together."))
    if scope.hides_links:
        named = ", ".join(section.title for section in scope.named)
        reading.append(gettext("Only the links from and to {classes} are shown.", classes=named))
    if reading:
        yield [nodes.Text(" ".join(reading))]
    if scope.left_out:
        yield [nodes.Text(gettext("Left out:") + " "), *_linked(links, scope.left_out), nodes.Text(".")]
    if scope.is_cut:
        advice = gettext(
            "A diagram has at most {count} cards. To draw others, name them after rdf-model or raise rdf_max_cards.",
            count=len(scope.sections),
        )
        yield [nodes.Text(advice)]


def _linked(links: Links, sections: Sequence[Section]) -> Iterator[nodes.Node]:
    for index, section in enumerate(sections):
        yield from [nodes.Text(", ")] * bool(index)
        yield links.in_profile(section.anchor, nodes.inline("", section.title))
