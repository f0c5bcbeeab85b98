import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.formats.turtle.tokens import scan
from tests.support import EX, check, outside_data, rst, run_command

PCDM = "@prefix pcdm: <http://pcdm.org/models#> .\n"
WRONG = EX + "@prefix dc: <https://purl.org/dc/terms/> .\n\nex:a a pcdm:object ;  # pcdm:object\n\tdc:Title 'é' .\n"
RIGHT = (
    EX
    + "@prefix dc: <http://purl.org/dc/terms/> .\n"
    + PCDM
    + "\nex:a a pcdm:Object ;  # pcdm:object\n\tdc:title 'é' .\n"
)
WRAPPERS = {
    "a.ttl": lambda turtle: turtle,
    "a.rst": rst,
    "b.rst": lambda turtle: (
        "::\n\n\ttext\n\n.. code:: ttl\n\n" + "".join(f"\t{line}\n" for line in turtle.splitlines())
    ),
    "a.md": lambda turtle: f"```turtle\n{turtle}```",
    "b.md": lambda turtle: "".join(f"> {line}\n" for line in f"```turtle\n{turtle}```".splitlines()),
}
SAVED_AS = {
    "plain": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: b"\xfe\xff" + text.encode("utf-16-be"),
}


def fixed(project, name, content):
    path = project.write(name, content.encode() if isinstance(content, str) else content)
    check("--fix", project.source)
    once = path.read_bytes()
    check("--fix", project.source)
    assert path.read_bytes() == once
    return once


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("name", WRAPPERS)
def test_it_changes_the_faults_and_nothing_else(project, name, saved_as):
    wrap, save = WRAPPERS[name], SAVED_AS[saved_as]
    assert fixed(project, name, save(wrap(WRONG))) == save(wrap(RIGHT))
    assert check(project.source).status == 0


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("<a> a pcdm:File .", PCDM + "<a> a pcdm:File ."),
        (
            "PREFIX x: <urn:x:>\nx:a a pcdm:File .",
            "PREFIX x: <urn:x:>\nPREFIX pcdm: <http://pcdm.org/models#>\nx:a a pcdm:File .",
        ),
        ("<a> a <https://pcdm.org/models#file> .", "<a> a <http://pcdm.org/models#File> ."),
        ("<a> dc:created 1 .", None),
        ("ex:a schema:name pdcm:x ; <http://purl.org/dc/terms/lcc> 1 .", None),
    ],
)
def test_only_what_has_one_answer(project, before, after):
    assert fixed(project, "a.ttl", before).decode() == (after or before)


@pytest.mark.parametrize(("before", "after"), [("1, 4", "1, 5"), ("2-4", "2-2,4-5"), ("4-", "5-"), ("-2", "1-2")])
def test_emphasis_means_the_same_lines(project, before, after):
    assert fixed(project, "a.rst", rst(WRONG, f":emphasize-lines: {before}")).decode() == rst(
        RIGHT, f":emphasize-lines: {after}"
    )


@pytest.mark.parametrize(
    "head", ['{{emphasize-lines="{}"}}\n```turtle\n', "```{{code-block}} ttl\n:emphasize-lines: {}\n\n"]
)
def test_emphasis_in_myst(project, head):
    assert fixed(project, "a.md", head.format(4) + WRONG + "```\n").decode() == head.format(5) + RIGHT + "```\n"


def test_emphasis_on_an_included_file(project):
    project.write("a.ttl", WRONG.encode())
    page = ".. literalinclude:: a.ttl\n   :emphasize-lines: {}\n"
    assert fixed(project, "a.rst", page.format(4)).decode() == page.format(5)
    assert (project.source / "a.ttl").read_text() == RIGHT


def test_a_file_that_is_excerpted_keeps_its_line_numbers(project):
    project.write("a.rst", ".. literalinclude:: a.ttl\n   :lines: 4-5\n")
    assert fixed(project, "a.ttl", WRONG.replace("https:", "http:")).count(b"\n") == WRONG.count("\n")
    assert check(project.source).status == 0


@pytest.mark.parametrize(
    "page",
    [
        rst(WRONG, ":expect: wrong-namespace unknown-term undeclared-prefix", directive="rdf-example::"),
        rst(WRONG, ":class: rdf-skip"),
        "+---------------------+\n| .. code:: ttl       |\n|                     |\n"
        "|   <a> a pcdm:File . |\n+---------------------+\n",
    ],
)
def test_counter_examples_fragments_and_drawn_tables_are_left_alone(project, page):
    assert fixed(project, "a.rst", page).decode() == page


def test_a_link_and_its_files_mode_survive(project):
    target = project.write("parts/real.txt", WRONG.encode())
    target.chmod(0o640)
    (project.source / "a.ttl").symlink_to(target)
    check("--fix", project.source / "a.ttl")
    assert (target.read_text(), target.stat().st_mode & 0o777) == (RIGHT, 0o640)
    assert (project.source / "a.ttl").is_symlink()


def test_a_failed_write_leaves_the_file_whole(project, monkeypatch):
    path = project.write("a.ttl", WRONG.encode())

    def full_disk(self, target):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "replace", full_disk)
    assert "cannot save the corrections: no space left" in check("--fix", path).out
    assert (path.read_text(), sorted(item.name for item in project.source.iterdir())) == (WRONG, ["a.ttl", "conf.py"])


def test_diff_is_a_patch_and_changes_nothing(project, monkeypatch):
    monkeypatch.chdir(project.source)
    path = project.write("a.ttl", WRONG.rstrip().encode())
    ran = run_command("check", "--diff", "a.ttl")
    assert (ran.status, path.read_text()) == (1, WRONG.rstrip())
    subprocess.run(["git", "apply"], input=ran.out.encode(), check=True)
    assert path.read_text() == RIGHT.rstrip()


def test_on_the_drafts_it_leaves_what_needs_a_person(project):
    shutil.copytree(outside_data("drafts"), project.source / "drafts", copy_function=shutil.copyfile)
    (project.source / "drafts").chmod(0o755)
    left = json.loads(check("--fix", project.source).out)
    assert left["examples"] == 46
    assert {finding["message"].split(" is not ")[0] for finding in left["findings"] if finding["code"] != "syntax"} == {
        *("dc:filename", "dcterms:lcc", "dcterms:spartial", "fedora-repo:writeable", "fedora:hasBinary"),
        "the prefix pdcmff:",
    }


PIECES = [
    *("@prefix dc: <https://purl.org/dc/terms/> .", "PREFIX ore: <http://www.openarchives.org/ore/terms#>", "@prefix"),
    *("<a>", "a", "dc:Title", "ore:proxyfor", "pcdm:file", "ldp:contains", "<https://pcdm.org/models#File>"),
    *('"é pcdm:file"', '"""', '"', "# dc:Title", ";", ".", "[", "]", "\n", "\n", "\t", "\u2028"),
]


def texts_and_comments(turtle):
    return [token.text for token in scan(turtle) if token.kind in ("string", "open_string", "comment")]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map(" ".join), st.sampled_from(list(SAVED_AS.values())))
def test_on_any_text_a_second_run_changes_nothing(text, save):
    with tempfile.TemporaryDirectory() as folder:
        path, plain = Path(folder, "a.ttl"), Path(folder, "b.ttl")
        path.write_bytes(save(text + "\n"))
        plain.write_bytes((text + "\n").encode())
        before = [report for report in check(path).reports if report[3] == "syntax"]
        check("--fix", folder)
        once = path.read_bytes()
        after = [report for report in check("--fix", path).reports if report[3] == "syntax"]
        assert path.read_bytes() == once == save(plain.read_bytes().decode())
        assert len(after) <= len(before)
        assert texts_and_comments(plain.read_bytes().decode()) == texts_and_comments(text + "\n")


def test_only_the_option_itself_is_renumbered(project):
    caption = ":caption: use emphasize-lines: 4 here"
    assert fixed(project, "a.rst", rst(WRONG, caption, ":emphasize-lines: 4")).decode() == rst(
        RIGHT, caption, ":emphasize-lines: 5"
    )


def test_emphasis_over_two_lines_is_kept_by_adding_no_line(project):
    page = rst(WRONG, ":emphasize-lines: 14,", "   4")
    after = fixed(project, "a.rst", page).decode()
    assert (after.split("\n")[:7], after.count("\n"), check(project.source).status) == (
        page.split("\n")[:7],
        page.count("\n"),
        0,
    )
