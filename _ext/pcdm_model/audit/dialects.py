"""Other people's PCDM: which dialect each Work is in, and where sound data departs from the guidelines."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from rdf_examples import Fault, Message, Severity, Term, plural

from ..model.kinds import PcdmKind
from ..model.links import TO_BYTES
from ..model.membership import Triple
from ..model.repository import Repository
from ..model.structure import PcdmStructure
from ..platforms import fedora, hyrax, islandora, valkyrie
from ..vocabulary import BINARY, EBUCORE, FILE_OF, HAS_FILE, HAS_MEMBER, LDP, PCDM, PROXY_IN, RDF_TYPE, WORKS
from .departures import DEPARTURES

CODE = "dialect"
GUIDELINES = "these guidelines"
# For each kind, the resources that depart in that way.
Departures = dict[str, dict[str, None]]
# To break one of these is a matter of policy, which only binds data that claims to follow the guidelines.
_POLICY = (
    "work-description", "work-parent", "work-member", "collection-parent-or-member", "file-states-type",
    "proxy-prev", "proxy-next", "range-label", "range-ordered-label",
)  # fmt: skip


class Dialects:
    def __init__(self, repository: Repository, structures: Mapping[str, PcdmStructure]) -> None:
        self.repository, self.context, self.graph = repository, repository.context, repository.graph
        self.seen: Counter[str] = Counter()
        self.departures: Departures = {}
        # The resources that make no claim to follow the guidelines.
        self._foreign: set[str] = set()
        # The types that let the rules find what they are about.
        self.types: list[Triple] = []
        for iri in repository.aggregations:
            if repository.kind(iri) == PcdmKind.WORK:
                self._survey_work(iri, structures.get(iri))
            elif hyrax.has_its_type(self.graph, iri) or not self.context.is_a(iri, PCDM + "Collection"):
                self._foreign.add(iri)
                self._foreign.update(repository.files(iri))
                self.types.append((iri, RDF_TYPE, PCDM + "Collection"))
        for aggregation, proxies in repository.links.unnamed.items():
            if not self._has_proxy_container(aggregation):
                self._depart("proxy-in-aggregation", *proxies)
            has_container = self.graph.subjects(LDP + "membershipResource", aggregation)
            if repository.links.implied.objects(aggregation, HAS_MEMBER) and not has_container:
                self._depart("members-by-order", aggregation)
        for link in TO_BYTES:
            files = (file for files in self.graph.by_value(link).values() for file in files)
            self._depart("link-to-bytes", *(file for file in files if repository.kind(file) == PcdmKind.FILE))

    def _has_proxy_container(self, aggregation: str) -> bool:
        """Tell whether a container makes the server write ore:proxyIn, which data to be stored then rightly lacks."""
        containers = self.graph.subjects(LDP + "membershipResource", aggregation)
        return any(PROXY_IN in self.graph.objects(name, LDP + "isMemberOfRelation") for name in containers)

    def _depart(self, kind: str, *resources: str) -> None:
        if resources:
            self.departures.setdefault(kind, {}).update(dict.fromkeys(resources))

    def _survey_work(self, work: str, structure: PcdmStructure | None) -> None:
        repository, is_a = self.repository, self.context.is_a
        members = repository.members(work)
        pages = [member for member in members if repository.kind(member) == PcdmKind.FILESET]
        files = [file for holder in (work, *pages) for file in repository.page_files(holder)]
        dialect = self._dialect(work, pages, files, structure)
        self.seen[dialect] += 1
        if not is_a(work, WORKS + "Work"):
            self._depart("work-type", work)
            self.types.append((work, RDF_TYPE, WORKS + "Work"))
        if dialect not in (GUIDELINES, "PCDM Works") or work in repository.links.unnamed:
            ranges = list(structure.contents) if structure else []
            proxies = (proxy for holder in (work, *ranges) for proxy in repository.proxies(holder))
            self._foreign.update([work, *members, *files, *ranges, *proxies])
        for page in pages:
            if is_a(page, WORKS + "FileSet") or self._is_sized_placeholder(page):
                continue
            if is_stated := repository.kinds.stated(page):
                self.types.append((page, RDF_TYPE, WORKS + "FileSet"))
            self._depart("page-object" if repository.members(page) else "fileset-type", page)
            if not is_stated and not repository.page_files(page):
                self._depart("no-file", page)
        if structure:
            if structure.is_by_number:
                self._depart("numbered-pages", work)
            self._depart("alternate-order", *structure.other_orders)
            if not structure.ordered and sum(not repository.is_document(page) for page in pages) > 1:
                self._depart("no-order", work)

    def _is_sized_placeholder(self, page: str) -> bool:
        has_size = all(self.repository.pixels(page, EBUCORE + side) for side in ("width", "height"))
        return self.repository.is_missing_page(page) and has_size

    def _dialect(self, work: str, pages: list[str], files: list[str], structure: PcdmStructure | None) -> str:
        repository, graph, is_a = self.repository, self.graph, self.context.is_a
        if valkyrie.is_its_record(graph, work) or self._has_only_a_chain(work):
            return valkyrie.NAME
        if hyrax.is_its_work(graph, work, repository.proxies(work)):
            return hyrax.NAME
        if not is_a(work, WORKS + "Work"):
            is_islandora = islandora.is_its_work(graph, work, pages, files, repository.page_numbers)
            return islandora.NAME if is_islandora else "plain PCDM"
        has_top = any(is_a(member, WORKS + "TopRange") for member in repository.members(work))
        has_more = has_top or (structure and structure.other_orders) or any(map(repository.members, pages))
        return "PCDM Works" if has_more else GUIDELINES

    def _has_only_a_chain(self, work: str) -> bool:
        """Tell whether a Work has an order but no containers and no stated membership, as in Valkyrie."""
        graph = self.graph
        has_more = graph.objects(work, HAS_MEMBER) or graph.subjects(LDP + "membershipResource", work)
        return work in self.repository.links.unnamed and not has_more

    def waive(self, rule: str, resource: Term) -> bool:
        """Tell whether a breach of a rule is to be excused. If it is a departure from the guidelines, count it."""
        links = self.repository.links
        if resource in links.idle_nodes:
            return True
        if rule == "file-one-object" and links.aliases and len(links.either_way(str(resource), FILE_OF)) == 1:
            return True  # Its Object has two addresses.
        if not isinstance(resource, str) or not self._is_departure(rule, resource):
            return False
        self._depart(rule, resource)
        return True

    def _is_departure(self, rule: str, resource: str) -> bool:
        repository, graph = self.repository, self.graph
        if rule == "proxy-in-aggregation":
            return resource in repository.links.member_proxies and not graph.objects(resource, PROXY_IN)
        if rule == "range-parent":
            return any(self.context.is_a(parent, WORKS + "TopRange") for parent in repository.parents(resource))
        if rule == "file-one-binary":
            stated = [value for link in TO_BYTES for value in graph.objects(resource, link)]
            return resource in self._foreign and len(stated) < 2 and all(isinstance(value, str) for value in stated)
        if rule == "collection-no-files":
            has_file_as_member = PcdmKind.FILE in map(repository.kind, repository.members(resource))
            is_islandora = islandora.COLLECTION_CLASS in graph.types(resource)
            return is_islandora and resource in self._foreign and not has_file_as_member
        if rule == "file-type":
            if valkyrie.is_its_record(graph, resource):
                return repository.kinds.stated(resource) == PcdmKind.FILE
            is_bytes = any(self.context.is_a(resource, kind) for kind in (BINARY, fedora.BINARY))
            is_file = is_bytes or graph.objects(resource, islandora.DESCRIBES)
            return resource in self._foreign and bool(is_file) and not graph.objects(resource, HAS_FILE)
        return rule in ("proxy-type", "range-not-top") or (rule in _POLICY and resource in self._foreign)

    def notes(self, rules: frozenset[str]) -> Iterator[Fault]:
        merged: dict[tuple[str, str, str], tuple[str, dict[str, None]]] = {}
        for kind, resources in self.departures.items():
            merged.setdefault(DEPARTURES[kind], (kind, {}))[1].update(resources)
        for (noun, what, hint), (kind, resources) in merged.items():
            first = next(iter(resources))
            template = "{count} {what}: {first}" if len(resources) == 1 else "{count} {what}, such as {first}"
            count, name = plural(len(resources), noun), self.context.name(first)
            # The report page looks the departure up by `kind`.
            message = Message(template, count=count, what=what, first=name, kind=kind)
            note = self.context.fault(CODE, message, first, hint=hint, severity=Severity.NOTE)
            yield replace(note, rule=kind if kind in rules else None)
