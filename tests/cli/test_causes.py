"""`--statistics` lists causes."""

import json
import re

import pytest

from tests.support import run_command, with_its_prefixes


@pytest.fixture
def statistics(project, monkeypatch):
    monkeypatch.chdir(project.source)

    def run(lines, *arguments):
        project.write("a.ttl", with_its_prefixes("".join(f"\n{line}" for line in lines)))
        return run_command("check", "a.ttl", "--statistics", *arguments).out

    return run


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ('ex:p "190#"^^xsd:date', "a value is not a valid xsd:date, but would be a valid xsd:gYear"),
        ('ex:p "May \\"#\\""^^xsd:date', "a value is not a valid xsd:date"),
        ('ex:p ""^^xsd:date', "an empty value is not a valid xsd:date"),
        ('foaf:nmae "#"', "foaf:nmae is not in FOAF"),
        ('foaf:homepage "http://example.org/#"', "foaf:homepage takes a resource, and is given its name in quotes"),
        ('foaf:knows "Ann, and Bo #"', "foaf:knows takes a resource, and is given a literal"),
        ('a "Pot #"', "a literal cannot be a type"),
        ('skos:prefLabel "a#"@en, "b#"@en', "a second preferred label in @en"),
        ('ex:p "#"@ger', "@ger is not a registered language tag"),
        ("ex:p <http://example.org/a #>", "a name is not a valid IRI: it contains a space"),
        ("ex:p <www.example.org/#>", "an address has no scheme, so it is a relative IRI"),
        ("ex:p <ex:b#>", "a name in angle brackets is an IRI with the scheme ex, not a prefixed name"),
        ("ex:p 190#-01-01", "a word is not a number"),
        ("ex:p ex:b#\n ex:q 1", "a ';' is missing"),
    ],
)
def test_a_cause_is_the_same_whatever_the_resource_and_the_value(statistics, statement, cause):
    lines = [f"ex:a# {statement} .".replace("#", digit) for digit in "123"]
    [kind] = json.loads(statistics(lines, "--format", "json"))["statistics"]
    assert [(item["cause"], item["count"], item["path"], item["line"]) for item in kind["causes"]] == [
        (cause, 3, "a.ttl", 2)
    ]


def test_each_part_of_a_rule_is_a_cause(statistics, project):
    shape = "ex:S sh:targetClass ex:Pot ; sh:path ex:lid ; sh:minCount 1 ; sh:nodeKind sh:IRI ."
    project.write("shapes.ttl", with_its_prefixes(shape))
    lines = ["ex:a a ex:Pot ; ex:lid 1 .", "ex:b a ex:Pot .", "[] a ex:Pot .", "<urn:x:c> a ex:Pot ."]
    [kind] = json.loads(statistics(lines, "--shapes", "shapes.ttl", "--format", "json"))["statistics"]
    assert (kind["count"], [(item["count"], item["line"]) for item in kind["causes"]]) == (4, [(3, 3), (1, 2)])


def test_text_has_the_commonest_causes_and_json_all(statistics):
    lines = [f"ex:a foaf:zzz{min(number, 29)} {number} ." for number in range(32)]
    text = statistics(lines).splitlines()
    assert text[1].split()[:2] == ["3", "foaf:zzz29"]
    assert text[11].strip() == "20  from 20 more causes; --format json lists them all"
    assert len(json.loads(statistics(lines, "--format", "json"))["statistics"][0]["causes"]) == 30


def test_text_shows_a_cause_once_with_its_other_places(project, monkeypatch):
    monkeypatch.chdir(project.source)
    project.write("a.ttl", with_its_prefixes("\nex:a foaf:nmae 1 .\nex:b foaf:mbx 1 .\nex:c foaf:nmae 1 ."))
    project.write("b.ttl", with_its_prefixes("\nex:a foaf:nmae 1 .\nex:b foaf:nmae 1 ."))
    text = run_command("check", ".").out
    assert (text.count(": error: "), text.count("times in all")) == (2, 1)
    assert "      = 4 times in all; also at a.ttl:4:6, b.ttl:2:6, 3:6\n" in text
    assert text.endswith("5 errors.\n")
    assert run_command("check", ".", "--format", "github").out.count("::error ") == 5


def test_the_other_places_take_two_lines_at_most_and_the_rest_are_counted(project, monkeypatch):
    monkeypatch.chdir(project.source)
    project.write("a.ttl", with_its_prefixes("\nex:a foaf:nmae 1 ." * 100))
    first, second = run_command("check", "a.ttl").out.splitlines()[4:-1]
    rest = int(re.search(r" and (\d+) more \(--format json", second)[1])
    assert len(re.findall(r"\d+:6\b", first + second)) + rest == 99
