import pytest

from rdf_examples.rdf.well_known import WELL_KNOWN
from tests.support import EX, analyser, findings, with_prefixes


def one(turtle):
    [finding] = findings(turtle)
    return finding


@pytest.mark.parametrize(
    ("turtle", "code", "severity", "hint"),
    [
        ("ex:a a pcdmworks:Fileset .", "unknown-term", "error", "did you mean pcdmworks:FileSet?"),
        ("ex:a dcterms:spartial 1 .", "unknown-term", "error", "did you mean dcterms:spatial?"),
        ("ex:a a dcterms:Image .", "unknown-term", "error", "did you mean dcmitype:Image?"),
        ("ex:a a pcdm:Work .", "unknown-term", "error", "did you mean pcdmworks:Work?"),
        ("ex:a dc:created 1 .", "unknown-term", "error", "did you mean dcterms:created?"),
        ("ex:a rdf:label 1 .", "unknown-term", "error", "did you mean rdfs:label?"),
        ("ex:a dcterms:lcc 1 .", "unknown-term", "error", "dcterms:LCC exists, but it is not a property"),
        ("ex:a ex:p <http://pcdm.org/models#file> .", "unknown-term", "error", "<http://pcdm.org/models#File>"),
        ("ex:a ex:p <http://rightsstatements.org/vocab/InC/1.0> .", "unknown-term", "error", "InC/1.0/>"),
        ('ex:a ex:p "1"^^xsd:datetime .', "unknown-term", "error", "did you mean xsd:dateTime?"),
        ("ex:a iana:brandnew ex:b .", "unknown-term", "warning", "if it is newer"),
        ("ex:a a dcterms:title .", "wrong-role", "error", "a property goes between"),
        ("ex:a foaf:Image ex:b .", "wrong-role", "error", "a class follows 'a'"),
        ("ex:a a skos:member .", "wrong-role", "error", "a property"),
        ("ex:a dcterms:MediaType 1 .", "wrong-role", "error", "a class"),
        ("ex:a a pcdmuse:PreservationMasterFile .", "deprecated-term", "warning", "use pcdmuse:PreservationFile"),
        ("ex:a time:inXSDDateTime 1 .", "deprecated-term", "warning", "use time:inXSDDateTimeStamp"),
        ("ex:a a <pcdm:Object> .", "bracketed-name", "error", "pcdm:Object"),
    ],
)
def test_term(turtle, code, severity, hint):
    finding = one(with_prefixes(turtle))
    assert (finding.code, finding.severity) == (code, severity)
    assert hint in finding.hint


@pytest.mark.parametrize(
    "turtle",
    [
        "ex:a rdf:_1 ex:b ; rdf:_12 ex:c .",
        'ex:a ebucore:filename "a" ; a fedora:ArchivalGroup ; fedora:uuid "x" .',
        "ex:a a pcdmff:Image, pcdmuse:Transcript .",
        'ex:a dc:subject "x"^^dcterms:LCSH ; dc:date "1902"^^dcterms:W3CDTF .',
        "ex:a owl:imports dcterms:, <http://xmlns.com/foaf/0.1/> .",
        "ex:a rdfs:seeAlso <http://xmlns.com/foaf/0.1/index.rdf> .",
        "[] owl:withRestrictions ( [ xsd:minInclusive 1 ] ) .",
        "pcdm:Shelf a rdfs:Class . ex:a a pcdm:Shelf .",
        "ex:a ldp:hasMemberRelation pcdm:hasMember ; rdfs:range xsd:string .",
        "ex:a ex:p <urn:x:y>, <mailto:desk@example.org>, <info:fedora/a> .",
        "ex:a rdfs:seeAlso <https://pcdm.org/2016/04/18/models#Object> ; ex:p <https://pcdm.org/models> .",
        "ex:a ex:p <https://www.w3.org/TR/ldp/#ldpc>, <http://id.loc.gov/authorities/subjects/sh1> .",
        "ex:a prov:wasDerivedFrom <https://www.w3.org/TR/skos-reference/#broader> .",
        "@prefix skos: <http://www.w3.org/2008/05/skos-xl#> . ex:a skos:prefLabel ex:b .",
        "@prefix ldt: <https://www.w3.org/ns/ldt#> . ex:a ldt:member ex:b .",
        "@prefix unused: <https://pcdm.org/models#> . ex:a ex:p 1 .",
        "@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . ex:a xl:prefLabel ex:b .",
        "@prefix c: <http://fedora.info/definitions/v4/config#> . ex:a c:created 1 .",
        "@prefix m: <http://purl.org/dc/dcam/> . ex:a m:memberOf ex:b .",
        "@prefix dc: <http://example.org/docs/> . ex:a dc:title 1 .",
        "@prefix go: <http://purl.obolibrary.org/obo/GO_> . @prefix u: <urn:x:> . go:a u:p 1 .",
        "@prefix q: <http://www.wikidata.org/entity/Q> . ex:a ex:p q:42 .",
        "@prefix me: <http://example.org/me> . me: ex:p 1 .",
    ],
)
def test_no_false_alarm(turtle):
    assert findings(with_prefixes(turtle)) == []


@pytest.mark.parametrize(
    ("wrong", "term", "right"),
    [
        ("https://purl.org/dc/terms/", "title", "http://purl.org/dc/terms/"),
        ("htp://purl.org/dc/terms/", "title", "http://purl.org/dc/terms/"),
        ("http:/purl.org/dc/terms/", "title", "http://purl.org/dc/terms/"),
        ("purl.org/dc/terms/", "title", "http://purl.org/dc/terms/"),
        ("http://purl.org/dc/elements/1.1#", "title", "http://purl.org/dc/elements/1.1/"),
        ("http://purl.org/dc/elements/1.2/", "title", "http://purl.org/dc/elements/1.1/"),
        ("http://www.w3.org/ns/ldp", "contains", "http://www.w3.org/ns/ldp#"),
        ("http://w3.org/2001/xmlschema#", "length", "http://www.w3.org/2001/XMLSchema#"),
        ("https://www.w3.org/TR/skos-reference/#", "note", "http://www.w3.org/2004/02/skos/core#"),
        ("https://www.w3.org/TR/rdf-schema/#", "label", "http://www.w3.org/2000/01/rdf-schema#"),
        ("http://xmlns.com/foaf/spec/#", "name", "http://xmlns.com/foaf/0.1/"),
        ("https://pcdm.org/2016/04/18/models#", "hasFile", "http://pcdm.org/models#"),
        ("http://pcdm.org/model#", "hasFile", "http://pcdm.org/models#"),
        ("http://www.openarchives.org/ore/1.0/vocabulary#", "proxyIn", "http://www.openarchives.org/ore/terms/"),
        ("http://fedora.info/definitions/v5/repository#", "created", "http://fedora.info/definitions/v4/repository#"),
        ("http://www.iana.org/assignments/relations/", "next", "http://www.iana.org/assignments/relation/"),
    ],
)
def test_a_wrong_namespace_is_reported_once_at_its_declaration(wrong, term, right):
    finding = one(f"{EX}@prefix x: <{wrong}> .\nex:a x:{term} [] .\nex:b x:{term} [] .")
    assert (finding.code, finding.line, finding.column) == ("wrong-namespace", 2, 12)
    assert f"<{right}>" in finding.hint


@pytest.mark.parametrize(
    ("namespace", "names"),
    [
        ("http://purl.org/dc/elements/1.0/", "title creator"),
        ("http://www.w3.org/2008/05/skos#", "prefLabel"),
        ("http://www.w3.org/2001/vcard-rdf/3.0#", "FN N Family"),
        ("https://www.w3.org/2001/vcard-rdf/3.0#", "Given"),
        ("http://www.w3.org/2006/03/hcard#", "fn"),
        ("http://www.w3.org/2006/time-entry#", "before"),
        ("http://www.fedora.info/definitions/1/0/", "created"),
        ("info:fedora/fedora-system:def/relations-external#", "isMemberOf"),
        ("http://bibframe.org/vocab/", "title"),
        ("http://purl.oclc.org/NET/ssnx/ssn#", "hasProperty"),
        ("http://erlangen-crm.org/current/", "P2_has_type"),
        # No list has these. The names tell.
        ("http://www.w3.org/1998/vcard#", "FN NICKNAME"),
        ("http://www.w3.org/2003/time#", "before lastsFor"),
        ("http://xmlns.com/foaf/0.0/", "name chum nemesis"),
    ],
)
def test_another_vocabulary_is_no_misspelling(namespace, names):
    prefixed = "".join(f"ex:a x:{name} 1 . " for name in names.split())
    assert findings(f"{EX}@prefix x: <{namespace}> . {prefixed}") == []
    assert findings(f"{EX}ex:a <{namespace}{names.split()[-1]}> 1 .") == []


@pytest.mark.parametrize(
    ("namespace", "names"),
    [
        ("http://pcdm.org/model#", "hasfile"),
        ("http://pcdm.org/model#", "hasFile hasFiel"),
        ("https://www.w3.org/TR/skos-reference/#", "preflabel"),
        ("http://xmlns.com/foaf/1.0/", "name nick nmae"),
    ],
)
def test_a_slip_in_a_name_does_not_hide_one_in_the_namespace(namespace, names):
    prefixed = "".join(f"ex:a x:{name} [] . " for name in names.split())
    found = findings(f"{EX}@prefix x: <{namespace}> . {prefixed}")
    assert [item.code for item in found] == ["wrong-namespace", "unknown-term"]


@pytest.mark.parametrize(
    ("name", "address"),
    [
        ("dcterms:title", "https://www.dublincore.org/specifications/dublin-core/dcmi-terms/#"),
        ("iana:next", "http://www.iana.org/assignments/link-relations/"),
    ],
)
def test_documentation_is_known_by_its_prefix(name, address):
    prefix = name.partition(":")[0]
    assert f"<{WELL_KNOWN[prefix]}>" in one(f"{EX}@prefix {prefix}: <{address}> . ex:a {name} 1 .").hint


@pytest.mark.parametrize(
    "iri",
    [
        "https://rightsstatements.org/vocab/InC/1.0/",
        "https://rightsstatements.org/page/InC-EDU/1.0/?language=en",
        "http://www.openarchives.org/ore/terms#proxyFor",
    ],
)
def test_a_whole_iri_in_a_wrong_namespace(iri):
    assert one(f"{EX}ex:a ex:p <{iri}> . ex:b ex:p <{iri}> .").code == "wrong-namespace"


@pytest.mark.parametrize(
    "link", ["owl:imports", "owl:versionIRI", "owl:priorVersion", "rdfs:isDefinedBy", "void:vocabulary", "sh:prefixes"]
)
def test_the_name_of_an_ontology_is_no_term(link):
    names = "sosa:sampling, <http://www.w3.org/ns/ssn/dul>, <https://www.w3.org/ns/sosa/actuation>"
    assert findings(with_prefixes(f"sosa:observation a owl:Ontology ; {link} {names} .")) == []
    assert one(with_prefixes(f"ex:a {link} sosa:sampling .\nex:b a sosa:sampling .")).line == 2


def test_one_build_shows_every_fault_of_a_broken_example():
    turtle = (
        f"{EX}@prefix ore: <https://www.openarchives.org/ore/terms/> .\n"
        "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"
        'ex:a ore:proxyfor ex:b\n    ex:on "soon"^^xsd:date ;\n    ex:q ? dc:titel .'
    )
    assert [(found.line, found.code) for found in findings(turtle)] == [
        (2, "wrong-namespace"),
        (4, "unknown-term"),
        (4, "syntax"),
        (5, "ill-typed-literal"),
        (6, "syntax"),
        (6, "undeclared-prefix"),
        (6, "unknown-term"),
    ]


ONTOLOGIES = {
    "shop.ttl": """@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        <http://shop.test/ns#Kettle> a rdfs:Class . <http://pcdm.org/models#Shelf> a rdfs:Class .
        <https://schema.org/Product> a rdfs:Class .""",
    "shop.nt": "".join(
        f"<{iri}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.w3.org/2002/07/owl#Class> .\n"
        for iri in ("http://shop.test/ns#Kettle", "http://pcdm.org/models#Shelf")
    ),
    "shop.rdf": """<?xml version="1.0" encoding="ISO-8859-1"?>
        <!DOCTYPE rdf:RDF [<!ENTITY shop "http://shop.test/ns#">]>
        <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#">
        <owl:Class rdf:about="&shop;Kettle"/><owl:Class rdf:about="http://pcdm.org/models#Shelf"/></rdf:RDF>""",
    "shop.jsonld": """{"@context": {"owl": "http://www.w3.org/2002/07/owl#"}, "@graph": [
        {"@id": "http://shop.test/ns#Kettle", "@type": "owl:Class"},
        {"@id": "http://pcdm.org/models#Shelf", "@type": "owl:Class"}]}""",
}


@pytest.mark.parametrize("name", ONTOLOGIES)
def test_a_sites_own_vocabulary(tmp_path, name):
    (tmp_path / name).write_text(ONTOLOGIES[name])
    turtle = "@prefix s: <http://shop.test/ns#> . s:k a s:Kettle, s:Ketle, pcdm:Shelf, schema:Book ; ex:by s:cup ."
    turtle += "@prefix data: <http://shop.test/ns/> . s:k ex:by data:shelf ."
    [finding] = findings(with_prefixes(turtle), analyser(tmp_path, vocabularies=[name]))
    assert (finding.message, finding.hint) == (f"s:Ketle is not in {name}", "did you mean s:Kettle?")


@pytest.mark.parametrize(
    ("name", "content", "line", "words"),
    [
        ("a.ttl", f"{EX}ex:a ex:p 1", 2, "'.' is missing"),
        ("a.rdf", "<a>\n<b></a>", 2, "not well-formed"),
        ("a.rdf", '<!DOCTYPE a [\n<!ENTITY e SYSTEM "other.xml">]><a>&e;</a>', 2, "none is followed"),
        ("a.jsonld", '{\n"a":}', 2, "not valid JSON-LD"),
        ("a.jsonld", '{"@context": "https://example.org/context"}', 1, "contexts are never downloaded"),
    ],
)
def test_a_faulty_vocabulary_file(tmp_path, name, content, line, words):
    (tmp_path / name).write_text(content)
    [finding] = analyser(tmp_path, vocabularies=[name]).criteria.findings
    assert (finding.path, finding.line) == (str(tmp_path / name), line)
    assert words in finding.message
