"""A Python regular expression as a tree. Only this module knows the private form in which `re` parses one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any

# Nodes are compared by identity, which is quick.
Nodes = tuple["Node", ...]


@dataclass(eq=False)
class Leaf:
    """One character, or an anchor. `re` judges it, so classes and letter case mean the same as there."""

    compile: Callable[[], re.Pattern[str]]
    is_anchor: bool = False
    is_start: bool = False

    @cached_property
    def regex(self) -> re.Pattern[str]:
        return self.compile()


@dataclass(eq=False)
class Choice:
    options: tuple[Nodes, ...]


@dataclass(frozen=True)
class Repeat:
    body: Nodes
    least: int
    most: float
    is_lazy: bool
    may_be_empty: bool


@dataclass(eq=False)
class Look:
    body: Nodes
    # How many characters back it starts.
    behind: int
    is_negated: bool
    # It depends on nothing but the next character.
    is_near: bool


@dataclass(eq=False)
class Atomic:
    body: Nodes


@dataclass(eq=False)
class Mark:
    """Where a group opens or closes, if something refers to it."""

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
    otherwise: Nodes


Node = Leaf | Choice | Repeat | Look | Atomic | Mark | Reference | IfMatched
_ANY = Leaf(partial(re.compile, ".", re.DOTALL))


def parse(pattern: str, flags: int) -> Nodes:
    """For a search: unless the pattern is tied to the start, anything may come before it."""
    parsed = _parser.parse(pattern, flags)
    referred_to: set[int] = set()
    _Reader(referred_to).nodes(parsed, parsed.state.flags)
    nodes = _Reader(referred_to).nodes(parsed, parsed.state.flags)
    is_tied = nodes and isinstance(nodes[0], Leaf) and nodes[0].is_start
    return nodes if is_tied else (Repeat((_ANY,), 0, float("inf"), is_lazy=True, may_be_empty=False), *nodes)


@dataclass
class _Reader:
    # A first reading fills it, since a group comes before what refers to it.
    referred_to: set[int]

    def nodes(self, parsed: Any, flags: int) -> Nodes:
        return tuple(node for operator, value in parsed or () for node in self._node(operator, value, flags))

    def _node(self, operator: Any, value: Any, flags: int) -> Iterator[Node]:
        match operator.name, value:
            case "SUBPATTERN", (group, added, removed, body):
                inner = self.nodes(body, _compiler._combine_flags(flags, added, removed))
                yield from (Mark(group, True), *inner, Mark(group, False)) if group in self.referred_to else inner
            case "BRANCH", (_, options):
                yield Choice(tuple(self.nodes(option, flags) for option in options))
            case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT" as name, (least, most, body):
                limit = float("inf") if most == _parser.MAXREPEAT else most
                repeat = Repeat(self.nodes(body, flags), least, limit, name == "MIN_REPEAT", not body.getwidth()[0])
                yield Atomic((repeat,)) if name == "POSSESSIVE_REPEAT" else repeat
            case "ASSERT" | "ASSERT_NOT" as name, (direction, body):
                inner = self.nodes(body, flags)
                is_near = direction > 0 and [type(node) for node in inner] == [Leaf] and body.getwidth() == (1, 1)
                yield Look(inner, body.getwidth()[0] if direction < 0 else 0, name == "ASSERT_NOT", is_near)
            case "ATOMIC_GROUP", body:
                yield Atomic(self.nodes(body, flags))
            case "GROUPREF", group:
                self.referred_to.add(group)
                yield Reference(group, flags)
            case "GROUPREF_EXISTS", (group, then, otherwise):
                self.referred_to.add(group)
                yield IfMatched(group, self.nodes(then, flags), self.nodes(otherwise, flags))
            case name, _:
                starts = ["AT_BEGINNING_STRING", *(() if flags & re.MULTILINE else ["AT_BEGINNING"])]
                alone = _parser.SubPattern(_parser.State(), [(operator, value)])
                yield Leaf(
                    partial(_compiler.compile, alone, flags), name == "AT", name == "AT" and value.name in starts
                )
