"""A Work as a IIIF Presentation 3 Manifest, and a Collection as a Collection."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from urllib.parse import unquote

from rdf_examples import Literal

from .media import EXTENTS, Json, Media, language_map
from .repository import Kind
from .structure import Structure
from .vocabulary import DC, DCTERMS, EBUCORE, LABELS, USE

CONTEXT = "http://iiif.io/api/presentation/3/context.json"
_RIGHTS_PROPERTIES = (DC + "rights", DCTERMS + "rights", DCTERMS + "license")
# IIIF takes only these as `rights`, and only with http. Any other goes in `metadata`.
_RIGHTS = re.compile(r"https?(://(creativecommons\.org/(licenses|publicdomain)|rightsstatements\.org/vocab)/\S+)")


class Documents:
    def __init__(self, media: Media, structures: dict[str, Structure], address: Callable[[str], str]) -> None:
        self.media, self.structures, self.address = media, structures, address
        self.repository, self.context = media.repository, media.context

    def document(self, iri: str) -> Json:
        """It is only to be published if `media.lacks` is still empty."""
        structure = self.structures[iri]
        document = {"@context": CONTEXT, **self._reference(iri), **self._description(iri)}
        own_files = self.repository.files(iri)
        document |= self._thumbnail(own_files)
        if downloads := [self._download(file) for file in own_files if not self._has_use(file, "ThumbnailImage")]:
            document["rendering"] = downloads
        if document["type"] == "Collection":
            for member in structure.ordered + structure.unordered:
                if not self.repository.graph.describes(member):
                    self.media.lack(member, "description", "add its statements, so that it can be listed")
            if self.repository.kind(iri) == Kind.WORK:
                document["behavior"] = ["multi-part"]
            return document | {"items": [self._reference(member) for member in self._parts(structure)]}

        pages = self._pages(structure)
        if not pages:
            self.media.lack(iri, "page", "give it one FileSet, or several with a Proxy for each")
        stem = self.address(iri).removesuffix(".json")
        canvases = [self._canvas(page, f"{stem}/canvas/{number}") for number, page in enumerate(pages, 1)]
        if parts := self._parts(structure):  # A Manifest cannot hold other Manifests, but it can point to them.
            document["seeAlso"] = [self._reference(part) for part in parts]
        document["items"] = canvases
        canvas_of = {page: canvas["id"] for page, canvas in reversed(list(zip(pages, canvases, strict=True)))}
        if ranges := self._ranges(structure, stem, canvas_of):
            document["structures"] = ranges
        return document

    def _pages(self, structure: Structure) -> list[str]:
        """An ordered member that is no Work is a page, even if its description is missing."""
        return [member for member in structure.ordered if member not in self.structures]

    def _parts(self, structure: Structure) -> list[str]:
        return [member for member in structure.ordered + structure.unordered if member in self.structures]

    def _reference(self, iri: str) -> Json:
        structure = self.structures[iri]
        is_set = self.repository.kind(iri) == Kind.COLLECTION or (not self._pages(structure) and self._parts(structure))
        if not (labels := self.repository.labels(iri)):
            self.media.lack(iri, "title", "give it a dc:title")
        return {"id": self.address(iri), "type": "Collection" if is_set else "Manifest", "label": language_map(labels)}

    def _description(self, iri: str) -> Json:
        graph = self.repository.graph
        title = next((predicate for predicate in LABELS if self.repository.literals(iri, predicate)), None)
        found: Json = {}
        metadata = []
        for predicate in sorted(graph.properties(iri)):
            if not predicate.startswith((DC, DCTERMS)) or predicate == title:
                continue
            values = self.repository.literals(iri, predicate)
            for link in self.repository.sorted(graph.links(iri, predicate)):
                values += self.repository.labels(link) or [Literal(link)] * (not link.startswith("_:"))
            if predicate in _RIGHTS_PROPERTIES and "rights" not in found:
                texts = sorted([*graph.links(iri, predicate), *(value.text for value in values)])
                if match := next(filter(None, map(_RIGHTS.fullmatch, texts)), None):
                    found["rights"] = "http" + match[1]
                    values = [value for value in values if value.text != match[0]]
            if values:
                name = re.sub(r"(?=[A-Z])", " ", predicate.rpartition("/")[2]).capitalize()
                metadata.append({"label": {"en": [name]}, "value": language_map(values)})
        return ({"metadata": metadata} if metadata else {}) | found

    def _has_use(self, file: str, use: str) -> bool:
        return self.context.is_a(file, USE + use)

    def _thumbnail(self, files: list[str], covers: Collection[str] = ()) -> Json:
        images = [
            self.media.resource(file, "Image")
            for file in files
            if file in covers or self._has_use(file, "ThumbnailImage")
        ]
        return {"thumbnail": images} if images else {}

    def _download(self, file: str) -> Json:
        """A download needs a label. Failing one, it goes by the name of its file."""
        resource = self.media.resource(file)
        names = self.repository.literals(file, EBUCORE + "filename")
        return {
            "label": language_map(names or [Literal(unquote(resource["id"].rstrip("/").rpartition("/")[2]))])
        } | resource

    def _canvas(self, fileset: str, id: str) -> Json:
        media, files = self.media, self.repository.files(fileset)
        shown = [file for file in files if self._has_use(file, "ServiceFile") and media.type_of(file) in EXTENTS]
        if not shown:
            hint = "type the File that is to be shown, and give it an ebucore:hasMimeType or a format term"
            media.lack(fileset, "pcdmuse:ServiceFile that is an image, audio or video", hint)
        # A picture that comes with a recording is its cover, not another form of it.
        covers = [file for file in shown if media.type_of(file) == "Image"]
        covers = covers if len(covers) < len(shown) else []
        shown = [file for file in shown if file not in covers]
        bodies = [media.painted(file) for file in shown]
        canvas: Json = {"id": id, "type": "Canvas"}
        if labels := self.repository.labels(fileset):
            canvas["label"] = language_map(labels)
        for body in reversed(bodies):
            canvas |= {name: body[name] for name in ("width", "height", "duration") if name in body}
        canvas |= self._thumbnail(files, covers)
        painted = bodies[0] if len(bodies) == 1 else {"type": "Choice", "items": bodies}
        canvas["items"] = _annotations(id, "painting", [painted])

        # What follows speech goes with the Canvas. What a machine read is for machines.
        spoken = [
            file
            for file in files
            if self._has_use(file, "Transcript") or (media.media_type(file) or "").startswith("text/vtt")
        ]
        read = [file for file in files if file not in spoken + shown and self._is_text(file)]
        if spoken:
            canvas["annotations"] = _annotations(id, "supplementing", [media.resource(file, "Text") for file in spoken])
        if read:
            canvas["seeAlso"] = [media.resource(file, "Text") for file in read]
        return canvas

    def _is_text(self, file: str) -> bool:
        withheld = any(self._has_use(file, use) for use in ("PreservationFile", "OriginalFile", "IntermediateFile"))
        return self._has_use(file, "ExtractedText") or (self.media.type_of(file) == "Text" and not withheld)

    def _ranges(self, structure: Structure, stem: str, canvas_of: dict[str, str]) -> list[Json]:
        walked = [name for name, _, is_new in structure.walk_contents() if is_new]
        ranges: dict[str, Json] = {}
        for number, name in enumerate(walked, 1):
            labels = self.repository.labels(name)
            ranges[name] = {"id": f"{stem}/range/{number}", "type": "Range"}
            ranges[name] |= {"label": language_map(labels)} if labels else {}
        written: set[str] = set()

        def entry(name: str) -> Json:
            """A Range with two parents is written out once, and referred to after that."""
            if name not in ranges:
                return {"id": canvas_of[name], "type": "Canvas"}
            is_new = name not in written
            written.add(name)
            return ranges[name] if is_new else {"id": ranges[name]["id"], "type": "Range"}

        top = [entry(name) for name in dict.fromkeys(structure.ranges)]
        for name in walked:
            ranges[name]["items"] = [
                entry(item) for item in structure.contents[name] if item in ranges or item in canvas_of
            ]
            if not ranges[name]["items"]:
                self.media.lack(name, "member that is a page of the Work", "give its FileSets Proxies in the Work")
        return top


def _annotations(canvas: str, motivation: str, bodies: list[Json]) -> list[Json]:
    page = f"{canvas}/{motivation}"
    items = [
        {"id": f"{page}/{number}", "type": "Annotation", "motivation": motivation, "body": body, "target": canvas}
        for number, body in enumerate(bodies, 1)
    ]
    return [{"id": page, "type": "AnnotationPage", "items": items}]
