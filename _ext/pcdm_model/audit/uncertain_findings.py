"""Hold back and count the findings that may only follow from a file that could not be read."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote

from rdf_examples import Fault, NotChecked, plural

from ..exports.export import Export
from ..platforms import fedora
from ..vocabulary import RDF_TYPE, with_ancestors
from .dialects import Departures
from .misplaced import NO_WORK, ORPHAN
from .shapes import TABLE_RULES

# Any Proxy or Collection, wherever it is stored, may be the one that gives a resource its parent.
_NEED_A_PARENT = ("work-parent", "collection-parent-or-member", NO_WORK, ORPHAN)


class UncertainFindings:
    def __init__(self, export: Export, roots: tuple[str, ...]) -> None:
        self._data = data = export.data
        self.roots = roots
        self._objects, self._has_nameless_object = export.damaged, export.has_nameless_object
        paths = [fedora.resource_path(Path(unquote(path))) for path in data.unread]
        self._names = {path.name for path in paths}
        self._by_path = {iri for path in paths for root in roots if (iri := self._address_of(path, root))}
        self._folders = {Path(unquote(path)).name for path in export.listing.unopened}
        # The resources about which no finding can be trusted.
        self.in_doubt = self._affected_resources() if data.unread else set()
        # Each is a resource, with a rule or a code.
        self._held_back: list[tuple[str, str]] = []

    def _address_of(self, path: Path, root: str) -> str | None:
        """Return the IRI that an unread file describes, for a resource that nothing links to.

        An export's folders mirror the addresses, from some folder on.
        """
        addresses = (root + "/".join(path.parts[start:]) for start in range(1, len(path.parts)))
        describes = self._data.graph.describes
        return next((iri for iri in addresses if any(map(describes, with_ancestors(iri)[1:3]))), None)

    def may_have(self, iri: str) -> bool:
        """Tell whether what could not be read may describe a resource that is only linked to.

        A file has its resource's name, and a folder has that of an ancestor.
        """
        address = iri.partition("#")[0].rstrip("/")
        steps = unquote(address).split("/")
        is_in_object = self._has_nameless_object or not self._objects.isdisjoint(with_ancestors(address))
        return is_in_object or steps[-1] in self._names or not self._folders.isdisjoint(steps[:-1])

    def _affected_resources(self) -> set[str]:
        """Return the unread resources, their children and owners, and whatever links to them or to their children.

        Children and owners count because an unread resource may be a container.
        """
        graph, partly_read = self._data.graph, self._data.partly_read
        linked = {value for _, value in self._links() if not graph.describes(value)}
        lost = {*self._objects, *self._by_path, *partly_read, *filter(self.may_have, linked)}
        children = {iri for iri in graph.resources() if iri.rpartition("/")[0] in lost}
        linking = (subject for subject, value in self._links() if value in lost or value in children)
        owners = (ancestor for iri in lost for ancestor in with_ancestors(iri)[:3])
        # The rules allow for the gaps in a partly read resource, and can still check the rest of it.
        return {*lost, *linking, *owners, *children} - partly_read

    def _links(self) -> Iterator[tuple[str, str]]:
        for subject, predicate, value in self._data.graph:
            if isinstance(value, str) and predicate != RDF_TYPE:
                yield subject, value

    def hold_back(self, faults: Iterable[Fault]) -> None:
        self._held_back += [(fault.resource or "", fault.rule or fault.code) for fault in faults]

    def trusted(self, faults: Iterable[Fault]) -> Iterator[Fault]:
        for fault in faults:
            # The type that a table asks of a linked resource may be in what could not be read.
            needs_others = (fault.rule or fault.code) in _NEED_A_PARENT or fault.rule in TABLE_RULES
            if self._data.unread and (fault.resource in self.in_doubt or needs_others):
                self.hold_back([fault])
            else:
                yield fault

    def trusted_departures(self, departures: Departures) -> Departures:
        self._held_back += [(iri, kind) for kind, iris in departures.items() for iri in iris if iri in self.in_doubt]
        kept = {kind: {iri: None for iri in iris if iri not in self.in_doubt} for kind, iris in departures.items()}
        return {kind: iris for kind, iris in kept.items() if iris}

    def not_checked(self) -> Iterator[NotChecked]:
        if count := len(self._held_back):
            what = f"{plural(count, 'finding')} that may be caused by the unreadable files"
            names = (f"{self._data.name(resource)} ({rule})" for resource, rule in self._held_back)
            yield NotChecked("in-doubt", count, what, tuple(dict.fromkeys(names)), "fix those files, and audit again")
