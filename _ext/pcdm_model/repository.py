"""An example's resources as the model sees them, whichever end or container states each link.

Everything comes back in an order that does not depend on the order of the statements.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property

from rdf_examples import Context, Graph, Literal

from .membership import derived
from .vocabulary import HAS_FILE, HAS_MEMBER, INVERSES, LABELS, PCDM, PROXY_IN, WORKS


class Kind(StrEnum):
    COLLECTION = "Collection"
    WORK = "Work"
    RANGE = "Range"
    FILESET = "FileSet"
    OTHER = "Object"


_CLASSES = {
    Kind.COLLECTION: PCDM + "Collection",
    Kind.WORK: WORKS + "Work",
    Kind.RANGE: WORKS + "Range",
    Kind.FILESET: WORKS + "FileSet",
}


class Repository:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.graph = context.graph
        self._graphs = (context.graph, Graph(derived(context)))
        self._kinds: dict[str, Kind] = {}

    def _linked(self, resource: str, relation: str) -> set[str]:
        found = {value for graph in self._graphs for value in graph.links(resource, relation)}
        return found.union(*(graph.subjects(INVERSES[relation], resource) for graph in self._graphs))

    def members(self, resource: str) -> list[str]:
        return self.sorted(self._linked(resource, HAS_MEMBER))

    def files(self, resource: str) -> list[str]:
        return self.sorted(self._linked(resource, HAS_FILE))

    def proxies(self, aggregation: str) -> list[str]:
        return self.sorted({proxy for graph in self._graphs for proxy in graph.subjects(PROXY_IN, aggregation)})

    def kind(self, resource: str) -> Kind:
        if resource not in self._kinds:
            stated = next((kind for kind, iri in _CLASSES.items() if self.context.is_a(resource, iri)), None)
            # Repositories often type a page as a plain Object.
            self._kinds[resource] = stated or (Kind.FILESET if self._linked(resource, HAS_FILE) else Kind.OTHER)
        return self._kinds[resource]

    def literals(self, resource: str, predicate: str) -> list[Literal]:
        values = (value for value in self.graph.objects(resource, predicate) if isinstance(value, Literal))
        return sorted(values, key=lambda value: (value.language or "", value.text))

    def labels(self, resource: str) -> list[Literal]:
        return next(filter(None, (self.literals(resource, predicate) for predicate in LABELS)), [])

    def title(self, resource: str) -> str:
        labels = self.labels(resource)
        return labels[0].text if labels else self.context.name(resource)

    def sorted(self, resources: Iterable[str]) -> list[str]:
        return sorted(resources, key=self._sort_key)

    def _sort_key(self, resource: str) -> str:
        """page2 comes before page10. A blank node's label depends on where it stands, so its description is used."""
        if resource.startswith("_:"):
            about = self.graph.properties(resource).items()
            facts = (f"{key} {value}" for key, values in about for value in values if not str(value).startswith("_:"))
            return " ".join(sorted(facts))
        return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), resource) + " " + resource

    @cached_property
    def aggregations(self) -> list[str]:
        """The Collections and the Works."""
        return self.sorted(name for name in self.graph.resources() if self.kind(name) in (Kind.COLLECTION, Kind.WORK))

    @cached_property
    def subjects(self) -> list[str]:
        """What the data is about: its one Work, or else whatever is at the top."""

        def tops(resources: list[str]) -> list[str]:
            inside = {member for resource in resources for member in self._linked(resource, HAS_MEMBER)}
            return [resource for resource in resources if resource not in inside]

        works = tops([name for name in self.aggregations if self.kind(name) == Kind.WORK])
        return works if len(works) == 1 else tops(self.aggregations) or self.aggregations[:1]
