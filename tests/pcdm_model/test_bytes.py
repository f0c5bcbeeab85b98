import hashlib
import json
import shutil

import pytest

from pcdm_model.exports import Export
from pcdm_model.exports.storage import Storage
from pcdm_model.platforms import hyrax
from rdf_examples import Loaded
from tests.pcdm_model.test_exports import BOOK, LDP, audit, ocfl, write

REST = "https://repo.example.org/rest/"
PREFIXES = """@base <https://repo.example.org/rest/> .
@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix ldp: <http://www.w3.org/ns/ldp#> .
@prefix pcdm: <http://pcdm.org/models#> .
@prefix premis: <http://www.loc.gov/premis/rdf/v1#> .
"""


def exported(folder, files, title="Tide tables"):
    """A Work as the export tool writes it. Each File has its bytes or None, and more to say of it."""
    links = "".join(f"; pcdm:hasFile <w/{name}> " for name in files)
    write(folder / "rest/w.ttl", f'{PREFIXES}<w> a pcdm:Object ; dc:title "{title}" {links}.')
    for name, (content, more) in files.items():
        stem = folder / "rest/w" / name.replace(":", "%3A").replace("%20", "+")
        write(stem / "fcr%3Ametadata.ttl", f"{PREFIXES}<w/{name}> a pcdm:File, ldp:NonRDFSource ; {more} .")
        if content is not None:
            write(stem.with_name(stem.name + ".binary"), content)
    return folder


def held(path, *iris):
    with Export(Loaded()) as export:
        export.read([str(path)])
        return [found and found.read_bytes() for found in map(export.bytes_of, iris)]


@pytest.mark.parametrize("packing", [None, "zip", "tar", "gztar"])
@pytest.mark.parametrize("is_moved", [False, True])
def test_the_bytes_of_a_binary(tmp_path, packing, is_moved):
    folder = exported(tmp_path / "export", {"a": ("one", ""), "b:c%20d": ("two", ""), "lost": (None, "")})
    if is_moved:
        (folder / "rest").rename(folder / "copy")
    path = shutil.make_archive(tmp_path / "packed", packing, folder) if packing else folder
    names = ("w/b:c%20d", "w/a", "w/lost", "w", "w/../w/a")
    assert held(path, *(REST + name for name in names)) == [b"two", b"one", None, None, None]


def test_the_bytes_in_an_ocfl_object(tmp_path):
    assert held(ocfl(tmp_path), "info:fedora/objects/almanac/pages/3/files/text") == [b"<a:a> <a:bytes"]


def test_a_link_is_followed_only_inside_the_export(tmp_path):
    folder = exported(tmp_path / "export", {"a": ("one", ""), "in": (None, ""), "out": (None, "")})
    write(tmp_path / "private", "not exported")
    (folder / "rest/w/in.binary").symlink_to("a.binary")
    (folder / "rest/w/out.binary").symlink_to(tmp_path / "private")
    assert held(folder, REST + "w/in", REST + "w/out") == [b"one", None]


def digest(text, algorithm="sha1"):
    return hashlib.new(algorithm, text if isinstance(text, bytes) else text.encode()).hexdigest()


def stated(text):
    return f"premis:hasMessageDigest <urn:sha1:{digest(text)}>"


def serious(report):
    found = (item for item in report["findings"] if item["severity"] != "note")
    return sorted((item["code"], item["severity"], (item["resource"] or "").removeprefix(REST)) for item in found)


def passed_over(report):
    return {
        item["kind"]: item["count"] for item in report["not_checked"] if item["kind"] not in ("parents", "namespaces")
    }


def bagged(folder, *algorithms):
    write(folder / "bagit.txt", "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n")
    files = sorted(path for path in (folder / "data").rglob("*") if path.is_file())
    for name in algorithms:
        lines = (f"{digest(path.read_bytes(), name)}  {path.relative_to(folder)}\r\n" for path in files)
        write(folder / f"manifest-{name}.txt", "".join(lines).replace("%", "%25" if name == "md5" else "%"))
    return folder


@pytest.mark.parametrize("packing", [None, "zip", "gztar"])
def test_lost_and_empty_files(tmp_path, packing):
    external = '<http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#hasMimeType> "message/external-body"'
    files = {
        "sound": ("one", "premis:hasSize 3"),
        "lost": (None, "premis:hasSize 0"),
        "empty": ("", ""),
        "cut": ("", "premis:hasSize 12"),
        "text": ("", "a <http://pcdm.org/use#ExtractedText>"),
        "old-external": (None, f"premis:hasSize 0 ; {external}"),
        "external": (None, ""),
    }
    write(exported(folder := tmp_path / "export", files) / "rest/w/external.external", "")
    report = audit(shutil.make_archive(tmp_path / "packed", packing, folder) if packing else folder)
    assert serious(report) == [
        ("empty-file", "error", "w/cut"),
        ("empty-file", "warning", "w/empty"),
        ("missing-bytes", "error", "w/lost"),
    ]
    assert passed_over(report) == {"external": 2}


def test_an_export_without_binaries_is_no_fault_though_another_has_them(tmp_path):
    exported(tmp_path / "without", {"a": (None, "premis:hasSize 7"), "b": (None, "premis:hasSize 0")})
    report = audit(tmp_path / "without", exported(tmp_path / "with", {"c": ("one", "")}))
    assert (serious(report), passed_over(report)) == ([("empty-file", "warning", "w/b")], {"bytes": 2})


def test_a_bag_says_what_it_should_hold(tmp_path):
    exported(tmp_path / "data", {"a": ("one", ""), "b": ("two", "")})
    write(tmp_path / "data/notes.doc", b"\xd0\xcf")
    write(bagged(tmp_path, "md5", "sha1") / "fetch.txt", "https://files.example.org/b 3 data/rest/w/b.binary\n")
    for path in [*tmp_path.rglob("*.binary"), tmp_path / "data/notes.doc"]:
        path.unlink()
    for report in (audit(tmp_path), audit(tmp_path, "--fixity")):
        assert serious(report) == [("missing-bytes", "error", ""), ("missing-bytes", "error", "w/a")]
        assert passed_over(report) == {"external": 1}


@pytest.mark.parametrize("packing", [None, "zip", "gztar"])
def test_fixity_reads_each_file_of_a_bag_once(tmp_path, monkeypatch, packing):
    files = {
        "sound": ("one", stated("one")),
        "rotten": ("two", ""),
        "changed-before": ("three", stated("3")),
        "hyrax": ("four", f'<{hyrax.CHECKSUM}> "{digest("4", "md5")}"'),
        "strange": ("five", "premis:hasMessageDigest <urn:crc32:0abc>"),
    }
    exported((bag := tmp_path / "bag") / "data", files)
    write(bagged(bag, "md5", "sha256") / "data/rest/w/rotten.binary", "tw0")
    size = sum(path.stat().st_size for path in (bag / "data").rglob("*") if path.is_file())
    write(bag / "data/rest/unlisted.binary", "six")
    opened, real = [], Storage.open
    monkeypatch.setattr(Storage, "open", lambda self, path: opened.append(path) or real(self, path))
    path = shutil.make_archive(tmp_path / "packed", packing, bag) if packing else bag
    assert serious(audit(path)) == []
    report = audit(path, "--fixity")
    failed = [("fixity", "error", f"w/{name}") for name in ("changed-before", "hyrax", "rotten")]
    assert serious(report) == [*failed, ("invalid-bag", "error", "")]
    assert report["fixity"] == {"files": 11, "bytes": size, "failed": 3}
    assert passed_over(report) == {"no-checksum": 1, "algorithm": 1}
    assert sum(path.endswith(".binary") for path in opened) == 5


def test_a_manifest_leads_nowhere_outside(tmp_path):
    exported((bag := tmp_path / "bag") / "data", {"a": ("one", "")})
    write(tmp_path / "private", "not exported")
    (bagged(bag, "sha1") / "data/link.binary").symlink_to(tmp_path / "private")
    names = ("../private", tmp_path / "private", "data/../../private", "data/\0", "data/link.binary")
    write(bag / "manifest-md5.txt", "".join(f"{digest('', 'md5')} {name}\n" for name in names) + "nonsense\n")
    report = audit(bag, "--fixity")
    assert [item["line"] for item in report["findings"] if item["code"] == "unreadable"] == [1, 2, 3, 4, 6]
    assert (report["fixity"]["files"], report["fixity"]["failed"], passed_over(report)) == (3, 0, {"linked-files": 1})


def ocfl_binary(root, digests=(), size=3, **more):
    """It has two versions."""
    header = {"id": "info:fedora/a", "interactionModel": LDP + "NonRDFSource", "contentPath": "a", "digests": digests}
    header["contentSize"] = size
    files = {"v1/content/a": "old", "v2/content/a": "new", "v2/content/.fcrepo/fcr-root.json": json.dumps(header)}
    state = {digest(text, "sha512"): [name.split("/", 2)[2]] for name, text in files.items() if text != "old"}
    manifest = {digest(text, "sha512"): [name] for name, text in files.items()}
    states = {"v1": {digest("old", "sha512"): ["a"]}, "v2": state}
    versions = {name: {"created": "2024-01-01T00:00:00Z", "state": state} for name, state in states.items()}
    fields = {"id": "info:fedora/a", "type": "https://ocfl.io/1.1/spec/#inventory", "digestAlgorithm": "sha512"}
    inventory = json.dumps(fields | {"head": "v2", "manifest": manifest, "versions": versions} | more)
    files |= {"inventory.json": inventory, "inventory.json.sha512": digest(inventory, "sha512") + " inventory.json"}
    for name, text in (files | {"0=ocfl_object_1.1": "ocfl_object_1.1\n"}).items():
        write(root / name, text)
    return root


@pytest.mark.parametrize(
    ("name", "content", "always", "verified"),
    [
        ("v2/content/a", "new", [], []),
        ("v2/content/a", None, ["missing-bytes"], ["missing-bytes"]),
        ("v2/content/a", "nev", [], ["fixity"]),
        ("v1/content/a", None, [], ["missing-bytes"]),
        ("v1/content/a", "olb", [], ["fixity"]),
        ("inventory.json.sha512", "00 inventory.json", [], ["fixity"]),
    ],
)
def test_damage_to_an_ocfl_object(tmp_path, name, content, always, verified):
    (ocfl_binary(tmp_path / "object") / name).unlink()
    if content:
        write(tmp_path / "object" / name, content)
    reports = (audit(tmp_path, BOOK, *flags) for flags in ([], ["--fixity"]))
    assert [[code for code, *_ in serious(report)] for report in reports] == [always, verified]


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ({"digests": [f"urn:sha-512/256:{'0' * 64}"]}, "fixity"),
        ({"fixity": {"blake2b-160": {"00": ["v1/content/a"]}}}, "fixity"),
        ({"fixity": {"md5": {"00": ["../private"]}}}, "unreadable"),
        ({"fixity": {"md5": {"00": 7}}}, "unreadable"),
        ({"fixity": ["md5"]}, "unreadable"),
    ],
)
def test_the_other_checksums_of_an_ocfl_object(tmp_path, more, code):
    assert [found for found, *_ in serious(audit(ocfl_binary(tmp_path, **more), BOOK, "--fixity"))] == [code]


def test_an_object_in_a_bag_is_read_once(tmp_path):
    ocfl_binary(tmp_path / "data")
    assert audit(bagged(tmp_path, "md5"), BOOK, "--fixity")["fixity"]["files"] == 6


def test_an_inventory_leads_through_no_link_to_the_outside(tmp_path):
    (ocfl_binary(tmp_path / "object") / "v2").rename(tmp_path / "private")
    (tmp_path / "object/v2").symlink_to(tmp_path / "private")
    report = audit(tmp_path / "object", BOOK, "--fixity")
    assert ([code for code, *_ in serious(report)], passed_over(report)["linked-files"]) == (["unreadable"], 2)
