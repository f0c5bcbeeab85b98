"""The extension in other people's sites, beside other extensions. It changes nothing but their Turtle blocks."""

import os
import shutil
import zipfile

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from rdf_examples.sphinx.config import LOCALES
from rdf_examples.sphinx.writing.editor import script_messages
from tests.support import EX, ROOT, check, is_older, rst

HIDER = """
from docutils import nodes
from sphinx.util.docutils import SphinxDirective

class draft(nodes.Element):
    pass

class Draft(SphinxDirective):
    has_content = True
    def run(self):
        return [draft("", *self.parse_content_to_nodes())]

def skip(translator, node):
    raise nodes.SkipNode

def drop(app, doctree, docname):
    for node in list(doctree.findall(lambda node: isinstance(node, nodes.Element) and "staff" in node["classes"])):
        node.parent.remove(node)

def setup(app):
    app.add_directive("draft", Draft)
    app.add_node(draft, html=(skip, None), latex=(skip, None))
    app.connect("doctree-resolved", drop, priority=800)
"""


def everything_in(built):
    """The output's text, with its archives opened."""
    parts = [name.encode() + data for name, data in built.files().items() if name != "searchindex.js"]
    for path in [*built.out.rglob("*.zip"), *built.out.glob("*.epub")]:
        with zipfile.ZipFile(path) as archive:
            parts += map(archive.read, archive.namelist())
    return b"\n".join(parts).decode("utf-8", "replace")


def inside(directive, text):
    return f"\n.. {directive}\n" + "".join(f"   {line}\n" for line in rst(text, title="").split("\n"))


@pytest.mark.parametrize("builder", ["html", "dirhtml", "singlehtml", "epub", "latex"])
def test_what_a_site_leaves_out_appears_nowhere_and_a_later_build_takes_it_away(project, builder):
    project.copy("only-leak")
    options = ("-b", builder, "-D", "version=1", "-D", "copyright=x", "-D", "suppress_warnings=epub")
    staff = project.build(*options, "-t", "internal", "-D", "audience=staff")
    assert [word in everything_in(staff) for word in ("ONLY", "IFCONFIG")] == [True, True]
    assert len(list(staff.out.glob("_rdf/**/*.pdf" if builder == "latex" else "_rdf/**/*.svg"))) == 2
    public = project.build(*options)
    assert (public.status, public.log) == (0, "")
    assert [word for word in ("SECRET", "Staff record", "foaf:n") if word in everything_in(public)] == []
    assert [path for path in public.out.glob("_rdf/**/*.*") if path.suffix in (".svg", ".pdf", ".ttl")] == []


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("hider", ["only:: latex", "todo::", "container:: staff", "draft::"])
def test_any_way_of_hiding_counts_and_the_example_is_still_checked(project, hider, jobs):
    project.configure(extensions=["sphinx.ext.todo", "rdf_examples", "hider"], html_copy_source=False)
    project.write("hider.py", HIDER + "    return {'parallel_read_safe': True}\n")
    project.write(
        "conf.py", (project.source / "conf.py").read_text() + f"import sys; sys.path.append({str(project.source)!r})"
    )
    for number in range(6):
        project.write(f"p{number}.rst", rst(EX + f"ex:a ex:p {number} .") + inside(hider, EX + "ex:SECRET ex:p 1"))
    project.write("lists.rst", "Lists\n=====\n\n.. rdf-downloads::\n")
    built = project.build("-j", jobs, alone=True)
    assert [report[3] for report in built.reports] == ["syntax"] * 6
    assert [example["status"] for example in built.examples] == ["valid"] * 6
    assert "SECRET" not in everything_in(built)


def test_the_lists_leave_out_hidden_prose_and_follow_a_change_to_what_is_hidden(project):
    project.configure(extensions=["sphinx.ext.todo", "rdf_examples"])
    project.write("lists.rst", "Lists\n=====\n\n.. rdf-terms::\n\n.. rdf-namespaces::\n")

    def listed(wrapper):
        page = rst(EX + "ex:a ex:open 1 .") + inside(wrapper, "@prefix s: <urn:s:> . s:a s:closed 1 .")
        project.edit("page.rst", f"{page}\n.. {wrapper}\n\n   See :rdf:`foaf:nick`.\n")
        lists = project.build().page("lists")
        return [node.text for node in lists.select(".rdf-terms dt, .rdf-namespaces td:first-child")]

    assert listed("note::") == ["ex:open", "foaf:nick", "s:closed", "ex:", "s:"]
    assert listed("only:: latex") == listed("todo::") == ["ex:open", "ex:"]


def test_a_page_that_is_not_written_again_keeps_its_downloads(project):
    project.write("a.rst", rst(EX + "ex:a ex:p 1 ."))
    project.write("b.rst", rst(EX + "ex:b ex:p 1 ."))
    project.build()
    project.edit("b.rst", "Page\n====\n")
    built = project.build()
    assert [example["page"] for example in built.examples] == ["a"]
    assert "ex:a" in built.download("turtle")
    for ledger in project.folder.glob("*-doctrees/rdf-output-*"):
        ledger.write_text("[1")
    assert project.build().examples == built.examples


@pytest.mark.parametrize("builder", ["html", "latex", "text", "gettext"])
def test_a_site_with_no_turtle_is_the_same_with_and_without_it(project, builder):
    project.write("parts/a.py", "x = 1\ny = 2\n")
    project.write("parts/a.csv", "Müller,Köln\n")
    project.write("parts/a.rst", "Included *text*, with a `fault.\n\n\n")
    project.write("parts/legacy.txt", "Grüße".encode("cp1252"))
    project.write("page.md", "# Page\n\n```json\n{}\n```\n\n```{include} parts/a.py\n:literal:\n```\n")
    project.write(
        "other.rst",
        rst("x = 1", ":linenos:", ":caption: Code", directive="code-block:: python")
        + "".join(
            f"\n.. {directive}\n"
            for directive in (
                "literalinclude:: parts/a.py\n   :lines: 2",
                "literalinclude:: parts/none.py",
                "literalinclude:: parts/legacy.txt",
                "include:: parts/legacy.txt\n   :literal:",
                "include:: parts/a.rst",
                "csv-table::\n   :file: parts/a.csv",
            )
        ),
    )
    builds = []
    for extensions in (["myst_parser"], ["myst_parser", "rdf_examples"]):
        project.configure(extensions=extensions, gettext_uuid=False)
        built = project.build("-b", builder, "-E", out="out", alone=True)
        # These name the extensions, or the time of day.
        apart = ("searchindex.js", ".buildinfo", "_rdf/index.json", "_static/rdf-examples")
        files = {name: data for name, data in built.files().items() if not name.startswith(apart)}
        lines = {name: [line for line in data.split(b"\n") if b"-Date:" not in line] for name, data in files.items()}
        builds.append((built.status, built.log, lines))
        shutil.rmtree(built.out)
    assert builds[0][1].count("\n") >= 4
    assert builds[0] == builds[1]


@pytest.mark.parametrize("strict", [True, False])
def test_a_wrongly_encoded_file_is_an_error_and_is_not_published(project, strict):
    built = project.copy("codec-hides-errors").build(strict=strict)
    assert (built.status, built.reports) == (1, [("people.csv", 1, 2, "encoding")])
    level = "CRITICAL" if is_older("docutils", "0.23") else "ERROR"
    assert f'index.rst:7: {level}: Problem with "include"' in built.log
    assert "\ufffd" not in built.page().text


def test_a_damaged_page_fails_the_build_without_w(project):
    project.write("index.rst", "Grüße\n=====\n".encode("cp1252"))
    built = project.build(strict=False)
    status = 0 if is_older("sphinx", "9") else 1  # As without us: Sphinx 8 only warns of such a page.
    assert (built.status, built.reports) == (status, [("index.rst", 1, 3, "encoding")])


with_substituted_includes = pytest.mark.skipif(
    is_older("sphinx-substitution-extensions", "2025.11"),
    reason="this version of sphinx-substitution-extensions has no literalinclude",
)


@with_substituted_includes
@pytest.mark.parametrize("name", ["literalinclude-clash", "literalinclude-clash-silent"])
def test_another_extensions_literalinclude_keeps_working(project, name):
    built = project.copy(name).build(alone=True)
    assert (built.log, built.page().pre.text) == ("", "pip install x==1.2.3\n")


def test_ours_keeps_working_beside_it(project):
    built = project.copy("literalinclude-clash-reversed").build(alone=True)
    assert (built.reports, len(built.examples)) == ([("bad.ttl", 2, 7, "unknown-term")], 2)


@with_substituted_includes
def test_a_substituted_path_and_text_are_what_is_checked(project):
    project.configure(extensions=["rdf_examples", "sphinx_substitution_extensions"], substitutions_default_enabled=True)
    project.write("Nope.ttl", "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n<a> a foaf:|v| .\n")
    project.write("index.rst", "Page\n====\n\n.. |v| replace:: Nope\n\n.. literalinclude:: |v|.ttl\n")
    built = project.build(alone=True)
    assert built.reports == [("Nope.ttl", 2, 7, "unknown-term")]
    assert "foaf:Nope" in built.download("turtle")


def test_a_literalinclude_that_is_written_afresh_is_still_checked(project):
    project.write(
        "conf.py",
        """
        from docutils import nodes
        from sphinx.util.docutils import SphinxDirective

        class Mine(SphinxDirective):
            required_arguments = 1
            def run(self):
                path = self.env.relfn2path(self.arguments[0])[1]
                return [nodes.literal_block(text := open(path).read(), text, source=path, highlight_args={})]

        extensions = ["rdf_examples"]
        def setup(app):
            app.add_directive("literalinclude", Mine, override=True)
        """,
    )
    project.write("a.ttl", EX + "ex:a ex:p 1\n")
    project.write("index.rst", "Page\n====\n\n.. literalinclude:: a.ttl\n")
    assert project.build(alone=True).reports == [("a.ttl", 2, 12, "syntax")]


def test_a_mended_fault_goes_away(project):
    project.copy("stale-missing")
    os.utime(project.source / "bok.ttl", (0, 0))
    assert [report[3] for report in project.build().reports] == ["unreadable"]
    (project.source / "bok.ttl").rename(project.source / "book.ttl")
    built = project.build()
    assert (built.status, len(built.examples)) == (0, 1)


def test_translated_examples_and_labels(project):
    built = project.copy("translated").build("-D", "language=de", alone=True)
    assert built.log == ""
    assert [built.download("turtle", index).split('"')[1] for index in range(3)] == ["eins", "zwei", "drei"]
    assert [label.text for label in built.page().select(".rdf-tabs label")[:3]] == ["Turtle", "JSON-LD", "Diagramm"]
    assert built.page().select_one(".rdf-checked").text.startswith("1 Tripel. Geprüft: Syntax")
    assert built.page().svg["aria-label"] == "Diagramm mit 1 Ressource und 0 Verbindungen"


def test_a_fault_in_a_translation_is_reported_in_its_catalogue_and_a_site_may_have_its_own_labels(project):
    catalogue = project.copy("translated").source / "locales/de/LC_MESSAGES/index.po"
    catalogue.write_text(catalogue.read_text().replace('name \\"drei', 'nome \\"drei'))
    project.write(catalogue.with_name("rdf_examples.po"), 'msgid "Diagram"\nmsgstr "Schaubild"\n')
    built = project.build("-D", "language=de", alone=True)
    assert [(name, line, code) for name, line, _, code in built.reports] == [("index.po", 17, "unknown-term")]
    assert built.page().select(".rdf-tabs label")[2].text == "Schaubild"


def test_our_catalogue_has_every_label():
    found = extract_from_dir(ROOT / "_ext/rdf_examples", keywords={"gettext": None, "ngettext": (1, 2)})
    ours = {entry[2] for entry in found} | script_messages()
    with (LOCALES / "de/LC_MESSAGES/rdf_examples.po").open("rb") as stream:
        assert {message.id for message in read_po(stream) if message.id} == ours


def test_the_sites_translators_get_nothing_that_we_generate(project):
    project.configure(gettext_additional_targets=["literal-block"])
    project.write("index.rst", rst(EX + "ex:a ex:p 1 .") + "\n.. rdf-terms::\n")
    with (project.build("-b", "gettext").out / "index.pot").open("rb") as stream:
        assert [message.id for message in read_po(stream)] == ["", "Page", EX + "ex:a ex:p 1 ."]


def test_a_docstring_with_an_escape(project):
    project.copy("docstring-line")
    assert [report[:2] for report in project.build(alone=True).reports] == [("mod.py", 49)]


@pytest.mark.parametrize("directive", ["literalinclude", "rdf-example"])
def test_a_file_past_the_limit_is_not_copied_and_is_read_when_the_limit_is_raised(project, directive):
    project.configure(rdf_max_size=100_000)
    project.write("big.ttl", EX + f"# {'padding':>997}\n" * 2000)
    project.write("index.rst", f"Page\n====\n\n.. {directive}:: big.ttl\n   :caption: Big\n")
    assert project.build().reports == [("big.ttl", 1, 1, "limit")] == check("--conf", *[project.source] * 2).reports
    assert [path for path in project.folder.glob("html*/**/*.*") if b"padding\n#" in path.read_bytes()] == []
    project.configure(rdf_max_size=3_000_000)
    assert project.build().reports == []
