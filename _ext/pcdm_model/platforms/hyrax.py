"""Hyrax and the older Hydra applications, as ActiveFedora stores them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from rdf_examples import Graph, Literal

from ..vocabulary import DCTERMS, EBUCORE, HAS_MODEL, RELATORS

NAME = "Hyrax"
_WORKS = "http://projecthydra.org/works/models#"
_AUTH = "http://projecthydra.org/ns/auth/"
IN_LIST = "/list_source#"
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
# The models of permissions, embargoes, leases, Admin Sets and lists, under ActiveFedora and under Valkyrie.
HOUSEKEEPING = re.compile(
    r"(Hydra|ActiveFedora)::.*|Hyrax::(AccessControl|Permission|Embargo|Lease)|(.*::)?Admin(istrative)?Set(Resource)?"
)
# By the code of the finding that they would get. Its forms store every address as text.
QUIRKS = {
    "wrong-value": (
        "http://www.europeana.eu/schemas/edm/rights",
        "http://www.w3.org/2000/01/rdf-schema#seeAlso",
        "http://xmlns.com/foaf/0.1/based_near",
        *(DCTERMS + name for name in ("license", "accessRights", "source", "type")),
    ),
}

DURATION = "http://www.semanticdesktop.org/ontologies/2007/03/22/nfo#duration"
_COUNT = r"[0-9]{1,12}(?:\.[0-9]+)?"
_CLOCK = re.compile(r"(?:([0-9]{1,6}):)?([0-9]{1,6}):([0-9]{1,2}(?:\.[0-9]+)?)(?::([0-9]{1,3}))?")

STATE, STATES = _STATE + "objState", {_STATE + name for name in ("active", "inactive", "deleted")}
# The model of the container that holds a resource's permissions.
ACCESS_LIST = "Hydra::AccessControl"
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
    return has_its_type(graph, work) or any(IN_LIST in proxy for proxy in proxies)


def is_its_record(graph: Graph, resource: str) -> bool:
    """Tell whether Hyrax stored a resource. ActiveFedora names the model even of what has no type of Hydra's."""
    return bool(graph.objects(resource, HAS_MODEL)) or has_its_type(graph, resource)


def is_bookkeeping(graph: Graph, resource: str, predicate: str) -> bool:
    """Tell whether a property is about the record. A depositor always is; the dates and the id only in Hyrax."""
    return predicate == DEPOSITOR or (predicate in _BOOKKEEPING and is_its_record(graph, resource))


def is_administrative(graph: Graph, resource: str) -> bool:
    """Tell whether a resource is an account, or the Admin Set that every Work is a part of."""
    return resource.startswith(_AUTH) or "/admin_set/" in resource or "Admin" in model_of(graph, resource)


def model_of(graph: Graph, resource: str) -> str:
    """Return the name of a resource's Ruby class, or an empty string."""
    return min((value.text for value in graph.objects(resource, HAS_MODEL) if isinstance(value, Literal)), default="")


def is_suppressed(graph: Graph, resource: str) -> bool:
    """Tell whether a Work is hidden whatever its permissions, as one that is waiting for review is."""
    return not {_STATE + "inactive", _STATE + "deleted"}.isdisjoint(graph.links(resource, STATE))


def seconds(duration: str) -> float | None:
    """Parse a characterising tool's duration: 92500 (milliseconds), 14.10 s, 1:32, 0:01:32 or 0:1:32:500."""
    if match := re.fullmatch(rf"({_COUNT}) ?(s?)", duration):
        return round(float(match[1]) / (1 if match[2] else 1000), 6)
    if match := _CLOCK.fullmatch(duration):
        parts = zip(match.groups(), (3600, 60, 1, 0.001), strict=True)
        return round(sum(float(count or 0) * size for count, size in parts), 6)
    return None
