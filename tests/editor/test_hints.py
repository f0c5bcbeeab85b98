import re

import pytest

from tests.support import EX, with_its_prefixes

CHOOSE_A_COPY = "choose a copy of it from your device, or put the context itself into the text"
FOR_THE_OWNER = re.compile(r"rdf_\w|rdf-skip|--\w|conf\.py|make serve|:complete:|the block|directive")


@pytest.mark.parametrize(
    ("turtle", "options", "wanted"),
    [
        ("ex:a schema:hasDefinedTermz 1 .", {}, "did you mean schema:hasDefinedTerm?"),
        ("ex:a schema:brandNewTerm 1 .", {}, None),
        ("ex:a dc:relation ex:elsewhere .", {"complete": True}, "describe it"),
        ("dc:title 'A' .", {}, "add one"),
        ('{"@context": "https://example.org/c", "@id": "a"}', {"fileName": "a.jsonld"}, CHOOSE_A_COPY),
    ],
)
def test_what_only_the_owner_of_the_site_can_do_is_left_out(answer, turtle, options, wanted):
    found = answer(with_its_prefixes(turtle), **options)["findings"]
    assert [finding["hint"] for finding in found] == [wanted]


@pytest.mark.parametrize(
    ("turtle", "words"),
    [
        ("ex:a ex:p 'May'^^xsd:gMonthDay .", "--"),
        ("ex:a a ore:Proxy ; ore:proxyFor 'run --force now' .", "run --force now"),
    ],
)
def test_a_hint_about_the_text_stays_whole(answer, turtle, words):
    assert any(words in (finding["hint"] or "") for finding in answer(with_its_prefixes(turtle))["findings"])


@pytest.mark.parametrize(
    ("turtle", "options"),
    [
        ("ex:a schema:brandNewTerm 1 .", {}),
        ("ex:a dc:relation ex:elsewhere .", {"complete": True}),
        ("dc:title 'A' .", {}),
        ("ex:a dc:title 'A' ;\n    ...", {}),
        ("ex:a dc:relation/dc:title 'A' .", {}),
    ],
)
def test_the_editor_gives_no_advice_that_a_reader_cannot_take(answer, turtle, options):
    found = answer(EX + with_its_prefixes(turtle), **options)
    said = [f"{finding['message']} {finding['hint']}" for finding in found["findings"]]
    assert said
    assert list(filter(FOR_THE_OWNER.search, said + found["notChecked"])) == []


@pytest.mark.parametrize(
    ("turtle", "wrong", "right"),
    [
        ("ex:a rdfs:lable 'A' .", "rdfs:lable", "rdfs:label"),
        (
            "ex:a <http://purl.org/dc/terms/titel> 'A' .",
            "<http://purl.org/dc/terms/titel>",
            "<http://purl.org/dc/terms/title>",
        ),
        ("ex:a dc:created 'A' .", "dc:created", "<http://purl.org/dc/terms/created>"),
        ("ex:a rdfs:label 'A' ; rdsf:comment 'B' .", "rdsf:", "rdfs:"),
        ("ex:atlas dc:relation ex:atlsa .", "ex:atlsa", "ex:atlas"),
    ],
)
def test_a_guess_is_a_suggestion_and_no_fix(answer, turtle, wrong, right):
    text = with_its_prefixes(turtle)
    (finding,) = answer(text, complete=True)["findings"]
    assert (text[finding["start"] : finding["end"]], finding["suggestion"], finding["fix"]) == (wrong, right, [])
    assert answer(text.replace(wrong, right), complete=True)["findings"] == []
