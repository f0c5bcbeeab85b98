"""A File as a IIIF content resource. What the RDF does not say is reported, never supplied."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

from rdf_examples import Fault, Literal, Severity

from .repository import Repository
from .vocabulary import DC, DCTERMS, EBUCORE, FEDORA, FORMAT, LDP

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
_NUMBER = r"([0-9]{1,12}(?:\.[0-9]+)?(?:[eE][+-]?[0-9])?)"
_DURATIONS = (
    re.compile(rf"P(?:0+Y)?(?:0+M)?(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?"),
    re.compile(rf"()(?:{_NUMBER}:([0-5][0-9]):)?{_NUMBER}"),
)


def language_map(literals: Iterable[Literal]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for literal in literals:
        # IIIF's schema takes no digit in a language tag, so es-419 goes in as es.
        found.setdefault(re.sub(r"-[^-]*[0-9].*", "", literal.tag or "none"), []).append(literal.text)
    return found


class Media:
    def __init__(self, repository: Repository, addresses: Mapping[str, str], severity: Severity) -> None:
        self.repository, self.context, self.graph = repository, repository.context, repository.graph
        # The starts of binaries' IRIs, longest first, with where each is really served.
        self.addresses = sorted(addresses.items(), reverse=True)
        self.severity = severity
        self.lacks: list[Fault] = []

    def lack(self, resource: str, what: str, hint: str, predicate: str | None = None) -> None:
        message = f"there is no IIIF view, because {self.context.name(resource)} has no {what}"
        self.lacks.append(self.context.fault(CODE, message, resource, predicate, hint=hint, severity=self.severity))

    def media_type(self, file: str) -> str | None:
        stated = (value.text for value in self.repository.literals(file, EBUCORE + "hasMimeType"))
        return next((text.lower() for text in stated if re.fullmatch(r"[A-Za-z]+/\S.*", text)), None)

    def type_of(self, file: str) -> str | None:
        media_type = self.media_type(file) or ""
        formats = sorted(_BY_FORMAT.get(kind.removeprefix(FORMAT), "") for kind in self.graph.types(file))
        stated = "Text" if media_type == "application/pdf" else _BY_MEDIA_TYPE.get(media_type.partition("/")[0])
        return (
            "Dataset" if "Dataset" in formats and stated not in EXTENTS else stated or next(filter(None, formats), None)
        )

    def resource(self, file: str, otherwise: str = "Dataset") -> Json:
        found: Json = {"id": self._address(file), "type": self.type_of(file) or otherwise}
        if media_type := self.media_type(file):
            found["format"] = media_type
        if labels := self.repository.labels(file):
            found["label"] = language_map(labels)
        languages = [
            value.text for space in (DC, DCTERMS) for value in self.repository.literals(file, space + "language")
        ]
        if tags := [text for text in languages if re.fullmatch(r"[A-Za-z]{2,3}(-[A-Za-z]+)*", text)]:
            found["language"] = tags[0] if len(set(tags)) == 1 else "mul"  # The schema takes one tag.
        return found

    def painted(self, file: str) -> Json:
        found = self.resource(file)
        for name in EXTENTS[found["type"]]:
            read = _seconds if name == "duration" else _pixels
            values = {read(value.text.strip()) for value in self.repository.literals(file, EBUCORE + name)}
            if len(values) == 1 and (value := values.pop()):
                found[name] = value
            else:
                hint = 'give one, such as "PT4M30S" or "00:04:30"' if name == "duration" else "give one, in pixels"
                stated = self.graph.objects(file, EBUCORE + name)
                self.lack(file, f"{'usable ' * bool(stated)}ebucore:{name}", hint, EBUCORE + name)
        return found

    def _address(self, file: str) -> str:
        binaries = self.graph.links(file, FEDORA + "hasContent") or self.graph.links(file, FEDORA + "hasBinary")
        is_binary = any(self.context.is_a(file, kind) for kind in (LDP + "NonRDFSource", FEDORA + "Binary"))
        if not binaries and (is_binary or self.graph.objects(file, FEDORA + "hasVersions")):
            binaries = [file]
        iri = binaries[0] if len(binaries) == 1 else ""
        iri = next((served + iri[len(start) :] for start, served in self.addresses if iri.startswith(start)), iri)
        if not iri.startswith(("http://", "https://")):
            self.lack(file, "binary that a viewer can fetch", "give it one fedora:hasContent with an http(s) IRI")
        return iri


def _pixels(text: str) -> float | None:
    return int(text) if re.fullmatch(r"\+?[0-9]{1,12}", text) else None


def _seconds(text: str) -> float | None:
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _DURATIONS)), None)
    parts = zip(match.groups(), (86400, 3600, 60, 1), strict=True) if match else ()
    return round(sum(float(count or 0) * size for count, size in parts), 6) or None
