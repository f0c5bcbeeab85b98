"""Islandora, whose links point up, and whose pages have numbers in place of Proxies."""

from __future__ import annotations

from collections.abc import Sequence

from rdf_examples import Graph

from ..vocabulary import FILE_OF, IANA, MEMBER_OF

NAME = "Islandora"
# Each site chooses the property. These are the usual ones.
PAGE_NUMBERS = ("http://purl.org/co/index", "http://schema.org/position", "https://schema.org/position")
# A File is a Drupal media item, which only describes its bytes.
DESCRIBES = IANA + "describes"


def is_its_work(graph: Graph, work: str, pages: list[str], files: list[str], page_numbers: Sequence[str]) -> bool:
    has_media = any(graph.objects(file, FILE_OF) and graph.objects(file, DESCRIBES) for file in files)
    is_numbered = any(graph.objects(page, name) for page in pages for name in page_numbers)
    return has_media or (is_numbered and bool(graph.subjects(MEMBER_OF, work)))
