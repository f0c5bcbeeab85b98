"""Runs the storage pages' requests on a real Fedora as they are printed, and checks what the pages say will happen."""

import hashlib
import json
import re
import shutil
import time
from email.utils import parsedate_to_datetime

import pytest
from pyoxigraph import NamedNode, Triple

from pcdm_model.cli import main
from tests.fedora.printed_requests import BLOCKS, Shell
from tests.fedora.server import started
from tests.fedora.stored_examples import (
    EBUCORE,
    EXAMPLES,
    FEDORA,
    LDP,
    MEDIA,
    ORE,
    PCDM,
    PREFIXES,
    PREMIS,
    TYPE,
    Client,
    link_header,
    n_triples,
    triples_of,
    values,
)
from tests.support import ROOT, run_command

pytestmark = pytest.mark.fedora

BOOK = "objects/almanac"
PAGE = f"{BOOK}/pages/2"
IMAGE = f"{PAGE}/files/image"
FIRST_IMAGE = f"{BOOK}/pages/1/files/image"
TITLE, SPRING, NEAP = "Title page", "Spring tides", "Neap tides"
FUNCTIONS = BLOCKS["after-ingest: After ingest 1"] + BLOCKS["after-ingest: Transactions 1"]
GROUP = link_header(FEDORA + "ArchivalGroup")
READER = 'acl:agent "reader"'
PUBLIC = "acl:agentClass foaf:Agent"


def runs(*names):
    """Give a test the blocks that it runs, as its argument `printed`. The test fails if it leaves one out."""
    return pytest.mark.parametrize("printed", [names], indirect=True, ids=["printed"])


@pytest.fixture
def admin(fedora):
    return Client(fedora.session(), fedora.new_root())


@pytest.fixture
def public(fedora, admin):
    return Client(fedora.session(None), admin.root)


@pytest.fixture
def reader(fedora, admin):
    return Client(fedora.session("reader"), admin.root)


@pytest.fixture
def shell(tmp_path, fedora, admin, external_files):
    shell = Shell(shutil.copytree(MEDIA, tmp_path / "home"), fedora, admin.root, external_files[1])
    shutil.copy(MEDIA / "3.jpg", shell.folder / "plate.jpg")
    rules = shell.localised((EXAMPLES / "stored-access.ttl").read_text())
    # The server's logins have no user called curator.
    (shell.folder / "stored-access.ttl").write_text(rules.replace('"curator"', '"archivist"'))
    return shell


@pytest.fixture
def printed(request, shell):
    """A function that runs the test's next block, which must succeed."""
    waiting = list(request.param)

    def run_next(before=FUNCTIONS):
        ran = shell.run(before + BLOCKS[waiting.pop(0)])
        assert ran.returncode == 0, ran.stderr
        assert all(status < "400" for status in ran.stderr.split()), ran.stderr
        return ran.stdout

    yield run_next
    assert waiting == []


def server_membership(triples):
    """Return the links between components that the layout page leaves to the containers."""
    return {
        triple
        for triple in triples
        if (triple.predicate.value in (PCDM + "hasMember", PCDM + "hasFile") and "/ranges/" not in triple.subject.value)
        or (triple.predicate.value == ORE + "proxyIn" and "/orderProxies/" in triple.subject.value)
    }


def store(client, *names, headers=None):
    example = client.example(*names)
    client.store(example, server_membership(example), headers)
    return example


@pytest.fixture
def book(admin):
    transaction = admin.begin()
    example = store(admin, "stored-book.ttl", headers=transaction)
    admin.send("PUT", transaction["Atomic-ID"]).raise_for_status()
    return example


@pytest.fixture
def command(fedora, admin, tmp_path):
    """A function that runs pcdm-model on what Fedora now holds."""
    root = triples_of(f"<{fedora.url}/> a <http://fedora.info/definitions/v4/repository#RepositoryRoot> .")

    def run(name, *options):
        (tmp_path / "export.nt").write_text(n_triples(admin.read_all() | root))
        return run_command(name, tmp_path / "export.nt", *options, main=main)

    return run


def canvases(command):
    return [canvas["label"]["en"][0] for canvas in json.loads(command("manifest").out)["items"]]


def findings(command):
    return json.loads(command("audit", "--format", "json").out)["findings"]


def rule(client, holder, grant=READER, *, kind="a acl:Authorization ;", inherited=True):
    address = f"<{client.root}/{holder}>"
    default = f"; acl:default {address}" if inherited else ""
    return f"<#rule> {kind} {grant} ; acl:mode acl:Read ; acl:accessTo {address} {default} ."


def restrict(client, holder, *arguments, **options):
    client.put(f"{holder}/fcr:acl", rule(client, holder, *arguments, **options)).raise_for_status()


def next_second():
    """Wait until Fedora would give a new version another name: it names versions by the second."""
    time.sleep(1.01 - time.time() % 1)


def ocfl_objects(fedora, address):
    """Return the folder and inventory of each OCFL object at or below an address."""
    identifier = address.replace(fedora.url, "info:fedora")
    folders = (marker.parent for marker in fedora.ocfl_root.glob("*/*/*/*/0=ocfl_object*"))
    inventories = {folder: json.loads((folder / "inventory.json").read_text()) for folder in folders}
    return {folder: inventory for folder, inventory in inventories.items() if inventory["id"].startswith(identifier)}


def test_every_shell_block_is_run_by_a_test():
    marks = [mark for test in globals().values() for mark in getattr(test, "pytestmark", ())]
    run = {name for mark in marks if mark.args[:1] == ("printed",) for name in mark.args[1][0]}
    assert run == set(BLOCKS)
    # A request in another kind of block, or in a page of another format, would not be found.
    pages = "".join(page.read_text() for page in (ROOT / "source/storage").iterdir())
    request = re.compile(r"(?m)^ *(?:\w+\(\) \{ |\$ )?(?:curl|send|put|upload|update) [-$\"h]")
    assert len(request.findall(pages)) == len(request.findall("".join(BLOCKS.values())))


def test_the_pages_name_the_version_that_is_tested(fedora):
    [version] = re.findall(r"fcrepo-http-api-(.*)\.jar", "\n".join(map(str, (fedora.home / "webapp").rglob("*.jar"))))
    for page in ("layout", "after-ingest", "containers"):
        assert f"tested on Fedora {version}" in " ".join((ROOT / f"source/storage/{page}.rst").read_text().split())


# Storing


def membership_tab(project, names, root):
    """Return the statements that a built page lists in an example's Membership tab, with `root` as their base."""
    project.configure(extensions=["pcdm_model"])
    project.write("example.ttl", "".join((EXAMPLES / name).read_text() for name in names))
    project.write("index.rst", "Page\n====\n\n.. rdf-example:: example.ttl\n   :views: membership\n")
    cells = project.build().page("index").select("tbody td:nth-child(2)")
    return triples_of(f"BASE <{root}/> {PREFIXES}" + "".join(f"{cell.text} ." for cell in cells))


@pytest.mark.parametrize(
    "names", [["stored-postcard.ttl"], ["stored-book.ttl"], ["stored-book.ttl", "stored-additions.ttl"]], ids="+".join
)
def test_fedora_returns_each_example_and_writes_what_the_membership_tab_lists(admin, command, project, names):
    example = admin.example(*names)
    tab = membership_tab(project, names, admin.root)
    admin.store(example, leave_out=tab)
    held = {triple for triple in admin.read_all() if triple.subject.value != admin.root}
    # The layout page says that its examples leave these out.
    omitted = (FEDORA, PREMIS, EBUCORE + "filename")
    general_types = (FEDORA, LDP + "Resource", LDP + "RDFSource", LDP + "Container")
    assert tab >= server_membership(example)
    # The additions say nothing about the Work, not even that it contains them.
    work, contains = NamedNode(f"{admin.root}/{BOOK}"), NamedNode(LDP + "contains")
    held -= {Triple(work, contains, NamedNode(f"{work.value}/{name}")) for name in ("ranges", "files")}
    assert example | tab == {
        triple
        for triple in held
        if not triple.predicate.value.startswith(omitted)
        and not (triple.predicate.value == TYPE and triple.object.value.startswith(general_types))
    }
    assert findings(command) == []


def test_the_stored_book_has_the_examples_manifest_and_21_ocfl_objects(fedora, admin, book, command, tmp_path):
    (tmp_path / "example.nt").write_text(n_triples(book))
    assert command("manifest").out == run_command("manifest", tmp_path / "example.nt", main=main).out
    assert len(ocfl_objects(fedora, f"{admin.root}/{BOOK}")) == 21


@runs("layout: Creating the resources 1")
def test_a_link_header_makes_a_direct_container(admin, printed):
    admin.put(BOOK)
    printed(before="")
    admin.put(PAGE)
    assert values(admin.read(BOOK), PCDM + "hasMember") == [f"{admin.root}/{PAGE}"]
    admin.send("DELETE", PAGE)
    assert values(admin.read(BOOK), PCDM + "hasMember") == []


def file_variable():
    return BLOCKS["layout: Creating the resources 2"].strip().splitlines()[0] + "\n"


@runs("layout: Creating the resources 2", "layout: Checksums 1")
def test_a_file_gets_its_bytes_name_statements_and_checksum(admin, printed):
    content = (MEDIA / "1.jpg").read_bytes()
    printed(before="")
    assert admin.send("GET", FIRST_IMAGE).content == content
    assert admin.send("HEAD", FIRST_IMAGE).links["describedby"]["url"] == f"{admin.root}/{FIRST_IMAGE}/fcr:metadata"
    printed(before=file_variable())
    held = admin.read(f"{FIRST_IMAGE}/fcr:metadata")
    assert {PCDM + "File", LDP + "NonRDFSource"} <= set(values(held, TYPE))
    assert [values(held, EBUCORE + name) for name in ("filename", "width")] == [["1.jpg"], ["400"]]
    assert values(held, PREMIS + "hasSize") == [str(len(content))]
    assert values(held, PREMIS + "hasMessageDigest") == [
        f"urn:sha-256:{hashlib.sha256(content).hexdigest()}",
        f"urn:sha-512:{hashlib.sha512(content).hexdigest()}",
    ]


def test_bytes_that_do_not_match_their_checksum_are_refused(admin):
    digest = {"Digest": f"sha-256={hashlib.sha256(b'other').hexdigest()}"}
    assert (admin.put_bytes("file", headers=digest).status_code, admin.status("file")) == (409, 404)


def test_a_file_in_an_rdf_format_needs_a_link_header(admin):
    admin.put("plain", "<> a pcdm:File .")
    admin.put("linked", "<> a pcdm:File .", link_header(LDP + "NonRDFSource"))
    assert ["describedby" in admin.send("HEAD", path).links for path in ("plain", "linked")] == [False, True]


def test_a_parent_cannot_be_created_after_its_child(admin):
    assert [admin.put(path).status_code for path in ("parent/child", "parent")] == [201, 409]


@pytest.mark.parametrize(
    "statement",
    [
        "fedora:hasContent <urn:x>",
        "fedora:hasBinary <urn:x>",
        "memento:mementoDatetime 1",
        "ldp:contains <urn:x>",
        "a ldp:BasicContainer",
        "premis:hasMessageDigest <urn:sha-1:00>",
    ],
)
def test_a_client_may_not_write(admin, statement):
    admin.put_bytes("file")
    assert admin.put("container", f"<> {statement} .").status_code == 409
    assert admin.patch("file/fcr:metadata", f"INSERT DATA {{ <{admin.root}/file> {statement} }}").status_code == 409


def test_a_size_from_a_client_is_kept_beside_fedoras(admin):
    admin.put_bytes("file", b"12345")
    admin.patch("file/fcr:metadata", f"INSERT DATA {{ <{admin.root}/file> premis:hasSize 3 }}")
    assert values(admin.read("file/fcr:metadata"), PREMIS + "hasSize") == ["3", "5"]


@runs("layout: External content 1")
def test_external_content_by_proxy_is_fetched_for_each_reader(admin, printed, external_files):
    original = external_files[0] / "almanac/1.jpg"
    original.parent.mkdir(exist_ok=True)
    original.write_bytes(b"old")
    printed(before=file_variable())
    original.write_bytes(b"new")
    response = admin.send("GET", FIRST_IMAGE)
    assert (response.content, response.headers["Content-Type"]) == (b"new", "image/jpeg")
    assert values(admin.read(f"{FIRST_IMAGE}/fcr:metadata"), PREMIS + "hasMessageDigest") == []


def put_external(client, address, handling):
    relation = "http://fedora.info/definitions/fcrepo#ExternalContent"
    link = f'<{address}>; handling="{handling}"; type="image/jpeg"; rel="{relation}"'
    return client.send("PUT", handling, headers={"Link": link})


def test_external_content_by_redirect_and_by_copy(admin, external_files):
    folder, server = external_files
    (folder / "scan.jpg").write_bytes(b"old")
    for handling in ("redirect", "copy"):
        put_external(admin, server + "scan.jpg", handling).raise_for_status()
    (folder / "scan.jpg").write_bytes(b"new")
    redirect = admin.send("GET", "redirect")
    assert (redirect.status_code, redirect.headers["Location"]) == (307, server + "scan.jpg")
    assert admin.send("GET", "copy").content == b"old"
    digests = [values(admin.read(f"{path}/fcr:metadata"), PREMIS + "hasMessageDigest") for path in ("redirect", "copy")]
    assert list(map(len, digests)) == [0, 1]


def test_external_content_must_be_at_an_allowed_location(admin):
    admin.put_bytes("file")
    assert put_external(admin, f"{admin.root}/file", "proxy").status_code == 400


def test_fedora_sends_no_cors_header(admin, public):
    admin.put_bytes("file")
    response = public.send("GET", "file", headers={"Origin": "http://127.0.0.1"})
    assert (response.status_code, response.headers.get("Access-Control-Allow-Origin")) == (200, None)


def test_a_link_to_a_fragment_comes_back_percent_encoded_and_needs_no_target(admin):
    canvas = "http://iiif.io/api/presentation/2#Canvas"
    admin.put("range", f"<> a <{canvas}> ; pcdm:hasMember <tape#t=900,1200> .").raise_for_status()
    assert values(admin.read("range"), PCDM + "hasMember") == [f"{admin.root}/tape#t=900%2C1200"]
    assert canvas in values(admin.read("range"), TYPE)


def test_a_percent_encoded_fragment_gives_the_right_manifest(admin, book, command):
    store(admin, "stored-additions.ttl")
    part = f"<{admin.root}/{BOOK}/pages/1#xywh=percent:50,0,50,100>"
    admin.patch(f"{BOOK}/ranges/tides", f"INSERT DATA {{ <> pcdm:hasMember {part} }}").raise_for_status()
    assert "#xywh=200,0,200,600" in command("manifest").out


# Containers


@pytest.mark.parametrize(
    ("kind", "settings", "expected"),
    [
        ("Direct", "", "<box> ldp:member <box/child> ."),
        ("Direct", "<> ldp:hasMemberRelation pcdm:hasFile .", "<box> pcdm:hasFile <box/child> ."),
        (
            "Indirect",
            "<> ldp:membershipResource <owner> ; ldp:hasMemberRelation pcdm:hasMember .",
            "<owner> pcdm:hasMember <box/child> .",
        ),
        (
            "Indirect",
            "<> ldp:membershipResource <owner> ; ldp:hasMemberRelation pcdm:hasMember ;"
            " ldp:insertedContentRelation ore:proxyFor .",
            "",
        ),
    ],
    ids=["no settings", "no membership resource", "no inserted content relation", "a Work in an indirect container"],
)
def test_what_a_faulty_container_writes(admin, kind, settings, expected):
    admin.put("owner")
    admin.put("box", settings, link_header(f"{LDP}{kind}Container")).raise_for_status()
    admin.put("box/child").raise_for_status()
    relations = (LDP + "member", PCDM + "hasFile", PCDM + "hasMember")
    written = {triple for triple in admin.read_all() if triple.predicate.value in relations}
    assert written == triples_of(f"BASE <{admin.root}/> {PREFIXES}{expected}")


@pytest.mark.parametrize(
    ("settings", "status"),
    [
        ("ldp:hasMemberRelation pcdm:hasMember ; ldp:isMemberOfRelation pcdm:memberOf", 400),
        ("ldp:membershipResource <a>, <b>", 400),
        ("ldp:hasMemberRelation ldp:contains", 409),
    ],
)
def test_a_container_that_fedora_refuses(admin, settings, status):
    assert admin.put("box", f"<> {settings} .", link_header(LDP + "IndirectContainer")).status_code == status


def test_deleting_a_work_proxy_or_the_collection_leaves_the_work(admin):
    store(admin, "stored-postcard.ttl")
    admin.send("DELETE", "coast/members/postcard")
    assert values(admin.read("coast"), PCDM + "hasMember") == []
    admin.send("DELETE", "coast")
    assert [admin.status(path) for path in ("coast/members", "objects/postcard")] == [410, 200]


# Transactions


@runs("after-ingest: After ingest 1", "after-ingest: Transactions 1")
def test_the_shell_functions_commit_and_roll_back(admin, shell, printed):
    printed(before="")
    printed(before=BLOCKS["after-ingest: After ingest 1"])
    script = "begin; put $REPO/a text/turtle ''; commit; begin; put $REPO/b text/turtle ''; rollback"
    assert shell.run(FUNCTIONS + script).returncode == 0
    assert [admin.status(path) for path in "ab"] == [200, 404]


def test_a_transaction_is_hidden_and_locks_what_it_changed_until_it_ends(admin):
    admin.put("work")
    transaction = admin.begin()
    admin.patch("work", "INSERT DATA { <> pcdm:hasMember <urn:a> }", transaction).raise_for_status()
    assert values(admin.read("work"), PCDM + "hasMember") == []
    assert admin.patch("work", "INSERT DATA { <> pcdm:hasMember <urn:b> }").status_code == 409
    assert admin.status("work/fcr:versions", "POST", transaction) == 400
    admin.send("PUT", transaction["Atomic-ID"])
    admin.patch("work", "INSERT DATA { <> pcdm:hasMember <urn:b> }")
    assert values(admin.read("work"), PCDM + "hasMember") == ["urn:a", "urn:b"]


def test_each_request_adds_at_least_three_minutes_to_a_transaction(fedora, admin):
    def expiry(response, header="Atomic-Expires"):
        return parsedate_to_datetime(response.headers[header]).timestamp()

    begun = admin.send("POST", f"{fedora.url}/fcr:tx")
    address = begun.headers["Location"]
    assert expiry(begun, "Expires") - expiry(begun, "Date") == pytest.approx(180, abs=30)
    refreshed = expiry(admin.send("POST", address))
    admin.put("work", headers={"Atomic-ID": address})
    assert refreshed - expiry(begun, "Expires") == 180
    assert expiry(admin.send("GET", address)) - refreshed >= 180
    admin.send("DELETE", address)


@pytest.fixture(scope="module")
def strict_fedora(tmp_path_factory):
    """It has the login that Fedora ships with, no automatic versions, and transactions that soon expire."""
    settings = {"fcrepo.session.timeout": "2000", "fcrepo.autoversioning.enabled": "false"}
    with started(tmp_path_factory.mktemp("strict"), public=False, settings=settings) as server:
        yield server


def test_an_expired_transaction_loses_its_changes_and_its_locks(strict_fedora):
    admin = Client(strict_fedora.session(), strict_fedora.new_root())
    transaction = admin.begin()
    admin.put("work", "<> pcdm:hasMember <urn:lost> .", transaction).raise_for_status()
    for _ in range(240):
        if (response := admin.put("work")).status_code != 409:
            break
        time.sleep(0.25)
    assert (response.status_code, values(admin.read("work"), PCDM + "hasMember")) == (201, [])
    assert admin.status(transaction["Atomic-ID"], "PUT") in (404, 410)


def test_as_shipped_everyone_must_log_in(strict_fedora):
    root = strict_fedora.new_root()
    assert [strict_fedora.session(user).get(root).status_code for user in (None, "reader")] == [401, 200]


# Changes


@runs("after-ingest: Replacing a page 1")
def test_replacing(admin, book, command, printed):
    manifest = json.loads(command("manifest").out)
    canvas = manifest["items"][1]
    for sized in (canvas, canvas["thumbnail"][0], canvas["items"][0]["items"][0]["body"]):
        sized |= {"width": 800, "height": 1200}
    printed()
    assert json.loads(command("manifest").out) == manifest
    for name, file in {"image": "2.jpg", "text": "2.txt", "hocr": "2.hocr"}.items():
        assert admin.send("GET", f"{PAGE}/files/{name}").content == (MEDIA / file).read_bytes()
        assert values(admin.read(f"{PAGE}/files/{name}/fcr:metadata"), EBUCORE + "filename") == [file]


def test_replacing_a_file_without_content_disposition_blanks_its_name(admin):
    admin.put_bytes("file", headers={"Content-Disposition": 'attachment; filename="1.jpg"'})
    admin.put_bytes("file")
    assert values(admin.read("file/fcr:metadata"), EBUCORE + "filename") == [""]


@runs("after-ingest: Reordering 1")
def test_reordering(book, command, printed):
    printed()
    assert (canvases(command), findings(command)) == ([TITLE, NEAP, SPRING], [])


@runs("after-ingest: Inserting a page 1")
def test_inserting(admin, book, command, printed):
    printed()
    assert (canvases(command), findings(command)) == ([TITLE, "Plate", SPRING, NEAP], [])
    assert len(server_membership(admin.read_all()) - book) == 3


@runs("after-ingest: Deleting 1")
def test_deleting_a_page(admin, book, command, printed):
    printed()
    assert (canvases(command), findings(command)) == ([TITLE, NEAP], [])
    assert admin.status(IMAGE) == 410
    assert "pages/2" not in n_triples(admin.read_all())


@pytest.mark.parametrize("path", [PAGE, f"{BOOK}/orderProxies/2"])
def test_deleting_only_the_page_or_its_proxy_leaves_links_and_no_manifest(admin, book, command, path):
    admin.send("DELETE", path)
    assert f"<{admin.root}/{path}>" in n_triples(admin.read_all())
    assert command("manifest").status == 1


@runs("after-ingest: Deleting 2", "after-ingest: Tombstones 1")
def test_deleting_and_purging_the_work(fedora, admin, book, printed):
    [version] = admin.versions(IMAGE)
    restrict(admin, BOOK)
    next_second()
    printed()
    assert "almanac" not in n_triples(admin.read_all())
    assert [admin.status(path) for path in (BOOK, IMAGE, version, f"{BOOK}/fcr:acl")] == [410, 410, 410, 404]
    assert [admin.put(BOOK, "", headers).status_code for headers in ({}, {"Overwrite-Tombstone": "true"})] == [410, 410]
    assert len(ocfl_objects(fedora, f"{admin.root}/{BOOK}")) == 21
    printed()
    assert ocfl_objects(fedora, f"{admin.root}/{BOOK}") == {}
    assert [admin.put(path).status_code for path in (BOOK, "coast/members/almanac")] == [201, 201]


# Access control


@runs("after-ingest: Access control 1", "after-ingest: Access control 2")
def test_restricting_a_page_and_opening_it_again(fedora, admin, public, reader, book, command, printed):
    curator = Client(fedora.session("archivist"), admin.root)
    printed()
    for path in (PAGE, IMAGE, f"{IMAGE}/fcr:metadata"):
        assert [user.status(path) for user in (public, reader, curator, admin)] == [403, 403, 200, 200]
    assert [public.status(path) for path in (BOOK, FIRST_IMAGE, f"{BOOK}/orderProxies/2")] == [200, 200, 200]
    assert canvases(command) == [TITLE, NEAP]
    assert SPRING in command("outline").out
    printed()
    assert (public.status(IMAGE), canvases(command)) == (200, [TITLE, SPRING, NEAP])


@runs("after-ingest: Versions of a restricted page 1")
def test_a_version_is_restricted_only_by_the_acl_of_its_own_resource(admin, public, book, printed):
    [version] = admin.versions(IMAGE)
    restrict(admin, PAGE)
    assert public.status(version) == 200
    printed()
    for file in (f"{PAGE}/files/{name}" for name in ("image", "text", "hocr")):
        paths = [*admin.versions(file), file, *admin.versions(f"{file}/fcr:metadata")]
        assert {public.status(path) for path in paths} == {403}


@pytest.fixture
def postcard(admin):
    """The paths of its Work, Page and File."""
    store(admin, "stored-postcard.ttl")
    return "objects/postcard", "objects/postcard/pages/1", "objects/postcard/pages/1/files/image"


@pytest.mark.parametrize(
    ("holder", "options", "statuses"),
    [
        ("objects/postcard", {}, [403, 403, 403]),
        ("coast", {}, [200, 200, 200]),
        ("objects/postcard/pages/1", {"inherited": False}, [200, 403, 200]),
        ("objects/postcard", {"kind": ""}, [200, 200, 200]),
        ("objects/postcard", {"grant": PUBLIC}, [200, 200, 200]),
        ("objects/postcard", {"grant": "acl:agent foaf:Agent"}, [403, 403, 403]),
    ],
    ids=["containment", "not membership", "no acl:default", "no type", "agent class", "foaf:Agent as an agent"],
)
def test_what_the_public_may_read(admin, public, postcard, command, holder, options, statuses):
    restrict(admin, holder, **options)
    assert [public.status(path) for path in postcard] == statuses
    # An untyped rule that was meant to restrict is obeyed by pcdm-model, though Fedora ignores it.
    is_published = statuses == [200, 200, 200] and "kind" not in options
    assert ("files/image" in command("manifest").out) == is_published


def test_the_nearest_acl_decides_alone_unless_it_is_empty(admin, public, reader, postcard):
    work, page, file = postcard
    restrict(admin, work)
    admin.put(f"{file}/fcr:acl").raise_for_status()
    assert [user.status(file) for user in (public, reader)] == [403, 200]
    restrict(admin, page, 'acl:agent "archivist"')
    assert [reader.status(path) for path in postcard] == [200, 403, 403]


def test_an_acl_that_is_changed_by_patch_applies_at_once(admin, public):
    admin.put("work")
    restrict(admin, "work", PUBLIC)
    assert public.status("work") == 200
    admin.patch("work/fcr:acl", "DELETE WHERE { ?rule acl:agentClass ?agents }").raise_for_status()
    assert public.status("work") == 403


def test_a_deleted_acl_can_be_created_again_only_in_a_transaction(admin, public):
    admin.put("work")
    restrict(admin, "work")
    admin.send("DELETE", "work/fcr:acl")
    assert (admin.put("work/fcr:acl", rule(admin, "work")).status_code, public.status("work")) == (500, 200)
    transaction = admin.begin()
    admin.put("work/fcr:acl", rule(admin, "work"), transaction).raise_for_status()
    admin.send("PUT", transaction["Atomic-ID"]).raise_for_status()
    assert public.status("work") == 403


def test_fedora_does_not_act_on_an_embargo(admin, public):
    rights = "http://pcdm.org/rights#"
    status = f"<{rights}rightsOverride> <info:eu-repo/semantics/embargoedAccess>"
    embargo = f'<> {status} ; <{rights}rightsOverrideExpiration> "2999-01-01" .'
    admin.put("thesis", embargo).raise_for_status()
    assert public.status("thesis") == 200


# Versions


@runs("after-ingest: Versions 1")
def test_listing_and_fetching_versions(admin, shell, printed):
    admin.put_bytes(IMAGE, b"scan")
    assert admin.versions(IMAGE)[0] in printed()
    assert (shell.folder / "old.jpg").read_bytes() == b"scan"


def test_a_replaced_file_is_kept_as_a_version_that_cannot_be_changed(admin):
    admin.put_bytes("file", b"old")
    then = {"Accept-Datetime": admin.send("HEAD", "file").headers["Date"]}
    next_second()
    admin.put_bytes("file", b"new")
    old, new = admin.versions("file")
    assert admin.send("HEAD", "file", headers=then).headers["Location"] == old
    assert admin.status("file", "GET", then) == 500
    assert [admin.status(old, method) for method in ("PUT", "DELETE")] == [405, 409]
    assert [admin.send("GET", version).content for version in (old, new)] == [b"old", b"new"]


@runs("after-ingest: Versions 2")
def test_asking_for_a_version(admin, printed):
    admin.put(BOOK)
    next_second()
    printed()
    assert len(admin.versions(BOOK)) == 2


def test_without_automatic_versions_there_is_none_until_you_ask(strict_fedora):
    admin = Client(strict_fedora.session(), strict_fedora.new_root())
    admin.put("work")
    assert admin.versions("work") == []
    admin.send("POST", "work/fcr:versions")
    assert len(admin.versions("work")) == 1


# Archival groups


@runs("after-ingest: Archival groups 1")
def test_an_archival_group_is_one_ocfl_object_with_the_same_manifest(fedora, admin, shell, command, printed):
    example = admin.example("stored-book.ttl")
    work = NamedNode(f"{admin.root}/{BOOK}")
    description = {triple for triple in example if triple.subject == work and "purl.org/dc" in triple.predicate.value}
    description.add(Triple(work, NamedNode(TYPE), NamedNode("http://pcdm.org/works#Work")))
    (shell.folder / "almanac.ttl").write_text(n_triples(description))
    admin.put("objects")
    printed()
    transaction = admin.begin()
    store(admin, "stored-book.ttl", headers=transaction)
    admin.send("PUT", transaction["Atomic-ID"]).raise_for_status()
    assert (canvases(command), findings(command)) == ([TITLE, SPRING, NEAP], [])
    assert [inventory["head"] for inventory in ocfl_objects(fedora, work.value).values()] == ["v2"]
    admin.put(f"{BOOK}/pages/4")
    assert [inventory["head"] for inventory in ocfl_objects(fedora, work.value).values()] == ["v3"]


def test_a_group_cannot_be_made_later_or_nested(admin):
    admin.put("plain")
    admin.put("group", "", GROUP)
    assert [admin.put(path, "", GROUP).status_code for path in ("plain", "group/inner")] == [204, 409]
    assert ["ArchivalGroup" in admin.send("HEAD", path).headers["Link"] for path in ("plain", "group")] == [False, True]


def test_a_group_is_locked_and_versioned_as_a_whole(admin):
    admin.put("group", "", GROUP)
    transaction = admin.begin()
    admin.put("group/1", "", transaction)
    assert admin.put("group/2").status_code == 409
    admin.send("PUT", transaction["Atomic-ID"])
    assert [admin.status(f"{path}/fcr:versions", "POST") for path in ("group", "group/1")] == [201, 409]


def test_purging_a_part_of_a_group_leaves_its_bytes_on_disk(fedora, admin):
    admin.put("group", "", GROUP)
    admin.put_bytes("group/scan", b"secret")
    admin.send("DELETE", "group/scan")
    assert admin.status("group/scan/fcr:tombstone", "DELETE") == 204
    [folder] = ocfl_objects(fedora, f"{admin.root}/group")
    assert [path.read_bytes() for path in folder.rglob("scan")] == [b"secret"]
