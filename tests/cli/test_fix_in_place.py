"""`--fix` edits only what it can place for certain, and `--diff` is a patch of the file's own bytes."""

import os
import subprocess
import sys
from contextlib import chdir

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rdf_examples.sources.edited_file import SourceFile, patch
from tests.cli.test_fix import RIGHT, SAVED_AS, WRONG, fixed
from tests.processes import todays_code
from tests.support import check, is_older, rst

FOAF = "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n"
SLIP = FOAF + "<a> a foaf:person ."
COMMAND = [sys.executable, "-m", "rdf_examples", "check"]


def corrected_lines(project, *options):
    before = {path: path.read_text().split("\n") for path in project.source.glob("*.*")}
    with chdir(project.source):
        todays_code().run("rdf_examples", "check", "--fix", *options, ".")
    return {
        (path.name, number): line.strip()
        for path, old in before.items()
        for number, line in enumerate(path.read_text().split("\n"), 1)
        if line not in old
    }


def test_a_copy_of_the_text_that_is_no_example_is_left_alone(project):
    changed = corrected_lines(project.copy("fix-wrong-block"), "--conf", ".")
    assert [place for place, line in sorted(changed.items()) if line == "<a> a foaf:Person ."] == [
        ("index.rst", 19),
        ("mod.py", 45),
        # MyST 4 miscounts the lines of a partial include, so the place is not certain enough for an edit.
        *([] if is_older("myst-parser", "5") else [("part.md", 33)]),
    ]


def test_of_two_like_parts_of_a_file_only_the_included_one_is_edited(project):
    parts = [rst(SLIP, ":class: rdf-skip", title=""), rst(SLIP, ":class: wide", title="")]
    path = project.write("part.txt", ".. second\n".join(parts))
    project.write("index.rst", ".. include:: part.txt\n   :start-after: .. second\n")
    check("--fix", project.source)
    assert path.read_text() == ".. second\n".join([parts[0], parts[1].replace("person", "Person")])


def test_a_text_that_an_extension_wrote_is_reported_and_not_edited(project):
    page = rst(SLIP, directive="code-block:: text")
    handler = f"lambda app, name, text: text.append(text.pop().replace('===', '===\\n' + {rst(SLIP, title='')!r}, 1))"
    project.write("conf.py", f"def setup(app):\n    app.connect('source-read', {handler})\n")
    path = project.write("index.rst", page.replace("Page\n====", "Top\n==="))
    assert [report[3] for report in check("--fix", "--conf", project.source, path).reports] == ["unknown-term"]
    assert "Person" not in path.read_text()


def test_a_page_that_an_extension_adds_lines_to_is_still_corrected(project):
    handler = "lambda app, name, text: text.append('.. a header\\n\\n' + text.pop())"
    project.write("conf.py", f"def setup(app):\n    app.connect('source-read', {handler})\n")
    path = project.write("index.rst", rst(SLIP))
    assert check("--fix", "--conf", project.source, path).reports == []


def test_a_cell_of_a_csv_table_is_reported_and_not_edited(project):
    page = '.. csv-table::\n\n   ".. code-block:: turtle\n\n      <a> a <http://xmlns.com/foaf/0.1/person> ."\n'
    assert fixed(project, "a.rst", page).decode() == page
    assert check(project.source).reports == [("a.rst", 5, 13, "unknown-term")]


def test_an_excerpt_in_another_language_shows_the_same_lines(project):
    assert corrected_lines(project.copy("fix-shifts-include")) == {
        ("data.ttl", 1): FOAF.strip() + " @prefix dcterms: <http://purl.org/dc/terms/> ."
    }


@pytest.mark.parametrize(
    ("name", "page"),
    [("a.rst", ".. include:: b.rst\n   :start-line: 2\n"), ("a.md", "```{include} b.rst\n:end-line: 1\n```\n")],
)
def test_a_page_that_is_included_by_line_numbers_gains_no_line(project, name, page):
    project.write(name, page)
    assert fixed(project, "b.rst", rst(WRONG)).count(b"\n") == rst(WRONG).count("\n")


@pytest.mark.parametrize("second", ["<b> a foaf:agent . ", "<a> a foaf:person ."])
def test_both_examples_in_a_row_of_a_table(project, second):
    page = (project.copy("fix-grid").source / "grid.rst").read_text().replace("<b> a foaf:agent . ", second)
    assert fixed(project, "grid.rst", page).decode() == page.replace("person", "Person").replace("agent", "Agent")


def test_a_like_cell_in_another_language_makes_the_place_uncertain(project):
    page = (project.copy("fix-grid").source / "grid.rst").read_text()
    page = page.replace("<b> a foaf:agent . ", "<a> a foaf:person .").replace("turtle", "text  ", 1)
    assert fixed(project, "grid.rst", page).decode() == page


def test_a_file_keeps_its_hard_links_owner_and_group(project):
    linked, owned = project.write("a.ttl", WRONG.encode()), project.write("b.ttl", WRONG.encode())
    os.link(linked, project.folder / "link")
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), os.getgroups()[-1])
    os.chown(owned, *owner)
    check("--fix", project.source)
    assert ((project.folder / "link").read_text(), linked.read_text(), owned.read_text()) == (RIGHT,) * 3
    assert (owned.stat().st_uid, owned.stat().st_gid) == owner


def test_the_patch_applies_whatever_the_file_and_the_pipe(project):
    project.copy("diff-bytes")
    for name, save in SAVED_AS.items():
        project.write(f"{name} é.ttl", save(WRONG + "\n" * 9 + "<b> a pcdm:file ."))
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    diff = subprocess.run([*COMMAND, "--diff", "."], cwd=project.source, env=env, capture_output=True).stdout
    subprocess.run(["git", "apply"], input=diff, cwd=project.source, check=True, capture_output=True)
    for name, save in SAVED_AS.items():
        assert (project.source / f"{name} é.ttl").read_bytes() == save(RIGHT + "\n" * 9 + "<b> a pcdm:File .")
    assert (project.source / "bom.ttl").read_bytes() == (FOAF + "<a> a foaf:Person .\n").encode("utf-8-sig")
    assert (project.source / "accents.ttl").read_text() == FOAF + '<a> foaf:name "Dvořák" .\n'


@given(st.lists(st.sampled_from(["", "", "", "replace", "insert"]), min_size=1, max_size=30), st.booleans())
def test_any_patch_gives_what_fix_would_write(tmp_path_factory, edits, ends_in_newline):
    path = tmp_path_factory.mktemp("patch") / "a"
    path.write_text("\n".join(f"line {number % 3}" for number in range(len(edits) + 1)) + "\n" * ends_in_newline)
    source = SourceFile("a", path.read_bytes())
    for number, edit in enumerate([*edits, "replace"], 1):
        if edit == "insert":
            source.insert(number, ["new"])
        elif edit:
            source.replace(number, 0, 4, "row")
    subprocess.run(["git", "apply"], input=b"".join(patch(b"a", source.data, source.splices())), cwd=path.parent)
    assert path.read_bytes() == source.edited() != source.data


def test_the_next_run_removes_what_a_killed_one_left(project, monkeypatch):
    path = project.write("own/a.ttl", WRONG.encode())
    with monkeypatch.context() as killed:
        for step in ("replace", "unlink"):
            killed.setattr(type(path), step, lambda *_, **__: None)
        check("--fix", path)
    assert len(list(path.parent.iterdir())) == 2
    check("--fix", path)
    assert (list(path.parent.iterdir()), path.read_text()) == ([path], RIGHT)
