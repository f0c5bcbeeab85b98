"""What the pages that are made from the whole site draw on: only what this build shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from sphinx.util.matching import patmatch

from ..pages.page import PROPERTIES, RULES, TERMS, Listing
from ..rdf.well_known import usual_name
from ..shacl.profile.sections import Section
from .site import Handle, Result, Site


@dataclass
class Shown:
    examples: set[Handle] = field(default_factory=set)
    # Each with its page: the names that the `rdf` role is given, and the indexes of listings.
    names: set[tuple[str, str]] = field(default_factory=set)
    listings: set[tuple[str, int]] = field(default_factory=set)


class Overview:
    def __init__(self, site: Site, shown: Shown) -> None:
        self.site, self.shown, self.criteria = site, shown, site.criteria
        self.results = {
            page: [result for result in results if result.handle in shown.examples]
            for page, results in site.results.items()
        }
        # As a reader counts them on their page.
        self.numbers = {result.handle: n for on_page in self.results.values() for n, result in enumerate(on_page, 1)}
        # Each class of a property table, with its page. A table for one name comes before a table of them all.
        self.tables = list(self._tables())
        # The page that has the anchor of each section and row.
        self.profile_pages = {
            anchor: page
            for page, section in reversed(self.tables)
            for anchor in (section.anchor, *(row.anchor for row in section.rows))
        }
        self.listed_rules = self._listed_rules()
        # The page that holds each rule's anchor: in a list, or failing that in a table.
        self.rule_pages = {
            rule.id: page for page, section in reversed(self.tables) for rule in section.rules
        } | self.listed_rules
        indexes = self.listings(TERMS)
        self.term_page = indexes[0][0] if indexes else None
        self.terms = self._terms(indexes[0][1].argument) if indexes else {}

    def listings(self, kind: str) -> list[tuple[str, Listing]]:
        shown = ((name, self.site.pages[name].listings[index]) for name, index in sorted(self.shown.listings))
        return [(name, item) for name, item in shown if item.kind == kind]

    def pages_matching(self, glob: str) -> list[str]:
        return [name for name in self.results if patmatch(name, glob or "**")]

    def examples(self, glob: str) -> list[Result]:
        return [result for name in self.pages_matching(glob) for result in self.results[name]]

    def sound_examples(self, glob: str) -> list[Result]:
        """Those on the matching pages that have no finding, and so show what to do."""
        return [result for result in self.examples(glob) if not result.analysis.faults]

    def prefixes(self, glob: str) -> dict[str, str]:
        """Those in use. Where examples differ about one, the most common namespace."""
        counts = Counter(pair for result in self.sound_examples(glob) for pair in result.analysis.usage.prefixes)
        return dict(sorted(dict(reversed([pair for pair, _ in counts.most_common()])).items()))

    def _terms(self, glob: str) -> dict[str, str]:
        """The classes and properties that examples use or prose names, each with its name, in order."""
        catalogue, prefixes = self.criteria.catalogue, self.prefixes(glob)
        used = {iri for result in self.sound_examples(glob) for iri in result.analysis.usage.terms}
        pages = set(self.pages_matching(glob))
        named = {iri for page, name in self.shown.names if page in pages and (iri := self.site.iris[page].get(name))}
        used |= {iri for iri in named if catalogue.definition(iri) or not catalogue.namespace_of(iri)}
        return dict(
            sorted(((iri, usual_name(iri, prefixes)) for iri in used), key=lambda term: (term[1].lower(), term))
        )

    def _tables(self) -> Iterator[tuple[str, Section]]:
        for page, listing in sorted(self.listings(PROPERTIES), key=lambda entry: not entry[1].argument):
            if listing.section:
                yield page, self.section(listing.argument, listing.section[0])

    def section(self, argument: str, anchor: str) -> Section:
        return next(item for item in self.criteria.rulebook.sections_of(argument) if item.anchor == anchor)

    @cached_property
    def row_names(self) -> dict[str, str]:
        return {row.anchor: f"{section.title}: {row.label}" for _, section in self.tables for row in section.rows}

    @cached_property
    def examples_by_row(self) -> dict[str, list[Result]]:
        found: dict[str, list[Result]] = {}
        for result in self.models(""):
            for row in result.analysis.rows:
                found.setdefault(row, []).append(result)
        return found

    def models(self, glob: str) -> list[Result]:
        """The sound examples. An excerpt is checked as its whole file, so it adds nothing where that is shown too."""
        sound = self.sound_examples(glob)
        whole = {result.example.content.text for result in sound if not result.example.content.select}
        return [item for item in sound if not (item.example.content.select and item.example.content.text in whole)]

    def _listed_rules(self) -> dict[str, str]:
        """A list for one shape comes before a list of them all."""
        found: dict[str, str] = {}
        for name, listing in sorted(self.listings(RULES), key=lambda entry: not entry[1].argument):
            for rule in self.criteria.rulebook.rules_of(listing.argument):
                found.setdefault(rule.id, name)
        return found
