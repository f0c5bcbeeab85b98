"""The IRIs that the code names, and the prefixes that people use without thinking."""

import re

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SH = "http://www.w3.org/ns/shacl#"

RDF_TYPE = RDF + "type"
RDF_FIRST = RDF + "first"
RDF_REST = RDF + "rest"
RDF_NIL = RDF + "nil"
RDF_LANGSTRING = RDF + "langString"
RDFS_SUBCLASS = RDFS + "subClassOf"
XSD_STRING = XSD + "string"
XSD_BOOLEAN = XSD + "boolean"
XSD_INTEGER = XSD + "integer"
XSD_DECIMAL = XSD + "decimal"
XSD_DOUBLE = XSD + "double"

# The usual prefix of a namespace comes before its other spellings.
WELL_KNOWN = {
    "rdf": RDF,
    "rdfs": RDFS,
    "owl": OWL,
    "xsd": XSD,
    "sh": SH,
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dce": "http://purl.org/dc/elements/1.1/",
    "dc11": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "dct": "http://purl.org/dc/terms/",
    "dcmitype": "http://purl.org/dc/dcmitype/",
    "dctype": "http://purl.org/dc/dcmitype/",
    "ldp": "http://www.w3.org/ns/ldp#",
    "ore": "http://www.openarchives.org/ore/terms/",
    "iana": "http://www.iana.org/assignments/relation/",
    "fedora": "http://fedora.info/definitions/v4/repository#",
    "pcdm": "http://pcdm.org/models#",
    "pcdmworks": "http://pcdm.org/works#",
    "pcdmuse": "http://pcdm.org/use#",
    "pcdmff": "http://pcdm.org/file-format-types#",
    "pcdmrights": "http://pcdm.org/rights#",
    "premis": "http://www.loc.gov/premis/rdf/v1#",
    "premis3": "http://www.loc.gov/premis/rdf/v3/",
    "exif": "http://www.w3.org/2003/12/exif/ns#",
    "ebucore": "http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#",
    "rightsstatements": "http://rightsstatements.org/vocab/",
    "dcat": "http://www.w3.org/ns/dcat#",
    "prov": "http://www.w3.org/ns/prov#",
    "oa": "http://www.w3.org/ns/oa#",
    "edm": "http://www.europeana.eu/schemas/edm/",
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "vcard": "http://www.w3.org/2006/vcard/ns#",
    "void": "http://rdfs.org/ns/void#",
    "schema": "https://schema.org/",
    "ex": "http://example.org/",
}

# Each of these is in common use for more than one namespace, so it is suggested but never filled in.
AMBIGUOUS_PREFIXES = frozenset({"ex", "premis", "schema"})

_LOCAL_NAME = re.compile(r"[/#:]")
_EXAMPLE_HOST = re.compile(r"https?://([^/?#]*\.)?(example(\.(org|com|net|edu))?|localhost|invalid|test)([:/?#]|$)")


def split_iri(iri: str) -> tuple[str, str]:
    """The namespace and the local name, cut after the last separator."""
    local = _LOCAL_NAME.split(iri)[-1]
    return iri[: len(iri) - len(local)], local


def is_web_address(iri: str) -> bool:
    """Whether a page may link to it: `http` or `https`, on a host that is not kept for examples."""
    return iri.startswith(("http://", "https://")) and not _EXAMPLE_HOST.match(iri)
