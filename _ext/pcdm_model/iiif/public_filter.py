"""Remove from a manifest whatever the public may not read, and report it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from rdf_examples import Fault, Message, Severity

from ..model.access import Access, Restriction
from ..model.fragments import whole_of
from ..model.structure import PcdmStructure
from .canvas import shown_files
from .media import CODE, Media

RESTRICTED = "the public may not read it"
# The cause for a resource that is withheld because of a fault in the data.
UNCLEAR = "it is not clear who may read it"


class PublicFilter:
    """A filter that keeps only public resources. `hint` says how to get back what is left out."""

    def __init__(self, whole: Media, structures: Mapping[str, PcdmStructure], access: Access, hint: str | None) -> None:
        self._whole, self._structures, self._access, self._hint = whole, structures, access, hint
        self._context = whole.context
        self._told: set[str] = set()
        self.media = Media(whole.repository.without(self._withholds), whole.choices, whole.severity)

    def structures(self, tops: Iterable[str]) -> dict[str, PcdmStructure]:
        """Return the structures that the tops reach through public resources, or none if a top is restricted."""
        found: dict[str, PcdmStructure] = {}
        waiting = list(tops)
        if not all(map(self.admits, waiting)):
            return {}
        for name in waiting:
            if name not in found:
                found[name] = structure = self.open_part(self._structures[name])
                waiting += [member for member in structure.members if member in self._structures]
        return {name: found[name] for name in self._structures if name in found}

    def admits(self, top: str) -> bool:
        if found := self._access.restriction(top):
            fault = self._fault("there is no IIIF view of {name}, because {reason}", top, found, self.media.severity)
            self.media.blockers.append(replace(fault, cause=UNCLEAR if found.fix else RESTRICTED))
        return not found

    def open_part(self, structure: PcdmStructure) -> PcdmStructure:
        ordered, unordered = self._open(structure.ordered), self._open(structure.unordered)
        if ordered != structure.ordered and all(map(self._whole.repository.is_missing_page, ordered)):
            self.media.restricted_works[structure.iri] = self._hint
        contents, other_orders = dict[str, list[str]](), structure.other_orders
        # Inner Ranges come first. One that has lost all its pages goes, for its label would tell what they are.
        for name, items in structure.contents.items():
            kept = [item for item in self._open(items) if item in contents or item not in structure.contents]
            if (kept or not items) and not self._withholds(name):
                contents[name] = kept
        orders = {name: self._open(items) for name, items in other_orders.items() if not self._withholds(name)}
        ranges = [name for name in structure.ranges if name in contents]
        return replace(
            structure, ordered=ordered, unordered=unordered, ranges=ranges, contents=contents, other_orders=orders
        )

    def _open(self, members: Iterable[str]) -> list[str]:
        """Return the public members. A part of a page is as public as the page."""
        wholes = ((member, whole_of(self._whole.repository, member)) for member in members)
        return [name for name, whole in wholes if not self._withholds(whole) and not self._has_nothing_to_show(whole)]

    def _withholds(self, resource: str) -> bool:
        return self._leave_out(resource, self._access.restriction(resource))

    def _has_nothing_to_show(self, member: str) -> bool:
        if member in self._structures:
            return False
        all_files, files = (media.repository.page_files(member) for media in (self._whole, self.media))
        if len(files) == len(all_files) or shown_files(self.media, files):
            return False
        is_lost = not files or bool(shown_files(self._whole, all_files))
        return self._leave_out(member, Restriction("the public may not read what it shows") if is_lost else None)

    def _leave_out(self, resource: str, found: Restriction | None) -> bool:
        if found and resource not in self._told:
            self._told.add(resource)
            severity = Severity.WARNING if found.fix and self.media.severity == Severity.ERROR else Severity.NOTE
            self.media.remarks.append(
                self._fault("IIIF leaves {name} out, because {reason}", resource, found, severity)
            )
        return bool(found)

    def _fault(self, template: str, resource: str, found: Restriction, severity: Severity) -> Fault:
        message = Message(template, name=self._context.name(resource), reason=found.reason)
        place = found.statement or (resource, None)
        return self._context.fault(CODE, message, *place, hint=found.fix or self._hint, severity=severity)
