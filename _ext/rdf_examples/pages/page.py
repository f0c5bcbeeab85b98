"""What reading finds on a page, whether Sphinx reads it or we do."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..text.example import Example, Place
from ..text.findings import Code, Finding
from ..turtle.prefix_use import PrefixUse, prefix_use

LANGUAGES = ("turtle", "ttl")
SKIP = "rdf-skip"
# In Markdown and HTML, in MDX, and in AsciiDoc.
SKIP_COMMENT = re.compile(rf"\s*(<!--\s*{SKIP}\b.*?-->|\{{/\*\s*{SKIP}\b.*?\*/\}}|//\s*{SKIP}\b.*)\s*", re.DOTALL)
SKIP_WORD = re.compile(rf"(?<![\w-]){SKIP}(?![\w-])")

# The directives whose content is generated.
RULES = "rdf-rules"
TERMS = "rdf-terms"
NAMESPACES = "rdf-namespaces"
CONFORMANCE = "rdf-conformance"
DOWNLOADS = "rdf-downloads"
OWN_DATA = "rdf-editor"

_VAGUE_LANGUAGES = ("", "default", "none", "text", "txt", "plain", "plaintext", "rdf", "n3", "nt", "ntriples", "trig")
_DECLARATION = re.compile(r"^\s*@prefix\s+[\w.-]*:", re.MULTILINE)


def may_be_turtle(language: str, text: str) -> bool:
    """Of a block in another language, or in none."""
    language = language.lower()
    return language in _VAGUE_LANGUAGES and (language in ("nt", "ntriples") or bool(_DECLARATION.search(text)))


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


@dataclass
class Page:
    entries: list[Entry] = field(default_factory=list)
    # The names that the `rdf` role is given, each as an example of one word.
    mentions: list[Example] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    # The blocks that are marked to be left alone, and those that look like Turtle but are not labelled so.
    skipped: list[Place] = field(default_factory=list)
    unlabelled: list[Place] = field(default_factory=list)
    # Files that are included with the class rdf-skip.
    skipped_files: list[str] = field(default_factory=list)
    # Files of which some lines are taken or emphasised by their numbers.
    numbered_files: list[str] = field(default_factory=list)
    # Faults in the markup, such as a file that is not there.
    findings: list[Finding] = field(default_factory=list)
    # Sphinx alone would have stopped at one of them, so the build fails even without -W.
    fails_build: bool = False

    def add(self, example: Example, id: str = "", title: str = "") -> None:
        self.entries.append(Entry(id, title, example, prefix_use(example.content.text)))

    @property
    def lacks_a_file(self) -> bool:
        """Sphinx would not notice an old file taking the missing one's name, nor a higher size limit."""
        too_large = any(entry.example.content.is_too_large for entry in self.entries)
        return too_large or any(finding.code == Code.UNREADABLE for finding in self.findings)
