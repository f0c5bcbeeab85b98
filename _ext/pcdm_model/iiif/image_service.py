"""The IIIF Image API service of a File."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import PurePosixPath
from urllib.parse import quote, unquote

from rdf_examples import Graph

from ..vocabulary import DCTERMS, HAS_SERVICE, is_web_address

Service = dict[str, str]
PLACEHOLDERS = ("{address}", "{path}", "{name}", "{stem}")
_PROFILE = re.compile(r"https?://iiif\.io/api/image(?:/([23])(?:/(level[012]))?)?\b")
_SAYS_WHAT_IT_IS = ("http://usefulinc.com/ns/doap#implements", DCTERMS + "conformsTo")


def image_services(
    graph: Graph, file: str, address: str, server: str | None, version: str, served: Callable[[str], str]
) -> list[Service]:
    """Those that the data names. Failing one, the publisher's server is taken to have every image.

    `version` is that of the Image API, for a server of which the data does not say it.
    """
    found = []
    for iri in sorted(graph.links(file, HAS_SERVICE)):
        standards = [link for predicate in _SAYS_WHAT_IT_IS for link in graph.links(iri, predicate)]
        profiles = [match for match in map(_PROFILE.match, standards) if match]
        # A service that says it is something else is no image server.
        if (profiles or not standards) and is_web_address(served(iri)):
            stated, level = max((match.groups("") for match in profiles), default=("", ""))
            found.append(_service(served(iri), stated or version, level))
    return found or ([_service(_on(server, address), version, "")] if server and address else [])


def _on(server: str, address: str) -> str:
    path = PurePosixPath(unquote(re.sub(r"^[^:/]+:(//)?[^/]*/?", "", address)))
    template = server if "{" in server else server.rstrip("/") + "/{address}"
    for placeholder, value in zip(PLACEHOLDERS, (address, str(path), path.name, path.stem), strict=True):
        template = template.replace(placeholder, quote(value, safe=""))
    return template


def _service(iri: str, version: str, level: str) -> Service:
    """Every server has level 0, and a viewer learns the rest from its info.json."""
    iri, level = iri.removesuffix("/info.json").rstrip("/"), level or "level0"
    if version == "2" or (not version and re.search(r"/iiif/?v?2(\.[01])?/", iri)):
        return {"@id": iri, "@type": "ImageService2", "profile": f"http://iiif.io/api/image/2/{level}.json"}
    return {"id": iri, "type": "ImageService3", "profile": level}


def full_image(service: Service) -> str:
    return f"{service['id']}/full/max/0/default.jpg" if "id" in service else f"{service['@id']}/full/full/0/default.jpg"
