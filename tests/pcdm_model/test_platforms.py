"""Data as Hyrax, Valkyrie and Islandora write it, and what is misplaced in any dialect."""

import json
import re

import pytest
from rdflib import Graph

from pcdm_model.cli import main
from tests.pcdm_model.books import islandora, page, run, sound, without
from tests.support import ROOT, run_command, with_prefixes

HEAD = """@base <https://repo.example.org/rest/> .
@prefix acl: <http://www.w3.org/ns/auth/acl#> . @prefix edm: <http://www.europeana.eu/schemas/edm/> .
@prefix hydra: <http://projecthydra.org/works/models#> . @prefix model: <info:fedora/fedora-system:def/model#> .
@prefix nfo: <http://www.semanticdesktop.org/ontologies/2007/03/22/nfo#> . @prefix co: <http://purl.org/co/> .
@prefix samvera: <http://vocabulary.samvera.org/ns#> . @prefix valk: <http://example.com/predicate/> .
@prefix schema: <http://schema.org/> . @prefix premis: <http://www.loc.gov/premis/rdf/v1#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
"""
JPEG = 'ebucore:hasMimeType "image/jpeg" ; ebucore:width 40 ; ebucore:height 60'
HYRAX = f"""{HEAD}
<> a fedora:RepositoryRoot ; ldp:contains <prod> . <prod> a ldp:Container ; ldp:contains <w> .
<w> a hydra:Work ; dcterms:title "Log" ; edm:rights "http://rightsstatements.org/vocab/InC/1.0/" ;
  dcterms:license "http://creativecommons.org/licenses/by/4.0/" ;
  pcdm:hasMember <a>, <b> ; iana:first <w/list_source#1> ; iana:last <w/list_source#2> .
<w/list_source> model:hasModel "ActiveFedora::Aggregation::ListSource" ;
  dcterms:hasPart <w/list_source#1>, <w/list_source#2> .
<w/list_source#1> ore:proxyIn <w> ; ore:proxyFor <b> ; iana:next <w/list_source#2> .
<w/list_source#2> ore:proxyIn <w> ; ore:proxyFor <a> ; iana:prev <w/list_source#1> .
<w/list_source#7> ore:proxyIn <w> ; ore:proxyFor <a> ; iana:next <w/list_source#8> .
<w/list_source#8> ore:proxyIn <w> ; ore:proxyFor <deleted> . <w/list_source#9> ore:proxyIn <w> .
<a> a hydra:FileSet ; dcterms:title "A" ; pcdm:hasFile <a/1> . <a/1> a pcdmuse:OriginalFile, ldp:NonRDFSource ; {JPEG} .
<b> a hydra:FileSet ; dcterms:title "B" ; pcdm:hasFile <b/1> . <b/1> a pcdmuse:OriginalFile, ldp:NonRDFSource ; {JPEG} .
<b/1/fcr:versions/version1> a fedora:Version . <lease> model:hasModel "Hydra::AccessControls::Lease" .
"""
VALKYRIE = f"""{HEAD}
<c> model:hasModel "CollectionResource" ; dcterms:id <c> ; dcterms:title "Logs" .
<w> model:hasModel "Monograph" ; dcterms:id <w> ; dcterms:title "Log" ; valk:member_of_collection_ids <c> ;
  edm:rights "http://rightsstatements.org/vocab/InC/1.0/" ; iana:first <w#1> ; iana:last <w#1> ; valk:editors <w#5> .
<w#1> ore:proxyFor <a> .
<w#5> iana:first <w#6> ; iana:last <w#7> .
<w#6> ore:proxyFor "One" ; iana:next <w#7> . <w#7> ore:proxyFor "Two" ; iana:prev <w#6> .
<a> model:hasModel "Hyrax::FileSet" ; dcterms:id <a> ; dcterms:title "A" ; pcdm:hasFile <f>, <t> .
<f> model:hasModel "Hyrax::FileMetadata" ; dcterms:id <f> ; samvera:pcdmUse pcdmuse:OriginalFile ; {JPEG} ;
  samvera:fileIdentifier "fedora://repo.example.org/rest/1/original"^^valk:valkyrie_id .
<t> model:hasModel "Hyrax::FileMetadata" ; dcterms:id <t> ; samvera:pcdmUse pcdmuse:ThumbnailImage ; {JPEG} ;
  samvera:fileIdentifier "disk:///derivatives/t.jpg"^^valk:valkyrie_id .
<1/original> a ldp:NonRDFSource .
<acl> model:hasModel "Hyrax::AccessControl" ; dcterms:id <acl> ; acl:accessTo <w> ; samvera:permissions <acl#1> .
<acl#1> model:hasModel "Hyrax::Permission" ; acl:accessTo <w> ; acl:agent "group/public" ; acl:mode "read" .
<acl2> model:hasModel "Hyrax::AccessControl" ; dcterms:id <acl2> ; acl:accessTo <a> ; samvera:permissions <acl2#1> .
<acl2#1> model:hasModel "Hyrax::Permission" ; acl:accessTo <a> ; acl:agent "group/public" ; acl:mode "read" .
"""
ISLANDORA = f"""{HEAD} @prefix node: <https://site.example.org/node/> .
<c> a pcdm:Object, <http://purl.org/dc/dcmitype/Collection> ; dcterms:title "Logs" ; schema:sameAs node:1 .
<cover> a pcdm:File, pcdmuse:ThumbnailImage, ldp:NonRDFSource ; pcdm:fileOf node:1 ; {JPEG} .
<w> a pcdm:Object ; dcterms:title "Log" ; schema:sameAs node:2 ; pcdm:memberOf node:1 ; dcterms:extent "2 leaves" ;
  premis:creation "2001" ; dcterms:identifier.thumbnail <https://site.example.org/media/1> ; dcterms:spatial "1, 2" .
<a> a pcdm:Object ; dcterms:title "A" ; schema:sameAs node:3 ; pcdm:memberOf node:2 ; co:index 2 .
<b> a pcdm:Object ; dcterms:title "B" ; schema:sameAs node:4 ; co:index 1 ;
  pcdm:memberOf <http://site.example.org/node/2?_format=jsonld> .
<a.jpg> a pcdm:File, pcdmuse:ServiceFile, ldp:NonRDFSource ; pcdm:fileOf node:3 ; rdf:label "a" ; {JPEG} .
<b.jpg> a pcdm:File, pcdmuse:ServiceFile, ldp:NonRDFSource ; pcdm:fileOf node:4 ; rdf:label "b" ; {JPEG} .
<term> a schema:Thing ; schema:sameAs <https://site.example.org/taxonomy/term/8> .
"""
PLATFORMS = {"Hyrax": HYRAX, "Valkyrie": VALKYRIE, "Islandora": ISLANDORA}


def audit(folder, *statements):
    return json.loads(run(folder, "audit", statements, "--format", "json").out)


def found(report):
    return [
        (item["severity"], item["rule"] or item["code"]) for item in report["findings"] if item["code"] != "dialect"
    ]


def changed(text, old, new):
    assert old in text
    return text.replace(old, new)


def canvases(folder, text, *options):
    ran = run(folder, "manifest", [text], "--resource", "https://repo.example.org/rest/w", *options)
    assert ran.status == 0, ran.err
    return json.loads(ran.out)["items"]


@pytest.mark.parametrize("syntax", ["turtle", "nt", "json-ld", "xml"])
@pytest.mark.parametrize("name", PLATFORMS)
def test_what_a_platform_writes_is_placed_and_its_habits_are_one_note(tmp_path, name, syntax):
    path = tmp_path / "export"
    path.write_text(Graph().parse(data=with_prefixes(PLATFORMS[name])).serialize(format=syntax))
    report = json.loads(run_command("audit", path, "--format", "json", main=main).out)
    assert (found(report), report["unplaced"], report["dialects"]) == ([], [], {name: 1})
    assert [kind for kind in report["departures"] if "habits" in kind] == [f"{name.lower()}-habits"]
    assert report["found"]["Collection"] == ("work-parent" not in report["departures"]) == (name != "Hyrax")
    assert "outside" not in [item["kind"] for item in report["not_checked"]]


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("Hyrax", "; iana:next <w/list_source#2> .\n<w/list_source#2> ore:proxyIn <w> ; ore:proxyFor <a> ; iana:prev"
         " <w/list_source#1>", ". <w/list_source#2> ore:proxyIn <w> ; ore:proxyFor <a>", ("error", "order")),
        ("Hyrax", "hasPart <w/list_source#1>,", "hasPart <w/list_source#9>, <w/list_source#1>,", ("error", "order")),
        ("Hyrax", "<lease> ", '<x> edm:rights "http://example.org/r" . <lease> ', ("warning", "wrong-value")),
        ("Valkyrie", " ; pcdm:hasFile <f>, <t>", "", ("error", "fileset-file")),
        ("Valkyrie", 'dcterms:title "A"', 'dcterms:titel "A"', ("error", "unknown-term")),
        ("Valkyrie", "<1/original> a", '<x> dcterms:id "x" . <1/original> a', ("error", "unknown-term")),
        ("Islandora", "pcdm:fileOf node:3", "pcdm:fileOf node:3, node:4", ("error", "file-one-object")),
        ("Islandora", "co:index 2", "co:index 1", ("error", "order")),
    ],
)  # fmt: skip
def test_what_is_broken_is_still_found(tmp_path, name, old, new, expected):
    faults = found(audit(tmp_path, changed(PLATFORMS[name], old, new)))
    assert expected in faults


def test_pages_come_in_the_order_of_the_last_save_or_of_their_numbers(tmp_path):
    for text, use in ((HYRAX, "OriginalFile"), (ISLANDORA, "ServiceFile")):
        assert [canvas["label"]["none"] for canvas in canvases(tmp_path, text, "--use", use)] == [["B"], ["A"]]


def test_an_address_that_two_resources_claim_is_not_followed(tmp_path):
    report = audit(tmp_path, changed(ISLANDORA, "sameAs node:3", "sameAs node:3, node:2"))
    assert "node:2" in str(report["not_checked"])


def test_a_valkyrie_file_is_shown_by_its_use_and_from_its_bytes(tmp_path):
    (canvas,) = canvases(tmp_path, VALKYRIE, "--use", "OriginalFile", "--media", "disk:///=https://m.example.org/")
    assert canvas["items"][0]["items"][0]["body"]["id"] == "https://repo.example.org/rest/1/original"
    assert canvas["thumbnail"][0]["id"] == "https://m.example.org/derivatives/t.jpg"


@pytest.mark.parametrize(
    ("stated", "seconds"),
    [
        ('nfo:duration "92500"', 92.5),
        ('nfo:duration "14.10 s"', 14.1),
        ('nfo:duration "0:0:15:261"', 15.261),
        ('nfo:duration "1:32"', 92),
        ('valk:duration "1:01:32.5"', 3692.5),
        ('nfo:duration "0:00:15", "15261"', 15.261),
        ('nfo:duration "1000" ; ebucore:duration "PT7S"', 7),
        ('nfo:duration "0:00:15", "92500"', None),
        ('nfo:duration "long"', None),
    ],
)
def test_durations(tmp_path, stated, seconds):
    text = changed(HYRAX, JPEG, f'ebucore:hasMimeType "audio/mpeg" ; {stated}')
    ran = run(tmp_path, "manifest", [text], "--use", "OriginalFile")
    assert (json.loads(ran.out)["items"][0]["duration"] if ran.out else None) == seconds


@pytest.mark.parametrize("format", ["text", "json", "csv"])
def test_files_with_no_work_are_never_no_findings(tmp_path, format):
    statements = ["ex:f a pcdm:File, ldp:NonRDFSource ; pcdm:fileOf <https://site.example.org/node/1> ."]
    ran = run(tmp_path, "audit", statements, "--strict", "--format", format)
    assert (ran.status, "no Work was recognised" in ran.out) == (1, True)


STRAY = "<s> a hydra:FileSet ; pcdm:hasFile <s/1> . <s/1> a pcdm:File, ldp:NonRDFSource ; ebucore:hasMimeType "
BASIC = "<x> a ldp:BasicContainer ; ldp:membershipResource <a> ; ldp:hasMemberRelation pcdm:hasFile ; ldp:contains "
LOOSE = "<z> a pcdm:File, ldp:NonRDFSource ."


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        (STRAY + '"image/png" .', [("warning", "orphan")]),
        (STRAY + '"image/png" . <w/list_source#9> ore:proxyFor <s> .', [("warning", "orphan")]),
        (STRAY + '"image/png" . <w> pcdm:hasRelatedObject <s> .', []),
        (STRAY + '"image/png" . <w> pcdm:hasMember <s> .', [("warning", "unordered")]),
        (STRAY + '"text/csv" . <w> pcdm:hasMember <s> .', []),
        (LOOSE + "<a> pcdm:hasMember <z> .", [("error", "membership")]),
        ("<z> a ldp:NonRDFSource ; pcdm:memberOf <w> .", [("error", "membership")]),
        (LOOSE + '<c> a pcdm:Collection ; dc:title "C" ; pcdm:hasMember <z> .', [("error", "collection-no-files")]),
        (LOOSE + BASIC + "<z> .", [("warning", "container")]),
        (BASIC + "<a/1> .", [("note", "container")]),
    ],
)
def test_what_is_misplaced(tmp_path, more, expected):
    report = audit(tmp_path, HYRAX, more)
    assert found(report) == expected
    assert all(item["hint"] for item in report["findings"] if not item["rule"])


def test_what_the_model_allows_is_only_a_note(tmp_path):
    stray = [re.sub(r"fedora:hasContent <.*>", "a ldp:NonRDFSource", line) for line in page("ex:stray")]
    assert found(audit(tmp_path, *sound(1, 2), *without(stray, "ex:book"))) == [("note", "orphan")]
    unnumbered = audit(tmp_path, *(line.replace("<http://purl.org/co/index> 2", "") for line in islandora(1, 2, 3)))
    assert found(unnumbered) == [("note", "unordered")]


def test_the_outline_of_a_broken_order_lists_its_members(tmp_path):
    ran = run(tmp_path, "outline", islandora(1, 1))
    assert ran.status == 1
    assert "Unordered members:\n  - p1 (ex:p1)\n  - p2 (ex:p2)" in ran.out


def test_the_layout_of_the_guidelines_is_theirs_before_the_server_adds_to_it(tmp_path):
    text = (ROOT / "examples/stored-book.ttl").read_text()
    text = re.sub(r"(?s)<objects> a .*?ldp:contains", "<objects> a ldp:BasicContainer ; ldp:contains", text, count=1)
    text = changed(text, "    ore:proxyIn <objects/almanac> ;\n", "")
    text, count = re.subn(r"ldp:contains <objects/almanac/orderProxies/1>,[^.]*", "", text)
    (tmp_path / "book.ttl").write_text(text)
    report = json.loads(run_command("audit", tmp_path / "book.ttl", "--format", "json", main=main).out)
    assert (count, report["dialects"], report["findings"], report["unplaced"]) == (1, {"these guidelines": 1}, [], [])


def test_valkyrie_bytes_are_found_where_no_resource_has_a_web_address(tmp_path):
    text = re.sub(r"<(?!\w+:)([^>]*)>", r"<info:fedora/\1>", VALKYRIE)
    report = audit(tmp_path, text)
    assert (report["found"]["binary"], report["unplaced"]) == (1, [])


def test_a_valkyrie_record_is_never_painted(tmp_path):
    text = changed(VALKYRIE, 'fileIdentifier "fedora://repo.example.org/rest/1/original"', 'valid "1"')
    ran = run(tmp_path, "manifest", [text], "--use", "OriginalFile", "--media", "disk:///=https://m.example.org/")
    assert (ran.status, "<f> has no binary" in ran.err) == (1, True)
