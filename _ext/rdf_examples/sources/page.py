"""What was found on a page, whichever reader read it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..findings import Code, Finding
from .example import Example
from .positions import Place, Token

# The directives whose content is generated.
RULES = "rdf-rules"
PROPERTIES = "rdf-properties"
MODEL = "rdf-model"
TERMS = "rdf-terms"
VOCABULARY = "rdf-vocabulary"
NAMESPACES = "rdf-namespaces"
CONFORMANCE = "rdf-conformance"
DOWNLOADS = "rdf-downloads"
OWN_DATA = "rdf-editor"


class PrefixUse(NamedTuple):
    """The prefixes that a text declares, and those that it uses without declaring."""

    # Each prefix with the token of its namespace.
    declared: tuple[tuple[str, Token], ...] = ()
    # Each prefix with its number of uses.
    undeclared: tuple[tuple[str, int], ...] = ()
    # True even if the only declaration is faulty.
    declares_some: bool = False
    # It declares a well-known prefix too, or has a faulty declaration, so it is meant to need nothing from outside.
    stands_alone: bool = False
    # The names that it writes with undeclared prefixes.
    names: tuple[str, ...] = ()


class Binding(NamedTuple):
    """A prefix, and where its namespace is written."""

    prefix: str
    example: Example
    token: Token

    @property
    def namespace(self) -> str:
        return self.token.text[1:-1]


class PageEntry(NamedTuple):
    # The example's anchor on its page.
    id: str
    # Its caption, or else the heading above it.
    title: str
    example: Example
    prefixes: PrefixUse
    # The name of its `Language`.
    language: str


class PageListing(NamedTuple):
    """A directive whose content is generated."""

    kind: str
    argument: str
    place: Place
    # For the term index: a name, and what it means.
    meanings: tuple[tuple[str, str], ...]
    # Each class of `rdf-properties` is a listing of its own: the anchor and the title of its section.
    section: tuple[str, str] | None = None
    # The headings of the spreadsheet's columns that it publishes.
    columns: tuple[str, ...] = ()
    # Whether `rdf-model` has the option `:overview:`.
    is_overview: bool = False


@dataclass
class Page:
    entries: list[PageEntry] = field(default_factory=list)
    # The names that the `rdf` role is given, each as an example of one word.
    mentions: list[Example] = field(default_factory=list)
    listings: list[PageListing] = field(default_factory=list)
    # Whether it uses a role of the domain `rdf`, and so must be written again when a target moves.
    has_references: bool = False
    # The blocks that are marked with rdf-skip, and those that look like examples but have no label.
    skipped: list[Place] = field(default_factory=list)
    unlabelled: list[Place] = field(default_factory=list)
    # The blocks that have a label and no statements, each with what it holds. They are left as they are.
    sketches: list[tuple[Place, str]] = field(default_factory=list)
    # The blocks and includes that could not be read as their author meant, each with the reason.
    unread: list[tuple[Place, str]] = field(default_factory=list)
    # The JSON-LD blocks of a site that does not check them, and those that hold no data, each with what it holds.
    jsonld: list[Place] = field(default_factory=list)
    jsonld_without_data: list[tuple[Place, str]] = field(default_factory=list)
    # The rows of its tables of namespaces.
    namespaces: list[Binding] = field(default_factory=list)
    # Files that are included with the class rdf-skip.
    skipped_files: list[str] = field(default_factory=list)
    # Files of which some lines are taken or emphasised by their numbers.
    numbered_files: list[str] = field(default_factory=list)
    # The anchors that the page has of its own, if it prints a vocabulary.
    anchors: frozenset[str] = frozenset()
    # Faults in the markup, such as a file that is not there.
    findings: list[Finding] = field(default_factory=list)
    # Sphinx alone would have stopped at one of them, so the build fails even without -W.
    fails_build: bool = False

    @property
    def lacks_a_file(self) -> bool:
        """Tell whether a file is missing or too large. Sphinx would not notice its return, nor a higher limit."""
        too_large = any(entry.example.content.is_too_large for entry in self.entries)
        return too_large or any(finding.code == Code.UNREADABLE for finding in self.findings)
