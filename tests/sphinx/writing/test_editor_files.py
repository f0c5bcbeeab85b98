import gzip
import json
import os
from pathlib import Path
from zipfile import ZipFile

import pytest

from rdf_examples.editor import packages
from rdf_examples.editor.session import SETTINGS, Session
from tests.support import EX, ROOT, rst, run_command

PAGE = rst(EX + "ex:a ex:p 1 .") + "\n.. rdf-editor::\n"


def test_it_is_small_has_its_licences_and_names_no_path_of_this_machine(site_url, guidelines):
    folder = guidelines.out / "_rdf/editor"
    assert sum(len(gzip.compress(path.read_bytes(), 6)) for path in folder.rglob("*") if path.is_file()) < 10_000_000
    assert "Mozilla Public License" in (folder / "licences/LICENSE-MPL-2.0").read_text()
    with ZipFile(folder / "python.zip") as archive:
        assert [name for name in archive.namelist() if str(ROOT).encode() in archive.read(name)] == []
        assert sum("LICEN" in name for name in archive.namelist()) >= 4
        # Only `pcdm-model store` uses rdflib, and no view imports that.
        assert [name for name in archive.namelist() if name.startswith("rdflib/")] == []


def test_without_its_files_the_site_is_whole_and_one_line_says_how_to_get_them(project):
    project.configure(rdf_editor=True)
    project.write("index.rst", PAGE)
    built = project.build(quiet=False)
    assert (built.status, built.page("index").select("[data-editor]"), len(built.examples)) == (0, [], 1)
    assert "The editor is not included in this copy" in built.page("index").text
    assert built.log.count("rdf-examples fetch-editor") == 1


def test_turning_it_on_and_off_leaves_a_page_called_editor_alone(site_url, project):
    project.write("index.rst", PAGE + "\n.. toctree::\n\n   editor\n")
    project.write("editor.rst", rst(EX + "ex:b ex:p 1 .", ":name: own"))
    for wanted in (False, str(ROOT / packages.FOLDER), False):
        project.configure(rdf_editor=wanted)
        built = project.build()
        assert len(built.page("index").select("[data-editor]")) == 2 * bool(wanted)
        assert [(built.out / "_rdf/editor" / name).exists() for name in ("own.ttl", "python.zip")] == [
            True,
            bool(wanted),
        ]


@pytest.mark.parametrize(
    ("script", "words"),
    [(None, "npm, which is not installed"), ("exit 1", "could not fetch"), ("echo x > a.tgz", "hash")],
)
def test_fetching_keeps_nothing_that_it_cannot_check(tmp_path, monkeypatch, script, words):
    if script:
        (tmp_path / "npm").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "npm").chmod(0o755)
    monkeypatch.setitem(os.environ, "PATH", str(tmp_path))
    ran = run_command("fetch-editor", tmp_path / "files")
    assert (ran.status, words in ran.err, (tmp_path / "files").exists()) == (2, True, False)


def test_every_package_is_pinned_and_named_in_the_manual():
    manual = (ROOT / "docs/editor.md").read_text()
    for package in json.loads(packages.PINS.read_text()):
        assert (package["integrity"][:7], f"`{package['name']}`" in manual) == ("sha512-", True)


def test_the_copy_of_a_context_is_published_for_the_readers_data_without_its_path(site_url, project):
    project.write("parts/context.jsonld", '{"@context": {"title": "http://purl.org/dc/terms/title"}}')
    project.configure(
        rdf_editor=str(ROOT / packages.FOLDER), rdf_contexts={"https://example.org/c": "parts/context.jsonld"}
    )
    project.write("index.rst", PAGE)
    with ZipFile(project.build().out / "_rdf/editor/python.zip") as archive:
        settings = Path(archive.extract(SETTINGS, project.folder))
    assert str(project.folder).encode() not in settings.read_bytes()
    data = {"text": '{"@context": "https://example.org/c", "@id": "urn:x:a", "title": "A"}', "fileName": ""}
    answer = json.loads(Session(str(project.folder), "{}").answer(json.dumps(data), False))
    assert (answer["findings"], answer["triples"]) == ([], 1)
