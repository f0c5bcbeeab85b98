"""A vocabulary does not own the namespaces below its own."""

import json

import pytest

from tests.support import analyser, check, findings, with_prefixes

HEAD = "@base <https://pots.test/> . @prefix pot: <https://pots.test/> . @prefix lid: <https://pots.test/lid/> . "
PLAIN = "pot: a owl:Ontology . pot:Pot a owl:Class . "
IN_FOLDERS = "pot: a owl:Ontology . <class/Pot> a owl:Class . lid:width a rdf:Property ."


@pytest.mark.parametrize(
    ("ontology", "end", "unknown"),
    [
        (PLAIN, "a pot:Pot, lid:Lid, <glaze#Matt>, <a/b/C> ; lid:width 3", []),
        (PLAIN, "a pot:Pott, <Pot/>", ["pot:Pott", "<Pot/>"]),
        (PLAIN + "pot:Pot rdfs:seeAlso lid:Lid .", "a lid:Lid, lid:Lip", []),
        (PLAIN + "lid:width a rdf:Property .", "lid:width 1 ; lid:colour 2 ; lid:widht 3", ["lid:widht"]),
        (PLAIN + "<state/fired> a pot:Pot .", "ex:p <state/fired>, <state/fierd>", ["<state/fierd>"]),
        (IN_FOLDERS, "a <class/Pot>, <class/Saucer>, <glaze/Matt> ; lid:colour 1", ["<class/Saucer>", "lid:colour"]),
    ],
)
def test_below_a_sites_own(tmp_path, ontology, end, unknown):
    (tmp_path / "pots.ttl").write_text(with_prefixes(HEAD + ontology))
    found = findings(with_prefixes(f"{HEAD} ex:a {end} ."), analyser(tmp_path, vocabularies="pots.ttl"))
    assert [(item.code, item.message.split()[0]) for item in found] == [("unknown-term", name) for name in unknown]


def test_what_is_below_is_named_as_not_checked(tmp_path):
    (tmp_path / "pots.ttl").write_text(with_prefixes(HEAD + PLAIN))
    (tmp_path / "a.ttl").write_text(with_prefixes(f"{HEAD} ex:a a pot:Pot ; lid:width 3 ."))
    report = json.loads(check(tmp_path / "a.ttl", "--vocabulary", tmp_path / "pots.ttl").out)
    assert "https://pots.test/lid/" in json.dumps(report["not_checked"])


@pytest.mark.parametrize(
    "end",
    [
        "<http://purl.org/dc/terms/local/shelfMark> 1",
        "a <http://www.cidoc-crm.org/cidoc-crm/CRMsci/S4_Observation>",
        "rdfs:seeAlso <http://xmlns.com/foaf/0.1/#term_name>, <http://www.w3.org/ns/sosa/sampling/>",
        "ex:p <http://fedora.info/definitions/v4/repository#jcr/xml>, <http://purl.org/ontology/bibo/status/draft>",
    ],
)
def test_below_a_built_in_table(end):
    assert findings(with_prefixes(f"ex:a {end} .")) == []


@pytest.mark.parametrize(
    ("iri", "meant"),
    [
        ("http://rightsstatements.org/vocab/InC/2.0/", "http://rightsstatements.org/vocab/InC/1.0/"),
        ("http://rightsstatements.org/vocab/InC-EUD/1.0/", "http://rightsstatements.org/vocab/InC-EDU/1.0/"),
        ("http://fedora.info/definitions/v4/repository#jcr/xlm", "repository#jcr/xml"),
        ("http://purl.org/ontology/bibo/status/darft", "http://purl.org/ontology/bibo/status/draft"),
        ("http://purl.org/dc/terms/title/", "http://purl.org/dc/terms/title"),
        ("http://purl.org/dc/terms//title", "http://purl.org/dc/terms/title"),
        ("http://purl.org/dc/terms/#title", "http://purl.org/dc/terms/"),
        ("https://schema.org/Book/", "https://schema.org/Book"),
    ],
)
def test_a_slip_with_a_separator_in_it_is_still_found(iri, meant):
    [finding] = findings(with_prefixes(f"ex:a ex:p <{iri}> ."))
    assert (finding.severity, f"{meant}>" in finding.hint) == ("error", True)
