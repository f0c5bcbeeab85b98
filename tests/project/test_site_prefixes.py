"""A block that declares no prefix takes each from the settings, its page, the site or common usage."""

import json

import pytest

from tests.support import EX, canonical, canonical_jsonld, check, rst, run_command

DC, DCTERMS = "http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/"


def page(*blocks):
    return "# Page\n" + "".join(f"\n```turtle\n{block}\n```\n" for block in blocks)


def declare(prefix, namespace):
    return f"@prefix {prefix}: <{namespace}> ."


@pytest.mark.parametrize(
    ("setting", "above", "elsewhere", "meant"),
    [
        ("urn:set:", ["urn:far:", "urn:near:"], ["urn:site:"], "urn:set:"),
        (None, ["urn:far:", "urn:near:"], ["urn:site:"], "urn:near:"),
        (None, [], ["urn:site:", "urn:site:"], "urn:site:"),
        (None, [], ["urn:one:", "urn:other:"], "http://xmlns.com/foaf/0.1/"),
        (None, [], [], "http://xmlns.com/foaf/0.1/"),
    ],
)
def test_the_first_source_wins_and_the_download_stands_alone(project, setting, above, elsewhere, meant):
    project.configure(rdf_prefixes={"foaf": setting} if setting else {})
    project.write("a.md", page(*(declare("foaf", iri) for iri in above), "<urn:x:a> foaf:name 1 ."))
    project.write("z.md", page(*(declare("foaf", iri) for iri in elsewhere)))
    built = project.build()
    assert (built.log, list(built.examples[len(above)]["files"])) == ("", ["turtle", "jsonld", "svg"])
    assert canonical(built.download("turtle", len(above)), base=None) == canonical(f"<urn:x:a> <{meant}name> 1 .")


def test_editing_a_declaration_checks_again_the_examples_that_took_it(project):
    project.write("a.md", page('<a> lib:issued "1902" .'))
    project.write("namespaces.md", page(declare("lib", DCTERMS)))
    assert project.build().reports == []
    project.edit("namespaces.md", page(declare("lib", DC)))
    built = project.build()
    assert built.reports == [("a.md", 4, 5, "unknown-term")]
    assert (DC in built.download("turtle"), len(built.page("a").select(".rdf-invalid"))) == (True, 1)


@pytest.mark.parametrize(
    ("declaration", "code"), [("https://purl.org/dc/terms/", "wrong-namespace"), ("http://[host]/", "invalid-iri")]
)
@pytest.mark.parametrize("own_use", ["", "\n<a> <b> <c> ."])
def test_a_faulty_declaration_is_one_finding_where_it_stands(project, declaration, code, own_use):
    project.write("a.md", page("<a> dct:title 1 .", "<b> dct:title 1 ."))
    project.write("namespaces.md", page(declare("dct", declaration) + own_use))
    assert check(project.source).reports == project.build().reports == [("namespaces.md", 4, 14, code)]


def test_a_prefix_known_nowhere_is_one_note_and_every_view_says_that_it_is_made_up(project):
    project.write("a.md", page("<a> shelf:p shelf:q .", "<b> shelf:p 1 ."))
    project.write("b.rst", rst("<c> shelf:p 1 ."))
    built = project.build(quiet=False)
    assert (built.status, built.reports, built.log.count("a.md:4:5: note: the prefix shelf:")) == (0, [], 1)
    assert ("4 uses in 3 examples" in built.log, 'rdf_prefixes = {"shelf": "..."}' in built.log) == (True, True)
    remark = "The namespace of 'shelf:' is made up."
    assert [[item.text for item in built.page(name).select(".rdf-remark")] for name in "ab"] == [[remark] * 2, [remark]]
    assert not built.page("a").select(".rdf-invalid, .rdf-findings, .rdf-fault, .rdf-marked")
    assert built.download("turtle").startswith(f"# {remark}\n")
    assert remark in built.download("svg")
    assert json.loads(built.download("jsonld"))["@context"]["shelf"] == "https://made-up.invalid/shelf/"
    assert canonical(built.download("turtle")) == canonical_jsonld(built.download("jsonld"))


@pytest.mark.parametrize(
    ("turtle", "codes"),
    [
        ('<a> dc:title "A" ; dc:issued "1902" .', []),
        ('<a> dc:titel "A" .', ["unknown-term"]),
        ("<a> premis:hasSize 1 ; premis:size 1 .", []),
        ('<a> a <T> ; dc:title "A" .', []),
        ('<a> a <T> ; dcterms:creator "A" .', ["shape"]),
    ],
)
def test_no_finding_rests_on_a_guess(project, turtle, codes):
    shape = f"<S> sh:targetClass <T> ; sh:property [ sh:path <{DCTERMS}title> ; sh:minCount 1 ] ."
    shapes = project.write("parts/shapes.ttl", declare("sh", "http://www.w3.org/ns/shacl#") + shape)
    ran = check(project.write("a.md", page(turtle)), "--shapes", shapes)
    assert [report[3] for report in ran.reports] == codes
    assert any(item["kind"] == "guesses" for item in json.loads(ran.out)["not_checked"]) == ("dcterms" not in turtle)


@pytest.mark.parametrize(
    ("others", "added"), [([DCTERMS], DCTERMS), ([DC, DCTERMS], DCTERMS), ([], DC)], ids=["one", "nearest", "none"]
)
def test_fix_gives_a_forgotten_prefix_the_meaning_of_its_page(project, others, added):
    blocks = [declare("dc", iri) for iri in others]
    path = project.write("a.md", page(*blocks, EX + 'ex:a dc:title "A" .'))
    assert check("--fix", path).reports == []
    assert path.read_text() == page(*blocks, f'{EX}{declare("dc", added)}\nex:a dc:title "A" .')


def test_fix_adds_nothing_where_the_site_disagrees(project):
    project.write("b.md", page(declare("dc", DC), declare("dc", DCTERMS)))
    path = project.write("a.md", text := page(EX + 'ex:a dc:title "A" .'))
    assert (len(check("--fix", project.source).reports), path.read_text()) == (1, text)


def test_files_counter_examples_and_standalone_sites_are_strict(project):
    project.write("a.md", page(declare("lib", "urn:lib:"), "<a> lib:p 1 ; ... ."))
    project.write("b.ttl", "<a> foaf:name 1 ; ... .")
    project.write("c.rst", rst("<a> lib:p 1 ; ... .", ":expect: syntax undeclared-prefix", directive="rdf-example::"))
    project.write("d.rst", "Page\n====\n\n.. literalinclude:: b.ttl\n")
    assert {report[0] for report in check(project.source).reports} == {"b.ttl"}
    strict = check(project.source, "--standalone").reports
    assert [report[::3] for report in strict[:2]] == [("a.md", "undeclared-prefix"), ("a.md", "syntax")]
    project.configure(rdf_standalone=True)
    assert project.build().reports == strict


def test_a_counter_example_lends_nothing(project):
    wrong = rst(declare("dcterms", "https://purl.org/dc/terms/"), ":expect: wrong-namespace", directive="rdf-example::")
    project.write("a.rst", wrong + rst("<a> dcterms:title 1 .", title=""))
    built = project.build()
    assert (built.log, f"<{DCTERMS}>" in built.download("turtle", 1)) == ("", True)


@pytest.mark.parametrize("value", ["lib", "lib=not an iri", "a b=urn:x:"])
def test_a_bad_prefix_flag(project, value):
    ran = run_command("check", project.source, "--prefix", value)
    assert (ran.status, ran.err.startswith("rdf-examples: error: --prefix")) == (2, True)


TABLES = {
    "n.md": "| Prefix | Vocabulary | IRI |\n|---|---|---|\n| `lib` | Terms | <{0}> |\n",
    "n.rst": ".. list-table::\n\n   * - ``lib:``\n     - {0}\n",
    "grid.rst": "====== =========\nPräfix IRI\n====== =========\nlib    {0}\n====== =========\n",
    "n.html": "<table><tr><th>Prefix<th>Namespace\n<tr><td><code>lib:</code></td><td><a href='#'>{0}</a></table>",
    "n.adoc": "|===\n|Prefix |Namespace\n\n|lib |{0}\n|===\n",
    "n.ttl": "@prefix lib: <{0}> .\n",
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_of_namespaces_or_a_file_lends_its_prefixes(project, name):
    paths = [project.write("a.md", page('<a> lib:titel "A" .')), project.write(name, TABLES[name].format(DCTERMS))]
    assert check(*paths).reports == [("a.md", 4, 5, "unknown-term")]
    if name.endswith((".md", ".rst")):
        assert project.build().reports == [("a.md", 4, 5, "unknown-term")]


def test_a_slip_in_such_a_table_is_reported_at_its_row(project):
    project.write("a.md", page('<a> lib:title "A" .'))
    project.write("n.md", "# N\n\n" + TABLES["n.md"].format("https://purl.org/dc/terms/"))
    assert check(project.source).reports == project.build().reports == [("n.md", 5, 1, "wrong-namespace")]


def test_a_table_of_links_lends_nothing(project):
    project.write("n.md", f"| Name | Site |\n|---|---|\n| lib | {DCTERMS} |\n")
    project.write("a.md", page('<a> lib:titel "A" .'))
    assert [item["severity"] for item in json.loads(check(project.source).out)["findings"]] == ["note"]


def test_a_shapes_file_lends_its_prefixes_to_a_build(project):
    shape = "[] <http://www.w3.org/ns/shacl#targetClass> lib:Map ; <http://www.w3.org/ns/shacl#class> lib:Item ."
    project.write("parts/shapes.ttl", declare("lib", "urn:lib:") + shape)
    project.configure(rdf_shapes=["parts/shapes.ttl"])
    project.write("a.md", page("<a> a lib:Map ."))
    assert [report[3] for report in project.build().reports] == ["shape"]


@pytest.mark.parametrize(
    ("turtle", "found"),
    [
        (":a a my:Map .", [("note", "declared nowhere")] * 2),
        ("<a> org:opensAt 9 ; org:closesAt 17 .", [("note", "not used for any term")]),
        ("<a> org:opensAt 9 ; org:hasSite <b> .", [("error", "not in")]),
        ("<a> org:hasSiet <b> .", [("error", "not in")]),
        ("<a> foaf:shoeSize 9 .", [("error", "not in")]),
        ("<a> dcterm:title 1 .", [("error", "not declared")]),
        ("<a> dcterm:shelfMark 1 .", [("note", "declared nowhere")]),
        ("<a> cd:title 1 .", [("error", "not declared")]),
        ("<a> <p> urn:isbn:1 .", [("error", "not declared")]),
        (EX + "ex:a a my:Map .", [("error", "not declared")]),
    ],
)
def test_a_stand_in_is_a_note_and_a_slip_is_an_error(project, turtle, found):
    given = json.loads(check(project.write("a.md", page(turtle))).out)["findings"]
    for finding, (severity, words) in zip(given, found, strict=True):
        assert (finding["severity"], words in finding["message"]) == (severity, True)


def test_a_complete_example_has_no_stand_in(project):
    project.write("a.rst", rst('my:a foaf:name "A" .', ":complete:", directive="rdf-example::"))
    assert [report[3] for report in project.build().reports] == ["undeclared-prefix"]
