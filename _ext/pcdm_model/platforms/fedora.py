"""Fedora, the server under the other platforms: its terms, its addresses, its export tool and its OCFL headers."""

from pathlib import Path
from typing import Any, NamedTuple

from rdf_examples import Graph, Literal, Term

from ..vocabulary import CONTAINS, EBUCORE, LDP, PREMIS, RDF_TYPE

NAMESPACE = "http://fedora.info/definitions/v4/repository#"
WEBAC = "http://fedora.info/definitions/v4/webac#"
ROOT, BINARY = NAMESPACE + "RepositoryRoot", NAMESPACE + "Binary"
# From a File to bytes that are not at its own IRI.
TO_BYTES = (NAMESPACE + "hasContent", NAMESPACE + "hasBinary")
# Their values are logins.
ACCOUNTS = (NAMESPACE + "createdBy", NAMESPACE + "lastModifiedBy")

# The root's IRI in OCFL, where no resource has a web address.
STORED_ROOT = "info:fedora"
_OWN_ACL = "/fcr:acl"
# These stand for a resource, and for an ACL, that were in a file that could not be read and cannot be identified.
ANY_RESOURCE = "*"
ANY_ACL = ANY_RESOURCE + _OWN_ACL

# The export tool's name for earlier versions, as each file system spells it.
VERSION_FILES = ("fcr%3Aversions", "fcr%3aversions", "fcr_versions", "fcr:versions")
BINARY_SUFFIX, EXTERNAL_SUFFIX = ".binary", ".external"
# The description of a.binary is in the folder a.
DESCRIPTION_FILES = ("fcr%3Ametadata.", "fcr%3ametadata.", "fcr_metadata.", "fcr:metadata.")
# What the tool writes beside the descriptions. A binary may hold RDF, but that says nothing about the repository.
BESIDE_BY_SUFFIX = {BINARY_SUFFIX: "binary", EXTERNAL_SUFFIX: "binary", ".headers": "header file"}

# What Fedora's tool for migrating from Fedora 3 writes on each binary, though PREMIS has no such property.
MIGRATION_QUIRKS = {"unknown-term": (PREMIS + "formatDesignation",)}

# In an OCFL object.
HEADERS = ".fcrepo/"
ROOT_HEADER = HEADERS + "fcr-root.json"
_AS_TEXT = {"mimeType": EBUCORE + "hasMimeType", "filename": EBUCORE + "filename"}


def is_managed(predicate: str) -> bool:
    """Tell whether Fedora writes a property itself, and refuses it from a client."""
    listed = (CONTAINS, PREMIS + "hasFixity", PREMIS + "hasMessageDigest")
    return predicate in listed or predicate.startswith((NAMESPACE, "http://mementoweb.org/ns#"))


def is_service(iri: str) -> bool:
    """Tell whether an IRI is one of Fedora's services, such as a resource's versions or its fixity."""
    return "/fcr:" in iri


def described_by(iri: str) -> str:
    """Return the binary that a description's address belongs to. Return any other IRI unchanged."""
    return iri.removesuffix("/fcr:metadata")


def plain(iri: str) -> str:
    """Return the one spelling of a resource's address, with no final slash and no /fcr:metadata."""
    return described_by(iri).rstrip("/")


def container_of(graph: Graph, resource: str) -> str | None:
    """Return a resource's container. If the export leaves containment out, take the parent path of its IRI."""
    above = plain(resource).rpartition("#" if "#" in resource else "/")[0]
    by_path = above if above and not above.endswith(("/", ":")) else None
    if by_path and not graph.describes(by_path) and graph.describes(f"{by_path}/"):
        by_path += "/"
    return min(graph.subjects(CONTAINS, resource), default=by_path)


def containers_above(graph: Graph, resource: str) -> list[str]:
    """Return the containers that a resource is in, the nearest first."""
    found = [resource]
    while (above := container_of(graph, found[-1])) and above not in found:
        found.append(above)
    return found[1:]


def types_on_server(graph: Graph, resource: str) -> set[str]:
    """Return the types that Fedora compares with acl:accessToClass. OCFL stores only the interaction model."""
    types = {*graph.types(resource), NAMESPACE + "Resource", LDP + "Resource"}
    if LDP + "NonRDFSource" in types:
        # Fedora takes the types of a binary's description, which is an RDF source.
        return types - {LDP + "NonRDFSource", BINARY} | {LDP + "RDFSource"}
    if any(name.startswith(LDP) and name.endswith("Container") for name in types):
        types |= {NAMESPACE + "Container", LDP + "Container", LDP + "RDFSource"}
    return types


def is_external(media_type: str | None) -> bool:
    """Tell whether a media type marks external content. Fedora 4 then gives the size and checksum of no bytes."""
    return (media_type or "").startswith("message/external-body")


def is_in_own_acl(iri: str) -> bool:
    """Tell whether an IRI is an ACL, or a rule in one, under its resource's own address, as from Fedora 5 on."""
    return _OWN_ACL in iri


def holder_of_own_acl(iri: str) -> str:
    return iri.partition(_OWN_ACL)[0]


def path_from_root(iri: str) -> str | None:
    """Return an IRI's path from Fedora's root, whatever the host, or None if it has no /rest/."""
    _, rest, path = iri.rstrip("/").rpartition("/rest/")
    return path if rest else None


def resource_path(file: Path) -> Path:
    """Return the path of the resource that an exported file describes.

    A file has its resource's name, except that one such as fcr:metadata is in a folder of that name.
    """
    return file.parent if file.name.startswith("fcr") else file.parent / file.stem


class Header(NamedTuple):
    """What Fedora 6 keeps of a resource in JSON, and not in its RDF."""

    iri: str
    # Its interaction model.
    model: str
    # The logical path of its content in the OCFL object.
    content: str | None
    parent: str | None
    is_deleted: bool
    statements: list[tuple[str, str, Term]]
    digests: list[str]
    size: int | None


def read_header(fields: dict[str, Any]) -> Header | None:
    """Parse a header's JSON, or return None if it lacks a required field."""
    iri, model, content, parent = (fields.get(key) for key in ("id", "interactionModel", "contentPath", "parent"))
    if not isinstance(iri, str) or not isinstance(model, str) or not isinstance(content, str | None):
        return None
    statements: list[tuple[str, str, Term]] = []
    if model.startswith(LDP):
        statements.append((iri, RDF_TYPE, model))
    if iri == STORED_ROOT:
        statements.append((iri, RDF_TYPE, ROOT))
    statements += [(iri, name, Literal(str(fields[key]))) for key, name in _AS_TEXT.items() if fields.get(key)]
    # A binary's description and an ACL are no children, and the root is its own parent.
    is_child = isinstance(parent, str) and model.startswith(LDP) and parent != iri and not iri.endswith(_OWN_ACL)
    digests = list(map(str, given)) if isinstance(given := fields.get("digests"), list) else []
    is_deleted = fields.get("deleted") is True
    # It is -1 where Fedora does not know it.
    size = stated if isinstance(stated := fields.get("contentSize"), int) and stated >= 0 else None
    return Header(iri, model, content, parent if is_child else None, is_deleted, statements, digests, size)
