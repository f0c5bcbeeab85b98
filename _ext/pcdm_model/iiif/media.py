"""A File as a IIIF content resource. What the RDF does not say is reported, never supplied."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import unquote

from rdf_examples import Fault, Literal, Severity

from ..model.duration import duration_of
from ..model.repository import Repository
from ..vocabulary import DC, DCTERMS, EBUCORE, FORMAT, USE, is_web_address
from .image_service import full_image, image_services
from .text import label_map

CODE = "iiif"
Json = dict[str, Any]

_BY_MEDIA_TYPE = {"image": "Image", "audio": "Sound", "video": "Video", "text": "Text", "model": "Model"}
_BY_FORMAT = {
    **dict.fromkeys(("Image", "RasterImage", "VectorImage"), "Image"),
    **dict.fromkeys(("Dataset", "GIS", "Database", "Spreadsheet"), "Dataset"),
    **dict.fromkeys(("Text", "HTML", "Document", "PageDescription", "UnstructuredText", "StructuredText"), "Text"),
    "Audio": "Sound",
    "Video": "Video",
}
# What a Canvas needs to know of each kind of content that can be painted on it.
EXTENTS = {"Image": ("width", "height"), "Sound": ("duration",), "Video": ("width", "height", "duration")}
_FOR_BROWSERS = {
    *(f"image/{name}" for name in ("jpeg", "png", "gif", "webp", "avif", "svg+xml")),
    *(f"audio/{name}" for name in ("mpeg", "mp3", "mp4", "aac", "ogg", "webm", "flac", "wav", "x-wav")),
    *(f"video/{name}" for name in ("mp4", "webm")),
}


class Choices(NamedTuple):
    """What the RDF cannot say, and the publisher can."""

    # The start of an IRI, and the address that replaces it.
    addresses: Mapping[str, str]
    # The classes of the Files to show, in order of preference.
    uses: Sequence[str] = (USE + "ServiceFile",)
    image_server: str | None = None

    def address(self, iri: str) -> str:
        start = max((start for start in self.addresses if iri.startswith(start)), key=len, default=None)
        return iri if start is None else self.addresses[start] + iri[len(start) :]


class Media:
    def __init__(self, repository: Repository, choices: Choices, severity: Severity) -> None:
        self.repository, self.context, self.graph = repository, repository.context, repository.graph
        self.choices, self.severity = choices, severity
        self.lacks: list[Fault] = []
        self.left_out: list[Fault] = []
        # The Works whose every page is kept from the public, each with the way to get those back.
        self.closed_works: dict[str, str | None] = {}

    def lack(self, resource: str, what: str, hint: str | None, predicate: str | None = None) -> None:
        message = f"there is no IIIF view, because {self.context.name(resource)} has no {what}"
        self.lacks.append(self.context.fault(CODE, message, resource, predicate, hint=hint, severity=self.severity))

    def leave_out(self, member: str, of: str, reason: str, hint: str) -> None:
        message = f"IIIF leaves {self.context.name(member)} out of {self.context.name(of)}, because {reason}"
        self.left_out.append(self.context.fault(CODE, message, member, hint=hint, severity=Severity.NOTE))

    def may_offer(self, file: str) -> bool:
        return not self.repository.has_use(file, "PreservationFile", "PreservationMasterFile")

    def browsers_show(self, file: str) -> bool:
        return (self.repository.media_type(file) or "").partition(";")[0].strip() in _FOR_BROWSERS

    def type_of(self, file: str) -> str | None:
        media_type = self.repository.media_type(file) or ""
        formats = sorted(_BY_FORMAT.get(kind.removeprefix(FORMAT), "") for kind in self.graph.types(file))
        stated = "Text" if media_type == "application/pdf" else _BY_MEDIA_TYPE.get(media_type.partition("/")[0])
        return (
            "Dataset" if "Dataset" in formats and stated not in EXTENTS else stated or next(filter(None, formats), None)
        )

    def resource(self, file: str, otherwise: str = "Dataset") -> Json:
        found: Json = {"id": self.choices.address(self._bytes(file)), "type": self.type_of(file) or otherwise}
        if media_type := self.repository.media_type(file):
            found["format"] = media_type
        if not is_web_address(found["id"]):
            hint = "its IRI must be an http(s) address; --media or pcdm_media can rewrite it as one"
            self.lack(file, "binary that a viewer can fetch", hint)
        return found | self._words(file)

    def _words(self, file: str) -> Json:
        labels = self.repository.labels(file)
        stated = (value.text for space in (DC, DCTERMS) for value in self.repository.literals(file, space + "language"))
        tags = sorted({text for text in stated if re.fullmatch(r"[A-Za-z]{2,3}(-[A-Za-z0-9]+)*", text)})
        return ({"label": label_map(labels)} if labels else {}) | ({"language": tags} if tags else {})

    def download(self, file: str, holder: str | None = None) -> Json:
        """A download needs a label. Failing one, it goes by the name of its file, or of its FileSet."""
        resource = self.resource(file)
        names = [name for name in self.repository.literals(file, EBUCORE + "filename") if name.text]
        names = names or (self.repository.labels(holder) if holder else [])
        last = Literal(unquote(resource["id"].rstrip("/").rpartition("/")[2]))
        return {"label": label_map(names or [last])} | resource

    def thumbnail(self, file: str) -> Json:
        sizes = {name: self._extent(file, name) for name in EXTENTS["Image"]}
        return self.resource(file, "Image") | (sizes if all(sizes.values()) else {})

    def painted(self, file: str) -> Json:
        address, kind = self.choices.address(self._bytes(file)), self.type_of(file) or ""
        server = self.choices.image_server
        services = image_services(self.graph, file, address, server, self.choices.address) if kind == "Image" else []
        if services and not (self.browsers_show(file) and is_web_address(address)):
            found = {"id": full_image(services[0]), "type": kind, "format": "image/jpeg", **self._words(file)}
        else:
            found = self.resource(file)
        for name in EXTENTS[kind]:
            if value := self._extent(file, name):
                found[name] = value
            else:
                hint = 'give one, such as "PT4M30S" or "00:04:30"' if name == "duration" else "give one, in pixels"
                stated = self.graph.objects(file, EBUCORE + name)
                self.lack(file, f"{'usable ' * bool(stated)}ebucore:{name}", hint, EBUCORE + name)
        return found | ({"service": services} if services else {})

    def _extent(self, file: str, name: str) -> float | None:
        if name == "duration":
            return duration_of(self.repository, file)
        values = {_pixels(value.text.strip()) for value in self.repository.literals(file, EBUCORE + name)}
        return values.pop() if len(values) == 1 else None

    def _bytes(self, file: str) -> str:
        """Empty if the data names two binaries."""
        binaries = self.repository.binaries(file)
        return binaries[0] if len(binaries) == 1 else ""


def _pixels(text: str) -> float | None:
    return int(text) if re.fullmatch(r"\+?[0-9]{1,12}", text) else None
