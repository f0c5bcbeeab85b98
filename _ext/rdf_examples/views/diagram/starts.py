"""Find the resource that each part of an example is about, and turn the links to lead away from it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from .links import Link, by_end, in_chains

# A resource that leads to less than this share of the statements is a detail of whatever points at it.
_LEAST_SHARE = 1 / 4


def from_holders(links: Iterable[Link[str]], holders: Mapping[str, str]) -> list[Link[str]]:
    """Turn links so that a nested blank node comes after its holder and before its values, whatever the property."""

    def turned(link: Link[str]) -> Link[str]:
        ways = (link, link.flipped)
        held = (way for way in ways if holders.get(way.second) == way.first)
        naming = (way for way in ways if way.first in holders and way.forward)
        way = next(held, None) or next(naming, None)
        return replace(way, is_parental=False) if way else link

    return [turned(link) for link in links]


class Starts:
    """The main resource of each connected part. `sizes` counts each card's own statements, in the author's order."""

    def __init__(
        self,
        sizes: Mapping[str, int],
        in_insets: Counter[str],
        links: Sequence[Link[str]],
        holders: Mapping[str, str],
        lists: Collection[str],
        mentions: Collection[str],
    ) -> None:
        self.mentions = mentions
        self.sizes, self.in_insets, self.links, self.holders, self.lists = sizes, in_insets, links, holders, lists
        self.below, self.above = by_end(sizes, links)
        self.in_chain = in_chains(links)
        # What the starts lead to.
        self._reached: set[str] = set()
        self._nested: dict[str, int] = {}
        seen: set[str] = set()
        tops = [self._climb(name, self._visit(name, seen, self._neighbours)) for name in sizes if name not in seen]
        # A part that starts with a chain needs no start, since the chain's order gives one.
        self.names = {name: None for name in tops if name not in self.in_chain}

    def turned_links(self) -> list[Link[str]]:
        """Return the links, turned so that whatever points at a start comes after it, as do a blank node's holders."""
        turning = set()
        for start in self.names:
            for link in self.above[start]:
                first, second = link.first, link.second
                while first and (first, second) not in turning:
                    turning.add((first, second))
                    first, second = "" if first in self._reached else self.holders.get(first, ""), first
        return [link.flipped if (link.first, link.second) in turning else link for link in self.links]

    def _climb(self, name: str, total: int) -> str:
        """Go up from a part's first resource to its main one. Steps only add resources, so none is walked twice."""
        climbed: set[str] = set()
        size = 0
        while name not in climbed:
            climbed.add(name)
            size += self._visit(name, self._reached, self._children)
            above = [link for link in self.above[name] if link.first not in climbed]
            ways = [link.first for link in above if self._is_parent(link)]
            if size < total * _LEAST_SHARE:
                ways += [link.first for link in above if link.first not in self._reached]
            name = ways[0] if ways else name
        return name

    def _is_parent(self, link: Link[str]) -> bool:
        """Tell whether to climb a link. A record that names its parent stays the main one unless that is fuller."""
        if link.first in self.in_chain or link.first in self.lists or self.holders.get(link.second) == link.first:
            return True
        is_fuller = self._in_blank_nodes(link.first) >= self._in_blank_nodes(link.second)
        return link.is_parental and (is_fuller or link.first in self.mentions)

    def _in_blank_nodes(self, name: str) -> int:
        if name not in self._nested:
            self._nested[name] = self._visit(name, set(), self._held) - self.sizes[name]
        return self._nested[name]

    def _held(self, name: str) -> list[str]:
        return [child for child in self._children(name) if self.holders.get(child) == name]

    def _children(self, name: str) -> list[str]:
        return [link.second for link in self.below[name]]

    def _neighbours(self, name: str) -> list[str]:
        return [*self._children(name), *(link.first for link in self.above[name])]

    def _visit(self, name: str, seen: set[str], onward: Callable[[str], list[str]]) -> int:
        """Add all that `onward` reaches from a resource to `seen`, and return the number of statements added."""
        size, stack = 0, [name]
        while stack:
            if (name := stack.pop()) not in seen:
                seen.add(name)
                size += self.sizes[name] + self.in_insets[name]
                stack += onward(name)
        return size
