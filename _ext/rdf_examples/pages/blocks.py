"""A block of a page's own lines, as an example."""

from __future__ import annotations

from collections.abc import Sequence

from ..sources.example import Content, Example, Place


def place_lines(path: str, shown: Sequence[str], in_file: Sequence[str], first: int) -> list[Place]:
    """`shown` are the file's lines from the number `first` on, less their margins."""
    places = []
    for number, text in enumerate(shown, first):
        visible, line = text.lstrip(" \t"), in_file[number - 1]
        places.append(Place(path, number, line[: len(line) - len(visible)] if line.endswith(visible) else None))
    return places


def block(head: Place, shown: Sequence[str], places: Sequence[Place], *, is_emphasised: bool = False) -> Example:
    content = Content("\n".join(shown), is_block=True)
    # An empty block is where its fence is.
    places = places if content.text.strip() else [head]
    return Example(content, head.path, tuple(places), head, is_emphasised=is_emphasised)
