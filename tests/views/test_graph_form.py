"""The default form of a diagram, in which a link is an arrow whether or not its target is described."""

from itertools import combinations, pairwise
from math import dist
from random import Random
from xml.etree import ElementTree

import pygraphviz
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.analysis.result import Output
from rdf_examples.sources.example import Content
from tests.support import EX, SVG, analyse, analyser, rst, svg_of, svg_texts, with_its_prefixes
from tests.views.test_diagram import groups, hover_texts
from tests.views.test_lanes import assert_clear, assert_in_one_column, book, cards, labels, numbers, overlap

LISTED = "Some relationships are written"
PROXY = "ex:p2 a ore:Proxy ; ore:proxyIn ex:book ; ore:proxyFor ex:page2 ; iana:prev ex:p1 ; iana:next ex:p3 ."


def drawn(text, **settings):
    return svg_of(with_its_prefixes(text), **settings)


def nodes(svg, kind="rdf-card"):
    return [svg_texts(card) for card in groups(svg, kind) if "rdf-card" in card.get("class")]


def arrows(svg):
    """The titles at the two ends of each edge, and its label."""
    titles = {card.get("data-rdf"): svg_texts(card)[0] for card in groups(svg, "rdf-card")}
    return [(*map(titles.get, edge.get("data-rdf-ends").split()), *svg_texts(edge)) for edge in groups(svg, "rdf-edge")]


def words(svg):
    return " ".join(svg_texts(svg))


def test_all_links_to_a_mentioned_resource_meet_at_one_small_node():
    svg = drawn("ex:a dcterms:creator ex:ann . ex:b dcterms:creator ex:ann .")
    assert nodes(svg) == [["ex:a"], ["ex:b"], ["ex:ann"]]
    assert arrows(svg) == [("ex:a", "ex:ann", "dcterms:creator"), ("ex:b", "ex:ann", "dcterms:creator")]
    outlines = [card.find(f"{SVG}rect[@class='rdf-outline']") for card in groups(svg, "rdf-card")]
    assert [bool(outline.get("stroke-dasharray")) for outline in outlines] == [False, False, True]
    assert svg_texts(groups(svg, "rdf-legend")[0]) == ["mentioned, but not described in this example"]


def test_the_text_alternative_and_the_pdf_have_the_new_nodes():
    text = with_its_prefixes('ex:a ex:by ex:ann ; ex:title [ a ex:Title ; ex:main "T" ], [ a ex:Title ] .')
    drawing = analyser().analyse(Content(text), Output.PRINT).views.drawing
    assert drawing.sentences == (
        "ex:a: ex:by ex:ann; ex:title blank node 1; ex:title blank node 2.",
        'blank node 1: a ex:Title; ex:main "T".',
        "blank node 2: a ex:Title.",
        "Mentioned, but not described: ex:ann.",
    )
    graph = pygraphviz.AGraph(string=drawing.dot(dict.fromkeys(drawing.classes, "#000000")))
    printed = svg_texts(ElementTree.fromstring(graph.draw(format="svg", prog="dot")))
    assert {"ex:ann", "ex:by", "a ex:Title"} <= set(printed)
    assert any("mentioned, but not described in this example" in line for line in printed)


@pytest.mark.parametrize(
    "statement",
    [
        "dcterms:license <http://creativecommons.org/licenses/by/4.0/>",
        "dcterms:language <http://id.loc.gov/vocabulary/iso639-2/eng>",
        "foaf:homepage <https://library.example.org/>",
        "ex:contact <mailto:desk@example.org>",
        "acl:mode acl:Read",
        "sh:nodeKind sh:IRI",
    ],
)
def test_a_value_is_a_row_unless_there_would_be_no_arrow(statement):
    predicate = statement.split()[0]
    with_link = drawn(f"ex:a {statement} ; ex:by ex:ann .")
    assert (arrows(with_link), nodes(with_link)[0][1]) == ([("ex:a", "ex:ann", "ex:by")], predicate)
    assert [arrow[2] for arrow in arrows(drawn(f"ex:a {statement} ."))] == [predicate]


def test_a_term_of_the_propertys_own_vocabulary_is_a_value_unless_the_example_describes_such_terms():
    head = "@prefix v: <https://vocabulary.org/> . "
    assert len(arrows(drawn(head + "ex:a v:status v:open ; ex:by ex:ann ."))) == 1
    assert len(arrows(drawn(head + "v:a v:knows v:b ; ex:by ex:ann ."))) == 2


def test_a_value_that_is_also_linked_as_a_resource_gets_both_arrows():
    svg = drawn("ex:a foaf:homepage ex:site ; ex:by ex:ann . ex:ann ex:maintains ex:site .")
    assert ("ex:a", "ex:site", "foaf:homepage") in arrows(svg)


def test_classes_and_properties():
    svg = drawn(
        """ex:Atlas rdfs:subClassOf bf:Work, [ a owl:Restriction ; owl:cardinality 1 ] ;
            owl:equivalentClass schema:Atlas ; rdfs:isDefinedBy ex:terms .
        ex:scale rdfs:domain ex:Atlas ; rdfs:range xsd:string ."""
    )
    assert sorted(arrow[2] for arrow in arrows(svg)) == [
        *("owl:equivalentClass", "rdfs:domain", "rdfs:range", "rdfs:subClassOf", "rdfs:subClassOf")
    ]
    assert cards(svg)["bf:Work"][3] < cards(svg)["ex:Atlas"][1]


def test_many_classes_meet_at_the_superclasses_that_they_share():
    svg = drawn("".join(f"ex:C{n} rdfs:subClassOf ex:Top{n % 4} ." for n in range(16)))
    assert (len(arrows(svg)), len(nodes(svg, "rdf-mentioned"))) == (16, 4)


@pytest.mark.parametrize(
    ("inside", "card"),
    [
        ('a ex:Title ; ex:main "T"', ["a ex:Title", "ex:main", '"T"']),
        ('a ex:Title, ex:Name ; rdfs:label "T"', ["a ex:Title, ex:Name", "rdfs:label", '"T"']),
        ('rdfs:label "T" ; ex:n 1', ['rdfs:label "T"', "ex:n", "1"]),
        ('skos:prefLabel "T"@en, "U"@de', ['skos:prefLabel "T"@en', "skos:prefLabel", '"T"@en', '"U"@de']),
        ('sh:name "T" ; sh:path ex:title', ["sh:path ex:title", "sh:name", '"T"']),
        ("sh:path [ sh:inversePath ex:title ]", ["sh:path […]"]),
        ("ex:n 1", ["[ ]", "ex:n", "1"]),
    ],
)
def test_in_a_small_example_a_blank_node_is_a_card_headed_by_what_it_is(inside, card):
    svg = drawn(f"ex:a ex:p [ {inside} ] .")
    assert (nodes(svg)[1], groups(svg, "rdf-inset"), arrows(svg)[0]) == (card, [], ("ex:a", card[0], "ex:p"))


def test_a_large_example_has_insets_with_the_same_headings():
    shapes = ", ".join(f"[ sh:path ex:p{n} ; sh:class ex:Part ]" for n in range(13))
    svg = drawn(f"ex:Shape sh:targetClass ex:Pot ; sh:property {shapes} .")
    assert [svg_texts(inset)[0] for inset in groups(svg, "rdf-inset")] == [f"sh:path ex:p{n}" for n in range(13)]
    assert arrows(svg) == [("ex:Shape", "ex:Pot", "sh:targetClass")]


def test_a_list_is_numbered_arrows_or_numbered_rows():
    assert nodes(drawn('ex:a ex:steps ( "boil" "pour" ) .'))[1] == ["list of 2", "1", '"boil"', "2", '"pour"']
    svg = drawn("ex:a ex:authors ( ex:zoe ex:ann ) .")
    assert (nodes(svg)[1], [arrow[1:] for arrow in arrows(svg) if arrow[0] == "list of 2"]) == (
        ["list of 2"],
        [("ex:zoe", "1"), ("ex:ann", "2")],
    )
    assert_in_one_column(svg, ["ex:zoe", "ex:ann"])


def test_a_proxy_lies_between_its_neighbours_and_under_its_parent():
    assert_proxy_is_between_its_neighbours(drawn(PROXY))


def assert_proxy_is_between_its_neighbours(svg):
    before, proxy, after, parent, page = map(cards(svg).get, ("ex:p1", "ex:p2", "ex:p3", "ex:book", "ex:page2"))
    assert before[2] < proxy[0] < proxy[2] < after[0]
    assert proxy[1] < before[1] == after[1] < proxy[3]
    assert parent[3] < proxy[1] < proxy[3] < page[1]
    assert len(arrows(svg)) == 4
    assert_clear(svg)


def chain(size):
    return "".join(
        f"ex:p{n} a ore:Proxy ; ore:proxyIn ex:book ; ore:proxyFor ex:page{n} . ex:book pcdm:hasMember ex:page{n} ."
        + f"ex:p{n} iana:prev ex:p{n - 1} . ex:p{n - 1} iana:next ex:p{n} ." * (n > 0)
        for n in range(size)
    )


@pytest.mark.parametrize("size", range(2, 11))
def test_a_small_chain_reads_in_order_and_has_every_link(size):
    svg = drawn(chain(size))
    at = [cards(svg)[f"ex:p{n}"] for n in range(size)]
    assert any(all(one[axis + 2] < other[axis] for one, other in pairwise(at)) for axis in (0, 1))
    assert cards(svg)["ex:book"][3] < at[0][1]
    assert (len({frozenset(arrow[:2]) for arrow in arrows(svg)}), LISTED in words(svg)) == (4 * size - 1, False)


def test_a_short_book_keeps_its_lanes_and_its_other_links_run_beside_them():
    svg = drawn(chain(3) + "".join(f"ex:page{n} a pcdm:Object ." for n in range(3)))
    assert_in_one_column(svg, [f"ex:page{n}" for n in range(3)])
    assert_clear(svg)
    tips = {
        tuple(edge.get("data-rdf-ends").split()): numbers(edge.findall(f"{SVG}path")[-1].get("d"))[:2]
        for edge in groups(svg, "rdf-edge")
    }
    number = {svg_texts(card)[0]: card.get("data-rdf") for card in groups(svg, "rdf-card")}
    for n in range(3):
        x, y = tips[number["ex:book"], number[f"ex:page{n}"]]
        _, top, right, bottom = cards(svg)[f"ex:page{n}"]
        assert (dist([x], [right]) < 1, top < y < bottom) == (True, True)
    assert (svg_texts(svg).count("pcdm:hasMember"), LISTED in words(svg)) == (1, False)


VERBS = ["next", "prev", "hasMember", "isPartOf", "hasARatherLongPropertyName"]


@settings(max_examples=150)
@given(
    st.lists(st.tuples(st.integers(0, 11), st.sampled_from(VERBS), st.integers(0, 17)), max_size=30),
    st.integers(1, 60),
)
def test_a_small_example_has_all_its_links_drawn(links, length):
    links = [link for link in links if link[0] != link[2]]
    text = "".join(f'ex:n{n} ex:note "{"w" * length}" .' for n in {link[0] for link in links})
    svg = svg_of(EX + text + "".join(f"ex:n{a} ex:{verb} ex:n{b} ." for a, verb, b in links))
    in_node = {name: texts[0] for texts in nodes(svg, "rdf-mentioned") for name in texts}
    wanted = {frozenset((f"ex:n{a}", in_node.get(f"ex:n{b}", f"ex:n{b}"))) for a, _, b in links}
    assert {frozenset(arrow[:2]) for arrow in arrows(svg)} == wanted
    assert (LISTED in words(svg), int(svg.get("width")) <= 862) == (False, True)
    assert [pair for pair in combinations([*cards(svg).values(), *labels(svg)], 2) if overlap(*pair)] == []


def test_many_similar_targets_share_one_node():
    svg = drawn("ex:a ex:by ex:ann ; ex:has " + ", ".join(f"ex:v{n}" for n in range(48)) + " .")
    assert nodes(svg)[1:] == [["ex:ann"], [*(f"ex:v{n}" for n in range(5)), "and 43 more"]]
    assert (len(arrows(svg)), hover_texts(svg)[-1].endswith("ex:v47")) == (2, True)


def records(count, fault_in=()):
    facts = " ; ".join(f"ex:p{n} {n}" for n in range(12))
    return "".join(
        f"ex:a ex:has ex:r{n} . ex:r{n} a ex:Record ; ex:own{n} 1 ; {facts} {'; dcterms:titel 1' * (n in fault_in)} ."
        for n in range(count)
    )


def test_similar_cards_fold_to_stay_within_two_screens():
    svg = drawn(records(20, fault_in=[9]))
    assert [texts[0] for texts in nodes(svg)] == [
        *("ex:a", "ex:r0", "ex:r8", "ex:r9", "ex:r10", "ex:r19", "and 7 more like these", "and 8 more like these")
    ]
    assert (int(svg.get("height")) <= 2000, "dcterms:titel" in nodes(svg, "rdf-marked")[0]) == (True, True)


def test_a_finding_on_every_card_does_not_stop_the_folding():
    svg = drawn(records(20, fault_in=range(20)))
    assert (int(svg.get("height")) <= 2000, len(nodes(svg, "rdf-marked"))) == (True, 2)


def test_cards_that_all_differ_shrink_to_their_headers():
    svg = drawn(records(20) + "".join(f"ex:r{n} a ex:Kind{n} ." for n in range(20)))
    assert (int(svg.get("height")) <= 2000, len(nodes(svg)), "are collapsed" in words(svg)) == (True, 21, True)
    assert sum("ex:p11 11" in card.findtext(f"{SVG}title", "") for card in groups(svg, "rdf-card")) == 20


def test_a_book_of_any_length_stays_within_two_screens():
    assert max(int(svg_of(book(Random(size), size)).get("height")) for size in range(4, 30)) <= 2000


def test_no_card_gives_way_to_a_mention():
    svg = drawn("".join(f"ex:a{n} a ex:C{n} ; ex:p{n} ex:b{n} ." for n in range(6)), max_cards=8)
    assert (len(nodes(svg, "rdf-named")), len(arrows(svg))) == (6, 2)
    assert {f"ex:b{n}" for n in range(6)} <= set(svg_texts(svg))


def test_a_finding_in_a_blank_node_marks_its_own_card():
    svg = drawn("ex:a ex:p [ a ex:Title ; dcterms:titel 1 ] .")
    assert [texts[0] for texts in nodes(svg, "rdf-marked")] == ["a ex:Title"]


def test_the_setting_and_the_option_choose_the_form(project):
    text = EX + "ex:a ex:by ex:ann ."
    chosen = (rst(text, f":diagram: {form}", directive="rdf-example::", title="") for form in ("graph", "compact"))
    project.write("index.rst", rst(text) + "".join(chosen))

    def edges():
        return [len(box.select(".rdf-edge")) for box in project.build().page().select(".rdf-example")]

    assert edges() == [1, 1, 0]
    project.configure(rdf_diagram="compact")
    assert edges() == [0, 1, 0]


def test_an_unknown_form_is_refused(project):
    project.write("index.rst", rst(EX + "ex:a ex:p 1 .", ":diagram: small", directive="rdf-example::"))
    built = project.build()
    assert (built.status, "index.rst:4" in built.log, '"graph", or "compact"' in built.log) == (1, True, True)
    project.configure(rdf_diagram="small")
    built = project.build()
    assert (built.status, "rdf_diagram: expected 'graph' or 'compact', not 'small'" in built.log) == (2, True)


def test_the_guidelines_show_their_links(guidelines):
    found = {example["id"]: example["files"] for example in guidelines.examples if "svg" in example["files"]}
    expected = {"collection": 2, "work": 2, "fileset": 1, "file": 1, "proxy": 4, "range": 3}
    for name, files in found.items():
        svg = ElementTree.parse(guidelines.out / files["svg"]).getroot()
        assert int(svg.get("height")) <= 2000, name
        assert LISTED not in words(svg) or len(nodes(svg)) > 12, name
        if name.endswith("-minimum"):
            assert len(arrows(svg)) == expected.pop(name.removesuffix("-minimum")), name
    assert expected == {}


def test_an_example_without_links_is_one_card():
    drawing = analyse(EX + 'ex:a a ex:Book ; ex:title "T" ; ex:same ex:a .').views.drawing
    assert drawing.sentences == ('ex:a: a ex:Book; ex:title "T"; ex:same ex:a.',)


@pytest.mark.parametrize("text", [book(Random(3), 7), EX + "ex:a ex:p " + "[ ex:n 1 ; ex:m 2 ], " * 30 + "1 ."])
def test_a_page_break_cuts_no_text(text):
    svg = svg_of(text, diagram="compact")
    breaks, offset = numbers(svg.get("data-rdf-breaks")), numbers(svg.findall(f"{SVG}g")[1].get("transform"))[1]
    baselines = [
        offset + numbers(card.get("transform"))[1] + float(line.get("y"))
        for card in groups(svg, "rdf-card")
        for line in card.iter(f"{SVG}text")
    ]
    assert [cut for cut in breaks for baseline in baselines if baseline - 10 < cut < baseline + 3] == []
    assert max(below - above for above, below in pairwise([0, *breaks, int(svg.get("height"))])) < 900
