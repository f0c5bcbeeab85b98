"""The `[source,turtle]` blocks of AsciiDoc."""

from __future__ import annotations

import re

from ..text.example import Place
from .blocks import block, place_lines
from .page import SKIP_COMMENT, SKIP_WORD, Page

_HEAD = re.compile(r"\[(source[^,\]]*)?,\s*(turtle|ttl)\b.*\]\s*", re.IGNORECASE)
_DELIMITER = re.compile(r"-{4,}|\.{4,}|--")
# A title, an anchor or more attributes may stand between the head and the block.
_MORE_HEAD = re.compile(r"\.[^.\s]|\[.*\]\s*$")
_CALLOUTS = re.compile(r"(\s+<(\d+|\.)>)+\s*$")
_PREPROCESSED = re.compile(r"(include|ifdef|ifndef|ifeval)::")


def read(path: str, text: str) -> Page:
    page, lines = Page(), text.split("\n")
    for index, line in enumerate(lines):
        if not _HEAD.fullmatch(line):
            continue
        head = Place(path, index + 1, None)
        start = next((at for at in range(index + 1, len(lines)) if not _MORE_HEAD.match(lines[at])), len(lines))
        # With no delimiter, the block is the paragraph.
        closer = lines[start].rstrip() if start < len(lines) and _DELIMITER.fullmatch(lines[start].rstrip()) else ""
        start += bool(closer)
        end = next((at for at in range(start, len(lines)) if lines[at].rstrip() == closer), len(lines))
        own = lines[start:end]
        if SKIP_WORD.search(line) or (index and SKIP_COMMENT.fullmatch(lines[index - 1])):
            page.skipped.append(head)
        elif any(map(_PREPROCESSED.match, own)):
            page.unlabelled.append(head)
        else:
            shown = [_CALLOUTS.sub("", text) if re.search(r"[.;,\[]\s+<[\d.]+>\s*$", text) else text for text in own]
            page.add(block(head, shown, place_lines(path, own, lines, start + 1), is_emphasised="highlight" in line))
    return page
