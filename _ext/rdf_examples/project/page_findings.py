"""All that is wrong with a page, apart from its examples."""

from __future__ import annotations

from collections.abc import Iterator

from ..analysis.criteria import Criteria
from ..checks.prose import Prose
from ..findings import Code, Finding, Severity, clip
from ..findings.spelling import nearest
from ..pages.page import MODEL, PROPERTIES, RULES, Listing, Page
from ..shacl.rulebook import Rulebook


def page_findings(page: Page, prose: Prose, criteria: Criteria) -> Iterator[Finding]:
    yield from page.findings
    for mention in page.mentions:
        yield from map(mention.locate, prose.faults(mention.content.text))
    for listing in page.listings if not criteria.shapes.is_faulty else ():
        if listing.kind in (RULES, PROPERTIES, MODEL):
            yield from _unknown_names(listing, criteria.rulebook)


def _unknown_names(listing: Listing, rulebook: Rulebook) -> Iterator[Finding]:
    is_of_rules, place = listing.kind == RULES, listing.place
    for name in listing.argument.split() or [""]:
        if rulebook.rules_of(name) if is_of_rules else rulebook.sections_of(name):
            continue
        known = rulebook.owners() if is_of_rules else rulebook.section_names
        meant = nearest(name, sorted(name for names in known.values() for name in names))
        hint = f"did you mean {meant}?" if meant else None if rulebook.shapes else "rdf_shapes names no shapes"
        what, kinds = ("rules", "shape or group") if is_of_rules else ("properties", "class, shape or group")
        message = f"no {kinds} called {clip(name)} has {what}" if name else f"there are no {what} to print"
        yield Finding(place.path, place.line, 1, Severity.ERROR, Code.INVALID_OPTION, message, hint)
