"""Each recipe in Universal Viewer, Clover and Ramp. The table on its page must say what they really do."""

import json
import re

import pytest
from playwright.sync_api import TimeoutError as DidNotHappen

from pcdm_model.cli import main
from tests.browser.viewers.drivers import Clover, Ramp, UniversalViewer, viewing
from tests.browser.viewers.harness import HERE, UNIVERSAL_VIEWER, publishing
from tests.browser.viewers.image_server import image_server
from tests.support import CASES, run_command

VIEWERS = {"Universal Viewer 4.4": UniversalViewer, "Clover 3.3": Clover, "Ramp 3.3": Ramp}
# How long to wait for each step, in milliseconds. A "No" always waits that long, and only a wrong "Yes" does.
PATIENCE = {"Yes": 20_000, "No": 400}
LOW_WATER, HIGH_WATER = ("shows", "low-water.jpg"), ("shows", "high-water.jpg")
TURN = ("turn_page",)

# For each example, the rows of its table, and the steps that prove each: a method of `Viewer` with its arguments.
# The rows of an example share one visit, so each starts where the last one ended.
CLAIMS = {
    "single-image": {"Shows the image": [LOW_WATER]},
    "book": {
        "Turns the pages in order": [("shows", "1.jpg"), TURN, ("shows", "2.jpg"), TURN, ("shows", "3.jpg")],
        "Has a thumbnail of each page": [("has_thumbnails", "Title page", "Spring tides", "Neap tides")],
    },
    "catalogued-book": {
        "Shows the pages": [("shows", "1.jpg")],
        "Shows the creator, subjects, dates and original publisher": [
            ("open_description",),
            ("says", "Example Bay Field Club"),
            ("says", "Marine algae"),
            ("says", "1890-1892"),
            ("says", "Example Harbour Press"),
        ],
        "Links to the catalogue page": [("links_to", "https://catalogue.example.org/record/1234")],
    },
    "right-to-left": {
        "Shows tiles from the image service": [("shows", "iiif/tables-1")],
        "Pairs the pages from right to left": [("choose_canvas", "Winter"), ("shows", "tables-3", "tables-2")],
        "Has a thumbnail of each page": [("has_thumbnails", "Cover", "Winter", "Summer")],
    },
    "missing-page": {
        "Shows the pages that have an image": [("shows", "1.jpg")],
        "Shows the fold-out alone": [
            ("choose_canvas", "Chart, unfolded"),
            ("marks_only", "Chart, unfolded"),
            ("shows", "chart.jpg"),
        ],
        "Leaves a blank for the missing page": [
            ("choose_canvas", "Page 2 (missing)"),
            ("shows", "3.jpg"),
            ("leaves_the_left_half_blank",),
        ],
    },
    "map": {
        "Shows both sides": [("shows", "front.jpg"), TURN, ("shows", "back.jpg")],
        "Offers the dataset": [("open_downloads",), ("says", "Soundings")],
    },
    "flat-contents": {
        "Shows the pages": [("shows", "1.jpg")],
        "Jumps to a chapter": [("choose_entry", "Seaweeds"), ("shows", "4.jpg")],
    },
    "deep-contents": {
        "Shows the pages": [("shows", "1.jpg")],
        "Jumps to an article inside a part": [
            ("choose_entry", "Part II: Articles", "A night at the lighthouse"),
            ("shows", "5.jpg"),
        ],
    },
    "volumes": {"Opens each volume": [("shows", "1.jpg"), ("choose_work", "volume 2"), ("shows", "2.jpg")]},
    "newspaper": {
        "Opens each issue": [("shows", "sheet.jpg"), ("choose_work", "9 March 1901"), ("shows", "1.jpg")],
        "Lists an issue's articles": [("open_contents",), ("says", "The great storm")],
        "Browses by year and month": [("press", "date"), ("says", "1901 - 1909")],
    },
    "archive": {
        "Shows the images": [("shows", "recto.jpg"), TURN, ("shows", "verso.jpg")],
        "Lists the items": [("open_contents",), ("says", "Photograph of the works")],
        "Plays the recording": [("choose_canvas", re.compile("Disc|the opening bell")), ("plays", "disc.mp3")],
    },
    "collection-unordered": {
        "Opens each Work of the unordered Collection": [HIGH_WATER, ("choose_work", "at low water"), LOW_WATER]
    },
    "collection-ordered": {
        "Opens each Work of the ordered Collection": [LOW_WATER, ("choose_work", "at high water"), HIGH_WATER]
    },
    "collection-nested": {
        "Opens the Works of nested Collections": [
            LOW_WATER,
            ("choose_work", "Views at the flood", "The harbour at high water"),
            HIGH_WATER,
        ]
    },
    "interview": {
        "Plays the recording": [("plays", "audio.mp3")],
        "Shows the captions": [("choose_text", "Captions"), ("says", "How often did you wind the light?")],
        "Shows the transcript": [("choose_text", "Transcript"), ("says", "Keeper: Every two hours")],
    },
    "chapters": {
        "Jumps to a chapter": [("choose_entry", "The horn"), ("is_at", 3)],
        "Plays the recording": [("plays", "tape.mp3")],
    },
    "thesis": {
        "Shows the title page": [("shows", "title.jpg")],
        "Shows the notice": [("says", "The text is not public before 1 January 2040.")],
    },
}


@pytest.fixture(scope="module")
def published_url(guidelines):
    """The site, at another origin than the viewers, as when a reader pastes a manifest's address into one."""
    with publishing(guidelines.out, built_for="http://127.0.0.1:8000/") as url:
        yield url


@pytest.fixture(scope="module")
def tab(chromium, published_url):
    with viewing(chromium, published_url) as tab:
        yield tab


@pytest.fixture(scope="module")
def recipes(guidelines):
    examples = (example for example in guidelines.examples if example["id"].startswith("recipe-"))
    return {example["id"].removeprefix("recipe-"): example for example in examples}


@pytest.fixture(scope="module")
def tables(guidelines, recipes):
    """For each page, each claim's answers by viewer."""
    found = {}
    for page in {example["page"] for example in recipes.values()}:
        [table] = guidelines.page(page).select("#in-other-viewers table")
        head, *rows = (
            [cell.text.replace("\u2019", "'") for cell in row.select("th, td")] for row in table.select("tr")
        )
        assert head[1:] == list(VIEWERS), page
        found[page] = {claim: dict(zip(VIEWERS, answers, strict=True)) for claim, *answers in rows}
    return found


def test_every_row_of_every_table_is_tried(recipes, tables):
    tried = {(example["page"], claim) for name, example in recipes.items() for claim in CLAIMS[name]}
    assert tried == {(page, claim) for page, table in tables.items() for claim in table}


def test_the_tables_name_the_pinned_versions():
    pins = json.loads((HERE / "package.json").read_text())["dependencies"]
    versions = [UNIVERSAL_VIEWER.partition("@")[2], pins["@samvera/clover-iiif"], pins["@samvera/ramp"]]
    assert [name.split()[-1] for name in VIEWERS] == [version.rpartition(".")[0] for version in versions]


@pytest.mark.parametrize("name", VIEWERS)
@pytest.mark.parametrize("recipe", CLAIMS)
def test_the_table_is_true(tab, published_url, recipes, tables, recipe, name):
    example = recipes[recipe]
    viewer = VIEWERS[name](tab, published_url + example["files"]["iiif"])
    for claim, steps in CLAIMS[recipe].items():
        stated = tables[example["page"]][claim][name]
        viewer.page.set_default_timeout(PATIENCE[stated])
        try:
            for method, *arguments in steps:
                getattr(viewer, method)(*arguments)
        except DidNotHappen as error:
            assert stated == "No", f"{claim}: {method}{arguments}: {error}"
        else:
            assert stated == "Yes", claim


def test_the_static_service_has_every_size_that_it_lists(guidelines):
    services = list(guidelines.out.glob("_static/iiif/*/info.json"))
    assert len(services) == 3
    for path in services:
        info = json.loads(path.read_text())
        assert info["id"] == f"http://127.0.0.1:8000/_static/iiif/{path.parent.name}"
        sizes = ["max", *("{width},{height}".format_map(size) for size in info["sizes"])]
        assert [size for size in sizes if not (path.parent / f"full/{size}/0/default.jpg").is_file()] == []


@pytest.mark.parametrize("tiles_have_cors", [True, False], ids=["with CORS", "with CORS on info.json alone"])
def test_a_real_image_server(chromium, tmp_path, tiles_have_cors):
    for name in ("p1.jp2", "p2.jp2"):
        (tmp_path / name).write_bytes((HERE / "page.jp2").read_bytes())
    data = (CASES / "delivery/canvas-thumbnails.ttl").read_text()
    (tmp_path / "book.ttl").write_text(
        data.replace("width 1200 ; ebucore:height 1800", "width 800 ; ebucore:height 1200")
    )
    with image_server(tmp_path, tiles_have_cors) as server, publishing(tmp_path, "https://iiif.example.org/") as site:
        options = [
            "--id",
            "https://iiif.example.org/book.json",
            "--image-service",
            server + "iiif/{name}",
            "--image-api",
            2,
        ]
        ran = run_command("manifest", tmp_path / "book.ttl", *options, main=main)
        assert ran.status == 0, ran.err
        (tmp_path / "book.json").write_text(ran.out)
        with viewing(chromium, site, server) as tab:
            viewer = Clover(tab, site + "book.json")
            viewer.has_thumbnails("Page 1", "Page 2")
            if tiles_have_cors:
                viewer.shows("iiif/p1.jp2")
                viewer.turn_page()
                viewer.shows("iiif/p2.jp2")
            else:
                with viewer.page.expect_console_message(
                    lambda message: "default.jpg" in message.text and "CORS" in message.text
                ):
                    viewer.turn_page()
                assert viewer.page.evaluate("imagesInView()") == []
            canvas = json.loads(ran.out)["items"][1]
            for image in (canvas["thumbnail"][0], canvas["items"][0]["items"][0]["body"]):
                size = viewer.page.evaluate(
                    """async src => {
                        const image = Object.assign(new Image(), {src});
                        await image.decode();
                        return [image.naturalWidth, image.naturalHeight];
                    }""",
                    image["id"],
                )
                assert size == pytest.approx([image["width"], image["height"]], abs=1)
