"""The membership statements that an LDP server derives from its containers."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rdf_examples import Context, Fault, Message, Table, View

from ..platforms import fedora
from ..vocabulary import CONTAINS, INVERSES, LDP

CODE = "membership"
Triple = tuple[str, str, str]
_OWNER = LDP + "membershipResource"


class Container(NamedTuple):
    iri: str
    # Its ldp:membershipResource.
    owner: str
    relation: str
    # Whether the statement leads from the member to the owner.
    from_member: bool
    members: tuple[str, ...]
    contents: tuple[str, ...]
    # Its ldp:insertedContentRelation.
    inserted: str

    def statement(self, member: str) -> Triple:
        return (member, self.relation, self.owner) if self.from_member else (self.owner, self.relation, member)


def containers(context: Context) -> Iterator[Container]:
    """Yield the direct and indirect containers that have every required setting. The shapes report the others."""
    graph = context.graph
    for iri in graph.resources():
        if not (owners := graph.links(iri, _OWNER)):
            continue
        outward, inward = (graph.links(iri, LDP + name) for name in ("hasMemberRelation", "isMemberOfRelation"))
        inserted = [LDP + "MemberSubject"] if context.is_a(iri, LDP + "DirectContainer") else []
        if context.is_a(iri, LDP + "IndirectContainer"):
            inserted = graph.links(iri, LDP + "insertedContentRelation")
        if len(owners) == len(outward + inward) == len(inserted) == 1:
            members = contents = graph.links(iri, CONTAINS)
            if inserted != [LDP + "MemberSubject"]:
                members = [member for content in contents for member in graph.links(content, inserted[0])]
            relation, distinct = (outward + inward)[0], tuple(dict.fromkeys(members))
            yield Container(iri, owners[0], relation, bool(inward), distinct, tuple(contents), inserted[0])


def _either_way(triple: Triple) -> list[Triple]:
    subject, relation, value = triple
    return [triple, *([(value, INVERSES[relation], subject)] if relation in INVERSES else [])]


def is_stated(context: Context, triple: Triple) -> bool:
    return any(value in context.graph.objects(subject, link) for subject, link, value in _either_way(triple))


def contradictions(context: Context, found: Sequence[Container]) -> Iterator[Fault]:
    graph, name = context.graph, context.name
    yielded = {form for item in found for member in item.members for form in _either_way(item.statement(member))}
    wrong: dict[Triple, str] = {}
    for container in (container for container in found if not fedora.is_managed(container.relation)):
        owner, relation = container.owner, container.relation
        # Such a statement claims a member that only this container, or one like it, could give.
        inverse = INVERSES.get(relation)
        outward, inward = (inverse, relation) if container.from_member else (relation, inverse)
        claims = [(owner, outward, member) for member in graph.links(owner, outward)] if outward else []
        claims += [(member, inward, owner) for member in graph.subjects(inward, owner)] if inward else []
        for claim in claims:
            if claim not in yielded and not any(form in wrong for form in _either_way(claim)):
                wrong[claim] = f"{name(container.iri)} has no entry for this member; add one, or remove this link"
        for member in container.members if container.from_member else ():
            if not is_stated(context, container.statement(member)):
                for claim in ((member, relation, other) for other in graph.links(member, relation)):
                    if claim not in yielded:
                        wrong[claim] = f"{name(container.iri)} yields {name(relation)} {name(owner)} for it"
    for claim, hint in wrong.items():
        message = Message("the containers contradict {statement}", statement=" ".join(map(name, claim)))
        yield context.fault(CODE, message, *claim, hint=hint)


def membership_view(context: Context) -> View | None:
    shown = [item for item in containers(context) if not context.selected or item.iri in context.selected]
    rows = []
    for container in shown:
        for statement in map(container.statement, container.members):
            stated = "yes" if is_stated(context, statement) else "no"
            rows.append([context.name(container.iri), " ".join(map(context.name, statement)), stated])
        if not container.members:
            rows.append([context.name(container.iri), "Nothing", ""])
    if not any(container.members for container in shown) and not context.selected:
        return None
    return View("Membership", [Table(["Container", "The server writes", "In the data"], rows)]) if rows else None
