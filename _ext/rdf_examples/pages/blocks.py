"""Decide which blocks of a page are examples, and add them to the page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..findings import Code, Finding, Message, Severity
from ..formats.languages import JSONLD, Language, recognised
from ..settings import Settings
from ..sources import files
from ..sources.example import Content, Example, whole_file
from ..sources.page import Page, PageEntry
from ..sources.positions import Place

SKIP = "rdf-skip"
# In Markdown and HTML, in MDX, and in AsciiDoc.
SKIP_COMMENT = re.compile(rf"\s*(<!--\s*{SKIP}\b.*?-->|\{{/\*\s*{SKIP}\b.*?\*/\}}|//\s*{SKIP}\b.*)\s*", re.DOTALL)
SKIP_WORD = re.compile(rf"(?<![\w-]){SKIP}(?![\w-])")


class NotFollowed(OSError):
    """An include that we do not follow, although the site's own build may."""

    def __init__(self, reason: str) -> None:
        super().__init__(0, reason)


class PageBuilder(NamedTuple):
    page: Page
    settings: Settings
    # The folder that the page's includes must stay in, if they are confined.
    project: Path | None = None

    def included(self, path: Path) -> Example:
        """Read a file that the page includes. Raises OSError."""
        try:
            real = path.resolve()
        except (ValueError, RuntimeError) as error:  # A null character, or a loop of links.
            raise OSError(0, "it is not a valid path") from error
        if self.project and not real.is_relative_to(self.project):
            raise NotFollowed("it is outside the project")
        if real.exists() and not real.is_file():
            raise OSError(0, "it is not a file")
        return whole_file(str(real), files.read(real, limit=self.settings.max_size))

    def unlabelled(self, head: Place, label: str, text: str) -> Language | None:
        """Return the language in which to check a block whose label names none.

        Without the setting `unlabelled`, or `jsonld`, that is None, and a likely example is listed as not checked.
        """
        language = recognised(label, text)
        if language and not (self.settings.jsonld if language is JSONLD else self.settings.unlabelled):
            (self.page.jsonld if language is JSONLD else self.page.unlabelled).append(head)
            return None
        return language

    def takes(self, example: Example, language: Language) -> bool:
        """Tell whether a block is an example. One that holds no statement is listed as not checked."""
        content = example.content
        held = language.other_than_statements(content.text) if self.settings.allows_sketch(content) else None
        if held:
            listed = self.page.jsonld_without_data if language is JSONLD else self.page.sketches
            listed.append((example.directive or example.start, held))
        return not held

    def offer(self, example: Example, language: Language) -> None:
        if self.takes(example, language):
            self.add(example, language)

    def add(self, example: Example, language: Language, id: str = "", title: str = "") -> None:
        example = replace(example, content=replace(example.content, language=language.name))
        prefixes = language.prefix_use(example.content.text)
        self.page.entries.append(PageEntry(id, title, example, prefixes, language.name))


def cannot_include(place: Place, name: str, reason: str) -> Finding:
    message = Message("cannot include {name}: {reason}", name=name, reason=reason)
    return Finding(place.path, place.line, 1, Severity.ERROR, Code.UNREADABLE, message)


def place_lines(path: str, shown: Sequence[str], in_file: Sequence[str], first: int) -> list[Place]:
    """Return the places of `shown`, which are the file's lines from number `first` on, without their margins."""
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
