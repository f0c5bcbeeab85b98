"""The guidelines on paper and on a phone, in their own theme."""

import shutil
import subprocess

from playwright.sync_api import expect

from tests.support import lacking

# The names in tables that run on to a second line. Prose may break at a hyphen, and an address after a slash.
BROKEN_NAMES = r"""() => {
    const [broken, range] = [[], new Range()];
    const isWrapped = () => new Set([...range.getClientRects()].map((box) => box.top)).size > 1;
    for (const cell of document.querySelectorAll("td, th")) {
        const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
        for (let text; (text = texts.nextNode()); ) {
            range.selectNode(text);
            if (!isWrapped()) continue;
            const unbreakable = text.parentElement.closest("code, .rdf-rule-id") ? /[^\s/]+/g : /[\w:]+/g;
            for (const { 0: name, index } of text.data.matchAll(unbreakable)) {
                range.setStart(text, index);
                range.setEnd(text, index + name.length);
                if (isWrapped()) broken.push(name);
            }
        }
    }
    return broken;
}"""


def test_on_a_phone_no_table_breaks_a_name_or_widens_its_page(visit, guidelines):
    files = [file for file in sorted(guidelines.out.rglob("*.html")) if "<table" in file.read_text()]
    assert guidelines.out / "source/introduction.html" in files
    page, faults = visit("about:blank", width=360), {}
    for file in files:
        page.goto(file.as_uri())
        page.add_style_tag(content=".rdf-panel:has(table) { display: block }")
        page.evaluate("document.querySelectorAll('details').forEach((details) => (details.open = true))")
        found = page.evaluate(BROKEN_NAMES)
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            found.append("the page scrolls sideways")
        if found:
            faults[str(file.relative_to(guidelines.out))] = found
    assert faults == {}


def test_nothing_of_the_theme_is_printed_over_a_recipe(visit, guidelines, tmp_path):
    if not shutil.which("pdftotext"):
        lacking("there is no pdftotext: install poppler-utils")
    page = visit(guidelines.out / "source/recipes/book.html")
    # The theme offers "Back to top" to a reader who scrolls up.
    for top in (1500, 1000):
        page.evaluate("top => scrollTo({ top, behavior: 'instant' })", top)
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    expect(page.get_by_text("Back to top")).to_be_visible()
    page.pdf(path=tmp_path / "page.pdf", format="A4", margin=dict.fromkeys(("top", "right", "bottom", "left"), "1cm"))
    text = subprocess.run(["pdftotext", tmp_path / "page.pdf", "-"], capture_output=True, check=True, text=True).stdout
    assert "Title page" in text
    assert "Skip to content" not in text
    assert "Back to top" not in text


def test_long_lines_of_code_are_not_cut_off_on_paper(visit, guidelines):
    page = visit(guidelines.out / "source/walkthrough.html", width=718)  # A4, with margins of 1 cm.
    too_wide = "blocks => blocks.filter((pre) => pre.scrollWidth > pre.clientWidth).length"
    assert page.locator("pre").evaluate_all(too_wide) > 0
    page.emulate_media(media="print")
    assert page.locator("pre").evaluate_all(too_wide) == 0
