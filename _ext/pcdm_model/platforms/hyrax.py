"""Hyrax and the older Hydra applications, as ActiveFedora stores them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from rdf_examples import Graph, Literal

from ..vocabulary import DCTERMS, EBUCORE, RELATORS

NAME = "Hyrax"
_WORKS = "http://projecthydra.org/works/models#"
_AUTH = "http://projecthydra.org/ns/auth/"
_HAS_MODEL = "info:fedora/fedora-system:def/model#hasModel"
_STATE = "http://fedora.info/definitions/1/0/access/ObjState#"

COLLECTION_CLASSES = (_WORKS + "Collection",)
WORK_CLASSES = (_WORKS + "Work", _WORKS + "GenericWork")
FILESET_CLASSES = (_WORKS + "FileSet", _WORKS + "GenericFile")
# From a Work to the page that stands for it.
THUMBNAIL = EBUCORE + "hasRelatedImage"
# The MD5 that characterization found, as bare digits.
CHECKSUM = "http://www.semanticdesktop.org/ontologies/2007/03/22/nfo#hashValue"
# Its value is a login.
DEPOSITOR = RELATORS + "dpt"
# These are about the record, and not about the Work.
_BOOKKEEPING = (DCTERMS + "dateSubmitted", DCTERMS + "modified", DCTERMS + "id")

PUBLIC = _AUTH + "group#public"
# The visibility that lets the public read.
OPEN = "open"


class Period(NamedTuple):
    """An embargo or a lease, and the local names of its properties."""

    kind: str
    link: str
    end: str
    visibility_during: str
    visibility_after: str


PERIODS = (
    Period("embargo", "hasEmbargo", "embargoReleaseDate", "visibilityDuringEmbargo", "visibilityAfterEmbargo"),
    Period("lease", "hasLease", "leaseExpirationDate", "visibilityDuringLease", "visibilityAfterLease"),
)


def has_its_type(graph: Graph, resource: str) -> bool:
    return any(kind.startswith(_WORKS) for kind in graph.types(resource))


def is_its_work(graph: Graph, work: str, proxies: Iterable[str]) -> bool:
    return has_its_type(graph, work) or any("/list_source#" in proxy for proxy in proxies)


def is_its_record(graph: Graph, resource: str) -> bool:
    """ActiveFedora names the model of all that it stores, even of what has no type of Hydra's."""
    return bool(graph.objects(resource, _HAS_MODEL)) or has_its_type(graph, resource)


def is_bookkeeping(graph: Graph, resource: str, predicate: str) -> bool:
    """A depositor is never description. The dates and the id are, in anyone else's data."""
    return predicate == DEPOSITOR or (predicate in _BOOKKEEPING and is_its_record(graph, resource))


def is_administrative(graph: Graph, resource: str) -> bool:
    """An account, or the Admin Set that every Work is a part of."""
    models = {value.text for value in graph.objects(resource, _HAS_MODEL) if isinstance(value, Literal)}
    return resource.startswith(_AUTH) or "/admin_set/" in resource or any("Admin" in model for model in models)


def is_suppressed(graph: Graph, resource: str) -> bool:
    """A Work that is waiting for review is hidden, whatever its permissions."""
    return any(
        state in (_STATE + "inactive", _STATE + "deleted") for state in graph.links(resource, _STATE + "objState")
    )
