"""Collect the examples, terms and rules that this build shows, for the lists that cover the whole site."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.logging import suppress_logging
from sphinx.util.matching import patmatch

from ..findings import Severity
from ..rdf.well_known import usual_name
from ..shacl.profile.sections import ProfileSection
from ..sources.page import PROPERTIES, RULES, TERMS, VOCABULARY, PageListing
from .nodes import ENTRY, TERM, listing, with_ancestors
from .site import Handle, Site, SiteExample
from .vocabulary_index import VocabularyIndex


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
        in_tables = {rule.id: page for page, section in reversed(self.tables) for rule in section.rules}
        self.rule_pages = in_tables | self.listed_rules
        self.vocabularies = VocabularyIndex(site, self.listings(VOCABULARY))
        indexes = self.listings(TERMS)
        self.term_page = indexes[0][0] if indexes else None
        self.terms = self._terms(indexes[0][1].argument) if indexes else {}

    def listings(self, kind: str) -> list[tuple[str, PageListing]]:
        shown = ((name, self.site.pages[name].listings[index]) for name, index in sorted(self.shown.listings))
        return [(name, item) for name, item in shown if item.kind == kind]

    def pages_matching(self, glob: str) -> list[str]:
        return [name for name in self.results if patmatch(name, glob or "**")]

    def examples(self, glob: str) -> list[SiteExample]:
        return [result for name in self.pages_matching(glob) for result in self.results[name]]

    def sound_examples(self, glob: str) -> list[SiteExample]:
        """Return the examples on the matching pages that show what to do: they have no finding, or only notes."""
        return [
            result
            for result in self.examples(glob)
            if all(fault.severity == Severity.NOTE and not fault.expected for fault in result.analysis.faults)
        ]

    def prefixes(self, glob: str) -> dict[str, str]:
        """Return the prefixes in use. Where examples disagree about one, it gets its most common namespace."""
        counts = Counter(pair for result in self.sound_examples(glob) for pair in result.analysis.usage.prefixes)
        return dict(sorted(dict(reversed([pair for pair, _ in counts.most_common()])).items()))

    def _terms(self, glob: str) -> dict[str, str]:
        """Return the classes and properties that examples use or prose names, each with its name, sorted by name."""
        catalogue, prefixes = self.criteria.catalogue, self.prefixes(glob)
        used = {iri for result in self.sound_examples(glob) for iri in result.analysis.usage.terms}
        pages = set(self.pages_matching(glob))
        named = {iri for page, name in self.shown.names if page in pages and (iri := self.site.iris[page].get(name))}
        used |= {iri for iri in named if catalogue.definition(iri) or not catalogue.namespace_of(iri)}
        names = {iri: usual_name(iri, prefixes) for iri in used}
        return dict(sorted(names.items(), key=lambda term: (term[1].lower(), term)))

    def _tables(self) -> Iterator[tuple[str, ProfileSection]]:
        for page, item in sorted(self.listings(PROPERTIES), key=lambda entry: not entry[1].argument):
            if item.section:
                yield page, self.section(item.argument, item.section[0])

    def section(self, argument: str, anchor: str) -> ProfileSection:
        return next(item for item in self.criteria.rulebook.sections_of(argument) if item.anchor == anchor)

    @cached_property
    def titles(self) -> dict[Handle, str]:
        """The title of each example. One that repeats a title of its page is numbered."""
        seen: Counter[tuple[str, str]] = Counter()
        found = {}
        for result in self.examples(""):
            seen[result.page, result.title] += 1
            count = seen[result.page, result.title]
            found[result.handle] = result.title if count == 1 else f"{result.title} ({count})"
        return found

    @cached_property
    def row_names(self) -> dict[str, str]:
        return {row.anchor: f"{section.title}: {row.label}" for _, section in self.tables for row in section.rows}

    @cached_property
    def examples_by_row(self) -> dict[str, list[SiteExample]]:
        found: dict[str, list[SiteExample]] = {}
        for result in self.models(""):
            for row in result.analysis.rows:
                found.setdefault(row, []).append(result)
        return found

    def models(self, glob: str) -> list[SiteExample]:
        """Return the sound examples, without any excerpt whose whole file is shown too: it is checked as that file."""
        sound = self.sound_examples(glob)
        whole = {result.example.content.text for result in sound if not result.example.content.select}
        return [item for item in sound if not (item.example.content.select and item.example.content.text in whole)]

    def _listed_rules(self) -> dict[str, str]:
        """Return the page that lists each rule. A list for one shape takes precedence over a list of them all."""
        found: dict[str, str] = {}
        for name, item in sorted(self.listings(RULES), key=lambda entry: not entry[1].argument):
            for rule in self.criteria.rulebook.rules_of(item.argument):
                found.setdefault(rule.id, name)
        return found


def find_shown(app: Sphinx, site: Site) -> Shown:
    """Find what a build will show before any page is written, which the generated lists must know.

    Each page is resolved once more, as the builder will resolve it, so that any extension's way of hiding counts.
    """
    shown = Shown()
    for docname in site.pages:
        doctree = app.env.get_doctree(docname)
        # Resolving these takes time, may fetch or convert a file, and hides nothing.
        for node in list(doctree.findall(lambda node: isinstance(node, nodes.image | addnodes.pending_xref))):
            node.parent.replace(node, nodes.inline())
        with suppress_logging():  # The builder's own pass gives any warning.
            app.env.resolve_references(doctree, docname, app.builder)
        for element in doctree.findall(nodes.Element):
            is_ours = ENTRY in element or TERM in element or isinstance(element, listing)
            if is_ours and not _is_dropped_by_writer(element, app):
                _note(element, site, shown)
    return shown


def _note(node: nodes.Element, site: Site, shown: Shown) -> None:
    if ENTRY in node:
        page, index = node[ENTRY]
        shown.examples.add(site.results[page][index].handle)
    elif TERM in node:
        shown.names.add(node[TERM])
    else:
        shown.listings.add((node["page"], node["index"]))
        shown.names |= {(node["page"], name) for name, _ in node["meanings"]}


def _is_dropped_by_writer(node: nodes.Element, app: Sphinx) -> bool:
    hides_todos = not getattr(app.config, "todo_include_todos", True)
    return any(
        isinstance(ancestor, nodes.Invisible) or (hides_todos and ancestor.tagname == "todo_node")
        for ancestor in with_ancestors(node)
    )
