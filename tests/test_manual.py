"""The output that the manual prints is the real output. `tests/manual.py` says how a page shows files and commands."""

import sys

import pytest

from tests.manual import DOCS, blocks, run
from tests.support import ROOT

# The tutorial has a test of its own, and the other two describe no feature.
PAGES = sorted(page for page in DOCS.glob("*.md") if page.stem not in ("tutorial", "speed", "architecture"))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder. What a page's conf.py imports from it is forgotten afterwards."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    yield tmp_path
    for path in tmp_path.glob("*.py"):
        sys.modules.pop(path.stem, None)


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.stem)
def test_the_output_is_real(page, folder):
    if page.stem == "README":  # GitHub shows no captions, so it checks the first page's file.
        next(block for block in blocks(DOCS / "index.md") if block.file).save(folder)
    for block in blocks(page):
        if block.file:
            block.save(folder)
        elif block.language == "console":
            assert block.text == block.replay(run), f"{page.name}:{block.line}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_shows_output_before_its_first_section(page):
    opening = page.read_text().partition("\n## ")[0]
    assert "```console\n$ " in opening
