import re
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.sources.example import Content
from rdf_examples.views.diagram.layout import FIT_WIDTH
from rdf_examples.views.diagram.text_metrics import wrap
from tests.support import EX, SVG, analyser, compact_svg_of, rst, svg_of, svg_texts, with_no_settings, with_prefixes


def groups(svg, css_class):
    return [group for group in svg.iter(f"{SVG}g") if css_class in group.get("class", "").split()]


def corners(svg):
    """The top left corner of each card, by its title."""
    return {
        svg_texts(card)[0]: tuple(map(float, re.findall(r"[-\d.]+", card.get("transform"))))
        for card in groups(svg, "rdf-card")
    }


def test_a_compact_card_has_its_name_types_literals_and_outside_links():
    svg = compact_svg_of(
        EX + 'ex:a a ex:Book, ex:Atlas ; ex:title "Tides" ; ex:see ex:elsewhere ; ex:part ex:b . ex:b ex:n 1 .'
    )
    assert [svg_texts(card) for card in groups(svg, "rdf-card")] == [
        ["ex:a", "ex:Book", "ex:Atlas", "ex:title", '"Tides"', "ex:see", "ex:elsewhere"],
        ["ex:b", "ex:n", "1"],
    ]
    assert [svg_texts(edge) for edge in groups(svg, "rdf-edge")] == [["ex:part"]]


def test_inverse_properties_share_an_edge():
    svg = svg_of(EX + "ex:page ex:memberOf ex:book . ex:book ex:hasMember ex:page .")
    assert [svg_texts(edge) for edge in groups(svg, "rdf-edge")] == [["ex:hasMember", "ex:memberOf"]]


def test_parents_are_above_children_whichever_end_states_the_link():
    at = corners(svg_of(EX + "ex:file ex:fileOf ex:page . ex:page ex:n 1 . ex:book ex:hasMember ex:page ."))
    assert at["ex:book"][1] < at["ex:page"][1] < at["ex:file"][1]


def test_a_setting_names_the_parent_properties():
    text = EX + "ex:page ex:within ex:book . ex:book ex:n 1 ."
    at = corners(svg_of(text, parent_properties=["http://example.org/within"]))
    assert at["ex:book"][1] < at["ex:page"][1]


def card_texts(svg):
    return [text for card in groups(svg, "rdf-card") for text in svg_texts(card)]


def hover_texts(svg):
    return [title.text for title in svg.iter(f"{SVG}title")]


@pytest.mark.parametrize("length", [3, 12])
def test_a_chain_reads_in_its_order(length):
    links = [f"ex:p{n} ex:prev ex:p{n - 1} ." for n in range(length - 1, 0, -1)]
    at = corners(svg_of(EX + " ".join(links) + "ex:p0 a ex:First ."))
    in_order = [at[f"ex:p{n}"] for n in range(length)]
    assert any(all(a[axis] + 20 < b[axis] for a, b in pairwise(in_order)) for axis in (0, 1))


def test_lists_blank_nodes_and_mentions_each_look_their_own_way():
    text = 'ex:a ex:steps ( "boil" ex:b "pour" ) ; ex:size [ ex:cm 1 ] ; ex:see ex:far . ex:b ex:n 1 . [] ex:m 2 .'
    svg = compact_svg_of(EX + text)
    assert [svg_texts(card) for card in groups(svg, "rdf-list")] == [
        ["list of 3", "1", '"boil"', "2", "ex:b", "3", '"pour"']
    ]
    assert [svg_texts(inset) for inset in groups(svg, "rdf-inset")] == [["[ ]", "ex:cm", "1"]]
    assert [svg_texts(card) for card in groups(svg, "rdf-blank")] == [["[ ]", "ex:m", "2"]]
    assert [svg_texts(value) for value in groups(svg, "rdf-mentioned")] == [["ex:far"]]


def test_the_resource_that_a_finding_is_about_is_marked():
    svg = svg_of(EX + "ex:a ex:p ex:b . ex:b <http://purl.org/dc/terms/titel> 1 .")
    assert [svg_texts(card)[0] for card in groups(svg, "rdf-marked")] == ["ex:b"]


def test_long_iris_are_short_and_stay_distinct():
    stem = "https://repository.example.org/rest/3b/6f/c3/25/3b6fc325-f6ca-41d8-b91e-8c5db3be8c13"
    tail = "an_uncommonly_long_collection_name/3/pages/page_29/files"
    iris = [f"{stem}/{middle}/{tail}{end}" for middle in ("maps", "books") for end in ("1", "2")]
    iris += ["http://example.org/a", "https://example.org/a"]
    svg = svg_of("".join(f"<{iri}> a <urn:C> ." for iri in iris))
    titles = ["".join(svg_texts(card)[:-1]) for card in groups(svg, "rdf-card")]
    assert len(set(titles)) == len(iris)
    assert max(map(len, titles)) < 60
    assert set(iris[:4]) <= set(hover_texts(svg))


def test_what_is_cut_or_folded_says_so_and_is_there_on_hover():
    literal = "word " * 200 + "end"
    svg = svg_of(EX + f'ex:a ex:note "{literal}" ; ex:has ' + ", ".join(f"ex:v{n}" for n in range(48)) + " .")
    assert [text[-1] for text in card_texts(svg) if "word" in text] == ["d", "d", "…"]
    assert card_texts(svg)[-2:] == ["ex:v4", "and 43 more"]
    assert f'"{literal}"' in hover_texts(svg)
    assert hover_texts(svg)[-1].endswith("ex:v47")


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ('"1901-01-01"^^xsd:dateTime', ['"1901-01-01"', "^^xsd:dateTime"]),
        ("a ex:Publication, ex:Event", ["a ex:Publication, ", "ex:Event"]),
        ("vocabulary:aLongLocalName", ["vocabulary:", "aLongLocalName"]),
    ],
)
def test_a_name_is_broken_only_if_it_is_longer_than_a_line(text, lines):
    assert wrap(text, 120) == lines


@pytest.mark.parametrize(("form", "differs_by"), [("compact", "ex:p{} 1"), ("graph", "a ex:C{}")])
def test_past_the_limit_a_part_is_drawn(form, differs_by):
    text = "".join(f"ex:n{n} ex:next ex:n{n + 1} ; {differs_by.format(n)} ." for n in range(900))
    svg = svg_of(EX + text, diagram=form)
    assert len(groups(svg, "rdf-card")) == 40
    assert svg_texts(groups(svg, "rdf-note")[0])[0].startswith("Showing 40 of 900 resources.")


@pytest.mark.parametrize("size", [6, 14])
def test_every_link_is_an_edge_or_a_row(size):
    links = [(a, b) for a in range(size) for b in range(size) if (a * 7 + b * 3) % 4 == 0]
    text = EX + "".join(f"ex:n{n} a ex:C ." for n in range(size))
    svg = svg_of(text + "".join(f"ex:n{a} ex:p{a}to{b} ex:n{b} ." for a, b in links))
    assert {f"ex:p{a}to{b}" for a, b in links} <= set(svg_texts(svg))


def test_relationships_only():
    text = EX + 'ex:a ex:title "t" ; ex:has ex:b, ex:far ; ex:rights <http://other.example/r> . ex:b ex:n 1 .'
    drawing = analyser().analyse(Content(text, relationships_only=True)).views.drawing
    svg = ElementTree.fromstring(drawing.svg_file({}))
    assert card_texts(svg) == ["ex:a", "ex:b", "ex:far"]
    assert "Relationships only." in svg_texts(svg)


def test_a_class_has_one_colour_across_a_site(project):
    project.configure(rdf_colours={"pcdm:Object": "#123456"})
    project.write("one.rst", rst(with_prefixes("ex:a a ex:Pot . ex:b a ex:Jug . ex:c a pcdmworks:Work .")))
    project.write("two.rst", rst(EX + "ex:d a ex:Cup . ex:b a ex:Jug ."))
    built = project.build()
    one, two = ([card["fill"] for card in built.page(name).select(".rdf-card .rdf-colour")] for name in ("one", "two"))
    assert (one[1], one[2], len({*one, *two})) == (two[1], "#123456", 4)
    assert [text.text for text in built.page("one").select(".rdf-legend text")] == ["ex:Pot", "ex:Jug", "pcdm:Object"]


nodes = st.integers(0, 5)
links = st.lists(st.tuples(nodes, st.sampled_from(["next", "prev", "hasMember", "isAPartOf"]), nodes), max_size=20)


@settings(max_examples=150)
@given(links, st.lists(st.integers(0, 90), min_size=6, max_size=6), st.sampled_from(["graph", "compact"]))
def test_any_six_cards_fit_the_column(links, lengths, form):
    text = EX + "".join(f'ex:n{n} ex:note "{"w" * length}" .' for n, length in enumerate(lengths))
    text += "".join(f"ex:n{a} ex:{verb} ex:n{b} ." for a, verb, b in links)
    drawing = with_no_settings().analyse(Content(text, diagram=form)).views.drawing
    assert drawing.width <= FIT_WIDTH + 13


def test_an_example_with_no_statements_has_no_diagram_tab(project):
    project.write("index.rst", rst(EX) + rst(EX + "ex:a ex:p 1 .", title=""))
    boxes = project.build().page("index").select(".rdf-example")
    assert [len(box.select("[data-view=diagram]")) for box in boxes] == [0, 1]
