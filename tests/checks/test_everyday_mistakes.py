"""Values, contradictions, language tags, schemes, twins and licences: what is found, and what is left in peace."""

import tarfile

import pytest

from tests.cli.test_fix import fixed
from tests.support import analyser, check, findings, outside_data, with_prefixes

CC = "http://creativecommons.org/"
# The statement's end, the code and severity, and the text that `--fix` leaves, if it is another.
FOUND = [
    ('a "foaf:Person"', "wrong-value warning", "a foaf:Person"),
    ('a "Person"', "wrong-value warning", None),
    ('dcterms:isPartOf "https://example.org/b"', "wrong-value warning", "dcterms:isPartOf <https://example.org/b>"),
    ('relators:aut "<http://example.org/b>"', "wrong-value warning", "relators:aut <http://example.org/b>"),
    ('schema:author "ex:ann"', "wrong-value warning", "schema:author ex:ann"),
    ('foaf:page "http://example.org/"^^xsd:anyURI', "wrong-value warning", None),
    ('pcdm:hasMember "page one"', "wrong-value note", None),
    ("skos:prefLabel ex:b", "wrong-value warning", None),
    ("dcat:keyword [ ex:p 1 ]", "wrong-value warning", None),
    ("a skos:Concept, skos:OrderedCollection", "contradiction warning", None),
    ("a prov:Plan ; a prov:Activity", "contradiction warning", None),
    ('skos:prefLabel "a"@en, "b"@EN', "contradiction warning", None),
    ('ex:p "a"@english', "language-tag warning", 'ex:p "a"@en'),
    ('ex:p "a"@ger', "language-tag warning", 'ex:p "a"@de'),
    ('ex:p "a"@en-UK', "language-tag warning", 'ex:p "a"@en-GB'),
    ('ex:p "a"@eng-Latn-UK-x-own', "language-tag warning", 'ex:p "a"@en-Latn-GB-x-own'),
    ('ex:p "a"@zz', "language-tag warning", None),
    ('ex:p "a"@ge', "language-tag warning", None),
    ("ex:p <doi.org/10.1/x>", "missing-scheme warning", None),
    ("ex:p <ann@example.org>", "missing-scheme warning", "ex:p <mailto:ann@example.org>"),
    ("ex:p <http//example.org/b>", "missing-scheme warning", "ex:p <http://example.org/b>"),
    ("ex:title 1 ; ex:titel 2", "near-twin note", None),
    ("ex:shelfMark 1 ; ex:shelfmark 2", "near-twin note", None),
    ("ex:address 1 ; ex:adress 2", "near-twin note", None),
    ('ex:p "20240131"^^xsd:date', "ill-typed-literal error", 'ex:p "2024-01-31"^^xsd:date'),
    ('ex:p "09:30:00-0500"^^xsd:time', "ill-typed-literal error", 'ex:p "09:30:00-05:00"^^xsd:time'),
    ('ex:p "2024-01-31T09:30:00+2500"^^xsd:dateTime', "ill-typed-literal error", None),
    ('ex:p "01021904"^^xsd:date', "ill-typed-literal error", None),
    ('ex:p "NaN"^^rdf:JSON', "ill-typed-literal error", None),
    ('ex:p "<b>x"^^rdf:XMLLiteral', "ill-typed-literal error", None),
    ('ex:p "1a"^^xsd:NCName', "ill-typed-literal error", None),
    (f"ex:p <{CC}licenses/CC-BY-SA/4.0/>", "unknown-term error", f"ex:p <{CC}licenses/by-sa/4.0/>"),
    (f"ex:p <{CC}licenses/by-ns/4.0/>", "unknown-term error", None),
    (f"ex:p <{CC}licenses/by/5.0/>", "unknown-term error", None),
    (f"ex:p <{CC}licenses/cc0/1.0/>", "unknown-term error", None),
    ("schema:authors 1", "unknown-term error", None),
    ("iana:nxet ex:b", "unknown-term error", None),
    ("schema:brandNewThing 1", "unknown-term warning", None),
    ("schema:gtin16 1", "unknown-term warning", None),
    ("relators:auz 1", "unknown-term warning", None),
]
SOUND = [
    'dcterms:license "CC BY" ; dcterms:creator "A: B" ; edm:rights "In copyright" ; dc:source "http://example.org/"',
    'schema:author "http://example.org/ann" ; schema:email <mailto:a@example.org> ; ex:p "1902"^^schema:Date',
    'dcterms:license "http://example.org/"^^dcterms:URI ; dcterms:identifier <urn:isbn:1> ; rdfs:label []',
    'skos:prefLabel "a"@en, "b"@en-GB, "a"@EN, "c", "d" ; a foaf:Person, foaf:Agent, prov:Entity',
    'ex:p "a"@iw, "a"@qaa, "a"@i-klingon, "a"@zh-yue-HK, "a"@sl-rozaj-biske, "a"@en-u-ca-gregory, "a"@sr-Cyrl-RS',
    "ex:p <data.ttl>, <notes.md>, <v1.0/a>, <#x>, <//example.org/a>, <../a.b/c>, <logo@2x.png>, <org/page>",
    "ex:page1 1 ; ex:page2 1 ; ex:author 1 ; ex:authors 1 ; ex:Title 1 ; ex:title 1 ; ex:parent 1 ; ex:patent 1",
    "ex:employer 1 ; ex:employee 1 ; ex:hasPart 1 ; ex:hasPort 1 ; ex:latitude 1 ; ex:altitude 1",
    "ex:sizeX 1 ; ex:sizeY 1 ; a fedora:TimeMap, hydraworks:Work",
    """ex:p '{"a": [1e400]}'^^rdf:JSON, 'a <b xmlns="urn:x">&amp;</b>'^^rdf:XMLLiteral, "地図"^^xsd:Name""",
    f"ex:p <{CC}licenses/by-nc/3.0/de/deed.en>, <https://creativecommons.org/publicdomain/zero/1.0>, <{CC}about/team/>",
    "<http://www.w3.org/ns/ssn/systems/inCondition> <https://schema.org/docs/full.html>",
]


def statement(end):
    return with_prefixes(f"\nex:a {end} .\n")


@pytest.mark.parametrize(("end", "kind", "mended"), FOUND)
def test_found_and_fixed_where_there_is_one_answer(project, end, kind, mended):
    assert [f"{found.code} {found.severity}" for found in findings(statement(end))] == [kind]
    assert fixed(project, "a.ttl", statement(end)).decode() == statement(mended or end)


@pytest.mark.parametrize("end", SOUND)
def test_left_in_peace(end):
    assert findings(statement(end)) == []


def test_a_warning_names_our_version():
    assert "(version 30.0)" in findings(statement("schema:brandNewThing 1"))[0].message


def test_an_added_vocabulary_gets_the_same_checks(project):
    terms = "ex:link a owl:ObjectProperty . ex:name a rdf:Property ; rdfs:subPropertyOf rdfs:label . "
    classes = "ex:A a owl:Class . ex:B a owl:Class . [] a owl:AllDisjointClasses ; owl:members ( ex:A ex:B ) ."
    project.write("terms.ttl", with_prefixes(terms + classes))
    found = findings(
        statement('a ex:A, ex:B ; ex:link "ex:b" ; ex:name ex:b'), analyser(project.source, vocabularies="terms.ttl")
    )
    assert [item.code for item in found] == ["contradiction", "wrong-value", "wrong-value"]


@pytest.mark.parametrize(
    ("head", "unknown"), [("<http://www.w3.org/ns/dcat> a owl:Ontology .", ["dcat:theme"]), ("", [])]
)
def test_a_newer_edition_replaces_a_table_and_any_other_file_adds_to_it(project, head, unknown):
    project.write("terms.ttl", with_prefixes(f"{head} dcat:keyword a rdf:Property . dcat:fresh a rdf:Property ."))
    found = findings(
        statement("dcat:keyword 1 ; dcat:fresh 1 ; dcat:theme ex:b"), analyser(project.source, vocabularies="terms.ttl")
    )
    assert [item.message.split()[0] for item in found] == unknown


def test_what_fedora_really_writes_has_no_finding(project):
    for archive in outside_data("exports").glob("*.tar.gz"):
        with tarfile.open(archive) as files:
            files.extractall(project.source / archive.name, filter="data")
    ran = check(project.source, "--suffix", ".jsonld")
    assert ([report for report in ran.reports if report[3] != "syntax"], '"examples": 13' in ran.out) == ([], True)


def test_what_the_specifications_own_examples_write_is_no_finding():
    turtle = 'ex:id adms:schemaAgency "A registry" . ex:metric dqv:expectedDataType xsd:decimal .'
    assert findings(with_prefixes(turtle)) == []
