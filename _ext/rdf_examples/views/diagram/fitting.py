"""Choose the most detailed drawing of an example that stays within about two screens."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from .cards import Diagram
from .detail import LEVELS, Detail, Mentions
from .geometry import Layout
from .layout import TALL, lay_out
from .model import Model
from .structure import MOST_FREE_CARDS

# The usual height of a legend.
_LEGEND = 70


def in_most_detail(model_at: Callable[[Detail], Model]) -> tuple[Diagram, Layout]:
    """Lay an example out at the first level of detail that fits. If none does, return the least tall."""
    tried = []
    for model in _models(model_at):
        if model.folded.is_cut and not model.detail.folds_similar:
            continue
        diagram, layout = lay_out(model)
        if model.detail.mentions == Mentions.ALL and not _all_links_meet(model, diagram):
            continue
        if layout.height + _LEGEND <= TALL:
            return diagram, layout
        tried.append((diagram, layout))
    return min(tried, key=lambda laid_out: laid_out[1].height)


def _models(model_at: Callable[[Detail], Model]) -> Iterator[Model]:
    """Yield a model for each level. A small example first gets one in which every blank node is a card."""
    first = model_at(LEVELS[0])
    if first.insets.holder and first.card_count + len(first.insets.holder) <= MOST_FREE_CARDS:
        yield model_at(replace(first.detail, has_insets=False))
    yield first
    yield from map(model_at, LEVELS[1:])


def _all_links_meet(model: Model, diagram: Diagram) -> bool:
    """Tell whether every link to the node of a mentioned resource is drawn."""
    drawn = {frozenset((edge.first, edge.second)) for edge in diagram.edges}
    ends = (frozenset((link.first, link.second)) for link in model.links)
    return all(pair in drawn for pair in ends if not pair.isdisjoint(model.mentions) and pair <= diagram.cards.keys())
