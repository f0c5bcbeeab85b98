"""A manifest is public: it has description alone, as text, and nothing that the public may not read."""

import json
import re

import pytest

from tests.pcdm_model.books import ALL_PUBLIC, book, chain, page, run, section
from tests.support import rst, with_prefixes

HYDRA = (
    "@prefix hacl: <http://projecthydra.org/ns/auth/acl#> . @prefix group: <http://projecthydra.org/ns/auth/group#> ."
)
UNTYPED_PUBLIC = "acl:mode acl:Read ; acl:agentClass foaf:Agent"
PUBLIC = f"a acl:Authorization ; {UNTYPED_PUBLIC}"
STAFF = 'acl:mode acl:Read ; acl:agent "staff"'
PAST, FUTURE = '"2001-01-01T00:00:00Z"^^xsd:dateTime', '"2999-01-01T00:00:00.123456789Z"^^xsd:dateTime'
HYDRA_PUBLIC = "[] acl:accessTo ex:p2 ; acl:mode acl:Read ; acl:agent group:public ."

CLOSED = [
    "[] acl:accessTo ex:p2 ; acl:mode acl:Read ; acl:agent group:registered .",
    "[] acl:accessTo ex:p2 ; acl:mode hacl:Discover ; acl:agent group:public .",
    '[] acl:accessTo ex:p2 ; acl:mode "read" ; acl:agent "group/registered" .',
    "ex:p2 acl:accessControl ex:lost . [] acl:accessTo ex:p1 ; acl:mode acl:Read ; acl:agent group:public .",
    f"ex:p2 hacl:hasEmbargo [ hacl:embargoReleaseDate {FUTURE} ; hacl:visibilityDuringEmbargo 'authenticated' ] .",
    f"ex:p2 hacl:hasEmbargo [ hacl:embargoReleaseDate {FUTURE} ] . {HYDRA_PUBLIC}",
    f"ex:p2 hacl:hasEmbargo [ hacl:embargoReleaseDate {PAST} ; hacl:visibilityAfterEmbargo 'restricted' ] .",
    f"ex:p2 hacl:hasEmbargo [ hacl:embargoReleaseDate {PAST} ] . [] acl:accessTo ex:p2 ; {STAFF} .",
    "ex:p2 hacl:hasEmbargo [ hacl:embargoReleaseDate 'soon' ] .",
    f"ex:p2 ex:embargo_id [ ex:embargo_release_date {FUTURE} ] .",
    f"ex:p2 hacl:hasLease [ hacl:leaseExpirationDate {PAST} ; hacl:visibilityDuringLease 'open' ] . {HYDRA_PUBLIC}",
    "@prefix s: <http://fedora.info/definitions/1/0/access/ObjState#> . ex:p2 s:objState s:inactive .",
    f"<p2/fcr:acl#a> acl:accessTo ex:p2 ; {STAFF} .",
    "<p2/fcr:acl#a> acl:accessTo ex:p2 ; acl:mode acl:Read ; acl:agentClass acl:AuthenticatedAgent .",
    "<p2/fcr:acl#a> acl:accessTo ex:p2 ; acl:mode acl:Write ; acl:agentClass foaf:Agent .",
    f"<p2/fcr:acl#a> acl:accessTo ex:other ; {PUBLIC} .",
    f"ex:vault ldp:contains ex:p2 . <vault/fcr:acl#a> acl:accessTo ex:vault ; acl:default ex:vault ; {STAFF} .",
    f"ex:vault ldp:contains ex:p2 ; acl:accessControl ex:acl . <acl/1> acl:accessToClass pcdmworks:Work ; {PUBLIC} .",
    f"<p2Image/fcr:acl#a> acl:accessTo ex:p2Image ; {STAFF} .",
    "<p2/fcr:acl#a> a acl:Authorization ; acl:accessTo ex:p2 ; acl:mode acl:Read ; acl:agent foaf:Agent .",
    f"""ex:v ldp:contains ex:p2 . <v/fcr:acl#a> acl:default ex:v ; {STAFF} .
    <p2/fcr:acl#a> acl:accessTo ex:p2 ; {UNTYPED_PUBLIC} .""",
    "ex:p2 hacl:hasLease ex:notExported .",
    f"ex:v ldp:contains ex:p2 . <v/fcr:acl#a> acl:default ex:v ; {PUBLIC} .",
    f"ex:v ldp:contains ex:p2 . <v/fcr:acl#a> acl:default ex:v ; acl:accessToClass ex:Open ; {PUBLIC} .",
    f"<p2/fcr:acl#a> acl:accessTo ex:p2 ; {STAFF} . {HYDRA_PUBLIC}",
    f"ex:p2 acl:accessControl ex:new . <new/1> acl:accessTo ex:p2 ; {STAFF} . {HYDRA_PUBLIC}",
    f"ex:p2 acl:accessControl ex:new . <old/1> acl:accessTo ex:p2 ; {PUBLIC} .",
    "<https://files.example.org/p2.png> a ldp:NonRDFSource ; dcterms:accessRights 'staff' .",
]
OPEN = [
    "",
    f"<p2/fcr:acl#a> acl:accessTo ex:p2 ; {UNTYPED_PUBLIC} .",
    HYDRA_PUBLIC + "[] acl:accessTo ex:p2 ; acl:mode acl:Write ; acl:agent group:admin .",
    "[] acl:accessTo ex:p2 ; acl:mode acl:Write ; acl:agent group:public .",
    '[] acl:accessTo ex:p2 ; acl:mode "read" ; acl:agent "group/public" .',
    "ex:p2 hacl:hasEmbargo [ a ex:Embargo ] ; hacl:hasLease ex:lease . ex:lease a ex:Lease ." + HYDRA_PUBLIC,
    f"ex:p2 hacl:hasEmbargo [ hacl:embargoReleaseDate {PAST} ; hacl:visibilityAfterEmbargo 'open' ] .",
    f"ex:p2 hacl:hasLease [ hacl:leaseExpirationDate {FUTURE} ; hacl:visibilityAfterLease 'restricted' ] .",
    f"<fcr:acl> ex:p 1 . <http://example.org/fcr:acl#a> acl:accessTo <> ; acl:default <> ; {PUBLIC} .",
    f"ex:vault ldp:contains ex:p2 . <vault/fcr:acl#a> acl:accessTo ex:vault ; {STAFF} .",
    f"""ex:v ldp:contains ex:p2 . <v/fcr:acl#a> acl:default ex:v ; {STAFF} .
    <p2/fcr:acl#a> acl:accessTo ex:p2 ; {PUBLIC} .""",
    f"ex:v ldp:contains ex:p2 ; acl:accessControl ex:acl . <acl/1> acl:accessToClass pcdmworks:FileSet ; {PUBLIC} .",
]
# The second page is the cover, a chapter of its own, a part of another, and named in the description.
BOOK = [
    HYDRA,
    ALL_PUBLIC,
    *book(1, 2, 3),
    *section("ex:Secrets", "ex:p2"),
    *section("ex:Whole", "ex:p1", "ex:p2", "ex:Inner"),
    *section("ex:Inner", "ex:p2"),
    "ex:book pcdm:hasMember ex:Secrets, ex:Whole ; ebucore:hasRelatedImage ex:p2 .",
]


def close(name):
    return f"<{name}/fcr:acl#a> acl:accessTo ex:{name} ; {STAFF} ."


@pytest.mark.parametrize("rules", CLOSED)
def test_a_closed_page_is_left_out_everywhere_and_a_flag_puts_it_back(tmp_path, rules):
    ran = run(tmp_path, "manifest", [*BOOK, rules])
    document = json.loads(ran.out)
    assert [canvas["label"]["none"] for canvas in document["items"]] == [["p1"], ["p3"]]
    assert [word for word in ("p2", "Secrets", "Inner") if word in ran.out] == []
    assert [len(item["items"]) for item in document["structures"]] == [1]
    assert ("IIIF leaves ex:p2 out" in ran.err, "--include-restricted" in ran.err) == (True, True)
    whole = run(tmp_path, "manifest", [*BOOK, rules], "--include-restricted")
    assert (whole.out, whole.err) == (run(tmp_path, "manifest", BOOK).out, "")


@pytest.mark.parametrize("rules", OPEN)
def test_what_the_public_may_read_stays(tmp_path, rules):
    ran = run(tmp_path, "manifest", [*BOOK, rules])
    assert (len(json.loads(ran.out)["items"]), ran.err) == (3, "")


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ([close("book")], "its access rules do not let"),
        ([close("p1")], "none of them lets the public read it"),
        (["ex:book acl:accessControl ex:acl ."], "or are not in the data"),
        ([ALL_PUBLIC, close("p1"), close("p2")], "no page that the public may read"),
    ],
)
def test_a_closed_work_has_no_manifest(tmp_path, rules, words):
    ran = run(tmp_path, "manifest", [*book(1, 2), *rules])
    assert (ran.status, ran.out, words in ran.err, "--include-restricted" in ran.err) == (1, "", True, True)


def test_closed_files_works_and_titles_are_left_out(tmp_path):
    statements = [
        *book(1),
        'ex:p1 pcdm:hasFile ex:small . ex:small a pcdmuse:ThumbnailImage ; ebucore:hasMimeType "image/png" .',
        'ex:book pcdm:hasFile ex:data ; dcterms:relation ex:diary . ex:data ebucore:hasMimeType "text/csv" .',
        'ex:shelf a pcdm:Collection ; dc:title "Shelf" ; pcdm:hasMember ex:book, ex:diary .',
        'ex:diary a pcdmworks:Work ; dc:title "A diary" .',
        *chain("ex:diary", ["ex:d1"]),
        *page("ex:d1"),
        ALL_PUBLIC,
        *map(close, ("small", "data", "diary")),
    ]
    for resource, named in (("ex:book", ["data", "diary", "small"]), ("ex:shelf", ["diary"])):
        ran = run(tmp_path, "manifest", statements, "--resource", resource)
        assert [word for word in ("small", "/data", "diary") if word in ran.out] == []
        assert (ran.status, len(json.loads(ran.out)["items"])) == (0, 1)
        assert sorted(re.findall(r"IIIF leaves ex:(\w+) out", ran.err)) == named


def test_an_examples_view_leaves_it_out_whatever_the_day(project):
    project.configure(extensions=["pcdm_model"])
    embargo = f"ex:p2 hacl:hasEmbargo [ hacl:embargoReleaseDate {PAST} ] ."
    text = with_prefixes("\n".join([HYDRA, *book(1, 2), embargo]))
    project.write("index.rst", rst(text, ":complete:", directive="rdf-example::"))
    built = project.build(quiet=False)
    assert (built.status, len(json.loads(built.download("iiif"))["items"])) == (0, 1)
    assert "under embargo until 2001-01-01" in built.log


def metadata(folder, *statements):
    ran = run(folder, "manifest", [*book(1), *statements])
    document = json.loads(ran.out)
    return (
        {entry["label"]["en"][0]: entry["value"]["none"] for entry in document.get("metadata", ())},
        document,
        ran.err,
    )


def test_it_has_description_alone(tmp_path):
    found, document, told = metadata(
        tmp_path,
        'ex:book a hydraworks:Work ; relators:dpt "jdoe" ; dc:creator "jdoe", "Ann Reed", "ann@example.org" ;',
        '  dc:contributor <mailto:bo@example.org>, "Bo Lund <bo@example.org>" ;',
        "  dc:contributor <http://projecthydra.org/ns/auth/person#x> ;",
        '  dc:publisher "press@example.org" ; dc:source "Given by cy@example.org in 1990", "scan@2x.png" ;',
        '  dcterms:dateSubmitted "2020" ; dcterms:modified "2021" ; dcterms:created "1902" ; dcterms:isPartOf ex:set .',
        'ex:set <info:fedora/fedora-system:def/model#hasModel> "AdminSet" ; dcterms:title "Default" .',
    )
    assert found == {
        "Contributor": ["Bo Lund"],
        "Creator": ["Ann Reed"],
        "Source": ["Given by [address left out] in 1990", "scan@2x.png"],
        "Created": ["1902"],
    }
    assert ("provider" in document, told.count("an account name or an email address")) == (False, 4)


@pytest.mark.parametrize(
    ("title", "shown"),
    [("Letter of ann@example.org", "Letter of [address left out]"), ("ann@example.org", "[address left out]")],
)
def test_a_title_loses_its_mail_address_as_the_note_says(tmp_path, title, shown):
    _, document, told = metadata(tmp_path, f'ex:book dc:title "{title}"@de .')
    assert ("ann@" in json.dumps(document), shown in str(document["label"]), "out of the title" in told) == (
        False,
        True,
        True,
    )


def test_no_label_has_a_mail_address(tmp_path):
    statements = [line.replace('"p1"', '"From ann@example.org"') for line in book(1)]
    statements += [
        'ex:p1Image rdfs:label "Scan (bo@example.org)" .',
        'ex:book pcdm:hasMember ex:r . ex:r a pcdmworks:Range ; rdfs:label "cy@example.org" ; pcdm:hasMember ex:p1 .',
        'ex:book pcdm:hasFile ex:data . ex:data ebucore:filename "for di@example.org.csv" .',
        'ex:book pcdm:hasRelatedObject ex:o . ex:o a pcdm:AlternateOrder ; rdfs:label "By ed@example.org" .',
        *chain("ex:o", ["ex:p1"]),
    ]
    ran = run(tmp_path, "manifest", statements)
    assert json.loads(ran.out)["items"][0]["label"] == {"none": ["From [address left out]"]}
    assert ("@example" in ran.out, ran.err.count("an email address out of the label")) == (False, 5)


def test_outside_hyrax_the_dates_of_a_work_are_description(tmp_path):
    assert metadata(tmp_path, 'ex:book dcterms:dateSubmitted "1902" .')[0] == {"Date submitted": ["1902"]}


def test_text_stays_text(tmp_path):
    found, document, _ = metadata(
        tmp_path,
        'ex:book dc:publisher "<b>x</b><img src=a>" ; dc:subject "tea & cake", "1 < 2", "see <i>it</i>", "&lt;" .',
    )
    assert found == {
        "Publisher": ["<span>&lt;b&gt;x&lt;/b&gt;&lt;img src=a&gt;</span>"],
        "Subject": ["<span>&amp;lt;</span>", "1 < 2", "<span>see &lt;i&gt;it&lt;/i&gt;</span>", "tea & cake"],
    }
    [label] = document["provider"][0]["label"]["none"]
    assert (label.replace("\u2060", ""), label[0], "<img" in label) == ("<b>x</b><img src=a>", "\u2060", False)
