"""Many documents from one reading. Members are made first, so that a Collection lists only those that exist."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from rdf_examples import Fault, Message, Severity

from ..model.access import Access
from ..model.kinds import Kind
from ..model.order import Disorder
from ..model.repository import Repository
from ..model.structure import Structure, inside_itself, structure_of
from .documents import Documents
from .media import Choices, Json, Media
from .public import CLOSED, Public

_HINT = "--include-restricted puts it in, for a manifest that is not public"


@dataclass
class Result:
    iri: str
    document: Json = field(default_factory=dict)
    # Why there is no document. Each has its `cause`.
    lacks: list[Fault] = field(default_factory=list)
    remarks: list[Fault] = field(default_factory=list)


@dataclass
class Maker:
    repository: Repository
    choices: Choices
    # None lets in what is restricted.
    access: Access | None
    address: Callable[[str], str]
    # It may rule a Work out beforehand, by a lack in the Media.
    vet: Callable[[Media, Structure], None] = lambda media, structure: None
    # Whether a volume names its set.
    links_up: bool = True

    def __post_init__(self) -> None:
        self._trials: dict[str, Json] = {}
        self._whole: dict[str, Structure] = {}
        self._made: dict[str, Structure] = {}
        self._refused: dict[str, list[Fault]] = {}

    def results(self, tops: Iterable[str]) -> Iterator[Result]:
        """One for each of these, and for each Work or Collection inside them."""
        for iri in self._members_first(tops):
            result = self._result(iri)
            if result.lacks:
                self._made.pop(iri, None)
                self._refused[iri] = result.lacks[:1]
            yield result

    def _members_first(self, tops: Iterable[str]) -> Iterator[str]:
        repository = self.repository
        seen: set[str] = set()
        above: dict[str, None] = {}
        stack = [("", top, False) for top in reversed(list(tops))]
        while stack:
            parent, name, is_ready = stack.pop()
            if is_ready:
                del above[name]
                yield name
            elif name in above:
                loop = list(above)[list(above).index(name) :]
                faults = inside_itself(repository, parent, name, loop).faults
                self._refused |= dict.fromkeys(loop, _caused(faults, "it is inside itself"))
            elif name not in seen:
                seen.add(name)
                above[name] = None
                inner = [part for part in repository.members(name) if self._is_part(part)]
                stack += [(parent, name, True), *((name, part, False) for part in reversed(inner))]

    def _is_part(self, member: str) -> bool:
        return self.repository.kind(member) in (Kind.WORK, Kind.COLLECTION)

    def _result(self, iri: str) -> Result:
        media = whole = Media(self.repository, self.choices, Severity.ERROR)
        public = Public(whole, self._whole, self.access, _HINT) if self.access else None
        if public:
            media = public.media
            if not public.admits(iri):
                return Result(iri, lacks=media.lacks)
        if iri in self._refused:
            return Result(iri, lacks=self._refused[iri])
        try:
            self._whole[iri] = structure = structure_of(self.repository, iri)
        except Disorder as disorder:
            return Result(iri, lacks=_caused(disorder.faults, "its order is not clear"))
        self.vet(whole, structure)
        if whole.lacks:
            return Result(iri, lacks=whole.lacks)
        kept = self._without_refused(media, structure)
        self._made[iri] = kept = public.open_part(kept) if public else kept
        has_parts = self.repository.kind(iri) == Kind.WORK and any(
            map(self._is_part, structure.ordered + structure.unordered)
        )
        if has_parts and not kept.ordered + kept.unordered:
            media.lack(iri, "page, and no part that has a manifest", "see why its parts have none, with --resource")
            return Result(iri, lacks=media.lacks)
        document = Documents(media, self._made, self.address).document(iri, self._parents(iri))
        return Result(iri, lacks=media.lacks) if media.lacks else Result(iri, document, remarks=media.left_out)

    def _parents(self, iri: str) -> list[Json]:
        """A set is made after its volumes. A trial tells them whether it will be, and that its title is public."""
        repository = self.repository
        works = [name for name in repository.parents(iri) if self.links_up and repository.kind(name) == Kind.WORK]
        for work in works:
            if work not in self._trials:
                self._trials[work] = deque(replace(self, links_up=False).results([work]), maxlen=1)[0].document
        return [self._trials[work] for work in works]

    def _without_refused(self, media: Media, structure: Structure) -> Structure:
        """One that is closed stays, for `Public` to take out with its own note."""
        name, gone = self.repository.context.name, set()
        for part in dict.fromkeys(structure.ordered + structure.unordered):
            if (lacks := self._refused.get(part)) and lacks[0].cause != CLOSED:
                gone.add(part)
                template = "IIIF leaves {part} out of {whole}: it has no manifest, because {cause}"
                message = Message(template, part=name(part), whole=name(structure.iri), cause=lacks[0].cause)
                media.warn(part, message, lacks[0].hint)
        ordered = [member for member in structure.ordered if member not in gone]
        return replace(structure, ordered=ordered, unordered=[item for item in structure.unordered if item not in gone])


def _caused(faults: Iterable[Fault], cause: str) -> list[Fault]:
    return [replace(fault, cause=cause) for fault in faults]
