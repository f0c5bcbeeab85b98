"""What a record says besides its description: who deposited it and when, accounts, and mail addresses."""

from __future__ import annotations

import re
from dataclasses import replace

from rdf_examples import Graph, Literal

from ..vocabulary import DCTERMS, FEDORA, HAS_MODEL, HYDRA, HYDRA_AUTH, RELATORS

_DEPOSITOR = RELATORS + "dpt"
_ACCOUNTS = (_DEPOSITOR, FEDORA + "createdBy", FEDORA + "lastModifiedBy")
# Hyrax keeps its own books in these.
_OF_THE_RECORD = (DCTERMS + "dateSubmitted", DCTERMS + "modified", DCTERMS + "id")
# With the brackets that it may stand in. scan@2x.png is a file's name.
_MAIL = re.compile(
    r"\s*[<(\[]?(?:mailto:)?(?<![\w.+%-])[\w.+%-]+(?:@|%40)[\w-]+(?:\.[\w-]+)*\.(?!(?:png|jpe?g|gif|tiff?|webp)\b)[^\W\d_]{2,}[>)\]]?"
)


def is_description(graph: Graph, resource: str, predicate: str) -> bool:
    return predicate != _DEPOSITOR and not (predicate in _OF_THE_RECORD and _is_hyrax(graph, resource))


def is_administrative(graph: Graph, link: str) -> bool:
    """An account, or the Admin Set that every Work in Hyrax is a part of."""
    models = {value.text for value in graph.objects(link, HAS_MODEL) if isinstance(value, Literal)}
    return link.startswith(HYDRA_AUTH) or "/admin_set/" in link or any("Admin" in model for model in models)


def without_people(graph: Graph, resource: str, value: Literal) -> Literal | None:
    """Without any mail address. None if nothing else is left, or if it is the login of whoever made the record."""
    logins = (
        {value for link in _ACCOUNTS for value in graph.objects(resource, link)} if _is_hyrax(graph, resource) else ()
    )
    if value in logins:
        return None
    if not (address := _MAIL.search(value.text)):
        return value
    is_link = "://" in value.text and " " not in value.text.strip()
    is_after_a_name = address.end() == len(value.text) and address[0].endswith((">", ")", "]"))
    text = _MAIL.sub("" if is_after_a_name else " [address left out]", value.text).strip()
    return None if is_link or not _MAIL.sub("", value.text).strip(" .,;") else replace(value, text=text)


def _is_hyrax(graph: Graph, resource: str) -> bool:
    return bool(graph.objects(resource, HAS_MODEL)) or any(kind.startswith(HYDRA) for kind in graph.types(resource))
