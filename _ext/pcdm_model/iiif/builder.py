"""Build many documents from one reading. Members come first, so that a Collection lists only those that exist."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from rdf_examples import Fault, Message, Severity

from ..model.access import Access
from ..model.kinds import PcdmKind
from ..model.order import OrderError
from ..model.repository import Repository
from ..model.structure import PcdmStructure, inside_itself, structure_of
from .documents import Documents
from .media import IiifOptions, Json, Media
from .public_filter import RESTRICTED, UNCLEAR, PublicFilter

_HINT = "--include-restricted includes it, for a manifest that is not public"


@dataclass
class BuildResult:
    iri: str
    document: Json = field(default_factory=dict)
    # Why there is no document. Each has its `cause`.
    blockers: list[Fault] = field(default_factory=list)
    remarks: list[Fault] = field(default_factory=list)


@dataclass
class DocumentBuilder:
    repository: Repository
    choices: IiifOptions
    # None lets in what is restricted.
    access: Access | None
    address: Callable[[str], str]
    # Called before each document is built. It may prevent that, through `Media.refuse`.
    vet: Callable[[Media, PcdmStructure], None] = lambda media, structure: None
    # Whether a volume names its set.
    links_up: bool = True

    def __post_init__(self) -> None:
        self._trials: dict[str, Json] = {}
        self._whole: dict[str, PcdmStructure] = {}
        self._made: dict[str, PcdmStructure] = {}
        self._refused: dict[str, list[Fault]] = {}

    def results(self, tops: Iterable[str]) -> Iterator[BuildResult]:
        """Yield a result for each of `tops`, and for each Work or Collection inside them."""
        for iri in self._members_first(tops):
            result = self._result(iri)
            if result.blockers:
                self._made.pop(iri, None)
                self._refused[iri] = result.blockers[:1]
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
                inner = [part for part in repository.members(name) if repository.is_aggregation(part)]
                stack += [(parent, name, True), *((name, part, False) for part in reversed(inner))]

    def _result(self, iri: str) -> BuildResult:
        media = whole = Media(self.repository, self.choices, Severity.ERROR)
        public = PublicFilter(whole, self._whole, self.access, _HINT) if self.access else None
        if public:
            media = public.media
            if not public.admits(iri):
                return BuildResult(iri, blockers=media.blockers)
        if iri in self._refused:
            return BuildResult(iri, blockers=self._refused[iri])
        try:
            self._whole[iri] = structure = structure_of(self.repository, iri)
        except OrderError as error:
            return BuildResult(iri, blockers=_caused(error.faults, "its order is not clear"))
        self.vet(whole, structure)
        if whole.blockers:
            return BuildResult(iri, blockers=whole.blockers)
        kept = self._without_refused(media, structure)
        self._made[iri] = kept = public.open_part(kept) if public else kept
        has_parts = any(map(self.repository.is_aggregation, structure.members))
        if has_parts and self.repository.kind(iri) == PcdmKind.WORK and not kept.members:
            media.lack(
                iri,
                "page, and no part that has a manifest",
                "run the command with --resource for each part to see why it has no manifest",
            )
            return BuildResult(iri, blockers=media.blockers)
        document = Documents(media, self._made, self.address).document(iri, self._parents(iri))
        if media.blockers:
            return BuildResult(iri, blockers=media.blockers)
        return BuildResult(iri, document, remarks=media.remarks)

    def _parents(self, iri: str) -> list[Json]:
        """Return trial documents of the sets that a volume is in.

        A set is built after its volumes, so a trial tells them whether it will be, and that its title is public.
        """
        repository = self.repository
        works = [name for name in repository.parents(iri) if self.links_up and repository.kind(name) == PcdmKind.WORK]
        for work in works:
            if work not in self._trials:
                self._trials[work] = deque(replace(self, links_up=False).results([work]), maxlen=1)[0].document
        return [self._trials[work] for work in works]

    def _without_refused(self, media: Media, structure: PcdmStructure) -> PcdmStructure:
        """Remove the members that have no manifest, except restricted ones, which `PublicFilter` removes."""
        name, gone = self.repository.context.name, set()
        for part in dict.fromkeys(structure.members):
            if (blockers := self._refused.get(part)) and blockers[0].cause not in (RESTRICTED, UNCLEAR):
                gone.add(part)
                template = "IIIF leaves {part} out of {whole}: it has no manifest, because {cause}"
                message = Message(template, part=name(part), whole=name(structure.iri), cause=blockers[0].cause)
                media.warn(part, message, blockers[0].hint)
        ordered = [member for member in structure.ordered if member not in gone]
        return replace(structure, ordered=ordered, unordered=[item for item in structure.unordered if item not in gone])


def _caused(faults: Iterable[Fault], cause: str) -> list[Fault]:
    return [replace(fault, cause=cause) for fault in faults]
