"""Read the files that `rdf-vocabulary` prints, give their terms anchors, and report what is wrong with them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..analysis.criteria import Criteria
from ..checks.terms import TermCheck
from ..findings import Code, Finding, Message, Severity, clip, plural, printable
from ..formats.rdf_files import FORMATS, RdfFile
from ..formats.turtle import Role
from ..pages.blocks import cannot_include
from ..rdf.graph import Graph
from ..rdf.well_known import usual_name
from ..sources import files
from ..sources.page import VOCABULARY, Page, PageListing
from ..sources.positions import FaultyFile
from ..views.vocabulary import Outline, outline

_MOST_NAMED = 5


@dataclass(frozen=True)
class PrintedFile:
    file: RdfFile
    outline: Outline

    @property
    def name(self) -> str:
        return Path(self.file.path).name


@dataclass
class PageVocabularies:
    # By the argument of its listing, which is the file's path. A file that cannot be printed is left out.
    files: dict[str, PrintedFile] = field(default_factory=dict)
    # By IRI.
    anchors: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def vocabularies_of(page: Page, criteria: Criteria) -> PageVocabularies:
    """Read a page's vocabularies. This is done in every run, so no change to a file or a setting can be missed."""
    found = PageVocabularies()
    for listing in page.listings:
        if listing.kind != VOCABULARY or listing.argument in found.files:
            continue
        try:
            file, graph, prefixes = _read(listing, criteria)
        except FaultyFile as error:
            found.findings += error.findings
            continue
        terms = outline(graph, prefixes | dict(criteria.settings.prefixes), criteria.settings.labels.language)
        found.files[listing.argument] = printed = PrintedFile(file, terms)
        found.findings += _misspelt_properties(file, graph, criteria)
        found.findings += _unprinted(listing, printed)
        found.findings += _add_anchors(listing, terms, found.anchors, page.anchors)
    return found


def _read(listing: PageListing, criteria: Criteria) -> tuple[RdfFile, Graph, dict[str, str]]:
    """Return a listing's file with its triples and prefixes. Raises FaultyFile."""
    path, settings = Path(listing.argument), criteria.settings
    try:
        data = path.read_bytes()
    except OSError as error:
        raise FaultyFile([cannot_include(listing.place, printable(path.name), files.why_unreadable(error))]) from error
    if path.suffix.lower() not in FORMATS:
        reason = "a vocabulary must be Turtle (.ttl), N-Triples (.nt), RDF/XML (.rdf, .owl) or JSON-LD (.jsonld)"
        raise FaultyFile([cannot_include(listing.place, printable(path.name), reason)])
    configured = (file for file in settings.vocabularies if file.path == str(path))
    file = next(configured, None) or RdfFile(str(path), data).with_contexts(settings.contexts.within([path.parent]))
    return file, *file.graph(settings.base)


def _misspelt_properties(file: RdfFile, graph: Graph, criteria: Criteria) -> Iterator[Finding]:
    """Warn of each unknown property of a built-in vocabulary, such as rdf:comment, since its values are not printed."""
    catalogue = criteria.catalogue
    used = {predicate for about in graph.by_subject().values() for predicate in about}
    unknown = {iri for iri in used if catalogue.knows_terms_of(iri) and not catalogue.definition(iri)}
    if not unknown:
        return
    try:
        example, document = file.document(criteria.settings.base)
    except FaultyFile as error:
        yield from error.findings
        return
    check = TermCheck(catalogue, document.prefixes)
    for use in document.uses:
        if use.role == Role.PREDICATE and use.iri in unknown:
            unknown.remove(use.iri)
            if fault := check.fault(use, use.iri):
                yield example.locate(replace(fault, severity=Severity.WARNING))


def _unprinted(listing: PageListing, printed: PrintedFile) -> Iterator[Finding]:
    terms, name = printed.outline, printable(printed.name)
    if not terms.parts:
        hint = "give each term a type, such as rdfs:Class, rdf:Property or skos:Concept"
        yield _at(listing, Message("{name} defines no terms to print", name=name), hint)
    elif terms.omitted:
        names = [clip(usual_name(iri, terms.prefixes)) for iri in terms.omitted[:_MOST_NAMED]]
        message = Message(
            "not printed from {name}: {count} with no type or from another vocabulary ({names})",
            name=name,
            count=plural(len(terms.omitted), "resource"),
            names=", ".join(names) + (", ..." if len(terms.omitted) > len(names) else ""),
        )
        yield replace(_at(listing, message, None), severity=Severity.NOTE, code=Code.UNSUPPORTED)


def _add_anchors(
    listing: PageListing, terms: Outline, anchors: dict[str, str], in_page: frozenset[str]
) -> list[Finding]:
    """Give each term its local name as its anchor. If that is taken, report it and add a number, so that links work."""
    findings = []
    owners = {anchor: iri for iri, anchor in anchors.items()}
    for iri, wanted in terms.local_names.items():
        if iri in anchors:
            continue
        anchor, number = wanted, 1
        while anchor in owners or anchor in in_page:
            number += 1
            anchor = f"{wanted}-{number}"
        anchors[iri], owners[anchor] = anchor, iri
        if anchor == wanted:
            continue
        if wanted in in_page:
            other, hint = "a heading or label on this page", "rename the heading or label, or move it to another page"
        else:
            other, hint = usual_name(owners[wanted], terms.prefixes), "print the two terms from files on separate pages"
        template = "{term} and {other} both need the anchor #{anchor}"
        term = clip(usual_name(iri, terms.prefixes), 200)
        findings.append(_at(listing, Message(template, term=term, other=clip(other, 200), anchor=clip(wanted)), hint))
    return findings


def _at(listing: PageListing, message: str, hint: str | None) -> Finding:
    return Finding(listing.place.path, listing.place.line, 1, Severity.ERROR, Code.INVALID_OPTION, message, hint)
