import json

import pytest

TRIPLE = '<http://example.org/a> <http://purl.org/dc/terms/Title> "🌊" .'
JSON_LD = """{
  "@context": {"dct": "http://purl.org/dc/terms/"},
  "@id": "urn:x:a", "dct:alternative": "🌊", "dct:Title": "A"
}"""
RDF_XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dct="http://purl.org/dc/terms/">
  <rdf:Description rdf:about="urn:x:a"><dct:Title>café</dct:Title></rdf:Description>
</rdf:RDF>"""


def marked(text, finding):
    return text.encode("utf-16-le")[2 * finding["start"] : 2 * finding["end"]].decode("utf-16-le")


@pytest.mark.parametrize("is_file", [True, False])
@pytest.mark.parametrize(
    ("text", "name", "format", "mark"),
    [
        (JSON_LD, "a.jsonld", "JSON-LD", "dct:Title"),
        (RDF_XML, "a.rdf", "RDF/XML", "dct:Title"),
        (TRIPLE, "a.nt", "Turtle", "dc/terms/Title"),
    ],
)
def test_each_format_is_read_and_its_finding_is_marked_in_its_own_text(answer, text, name, format, mark, is_file):
    found = answer(text, with_views=True, fileName=name * is_file)
    (finding,) = found["findings"]
    assert (found["format"], finding["code"]) == (format, "unknown-term")
    assert mark in marked(text, finding)
    assert "diagram" in [view["name"] for view in found["views"]]
    assert bool(finding["fix"]) == (format == "Turtle")


@pytest.mark.parametrize(("text", "format"), [(JSON_LD[:-1], "JSON-LD"), (RDF_XML[:-3], "RDF/XML")])
def test_what_is_broken_is_explained_as_what_it_was_meant_to_be(answer, text, format):
    found = answer(text, with_views=True, fileName="")
    assert (found["format"], [finding["code"] for finding in found["findings"]]) == (format, ["syntax"])
    assert found["views"] == []


def test_a_context_elsewhere_is_not_fetched_and_the_hint_is_one_that_a_reader_can_take(answer):
    (finding,) = answer('{"@context": "https://example.org/c", "@id": "urn:x:a"}', fileName="")["findings"]
    assert "nothing is fetched" in finding["message"]
    assert finding["hint"].startswith("put the context itself into the text")


def test_keys_that_the_context_drops_are_named(answer):
    found = answer('{"@context": {}, "@id": "urn:x:a",\n"title": "A"}', fileName="a.jsonld")
    assert '"title" (a.jsonld:2)' in found["notChecked"][0]


def test_xml_is_read_in_the_encoding_that_it_names(session, answer):
    decoded = json.loads(session.decode(RDF_XML.encode("latin-1")))
    assert decoded == {"text": RDF_XML, "undecodable": None}
    assert "café" in str(answer(RDF_XML, with_views=True, fileName="a.rdf")["views"]).replace("\\xe9", "é")


def test_an_example_is_turtle_whatever_it_looks_like(answer):
    assert answer(JSON_LD)["format"] == "Turtle"
