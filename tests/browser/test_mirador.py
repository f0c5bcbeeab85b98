"""The published manifests, in a real viewer. Everything is served on loopback."""

import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.support import ROOT, lacking, run_sphinx

MIRADOR = ROOT / ".venv/mirador.min.js"
VIEWER = """<!doctype html>
<meta charset="utf-8"><link rel="icon" href="data:,"><div id="viewer"></div><script src="mirador.min.js"></script>
<script>
  const manifestId = new URL(location.search.slice(1), location).href;
  Mirador.viewer({id: "viewer", windows: [{manifestId, sideBarOpen: true, sideBarPanel: "canvas"}]});
</script>"""


@pytest.fixture(scope="module")
def site_url(tmp_path_factory, chromium):
    if not MIRADOR.exists():
        lacking("there is no Mirador: run make mirador")
    folder = tmp_path_factory.mktemp("viewer")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder / "html")) as server:
        url = f"http://127.0.0.1:{server.server_port}/"
        arguments = ["-q", "-W", "-D", f"pcdm_site_url={url}", "-d", folder / "doctrees", ROOT, folder / "html"]
        assert run_sphinx(arguments, hash_seed=0).status == 0
        shutil.copy(MIRADOR, folder / "html")
        (folder / "html/viewer.html").write_text(VIEWER)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield url
        server.shutdown()


def open_recipe(visit, site_url, name):
    # Mirador logs a React deprecation as an error. Exceptions and outside requests still fail the test.
    return visit(f"{site_url}viewer.html?_rdf/source/recipes/{name}/recipe-{name}.iiif.json", watch_console=False)


def test_the_books_pages_turn_in_order(visit, site_url):
    page = open_recipe(visit, site_url, "book")
    for number, label in enumerate(["Title page", "Spring tides", "Neap tides"], 1):
        if number > 1:
            page.get_by_role("button", name="Next item").click()
        expect(page.locator(".mirador-canvas-count")).to_have_text(f"{number} of 3")
        expect(page.locator(".mirador-canvas-nav")).to_contain_text(label)
        page.wait_for_function(
            f"performance.getEntriesByName('{site_url}media/almanac/{number}.jpg')[0]?.responseStatus == 200"
        )


def test_the_table_of_contents_leads_to_its_pages(visit, site_url):
    page = open_recipe(visit, site_url, "deep-contents")
    entries = page.get_by_role("treeitem")
    expect(entries.filter(has_text="Part I: Reports").first).to_be_visible()
    page.get_by_text("Part II: Articles", exact=True).click()
    # While the branch slides open, its entries can move between the press and the release of a click.
    expect(entries.filter(has_text="Part II").first.locator(".MuiCollapse-entered")).to_be_visible()
    page.get_by_text("A night at the lighthouse", exact=True).click()
    expect(page.locator(".mirador-canvas-count")).to_have_text("5 of 6")
    expect(entries.filter(has_text="Part II").first.get_by_role("treeitem")).to_have_text(
        ["Building the breakwater", "A night at the lighthouse"]
    )
    page.get_by_text("Building the breakwater", exact=True).click()
    expect(page.locator(".mirador-canvas-count")).to_have_text("4 of 6")
