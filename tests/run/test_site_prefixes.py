"""A block that declares no prefix takes each from the settings, its page, the site or common usage."""

import json

import pytest

from tests.support import EX, canonical, check, rst, run_command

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


def test_a_prefix_known_nowhere_is_one_finding_and_one_red_box(project):
    project.write("a.md", page("<a> shelf:p shelf:q .", "<b> shelf:p 1 ."))
    project.write("b.rst", rst("<c> shelf:p 1 ."))
    built = project.build()
    assert built.reports == [("a.md", 4, 5, "undeclared-prefix")]
    assert ("4 uses in 3 examples" in built.log, 'rdf_prefixes = {"shelf": "..."}' in built.log) == (True, True)
    assert [len(built.page(name).select(".rdf-invalid")) for name in "ab"] == [1, 0]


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
