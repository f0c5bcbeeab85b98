"""What the storage pages say of the outline and the Manifest, held against their own requests."""

import json
import re
import shutil
import textwrap

import pytest

from pcdm_model.cli import main
from tests.model.stored_book import BOOK, EXAMPLES, after, export, ingested, requests_of
from tests.support import ROOT, lacking, run_command

PAGE = (ROOT / "source/storage/after-ingest.rst").read_text()
TITLE, SPRING, NEAP = "Title page", "Spring tides", "Neap tides"


def blocks(text, language):
    found = re.findall(rf"(?m)^( *)\.\. code-block:: {language}\n((?:\n|\1   .*\n)+)", text)
    return [textwrap.dedent(body) for _, body in found]


def requests(section, count=1):
    """Those of the first blocks after a label."""
    if not shutil.which("sh"):
        lacking("a POSIX shell")
    own = blocks(PAGE.partition(f".. _{section}:")[2], "sh")[:count]
    return requests_of("".join(blocks(PAGE, "sh")[:2] + own))


@pytest.fixture
def run(tmp_path):
    def on(resources, command, *options):
        return run_command(command, export(resources, tmp_path / "export.nt"), *options, main=main)

    return on


def canvases(ran):
    return [canvas["label"]["en"][0] for canvas in json.loads(ran.out)["items"]]


def pages(ran):
    return re.findall(r"(?m)^  \d\. (.*) \(", ran.out)


def verdict(ran):
    report = json.loads(ran.out)
    return report["dialects"], report["findings"], report["unplaced"]


OURS = ({"these guidelines": 1}, [], [])


def test_the_ingest_gives_our_own_dialect_and_the_books_manifest(run):
    assert verdict(run(ingested(), "audit", "--format", "json")) == OURS
    assert run(ingested(), "manifest").out == run_command("manifest", EXAMPLES / "stored-book.ttl", main=main).out
    assert f"this short book takes {sum(name.startswith(BOOK) for name in ingested())} OCFL objects" in PAGE


def test_works_in_an_indirect_container_keep_their_verdict(tmp_path):
    containers = (ROOT / "source/storage/containers.rst").read_text()
    [indirect] = re.findall(r"(?s)<objects> a ldp:IndirectContainer.*?ore:proxyFor ;", containers)
    text, count = re.subn("<objects> a ldp:BasicContainer ;", indirect, (EXAMPLES / "stored-book.ttl").read_text())
    (tmp_path / "book.ttl").write_text(text)
    assert (count, verdict(run_command("audit", tmp_path / "book.ttl", "--format", "json", main=main))) == (1, OURS)


@pytest.mark.parametrize(
    ("section", "count", "in_outline", "in_manifest"),
    [
        ("replacing", 1, [TITLE, SPRING, NEAP], [TITLE, SPRING, NEAP]),
        ("reordering", 1, [TITLE, NEAP, SPRING], [TITLE, NEAP, SPRING]),
        ("inserting", 1, [TITLE, "Plate", SPRING, NEAP], [TITLE, "Plate", SPRING, NEAP]),
        ("access-control", 1, [TITLE, SPRING, NEAP], [TITLE, NEAP]),
        ("access-control", 2, [TITLE, SPRING, NEAP], [TITLE, SPRING, NEAP]),
        ("deleting", 1, [TITLE, NEAP], [TITLE, NEAP]),
    ],
)
def test_each_change_leaves_a_sound_book(run, section, count, in_outline, in_manifest):
    book = after(requests(section, count))
    assert (pages(run(book, "outline")), canvases(run(book, "manifest"))) == (in_outline, in_manifest)
    assert verdict(run(book, "audit", "--format", "json")) == OURS


def test_a_new_scan_changes_only_the_size(run):
    manifest = json.loads(run(ingested(), "manifest").out)
    canvas = manifest["items"][1]
    for sized in (canvas, canvas["thumbnail"][0], canvas["items"][0]["items"][0]["body"]):
        sized |= {"width": 800, "height": 1200}
    assert json.loads(run(after(requests("replacing")), "manifest").out) == manifest


def test_a_canvas_id_follows_the_place(run):
    canvas = json.loads(run(after(requests("reordering")), "manifest").out)["items"][1]
    assert (canvas["id"].endswith("/canvas/2"), canvas["label"]["en"]) == (True, [NEAP])


def test_nothing_of_a_closed_page_is_in_the_manifest(run):
    book = after(requests("access-control"))
    assert re.findall(f"pages/2|{SPRING}|curator", run(book, "manifest").out) == []
    assert canvases(run(book, "manifest", "--include-restricted")) == [TITLE, SPRING, NEAP]


@pytest.mark.parametrize(("holder", "status"), [(BOOK, 1), ("https://repo.example.org/coast", 0)])
def test_a_list_passes_down_by_containment(run, holder, status):
    [(method, _, headers, _)] = requests("access-control")
    rules = (EXAMPLES / "stored-access.ttl").read_text().replace("<pages/2", f"<{holder}")
    assert run(after([(method, f"{holder}/fcr:acl", headers, "\n" + rules)]), "manifest").status == status


@pytest.mark.parametrize("done", [1, 2, 3])
def test_half_a_reordering_has_no_manifest_unless_it_is_uncommitted(run, done):
    begin, *changes, commit = requests("reordering")
    assert run(after([begin, *changes[:done], commit]), "manifest").status == 1
    assert after([begin, *changes[:done]]) == ingested()


def test_half_a_deletion(run):
    begin, *links, proxy, page, commit = requests("deleting")
    for only in (page, proxy):
        ran = run(after([begin, only, commit]), "manifest")
        assert (ran.status, ran.out) == (1, "")
    book = after([begin, *links, proxy, commit])
    assert canvases(run(book, "manifest")) == [TITLE, NEAP]
    assert f"Unordered members:\n  - {SPRING}" in run(book, "outline").out


def test_deleting_the_work_leaves_no_link_to_it(tmp_path):
    assert "almanac" not in export(after(requests("deleting", 2)), tmp_path / "export.nt").read_text()


def test_an_archival_group_is_the_same_book(run):
    [(method, address, headers, _)] = requests("archival-groups")
    description = "".join(f"{triple} .\n" for triple in ingested()[BOOK])
    book = after([(method, address, headers, description)])
    assert verdict(run(book, "audit", "--format", "json")) == OURS
    assert run(book, "manifest").out == run(ingested(), "manifest").out


def test_the_search_hit_is_the_word_in_the_hocr():
    _, answer = map(json.loads, blocks((ROOT / "source/recipes/book.rst").read_text(), "json"))
    [hit] = answer["items"]
    page, box = hit["target"].rpartition("/")[2].split("#xywh=")
    x, y, width, height = map(int, box.split(","))
    word = f'"bbox {x} {y} {x + width} {y + height}">{hit["body"]["value"]}<'
    assert word in (EXAMPLES / f"site/media/almanac/{page}.hocr").read_text()
