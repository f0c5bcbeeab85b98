"""The CIDOC CRM's property classes, and the names of its earlier versions."""

import pytest

from rdf_examples.vocabularies import Catalogue, make_crm
from rdf_examples.vocabularies.catalogue import SUPPLEMENTS, TABLES
from rdf_examples.vocabularies.table import read_table
from tests.support import analyser, findings, with_prefixes

ROLE = "ex:r a crm:PC14_carried_out_by ; crm:P01_has_domain ex:a ; crm:P14.1_in_the_role_of ex:b ."
CURRENT = read_table((TABLES / "crm.tsv").read_text()).terms
SUPPLEMENT = read_table((SUPPLEMENTS / "crm.tsv").read_text()).terms


def test_the_property_classes_are_known():
    note = 'ex:a crm:P01i_is_domain_of [ a crm:PC3_has_note ; crm:P03_has_range_literal "x" ; crm:P3.1_has_type ex:t ].'
    assert findings(with_prefixes(ROLE + note)) == []


def test_each_property_class_has_its_property_and_the_property_of_that():
    classes = [name for name in SUPPLEMENT if name.startswith("PC") and not name.startswith("PC0_")]
    assert len(classes) == 16
    assert {name.replace("PC", "P", 1) for name in classes} <= CURRENT.keys()
    numbers = {name.partition(".")[0] for name in SUPPLEMENT if ".1_" in name}
    assert numbers == {name.partition("_")[0].replace("PC", "P") for name in classes}


def test_the_supplement_repeats_nothing_and_names_only_current_terms():
    assert CURRENT.keys().isdisjoint(SUPPLEMENT)
    successors = [Catalogue().definition(term.replacement) for term in SUPPLEMENT.values() if term.replacement]
    assert successors
    assert not any(term.deprecated for term in successors)


@pytest.mark.parametrize(
    ("end", "code", "hint"),
    [
        ("a crm:E22_Man-Made_Object", "deprecated-term", "use crm:E22_Human-Made_Object"),
        ("a crm:E82_Actor_Appellation", "deprecated-term", None),
        ("crm:P88_consists_of ex:b", "deprecated-term", None),
        ("a crm:PC14_caried_out_by", "unknown-term", "did you mean crm:PC14_carried_out_by?"),
        ("crm:PC14_carried_out_by ex:b", "wrong-role", "a class follows 'a'"),
    ],
)
def test_earlier_names_and_slips(end, code, hint):
    assert [(item.code, item.hint) for item in findings(with_prefixes(f"ex:a {end} ."))] == [(code, hint)]


def test_a_sites_own_edition_keeps_the_property_classes_and_has_the_last_word(tmp_path):
    terms = "crm: a owl:Ontology . crm:E5_Event a rdfs:Class . crm:E22_Man-Made_Object a rdfs:Class ."
    (tmp_path / "crm.ttl").write_text(with_prefixes(terms))
    text = with_prefixes(f"{ROLE} ex:c a crm:E22_Man-Made_Object .")
    assert findings(text, analyser(tmp_path, vocabularies="crm.ttl")) == []


def test_the_command_makes_a_supplement(tmp_path, capsys):
    (tmp_path / "pc.ttl").write_text(with_prefixes("crm:PC9_x a rdfs:Class . crm:E5_Event a rdfs:Class ."))
    (tmp_path / "old.ttl").write_text(with_prefixes("crm:E5_Occasion a rdfs:Class . crm:P999_x a rdf:Property ."))
    make_crm.main([str(tmp_path / "pc.ttl"), str(tmp_path / "old.ttl"), "--source", "here"])
    assert capsys.readouterr().out.partition("\n\n")[2].splitlines() == [
        "E5_Occasion\tclass\tdeprecated\treplaced-by=crm:E5_Event",
        "P999_x\tproperty\tdeprecated",
        "PC9_x\tclass",
    ]
