"""Data files that are not Turtle, or are not called so."""

import json

import pytest

from tests.support import check, run_command

FOAF = "http://xmlns.com/foaf/0.1/"
XML = f"""<?xml version="1.0"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:foaf="{FOAF}">
  <foaf:Person rdf:about="urn:x:a"><foaf:name>A</foaf:name></foaf:Person>
  <foaf:Person rdf:about="urn:x:b">
    <foaf:nmae>B</foaf:nmae>
  </foaf:Person>
</rdf:RDF>"""
JSON = json.dumps({"@context": {"foaf": FOAF}, "@id": "urn:x:a", "foaf:knows": {"foaf:nmae": "B"}}, indent=1)
TURTLE = f"# A note.\n@prefix foaf: <{FOAF}> .\n<a> foaf:nmae 1 ."
FILES = {
    "a.rdf": XML,
    "a.xml": XML,
    "a.jsonld": JSON,
    "a.json": JSON,
    "a.nq": f'<urn:a> <urn:p> "x"^^<urn:t> <urn:g> .\n_:b <{FOAF}nmae> "B"@en _:g .\n<urn:a> <urn:p> <urn:b> .\n',
    "a.trig": f"PREFIX foaf: <{FOAF}>\n{{ [] a [] }}\nGRAPH <g> {{ <a> foaf:nmae 1 . }}\n[] {{ }} <h> {{ <a> a [] }}",
    "a.owl": TURTLE,
    "a.txt": TURTLE,
    "data": TURTLE,
}


@pytest.mark.parametrize("name", FILES)
def test_a_named_file_is_read_and_its_finding_is_at_its_line(project, name):
    [line] = [number for number, text in enumerate(FILES[name].split("\n"), 1) if "nmae" in text]
    path = project.write(name, FILES[name])
    assert [(report[1], report[3]) for report in check(path).reports] == [(line, "unknown-term")]
    assert FILES[name].split("\n")[line - 1] in run_command("check", "--fix", path).out
    assert path.read_text() == FILES[name]


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("a.rdf", XML.replace("</foaf:nmae>", ""), 6),
        ("a.jsonld", JSON.replace('"B"', "B"), 7),
        ("a.jsonld", '{"@context": "https://example.org/context"}', 1),
        ("a.trig", "<g> {\n<a> <b> }", 2),
    ],
)
def test_a_faulty_one(project, name, text, line):
    assert [(report[1], report[3]) for report in check(project.write(name, text)).reports] == [(line, "syntax")]


def test_in_a_folder_a_new_kind_needs_its_suffix_and_is_named_without(project):
    for name, text in (FILES | {"package.json": "{}", "notes.txt": "Notes."}).items():
        project.write(name, text)
    passed = json.loads(check(project.source).out)
    assert (passed["examples"], [item["count"] for item in passed["not_checked"]]) == (0, [1] * 8)
    assert passed["not_checked"][0]["hint"] == "--suffix .json reads them"
    ran = check(project.source, "--suffix", ".json", "--suffix", "RDF")
    assert [report[0] for report in ran.reports] == ["a.json", "a.rdf"]


def test_a_finding_in_rdf_xml_spells_a_term_as_the_file_does(tmp_path):
    """XML Schema's own namespace has no `#`, and many files declare it without using it."""
    (tmp_path / "a.rdf").write_text(
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:t="http://purl.org/dc/terms/"\n'
        'xmlns:xsd="http://www.w3.org/2001/XMLSchema">'
        '<rdf:Description rdf:about="urn:x:a"><t:Title>A</t:Title></rdf:Description></rdf:RDF>'
    )
    (finding,) = json.loads(check(tmp_path / "a.rdf").out)["findings"]
    assert (finding["message"].split()[0], finding["hint"]) == ("t:Title", "did you mean t:title?")
