"""Choose the fixes that can be trusted: together they leave an example with fewer findings, and with no new one."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from ..findings import Code, Edit, Fault, Severity
from ..sources.example import Content

# Returns the faults in a text's statements. The rules are left out: a fixed term may well bring one into play.
FindFaults = Callable[[Content], Sequence[Fault]]
_MOST_ROUNDS = 5
# Each try reads the whole text again.
_MOST_TRIES = 40


class Line(NamedTuple):
    # Its index in the example as it was. None for a line that is added.
    origin: int | None
    text: str


class _Draft:
    """An example after some edits, with the faults that it has then."""

    def __init__(self, lines: list[Line], content: Content, find_faults: FindFaults) -> None:
        self.lines, self._content, self._find_faults = lines, content, find_faults
        self._starts = list(accumulate((len(line.text) + 1 for line in lines), initial=0))
        self.faults = find_faults(replace(content, text="\n".join(line.text for line in lines)))
        serious = (fault for fault in self.faults if fault.severity != Severity.NOTE)
        self._findings = Counter(map(self._finding, serious))

    def _finding(self, fault: Fault) -> tuple[str, int | None]:
        return fault.code, self.lines[self._row(fault.start)].origin

    def _row(self, offset: int) -> int:
        return min(bisect_right(self._starts, max(offset, 0)), len(self.lines)) - 1

    def _edited(self, edits: Iterable[Edit]) -> _Draft:
        lines, reached = list(self.lines), self._starts[-1]
        for start, end, new in sorted(set(edits), reverse=True):
            row = self._row(start)
            old, column = lines[row].text, start - self._starts[row]
            if new.endswith("\n"):
                lines.insert(row, Line(None, indent_of(lines[max(row - 1, 0)].text) + new[:-1]))
            elif end <= reached:  # Of two edits to the same characters, the other has its turn in the next round.
                lines[row] = lines[row]._replace(text=old[:column] + new + old[column + end - start :])
                reached = start
        return _Draft(lines, self._content, self._find_faults)

    def _after(self, faults: Sequence[Fault]) -> _Draft | None:
        """Return the draft with these faults fixed, or None if that is no improvement."""
        draft = self._edited(edit for fault in faults for edit in fault.fix)
        if any(fault.code == Code.MISSING_SCHEME for fault in faults):
            # Only once its scheme is fixed can an IRI be seen to be in a wrong namespace.
            uncovered = (fault for fault in draft.faults if draft._finding(fault) not in self._findings)
            if edits := [edit for fault in uncovered if fault.code == Code.WRONG_NAMESPACE for edit in fault.fix]:
                draft = draft._edited(edits)
        is_still_broken = any(map(_is_syntax, faults)) and any(map(_is_syntax, draft.faults))
        return draft if not is_still_broken and draft._findings < self._findings else None

    def improved(self) -> tuple[list[Fault], _Draft]:
        """Return the faults whose fixes can be trusted, and the result of making them."""
        fixable = [fault for fault in self.faults if fault.fix]
        if fixable and (draft := self._after(fixable)):
            return fixable, draft
        # The punctuation of a text is fixed whole or not at all.
        groups = [list(filter(_is_syntax, fixable)), *([fault] for fault in fixable if not _is_syntax(fault))]
        trusted: list[Fault] = []
        best = self
        for group in filter(None, groups[:_MOST_TRIES]):
            if (draft := self._after([*trusted, *group])) and draft._findings < best._findings:
                trusted, best = [*trusted, *group], draft
        return trusted, best


def _is_syntax(fault: Fault) -> bool:
    return fault.code == Code.SYNTAX


def _unedited(content: Content, find_faults: FindFaults) -> _Draft:
    return _Draft([Line(*entry) for entry in enumerate(content.text.split("\n"))], content, find_faults)


def trusted_fixes(content: Content, find_faults: FindFaults) -> set[tuple[Edit, ...]]:
    return {fault.fix for fault in _unedited(content, find_faults).improved()[0]}


def corrected(content: Content, find_faults: FindFaults) -> list[Line]:
    """Return the lines after all trusted fixes. One fix can uncover another, so there are several rounds."""
    draft = _unedited(content, find_faults)
    for _ in range(_MOST_ROUNDS):
        made, draft = draft.improved()
        if not made:
            break
    return draft.lines


def indent_of(text: str) -> str:
    return text[: len(text) - len(text.lstrip(" \t"))]
