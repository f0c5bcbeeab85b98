"""Who may read a resource, by Fedora's WebAC, PCDM's embargoes, and Hyrax's permissions, embargoes and leases."""

from collections.abc import Iterator
from datetime import UTC, datetime

from rdf_examples import Context, Literal, Term

from ..platforms import fedora, hyrax, valkyrie
from ..vocabulary import ACL, CONTAINS, RDF_TYPE
from .dates import EXPIRATION, date_of, has_embargo

_PUBLIC_GROUPS = {hyrax.PUBLIC, valkyrie.PUBLIC}
_EVERYONE = "http://xmlns.com/foaf/0.1/Agent"
_ANYONE = {_EVERYONE, *_PUBLIC_GROUPS}
_READ = {ACL + "Read", valkyrie.READ}
_EDIT = {ACL + "Write", valkyrie.EDIT}


class Access:
    """The access rules of the data. With no `now`, a dated embargo or lease counts as running, so no result ages."""

    def __init__(self, context: Context, now: datetime | None) -> None:
        self.context, self.graph, self.now = context, context.graph, now
        graph = self.graph
        links = (ACL + name for name in ("accessTo", "accessToClass", "default"))
        rules = dict.fromkeys(rule for link in links for found in graph.by_value(link).values() for rule in found)
        self.has_rules = bool(rules)
        # By the resource whose ACL they are in.
        self._rules_of: dict[str, list[str]] = {}
        self._for_classes: list[str] = []
        for rule in rules:
            if self._is_void_grant(rule):
                continue
            holders = self._holders(rule)
            if not holders:
                self._for_classes.append(rule)
            for holder in holders:
                self._rules_of.setdefault(holder, []).append(rule)
        self._reasons: dict[str, str | None] = {}

    def _is_void_grant(self, rule: str) -> bool:
        """Tell whether a rule grants public access but has no type, so that Fedora 5 and later ignore it.

        An untyped rule that was meant to restrict is still obeyed here.
        """
        is_typed = ACL + "Authorization" in self.graph.objects(rule, RDF_TYPE)
        return fedora.is_in_own_acl(rule) and not is_typed and self._lets_anyone_read(rule)

    def _holders(self, rule: str) -> set[str]:
        graph = self.graph
        if fedora.is_in_own_acl(rule):
            return {fedora.holder_of_own_acl(rule)}
        named = {_plain(iri) for name in ("accessTo", "default") for iri in graph.links(rule, ACL + name)}
        lists = self._containers(rule)
        linked = {_plain(iri) for acl in lists for iri in graph.subjects(ACL + "accessControl", acl)}
        return named | linked

    def _containers(self, resource: str) -> list[str]:
        """Return a resource's containers. If the export leaves containment out, take the parent path of its IRI."""
        above = _plain(resource).rpartition("#" if "#" in resource else "/")[0]
        by_path = [above] if above and not above.endswith(("/", ":")) else []
        return [*self.graph.subjects(CONTAINS, resource)] or by_path

    def why_restricted(self, resource: str) -> str | None:
        """Return why the public may not read a resource, or None if it may. What no rule covers is public."""
        if resource not in self._reasons:
            tests = (self._by_state, self._by_embargo, self._by_dates, self._by_rules)
            self._reasons[resource] = next(filter(None, (test(resource) for test in tests)), None)
        return self._reasons[resource]

    def unseen_rules(self, resource: str) -> str | None:
        """Return the ACL that a resource names, if the data has no rules at all."""
        return None if self.has_rules else next(iter(self.graph.links(resource, ACL + "accessControl")), None)

    def _by_state(self, resource: str) -> str | None:
        return "it is marked inactive or deleted" if hyrax.is_suppressed(self.graph, resource) else None

    def _by_embargo(self, resource: str) -> str | None:
        if not has_embargo(self.graph, resource):
            return None
        if end := date_of(self.graph, resource, EXPIRATION):
            return f"it is under embargo until {end.date()}" if self.now is None or self.now < end else None
        is_stated = self.graph.objects(resource, EXPIRATION)
        return "the date of its embargo cannot be read" if is_stated else "it is under an embargo that has no end"

    def _by_rules(self, resource: str) -> str | None:
        rules, holder = self._effective_rules(resource)
        if rules is None or any(self._covers(rule, resource, holder) for rule in filter(self._lets_anyone_read, rules)):
            return None
        whose = "its access rules" if holder == resource else f"the access rules of {self.context.name(holder)}"
        return f"{whose} do not let the public read it" if rules else f"{whose} are empty, or are not in the data"

    def _effective_rules(self, resource: str) -> tuple[list[str] | None, str]:
        """Return the rules of the nearest ACL, and the resource that has that ACL."""
        for holder in self._with_containers(resource) if self.has_rules else ():
            rules = self._rules_of.get(_plain(holder), [])
            if holder != resource:
                rules = [rule for rule in rules if self._passes_down(rule)]
            lists = self.graph.links(holder, ACL + "accessControl")
            names_an_acl = any(not fedora.is_in_own_acl(acl) for acl in lists)
            if rules or names_an_acl:
                return rules, holder
        return [rule for rule in self._for_classes if self._covers(rule, resource, resource)] or None, resource

    def _passes_down(self, rule: str) -> bool:
        """Tell whether a rule is inherited. From Fedora 5 on, only the rules with acl:default are."""
        return not fedora.is_in_own_acl(rule) or bool(self.graph.objects(rule, ACL + "default"))

    def _with_containers(self, resource: str) -> Iterator[str]:
        seen: set[str] = set()
        above = [resource]
        while above and above[0] not in seen:
            seen.add(above[0])
            yield above[0]
            above = self._containers(above[0])

    def _covers(self, rule: str, resource: str, holder: str) -> bool:
        graph = self.graph
        named = {_plain(iri) for iri in graph.links(rule, ACL + "accessTo")}
        if holder != resource:
            named |= {_plain(iri) for iri in graph.links(rule, ACL + "default")}
        types = {*graph.objects(resource, RDF_TYPE), *graph.objects(holder, RDF_TYPE)}
        return bool(named & {_plain(resource), _plain(holder)} or types & {*graph.objects(rule, ACL + "accessToClass")})

    def _lets_anyone_read(self, rule: str) -> bool:
        modes = set(map(_text, self.graph.objects(rule, ACL + "mode")))
        if fedora.is_in_own_acl(rule):
            # Fedora 6.5.1 knows the public only as a class of agents (WebACRolesProvider).
            return _EVERYONE in map(_text, self.graph.objects(rule, ACL + "agentClass")) and ACL + "Read" in modes
        agents = {_text(agent) for name in ("agent", "agentClass") for agent in self.graph.objects(rule, ACL + name)}
        # In Hyrax, a group that may edit may read.
        return bool((agents & _ANYONE and modes & _READ) or (agents & _PUBLIC_GROUPS and modes & _EDIT))

    def _by_dates(self, resource: str) -> str | None:
        """Return why a Hyrax embargo or lease restricts a resource, if one does.

        Hyrax changes the permissions only when a job has run, so the dates may restrict what the permissions allow.
        """
        for period in hyrax.PERIODS:
            links = (period.link, valkyrie.PERIOD_LINKS[period.kind])
            records = [resource, *(record for link in links for record in self._values(resource, link))]
            for record in records:
                for date in self._values(record, period.end):
                    if reason := self._by_period(record, period, date):
                        return reason
        return None

    def _by_period(self, record: str, period: hyrax.Period, date: str) -> str | None:
        kind = period.kind
        try:
            end = datetime.fromisoformat(date)
        except ValueError:
            return f"the date of its {kind} cannot be read"
        is_running = self.now is None or self.now < end.replace(tzinfo=end.tzinfo or UTC)
        stated = self._values(record, period.visibility_during if is_running else period.visibility_after)
        if stated == [hyrax.OPEN] or (not stated and is_running == (kind == "lease")):
            return None
        if not is_running:
            return f"its {kind} ended on {end.date()}, and it is not open after that"
        return f"it is under {'embargo' if kind == 'embargo' else 'a closed lease'} until {end.date()}"

    def _values(self, resource: str, name: str) -> list[str]:
        wanted, found = valkyrie.attribute(name), self.graph.properties(resource).items()
        return [_text(value) for link, values in found if valkyrie.attribute(link) == wanted for value in values]


def _text(term: Term) -> str:
    return term.text.strip() if isinstance(term, Literal) else term


def _plain(iri: str) -> str:
    return fedora.described_by(iri).rstrip("/")
