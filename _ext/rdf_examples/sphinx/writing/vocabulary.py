"""Render `rdf-vocabulary`, and the labels and links by which other content refers to its terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from urllib.parse import quote

from docutils import nodes
from sphinx.util.osutil import relative_uri

from ...findings import printable
from ...labels import Labels
from ...project.printed_vocabularies import PrintedFile
from ...rdf.iris import is_web_address
from ...rdf.triples import Literal, Term
from ...rdf.well_known import prefixed, usual_name
from ...shacl.profile.sections import Description
from ...views.vocabulary import Entry, Fact, Group
from ..nodes import separated
from .descriptions import description_nodes
from .html import is_website
from .links import PageLinks

# Deeper concepts are not indented further, and name their broader concept instead. LaTeX allows few nested lists.
_DEEPEST, _DEEPEST_IN_PRINT = 6, 2


def vocabulary(links: PageLinks, page: str, path: str) -> Iterator[nodes.Node]:
    if printed := links.overview.site.vocabularies[page].files.get(path):
        yield from _Vocabulary(links, page, printed).content()


def labelled_value(links: PageLinks, iri: str | None, name: str) -> nodes.Element | None:
    """Return a concept or another value by its label, if it has one. Its name follows unless a link leads to it."""
    index = links.overview.vocabularies
    if not iri or not (label := index.value_label(iri)):
        return None
    text = nodes.inline("", printable(label))
    if (term := index.terms.get(iri)) and links.builder.format == "html":
        return links.to(term.page, term.anchor, text, iri)
    return nodes.inline("", "", text, nodes.Text(" ("), links.term(iri, name), nodes.Text(")"))


def term_addresses(links: PageLinks, iris: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Take names with their IRIs, and return the address of the entry for each name that a vocabulary prints."""
    found = {}
    for name, iri in iris:
        if term := links.overview.vocabularies.terms.get(iri):
            link = links.to(term.page, term.anchor, nodes.inline())
            if isinstance(link, nodes.reference):
                found[name] = link.get("refuri") or f"#{link['refid']}"
    return found


def _titles(labels: Labels) -> dict[Group | Fact, str]:
    gettext = labels.gettext
    return {
        Group.CLASSES: gettext("Classes"),
        Group.PROPERTIES: gettext("Properties"),
        Group.DATATYPES: gettext("Datatypes"),
        Group.CONCEPTS: gettext("Concepts"),
        Group.INDIVIDUALS: gettext("Individuals"),
        Fact.VERSION: gettext("Version:"),
        Fact.LICENCE: gettext("Licence:"),
        Fact.REPLACED_BY: gettext("Replaced by:"),
        Fact.OTHER_LABELS: gettext("Also called:"),
        Fact.SUPERCLASS: gettext("Subclass of:"),
        Fact.SUPERPROPERTY: gettext("Subproperty of:"),
        Fact.DOMAIN: gettext("Domain:"),
        Fact.RANGE: gettext("Range:"),
        Fact.INVERSE: gettext("Inverse of:"),
        Fact.BROADER: gettext("Broader:"),
        Fact.RELATED: gettext("Related:"),
        Fact.MEMBERS: gettext("Members:"),
        Fact.EQUIVALENT: gettext("Equivalent to:"),
        Fact.SEE_ALSO: gettext("See also:"),
        Fact.EXAMPLE: gettext("Examples:"),
    }


class _Vocabulary:
    def __init__(self, links: PageLinks, page: str, printed: PrintedFile) -> None:
        self._links, self._printed, self._outline = links, printed, printed.outline
        self._anchors = links.overview.site.vocabularies[page].anchors
        self._titles = _titles(links.labels)
        self._is_html = links.builder.format == "html"

    def content(self) -> Iterator[nodes.Node]:
        head, parts = self._outline.head, self._outline.parts
        if head and head.label:
            yield nodes.paragraph("", "", nodes.strong("", "", self._text(head.label)))
        if head:
            yield from self._body(head)
        yield from self._namespaces()
        yield self._download()
        for part in parts:
            if part.scheme:
                title = self._text(part.scheme.label) if part.scheme.label else nodes.Text(self._name(part.scheme.iri))
                yield nodes.rubric("", "", title)
                yield from self._body(part.scheme)
            elif len(parts) > 1:
                yield nodes.rubric("", self._titles[part.group])
            yield self._list(part.entries)

    def _namespaces(self) -> Iterator[nodes.Node]:
        prefixes = self._outline.prefixes
        names = (prefixed(iri, prefixes) for iri in self._outline.local_names)
        for prefix in dict.fromkeys(name[0] for name in names if name):
            declaration = [nodes.literal("", f"{prefix}:"), nodes.Text(" "), nodes.literal("", prefixes[prefix])]
            yield _fact(self._links.labels.gettext("Namespace:"), declaration)

    def _download(self) -> nodes.Node:
        links, name = self._links, nodes.literal("", printable(self._printed.name))
        if not is_website(links.builder):
            return _fact(links.labels.gettext("File:"), [name])
        path = quote(links.overview.vocabularies.download_path(self._printed))
        address = relative_uri(links.builder.get_target_uri(links.docname), path)
        return _fact(links.labels.gettext("Download:"), [nodes.reference("", "", name, refuri=address)])

    def _list(self, entries: Iterable[Entry]) -> nodes.definition_list:
        deepest = _DEEPEST_IN_PRINT if self._links.builder.format == "latex" else _DEEPEST
        # The open list at each level of indentation.
        lists = [nodes.definition_list()]
        body = nodes.definition()
        for entry in entries:
            depth = min(entry.depth, deepest)
            del lists[depth + 1 :]
            if depth == len(lists):
                lists.append(nodes.definition_list())
                body += lists[-1]
            body = nodes.definition("", *self._body(entry, shown_above=entry.parent if depth == entry.depth else None))
            lists[depth] += nodes.definition_list_item("", self._heading(entry), body)
        return lists[0]

    def _heading(self, entry: Entry) -> nodes.term:
        links, anchor = self._links, self._anchors[entry.iri]
        words: list[nodes.Node] = []
        if entry.notation:
            words.append(nodes.inline("", entry.notation, classes=["rdf-notation"]))
        if entry.label:
            words.append(self._text(entry.label))
        name = nodes.literal("", self._name(entry.iri), classes=["rdf-term"])
        words.append(links.to(links.docname, anchor, name, entry.iri) if self._is_html else name)
        if entry.is_deprecated:
            status = links.labels.gettext("deprecated")
            words.append(nodes.emphasis("", f"({status})"))
        return nodes.term("", "", *links.targets([anchor]), *separated(([word] for word in words), " "))

    def _body(self, entry: Entry, shown_above: str | None = None) -> Iterator[nodes.Node]:
        for text in entry.texts:
            for block in description_nodes(Description(text.text, is_plain=False)):
                yield self._in_language(block, text)
        for fact, values in entry.facts.items():
            if shown := [[self._value(value)] for value in values if (fact, value) != (Fact.BROADER, shown_above)]:
                yield _fact(self._titles[fact], separated(shown, "; "))

    def _value(self, value: Term) -> nodes.Node:
        if isinstance(value, Literal):
            return self._text(value)
        name = self._name(value)
        if value not in self._links.overview.vocabularies.terms and name.startswith("<") and is_web_address(value):
            return nodes.reference("", value, refuri=value)
        return labelled_value(self._links, value, name) or self._links.term(value, name)

    def _name(self, iri: str) -> str:
        return usual_name(iri, self._outline.prefixes)

    def _text(self, text: Literal) -> nodes.Node:
        return self._in_language(nodes.inline("", printable(" ".join(text.text.split()))), text)

    def _in_language(self, node: nodes.Node, text: Literal) -> nodes.Node:
        """Mark a text that is not in the site's language, for screen readers. docutils makes `lang` of the class."""
        is_foreign = text.language and text.language != self._links.labels.language
        if is_foreign and self._is_html and isinstance(node, nodes.Element):
            node["classes"].append(f"language-{text.language}")
        return node


def _fact(title: str, value: Iterable[nodes.Node]) -> nodes.paragraph:
    return nodes.paragraph("", "", nodes.Text(f"{title} "), *value, classes=["rdf-fact"])
