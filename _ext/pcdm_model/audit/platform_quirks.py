"""Faults that a platform always writes. Its users cannot fix them, so they get one note, not a finding each."""

from collections.abc import Iterable, Mapping
from functools import cache

from rdf_examples import Finding, Message

from ..model.repository import Repository
from ..platforms import fedora, hyrax, islandora, valkyrie
from ..vocabulary import BINARY, FILE_OF
from .dialects import Departures

# Hyrax keeps its own quirks when it runs on Valkyrie.
_OF_HYRAX_5 = {code: (*names, *hyrax.QUIRKS.get(code, ())) for code, names in valkyrie.QUIRKS.items()}
_MIGRATION = "fedora-3-migration"
_QUIRKS: dict[str, Mapping[str, tuple[str, ...]]] = {
    "valkyrie-habits": _OF_HYRAX_5,
    "hyrax-habits": hyrax.QUIRKS,
    "islandora-habits": islandora.QUIRKS,
    _MIGRATION: fedora.MIGRATION_QUIRKS,
}


def without_quirks(repository: Repository, findings: Iterable[Finding], departures: Departures) -> list[Finding]:
    """Return the findings that are not a platform's quirks, and add the resources of the others to `departures`."""
    # A finding about a property has it as the argument `term`, spelt as in its file.
    by_spelling = {
        (code, spelling): name
        for quirks in _QUIRKS.values()
        for code, names in quirks.items()
        for name in names
        for spelling in (f"<{name}>", repository.context.name(name))
    }

    def excuses(code: str, name: str, resources: list[str]) -> bool:
        origin_of = _migrated if name in _QUIRKS[_MIGRATION].get(code, ()) else _platform_of
        kinds = [origin_of(repository, resource) for resource in resources]
        if not kinds or not all(kind and name in _QUIRKS[kind].get(code, ()) for kind in kinds):
            return False
        for kind, resource in zip(kinds, resources, strict=True):
            departures.setdefault(kind, {})[resource] = None
        return True

    @cache
    def excuses_every_use(code: str, name: str) -> bool:
        """Check every resource that has the property, for a finding about a term, which names no resource."""
        graph = repository.graph
        return excuses(code, name, [resource for resource in graph.resources() if graph.objects(resource, name)])

    def is_quirk(finding: Finding) -> bool:
        code, resource, message = finding.code, finding.resource, finding.message
        term = message.arguments.get("term") if isinstance(message, Message) else None
        if not isinstance(term, str) or not (name := by_spelling.get((code, term))):
            return False
        return excuses(code, name, [resource]) if resource else excuses_every_use(code, name)

    return [finding for finding in findings if not is_quirk(finding)]


def _migrated(repository: Repository, resource: str) -> str:
    """Take any binary for a migrated one: the tool leaves no other mark that every export keeps."""
    types = repository.graph.types(fedora.described_by(resource))
    return _MIGRATION if BINARY in types or fedora.BINARY in types else ""


def _platform_of(repository: Repository, resource: str) -> str:
    graph = repository.graph
    # A Valkyrie record may have others nested in it, such as its permissions.
    if valkyrie.is_its_record(graph, resource.partition("#")[0]):
        return "valkyrie-habits"
    if hyrax.is_its_record(graph, resource):
        return "hyrax-habits"
    nodes = (resource, *repository.links.objects(resource, FILE_OF))
    is_islandora = any(islandora.is_its_node(graph, node) for node in nodes) or islandora.is_its_medium(graph, resource)
    return "islandora-habits" if is_islandora else ""
