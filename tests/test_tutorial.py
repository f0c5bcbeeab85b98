"""Follows docs/tutorial.md from top to bottom, with the page's own files and commands.

Two things have stand-ins, since a test has no network:

- Nothing is installed. The commands in `INSTALL` are passed over, and the package of this environment is used.
- GitHub is a bare repository in a scratch folder, and a branch there is the pull request. After each push, the
  workflow's `run:` commands run in a fresh clone. What it would upload stands for the published site.

git runs in a shell. Our command and Sphinx run in this process, which is several times faster.
"""

import os
import re
import tomllib
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml
from bs4 import BeautifulSoup

from tests.manual import DOCS, blocks, run
from tests.processes import run_afresh
from tests.support import ROOT
from tests.workbooks import workbook

PAGE = DOCS / "tutorial.md"
FILES = {block.file: block.text for block in blocks(PAGE) if block.file and block.language != "diff"}
WORKFLOW = ".github/workflows/site.yml"
INSTALL = ("python3 -m venv .venv", ". .venv/bin/activate", "pip install -r requirements.txt")


@dataclass
class Job:
    branch: str
    status: int
    log: str
    site: Path | None = None

    def page(self):
        return BeautifulSoup((self.site / "index.html").read_text(), "html.parser")


class Reader:
    """Someone at a shell, with a GitHub of their own."""

    def __init__(self, scratch, monkeypatch):
        self.scratch = self.folder = scratch
        self.remote, self.jobs, self.shown_logs = scratch / "github.git", [], []
        [address] = re.findall(r"^git remote add origin (.+)$", PAGE.read_text(), re.MULTILINE)
        (scratch / "gitconfig").write_text(
            f'[user]\nname = Reader\nemail = reader@example.org\n[url "{self.remote}"]\ninsteadOf = {address}\n'
        )
        for name in [name for name in os.environ if name.startswith(("GIT_", "GITHUB_", "FORCE_COLOR"))]:
            monkeypatch.delenv(name)
        monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(scratch / "gitconfig"))
        monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
        monkeypatch.setenv("GIT_ALLOW_PROTOCOL", "file")
        self.must("git init --bare -b main github.git")

    def run(self, command, folder=None):
        if command in INSTALL:
            return 0, ""
        with chdir(folder or self.folder):
            return run(command)

    def must(self, command, folder=None):
        status, output = self.run(command, folder)
        assert status == 0, f"{command}\n{output}"
        return output

    def type(self, command):
        if command.startswith("cd "):
            self.folder /= command.removeprefix("cd ")
            self.save_spreadsheet()
            return
        self.must(command)
        if command.startswith("git push"):
            self.jobs.append(self.run_workflow(self.must("git branch --show-current").strip()))

    def save_spreadsheet(self):
        """The page's table with a Class column, as a workbook."""
        [table] = re.findall(r"^\| Class .*\n(?:\|.*\n)+", PAGE.read_text(), re.MULTILINE)
        headings, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
        (self.folder / "profile.xlsx").write_bytes(workbook({"Sheet1": [headings, *rows]}))

    def run_workflow(self, branch):
        clone = self.scratch / f"job-{len(self.jobs)}"
        self.must(f"git clone -b {branch} github.git {clone.name}", self.scratch)
        job = Job(branch, 0, "")
        for step in yaml.safe_load((clone / WORKFLOW).read_text())["jobs"]["build"]["steps"]:
            if "run" in step:
                job.status, output = self.run(step["run"], clone)
                job.log += output
            elif step["uses"].startswith("actions/upload-pages-artifact@"):
                job.site = clone / step["with"]["path"]
            if job.status:
                break
        return job

    def follow(self, block):
        if block.file:
            block.save(self.folder)
        elif block.language == "sh":
            for command in block.text.splitlines():
                self.type(command)
        elif block.language == "console":
            assert block.text == block.replay(self.run), f"{PAGE.name}:{block.line}"
        elif block.language == "text":
            self.shown_logs.append(block.text)
        else:  # The one block that is there to show its tabs.
            assert block.text in (self.folder / "docs/index.md").read_text(), f"{PAGE.name}:{block.line}"


def test_from_a_spreadsheet_to_a_fixed_pull_request(tmp_path, monkeypatch):
    reader = Reader(tmp_path, monkeypatch)
    for block in blocks(PAGE):
        reader.follow(block)
    for command in ("git switch main", "git merge chronology", "git push"):  # GitHub's Merge button.
        reader.type(command)

    first, broken, mended, merged = reader.jobs
    assert [(job.branch, job.status) for job in reader.jobs] == [
        ("main", 0),
        ("chronology", 1),
        ("chronology", 0),
        ("main", 0),
    ]
    assert (reader.shown_logs, broken.site) == ([broken.log, mended.log], None)
    assert {view["data-view"] for view in first.page().select("[data-view]")} == {"turtle", "jsonld", "diagram"}
    assert "Copy it from the title page." in first.page().find(id="class-Book").text
    assert "Put the family name first." in first.page().find(id="class-Person").text
    assert "Author" in first.page().select_one("svg .rdf-edge").find_parent("svg").text
    assert not list(first.site.rglob("*.xlsx"))
    assert ["Chronologia" in job.page().text for job in (first, merged)] == [False, True]
    assert reader.must("git status --short") == ""


def test_the_workflow_is_valid(tmp_path):
    (tmp_path / "site.yml").write_text(FILES[WORKFLOW])
    command = ["check_jsonschema", "--builtin-schema", "github-workflows", tmp_path / "site.yml"]
    status, out, err = run_afresh(*command)
    assert status == 0, out + err


def test_only_a_sound_push_to_main_is_published():
    workflow = yaml.safe_load(FILES[WORKFLOW])
    publish = workflow["jobs"]["publish"]
    assert workflow[True] == {"pull_request": None, "push": {"branches": ["main"]}}  # YAML reads "on" as true.
    assert (publish["if"], publish["needs"]) == ("github.event_name == 'push'", "build")


@pytest.mark.parametrize("package", ["sphinx", "myst-parser"])
def test_the_one_requirement_brings_what_the_site_needs(package):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert FILES["requirements.txt"].startswith(f"{project['name']} @ git+https://")
    assert any(line.startswith(f"{package}>=") for line in project["dependencies"])
