"""Which resource a diagram starts from."""

import pytest

from tests.support import EX, svg_of
from tests.views.test_lanes import cards

FACTS = 'a ex:Thing ; ex:label "A" ; ex:n 1, 2, 3, 4, 5, 6'
TITLED = "ex:title [ a ex:Title ; ex:main 1 ]"
# Each of these has `ex:start` on top.
TEXTS = {
    "back-link": f"ex:start {FACTS} . ex:review ex:about ex:start .",
    "back-link from a blank node": f"ex:start {FACTS} . [] ex:about ex:start .",
    "back-link from a nested node": f"ex:start {FACTS} . ex:other ex:p [ ex:q [ ex:about ex:start ] ] .",
    "longer way to a shared card": f"ex:start {FACTS} ; ex:p ex:z . ex:z ex:n 1 . ex:x ex:p ex:y . ex:y ex:p ex:z .",
    "loop": "ex:start ex:p ex:b . ex:b ex:p ex:c . ex:c ex:p ex:start .",
    "nested parent": "ex:start ex:listedIn [ ex:by ex:b ] . ex:b ex:n 1 .",
    "nested node with a parent": "ex:start ex:topic [ ex:inScheme ex:b ] . ex:b ex:n 1 .",
    "nested node that is written first": f"_:x {FACTS} ; ex:by ex:b . ex:b ex:n 1 . ex:start ex:p _:x .",
    "record with a slighter parent": f"ex:start {TITLED} ; ex:copyOf ex:work . ex:work {FACTS} .",
    "record with a fuller parent": f"ex:copy ex:p [ ex:n 1 ] ; ex:copyOf ex:start . ex:start {TITLED} .",
    "member": f"ex:page {FACTS} . ex:start ex:hasMember ex:page .",
    "detail": f"ex:unit a ex:Unit . ex:start {FACTS} ; ex:unit ex:unit .",
}


@pytest.mark.parametrize("others", [0, 13], ids=["ranks", "lanes"])
@pytest.mark.parametrize("case", TEXTS)
def test_it_starts_from_what_the_text_is_about(case, others):
    at = cards(svg_of(EX + TEXTS[case] + "".join(f"ex:apart{n} a ex:C ." for n in range(others))))
    left, top, _, bottom = at.pop("ex:start")
    assert all(box[3] > top and (box[0] > left or not others or box[1] > bottom) for box in at.values())


def test_the_part_that_is_written_first_comes_first():
    text = f"ex:unit a ex:Unit . ex:other {FACTS} ; ex:p ex:b . ex:b ex:n 1 . ex:start {FACTS} ; ex:unit ex:unit ."
    at = cards(svg_of(EX + text + "".join(f"ex:apart{n} a ex:C ." for n in range(13))))
    assert at["ex:start"][:2] == (0, 0)
