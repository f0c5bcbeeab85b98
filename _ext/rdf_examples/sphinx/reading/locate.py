"""Find a block's lines in the file that holds them.

The line on a docutils node is only near the block: it is the directive's, and it drifts in tables and in
partial includes. So it is a clue, and the text itself is matched against the file.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from docutils import nodes
from docutils.utils import get_source_line

from ...text import files
from ...text.example import Content, Example, Place
from ...turtle import parse

_BLOCK_EDGE = re.compile(r"[\s>|]*(?:$|```|~~~|:|---|\+[-=])")


def match_line(shown: str, in_file: str, path: str, number: int) -> tuple[str, Place] | None:
    """The line as it was typed, and its place. docutils expands tabs and drops trailing spaces."""
    visible = shown.lstrip(" \t")
    indent = shown[: len(shown) - len(visible)]
    if not visible.strip():
        return shown, Place(path, number, in_file if not in_file.strip(" \t>") else None)
    if in_file.endswith(visible):
        return shown, Place(path, number, in_file[: len(in_file) - len(visible)])
    words = r"\s+".join(map(re.escape, visible.split()))
    if found := re.search(rf"(?<![^\s>|])({words}\s*$)|(?<![^\s|\"])({words})(?=\s*\||\"|\s\s)", in_file):
        return indent + found[0], Place(path, number, in_file[: found.start()])
    if visible.replace('"', '""') in in_file:  # A csv-table doubles its quotes, so only the line is known.
        return shown, Place(path, number, None)
    return None


def declarations_above(lines: Sequence[str], shown: Collection[int]) -> str:
    """A file's declarations that an excerpt leaves out. They still hold, as they do for the file's reader."""
    text = "\n".join(lines[: max(shown, default=0)])
    directives = (block for block in parse(text, "http://example.org/").blocks if block.subject is None)
    left_out = (block for block in directives if text.count("\n", 0, block.start) + 1 not in shown)
    return "\n".join(text[block.start : block.end] for block in left_out)


class Locator:
    """Places the blocks of one page."""

    def __init__(self, page_path: str, encoding: str) -> None:
        self.page_path = page_path
        self.encoding = encoding
        self._resolved: dict[str, str] = {}
        self._files: dict[str, list[str]] = {}
        self._taken: set[tuple[str, int] | tuple[str, int, int]] = set()

    def lines_of(self, path: str) -> list[str]:
        if path not in self._files:
            try:
                self._files[path] = files.read(Path(path), self.encoding).text.split("\n")
            except OSError:
                self._files[path] = []
        return self._files[path]

    def _source_of(self, node: nodes.Element) -> tuple[str, int]:
        source, line = get_source_line(node)
        # autodoc appends ":docstring of name" to the path.
        path = str(source or self.page_path).partition(":docstring of ")[0]
        if path not in self._resolved:
            self._resolved[path] = str(Path(path).resolve())
        return self._resolved[path], line or 1

    def place(self, node: nodes.Element) -> Place:
        return Place(*self._source_of(node), None)

    def mention(self, node: nodes.Element, name: str) -> Example:
        """A role knows the line on which its paragraph starts, at best."""
        path, clue = self._source_of(node)
        lines = self.lines_of(path)
        pattern = re.compile(rf"(?:(?::rdf:|\{{rdf\}})`|<|^\s*)(?={re.escape(name)}([`>]|\s\s))")
        for number in (*range(clue, len(lines) + 1), *range(min(clue, len(lines)), 0, -1)):
            for match in pattern.finditer(lines[number - 1]):
                if (path, number, match.end()) not in self._taken:
                    self._taken.add((path, number, match.end()))
                    return Example(Content(name), path, (Place(path, number, lines[number - 1][: match.end()]),))
        return Example(Content(name), path, (Place(path, clue, None),))

    def example(self, node: nodes.literal_block, text: str) -> Example:
        path, clue = self._source_of(node)
        if "source" in node:  # docutils' include, with :code: or :literal:.
            path, clue = str(Path(node["source"]).resolve()), 1
        shown = text.removesuffix("\n").split("\n")
        found = self._search(shown, path, clue) if text.strip() else None
        if found is None:
            # Another extension wrote or changed the text, so the directive is all there is to point at.
            return Example(Content("\n".join(shown)), path, tuple(Place(path, clue, None) for _ in shown))
        self._taken.add((path, found[0][1].line))
        text, places = "\n".join(line for line, _ in found), tuple(place for _, place in found)
        if "source" in node and any(self.lines_of(path)[: places[0].line - 1] + self.lines_of(path)[places[-1].line :]):
            preamble = declarations_above(self.lines_of(path), [place.line for place in places])
            return Example(Content(text, preamble), path, places, is_excerpt=True)
        return Example(Content(text), path, places)

    def _search(self, shown: Sequence[str], path: str, clue: int) -> list[tuple[str, Place]] | None:
        lines = self.lines_of(path)
        offset, word = next((index, line.split()[0]) for index, line in enumerate(shown) if line.strip())

        def cost(start: int) -> tuple[bool, int]:
            distance = start + 1 - clue
            inside_another = start > 0 and not _BLOCK_EDGE.match(lines[start - 1])
            return (path, start + 1) in self._taken, max(distance, -4 * distance) + 20 * inside_another

        starts = [start for start in range(len(lines) - len(shown) + 1) if word in lines[start + offset]]
        for start in sorted(starts, key=cost):
            found = []
            for number, line in enumerate(shown, start + 1):
                if not (match := match_line(line, lines[number - 1], path, number)):
                    break
                found.append(match)
            else:
                return found
        return None
