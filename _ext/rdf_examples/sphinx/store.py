"""What reading found on each page. It is kept in Sphinx's environment between builds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..text.example import Example, Place
from ..text.findings import Code, Finding

# Raise it whenever a class that is stored here changes.
VERSION = 3


class Entry(NamedTuple):
    # The example's anchor on its page.
    id: str
    # Its caption, or else the heading above it.
    title: str
    example: Example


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
    # Files that are included with the class rdf-skip.
    skipped_files: list[str] = field(default_factory=list)
    # Files of which some lines are taken or emphasised by their numbers.
    numbered_files: list[str] = field(default_factory=list)
    # Faults in the markup, such as a file that is not there.
    findings: list[Finding] = field(default_factory=list)
    # Sphinx alone would have stopped at one of them, so the build fails even without -W.
    fails_build: bool = False

    @property
    def lacks_a_file(self) -> bool:
        """Sphinx would not notice an old file taking the missing one's name, nor a higher size limit."""
        too_large = any(entry.example.content.is_too_large for entry in self.entries)
        return too_large or any(finding.code == Code.UNREADABLE for finding in self.findings)


def pages(env: BuildEnvironment) -> dict[str, Page]:
    stored: dict[str, Page] = vars(env).setdefault("rdf_pages", {})
    return stored


def page_of(env: BuildEnvironment) -> Page:
    """The one that is being read."""
    return pages(env).setdefault(env.docname, Page())


def _to_read_again(app: Sphinx, env: BuildEnvironment, *changes: object) -> list[str]:
    return [name for name, page in pages(env).items() if page.lacks_a_file]


def _purge(app: Sphinx, env: BuildEnvironment, docname: str) -> None:
    pages(env).pop(docname, None)


def _merge(app: Sphinx, env: BuildEnvironment, docnames: Iterable[str], other: BuildEnvironment) -> None:
    pages(env).update({name: pages(other)[name] for name in docnames if name in pages(other)})


def install(app: Sphinx) -> None:
    app.connect("env-get-outdated", _to_read_again)
    app.connect("env-purge-doc", _purge)
    app.connect("env-merge-info", _merge)
