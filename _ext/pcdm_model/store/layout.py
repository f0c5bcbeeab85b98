"""Give each resource of the data its address in the guidelines' layout, and add the containers between them."""

import re
import unicodedata
from graphlib import CycleError, TopologicalSorter
from hashlib import sha256
from urllib.parse import unquote

from rdf_examples import Fault

from ..model.kinds import PcdmKind
from ..model.repository import Repository
from ..vocabulary import BINARY, HAS_FILE, HAS_MEMBER, LDP, ORE, PROXY_FOR, PROXY_IN, RDF_TYPE
from .resources import BASIC, DIRECT, INDIRECT, Part, Resource

CODE = "store"
# Their members belong to something else, so no container writes their links.
VIEWS = (PcdmKind.RANGE, PcdmKind.ALTERNATE_ORDER)
_CONTAINER_OF = {PcdmKind.RANGE: "ranges", PcdmKind.ALTERNATE_ORDER: "alternateOrders"}
_LONGEST_NAME = 100


def name_of(iri: str) -> str:
    """Return the last step of an IRI, in characters that are safe in an address and in a shell."""
    last = unicodedata.normalize("NFC", unquote(re.split(r"[/#:]", iri.rstrip("/#"))[-1]))
    unaccented = "".join(part for part in unicodedata.normalize("NFKD", last) if not unicodedata.combining(part))
    name = re.sub(r"[^A-Za-z0-9._-]+", "-", unaccented).strip(".-")[:_LONGEST_NAME]
    # Fedora keeps names such as fcr-root for its own files.
    if name == last and not name.startswith("fcr-"):
        return name
    return f"{name.removeprefix('fcr-')}-{sha256(last.encode(errors='replace')).hexdigest()[:8]}".lstrip("-")


class Layout:
    """The parts to store, each after its parents. The resources that come from the data have no statements yet."""

    def __init__(self, repository: Repository, base: str) -> None:
        self.repository, self.graph, self.base = repository, repository.graph, base
        self.faults: list[Fault] = []
        # By their IRIs in the data.
        self.placed: dict[str, Resource] = {}
        self.part_of: dict[str, Part] = {}
        # The Proxies whose ore:proxyIn a container writes.
        self.contained_proxies: set[str] = set()
        # The orders that are stored after the Works in them, by the IRI of the Collection or Work that has each.
        self.late_orders: dict[str, Part] = {}
        objects = Resource(f"{base}/objects", BASIC)
        self._taken = {objects.address: "the container of the Works"}
        aggregations = self._parents_first()
        parts = [self._aggregation(iri) for iri in aggregations]
        for iri in aggregations:
            self._join_parents(iri)
            self._order(iri)
        self.parts = [Part("Container of the Works", [objects]), *parts, *self.late_orders.values()]

    def refuse(self, iri: str, problem: str, hint: str) -> None:
        context = self.repository.context
        self.faults.append(context.fault(CODE, f"{context.name(iri)} {problem}", iri, hint=hint))

    def _parents_first(self) -> list[str]:
        repository = self.repository
        parents = {iri: filter(repository.is_aggregation, repository.parents(iri)) for iri in repository.aggregations}
        try:
            return [iri for iri in TopologicalSorter(parents).static_order() if iri in parents]
        except CycleError as error:
            self.refuse(error.args[1][0], "is a member of itself", "remove one of the links")
            return []

    def _aggregation(self, iri: str) -> Part:
        kind = self.repository.kind(iri)
        part = Part(f"{kind} {self.repository.context.name(iri)}")
        self._place(iri, self.base if kind == PcdmKind.COLLECTION else f"{self.base}/objects", part)
        address = part.address
        if kind == PcdmKind.COLLECTION or any(map(self.repository.is_aggregation, self.repository.members(iri))):
            members = self._container(part, address, "members", HAS_MEMBER, INDIRECT)
            members.statements.append((members.address, LDP + "insertedContentRelation", PROXY_FOR))
        self._contents(iri, part)
        return part

    def _place(self, iri: str, container: str, part: Part, model: str = BASIC) -> None:
        named = iri
        if iri.startswith("_:"):
            # The label of a blank node may change between runs, so it cannot be an address.
            named = next(iter(self.graph.links(iri, PROXY_FOR)), iri)
            if named.startswith("_:"):
                self.refuse(iri, "is a blank node, so it has no name to be stored under", "give it an IRI")
        resource = Resource(f"{container}/{name_of(named)}", model)
        self._claim(resource.address, iri)
        self.placed[iri], self.part_of[iri] = resource, part
        part.resources.append(resource)

    def _claim(self, address: str, iri: str) -> None:
        if other := self._taken.get(address):
            hint = "the last path segment of an IRI becomes the name in Fedora, so change one of them"
            self.refuse(iri, f"would be stored at {address}, and so would {other}", hint)
        self._taken[address] = self.repository.context.name(iri)

    def _container(self, part: Part, owner: str, name: str, relation: str | None, model: str = DIRECT) -> Resource:
        container = Resource(address := f"{owner}/{name}", model if relation else BASIC)
        if relation:
            direction = LDP + ("isMemberOfRelation" if relation == PROXY_IN else "hasMemberRelation")
            container.statements += [(address, LDP + "membershipResource", owner), (address, direction, relation)]
        self._taken[address] = "a container"
        part.resources.append(container)
        return container

    def _contents(self, iri: str, part: Part) -> None:
        """Place all that a placed resource holds, apart from Works and Collections."""
        repository, address = self.repository, self.placed[iri].address
        if files := self._unplaced(iri, repository.files(iri)):
            container = self._container(part, address, "files", HAS_FILE)
            for file in files:
                self._place(file, container.address, part, BINARY)
        members = [member for member in repository.members(iri) if not repository.is_aggregation(member)]
        groups: dict[tuple[str, str | None], list[str]] = {("pages", HAS_MEMBER): []}
        if repository.kind(iri) in VIEWS:
            inner = [item for item in members if repository.kind(item) == PcdmKind.RANGE and item not in self.placed]
            self._place_all(inner, address, part)
        else:
            for member in self._unplaced(iri, members):
                groups.setdefault((_CONTAINER_OF.get(repository.kind(member), "pages"), HAS_MEMBER), []).append(member)
        related = (item for item in repository.sorted(repository.related(iri)) if self.graph.describes(item))
        groups["related", None] = [item for item in related if self._has_no_other_place(item)]
        for (name, relation), contents in groups.items():
            if contents:
                self._place_all(contents, self._container(part, address, name, relation).address, part)
        if not repository.is_aggregation(iri):
            self._proxies(iri, part)

    def _has_no_other_place(self, iri: str) -> bool:
        return not (iri in self.placed or self.repository.is_aggregation(iri) or self.repository.parents(iri))

    def _place_all(self, contents: list[str], container: str, part: Part) -> None:
        for iri in contents:
            self._place(iri, container, part)
        for iri in contents:
            self._contents(iri, part)

    def _unplaced(self, holder: str, contents: list[str]) -> list[str]:
        for iri in contents:
            if iri in self.placed:
                hint = "a page or a File can be stored under only one parent; give each parent its own copy"
                self.refuse(iri, f"belongs to {self.repository.context.name(holder)} and to something else", hint)
            elif not self.graph.describes(iri):
                problem = f"has {self.repository.context.name(iri)}, which the data does not describe"
                self.refuse(holder, problem, "describe it, or remove the link")
        return [iri for iri in contents if iri not in self.placed and self.graph.describes(iri)]

    def _proxies(self, iri: str, part: Part) -> None:
        proxies, container, kind = self.repository.proxies(iri), self.placed[iri].address, self.repository.kind(iri)
        if proxies and kind not in VIEWS:
            # A direct container would claim the ore:proxyIn of the proxies in Members too.
            is_direct = kind != PcdmKind.COLLECTION and f"{container}/members" not in self._taken
            container = self._container(part, container, "orderProxies", PROXY_IN if is_direct else None).address
            self.contained_proxies.update(proxies if is_direct else ())
        for proxy in proxies:
            self._place(proxy, container, part)

    def _order(self, iri: str) -> None:
        part = self.part_of[iri]
        targets = (target for proxy in self.repository.proxies(iri) for target in self.graph.links(proxy, PROXY_FOR))
        if needs := [self.placed[item].address for item in targets if self._is_own_part(item)]:
            label = f"Order of {self.repository.context.name(iri)}"
            part = self.late_orders[iri] = Part(label, needs=[part.address, *needs])
        self._proxies(iri, part)

    def _join_parents(self, iri: str) -> None:
        part = self.part_of[iri]
        for parent in self.repository.parents(iri):
            if parent not in self.placed:
                problem = f"is a member of {self.repository.context.name(parent)}, which the data does not describe"
                self.refuse(iri, problem, "describe it too; if it is stored already, it is left as it is")
            elif self.repository.is_aggregation(parent):
                owner = self.placed[parent].address
                self._claim(proxy := f"{owner}/members/{name_of(iri)}", iri)
                about = ((RDF_TYPE, ORE + "Proxy"), (PROXY_IN, owner), (PROXY_FOR, part.address))
                part.member_proxies.append(Resource(proxy, BASIC, [(proxy, *pair) for pair in about]))

    def _is_own_part(self, iri: str) -> bool:
        """Tell whether a resource is a Work or a Collection that is to be stored."""
        return iri in self.placed and self.repository.is_aggregation(iri)
