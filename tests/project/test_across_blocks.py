"""What one block shows about the prefixes and terms of another."""

import json

import pytest

from tests.support import run_command

OWN = "PREFIX stack: <https://stacks.example.org/terms#>\n"


@pytest.fixture
def check(tmp_path, monkeypatch):
    """Check one page for each block, and return each finding's page, severity and code."""
    monkeypatch.chdir(tmp_path)

    def run(*blocks):
        for number, block in enumerate(blocks):
            (tmp_path / f"{number}.md").write_text(f"```turtle\n{block}\n```\n")
        report = json.loads(run_command("check", ".", "--format", "json").out)
        return [(int(item["path"][0]), item["severity"], item["code"]) for item in report["findings"]]

    return run


@pytest.mark.parametrize(
    ("block", "codes"),
    [
        (OWN + "<a> a bibo:Map ; stack:bay 4 .", []),
        (OWN + "<a> rdfs:lable 1 ; stack:bay 4 .", ["unknown-term"]),
        (OWN + "<a> shelf:bay 4 .", ["undeclared-prefix"]),
        (OWN + "PREFIX bibo: <http://purl.org/ontology/bibo/>\n<a> rdfs:label 1 .", ["undeclared-prefix"]),
        ("PREFIX terms: <http://purl.org/dc/terms/>\n<a> rdfs:label 1 .", ["undeclared-prefix"]),
    ],
)
def test_a_block_with_only_its_own_prefixes_gets_the_well_known_ones_and_no_others(check, block, codes):
    assert check(block, "PREFIX shelf: <https://shelf.example/>\n<b> shelf:bay 1 .") == [
        (0, "error", code) for code in codes
    ]


def test_a_real_term_in_one_block_shows_what_its_prefix_means_in_another(check):
    assert check("ex:a a crm:Site .") == [(0, "note", "undeclared-prefix")]
    assert check("ex:a a crm:Site .", "ex:b a crm:E53_Place .") == [(0, "warning", "unknown-term")]


def test_a_shape_that_one_block_defines_may_be_used_in_another(check):
    use = "ex:S sh:property [ sh:path schema:author ; sh:node schema:MakerShape ] ."
    assert check(use, "ex:a a schema:Person .") == [(0, "warning", "unknown-term")]
    assert check(use, "schema:MakerShape a sh:NodeShape ; sh:targetClass schema:Person .") == []


def test_the_rarer_of_two_spellings_gets_the_note(check):
    right, wrong = "ex:a a ex:FoldedSheet .", "ex:a a ex:Foldedsheet ."
    assert check(wrong, right, right) == [(0, "note", "near-twin")]
    assert check(wrong, right + wrong, right + right) == [(0, "note", "near-twin"), (1, "note", "near-twin")]


def test_a_defined_spelling_wins_and_namespaces_are_not_compared(check):
    wrong = "ex:a a ex:Foldedsheet, ex:Other . ex:b a ex:Foldedsheet ."
    assert check(wrong, "ex:FoldedSheet a owl:Class . ex:a a ex:FoldedSheet .") == [(0, "note", "near-twin")]
    assert check(wrong, OWN + "<a> a stack:FoldedSheet .") == []


def test_the_extensions_of_ssn_and_the_primitives_of_the_crm_are_terms(check):
    assert check("ex:a a sosa:ObservationCollection, crm:E62_String ; sosa:hasMember ex:b .") == []
    assert check("ex:a sosa:Observation ex:b .") == [(0, "error", "wrong-role")]
