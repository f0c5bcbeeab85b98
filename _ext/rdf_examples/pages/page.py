"""What reading finds on a page, whether Sphinx reads it or we do."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..findings import Code, Finding
from ..formats.turtle.prefix_use import PrefixUse, prefix_use
from ..formats.turtle.recognise import looks_like_turtle, other_than_statements
from ..formats.turtle.tokens import Token
from ..settings import Settings
from ..sources.example import Example, Place

LANGUAGES = ("turtle", "ttl")
SKIP = "rdf-skip"
# In Markdown and HTML, in MDX, and in AsciiDoc.
SKIP_COMMENT = re.compile(rf"\s*(<!--\s*{SKIP}\b.*?-->|\{{/\*\s*{SKIP}\b.*?\*/\}}|//\s*{SKIP}\b.*)\s*", re.DOTALL)
SKIP_WORD = re.compile(rf"(?<![\w-]){SKIP}(?![\w-])")

# The directives whose content is generated.
RULES = "rdf-rules"
PROPERTIES = "rdf-properties"
MODEL = "rdf-model"
TERMS = "rdf-terms"
NAMESPACES = "rdf-namespaces"
CONFORMANCE = "rdf-conformance"
DOWNLOADS = "rdf-downloads"
OWN_DATA = "rdf-editor"

_VAGUE_LANGUAGES = ("", "default", "none", "text", "txt", "plain", "plaintext", "rdf", "n3", "nt", "ntriples", "trig")


def may_be_turtle(language: str, text: str) -> bool:
    """Of a block in another language, or in none."""
    language = language.lower()
    return language in _VAGUE_LANGUAGES and (language in ("nt", "ntriples") or looks_like_turtle(text))


class Binding(NamedTuple):
    """A prefix, and where its namespace is written."""

    prefix: str
    example: Example
    token: Token

    @property
    def namespace(self) -> str:
        return self.token.text[1:-1]


class Entry(NamedTuple):
    # The example's anchor on its page.
    id: str
    # Its caption, or else the heading above it.
    title: str
    example: Example
    prefixes: PrefixUse


class Listing(NamedTuple):
    """A directive whose content is generated."""

    kind: str
    argument: str
    place: Place
    # For the term index: a name, and what it means.
    meanings: tuple[tuple[str, str], ...]
    # Each class of `rdf-properties` is a listing of its own: the anchor and the title of its section.
    section: tuple[str, str] | None = None


@dataclass
class Page:
    # Only those that say which blocks are examples. Sphinx stores a page, so it holds no others.
    settings: Settings = field(default_factory=Settings, compare=False)
    entries: list[Entry] = field(default_factory=list)
    # The names that the `rdf` role is given, each as an example of one word.
    mentions: list[Example] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    # The blocks that are marked to be left alone, and those that look like Turtle but are not labelled so.
    skipped: list[Place] = field(default_factory=list)
    unlabelled: list[Place] = field(default_factory=list)
    # The blocks that are labelled Turtle and have no statements, each with what it holds. They are left as they are.
    sketches: list[tuple[Place, str]] = field(default_factory=list)
    # The rows of its tables of namespaces.
    namespaces: list[Binding] = field(default_factory=list)
    # Files that are included with the class rdf-skip.
    skipped_files: list[str] = field(default_factory=list)
    # Files of which some lines are taken or emphasised by their numbers.
    numbered_files: list[str] = field(default_factory=list)
    # Faults in the markup, such as a file that is not there.
    findings: list[Finding] = field(default_factory=list)
    # Sphinx alone would have stopped at one of them, so the build fails even without -W.
    fails_build: bool = False

    @classmethod
    def under(cls, settings: Settings) -> Page:
        return cls(Settings(standalone=settings.standalone, unlabelled=settings.unlabelled))

    def takes_unlabelled(self, head: Place, language: str, text: str) -> bool:
        """Whether a block that is not labelled Turtle is an example. If it only looks like one, that is noted."""
        looks_so = may_be_turtle(language, text)
        self.unlabelled += [head] * (looks_so and not self.settings.unlabelled)
        return looks_so and self.settings.unlabelled

    def takes(self, example: Example) -> bool:
        """Whether a block that is labelled Turtle is an example. If it holds something else, that is noted."""
        held = other_than_statements(example.content.text) if self.settings.allows_sketch(example.content) else None
        if held:
            self.sketches.append((example.directive or example.start, held))
        return not held

    def offer(self, example: Example) -> None:
        if self.takes(example):
            self.add(example)

    def add(self, example: Example, id: str = "", title: str = "") -> None:
        self.entries.append(Entry(id, title, example, prefix_use(example.content.text)))

    @property
    def lacks_a_file(self) -> bool:
        """Sphinx would not notice an old file taking the missing one's name, nor a higher size limit."""
        too_large = any(entry.example.content.is_too_large for entry in self.entries)
        return too_large or any(finding.code == Code.UNREADABLE for finding in self.findings)
