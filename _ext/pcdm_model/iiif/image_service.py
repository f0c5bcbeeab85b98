"""The IIIF Image API service of a File."""

import re
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import NamedTuple
from urllib.parse import quote, unquote

from rdf_examples import Graph

from ..vocabulary import DCTERMS, HAS_SERVICE, is_web_address
from .ids import as_uri

PLACEHOLDERS = ("{address}", "{path}", "{name}", "{stem}")
_PROFILE = re.compile(r"https?://iiif\.io/api/image(?:/([23])(?:/(level[012]))?)?\b")
_CONFORMANCE = ("http://usefulinc.com/ns/doap#implements", DCTERMS + "conformsTo")
_THUMBNAIL_SIDE = 200


class ImageService(NamedTuple):
    url: str
    version: str
    # Such as "level1", or empty if the data does not say.
    level: str

    def reference(self) -> dict[str, str]:
        """Describe the service, at level 0 by default: every server has that, and info.json has the rest."""
        level = self.level or "level0"
        if self.version == "2":
            return {"@id": self.url, "@type": "ImageService2", "profile": f"http://iiif.io/api/image/2/{level}.json"}
        return {"id": self.url, "type": "ImageService3", "profile": level}

    def full_image(self) -> str:
        return f"{self.url}/full/{'full' if self.version == '2' else 'max'}/0/default.jpg"

    def thumbnail(self, width: int, height: int) -> dict[str, str | int] | None:
        """Describe a small copy of an image, unless it is small already or the service has only fixed sizes."""
        scale = _THUMBNAIL_SIDE / max(width, height)
        if self.level == "level0" or scale >= 1:
            return None
        width, height = max(round(width * scale), 1), max(round(height * scale), 1)
        # Fitting an image into a box needs level 2.
        size = f"{width}," if self.level == "level1" else f"!{_THUMBNAIL_SIDE},{_THUMBNAIL_SIDE}"
        id = f"{self.url}/full/{size}/0/default.jpg"
        return {"id": id, "type": "Image", "format": "image/jpeg", "width": width, "height": height}


def image_services(
    graph: Graph, file: str, address: str, server: str | None, version: str, served: Callable[[str], str]
) -> list[ImageService]:
    """Return the image services that the data names, or else the publisher's server, which is taken to have them all.

    `version` is that of the Image API, for a server of which the data does not say it.
    """
    found = []
    for iri in sorted(graph.links(file, HAS_SERVICE)):
        standards = [link for predicate in _CONFORMANCE for link in graph.links(iri, predicate)]
        profiles = [match for match in map(_PROFILE.match, standards) if match]
        # A service that says it is something else is no image server.
        if (profiles or not standards) and is_web_address(served(iri)):
            stated, level = max((match.groups("") for match in profiles), default=("", ""))
            found.append(_service(served(iri), stated or version, level))
    return found or ([_service(url_on_server(server, address), version, "")] if server and address else [])


def url_on_server(server: str, address: str) -> str:
    path = PurePosixPath(unquote(re.sub(r"^[^:/]+:(//)?[^/]*/?", "", address)))
    template = server if "{" in server else server.rstrip("/") + "/{address}"
    for placeholder, value in zip(PLACEHOLDERS, (address, str(path), path.name, path.stem), strict=True):
        template = template.replace(placeholder, quote(value, safe=""))
    return template


def _service(iri: str, version: str, level: str) -> ImageService:
    url = as_uri(iri).removesuffix("/info.json").rstrip("/")
    return ImageService(url, version or ("2" if re.search(r"/iiif/?v?2(\.[01])?/", url) else "3"), level)
