r"""Match `sh:pattern`, whose regular expressions are XPath's.

`re` is quickest, but it backtracks and cannot be stopped. So it gets only the values on which it is sure to be quick,
and the automaton gets the rest.

No library could replace the automaton. `regex` 2026.12.10 had not rejected 250 words against `^(\S+\s*){1,200}$` after
a second, and it is compiled code that the editor's files do not include. Oxigraph 0.5.13 refuses `^\w{1,255}$`,
back-references and look-ahead.
"""

from __future__ import annotations

import re
import warnings
from functools import cache
from math import inf, prod

from .automaton import Automaton, TooSlow
from .syntax_tree import Alternation, Atomic, IfMatched, LookAround, Node, Nodes, Reference, Repeat, parse
from .translation import BadPattern, in_python

__all__ = ["BadPattern", "TooSlow", "compiled"]

_FLAGS = {"i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL, "x": 0, "q": 0}
# `re` gets a value only if it can have no more ways than this to try, for each character.
_WAYS_FOR_A_CHARACTER = 128


@cache
def compiled(pattern: str, flags: str = "") -> Matcher:
    if unknown := sorted(set(flags) - _FLAGS.keys()):
        raise BadPattern(f"there is no flag {unknown[0]}; the flags are i, m, s, x and q")
    try:
        with warnings.catch_warnings(action="ignore"):
            return Matcher(re.compile(in_python(pattern, flags), sum(_FLAGS[flag] for flag in set(flags))))
    except re.error as error:  # Its position is in the translation, which the author never sees.
        raise BadPattern(error.msg) from error
    except (OverflowError, RecursionError, ValueError) as error:
        raise BadPattern(str(error)) from error


class Matcher:
    def __init__(self, regex: re.Pattern[str]) -> None:
        nodes = parse(regex)
        self._regex, self._automaton, self._longest_for_re = regex, Automaton(nodes), -1
        for length in (2**power for power in range(32)):
            if _ways(nodes, length) > _WAYS_FOR_A_CHARACTER * max(length, 32):
                break
            self._longest_for_re = length

    def search(self, text: str) -> bool:
        """Tell whether the pattern matches somewhere in the text. Raise `TooSlow` rather than take long."""
        if len(text) <= self._longest_for_re:
            return self._regex.search(text) is not None
        return self._automaton.search(text)


def _ways(nodes: Nodes, length: int) -> float:
    """Return an upper bound on the ways that backtracking tries, on a text of this length."""
    return prod((_ways_through(node, length) for node in nodes), start=1.0)


def _ways_through(node: Node, length: int) -> float:
    match node:
        case Alternation():
            return sum(_ways(option, length) for option in node.options)
        case IfMatched():
            return max(_ways(node.then, length), _ways(node.otherwise, length))
        case LookAround() | Atomic():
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
