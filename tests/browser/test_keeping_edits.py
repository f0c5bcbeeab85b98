"""An edit is not lost. None of this needs the checker, so it is never let start."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.test_editor import select

BOOK = "source/recipes/book.html"
KEY = "rdf-examples-draft:/html/_rdf/editor/source/recipes/book/recipe-book"
# It is "<a> <b> 1 ." in the format of the links that readers have made.
LINK = "#edit=source%2Frecipes%2Fbook%2Frecipe-book&text=eJyzSbRTsEmyUzBU0AMAED4Cdw"


@pytest.fixture
def page(visit, site_url):
    page = visit("about:blank", permissions=["clipboard-read", "clipboard-write"])
    page.context.route("**/worker.js*", lambda route: None)
    page.goto(site_url + BOOK)
    return page


def area_of(page):
    return page.get_by_role("textbox", name="Turtle to check")


def press(page, name):
    page.locator("#recipe-book").get_by_role("button", name=name, exact=True).click()


def change(page):
    press(page, "Edit")
    select(area_of(page), "Title page")
    page.keyboard.insert_text("Front cover 🌊")
    return area_of(page).input_value()


def test_an_edit_outlasts_a_reload_another_page_closing_and_a_reset_that_is_undone(page, site_url):
    text = change(page)
    page.reload()
    expect(area_of(page)).to_have_value(text)
    page.goto(f"{site_url}source/introduction.html")
    page.goto(site_url + BOOK)
    expect(area_of(page)).to_have_value(text)
    expect(page.locator(".pce-line", has_text="Front cover")).to_be_visible()

    press(page, "Close")
    page.reload()
    expect(page.locator("#recipe-book")).to_contain_text("You have changed this example")
    press(page, "Continue")
    press(page, "Reset")
    expect(area_of(page)).to_have_count(0)
    press(page, "Undo")
    expect(area_of(page)).to_have_value(text)

    press(page, "Reset")
    assert page.evaluate("key => localStorage.getItem(key)", KEY) is None


def test_a_link_reopens_the_edit_and_does_not_replace_the_readers_own(page):
    text = change(page)
    press(page, "Copy link")
    expect(page.locator(".rdf-outcome")).to_have_text("Copied")
    link = page.evaluate("navigator.clipboard.readText()")
    area_of(page).fill("# Mine")
    page.goto("about:blank")
    page.goto(link)
    expect(area_of(page)).to_have_value(text)
    expect(area_of(page)).to_be_in_viewport()
    press(page, "Show mine")
    expect(area_of(page)).to_have_value("# Mine")
    assert "#" not in page.url


def test_a_link_is_known_for_one_and_a_damaged_one_is_named(page, site_url):
    page.goto(site_url + BOOK + LINK[:-5])
    expect(page.get_by_role("alert")).to_contain_text("This link is damaged")
    page.goto(site_url + BOOK + LINK)
    expect(area_of(page)).to_have_value("<a> <b> 1 .")
    expect(page.locator("#recipe-book")).to_contain_text("This text comes from a link")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_an_edit_is_still_there_after_the_site_has_changed(page):
    draft = json.dumps({"version": 1, "text": "# Mine", "isOpen": True, "original": "# As it was"})
    for key in (KEY, f"{KEY}-that-is-gone"):
        page.evaluate("([key, draft]) => localStorage.setItem(key, draft)", [key, draft])
    page.reload()
    expect(area_of(page)).to_have_value("# Mine")
    expect(page.locator("#recipe-book")).to_contain_text("has changed since you began")
    with page.expect_download() as download:
        page.locator(".rdf-stray").get_by_role("button", name="Download").click()
    assert download.value.path().read_text() == "# Mine"


def test_where_the_browser_keeps_nothing_the_reader_is_told_and_asked_before_leaving(page):
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full') } }")
    change(page)
    expect(page.locator("#recipe-book")).to_contain_text("This browser does not keep your text")
    with page.expect_event("dialog") as dialog:
        page.close(run_before_unload=True)
    assert dialog.value.type == "beforeunload"
    dialog.value.accept()


def test_own_data_outlasts_a_reload_and_is_not_stored_for_good(page, site_url):
    page.goto(f"{site_url}source/check.html")
    page.locator("textarea").fill("# Mine")
    expect(page.locator(".rdf-editing textarea")).to_have_value("# Mine")
    page.reload()
    expect(page.locator(".rdf-editing textarea")).to_have_value("# Mine")
    assert "Mine" not in page.evaluate("JSON.stringify(localStorage)")
