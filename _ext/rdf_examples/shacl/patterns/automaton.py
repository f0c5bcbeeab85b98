"""Match by following every way through a pattern at once, so that no character is read twice.

Each step is remembered, and so the usual cost of a character is one look-up. What can still be slow, such as a
reference to a group, draws on an allowance of work. It is counted and not timed, so it needs no signal or thread, and
is the same on every machine and in a browser.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import gt, itemgetter
from typing import NamedTuple

from .syntax_tree import Alternation, Atomic, GroupEdge, IfMatched, Leaf, LookAround, Node, Nodes, Reference, Repeat

# A second's work, or less. All the values share it, so that many slow ones do not add up.
_ALLOWANCE = 200_000
_EARNED_BY_A_CHARACTER = 16
# This many look-ups, or copied characters, cost as much as one step.
_LOOKUPS, _COPIED_CHARACTERS = 16, 1024
_MAX_REMEMBERED = 20_000

# For each group that has opened: its number, its text so far, and whether it is still open.
_Groups = tuple[tuple[int, str, bool], ...]


class TooSlow(Exception):
    pass


class _Way(NamedTuple):
    # What is still to be matched, after skipping `skip` characters.
    rest: Nodes
    groups: _Groups = ()
    skip: int = 0


class _Match(NamedTuple):
    end: int
    groups: _Groups


@dataclass
class _State:
    # In the order in which Perl would try them.
    ways: tuple[_Way, ...]
    # By the next character: the state after it, and the groups of a match that ends before it.
    steps: dict[object, tuple[_State, _Groups | None]] = field(default_factory=dict)
    # The key of a step that meets one of these also has the results of them all.
    looks: tuple[LookAround, ...] = ()


class Automaton:
    def __init__(self, nodes: Nodes) -> None:
        self._nodes = nodes
        self._states: dict[object, _State] = {}
        self._remembered = 0
        self._allowance = _ALLOWANCE

    def search(self, text: str) -> bool:
        self._allowance = min(max(self._allowance, 0) + _EARNED_BY_A_CHARACTER * (len(text) + 1), _ALLOWANCE)
        return self._match(_Way(self._nodes), text, 0) is not None

    def _match(self, way: _Way, text: str, start: int) -> _Match | None:
        state, found, last = self._state((way,), text[start - 1 : start]), None, len(text) - 1
        is_inner = way.rest is not self._nodes
        for at in range(start, len(text) + 1):
            # The last character has a key of its own, because Perl's $ matches before a final newline.
            key = text[at] if at < last else text[at:] * 2
            state, groups = state.steps.get(key) or self._step(state, key, text, at, is_inner=is_inner)
            if groups is not None:
                found = _Match(at, groups)
            if not state.ways:
                break
        if is_inner:  # The text is read once for the whole pattern, but often for a look-ahead.
            self._spend(2 + (at - start) // _LOOKUPS)
        return found

    def _state(self, ways: tuple[_Way, ...], previous: str) -> _State:
        """Return the shared state for these ways. Its key has all that an anchor can ask of the previous character."""
        key = ways, not previous, previous == "\n", previous.isalnum() or previous == "_", previous.isascii()
        return self._states.get(key) or self._states.setdefault(key, _State(ways))

    def _spend(self, work: int) -> None:
        self._allowance -= work
        if self._allowance < 0:
            raise TooSlow

    def _step(self, state: _State, key: str, text: str, at: int, *, is_inner: bool) -> tuple[_State, _Groups | None]:
        if state.looks and (known := state.steps.get((key, self._look_results(state, text, at)))):
            return known
        waiting, seen, onward, looks = list(reversed(state.ways)), set(), [], []
        matched, is_cacheable, char = None, True, text[at : at + 1]
        while waiting and matched is None:
            way = waiting.pop()
            self._spend(1 + sum(1 + len(held) // _COPIED_CHARACTERS for _, held, _ in way.groups) if way.groups else 1)
            if way in seen:
                # As in Perl, a turn of a loop that reads nothing is the last.
                if way.rest and isinstance(loop := way.rest[0], Repeat) and not loop.least and not way.skip:
                    waiting.append(_Way(way.rest[1:], way.groups))
                continue
            seen.add(way)
            if way.skip:
                onward.append(_Way(way.rest, _extended(way.groups, char), way.skip - 1))
            elif not way.rest:
                matched = way.groups
            elif isinstance(node := way.rest[0], Leaf) and not node.is_anchor:
                if node.regex.match(text, at):
                    onward.append(_Way(way.rest[1:], _extended(way.groups, char)))
            else:
                if isinstance(node, LookAround) and not node.reads_one_character:
                    looks.append(node)
                    is_cacheable &= not way.groups
                is_cacheable &= not isinstance(node, Atomic | Reference)
                waiting += reversed(self._ways_past(node, _Way(way.rest[1:], way.groups), text, at))
        if self._remembered > _MAX_REMEMBERED:
            self._states, self._remembered = {}, 0
        self._remembered += 1 + len(onward) // 8
        step = self._state(_without_redundant(onward, keep_order=is_inner), char), matched
        if is_cacheable:
            state.looks = tuple(dict.fromkeys([*state.looks, *looks]))
            state.steps[(key, self._look_results(state, text, at)) if looks else key] = step
        return step

    def _look_results(self, state: _State, text: str, at: int) -> tuple[_Groups | None, ...]:
        found = (self._inner(look.body, (), text, at - look.behind) for look in state.looks)
        return tuple(match and match.groups for match in found)

    def _ways_past(self, node: Node, after: _Way, text: str, at: int) -> Sequence[_Way]:
        """Return the ways that lead on from a node that reads no character by itself."""
        rest, groups, _ = after
        match node:
            case Leaf():
                return [after] if node.regex.match(text, at) else []
            case Alternation():
                return [_Way(option + rest, groups) for option in node.options]
            case Repeat():
                fewer = Repeat(node.body, max(node.least - 1, 0), node.most - 1, node.is_lazy, node.may_be_empty)
                again = [_Way((*node.body, fewer, *rest), groups)] if node.most else []
                return again if node.least else [after, *again] if node.is_lazy else [*again, after]
            case LookAround():
                found = self._inner(node.body, groups, text, at - node.behind)
                if node.is_negated:
                    return [] if found else [after]
                return [_Way(rest, found.groups)] if found else []
            case Atomic():
                found = self._inner(node.body, groups, text, at)
                return [_Way(rest, found.groups, found.end - at)] if found else []
            case GroupEdge():
                others = (group for group in groups if group[0] != node.group)
                own = node.group, "" if node.opens else _text_of(groups, node.group) or "", node.opens
                return [_Way(rest, tuple(sorted([*others, own])))]
            case IfMatched():
                return [_Way((node.otherwise if _text_of(groups, node.group) is None else node.then) + rest, groups)]
            case Reference():
                if (wanted := _text_of(groups, node.group)) is None:
                    return []
                here = text[at : at + len(wanted)]
                is_same = here.lower() == wanted.lower() if node.flags & re.IGNORECASE else here == wanted
                return [_Way(rest, groups, len(wanted))] if is_same else []

    def _inner(self, body: Nodes, groups: _Groups, text: str, at: int) -> _Match | None:
        """Match the body of a look-around or an atomic group.

        The groups that are open around it get their characters later, when the outer match reads them.
        """
        if at < 0:
            return None
        if not groups:
            return self._match(_Way(body), text, at)
        closed = tuple(group for group in groups if not group[2])
        found = self._match(_Way(body, closed), text, at)
        return found and _Match(found.end, tuple(sorted({*found.groups, *(group for group in groups if group[2])})))


def _without_redundant(ways: list[_Way], *, keep_order: bool) -> tuple[_Way, ...]:
    """Drop each way that differs from another only in having fewer turns of its loops left.

    Otherwise `(a+ ?){1,300}` has a way for every count. The order decides what an atomic group or a look-around
    matches, so there a way yields only to an earlier one.
    """
    counted = [([node.most for node in way.rest if isinstance(node, Repeat)], way) for way in ways]
    kept, turns_of = [], dict[object, list[float]]()
    for turns, way in counted if keep_order else sorted(counted, key=itemgetter(0), reverse=True):
        rest = tuple((node.body, node.least) if isinstance(node, Repeat) else node for node in way.rest)
        if (key := (rest, way.groups, way.skip)) not in turns_of or any(map(gt, turns, turns_of[key])):
            turns_of[key] = turns
            kept.append(way)
    return tuple(kept)


def _extended(groups: _Groups, char: str) -> _Groups:
    return groups and tuple((number, text + char if is_open else text, is_open) for number, text, is_open in groups)


def _text_of(groups: _Groups, wanted: int) -> str | None:
    return next((text for number, text, _ in groups if number == wanted), None)
