"""Valid RDF/XML and JSON-LD that pyoxigraph alone misreads, and input that would crash it."""

import json

import pytest

from rdf_examples.formats.rdf_files import RdfFile
from rdf_examples.rdf.iris import RDF
from rdf_examples.rdf.triples import Literal
from tests.processes import run_afresh
from tests.support import check

NAMESPACES = f'xmlns:rdf="{RDF}" xmlns:foaf="http://xmlns.com/foaf/0.1/"'


def xml(properties, entities="", attributes=""):
    node = f'<rdf:Description rdf:about="urn:x:a" {attributes}>\n{properties}\n</rdf:Description>'
    return f"<!DOCTYPE rdf:RDF [{entities}]>\n<rdf:RDF {NAMESPACES}>{node}</rdf:RDF>"


def values(name, text):
    return [value for _, _, value in RdfFile(name, text.encode()).graph("http://example.org/")[0]]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (xml('<foaf:name xml:lang="">a@b</foaf:name>', attributes='xml:lang="en"'), Literal("a@b")),
        (xml('<foaf:name xml:lang="fr">a</foaf:name>', attributes='xml:lang=""'), Literal.tagged("a", "fr")),
        (xml("<foaf:name>a <![CDATA[& b]]><!-- c --> d</foaf:name>"), Literal("a & b d")),
        (xml("<foaf:name>&b;</foaf:name>", "<!ENTITY a 'x &amp; y'><!ENTITY b '&a;!'>"), Literal("x & y!")),
        (xml("&a;", "<!ENTITY a '<foaf:name>x</foaf:name>'>"), Literal("x")),
        (xml("<foaf:name>a\r\nb&#13;</foaf:name>"), Literal("a\nb\r")),
        (xml("", attributes="foaf:name='a\n\"b\"&#10;'"), Literal('a "b"\n')),
        (xml('<foaf:name rdf:parseType="Literal"/>'), Literal("", RDF + "XMLLiteral")),
    ],
)
def test_the_value_is_the_one_that_xml_gives(text, value):
    assert values("a.rdf", text) == [value]


def test_a_finding_keeps_its_place_after_entities_and_other_scripts(project):
    text = xml(
        "<foaf:name>&a;é€<![CDATA[x]]></foaf:name>&b;\n<foaf:nmae/>", "<!ENTITY a 'é'><!ENTITY b '<foaf:agee/>'>"
    )
    found = json.loads(check(project.write("a.rdf", text)).out)["findings"]
    assert [(item["line"], item["column"]) for item in found] == [(3, 43), (4, 2)]


def test_an_entity_that_only_an_external_dtd_could_define_is_not_dropped(project):
    text = xml('<foaf:knows rdf:resource="&site;b"/>').replace("[]", 'SYSTEM "terms.dtd"')
    ran = check(project.write("a.rdf", text))
    assert [report[1] for report in ran.reports] == [3]
    assert "undefined entity" in ran.out


def test_a_direction_is_dropped_from_shapes_too(project):
    message = {"@value": "A name", "@language": "ar", "@direction": "rtl"}
    shape = {"targetNode": {"@id": "urn:x:a"}, "class": {"@id": "urn:x:C"}, "message": message}
    text = json.dumps({"@context": {"@vocab": "http://www.w3.org/ns/shacl#"}, "@id": "urn:x:s", **shape})
    assert Literal.tagged("A name", "ar") in values("a.jsonld", text)
    assert b"rtl" not in RdfFile("a.jsonld", text.encode()).as_turtle("http://example.org/")
    ran = check(project.write("a.ttl", "<urn:x:a> <urn:x:p> 1 ."), "--shapes", project.write("s.jsonld", text))
    assert [report[3] for report in ran.reports] == ["shape"]


@pytest.mark.parametrize(
    "value", [{"@value": "a", "@language": "en GB"}, {"@value": "a", "@language": "abcdefghijk"}, {"@id": "urn:a\\b"}]
)
def test_a_message_about_json_ld_does_not_speak_of_turtle(project, value):
    ran = check(project.write("a.jsonld", json.dumps({"@id": "urn:x:a", "urn:x:p": value})))
    assert (len(ran.reports), "Turtle" in ran.out) == (1, False)


TRIPLES = "<urn:a> <urn:p> " + "<<( <urn:a> <urn:p> " * 40_000 + "<urn:a>" + " )>>" * 40_000 + " ."
DOUBLING = "".join(f"<!ENTITY e{number + 1} '&e{number};&e{number};'>" for number in range(30))
PAST_A_LIMIT = {
    "deep.jsonld": '{"@id": "urn:a", "urn:p":' + '{"urn:p":' * 4000 + "1" + "}" * 4001,
    "deep.rdf": xml("<foaf:knows><foaf:Agent>" * 5000 + "</foaf:Agent></foaf:knows>" * 5000),
    "large.rdf": xml("<foaf:name>&e30;</foaf:name>", f"<!ENTITY e0 '{'x' * 100}'>{DOUBLING}"),
    "chain.rdf": xml("", "".join(f"<!ENTITY e{number + 1} '&e{number};'>" for number in range(1001))),
    "deep.nq": TRIPLES,
    "deep.ttl": TRIPLES,
}


def test_each_file_past_a_limit_gets_one_finding(project):
    paths = [project.write(name, text) for name, text in PAST_A_LIMIT.items()]
    status, out, err = run_afresh("rdf_examples", "check", "--format", "json", *paths)
    assert (status, err) == (1, "")
    assert [item["code"] for item in json.loads(out)["findings"]] == ["limit"] * len(paths)
