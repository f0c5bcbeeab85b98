"""With an npm that has one small package."""

import json
import os
import shutil
import subprocess
import tarfile
from base64 import b64encode
from hashlib import sha512

import pytest

from rdf_examples.editor import packages
from tests.support import run_command

OURS = 'extensions = ["rdf_examples"]\n'


@pytest.fixture
def here(tmp_path, monkeypatch):
    tools, here = tmp_path / "tools", tmp_path / "project"
    for folder in (tools, here):
        folder.mkdir()
    (tools / "index.js").write_text("export {}")
    with tarfile.open(tools / "a.tgz", "w:gz") as archive:
        archive.add(tools / "index.js", "package/index.js")
    digest = b64encode(sha512((tools / "a.tgz").read_bytes()).digest()).decode()
    pin = {"name": "a", "version": "1.0", "licence": "MIT", "integrity": f"sha512-{digest}"}
    (tools / "pins.json").write_text(json.dumps([pin | {"files": {"index.js": "a/index.js"}}]))
    (tools / "npm").write_text(f"#!/bin/sh\n{shutil.which('cp')} '{tools}/a.tgz' .\n")
    (tools / "npm").chmod(0o755)
    monkeypatch.setattr(packages, "PINS", tools / "pins.json")
    monkeypatch.setenv("PATH", f"{tools}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(here)
    return here


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.mark.parametrize(
    ("files", "folder", "next_step"),
    [
        ({"conf.py": OURS + "rdf_editor = True"}, ".rdf-editor", "Next: build the site."),
        ({"Makefile": "", "source/conf.py": OURS}, "source/.rdf-editor", "set rdf_editor = True in source/conf.py"),
        ({"docs/source/conf.py": "extensions = []"}, "docs/source/.rdf-editor", 'add "rdf_examples"'),
        ({"docs/conf.py": OURS + "rdf_editor = '../cache'"}, "cache", "Next: build the site."),
        ({"docs/conf.py": OURS + "rdf_editor = on_ci()"}, "docs/.rdf-editor", "another folder"),
        (
            {"docs/conf.py": OURS, "old/conf.py": "extensions = []", "app/conf.py": "PORT = 1"},
            "docs/.rdf-editor",
            "set",
        ),
        ({"../conf.py": OURS + "raise SystemExit"}, "../.rdf-editor", "set rdf_editor = True in ../conf.py"),
    ],
)
def test_it_finds_the_site_shows_progress_and_says_what_to_do_next(here, files, folder, next_step):
    write(here, files)
    ran = run_command("fetch-editor")
    assert (ran.status, ran.err) == (0, "[1/1] Fetching a 1.0\n")
    assert (f"are now in {folder}." in ran.out, next_step in ran.out) == (True, True)
    assert packages.is_fetched(here / folder)
    again = run_command("fetch-editor")
    assert (again.err, again.out) == ("", ran.out.replace("are now", "are already"))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({".venv/lib/conf.py": OURS, "app/conf.py": "PORT = 1"}, "there is no site here"),
        ({"de/conf.py": OURS, "en/conf.py": OURS}, "several sites here: de/conf.py, en/conf.py"),
    ],
)
def test_without_one_site_it_fetches_nothing(here, files, words):
    write(here, files)
    ran = run_command("fetch-editor")
    assert (ran.status, words in ran.err, list(here.rglob(".rdf-editor"))) == (2, True, [])


def test_git_sees_none_of_its_files_and_all_of_the_users(here):
    write(here, {"static/own.css": ""})
    assert run_command("fetch-editor", "static").status == 0
    subprocess.run(["git", "init", "-q"], check=True)
    assert subprocess.check_output(["git", "status", "--porcelain", "-uall"], text=True) == "?? static/own.css\n"
