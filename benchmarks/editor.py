"""In Chromium, the time from the last key to the findings, for the book recipe."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from tests.support import NO_BROWSER, ROOT, find_chromium, serving

_WATCH = """() => {
    const editor = document.querySelector(".rdf-editing");
    let typed;
    window.waits = [];
    editor.addEventListener("keydown", () => (typed = performance.now()), true);
    const note = () => editor.dataset.state === "checked" && waits.push(performance.now() - typed);
    new MutationObserver(note).observe(editor, { attributeFilter: ["data-state"] });
}"""


def milliseconds_to_check(scratch: Path) -> float:
    if not (chromium := find_chromium()):
        sys.exit(f"The editor is not timed, because {NO_BROWSER}")
    subprocess.run([sys.executable, "-m", "rdf_examples", "fetch-editor"], cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "sphinx", "-q", ROOT, scratch / "guidelines"], check=True)
    with serving(scratch / "guidelines") as url, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"]).new_page()
        page.goto(f"{url}source/recipes/book.html")
        page.get_by_role("button", name="Edit").click()
        page.wait_for_selector("[data-state=shown]", timeout=120_000)
        page.evaluate(_WATCH)
        page.locator(".pce-textarea").evaluate(
            "area => area.selectionStart = area.selectionEnd = area.value.indexOf('Title')"
        )
        for key in "a new title for the first page":
            page.keyboard.type(key)
            page.wait_for_selector("[data-state=shown]")
        return float(median(page.evaluate("waits")))
