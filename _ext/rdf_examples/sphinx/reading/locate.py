"""Place a page's blocks in the files that hold them.

The parser says where a block starts, and the text there must be the block's. Only such a place is certain. Where the
parser is wrong, as in a csv-table, the nearest copy of the text is a guess that serves for findings alone.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from babel.messages.pofile import PoFileError, read_po
from docutils import nodes
from docutils.utils import get_source_line
from sphinx.environment import BuildEnvironment
from sphinx.util.i18n import docname_to_domain

from ...formats.languages import LANGUAGES, label_pattern
from ...formats.turtle.prefix_use import declarations_above
from ...sources import files
from ...sources.example import Content, Example
from ...sources.positions import Place
from .docstrings import Docstrings
from .matching import Block, FileLine, LineShift, Passage, align

# A fence or a directive, perhaps in a list, a quotation or a table's cell.
_HEAD = re.compile(r"```|~~~|:::|(?<![\w.])\.\. +[\w:.+-]+ ?::")
# The end of a head that names no language.
_NO_LABEL = r"(```|~~~|::|\})\s*($|\|)"
_MOST_OPTION_LINES = 40


class _Origin(NamedTuple):
    """The position that the parser gives a node."""

    path: str
    line: int
    # The dotted name of the object, if the line counts from the start of its docstring.
    docstring: str


class Locator:
    """Finds nodes in their files. `parsed` has the texts that the parser was given, by file."""

    def __init__(self, page_path: str, encoding: str, parsed: Mapping[str, Sequence[str]]) -> None:
        self.page_path, self._parsed = page_path, parsed
        self.lines_of = lines_of = files.LineReader(encoding).lines_of
        self._resolve = cache(lambda path: str(Path(path).resolve()))
        self._shifts: dict[str, list[LineShift]] = {}
        self._docstrings = cache(lambda path: Docstrings(lines_of(path)))
        self._passages: dict[tuple[str, str], Passage] = {}
        self._taken: set[tuple[str, int, int]] = set()
        self._unclaimed: dict[tuple[Passage, tuple[str, ...]], list[Block]] = {}

    def place(self, node: nodes.Element) -> Place:
        """Return the place of a directive. Its margin is None unless the line is certain."""
        origin = self._origin(node)
        lines = self.lines_of(origin.path)
        heads = [index for index in self._indexes(origin) if _HEAD.search(lines[index])]
        if len(heads) == 1:
            return Place(origin.path, heads[0] + 1, "")
        return Place(origin.path, self._likely_line(origin), None)

    def line_with(self, node: nodes.Element, texts: Sequence[str]) -> Place:
        """Return the place of a table's row by its text. The parser knows little more than where the table starts."""
        origin = self._origin(node)
        clue, lines = self._likely_line(origin), self.lines_of(origin.path)
        numbers = _down_then_up(clue, len(lines)) if texts else ()
        return Place(origin.path, next((number for number in numbers if texts[0] in lines[number - 1]), clue), None)

    def mention(self, node: nodes.Element, name: str) -> Example:
        """Return the name in a role as an example. At best, the parser knows the line on which its paragraph starts."""
        origin = self._origin(node)
        path, clue = origin.path, self._likely_line(origin)
        lines = self.lines_of(path)
        pattern = re.compile(rf"(?:(?::rdf:|\{{rdf\}})`|<|^\s*)(?={re.escape(name)}([`>]|\s\s))")
        for number in _down_then_up(clue, len(lines)):
            for match in pattern.finditer(lines[number - 1]):
                if (path, number, match.end()) not in self._taken:
                    self._taken.add((path, number, match.end()))
                    return Example(Content(name), path, (Place(path, number, lines[number - 1][: match.end()]),))
        return Example(Content(name), path, (Place(path, clue, None),))

    def examples(self, blocks: Sequence[tuple[nodes.literal_block, str]]) -> list[Example]:
        """Place each node with its text. All are given at once, since only order tells two cells of a row apart."""
        alike: dict[tuple[_Origin, str, tuple[str, ...]], list[int]] = {}
        for position, (node, text) in enumerate(blocks):
            shown = tuple(text.removesuffix("\n").split("\n"))
            # An included file is named by the attribute.
            included = self._resolve(node["source"]) if "source" in node else ""
            alike.setdefault((self._origin(node), included, shown), []).append(position)
        placed: dict[int, Example] = {}
        for (origin, included, shown), positions in alike.items():
            found = self._certain(origin, included, shown, blocks[positions[0]][0]) if any(shown) else []
            for turn, position in enumerate(positions):
                if len(found) in (1, len(positions)):
                    placed[position] = self._example(found[turn % len(found)], included, is_guessed=False)
                else:
                    placed[position] = self._guess(origin, included, shown, found)
        return [placed[position] for position in range(len(blocks))]

    def _certain(self, origin: _Origin, included: str, shown: tuple[str, ...], node: nodes.Element) -> list[Block]:
        """Return the copies of a text that are where the parser says."""
        if origin.path in self._parsed and not included:
            passage = self._passage(origin.path)
            is_plain = not {"language", "highlight_args"} & node.attributes.keys() and "code" not in node["classes"]
            return [block for index in self._indexes(origin) for block in _body(passage, index, shown, is_plain)]
        # The parser names only a file or a docstring, so the text must be there once.
        found = (self._passage(included) if included else self._passage(origin.path, origin.docstring)).blocks(shown)
        return found if len(found) == 1 else []

    def _guess(self, origin: _Origin, included: str, shown: tuple[str, ...], possible: list[Block]) -> Example:
        passage = self._passage(included) if included else self._passage(origin.path, origin.docstring)
        passage = passage if passage.lines else self._passage(origin.path)
        clue = 1 if included else self._likely_line(origin)
        if (passage, shown) not in self._unclaimed:
            self._unclaimed[passage, shown] = list(passage.blocks(shown))
        if possible:
            return self._example(possible[0], included, is_guessed=True)
        if left := self._unclaimed[passage, shown]:
            at = min(bisect_left(left, clue, key=lambda block: block[0].place.line), len(left) - 1)
            return self._example(left.pop(at) if len(left) > 1 else left[0], included, is_guessed=True)
        # Another extension wrote or changed the text, so the directive is all there is to point at.
        places = (Place(passage.path, clue, None),) * len(shown)
        return Example(Content("\n".join(shown)), passage.path, places, is_guessed=True)

    def _example(self, block: Block, included: str, *, is_guessed: bool) -> Example:
        text, places = "\n".join(match.text for match in block), tuple(match.place for match in block)
        lines = self.lines_of(places[0].path)
        is_excerpt = bool(included) and any(lines[: places[0].line - 1] + lines[places[-1].line :])
        preamble = declarations_above(lines, [place.line for place in places]) if is_excerpt else ""
        return Example(Content(text, preamble), places[0].path, places, is_excerpt=is_excerpt, is_guessed=is_guessed)

    def _origin(self, node: nodes.Element) -> _Origin:
        source, line = get_source_line(node)
        path, _, docstring = str(source or self.page_path).partition(":docstring of ")
        return _Origin(self._resolve(path), line or 1, docstring)

    def _indexes(self, origin: _Origin) -> list[int]:
        """Return the indexes of the file's lines that the parser's line may be."""
        path, index = origin.path, origin.line - 1
        if path not in self._shifts:
            texts = dict.fromkeys(self._parsed.get(path, ()))
            self._shifts[path] = [shift for text in texts for shift in align(text, self.lines_of(path))]
        return list(dict.fromkeys(index + shift for start, end, shift in self._shifts[path] if start <= index < end))

    def _likely_line(self, origin: _Origin) -> int:
        if origin.docstring and (lines := self._passage(origin.path, origin.docstring).lines):
            return lines[min(origin.line, len(lines)) - 1].number
        return next((index + 1 for index in self._indexes(origin)), origin.line)

    def _passage(self, path: str, docstring: str = "") -> Passage:
        if (path, docstring) not in self._passages:
            if docstring:
                module = Path(path).parent.name if Path(path).stem == "__init__" else Path(path).stem
                lines = self._docstrings(path).lines_of(docstring, module)
            else:
                lines = [FileLine(*entry) for entry in enumerate(self.lines_of(path), 1)]
            self._passages[path, docstring] = Passage(path, lines)
        return self._passages[path, docstring]


def _down_then_up(start: int, last: int) -> Iterator[int]:
    return chain(range(start, last + 1), range(min(start, last), 0, -1))


def _body(passage: Passage, index: int, shown: tuple[str, ...], is_plain: bool) -> Iterator[Block]:
    """Yield the text of the block that starts at this line. A directive's text comes after its options."""
    if is_plain:
        yield from passage.blocks_at(shown, index)
    head = passage.lines[index].text
    related = (label for language in LANGUAGES for label in (*language.superset_labels, *language.subset_labels))
    vague = "|".join(map(re.escape, ("none", "text", "rdf", *related)))
    of_example = rf"(?i){label_pattern()}|rdf-example|\b({vague})\b|{_NO_LABEL}"
    if is_plain or not (_HEAD.search(head) and re.search(of_example, head)):
        return
    for start in range(index + 1, min(index + _MOST_OPTION_LINES, len(passage.lines))):
        if found := passage.blocks_at(shown, start):
            yield from found
            return
        if _HEAD.search(passage.lines[start].text):
            return


_MSGSTR = re.compile(rb"\s*msgstr")


class Translations:
    """Finds the current page's translated examples in its message catalogue, which is the file to edit."""

    def __init__(self, env: BuildEnvironment) -> None:
        self._places: dict[str, Place] = {}
        name = docname_to_domain(env.docname, env.config.gettext_compact) + ".po"
        for folder in reversed(env.config.locale_dirs):
            path = Path(env.srcdir, folder, env.config.language, "LC_MESSAGES", name).resolve()
            with suppress(OSError, ValueError, PoFileError):
                lines = path.read_bytes().splitlines(keepends=True)
                for message in read_po(lines):
                    following = range(message.lineno or 0, len(lines))
                    line = next((index + 1 for index in following if _MSGSTR.match(lines[index])), 1)
                    self._places[_normalised(str(message.string))] = Place(str(path), line, None)

    def place_of(self, text: str) -> Place | None:
        return self._places.get(_normalised(text))


def _normalised(text: str) -> str:
    return " ".join(text.split())
