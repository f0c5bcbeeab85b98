"""All that is wrong with a page, apart from its examples."""

from __future__ import annotations

from collections.abc import Iterator

from ..analysis.criteria import Criteria
from ..checks.prose import Prose
from ..text.findings import Code, Finding, Severity, clip
from ..text.spelling import nearest
from .page import RULES, Page


def page_findings(page: Page, prose: Prose, criteria: Criteria) -> Iterator[Finding]:
    yield from page.findings
    for mention in page.mentions:
        yield from map(mention.locate, prose.faults(mention.content.text))
    for kind, name, place, _ in page.listings:
        if kind == RULES and not criteria.shapes.is_faulty and not (rulebook := criteria.rulebook).rules_of(name):
            meant = nearest(name, sorted(name for names in rulebook.owners().values() for name in names))
            hint = f"did you mean {meant}?" if meant else None if rulebook.rules else "rdf_shapes names no shapes"
            message = f"no shape or group called {clip(name)} has rules" if name else "there are no rules to print"
            yield Finding(place.path, place.line, 1, Severity.ERROR, Code.INVALID_OPTION, message, hint)
