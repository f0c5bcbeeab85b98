"""What a build publishes, and how it behaves when it is run again."""

import shutil
from collections import Counter

import pytest

from tests.processes import run_afresh
from tests.support import EX, Built, canonical, outside_data, rows, rst, with_prefixes

GOOD = EX + 'ex:a a ex:Pot ;   ex:lid [ ex:size 1 ], [ ex:size 2 ] .  # <b>as typed</b> & more\nex:b ex:p "x" .'
BROKEN = EX + "ex:a ex:p 1"


def test_an_example_has_three_tabs_and_downloads(project):
    project.write("deep/page.rst", rst(GOOD))
    built = project.build()
    page = built.page("deep/page")
    assert (built.status, built.log) == (0, "")
    assert [label.text for label in page.select(".rdf-tabs label")] == ["Turtle", "JSON-LD", "Diagram"]
    assert page.select_one("[data-view=turtle] pre").text == GOOD + "\n"
    assert page.select_one("[data-view=jsonld] pre").text == built.download("jsonld")
    assert page.select_one("[data-view=diagram] svg")
    [example] = built.examples
    assert [link["href"] for link in page.select("a[download]")] == [f"../{path}" for path in example["files"].values()]
    assert page.select_one(".rdf-example")["id"] == example.pop("id")
    assert list(example.pop("files")) == ["turtle", "jsonld", "svg"]
    assert example == {
        "page": "deep/page",
        "path": "deep/page.rst",
        "line": 6,
        "triples": 6,
        "status": "valid",
    }


def test_code_block_options_keep_working(project):
    project.configure(numfig=True)
    options = (":caption: A *pot*", ":name: pot", ":linenos:", ":emphasize-lines: 3", ":class: mine")
    project.write("index.rst", rst(GOOD, *options) + "\nSee :numref:`pot` and :ref:`pot`.\n")
    built = project.build()
    page = built.page()
    assert built.log == ""
    assert page.select_one("#pot .code-block-caption").text.startswith("Listing 1 A pot")
    assert [number.text for number in page.select("#pot .linenos")] == ["1", "2", "3"]
    assert [line.text for line in page.select(".mine .hll")] == ['3ex:b ex:p "x" .\n']
    assert len(page.select("p a[href='#pot']")) == 2


def test_a_download_stands_alone(project):
    project.configure(rdf_prefixes={"ex": "urn:ex:", "unused": "urn:u:"}, rdf_base="https://b.example/")
    project.write("index.rst", rst("<a> ex:p 1 ."))
    assert canonical(project.build().download("turtle"), base=None) == canonical("<https://b.example/a> <urn:ex:p> 1 .")


def test_a_broken_example_is_shown_marked_and_reported_until_fixed(project):
    project.write("index.rst", rst(BROKEN))
    for _ in range(2):
        built = project.build()
        assert (built.status, built.reports) == (1, [("index.rst", 7, 15, "syntax")])
    assert "    7 |    ex:a ex:p 1\n      |               ^\n      = add '.'" in built.log
    box = built.page().select_one(".rdf-example.rdf-invalid")
    assert box.select_one("pre").text == BROKEN + "\n"
    assert box.select_one(".rdf-findings li").text.startswith("error: a '.' is missing")
    assert built.examples[0]["status"] == "invalid"
    project.edit("index.rst", rst(BROKEN + " ."))
    assert project.build().status == 0


@pytest.mark.parametrize("name", ["rdf.syntax", "rdf"])
def test_suppress_warnings(project, name):
    project.configure(suppress_warnings=[name])
    project.write("index.rst", rst(BROKEN))
    built = project.build()
    assert (built.status, built.examples[0]["status"]) == (0, "invalid")


def test_clean_serial_and_parallel_builds_are_the_same(project):
    for number in range(8):
        project.write(f"page{number}.rst", rst(GOOD) + rst(BROKEN, title="") + rst(GOOD, title=""))
    serial, parallel = project.build(hash_seed=1), project.build("-j", "2", out="parallel", hash_seed=2)
    assert len(serial.reports) == 8
    assert serial.log == parallel.log
    assert serial.files() == parallel.files()
    assert len({example["id"] for example in serial.examples}) == 24
    assert not any(str(project.folder).encode() in data for data in serial.files().values())


@pytest.mark.parametrize("directive", ["literalinclude", "rdf-example"])
def test_editing_an_included_file_rebuilds_its_page(project, directive):
    project.write("a.ttl", EX + 'ex:a ex:p "before" .')
    project.write("index.rst", f"Page\n====\n\n.. {directive}:: a.ttl\n")
    project.build()
    project.edit("a.ttl", EX + 'ex:a ex:p "after" .')
    assert '"after"' in project.build().page().select_one("[data-view=jsonld]").text


def test_editing_the_context_file_rebuilds_the_pages(project):
    project.configure(rdf_context="context.json")
    project.write("index.rst", rst(GOOD))
    for term in ("before", "after"):
        project.write("context.json", f'{{"@context": {{"{term}": "http://example.org/p"}}}}')
        assert f'"{term}": "x"' in project.build().page().select_one("[data-view=jsonld]").text


def test_a_removed_example_leaves_no_files(project):
    project.write("one.rst", rst(GOOD))
    gone = project.write("deep/two.rst", rst(GOOD))
    assert len(list((project.build().out / "_rdf").rglob("*.*"))) == 7
    gone.unlink()
    project.edit("one.rst", "Page\n====\n")
    assert [path.name for path in (project.build().out / "_rdf").rglob("*")] == ["index.json"]


def test_the_drafts(project):
    drafts = outside_data("drafts")
    for page in drafts.glob("*.rst"):
        shutil.copyfile(page, project.source / page.name)
    project.configure(extensions=["rdf_examples"])
    built = project.build()
    assert "Traceback" not in built.log
    reported = {(name, line, code) for name, line, _, code in built.reports}
    listed = {(row["file"], int(row["line"]), row["code"]) for row in rows(drafts / "faults.tsv")}
    # A '.' in place of a ';' is reported where it stands, a line before a parser notices.
    missed = {(name, line - (code == "syntax"), code) for name, line, code in listed - reported} - reported
    assert (len(listed), missed) == (63, set())
    # The list has only the first use in each block. The rest are later uses, and four more namespaces.
    further = Counter(code for _, _, code in reported) - Counter(code for _, _, code in listed)
    assert further == {"unknown-term": 10, "wrong-namespace": 4}
    assert sorted(len(example["files"]) for example in built.examples) == [1] * 9 + [3] * 37


@pytest.mark.parametrize("directive", ["literalinclude", "rdf-example"])
def test_a_missing_file_is_one_line_until_it_is_there(project, directive):
    project.write("index.rst", f"Page\n====\n\n.. {directive}:: later.ttl\n")
    built = project.build()
    assert (built.reports, built.log.count("\n")) == ([("index.rst", 4, 1, "unreadable")], 1)
    project.write("later.ttl", GOOD)
    assert project.build().log == ""


@pytest.mark.parametrize(
    ("turtle", "line"),
    [
        ("ex:a ex:p 1 .", "1 triple. Checked: syntax, JSON-LD round trip."),
        (
            'ex:a ex:p "1"^^xsd:int ; foaf:age 1 .',
            "2 triples. Checked: syntax, terms (2 of 3 are in known vocabularies), literals, JSON-LD round trip.",
        ),
        ("ex:a foaf:age 1", "Checked: syntax, terms."),
    ],
)
def test_the_line_under_an_example_and_the_log_claim_only_what_was_done(project, turtle, line):
    project.write("index.rst", rst(turtle))
    built = project.build(quiet=False)
    assert built.page().select_one(".rdf-checked").text == line
    assert ("1 namespace with no known vocabulary: http://example.org/" in built.log) == ("ex:p" in turtle)


HOST = """
import gc, sys
from sphinx.cmd.build import build_main

status = build_main(sys.argv[1:])
print("frozen:", gc.get_freeze_count())
sys.exit(status)
"""


@pytest.mark.parametrize(("turtle", "status"), [(GOOD, 0), (BROKEN, 1)], ids=["sound", "broken"])
def test_a_build_without_the_tests_shortcuts_gives_the_same_site_and_thaws_the_collector(project, turtle, status):
    """A new Python has none of the patches in tests/reuse.py."""
    for number in range(12):
        project.write(f"page{number}.rst", rst(f"{turtle} # {number}"))
    patched = project.build()
    (project.folder / "host.py").write_text(HOST)
    arguments = ["-q", "-W", "--keep-going", "--no-color", "-d", project.folder / "trees", project.source]
    ran = run_afresh("host", *arguments, project.folder / "plain", PYTHONPATH=str(project.folder))
    plain = Built(ran[0], ran[2], project.folder / "plain")
    assert (plain.status, ran[1]) == (status, "frozen: 0\n")
    assert (plain.reports, plain.files()) == (patched.reports, patched.files())


def test_a_reader_sees_a_warning_once_as_a_note_without_the_authors_details(project):
    project.write("index.rst", rst(with_prefixes("ex:a iana:brandnew ex:b .\nex:c iana:brandnew ex:d .")))
    built = project.build()
    box = built.page().select_one(".rdf-findings.note")
    assert (len(built.reports), len(box.select("li"))) == (2, 1)
    assert "rdf_vocabularies" in built.log
    assert "rdf_vocabularies" not in box.text
    assert "index.rst" not in box.text
