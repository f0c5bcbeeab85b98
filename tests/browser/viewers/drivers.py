"""What a reader does in each viewer. Every method raises Playwright's TimeoutError if the viewer cannot do it."""

from collections import namedtuple
from contextlib import contextmanager
from urllib.parse import quote

from tests.browser.viewers.harness import HERE, fetch_viewers
from tests.support import serving

PLAYERS = "[...document.querySelectorAll('audio, video')]"

Tab = namedtuple("Tab", ["page", "pages_url"])


@contextmanager
def viewing(chromium, *servers):
    """Give a browser tab in which the viewers can reach only `servers`. Ramp, for one, would fetch a web font.

    A content security policy does that, because Playwright's routes would turn off the cache of compiled scripts.
    """
    policy = f"default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob: {' '.join(servers)}"
    with (
        serving(fetch_viewers(), {"Content-Security-Policy": policy, "Cache-Control": "max-age=3600"}) as pages_url,
        chromium.new_context(viewport={"width": 900, "height": 700}) as context,
    ):
        context.add_init_script(path=HERE / "drawn.js")
        # Universal Viewer remembers which of its panels were open.
        context.add_init_script("localStorage.clear(); sessionStorage.clear()")
        yield Tab(context.new_page(), pages_url)


class Viewer:
    html = ""
    # What the page has once the viewer has read the manifest, whether or not it can show it.
    ready = ""

    def __init__(self, tab, manifest):
        """Open a manifest in a tab that `viewing` gave."""
        self.page = page = tab.page
        page.set_default_timeout(30_000)
        with page.expect_response(manifest):
            page.goto(f"{tab.pages_url}{self.html}?manifest={quote(manifest)}")
        page.locator(self.ready).first.wait_for(state="attached")

    def text(self, words):
        return self.page.get_by_text(words).filter(visible=True).first

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def says(self, words):
        self.text(words).wait_for()

    def links_to(self, url):
        self.page.locator(f'a[href="{url}"]').filter(visible=True).first.wait_for()

    def open_description(self):
        """Open the panel with the Manifest's metadata, in a viewer that hides it at first."""

    def shows(self, *images):
        """Wait until just these images are in view, from left to right. Each is given by the end of its address."""
        self.page.wait_for_function(
            """ends => imagesInView().length == ends.length
                && imagesInView().every(({ url }, at) => url.endsWith(ends[at]))""",
            arg=images,
        )

    def has_thumbnails(self, *labels):
        self.page.wait_for_function(
            "labels => labels.every(label => [...document.images].some(img => img.alt == label && img.naturalWidth))",
            arg=labels,
        )

    def turn_page(self):
        self.press("Next")

    def choose_canvas(self, label):
        self.text(label).click()

    def open_contents(self):
        pass

    def choose_entry(self, *path):
        """Choose an entry in the table of contents, after opening those that lead to it."""
        self.open_contents()
        for label in path:
            self.text(label).click()

    def choose_work(self, *path):
        self.choose_entry(*path)

    def open_downloads(self):
        pass

    def choose_text(self, label):
        """Choose a recording's captions or its transcript."""

    def start_playing(self):
        self.press("Play")

    def plays(self, file):
        player = f"{PLAYERS}.find(player => player.currentSrc.includes('{file}'))"
        start = self.page.wait_for_function(player).evaluate("player => player.currentTime")
        if self.page.evaluate(f"{player}.paused"):
            self.start_playing()
        self.page.wait_for_function(f"{player}?.currentTime > {start}")

    def is_at(self, second):
        self.page.wait_for_function(f"{PLAYERS}.some(player => Math.floor(player.currentTime) == {second})")

    def marks_only(self, label):
        """Wait until only this Canvas is marked as current. A pair is marked before either of its images has loaded."""
        self.page.wait_for_function(
            """label => {
                const marked = document.querySelectorAll(".thumb.selected, [role=radio][aria-checked=true]");
                return marked.length == 1 && marked[0].textContent.includes(label);
            }""",
            arg=label,
        )

    def leaves_the_left_half_blank(self):
        self.page.wait_for_function("imagesInView()[0]?.left > 0.45")


class UniversalViewer(Viewer):
    html, ready = "universal.html", ".centerPanel h1:not(:empty)"

    def turn_page(self):
        self.press("Next Image")

    def choose_canvas(self, label):
        if (tab := self.page.locator(".tab.thumbs")).is_visible():
            tab.click()
        self.page.get_by_role("option", name=label, exact=True).click()

    def open_description(self):
        self.text("More Information").click()

    def open_contents(self):
        self.text("Index").click()

    def choose_entry(self, *path):
        self.open_contents()
        for label in path[:-1]:
            self.page.get_by_role("listitem").filter(has_text=label).locator(".toggle").first.click()
        self.page.get_by_role("link", name=path[-1]).click()

    def choose_work(self, *path):
        for label in path:
            self.page.get_by_role("link", name=label).click()

    def open_downloads(self):
        self.press("Download")


class Clover(Viewer):
    html, ready = "clover.html", "#viewer:not(:empty)"

    def choose_work(self, *path):
        for label in path:
            self.page.get_by_role("combobox").click()
            self.page.get_by_role("option", name=label).click()

    def choose_text(self, label):
        self.page.get_by_role("tab", name="Annotations").click()

    def start_playing(self):
        self.page.locator("audio, video").press("Space")  # It has the browser's own controls.


class Ramp(Viewer):
    html, ready = "ramp.html", ".video-js, [role=alert]"

    def choose_text(self, label):
        self.page.get_by_role("combobox").select_option(label=label)
