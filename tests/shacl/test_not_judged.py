"""What a shapes file is told about the parts of it that are not run."""

import json

import pytest

from tests.support import run_command, with_its_prefixes

POT = "ex:S sh:targetClass ex:Pot ;"


@pytest.fixture
def check(project, monkeypatch):
    monkeypatch.chdir(project.source)

    def run(shapes, *arguments):
        project.write("shapes.ttl", with_its_prefixes(shapes))
        project.write("a.ttl", with_its_prefixes("ex:pot a ex:Pot ; ex:p 1 ."))
        out = run_command("check", "a.ttl", "--shapes", "shapes.ttl", "--format", "json", *arguments).out
        return json.loads(out)["findings"]

    return run


@pytest.mark.parametrize(
    ("constraint", "name"),
    [
        ("sh:singleLine true", "sh:singleLine"),
        ("sh:memberShape [ sh:class ex:A ]", "sh:memberShape"),
        ("sh:class ( ex:A ex:B )", "a list for sh:class"),
        ("sh:datatype ( xsd:string xsd:date )", "a list for sh:datatype"),
        ("sh:nodeKind ( sh:IRI sh:Literal )", "a list for sh:nodeKind"),
        ("sh:nodeKind sh:TripleTerm", "sh:TripleTerm"),
        ("sh:closed sh:ByTypes", "sh:ByTypes"),
        ("sh:equals [ sh:inversePath ex:p ]", "a path for sh:equals"),
        ('sh:deactivated [ sh:sparqlExpr "true" ] ; sh:class ex:A', "an expression for sh:deactivated"),
        ("sh:severity sh:Debug ; sh:class ex:A", "sh:Debug"),
    ],
)
def test_shacl_1_2_is_named_and_its_shape_gives_no_verdict(check, constraint, name):
    [finding] = check(f"{POT} sh:node ex:T ; sh:not ex:T .\nex:T {constraint} .")
    assert (finding["code"], finding["severity"], finding["line"]) == ("unsupported", "warning", 2)
    assert finding["message"] == f"SHACL 1.2 is not run: {name} (1 use)"


def test_a_remark_of_shacl_1_2_takes_no_verdict_away(check):
    found = check(f'{POT} sh:not [ sh:class ex:Pot ; sh:codeIdentifier "pot" ] .')
    assert [finding["code"] for finding in found] == ["shape", "unsupported"]


@pytest.mark.parametrize(
    ("constraint", "code", "words"),
    [
        ("sh:singleLin true", "unknown-term", "did you mean sh:singleLine?"),
        ("sh:scopeClass ex:Jug", "unknown-term", "use sh:targetClass"),
        ('sh:class ( ex:A "B" )', "invalid-shape", "must be an IRI"),
    ],
)
def test_a_mistake_is_not_taken_for_shacl_1_2(check, constraint, code, words):
    [finding] = check(f"{POT} {constraint} .")
    assert (finding["code"], words in f"{finding['message']} {finding['hint']}") == (code, True)


def test_a_shape_about_shapes_or_one_that_is_off_uses_no_shacl_1_2(check):
    assert check(f"{POT} sh:path sh:singleLine ; sh:maxCount 1 . ex:T sh:deactivated true ; sh:singleLine true .") == []


@pytest.mark.parametrize(
    "constraint",
    [
        'sh:languageIn ( "en"\n ex:nl )',
        'sh:languageIn ( "en"\n "nl"@nl )',
        'sh:closed true ; sh:ignoredProperties ( rdf:type\n "ex:p" )',
        "sh:closed true ; sh:ignoredProperties ( rdf:type\n [] )",
        'sh:or ( [ sh:class ex:A ]\n "B" )',
    ],
)
def test_a_member_of_the_wrong_kind_is_reported_at_its_own_line(check, constraint):
    [finding] = check(f"{POT} {constraint} .")
    assert (finding["code"], finding["line"], finding["column"]) == ("invalid-shape", 2, 2)


def test_an_import_is_met_by_a_version_among_the_shapes_or_the_vocabularies(check, project):
    project.write("terms.ttl", with_its_prefixes("<urn:x:terms> a owl:Ontology ; owl:versionIRI <urn:x:terms:2> ."))
    shapes = (
        "[] owl:imports <urn:x:terms:2>, <urn:x:core:2>, <urn:x:core:3> . <urn:x:core> owl:versionIRI <urn:x:core:2> ."
    )
    [finding] = check(shapes, "--vocabulary", "terms.ttl")
    assert finding["message"].endswith("run: <urn:x:core:3> (1 use)")
