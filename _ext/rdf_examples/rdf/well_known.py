"""The well-known prefixes, and conversion between IRIs and prefixed names."""

from __future__ import annotations

import re
from collections.abc import Mapping

from .iris import OWL, RDF, RDFS, SH, XSD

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
    "relators": "http://id.loc.gov/vocabulary/relators/",
    "marcrel": "http://id.loc.gov/vocabulary/relators/",
    "mads": "http://www.loc.gov/mads/rdf/v1#",
    "madsrdf": "http://www.loc.gov/mads/rdf/v1#",
    "bibo": "http://purl.org/ontology/bibo/",
    "crm": "http://www.cidoc-crm.org/cidoc-crm/",
    "org": "http://www.w3.org/ns/org#",
    "dqv": "http://www.w3.org/ns/dqv#",
    "adms": "http://www.w3.org/ns/adms#",
    "locn": "http://www.w3.org/ns/locn#",
    "time": "http://www.w3.org/2006/time#",
    "sosa": "http://www.w3.org/ns/sosa/",
    "ssn": "http://www.w3.org/ns/ssn/",
    "geo": "http://www.opengis.net/ont/geosparql#",
    "wgs": "http://www.w3.org/2003/01/geo/wgs84_pos#",
    "qb": "http://purl.org/linked-data/cube#",
    "acl": "http://www.w3.org/ns/auth/acl#",
    "cc": "http://creativecommons.org/ns#",
    "skosxl": "http://www.w3.org/2008/05/skos-xl#",
    "hydraworks": "http://projecthydra.org/works/models#",
    "as": "https://www.w3.org/ns/activitystreams#",
    "rr": "http://www.w3.org/ns/r2rml#",
    "odrl": "http://www.w3.org/ns/odrl/2/",
    "csvw": "http://www.w3.org/ns/csvw#",
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "prof": "http://www.w3.org/ns/dx/prof/",
    "hydra": "http://www.w3.org/ns/hydra/core#",
    "vs": "http://www.w3.org/2003/06/sw-vocab-status/ns#",
    "dcam": "http://purl.org/dc/dcam/",
    "vann": "http://purl.org/vocab/vann/",
    "doap": "http://usefulinc.com/ns/doap#",
    "sioc": "http://rdfs.org/sioc/ns#",
    "sf": "http://www.opengis.net/ont/sf#",
    "sc": "http://iiif.io/api/presentation/2#",
    "sdo": "https://schema.org/",
    "spdx": "http://spdx.org/rdf/terms#",
    "rico": "https://www.ica.org/standards/RiC/ontology#",
    # These have no table.
    "rml": "http://w3id.org/rml/",
    "ql": "http://semweb.mmlab.be/ns/ql#",
    "dash": "http://datashapes.org/dash#",
    "earl": "http://www.w3.org/ns/earl#",
    "dcatap": "http://data.europa.eu/r5r/",
    "voaf": "http://purl.org/vocommons/voaf#",
    "xkos": "http://rdf-vocabulary.ddialliance.org/xkos#",
    "qudt": "http://qudt.org/schema/qudt/",
    "unit": "http://qudt.org/vocab/unit/",
    "quantitykind": "http://qudt.org/vocab/quantitykind/",
    "geof": "http://www.opengis.net/def/function/geosparql/",
    "gn": "http://www.geonames.org/ontology#",
    "gr": "http://purl.org/goodrelations/v1#",
    "dwc": "http://rs.tdwg.org/dwc/terms/",
    "aat": "http://vocab.getty.edu/aat/",
    "obo": "http://purl.obolibrary.org/obo/",
    "wd": "http://www.wikidata.org/entity/",
    "wdt": "http://www.wikidata.org/prop/direct/",
    "dbo": "http://dbpedia.org/ontology/",
    "dbp": "http://dbpedia.org/property/",
    "dbr": "http://dbpedia.org/resource/",
    "ex": "http://example.org/",
}

# Each of these is in common use for another namespace too, so to take the well-known one is to guess.
OTHER_MEANINGS = {
    "dc": WELL_KNOWN["dcterms"],
    "ex": "http://example.com/ns#",
    "geo": WELL_KNOWN["wgs"],
    "hydra": WELL_KNOWN["hydraworks"],
    "premis": WELL_KNOWN["premis3"],
    "rml": "http://semweb.mmlab.be/ns/rml#",
    "sc": "https://schema.org/",
    "schema": "http://schema.org/",
    "sdo": "http://schema.org/",
}

_VOCABULARIES = {*WELL_KNOWN.values(), *OTHER_MEANINGS.values()} - {WELL_KNOWN["ex"], OTHER_MEANINGS["ex"]}

SIMPLE_NAME = re.compile(r"\w([\w.-]*\w)?")


def prefixed(iri: str, prefixes: Mapping[str, str]) -> tuple[str, str] | None:
    """Return the prefix and local name, under the longest namespace that leaves a plain name."""
    best = None
    for prefix, namespace in prefixes.items():
        if iri.startswith(namespace):
            local = iri[len(namespace) :]
            if SIMPLE_NAME.fullmatch(local) and (not best or len(local) < len(best[1])):
                best = prefix, local
    return best


def usual_name(iri: str, prefixes: Mapping[str, str]) -> str:
    """Spell an IRI for a message: with the author's prefix, or else the well-known one, or else in full."""
    parts = prefixed(iri, prefixes) or prefixed(iri, WELL_KNOWN)
    return ":".join(parts) if parts else f"<{iri}>"


def expand(name: str) -> str:
    """Return the IRI for a name that has a well-known prefix, or is in angle brackets."""
    prefix, _, local = name.partition(":")
    return name[1:-1] if name.startswith("<") else WELL_KNOWN[prefix] + local


def is_well_known(prefix: str, namespace: str) -> bool:
    """Tell whether a declaration is of a well-known prefix, or gives a well-known vocabulary another prefix."""
    return prefix in WELL_KNOWN or namespace in _VOCABULARIES


def usual_meanings(prefix: str) -> tuple[str, ...]:
    return tuple(table[prefix] for table in (WELL_KNOWN, OTHER_MEANINGS) if prefix in table)
