"""Where a site prints each term of its vocabularies, and what the term is called."""

from __future__ import annotations

from collections.abc import Iterable
from hashlib import sha256
from typing import NamedTuple

from ..project.printed_vocabularies import PrintedFile
from ..rdf.well_known import usual_name
from ..sources.page import PageListing
from ..views.vocabulary import Entry, Group, label_of
from ..vocabularies import TermKind
from .site import FOLDER, Site


class PrintedTerm(NamedTuple):
    page: str
    anchor: str
    name: str
    group: Group
    entry: Entry


class VocabularyIndex:
    def __init__(self, site: Site, listings: Iterable[tuple[str, PageListing]]) -> None:
        """Take the `rdf-vocabulary` listings that the build shows. Links lead to the first that has a term."""
        self._site = site
        self.terms: dict[str, PrintedTerm] = {}
        # By path from the root of the built site.
        self.downloads: dict[str, bytes] = {}
        digest = sha256()
        for page, listing in listings:
            on_page = site.vocabularies[page]
            if printed := on_page.files.get(listing.argument):
                self.downloads[self.download_path(printed)] = printed.file.data
                digest.update(repr((page, printed.outline, on_page.anchors)).encode())
                for part in printed.outline.parts:
                    for entry in part.entries:
                        name = usual_name(entry.iri, printed.outline.prefixes)
                        term = PrintedTerm(page, on_page.anchors[entry.iri], name, part.group, entry)
                        self.terms.setdefault(entry.iri, term)
        # It changes whenever a page that prints these terms, or links to them, may have to change.
        self.digest = digest.hexdigest()

    def download_path(self, printed: PrintedFile) -> str:
        folder = sha256(self._site.relative(printed.file.path).encode()).hexdigest()[:8]
        return f"{FOLDER}/vocabularies/{folder}/{printed.name}"

    def value_label(self, iri: str) -> str | None:
        """Return the label of a concept or another value. A class or a property is better known by its name."""
        if term := self.terms.get(iri):
            is_value, label = term.group in (Group.CONCEPTS, Group.INDIVIDUALS), term.entry.label
            return " ".join(label.text.split()) if is_value and label else None
        catalogue = self._site.criteria.catalogue
        label_text = label_of(catalogue.facts, iri, self._site.labels.language)
        definition = catalogue.definition(iri) if label_text else None
        return label_text if definition and definition.kind == TermKind.INDIVIDUAL else None
