import os
import shutil

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright

from tests.support import ROOT, Project, lacking, run_sphinx, serving

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture(scope="session")
def guidelines(tmp_path_factory):
    """This project's own site."""
    folder = tmp_path_factory.mktemp("guidelines")
    return run_sphinx(["-q", "-W", "--keep-going", "-d", folder / "doctrees", ROOT, folder / "html"], hash_seed=0)


@pytest.fixture(scope="session")
def chromium():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if not executable:
        lacking("there is no browser: install Chromium (apt-get install chromium), or set CHROMIUM to its path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=["--disable-background-networking"])


@pytest.fixture
def visit(chromium):
    """Opens a file or a loopback address. Any console error or request for anything else fails the test."""
    contexts, problems = [], []

    def guard(route):
        if route.request.url.startswith(("file:", "http://127.0.0.1:")):
            route.continue_()
        else:
            problems.append(f"request for {route.request.url}")
            route.abort()

    def open_page(address, width=1280, watch_console=True, **options):
        contexts.append(chromium.new_context(viewport={"width": width, "height": 900}, **options))
        contexts[-1].route("**/*", guard)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda message: watch_console and message.type == "error" and problems.append(message.text))
        page.goto(address if isinstance(address, str) else address.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture(scope="session")
def site_url(guidelines):
    """The guidelines with their editor, under a path of a loopback server."""
    if not (guidelines.out / "_rdf/editor/site.json").exists():
        lacking("the editor's files are missing: install npm, and run make editor")
    with serving(guidelines.out.parent) as url:
        yield f"{url}html/"
