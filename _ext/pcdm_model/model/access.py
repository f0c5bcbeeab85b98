"""Decide whether a resource is public. Everything that publishes asks `Access.restriction`."""

from collections.abc import Collection, Iterator
from datetime import datetime
from functools import cache, cached_property
from typing import NamedTuple

from ..platforms import fedora, hyrax
from ..vocabulary import FILE_OF, HAS_MEMBER, MEMBER_OF, PCDM
from .access_rules import ACCESS_TO, DEFAULT, TO_CLASS, AccessRules
from .access_statements import AccessStatements
from .fragments import whole_of
from .kinds import PcdmKind
from .repository import Repository


class Restriction(NamedTuple):
    """Why a resource is not public. The reason quotes no value of the data."""

    reason: str
    # If the cause is a fault in the data: how to fix it, and the subject and property that are at fault.
    fix: str | None = None
    statement: tuple[str, str] | None = None


UNREAD = Restriction("a file that could not be read may have held its access rules", "fix that file, and run again")
_NO_RULE = Restriction("the data has access rules, and none of them lets the public read it")
_FIX = 'correct that statement; access rights that mean open access can be written as "open access"'


class Access:
    """Who may read the data. `lost` has the resources and ACLs that were in a file that could not be read.

    With `has_default_acl`, the data is on its way into Fedora, which lets the public read whatever has no ACL.
    """

    def __init__(
        self, repository: Repository, now: datetime | None, lost: Collection[str] = (), *, has_default_acl: bool = False
    ) -> None:
        self._has_default_acl, self.used_default_acl = has_default_acl, False
        self._repository, self._graph, self._name = repository, repository.graph, repository.context.name
        self.rules, self._statements = AccessRules(self._graph), AccessStatements(self._graph, now)
        self._lost = {iri for iri in lost if self._graph.describes(iri)}
        self._own_restriction, self._wholes = cache(self._find_own_restriction), cache(self._find_wholes)
        # By the resource that each covers. A doubt about `fedora.ANY_RESOURCE` covers whatever has no ACL of its own.
        self._doubts: dict[str, Restriction] = {}
        for subject, predicate in self._uninterpreted():
            reason = f"the {self._name(predicate)} of {self._name(subject)} is not understood as an access statement"
            for covered in self._covered_by(subject, predicate):
                self._doubts.setdefault(fedora.plain(covered), Restriction(reason, _FIX, (subject, predicate)))
        is_stated = bool(lost) and any(map(self._statements.why_restricted, self._statements.subjects))
        for iri in lost:
            if self.rules.exist or fedora.is_in_own_acl(iri) or (is_stated and iri != fedora.ANY_RESOURCE):
                self._doubts[fedora.plain(fedora.holder_of_own_acl(iri))] = UNREAD
        # Whether the data has anything that the public may not read.
        stated = map(self._by_statements, self._statements.subjects)
        self.may_restrict = bool(self.rules.exist or self._doubts or self._lost) or any(stated)

    def _uninterpreted(self) -> Iterator[tuple[str, str]]:
        graph, statements = self._graph, self._statements
        yield from ((iri, predicate) for iri in statements.subjects for predicate in statements.uninterpreted(iri))
        aimless = (rule for rule in self.rules.unattached if not graph.objects(rule, TO_CLASS))
        yield from ((rule, ACCESS_TO) for rule in aimless if not any(statements.uninterpreted(rule)))

    def _covered_by(self, subject: str, predicate: str) -> list[str]:
        graph = self._graph
        if fedora.is_in_own_acl(subject):
            return [fedora.holder_of_own_acl(subject)]
        if subject not in self.rules.all:
            return [subject]
        targets = [iri for link in (ACCESS_TO, DEFAULT, predicate) for iri in graph.links(subject, link)]
        return list(filter(graph.describes, targets)) or [fedora.ANY_RESOURCE]

    def restriction(self, resource: str) -> Restriction | None:
        """Return why the public may not read a resource, or None if it may."""
        if not self.may_restrict:
            return None
        if found := self._own_restriction(resource):
            return found
        for whole in self._wholes(resource):
            # An ACL on a chapter protects only its entry in the contents, but an embargo on it is meant for its pages.
            is_range = self._repository.kind(whole) in (PcdmKind.RANGE, PcdmKind.ALTERNATE_ORDER)
            if found := self._by_statements(whole) if is_range else self._own_restriction(whole):
                reason = f"it is part of {self._name(whole)}, which is not public: {found.reason}"
                return found if found.fix else Restriction(reason)
        return None

    def _find_wholes(self, resource: str) -> list[str]:
        """Return all that a resource is part of, the nearest first. A Collection's members are not parts of it."""
        repository, found = self._repository, [resource]
        for part in found:
            above = repository.links.either_way(part, MEMBER_OF) | repository.links.either_way(part, FILE_OF)
            above |= self._ranges_with_fragments.get(part, set())
            if not repository.is_aggregation(part):
                containers = fedora.containers_above(self._graph, part)
                above |= {*(iri for iri in containers if repository.kind(iri) == PcdmKind.WORK), part.partition("#")[0]}
                above |= set(repository.binaries(part) if repository.kind(part) == PcdmKind.FILE else ())
            known = (iri for iri in above.difference(found) if self._graph.describes(iri) or iri in self._doubts)
            is_member = repository.kind(part) != PcdmKind.FILE
            found += sorted(iri for iri in known if not (is_member and repository.kind(iri) == PcdmKind.COLLECTION))
        return found[1:]

    @cached_property
    def _ranges_with_fragments(self) -> dict[str, set[str]]:
        """The Ranges that hold a span or a region of each page."""
        found: dict[str, set[str]] = {}
        for member, ranges in self._graph.by_value(HAS_MEMBER).items():
            if isinstance(member, str) and (page := whole_of(self._repository, member)) != member:
                found.setdefault(page, set()).update(ranges)
        return found

    def _find_own_restriction(self, resource: str) -> Restriction | None:
        return self._by_statements(resource) or self._by_rules(resource)

    def _by_statements(self, resource: str) -> Restriction | None:
        if resource in self._lost:
            return UNREAD
        for record, period in self._statements.periods(resource):
            if doubt := self._doubts.get(fedora.plain(record)):
                return doubt
            if record != resource and not self._graph.describes(record):
                return Restriction(
                    f"its {period.kind}, {self._name(record)}, is not in the data", "include it in the export"
                )
        reason = self._statements.why_restricted(resource)
        return Restriction(reason) if reason else None

    def _by_rules(self, resource: str) -> Restriction | None:
        """Apply the nearest ACL: its own, a container's, or that of the Work or FileSet that it would be stored in."""
        rules, containers = self.rules, fedora.containers_above(self._graph, resource)
        wholes = [] if self._repository.is_aggregation(resource) else self._wholes(resource)
        owners = self._repository.links.either_way(resource, FILE_OF)
        for holder in (resource, *containers, *(iri for iri in wholes if not rules.has_own_acl(iri))):
            if doubt := self._doubts.get(fedora.plain(holder)):
                return doubt
            verdict = rules.verdict(resource, holder, is_its_file=holder in owners)
            if verdict is False:
                whose = "its access rules" if holder == resource else f"the access rules of {self._name(holder)}"
                state = (
                    "are empty, or are not in the data"
                    if rules.lacks_acl_of(holder)
                    else "do not let the public read it"
                )
                return Restriction(f"{whose} {state}")
            if verdict and (holder == resource or (holder in owners and not rules.has_own_acl(holder))):
                return None
            if verdict and self._inherits(resource):
                return self._doubts.get(fedora.ANY_RESOURCE)
        return self._without_acl(resource, containers)

    def _inherits(self, resource: str) -> bool:
        """Tell whether an ACL above a resource can make it public. In Hyrax, that holds only for a File."""
        is_in_hyrax = hyrax.is_its_record(self._graph, resource) and not self.rules.are_fedoras_own
        return not is_in_hyrax or self._repository.kind(resource) in (PcdmKind.FILE, PcdmKind.PROXY)

    def _without_acl(self, resource: str, containers: list[str]) -> Restriction | None:
        repository, rules = self._repository, self.rules
        # A subject heading or a person is only part of a description, and needs no rule.
        is_term = repository.kind(resource) == PcdmKind.OTHER and not repository.context.is_a(resource, PCDM + "Object")
        if not self._graph.describes(resource) or (is_term and self._inherits(resource)):
            return None
        if doubt := self._doubts.get(fedora.ANY_RESOURCE):
            return doubt
        # The data shows that there is no ACL up to the root, so Fedora's default ACL lets the public read.
        if rules.are_fedoras_own and any(fedora.ROOT in self._graph.types(iri) for iri in containers):
            self.used_default_acl = True
            return None
        is_open = self._has_default_acl or not rules.exist or rules.grant(rules.unattached, resource, resource)
        return None if is_open else _NO_RULE
