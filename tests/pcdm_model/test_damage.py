"""Damage that no single checksum shows: wrong sizes, incomplete bags and inconsistent OCFL objects."""

import json
import shutil

import pytest

from tests.pcdm_model.test_bytes import bagged, digest, exported, ocfl_binary, passed_over, serious
from tests.pcdm_model.test_exports import BOOK, audit, write

FILE_SIZE = "<http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#fileSize>"
HEAD = "extensions/0005-mutable-head/head"


def errors(*arguments):
    return [(item["code"], item["message"]) for item in audit(*arguments)["findings"] if item["severity"] == "error"]


def damage(folder, changes):
    """Write each file, change it with a function, or remove it for None."""
    for name, change in changes.items():
        path = folder / name
        if change is not None:
            write(path, change(path.read_text()) if callable(change) else change)
        elif path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
    return folder


def assert_errors(found, code, words):
    """With no words, nothing may be found."""
    assert any(each == code and words in message for each, message in found) if words else not found, found


@pytest.mark.parametrize("packing", [None, "zip"])
def test_a_file_has_the_size_that_its_rdf_gives(tmp_path, packing):
    files = {
        "sound": ("one", f'premis:hasSize 3 ; {FILE_SIZE} "003"'),
        "unknown": ("one", "premis:hasSize -1"),
        "short": ("one", "premis:hasSize 48211"),
        "long": ("one", f"{FILE_SIZE} 0"),
        "stale": ("one", f"premis:hasSize 3 ; {FILE_SIZE} 2"),
    }
    folder = exported(tmp_path / "export", files)
    path = shutil.make_archive(tmp_path / "packed", packing, folder) if packing else folder
    assert [item[1:] for item in serious(audit(path))] == [
        ("error", "w/long"),
        ("error", "w/short"),
        ("warning", "w/stale"),
    ]
    assert ("wrong-size", "<w/short> has 3 bytes, but should have 48,211 bytes") in errors(path)


@pytest.mark.parametrize(("size", "words"), [(3, ""), (-1, ""), (9, "has 3 bytes, but should have 9")])
def test_a_file_has_the_size_that_its_fedora_header_gives(tmp_path, size, words):
    assert_errors(errors(ocfl_binary(tmp_path, size=size), BOOK), "wrong-size", words)


@pytest.fixture
def bag(tmp_path):
    write(tmp_path / "data/a.binary", "one")
    write(tmp_path / "data/b.binary", "three")
    return bagged(tmp_path, "md5", "blake2b")


@pytest.mark.parametrize(
    ("info", "words"),
    [
        ("Payload-Oxum: 8.2\r\n", ""),
        ("\ufeffpayload-oxum :\n  8.2", ""),
        ("Note: it was\n Payload-Oxum: 1.1", ""),
        ("Payload-Oxum: 9.2", "says 9 bytes in 2 files, but the payload has 8 bytes in 2 files"),
        ("Payload-Oxum: 8.20", "in 20 files"),
        ("Payload-Oxum: 8,2", "must be the number of bytes"),
    ],
)
def test_payload_oxum(bag, info, words):
    assert_errors(errors(damage(bag, {"bag-info.txt": info}), BOOK), "wrong-size", words)


def test_the_payload_oxum_of_a_bag_with_files_to_fetch_is_not_checked(bag):
    fetch = "https://files.example.org/a - data/a.binary"
    damage(bag, {"bag-info.txt": "Payload-Oxum: 8.2", "fetch.txt": fetch, "data/a.binary": None})
    report = audit(bag, BOOK, "--fixity")
    assert (serious(report), passed_over(report)["payload-oxum"]) == ([], 1)


def first_line(text):
    return text.splitlines()[0]


def as_draft(text):
    return text.replace("1.0", "0.97")


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({}, "", ""),
        ({"manifest-md5.txt": lambda text: text.replace("\n", " \n")}, "", ""),
        ({"data/.hidden": ""}, "invalid-bag", "data/.hidden is not listed in manifest-blake2b.txt or manifest-md5.txt"),
        ({"manifest-md5.txt": first_line}, "invalid-bag", "data/b.binary is not listed in manifest-md5.txt"),
        ({"manifest-md5.txt": first_line, "bagit.txt": as_draft}, "", ""),
        ({"data/c.binary": "", "bagit.txt": as_draft}, "invalid-bag", "data/c.binary is not listed"),
        ({"manifest-md5.txt": None, "manifest-blake2b.txt": None}, "invalid-bag", "no payload manifest"),
        ({"manifest-md5.txt": lambda text: text * 2}, "invalid-bag", "already listed in line 1"),
        ({"manifest-sha1.txt": "00 bagit.txt"}, "invalid-bag", "is not in data/"),
        ({"tagmanifest-md5.txt": ""}, "invalid-bag", "does not list manifest-md5.txt"),
        ({"fetch.txt": "https://files.example.org/c 1 data/c"}, "invalid-bag", "data/c is not listed"),
        ({"fetch.txt": "https://files.example.org/c 1 ../c"}, "unreadable", "outside the bag"),
        ({"fetch.txt": "data/a.binary"}, "unreadable", "a URL, a length"),
        ({"bagit.txt": first_line}, "invalid-bag", "exactly two lines"),
        ({"bagit.txt": lambda text: text.replace(":", " :")}, "invalid-bag", "exactly two lines"),
        ({"bagit.txt": lambda text: as_draft(text).replace(":", " :")}, "", ""),
        ({"bagit.txt": None}, "unreadable", "no such file"),
        ({"data": None}, "missing-bytes", "a.binary is listed here"),
        ({"data/a.binary": "0ne", "manifest-md5.txt": None}, "fixity", "blake2b"),
    ],
)
def test_damage_to_a_bag(bag, changes, code, words):
    assert_errors(errors(damage(bag, changes), BOOK, "--fixity"), code, words)


def test_the_outer_bag_answers_for_the_tag_files_of_an_inner_one(tmp_path):
    write(tmp_path / "data/data/a.binary", "one")
    write(bagged(tmp_path / "data", "md5") / "tagmanifest-md5.txt", "00 bagit.txt")
    assert errors(bagged(tmp_path, "sha1"), BOOK, "--fixity") == []


def write_inventory(folder, versions, /, **more):
    """Write an inventory and its sidecar. Each version has one file, at a content path that is also its text."""
    inventory = {
        "id": "urn:example:a",
        "type": "https://ocfl.io/1.1/spec/#inventory",
        "digestAlgorithm": "sha512",
        "head": f"v{len(versions)}",
        "manifest": {digest(path, "sha512"): [path] for path in versions},
        "versions": {
            f"v{number}": {"created": "2024-01-01T00:00:00Z", "state": {digest(path, "sha512"): ["a"]}}
            for number, path in enumerate(versions, 1)
        },
    }
    write(folder / "inventory.json", text := json.dumps(inventory | more))
    write(folder / "inventory.json.sha512", f"{digest(text, 'sha512')}  inventory.json\n")


PATHS = ["v1/content/a", "v2/content/a", f"{HEAD}/content/r1/a"]


@pytest.fixture
def ocfl_object(tmp_path):
    """An object with two versions and a mutable head."""
    damage(tmp_path, {"0=ocfl_object_1.1": "ocfl_object_1.1\n", **{path: path for path in PATHS}})
    for folder, count in {"v1": 1, "v2": 2, ".": 2, HEAD: 3}.items():
        write_inventory(tmp_path / folder, PATHS[:count])
    shutil.copy(tmp_path / "inventory.json.sha512", (tmp_path / HEAD).parent / "root-inventory.json.sha512")
    return tmp_path


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"logs/a": "", "v1/other/a": "", "v1/inventory.json": None, "v1/inventory.json.sha512": None}, "", ""),
        ({"v1/content/b": ""}, "invalid-ocfl", "v1/content/b is not listed"),
        ({f"{HEAD}/content/r2/b": ""}, "invalid-ocfl", "r2/b is not listed"),
        ({"v3/content/a": ""}, "invalid-ocfl", "has a version v3"),
        ({"v1": None}, "invalid-ocfl", "no such folder"),
        ({"notes.txt": ""}, "invalid-ocfl", "does not allow notes.txt"),
        ({"v2/notes.txt": ""}, "invalid-ocfl", "does not allow notes.txt"),
        ({"0=ocfl_object_1.1": None}, "invalid-ocfl", "exactly one declaration"),
        ({"0=ocfl_object_1.1": ""}, "invalid-ocfl", "must contain ocfl_object_1.1"),
        ({"inventory.json.sha512": None}, "invalid-ocfl", "no sidecar"),
        ({"inventory.json.sha512": lambda text: text.split()[0]}, "invalid-ocfl", "a digest, a space"),
        ({"v1/inventory.json": None}, "invalid-ocfl", "cannot be read"),
        ({"v1/inventory.json": "{"}, "invalid-ocfl", "not JSON"),
        ({f"{HEAD}/inventory.json": None}, "invalid-ocfl", "cannot be read"),
        ({f"{HEAD}/inventory.json": lambda text: text + " "}, "fixity", "in inventory.json.sha512"),
        ({f"{HEAD}/../root-inventory.json.sha512": "00 inventory.json"}, "fixity", "in root-inventory.json.sha512"),
        ({f"{HEAD}/../root-inventory.json.sha512": None}, "invalid-ocfl", "has no root-inventory"),
    ],
)
def test_damage_to_an_ocfl_object(ocfl_object, changes, code, words):
    assert_errors(errors(damage(ocfl_object, changes), BOOK, "--fixity"), code, words)


@pytest.mark.parametrize(
    ("folder", "versions", "more", "words"),
    [
        ("v2", PATHS[:2], {"id": "urn:example:b"}, "it differs from v2/inventory.json"),
        ("v1", PATHS[:1], {"id": "urn:example:b"}, "its id is not the same"),
        ("v1", PATHS[1:2], {}, "about a in v1"),
        ("v1", PATHS[:2], {}, "its head is v2, but it is in v1"),
        ("v1", PATHS[:1], {"manifest": {}}, "has no content for a in v1"),
        ("v1", ["v1/content//a"], {}, "no part of a path may be empty"),
        ("v1", PATHS[:1], {"manifest": {"0": ["a"], "1": ["a/b"]}}, "both a file and a folder"),
        ("v1", PATHS[:1], {"versions": []}, "is not a JSON object"),
        (HEAD, PATHS[::2], {}, "must follow the root's v2"),
        (HEAD, PATHS, {"head": "v2"}, "its latest version is v3"),
        (HEAD, [PATHS[1], PATHS[0], PATHS[2]], {}, "about a in v1"),
    ],
)
def test_an_inventory_that_matches_its_sidecar_may_still_be_wrong(ocfl_object, folder, versions, more, words):
    write_inventory(ocfl_object / folder, versions, **more)
    assert_errors(errors(ocfl_object, BOOK, "--fixity"), "invalid-ocfl", words)
