"""Choose how to match. `re` is quickest, but it backtracks, and nothing can stop it once it has begun."""

from __future__ import annotations

import re
from math import inf, prod

from .automaton import Automaton
from .tree import Atomic, Choice, IfMatched, Look, Node, Nodes, Reference, Repeat, parse

# `re` gets a value only if it can have no more ways than this to try, for each character.
_WAYS_FOR_A_CHARACTER = 128


class Matcher:
    def __init__(self, pattern: str, flags: int) -> None:
        self._regex = re.compile(pattern, flags)
        nodes = parse(pattern, flags)
        self._automaton = Automaton(nodes)
        self._longest_for_re = -1
        for length in (2**power for power in range(32)):
            if _ways(nodes, length) > _WAYS_FOR_A_CHARACTER * max(length, 32):
                break
            self._longest_for_re = length

    def search(self, text: str) -> bool:
        """It raises `TooSlow` rather than take long."""
        if len(text) <= self._longest_for_re:
            return self._regex.search(text) is not None
        return self._automaton.search(text)


def _ways(nodes: Nodes, length: int) -> float:
    """At most how many ways there are to try, on a text of this length."""
    return prod((_ways_through(node, length) for node in nodes), start=1.0)


def _ways_through(node: Node, length: int) -> float:
    match node:
        case Choice():
            return sum(_ways(option, length) for option in node.options)
        case IfMatched():
            return max(_ways(node.then, length), _ways(node.otherwise, length))
        case Look() | Atomic():
            return _ways(node.body, length)
        case Reference():
            return length
        case Repeat():
            each = _ways(node.body, length) + node.may_be_empty
            turns = max(min(node.most, length), node.least)
            try:
                return float(each**turns * (turns - node.least + 1))
            except OverflowError:
                return inf
    return 1.0
