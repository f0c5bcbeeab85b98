"""The IIIF Image API service of a File."""

import re
from collections.abc import Callable
from pathlib import PurePosixPath
from urllib.parse import quote, unquote

from rdf_examples import Graph

from ..vocabulary import DCTERMS, HAS_SERVICE, is_web_address
from .ids import as_uri

Service = dict[str, str]
PLACEHOLDERS = ("{address}", "{path}", "{name}", "{stem}")
_PROFILE = re.compile(r"https?://iiif\.io/api/image(?:/([23])(?:/(level[012]))?)?\b")
_CONFORMANCE = ("http://usefulinc.com/ns/doap#implements", DCTERMS + "conformsTo")


def image_services(
    graph: Graph, file: str, address: str, server: str | None, version: str, served: Callable[[str], str]
) -> list[Service]:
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


def _service(iri: str, version: str, level: str) -> Service:
    """Describe a service, at level 0 by default: every server has that, and a viewer reads info.json for the rest."""
    iri, level = as_uri(iri).removesuffix("/info.json").rstrip("/"), level or "level0"
    if version == "2" or (not version and re.search(r"/iiif/?v?2(\.[01])?/", iri)):
        return {"@id": iri, "@type": "ImageService2", "profile": f"http://iiif.io/api/image/2/{level}.json"}
    return {"id": iri, "type": "ImageService3", "profile": level}


def full_image(service: Service) -> str:
    return f"{service['id']}/full/max/0/default.jpg" if "id" in service else f"{service['@id']}/full/full/0/default.jpg"
