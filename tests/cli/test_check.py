import json
import os
import pty
import shutil
import subprocess
import sys

import pytest

from tests.sphinx.reading.test_finding_examples import MYST, RST
from tests.support import CASES, EX, ROOT, check, outside_data, rst, run_command, with_prefixes

BROKEN = EX + "ex:a ex:p 1"
COMMAND = [sys.executable, "-m", "rdf_examples"]


@pytest.fixture(autouse=True)
def in_scratch_folder(project, monkeypatch):
    monkeypatch.chdir(project.source)
    (project.source / "conf.py").write_text("raise RuntimeError('this is only run with --conf')")


def test_text(project):
    project.write("a.ttl", with_prefixes("\nex:page1 a pcdmworks:Fileset ."))
    ran = run_command("check", "a.ttl")
    assert (ran.status, ran.err) == (1, "")
    assert ran.out.splitlines() == [
        "a.ttl:2:12: error: pcdmworks:Fileset is not in the PCDM Works vocabulary [unknown-term]",
        "    2 | ex:page1 a pcdmworks:Fileset .",
        "      |            ^^^^^^^^^^^^^^^^^",
        "      = did you mean pcdmworks:FileSet?",
        "Checked 1 example: 1 error.",
    ]


def test_json(project):
    project.write("a.ttl", with_prefixes("\nex:s a pcdmworks:FileSet ."))
    finding = {"path": "a.ttl", "line": 2, "column": 1, "severity": "error", "code": "shape", "rule": "fileset-file"}
    finding |= {"message": "ex:s: A FileSet MUST have a File", "hint": "it has no pcdm:hasFile or incoming pcdm:fileOf"}
    finding |= {"resource": "http://example.org/s"}
    assert json.loads(check("a.ttl", "--shapes", ROOT / "source/shapes").out) == {
        "examples": 1,
        "findings": [finding],
        "not_checked": [],
    }


def test_github_annotations(project):
    (project.folder / ".git").mkdir()
    project.write("a,b.ttl", with_prefixes('\nex:a ex:p "50%\\n::error::x"^^xsd:int .'))
    assert run_command("check", ".", "--format", "github").out.splitlines()[:1] == [
        "::error file=src/a%2Cb.ttl,line=2,col=11,endColumn=27,title=ill-typed-literal::"
        '"50%25\\n::error::x" is not a valid xsd:int%0Awrite it like "12"'
    ]


def test_a_terminal_gets_colour_and_a_progress_bar(project):
    for number in range(3):
        project.write(f"{number}.ttl", BROKEN + " " * number)
    # Slow the work down rather than time it: the bar waits half a second before it shows.
    program = (
        "import sys, time; from rdf_examples import cli; from rdf_examples.analysis.analyser import Analyser;"
        "real = Analyser.analyse;"
        "Analyser.analyse = lambda *a, **k: time.sleep(0.3) or real(*a, **k); cli.main(['check', '.'])"
    )
    ours, theirs = pty.openpty()
    subprocess.run(["stty", "cols", "80", "rows", "24"], stdin=theirs, check=True)
    env = {name: value for name, value in os.environ.items() if "COLOR" not in name} | {"TERM": "xterm"}
    subprocess.run([sys.executable, "-c", program], stdout=theirs, stderr=theirs, env=env, check=True)
    shown = os.read(ours, 100_000).decode()
    os.close(ours), os.close(theirs)
    assert "\x1b[1;31merror:" in shown
    assert "2/3" in shown


@pytest.mark.parametrize(("flags", "status"), [((), 0), (("--strict",), 1)])
def test_warnings_fail_only_a_strict_check(project, flags, status):
    project.write("a.ttl", with_prefixes("ex:a iana:brandnew ex:b ."))
    assert check("a.ttl", *flags).status == status


def test_standard_input():
    done = subprocess.run([*COMMAND, "check", "-"], input=BROKEN, capture_output=True, text=True)
    assert (done.returncode, done.stdout.partition(" ")[0]) == (1, "<stdin>:2:12:")


def test_pages_have_the_findings_of_a_build(project):
    project.write("one.rst", RST)
    project.write("two.md", MYST + "\n{rdf}`pcdm:Objekt`\n\n```{rdf-example} /parts/a.ttl\n:expect: syntax\n```\n")
    project.write("parts/a.ttl", BROKEN)
    ran = check(".", "--standalone")
    project.configure(rdf_standalone=True)
    built = project.build()
    assert ran.reports == built.reports != []
    assert json.loads(ran.out)["examples"] == len(built.examples) + RST.count(".. only:: latex")


def test_the_drafts_have_the_findings_of_a_build(project):
    shutil.copytree(outside_data("drafts"), project.source / "drafts", copy_function=shutil.copyfile)
    project.configure()
    assert check("drafts").reports == project.build().reports != []


def test_an_included_page_counts_once(project):
    assert json.loads(check(CASES / "pages").out).items() >= {"examples": 14, "findings": []}.items()


def test_for_one_page_the_folders_beside_it_are_not_searched(project, monkeypatch):
    project.write("node_modules/deep/other.rst", "Other\n=====\n")
    page, listed, scandir = project.write("a.rst", rst(BROKEN)), [], os.scandir
    monkeypatch.setattr(os, "scandir", lambda path: listed.append(str(path)) or scandir(path))
    assert [report[3] for report in check(page).reports] == ["syntax"]
    assert [path for path in listed if "node_modules" in path] == []


def test_it_is_silent_about_all_else_but_looks_inside_unknown_directives(project):
    project.write(
        "a.rst",
        "Bad\n=\n\n.. image:: none.png\n\n:what:`role` `link`_\n\n.. literalinclude:: none.py\n\n"
        ".. tab:: One\n   :sync: x\n\n   .. code-block:: turtle\n\n      <a> <b> 1\n",
    )
    project.write("a.md", ":::{tab-item} One\n```turtle\n<a> <b> 1\n```\n:::\n\n![](none.png)\n")
    ran = check(".")
    assert (ran.reports, ran.err) == ([("a.md", 3, 10, "syntax"), ("a.rst", 15, 16, "syntax")], "")


@pytest.mark.parametrize(
    ("name", "markup", "code"),
    [
        ("a.rst", ".. include:: none.rst", "unreadable"),
        ("a.rst", ".. literalinclude:: none.ttl", "unreadable"),
        ("a.rst", ".. literalinclude:: b.ttl\n   :start-after: nothing", "unreadable"),
        ("a.rst", ".. rdf-example:: .", "unreadable"),
        ("a.rst", ".. rdf-example::\n   :expct: syntax\n\n   <a> <b> 1 .", "invalid-option"),
        ("a.rst", ".. code-block:: turtle\n   <a> <b> 1 .", "invalid-option"),
        ("a.md", "```{include} none.md\n```", "unreadable"),
        ("a.md", "```{rdf-example} none.ttl\n```", "unreadable"),
    ],
)
def test_markup_that_loses_an_example_is_reported(project, name, markup, code):
    project.write("b.ttl", EX)
    project.write(name, f"Text.\n\n{markup}\n")
    assert check(name).reports == [(name, 3, 1, code)]


def test_conf_is_used_when_it_is_named(project):
    project.configure(rdf_prefixes={"ex": "urn:ex:"}, suppress_warnings=["rdf.syntax"], highlight_language="turtle")
    project.write("a.rst", "::\n\n   ex:a no:p 1\n")
    project.write("parts/excluded.ttl", "no:a")
    assert check(".", "--conf", ".").reports == [("a.rst", 3, 9, "undeclared-prefix")]


@pytest.mark.parametrize(
    ("arguments", "conf", "words"),
    [
        (["none.ttl"], None, "cannot read none.ttl: no such file"),
        (["conf.py"], None, "it holds no RDF"),
        ([".", "--shapes", "none"], None, "no such file"),
        ([".", "--conf", "none"], None, "there is no conf.py"),
        ([".", "--conf", "."], None, "this is only run with --conf"),
        ([".", "--conf", "."], "rdf_base = 3", "rdf_base: 3 is not an absolute IRI"),
        ([".", "--conf", "."], "extensions = ['nothing_here']", "nothing_here"),
        (["-", "--fix"], None, "use --diff"),
    ],
)
def test_when_it_cannot_run_it_says_why_in_one_line(project, arguments, conf, words):
    if conf:
        project.write("conf.py", conf)
    ran = run_command("check", *arguments)
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert words in ran.err


def test_faulty_shapes_are_refused():
    ran = check(CASES / "shapes/wrong-class.ttl", "--shapes", CASES / "shapes/misspelt-shape.ttl")
    assert (ran.status, [report[:2] for report in ran.reports]) == (2, [("misspelt-shape.ttl", 3)])


def test_an_unreadable_file_does_not_stop_the_others(project):
    for name in ("a.ttl", "b.rst"):
        (project.source / name).symlink_to("nowhere")
    project.write("c.ttl", BROKEN)
    assert [report[::3] for report in check(".").reports] == [
        ("a.ttl", "unreadable"),
        ("b.rst", "unreadable"),
        ("c.ttl", "syntax"),
    ]


def test_finding_no_example_is_said(project):
    project.write("a.md", "# Nothing\n")
    ran = run_command("check", ".")
    assert (ran.status, ran.out) == (0, "No examples found, so nothing was checked.\n")


def test_merge_reads_an_export_as_one_graph(project):
    project.write("page.ttl", with_prefixes("<> a pcdmworks:FileSet ."))
    project.write("page/file.ttl", with_prefixes("<> a pcdm:File, ldp:NonRDFSource ; pcdm:fileOf <../page> ."))
    project.write("other.ttl", with_prefixes("\n<> pcdm:hasFile <page/file> ."))
    shapes = ("--shapes", ROOT / "source/shapes")
    assert check(".", *shapes).reports == [("page.ttl", 1, len(with_prefixes("")) + 1, "shape")]
    assert check(".", "--merge", *shapes).reports == [("other.ttl", 2, 17, "shape")]


@pytest.mark.parametrize(
    ("format", "start"), [("jsonld", b'{\n  "@context"'), ("svg", b"<svg "), ("png", b"\x89PNG"), ("dot", b"digraph")]
)
def test_render(format, start):
    done = subprocess.run([*COMMAND, "render", ROOT / "examples/map.ttl", "--to", format], capture_output=True)
    assert (done.returncode, done.stderr, done.stdout[: len(start)]) == (0, b"", start)


def test_render_refuses_what_is_not_turtle(project):
    project.write("a.ttl", BROKEN)
    ran = run_command("render", "a.ttl", "--to", "svg", "-o", "a.svg")
    assert (ran.status, ran.err.partition(" ")[0], (project.source / "a.svg").exists()) == (1, "a.ttl:2:12:", False)


@pytest.mark.parametrize("option", [":class: rdf-skip", ":prepend: @prefix dc: <http://purl.org/dc/terms/> ."])
def test_a_file_is_checked_only_as_its_page_includes_it(project, option):
    path = project.write("a.ttl", "<a> dc:title 1 .")
    project.write("a.rst", f".. literalinclude:: a.ttl\n   {option}\n")
    assert (check(".", "--fix").reports, path.read_text()) == ([], "<a> dc:title 1 .")


def test_ignore_takes_codes_and_rules_and_says_what_it_hid(project):
    project.write("a.ttl", with_prefixes("ex:s a pcdmworks:FileSet ; foaf:nmae 1 ."))
    shapes = ("--shapes", ROOT / "source/shapes")
    assert [report[3] for report in check("a.ttl", *shapes, "--ignore", "fileset-file").reports] == ["unknown-term"]
    ran = run_command("check", "a.ttl", *shapes, "--ignore", "shape,unknown-term")
    assert (ran.status, ran.out.splitlines()[0]) == (
        0,
        "Not checked: 2 ignored findings: fileset-file (1), unknown-term (1).",
    )
    assert "did you mean syntax?" in run_command("check", "a.ttl", "--ignore", "syntx").err


def test_statistics_and_a_fault_that_repeats(project):
    project.write(
        "a.ttl", with_prefixes("".join(f'\nex:a foaf:age "x{n}"^^xsd:int .' for n in range(300)) + "[] foaf:nmae 1 .")
    )
    assert run_command("check", "a.ttl", "--statistics").out.splitlines() == [
        "    300  error    ill-typed-literal",
        "             300  a value is not a valid xsd:int (first at a.ttl:2:15)",
        "      1  error    unknown-term",
        "               1  foaf:nmae is not in FOAF (first at a.ttl:301:35)",
        "Checked 1 example: 301 errors.",
    ]
    assert json.loads(check("a.ttl", "--statistics").out)["statistics"][0]["count"] == 300
    text = run_command("check", "a.ttl").out
    assert (text.count(": error: "), "300 times in all" in text, len(check("a.ttl").reports)) == (2, True, 301)


@pytest.mark.parametrize("is_among_the_sources", [False, True])
def test_a_built_site_is_known_by_what_it_holds(project, monkeypatch, is_among_the_sources):
    monkeypatch.chdir(project.folder)
    project.configure()
    project.write("index.rst", rst(BROKEN, ":expect: syntax", directive="rdf-example::"))
    out = project.build(out="site").out
    if is_among_the_sources:
        shutil.copytree(out, project.source, dirs_exist_ok=True)
    ran = run_command("check", "--conf", project.source, ".", "--format", "json")
    [built] = [item["names"] for item in json.loads(ran.out)["not_checked"] if item["kind"] == "built"]
    assert (ran.status, built) == (0, ["site", "site-doctrees", *["src/_rdf"] * is_among_the_sources])
    assert run_command("check", "--conf", project.source, "site").status == 1
