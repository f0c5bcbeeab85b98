"""Lay a diagram out, and make its picture and its description."""

from __future__ import annotations

from collections.abc import Mapping

from ...text.findings import clip
from .cards import UNNAMED, Diagram, Kind
from .dot import to_dot
from .drawing import Drawing
from .layout import lay_out
from .model import Model
from .svg import to_svg


def draw(model: Model, numbers: Mapping[str, int], *, for_print: bool) -> Drawing:
    diagram, layout = lay_out(model)
    sentences = _describe(diagram)
    labels = diagram.labels
    summary = labels.gettext(
        "Diagram of {resources} and {links}",
        resources=labels.ngettext("{count} resource", "{count} resources", len(diagram.cards)),
        links=labels.ngettext("{count} link", "{count} links", len(diagram.edges)),
    )
    svg, width = to_svg(diagram, layout, numbers, summary, " ".join(sentences))
    dot = to_dot(diagram, layout) if for_print else ""
    return Drawing(svg, width, tuple(diagram.legend), sentences, dot, is_empty=not diagram.cards)


def _describe(diagram: Diagram) -> tuple[str, ...]:
    unnamed = [name for name, card in diagram.cards.items() if card.title.shown == UNNAMED]
    titles = {name: card.title.shown for name, card in diagram.cards.items()}
    titles |= {
        name: diagram.labels.gettext("blank node {number}", number=number) for number, name in enumerate(unnamed, 1)
    }
    links: dict[str, list[str]] = {name: [] for name in diagram.cards}
    for edge in diagram.edges:
        links[edge.first] += [f"{label.shown} {titles[edge.second]}" for label in edge.forward]
        links[edge.second] += [f"{label.shown} {titles[edge.first]}" for label in edge.backward]
    nothing = diagram.labels.gettext("not described further")
    sentences = [diagram.note] if diagram.note else []
    for name, card in diagram.cards.items():
        if card.title.kind == Kind.MORE:
            continue
        facts = [f"a {', '.join(kind.shown for kind in card.types)}"] if card.types else []
        facts += [row.in_words(lambda text: clip(text.shown, 200)) for row in (*card.rows, *card.on_hover)]
        if card.title.kind != Kind.LIST:
            facts += links[name]
        sentences.append(f"{titles[name]}: {'; '.join(facts) or nothing}.")
    return tuple(sentences)
