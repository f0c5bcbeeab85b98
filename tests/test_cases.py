"""The small inputs in cases/turtle, each with the result that its row of expected.tsv gives."""

import json

import pytest

from tests.support import CASES, analyse, canonical, canonical_jsonld, findings, rows, svg_of, svg_texts

ROWS = rows(CASES / "turtle/expected.tsv")


def case(name):
    return (CASES / "turtle" / f"{name.removesuffix('.ttl')}.ttl").read_text()


def jsonld(name):
    return json.loads(analyse(case(name)).views.jsonld)


@pytest.mark.parametrize("row", [row for row in ROWS if row["code"] == "clean"], ids=lambda row: row["file"])
def test_clean(row):
    text = case(row["file"])
    analysis = analyse(text)
    assert analysis.faults == ()
    assert canonical_jsonld(analysis.views.jsonld) == canonical(text)
    assert svg_texts(svg_of(text))
    assert analyse(text) == analysis


@pytest.mark.parametrize("row", [row for row in ROWS if row["code"] != "clean"], ids=lambda row: row["file"])
def test_faulty(row):
    first, _, last = row["lines"].partition("-")
    found = findings(case(row["file"]))
    assert {finding.code for finding in found} == {row["code"]}
    assert all(int(first) <= finding.line <= int(last or first) for finding in found)


@pytest.mark.parametrize(
    ("name", "hints"),
    [
        ("single-caret", ["^^"]),
        ("missing-semicolon", ["';' at the end of line 2"]),
        ("no-final-dot", ["ends with a dot"]),
        ("trig-block", ["looks like TriG"]),
        ("placeholder-host", ["placeholder"]),
        ("unknown-terms", ["owl:Class", "dcmitype:Image", "", "dct:publisher"]),
        ("bracketed-name", ["shop:kettle", "xs:string"]),
        ("class-as-property", ["a class follows 'a'", "a property goes between"]),
        ("ill-typed-literals", ["xsd:date", "xsd:dateTime", '"true"', '"12"', '"1902"', "T05", "xsd:double", "T05"]),
        ("three-undeclared-prefixes", ["@prefix ore: <", "@prefix iana: <", "did you mean pcdm:?"]),
    ],
)
def test_hints(name, hints):
    for finding, words in zip(findings(case(name)), hints, strict=True):
        assert words in (finding.hint or "")


def test_a_missing_separator_is_a_warning():
    assert [finding.severity for finding in findings(case("namespace-without-separator"))] == ["warning"]


def test_rdf_1_2_is_a_warning_and_the_turtle_is_shown():
    analysis = analyse(case("rdf-1-2"))
    assert [(fault.severity, "JSON-LD 1.1" in fault.message) for fault in analysis.faults] == [("warning", True)]
    assert (analysis.views.turtle, analysis.views.jsonld) == (case("rdf-1-2"), None)


def test_a_suppressed_invalid_iri_has_all_its_views():
    analysis = analyse(case("placeholder-host"), suppressed=("invalid-iri",))
    assert analysis.status == "valid"
    assert json.loads(analysis.views.jsonld)["@context"]["repo"] == "http://[your-server]/"
    assert analysis.views.drawing


def test_every_view_keeps_lexical_forms():
    views = analyse(case("lexical-forms")).views
    drawn = "".join(svg_texts(svg_of(case("lexical-forms"))))
    for form in ("007", "05:06:07Z", "+02:00", "PT90M", "0.0000001", "1.50e0", "+1.50", "en-GB"):
        assert form in views.jsonld
        assert form in drawn


def test_relative_iris_use_the_base():
    views = analyse(case("relative-iris"), base="https://library.example/shelf/").views
    assert json.loads(views.jsonld)["ex:manual"] == "https://library.example/shelf/manual.pdf"
    assert views.turtle_file.startswith("@base <https://library.example/shelf/> .\n")


def test_doubles_and_big_integers_stay_strings():
    values = [jsonld("doubles")[key]["@value"] for key in ("ex:litres", "ex:fine", "ex:count")]
    assert values == ["2.0E0", "0.30000000000000004", "9007199254740993"]


def test_prefixes_that_cannot_be_terms_stay_out_of_the_context():
    assert "" not in jsonld("empty-prefix")["@context"]
    assert "geo" not in jsonld("prefix-is-a-scheme")["@context"]
    assert "ex" in jsonld("prefix-is-a-scheme")["@context"]


def test_the_diagram_shows_each_text_exactly():
    texts = svg_texts(svg_of(case("label-escapes")))
    assert {'"<b> and <i>"', '"D:\\"', '"C:\\New\\lid"', '"salt &amp; tea"', '"say \\"hi"'} <= set(texts)
