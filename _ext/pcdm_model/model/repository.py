"""The resources as the model sees them, whichever end or container states each link.

Everything comes back in an order that does not depend on the order of the statements.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property
from itertools import filterfalse

from rdf_examples import Context, Literal

from ..platforms import fedora, islandora, valkyrie
from ..vocabulary import BINARY, EBUCORE, HAS_FILE, HAS_MEMBER, LABELS, MEMBER_OF, PCDM, USE, WORKS
from .kinds import Kind, Kinds
from .links import TO_BYTES, Links

_DIGITS = re.compile(r"[0-9]+")


class Repository:
    def __init__(self, context: Context, page_numbers: Sequence[str] = islandora.PAGE_NUMBERS) -> None:
        self.context, self.graph, self.page_numbers = context, context.graph, page_numbers
        self.links = Links(context)
        self.kinds = Kinds(context, self.links)
        self.kind = self.kinds.of
        self.is_hidden: Callable[[str], bool] = lambda resource: False

    def without(self, is_hidden: Callable[[str], bool]) -> Repository:
        """The same, but these resources are nobody's members or Files."""
        other = copy(self)
        other.is_hidden = is_hidden
        return other

    def members(self, resource: str) -> list[str]:
        return self.sorted(filterfalse(self.is_hidden, self.links.either_way(resource, HAS_MEMBER)))

    def parents(self, resource: str) -> list[str]:
        return self.sorted(self.links.either_way(resource, MEMBER_OF))

    def files(self, resource: str) -> list[str]:
        return self.sorted(filterfalse(self.is_hidden, self.links.either_way(resource, HAS_FILE)))

    def page_files(self, page: str) -> list[str]:
        """Its own, and those of its FileSets."""
        inner = (member for member in self.members(page) if self.kind(member) == Kind.FILESET)
        return list(dict.fromkeys(file for holder in (page, *inner) for file in self.files(holder)))

    def proxies(self, aggregation: str) -> list[str]:
        return self.sorted(self.links.proxies_in(aggregation))

    def related(self, resource: str) -> set[str]:
        inward = self.graph.subjects(PCDM + "relatedObjectOf", resource)
        return {*self.graph.links(resource, PCDM + "hasRelatedObject"), *inward}

    def has_use(self, file: str, *uses: str) -> bool:
        return any(self.is_a(file, USE + use) for use in uses)

    def is_a(self, file: str, class_iri: str) -> bool:
        """Valkyrie gives a File's use in a property, and not as a type."""
        return self.context.is_a(file, class_iri) or class_iri in self.graph.objects(file, valkyrie.USE)

    def types(self, file: str) -> list[str]:
        return self.graph.types(file) + self.graph.links(file, valkyrie.USE)

    def binaries(self, file: str) -> list[str]:
        """Where its bytes are. A binary's own IRI wins over what its description says that it describes."""
        links = fedora.TO_BYTES if self.context.is_a(file, BINARY) else TO_BYTES
        linked = next(filter(None, (self.graph.links(file, link) for link in links)), None)
        if linked:
            return linked
        named = valkyrie.binaries(self.graph, file)
        if file.startswith(fedora.STORED_ROOT):  # In OCFL no resource has a web address.
            named = [f"{fedora.STORED_ROOT}/{path}" if (path := fedora.path_from_root(iri)) else iri for iri in named]
        # A Valkyrie record's own IRI gives only RDF.
        return named if named or valkyrie.is_its_record(self.graph, file) else [file]

    def media_type(self, file: str) -> str | None:
        stated = (value.text for value in self.literals(file, EBUCORE + "hasMimeType"))
        return next((text.lower() for text in stated if re.fullmatch(r"[A-Za-z]+/\S.*", text)), None)

    def is_document(self, fileset: str) -> bool:
        """A FileSet for the whole Work, such as its PDF. It is no page."""
        files = (file for file in self.page_files(fileset) if not self.has_use(file, "ThumbnailImage"))
        types = [self.media_type(file) or "" for file in files]
        is_shown = any(kind.startswith(("image/", "audio/", "video/")) for kind in types)
        return not is_shown and any(kind.startswith(("application/pdf", "application/epub")) for kind in types)

    def literals(self, resource: str, predicate: str) -> list[Literal]:
        values = (value for value in self.graph.objects(resource, predicate) if isinstance(value, Literal))
        return sorted(values, key=lambda value: (value.language or "", value.text))

    def labels(self, resource: str) -> list[Literal]:
        return next(filter(None, (self.literals(resource, predicate) for predicate in LABELS)), [])

    def title(self, resource: str) -> str:
        labels = self.labels(resource)
        return labels[0].text if labels else self.context.name(resource)

    def sorted(self, resources: Iterable[str]) -> list[str]:
        listed = list(resources)
        return sorted(listed, key=self._sort_key) if len(listed) > 1 else listed

    def _sort_key(self, resource: str) -> str:
        """page2 comes before page10. A blank node's label depends on where it stands, so its description is used."""
        if resource.startswith("_:"):
            about = self.graph.properties(resource).items()
            facts = (f"{key} {value}" for key, values in about for value in values if not str(value).startswith("_:"))
            return " ".join(sorted(facts))
        return _DIGITS.sub(lambda digits: digits[0].zfill(12), resource) + " " + resource

    @cached_property
    def aggregations(self) -> list[str]:
        """The Collections and the Works."""
        return self.sorted(name for name in self.graph.resources() if self.kind(name) in (Kind.COLLECTION, Kind.WORK))

    def tops(self, resources: list[str]) -> list[str]:
        inside = {member for resource in resources for member in self.links.either_way(resource, HAS_MEMBER)}
        return [resource for resource in resources if resource not in inside]

    @cached_property
    def subjects(self) -> list[str]:
        """What the data is about: its one Work, or else whatever is at the top."""
        works = [name for name in self.aggregations if self.kind(name) == Kind.WORK]
        typed = [name for name in works if self.context.is_a(name, WORKS + "Work")]
        found = self.tops(typed or works)
        return found if len(found) == 1 else self.tops(self.aggregations) or self.aggregations[:1]
