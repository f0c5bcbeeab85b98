"""Keep `:emphasize-lines:` meaning the same lines when a correction adds some."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..sources.edited_file import SourceFile

# The option, or MyST's attribute. A value that goes on to the next line ends in a comma, and is not matched.
_EMPHASIS = re.compile(
    r"""(^[\s>]*:?emphasize-lines:\s*["']?|^[\s>]*\{.*\bemphasize-lines=["']?)([0-9, -]*[0-9-])(?![0-9, -]*,)"""
)
_OPTIONS_END = re.compile(r"[\s>]*($|```|~~~|:::)")


def renumber(page: SourceFile, directive_line: int, added: Sequence[int]) -> bool:
    """False if the option is not found."""
    # MyST can give a fence its options on the line above.
    for number in range(max(directive_line - 1, 1), len(page.lines) + 1):
        line = page.lines[number - 1]
        if number > directive_line and _OPTIONS_END.match(line):
            break
        if match := _EMPHASIS.search(line):
            spec = re.sub(r"([0-9]*)-([0-9]*)|[0-9]+", lambda item: _moved(item, added), match[2])
            page.replace(number, *match.span(2), spec)
            return True
    return False


def _moved(item: re.Match[str], added: Sequence[int]) -> str:
    """The new lines are all in one place: `added` holds their positions from 0."""
    kept, shift = added[0], len(added)

    def moved(number: str) -> str:
        return str(int(number) + shift * (int(number) > kept)) if number else ""

    if item[1] is None:
        return moved(item[0])
    first, last = item[1] or "1", item[2]
    if int(first) <= kept < int(last or kept + 1):
        return f"{first}-{kept},{kept + shift + 1}-{moved(last)}"
    return f"{moved(first)}-{moved(last)}"
