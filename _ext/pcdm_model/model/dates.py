"""The dates that software acts on: a Work's place in a calendar, and the end of an embargo."""

import re
from collections.abc import Iterator
from datetime import datetime

from rdf_examples import Context, Fault, Graph, Message, Severity

from ..vocabulary import NAV_DATE, RIGHTS, text_of

CODE = "date"
OVERRIDE, EXPIRATION = RIGHTS + "rightsOverride", RIGHTS + "rightsOverrideExpiration"
# "Embargoed access", in COAR's vocabulary and in the one that it replaced.
EMBARGOED = re.compile(r"https?://purl\.org/coar/access_right/c_f1cf|info:eu-repo/semantics/embargoedAccess")
_DATE = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})(T[0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?)?(Z|[+-][0-9:]{5})?")
AS_DATE = 'give one full date, such as "1901-03-02"^^xsd:date, or an xsd:dateTime'


def date_of(graph: Graph, resource: str, predicate: str) -> datetime | None:
    """Return a resource's date, or None if it has none, or one that cannot be read, or two that disagree."""
    dates = {instant(text_of(value)) for value in graph.objects(resource, predicate)}
    return dates.pop() if len(dates) == 1 else None


def instant(text: str) -> datetime | None:
    """Parse a date or a time. A day starts at midnight, and a time with no zone is in UTC."""
    match = _DATE.fullmatch(text.strip())
    try:
        return datetime.fromisoformat(match[1] + (match[2] or "T00:00") + (match[3] or "Z")) if match else None
    except ValueError:
        return None


def date_faults(context: Context) -> Iterator[Fault]:
    graph, name = context.graph, context.name
    for predicate in (NAV_DATE, EXPIRATION):
        holders = {holder for found in graph.by_value(predicate).values() for holder in found}
        for holder in sorted(holders):
            values = graph.objects(holder, predicate)
            overrides = (text_of(value).strip() for value in graph.objects(holder, OVERRIDE))
            if predicate == EXPIRATION and not any(map(EMBARGOED.fullmatch, overrides)):
                template = "the rights override of {holder} is not read as an embargo, so its end has no effect"
                message = Message(template, holder=name(holder))
                hint = f"for an embargo, give {name(OVERRIDE)} <http://purl.org/coar/access_right/c_f1cf>"
                yield context.fault(CODE, message, holder, predicate, hint=hint, severity=Severity.NOTE)
            elif not date_of(graph, holder, predicate):
                unread = next((value for value in values if not instant(text_of(value))), None)
                problem = "has values that disagree" if unread is None else "is not a full date"
                template = "the {date} of {holder} {problem}"
                message = Message(template, date=name(predicate), holder=name(holder), problem=problem)
                yield context.fault(CODE, message, holder, predicate, unread, hint=AS_DATE)
