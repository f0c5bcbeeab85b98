"""An ontology among the checked files answers for its own terms. Unasked, it only ever excuses one."""

import json

import pytest

from tests.support import check, rst, with_prefixes

MODULE = with_prefixes("\n<http://www.w3.org/ns/sosa/runs> a owl:Ontology .\nsosa:Run a owl:Class .")
OWN = with_prefixes("\n<urn:lib> a owl:Ontology .\n<http://lib.example/ns#Bay> a owl:Class .")


def hints(ran):
    return {item["kind"]: item["hint"] for item in json.loads(ran.out)["not_checked"]}


@pytest.fixture
def folder(project, monkeypatch):
    monkeypatch.chdir(project.source)
    return project


def test_it_excuses_its_terms_and_no_others_and_is_named(folder):
    folder.write("terms/runs.ttl", MODULE)
    folder.write("terms/rigs.ttl", MODULE.replace("Run", "Rig"))
    folder.write("data.ttl", with_prefixes("\nex:a a sosa:Run, sosa:Rig, sosa:Sensor ;\n    a sosa:Walk ."))
    for options in ([], ["--merge"]):
        assert [report[:2] for report in check(".", *options).reports] == [("data.ttl", 3)]
    assert hints(check("."))["own-terms"].startswith("--vocabulary terms ")
    assert "own-terms" not in hints(check(".", "--vocabulary", "terms"))


def test_it_faults_nothing_until_the_hint_is_followed(folder):
    folder.write("lib.ttl", OWN)
    folder.write("a.md", "```turtle\n<a> a <http://lib.example/ns#Shelf> .\n```\n")
    ran = check(".")
    assert (ran.reports, hints(ran)["namespaces"]) == ([], "--vocabulary lib.ttl supplies one")
    assert [report[3] for report in check(".", "--vocabulary", "lib.ttl").reports] == ["unknown-term"]


def test_a_borrowed_term_that_it_repeats_with_a_slip_is_not_its_own(folder):
    folder.write("lib.ttl", OWN + "\nfoaf:nmae a owl:DatatypeProperty .")
    folder.write("data.ttl", with_prefixes('\nex:a foaf:nmae "A" .'))
    assert [report[::3] for report in check(".").reports] == [("data.ttl", "unknown-term")]


def test_a_large_file_gets_the_same_excuse(folder):
    folder.write("runs.ttl", MODULE)
    folder.write("data.ttl", with_prefixes("".join(f"\nex:run{n} a sosa:Run ." for n in range(4000))))
    ran = check(".")
    assert (ran.reports, "own-terms" in hints(ran)) == ([], True)


def test_in_a_build_an_included_ontology_answers_and_an_edit_to_it_counts(project):
    project.write("runs.ttl", MODULE)
    project.write("terms.rst", "Terms\n=====\n\n.. literalinclude:: runs.ttl\n")
    project.write("a.rst", rst("<a> a sosa:Run, sosa:Sensor ."))
    assert project.build().reports == []
    project.edit("runs.ttl", MODULE.replace("sosa:Run", "sosa:Trial"))
    assert project.build().reports == [("a.rst", 6, 10, "unknown-term")]


def test_what_a_folder_of_vocabularies_holds_besides_is_named(folder):
    folder.write("terms/lib.ttl", OWN)
    folder.write("terms/catalog-v001.xml", "<catalog/>")
    folder.write("a.md", "# A\n")
    assert "terms/catalog-v001.xml" in check("a.md", "--vocabulary", "terms").out
    folder.configure(rdf_vocabularies=["terms"])
    assert (
        "without RDF in the folders of vocabularies and shapes: terms/catalog-v001.xml" in folder.build(quiet=False).log
    )


def test_values_that_it_enumerates_are_its_own_unless_they_are_slips(folder):
    folder.write("lib.ttl", OWN + "\nex:Mode owl:oneOf ( acl:Read acl:Borrow acl:Wirte ) .")
    folder.write("data.ttl", with_prefixes("\nex:a acl:mode acl:Borrow,\n    acl:Wirte ."))
    assert [report[:2] for report in check(".").reports] == [("data.ttl", 3), ("lib.ttl", 4)]
