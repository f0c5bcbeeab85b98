"""Which Works a finding touches. A Collection stands for itself."""

from __future__ import annotations

import re
from functools import cached_property
from pathlib import Path
from urllib.parse import unquote, unquote_plus

from rdf_examples import Finding

from ...model.kinds import Kind
from ...model.repository import Repository
from ...platforms import fedora
from ...vocabulary import FILE_OF, LDP, MEMBER_OF, PROXY_IN


class Owners:
    def __init__(self, repository: Repository, file_of: dict[str, str]) -> None:
        self._repository, self._file_of = repository, file_of

    def of(self, resource: str) -> list[str]:
        """The nearest on each way up."""
        queue, seen, found = [resource], {resource}, []
        for iri in queue:
            if self._repository.kind(iri) in (Kind.WORK, Kind.COLLECTION):
                found.append(iri)
            else:
                queue += (above := self._above(iri) - seen)
                seen |= above
        return found

    def _above(self, iri: str) -> set[str]:
        links = self._repository.links
        linked = {
            *links.either_way(iri, FILE_OF),
            *links.either_way(iri, MEMBER_OF),
            *links.objects(iri, PROXY_IN),
            *links.objects(iri, LDP + "membershipResource"),
            *([self._file_of[iri]] if iri in self._file_of else []),
        }
        # What nothing links to belongs where it is stored.
        return linked or {iri.rpartition("#" if "#" in iri else "/")[0]} - {""}

    def resource_of(self, finding: Finding) -> str | None:
        """A finding of spelling names none. But a line of a dump starts with its subject."""
        if finding.resource:
            return finding.resource
        subject = re.match(r"<([^>]*)>", finding.source_line)
        return subject[1] if subject and self._repository.graph.describes(subject[1]) else self._stored_in(finding.path)

    def _stored_in(self, file: str) -> str | None:
        """An export's files mirror the addresses."""
        steps = [unquote_plus(step) for step in fedora.resource_path(Path(file)).parts]
        ends = ("/".join(steps[start:]) for start in range(len(steps)))
        return next((self._by_path[end] for end in ends if end in self._by_path), None)

    @cached_property
    def _by_path(self) -> dict[str, str]:
        return {unquote(iri.split("/", 3)[-1]): iri for iri in self._repository.graph.resources()}
