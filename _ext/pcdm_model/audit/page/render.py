"""What the page shows of an audit. Its size does not grow with the repository's."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, StrictUndefined

from rdf_examples import Finding, Severity

from ...model.access import Access
from ...model.kinds import Kind
from ...words import counted
from .. import report
from ..checks import Audit
from .causes import Cause, causes_of, resource_of
from .discretion import Discretion
from .owners import Owners

_MOST_CAUSES = 50
# The errors and warnings share the first number. Any cause may have the second.
_MOST_WORKS, _FEW_WORKS = 1000, 10
_FEW_NAMES = 5
_WEB_ADDRESS = re.compile(r"https?://[^\s<>\"\\]+")


class Work(NamedTuple):
    title: str
    address: str
    is_link: bool
    remarks: list[str]


class Example(NamedTuple):
    place: str
    message: str
    hint: str


class Section(NamedTuple):
    cause: Cause
    title: str
    name: str
    fix: str
    # Such as "2 Works and 1 Collection".
    touches: str
    works: list[Work]
    examples: list[Example]


def as_html(audit: Audit, arguments: Sequence[str]) -> str:
    return _Page(audit, arguments).html()


class _Page:
    def __init__(self, audit: Audit, arguments: Sequence[str]) -> None:
        self.audit, self.repository, self.arguments = audit, audit.repository, arguments
        self.now = datetime.now(UTC)
        self.owners = Owners(self.repository, audit.file_of)
        self.discretion = Discretion(self.repository.graph, arguments)
        self.access = Access(self.repository.context, self.now)

    def html(self) -> str:
        audit, text = self.audit, self.discretion.text
        causes = causes_of(audit, self.owners)
        serious = [cause for cause in causes if cause.severity != Severity.NOTE]
        share = max(_FEW_WORKS, _MOST_WORKS // max(1, len(serious)))
        environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
        environment.filters.update(counted=counted, discreet=text, number="{:,}".format)
        template = environment.from_string(files(__package__).joinpath("report.html").read_text("utf-8"))
        return template.render(
            audit=audit,
            subject=", ".join(map(text, self.arguments[:_FEW_NAMES])) + ", …" * (len(self.arguments) > _FEW_NAMES),
            date=self.now.date().isoformat(),
            verdict=report.verdict(audit),
            gravest=causes[0].severity if causes else "none",
            touched=self._touches({owner for cause in serious for owner in cause.owners}),
            contents=list(report.contents(audit, self.repository.context.name)),
            sections=[self._section(cause, share) for cause in causes[:_MOST_CAUSES]],
            more_causes=len(causes[_MOST_CAUSES:]),
            few=_FEW_NAMES,
        )

    def _touches(self, owners: set[str]) -> str:
        kinds = Counter(map(self.repository.kind, owners))
        return " and ".join(counted(kinds[kind], kind.value) for kind in (Kind.WORK, Kind.COLLECTION) if kinds[kind])

    def _section(self, cause: Cause, share: int) -> Section:
        first, text = cause.findings[0], self.discretion.text
        hints = {finding.hint for finding in cause.findings}
        fix = first.hint or "" if len(hints) == 1 else ""
        most = cause.owners.most_common(_FEW_WORKS if cause.severity == Severity.NOTE else share)
        return Section(
            cause,
            text(cause.title),
            first.rule_name or first.rule or first.code,
            text(fix),
            self._touches(set(cause.owners)),
            [self._work(iri, count) for iri, count in most],
            [self._example(finding, has_fix=bool(fix)) for finding in report.varied(cause.findings)],
        )

    def _work(self, iri: str, count: int) -> Work:
        labels, address = self.repository.labels(iri), self.discretion.text(iri)
        title = self.discretion.text(labels[0].text) if labels else "No title"
        remarks = ["Collection"] * (self.repository.kind(iri) == Kind.COLLECTION)
        remarks += [counted(count, "time")] * (count > 1)
        is_link = address == iri and bool(_WEB_ADDRESS.fullmatch(iri))
        return Work("Not public: title left out" if self.access.why_closed(iri) else title, address, is_link, remarks)

    def _example(self, finding: Finding, *, has_fix: bool) -> Example:
        """Never with its source line, which may say anything of anyone."""
        resource = resource_of(finding, self.owners)
        about = [resource, *self.owners.of(resource)] if resource else []
        message, hint = finding.message, "" if has_fix else finding.hint or ""
        if any(map(self.access.why_closed, about)):
            message, hint = (re.sub(r'".*"|".*', '"…"', each) for each in (message, hint))
        place = f"{self.discretion.path(finding.path)}, line {finding.line:,}"
        return Example(place, self.discretion.text(message), self.discretion.text(hint))
