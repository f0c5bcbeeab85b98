"""Render an audit as an HTML page, whose size does not grow with the repository's."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, StrictUndefined

from rdf_examples import Finding, Message, NotChecked, Severity, plural

from ...model.access import Access
from ...model.kinds import AGGREGATIONS, PcdmKind
from .. import report
from ..checks import Audit
from .causes import Cause, Owners, causes_of, title_of
from .redaction import Redactor

_MOST_CAUSES = 50
# How many Works are listed for all errors and warnings together, and how many any one cause may list regardless.
_MOST_WORKS, _FEW_WORKS = 1000, 10
_FEW_NAMES, _MOST_FIXES = 5, 10
_MEET_THE_RULE = "change the data to meet this rule; “Where” lists the statements that break it"
_CORRECT_IT = "correct the data at the places under “Where”"
_NAMED_BY_PATH = ("unread", "files", "hidden", "ignored")
_WEB_ADDRESS = re.compile(r"https?://[^\s<>\"\\]+")


class Work(NamedTuple):
    title: str
    address: str
    is_link: bool
    remarks: list[str]


class Occurrence(NamedTuple):
    place: str
    message: str
    hint: str


class CauseSection(NamedTuple):
    cause: Cause
    title: str
    name: str
    fix: str
    # Such as "2 Works and 1 Collection".
    touches: str
    works: list[Work]
    examples: list[Occurrence]


class ReportPage:
    def __init__(self, audit: Audit, arguments: Sequence[str], lost: Collection[str] = ()) -> None:
        self.audit, self.repository, self.arguments = audit, audit.repository, arguments
        self.now = datetime.now(UTC)
        self.owners = Owners(self.repository, audit.file_of)
        self.redactor = Redactor(self.repository.graph, arguments)
        self.access = Access(self.repository, self.now, lost)

    def html(self) -> str:
        audit, text = self.audit, self.redactor.text
        causes = causes_of(audit, self.owners)
        serious = [cause for cause in causes if cause.severity != Severity.NOTE]
        share = max(_FEW_WORKS, _MOST_WORKS // max(1, len(serious)))
        environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
        environment.filters.update(counted=plural, redacted=text, number="{:,}".format)
        template = environment.from_string(files(__package__).joinpath("report.html").read_text("utf-8"))
        more = ", …" if len(self.arguments) > _FEW_NAMES else ""
        return template.render(
            audit=audit,
            subject=", ".join(map(text, self.arguments[:_FEW_NAMES])) + more,
            date=self.now.date().isoformat(),
            verdict=report.verdict(audit),
            gravest=causes[0].severity if causes else "none",
            touched=self._touches({owner for cause in serious for owner in cause.owners}),
            may_touch_more=any(cause.ownerless for cause in serious),
            contents=list(report.contents(audit, None if self.access.may_restrict else self.repository.context.name)),
            not_checked=[self._with_public_names(item) for item in audit.not_checked],
            has_rules=self.access.rules.exist,
            sections=[self._section(cause, share) for cause in causes[:_MOST_CAUSES]],
            more_causes=len(causes[_MOST_CAUSES:]),
            few=_FEW_NAMES,
        )

    def _touches(self, owners: set[str]) -> str:
        kinds = Counter(map(self.repository.kind, owners))
        return " and ".join(plural(kinds[kind], kind.value) for kind in AGGREGATIONS if kinds[kind])

    def _section(self, cause: Cause, share: int) -> CauseSection:
        first, text = cause.findings[0], self.redactor.text
        # A rule's hint says what breaks it. Any other says what to do.
        public = [finding for finding in cause.findings if self._is_public(finding)]
        by_hint = {finding.hint: finding for finding in reversed(public)}
        has_fixes = not first.cause and len(by_hint) > 1
        fix = _MEET_THE_RULE if first.cause else "" if has_fixes else next(iter(by_hint), None) or _CORRECT_IT
        hints = Counter(finding.hint for finding in public).most_common(_MOST_FIXES)
        shown = [by_hint[hint] for hint, _ in hints] if has_fixes else report.varied(cause.findings)
        most = dict(cause.owners.most_common(_FEW_WORKS if cause.severity == Severity.NOTE else share))
        works = sorted(most, key=lambda iri: (-most[iri], self.repository.title(iri)))
        return CauseSection(
            cause,
            text(cause.title),
            first.rule_name or first.rule or first.code,
            text(fix),
            self._touches(set(cause.owners)),
            [self._work(iri, most[iri]) for iri in works],
            [self._occurrence(finding, has_own_fix=has_fixes) for finding in shown],
        )

    def _work(self, iri: str, count: int) -> Work:
        is_restricted = self.access.restriction(iri)
        labels, address = self.repository.labels(iri), self.redactor.text(iri)
        title = self.redactor.text(labels[0].text) if labels else "No title"
        remarks = ["Collection"] if self.repository.kind(iri) == PcdmKind.COLLECTION else []
        if count > 1:
            remarks.append(plural(count, "time"))
        is_link = address == iri and bool(_WEB_ADDRESS.fullmatch(iri))
        return Work("Not public: title left out" if is_restricted else title, address, is_link, remarks)

    def _occurrence(self, finding: Finding, *, has_own_fix: bool) -> Occurrence:
        """Return a finding as the page shows it: never with its source line, which may hold personal data."""
        place = f"{self.redactor.path(finding.path)}, line {finding.line:,}"
        message, redact = finding.message, self.redactor.text
        if not self._is_public(finding):
            statement = finding.fault and finding.fault.statement
            where = f", in {self.repository.context.name(statement[1])}" if statement else ""
            return Occurrence(place, redact(f"{title_of(finding)}{where}. The details are not public."), "")
        if finding.cause and finding.hint:
            # The section's title states the rule already.
            if isinstance(message, Message) and message.arguments.get("text") == finding.cause:
                message = Message("{focus}", focus=message.arguments["focus"])
            message = Message("{problem}: {hint}", problem=message, hint=finding.hint)
        return Occurrence(place, redact(message), redact(finding.hint or "") if has_own_fix else "")

    def _is_public(self, finding: Finding) -> bool:
        """Tell whether a finding is known to be about a public Work or Collection, so that its words may be shown."""
        if not self.access.may_restrict:
            return True
        statement = finding.fault and finding.fault.statement
        resources = [*filter(None, [finding.resource]), *(statement[:1] if statement else ())]
        owners = [self.owners.of(resource) for resource in resources]
        involved = [*resources, *(owner for found in owners for owner in found)]
        return bool(resources) and all(owners) and not any(map(self.access.restriction, involved))

    def _with_public_names(self, item: NotChecked) -> NotChecked:
        """Drop the names that come from the data, if some of the data is restricted."""
        return item._replace(names=()) if self.access.may_restrict and item.kind not in _NAMED_BY_PATH else item
