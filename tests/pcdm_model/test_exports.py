import json
import os
import re
import shutil
import tarfile
from contextlib import contextmanager
from unittest.mock import patch

import pyoxigraph
import pytest

from benchmarks.generate import write_export
from pcdm_model.cli import main
from tests.support import ROOT, outside_data, run_command, with_prefixes

BOOK = ROOT / "examples/stored-book.ttl"
LDP = "http://www.w3.org/ns/ldp#"
FOUND = {
    "Collection": 1,
    "Work": 1,
    "page": 3,
    "File": 9,
    "Proxy": 4,
    "membership container": 6,
    "housekeeping resource": 1,
}


def audit(*paths):
    return json.loads(run_command("audit", *paths, "--format", "json", main=main).out)


def resources():
    """The stored book as the export tool gives it, with no membership."""
    found = {}
    for quad in pyoxigraph.parse(path=BOOK):
        if not quad.predicate.value.endswith(("hasMember", "hasFile")):
            found.setdefault(quad.subject.value.removeprefix("https://repo.example.org/"), []).append(quad.triple)
    return found


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())


def export(folder, format=pyoxigraph.RdfFormat.TURTLE, suffix=".ttl"):
    for name, triples in resources().items():
        write(folder / f"{name}{suffix}", pyoxigraph.serialize(triples, format=format))
    return folder


@pytest.mark.parametrize("suffix", [".ttl", ".jsonld", ".xml", ".dat"])
@pytest.mark.parametrize("format", ["TURTLE", "N_TRIPLES", "JSON_LD", "RDF_XML"])
def test_any_format_under_any_suffix(tmp_path, format, suffix):
    report = audit(export(tmp_path, getattr(pyoxigraph.RdfFormat, format), suffix))
    assert (report["found"], report["findings"]) == (FOUND, [])
    assert [(item["kind"], item["count"]) for item in report["not_checked"]] == [("bytes", 9)]


@pytest.mark.parametrize("packing", [None, "zip", "gztar"])
def test_a_bag_with_binaries_versions_and_a_stranger(tmp_path, packing):
    bag = tmp_path / "bag"
    export(bag / "data")
    stale = with_prefixes("ex:old a pcdmworks:Work .")
    for name in ("a.binary", "a.binary.headers", "a/fcr%3Aversions.ttl", "a/fcr%3Aversions/1.ttl", "../bagit.txt"):
        write(bag / "data" / name, stale)
    write(bag / "data/notes.doc", b"\xd0\xcf")
    write(bag / "data/bad.ttl", with_prefixes("\nex:a dc:titel 1 ."))
    path = shutil.make_archive(tmp_path / "packed", packing, bag) if packing else bag
    report = audit(path)
    assert report["found"] == FOUND
    assert report["passed_over"] == {"bag file": 1, "binary": 1, "header file": 1, "version file": 2}
    assert [(item["kind"], item["count"]) for item in report["not_checked"]] == [("files", 1), ("bytes", 9)]
    assert report["not_checked"][0]["names"] == [f"{path}/data/notes.doc"]
    assert [(item["path"], item["line"]) for item in report["findings"]] == [(f"{path}/data/bad.ttl", 2)]


def test_an_archive_writes_nothing_outside_its_folder(tmp_path):
    with tarfile.open(tmp_path / "a.tar", "w") as tar:
        tar.add(BOOK, "book.ttl")
        tar.add(BOOK, "../escaped.ttl")
    report = audit(tmp_path / "a.tar")
    assert (report["files"], report["not_checked"][0]["names"][0].endswith("../escaped.ttl")) == (1, True)


@pytest.mark.parametrize("name", ["objects/almanac/orderProxies/2", "objects/almanac/pages/2", "objects/almanac"])
@pytest.mark.parametrize("damage", ["cut", "encoding"])
def test_a_damaged_file_is_one_error_and_causes_no_other(tmp_path, name, damage):
    path = export(tmp_path) / f"{name}.ttl"
    data = path.read_bytes()
    path.write_bytes(data[: len(data) // 2] if damage == "cut" else b"# caf\xe9\n" + data)
    report = audit(tmp_path)
    assert {item["path"] for item in report["findings"] if item["severity"] != "note"} == {str(path)}
    assert {item["code"] for item in report["findings"]} <= {"syntax", "encoding", "dialect"}
    assert report["not_checked"][0]["names"] == [str(path)]
    assert [run_command(view, tmp_path, main=main).status for view in ("outline", "manifest")] == [1, 1]


def store(root, iri, files, head="inventory.json"):
    folder = root / iri.replace("/", "_").replace(":", "_")
    state = {str(number): [name] for number, name in enumerate(files)}
    content = "v2/content" if head == "inventory.json" else head.replace("inventory.json", "content")
    manifest = {digest: [f"{content}/{name}"] for digest, [name] in state.items()}
    write(folder / "0=ocfl_object_1.1", "")
    write(folder / "v1/content/fcr-container.nt", "not current")
    write(
        folder / head, json.dumps({"head": "v2", "manifest": manifest, "versions": {"v1": {}, "v2": {"state": state}}})
    )
    for name, text in files.items():
        write(folder / content / name, text)
    return folder


def ocfl(root, deleted=None):
    """Containment, LDP's types and the media type are only in the headers."""
    write(root / "0=ocfl_1.1", "")
    for name, triples in resources().items():
        iri, parent = f"info:fedora/{name}", f"info:fedora/{name}".rpartition("/")[0]
        values = {triple.predicate.value.rpartition("#")[2]: triple.object.value for triple in triples}
        [model] = [
            item.object.value
            for item in triples
            if item.object.value.startswith(LDP) and "type" in item.predicate.value
        ]
        own = (
            f"{item} .\n" for item in triples if item.object.value != model and "contains" not in item.predicate.value
        )
        text = "".join(line for line in own if "hasMimeType" not in line).replace(
            "https://repo.example.org", "info:fedora"
        )
        header = {
            "id": iri,
            "parent": parent,
            "interactionModel": model,
            "contentPath": "a",
            "deleted": name == deleted,
        }
        files = {".fcrepo/fcr-root.json": json.dumps(header | {"mimeType": values.get("hasMimeType")}), "a": text}
        if model.endswith("NonRDFSource"):
            about = {"id": f"{iri}/fcr:metadata", "parent": iri, "interactionModel": "description", "contentPath": "b"}
            files |= {".fcrepo/fcr-root~fcr-desc.json": json.dumps(about), "a": "<a:a> <a:bytes", "b": text}
        store(root, iri, files, "extensions/0005-mutable-head/head/inventory.json" if "2" in name else "inventory.json")
    return root


def test_ocfl(tmp_path):
    report = audit(ocfl(tmp_path))
    assert (report["found"], report["findings"], report["not_checked"]) == (FOUND, [], [])
    manifest = json.loads(
        run_command("manifest", tmp_path, "--media", "info:fedora/=https://repo.example.org/", main=main).out
    )
    assert manifest == json.loads(run_command("manifest", BOOK, main=main).out)


def test_a_link_to_a_tombstone(tmp_path):
    [finding] = audit(ocfl(tmp_path, "objects/almanac/pages/2"))["findings"][:1]
    assert ("does not exist" in finding["message"], "tombstone" in finding["hint"]) == (True, True)


@pytest.mark.parametrize(
    "inventory",
    [
        "{",
        "[]",
        '{"head": "v9", "versions": {}}',
        '{"head": "v", "versions": {"v": {"state": {"d": ["a"]}}}, "manifest": {"d": ["../a"]}}',
    ],
)
def test_a_damaged_object_hides_no_other(tmp_path, inventory):
    write(store(ocfl(tmp_path), "info:fedora/other", {}) / "inventory.json", inventory)
    report = audit(tmp_path)
    assert (report["found"], [item["code"] for item in report["findings"]]) == (FOUND, ["unreadable"])


@contextmanager
def broken(*paths):
    sound = {path: path.read_bytes() for path in paths}
    for path in paths:
        path.write_text("{")
    yield
    for path, content in sound.items():
        path.write_bytes(content)


def break_inventory(root, name):
    return broken(*(root / f"info_fedora_{name.replace('/', '_')}").rglob("inventory.json"))


def break_content(root, name):
    folder = root / f"info_fedora_{name.replace('/', '_')}"
    return broken(next(folder.rglob("b"), next(folder.rglob("a"))))


def break_file(root, name):
    return broken(root / f"{name}.ttl")


def close_folder(root, name):
    def scandir(path, real=os.scandir):  # Permissions would not stop a test that runs as root.
        if path == str(root / name.rpartition("/")[0]) != str(root):
            raise PermissionError(13, "Permission denied", path)
        return real(path)

    return patch("os.scandir", scandir)


@pytest.mark.parametrize(
    ("make", "damage"), [(ocfl, break_inventory), (ocfl, break_content), (export, break_file), (export, close_folder)]
)
def test_whichever_resource_cannot_be_read_that_is_the_only_finding(tmp_path, make, damage):
    make(tmp_path)
    names = [name for name in resources() if "/" in name or damage is not close_folder]
    found = {}
    for name in names:
        with damage(tmp_path, name):
            found[name] = [item["code"] in ("unreadable", "syntax") for item in audit(tmp_path)["findings"]]
    assert found == {name: [True] for name in names}


def test_the_same_where_nothing_links_to_a_container(tmp_path):
    write_export(tmp_path, 200)
    paths = sorted(tmp_path.rglob("*.ttl"))  # The first two pages of each Work stand for the rest.
    found = {}
    for path in (path for path in paths if not re.search(r"\d\d|[2-9]", str(path.relative_to(tmp_path)))):
        with broken(path):
            found[path] = [item["code"] for item in audit(tmp_path)["findings"]]
    assert (len(found) > 10, found) == (True, {path: ["syntax"] for path in found})


def test_what_is_held_back_is_counted_and_faults_elsewhere_are_still_found(tmp_path):
    write(export(tmp_path) / "objects/almanac/pages/1/files.ttl", "{")
    (tmp_path / "objects/almanac/pages/3/files/text.ttl").unlink()
    report = audit(tmp_path)
    assert [item["code"] for item in report["findings"]] == ["syntax", "dangling-reference"]
    held_back = report["not_checked"][1]
    assert (held_back["kind"], held_back["count"]) == ("in-doubt", 2)
    assert "<https://repo.example.org/objects/almanac/pages/1> (fileset-file)" in held_back["names"]


def test_an_object_that_does_not_say_which_it_is_may_be_any_that_is_missing(tmp_path):
    for path in (ocfl(tmp_path) / "info_fedora_objects_almanac_pages_1").rglob("*.json"):
        path.write_text("{")
    assert [item["code"] for item in audit(tmp_path)["findings"]] == ["unreadable"]


@pytest.mark.parametrize(
    ("name", "words"), [("gone", "no such file"), ("empty", "there is no RDF"), ("a.zip", "cannot unpack")]
)
def test_nothing_to_read_is_no_pass(tmp_path, name, words):
    write(tmp_path / "empty/readme", "Nothing here.")
    write(tmp_path / "a.zip", "no zip")
    ran = run_command("audit", tmp_path / name, main=main)
    assert (ran.status, words in ran.err, ran.err.count("\n")) == (2, True, 1)


@pytest.mark.parametrize("name", ["fedora-5.1", "fedora-6-ocfl"])
def test_the_real_exports_with_a_book(name):
    archive = outside_data("exports") / f"{name}.tar.gz"
    report = audit(archive)
    assert [report["found"][kind] for kind in ("Collection", "Work", "page", "File")] == [1, 1, 3, 1]
    serious = [item["rule"] or item["code"] for item in report["findings"] if item["severity"] != "note"]
    assert serious == ["collection-title", "dangling-reference"]
    lines = run_command("outline", archive, main=main).out.splitlines()
    assert [line.rpartition("/")[2] for line in lines[:6] if line[-1:] == ">"] == [
        "raven>",
        "cover>",
        "page0>",
        "page1>",
    ]


# In the second, bin1.binary has 32 bytes, and its description has the size and checksum of another file.
@pytest.mark.parametrize(("name", "codes"), [("fedora-4.7", []), ("json-ld-and-bag", ["fixity", "wrong-size"])])
def test_the_real_exports_with_no_work(name, codes):
    ran = run_command("audit", outside_data("exports") / f"{name}.tar.gz", "--strict", "--fixity", main=main)
    assert (ran.status, "There is no Collection, Work or File here" in ran.out) == (int(bool(codes)), True)
    assert re.findall(r"^([\w-]+): 1 error$", ran.out, re.MULTILINE) == codes
    assert ran.out.count(": error: ") == len(codes)


@pytest.mark.parametrize("start", ["", "@base <https://repo.example.org/{name}> ."])
def test_resources_that_each_file_spells_alike_are_told_apart(tmp_path, start):
    for name in ("a/one", "b/two"):
        text = f"{start.format(name=name)} <> a <{LDP}RDFSource> . <part> a <{LDP}RDFSource> ."
        write(tmp_path / f"{name}.ttl", text)
    [line] = re.findall("Could not place.*", run_command("audit", tmp_path, main=main).out)
    host = "https://repo.example.org/" if start else ""
    assert line == f"Could not place 4 resources: <{host}a/one>, <{host}a/part>, <{host}b/part> and 1 more."


def test_an_edited_description_table_replaces_only_that_table(tmp_path):
    table = ROOT / "source/shapes/description.csv"
    write(copy := tmp_path / "ours.csv", table.read_text() + ",,dc:coverage,Place,yes,no,\n")
    write(other := tmp_path / "other.ttl", with_prefixes("ex:proxy a ore:Proxy . ex:work a pcdmworks:Work ."))
    usual = audit(BOOK, other)["findings"]
    assert {"work-description", "proxy-in-aggregation"} <= {item["rule"] for item in usual}
    assert audit(BOOK, other, "--shapes", table)["findings"] == usual
    [finding] = audit(BOOK, "--shapes", copy)["findings"]
    assert (finding["rule"], "coverage" in finding["hint"]) == ("work-description", True)


def test_what_the_migration_tool_writes_on_binaries_is_one_note(tmp_path):
    designation = '<http://www.loc.gov/premis/rdf/v1#formatDesignation> "text"'
    for name in "ab":
        write(tmp_path / f"{name}.ttl", f"<info:fedora/{name}> a <{LDP}NonRDFSource> ; {designation} .")
    [note] = audit(tmp_path)["findings"]
    assert (note["severity"], note["message"].startswith("2 resources with premis:formatDesignation")) == ("note", True)
    write(tmp_path / "c.ttl", f"<info:fedora/c> a <{LDP}BasicContainer> ; {designation} .")
    assert "unknown-term" in {item["code"] for item in audit(tmp_path)["findings"]}
