"""The editor's text box, loading and large files, on a small site."""

import json
import re
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from rdf_examples.editor import LIMIT, MEGABYTES
from rdf_examples.editor.packages import FOLDER, is_fetched
from tests.browser.test_editor import SLOW, select, settled
from tests.support import ROOT, Project, lacking, rst, serving, with_its_prefixes

TYPED = with_its_prefixes('ex:a dc:title "Typed" .')
TRIPLE = '<http://example.org/a> <http://purl.org/dc/terms/title> "{}" .\n'
FAULTY = TRIPLE.format("A").replace("title", "titel")
PADDING = "#" * LIMIT


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if not is_fetched(ROOT / FOLDER):
        lacking("the editor's files are missing: install npm, and run make editor")
    project = Project(tmp_path_factory.mktemp("text-box"))
    project.configure(rdf_editor=str(ROOT / FOLDER), html_theme="furo")
    project.write("index.rst", rst(TYPED) + "\n.. rdf-editor::\n")
    return project.build().out


@pytest.fixture(scope="module")
def shared_page(visit_once, site):
    with serving(site) as url:
        yield visit_once(f"{url}index.html#turtle=")


@pytest.fixture
def page(shared_page):
    expect(shared_page.locator(".rdf-editing")).to_be_visible(**SLOW)
    # The same text again would be no change, and would leave the last test's status in place.
    area_of(shared_page).fill("")
    area_of(shared_page).fill(TYPED)
    expect(settled(shared_page)).to_contain_text("No findings")
    return shared_page


def area_of(page):
    return page.get_by_role("textbox", name="Data to check")


def button(page, name):
    return page.locator(".rdf-own-data").get_by_role("button", name=name, exact=True)


def choose(page, content, name="a.ttl"):
    data = content if isinstance(content, bytes) else content.encode()
    page.locator("input[type=file]").last.set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})


def test_undo_takes_back_a_word_a_run_of_deletions_or_a_paste(page):
    area, keys = area_of(page), page.keyboard
    keys.press("Control+End")
    keys.type(" # spring tides")
    for _ in "des":
        keys.press("Backspace")
    keys.insert_text("me table")
    steps = [" # spring time table", " # spring ti", " # spring tides", " # spring", " #", ""]
    for step in steps[1:]:
        keys.press("Control+z")
        expect(area).to_have_value(TYPED + step)
    for step, key in zip(reversed(steps[:-1]), ["Control+Shift+Z"] * 3 + ["Control+y"] * 2, strict=True):
        keys.press(key)
        expect(area).to_have_value(TYPED + step)

    keys.type("s")
    keys.press("Home")
    keys.type("x")  # The cursor has moved, so this is another step.
    keys.press("Control+z")
    expect(area).to_have_value(f"{TYPED}{steps[0]}s")


@pytest.mark.parametrize(("wrong", "right"), [("rdfs:lable", "rdfs:label"), ("ore:proxyFro", "ore:proxyFor")])
def test_a_suggestion_has_a_button(page, wrong, right):
    text = with_its_prefixes(f'ex:a dc:title "🌊" ; {wrong} ex:b .')
    area_of(page).fill(text)
    settled(page)
    button(page, f"Use {right}").click()
    expect(area_of(page)).to_have_value(text.replace(wrong, right))
    page.keyboard.press("Control+z")
    expect(area_of(page)).to_have_value(text)


def test_typed_text_that_a_file_or_a_link_replaces_comes_back(page):
    area = area_of(page)
    choose(page, '{"@id": "urn:x:a", "urn:x:p": 1}', "a.jsonld")
    expect(page.locator(".rdf-status")).to_contain_text("Read as JSON-LD")
    area.press("Control+z")
    expect(area).to_have_value(TYPED)
    expect(settled(page)).to_have_text("No findings. Triples: 1.")
    expect(button(page, "Undo")).to_have_count(0)

    for title in ("First", "Second"):
        choose(page, TRIPLE.format(title))
        expect(area).to_have_value(TRIPLE.format(title))
    button(page, "Undo").click()
    expect(area).to_have_value(TYPED)

    page.evaluate("location.hash = 'turtle=%23linked'")
    expect(area).to_have_value("#linked")
    button(page, "Undo").click()
    expect(area).to_have_value(TYPED)


def test_a_latin_1_file_is_refused_until_its_letters_are_retyped(page):
    area, codes, downloads = area_of(page), page.locator(".rdf-live-findings code"), []
    page.on("download", lambda download: downloads.append(download))
    choose(page, TRIPLE.format("café crème").encode("latin-1"))
    expect(codes).to_have_text(["encoding"])
    area.press("Control+Home")
    page.keyboard.insert_text("# 🌊\n")
    expect(settled(page)).to_have_text("Findings: 1.")
    page.reload()
    expect(settled(page)).to_have_text("Findings: 1.")
    expect(button(page, "Undo")).to_be_visible()  # The typed text has outlasted the reload too.
    for letter in "éè":
        expect(codes).to_have_text(["encoding"])
        expect(page.locator(".rdf-mark")).to_have_text(["\ufffd"])
        button(page, "Download").click()
        expect(page.locator(".rdf-outcome")).to_contain_text("Some letters are damaged")
        select(area, "\ufffd")
        page.keyboard.insert_text(letter)
        settled(page)
    expect(settled(page)).to_contain_text("No findings")
    with page.expect_download() as download:
        button(page, "Download").click()
    assert "café crème" in download.value.path().read_text()
    assert len(downloads) == 1


def test_a_refused_paste_takes_the_old_findings_away(page):
    area_of(page).fill(FAULTY)
    expect(settled(page)).to_have_text("Findings: 1.")
    page.keyboard.insert_text(PADDING)
    expect(page.locator(".rdf-status")).to_contain_text("Refused")
    expect(page.locator(".rdf-live-findings li, .rdf-mark, .rdf-live .rdf-panel")).to_have_count(0)
    expect(area_of(page)).to_have_value(FAULTY)


WATCH_PROGRESS = """() => {
    window.shares = [];
    const note = ({ target }) => target.matches("progress") && shares.push(target.position);
    new MutationObserver((changes) => changes.forEach(note))
        .observe(document.querySelector(".rdf-writing"), { subtree: true, attributeFilter: ["value"] });
}"""


def test_a_file_that_is_too_large_to_edit_is_checked_with_progress(page):
    text = "".join(TRIPLE.format(f"{number:0200}") for number in range(800)) + FAULTY
    assert len(text) > LIMIT
    page.evaluate(WATCH_PROGRESS)
    choose(page, text, "book.nt")
    expect(page.locator(".rdf-status")).to_have_text("Findings: 1.", **SLOW)
    expect(page.locator(".rdf-notice")).to_contain_text("book.nt is too large to edit")
    expect(page.locator(".rdf-live-findings li")).to_contain_text("801:24 error")
    expect(page.locator(".rdf-excerpt")).to_have_text(FAULTY)
    expect(page.locator(".rdf-live-findings button")).to_have_count(0)
    expect(button(page, "Download")).to_have_count(0)
    assert any(0 < share < 1 for share in page.evaluate("shares"))
    button(page, "Close").click()
    expect(area_of(page)).to_have_value(TYPED)
    expect(settled(page)).to_have_text("No findings. Triples: 1.")


def test_a_large_paste_over_the_whole_text_is_checked_as_a_file_is(page):
    area_of(page).press("Control+a")
    page.keyboard.insert_text(json.dumps({"@id": "urn:x:a", "http://purl.org/dc/terms/titel": PADDING}))
    expect(page.locator(".rdf-status")).to_have_text("Findings: 1. Read as JSON-LD.", **SLOW)
    expect(page.locator(".rdf-excerpt")).to_contain_text(re.compile("titel.*#…$"))
    choose(page, b"#" * (MEGABYTES * 2**20 + 1))
    expect(page.locator(".rdf-status")).to_contain_text("Refused: this is larger than 10 MB")
    expect(page.locator(".rdf-live-findings li")).to_have_count(0)
    expect(area_of(page)).to_have_value(TYPED)


CLOSE_AT_FIRST_PROGRESS = """() => new MutationObserver((_, observer) => {
    if (!(document.querySelector("progress")?.position > 0)) return;
    observer.disconnect();
    document.querySelector(".rdf-large .rdf-notice button").click();
}).observe(document.querySelector(".rdf-writing"), { subtree: true, attributeFilter: ["value"] })"""


def test_closing_a_large_file_stops_its_check(page):
    """It is the last to use the shared page, since it ends that page's worker."""
    page.evaluate(CLOSE_AT_FIRST_PROGRESS)
    with page.workers[-1].expect_event("close", **SLOW):
        choose(page, FAULTY + PADDING)
    expect(area_of(page)).to_have_value(TYPED)
    expect(page.locator(".rdf-live-findings li")).to_have_count(0)
    page.close()


@contextmanager
def cutting(folder):
    """Serves a folder, but only half of the file whose name is in `cut`."""
    server = SimpleNamespace(cut=None, sends_length=True, release=Event())
    server.release.set()

    class Handler(SimpleHTTPRequestHandler):
        def is_cut(self):
            return self.path.partition("?")[0].rpartition("/")[2] == server.cut

        def send_header(self, name, value):
            if name != "Content-Length" or server.sends_length or not self.is_cut():
                super().send_header(name, value)

        def copyfile(self, source, output):
            data, is_cut = source.read(), self.is_cut()
            try:
                output.write(data[: len(data) // 2] if is_cut else data)
            except ConnectionError:  # The page has ended its worker.
                return
            if is_cut:
                server.release.wait()

        def log_message(self, *message):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as http:
        Thread(target=http.serve_forever, args=[0.05], daemon=True).start()
        server.url = f"http://127.0.0.1:{http.server_port}/index.html"
        try:
            yield server
        finally:
            server.release.set()
            http.shutdown()


def test_each_cut_download_is_explained_and_can_be_tried_again(visit, site):
    with cutting(site) as server:
        page = visit(server.url, watch_console=False)
        status = page.locator(".rdf-status")
        server.cut = "text-box.js"
        area_of(page).fill(TYPED)
        for following in ("editor.css", "site.json", "worker.js"):
            expect(page.get_by_role("alert")).to_contain_text("one of its files is missing or incomplete")
            server.cut = following
            with page.expect_navigation():
                button(page, "Try again").click()
        expect(status).to_contain_text("the checker could not start", **SLOW)
        expect(area_of(page)).to_have_value(TYPED)

        server.cut = "pyodide.asm.wasm"
        choose(page, FAULTY)
        expect(status).to_contain_text("the download of pyodide/pyodide.asm.wasm was interrupted", **SLOW)
        for name, sends_length, words in [
            ("pyodide.asm.js", True, "the checker could not start"),
            ("pyodide.asm.wasm", False, "pyodide.asm.wasm was interrupted"),
            ("python_stdlib.zip", False, "python_stdlib.zip was interrupted"),
            ("web_bg.wasm", True, "web_bg.wasm was interrupted"),
        ]:
            server.cut, server.sends_length = name, sends_length
            button(page, "Try again").click()
            expect(status).to_contain_text(words, **SLOW)

        server.cut = None
        button(page, "Try again").click()
        expect(settled(page)).to_have_text("Findings: 1.")
        expect(area_of(page)).to_have_value(FAULTY)
        expect(button(page, "Try again")).to_have_count(0)


def test_a_download_that_stalls_is_given_up(visit, site):
    with cutting(site) as server:
        server.cut = "pyodide.asm.wasm"
        server.release.clear()
        page = visit(server.url, watch_console=False)
        page.clock.install()
        page.get_by_role("button", name="Edit").first.click()
        expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile(r"0\.7"), **SLOW)
        page.clock.fast_forward("02:00")
        expect(page.locator(".rdf-status")).to_contain_text("the checker has stopped loading")
        expect(page.get_by_role("button", name="Try again")).to_be_visible()
