"""Join the statements between two resources into one link, and tell which of the two comes first."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Generic, TypeVar

from ...rdf.iris import split_iri

# With no settings, a property's name says which way it points: memberOf, proxyIn, hasParent, next.
_TO_PARENT = re.compile(r".+[a-z](Of|In)|(has)?[pP]arent|broader(Transitive)?|inScheme|inSeries|up")
_TO_CHILD = re.compile(r"has(Member|Part|File|Child)|member|contains|narrower(Transitive)?")
_TO_NEXT = re.compile(r"next([A-Z]\w*)?")
_TO_PREVIOUS = re.compile(r"prev(ious)?([A-Z]\w*)?")
# A property: first its IRI, and in a diagram its text.
Label = TypeVar("Label")


@dataclass(slots=True)
class Link(Generic[Label]):
    """All the statements between two resources.

    `first` is the parent, or the earlier one in a chain. `forward` has the properties that lead from it.
    """

    first: str
    second: str
    forward: list[Label] = field(default_factory=list)
    backward: list[Label] = field(default_factory=list)
    is_chain: bool = False
    # Whether a property says that `second` belongs to `first`.
    is_parental: bool = False
    # In a model: its only meaning is that one class extends the other.
    is_dashed: bool = False
    # In lanes: it is not an edge of the tree, so it runs on a track beside the cards.
    is_aside: bool = False

    @property
    def flipped(self) -> Link[Label]:
        if self.first == self.second:
            return self
        return Link(self.second, self.first, self.backward, self.forward, self.is_chain)


def by_end(names: Collection[str], links: Iterable[Link[str]]) -> tuple[dict[str, list[Link[str]]], ...]:
    """Return the links below each resource, and the links above it."""
    below: dict[str, list[Link[str]]] = {name: [] for name in names}
    above: dict[str, list[Link[str]]] = {name: [] for name in names}
    for link in links:
        below[link.first].append(link)
        above[link.second].append(link)
    return below, above


def in_chains(links: Iterable[Link[str]]) -> set[str]:
    return {end for link in links if link.is_chain for end in (link.first, link.second)}


def find_links(
    statements: Iterable[tuple[str, str, str]], to_parent: Collection[str] | None, to_next: Collection[str] | None
) -> list[Link[str]]:
    @cache
    def meaning(predicate: str) -> tuple[bool, bool, bool]:
        """Tell whether a property leads up or back, whether it makes a chain, and whether it leads to a child."""
        name = split_iri(predicate)[1]
        is_back = bool(_TO_PREVIOUS.fullmatch(name))
        is_up = bool(_TO_PARENT.fullmatch(name)) if to_parent is None else predicate in to_parent
        is_next = bool(_TO_NEXT.fullmatch(name)) if to_next is None else predicate in to_next
        return is_back or is_up, is_back or is_next, bool(_TO_CHILD.fullmatch(name))

    links: dict[tuple[str, str], Link[str]] = {}
    for subject, predicate, value in statements:
        is_upward, is_chain, is_downward = meaning(predicate)
        first, second = (value, subject) if is_upward else (subject, value)
        pair = (subject, value) if subject < value else (value, subject)
        link = links.get(pair) or Link(first, second)
        must_flip = (is_upward or is_chain) and not link.is_chain and link.first != first
        links[pair] = link = link.flipped if must_flip else link
        (link.forward if link.first == subject else link.backward).append(predicate)
        link.is_chain |= is_chain
        link.is_parental |= (is_upward or is_downward) and link.first == first
    return list(links.values())
