"""Count the resources of an export by kind, and list those of no known kind."""

from collections import Counter

from ..model.kinds import PcdmKind
from ..model.repository import Repository
from ..platforms import fedora, hyrax, islandora
from ..vocabulary import ACL, CONTAINS, HAS_SERVICE, LDP, RDF_TYPE

# How the types of administrative resources start.
_ADMINISTRATIVE = (ACL, fedora.WEBAC, fedora.ROOT)
_HOUSEKEEPING = "housekeeping resource"


def count_resources(repository: Repository) -> tuple[dict[str, int], list[str]]:
    """Return the count of each kind, in the order of the report, and the resources of no kind."""
    graph, kind = repository.graph, repository.kind
    counts: Counter[str] = Counter()
    kept_apart: set[str] = set()
    others = []
    for iri in graph.resources():
        if iri in repository.links.idle_nodes:
            counts[_HOUSEKEEPING] += 1
        elif kind(iri) == PcdmKind.FILESET:
            is_in_work = any(kind(parent) == PcdmKind.WORK for parent in repository.parents(iri))
            counts["page" if is_in_work and not repository.is_document(iri) else "other FileSet"] += 1
        elif kind(iri) != PcdmKind.OTHER:
            counts["membership container" if kind(iri) == PcdmKind.CONTAINER else kind(iri).value] += 1
            if kind(iri) == PcdmKind.FILE:
                kept_apart.update(binary for binary in repository.binaries(iri) if binary != iri)
        elif any(name.startswith(_ADMINISTRATIVE) for name in graph.links(iri, RDF_TYPE)):
            counts["administrative resource"] += 1
        elif graph.subjects(HAS_SERVICE, iri):
            counts["image service"] += 1
        elif _is_housekeeping(repository, iri):
            counts[_HOUSEKEEPING] += 1
        else:
            others.append(iri)
    unplaced = [iri for iri in others if iri not in kept_apart]
    counts += Counter({"binary": len(others) - len(unplaced)})
    always = {name: counts[name] for name in ("Collection", "Work", "page", "File")}
    return always | dict(sorted(counts.items())), repository.sorted(unplaced)


def _is_housekeeping(repository: Repository, iri: str) -> bool:
    graph = repository.graph
    if hyrax.HOUSEKEEPING.fullmatch(hyrax.model_of(graph, iri)) or fedora.is_service(iri):
        return True
    return islandora.is_term_or_user(graph, iri) or _is_folder(repository, iri)


def _is_folder(repository: Repository, iri: str) -> bool:
    """Tell whether it is a container that only holds other resources. One that holds Works may have a name."""
    graph = repository.graph
    contents = graph.links(iri, CONTAINS)
    if not contents or not all(name.startswith((LDP, fedora.NAMESPACE)) for name in graph.types(iri)):
        return False
    says_nothing = all(name == RDF_TYPE or fedora.is_managed(name) for name in graph.properties(iri))
    return says_nothing or all(map(repository.is_aggregation, contents))
