"""`pcdm-model store` against a real Fedora."""

import os
import re
import signal
import subprocess
import sys
import time
import tracemalloc
from threading import Event

import pytest
import rdflib

from pcdm_model.store import sender
from tests.fedora.server import started
from tests.fedora.store_support import DROP_ANSWER, DROP_REQUEST, log_in, proxied
from tests.manual import DOCS, blocks, run
from tests.pcdm_model.storing import FILES, rule, store, work, write_data

pytestmark = pytest.mark.fedora
TWO_WORKS = work("one") + work("two")
IMAGE = "objects/one/pages/onePage/files/one.png"
RESTRICTED = work("one") + rule("ex:one", "acl:default ex:one")
HAS_MEMBER = rdflib.URIRef("http://pcdm.org/models#hasMember")
CONTAINS = rdflib.URIRef("http://www.w3.org/ns/ldp#contains")
# Each of these is a way in which a value could change on its way through a shell, SPARQL or a header.
AWKWARD = rf'''
    ex:one dc:description """It's "$HOME" `id` \\u0041 \\n 頁
END
\u0007"""@en-GB ; dc:creator [ rdfs:label "A society" ], ex:press ; ex:count 007, 1.50, true .
    ex:press rdfs:label "A press" .
    <{FILES}one.png> ebucore:filename "Café \"1\".png" ; rdfs:label "a\\u0041 é\n" ; dc:creator [ rdfs:label "A lab" ] .
    ex:onePage pcdm:hasFile <{FILES}two.png> .
    <{FILES}two.png> a pcdm:File, ldp:NonRDFSource ; ebucore:hasMimeType "text/turtle" ;
        dc:creator [ rdfs:label "A donor" ] .
    ex:one pcdm:hasMember ex:corner ; pcdm:hasRelatedObject ex:notes .
    ex:notes a pcdm:Object ; rdfs:label "Notes" .
    ex:corner a pcdmworks:Range ; rdfs:label "Corner" ;
        pcdm:hasMember <http://example.org/onePage#xywh=percent:0,0,9,9> .
'''


@pytest.fixture
def root(fedora, monkeypatch, tmp_path):
    log_in(monkeypatch, fedora, tmp_path)
    monkeypatch.setattr(sender, "RETRY_PAUSES", (0, 0, 0))
    return fedora.new_root()


@pytest.fixture(scope="module")
def careless(tmp_path_factory):
    """A Fedora that enforces no ACLs, and whose transactions expire after two seconds."""
    settings = {"fcrepo.session.timeout": "2000", "fcrepo.auth.enabled": "false"}
    with started(tmp_path_factory.mktemp("careless"), settings=settings) as server:
        yield server


def outcomes(ran):
    return [line.split(": ")[1] for line in ran.out.splitlines() if not line.startswith(" ")]


def graph_at(fedora, address):
    answer = fedora.session().get(address, headers={"Accept": "application/n-triples"})
    answer.raise_for_status()
    return rdflib.Graph().parse(data=answer.content, format="nt")


def members(fedora, root):
    return sorted(member.rpartition("/")[2] for member in graph_at(fedora, f"{root}/shelf").objects(None, HAS_MEMBER))


def contents(fedora, root):
    """Every statement under a container, with those of its ACLs and without the dates."""
    lines, queue, session = set(), [root], fedora.session()
    for address in queue:
        graph = graph_at(fedora, session.head(address).links.get("describedby", {"url": address})["url"])
        if session.get(f"{address}/fcr:acl").ok:
            graph += graph_at(fedora, f"{address}/fcr:acl")
        queue += map(str, graph.objects(None, CONTAINS))
        lines |= {
            line.replace(root, "") for line in graph.serialize(format="nt").split("\n") if "#dateTime" not in line
        }
    return lines


def is_upload(request, name):
    return request.command == "PUT" and request.path.endswith(name)


def test_it_says_where_and_a_second_run_writes_nothing(fedora, root, tmp_path):
    arguments, methods = write_data(tmp_path, TWO_WORKS), set()
    ran = store(*arguments, "--to", root)
    assert (ran.status, ran.out.splitlines()[1]) == (0, f"Work ex:one: stored: {root}/objects/one")
    assert (members(fedora, root), fedora.session().get(f"{root}/{IMAGE}").content) == (["one", "two"], b"one")
    with proxied(root, lambda request: methods.add(request.command)) as address:
        again = store(*arguments, "--to", address)
    assert (again.status, outcomes(again), methods) == (0, ["already there"] * 3, {"GET", "HEAD"})


def test_the_manual_shows_the_real_output(root, tmp_path, monkeypatch):
    data, _, command, output, *_ = blocks(DOCS / "store.md")
    data.save(tmp_path)
    (tmp_path / "scans").mkdir()
    (tmp_path / "scans/front.jpg").write_bytes(b"front")
    monkeypatch.chdir(tmp_path)
    shown = "http://127.0.0.1:8080/fcrepo/rest"
    assert run(command.text.replace(shown, root)) == (0, output.text.replace(shown, root))


def test_the_script_gives_the_same_repository(fedora, root, tmp_path):
    (folder := tmp_path / "it's [a] $folder").mkdir()
    arguments, other = write_data(folder, RESTRICTED + AWKWARD + rule(f"<{FILES}two.png>")), fedora.new_root()
    (folder / "two.png").write_bytes(b"")
    assert store(*arguments, "--to", root).status == 0
    script = store(*arguments, "--to", other, "--dry-run").out
    for _ in ("store", "skip"):
        subprocess.run(["sh"], input=script.encode(), check=True, timeout=60)
    assert contents(fedora, other) == contents(fedora, root)
    again = store(*arguments, "--to", other)
    assert outcomes(again) == ["already there"] * 2, again.out
    texts = {str(value) for value in graph_at(fedora, f"{root}/{IMAGE}/fcr:metadata").objects()}
    assert ({"a\\u0041 é\n", 'Café "1".png'} <= texts, "A lab" in texts) == (True, False)
    assert rdflib.Literal("A lab") in graph_at(fedora, f"{root}/objects/one/pages/onePage").objects()


def test_a_script_that_fails_rolls_back(fedora, root, tmp_path):
    arguments = write_data(tmp_path, work("one"))
    script = store(*arguments, "--to", root, "--dry-run").out
    (tmp_path / "one.png").write_bytes(b"changed")
    ran = subprocess.run(["sh"], input=script, text=True, capture_output=True, timeout=60)
    assert (ran.returncode, "answered 409" in ran.stderr) == (1, True)
    assert outcomes(store(*arguments, "--to", root)) == ["already there", "stored"]


@pytest.fixture(scope="module")
def delegated(tmp_path_factory):
    """A Fedora in which an ordinary user may write everywhere."""
    with started(tmp_path_factory.mktemp("delegated")) as server:
        grant = f"""@prefix acl: <http://www.w3.org/ns/auth/acl#> .
        <#all> a acl:Authorization ; acl:accessTo <{server.url}/> ; acl:default <{server.url}/> ;
            acl:mode acl:Read ; acl:agentClass <http://xmlns.com/foaf/0.1/Agent> .
        <#own> a acl:Authorization ; acl:accessTo <{server.url}/> ; acl:default <{server.url}/> ;
            acl:agent "archivist" ; acl:mode acl:Read, acl:Write, acl:Control ."""
        server.session().put(f"{server.url}/fcr:acl", grant, headers={"Content-Type": "text/turtle"}).raise_for_status()
        yield server


@pytest.mark.parametrize("user", ["fedoraAdmin", "archivist"])
def test_access_rules_are_in_force_at_the_commit(delegated, tmp_path, monkeypatch, user):
    """Unlike an administrator's, an ordinary user's requests fill Fedora's cache with the ACL from above."""
    fedora, root = delegated, delegated.new_root()
    log_in(monkeypatch, fedora, tmp_path)
    monkeypatch.setenv("FEDORA_USER", user)
    monkeypatch.setenv("FEDORA_PASSWORD", fedora.session(user).auth[1])
    paths, seen = ("objects/one", "objects/one/pages/onePage", IMAGE, f"{IMAGE}/fcr:metadata"), set()

    def read_as_the_public(_):
        seen.update(fedora.session(None).get(f"{root}/{path}").status_code for path in paths)

    text = work("one") + rule("ex:one", "acl:default ex:one ; acl:mode acl:Write, acl:Control") + work("two")
    with proxied(root, read_as_the_public) as address:
        ran = store(*write_data(tmp_path, text), "--to", address)
    assert (ran.status, seen) == (0, {404, 403}), ran.out + ran.err
    statuses = [fedora.session(name).get(f"{root}/{IMAGE}").status_code for name in (None, "reader", "archivist")]
    assert (statuses, fedora.session(None).get(f"{root}/objects/two").status_code) == ([403, 403, 200], 200)


def test_no_version_of_a_restricted_work_is_public(fedora, root, tmp_path):
    """Fedora lets a version inherit no ACL from a container."""
    assert store(*write_data(tmp_path, RESTRICTED), "--to", root).status == 0
    page = "objects/one/pages/onePage"
    for path in ("objects/one", "objects/one/pages", page, IMAGE, f"{IMAGE}/fcr:metadata"):
        listing = fedora.session().get(f"{root}/{path}/fcr:versions", headers={"Accept": "application/link-format"})
        versions = re.findall(r"<([^>]*/fcr:versions/\d+)>", listing.text)
        assert versions, path
        for address in (*versions, f"{root}/{path}"):
            statuses = [fedora.session(user).get(address).status_code for user in (None, "reader", "archivist")]
            assert statuses == [403, 403, 200], address
        assert fedora.session(None).get(f"{root}/{path}/fcr:versions").status_code == 403


def test_nothing_restricted_is_committed_where_no_acl_is_enforced(careless, tmp_path, monkeypatch):
    log_in(monkeypatch, careless, tmp_path)
    ran = store(*(arguments := write_data(tmp_path, RESTRICTED)), "--to", root := careless.new_root())
    assert (ran.status, "in spite of its ACL" in ran.out) == (1, True), ran.out + ran.err
    script = store(*arguments, "--to", root, "--dry-run").out
    by_script = subprocess.run(["sh"], input=script, text=True, capture_output=True, timeout=60)
    assert (by_script.returncode, "in spite of its ACL" in by_script.stderr) == (1, True)
    assert careless.session().get(f"{root}/objects/one").status_code == 404


def test_a_transaction_outlives_a_slow_upload(careless, tmp_path, monkeypatch):
    log_in(monkeypatch, careless, tmp_path)
    idle = careless.session().post(f"{careless.url}/fcr:tx").headers["Location"]
    with proxied(careless.new_root(), lambda request: time.sleep(4 * is_upload(request, "one.png"))) as address:
        ran = store(*write_data(tmp_path, work("one")), "--to", address)
    assert (ran.status, outcomes(ran)) == (0, ["stored"] * 2), ran.out + ran.err
    assert not careless.session().put(idle).ok


def test_a_large_file_is_streamed(fedora, root, tmp_path):
    arguments, size = write_data(tmp_path, work("one")), 64 << 20
    os.truncate(tmp_path / "one.png", size)
    assert store(*arguments, "--to", root, "--dry-run").status == 0
    tracemalloc.start()
    try:
        status, peak = store(*arguments, "--to", root).status, tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (status, fedora.session().head(f"{root}/{IMAGE}").headers["Content-Length"]) == (0, str(size))
    assert peak < size / 4


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda stop: stop.name)
def test_a_stopped_run_leaves_no_half_work_and_continues(fedora, root, tmp_path, stop):
    arguments, is_stopped = write_data(tmp_path, TWO_WORKS), Event()

    def stop_in_the_second_work(request):
        if is_upload(request, "two.png") and not is_stopped.is_set():
            is_stopped.set()
            process.send_signal(stop)
            process.wait(60)
            return DROP_REQUEST
        return None

    with proxied(root, stop_in_the_second_work) as address:
        command = [sys.executable, "-m", "pcdm_model", "store", *arguments, "--to", address]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        errors = process.communicate(timeout=60)[1]
        expected = (-stop, False) if stop == signal.SIGKILL else (130, True)
        assert (process.returncode, "Run the same command again" in errors) == expected
        assert (members(fedora, root), fedora.session().get(f"{root}/objects/two").status_code) == (["one"], 404)
        assert outcomes(store(*arguments, "--to", address)) == ["already there", "already there", "stored"]
    assert not [path for path in (tmp_path / "state").rglob("*") if path.is_file()]


@pytest.mark.parametrize("failure", [DROP_REQUEST, DROP_ANSWER, (503, [])])
@pytest.mark.parametrize("step", ["upload", "commit"])
def test_one_lost_request_is_made_good(fedora, root, tmp_path, step, failure):
    seen = []

    def fail_once(request):
        is_commit = request.command == "PUT" and "fcr:tx" in request.path and "upload" in seen
        seen.append("upload" if is_upload(request, "one.png") else "commit" if is_commit else "other")
        return failure if seen[-1] == step and seen.count(step) == 1 else None

    with proxied(root, fail_once) as address:
        ran = store(*write_data(tmp_path, work("one")), "--to", address)
    assert (ran.status, ran.err.count("trying again"), members(fedora, root)) == (0, 1, ["one"]), ran.out + ran.err


def test_it_gives_up_on_a_lost_connection_and_continues_later(fedora, root, tmp_path):
    arguments, cuts = write_data(tmp_path, TWO_WORKS), ["two.png"]

    def cut(request):
        if cuts and (cuts[1:] or is_upload(request, cuts[0])):
            cuts.append(request.path)
            return DROP_REQUEST
        return None

    with proxied(root, cut) as address:
        ran = store(*arguments, "--to", address)
        assert (ran.status, ran.err.count("trying again"), members(fedora, root)) == (2, 3, ["one"])
        cuts.clear()
        assert outcomes(store(*arguments, "--to", address)) == ["already there", "already there", "stored"]


CHANGES = {
    "title": (work("one").replace('"one"', '"new"'), "objects/one differs in <http://purl.org/dc/elements/1.1/title>"),
    "bytes": (work("one"), f"{IMAGE} has different content"),
    "media type": (work("one").replace("image/png", "image/gif"), f"{IMAGE} has another media type"),
    "page": (work("one").replace("onePage", "cover"), "objects/one/pages also contains"),
    "rule": (RESTRICTED, "objects/one/fcr:acl is missing"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_work_that_differs_is_named_and_left(fedora, root, tmp_path, change):
    (text, expected), _ = CHANGES[change], store(*write_data(tmp_path, work("one")), "--to", root)
    before, arguments = contents(fedora, f"{root}/objects/one"), write_data(tmp_path, text + work("two"))
    if change == "bytes":
        (tmp_path / "one.png").write_bytes(b"eno")
    ran = store(*arguments, "--to", root)
    assert (ran.status, outcomes(ran)) == (1, ["already there", "differs", "stored"])
    assert f"{root}/{expected}" in ran.out
    assert contents(fedora, f"{root}/objects/one") == before


def test_a_stored_work_joins_another_collection(fedora, root, tmp_path):
    store(*write_data(tmp_path, work("one")), "--to", root)
    case = 'ex:case a pcdm:Collection ; dc:title "Case" ; pcdm:hasMember ex:one .'
    ran = store(*write_data(tmp_path, work("one") + case), "--to", root)
    assert (ran.status, f"added to {root}/case/members" in ran.out) == (0, True)
    assert list(graph_at(fedora, f"{root}/case").objects(None, HAS_MEMBER)) == [rdflib.URIRef(f"{root}/objects/one")]


def test_a_work_that_someone_stores_meanwhile_is_not_replaced(fedora, root, tmp_path):
    def store_it_first(request):
        if is_upload(request, "objects/one"):
            theirs = '<> <http://purl.org/dc/elements/1.1/title> "Theirs" .'
            fedora.session().put(f"{root}/objects/one", theirs, headers={"Content-Type": "text/turtle"})

    with proxied(root, store_it_first) as address:
        ran = store(*write_data(tmp_path, TWO_WORKS), "--to", address)
    assert outcomes(ran) == ["stored", "not stored", "stored"]
    assert rdflib.Literal("Theirs") in graph_at(fedora, f"{root}/objects/one").objects()


@pytest.mark.parametrize(("password", "status", "advice"), [("wr0ng", 401, "~/.netrc"), (None, 403, "acl:Write")])
def test_a_login_that_is_refused(fedora, root, tmp_path, monkeypatch, password, status, advice):
    monkeypatch.setenv("FEDORA_USER", "reader")
    monkeypatch.setenv("FEDORA_PASSWORD", password := password or fedora.users["reader"])
    ran = store(*write_data(tmp_path, TWO_WORKS), "--to", root)
    assert (ran.status, f"answered {status}" in ran.err, advice in ran.err) == (2, True, True)
    assert password not in ran.out + ran.err


def test_a_work_that_another_transaction_holds(fedora, root, tmp_path):
    session = fedora.session()
    session.put(f"{root}/objects").raise_for_status()
    theirs = session.post(f"{fedora.url}/fcr:tx").headers["Location"]
    session.put(f"{root}/objects/one", headers={"Atomic-ID": theirs}).raise_for_status()
    ran = store(*write_data(tmp_path, TWO_WORKS), "--to", root)
    assert (ran.status, outcomes(ran)) == (1, ["stored", "not stored", "stored"])
    assert ("answered 409" in ran.out, "ends or expires" in ran.out, session.put(theirs).ok) == (True, True, True)


def test_a_tombstone_is_left_and_the_advice_works(fedora, root, tmp_path):
    store(*write_data(tmp_path, work("one")), "--to", root)
    for path in ("shelf/members/one", "objects/one"):
        fedora.session().delete(f"{root}/{path}").raise_for_status()
    arguments = write_data(tmp_path, TWO_WORKS)
    for path in ("objects/one", "shelf/members/one"):
        ran = store(*arguments, "--to", root)
        assert (ran.status, "answered 410" in ran.out, members(fedora, root)) == (1, True, ["two"])
        assert f"DELETE {root}/{path}/fcr:tombstone" in ran.out
        fedora.session().delete(f"{root}/{path}/fcr:tombstone").raise_for_status()
    assert (store(*arguments, "--to", root).status, members(fedora, root)) == (0, ["one", "two"])


def test_a_file_that_a_proxy_finds_too_large(fedora, root, tmp_path):
    with proxied(root, lambda request: (413, []) if is_upload(request, "one.png") else None) as address:
        ran = store(*write_data(tmp_path, TWO_WORKS), "--to", address)
    assert (ran.status, outcomes(ran), "raise the limit" in ran.out) == (1, ["stored", "not stored", "stored"], True)
    assert fedora.session().get(f"{root}/objects/one").status_code == 404


def test_a_redirect_is_not_followed(root, tmp_path):
    followed = []
    with (
        proxied(root, followed.append) as elsewhere,
        proxied(root, lambda _: (307, [("Location", elsewhere)])) as first,
    ):
        ran = store(*write_data(tmp_path, work("one")), "--to", first)
    assert (ran.status, f"redirects to {elsewhere}" in ran.err, followed) == (2, True, [])


def test_a_container_that_is_not_there(root, tmp_path):
    ran = store(*write_data(tmp_path, work("one")), "--to", f"{root}/typo")
    assert (ran.status, f"there is no container at {root}/typo" in ran.err) == (2, True)
