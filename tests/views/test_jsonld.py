import json

import pytest

from rdf_examples.rdf import readback
from rdf_examples.rdf.triples import Literal
from rdf_examples.views import jsonld
from tests.support import EX, analyse, canonical, canonical_jsonld


def converted(turtle, **settings):
    text = analyse(EX + turtle, **settings).views.jsonld
    assert canonical_jsonld(text) == canonical(EX + turtle)
    return json.loads(text)


def test_it_reads_like_the_turtle():
    document = converted("""
        @prefix unused: <urn:unused:> .
        ex:z a ex:Book ; ex:title "Tides"@en-GB ; ex:pages 12 ; ex:bound true ; ex:in ex:a ;
            ex:size [ ex:cm 20 ] ; ex:plates ( ex:p1 ex:p2 ) .
        ex:a ex:note "x", ex:z .
    """)
    assert document == {
        "@context": {"ex": "http://example.org/", "ex:in": {"@type": "@id"}, "ex:plates": {"@type": "@id"}},
        "@graph": [
            {
                "@id": "ex:z",
                "@type": "ex:Book",
                "ex:title": {"@value": "Tides", "@language": "en-GB"},
                "ex:pages": 12,
                "ex:bound": True,
                "ex:in": "ex:a",
                "ex:size": {"ex:cm": 20},
                "ex:plates": {"@list": ["ex:p1", "ex:p2"]},
            },
            {"@id": "ex:a", "ex:note": ["x", {"@id": "ex:z"}]},
        ],
    }
    assert list(document["@graph"][0])[2:] == [
        "ex:title",
        "ex:pages",
        "ex:bound",
        "ex:in",
        "ex:size",
        "ex:plates",
    ]


@pytest.mark.parametrize(
    "turtle",
    [
        "@prefix o: <http://example.org/GO_> . o:1 ex:p o:2 .",
        "ex:a ex:p ex:b . @prefix ex: <urn:other:> . ex:a ex:p ex:b . @prefix k: <urn:k:> . k:a k:p 1 .",
        "ex:a ex:p ( ( 1 ex:b ) () [ ex:q 1 ] ) .",
        "_:a ex:p [ ex:p _:a ] . _:b1 ex:p [] , [] .",
        "ex:a a [ ex:p 1 ], 'text', ex:C .",
        "ex:a ex:p " + "[ ex:p " * 40 + "1" + " ]" * 40 + " .",
    ],
)
def test_awkward_graphs_keep_the_pretty_form(turtle):
    assert "@context" in converted(turtle)


def test_a_long_list_is_one_list():
    document = json.loads(analyse(EX + "ex:a ex:p (" + " 1" * 3000 + ") .").views.jsonld)
    assert document["ex:p"] == {"@list": [1] * 3000}


def test_a_site_context_is_used(tmp_path):
    context = {"id": "@id", "in": {"@id": "http://example.org/in", "@type": "@id"}}
    (tmp_path / "context.jsonld").write_text(json.dumps({"@context": context}))
    document = converted("ex:a ex:in ex:b .", context="context.jsonld", root=tmp_path)
    assert document == {"@context": context, "id": "http://example.org/a", "in": "http://example.org/b"}


def test_a_site_context_that_cannot_hold_the_graph_gives_way():
    document = converted("ex:a ex:at <geo:1,2> .", context={"geo": "http://example.org/geo#"})
    assert "geo" not in document["@context"]


def test_a_wrong_document_is_never_published(monkeypatch):
    monkeypatch.setattr(jsonld._JsonLdWriter, "_literal", lambda self, literal: "something else")
    analysis = analyse(EX + "ex:a ex:p 1 .")
    assert ([fault.code for fault in analysis.faults], analysis.views.jsonld) == (["round-trip"], None)


@pytest.mark.parametrize(
    "other",
    [
        [("a:a", "a:p", "_:z"), ("_:z", "a:p", Literal("1"))],
        [
            ("a:a", "a:p", "_:z"),
            ("a:a", "a:p", "_:w"),
            ("_:z", "a:p", Literal("1")),
            ("_:w", "a:p", Literal("01")),
        ],
        [("a:a", "a:p", "_:z"), ("_:z", "a:p", Literal("1")), ("_:w", "a:p", Literal("1"))],
    ],
)
def test_the_comparison_tells_graphs_apart(other):
    twins = [
        ("a:a", "a:p", "_:x"),
        ("a:a", "a:p", "_:y"),
        ("_:x", "a:p", Literal("1")),
        ("_:y", "a:p", Literal("1")),
    ]
    assert not readback.same_graph(twins, other)
