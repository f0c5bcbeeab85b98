"""Choose the classes and the arrows of one diagram."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...settings import Settings
from ...shacl.profile.sections import ProfileSection
from ...shacl.rulebook import Rulebook
from .arrows import Arrow, is_a_kind
from .overview import overview_arrows


class ModelScope(NamedTuple):
    named: list[ProfileSection]
    sections: list[ProfileSection]
    arrows: list[Arrow]
    left_out: list[ProfileSection]
    # Whether the limit on cards has left some out.
    is_cut: bool
    # Whether the neighbours of the named classes have links of their own, which are not drawn.
    hides_links: bool
    is_overview: bool = False


def scope_of(rulebook: Rulebook, arrows: Sequence[Arrow], names: str, limit: int) -> ModelScope:
    everything = rulebook.profile.sections
    neighbours: dict[ProfileSection, set[ProfileSection]] = {section: set() for section in everything}
    for source, target in filter(None, (arrow.ends for arrow in arrows)):
        neighbours[source].add(target)
        neighbours[target].add(source)
    sources = {arrow.source for arrow in arrows}
    in_model = [item for item in everything if is_a_kind(item) or neighbours[item] or item in sources] or everything
    named = _named(rulebook, names)
    wanted = [item for item in in_model if not names or not neighbours[item].isdisjoint(named)]
    wanted = list(dict.fromkeys([*named, *wanted]))
    chosen = _best_linked(wanted, named[:limit], neighbours, limit)
    own = [arrow for arrow in arrows if arrow.source in chosen]
    # A link to a class that is left out stays, on its card.
    kept = [arrow for arrow in own if not names or arrow.source in named or arrow.target in named]
    left_out = [item for item in (in_model if names else everything) if item not in chosen]
    sections = [item for item in everything if item in chosen]
    return ModelScope(named, sections, kept, left_out, len(wanted) > limit, len(kept) < len(own))


def overview_scope(rulebook: Rulebook, arrows: Sequence[Arrow], names: str, settings: Settings) -> ModelScope:
    """Return the scope of an overview. It has no neighbours, and lists as left out only what the limit cuts."""
    named = _named(rulebook, names)
    scope = scope_of(rulebook, overview_arrows(arrows, named, settings), names, settings.max_cards)
    left_out = [item for item in scope.left_out if scope.is_cut and (not names or item in named)]
    return scope._replace(left_out=left_out, is_overview=True)


def _named(rulebook: Rulebook, names: str) -> list[ProfileSection]:
    """Return the sections that the names stand for. A name of both a class and a group stands for the class."""
    whole = {section.anchor: section for section in rulebook.profile.sections}
    found = []
    for sections in map(rulebook.sections_of, names.split()):
        found += [item for item in sections if whole[item.anchor] is item] or [whole[item.anchor] for item in sections]
    return list(dict.fromkeys(found))


def _best_linked(
    wanted: Sequence[ProfileSection],
    first: Collection[ProfileSection],
    neighbours: dict[ProfileSection, set[ProfileSection]],
    limit: int,
) -> set[ProfileSection]:
    """Choose up to `limit` classes, each with the most links to those before it, so that they stay connected."""
    if len(wanted) <= limit:
        return set(wanted)
    chosen = set(first)
    ties = Counter(other for section in first for other in neighbours[section])
    while len(chosen) < limit:
        rest = (item for item in wanted if item not in chosen)
        best = max(rest, key=lambda item: (ties[item], len(neighbours[item])))
        chosen.add(best)
        ties.update(neighbours[best])
    return chosen
