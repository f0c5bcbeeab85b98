"""One edit in several places: in two tabs, in the history, in the parts of a file, in a link, and on a newer site."""

import json

import pytest
from playwright.sync_api import expect

from rdf_examples.editor.packages import FOLDER
from tests.browser.test_editor import settled
from tests.fixtures import CHROMIUM_FLAGS, visiting
from tests.support import EX, ROOT, Project, find_chromium, lacking, rst, serving

KEY = "rdf-examples-draft:/_rdf/editor/"
NAMED = EX + 'ex:atlas ex:title "Atlas" .'
UNNAMED = EX + 'ex:chart ex:title "Chart" .'
PUBLISHED = EX + 'ex:chart ex:title "Sea chart" .'
FILE = EX + "".join(f'ex:{name} ex:title "The {name}" .\n' for name in ("first", "second", "third"))
# It is "<a> <b> 1 ." in the format of the links that had no version.
RELEASED_LINK = "#edit=index%2Fatlas&text=eJyzSbRTsEmyUzBU0AMAED4Cdw"


def part(name):
    return f"\n.. rdf-example:: parts/file.ttl\n   :name: {name}\n   :select: ex:{name}\n"


def build(folder, named, unnamed):
    if not (ROOT / FOLDER).is_dir():
        lacking("the editor's files are missing: install npm, and run make editor")
    project = Project(folder)
    project.configure(rdf_editor=str(ROOT / FOLDER), rdf_edit_url="https://forge.example.org/edit/{path}")
    examples = rst(named, ":name: atlas", directive="rdf-example::") + rst(unnamed, title="")
    project.write("index.rst", examples + part("first") + part("second") + "\n.. toctree::\n\n   other\n   check\n")
    project.write("other.rst", "Other\n=====\n" + part("third"))
    project.write("check.rst", "Check\n=====\n\n.. rdf-editor::\n")
    project.write("parts/file.ttl", FILE)
    built = project.build()
    assert (built.status, built.log) == (0, "")
    return built.out


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving(build(tmp_path_factory.mktemp("site"), NAMED, UNNAMED)) as address:
        yield address


@pytest.fixture(scope="module")
def newer_site(tmp_path_factory):
    return build(tmp_path_factory.mktemp("newer"), NAMED.replace("Atlas", "Coastal atlas"), PUBLISHED)


@pytest.fixture
def page(visit, address):
    """The checker is never started."""
    page = visit("about:blank", permissions=["clipboard-read", "clipboard-write"])
    page.context.route("**/worker.js*", lambda route: None)
    page.goto(f"{address}index.html")
    return page


def publish(page, address, site):
    def from_site(route):
        route.fulfill(path=site / route.request.url.removeprefix(address).split("?")[0])

    page.goto("about:blank")
    for pattern in ("**/*.html", "**/examples/**/*.json"):
        page.context.route(pattern, from_site)


def example(page, name="atlas"):
    return page.locator(f".rdf-example[data-edit*='/{name}']")


def area(page, name="atlas"):
    return example(page, name).get_by_role("textbox", name="Turtle to check")


def press(page, button, name="atlas"):
    example(page, name).get_by_role("button", name=button, exact=True).click()


def write(page, text, name="atlas"):
    press(page, "Edit", name)
    area(page, name).fill(text)


def stored(page):
    items = page.evaluate("Object.entries(localStorage)")
    return {key.removeprefix(KEY): json.loads(value)["text"] for key, value in items if key.startswith(KEY)}


def store(page, name, **draft):
    page.evaluate(
        "([key, value]) => localStorage.setItem(key, value)", [KEY + name, json.dumps({"version": 1} | draft)]
    )


def copy_link(page, name="atlas"):
    press(page, "Copy link", name)
    expect(example(page, name).locator(".rdf-outcome")).to_have_text("Copied")
    return page.evaluate("navigator.clipboard.readText()")


@pytest.fixture
def tabs(page):
    write(page, "# One")
    second = page.context.new_page()
    second.goto(page.url)
    expect(area(second)).to_have_value("# One")
    area(page).fill("# One, two")
    expect(area(second)).to_have_value("# One, two")
    return page, second


def test_two_tabs_follow_each_other_and_closing_one_loses_nothing(tabs):
    first, second = tabs
    area(second).press("Control+End")
    second.keyboard.type(", three")
    expect(area(first)).to_have_value("# One, two, three")
    press(second, "Close")
    assert stored(second) == {"index/atlas": "# One, two, three"}
    area(first).fill("# Four")
    press(second, "Continue")
    expect(area(second)).to_have_value("# Four")


def test_a_reset_in_one_tab_can_be_undone_in_the_other(tabs):
    first, second = tabs
    press(second, "Reset")
    expect(area(first)).to_have_value(NAMED)
    expect(example(first)).to_contain_text("Your edit was discarded in another tab")
    press(first, "Undo")
    expect(area(first)).to_have_value("# One, two")
    expect(example(second)).to_contain_text("You have changed this example")
    expect(second.get_by_role("button", name="Undo")).to_have_count(0)


def test_a_text_that_a_tab_never_saw_is_kept_beside_its_own(page):
    write(page, "# One")
    store(page, "index/atlas", text="# Unseen")  # A page gets no event for what it stores itself.
    area(page).fill("# Two")
    expect(page.locator(".rdf-stray")).to_contain_text("at the same time")
    page.reload()
    expect(area(page)).to_have_value("# Two")
    with page.expect_download() as download:
        page.locator(".rdf-stray").get_by_role("button", name="Download").click()
    assert download.value.path().read_text() == "# Unseen"


@pytest.fixture(scope="module")
def caching_browser(chromium):
    """Playwright turns the back/forward cache off, and the headless shell needs a flag of its own for it."""
    browser = chromium.browser_type.launch(
        executable_path=find_chromium(),
        args=[*CHROMIUM_FLAGS, "--enable-bfcache"],
        ignore_default_args=["--disable-back-forward-cache"],
    )
    yield browser
    browser.close()


@pytest.fixture
def cached(caching_browser):
    with visiting(caching_browser) as open_page:
        yield open_page


class Restored:
    """A page that came back from the cache. Playwright loses track of such a page, so this uses Chromium's protocol."""

    def __init__(self, page, steps):
        self.session = page.context.new_cdp_session(page)
        with page.expect_event("framenavigated"):
            page.evaluate("steps => history.go(-steps)", steps)
        assert self.value("window.isFirstVisit"), "The page was loaded again, so the cache is off."

    def value(self, expression):
        """Wait until an expression is true, and return it."""
        waiting = f"""(async () => {{
            for (let tries = 0; tries < 200 && !({expression}); tries++) await new Promise(go => setTimeout(go, 50));
            return {expression};
        }})()"""
        return self.session.send("Runtime.evaluate", {"expression": waiting, "awaitPromise": True})["result"].get(
            "value"
        )

    def shows(self, text):
        return self.value(f"document.querySelector('.rdf-editing textarea')?.value === {json.dumps(text)}")


def leave_and_return(page):
    """Make two more steps in the history, which end at a new copy of this page."""
    here = page.url
    page.evaluate("window.isFirstVisit = true")
    for address in (here.rsplit("/", 1)[0] + "/other.html", here):
        with page.expect_navigation():
            page.evaluate("address => { location.href = address }", address)


@pytest.mark.parametrize("was_editing", [True, False])
def test_a_page_from_the_back_forward_cache_shows_the_newest_text(cached, address, was_editing):
    page = cached(f"{address}index.html")
    if was_editing:
        write(page, "# Older")
    leave_and_return(page)
    if not was_editing:
        press(page, "Edit")
    area(page).fill("# Newer")
    restored = Restored(page, 2)
    assert restored.shows("# Newer")
    restored.value("(area => (area.focus(), area.setSelectionRange(7, 7), true))(document.querySelector('textarea'))")
    restored.session.send("Input.insertText", {"text": "!"})
    assert restored.value(f"JSON.parse(localStorage['{KEY}index/atlas']).text") == "# Newer!"


def test_own_data_from_the_back_forward_cache_is_the_newest_too(cached, address):
    page = cached(f"{address}check.html")
    page.locator("textarea").fill("# Older")
    expect(page.locator(".rdf-editing textarea")).to_have_value("# Older")
    leave_and_return(page)
    page.locator(".rdf-editing textarea").fill("# Newer")
    assert Restored(page, 2).shows("# Newer")


def test_the_parts_of_a_file_have_one_draft(page, address):
    write(page, text := FILE + "# One\n", "first")
    press(page, "Edit", "second")
    expect(area(page, "second")).to_have_value(text)
    area(page, "second").fill(text := text + "# Two\n")
    expect(area(page, "first")).to_have_value(text)
    page.goto(f"{address}other.html")
    press(page, "Edit", "third")
    expect(area(page, "third")).to_have_value(text)
    page.reload()
    expect(area(page, "third")).to_have_value(text)
    assert list(stored(page).values()) == [text]
    press(page, "Reset", "third")
    assert stored(page) == {}


def test_the_separate_drafts_of_an_earlier_release_both_open(page):
    for name in ("first", "second"):
        store(page, f"index/{name}", text=f"# {name}", isOpen=True, original=FILE)
    page.reload()
    for name in ("first", "second"):
        expect(area(page, name)).to_have_value(f"# {name}")
        expect(example(page, name)).to_contain_text("a separate edit of another part")
        expect(example(page, name)).not_to_contain_text("has changed since")
    press(page, "Reset", "first")
    press(page, "Undo", "first")
    assert stored(page) == {"index/first": "# first", "index/second": "# second"}


def test_renaming_a_resource_that_any_page_selects_is_a_finding(visit, address):
    page = visit(f"{address}index.html")
    write(page, FILE.replace("The first", "Another title"), "first")
    expect(settled(page)).to_contain_text("No findings.")
    for name, line, shown_in in (("first", 2, "index"), ("third", 4, "other")):
        area(page, "first").fill(FILE.replace(f"ex:{name}", f"ex:{name}s"))
        expect(settled(page)).to_have_text("Findings: 1.")
        finding = page.locator(".rdf-live-findings li")
        expect(finding).to_contain_text(
            f"{line}:1 error: :select: names ex:{name}, which the example does not describe"
        )
        expect(finding).to_contain_text(f"in the page {shown_in}")
        expect(page.locator(".rdf-proposal")).to_contain_text("the site's checks may fail")
    # After a syntax error, nothing can be said to be missing.
    area(page, "first").fill(FILE.replace('"The first" .', '"The first"'))
    expect(settled(page)).to_have_text("Findings: 1.")
    expect(finding).not_to_contain_text(":select:")


def test_a_link_says_that_the_example_has_changed_since(page, address, newer_site):
    write(page, NAMED + "\n# Mine")
    link = copy_link(page)
    press(page, "Reset")
    page.goto(link)
    expect(example(page)).to_contain_text("This text comes from a link")
    expect(example(page)).not_to_contain_text("newer change")

    publish(page, address, newer_site)
    page.goto(link)
    expect(example(page)).to_contain_text("has changed since this edit was made")
    expect(page.locator(".rdf-proposal")).to_contain_text("would undo a newer change")
    # The warning stays when the reader makes the text their own, and when they pass it on.
    area(page).fill(NAMED + "\n# Theirs")
    page.reload()
    expect(page.locator(".rdf-proposal")).to_contain_text("would undo a newer change")
    page.goto(copy_link(page))
    expect(example(page)).to_contain_text("has changed since this edit was made")


def test_a_link_with_no_version_opens_and_its_proposal_has_a_caution(page):
    page.goto(page.url + RELEASED_LINK)
    expect(area(page)).to_have_value("<a> <b> 1 .")
    expect(page.locator(".rdf-proposal")).to_contain_text("may come from an earlier version")
    expect(example(page)).not_to_contain_text("has changed since")


def test_an_edit_of_white_space_alone_is_not_taken_for_a_published_one(page):
    write(page, text := NAMED.replace("\nex:", "\n  ex:"))
    page.reload()
    expect(area(page)).to_have_value(text)


def test_an_edit_that_is_published_is_no_longer_a_draft(page, address, newer_site):
    write(page, PUBLISHED + "  \n", "example-")
    link = copy_link(page, "example-")
    write(page, NAMED.replace("Atlas", "Coastal atlas") + "\n")
    store(page, "index/example-gone", text="# Never published", original="# Gone")
    publish(page, address, newer_site)
    page.goto(link)
    expect(area(page, "example-")).to_have_value(PUBLISHED)
    expect(example(page, "example-").locator(".rdf-notice")).to_have_count(0)
    expect(example(page).locator(".rdf-notice")).to_have_count(0)
    expect(page.locator(".rdf-stray")).to_have_count(1)
    assert stored(page) == {"index/example-gone": "# Never published"}
