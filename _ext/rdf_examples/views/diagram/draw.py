"""Make the picture and the description of a diagram that is laid out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...findings import clip
from ...labels import Labels
from .cards import UNNAMED, Card, Diagram, TextKind
from .dot import pages_of, to_dot
from .drawing import Drawing
from .geometry import Layout
from .svg import to_svg


def draw(diagram: Diagram, layout: Layout, numbers: Mapping[str, int], *, for_print: bool) -> Drawing:
    """Draw an example's diagram or a model's."""
    svg, width = to_svg(diagram, layout, numbers)
    dot, pages = (to_dot(diagram, layout), pages_of(diagram, layout)) if for_print else ("", ())
    return Drawing(svg, width, tuple(diagram.legend), diagram.sentences, dot, pages, is_empty=not diagram.cards)


def summary_of(resources: str, link_count: int, labels: Labels) -> str:
    links = labels.ngettext("{count} link", "{count} links", link_count)
    return labels.gettext("Diagram of {resources} and {links}", resources=resources, links=links)


def described(diagram: Diagram) -> Diagram:
    """Return an example's diagram with its text alternative."""
    resources = diagram.labels.ngettext("{count} resource", "{count} resources", len(diagram.cards))
    summary = summary_of(resources, len(diagram.edges), diagram.labels)
    return replace(diagram, summary=summary, sentences=_sentences(diagram))


def _sentences(diagram: Diagram) -> tuple[str, ...]:
    unnamed = [name for name, card in diagram.cards.items() if _is_unnamed(card)]
    titles = {name: _name(card) for name, card in diagram.cards.items()}
    for number, name in enumerate(unnamed, 1):
        titles[name] = diagram.labels.gettext("blank node {number}", number=number)
    links: dict[str, list[str]] = {name: [] for name in diagram.cards}
    for edge in diagram.edges:
        links[edge.first] += [f"{label.shown} {titles[edge.second]}" for label in edge.forward]
        links[edge.second] += [f"{label.shown} {titles[edge.first]}" for label in edge.backward]
    nothing = diagram.labels.gettext("not described further")
    sentences = [" ".join(diagram.notes)] if diagram.notes else []
    for name, card in diagram.cards.items():
        if card.title.kind == TextKind.MORE or card.is_mention:
            continue
        facts = [f"a {', '.join(kind.shown for kind in card.types)}"] if card.types else []
        facts += [card.title.shown] if name in unnamed and card.title.shown != UNNAMED else []
        facts += [row.in_words(lambda text: clip(text.shown, 200)) for row in (*card.rows, *card.on_hover)]
        if card.title.kind != TextKind.LIST or not (card.rows or card.on_hover):
            facts += links[name]
        sentences.append(f"{titles[name]}: {'; '.join(facts) or nothing}.")
    if mentioned := [titles[name] for name, card in diagram.cards.items() if card.is_mention]:
        sentences.append(diagram.labels.gettext("Mentioned, but not described: {names}.", names=", ".join(mentioned)))
    return tuple(sentences)


def _is_unnamed(card: Card) -> bool:
    return card.title.kind == TextKind.BLANK and not card.title.shown.startswith("_:")


def _name(card: Card) -> str:
    return card.rows[0].values_in_words() if card.is_mention and card.rows else card.title.shown
