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

from ..platforms import fedora, hyrax, islandora, valkyrie
from ..vocabulary import BINARY, EBUCORE, HAS_FILE, HAS_MEMBER, LABELS, MEMBER_OF, NAMES, PCDM, PRESENTATION, USE, WORKS
from .kinds import AGGREGATIONS, Kinds, PcdmKind
from .links import TO_BYTES, PcdmLinks

_DIGITS = re.compile(r"[0-9]+")
_NUMBER = r"([0-9]{1,12}(?:\.[0-9]+)?(?:[eE][+-]?[0-9])?)"
_FORMS = (
    re.compile(rf"P(?:0+Y)?(?:0+M)?(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?"),
    re.compile(rf"()(?:{_NUMBER}:([0-5][0-9]):)?{_NUMBER}"),
)


class Repository:
    def __init__(self, context: Context, page_numbers: Sequence[str] = islandora.PAGE_NUMBERS) -> None:
        self.context, self.graph, self.page_numbers = context, context.graph, page_numbers
        self.links = PcdmLinks(context)
        self.kinds = Kinds(context, self.links)
        self.kind = self.kinds.of
        self.is_hidden: Callable[[str], bool] = lambda resource: False

    def without(self, is_hidden: Callable[[str], bool]) -> Repository:
        """Return a copy in which the hidden resources are nobody's members or Files."""
        other = copy(self)
        other.is_hidden = is_hidden
        return other

    def of_kind(self, kind: PcdmKind) -> list[str]:
        """Return the resources of one kind. Unlike the other lists, this is in the order of the statements."""
        return [iri for iri in self.graph.resources() if self.kind(iri) == kind]

    def is_aggregation(self, resource: str) -> bool:
        return self.kind(resource) in AGGREGATIONS

    def members(self, resource: str) -> list[str]:
        return self.sorted(filterfalse(self.is_hidden, self.links.either_way(resource, HAS_MEMBER)))

    def parents(self, resource: str) -> list[str]:
        return self.sorted(self.links.either_way(resource, MEMBER_OF))

    def files(self, resource: str) -> list[str]:
        return self.sorted(filterfalse(self.is_hidden, self.links.either_way(resource, HAS_FILE)))

    def page_files(self, page: str) -> list[str]:
        """Return a page's own Files, and those of its FileSets."""
        inner = (member for member in self.members(page) if self.kind(member) == PcdmKind.FILESET)
        return list(dict.fromkeys(file for holder in (page, *inner) for file in self.files(holder)))

    def proxies(self, aggregation: str) -> list[str]:
        return self.sorted(self.links.proxies_in(aggregation))

    def related(self, resource: str) -> set[str]:
        inward = self.graph.subjects(PCDM + "relatedObjectOf", resource)
        return {*self.graph.links(resource, PCDM + "hasRelatedObject"), *inward}

    def has_use(self, file: str, *uses: str) -> bool:
        return any(self.is_a(file, USE + use) for use in uses)

    def is_a(self, file: str, class_iri: str) -> bool:
        """Tell whether a File has a class, either as a type or in the property where Valkyrie gives its use."""
        return self.context.is_a(file, class_iri) or class_iri in self.graph.objects(file, valkyrie.USE)

    def types(self, file: str) -> list[str]:
        return self.graph.types(file) + self.graph.links(file, valkyrie.USE)

    def binaries(self, file: str) -> list[str]:
        """Return the IRIs of a File's bytes. A binary's own IRI wins over what its description says it describes."""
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
        """Tell whether a FileSet stands for the whole Work, as its PDF does, and so is not a page."""
        files = (file for file in self.page_files(fileset) if not self.has_use(file, "ThumbnailImage"))
        types = [self.media_type(file) or "" for file in files]
        is_shown = any(kind.startswith(("image/", "audio/", "video/")) for kind in types)
        return not is_shown and any(kind.startswith(("application/pdf", "application/epub")) for kind in types)

    def is_missing_page(self, page: str) -> bool:
        """Tell whether a page is marked as a placeholder. Any other page with no File may be a failed ingest."""
        is_marked = PRESENTATION + "Canvas" in self.graph.types(page)
        return is_marked and not any(self.links.either_way(page, link) for link in (HAS_FILE, HAS_MEMBER))

    def pixels(self, resource: str, predicate: str) -> int | None:
        texts = (value.text.strip() for value in self.literals(resource, predicate))
        values = {int(text) if re.fullmatch(r"\+?[0-9]{1,12}", text) else None for text in texts}
        return values.pop() if len(values) == 1 else None

    def extent(self, file: str, name: str) -> float | None:
        """Return a File's stated "width" or "height" in pixels, or its "duration" in seconds."""
        return _duration(self, file) if name == "duration" else self.pixels(file, EBUCORE + name)

    def literals(self, resource: str, predicate: str) -> list[Literal]:
        values = (value for value in self.graph.objects(resource, predicate) if isinstance(value, Literal))
        return sorted(values, key=lambda value: (value.language or "", value.text))

    def labels(self, resource: str) -> list[Literal]:
        return next(filter(None, (self.literals(resource, predicate) for predicate in LABELS)), [])

    def names(self, resource: str) -> list[Literal]:
        """Return the labels of a resource, or the names of a person, an organisation or a heading."""
        return self.labels(resource) or next(filter(None, (self.literals(resource, name) for name in NAMES)), [])

    def title(self, resource: str) -> str:
        labels = self.labels(resource)
        return labels[0].text if labels else self.context.name(resource)

    def sorted(self, resources: Iterable[str]) -> list[str]:
        listed = list(resources)
        return sorted(listed, key=self._sort_key) if len(listed) > 1 else listed

    def _sort_key(self, resource: str) -> str:
        """Sort page2 before page10. Sort a blank node by its description, since its label depends on its position."""
        if resource.startswith("_:"):
            about = self.graph.properties(resource).items()
            facts = (f"{key} {value}" for key, values in about for value in values if not str(value).startswith("_:"))
            return " ".join(sorted(facts))
        return _DIGITS.sub(lambda digits: digits[0].zfill(12), resource) + " " + resource

    @cached_property
    def aggregations(self) -> list[str]:
        """The Collections and the Works."""
        return self.sorted(filter(self.is_aggregation, self.graph.resources()))

    def tops(self, resources: list[str]) -> list[str]:
        inside = {member for resource in resources for member in self.links.either_way(resource, HAS_MEMBER)}
        return [resource for resource in resources if resource not in inside]

    @cached_property
    def subjects(self) -> list[str]:
        """What the data is about: its one Work, or else whatever is at the top."""
        works = [name for name in self.aggregations if self.kind(name) == PcdmKind.WORK]
        typed = [name for name in works if self.context.is_a(name, WORKS + "Work")]
        found = self.tops(typed or works)
        return found if len(found) == 1 else self.tops(self.aggregations) or self.aggregations[:1]


def _duration(repository: Repository, file: str) -> float | None:
    """Return a File's duration in seconds, or None if it has none, or an unreadable one, or two that disagree."""
    if stated := repository.literals(file, EBUCORE + "duration"):
        values = {_seconds(value.text.strip()) for value in stated}
        return values.pop() if len(values) == 1 else None
    stated = [value for name in (hyrax.DURATION, valkyrie.DURATION) for value in repository.literals(file, name)]
    # Each tool that measured the File adds a value, and they round differently.
    measured = [seconds for value in stated if (seconds := hyrax.seconds(value.text.strip()))]
    return max(measured) if measured and max(measured) - min(measured) <= 1 else None


def _seconds(text: str) -> float | None:
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _FORMS)), None)
    parts = zip(match.groups(), (86400, 3600, 60, 1), strict=True) if match else ()
    return round(sum(float(count or 0) * size for count, size in parts), 6) or None
