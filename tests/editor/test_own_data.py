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


@pytest.mark.parametrize("address", ["https://example.org/c", "beside.jsonld"])
def test_a_context_elsewhere_is_asked_for_until_a_sound_copy_is_given(answer, address):
    text = f'{{"@id": "urn:x:a", "title": "A",\n"@context": "{address}"}}'
    (missing,) = answer(text, fileName="")["findings"]
    assert (missing["context"], missing["hint"][:19]) == (address, "choose a copy of it")

    (broken,) = answer(text, fileName="", contexts={address: '{"@context":\n\n{]'})["findings"]
    assert (broken["context"], marked(text, broken)) == (address, address)
    assert broken["message"].startswith(f"at line 3 of the context {address}: ")

    copy = '{"@context": {"title": "http://purl.org/dc/terms/title"}}'
    found = answer(text, fileName="", contexts={address: copy})
    assert (found["findings"], found["triples"]) == ([], 1)


def test_keys_that_the_context_drops_are_named(answer):
    found = answer('{"@context": {}, "@id": "urn:x:a",\n"title": "A"}', fileName="a.jsonld")
    assert '"title" (a.jsonld:2)' in found["notChecked"][0]


def test_xml_is_read_in_the_encoding_that_it_names(session, answer):
    decoded = json.loads(session.decode(RDF_XML.encode("latin-1")))
    assert decoded == {"text": RDF_XML, "undecodable": None}
    assert "café" in str(answer(RDF_XML, with_views=True, fileName="a.rdf")["views"]).replace("\\xe9", "é")


def test_an_example_is_turtle_whatever_it_looks_like(answer):
    assert answer(JSON_LD)["format"] == "Turtle"
