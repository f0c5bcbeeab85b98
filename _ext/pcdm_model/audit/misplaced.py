"""Find resources that are stored but that no reader would see, because they are in the wrong place or in none."""

from collections.abc import Iterator, Mapping

from rdf_examples import Fault, Message, Severity, plural

from ..model import membership
from ..model.checks import CONTAINER_CODE
from ..model.kinds import PcdmKind
from ..model.repository import Repository
from ..model.structure import PcdmStructure
from ..platforms import hyrax
from ..vocabulary import BINARY, CONTAINS, HAS_MEMBER, LDP, MEMBER_OF, PCDM, PROXY_FOR

NO_WORK, ORPHAN, UNORDERED = "no-work", "orphan", "unordered"
_SETTINGS = tuple(
    LDP + name for name in ("membershipResource", "hasMemberRelation", "isMemberOfRelation", "insertedContentRelation")
)


def misplaced(repository: Repository, structures: Mapping[str, PcdmStructure]) -> Iterator[Fault]:
    has_work = any(repository.kind(iri) == PcdmKind.WORK for iri in repository.aggregations)
    yield from _orphans(repository) if has_work else _files_of_no_work(repository)
    yield from _files_as_members(repository)
    yield from _settings_without_effect(repository)
    for structure in structures.values():
        if structure.ordered and repository.kind(structure.iri) == PcdmKind.WORK:
            yield from _pages_outside_the_order(repository, structure)


def _severity(repository: Repository, fileset: str) -> Severity:
    """Return a warning for Hyrax, which never means to leave a FileSet unplaced, else a note: the model allows it."""
    return Severity.WARNING if hyrax.is_its_record(repository.graph, fileset) else Severity.NOTE


def _files_of_no_work(repository: Repository) -> Iterator[Fault]:
    if files := repository.of_kind(PcdmKind.FILE):
        first, context = min(files), repository.context
        template = "no Work was recognised, so no Work's pages or order were checked; but the data has {files} {first}"
        found = plural(len(files), "File") + (":" if len(files) == 1 else ", such as")
        message = Message(template, files=found, first=context.name(first))
        hint = "export the Works too, or give each Work the type pcdmworks:Work and link its pages with pcdm:hasMember"
        yield context.fault(NO_WORK, message, first, hint=hint, severity=Severity.WARNING)


def _orphans(repository: Repository) -> Iterator[Fault]:
    graph, context = repository.graph, repository.context
    for fileset in repository.of_kind(PcdmKind.FILESET):
        if repository.links.either_way(fileset, MEMBER_OF) or graph.objects(fileset, PCDM + "relatedObjectOf"):
            continue
        # A cover or a donor's agreement is no member. A Proxy for what is no member has a finding of its own.
        is_cover = PcdmKind.COLLECTION in map(repository.kind, graph.subjects(hyrax.THUMBNAIL, fileset))
        if is_cover or graph.subjects(PCDM + "hasRelatedObject", fileset):
            continue
        if not repository.links.idle_nodes.issuperset(graph.subjects(PROXY_FOR, fileset)):
            continue
        message = Message("the FileSet {fileset} is not in any Work", fileset=context.name(fileset))
        hint = "make it a member of its Work; or delete it, if a failed upload left it behind"
        yield context.fault(ORPHAN, message, fileset, hint=hint, severity=_severity(repository, fileset))


def _files_as_members(repository: Repository) -> Iterator[Fault]:
    graph, context, links = repository.graph, repository.context, repository.links
    for file in graph.resources():
        kind = repository.kind(file)
        if kind != PcdmKind.FILE and not (kind == PcdmKind.OTHER and BINARY in graph.types(file)):
            continue
        for parent in sorted(links.either_way(file, MEMBER_OF)):
            if kind == PcdmKind.FILE and context.is_a(parent, PCDM + "Collection"):
                continue  # The rule collection-no-files says so.
            template = "the File {file} is a member of {parent}, but only an Object can be a member"
            message = Message(template, file=context.name(file), parent=context.name(parent))
            hint = "link it with pcdm:hasFile or pcdm:fileOf, from a FileSet if it is a page"
            place = (file, MEMBER_OF, parent) if graph.objects(file, MEMBER_OF) else (parent, HAS_MEMBER, file)
            for container in graph.subjects(CONTAINS, file):
                if HAS_MEMBER in graph.objects(container, LDP + "hasMemberRelation"):
                    place = (container, LDP + "hasMemberRelation", HAS_MEMBER)
                    hint = "a container of Files has pcdm:hasFile as its relation"
            yield context.fault(membership.CODE, message, *place, hint=hint)


def _pages_outside_the_order(repository: Repository, work: PcdmStructure) -> Iterator[Fault]:
    """Report the pictures and recordings that are not in the order. A transcript or a dataset is rightly left out."""
    context = repository.context
    for page in (member for member in work.unordered if repository.kind(member) == PcdmKind.FILESET):
        files = (file for file in repository.page_files(page) if not repository.has_use(file, "ThumbnailImage"))
        if any((repository.media_type(file) or "").startswith(("image/", "audio/", "video/")) for file in files):
            template = "{page} is missing from the reading order of {work}, so it gets no Canvas"
            message = Message(template, page=context.name(page), work=context.name(work.iri))
            fix = "give it a number like the other pages" if work.is_by_number else "give it a Proxy in the chain"
            hint = f"if it is a page, {fix}"
            yield context.fault(UNORDERED, message, page, hint=hint, severity=_severity(repository, page))


def _settings_without_effect(repository: Repository) -> Iterator[Fault]:
    graph, context = repository.graph, repository.context
    for iri, about in graph.by_subject().items():
        if not isinstance(iri, str) or about.keys().isdisjoint(_SETTINGS):
            continue
        # Fedora 4 types a basic container only ldp:Container.
        if not {LDP + "BasicContainer", LDP + "Container"}.intersection(graph.types(iri)):
            continue
        if context.is_a(iri, LDP + "DirectContainer") or context.is_a(iri, LDP + "IndirectContainer"):
            continue
        message = Message("{name} is a basic container, so its membership settings do nothing", name=context.name(iri))
        hint = "create it again as an ldp:DirectContainer or ldp:IndirectContainer, or remove the settings"
        severity = Severity.WARNING if _has_lost_a_member(repository, iri) else Severity.NOTE
        setting = next(name for name in _SETTINGS if name in about)
        yield context.fault(CONTAINER_CODE, message, iri, setting, hint=hint, severity=severity)


def _has_lost_a_member(repository: Repository, container: str) -> bool:
    """Tell whether a statement that the container was meant to yield is missing."""
    graph = repository.graph
    members = graph.links(container, CONTAINS)
    inserted = graph.links(container, LDP + "insertedContentRelation")
    if link := next((name for name in inserted if name != LDP + "MemberSubject"), None):
        members = [member for content in members for member in graph.links(content, link)]
    owners = graph.links(container, LDP + "membershipResource")
    pairs = [(owner, member) for owner in owners for member in members]
    meant = [(a, link, b) for link in graph.links(container, LDP + "hasMemberRelation") for a, b in pairs]
    meant += [(b, link, a) for link in graph.links(container, LDP + "isMemberOfRelation") for a, b in pairs]
    return not all(membership.is_stated(repository.context, triple) for triple in meant)
