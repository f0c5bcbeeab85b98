"""Find the problems that belong to a page or to the whole site, and not to one example."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..analysis.criteria import Criteria
from ..analysis.result import Analysis
from ..checks.coverage import StandIn
from ..checks.prose import Prose
from ..checks.twins import Spelling, near_twins, twin_fault
from ..findings import Code, Fault, Finding, Message, Severity, advice, clip, particular, plural
from ..findings.spelling import nearest
from ..formats.turtle import Role
from ..shacl.rulebook import Rulebook
from ..sources.example import Example
from ..sources.page import MODEL, PROPERTIES, RULES, Page, PageListing
from .site_prefixes import InContext


def stand_in_notes(examples: Iterable[tuple[InContext, Analysis]]) -> Iterator[Finding]:
    """Yield one note for each prefix whose namespace is made up, at its first use in the site."""
    found: dict[str, dict[Example, StandIn]] = {}
    for context, analysis in examples:
        for stand_in in analysis.coverage.stand_ins:
            found.setdefault(stand_in.prefix, {})[context.example] = stand_in
    for prefix, by_example in found.items():
        example, first = next(iter(by_example.items()))
        total = sum(item.uses for item in by_example.values())
        uses = f"{plural(total, 'use')} in {plural(len(by_example), 'example')}"
        name, namespace = clip(prefix), clip(first.meanings[0], 200) if first.meanings else "..."
        message = Message(
            "the prefix {name}: {state}, so it gets a made-up namespace{uses}",
            name=name,
            state=_state(first),
            uses=particular(f" ({uses})", ""),
        )
        setting = f'add it to conf.py: rdf_prefixes = {{"{name}": "{namespace}"}}'
        hint = Message(
            "if it has a real namespace, {how}", how=advice(setting, command=f"give --prefix {name}={namespace}")
        )
        end = first.start + len(prefix) + 1
        yield example.locate(Fault(Code.UNDECLARED_PREFIX, message, first.start, end, hint, Severity.NOTE))


def twin_notes(examples: Iterable[tuple[InContext, Analysis]]) -> Iterator[Finding]:
    """Yield a note in each block that has a term which other blocks spell slightly differently."""
    places: dict[tuple[str, Role], list[tuple[Example, Analysis, Spelling]]] = {}
    for context, analysis in examples:
        for term in analysis.coverage.spellings if not context.example.content.expect else ():
            places.setdefault((term.iri, term.role), []).append((context.example, analysis, term))
    on_site = []
    for found in places.values():
        terms = [term for _, _, term in found]
        uses, is_defined = sum(term.uses for term in terms), any(term.is_defined for term in terms)
        on_site.append(terms[0]._replace(uses=uses, is_defined=is_defined))
    for wrong, right in near_twins(on_site).items():
        for example, analysis, term in places[wrong.iri, wrong.role]:
            # A block that has both spellings has had a note of its own.
            if all(other.iri != right.iri for other in analysis.coverage.spellings):
                yield example.locate(twin_fault(term, right))


def _state(stand_in: StandIn) -> str:
    if stand_in.unfit:
        return Message("is not used for any term of <{namespace}>", namespace=stand_in.unfit)
    count = len(stand_in.meanings)
    return Message("has {count} meanings on other pages", count=count) if count else "is declared nowhere"


def page_findings(page: Page, prose: Prose, criteria: Criteria) -> Iterator[Finding]:
    yield from page.findings
    for mention in page.mentions:
        yield from map(mention.locate, prose.faults(mention.content.text))
    for listing in page.listings if not criteria.shapes.is_faulty else ():
        if listing.kind in (RULES, PROPERTIES, MODEL):
            yield from _unknown_names(listing, criteria.rulebook)
        if listing.columns and not listing.section:
            yield from _unknown_columns(listing, criteria.rulebook)


def _unknown_columns(listing: PageListing, rulebook: Rulebook) -> Iterator[Finding]:
    rows = [row for section in rulebook.sections_of(listing.argument) for row in section.rows]
    headings = list(dict.fromkeys(heading for row in rows for heading in row.columns))
    for name in listing.columns if rows else ():
        if any(row.column(name) for row in rows):
            continue
        if meant := nearest(name, headings):
            hint = f"did you mean {meant}?"
        elif headings:
            hint = "the headings are: " + ", ".join(map(clip, headings))
        else:
            hint = ":columns: is for a spreadsheet. From SHACL, skos:example and skos:scopeNote are always printed"
        message = Message("no column of these classes has the heading {name}", name=clip(name))
        yield Finding(listing.place.path, listing.place.line, 1, Severity.ERROR, Code.INVALID_OPTION, message, hint)


def _unknown_names(listing: PageListing, rulebook: Rulebook) -> Iterator[Finding]:
    is_of_rules, place = listing.kind == RULES, listing.place
    for name in listing.argument.split() or [""]:
        if rulebook.rules_of(name) if is_of_rules else rulebook.sections_of(name):
            continue
        known = rulebook.owners() if is_of_rules else rulebook.section_names
        meant = nearest(name, sorted(name for names in known.values() for name in names))
        hint = f"did you mean {meant}?" if meant else None if rulebook.shapes else "rdf_shapes names no shapes"
        what, kinds = ("rules", "shape or group") if is_of_rules else ("properties", "class, shape or group")
        template = "no {kinds} called {name} has {what}" if name else "there are no {what} to print"
        message = Message(template, kinds=kinds, name=clip(name), what=what)
        yield Finding(place.path, place.line, 1, Severity.ERROR, Code.INVALID_OPTION, message, hint)
