"""The findings, gathered by what has to be mended."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from rdf_examples import Finding, Severity

from ...words import plural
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
    findings: list[Finding] = field(default_factory=list)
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
    causes: dict[tuple[str | None, ...], Cause] = {}
    for finding in audit.findings:
        departure = _departure(finding)
        title = f"{plural(departure[0][0].upper() + departure[0][1:])} {departure[1]}" if departure else _title(finding)
        cause = causes.setdefault((finding.severity, finding.code, finding.rule, title), Cause(title))
        cause.findings.append(finding)
        for resource in dict.fromkeys(_departing(audit, departure)) or [owners.resource_of(finding)]:
            cause.count(owners.of(resource) if resource else [])
    return sorted(causes.values(), key=lambda cause: (list(Severity).index(cause.severity), -cause.total))


def _title(finding: Finding) -> str:
    if finding.code == DIALECT:
        return finding.message
    return finding.cause or _TITLES.get(finding.code) or finding.code.replace("-", " ").capitalize()


def _departure(note: Finding) -> tuple[str, str, str] | None:
    """One note stands for every resource that departs in its way."""
    known = DEPARTURES.values() if note.code == DIALECT else ()
    return next((each for each in known if each[2] == note.hint and each[1] in note.message), None)


def _departing(audit: Audit, departure: tuple[str, str, str] | None) -> Iterator[str]:
    for kind, resources in audit.departures.items() if departure else ():
        if DEPARTURES[kind] == departure:
            yield from resources
