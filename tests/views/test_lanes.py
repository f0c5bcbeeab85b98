"""The geometry is read back from the SVG, as a browser would draw it."""

import re
from itertools import combinations, pairwise
from random import Random
from xml.etree import ElementTree

import pygraphviz
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from rdf_examples.analysis.result import Output
from rdf_examples.sources.example import Content
from tests.support import EX, ROOT, SVG, analyser, compact_svg_of, svg_of, svg_texts, with_prefixes
from tests.views.test_diagram import groups


def numbers(text):
    return [float(number) for number in re.findall(r"-?[\d.]+", text)]


def cards(svg):
    """By title: left, top, right and bottom."""
    found = {}
    for number, card in enumerate(groups(svg, "rdf-card")):
        (x, y), outline = numbers(card.get("transform")), card.find(f"{SVG}rect[@class='rdf-outline']")
        title = svg_texts(card)[0]
        found[title + f" {number}" * (title in found)] = (
            x,
            y,
            x + float(outline.get("width")),
            y + float(outline.get("height")),
        )
    return found


def labels(svg):
    for edge in groups(svg, "rdf-edge"):
        x, y = numbers(edge.find(f"{SVG}g").get("transform"))
        for text in edge.iter(f"{SVG}text"):
            left, base = x + float(text.get("x")), y + float(text.get("y"))
            yield left, base - 10, left + float(text.get("textLength")), base + 2


def on_curve(controls, t):
    weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
    return tuple(sum(weight * point[axis] for weight, point in zip(weights, controls, strict=True)) for axis in (0, 1))


def segments(svg):
    for edge in groups(svg, "rdf-edge"):
        points = numbers(edge.find(f"{SVG}path").get("d"))
        path = list(zip(points[::2], points[1::2], strict=True))
        steps = [on_curve(path[at : at + 4], step / 12) for at in range(0, len(path) - 1, 3) for step in range(13)]
        for (x, y), (u, v) in pairwise(steps):
            yield min(x, u), min(y, v), max(x, u), max(y, v)


def overlap(one, other):
    return all(one[axis] + 0.2 < other[axis + 2] and other[axis] + 0.2 < one[axis + 2] for axis in (0, 1))


def assert_clear(svg):
    areas = [*cards(svg).values(), *labels(svg)]
    assert [pair for pair in combinations(areas, 2) if overlap(*pair)] == []
    assert [(line, area) for line in set(segments(svg)) for area in areas if overlap(line, area)] == []


def assert_in_one_column(svg, names):
    at = [cards(svg)[name] for name in names]
    assert len({box[0] for box in at}) == 1
    assert all(above[3] < below[1] for above, below in pairwise(at))


def book(random, size, fault_at=None):
    lines = ['ex:book a ex:Book ; ex:title "Book" ; ex:first ex:link1 .']
    files, has_chapters = random.randint(0, 3), random.random() < 0.5
    for n in range(1, size + 1):
        lines += [f"ex:link{n} a ex:Link ; ex:linkIn ex:book ; ex:for ex:item{n} . ex:book ex:has ex:item{n} ."]
        lines += [f"ex:link{n - 1} ex:next ex:link{n} . ex:link{n} ex:prev ex:link{n - 1} ."] * (n > 1)
        lines += [f'ex:item{n} a ex:Page ; ex:label "{"word " * random.randint(1, 9)}" .']
        lines += [
            f'ex:item{n} ex:file ex:f{n}_{k} . ex:f{n}_{k} a ex:File ; ex:type "text/plain" .' for k in range(files)
        ]
        lines += [f'ex:item{n} dcterms:issued "x"^^xsd:date .'] * (n == fault_at)
        lines += [f"ex:book ex:has ex:part{n // 9} . ex:part{n // 9} a ex:Part ; ex:has ex:item{n} ."] * has_chapters
    random.shuffle(lines)
    return with_prefixes("\n".join(lines))


def playlist(random, size):
    items = [f"ex:item{n}" for n in range(1, size + 1)]
    lines = [
        f"{item} a ex:Track ; ex:by ex:band ; ex:audio [ ex:seconds {random.randint(1, 999)} ] ." for item in items
    ]
    random.shuffle(lines)
    return EX + f'ex:mix ex:tracks ( {" ".join(items)} ) . ex:band ex:name "Band" .' + "\n".join(lines)


@pytest.mark.parametrize("make", [book, playlist])
def test_books_and_playlists_of_any_length(make):
    for size in range(1, 51):
        svg = svg_of(make(Random(size), size))
        shown = [name for n in range(1, size + 1) if (name := f"ex:item{n}") in cards(svg)]
        folded = [int(match[1]) for title in cards(svg) if (match := re.match(r"and (\d+) more like", title))]
        assert (shown[0], shown[-1], int(svg.get("width")) <= 880) == ("ex:item1", f"ex:item{size}", True)
        assert len(shown) == size or size - len(shown) in folded
        assert_in_one_column(svg, shown)
        assert_clear(svg)


@settings(max_examples=200)
@given(
    st.lists(
        st.tuples(st.integers(0, 13), st.sampled_from(["next", "prev", "has", "uses", "partOf"]), st.integers(0, 13)),
        max_size=24,
    ),
    st.integers(1, 60),
)
def test_any_graph(links, length):
    text = EX + "".join(f'ex:n{n} ex:note "{"w" * length}" .' for n in range(14))
    assume(links)
    svg = compact_svg_of(text + "".join(f"ex:n{a} ex:{verb} ex:n{b} ." for a, verb, b in links))
    assert (len(cards(svg)), int(svg.get("width")) <= 880) == (14, True)
    assert_clear(svg)


def test_what_every_row_points_at_is_in_no_row():
    svg = compact_svg_of(playlist(Random(0), 5))
    assert sum("ex:band" in svg_texts(card)[1:] for card in groups(svg, "rdf-card")) == 5


def test_a_resource_with_a_finding_is_neither_folded_nor_shrunk():
    svg = svg_of(book(Random(1), 50, fault_at=27))
    assert [svg_texts(card)[0] for card in groups(svg, "rdf-marked")] == ["ex:item27"]
    assert "dcterms:issued" in svg_texts(groups(svg, "rdf-marked")[0])
    assert sum("more like these" in title for title in cards(svg)) >= 2


def test_leaves_keep_their_header_when_full_cards_do_not_fit():
    facts = " ; ".join(f"ex:p{n} {n}" for n in range(12))
    text = "".join(f"ex:a ex:has ex:leaf{n} . ex:leaf{n} {facts} ." for n in range(20))
    svg = compact_svg_of(with_prefixes(text + "ex:leaf7 dcterms:titel 1 ."))
    assert [svg_texts(card)[0] for card in groups(svg, "rdf-card") if "ex:p3" in svg_texts(card)] == ["ex:leaf7"]
    assert sum("ex:p11 11" in card.findtext(f"{SVG}title", "") for card in groups(svg, "rdf-card")) == 19
    assert "are collapsed" in " ".join(svg_texts(svg))
    assert [text for edge in groups(svg, "rdf-edge") for text in svg_texts(edge)] == ["ex:has"]


def test_with_no_order_leaves_keep_their_values_rather_than_a_column():
    links = "".join(f"ex:n{n // 2} ex:aPropertyWithALongName ex:n{n} ." for n in range(2, 16))
    svg = svg_of(EX + links + "".join(f'ex:n{n} ex:aLongNameForALabel "{"w" * 13}" .' for n in range(1, 16)))
    assert svg_texts(svg).count(f'"{"w" * 13}"') == 15
    assert_clear(svg)


def test_with_no_order_a_column_is_given_up_rather_than_cramp_the_cards():
    name = "ex:" + "-".join(["word"] * 7)
    text = "".join(f"ex:a{n} ex:p ex:b{n} . ex:b{n} ex:p ex:c{n} . ex:c{n} ex:q 1 ." for n in range(5))
    facts = " ; ".join(f"ex:aPropertyWithALongName{n} {name}" for n in range(9))
    svg = compact_svg_of(
        EX
        + text
        + f"ex:a0 {facts} . ex:b0 ex:aPropertyWithALongName0 {name} . ex:c0 ex:aPropertyWithALongName0 {name} ."
    )
    assert_in_one_column(svg, ["ex:b0", "ex:c0"])
    assert len([text for text in svg_texts(svg) if "word" in text]) <= 22


def test_the_setting_says_what_a_chain_is():
    text = EX + "ex:c a ex:Step . ex:b ex:then ex:c . ex:a ex:then ex:b ; ex:tool ex:t . ex:t a ex:Tool ."
    svg = compact_svg_of(text, next_properties=["http://example.org/then"])
    assert_in_one_column(svg, ["ex:a", "ex:b", "ex:c"])
    assert cards(svg)["ex:t"][1] == cards(svg)["ex:a"][1]


def test_print_has_the_layout_of_the_screen():
    drawing = analyser().analyse(Content((ROOT / "examples/book.ttl").read_text()), Output.PRINT).views.drawing
    colours = dict.fromkeys(drawing.classes, "#000000")
    graph = pygraphviz.AGraph(string=drawing.dot(colours))
    printed = ElementTree.fromstring(graph.draw(format="svg", prog="dot"))
    tops = {
        text.text: float(text.get("y"))
        for text in reversed(list(printed.iter(f"{SVG}text")))
        if text.get("font-weight")
    }
    shifts = [tops[name] - box[1] for name, box in cards(ElementTree.fromstring(drawing.svg_file(colours))).items()]
    assert max(shifts) - min(shifts) < 12


def test_the_diagrams_of_the_guidelines(guidelines):
    pages = {"recipe-book": 3, "recipe-right-to-left": 3, "recipe-flat-contents": 4, "recipe-deep-contents": 6}
    orders = {name: [f"ex:page{n}" for n in range(1, count + 1)] for name, count in pages.items()}
    orders |= {"recipe-map": ["ex:front", "ex:back"], "recipe-collection-ordered": ["ex:lowWater", "ex:highWater"]}
    orders["stored-book"] = [f"<objects/almanac/pages/{n}>" for n in (1, 2, 3)]
    for example in (example for example in guidelines.examples if "svg" in example["files"]):
        svg = ElementTree.parse(guidelines.out / example["files"]["svg"]).getroot()
        assert int(svg.get("width")) <= 880, example["id"]
        if order := orders.pop(example["id"], None):
            assert_in_one_column(svg, order)
            assert_clear(svg)
    assert orders == {}
