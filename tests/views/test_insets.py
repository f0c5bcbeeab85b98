"""Blank nodes that are folded into their holder's card. The compact form has them in examples of any size."""

import re
from xml.etree import ElementTree

import pygraphviz
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.analysis.result import Output
from rdf_examples.sources.example import Content
from rdf_examples.views.diagram.layout import FIT_WIDTH
from tests.support import EX, SVG, analyse, analyser, compact_svg_of, svg_of, svg_texts, with_prefixes
from tests.views.test_diagram import card_texts, groups, hover_texts
from tests.views.test_generated_graphs import HEADER, documents
from tests.views.test_lanes import assert_clear, assert_in_one_column, cards

RECORD = 'ex:a ex:title [ a ex:Title ; ex:main "Tides" ; ex:by [ ex:name "Ann" ] ] ; ex:year 1901 .'
ROWS = ["ex:a", "ex:title", "a ex:Title", "ex:main", '"Tides"', "ex:by", "[ ]", "ex:name", '"Ann"', "ex:year", "1901"]
CHAIN = "ex:a ex:next ex:b . ex:b ex:next ex:c . ex:c ex:n 1 ."


def titles(svg):
    return [svg_texts(card)[0] for card in groups(svg, "rdf-card")]


def sentences(text, **options):
    return (
        analyser(diagram="compact")
        .analyse(Content(with_prefixes(text), is_block=True, **options))
        .views.drawing.sentences
    )


def svg_of_block(text, **settings):
    drawing = analyser(diagram="compact", **settings).analyse(Content(with_prefixes(text), is_block=True)).views.drawing
    return ElementTree.fromstring(drawing.svg_file({}))


def is_red(inset):
    return any(rect.get("fill") == "#e5352b" for rect in inset.findall(f"{SVG}rect"))


@pytest.mark.parametrize("rest", ["", "ex:b ex:about ex:a .", CHAIN], ids=["alone", "ranks", "lanes"])
def test_a_leaf_is_rows_of_its_holder_on_screen_and_in_print(rest):
    drawing = analyser(diagram="compact").analyse(Content(EX + RECORD + rest), Output.PRINT).views.drawing
    svg = ElementTree.fromstring(drawing.svg_file({}))
    assert svg_texts(groups(svg, "rdf-card")[0]) == ROWS
    assert (drawing.classes, groups(svg, "rdf-blank")) == ((), [])
    printed = ElementTree.fromstring(pygraphviz.AGraph(string=drawing.dot({})).draw(format="svg", prog="dot"))
    assert svg_texts(printed)[: len(ROWS)] == ROWS
    for picture in (svg, printed):
        lefts = {text.text: float(text.get("x")) for text in picture.iter(f"{SVG}text")}
        indents = [lefts[name] - lefts["ex:title"] for name in ("ex:year", "ex:main", "ex:by", "ex:name")]
        assert indents == pytest.approx([0, 11, 11, 22], abs=2)


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        (RECORD, 'ex:a: ex:title [a ex:Title; ex:main "Tides"; ex:by [ex:name "Ann"]]; ex:year 1901.'),
        ("ex:a ex:p [], 1 .", "ex:a: ex:p [ ]; ex:p 1."),
        ("ex:a ex:p _:x . _:x a ex:C .", "ex:a: ex:p [_:x a ex:C]."),
        ("ex:a ex:p ( 7 [ ex:q 8 ] ) .", "ex:a: ex:p [list of 2; 1 7; 2 [ex:q 8]]."),
        ("ex:a a [ ex:q 1 ] .", "ex:a: rdf:type [ex:q 1]."),
        ("ex:a ex:p [ ex:partOf ex:a ] .", "ex:a: ex:p [ex:partOf ex:a]."),
        ("_:x ex:p _:y . _:y ex:q _:x .", "_:x: ex:p [_:y; ex:q _:x]."),
        ("ex:a ex:p [ ex:q 1, ... ; ... ], [ ex:q ... ], ... .", "ex:a: ex:p [ex:q 1, …; …]; ex:p [ex:q …]; ex:p …."),
    ],
)
def test_the_description_has_it_in_brackets(text, sentence):
    assert sentences(text) == (sentence,)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ex:a ex:p _:x . ex:b ex:p _:x . _:x ex:n 1 .", ["ex:a", "ex:b", "_:x"]),
        ("ex:a ex:p _:x ; ex:q _:x . _:x ex:n 1 .", ["ex:a", "_:x"]),
        ("ex:a ex:p [ ex:q ex:b ] . ex:b ex:n 1 .", ["ex:a", "[ ]", "ex:b"]),
        ("[] ex:about ex:a . ex:a ex:n 1 .", ["[ ]", "ex:a"]),
        ("_:x ex:p _:y . _:y ex:p _:z . _:z ex:p _:x .", ["_:x", "_:y", "_:z"]),
    ],
)
def test_one_that_is_shared_or_leads_on_is_a_card(text, expected):
    assert titles(compact_svg_of(EX + text)) == expected


def test_the_legend_explains_italics_in_an_inset():
    [legend] = groups(compact_svg_of(EX + "ex:a ex:p [ ex:q [ ex:see ex:far ] ] ."), "rdf-legend")
    assert svg_texts(legend) == ["ab", "not described here"]


def test_a_chain_of_blank_nodes_keeps_its_lane():
    svg = compact_svg_of(EX + "ex:a ex:first _:x . _:x ex:next _:y . _:y ex:next _:z . _:z ex:n 1 .")
    assert_in_one_column(svg, ["_:x", "_:y", "_:z"])


@pytest.mark.parametrize("form", ["graph", "compact"])
def test_deep_nesting_fits_and_loses_nothing(form):
    opening = "".join(f'[ ex:aPropertyWithQuiteALongName{n} "{"word " * 9}" ; ex:in ' for n in range(20))
    svg = svg_of(EX + f"ex:a ex:in {opening} 1 {']' * 20} .", diagram=form)
    assert ("".join(card_texts(svg)).count("word"), int(svg.get("width")) <= 880) == (180, True)
    assert_clear(svg)


@pytest.mark.parametrize("form", ["graph", "compact"])
def test_six_cards_with_deep_insets_fit_the_column(form):
    inset = f'[ ex:{"long" * 20} "{"w" * 90}" ; ex:in ' * 6 + "1" + "]" * 6
    text = "".join(f"ex:n0 ex:has ex:n{n} . ex:n{n} ex:p {inset} ." for n in range(6))
    assert analyse(EX + text, diagram=form).views.drawing.width <= FIT_WIDTH + 13


@pytest.mark.parametrize("faulty", ["[ dcterms:titel 1 ]", "[ a dcterms:Agnet ]", '( 1 "x"^^xsd:date )'])
def test_a_finding_marks_the_card_and_the_inset(faulty):
    svg = compact_svg_of(with_prefixes(f"ex:a ex:p [ ex:q {faulty} ], [ ex:q 1 ] ; ex:r ex:b . ex:b ex:n 1 ."))
    assert [svg_texts(card)[0] for card in groups(svg, "rdf-marked")] == ["ex:a"]
    assert list(map(is_red, groups(svg, "rdf-inset"))) == [False, True, False]


def test_an_inset_has_the_number_of_its_bracket_in_the_turtle():
    views = analyse(EX + RECORD, diagram="compact").views
    brackets = re.findall(r'data-rdf="(\d+)"[^>]*>\[', "".join(views.turtle_html))
    insets = groups(ElementTree.fromstring(views.drawing.svg_file({})), "rdf-inset")
    assert [(inset.get("data-rdf"), svg_texts(inset)[-1]) for inset in insets] == [(n, '"Ann"') for n in brackets]
    assert len(brackets) == 2


def test_past_the_limit_findings_gaps_and_other_properties_keep_their_insets():
    values = [f"[ ex:n {n} ]" for n in range(100, 130)] + ["[ dcterms:titel 1 ]", "[ ex:m ... ]"]
    plain = " ; ".join(f"ex:p{n} {n}" for n in range(30))
    svg = svg_of_block(f'ex:a {plain} ; ex:has {", ".join(values)} ; ex:title [ ex:main "T" ] .', max_cards=5)
    assert [svg_texts(inset)[1:] for inset in groups(svg, "rdf-inset")] == [
        ["ex:n", "100"],
        ["ex:n", "101"],
        ["dcterms:titel", "1"],
        ["ex:m", "…"],
        ["ex:main", '"T"'],
    ]
    assert (card_texts(svg)[-1], hover_texts(svg)[-2].endswith("ex:has")) == ("and 8 more", True)


def test_a_gap_shows_after_rows_that_are_folded_away():
    facts = " ; ".join(f"ex:p{n} {n}" for n in range(30))
    assert card_texts(svg_of_block(f"ex:a ex:p [ {facts} ; ... ] ."))[-2:] == ["…", "and 7 more"]


def test_past_the_limit_an_inset_takes_one_line():
    svg = compact_svg_of(EX + "ex:a ex:has " + ", ".join(f"[ ex:n {n} ]" for n in range(12)) + " .", max_cards=2)
    assert card_texts(svg)[-3:] == ["[ex:n 5]", "[ex:n 6]", "and 5 more"]
    assert hover_texts(svg)[-1].endswith("[ex:n 11]")


@pytest.mark.parametrize("odd", ["dcterms:titel 1", "ex:n ..."])
def test_a_card_whose_inset_has_a_finding_or_a_gap_is_not_one_of_a_run(odd):
    rows = (f"ex:a ex:has ex:r{n} . ex:r{n} ex:p [ {odd if n == 30 else 'ex:n 1'} ] ." for n in range(60))
    assert "ex:r30" in titles(svg_of_block("".join(rows)))


def test_relationships_only_keeps_types_findings_and_gaps():
    text = 'ex:a ex:title [ a ex:Title ; ex:main "T" ] ; ex:size [ ex:cm 1 ] ; ex:more [ ex:q ... ] .'
    text += "ex:a ex:by [ ex:is ex:b ] . ex:b ex:p [ dcterms:titel 1 ] ."
    assert sentences(text, relationships_only=True)[1:] == (
        "ex:a: ex:title [a ex:Title]; ex:more [ex:q …]; ex:by blank node 1.",
        "blank node 1: ex:is ex:b.",
        "ex:b: ex:p [ ].",
    )


def test_a_tall_diagram_hides_nothing_of_a_blank_node():
    facts = " ; ".join(f"ex:p{n} {n}" for n in range(12))
    text = "".join(f"ex:a ex:has ex:leaf{n} . ex:leaf{n} {facts} ." for n in range(20))
    svg = compact_svg_of(EX + text + 'ex:a ex:p _:x ; ex:q _:x . _:x ex:n "shared" . ex:leaf3 ex:p [ ex:n "inset" ] .')
    assert "are collapsed" in " ".join(svg_texts(svg))
    assert {'"shared"', '"inset"'} <= set(card_texts(svg))


@settings(max_examples=150)
@given(documents, st.sampled_from(["graph", "compact"]))
def test_every_number_is_shown_and_every_inset_is_inside_its_card(body, form):
    count = iter(range(1000, 9999))
    body = re.sub(r"\[(?= \w)", lambda _: f"[ ex:id {next(count)} ;", re.sub(r'"(\\.|[^"\\])*"', '"s"', body))
    svg = svg_of(HEADER + body, max_cards=100, diagram=form)
    assert set(re.findall(r"ex:id (\d+)", body)) <= set(card_texts(svg))
    for card, (left, top, right, bottom) in zip(groups(svg, "rdf-card"), cards(svg).values(), strict=True):
        for text in card.iter(f"{SVG}text"):
            assert float(text.get("x")) + float(text.get("textLength", 0)) < right - left
            assert float(text.get("y")) < bottom - top
