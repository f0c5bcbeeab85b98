"""JSON-LD whose context is in another file."""

import json
import shutil

import pytest

from pcdm_model.cli import main as pcdm_model
from tests.support import EX, check, rst, run_command

URL = "https://example.org/contexts/main"
FOAF = {"foaf": "http://xmlns.com/foaf/0.1/"}
# Where this is read, `called` is an unknown term.
TERMS = {**FOAF, "called": "foaf:nmae"}
SLIP = [("a.jsonld", 3, "unknown-term")]


def data(project, context, rest='"called": "A"', name="a.jsonld"):
    return project.write(name, f'{{"@id": "urn:x:a",\n"@context": {json.dumps(context)},\n{rest}}}')


def context(project, name, value):
    return project.write(name, json.dumps({"@context": value}, indent=1))


def found(*arguments):
    return [(report[0].rpartition("/")[2], report[1], report[3]) for report in check(*arguments).reports]


@pytest.mark.parametrize(
    ("reference", "files"),
    [
        ("c.jsonld", {"c.jsonld": TERMS}),
        ("my%20c.json#x", {"my c.json": TERMS}),
        (["p.jsonld", {"called": "foaf:nmae"}], {"p.jsonld": FOAF}),
        (["p.jsonld", "c.jsonld"], {"p.jsonld": FOAF, "c.jsonld": {"called": "foaf:nmae"}}),
        ("in/c.jsonld", {"in/c.jsonld": [None, "d.jsonld"], "in/d.jsonld": TERMS}),
        ({"@import": "c.jsonld", **FOAF}, {"c.jsonld": {**TERMS, "foaf": "urn:other:"}}),
        ("c.jsonld", {"c.jsonld": {"@import": "d.jsonld"}, "d.jsonld": TERMS}),
    ],
)
def test_a_context_beside_the_data_is_read(project, reference, files):
    for name, value in files.items():
        context(project, name, value)
    assert found(data(project, reference)) == SLIP


@pytest.mark.parametrize(
    ("own", "rest"),
    [
        ({}, '"urn:x:p": {"@context": "c.jsonld", "called": "A"}'),
        ({"p": {"@id": "urn:x:p", "@context": "c.jsonld"}}, '"p": {"called": "A"}'),
        ({"T": {"@id": "urn:x:T", "@context": ["c.jsonld"]}}, '"@type": "T", "called": "A"'),
        ("c.jsonld", '"part": {"part": {"part": {"called": "A"}}}'),
        ("c.jsonld", '"raw": {"@context": "gone"}, "called": "A"'),
        ("c.jsonld", '"urn:x:p": {"@value": {"@context": "gone"}, "@type": "@json"}, "called": "A"'),
    ],
)
def test_nested_and_scoped_contexts_and_json_literals(project, own, rest):
    part, raw = {"@id": "urn:x:part", "@context": "c.jsonld"}, {"@id": "urn:x:raw", "@type": "@json"}
    context(project, "c.jsonld", {**TERMS, "part": part, "raw": raw})
    assert found(data(project, own, rest)) == SLIP


def test_the_base_of_a_context_elsewhere_is_ignored(project):
    context(project, "c.jsonld", {"@base": "http://xmlns.com/foaf/0.1/"})
    assert found(data(project, "c.jsonld", '"@type": "Persn"')) == []


@pytest.mark.parametrize(
    ("written", "given"), [(URL, URL), (f"{URL}?v=1", f"{URL}?v=1"), ("https://example.org", "https://example.org/")]
)
def test_a_copy_stands_for_an_address(project, written, given):
    assert found(data(project, written), "--context", f"{given}={context(project, 'v=1.jsonld', TERMS)}") == SLIP


def test_a_copy_refers_to_others_from_its_own_address(project):
    path, flag = data(project, URL), f"--context={URL}={context(project, 'main.jsonld', ['terms'])}"
    terms = context(project, "terms", TERMS)
    assert found(path, flag) == [("main.jsonld", 3, "syntax")]
    assert found(path, flag, f"--context=https://example.org/contexts/terms={terms}") == SLIP


@pytest.mark.parametrize("near", [f"{URL}/", URL.replace("https", "http")])
def test_without_a_copy_the_flag_is_named_and_so_is_a_near_miss(project, near):
    ran = run_command("check", data(project, URL), "--context", f"{near}={context(project, 'c.jsonld', TERMS)}")
    assert (
        f"a.jsonld:2:13: error: there is no local copy of the context {URL}, and contexts are never downloaded"
        in ran.out
    )
    assert f"--context {URL}=FILE; the copy that you supplied is for {near}," in ran.out
    assert "not valid" not in ran.out


@pytest.mark.parametrize(
    ("text", "place", "says"),
    [
        (None, "a.jsonld:2:", "no such file"),
        ('{\n"secret": oops}', "a.jsonld:2:", "c.jsonld:2: this file is not JSON"),
        ('{"secret": 1}', "a.jsonld:2:", "c.jsonld:1: this file has no @context"),
        ('{"@context":\n["c.jsonld"]}', "c.jsonld:2:", "includes itself: c.jsonld -> c.jsonld"),
        ('{"@context":\n{"@import": "c.jsonld"}}', "c.jsonld:2:", "no @import of its own"),
        ('{"@context": {\n"called": 4}, "secret": 1}', "c.jsonld:2:", "not valid JSON-LD"),
    ],
)
def test_a_faulty_context(project, text, place, says):
    if text:
        project.write("c.jsonld", text)
    out = run_command("check", data(project, "c.jsonld")).out
    assert (place in out, says in out, '"secret"' in out) == (True, True, False)


def test_a_faulty_copy_and_a_faulty_flag(project):
    path = data(project, URL)
    assert found(path, f"--context={URL}={project.write('c.jsonld', '{' + chr(10) + 'x')}") == [
        ("c.jsonld", 2, "syntax")
    ]
    assert "write it as URL=FILE" in run_command("check", path, "--context", URL).err
    assert "cannot read the context gone.jsonld" in run_command("check", path, f"--context={URL}=gone.jsonld").err


def test_contexts_cannot_grow_without_bound(project):
    for number in range(20):
        context(project, f"{number}.jsonld", [f"{number + 1}.jsonld"] * 3 if number < 19 else TERMS)
    assert [code for _, _, code in found(data(project, "0.jsonld"))] == ["limit"]


def test_data_reaches_no_file_outside_what_is_being_read(project):
    outside = context(project, "c.jsonld", TERMS)
    path = data(project, "../c.jsonld", name="in/a.jsonld")
    assert found(project.source, "--suffix", ".jsonld") == SLIP
    assert found(path, f"--context=../c.jsonld={outside}") == SLIP
    (path.parent / "link.jsonld").symlink_to(outside)
    for reference in ("../c.jsonld", "%2E%2E/c.jsonld", "link.jsonld", str(outside), outside.as_uri()):
        assert found(data(project, reference, name="in/a.jsonld")) == [("a.jsonld", 2, "syntax")]


def test_a_context_in_a_folder_is_named_and_is_no_data(project):
    context(project, "c.jsonld", [URL, TERMS])
    result = json.loads(check(project.source, "--suffix", ".jsonld").out)
    assert (result["examples"], result["findings"]) == (0, [])
    assert [item["message"] for item in result["not_checked"]] == ["1 file with a JSON-LD context and no data"]


def test_an_archive_has_its_contexts_in_it_or_given(project, tmp_path, capsys):
    context(project, "export/c.jsonld", [URL, {"Work": "works:Work"}])
    data(project, "../c.jsonld", '"@type": "Work", "title": "Atlas"', "export/works/a.jsonld")
    copy = context(
        project, "copy.jsonld", {"works": "http://pcdm.org/works#", "title": "http://purl.org/dc/terms/title"}
    )
    archive = shutil.make_archive(str(tmp_path / "export"), "zip", project.source / "export")
    assert pcdm_model(["outline", archive]) == 1
    assert f"--context {URL}=FILE" in capsys.readouterr().err
    assert pcdm_model(["outline", archive, "--context", f"{URL}={copy}"]) == 0
    assert "Atlas" in capsys.readouterr().out


@pytest.mark.parametrize("reference", [URL, "c.jsonld"])
def test_a_rebuild_notices_an_edit_to_the_context_of_shapes(project, reference):
    shape = '"targetNode": {"@id": "http://example.org/a"}, "path": {"@id": "urn:x:p"}, "count": 1'
    data(project, reference, shape, "shapes/a.jsonld")
    project.write("index.rst", rst(EX + "ex:a ex:q 1 ."))
    project.configure(rdf_shapes=["shapes"], rdf_contexts={URL: "shapes/c.jsonld"} if reference == URL else {})
    logs = []
    for meaning in ("maxCount", "minCount"):
        context(project, "shapes/c.jsonld", {"@vocab": "http://www.w3.org/ns/shacl#", "count": meaning})
        logs.append(project.build().log)
    assert ["at least one" in log for log in logs] == [False, True]


def test_a_build_names_the_setting(project):
    data(project, URL)
    project.configure(rdf_vocabularies=["a.jsonld"])
    assert f"rdf_contexts = {{'{URL}': 'FILE'}}" in project.build().log
