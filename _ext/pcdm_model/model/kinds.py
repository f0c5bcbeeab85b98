"""What each resource is. Few repositories use the types of the guidelines, so its links count too."""

from enum import StrEnum

from rdf_examples import Context

from ..platforms import hyrax, islandora, valkyrie
from ..vocabulary import FILE_OF, FIRST, HAS_FILE, HAS_MEMBER, LABELS, LDP, MEMBER_OF, ORE, PCDM, PROXY_FOR, WORKS
from .links import PcdmLinks


class PcdmKind(StrEnum):
    COLLECTION = "Collection"
    WORK = "Work"
    RANGE = "Range"
    # Or any other Object that serves as a page.
    FILESET = "FileSet"
    ALTERNATE_ORDER = "AlternateOrder"
    FILE = "File"
    PROXY = "Proxy"
    # A direct or indirect one.
    CONTAINER = "container"
    OTHER = "Object"


AGGREGATIONS = (PcdmKind.WORK, PcdmKind.COLLECTION)
_CLASSES = {
    PcdmKind.COLLECTION: (PCDM + "Collection", *hyrax.COLLECTION_CLASSES),
    PcdmKind.WORK: (WORKS + "Work", *hyrax.WORK_CLASSES),
    PcdmKind.RANGE: (WORKS + "Range", WORKS + "TopRange"),
    PcdmKind.FILESET: (WORKS + "FileSet", *hyrax.FILESET_CLASSES),
    PcdmKind.ALTERNATE_ORDER: (PCDM + "AlternateOrder",),
    PcdmKind.FILE: (PCDM + "File",),
    PcdmKind.PROXY: (ORE + "Proxy",),
}
_MODELS = (
    (PcdmKind.OTHER, hyrax.HOUSEKEEPING),
    (PcdmKind.FILE, valkyrie.FILE_MODEL),
    (PcdmKind.FILESET, valkyrie.FILESET_MODEL),
    (PcdmKind.COLLECTION, valkyrie.COLLECTION_MODEL),
)
_VIEWS = (PcdmKind.RANGE, PcdmKind.ALTERNATE_ORDER)


class Kinds:
    def __init__(self, context: Context, links: PcdmLinks) -> None:
        self.context, self.graph, self.links = context, context.graph, links
        self._by_types: dict[tuple[object, ...], PcdmKind | None] = {}
        self._of_model: dict[str, PcdmKind] = {}
        self._inferred: dict[str, PcdmKind] = {}

    def stated(self, resource: str) -> PcdmKind | None:
        types = tuple(self.graph.types(resource))
        if types not in self._by_types:
            fitting = (kind for kind, names in _CLASSES.items() for name in names if self.context.is_a(resource, name))
            is_set = islandora.COLLECTION_CLASS in types and PCDM + "Object" in types
            self._by_types[types] = next(fitting, PcdmKind.COLLECTION if is_set else None)
        return self._by_types[types] or self._by_model(resource)

    def _by_model(self, resource: str) -> PcdmKind | None:
        if not valkyrie.is_its_record(self.graph, resource):
            return None
        model = hyrax.model_of(self.graph, resource)
        if model not in self._of_model:
            self._of_model[model] = next((kind for kind, names in _MODELS if names.fullmatch(model)), PcdmKind.WORK)
        return self._of_model[model]

    def of(self, resource: str) -> PcdmKind:
        if kind := self.stated(resource) or self._inferred.get(resource):
            return kind
        return self._inferred.setdefault(resource, self._infer(resource))

    def _infer(self, resource: str) -> PcdmKind:
        graph, linked = self.graph, self.links.either_way
        if graph.objects(resource, PROXY_FOR):
            return PcdmKind.PROXY
        if linked(resource, FILE_OF):
            return PcdmKind.FILE
        is_object, parents = self.context.is_a(resource, PCDM + "Object"), linked(resource, MEMBER_OF)
        # Repositories type their containers as Objects too. But an Object may be its own container.
        is_own = resource in graph.objects(resource, LDP + "membershipResource")
        is_named = any(graph.objects(resource, label) for label in LABELS)
        if graph.objects(resource, LDP + "membershipResource") and not (is_own and is_object and (parents or is_named)):
            return PcdmKind.CONTAINER
        works = [parent for parent in parents if self.stated(parent) not in (PcdmKind.COLLECTION, *_VIEWS)]
        if members := linked(resource, HAS_MEMBER):
            if self._has_order(resource):
                return PcdmKind.WORK
            if works and self._is_page_object(members, works):
                return PcdmKind.FILESET
            return PcdmKind.WORK if is_object or any(linked(member, HAS_FILE) for member in members) else PcdmKind.OTHER
        has_files = bool(linked(resource, HAS_FILE))
        if works or any(self.stated(parent) in _VIEWS for parent in parents):
            return PcdmKind.FILESET if has_files or is_object else PcdmKind.OTHER
        if (parents and (is_object or has_files)) or (is_object and (has_files or self._has_order(resource))):
            return PcdmKind.WORK
        return PcdmKind.FILESET if has_files else PcdmKind.OTHER

    def _has_order(self, resource: str) -> bool:
        return bool(self.links.proxies_in(resource) or self.graph.objects(resource, FIRST))

    def _is_page_object(self, members: set[str], parents: list[str]) -> bool:
        """Tell whether a resource with these members and parents is an Object between a Work and its FileSets."""
        if all(self.stated(member) == PcdmKind.FILESET for member in members):
            return True
        is_in_work = any(self.stated(parent) == PcdmKind.WORK or self._has_order(parent) for parent in parents)
        only = min(members)
        is_leaf = self.links.either_way(only, HAS_FILE) and not self.links.either_way(only, HAS_MEMBER)
        return len(members) == 1 and is_in_work and bool(is_leaf) and not self.stated(only)
