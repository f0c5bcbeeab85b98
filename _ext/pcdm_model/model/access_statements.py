"""What a description says about access, apart from ACLs: embargoes, leases, access rights and states."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from difflib import get_close_matches
from functools import cache

from rdf_examples import Graph

from ..platforms import hyrax, valkyrie
from ..vocabulary import ACL, DC, DCTERMS, RIGHTS, text_of
from .dates import EMBARGOED, EXPIRATION, OVERRIDE, date_of, instant

_ACCESS_RIGHTS, _AVAILABLE = DCTERMS + "accessRights", DCTERMS + "available"
# The access terms of COAR, OpenAIRE, Eprints and the EU, which may be the value of any property for rights.
_TERM = re.compile(r"coar\S*/access_right|eu-repo/semantics/\w*access|eprint/accessRights|/access-right/", re.I)
_OPEN = re.compile(r"\S*/(c_abf2|openAccess|PUBLIC)|open|open access|public|unrestricted|no restrictions", re.I)
_LICENCE = re.compile(r"https?://(www\.)?(creativecommons|rightsstatements)\.org/\S+")
_EMBARGO_END = "info:eu-repo/date/embargoEnd/"

_WEBAC = ("accessTo", "accessToClass", "accessControl", "default", "mode", "agent", "agentClass", "agentGroup")
_UNDERSTOOD = {*(ACL + name for name in (*_WEBAC, "owner")), OVERRIDE, EXPIRATION, _ACCESS_RIGHTS, hyrax.STATE}
_OF_PERIODS = {
    valkyrie.attribute(name)
    for period in hyrax.PERIODS
    for name in (*period[1:], valkyrie.PERIOD_LINKS[period.kind], f"{period.kind}History")
}
_KNOWN_NAMES = {*_OF_PERIODS, "accessto", "accesscontrol", "accessrights", "rightsoverride", "objstate"}
# In the name of a property, or in the text of a file that could not be read.
SIGN_OF_ACCESS = re.compile(
    r"auth/acl|\bacl\b|pcdm\.org/rights|eu-repo/semantics|ObjState|embargo|(\b|has)lease|visibility|rightsOverride"
    r"|conditions_?of_?access|access_?(to\b|right|condition|control|level|polic|restrict|status|term)",
    re.IGNORECASE,
)


@cache
def _is_unknown(predicate: str) -> bool:
    """Tell whether a property is about access, or misspells one that is, and we do not know what it means."""
    name = valkyrie.attribute(predicate)
    if predicate in _UNDERSTOOD or name in _OF_PERIODS:
        return False
    is_in_vocabulary = predicate.startswith((ACL, RIGHTS))
    return bool(is_in_vocabulary or SIGN_OF_ACCESS.search(name) or get_close_matches(name, _KNOWN_NAMES, cutoff=0.88))


def _is_for_rights(predicate: str) -> bool:
    return "right" in valkyrie.attribute(predicate)


@cache
def _may_be_about_access(predicate: str) -> bool:
    is_known = predicate in (_AVAILABLE, hyrax.STATE) or valkyrie.attribute(predicate) in _OF_PERIODS
    return is_known or _is_for_rights(predicate) or _is_unknown(predicate)


class AccessStatements:
    """With no `now`, a dated embargo or lease counts as running, so that no result depends on the day."""

    def __init__(self, graph: Graph, now: datetime | None) -> None:
        self._graph, self._now = graph, now
        self.subjects = [iri for iri in graph.resources() if any(map(_may_be_about_access, graph.properties(iri)))]

    def uninterpreted(self, resource: str) -> Iterator[str]:
        """Yield the properties in which a resource says something about access that we cannot interpret."""
        about = self._graph.properties(resource)
        for predicate in about:
            if _is_unknown(predicate) or predicate in (OVERRIDE, _ACCESS_RIGHTS):
                for value in self._texts(resource, predicate):
                    is_known = _TERM.search(value) or (predicate == OVERRIDE and _LICENCE.fullmatch(value))
                    if not _OPEN.fullmatch(value) and (_is_unknown(predicate) or not is_known):
                        yield predicate
            elif (predicate == EXPIRATION and OVERRIDE not in about) or (
                predicate == hyrax.STATE and not hyrax.STATES.issuperset(about[predicate])
            ):
                yield predicate

    def why_restricted(self, resource: str) -> str | None:
        if hyrax.is_suppressed(self._graph, resource):
            return "it is marked inactive or deleted"
        for link in filter(_is_for_rights, self._graph.properties(resource)):
            for value in self._texts(resource, link):
                if EMBARGOED.fullmatch(value):
                    if reason := self._by_embargo(resource, EXPIRATION if link == OVERRIDE else _AVAILABLE):
                        return reason
                elif _TERM.search(value) and not _OPEN.fullmatch(value):
                    return "its access rights are not open access"
        if self._now and (start := date_of(self._graph, resource, _AVAILABLE)) and self._now < start:
            return f"it is under embargo until {start.date()}"
        return next(filter(None, (self._by_period(*found) for found in self.periods(resource))), None)

    def _by_embargo(self, resource: str, end_property: str) -> str | None:
        of_openaire = (text for text in self._texts(resource, DC + "date") if text.startswith(_EMBARGO_END))
        ends = {
            instant(text.removeprefix(_EMBARGO_END)) for text in (*self._texts(resource, end_property), *of_openaire)
        }
        if not ends:
            return "it is under an embargo that has no end"
        if len(ends) > 1 or not (end := ends.pop()):
            return "the date of its embargo cannot be read"
        return f"it is under embargo until {end.date()}" if self._now is None or self._now < end else None

    def periods(self, resource: str) -> Iterator[tuple[str, hyrax.Period]]:
        """Yield the records that may have the dates of a Hyrax embargo or lease. The oldest have them in the Work."""
        for period in hyrax.PERIODS:
            links = (period.link, valkyrie.PERIOD_LINKS[period.kind])
            records = (record for link in links for record in self._attribute(resource, link) if record)
            yield from ((record, period) for record in (resource, *records))

    def _by_period(self, record: str, period: hyrax.Period) -> str | None:
        """Apply the dates, since Hyrax changes the permissions only when one of its jobs has run."""
        kind = period.kind
        for date in self._attribute(record, period.end):
            try:
                end = datetime.fromisoformat(date)
            except ValueError:
                return f"the date of its {kind} cannot be read"
            is_running = self._now is None or self._now < end.replace(tzinfo=end.tzinfo or UTC)
            stated = self._attribute(record, period.visibility_during if is_running else period.visibility_after)
            if stated != [hyrax.OPEN] and (stated or is_running != (kind == "lease")):
                running = f"it is under {'embargo' if kind == 'embargo' else 'a restricted lease'} until {end.date()}"
                return running if is_running else f"its {kind} ended on {end.date()}, and it is not open after that"
        return None

    def _attribute(self, resource: str, name: str) -> list[str]:
        links = (
            link for link in self._graph.properties(resource) if valkyrie.attribute(link) == valkyrie.attribute(name)
        )
        return [text for link in links for text in self._texts(resource, link)]

    def _texts(self, resource: str, predicate: str) -> list[str]:
        return [text_of(value).strip() for value in self._graph.objects(resource, predicate)]
