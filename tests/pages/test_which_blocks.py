"""No block is missed: one that looks like Turtle is named or checked, and one that only says so is left as it is."""

import json

import pytest

from tests.support import check, rst, run_command

TURTLE = 'ex:a a ex:Map ;\n    dcterms:titel "A" .'
INDENTED = "\n".join(f"    {line}" for line in TURTLE.split("\n"))
# The line of the block's head, and of its fault.
PAGES = [
    ("a.md", f"# A\n\n```\n{TURTLE}\n```\n", 3, 5),
    ("a.md", f"# A\n\n```text\n{TURTLE}\n```\n", 3, 5),
    ("a.md", f"# A\n\n{INDENTED}\n", 3, 4),
    ("a.md", f"# A\n\n<pre>\n{TURTLE}\n</pre>\n", 3, 5),
    ("a.md", f"# A\n\n```{{note}}\nMyST\n```\n\n```\n{TURTLE}\n```\n", 7, 9),
    ("a.md", f"# A\n\n```{{note}}\nMyST\n```\n\n{INDENTED}\n", 7, 8),
    ("a.rst", f"A\n=\n\nLike this::\n\n{INDENTED}\n", 6, 7),
    ("a.rst", rst(TURTLE, directive="code-block:: none"), 4, 7),
    ("a.html", f'<h1>A</h1>\n<pre class="data">\n{TURTLE}</pre>\n', 2, 4),
    ("a.adoc", f"== A\n\n----\n{TURTLE}\n----\n", 3, 5),
    ("a.adoc", f"== A\n\n[source]\n....\n{TURTLE}\n....\n", 3, 6),
    ("a.adoc", f"== A\n\n{INDENTED}\n", 3, 4),
]


def named(ran, kind):
    return [name for item in json.loads(ran.out)["not_checked"] if item["kind"] == kind for name in item["names"]]


@pytest.mark.parametrize(("name", "text", "head", "fault"), PAGES)
def test_a_block_with_no_language_is_named_and_a_flag_checks_it(project, monkeypatch, name, text, head, fault):
    monkeypatch.chdir(project.write(name, text.encode()).parent)
    ran = check(name)
    assert (ran.reports, named(ran, "other-blocks")) == ([], [f"{name}:{head}"])
    ran = check(name, "--unlabelled")
    assert ([report[1::2] for report in ran.reports], named(ran, "other-blocks")) == ([(fault, "unknown-term")], [])


@pytest.mark.parametrize(
    "text",
    [
        "PREFIX ex: <urn:x:>\nSELECT * { ?s ex:p ?o . }",
        "Accept: text/turtle;\nHost: example.org",
        "name: atlas\nrange: xsd:date.",
        "model.add(ex:a, ex:p);",
        "<a> <b>bold</b> text </a>.",
        "mvn clean:clean compiler:compile .",
        "a:hover { color: red; }",
    ],
)
def test_other_text_is_not_named(project, text):
    assert named(check(project.write("a.md", f"```\n{text}\n```\n")), "other-blocks") == []


def test_the_setting_gives_such_a_block_its_views_and_a_rebuild_follows_it(project):
    project.write("index.rst", "A\n=\n\nLike this::\n\n    <a> a foaf:Person .\n")
    before = project.build(quiet=False)
    assert (before.examples, "rdf_unlabelled checks" in before.log) == ([], True)
    plain = str(before.page().select_one("section"))
    project.configure(rdf_unlabelled=True)
    assert list(project.build().examples[0]["files"]) == ["turtle", "jsonld", "svg"]
    project.configure(extensions=[])
    assert str(project.build(out="without").page().select_one("section")) == plain


def test_fix_mends_a_block_with_no_language_only_when_asked(project):
    path = project.write("a.rst", text := "A\n=\n\nLike this::\n\n    <a> <p> 1 ;\n        <q> 2\n")
    assert (check("--fix", path).reports, path.read_text()) == ([], text)
    assert (check("--fix", "--unlabelled", path).reports, path.read_text()) == ([], text[:-1] + " .\n")


def test_a_turtle_block_with_no_statement_stays_a_plain_block(project, monkeypatch):
    project.write("index.rst", rst("SELECT * { ?s ?p ?o }") + rst("ex:Map", title=""))
    built = project.build(quiet=False)
    assert (built.status, built.examples, built.page().select(".rdf-example")) == (0, [], [])
    assert [block.text.strip() for block in built.page().select("pre")] == ["SELECT * { ?s ?p ?o }", "ex:Map"]
    assert "index.rst:4 (SPARQL)" in built.log
    monkeypatch.chdir(project.source)
    assert named(check("."), "sketches") == ["index.rst:4 (SPARQL)", "index.rst:8 (a term with no statement)"]
    for options in ([], ["--conf", "."]):
        assert {report[1] for report in check(".", "--standalone", *options).reports} == {6, 10}
    project.configure(rdf_standalone=True)
    assert {report[1] for report in project.build().reports} == {6, 10}


def test_a_counter_example_is_judged_whatever_it_holds(project):
    project.write("index.rst", rst('"Atlas"', ":expect: syntax", directive="rdf-example::"))
    assert [example["status"] for example in project.build().examples] == ["expected-invalid"]


def test_a_hint_names_conf_py_only_where_one_is_used(project):
    project.write("a.md", "```turtle\nmy:a sosa:hasFutureTerm 1 ; a sosa:Sensor .\n```\n")
    alone, with_conf = (run_command("check", project.source, *more).out for more in ([], ["--conf", project.source]))
    assert ("--prefix my=" in alone, "conf.py" in alone, "rdf_" in alone) == (True, False, False)
    assert ("ontology with --vocabulary" in alone, "ontology in rdf_vocabularies" in with_conf) == (True, True)
    assert 'conf.py: rdf_prefixes = {"my": "..."}' in with_conf
