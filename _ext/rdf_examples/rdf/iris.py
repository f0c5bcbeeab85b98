"""The IRIs that the code names, and the parts of an IRI."""

from __future__ import annotations

import re
from urllib.parse import quote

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

_LOCAL_NAME = re.compile(r"[/#:]")
_EXAMPLE_HOST = re.compile(r"https?://([^/?#]*\.)?(example(\.(org|com|net|edu))?|localhost|invalid|test)([:/?#]|$)")


def split_iri(iri: str) -> tuple[str, str]:
    """Return the namespace and the local name, split after the last separator."""
    local = _LOCAL_NAME.split(iri)[-1]
    return iri[: len(iri) - len(local)], local


def is_web_address(iri: str) -> bool:
    """Tell whether a page may link to an IRI: it is `http` or `https`, on a host that is not reserved for examples."""
    return iri.startswith(("http://", "https://")) and not _EXAMPLE_HOST.match(iri)


# The start of the IRIs that we make up for what a sketch leaves open. Its host can never exist.
MADE_UP = "https://made-up.invalid/"


def stand_in_namespace(prefix: str) -> str:
    return f"{MADE_UP}{quote(prefix) or '_'}/"


def slot_iri(written: str) -> str:
    return MADE_UP + quote(written, safe="")
