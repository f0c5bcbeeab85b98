"""A finding in JSON-LD or RDF/XML is at its own line. In these inputs, each line that must have one holds `BAD`."""

import json

import pytest

from tests.support import check

HEAD = "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix ex: <http://example.org/> .\n"
SHAPES = f"""{HEAD}
ex:Lid-colour a sh:PropertyShape ; sh:targetClass ex:Lid ; sh:path ex:colour ; sh:minCount 1 .
ex:width-small a sh:PropertyShape ; sh:targetSubjectsOf ex:width ; sh:path ex:width ; sh:maxLength 2 .
"""
CONTEXT = {
    "@vocab": "http://example.org/",
    "id": "@id",
    "is": "@type",
    "wide": "width",
    "parts": {"@container": "@list"},
    "sizes": {"@id": "width", "@container": "@language"},
    "byName": {"@container": "@index"},
    "byType": {"@container": "@type"},
    "graphs": {"@container": "@graph"},
    "lidOf": {"@reverse": "lid"},
    "more": "@nest",
    "raw": {"@type": "@json"},
    "Jar": {"@context": {"across": "width"}},
    "box": {"@context": {"kind": "@type"}},
}
GOOD, LID = '{"is": "Lid", "colour": "red"}', '{"is": "Lid", "note": "BAD"}'
JSON_LD = {
    "alike": f'"lid": [\n{GOOD},\n{LID},\n{GOOD},\n{LID}]',
    "values": '"width": [1,\nnull,\n"BAD",\n{"@value": null},\n{"@value": "ok"},\n{"@value": "BAD!"}]',
    "same value": '"note": "long",\n"a": {"note": "long",\n"wide": "long", "b": "BAD"},\n"b": {\n"width": "BAD"}',
    "nested": f'"a": {{\n"a": {{\n"a":\n{LID},\n"width": "BAD"}}}},\n"width": "BAD"',
    "list": f'"parts": [\n1,\n{GOOD},\n{LID},\n2],\n"b": {{"@list": [\n{GOOD},\n{LID}]}},\n"width": "BAD"',
    "long list": '"parts": [' + "1,\n" * 300 + f"{LID}]",
    "large": '"lid": [' + f"{GOOD},\n" * 1500 + f"{LID},\n{GOOD}]",
    "graph": f'"@graph": [\n{GOOD},\n{LID}],\n"width": "BAD"',
    "only a graph": f'"@graph": [\n{GOOD},\n{LID}]',
    "graph container": f'"graphs": [\n{GOOD},\n{LID}],\n"width": "BAD"',
    "reverse": f'"id": "a", "@reverse": {{"lid": [\n{GOOD},\n{LID}]}},\n"width": "BAD"',
    "reverse term": f'"id": "a", "lidOf": [\n{GOOD},\n{LID}]',
    "included": f'"@included": [\n{GOOD},\n{LID}],\n"width": "BAD"',
    "maps": f'"sizes": {{\n"en": "ok",\n"nl": "BAD"}},\n"byName": {{\n"a": {GOOD},\n"b": {LID}}}',
    "type map": '"byType": {\n"Pot": {"a": 1},\n"Lid": {"a": "BAD"}}',
    "nest": '"more": {"a": 1,\n"width": "BAD"},\n"b": 2',
    "json": '"raw": {"@context": "x", "width": [1, 2]},\n"width": "BAD"',
    "scoped": '"is": "Jar",\n"across": "BAD",\n"box": [\n{"kind": "Pot"},\n{"kind": "Lid", "a": "BAD"}]',
    "late id": '"a": {"is": "Lid",\n"id": "BAD"}',
    "same id": '"id": "a", "b": {"id": "a",\n"width": "BAD"},\n"width": "BAD!"',
    "deep": '"a": {\n' * 120 + '"width": "BAD"' + "}" * 120,
}
XML = """<?xml version="1.0"?>
<!DOCTYPE rdf:RDF [ <!ENTITY ex "http://example.org/"> ]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="&ex;" xmlns:ex="&ex;">
<!-- <Lid> -->
<Pot rdf:about="&ex;pot" ex:note="a > b">
{}
</Pot>
</rdf:RDF>"""
XML_GOOD, XML_LID = '<Lid ex:colour="red"/>', '<Lid ex:note="BAD">\n<a>é</a>\n</Lid>'
RDF_XML = {
    "alike": f"<lid>\n{XML_GOOD}\n</lid><lid>\n{XML_LID}\n</lid><lid>\n{XML_LID}</lid>",
    "values": "<width>1</width>\n<width>BAD</width>\n<width><![CDATA[<BAD>]]></width>\n<width>2</width>",
    "attribute": '<lid><Pot ex:a="long"\nex:width="BAD"\nex:b="long"/></lid>\n<lid\nex:width="BAD"/>',
    "resource": '<lid rdf:parseType="Resource" xml:lang="BAD">\n<rdf:type rdf:resource="&ex;Lid"/>\n</lid>',
    "collection": f'<parts rdf:parseType="Collection">\n{XML_GOOD}\n{XML_LID}\n{XML_GOOD}\n</parts>',
    "literal": '<a rdf:parseType="Literal"><Lid>\n<width>long</width></Lid></a>\n<width>BAD</width>',
}


def document(members):
    return f'{{"@context": {json.dumps(CONTEXT)},\n{members}}}'


def bad_lines(text):
    return [number for number, line in enumerate(text.split("\n"), 1) if "BAD" in line]


@pytest.mark.parametrize(
    ("name", "text"),
    [pytest.param("a.jsonld", document(text), id=f"json {case}") for case, text in JSON_LD.items()]
    + [pytest.param("a.rdf", XML.format(text), id=f"xml {case}") for case, text in RDF_XML.items()],
)
def test_each_finding_is_at_its_line(project, name, text):
    ran = check(project.write(name, text), "--shapes", project.write("shapes.ttl", SHAPES))
    assert [report[1] for report in ran.reports if report[3] == "shape"] == bad_lines(text)
    assert [item for item in json.loads(ran.out)["findings"] if "_:" in f"{item['message']}{item['hint']}"] == []


def test_also_in_files_that_are_merged(project):
    texts = {"a.jsonld": document(JSON_LD["alike"]), "b.rdf": XML.format(RDF_XML["alike"])}
    paths = [project.write(name, text) for name, text in texts.items()]
    ran = check(*paths, "--merge", "--shapes", project.write("shapes.ttl", SHAPES))
    assert [report[:2] for report in ran.reports] == [(name, line) for name in texts for line in bad_lines(texts[name])]


def test_a_blank_node_has_the_authors_label_or_one_that_says_where_it_is(project):
    text = document('"a": {"id": "_:mine", "is": "Lid"},\n"b": {"is": "Lid", "lidOf": {"id": "pot"}}')
    out = check(project.write("a.jsonld", text), "--shapes", project.write("shapes.ttl", SHAPES)).out
    assert ('"message": "_:mine:' in out, '"message": "_:at-line-3:' in out) == (True, True)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.jsonld", document('"a": {"id": "x"},\n"b": {\n"id": ["BAD"],\n"c": 1}')),
        ("a.jsonld", document('"a": 1,\n"b": {"@value": "x",\n"@language": {"BAD": 1}},\n"c": 1')),
        ("a.jsonld", '{"@context": {\n"a": "urn:a",\n"b": {"@id": "urn:b", "@container": "BAD"},\n"c": "urn:c"}}'),
        ("a.rdf", XML.format("<a>1</a>\n\n  BAD\n\n<b>2</b>")),
        ("a.rdf", XML.format('<a>1</a>\n<b><Lid rdf:about="BAD" rdf:nodeID="b"/></b>\n<b>2</b>')),
        ("a.rdf", XML.format("<a>1</a>\n<BAD:b>2</BAD:b>\n<b>2</b>")),
        ("a.rdf", XML.format("<a>1</a>\n<rdf:Description>BAD</rdf:Description>\n<b>2</b>")),
    ],
)
def test_so_is_a_fault_of_syntax(project, name, text):
    ran = check(project.write(name, text))
    assert [(report[1], report[3]) for report in ran.reports] == [(*bad_lines(text), "syntax")]


def test_so_is_a_faulty_shape(project):
    text = """{"@context": {"@vocab": "http://www.w3.org/ns/shacl#"}, "@id": "urn:s", "property": [
        {"path": {"@id": "urn:p"}, "minCount": 1},
        {"path": {"@id": "urn:q"},
         "minCount": "BAD"},
        {"path": {"@id": "urn:r"},
         "minCount": "BAD"}]}"""
    ran = check(project.write("a.ttl", "<a> <b> 1 ."), "--shapes", project.write("shapes.jsonld", text))
    assert [report[1] for report in ran.reports if report[3] == "invalid-shape"] == bad_lines(text)
