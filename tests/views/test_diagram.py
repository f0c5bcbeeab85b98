import re

from tests.support import EX, SVG, svg_of, svg_texts


def groups(svg, css_class):
    return [group for group in svg.iter(f"{SVG}g") if css_class in group.get("class", "").split()]


def corners(svg):
    """The top left corner of each card, by its title."""
    return {
        svg_texts(card)[0]: tuple(map(float, re.findall(r"[-\d.]+", card.get("transform"))))
        for card in groups(svg, "rdf-card")
    }


def test_a_card_has_its_name_types_literals_and_outside_links():
    svg = svg_of(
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
