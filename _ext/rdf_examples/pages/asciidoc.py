"""Read the listings of AsciiDoc: `[source,turtle]`, and those with no language."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..formats.languages import labelled
from ..sources.positions import Place
from .blocks import SKIP_COMMENT, SKIP_WORD, PageBuilder, block, place_lines
from .namespace_tables import in_pipe_tables

_HEAD = re.compile(r"\[(?:(?:source|listing|literal)[^,\]]*|(?=,))(?:,\s*([\w+-]*)(?![\w=]))?.*\]\s*", re.IGNORECASE)
_DELIMITER = re.compile(r"-{4,}|\.{4,}|```")
_FENCE = re.compile(r"```\s*([\w+-]+)\s*")
# A title, an anchor or more attributes may stand between the head and the block.
_MORE_HEAD = re.compile(r"\.[^.\s]|\[.*\]\s*$")
_CALLOUTS = re.compile(r"(\s+<(\d+|\.)>)+\s*$")
_PREPROCESSED = re.compile(r"(include|ifdef|ifndef|ifeval)::")


class _Listing(NamedTuple):
    label: str
    # The indexes of its first line, and of the lines of its text.
    head: int
    start: int
    end: int


def read(path: str, text: str, builder: PageBuilder) -> None:
    lines, page = text.split("\n"), builder.page
    page.namespaces += in_pipe_tables(path, lines)
    for label, index, start, end in _listings(lines):
        head, own = Place(path, index + 1, None), lines[start:end]
        shown = [_CALLOUTS.sub("", text) if re.search(r"[.;,\[]\s+<[\d.]+>\s*$", text) else text for text in own]
        language = labelled(label)
        if SKIP_WORD.search(lines[index]) or (index and SKIP_COMMENT.fullmatch(lines[index - 1])):
            page.skipped += [head] if language else []
        elif any(map(_PREPROCESSED.match, own)):
            page.unlabelled += [head] if language else []
        elif language := language or builder.unlabelled(head, label, "\n".join(shown)):
            places = place_lines(path, own, lines, start + 1)
            builder.offer(block(head, shown, places, is_emphasised="highlight" in lines[index]), language)


def _listings(lines: Sequence[str]) -> Iterator[_Listing]:
    index, default = 0, ""
    while index < len(lines):
        line, listing = lines[index].rstrip(), None
        if line.startswith(":source-language:"):
            default = line.rpartition(":")[2].strip().lower()
        elif head := _HEAD.fullmatch(line):
            start = next((at for at in range(index + 1, len(lines)) if not _MORE_HEAD.match(lines[at])), len(lines))
            label = head[1] or (default if line.startswith("[source") else "")
            listing = _Listing(label.lower(), index, *_extent(lines, start))
        elif fence := _FENCE.fullmatch(line):
            listing = _Listing(fence[1].lower(), index, index + 1, _next(lines, index + 1, "```"))
        elif _DELIMITER.fullmatch(line) and not _is_underline(lines, index):
            listing = _Listing("", index, *_extent(lines, index))
        elif line.startswith((" ", "\t")) and not lines[index - 1].strip():  # An indented paragraph is literal.
            listing = _Listing("", index, index, _next(lines, index, ""))
        if listing:
            yield listing
        index = (listing.end if listing else index) + 1


def _is_underline(lines: Sequence[str], index: int) -> bool:
    """Tell whether a line underlines an old-style heading, and so is about as long as the line above it."""
    above = lines[index - 1].rstrip() if index else ""
    return (
        lines[index][0] == "-"
        and above[:1].isalnum()
        and above[-1] not in ":."
        and abs(len(above) - len(lines[index])) < 2
    )


def _extent(lines: Sequence[str], start: int) -> tuple[int, int]:
    """Return the start and end of a block's text. With no delimiter, the block is the paragraph."""
    first = lines[start].rstrip() if start < len(lines) else ""
    closer = first if _DELIMITER.fullmatch(first) or first == "--" else ""
    return start + bool(closer), _next(lines, start + bool(closer), closer)


def _next(lines: Sequence[str], start: int, wanted: str) -> int:
    return next((at for at in range(start, len(lines)) if lines[at].rstrip() == wanted), len(lines))
