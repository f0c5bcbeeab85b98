"""Choose the statements to send about each resource, with the new addresses in place of the data's IRIs."""

from collections.abc import Iterator

from rdf_examples import Graph, Term

from ..model.kinds import PcdmKind
from ..platforms import fedora
from ..vocabulary import ACL, BINARY, EBUCORE, FIRST, HAS_FILE, HAS_MEMBER, IANA, LAST, LDP, PREMIS, PROXY_IN, RDF_TYPE
from .layout import VIEWS, Layout
from .resources import Statement

# Fedora writes these about a File, from its bytes and from the headers that came with them.
FROM_UPLOAD = (EBUCORE + "hasMimeType", EBUCORE + "filename", PREMIS + "hasSize", IANA + "describedby")
_SERVER_TYPES = (LDP, fedora.NAMESPACE, fedora.WEBAC, "http://mementoweb.org/ns#")


def is_written_by_fedora(predicate: str, value: object) -> bool:
    return fedora.is_managed(predicate) or (predicate == RDF_TYPE and str(value).startswith(_SERVER_TYPES))


class Descriptions:
    """The statements of a layout's resources. `stated` is the data as it was written, without what it implies."""

    def __init__(self, layout: Layout, stated: Graph) -> None:
        self._layout, self._stated = layout, stated
        # What has no address of its own, such as a creator with a label, and is stored with what links to it.
        self.embedded: set[str] = set()

    def add_all(self) -> None:
        layout = self._layout
        by_address = {resource.address: resource for resource in layout.placed.values()}
        for iri, resource in layout.placed.items():
            order, host, blanks = layout.late_orders.get(iri), resource, f"{resource.address}#"
            # Fedora 6.1 serves every statement in a File's description as if it were about the File. So its holder
            # takes the statements about other things, unless the File's own ACL has to protect them.
            if resource.model == BINARY and not layout.graph.subjects(ACL + "accessTo", iri):
                holder, _, name = resource.address.rpartition("/files/")
                host, blanks = by_address[holder], f"{holder}#{name}-"
            for statement in self.about(iri, resource.address, blanks):
                if statement[0] != resource.address:
                    host.statements.append(statement)
                elif order and statement[1] in (FIRST, LAST):
                    order.ends.append(statement)
                else:
                    resource.statements.append(statement)

    def about(self, iri: str, address: str, blanks: str) -> Iterator[Statement]:
        """Yield the statements about a resource and what it embeds. Blank nodes get IRIs that start with `blanks`."""
        subjects, queue = {iri: address}, [iri]
        for subject in queue:
            for predicate, value in self._kept(subject):
                if isinstance(value, str) and value not in subjects and self._is_embedded(predicate, value):
                    # Fedora would give a blank node a random IRI, which no later run could compare.
                    blank = f"{blanks}node{len(subjects)}"
                    subjects[value] = blank if value.startswith("_:") else self._moved(value)
                    self.embedded.add(value)
                    queue.append(value)
                moved = subjects.get(value) or self._moved(value) if isinstance(value, str) else value
                yield subjects[subject], predicate, moved

    def _is_embedded(self, predicate: str, iri: str) -> bool:
        is_described = self._stated.describes(iri) or iri.startswith("_:")
        return is_described and iri not in self._layout.placed and predicate != RDF_TYPE

    def _moved(self, iri: str) -> str:
        """Return the new address of a resource, or of a fragment such as a region of a page."""
        placed, (whole, mark, fragment) = self._layout.placed, iri.partition("#")
        if iri in placed:
            return placed[iri].address
        return placed[whole].address + mark + fragment if whole in placed else iri

    def _kept(self, iri: str) -> Iterator[tuple[str, Term]]:
        layout, left_out = self._layout, set[str]()
        if resource := layout.placed.get(iri):
            left_out.add(HAS_FILE)
            left_out.update(() if layout.repository.kind(iri) in VIEWS else [HAS_MEMBER])
            left_out.update([PROXY_IN] if iri in layout.contained_proxies else ())
            left_out.update(FROM_UPLOAD if resource.model == BINARY else ())
        for predicate, values in self._stated.properties(iri).items():
            if predicate not in left_out and not predicate.startswith(LDP):
                yield from ((predicate, value) for value in values if not is_written_by_fedora(predicate, value))

    def refuse_leftovers(self) -> None:
        """Refuse what the data describes and no request would store. The data's own containers are replaced."""
        layout, stated = self._layout, self._stated
        repository = layout.repository
        for iri in stated.resources():
            # A File or a page cannot be embedded, since it would lose its bytes.
            is_embedded = iri in self.embedded and repository.kind(iri) == PcdmKind.OTHER
            if iri in layout.placed or is_embedded or iri in repository.links.member_proxies:
                continue
            is_container = repository.kind(iri) == PcdmKind.CONTAINER or not any(self._kept(iri))
            is_rule = any(predicate.startswith(ACL) for predicate in stated.properties(iri))
            if not is_container and not is_rule:
                hint = (
                    "remove it, or link to it from what is stored; a page needs pcdm:hasMember, and a File pcdm:hasFile"
                )
                layout.refuse(iri, "is not part of a Work or a Collection, so it would not be stored", hint)
