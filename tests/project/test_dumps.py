"""A dump that is read in parts gives what it gives when it is read whole."""

import io
import json
import tarfile
from random import Random
from unittest.mock import patch

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.generate import book
from pcdm_model import cli
from rdf_examples import Loaded
from rdf_examples.project import dumps
from rdf_examples.rdf.triples import is_blank
from tests.support import EX, outside_data, run_command

BOOK = book(Random(1), "ex:book", 6) + 'ex:collection a pcdm:Collection ; dc:title "All"@en .\n'


def in_parts(size=1):
    return patch.multiple(dumps, LARGE=0, PART=size)


def read(path):
    data = Loaded()
    data.read(str(path))
    return data


def numbered(graph):
    """Blank nodes are numbered as they come."""
    numbers = {}
    return [[numbers.setdefault(term, len(numbers)) if is_blank(term) else term for term in triple] for triple in graph]


def assert_same(path):
    whole = read(path)
    with in_parts():
        cut = read(path)
    assert (set(cut.findings), cut.unread) == (set(whole.findings), whole.unread)
    assert numbered(cut.graph) == numbered(whole.graph)
    places = [
        {(item.line, item.column) for item in data.locate(data.fault("own", "", *triple) for triple in data.graph)}
        for data in (whole, cut)
    ]
    assert places[0] == places[1]


PIECES = [
    "@prefix ex: <http://example.org/other/> .", "PREFIX ex: # why\n  <http://example.org/third#>", "prefix ex: <in/>",
    "@base <http://example.org/base/> .", "BASE <deeper/>", "<a> <p> <b>.@base <more/> .", "# ex:a ex:p 1 .\n",
    "ex:a ex:p 1.5 .", "ex:a.base <p> ex:b .", "_:b1 ex:p [ ex:q _:b2 ] .", "_:b2 ex:p ( 1 _:b1 ) .", "[] ex:p 2 .",
    'ex:a ex:p """one .\n@prefix ex: <no> .\n""" .', "ex:a ex:p '''é \\' .\n''' , \"a . # b\" .", "ex:a\\.b ex:p 3 .",
    "ex:a ex:p 4 ; # so .\n  ex:q <c#d> .", '<a> <p> "x".PREFIX ex: <http://example.org/fourth/>',
    'ex:a <http://purl.org/dc/terms/titel> "x" .',
]  # fmt: skip


@settings(max_examples=250)
@given(st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from(["\n", "\n", " ", "\r\n"])), max_size=9))
def test_any_turtle(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "dump.ttl"
    path.write_bytes(("\ufeff" + EX + "".join(map("".join, pieces))).encode())
    assert_same(path)


def test_the_w3c_suite():
    sound = [path for path in sorted(outside_data("w3c-turtle").rglob("*.ttl")) if not read(path).unread]
    assert len(sound) > 200
    for path in sound:
        assert_same(path)


def audit(*arguments):
    """A slip puts only its own part in doubt, so the notes on what is near it may differ."""
    ran = run_command("audit", *arguments, "--format", "json", main=cli.main)
    return ran.status, [item for item in json.loads(ran.out)["findings"] if item["severity"] != "note"]


@pytest.mark.parametrize(
    "fault",
    [
        ("", ""),
        ("rdfs:label", "rdfs:lable"),
        ("iana:next ex:bookPage5Proxy", "iana:next ex:bookPage2Proxy"),
        ("ore/terms/", "ore/terms#"),
        ("@prefix ore:", "@prefix other:"),
        ("ex:bookPage3 a pcdmworks:FileSet ;", "ex:bookPage3 a pcdmworks:FileSet"),
    ],
)
def test_an_audit_has_the_same_findings(tmp_path, fault):
    (path := tmp_path / "dump.ttl").write_text(BOOK.replace(*fault))
    whole = audit(path)
    with in_parts(500):
        assert audit(path) == whole
    assert whole[0] == (fault != ("", ""))


def test_n_quads_and_the_standard_input(tmp_path, monkeypatch):
    triples = rdflib.Graph().parse(data=BOOK.replace("rdfs:label", "rdfs:lable")).serialize(format="nt")
    (path := tmp_path / "dump.nq").write_text(triples.replace(" .\n", " <urn:g> .\n"))
    whole = audit(path)
    with in_parts(500):
        assert audit(path) == whole
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(triples.encode())))
        assert [item["line"] for item in audit("-")[1]] == [item["line"] for item in whole[1]]


def test_a_dump_is_never_held_whole_and_has_no_limit(tmp_path, monkeypatch):
    with (path := tmp_path / "dump.ttl").open("w") as file:
        file.writelines([BOOK, *["#" * 130_000 + "\nex:a ex:p 1 .\n"] * 1000])
    monkeypatch.setattr("rdf_examples.project.loading.read_any", None)
    ran = run_command("outline", path, main=cli.main)
    path.unlink()
    assert (ran.status, ran.err) == (0, "")


def test_a_dump_in_an_archive_is_unpacked_however_large(tmp_path, monkeypatch):
    (tmp_path / "dump.ttl").write_text(BOOK)
    with tarfile.open(tmp_path / "all.tar", "w") as archive:
        archive.add(tmp_path / "dump.ttl", "dump.ttl")
    monkeypatch.setattr("pcdm_model.exports.archives._LARGEST", 10)
    assert run_command("outline", tmp_path / "all.tar", main=cli.main).status == 0
