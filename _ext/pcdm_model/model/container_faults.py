"""Containers that say all that they must, and still cannot do their job.

Fedora 6 fills in the settings that a client leaves out, so in its exports no setting is ever missing.
"""

from __future__ import annotations

from collections.abc import Iterator

from rdf_examples import Fault, Message

from ..platforms import fedora
from ..vocabulary import FILE_OF, HAS_MEMBER, INVERSES, LDP, MEMBER_OF, PCDM, PROXY_FOR, PROXY_IN
from .kinds import Kind
from .membership import Container
from .repository import Repository

CODE = "container"
_FILLED_IN = "Fedora 6 writes this where none is given: "


def container_faults(repository: Repository) -> Iterator[tuple[Container, Fault]]:
    context = repository.context
    for container in repository.links.containers:
        if found := _problem(repository, container):
            problem, setting, hint = found
            message = Message("{container} {problem}", container=context.name(container.iri), problem=problem)
            yield container, context.fault(CODE, message, container.iri, LDP + setting, hint=hint)


def _problem(repository: Repository, container: Container) -> tuple[str, str, str] | None:
    name, relation = repository.context.name, container.relation
    setting = "isMemberOfRelation" if container.from_member else "hasMemberRelation"
    if fedora.is_managed(relation):
        hint = "Fedora refuses such a container: use a relation of the model, such as pcdm:hasMember"
        return Message("has {link} as its relation, which the server manages", link=name(relation)), setting, hint
    if relation == LDP + "member" and (lost := [item for item in container.members if _is_lost(repository, item)]):
        problem: str = Message("links {member} with ldp:member, which means nothing in PCDM", member=name(lost[0]))
        return problem, setting, _FILLED_IN + "name a relation such as pcdm:hasMember or pcdm:hasFile"
    is_its_own = container.owner == container.iri and repository.kind(container.iri) == Kind.CONTAINER
    if is_its_own and relation in (*INVERSES, PROXY_IN):
        problem = "is its own ldp:membershipResource, so what it holds belongs to the container and to no Object"
        return problem, "membershipResource", _FILLED_IN + "name the Work, FileSet or Collection"
    proxies = (member for member in container.members if repository.graph.objects(member, PROXY_FOR))
    if relation in (HAS_MEMBER, MEMBER_OF) and (proxy := next(proxies, None)):
        hint = "make it an ldp:IndirectContainer whose ldp:insertedContentRelation is ore:proxyFor"
        if repository.graph.objects(container.iri, LDP + "insertedContentRelation"):
            hint = _FILLED_IN + "write ore:proxyFor"
        problem = Message("makes the Proxy {proxy} a member, and not what it stands for", proxy=name(proxy))
        return problem, "insertedContentRelation", hint
    return None


def _is_lost(repository: Repository, resource: str) -> bool:
    """Whether it is meant as PCDM, and nothing else gives it a place."""
    links = repository.links
    is_pcdm = repository.kind(resource) != Kind.OTHER or repository.context.is_a(resource, PCDM + "Object")
    has_place = links.either_way(resource, MEMBER_OF) or links.either_way(resource, FILE_OF)
    is_exempt = repository.kind(resource) in (Kind.COLLECTION, Kind.CONTAINER)
    return is_pcdm and not (has_place or is_exempt or links.objects(resource, PROXY_IN))
