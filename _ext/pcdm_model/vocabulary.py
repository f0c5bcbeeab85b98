"""The IRIs of the model."""

PCDM = "http://pcdm.org/models#"
WORKS = "http://pcdm.org/works#"
USE = "http://pcdm.org/use#"
FORMAT = "http://pcdm.org/file-format-types#"
ORE = "http://www.openarchives.org/ore/terms/"
IANA = "http://www.iana.org/assignments/relation/"
LDP = "http://www.w3.org/ns/ldp#"
FEDORA = "http://fedora.info/definitions/v4/repository#"
EBUCORE = "http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#"
DC = "http://purl.org/dc/elements/1.1/"
DCTERMS = "http://purl.org/dc/terms/"
PREMIS = "http://www.loc.gov/premis/rdf/v1#"
HYDRA = "http://projecthydra.org/works/models#"
HYDRA_AUTH = "http://projecthydra.org/ns/auth/"
HAS_MODEL = "info:fedora/fedora-system:def/model#hasModel"
ACL = "http://www.w3.org/ns/auth/acl#"
RELATORS = "http://id.loc.gov/vocabulary/relators/"
RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"

HAS_MEMBER, MEMBER_OF = PCDM + "hasMember", PCDM + "memberOf"
HAS_FILE, FILE_OF = PCDM + "hasFile", PCDM + "fileOf"
PROXY_FOR, PROXY_IN = ORE + "proxyFor", ORE + "proxyIn"
NEXT, PREV, FIRST, LAST = (IANA + name for name in ("next", "prev", "first", "last"))
INVERSES = {HAS_MEMBER: MEMBER_OF, MEMBER_OF: HAS_MEMBER, HAS_FILE: FILE_OF, FILE_OF: HAS_FILE}
CONTAINS, BINARY = LDP + "contains", LDP + "NonRDFSource"
HAS_SERVICE = "http://rdfs.org/sioc/services#has_service"
# From a File to bytes that are not at its own IRI.
TO_BYTES = (FEDORA + "hasContent", FEDORA + "hasBinary", IANA + "describes")
# Islandora numbers its pages, and each site chooses the property.
PAGE_NUMBERS = ("http://purl.org/co/index", "http://schema.org/position", "https://schema.org/position")

# In order of preference.
LABELS = (
    DC + "title",
    DCTERMS + "title",
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://www.w3.org/2004/02/skos/core#prefLabel",
)


def is_managed(predicate: str) -> bool:
    """Whether Fedora writes it, and refuses it from a client."""
    listed = (CONTAINS, PREMIS + "hasFixity", PREMIS + "hasMessageDigest")
    return predicate in listed or predicate.startswith((FEDORA, "http://mementoweb.org/ns#"))


def is_web_address(iri: str) -> bool:
    return iri.startswith(("http://", "https://"))
