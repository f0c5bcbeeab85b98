"""Decide which blocks of a page are examples, and add them to the page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..findings import Code, Finding, Message, Severity
from ..formats.languages import Language, recognised
from ..settings import Settings
from ..sources.example import Content, Example
from ..sources.page import Page, PageEntry
from ..sources.positions import Place

SKIP = "rdf-skip"
# In Markdown and HTML, in MDX, and in AsciiDoc.
SKIP_COMMENT = re.compile(rf"\s*(<!--\s*{SKIP}\b.*?-->|\{{/\*\s*{SKIP}\b.*?\*/\}}|//\s*{SKIP}\b.*)\s*", re.DOTALL)
SKIP_WORD = re.compile(rf"(?<![\w-]){SKIP}(?![\w-])")


class PageBuilder(NamedTuple):
    page: Page
    settings: Settings

    def unlabelled(self, head: Place, label: str, text: str) -> Language | None:
        """Return the language in which to check a block whose label names none.

        Without the setting `unlabelled` that is None, and a block that looks like an example is listed as not checked.
        """
        language = recognised(label, text)
        if language and not self.settings.unlabelled:
            self.page.unlabelled.append(head)
            return None
        return language

    def takes(self, example: Example, language: Language) -> bool:
        """Tell whether a block is an example. One that holds no statement is listed as not checked."""
        content = example.content
        held = language.other_than_statements(content.text) if self.settings.allows_sketch(content) else None
        if held:
            self.page.sketches.append((example.directive or example.start, held))
        return not held

    def offer(self, example: Example, language: Language) -> None:
        if self.takes(example, language):
            self.add(example, language)

    def add(self, example: Example, language: Language, id: str = "", title: str = "") -> None:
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
