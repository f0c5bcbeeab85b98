"""The fixtures that any test may ask for."""

import json
import os
import re
from contextlib import contextmanager

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright

from tests import reuse
from tests.support import NO_BROWSER, ROOT, Built, Project, find_chromium, lacking, run_sphinx, serving

ELSEWHERE = re.compile(r"^(?!file:|http://127\.0\.0\.1:)")
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    # With no graphics card, it would spend a core on imitating one.
    "--disable-gpu",
    "--disable-software-rasterizer",
    # For each test, it would start a second process in case another site were opened.
    "--renderer-process-limit=1",
    # Of the editor's WebAssembly, only what runs most is worth optimising for a page that lives for seconds.
    "--js-flags=--wasm-tiering-budget=100000000 --no-wasm-inlining",
]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """The same one for all the processes of a run."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


@pytest.fixture(scope="session", autouse=True)
def quick_builds(shared_folder):
    (templates := shared_folder / "templates").mkdir(exist_ok=True)
    os.environ["RDF_TEST_TEMPLATES"] = str(templates)
    reuse.share_compiled_templates()
    reuse.share_sphinxs_lookups()
    reuse.share_loaded_shapes()


@pytest.fixture(scope="module", autouse=True)
def quick_collector():
    reuse.keep_the_collector_from_what_is_loaded()


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture(scope="session")
def guidelines(shared_folder):
    """This project's own site. The first process that needs it builds it for all."""
    folder = shared_folder / "guidelines"
    with FileLock(folder.with_suffix(".lock")):
        if not (outcome := folder.with_suffix(".json")).exists():
            built = run_sphinx(
                ["-q", "-W", "--keep-going", "-d", folder / "doctrees", ROOT, folder / "html"], alone=True
            )
            outcome.write_text(json.dumps([built.status, built.log]))
    return Built(*json.loads(outcome.read_text()), folder / "html")


@pytest.fixture(scope="session")
def chromium():
    if not (executable := find_chromium()):
        lacking(NO_BROWSER)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=CHROMIUM_FLAGS)


@contextmanager
def visiting(chromium):
    """Opens a file or a loopback address. Any console error or request for anything else fails the test."""
    contexts, problems = [], []

    def guard(route):
        problems.append(f"request for {route.request.url}")
        route.abort()

    def open_page(address, width=1280, watch_console=True, **options):
        contexts.append(chromium.new_context(viewport={"width": width, "height": 900}, **options))
        contexts[-1].route(ELSEWHERE, guard)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda message: watch_console and message.type == "error" and problems.append(message.text))
        page.goto(address if isinstance(address, str) else address.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture
def visit(chromium):
    with visiting(chromium) as open_page:
        yield open_page


@pytest.fixture(scope="module")
def visit_once(chromium):
    """For a page that a module's tests share, since the editor takes seconds to start."""
    with visiting(chromium) as open_page:
        yield open_page


@pytest.fixture(scope="session")
def site_url(guidelines):
    """The guidelines with their editor, under a path of a loopback server."""
    if not (guidelines.out / "_rdf/editor/site.json").exists():
        lacking("the editor's files are missing: install npm, and run make editor")
    with serving(guidelines.out.parent) as url:
        yield f"{url}html/"
