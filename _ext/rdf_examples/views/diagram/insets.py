"""Choose the blank nodes that are shown as rows inside the card that holds them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence

from .links import Link, in_chains

# Each level takes room from the values, and a node that says more than this reads better as a card.
MAX_DEPTH = 6
MAX_STATEMENTS = 40


class Insets:
    """The blank nodes that become insets: those that are linked only to their holder, and to other insets.

    `holders` has, for each blank node that is mentioned once, the resource that mentions it.
    """

    def __init__(self, holders: Mapping[str, str], links: Sequence[Link[str]], size_of: Callable[[str], int]) -> None:
        self.holder: dict[str, str] = {}
        # The number of statements in each resource's insets.
        self.sizes: Counter[str] = Counter()
        depths: Counter[str] = Counter()
        neighbours = Counter(end for link in links for end in (link.first, link.second))
        leaves = [name for name in holders if neighbours[name] == 1]
        for name in leaves:
            size, holder = size_of(name) + self.sizes[name], holders[name]
            if size > MAX_STATEMENTS or depths[name] >= MAX_DEPTH:
                continue
            self.holder[name] = holder
            self.sizes[holder] += size
            depths[holder] = max(depths[holder], depths[name] + 1)
            neighbours[holder] -= 1
            if neighbours[holder] == 1 and holder in holders:
                leaves.append(holder)

    def __contains__(self, name: object) -> bool:
        return name in self.holder

    def card_of(self, name: str) -> str:
        while name in self.holder:
            name = self.holder[name]
        return name

    def with_holders(self, names: Iterable[str | None]) -> set[str]:
        """Return these resources, and every resource that holds one of them, directly or not."""
        found: set[str] = set()
        for name in names:
            while name and name not in found:
                found.add(name)
                name = self.holder.get(name)
        return found


def find_holders(links: Sequence[Link[str]], is_private: Callable[[str], bool]) -> dict[str, str]:
    """Return the resource that mentions each once-mentioned blank node. A node in a chain has no holder."""
    in_chain = in_chains(links)
    holders = {}
    for link in links:
        # Of two that mention each other, the first holds the second.
        for way in (link, link.flipped):
            if way.forward and is_private(way.second) and way.second not in in_chain:
                holders[way.second] = way.first
                break
    return holders
