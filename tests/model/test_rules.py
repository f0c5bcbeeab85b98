"""The guidelines' own shapes."""

import re
import shutil
import textwrap

import pyshacl
import pytest
import rdflib

from tests.model.rule_cases import CASES, FILE, proxy
from tests.support import ROOT, analyser, findings, model, outside_data, with_its_prefixes, with_prefixes

PASSING = [(rule, cases[0]) for rule, cases in CASES.items()]
BREAKING = [(rule, case) for rule, cases in CASES.items() for case in cases[1:]]


@pytest.fixture(scope="module")
def download():
    return rdflib.Graph().parse(data=model().rulebook.as_turtle(), format="turtle")


def rules_broken_for_another_validator(shapes, turtle):
    data = rdflib.Graph().parse(data=with_its_prefixes(turtle), format="turtle")
    report = pyshacl.validate(data, shacl_graph=shapes, ont_graph=shapes)[1]
    sources = report.objects(None, rdflib.SH.result / rdflib.SH.sourceShape)
    return {shapes.value(None, rdflib.SH.property, shape, default=shape).fragment for shape in sources}


def test_the_shapes_are_sound_and_standard(download):
    assert model().criteria.findings == []
    assert pyshacl.validate(rdflib.Graph(), shacl_graph=download, meta_shacl=True)[0]


def test_every_checked_rule_has_cases():
    assert {rule.id for rule in model().rulebook.rules_of("") if rule.is_checked} == set(CASES)


@pytest.mark.parametrize(("rule", "turtle"), PASSING)
def test_passing(download, rule, turtle):
    assert findings(with_prefixes(turtle), model()) == []
    assert rules_broken_for_another_validator(download, turtle) == set()


@pytest.mark.parametrize(("rule", "turtle"), BREAKING)
def test_breaking(download, rule, turtle):
    found = findings(with_prefixes(turtle), model())
    lines = [number for number, line in enumerate(turtle.split("\n"), 1) if "#!" in line]
    severity = "warning" if "SHOULD" in model().rulebook.rules[rule].keyword else "error"
    severity = "note" if rule.endswith("-values") else severity
    assert [(item.rule, item.line, item.severity) for item in found] == [(rule, line, severity) for line in lines]
    assert rules_broken_for_another_validator(download, turtle) == {rule}


def test_a_finding_gives_the_resource_and_the_rule_in_words():
    [finding] = findings(with_prefixes(proxy(1, "ore:proxyIn ex:other")), model())
    assert finding.message == "ex:p1: A Proxy MUST NOT be in two aggregations"
    assert finding.hint == "its ore:proxyIn is ex:w and ex:other"


def test_has_binary_gets_one_finding():
    [finding] = findings(with_prefixes(FILE.replace("hasContent", "hasBinary") + " ."), model())
    assert (finding.code, finding.hint) == (
        "unknown-term",
        "remove it: in Fedora a File's own IRI gives its bytes, and its type is ldp:NonRDFSource",
    )


def test_a_loop_of_previous_links_alone_is_found():
    turtle = proxy(1, "iana:prev ex:p2") + proxy(2, "iana:prev ex:p1")
    assert [found.rule for found in findings(with_prefixes(turtle), model())].count("proxy-no-loop") == 1


def test_a_long_loop_is_reported_once():
    size = 1500
    turtle = "\n".join(
        proxy(n, f"iana:prev ex:p{(n - 1) % size} ; iana:next ex:p{(n + 1) % size}") for n in range(size)
    )
    assert [(found.rule, found.line) for found in findings(with_prefixes(turtle), model())] == [("proxy-no-loop", size)]


def test_the_drafts_book_and_map_point_next_and_prev_at_the_wrong_things():
    lines = (outside_data("drafts") / "work.rst").read_text().replace("pdcmff", "pcdmff").split("\n")
    reported = []
    for first, last in ((77, 171), (183, 245)):
        turtle = with_prefixes(textwrap.dedent("\n".join(lines[first - 1 : last])))
        wrong = [found for found in findings(turtle, model()) if found.rule == "proxy-links-proxies"]
        reported += [(first + found.line - 1, re.search(r"iana:\w+", found.source_line)[0]) for found in wrong]
    assert reported == [(132, "iana:next"), (220, "iana:next"), (226, "iana:prev")]


def test_the_description_is_checked_from_its_released_file_alone():
    found = findings(with_prefixes("ex:w a pcdmworks:Work ."), analyser(shapes=["source/shapes/description.ttl"]))
    assert [finding.rule for finding in found] == ["work-description"] * 5


def test_the_row_that_contributors_are_shown_adds_to_the_description(tmp_path):
    shapes = shutil.copytree(ROOT / "source/shapes", tmp_path / "shapes")
    with (shapes / "description.csv").open("a") as table:
        table.write(re.search(r"^,,dc:.*\n", (ROOT / "CONTRIBUTING.md").read_text(), re.MULTILINE)[0])
    [finding] = findings(with_prefixes(CASES["work-description"][0]), analyser(shapes=[shapes]))
    assert (finding.rule, finding.hint) == ("work-description", "it has no dc:date")
