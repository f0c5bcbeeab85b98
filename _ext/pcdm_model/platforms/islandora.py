"""Islandora, whose links point up, and whose pages have numbers in place of Proxies."""

import re
from collections.abc import Sequence

from rdf_examples import Graph

from ..vocabulary import DCTERMS, FILE_OF, IANA, INVERSES, MEMBER_OF, PCDM, PREMIS, WORKS

NAME = "Islandora"
# Each site chooses the property. These are the usual ones.
PAGE_NUMBERS = ("http://purl.org/co/index", "http://schema.org/position", "https://schema.org/position")
# A File is a Drupal media item, which only describes its bytes.
DESCRIBES = IANA + "describes"
# Beside pcdm:Object.
COLLECTION_CLASS = "http://purl.org/dc/dcmitype/Collection"
# From a resource in Fedora to its address in Drupal.
_SAME_AS = ("http://schema.org/sameAs", "https://schema.org/sameAs")
# The starter site's mapping, by the code of the finding that it would get.
QUIRKS = {
    "unknown-term": (
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#label",
        DCTERMS + "identifier.thumbnail",
        PREMIS + "creation",
    ),
    "wrong-value": tuple(DCTERMS + name for name in ("extent", "spatial")),
}
_MEDIUM = re.compile(r"/media/[0-9]+$")
_TERM_OR_USER = re.compile(r"/(taxonomy/term|user)/[0-9]+$")


def aliases(graph: Graph) -> dict[str, str]:
    """Map each Drupal address that is linked to onto its resource in Fedora, if exactly one claims it."""
    claims: dict[str, str | None] = {}
    for name in _SAME_AS:
        for resource, about in graph.by_subject().items():
            for address in about.get(name, ()):
                if isinstance(address, str) and claims.setdefault(_plain(address), str(resource)) != resource:
                    claims[_plain(address)] = None
    linked = (value for link in INVERSES for value in graph.by_value(link)) if claims else ()
    unknown = (value for value in linked if isinstance(value, str) and not graph.describes(value))
    return {address: meant for address in unknown if (meant := claims.get(_plain(address)))}


def _plain(address: str) -> str:
    """Normalise an address. Milliner treats http and https alike, and a site may leave the format in."""
    return address.removesuffix("?_format=jsonld").removeprefix("http:").removeprefix("https:")


def is_its_node(graph: Graph, resource: str) -> bool:
    if not any(graph.objects(resource, name) for name in _SAME_AS):
        return False
    types = graph.types(resource)
    return PCDM + "Object" in types and not any(kind.startswith(WORKS) for kind in types)


def is_its_medium(graph: Graph, resource: str) -> bool:
    """Tell whether a resource is a Drupal media item, even one whose node is gone."""
    return any(_MEDIUM.search(_plain(address)) for address in graph.links(resource, IANA + "describedby"))


def is_term_or_user(graph: Graph, resource: str) -> bool:
    """Tell whether a resource is a Drupal taxonomy term or account. These are copied to Fedora too."""
    return any(_TERM_OR_USER.search(_plain(address)) for name in _SAME_AS for address in graph.links(resource, name))


def is_its_work(graph: Graph, work: str, pages: list[str], files: list[str], page_numbers: Sequence[str]) -> bool:
    has_media = any(graph.objects(file, FILE_OF) and graph.objects(file, DESCRIBES) for file in files)
    is_numbered = any(graph.objects(page, name) for page in pages for name in page_numbers)
    points_up = bool(graph.subjects(MEMBER_OF, work))
    has_upward_links = points_up or any(graph.objects(file, FILE_OF) for file in files)
    return has_media or (is_numbered and points_up) or (has_upward_links and is_its_node(graph, work))
