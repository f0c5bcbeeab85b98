"""The checks that no shape can make: of order, membership, containers, parts of pages and dates."""

from collections.abc import Collection, Iterable, Iterator

from rdf_examples import Fault, Message, Severity

from ..platforms import fedora
from ..vocabulary import FILE_OF, HAS_MEMBER, INVERSES, LDP, MEMBER_OF, PCDM, PROXY_FOR, PROXY_IN
from .dates import date_faults
from .fragments import BadFragment, Extent, fragment_of, whole_of
from .kinds import PcdmKind
from .membership import Container, contradictions
from .order import OrderError, order_of
from .repository import Repository
from .structure import PcdmStructure, structures

CONTAINER_CODE = "container"
_FILLED_IN = "Fedora 6 writes this default if the setting is missing: "
# The kinds of media that have each measure.
_MEASURED = {"width": ("image/", "video/"), "height": ("image/", "video/"), "duration": ("audio/", "video/")}


class ModelChecks:
    def __init__(self, repository: Repository) -> None:
        self.repository = repository
        self.order_errors: list[OrderError] = []
        tops = [*repository.tops(repository.aggregations), *repository.aggregations]
        self.structures: dict[str, PcdmStructure] = structures(repository, tops, self.order_errors)
        self._check_other_aggregations()
        faulty = dict(container_faults(repository))
        # What a faulty container yields is no second fault.
        beside_faulty = {container.owner for container in faulty}
        sound = [container for container in repository.links.containers if container.owner not in beside_faulty]
        self._others = [*faulty.values(), *contradictions(repository.context, sound)]
        self._others += [fault for work in self.structures.values() for fault in fragment_faults(repository, work)]
        self._others += date_faults(repository.context)

    def _check_other_aggregations(self) -> None:
        """Check the order of each Range that is in no Work, and of anything else that a Proxy is in."""
        repository = self.repository
        graphs = (repository.graph, repository.links.implied)
        named = {name for graph in graphs for name in graph.by_value(PROXY_IN) if isinstance(name, str)}
        named -= {name for item in self.structures.values() for name in (*item.contents, *item.other_orders)}
        for name in repository.sorted(filter(repository.graph.describes, named)):
            if repository.kind(name) in (PcdmKind.WORK, PcdmKind.COLLECTION, PcdmKind.CONTAINER):
                continue
            if any(repository.graph.objects(proxy, PROXY_FOR) for proxy in repository.proxies(name)):
                try:
                    order_of(repository, name)
                except OrderError as error:
                    self.order_errors.append(error)

    def faults(self, known: Iterable[Fault], in_doubt: Collection[str] = ()) -> Iterator[Fault]:
        """Yield the faults, except those that repeat an error in `known` or are about a resource in `in_doubt`."""
        errors = [fault for fault in known if fault.severity == Severity.ERROR]
        places = {fault.start for fault in errors}
        explained = {fault.resource for fault in errors if fault.rule}.union(in_doubt)
        for error in distinct(self.order_errors):
            if explained.isdisjoint(error.involved):
                yield from (fault for fault in error.faults if fault.start not in places)
        yield from (fault for fault in self._others if fault.start not in places and fault.resource not in in_doubt)


def distinct(order_errors: Iterable[OrderError]) -> list[OrderError]:
    """Drop repeated errors, since two Works may reach the same fault from different sides."""
    return list({frozenset(item.involved): item for item in reversed(list(order_errors))}.values())[::-1]


def container_faults(repository: Repository) -> Iterator[tuple[Container, Fault]]:
    """Find the containers that have every required setting, but still cannot do their job.

    Fedora 6 fills in the settings that a client leaves out, so in its exports no setting is ever missing.
    """
    context = repository.context
    for container in repository.links.containers:
        if found := _container_problem(repository, container):
            problem, setting, hint = found
            message = Message("{container} {problem}", container=context.name(container.iri), problem=problem)
            yield container, context.fault(CONTAINER_CODE, message, container.iri, LDP + setting, hint=hint)


def _container_problem(repository: Repository, container: Container) -> tuple[str, str, str] | None:
    name, relation = repository.context.name, container.relation
    setting = "isMemberOfRelation" if container.from_member else "hasMemberRelation"
    if fedora.is_managed(relation):
        hint = "Fedora refuses such a container: use a relation of the model, such as pcdm:hasMember"
        return Message("has {link} as its relation, which the server manages", link=name(relation)), setting, hint
    orphans = (item for item in container.members if _has_no_parent(repository, item))
    if relation == LDP + "member" and (orphan := next(orphans, None)):
        problem: str = Message("links {member} with ldp:member, which means nothing in PCDM", member=name(orphan))
        return problem, setting, _FILLED_IN + "name a relation such as pcdm:hasMember or pcdm:hasFile"
    is_its_own = container.owner == container.iri and repository.kind(container.iri) == PcdmKind.CONTAINER
    if is_its_own and relation in (*INVERSES, PROXY_IN):
        problem = "is its own ldp:membershipResource, so its contents are not linked to any Work or FileSet"
        return problem, "membershipResource", _FILLED_IN + "name the Work, FileSet or Collection"
    proxies = (member for member in container.members if repository.graph.objects(member, PROXY_FOR))
    if relation in (HAS_MEMBER, MEMBER_OF) and (proxy := next(proxies, None)):
        hint = "make it an ldp:IndirectContainer whose ldp:insertedContentRelation is ore:proxyFor"
        if repository.graph.objects(container.iri, LDP + "insertedContentRelation"):
            hint = _FILLED_IN + "write ore:proxyFor"
        problem = Message(
            "makes the Proxy {proxy} a member, instead of the resource that it stands for", proxy=name(proxy)
        )
        return problem, "insertedContentRelation", hint
    return None


def _has_no_parent(repository: Repository, resource: str) -> bool:
    """Tell whether a resource is meant as PCDM, and no other link gives it a parent."""
    links = repository.links
    is_pcdm = repository.kind(resource) != PcdmKind.OTHER or repository.context.is_a(resource, PCDM + "Object")
    has_place = links.either_way(resource, MEMBER_OF) or links.either_way(resource, FILE_OF)
    is_exempt = repository.kind(resource) in (PcdmKind.COLLECTION, PcdmKind.CONTAINER)
    return is_pcdm and not (has_place or is_exempt or links.objects(resource, PROXY_IN))


def fragment_faults(repository: Repository, work: PcdmStructure) -> Iterator[Fault]:
    """Find the fragments in a Work's Ranges that cannot be read or do not fit their page."""
    context, members = repository.context, set(work.members)
    for holder, items in work.contents.items():
        for part in (item for item in items if whole_of(repository, item) != item):
            try:
                check_whole(repository, part, members)
                fragment_of(part, _extent(repository, whole_of(repository, part)))
            except BadFragment as bad:
                message = Message("{part} {problem}", part=context.name(part), problem=bad.problem)
                yield context.fault("fragment", message, holder, HAS_MEMBER, part, hint=bad.hint)


def check_whole(repository: Repository, part: str, members: set[str]) -> None:
    """Raise BadFragment unless the fragment is part of one of the Work's members."""
    page = whole_of(repository, part)
    if repository.kind(page) == PcdmKind.FILE:
        raise BadFragment("is a part of a File", "put the fragment on the IRI of its FileSet")
    if members.isdisjoint([page, *repository.parents(page)]):
        hint = "put the fragment on the IRI of one of the Work's FileSets"
        raise BadFragment("is not part of any page of the Work", hint)


def _extent(repository: Repository, page: str) -> Extent:
    """Return a page's size and duration, as far as the data gives them. The largest File decides, as for a Canvas."""
    files = [file for file in repository.page_files(page) if not repository.has_use(file, "ThumbnailImage")]
    files = [file for file in files if repository.has_use(file, "ServiceFile")] or files
    types = [repository.media_type(file) or "" for file in files]
    extent: dict[str, float | None] = {}
    for name, kinds in _MEASURED.items():
        if values := [value for file in files if (value := repository.extent(file, name))]:
            extent[name] = max(values)
        elif types and all(kind.startswith(("image/", "audio/", "text/")) for kind in types):
            extent |= {} if any(kind.startswith(kinds) for kind in types) else {name: None}
    return extent
