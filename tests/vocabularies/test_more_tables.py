"""The tables whose sources the tests do not have, and the well-known prefixes."""

import re

import pytest
import rdflib

from rdf_examples.rdf.well_known import OTHER_MEANINGS, WELL_KNOWN, usual_name
from rdf_examples.vocabularies import Catalogue
from rdf_examples.vocabularies.__main__ import main
from rdf_examples.vocabularies.catalogue import LISTS, MORE_TABLES, TABLES
from rdf_examples.vocabularies.table import read_table, write_table
from tests.support import EX, ROOT, analyser, findings, with_prefixes

# What its users write, then a slip and the term that was meant.
USES = {
    "as": (
        'a as:Create ; as:to as:Public ; as:actor [ as:preferredUsername "ann" ; as:outbox ex:b ] ; as:content "Hi"@en',
        "as:inReplyto",
        "as:inReplyTo",
    ),
    "rr": (
        'rr:logicalTable [ rr:tableName "POT" ] ; rr:subjectMap [ rr:template "p/{ID}" ; rr:termType rr:IRI ] ; '
        'rr:predicateObjectMap [ rr:predicate ex:p ; rr:object "x" ; rr:objectMap [ rr:constant ex:b, 1 ] ]',
        "rr:colum",
        "rr:column",
    ),
    "odrl": (
        "a odrl:Offer ; odrl:permission [ odrl:action odrl:print ; odrl:constraint [ odrl:leftOperand odrl:count ; "
        "odrl:operator odrl:lteq ; odrl:rightOperand 3 ], [ odrl:count 3 ] ]",
        "odrl:asignee",
        "odrl:assignee",
    ),
    "csvw": (
        'a csvw:Table ; csvw:url "pots.csv" ; csvw:tableSchema [ csvw:foreignKey [ csvw:columnReference "id" ] ; '
        'csvw:column ( [ csvw:name "id" ; csvw:datatype "date", [ csvw:base xsd:date ; csvw:format "yyyy" ] ] ) ]',
        "csvw:aboutURL",
        "csvw:aboutUrl",
    ),
    "sd": (
        "a sd:Service ; sd:endpoint ex:b ; sd:supportedLanguage sd:SPARQL11Query ; sd:feature sd:UnionDefaultGraph",
        "sd:endPoint",
        "sd:endpoint",
    ),
    "prof": (
        "a prof:Profile ; prof:hasResource [ prof:hasRole <http://www.w3.org/ns/dx/prof/role/validation> ]",
        "prof:hasArtefact",
        "prof:hasArtifact",
    ),
    "hydra": (
        "a hydra:Collection ; hydra:member ex:b ; hydra:totalItems 1 ; hydra:view [ hydra:next ex:c ]",
        "hydra:totalitems",
        "hydra:totalItems",
    ),
    "vs": ('vs:term_status "stable"', "vs:termStatus", "vs:term_status"),
    "dcam": ("dcam:rangeIncludes ex:B", "dcam:rangeInclude", "dcam:rangeIncludes"),
    "vann": (
        'vann:preferredNamespaceUri "http://example.org/", ex: ; vann:preferredNamespacePrefix "ex"',
        "vann:preferredNamespaceURI",
        "vann:preferredNamespaceUri",
    ),
    "doap": (
        'a doap:Project ; doap:programming-language "C", ex:c ; doap:release [ doap:revision "1.0" ]',
        "doap:bug_database",
        "doap:bug-database",
    ),
    "sioc": ('a sioc:Post ; sioc:has_creator ex:b ; sioc:content "Hi"', "sioc:hascreator", "sioc:has_creator"),
    "rico": (
        'a rico:Record ; rico:title "Ledger" ; rico:hasOrHadInstantiation ex:b ; rico:hasInstantiation ex:c',
        "rico:hasCreater",
        "rico:hasCreator",
    ),
    "spdx": (
        'spdx:checksum [ a spdx:Checksum ; spdx:algorithm spdx:checksumAlgorithm_sha1 ; spdx:checksumValue "0a" ]',
        "spdx:checkSum",
        "spdx:checksum",
    ),
    "sf": ("geo:hasGeometry [ a sf:Point ]", "a sf:Linestring ; ex:p", "sf:LineString"),
}


def test_every_table_is_tried_and_no_prefix_has_two():
    assert {path.stem for path in MORE_TABLES.iterdir()} == set(USES)
    assert {path.stem for folder in (TABLES, LISTS) for path in folder.iterdir()}.isdisjoint(USES)


@pytest.mark.parametrize("prefix", USES)
def test_a_table_is_as_the_command_writes_it_and_names_its_sources(prefix):
    text = (MORE_TABLES / f"{prefix}.tsv").read_text()
    table = read_table(text)
    assert (write_table(table), table.namespace, table.grows) == (text, WELL_KNOWN[prefix], bool(table.edition))
    assert table.sources
    assert all(re.match(r"github\.com/\S+ at [0-9a-f]{8}, \S|npm \S+ [0-9]", source) for source in table.sources)


@pytest.mark.parametrize("prefix", USES)
def test_sound_use_passes_and_a_slip_is_an_error(prefix):
    sound, slip, meant = USES[prefix]
    assert findings(with_prefixes(f"ex:a {sound} .")) == []
    [finding] = findings(with_prefixes(f"ex:a {slip} [] ."))
    assert (finding.code, finding.severity, finding.hint) == ("unknown-term", "error", f"did you mean {meant}?")


@pytest.mark.parametrize("name", ["CSVW", "DCAM", "DOAP", "ODRL2", "PROF", "VANN"])
def test_a_table_has_every_term_that_rdflib_lists(name):
    terms, listed = Catalogue(), dir(getattr(rdflib.namespace, name))
    assert listed
    assert [iri for iri in listed if not terms.definition(str(iri))] == []


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_activity_streams_has_both_schemes(scheme):
    head = f"{EX}@prefix as: <{scheme}://www.w3.org/ns/activitystreams#> ."
    assert [item.hint for item in findings(f"{head} ex:a a as:Note, as:Artcle ; as:to as:Public .")] == [
        "did you mean as:Article?"
    ]


@pytest.mark.parametrize("prefix", WELL_KNOWN)
def test_no_usual_meaning_is_taken_for_a_slip(prefix):
    for namespace in (WELL_KNOWN[prefix], OTHER_MEANINGS.get(prefix, WELL_KNOWN[prefix])):
        found = findings(f"@prefix {prefix}: <{namespace}> . <urn:a> {prefix}:name 1 ; a {prefix}:Class .")
        assert "wrong-namespace" not in [item.code for item in found]


def test_another_spelling_does_not_displace_the_usual_prefix():
    assert [usual_name(WELL_KNOWN[prefix] + "name", {}) for prefix in ("sdo", "dct")] == ["schema:name", "dcterms:name"]


def test_the_docs_name_every_vocabulary():
    named = re.findall(r"`(\w+)`", (ROOT / "docs/vocabularies.md").read_text())
    assert {WELL_KNOWN.get(prefix) for prefix in named} >= set(WELL_KNOWN.values())


def test_a_vocabulary_may_have_its_own_kinds_of_property(tmp_path):
    terms = "ex:Link a rdfs:Class ; rdfs:subClassOf rdf:Property . ex:next a ex:Link ."
    (tmp_path / "terms.ttl").write_text(with_prefixes(terms))
    text = with_prefixes("ex:a ex:next ex:b .\nex:b a ex:next .")
    found = findings(text, analyser(tmp_path, vocabularies="terms.ttl"))
    assert [(item.line, item.code) for item in found] == [(2, "wrong-role")]


def test_a_property_that_a_later_version_makes_a_value_stays_a_property(tmp_path, capsys):
    (tmp_path / "1.ttl").write_text(with_prefixes("ex:count a rdf:Property ."))
    (tmp_path / "2.ttl").write_text(with_prefixes("ex:count a ex:Operand ."))
    main(["ex", str(tmp_path / "1.ttl"), str(tmp_path / "2.ttl"), "--title", "it", "--source", "here"])
    assert capsys.readouterr().out.endswith("\ncount\tproperty\n")


def test_iiif_presentation_has_the_terms_of_its_ontology_and_its_context():
    sound = 'a sc:Zone ; sc:viewingHint sc:facingPagesHint, "paged" ; sc:presentationDate "1901" ; sc:hasParts ()'
    found = findings(with_prefixes(f'ex:a {sound} ; sc:attributionLable "Lent" .'))
    assert [(item.severity, item.hint) for item in found] == [("error", "did you mean sc:attributionLabel?")]
