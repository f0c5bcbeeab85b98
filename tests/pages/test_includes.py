"""The includes of AsciiDoc, Quarto and MDX, AsciiDoc's attributes, and blocks that must not be lost in silence."""

import json

import pytest

from tests.support import check

BAD = "<urn:x:s> <urn:x:p> oops ."
DATA = f"@prefix my: <urn:x:> .\n# tag::good[]\nmy:a my:p 1 .\n# end::good[]\n# tag::bad[]\n{BAD}\n# end::bad[]\n"
IN_DATA = [("a.ttl", 6, 21, "syntax")]


@pytest.fixture
def write(tmp_path):
    (tmp_path / "site/.git").mkdir(parents=True)

    def write(name, text):
        path = tmp_path / "site" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    return write


def listing(text, options=""):
    return f"[source,turtle{options}]\n----\n{text}\n----\n"


def named(ran, kind="unread-blocks"):
    items = json.loads(ran.out)["not_checked"]
    return [name.rpartition("/site/")[2] for item in items if item["kind"] == kind for name in item["names"]]


def count(ran):
    return json.loads(ran.out)["examples"]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("p.adoc", listing("include::data/a.ttl[]"), IN_DATA),
        ("p.adoc", "----\ninclude::data/a.ttl[]\n----\n", IN_DATA),
        ("p.adoc", ":dir: data\n\n" + listing("include::{dir}/a.ttl[tag=bad]"), IN_DATA),
        ("p.adoc", listing("include::data/a.ttl[tag=good]"), []),
        ("p.adoc", listing("include::data/a.ttl[tags=**;!bad]"), []),
        ("p.adoc", listing("include::data/a.ttl[tags=*;!good]"), IN_DATA),
        ("p.adoc", listing('include::data/a.ttl[lines="1..3,7"]'), []),
        ("p.adoc", listing("<urn:x:a> <urn:x:b> 1 .\ninclude::data/a.ttl[lines=6..]"), IN_DATA),
        ("p.adoc", listing("ifdef::no[]\ninclude::data/a.ttl[]\nendif::[]\n<urn:x:a> <urn:x:b> 1 ."), []),
        ("p.qmd", "```{.ttl}\n{{< include data/a.ttl >}}\n```\n", IN_DATA),
        ("p.qmd", "```\n{{< include /data/a.ttl >}}\n```\n", IN_DATA),
        ("p.qmd", '```{.ttl include="data/a.ttl" start-line=3 end-line=3}\n```\n', []),
        ("p.mdx", "```turtle file=./data/a.ttl#L6\n```\n", IN_DATA),
        ("p.mdx", "```turtle file=./data/a.ttl#L2-L4\n```\n", []),
        ("p.mdx", "import A from '!!raw-loader!./data/a.ttl';\n\n<CodeBlock>{A}</CodeBlock>\n", IN_DATA),
    ],
)
def test_included_lines_are_checked_at_their_own_place(write, name, text, expected):
    write("data/a.ttl", DATA)
    ran = check(write(name, text), "--standalone")
    assert (ran.reports, count(ran), named(ran)) == (expected, 1, [])


@pytest.mark.parametrize(
    ("name", "text"),
    [("p.qmd", "```json\n{{< include a.json >}}\n```\n"), ("p.adoc", "[source,json]\ninclude::a.json[]\n")],
)
def test_included_json_ld_is_an_example(write, name, text):
    write("a.json", '{"@context": {}, "@id": "urn:x:a",\n"http://purl.org/dc/terms/titel": "A"}')
    assert check(write(name, text), "--jsonld").reports == [("a.json", 2, 1, "unknown-term")]


def test_a_file_that_is_no_example_has_no_findings(write):
    write("A.java", "").write_bytes(b"// caf\xe9\n")
    assert check(write("p.adoc", "[source,java]\n----\ninclude::A.java[]\ninclude::B.java[]\n----\n")).reports == []


@pytest.mark.parametrize("tag", ["good", "bad"])
def test_a_file_that_is_included_in_part_is_also_checked_whole(write, tag):
    write("a.ttl", DATA)
    assert check(write("p.adoc", listing(f"include::a.ttl[tag={tag}]")).parent).reports == IN_DATA


@pytest.mark.parametrize("target", ["b:example$a.ttl", "maps:b:example$a.ttl", "2@maps:b:example$a.ttl"])
def test_antora_resource_ids(write, target):
    write("antora.yml", "name: maps\nversion: '2'\n")
    write("modules/b/examples/a.ttl", DATA)
    assert check(write("modules/ROOT/pages/p.adoc", listing(f"include::{target}[]"))).reports == IN_DATA


@pytest.mark.parametrize(
    ("name", "text"),
    [("p.adoc", listing("include::FILE[]")), ("p.qmd", "\n\n```ttl\n{{< include FILE >}}\n```\n")],
)
@pytest.mark.parametrize("target", ["../a.ttl", "link.ttl"])
def test_an_include_never_leaves_the_project(write, name, text, target):
    outside, page = write("../a.ttl", BAD), write(name, text.replace("FILE", target))
    (page.parent / "link.ttl").symlink_to(outside)
    ran = check(page)
    assert (ran.reports, count(ran)) == ([], 0)
    assert named(ran)[0].endswith(f"({target}: it is outside the project)")


@pytest.mark.parametrize("target", ["none.ttl[]", "a.ttl[tag=none]", "a.ttl[lines=90]", "a.ttl[lines=x]", ".[]"])
def test_a_faulty_include_is_an_error(write, target):
    write("a.ttl", DATA)
    assert check(write("p.adoc", listing(f"include::{target}"))).reports == [("p.adoc", 3, 1, "unreadable")]


@pytest.mark.parametrize(
    ("files", "part"),
    [
        ({"p.adoc": ":ns: urn:x:\n\ninclude::a.adoc[]\n"}, "a.adoc"),
        ({"p.qmd": "Text.\n\n{{< include _a.qmd >}}\n"}, "_a.qmd"),
    ],
)
def test_an_included_page_is_read_once_even_in_a_cycle(write, files, part):
    [(name, text)] = files.items()
    in_asciidoc = listing(f"@prefix my: <{{ns}}> .\n{BAD}", ",subs=+attributes") + "\ninclude::a.adoc[]\n"
    write(part, in_asciidoc if part == "a.adoc" else f"\n\n```ttl\n{BAD}\n```\n\n{{{{< include p.qmd >}}}}\n")
    page = write(name, text)
    for ran in (check(page), check(page.parent)):
        assert (ran.reports, count(ran), named(ran)) == ([(part, 4, 21, "syntax")], 1, [])


USES_ATTRIBUTE = listing('@prefix d: <{ns}> .\n<urn:x:a> d:titel "A" .', ',subs="attributes+"')
DCTERMS = "http://purl.org/dc/terms/"


@pytest.mark.parametrize(
    ("header", "files"),
    [
        (f":host: purl.org\n:NS: {DCTERMS.replace('purl.org', '{host}')}", {}),
        (f":ns: {DCTERMS}\nifndef::ns[:ns: urn:x:]\n////\n:ns: urn:y:\n////", {}),
        ("include::attributes.adoc[]", {"attributes.adoc": f":ns: {DCTERMS}\n"}),
        (":ns: urn:x:", {"antora.yml": f"asciidoc:\n  attributes:\n    ns: {DCTERMS}\n"}),
        (f":ns: {DCTERMS}", {"antora-playbook.yml": "asciidoc:\n  attributes:\n    ns: urn:x:@\n"}),
        ("", {".asciidoctorconfig": f":ns: {DCTERMS}\n", "antora.yml": "[faulty"}),
    ],
)
def test_attributes_are_expanded(write, header, files):
    for name, text in files.items():
        write(name, text)
    ran = check(write("p.adoc", f"{header}\n\n{USES_ATTRIBUTE}"))
    assert ran.reports == [("p.adoc", header.count("\n") + 6, 11, "unknown-term")]


def test_an_undefined_attribute_is_named_and_an_unexpanded_one_is_an_error(write):
    ran = check(write("p.adoc", USES_ATTRIBUTE))
    assert (ran.reports, named(ran)) == ([], ["p.adoc:1 (the attribute ns is not defined)"])
    ran = check(write("p.adoc", ":ns: urn:x:\n\n" + listing("@prefix d: <{ns}> .")))
    assert ran.reports == [("p.adoc", 5, 12, "invalid-iri")]


def test_fix_leaves_a_line_with_an_attribute_or_emphasis_alone(write):
    lines = ['<{id}> dcterms:Title "A" .', '<urn:x:b> *dcterms:Title* "B" .', '<urn:x:c> dcterms:Title "C" .']
    text = ":id: urn:x:a\n\n" + listing("\n".join([f"@prefix dcterms: <{DCTERMS}> .", *lines]), ',subs="+a,+quotes"')
    ran = check("--fix", page := write("p.adoc", text))
    assert {report[3] for report in ran.reports} == {"unknown-term"}
    assert all(line in page.read_text() for line in lines[:2])


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("Text:\n.. code-block:: turtle\n\n   <a> <b> 1 .\n", 2),
        ("One\ntwo\n.. code:: ttl\n   :name: a\n\n   <a> <b> 1 .\n", 3),
        ("- Item\n  .. rdf-example::\n\n     <a> <b> 1 .\n", 2),
        ("Text.\n\n..code-block:: turtle\n\n   <a> <b> 1 .\n", 3),
        ("Text.\n\n.. code-block: turtle\n\n   <a> <b> 1 .\n\nMore.\n", 3),
        ("Text.\n\n.. code-block::turtle\n\n   <a> <b> 1 .\n", 3),
        ("..\n   .. code-block:: turtle\n\n      <a> <b> 1 .\n", None),
        ("Write ``.. code-block:: turtle`` there.\n", None),
    ],
)
def test_a_directive_that_is_read_as_text_is_named(write, text, line):
    places = [name.split()[0] for name in named(check(write("p.rst", text)))]
    assert places == ([f"p.rst:{line}"] if line else [])


@pytest.mark.parametrize(
    "text",
    [
        ":a a ex:Note ;\n  rdf:value \u201cBound with a second set of charts, which is now lost\u201d .",
        ':a a ex:Note ;\n  rdf:value "Bound with a second set\n  of charts, which is now lost." .',
        'ex:a ex:title "No full stop"',
    ],
)
def test_a_faulty_unlabelled_block_is_named(write, text):
    assert named(check(write("p.md", f"```\n{text}\n```\n")), "other-blocks") == ["p.md:1"]


def test_a_folders_html_page_with_an_unlabelled_pre_is_named(write):
    write("prose.html", "<pre>make html</pre>")
    page = write("p.html", "<pre><code>&lt;urn:x:a&gt; a <b>ex:Book</b> .</code></pre>")
    assert named(check(page.parent), "files") == ["p.html"]
