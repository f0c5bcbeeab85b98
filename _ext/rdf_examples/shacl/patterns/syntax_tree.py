"""Parse a Python regular expression into a tree. `re` must have accepted it, so nothing here reports an error."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from math import inf

_TOKEN = re.compile(
    r"""(?P<comment>\(\?\#(?:\\.|[^)\\])*\))
    |\(\?(?P<global_flags>[a-z]+)\)
    |(?P<reference>\(\?P=[^)]+\)|\\(?![0-7]{3})[1-9][0-9]?)
    |(?P<opening>\((?:\?(?:[=!>]|<[=!]|P<[^>]+>|\([^)]+\)|[a-z-]*:))?)
    |(?P<count>[*+?]|\{(?:[0-9]+|[0-9]*,[0-9]*)\})(?P<mode>[?+]?)
    |\[\^?\]?(?:\\.|[^\]\\])*\]
    |\\(?:x..|u.{4}|U.{8}|N\{[^}]*\}|[0-7]{1,3}|.)
    |.""",
    re.VERBOSE | re.DOTALL,
)
_IGNORED_IF_VERBOSE = re.compile(r"(?:\s|#(?:\\.|[^\n\\])*)*", re.ASCII | re.DOTALL)
_ANCHORS = ("^", "$", r"\A", r"\Z", r"\z", r"\b", r"\B")
_COUNTS = {"*": "{0,}", "+": "{1,}", "?": "{0,1}"}

# Nodes are compared by identity, which is quick. Only `Repeat` is compared by value.
Nodes = tuple["Node", ...]


@dataclass(eq=False)
class Leaf:
    """One character, or an anchor. `re` matches it, so classes and letter case mean the same as there."""

    source: str
    flags: int
    is_anchor: bool = False

    @cached_property
    def regex(self) -> re.Pattern[str]:
        return re.compile(self.source, self.flags)


@dataclass(eq=False)
class Alternation:
    options: tuple[Nodes, ...]


@dataclass(frozen=True)
class Repeat:
    body: Nodes
    least: int
    most: float
    is_lazy: bool
    may_be_empty: bool


@dataclass(eq=False)
class LookAround:
    body: Nodes
    # How many characters back it starts.
    behind: int
    is_negated: bool
    reads_one_character: bool


@dataclass(eq=False)
class Atomic:
    body: Nodes


@dataclass(eq=False)
class GroupEdge:
    """The start or end of a group that something refers to."""

    group: int
    opens: bool


@dataclass(eq=False)
class Reference:
    group: int
    flags: int


@dataclass(eq=False)
class IfMatched:
    group: int
    then: Nodes
    otherwise: Nodes = ()


Node = Leaf | Alternation | Repeat | LookAround | Atomic | GroupEdge | Reference | IfMatched


def parse(regex: re.Pattern[str]) -> Nodes:
    """Return the nodes for a search: unless the pattern is anchored at the start, any text may come before it."""
    referenced: set[int] = set()
    _PatternParser(regex, referenced).options(regex.flags)  # A group comes before whatever refers to it.
    nodes = _either(_PatternParser(regex, referenced).options(regex.flags))
    any_text = Repeat((Leaf(".", re.DOTALL),), 0, inf, is_lazy=True, may_be_empty=False)
    return nodes if _is_anchored(nodes) else (any_text, *nodes)


def _is_anchored(nodes: Nodes) -> bool:
    match nodes[:1]:
        case [Leaf(source, flags)]:
            return source == r"\A" or (source == "^" and not flags & re.MULTILINE)
        case [Alternation(options)]:
            return all(map(_is_anchored, options))
    return False


def _either(options: list[Nodes]) -> Nodes:
    return options[0] if len(options) == 1 else (Alternation(tuple(options)),)


class _PatternParser:
    def __init__(self, regex: re.Pattern[str], referenced: set[int]) -> None:
        self._regex, self._referenced = regex, referenced
        self._at = self._groups = 0
        self._group_widths: dict[int, int] = {}

    def options(self, flags: int) -> list[Nodes]:
        """Read the alternatives up to the next closing bracket, or the end."""
        options: list[list[Nodes]] = [[]]
        while (token := self._next_token(flags)) and token[0] != ")":
            items = options[-1]
            if token[0] == "|":
                options.append([])
            elif token["count"]:
                items[-1] = (self._repeat(items[-1], token["count"], token["mode"]),)
            elif token["opening"]:
                items.append(self._group(token[0], flags))
            elif token["reference"]:
                items.append((Reference(self._refer_to(token[0].removeprefix("(?P=").strip("\\)")), flags),))
            elif not token["comment"] and not token["global_flags"]:
                items.append((Leaf(token[0], flags, token[0] in _ANCHORS),))
        return [tuple(node for item in items for node in item) for items in options]

    def _next_token(self, flags: int) -> re.Match[str] | None:
        if flags & re.VERBOSE and (ignored := _IGNORED_IF_VERBOSE.match(self._regex.pattern, self._at)):
            self._at = ignored.end()
        if token := _TOKEN.match(self._regex.pattern, self._at):
            self._at = token.end()
        return token

    def _repeat(self, body: Nodes, count: str, mode: str) -> Node:
        bounds = _COUNTS.get(count, count)[1:-1].split(",")
        least, most = int(bounds[0] or 0), int(bounds[-1]) if bounds[-1] else inf
        repeat = Repeat(body, least, most, is_lazy=mode == "?", may_be_empty=not self._width(body))
        return Atomic((repeat,)) if mode == "+" else repeat

    def _group(self, opening: str, flags: int) -> Nodes:
        if opening.startswith("(?("):
            return (IfMatched(self._refer_to(opening[3:-1]), *self.options(flags)),)
        if opening.endswith(":"):
            added, _, removed = opening[2:-1].upper().partition("-")
            if "A" in added or "U" in added:
                flags &= ~(re.ASCII | re.UNICODE)
            on, off = (sum(re.RegexFlag[letter] for letter in set(letters)) for letters in (added, removed))
            return _either(self.options((flags | on) & ~off))
        if opening == "(?>":
            return (Atomic(_either(self.options(flags))),)
        if opening.endswith(("=", "!")):
            body, is_behind = _either(self.options(flags)), "<" in opening
            is_one = not is_behind and [type(node) for node in body] == [Leaf] and self._width(body) == 1
            return (LookAround(body, self._width(body) if is_behind else 0, opening.endswith("!"), is_one),)
        group = self._groups = self._groups + 1
        body = _either(self.options(flags))
        self._group_widths[group] = self._width(body)
        return (GroupEdge(group, True), *body, GroupEdge(group, False)) if group in self._referenced else body

    def _refer_to(self, name: str) -> int:
        self._referenced.add(group := self._regex.groupindex.get(name) or int(name))
        return group

    def _width(self, nodes: Nodes) -> int:
        """Return the fewest characters that the nodes can match."""
        width = 0
        for node in nodes:
            match node:
                case Leaf(is_anchor=False):
                    width += 1
                case Alternation():
                    width += min(map(self._width, node.options))
                case IfMatched():
                    width += min(self._width(node.then), self._width(node.otherwise))
                case Repeat():
                    width += node.least * self._width(node.body)
                case Atomic():
                    width += self._width(node.body)
                case Reference():
                    width += self._group_widths[node.group]
        return width
