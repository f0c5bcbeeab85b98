"""Valkyrie, which stores the later Hyrax's resources in its own way."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from rdf_examples import Graph, Literal

from ..vocabulary import DCTERMS, FIRST, LAST, PROXY_FOR, PROXY_IN
from . import fedora, hyrax
from .lists import nodes_of

NAME = "Valkyrie"
# An access rule has words where WebAC has IRIs.
PUBLIC, READ, EDIT = "group/public", "read", "edit"
# The attribute that leads to each kind of period.
PERIOD_LINKS = {"embargo": "embargo_id", "lease": "lease_id"}
# The attributes of a File that hold one, as `attribute` names them.
CHECKSUMS = ("checksum", "originalchecksum")

_SAMVERA = "http://vocabulary.samvera.org/ns#"
# The namespace of every attribute that a site's schema does not map.
_UNMAPPED = "http://example.com/predicate/"
ID = DCTERMS + "id"
USE = _SAMVERA + "pcdmUse"
DURATION = _UNMAPPED + "duration"
IN_COLLECTION = _UNMAPPED + "member_of_collection_ids"
_FILE_IDENTIFIER, _IN_FEDORA = _SAMVERA + "fileIdentifier", "fedora://"

# Nothing has a type. A site names its own models, and any other than these is a kind of Work.
FILE_MODEL = re.compile(r".*FileMetadata")
FILESET_MODEL = re.compile(r".*FileSet(Resource)?")
COLLECTION_MODEL = re.compile(r".*Collection(Resource)?")


def is_its_record(graph: Graph, resource: str) -> bool:
    """ActiveFedora names a model too, but writes no id."""
    about = graph.properties(resource)
    return ID in about and hyrax.HAS_MODEL in about


def binaries(graph: Graph, file: str) -> list[str]:
    """Where its bytes are. A store other than Fedora has identifiers of its own, such as disk://."""
    stated = (value.text if isinstance(value, Literal) else value for value in graph.objects(file, _FILE_IDENTIFIER))
    return [_address(file, identifier) for identifier in stated if identifier]


def _address(file: str, identifier: str) -> str:
    if not identifier.startswith(_IN_FEDORA):
        return identifier
    address = ("https://" if file.startswith("https:") else "http://") + identifier.removeprefix(_IN_FEDORA)
    # In OCFL no resource has a web address.
    is_stored = file.startswith(fedora.STORED_ROOT) and (path := fedora.path_from_root(address))
    return f"{fedora.STORED_ROOT}/{path}" if is_stored else address


def value_nodes(graph: Graph) -> Iterator[str]:
    """The lists that order a record's other properties, such as its creators, and their nodes."""
    by_record: dict[str, list[str]] = {}
    for node in graph.resources():
        if "#" in node and is_its_record(graph, record := node.partition("#")[0]):
            about = graph.properties(node)
            if (FIRST in about or PROXY_FOR in about) and PROXY_IN not in about:
                by_record.setdefault(record, []).append(node)
    for record, nodes in by_record.items():
        of_members = set(nodes_of(graph, record))
        yield from (node for node in nodes if node not in of_members)


@cache
def attribute(predicate: str) -> str:
    """One name for embargoReleaseDate and for Valkyrie's embargo_release_date, whose namespace each site chooses."""
    return re.split("[#/]", predicate)[-1].replace("_", "").lower()


def unnamed_chains(stated: Graph, implied: Graph) -> dict[str, list[str]]:
    """The aggregations whose Proxies do not name them, with those Proxies."""
    starts = {start: None for end in (FIRST, LAST) for found in stated.by_value(end).values() for start in found}
    return {start: proxies for start in starts if (proxies := _unnamed_chain(stated, implied, start))}


def _unnamed_chain(stated: Graph, implied: Graph, aggregation: str) -> list[str]:
    """If some of its Proxies name an aggregation, the others have a fault, and not a dialect."""
    found = nodes_of(stated, aggregation)
    if any(stated.links(proxy, PROXY_IN) or implied.links(proxy, PROXY_IN) for proxy in found):
        return []
    return [proxy for proxy in found if stated.objects(proxy, PROXY_FOR)]
