"""Measure, wrap and shorten text without asking the machine's fonts.

The widths are Helvetica's, which Arial and Liberation Sans share. The SVG makes each line take exactly
the measured length, so it fits its card in any font.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

# Thousandths of the font size, for the characters from space to tilde.
_ASCII = (
    "278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 "
    "556 556 278 278 584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778 "
    "667 778 722 667 611 722 667 944 667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556 "
    "556 222 222 500 222 833 556 556 556 556 333 500 278 556 500 722 500 500 500 334 260 334 584"
)
_WIDTHS = {chr(32 + index): int(units) / 1000 for index, units in enumerate(_ASCII.split())} | {"…": 1.0}
_WIDTHS["\u00a0"] = _WIDTHS[" "]
_BOLD = 1.08
_PIECE = re.compile(r"[^ /#:_-]*[ /#:_-]*")
# The same, but a prefixed name is one piece, and so is a literal's datatype.
_WORD = re.compile(r"(?:(?:\^\^)?[A-Za-z][A-Za-z0-9]*:(?=[A-Za-z])|\^+)?[^ /#:_^-]*[ /#:_-]*")
_SHORT_IRI = 52
_TAIL = 22

FONT_SIZE = 12


def _char_width(char: str) -> float:
    if unicodedata.combining(char):
        return 0
    if unicodedata.east_asian_width(char) in "WF":
        return 1
    return _WIDTHS.get(unicodedata.normalize("NFD", char)[0], 0.62)


@lru_cache(maxsize=4096)
def width(text: str, bold: bool = False) -> float:
    units = sum(_WIDTHS.get(char) or _char_width(char) for char in text)
    return units * FONT_SIZE * (_BOLD if bold else 1)


def wrap(text: str, room: float, most: int | None = None, bold: bool = False) -> list[str]:
    """Break after spaces and separators, or anywhere in a long word. Past `most` lines, cut with "…"."""
    if len(text) < 200 and width(text, bold) <= room:
        return [text]
    lines = [""]
    for piece in _pieces(text, room, bold, (_WORD, _PIECE)):
        if lines[-1] and width(lines[-1] + piece.rstrip(), bold) > room:
            if len(lines) == most:
                return [*lines[:-1], lines[-1].rstrip()[:-1] + "…"]
            lines.append("")
        lines[-1] += piece
    return lines


def _pieces(text: str, room: float, bold: bool, patterns: Sequence[re.Pattern[str]]) -> Iterator[str]:
    """Split a text by the first pattern, any piece that is too long by the next, and finally into characters."""
    if not patterns:
        yield from text
        return
    for match in patterns[0].finditer(text):
        if len(match[0]) < 200 and width(match[0], bold) <= room:
            yield match[0]
        else:
            yield from _pieces(match[0], room, bold, patterns[1:])


def shorten(iris: Iterable[str]) -> dict[str, str]:
    """Return a short form of each IRI, no two of them alike."""
    labels = {iri: _tail(iri) for iri in iris}
    for group in _alike(labels):
        # They end alike, so show where they first differ.
        first, last = min(group), max(group)
        same = next((index for index, char in enumerate(first) if char != last[index]), len(first))
        start = max(first.rfind("/", 0, same) + 1, same - 12)
        for iri in group:
            labels[iri] = iri if len(iri) <= _SHORT_IRI else f"…{iri[start : start + 24]}{labels[iri]}"
    for group in _alike(labels):
        labels |= {iri: iri for iri in group}
    return labels


def _tail(iri: str) -> str:
    bare = re.sub(r"^https?://", "", iri)
    if len(bare) <= _SHORT_IRI:
        return bare
    cuts = [index for index in range(len(bare) - _SHORT_IRI, len(bare) - 1) if bare[index] in "/#"]
    # Enough whole segments to mean something, or else as many as fit.
    cut = max((index for index in cuts if len(bare) - index >= _TAIL), default=min(cuts, default=-_SHORT_IRI))
    return "…" + bare[cut:]


def _alike(labels: dict[str, str]) -> list[list[str]]:
    groups: dict[str, list[str]] = {}
    for iri, label in labels.items():
        groups.setdefault(label, []).append(iri)
    return [group for group in groups.values() if len(group) > 1]
