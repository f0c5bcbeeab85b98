"""Give each JSON-LD block the Turtle blocks that stand beside it, one of which may be its twin."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf

from ..sources.example import Example
from .site_prefixes import InContext

# Enough for the markup of two tabs, or for a paragraph that introduces the second block.
_MOST_LINES_BETWEEN = 12


def with_neighbours(items: Sequence[InContext]) -> list[InContext]:
    """Return a page's examples. A Turtle block between two JSON-LD blocks goes to the nearer, or to both."""
    # The example at each index lies between the distances at that index and the next.
    distances = [inf, *(_distance(one.example, other.example) for one, other in pairwise(items)), inf]
    result = list(items)
    for index, item in enumerate(items):
        if not item.example.content.is_jsonld:
            continue
        beside = []
        for side, at, near, far in (("above", index - 1, index, index - 1), ("below", index + 1, index + 1, index + 2)):
            if distances[near] <= _MOST_LINES_BETWEEN and distances[near] <= distances[far]:
                content = items[at].example.content
                beside += [] if content.expect or content.select else [(side, content)]
        content = replace(item.example.content, beside=tuple(beside))
        result[index] = replace(item, example=replace(item.example, content=content))
    return result


def _distance(first: Example, second: Example) -> float:
    """Return the number of lines between two blocks in different languages, and infinity for any other two."""
    above, below = (item.start if item.content.is_block else item.directive for item in (first, second))
    if first.content.is_jsonld == second.content.is_jsonld or not above or not below or above.path != below.path:
        return inf
    length = first.content.text.rstrip("\n").count("\n") + 1 if first.content.is_block else 1
    return below.line - above.line - length
