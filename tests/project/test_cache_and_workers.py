"""Speed changes no result."""

import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from benchmarks.generate import write_site
from tests.support import EX, ROOT, Project, is_older, rst, with_prefixes

EXAMPLES = 24
SETTINGS = {"extensions": ["rdf_examples"], "rdf_shapes": [str(ROOT / "source/shapes")], "html_copy_source": False}
forks = pytest.mark.skipif(sys.platform != "linux", reason="workers are used only on Linux")


def new_site(folder, conf=""):
    project = Project(folder)
    write_site(project.source, EXAMPLES)
    project.configure(**SETTINGS)
    with (project.source / "conf.py").open("a") as file:
        file.write(conf)
    return project


def cache_of(project, out="html"):
    return project.folder / f"{out}-doctrees/rdf-cache/screen"


def analysed(built):
    return int(re.search(r"RDF: \d+ examples, (\d+) analysed", built.log)[1])


def outcome(built):
    assert "Traceback" not in built.log
    files = built.files()
    if is_older("sphinx", "8.1"):  # Its search index keeps even the words of findings that are gone.
        files["searchindex.js"] = b""
    return built.status, built.reports, files


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    """What one process makes with no cache."""
    one_core = "import os\nos.sched_getaffinity = lambda pid: {0}\n"
    built = new_site(tmp_path_factory.mktemp("serial"), one_core).build(hash_seed=1)
    assert len(built.reports) == 3
    return outcome(built)


@pytest.fixture
def site(tmp_path):
    return new_site(tmp_path)


def test_cold_cached_and_parallel_builds_agree(site, expected):
    cold = site.build(hash_seed=2, quiet=False)
    assert (analysed(cold), outcome(cold)) == (EXAMPLES, expected)
    shutil.rmtree(cold.out)
    for page in site.source.rglob("*.rst"):
        page.touch()
    warm = site.build(hash_seed=3, quiet=False)
    assert (analysed(warm), outcome(warm)) == (0, expected)
    assert outcome(site.build("-j", "2", out="parallel", hash_seed=4)) == expected


def test_only_an_edited_example_is_analysed_again_and_the_others_findings_move_with_them(site):
    before = site.build()
    page = site.source / "part0/page0.rst"
    page.write_text(page.read_text().replace("\n\n   ex:", "\n\n   # An edit.\n   ex:", 1))
    after = site.build(quiet=False)
    assert analysed(after) == 1
    assert after.reports[0][1] == before.reports[0][1] + 1
    assert len(list(cache_of(site).iterdir())) == EXAMPLES


def test_damaged_entries_are_made_again(site, expected):
    site.build()
    empty, cut, flipped, swapped, other, *_ = sorted(cache_of(site).iterdir())
    empty.write_bytes(b"")
    cut.write_bytes(cut.read_bytes()[:-10])
    flipped.write_bytes(flipped.read_bytes().replace(b"ex", b"xe"))
    swapped.write_bytes(other.read_bytes())
    next(cache_of(site).parents[1].glob("rdf-output-*")).write_text("[1")
    built = site.build(quiet=False)
    assert (analysed(built), outcome(built)) == (4, expected)


def test_after_an_edit_to_the_shapes_a_rebuild_gives_what_a_clean_build_gives(project):
    shapes = "ex:S sh:targetClass ex:Pot ; sh:minCuont 1 ; sh:property [ sh:path ex:{} ; sh:minCount 1 ] ."
    project.configure(rdf_shapes=["shapes.ttl"])
    project.write("index.rst", rst(EX + "ex:a a ex:Pot ; ex:lid 1 .") + "\n.. rdf-rules::\n")
    for needed, codes in (("lid", 1), ("handle", 2)):
        project.write("shapes.ttl", with_prefixes(shapes.format(needed)))
        fresh = outcome(project.build(out=needed))
        assert len(fresh[1]) == codes
        assert [outcome(project.build()), outcome(project.build("-E"))] == [fresh, fresh]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_an_edit_outlives_the_build_that_reads_it(site, jobs):
    site.build("-j", jobs)
    for page in site.source.glob("part0/page*.rst"):
        site.write(page, page.read_text().replace("rdfs:label", "rdfs:lable"))
    edited = outcome(site.build("-j", jobs))
    assert outcome(site.build()) == edited
    status, reports, files = outcome(site.build(out="fresh"))
    # Sphinx's own search index keeps the words that a page has lost.
    assert edited == (status, reports, files | {"searchindex.js": edited[2]["searchindex.js"]})


@forks
def test_after_an_edit_only_the_worker_imports_the_checks_and_the_libraries(tmp_path):
    conf = """
import atexit, os, sys
from concurrent import futures
os.sched_getaffinity = lambda pid: {0, 1}
slow = {"pyld", "graphviz", "rdf_examples.analysis.analyser", "rdf_examples.views.make"}
atexit.register(lambda: print("imported:", sorted(slow & sys.modules.keys())))
futures.Future.cancel = lambda future: False  # However slow the worker is to start, it keeps its work.
"""
    site = new_site(tmp_path, conf)
    site.build(alone=True)
    page = site.source / "part0/page0.rst"
    page.write_text(page.read_text().replace("\n\n   ex:", "\n\n   # An edit.\n   ex:", 1))
    built = site.build(hash_seed=0, quiet=False)
    assert (analysed(built), "imported: []" in built.log) == (1, True)


def test_entries_from_other_versions_of_a_library_are_not_used(site, monkeypatch):
    site.build()
    (site.folder / "PyLD-0.dist-info").mkdir()
    (site.folder / "PyLD-0.dist-info/METADATA").write_text("Name: PyLD\nVersion: 0\n")
    monkeypatch.syspath_prepend(site.folder)
    assert analysed(site.build(quiet=False)) == EXAMPLES


def test_a_cache_that_cannot_be_written_fails_nothing(site, expected, monkeypatch):
    def refuse(*arguments):
        raise PermissionError(13, "Permission denied")  # Permissions would not stop a test that runs as root.

    monkeypatch.setattr("rdf_examples.project.cache.write_atomically", refuse)
    assert outcome(site.build()) == expected
    monkeypatch.undo()
    cache_of(site, "other").parent.mkdir(parents=True)
    cache_of(site, "other").write_text("a file in the folder's place")
    assert outcome(site.build(out="other")) == expected


def test_two_builds_with_different_settings_can_share_a_cache(tmp_path, expected):
    first, second = new_site(tmp_path / "first"), new_site(tmp_path / "second", "rdf_shapes = []\n")
    (tmp_path / "cache").mkdir()
    for project in (first, second):
        cache_of(project).parent.mkdir(parents=True)
        cache_of(project).symlink_to(tmp_path / "cache")
    for _ in range(2):
        with ThreadPoolExecutor() as threads:
            one, two = threads.map(lambda project: project.build("-E", alone=True), (first, second))
        assert (outcome(one), two.status, two.log) == (expected, 0, "")


KILL = """
import os, pathlib, psutil
def die(app, *arguments):
    marker = pathlib.Path(app.srcdir, "kill")
    calls.append(1)
    if marker.exists() and len(calls) == {call}:
        marker.rename(marker.with_name("workers")).write_text(" ".join(str(p.pid) for p in psutil.Process().children()))
        os.kill(os.getpid(), 9)
calls = []
def setup(app):
    app.connect({event!r}, die, priority={priority})
"""


@forks
@pytest.mark.parametrize(
    ("event", "call", "priority"), [("doctree-read", 5, 900), ("html-page-context", 2, 500), ("build-finished", 1, 100)]
)
def test_a_build_that_is_killed_leaves_the_next_one_correct(tmp_path, expected, event, call, priority):
    site = new_site(tmp_path, KILL.format(event=event, call=call, priority=priority))
    site.build("-D", "rdf_shapes=" + str(ROOT / "source/shapes/common.ttl"), alone=True)
    site.write("kill", "")
    assert site.build(*["-E"] * (event == "doctree-read"), alone=True).status == -9
    assert outcome(site.build(alone=True)) == expected
    for pid in map(int, (site.source / "workers").read_text().split()):
        assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@forks
def test_a_worker_that_dies_loses_nothing(tmp_path, expected):
    conf = """
import os, pathlib
os.sched_getaffinity = lambda pid: {0, 1}
def check(context, parent=os.getpid(), marker=pathlib.Path("died").resolve()):
    if os.getpid() != parent:
        marker.touch()
        os._exit(1)
    return []
def setup(app):
    app.connect("rdf-plugins", lambda app, plugins: plugins.add_check(check))
"""
    site = new_site(tmp_path, conf)
    assert outcome(site.build(alone=True)) == expected
    assert (site.source / "died").exists()
