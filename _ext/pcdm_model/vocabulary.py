"""The IRIs of the model, and helpers for terms. The IRIs of one platform are in its own module."""

from rdf_examples import Literal, Term

PCDM = "http://pcdm.org/models#"
WORKS = "http://pcdm.org/works#"
USE = "http://pcdm.org/use#"
FORMAT = "http://pcdm.org/file-format-types#"
RIGHTS = "http://pcdm.org/rights#"
ORE = "http://www.openarchives.org/ore/terms/"
IANA = "http://www.iana.org/assignments/relation/"
LDP = "http://www.w3.org/ns/ldp#"
EBUCORE = "http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#"
DC = "http://purl.org/dc/elements/1.1/"
DCTERMS = "http://purl.org/dc/terms/"
PREMIS = "http://www.loc.gov/premis/rdf/v1#"
ACL = "http://www.w3.org/ns/auth/acl#"
RELATORS = "http://id.loc.gov/vocabulary/relators/"
# IIIF's own terms, for what PCDM has no word for.
PRESENTATION = "http://iiif.io/api/presentation/2#"
RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"

HAS_MEMBER, MEMBER_OF = PCDM + "hasMember", PCDM + "memberOf"
HAS_FILE, FILE_OF = PCDM + "hasFile", PCDM + "fileOf"
PROXY_FOR, PROXY_IN = ORE + "proxyFor", ORE + "proxyIn"
NEXT, PREV, FIRST, LAST = (IANA + name for name in ("next", "prev", "first", "last"))
INVERSES = {HAS_MEMBER: MEMBER_OF, MEMBER_OF: HAS_MEMBER, HAS_FILE: FILE_OF, FILE_OF: HAS_FILE}
CONTAINS, BINARY = LDP + "contains", LDP + "NonRDFSource"
HAS_SERVICE = "http://rdfs.org/sioc/services#has_service"
NAV_DATE = PRESENTATION + "presentationDate"
# Fedora 3's term, in which both ActiveFedora and Valkyrie name a record's class.
HAS_MODEL = "info:fedora/fedora-system:def/model#hasModel"

# In order of preference.
LABELS = (
    DC + "title",
    DCTERMS + "title",
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://www.w3.org/2004/02/skos/core#prefLabel",
)
NAMES = (
    "http://xmlns.com/foaf/0.1/name",
    "http://schema.org/name",
    "https://schema.org/name",
    "http://www.w3.org/2006/vcard/ns#fn",
    "http://www.loc.gov/mads/rdf/v1#authoritativeLabel",
)


def text_of(term: Term) -> str:
    return term.text if isinstance(term, Literal) else term


def with_ancestors(iri: str) -> list[str]:
    """Return an IRI and each shorter path that it starts with, the nearest first."""
    steps = iri.split("/")
    return ["/".join(steps[:end]) for end in range(len(steps), 0, -1)]


def is_web_address(iri: str) -> bool:
    return iri.startswith(("http://", "https://"))
