"""The findings, gathered by what has to be mended."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from rdf_examples import Finding, Message, Severity, group_by_cause, plural

from ..checks import Audit
from ..departures import DEPARTURES
from ..dialects import CODE as DIALECT
from .owners import Owners

# A rule has words of its own.
_TITLES = {
    "container": "A container is set up wrongly",
    "contradiction": "Two statements contradict each other",
    "dangling-reference": "A link leads to something that is not there",
    "date": "A date cannot be acted on",
    "deprecated-term": "A term is deprecated",
    "empty-file": "A File is empty",
    "encoding": "A file is not in UTF-8",
    "fixity": "A file does not match its checksum",
    "fragment": "A span or a region does not fit its page",
    "ill-typed-literal": "A value does not fit its datatype",
    "membership": "A member is linked wrongly",
    "missing-bytes": "A stored file is missing",
    "no-work": "There are Files, but no Work was recognised",
    "order": "The order of the pages is not clear",
    "orphan": "A FileSet is in no Work",
    "syntax": "A file is not well-formed RDF",
    "unknown-term": "A term is not in its vocabulary",
    "unordered": "A page is outside the order",
    "unreadable": "A file cannot be read",
    "wrong-namespace": "A namespace is wrong",
    "wrong-role": "A class is used as a property, or a property as a class",
    "wrong-value": "A value is not of the kind that its property takes",
}


@dataclass
class Cause:
    title: str
    findings: list[Finding]
    total: int = 0
    # How many of the total each Work or Collection has.
    owners: Counter[str] = field(default_factory=Counter)
    ownerless: int = 0

    @property
    def severity(self) -> Severity:
        return self.findings[0].severity

    def count(self, owners: list[str]) -> None:
        self.total += 1
        self.owners.update(owners)
        self.ownerless += not owners


def causes_of(audit: Audit, owners: Owners) -> list[Cause]:
    """The gravest first, and then the most frequent."""
    causes = [Cause(_title(findings[0]), findings) for findings in group_by_cause(audit.findings, _title)]
    for cause in causes:
        for finding in cause.findings:
            for resource in _departing(audit, finding) or [owners.resource_of(finding) or ""]:
                cause.count(owners.of(resource) if resource else [])
    return sorted(causes, key=lambda cause: (list(Severity).index(cause.severity), -cause.total))


def _title(finding: Finding) -> str:
    if departure := _departure(finding):
        noun, what, _ = departure
        return f"{plural(None, noun[0].upper() + noun[1:])} {what}"
    return finding.cause or _TITLES.get(finding.code) or finding.code.replace("-", " ").capitalize()


def _departure(note: Finding) -> tuple[str, str, str] | None:
    """One note stands for every resource that departs in its way."""
    if note.code == DIALECT and isinstance(note.message, Message):
        return DEPARTURES[str(note.message.arguments["kind"])]
    return None


def _departing(audit: Audit, note: Finding) -> list[str]:
    """Return all the resources that a `dialect` note counts."""
    departure = _departure(note)
    kinds = (kind for kind in audit.departures if DEPARTURES[kind] == departure)
    return list(dict.fromkeys(resource for kind in kinds for resource in audit.departures[kind]))
