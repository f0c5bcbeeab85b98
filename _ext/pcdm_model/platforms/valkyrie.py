"""Valkyrie, which stores the later Hyrax's resources in its own way."""

import re
from functools import cache

from rdf_examples import Graph

from ..vocabulary import ACL, DCTERMS, HAS_MODEL, PROXY_FOR, text_of

NAME = "Valkyrie"
# An access rule has words where WebAC has IRIs.
PUBLIC, READ, EDIT = "group/public", "read", "edit"
# The attribute that leads to each kind of period.
PERIOD_LINKS = {"embargo": "embargo_id", "lease": "lease_id"}
# The attributes of a File that hold a checksum, as `attribute` names them.
CHECKSUMS = ("checksum", "originalchecksum")

_SAMVERA = "http://vocabulary.samvera.org/ns#"
# The namespace of every attribute that a site's schema does not map.
_UNMAPPED = "http://example.com/predicate/"
ID = DCTERMS + "id"
USE = _SAMVERA + "pcdmUse"
DURATION = _UNMAPPED + "duration"
IN_COLLECTION = _UNMAPPED + "member_of_collection_ids"
_FILE_IDENTIFIER = _SAMVERA + "fileIdentifier"
# By the code of the finding that they would get.
QUIRKS = {"unknown-term": (ID,), "wrong-value": (ACL + "agent", ACL + "mode", PROXY_FOR)}

# Nothing has a type. A site names its own models, and any other than these is a kind of Work.
FILE_MODEL = re.compile(r".*FileMetadata")
FILESET_MODEL = re.compile(r".*FileSet(Resource)?")
COLLECTION_MODEL = re.compile(r".*Collection(Resource)?")


def is_its_record(graph: Graph, resource: str) -> bool:
    """Tell whether Valkyrie stored a resource. ActiveFedora names a model too, but writes no id."""
    about = graph.properties(resource)
    return ID in about and HAS_MODEL in about


def binaries(graph: Graph, file: str) -> list[str]:
    """Return the IRIs of a File's bytes. A store other than Fedora has identifiers of its own, such as disk://."""
    stated = map(text_of, graph.objects(file, _FILE_IDENTIFIER))
    scheme = "https://" if file.startswith("https:") else "http://"
    return [re.sub("^fedora://", scheme, identifier) for identifier in stated if identifier]


@cache
def attribute(predicate: str) -> str:
    """Return one name for embargoReleaseDate and Valkyrie's embargo_release_date, whatever a site's namespace."""
    return re.split("[#/]", predicate)[-1].replace("_", "").lower()
