"""A File as a IIIF content resource. What the RDF does not say is reported, never supplied."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import unquote

from rdf_examples import Fault, Literal, Message, Severity, language_tag

from ..model.repository import Repository
from ..vocabulary import DC, DCTERMS, EBUCORE, FORMAT, USE, is_web_address, text_of
from .ids import BY_POSITION, as_uri
from .image_service import ImageService, image_services
from .language_maps import label_map
from .personal_data import LEFT_OUT, without_people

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
# The playlists of HLS and DASH, which may stream video or only sound.
_STREAM = re.compile(r"application/(x-mpegurl|vnd\.apple\.mpegurl|dash\+xml)")
_LANGUAGE_LIST = re.compile(r"https?://(id\.loc\.gov/vocabulary/(iso639-[12]|languages)|lexvo\.org/id/iso639-3)/")
# What a Canvas needs to know of each kind of content that can be painted on it.
EXTENTS = {"Image": ("width", "height"), "Sound": ("duration",), "Video": ("width", "height", "duration")}
_FOR_BROWSERS = {
    *(f"image/{name}" for name in ("jpeg", "png", "gif", "webp", "avif", "svg+xml")),
    *(f"audio/{name}" for name in ("mpeg", "mp3", "mp4", "aac", "ogg", "webm", "flac", "wav", "x-wav")),
    *(f"video/{name}" for name in ("mp4", "webm")),
}
# Viewers know OCR by its profile. Each has the media types that mark it, and the standards that a File may conform to.
_PROFILES = {
    "http://www.loc.gov/standards/alto/": re.compile(
        r"\w+/(alto\+xml|xml\+alto)|https?://www\.loc\.gov/standards/alto"
    ),
    "http://kba.cloud/hocr-spec/": re.compile(r"text/vnd\.hocr\+html|https?://\S+/hocr-spec"),
}


class IiifOptions(NamedTuple):
    """The settings that the publisher gives, because the RDF cannot."""

    # The start of an IRI, and the address that replaces it.
    addresses: Mapping[str, str]
    # The classes of the Files to show, in order of preference.
    uses: Sequence[str] = (USE + "ServiceFile",)
    image_server: str | None = None
    # The version of the Image API, or else empty.
    image_api: str = ""
    # The width and height of a File, by its bytes.
    measure: Callable[[str], Mapping[str, int]] = lambda file: {}
    canvas_ids: str = BY_POSITION
    # The Files that the image server could not tell from another page's.
    same_on_server: Collection[str] = ()

    def address(self, iri: str) -> str:
        start = max((start for start in self.addresses if iri.startswith(start)), key=len, default=None)
        return iri if start is None else self.addresses[start] + iri[len(start) :]


class Media:
    def __init__(self, repository: Repository, choices: IiifOptions, severity: Severity) -> None:
        self.repository, self.context, self.graph = repository, repository.context, repository.graph
        self.choices, self.severity = choices, severity
        # The faults that prevent the document, and the warnings and notes that do not.
        self.blockers: list[Fault] = []
        self.remarks: list[Fault] = []
        # The Works whose every page is kept from the public, each with the way to get those back.
        self.restricted_works: dict[str, str | None] = {}

    def lack(self, resource: str, what: str, hint: str | None, predicate: str | None = None) -> None:
        self.refuse(resource, Message("has no {what}", what=what), hint, predicate)

    def refuse(self, resource: str, state: str, hint: str | None, predicate: str | None = None) -> None:
        template = "there is no IIIF view, because {name} {state}"
        message = Message(template, name=self.context.name(resource), state=state)
        fault = self.context.fault(CODE, message, resource, predicate, hint=hint, severity=self.severity)
        kind = self.repository.kind(resource) if self.graph.describes(resource) else "member"
        self.blockers.append(replace(fault, cause=f"{'an' if kind[0] in 'AO' else 'a'} {kind} {state}"))

    def warn(self, resource: str, message: str, hint: str | None) -> None:
        """Record a warning, or only a note if a fault that prevents the document is itself only a note."""
        severity = Severity.WARNING if self.severity == Severity.ERROR else Severity.NOTE
        self.remarks.append(self.context.fault(CODE, message, resource, hint=hint, severity=severity))

    def leave_out(self, member: str, of: str, reason: str, hint: str | None) -> None:
        template = "IIIF leaves {member} out of {whole}, because {reason}"
        message = Message(template, member=self.context.name(member), whole=self.context.name(of), reason=reason)
        self.remarks.append(self.context.fault(CODE, message, member, hint=hint, severity=Severity.NOTE))

    def leave_out_value(self, resource: str, predicate: str, reason: str) -> None:
        template = "IIIF leaves out a {property} of {name}, because {reason}"
        message = Message(
            template, property=self.context.name(predicate), name=self.context.name(resource), reason=reason
        )
        self.remarks.append(self.context.fault(CODE, message, resource, predicate, severity=Severity.NOTE))

    def note_personal_data(self, resource: str, field: str, predicate: str | None = None) -> None:
        template = "IIIF leaves an account name or an email address out of the {field} of {name}"
        message = Message(template, field=field, name=self.context.name(resource))
        self.remarks.append(self.context.fault(CODE, message, resource, predicate, severity=Severity.NOTE))

    def label(self, resource: str, names: Sequence[Literal] = ()) -> Json:
        """Return the property `label` from `names`, or else the resource's own labels, without mail addresses."""
        names = names or self.repository.labels(resource)
        kept = [without_people(self.graph, resource, name) or Literal(LEFT_OUT) for name in names]
        if kept != list(names):
            self.note_personal_data(resource, "label")
        return {"label": label_map(kept)} if kept else {}

    def may_offer(self, file: str) -> bool:
        return not self.repository.has_use(file, "PreservationFile", "PreservationMasterFile")

    def browsers_show(self, file: str) -> bool:
        return is_for_browsers(self.repository.media_type(file) or "")

    def type_of(self, file: str) -> str | None:
        media_type = self.repository.media_type(file) or ""
        formats = sorted(_BY_FORMAT.get(kind.removeprefix(FORMAT), "") for kind in self.graph.types(file))
        stated = "Text" if media_type == "application/pdf" else _BY_MEDIA_TYPE.get(media_type.partition("/")[0])
        if _STREAM.match(media_type) and not any(formats):
            return "Video" if any(self.graph.objects(file, EBUCORE + side) for side in EXTENTS["Image"]) else "Sound"
        if "Dataset" in formats and stated not in EXTENTS:
            return "Dataset"
        return stated or next(filter(None, formats), None)

    def resource(self, file: str, otherwise: str = "Dataset") -> Json:
        found: Json = {"id": as_uri(self.address(file)), "type": self.type_of(file) or otherwise}
        if media_type := self.repository.media_type(file):
            found["format"] = media_type
        marks = [media_type or "", *map(text_of, self.graph.objects(file, DCTERMS + "conformsTo"))]
        if profile := next((name for name, mark in _PROFILES.items() if any(map(mark.match, marks))), None):
            found |= {"type": "Text", "profile": profile}
        if not is_web_address(found["id"]):
            hint = "its IRI must be an http(s) URL; use --media or pcdm_media to rewrite it"
            self.lack(file, "binary that a viewer can fetch", hint)
        return found | self._labelling(file)

    def _labelling(self, file: str) -> Json:
        stated = (text_of(value) for space in (DC, DCTERMS) for value in self.graph.objects(file, space + "language"))
        codes = (_LANGUAGE_LIST.sub("", text) for text in stated)
        tags = sorted({tag for code in codes if (tag := language_tag(code))})
        return self.label(file) | ({"language": tags} if tags else {})

    def as_body(self, file: str, resource: Json) -> Json:
        """Give a shown File one language or none. IIIF's schema allows an array only on a linked File."""
        if len(resource.get("language", ())) == 1:
            [resource["language"]] = resource["language"]
        if isinstance(resource.get("language"), list):
            del resource["language"]
            template = "IIIF leaves the languages of {file} out, because its schema allows only one"
            message = Message(template, file=self.context.name(file))
            self.remarks.append(self.context.fault(CODE, message, file, severity=Severity.NOTE))
        return resource

    def download(self, file: str, holder: str | None = None) -> Json:
        """Describe a download. It needs a label, so by default it takes the name of its file or of its FileSet."""
        resource = self.resource(file)
        names = [name for name in self.repository.literals(file, EBUCORE + "filename") if name.text]
        names = names or (self.repository.labels(holder) if holder else [])
        last = Literal(unquote(resource["id"].rstrip("/").rpartition("/")[2]))
        return self.label(file, self.repository.labels(file) or names or [last]) | resource

    def thumbnail(self, file: str) -> Json:
        sizes = {name: self._extent(file, name) for name in EXTENTS["Image"]}
        return self.as_body(file, self.resource(file, "Image")) | (sizes if all(sizes.values()) else {})

    def services(self, file: str) -> list[ImageService]:
        if self.type_of(file) != "Image":
            return []
        choices = self.choices
        server = (choices.image_server, choices.image_api, choices.address)
        return image_services(self.graph, file, self.address(file), *server)

    def painted(self, file: str) -> Json:
        address, kind, services = self.address(file), self.type_of(file) or "", self.services(file)
        if file in self.choices.same_on_server:
            hint = "in --image-service, use {path} or {address}, which differ for each File"
            self.refuse(file, "has the same name on the image server as another page's image", hint)
        if services and not (self.browsers_show(file) and is_web_address(address)):
            found = {"id": services[0].full_image(), "type": kind, "format": "image/jpeg"} | self._labelling(file)
        else:
            found = self.resource(file)
        for name in EXTENTS[kind]:
            if value := self._extent(file, name):
                found[name] = value
            else:
                hint = (
                    'add a duration, such as "PT4M30S" or "00:04:30"'
                    if name == "duration"
                    else "add the value, in pixels"
                )
                stated = self.graph.objects(file, EBUCORE + name)
                self.lack(file, f"usable ebucore:{name}" if stated else f"ebucore:{name}", hint, EBUCORE + name)
        references = [service.reference() for service in services]
        return self.as_body(file, found) | ({"service": references} if references else {})

    def _extent(self, file: str, name: str) -> float | None:
        if name == "duration" or self.type_of(file) != "Image" or self.graph.objects(file, EBUCORE + name):
            return self.repository.extent(file, name)
        size = self.choices.measure(file) or self.choices.measure(self._bytes(file))
        # If the one side that is stated is not that of the bytes, the two together would stretch the image.
        agrees = all(self.repository.extent(file, side) in (None, pixels) for side, pixels in size.items())
        return size.get(name) if agrees else None

    def address(self, file: str) -> str:
        return self.choices.address(self._bytes(file))

    def _bytes(self, file: str) -> str:
        """Return the IRI of a File's bytes, or an empty string if the data names two binaries."""
        binaries = self.repository.binaries(file)
        return binaries[0] if len(binaries) == 1 else ""


def is_for_browsers(media_type: str) -> bool:
    return media_type.partition(";")[0].strip() in _FOR_BROWSERS
