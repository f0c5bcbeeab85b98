"""What `pcdm-model store` decides before it sends anything. tests/fedora/ has the tests that send."""

import hashlib
import re

import pytest
import requests

from pcdm_model.store.layout import name_of
from pcdm_model.store.login import find_login
from pcdm_model.store.plan import transactions_address
from tests.pcdm_model.storing import FILES, MEDIA, rule, store, work, write_data
from tests.support import ROOT

TO = "https://repo.example.org/rest"
ONE, IMAGE = work("one"), f"<{FILES}one.png>"
EMBARGO = "<http://pcdm.org/rights#rightsOverride> <http://purl.org/coar/access_right/c_f1cf>"
PUBLIC = "acl:agentClass <http://xmlns.com/foaf/0.1/Agent>"
PREMIS = "http://www.loc.gov/premis/rdf/v1#"


@pytest.fixture(autouse=True)
def no_network(monkeypatch):
    monkeypatch.setattr(requests.Session, "request", lambda *_, **__: pytest.fail("a request was sent"))
    for name in ("FEDORA_USER", "FEDORA_PASSWORD"):
        monkeypatch.delenv(name, raising=False)


def test_the_stored_book_keeps_the_addresses_of_the_guidelines():
    book, base = ROOT / "examples/stored-book.ttl", "https://repo.example.org"
    kinds = (("image", "jpg"), ("text", "txt"), ("hocr", "hocr"))
    files = [
        f"--files={base}/objects/almanac/pages/{page}/files/{name}={MEDIA}/almanac/{page}.{suffix}"
        for page in (1, 2, 3)
        for name, suffix in kinds
    ]
    created = re.findall(rf"send -X PUT {base}/(\S+)", store(book, "--to", base, "--dry-run", *files).out)
    assert sorted(created) == sorted(re.findall(r"^<(\S+)> a ", book.read_text(), re.MULTILINE))
    assert created[-1] == "coast/members/almanac"


def test_the_script_has_each_files_headers_and_no_login(tmp_path, monkeypatch):
    monkeypatch.setenv("FEDORA_USER", "depositor")
    monkeypatch.setenv("FEDORA_PASSWORD", "s3cret")
    ran = store(*write_data(tmp_path, ONE), "--to", TO, "--dry-run")
    assert ran.status == 0
    assert f"Digest: sha-256={hashlib.sha256(b'one').hexdigest()}" in ran.out
    assert 'Content-Disposition: attachment; filename="one.png"' in ran.out
    assert not re.search("depositor|s3cret", ran.out + ran.err)


REFUSED = {
    "an error of the audit": (ONE.replace('dc:title "one" ;', ""), "dc:title"),
    "a syntax error": (ONE + "ex:a ex:b", "[syntax]"),
    "a missing file": (work("three"), "three.png: no such file"),
    "no folder for a file": (ONE.replace(FILES, "https://other.example.org/"), "--files https://other.example.org/="),
    "a path out of the folder": (ONE.replace("one.png", "%2E%2E/one.png"), "leads out of the folder"),
    "a wrong checksum": (ONE + f"{IMAGE} <{PREMIS}hasMessageDigest> <urn:sha1:{'0' * 40}> .", "has a checksum that"),
    "a wrong size": (ONE + f"{IMAGE} <{PREMIS}hasSize> 4 .", "has a size that"),
    "two Works of one name": (
        ONE + work("two").replace("ex:two ", "<http://example.org/b/one> "),
        f"would be stored at {TO}/objects/one, and so would",
    ),
    "a Collection called objects": (
        ONE + 'ex:objects a pcdm:Collection ; dc:title "O" ; pcdm:hasMember ex:one .',
        "container of the Works",
    ),
    "a shared File": (ONE + work("two").replace("two.png", "one.png"), "one.png"),
    "a blank page": (ONE.replace("ex:onePage", "_:page"), "is a blank node"),
    "a stray resource": (ONE + 'ex:note rdfs:label "Note" .', "would not be stored"),
    "a File that is only mentioned": (
        ONE + "ex:one dc:source ex:scan . ex:holder pcdm:hasFile ex:scan . ex:one dc:relation ex:holder ."
        'ex:scan a pcdm:File, ldp:NonRDFSource ; ebucore:hasMimeType "image/png" .',
        "ex:scan is not part of a Work",
    ),
    "an embargo with no rule": (ONE + f"{IMAGE} {EMBARGO} .", "would be public in Fedora, but it is under an embargo"),
    "an embargo with a public rule": (ONE + f"{IMAGE} {EMBARGO} ." + rule(IMAGE, agent=PUBLIC), "would be public"),
    "a rule that is not inherited": (ONE + rule("ex:one"), "add acl:default ex:one"),
    "a restricted Collection": (ONE + rule("ex:shelf", "acl:default ex:shelf"), "ex:one would be public"),
    "a rule for a class": (ONE + rule(IMAGE, "acl:accessToClass pcdm:File"), "it has acl:accessToClass"),
    "a rule for something else": (ONE + rule("<https://other.example.org/x>"), "not among the resources to store"),
    "a rule for a string": (ONE + rule(f'"{FILES}one.png"'), "acl:accessTo|not among the resources"),
    "an ACL elsewhere": (ONE + "ex:one acl:accessControl <https://other.example.org/acl> .", "acl:accessControl"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_nothing_is_sent(tmp_path, case):
    text, expected = REFUSED[case]
    ran = store(*write_data(tmp_path, text), "--to", TO)
    assert (ran.status, ran.out) == (1, "")
    assert any(words in ran.err for words in expected.split("|")), ran.err
    assert "Nothing was sent" in ran.err


def test_a_public_rule_needs_no_default(tmp_path):
    assert store(*write_data(tmp_path, ONE + rule("ex:one", agent=PUBLIC)), "--to", TO, "--dry-run").status == 0


def test_an_embargo_is_covered_by_an_inherited_rule(tmp_path):
    text = ONE + f"{IMAGE} {EMBARGO} ." + rule("ex:one", "acl:default ex:one")
    ran = store(*write_data(tmp_path, text), "--to", TO, "--dry-run")
    assert (ran.status, f"PUT {TO}/objects/one/fcr:acl" in ran.out) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((), "needs --to"),
        (("--to", "repo.example.org"), "needs --to"),
        (("--to", "https://repo.example.org:99999/rest"), "needs --to"),
        (("--to", f"{TO}?key=s3cret"), "needs --to"),
        (("--to", "https://me:s3cret@repo.example.org/rest"), "takes no login"),
        (("--to", TO, "--files", "scans"), "PREFIX=DIR"),
        (("--to", TO, "--resource", "ex:one"), "stores all of the data"),
    ],
)
def test_bad_arguments(tmp_path, arguments, expected):
    ran = store(*write_data(tmp_path, ONE), *arguments)
    assert (ran.status, expected in ran.err, "s3cret" in ran.err) == (2, True, False)


def test_a_broken_netrc_is_not_quoted(tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine repo.example.org login me password two s3cret\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    ran = store(*write_data(tmp_path, ONE), "--to", TO)
    assert (ran.status, "cannot parse" in ran.err, "s3cret" in ran.err) == (2, True, False)


def test_the_login_is_that_of_the_host_unless_the_environment_has_one(tmp_path, monkeypatch):
    (tmp_path / ".netrc").write_text("machine repo.example.org login me password mine\n")
    monkeypatch.delenv("NETRC", raising=False)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert (find_login(TO), find_login("https://other.example.org")) == ((b"me", b"mine"), None)
    monkeypatch.setenv("FEDORA_USER", "you")
    monkeypatch.setenv("FEDORA_PASSWORD", "yours")
    assert find_login(TO) == (b"you", b"yours")


def test_names_are_safe_and_stay_distinct():
    steps = ("a b", "a-b", "a%2Fb", "é", "e", "頁", "冊", "..", "fcr-root", "$(a)", "a" * 300, "a" * 301)
    names = [name_of(f"http://example.org/{step}") for step in steps]
    assert len(set(names)) == len(steps)
    assert all(re.fullmatch(r"(?!fcr-)\w[\w.-]{0,120}", name, re.ASCII) for name in names)


def test_transactions_are_under_the_root():
    assert transactions_address("http://rest/fcrepo/rest/a/rest") == "http://rest/fcrepo/rest/fcr:tx"
    assert transactions_address("https://repo.example.org") == "https://repo.example.org/fcr:tx"
