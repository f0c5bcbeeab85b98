"""Group an audit's findings by what has to be fixed, and find the Works that each group affects."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from urllib.parse import unquote, unquote_plus

from rdf_examples import Finding, Message, Severity, group_by_cause, plural

from ...model.repository import Repository
from ...platforms import fedora
from ...vocabulary import FILE_OF, LDP, MEMBER_OF, PROXY_IN
from ..checks import Audit
from ..departures import DEPARTURES
from ..dialects import CODE as DIALECT
from ..report import RANK

# By code. The finding of a rule has its own title, in `cause`.
_TITLES = {
    "container": "A container is set up wrongly",
    "contradiction": "Two statements contradict each other",
    "dangling-reference": "A link points to a resource that does not exist",
    "date": "A date is incomplete or ambiguous",
    "deprecated-term": "A term is deprecated",
    "empty-file": "A File is empty",
    "encoding": "A file is not in UTF-8",
    "fixity": "A file does not match its checksum",
    "fragment": "A time span or a region is malformed, or lies outside its recording or page",
    "ill-typed-literal": "A value does not fit its datatype",
    "invalid-bag": "A bag is incomplete or malformed",
    "invalid-ocfl": "An OCFL object is inconsistent or malformed",
    "membership": "A member is linked wrongly",
    "missing-bytes": "A stored file is missing",
    "no-work": "There are Files, but no Work was recognised",
    "order": "The order of the pages is not clear",
    "orphan": "A FileSet is not in any Work",
    "syntax": "A file is not well-formed RDF",
    "unknown-term": "A term is not in its vocabulary",
    "unordered": "A page is missing from the reading order",
    "unreadable": "A file cannot be read",
    "wrong-namespace": "A namespace is wrong",
    "wrong-role": "A class is used as a property, or a property as a class",
    "wrong-size": "A file or a bag does not have its stated size",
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
    """Return the causes, the most severe first, and then the most frequent."""
    causes = [Cause(title_of(findings[0]), findings) for findings in group_by_cause(audit.findings, title_of)]
    for cause in causes:
        for finding in cause.findings:
            for resource in _departing(audit, finding) or [owners.resource_of(finding) or ""]:
                cause.count(owners.of(resource) if resource else [])
    return sorted(causes, key=lambda cause: (RANK[cause.severity], -cause.total))


def title_of(finding: Finding) -> str:
    if departure := _departure(finding):
        noun, what, _ = departure
        return f"{plural(None, noun[0].upper() + noun[1:])} {what}"
    return finding.cause or _TITLES.get(finding.code) or finding.code.replace("-", " ").capitalize()


def _departure(note: Finding) -> tuple[str, str, str] | None:
    """Return the entry of `DEPARTURES` for a `dialect` note, or None for any other finding."""
    if note.code == DIALECT and isinstance(note.message, Message):
        return DEPARTURES[str(note.message.arguments["kind"])]
    return None


def _departing(audit: Audit, note: Finding) -> list[str]:
    """Return all the resources that a `dialect` note counts."""
    departure = _departure(note)
    kinds = (kind for kind in audit.departures if DEPARTURES[kind] == departure)
    return list(dict.fromkeys(resource for kind in kinds for resource in audit.departures[kind]))


class Owners:
    """The Works that each resource or finding belongs to. A Collection counts as its own owner."""

    def __init__(self, repository: Repository, file_of: dict[str, str]) -> None:
        self._repository, self._file_of = repository, file_of

    def of(self, resource: str) -> list[str]:
        """Return the nearest Work or Collection on each path upwards from a resource."""
        queue, seen, found = [resource], {resource}, []
        for iri in queue:
            if self._repository.is_aggregation(iri):
                found.append(iri)
            else:
                queue += (above := self._above(iri) - seen)
                seen |= above
        return found

    def _above(self, iri: str) -> set[str]:
        links = self._repository.links
        linked = links.either_way(iri, FILE_OF) | links.either_way(iri, MEMBER_OF)
        linked |= links.objects(iri, PROXY_IN) | links.objects(iri, LDP + "membershipResource")
        if iri in self._file_of:
            linked.add(self._file_of[iri])
        # What nothing links to belongs where it is stored.
        return linked or {iri.rpartition("#" if "#" in iri else "/")[0]} - {""}

    def resource_of(self, finding: Finding) -> str | None:
        """Return the resource that a finding is about.

        A finding about spelling names none, but a line of a dump starts with its subject.
        """
        if finding.resource:
            return finding.resource
        subject = re.match(r"<([^>]*)>", finding.source_line)
        return subject[1] if subject and self._repository.graph.describes(subject[1]) else self._stored_in(finding.path)

    def _stored_in(self, file: str) -> str | None:
        """Return the resource that a file describes. An export's paths mirror the addresses."""
        steps = [unquote_plus(step) for step in fedora.resource_path(Path(file)).parts]
        ends = ("/".join(steps[start:]) for start in range(len(steps)))
        return next((self._by_path[end] for end in ends if end in self._by_path), None)

    @cached_property
    def _by_path(self) -> dict[str, str]:
        return {unquote(iri.split("/", 3)[-1]): iri for iri in self._repository.graph.resources()}
