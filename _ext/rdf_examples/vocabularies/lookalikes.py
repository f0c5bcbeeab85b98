"""Real namespaces that look like a known one and share names with it. Whoever writes one of these means it."""

LOOKALIKES = (
    # Earlier versions.
    "http://purl.org/dc/elements/1.0/",
    "http://www.w3.org/2008/05/skos#",
    "http://www.w3.org/2001/vcard-rdf/3.0#",
    "http://www.fedora.info/definitions/1/0/",
    # Other vocabularies.
    "http://www.w3.org/2006/03/hcard#",
    "http://www.w3.org/ns/sparql#",
)
