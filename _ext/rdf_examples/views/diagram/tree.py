"""Choose the links that give a diagram its lanes: the chains, and for every other resource one parent."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from .links import Link, by_end


@dataclass
class Tree:
    """Parents and children, with chains. Only a chain's first member is a child, and the others are `following`."""

    roots: list[str] = field(default_factory=list)
    children: dict[str, list[str]] = field(default_factory=dict)
    following: dict[str, str] = field(default_factory=dict)
    # The link to each resource from its parent, or from the member before it in a chain.
    reached_by: dict[str, Link[str]] = field(default_factory=dict)

    def chain(self, name: str) -> list[str]:
        """Return a resource and all that follow it."""
        found = [name]
        while found[-1] in self.following:
            found.append(self.following[found[-1]])
        return found

    def in_order(self) -> Iterator[str]:
        """Yield the resources from top to bottom."""
        stack = self.roots[::-1]
        while stack:
            yield (name := stack.pop())
            stack += [self.following[name]] if name in self.following else []
            stack += self.children.get(name, [])[::-1]


class TreeBuilder:
    def __init__(self, resources: Sequence[str], links: Sequence[Link[str]], mentions: Collection[str]) -> None:
        self.resources, self.links, self.mentions, self.tree = resources, links, mentions, Tree()
        self.below, self.above = by_end(resources, links)
        # Union-find, so that no link closes a loop.
        self._group: dict[str, str] = {}
        self._in_chain: set[str] = set()
        # The pairs that must not become parent and child.
        self._forbidden: set[tuple[str, ...]] = set()

    def grow(self, lists: Collection[str]) -> Tree:
        tree = self.tree
        for link in self.links:
            if link.is_chain and link.first not in tree.following and self._join(link):
                tree.following[link.first] = link.second
                self._in_chain |= {link.first, link.second}
        # The longest goes first, so that pages stay in its column whatever else points at them.
        heads = [name for name in self.resources if name in tree.following and name not in tree.reached_by]
        chains = sorted(map(tree.chain, heads), key=len, reverse=True)
        targets = [name for chain in chains for name in self._claim_targets(chain)]
        targets += [link.second for name in lists for link in self.below[name] if self._adopt(link)]
        for chain in chains:
            self._attach_chain(chain)
        # A target that most rows share, such as their author, must not hang from one row and make it unlike the others.
        rows = {*targets, *self._in_chain}
        counts = Counter(link.second for name in rows for link in self.below[name])
        shared = {name for name, count in counts.items() if count > max(2, len(targets) // 2)}
        to_shared = ((name, link.second) for name in rows for link in self.below[name] if link.second in shared)
        self._forbidden = {pair for ends in to_shared for pair in permutations(ends)} | self._weaker_claims()
        self._descend(targets)
        seen: set[str] = set()
        for name in self.resources:
            if name not in seen:
                self._attach_rest(self._top(name), seen)
        tree.roots = [name for name in self.resources if name not in tree.reached_by]
        return tree

    def _weaker_claims(self) -> set[tuple[str, ...]]:
        """Return the links that a shared mention should not hang from: those of a card that shares more of them.

        Such a card's links can all be drawn with one track.
        """
        shared = [self.above[name] for name in self.mentions if len(self.above[name]) > 1]
        counts = Counter((link.first, *link.forward) for links in shared for link in links)
        weaker: set[tuple[str, ...]] = set()
        for links in shared:
            least = min(counts[link.first, *link.forward] for link in links)
            weaker |= {(link.first, link.second) for link in links if counts[link.first, *link.forward] > 2 * least}
        return weaker

    def _find(self, name: str) -> str:
        path = []
        while name in self._group:
            path.append(name)
            name = self._group[name]
        self._group |= dict.fromkeys(path, name)
        return name

    def _join(self, link: Link[str]) -> bool:
        if link.second in self.tree.reached_by or (one := self._find(link.first)) == (other := self._find(link.second)):
            return False
        self._group[other] = one
        self.tree.reached_by[link.second] = link
        return True

    def _adopt(self, link: Link[str]) -> bool:
        if is_new := (link.first, link.second) not in self._forbidden and self._join(link):
            self.tree.children.setdefault(link.first, []).append(link.second)
        return is_new

    def _claim_targets(self, chain: list[str]) -> list[str]:
        """Adopt and return what the members of a chain point at, except a target that many members share."""
        outward = [link for name in chain for link in self.below[name] if link.second not in self._in_chain]
        counts = Counter(link.second for link in outward)
        pointing_in = {link.first for link in self.above[chain[0]]}
        own = (link for link in outward if counts[link.second] < max(len(chain) // 2 + 1, 2))
        return [link.second for link in own if link.second not in pointing_in and self._adopt(link)]

    def _attach_chain(self, chain: list[str]) -> None:
        """Attach a chain to the parent of its head that has the most links to the whole chain."""
        ties = Counter(link.first for name in chain for link in self.above[name])
        for link in sorted(self.above[chain[0]], key=lambda link: -ties[link.first]):
            if self._adopt(link):
                return

    def _descend(self, names: Iterable[str], *, only_stated: bool = False) -> None:
        """Adopt all descendants. `only_stated` follows only links that the parent states, which take precedence."""
        queue = list(names)
        for name in queue:
            links = (link for link in self.below[name] if link.forward or not only_stated)
            queue += [link.second for link in links if self._adopt(link)]

    def _top(self, name: str) -> str:
        seen = set()
        while name not in seen:
            seen.add(name)
            if name in self.tree.reached_by:
                name = self.tree.reached_by[name].first
                continue
            name = next((link.first for link in self.above[name] if not self._is_beside(link.first, name)), name)
        return name

    def _is_beside(self, other: str, name: str) -> bool:
        """Tell whether `other` only shares the children of `name`, and so is not its parent."""
        own = {name, *(link.second for link in self.below[name])}
        return len(self.below[other]) > 1 and all(link.second in own for link in self.below[other])

    def _attach_rest(self, top: str, seen: set[str]) -> None:
        """Adopt everything below `top`, then attach what is left to any neighbour, whichever way the link points.

        A resource that is only mentioned is the last choice for such a neighbour.
        """
        tree, queue = self.tree, [top]
        described: deque[str] = deque()
        mentioned: deque[str] = deque()
        seen.add(top)
        self._descend([top], only_stated=True)
        for index, name in enumerate(queue):
            for link in self.below[name]:
                self._adopt(link)
            new = [*tree.children.get(name, ()), *filter(None, [tree.following.get(name)])]
            queue += [child for child in new if child not in seen]
            seen.update(new)
            (mentioned if name in self.mentions else described).append(name)
            while index == len(queue) - 1 and (described or mentioned):
                for link in self.above[(described or mentioned).popleft()]:
                    if link.first not in seen and self._adopt(link.flipped):
                        queue.append(link.first)
                        seen.add(link.first)
