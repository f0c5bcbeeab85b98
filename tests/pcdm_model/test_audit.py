import csv
import io
import json

import pytest

from pcdm_model import progress
from pcdm_model.cli import main
from tests.pcdm_model.books import chain, islandora, page, run, section, sound, without
from tests.support import CASES, ROOT, run_command, with_prefixes


def audit(folder, statements, *options):
    return json.loads(run(folder, "audit", statements, "--format", "json", *options).out)


def faults(report):
    return [item["rule"] or item["code"] for item in report["findings"] if item["severity"] != "note"]


def case(name):
    return json.loads(run_command("audit", CASES / "repositories" / name, "--format", "json", main=main).out)


@pytest.mark.parametrize("path", sorted(set(ROOT.glob("examples/*.ttl")) - set(ROOT.glob("examples/*-additions.ttl"))))
def test_the_examples_of_the_guidelines_do_not_depart_from_them(path):
    report = json.loads(run_command("audit", path, "--format", "json", main=main).out)
    dialects = ["these guidelines"] if "pcdmworks:Work" in path.read_text() else []  # An access list has no Work.
    assert (report["findings"], report["unplaced"], list(report["dialects"])) == ([], [], dialects)


@pytest.mark.parametrize(
    ("name", "dialect", "departures"),
    [
        ("hyrax.ttl", "Hyrax", {"work-type": 1, "fileset-type": 2, "proxy-type": 2, "proxy-in-aggregation": 2}),
        ("valkyrie.ttl", "Valkyrie", {"members-by-order": 1, "proxy-type": 3, "proxy-in-aggregation": 3}),
        ("plain-objects-cut-chain.ttl", "plain PCDM", {"work-type": 1, "fileset-type": 3}),
        ("page-objects.ttl", "PCDM Works", {"page-object": 2}),
        ("top-range.ttl", "PCDM Works", {"range-not-top": 1}),
    ],
)
def test_each_dialect_is_named_with_one_note_for_each_departure(name, dialect, departures):
    report = case(name)
    assert report["dialects"] == {dialect: 1}
    assert {kind: len(report["departures"][kind]) for kind in departures} == departures
    notes = [item for item in report["findings"] if item["code"] == "dialect"]
    assert len(notes) == len(report["departures"])
    assert all(note["hint"] and note["severity"] == "note" for note in notes)


def test_islandora(tmp_path):
    report = audit(tmp_path, islandora(10, 9))
    assert (report["dialects"], faults(report)) == ({"Islandora": 1}, [])
    assert {"numbered-pages", "link-to-bytes"} <= set(report["departures"])
    assert faults(audit(tmp_path, islandora(1, 1))) == faults(audit(tmp_path, islandora(1, '"i"'))) == ["order"]


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("hyrax.ttl", '"p1" ; pcdm:hasFile ex:p1f', '"p1"', ["fileset-file"]),
        ("hyrax.ttl", "pcdm:hasFile ex:p2f", "pcdm:hasFile ex:p2f, ex:p1f", ["file-one-object"]),
        ("hyrax.ttl", "dcterms:title", "dcterms:titel", ["unknown-term"]),
        ("valkyrie.ttl", "ore:proxyFor ex:p2", "ore:proxyFor ex:gone", ["dangling-reference"]),
        ("valkyrie.ttl", "iana:prev ex:x1 ; iana:next ex:x3", "iana:next ex:x3 ; iana:prev ex:x3", None),
        ("valkyrie.ttl", "iana:first", "pcdm:hasMember ex:p1, ex:p3 ; iana:first", ["order"]),
        ("sound-book.ttl", "x3 a ore:Proxy ; ore:proxyIn ex:book ;", "x3 a ore:Proxy ;", ["proxy-in-aggregation"]),
    ],
)
def test_what_is_broken_is_an_error_in_any_dialect(tmp_path, name, old, new, expected):
    text = (CASES / "repositories" / name).read_text()
    assert old in text
    (tmp_path / name).write_text(text.replace(old, new))
    ran = run_command("audit", tmp_path / name, "--format", "json", main=main)
    assert ran.status == 1
    assert expected in (None, faults(json.loads(ran.out)))


def test_every_proxy_for_a_non_member_is_reported(tmp_path):
    assert faults(audit(tmp_path, without(sound(1, 2, 3), "hasMember ex:p1", "hasMember ex:p3"))) == ["order"] * 2


def test_the_order_of_a_range_in_no_work_is_checked(tmp_path):
    loose = [*section("ex:r"), *without(list(chain("ex:r", ["ex:p1", "ex:p2"])), "iana:")]
    assert sorted(faults(audit(tmp_path, sound(1, 2) + loose))) == ["order", "range-parent"]


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("ex:book dcterms:isPartOf ex:gone .", ["dangling-reference"]),
        ("ex:book dcterms:isPartOf <http://example.org/shelf/> .", ["dangling-reference"]),
        ("ex:book dcterms:isPartOf <http://example.org/shelf#top>, <http://example.org/> .", []),
        ("ex:book a ex:Ledger ; rdfs:seeAlso <http://example.org/book/fcr:versions> .", []),
        ("ex:book dc:subject <https://id.test/a>, <https://id.test/b>, <https://id.test/c> .", []),
        ("ex:shelf pcdm:hasMember <https://elsewhere.test/book> .", []),
    ],
)
def test_only_a_link_under_the_root_must_exist(tmp_path, statement, expected):
    labels = '<https://id.test/a> rdfs:label "a" . <https://id.test/b> rdfs:label "b" .'
    report = audit(tmp_path, [*sound(1), labels, statement])
    assert faults(report) == expected
    assert ("outside" in [item["kind"] for item in report["not_checked"]]) == ("elsewhere" in statement)


def test_an_export_of_one_work_is_not_faulted_for_its_parent(tmp_path):
    one = [line.replace("ex:p1", "ex:book\\/p1") for line in without(sound(1), "ex:shelf")]
    report = audit(tmp_path, one)
    assert (faults(report), [item["kind"] for item in report["not_checked"]]) == ([], ["parents", "bytes"])


def test_the_defaults_of_fedora_6(tmp_path):
    assert [
        (item["code"], item["line"])
        for item in case("fedora-6-defaults.ttl")["findings"]
        if item["severity"] == "error"
    ] == [
        ("container", 15),
        ("container", 17),
    ]
    box = "ex:box a ldp:DirectContainer ; ldp:membershipResource ex:book ; ldp:hasMemberRelation ldp:member ."
    assert faults(audit(tmp_path, [*sound(1), box, "ex:box ldp:contains ex:p1 ."])) == []
    assert faults(audit(tmp_path, [*sound(1), box, "ex:box ldp:contains ex:p2 . ex:p2 a pcdm:Object ."])) == [
        "container"
    ]
    own = "ex:book a ldp:DirectContainer ; ldp:membershipResource ex:book ; ldp:hasMemberRelation pcdm:hasMember ."
    assert faults(audit(tmp_path, [*sound(1), own, "ex:book ldp:contains ex:p1 ."])) == []


def test_the_report_counts_first_and_then_shows_a_few_of_each_rule(tmp_path):
    statements = [*without(sound(*range(7)), "hasFile", "Image "), *page("ex:extra"), "ex:what dc:title 'x' ."]
    lines = run(tmp_path, "audit", statements).out.splitlines()
    assert lines[:2] == [
        "Found 1 Collection, 1 Work, 7 pages, 1 File, 7 Proxies, 1 other FileSet.",
        "Could not place 1 resource: ex:what.",
    ]
    assert "fileset-file: 7 errors" in lines
    assert (sum("(rule fileset-file)" in line for line in lines), "... and 4 more" in "".join(lines)) == (3, True)
    assert faults(audit(tmp_path, statements)) == ["fileset-file"] * 7


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "a;=1"])
def test_no_cell_is_a_formula(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / f"{name}.ttl").write_text(with_prefixes("ex:a a pcdmworks:FileSet ."))
    header, row = csv.reader(io.StringIO(run_command("audit", ".", "--format", "csv", main=main).out))
    cells = dict(zip(header, row, strict=True))
    assert (cells["path"].replace("'", ""), cells["rule"]) == (f"{name}.ttl", "fileset-file")
    assert not [part for cell in row for part in cell.split(";") if part.strip().startswith(tuple("=+-@"))]


def test_shapes_replace_the_rules_and_findings_can_be_ignored(tmp_path):
    shapes = tmp_path / "own.shacl"
    shapes.write_text(with_prefixes("ex:dated sh:targetClass pcdmworks:Work ; sh:path dc:date ; sh:minCount 1 ."))
    statements = without(sound(1), "dc:rights")
    assert set(faults(audit(tmp_path, statements))) == {"work-description"}
    assert faults(audit(tmp_path, statements, "--shapes", shapes)) == ["dated"]
    report = audit(tmp_path, statements, "--ignore", "work-description")
    assert (faults(report), report["not_checked"][-1]["names"]) == ([], ["work-description (4)"])
    shapes.write_text("not shapes")
    assert run(tmp_path, "audit", statements, "--shapes", shapes).status == 2


def test_only_strict_fails_on_a_warning(tmp_path):
    statements = without(sound(1, 2), "iana:prev")
    assert [run(tmp_path, "audit", statements, *flags).status for flags in ([], ["--strict"])] == [0, 1]


def test_a_long_run_shows_progress_and_a_short_one_does_not(tmp_path, monkeypatch):
    assert run(tmp_path, "audit", sound(1)).err == ""
    monkeypatch.setattr(progress, "IN_LOG", 0)
    ran = run(tmp_path, "audit", sound(1))
    assert ("Reading" in ran.err, "Checking" in ran.err, ran.out[:5]) == (True, True, "Found")
