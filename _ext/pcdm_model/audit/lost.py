"""What could not be read may be just what a finding says is lacking. Such a finding is held back, and counted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote

from rdf_examples import Fault, NotChecked, plural

from ..exports.export import Export
from ..platforms import fedora
from ..vocabulary import RDF_TYPE
from .dialects import Departures
from .misplaced import NO_WORK, ORPHAN

# Any Proxy or Collection, wherever it is stored, may be the one that gives a resource its parent.
_NEED_A_PARENT = ("work-parent", "collection-parent-or-member", NO_WORK, ORPHAN)


class Lost:
    def __init__(self, export: Export, roots: Sequence[str]) -> None:
        self._data = data = export.data
        self._objects, self._has_nameless_object = export.damaged, export.has_nameless_object
        paths = [fedora.resource_path(Path(unquote(path))) for path in data.unread]
        self._names = {path.name for path in paths}
        self._by_path = {iri for path in paths for root in roots if (iri := self._address_of(path, root))}
        self._folders = {Path(unquote(path)).name for path in export.listing.unopened}
        # The resources about which no finding can be trusted.
        self.in_doubt = self._around() if data.unread else set()
        # Each is a resource, with a rule or a code.
        self._held_back: list[tuple[str, str]] = []

    def _address_of(self, path: Path, root: str) -> str | None:
        """For a resource that nothing links to. An export's folders mirror the addresses, from some folder on."""
        addresses = (root + "/".join(path.parts[start:]) for start in range(1, len(path.parts)))
        describes = self._data.graph.describes
        return next((iri for iri in addresses if any(map(describes, _with_ancestors(iri)[1:3]))), None)

    def may_have(self, iri: str) -> bool:
        """Of a resource that is only linked to. A file has its resource's name, and a folder that of an ancestor."""
        address = iri.partition("#")[0].rstrip("/")
        steps = unquote(address).split("/")
        is_in_object = self._has_nameless_object or not self._objects.isdisjoint(_with_ancestors(address))
        return is_in_object or steps[-1] in self._names or not self._folders.isdisjoint(steps[:-1])

    def _around(self) -> set[str]:
        """What is lost; as it may be a container, its children and its owner; and what links to it or to a child."""
        graph, partly_read = self._data.graph, self._data.partly_read
        linked = {value for _, value in self._links() if not graph.describes(value)}
        lost = {*self._objects, *self._by_path, *partly_read, *filter(self.may_have, linked)}
        children = {iri for iri in graph.resources() if iri.rpartition("/")[0] in lost}
        linking = (subject for subject, value in self._links() if value in lost or value in children)
        owners = (ancestor for iri in lost for ancestor in _with_ancestors(iri)[:3])
        # The rules allow for the gaps in these, and can still find what is wrong with the rest of them.
        return {*lost, *linking, *owners, *children} - partly_read

    def _links(self) -> Iterator[tuple[str, str]]:
        for subject, predicate, value in self._data.graph:
            if isinstance(value, str) and predicate != RDF_TYPE:
                yield subject, value

    def hold_back(self, faults: Iterable[Fault]) -> None:
        self._held_back += [(fault.resource or "", fault.rule or fault.code) for fault in faults]

    def trusted(self, faults: Iterable[Fault]) -> Iterator[Fault]:
        for fault in faults:
            if self._data.unread and (fault.resource in self.in_doubt or (fault.rule or fault.code) in _NEED_A_PARENT):
                self.hold_back([fault])
            else:
                yield fault

    def trusted_departures(self, departures: Departures) -> Departures:
        kept: Departures = {}
        for kind, resources in departures.items():
            for resource in resources:
                if resource in self.in_doubt:
                    self._held_back.append((resource, kind))
                else:
                    kept.setdefault(kind, {})[resource] = None
        return kept

    def not_checked(self) -> Iterator[NotChecked]:
        if count := len(self._held_back):
            what = f"{plural(count, 'finding')} that may follow from what could not be read"
            names = (f"{self._data.name(resource)} ({rule})" for resource, rule in self._held_back)
            yield NotChecked("in-doubt", count, what, tuple(dict.fromkeys(names)), "mend that, and audit again")


def _with_ancestors(iri: str) -> list[str]:
    """By its path, the nearest first."""
    steps = iri.split("/")
    return ["/".join(steps[:end]) for end in range(len(steps), 0, -1)]
