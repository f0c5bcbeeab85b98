"""Decide what not to publish when a file could not be read, since it may have held a page or an access rule."""

import re
from collections.abc import Collection, Iterator
from datetime import datetime
from pathlib import Path
from urllib.parse import unquote

from ..exports import Export
from ..iiif.media import Media
from ..iiif.public_filter import IN_DOUBT
from ..model.access import Access
from ..model.kinds import PcdmKind
from ..model.repository import Repository
from ..model.structure import PcdmStructure
from ..platforms import fedora, hyrax, valkyrie
from ..vocabulary import ACL, CONTAINS, FILE_OF, with_ancestors
from .manifest_log import at_resource

_RULE = re.compile(rb"accessTo|agentClass|Authorization")
_SIGN_OF_ACCESS = re.compile(
    rb"auth/acl|\bacl\b|access_?(to|control)|embargo|(\b|has)lease|objState|rightsOverride", re.IGNORECASE
)
# Tools declare every prefix that they know, so a declaration is no sign.
_PREFIX = re.compile(rb"@?prefix\s+[\w.-]*:\s*<[^>]*>|xmlns:[\w.-]+=\S+", re.IGNORECASE)
_NAME_OF_ACCESS = re.compile(r"acl|access|auth|permission|polic|rule|embargo|lease", re.IGNORECASE)
_PERIOD_LINKS = {
    valkyrie.attribute(link) for link in (*(period.link for period in hyrax.PERIODS), *valkyrie.PERIOD_LINKS.values())
}
# A resource may stand four folders of a pair tree below its container.
_DEPTH = 5
_HINT = "mend the files that are named above, and run this again"


class UncertainAccess(Access):
    """Access rules under which a resource is restricted if a misread file may have restricted it."""

    def __init__(self, export: Export, repository: Repository, misread: Collection[str], now: datetime) -> None:
        super().__init__(export.data, now)
        self._data, self._repository = export.data, repository
        self._with_wrong_namespace = set(misread).difference(export.data.unread)
        self._lost = {*export.damaged, *export.data.partly_read}
        # The resources whose own ACL could not be read.
        self._without_acl: set[str] = set()
        self._may_be_anywhere = export.has_nameless_object and self.has_rules
        self._by_last_step: dict[str, list[str]] = {}
        for iri in self.graph.resources():
            self._by_last_step.setdefault(unquote(iri.rstrip("/").rpartition("/")[2]), []).append(iri.rstrip("/"))
        for path in misread:
            self._record_misread(Path(path))
        self._without_acl |= {fedora.holder_of_own_acl(iri) for iri in self._lost if fedora.is_in_own_acl(iri)}

    def _record_misread(self, path: Path) -> None:
        """Record what a misread file may have held. In a Fedora export, its path tells which resource it describes."""
        plain = Path(unquote(str(path)))
        steps, found = fedora.resource_path(plain).parts, list[str]()
        for start in range(len(steps) - 1, max(len(steps) - 2 - _DEPTH, 0), -1):
            found += ["/".join((iri, *steps[start + 1 :])) for iri in self._by_last_step.get(steps[start], ())]
            if found:
                break
        if found and fedora.is_in_own_acl(f"/{plain.name}"):
            self._without_acl.update(found)
        elif found and _path_matches(steps, found) and not _may_hold(path, _RULE):
            self._lost.update(found)
        elif self.has_rules or _NAME_OF_ACCESS.search(plain.name) or _may_hold(path, _SIGN_OF_ACCESS):
            self._may_be_anywhere = True

    def vet(self, media: Media, structure: PcdmStructure) -> None:
        """Refuse a Work if any of it was misread, so that no book loses a page because of a mistake in a file."""
        if self._has_wrong_namespace(structure.iri):
            media.refuse(structure.iri, "is described in a file that has a wrong namespace", _HINT)
        elif lost := next((name for name in self._contents(structure) if name in self._lost), None):
            media.refuse(lost, "is described in a file that could not be read whole", _HINT)

    def vet_for_the_public(self, media: Media, structure: PcdmStructure) -> None:
        self.vet(media, structure)
        if not media.blockers and (name := next(filter(self._is_in_doubt, self._contents(structure)), None)):
            media.refuse(name, "may have had access rules in a file that could not be read", _HINT)

    def _has_wrong_namespace(self, iri: str) -> bool:
        paths = self._with_wrong_namespace
        return bool(paths) and self._data.locate([at_resource(self._data, iri)])[0].path in paths

    def _contents(self, structure: PcdmStructure) -> Iterator[str]:
        repository = self._repository
        yield from (structure.iri, *repository.files(structure.iri), *structure.contents)
        if repository.kind(structure.iri) == PcdmKind.WORK:
            for member in structure.members:
                if not repository.is_aggregation(member):
                    yield from (member, *repository.page_files(member))

    def why_restricted(self, resource: str) -> str | None:
        is_in_doubt = self.graph.describes(resource) and self._is_in_doubt(resource)
        return super().why_restricted(resource) or (IN_DOUBT if is_in_doubt else None)

    def _is_in_doubt(self, resource: str) -> bool:
        around = self._with_all_containers(resource)
        if resource in self._lost or not self._without_acl.isdisjoint(around) or self._lacks_its_period(resource):
            return True
        if self.unseen_rules(resource):
            return True
        may_be_overruled = self._may_be_anywhere or (self.has_rules and not self._lost.isdisjoint(around))
        return may_be_overruled and not self._has_own_rule(resource)

    def _with_all_containers(self, resource: str) -> list[str]:
        found = with_ancestors(resource)
        for name in found:
            found += [above for above in self.graph.subjects(CONTAINS, name) if above not in found]
        return found

    def _lacks_its_period(self, resource: str) -> bool:
        links = (link for link in self.graph.properties(resource) if valkyrie.attribute(link) in _PERIOD_LINKS)
        records = (record for link in links for record in self.graph.links(resource, link))
        return any(record in self._lost or not self.graph.describes(record) for record in records)

    def _has_own_rule(self, resource: str) -> bool:
        """Tell whether an access rule names the resource itself, so that no lost rule can take its access away.

        Rules only grant access. Hyrax's rule for a FileSet covers its Files.
        """
        holders = self._repository.links.either_way(resource, FILE_OF)
        rules = (rule for holder in holders for rule in self.graph.subjects(ACL + "accessTo", holder))
        return bool(self.graph.subjects(ACL + "accessTo", resource)) or not all(map(fedora.is_in_own_acl, rules))


def _path_matches(steps: tuple[str, ...], found: list[str]) -> bool:
    """Tell whether a file's folder matches the resources' IRIs too. If only its name does, it may hold anything."""
    return all(unquote(iri).endswith("/".join(steps[-2:])) for iri in found)


def _may_hold(path: Path, words: re.Pattern[bytes]) -> bool:
    try:
        with path.open("rb") as file:
            return any(words.search(_PREFIX.sub(b"", line)) for line in file)
    except OSError:
        return True
