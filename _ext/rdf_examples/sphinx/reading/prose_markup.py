"""The `rdf` role, and the directives whose content is generated."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping
from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.docutils import ReferenceRole, SphinxDirective
from sphinx.util.typing import OptionSpec

from ...shacl.rulebook import Rulebook
from ...sources.page import CONFORMANCE, DOWNLOADS, MODEL, NAMESPACES, OWN_DATA, PROPERTIES, RULES, TERMS, Page
from ..nodes import TERM, listing, with_ancestors


class TermRole(ReferenceRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        node = nodes.literal(self.rawtext, self.title, classes=["rdf-term"])
        node[TERM] = self.env.docname, self.target
        self.set_source_info(node)
        return [node], []


class ListingDirective(SphinxDirective):
    optional_arguments = 1

    def run(self) -> list[nodes.Node]:
        node = listing(kind=self.name.lower(), argument="".join(self.arguments), page=self.env.docname)
        entries = (line.strip().partition(" ") for line in self.content if line.strip())
        node["meanings"] = tuple((name, meaning.strip()) for name, _, meaning in entries)
        self.set_source_info(node)
        return [node]


class ProfileDirective(ListingDirective):
    """A listing that takes several names."""

    final_argument_whitespace = True


class ModelDirective(ProfileDirective):
    option_spec: ClassVar[OptionSpec] = {"overview": directives.flag}

    def run(self) -> list[nodes.Node]:
        made = super().run()
        if "overview" in self.options and isinstance(made[0], listing):
            made[0]["overview"] = True
        return made


def _column_headings(argument: str | None) -> tuple[str, ...]:
    """Split a list of headings. As in CSV, one that contains a comma is quoted."""
    cells = next(csv.reader([" ".join((argument or "").split())], skipinitialspace=True))
    if not (headings := tuple(dict.fromkeys(filter(None, map(str.strip, cells))))):
        raise ValueError("expected the headings of some columns, separated by commas")
    return headings


class PropertiesDirective(ProfileDirective):
    option_spec: ClassVar[OptionSpec] = {"columns": _column_headings}

    def run(self) -> list[nodes.Node]:
        [node] = super().run()
        assert isinstance(node, listing)
        node["columns"] = self.options.get("columns", ())
        return [node]


class TermsDirective(ListingDirective):
    has_content = True


def install(app: Sphinx) -> None:
    app.add_role("rdf", TermRole())
    app.add_directive(TERMS, TermsDirective)
    app.add_directive(PROPERTIES, PropertiesDirective)
    app.add_directive(MODEL, ModelDirective)
    for name in (RULES, NAMESPACES, CONFORMANCE, DOWNLOADS, OWN_DATA):
        app.add_directive(name, ListingDirective)


def _headings(rulebook: Rulebook, argument: str) -> list[tuple[str, str]]:
    return [(section.anchor, section.title) for section in rulebook.sections_of(argument)]


def add_headings(doctree: nodes.document, rulebook: Rulebook) -> None:
    """Add a heading and a listing for each class after each `rdf-properties` node, which itself prints nothing.

    This happens while the page is read, so that tables of contents have the headings.
    """
    for node in [node for node in doctree.findall(listing) if node["kind"] == PROPERTIES]:
        holders = with_ancestors(node.parent)
        may_have_sections = all(isinstance(item, nodes.section | nodes.document | addnodes.only) for item in holders)
        made: list[nodes.Element] = []
        headings = _headings(rulebook, node["argument"])
        for anchor, title in headings:
            table = node.deepcopy()
            table["section"], table["ids"], table["names"] = (anchor, title), [], []
            if len(headings) == 1 and _is_already_headed(node, title):
                made.append(nodes.container("", table))
            elif may_have_sections:
                made.append(nodes.section("", nodes.title("", title), table))
            else:
                made.append(nodes.container("", nodes.rubric("", title), table))
            # A page may print a class twice.
            made[-1]["ids"] = [anchor if anchor not in doctree.ids else f"{anchor}-{len(doctree.ids)}"]
            doctree.ids[made[-1]["ids"][0]] = made[-1]
        at = node.parent.index(node) + 1
        node.parent[at:at] = made


def _is_already_headed(node: listing, title: str) -> bool:
    """Tell whether a directive is its section's only one, and is under a heading that is its class's title."""
    sections = [item for item in with_ancestors(node) if isinstance(item, nodes.section)]
    if not any(_letters(section[0].astext()) == _letters(title) for section in sections):
        return False
    return sum(item["kind"] == PROPERTIES and "section" not in item for item in sections[0].findall(listing)) == 1


def _letters(title: str) -> str:
    return "".join(title.casefold().split())


def with_other_headings(pages: Mapping[str, Page], rulebook: Rulebook) -> Iterator[str]:
    """Yield the pages that must be read again, because the shapes or the language have changed their headings."""
    for name, page in pages.items():
        ours = [item for item in page.listings if item.kind == PROPERTIES]
        wanted = [heading for item in ours if not item.section for heading in _headings(rulebook, item.argument)]
        if wanted != [item.section for item in ours if item.section]:
            yield name
