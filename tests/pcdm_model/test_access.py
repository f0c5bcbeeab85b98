"""A resource is private unless the data shows that it is public."""

import json

import pytest

from tests.pcdm_model.books import ALL_PUBLIC, book, chain, page, run, section

COAR = "http://purl.org/coar/access_right/"
EMBARGOED = f"<{COAR}c_f1cf>"
STAFF = 'a acl:Authorization ; acl:mode acl:Read ; acl:agent "staff"'
PUBLIC = "a acl:Authorization ; acl:mode acl:Read ; acl:agentClass foaf:Agent"
MODEL = "<info:fedora/fedora-system:def/model#hasModel>"
OPENAIRE = 'dc:rights "info:eu-repo/semantics/embargoedAccess" ; dc:date "info:eu-repo/date/embargoEnd/{}-01-01"'


def canvases(ran):
    return [canvas["label"]["none"][0] for canvas in json.loads(ran.out)["items"]]


@pytest.mark.parametrize(
    ("statement", "says"),
    [
        (f'dcterms:accessRights {EMBARGOED} ; dcterms:available "2999-01-01"^^xsd:date', "embargo until 2999-01-01"),
        (f'dcterms:accessRights {EMBARGOED} ; dcterms:available "2001"', "embargo cannot be read"),
        ("dcterms:accessRights <info:eu-repo/semantics/embargoedAccess>", "embargo that has no end"),
        (OPENAIRE.format(2999), "embargo until 2999-01-01"),
        ('dcterms:available "2999-01-01"', "embargo until 2999-01-01"),
        (f"dcterms:accessRights <{COAR}c_16ec>", "not open access"),
        ('dc:rights "info:eu-repo/semantics/closedAccess"', "not open access"),
        (f"pcdmrights:rightsOverride <{COAR}c_f1cg>", "not open access"),
        ('dcterms:accessRights "staff only"', "the dcterms:accessRights of ex:book is not understood"),
        ("pcdmrights:rightsOverride ex:campusOnly", "the pcdmrights:rightsOverride of ex:book is not"),
        ('pcdmrights:rightsOverrideExpiration "2999-01-01"', "rightsOverrideExpiration of ex:book is not"),
        (f"pcdmrights:rightsOveride {EMBARGOED}", "rightsOveride of ex:book is not"),
        (f"<https://pcdm.org/rights#rightsOverride> {EMBARGOED}", "<https://pcdm.org/rights#rightsOverride> of"),
        ('dcterms:acessRights "staff"', "dcterms:acessRights of"),
        ("acl:accesscontrol ex:list", "acl:accesscontrol of"),
        ('ex:embargoedUntil "2999"', "ex:embargoedUntil of"),
        ('schema:conditionsOfAccess "Reading room"', "conditionsOfAccess of"),
    ],
)
@pytest.mark.parametrize("rules", ["", ALL_PUBLIC], ids=["no rules", "a public rule"])
def test_a_statement_that_restricts_or_is_not_understood_withholds_the_work(tmp_path, rules, statement, says):
    statements = [*book(1), rules, f"ex:book {statement} ."]
    ran = run(tmp_path, "manifest", statements)
    assert (ran.status, ran.out, says in ran.err) == (1, "", True), ran.err
    assert canvases(run(tmp_path, "manifest", statements, "--include-restricted")) == ["p1"]


@pytest.mark.parametrize(
    "statement",
    [
        f"dcterms:accessRights <{COAR}c_abf2>",
        'dcterms:accessRights "Open access"',
        "dcterms:accessRights <http://publications.europa.eu/resource/authority/access-right/PUBLIC>",
        f'dcterms:accessRights {EMBARGOED} ; dcterms:available "2001-01-01"^^xsd:date',
        OPENAIRE.format(2001),
        'dcterms:available "2001"',
        'dc:rights "All rights reserved" ; dcterms:rightsHolder ex:press',
        'dcat:accessURL ex:site ; ex:accessionNumber "7" ; schema:accessMode "visual" ; ex:releaseDate "1901"',
    ],
)
def test_an_open_or_unrelated_statement_withholds_nothing(tmp_path, statement):
    assert canvases(run(tmp_path, "manifest", [*book(1), f"ex:book {statement} ."])) == ["p1"]


@pytest.mark.parametrize(
    "rule",
    [
        f"ex:rule acl:accessto ex:p2 ; {STAFF} .",
        f"<p2/fcr:acl#a> acl:accessTo ex:p2 ; acl:origin <https://campus.example.org> ; {PUBLIC} .",
        f"ex:v ldp:contains ex:p2 . <v/fcr:acl#a> acl:accessTo ex:v ; acl:defualt ex:v ; {STAFF} .",
    ],
)
def test_a_faulty_rule_withholds_what_it_covers_with_a_warning(tmp_path, rule):
    ran = run(tmp_path, "manifest", [*book(1, 2), ALL_PUBLIC, rule])
    assert (canvases(ran), "warning: IIIF leaves ex:p2 out, because the acl:" in ran.err) == (["p1"], True)


def test_a_rule_that_names_nothing_may_cover_anything(tmp_path):
    ran = run(tmp_path, "manifest", [*book(1), ALL_PUBLIC, f"ex:rule {STAFF} ."])
    assert (ran.status, "acl:accessTo of ex:rule" in ran.err) == (1, True)


def test_a_hyrax_record_inherits_no_permission(tmp_path):
    def listed(name):
        return f"ex:{name} acl:accessControl ex:{name}List . <{name}List/1> acl:accessTo ex:{name} ; {PUBLIC} ."

    statements = [*book(1, 2, 3), listed("book"), listed("p1"), f'ex:p2 {MODEL} "FileSet" . ex:p3 {MODEL} "FileSet" .']
    stale = f'ex:old {MODEL} "Hydra::AccessControl" . <old/1> acl:accessTo ex:p3 ; {PUBLIC} .'
    assert canvases(run(tmp_path, "manifest", [*statements, stale])) == ["p1"]
    assert canvases(run(tmp_path, "manifest", [*statements, ALL_PUBLIC])) == ["p1"]


@pytest.mark.parametrize("member", ["ex:p2", "<p2#xywh=0,0,10,10>"])
def test_an_embargoed_chapter_takes_its_pages_along(tmp_path, member):
    chapter = [*section("ex:c", member), f"ex:book pcdm:hasMember ex:c . ex:c dcterms:accessRights {EMBARGOED} ."]
    assert canvases(run(tmp_path, "manifest", [*book(1, 2), *chapter])) == ["p1"]


def test_a_link_gives_no_title_of_a_restricted_works_page(tmp_path):
    diary = ['ex:diary a pcdmworks:Work ; dc:title "Diary" .', *chain("ex:diary", ["ex:secret"]), *page("ex:secret")]
    links = f"ex:book dcterms:references ex:secret, ex:secretImage . ex:diary dcterms:accessRights {EMBARGOED} ."
    ran = run(tmp_path, "manifest", [*book(1), *diary, links], "--resource", "ex:book")
    assert (ran.status, "secret" in ran.out) == (0, False)


def test_a_subject_heading_needs_no_rule_and_a_collection_restricts_no_member(tmp_path):
    statements = [
        f"ex:rule acl:accessTo ex:book ; acl:default ex:book ; {PUBLIC} .",
        'ex:book dc:subject ex:tides, <https://terms.example.org/sea> . ex:tides rdfs:label "Tides" .',
        f"ex:shelf a pcdm:Collection ; pcdm:hasMember ex:book ; dcterms:accessRights {EMBARGOED} .",
    ]
    [subjects] = json.loads(run(tmp_path, "manifest", [*book(1), *statements]).out)["metadata"]
    assert subjects["value"]["none"] == ["Tides", "https://terms.example.org/sea"]


@pytest.mark.parametrize("everything", [False, True])
def test_what_was_assumed_is_said_once(tmp_path, everything):
    def assumed(*statements, flags=()):
        flags = (*flags, "--all", "--output", tmp_path / "out") if everything else flags
        ran = run(tmp_path, "manifest", [*book(1, 2), *statements], *flags)
        assert ran.status == 0
        return [line for line in ran.err.splitlines() if "assumed to be public" in line]

    [note] = assumed()
    assert "the data has no ACLs" in note
    [note] = assumed(
        "<http://example.org/> a fedora:RepositoryRoot .", f"<p2/fcr:acl#a> acl:accessTo ex:p2 ; {STAFF} ."
    )
    assert "no ACL covers" in note
    assert assumed(ALL_PUBLIC) == assumed(flags=["--include-restricted"]) == []
