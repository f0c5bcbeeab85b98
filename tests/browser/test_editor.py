"""Editing in Chromium. The `visit` fixture fails a test on any console error, or any request to another host."""

import re

import pytest
from playwright.sync_api import expect

from tests.accessibility import serious_violations
from tests.browser.test_mirador import wait_for_image

SLOW = {"timeout": 90_000}


def settled(page):
    expect(page.locator(".rdf-editing")).to_have_attribute("data-state", "shown", **SLOW)
    return page.locator(".rdf-status")


def edit(page, example):
    example.get_by_role("button", name="Edit").click()
    settled(page)
    return page.get_by_role("textbox", name="Turtle to check")


def select(area, text):
    area.evaluate(
        """(area, text) => {
            area.focus();
            area.setSelectionRange(area.value.indexOf(text), area.value.indexOf(text) + text.length);
        }""",
        text,
    )


def test_nothing_of_the_editor_is_loaded_until_it_is_wanted(visit, site_url):
    page = visit(f"{site_url}source/recipes/book.html")
    assert page.evaluate("performance.getEntriesByType('resource').filter(item => item.name.includes('editor'))") == []


@pytest.fixture(scope="module")
def book_page(visit_once, site_url):
    # Mirador logs a React deprecation as an error. Exceptions and outside requests still fail the tests.
    return visit_once(f"{site_url}source/recipes/book.html", watch_console=False)


@pytest.fixture
def book(book_page):
    yield book_page
    book_page.locator("#recipe-book > .rdf-editing > .rdf-tools").get_by_role("button", name="Reset").click()


def test_it_shows_progress_and_says_if_it_cannot_load(book):
    """It comes first, so that the others have the editor that it has started."""
    page, waiting = book, []
    page.reload()
    page.context.route("**/python.zip*", lambda route: waiting.append(route))
    page.locator("#recipe-book").get_by_role("button", name="Edit").click()
    expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile(r"0\.9"), **SLOW)
    waiting[0].fulfill(status=404)
    expect(page.locator(".rdf-status")).to_contain_text("Not checked: the server answered 404 for python.zip", **SLOW)
    page.context.unroute("**/python.zip*")
    page.keyboard.type(" ")
    expect(settled(page)).to_contain_text("No findings")


def test_type_a_fault_see_it_click_its_fix_and_see_the_diagram_change(book):
    page, logged = book, []
    page.on("console", lambda message: message.type == "error" and logged.append(message.text))
    example = page.locator("#recipe-book")
    area, live = edit(page, example), example.locator(".rdf-live")
    expect(settled(page)).to_have_text("No findings. Triples: 87.")
    expect(live.locator("label")).to_have_text(["JSON-LD", "Diagram", "Outline", "IIIF"])

    select(area, 'FileSet ;\n    rdfs:label "Title page"')
    page.keyboard.type('Fileset ; rdfs:label "🌊 Cover"')
    expect(settled(page)).to_have_text("Findings: 1.")
    expect(example.locator(".rdf-mark")).to_have_text(["pcdmworks:Fileset"])
    expect(example.locator(".rdf-live-findings")).to_contain_text("did you mean pcdmworks:FileSet?")
    expect(live.locator(".rdf-marked")).to_contain_text("pcdmworks:Fileset")

    example.get_by_role("button", name="Fix").click()
    expect(settled(page)).to_contain_text("No findings.")
    expect(live.locator(".rdf-marked")).to_have_count(0)
    for view in ("jsonld", "diagram", "outline", "iiif"):
        expect(live.locator(f"[data-view={view}]")).to_contain_text("🌊 Cover")
    page.keyboard.press("Control+z")
    expect(settled(page)).to_have_text("Findings: 1.")

    select(area, "pcdmworks:Fileset")
    page.keyboard.insert_text("pcdmworks:FileSet")
    select(area, "ex:page2 a pcdmworks:FileSet")  # After a character that JavaScript counts as two.
    page.keyboard.insert_text("ex:page2 a pcdmworks:fileSet")
    settled(page)
    expect(example.locator(".rdf-mark")).to_have_text(["pcdmworks:fileSet"])

    example.get_by_role("button", name="Reset").click()
    expect(example.locator("[data-view=turtle]")).to_contain_text("Title page")
    expect(example.get_by_role("button", name="Edit")).to_be_focused()
    assert "Cover" not in edit(page, example).input_value()
    assert logged == []


def open_edited(page, example, new_text):
    settled(page)
    live = example.locator(".rdf-live")
    live.get_by_text("IIIF", exact=True).first.click()
    expect(live.locator("[data-view=iiif]")).to_contain_text(new_text)
    live.get_by_role("button", name="Open in viewer").click()
    return live.locator("iframe").element_handle().content_frame()


def test_an_edited_book_opens_as_it_now_stands(book, site_url):
    page = book
    example = page.locator("#recipe-book")
    select(edit(page, example), "Title page")
    page.keyboard.insert_text("Front cover")
    viewer = open_edited(page, example, "Front cover")
    expect(viewer.locator(".mirador-canvas-nav")).to_contain_text("Front cover")
    wait_for_image(viewer, f"{site_url}media/almanac/1.jpg")


def test_text_that_looks_like_html_is_shown_as_it_was_typed(book):
    page = book
    example = page.locator("#recipe-book")
    area = edit(page, example)
    typed = {"Example University Library": "<b>x</b><img src=a.png>", "A tidal almanac": "<i>y</i><img src=b.png>"}
    for old, new in typed.items():
        select(area, old)
        page.keyboard.insert_text(new)
    viewer = open_edited(page, example, "b.png")
    viewer.get_by_role("tab", name="Information").click()
    expect(viewer.locator(".mirador-companion-window-left")).to_contain_text("<b>x</b><img src=a.png>")
    expect(viewer.get_by_role("heading", level=2)).to_contain_text(re.compile("i>y<.?/i><.?img src=b.png>"))
    assert viewer.locator("img[src$='a.png'], img[src$='b.png']").count() == 0


def test_on_a_laptop_the_first_statement_and_the_diagram_stand_side_by_side(book):
    page = book
    page.set_viewport_size({"width": 1366, "height": 768})
    example = page.locator("#recipe-book")
    example.get_by_text("Turtle", exact=True).first.click()
    edit(page, example)
    text, views = (example.locator(part).bounding_box() for part in (".rdf-writing", ".rdf-live"))
    assert (text["y"], round(text["x"] + text["width"])) == (views["y"], round(views["x"]))
    assert text["width"] + views["width"] > 1300
    assert page.evaluate("document.documentElement.scrollWidth") <= 1366
    expect(example.locator(".pce-line", has_text="ex:coastCollection a")).to_be_in_viewport()
    expect(example.locator(".pce-line", has_text="@prefix pcdmworks")).not_to_be_in_viewport()
    expect(example.locator(".rdf-live .rdf-card").first).to_be_in_viewport()
    expect(example.locator(".rdf-status")).to_be_in_viewport()

    # The findings take room from the box, but not the line that is being typed.
    select(example.locator("textarea"), "Title page")
    page.keyboard.insert_text('Cover" " ')
    expect(settled(page)).to_contain_text("Findings:")
    expect(example.locator(".pce-line", has_text="Cover")).to_be_in_viewport()

    # The site's menu is under it.
    example.get_by_role("button", name="Wide", pressed=True).press("Enter")
    page.locator(".sidebar-tree").get_by_role("link", name="Introduction").click(trial=True)
    assert example.locator(".rdf-editing").bounding_box()["width"] < 1000


def test_during_a_syntax_error_the_views_stay_as_old_and_the_viewer_stays_open(book):
    page = book
    example = page.locator("#recipe-book")
    area = edit(page, example)
    viewer = open_edited(page, example, "Title page")
    expect(viewer.locator(".mirador-canvas-nav")).to_contain_text("Title page")
    viewer.evaluate("window.isTheSame = true")
    select(area, 'Title page"')
    page.keyboard.insert_text("Front cover")
    expect(settled(page)).to_contain_text("Findings:")
    expect(example.locator(".rdf-live [data-view=iiif] .rdf-old")).to_be_visible()
    expect(example.locator(".rdf-stale")).to_have_count(4)
    page.keyboard.insert_text('"')
    expect(settled(page)).to_contain_text("No findings")
    expect(example.locator(".rdf-stale")).to_have_count(0)
    expect(viewer.locator(".mirador-canvas-nav")).to_contain_text("Front cover")
    assert viewer.evaluate("window.isTheSame")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_statement_is_written_with_the_keyboard_and_its_prefix_is_declared(book, scheme):
    page, keys = book, book.keyboard
    page.emulate_media(color_scheme=scheme)
    area, chosen = edit(page, page.locator("#recipe-book")), page.get_by_role("option", selected=True)
    select(area, "Title page")
    keys.press("End")
    keys.press("Enter")
    keys.type("dcte")
    expect(chosen).to_contain_text("dcterms:")
    keys.press("Enter")
    keys.type("is")
    expect(chosen).to_contain_text("dcterms:isFormatOf")
    keys.press("ArrowDown")
    expect(chosen).to_contain_text("dcterms:isPartOf Is part of")
    expect(area).to_have_attribute("aria-activedescendant", chosen.get_attribute("id"))
    settled(page)
    assert serious_violations(page, ".rdf-editing") == []
    keys.press("Tab")
    keys.type(" ex:alm")
    expect(chosen).to_contain_text("ex:almanac A tidal almanac")
    keys.press("Escape")
    expect(page.get_by_role("listbox")).to_have_count(0)
    keys.press("Control+Space")
    expect(chosen).to_contain_text("ex:almanac")
    keys.press("Enter")
    keys.type(" ;")
    expect(settled(page)).to_have_text("No findings. Triples: 88.")
    assert '"Title page"@en ;\n    dcterms:isPartOf ex:almanac ;\n' in area.input_value()
    keys.press("Tab")
    expect(area).not_to_be_focused()


@pytest.fixture(scope="module")
def phone(visit_once, site_url):
    return visit_once(f"{site_url}source/components/file.html", width=375, has_touch=True, is_mobile=True)


@pytest.fixture
def mistakes(phone):
    yield phone
    phone.get_by_role("button", name="Reset").click()


def test_a_counter_example_is_an_exercise_for_the_keyboard(mistakes, site_url):
    page = mistakes
    example = page.locator(".rdf-expected-invalid", has_text="ex:exhibit7")
    example.get_by_role("button", name="Edit").press("Enter")
    expect(settled(page)).to_have_text("Findings: 1.")
    expect(example.locator(".rdf-task")).to_be_visible()
    area = page.get_by_role("textbox", name="Turtle to check")
    expect(area).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    expect(page.locator("a:focus")).to_have_attribute(
        "href", f"{site_url}source/components/file.html#rule-file-one-object"
    )
    select(area, ", ex:exhibit7")
    page.keyboard.press("Delete")
    expect(settled(page)).to_contain_text("Solved")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_on_a_phone(mistakes, scheme):
    page = mistakes
    page.emulate_media(color_scheme=scheme)
    edit(page, page.locator(".rdf-expected-invalid").first)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    mark, line = (page.locator(part).last.bounding_box() for part in (".rdf-mark", ".pce-line:has-text('hasBinary')"))
    assert line["y"] - 1 <= mark["y"] < line["y"] + line["height"]
    assert serious_violations(page, ".rdf-editing") == []


def test_from_a_file_the_button_says_to_serve_the_site(visit, site_url, guidelines):
    page = visit(guidelines.out / "source/introduction.html")
    page.get_by_role("button", name="Edit").first.click()
    expect(page.get_by_role("alert")).to_contain_text("need the site to come from a web server")
