"""The published manifests, in the page's own viewer. The site is served at an address that its build did not know."""

import pytest
from playwright.sync_api import expect

from rdf_examples.editor import packages
from tests.support import ROOT, rst, serving


def open_recipe(visit, site_url, name, page=None, width=1280):
    # Mirador logs a React deprecation as an error. Exceptions and outside requests still fail the test.
    page = visit(f"{site_url}source/recipes/{page or name}.html", width=width, watch_console=False)
    example = page.locator(f"#recipe-{name}")
    example.get_by_text("IIIF", exact=True).first.click()
    example.get_by_role("button", name="Open in viewer").click()
    return example.locator("iframe").element_handle().content_frame()


def wait_for_image(viewer, address):
    viewer.wait_for_function(f"performance.getEntriesByName('{address}')[0]?.responseStatus == 200")


def test_the_sites_image_service_follows_the_site(visit, site_url):
    tile = f"{site_url}_static/iiif/tables-1/0,0,400,512/400,512/0/default.jpg"
    wait_for_image(open_recipe(visit, site_url, "right-to-left"), tile)


def test_a_book_whose_image_server_is_elsewhere_shows_the_sites_own_images(visit, site_url, project):
    project.configure(
        extensions=["pcdm_model"],
        rdf_editor=str(ROOT / packages.FOLDER),
        html_extra_path=[str(ROOT / "examples/site")],
        pcdm_media={"https://files.example.org/": "media/"},
    )
    turtle = (ROOT / "examples/right-to-left.ttl").read_text().replace("level0", "level2")
    project.write("source/recipes/book.rst", rst(turtle, ":name: recipe-book", ":complete:", directive="rdf-example::"))
    built = project.build()
    assert built.status == 0, built.log
    with serving(built.out) as url:
        wait_for_image(open_recipe(visit, url, "book"), f"{url}media/tables/1.jpg")


def test_the_interviews_captions_follow_the_recording(visit, site_url):
    viewer = open_recipe(visit, site_url, "interview")
    viewer.locator("audio").press("Space")
    expect(viewer.get_by_text("Interviewer: How often did you wind the light?")).to_be_visible()
    viewer.locator("audio").evaluate("audio => { audio.playbackRate = 3 }")
    expect(viewer.locator(".captions")).to_have_text("Keeper: Every two hours, from dusk until dawn.")


def test_a_collection_leads_to_its_works(visit, site_url):
    viewer = open_recipe(visit, site_url, "collection-ordered", "collections")
    viewer.get_by_role("button", name="Show collection").first.press("Enter")
    viewer.get_by_role("menuitem", name="The harbour at high water").press(
        "Enter"
    )  # A click can miss as the dialog opens.
    wait_for_image(viewer, f"{site_url}media/postcards/high-water.jpg")


@pytest.mark.parametrize("width", [1280, 375])
def test_a_collections_dialog_opens_with_its_volumes_in_sight(visit, site_url, width):
    viewer = open_recipe(visit, site_url, "volumes", width=width)
    viewer.frame_element().scroll_into_view_if_needed()
    viewer.get_by_role("button", name="Show collection").first.press("Enter")
    expect(viewer.get_by_role("menuitem")).to_have_count(2)
    for volume in viewer.get_by_role("menuitem").all():
        expect(volume).to_be_in_viewport(ratio=0.99)


def test_a_recording_pauses_when_its_view_is_hidden(visit, site_url):
    viewer = open_recipe(visit, site_url, "interview")
    audio, example = viewer.locator("audio"), viewer.page.locator("#recipe-interview")
    audio.evaluate("audio => { audio.loop = true }")  # Otherwise it would also pause at its end.
    audio.press("Space")
    expect(audio).to_have_js_property("paused", False)
    example.get_by_text("Turtle", exact=True).first.click()
    expect(audio).to_have_js_property("paused", True)
    example.get_by_text("IIIF", exact=True).first.click()
    audio.press("Space")
    expect(audio).to_have_js_property("paused", False)


@pytest.mark.parametrize(
    ("name", "content", "entry"),
    [("chapters", "audio", "The whistle"), ("deep-contents", ".mirador-osd-container", "Departures")],
)
def test_on_a_phone_the_table_of_contents_leaves_the_content_its_width(visit, site_url, name, content, entry):
    viewer = open_recipe(visit, site_url, name, width=375)
    viewer.frame_element().scroll_into_view_if_needed()
    viewer.get_by_role("button", name="Toggle sidebar").click()
    expect(viewer.get_by_text(entry, exact=True)).to_be_in_viewport(ratio=0.99)
    shown, contents = viewer.locator(content).bounding_box(), viewer.get_by_role("tree").bounding_box()
    assert shown["width"] > 300
    assert shown["y"] + shown["height"] <= contents["y"]


def test_the_books_pages_turn_in_order(visit, site_url):
    page = open_recipe(visit, site_url, "book")
    for number, label in enumerate(["Title page", "Spring tides", "Neap tides"], 1):
        if number > 1:
            page.get_by_role("button", name="Next item").click()
        expect(page.locator(".mirador-canvas-count")).to_have_text(f"{number} of 3")
        expect(page.locator(".mirador-canvas-nav")).to_contain_text(label)
        wait_for_image(page, f"{site_url}media/almanac/{number}.jpg")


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


def test_the_thesis_shows_its_notice(visit, site_url):
    viewer = open_recipe(visit, site_url, "thesis")
    viewer.get_by_role("tab", name="Rights").click()
    expect(viewer.get_by_text("The text is not public before 1 January 2040.")).to_be_visible()
