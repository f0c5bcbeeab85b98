"""The directive `rdf-vocabulary`, and the links to its terms."""

from urllib.parse import unquote

import pytest

from rdf_examples import cli
from tests.support import Project, rst, with_its_prefixes

LIB = "@prefix lib: <https://library.example.org/ns#> .\n"
PROC = "@prefix proc: <https://library.example.org/process/> .\n"
TERMS = LIB + with_its_prefixes("""
lib: a owl:Ontology ; dcterms:title "Library terms" ; owl:versionInfo "1.2" ; dcterms:creator <https://id.test/1> .
<https://id.test/1> a foaf:Organization .
dcterms:title a owl:AnnotationProperty .
lib:Copy a owl:Class ; rdfs:label "Copy"@en, "Exemplar"@de ; rdfs:subClassOf bibo:Document .
lib:copy a owl:ObjectProperty ; rdfs:range [ owl:unionOf (lib:Copy bibo:Book) ] ; owl:deprecated true .
lib:shelfMark a owl:DatatypeProperty ; rdfs:label "shelf mark"@en ;
    rdfs:comment "Where it is kept."@en, "Wo es steht."@de ; skos:editorialNote "Ask the director." .
""")
PROCESSES = PROC + with_its_prefixes("""
proc:p10 a skos:Concept ; skos:notation "10" ; skos:prefLabel "Albumen"@en .
proc:p1 a skos:Concept ; skos:notation "1" ; skos:prefLabel "Print"@en ; skos:narrower proc:p10 .
proc:p2 a skos:Concept ; skos:notation "2" ; skos:broader proc:p1, proc:p3 ; skos:prefLabel "Cyanotype"@en ;
    skos:altLabel "Blueprint"@en, "Blaudruck"@de .
proc:p3 a skos:Concept ; skos:notation "3" ; skosxl:prefLabel [ skosxl:literalForm "Iron process"@en ] .
""")
SHAPES = LIB + PROC + with_its_prefixes("""
lib:CopyShape sh:targetClass lib:Copy ;
    sh:property [ sh:path lib:shelfMark ; sh:maxCount 1 ], [ sh:path dcterms:medium ; sh:in (proc:p2 proc:p10) ] .
""")  # fmt: skip
EXAMPLE = LIB + PROC + with_its_prefixes('<c> a lib:Copy ; lib:shelfMark "lib:copy" ; dcterms:medium proc:p2 .')


def printing(*names, title="Vocabulary"):
    return f"{title}\n{'=' * len(title)}\n" + "".join(f"\n.. rdf-vocabulary:: {name}\n" for name in names)


def library(project, **settings):
    project.configure(rdf_vocabularies=["terms.ttl", "processes.ttl"], rdf_shapes=["shapes.ttl"], **settings)
    for name, text in {"terms.ttl": TERMS, "processes.ttl": PROCESSES, "shapes.ttl": SHAPES}.items():
        project.write(name, text)
    project.write("ns/terms.rst", printing("../terms.ttl"))
    project.write("processes.md", "# Processes\n\n```{rdf-vocabulary} processes.ttl\n```\n")
    project.write("profile.rst", rst(EXAMPLE) + "\nSee :rdf:`lib:shelfMark`.\n\n.. rdf-properties::\n")
    return project


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    built = library(Project(tmp_path_factory.mktemp("vocabulary"))).build(quiet=False)
    assert built.status == 0, built.log
    return built


def texts(page, selector):
    return [" ".join(node.text.split()) for node in page.select(selector)]


def anchors(page):
    return [node["id"] for node in page.select(".rdf-vocabulary dt [id]")]


def links(page, selector):
    return {link.text: link["href"] for link in page.select(selector)}


def test_it_prints_the_files_own_terms(built):
    page = built.page("ns/terms")
    assert anchors(page) == ["Copy", "copy", "shelfMark"]
    assert texts(page, ".rdf-vocabulary dt") == ["Copy lib:Copy", "lib:copy (deprecated)", "shelf mark lib:shelfMark"]
    assert texts(page, ".rdf-vocabulary dd") == [
        "Subclass of: bibo:Document",
        "Range: lib:Copy; bibo:Book",
        "Where it is kept.",
    ]
    assert texts(page, ".rdf-vocabulary > p")[:2] == ["Library terms", "Version: 1.2"]
    assert "not printed from terms.ttl: 2 resources" in built.log


def test_the_download_is_the_file(built):
    address = links(built.page("ns/terms"), ".rdf-vocabulary a")["terms.ttl"]
    assert (built.out / "ns" / unquote(address)).read_text() == TERMS


def test_concepts_are_a_tree_in_the_order_of_their_notations(built):
    page = built.page("processes")
    assert anchors(page) == ["p1", "p2", "p10", "p3"]
    assert texts(page, ".rdf-vocabulary dd dt") == ["2 Cyanotype proc:p2", "10 Albumen proc:p10"]
    assert texts(page, ".rdf-vocabulary dd .rdf-fact") == ["Also called: Blueprint", "Broader: Iron process"]


def test_rows_prose_and_examples_link_to_it(built):
    page = built.page("profile")
    rows, turtle = links(page, ".rdf-properties a"), links(page, "[data-view=turtle] a")
    assert rows["lib:shelfMark"] == turtle["lib:shelfMark"] == "ns/terms.html#shelfMark"
    assert rows["Cyanotype"] == turtle["proc:p2"] == "processes.html#p2"
    assert links(page, "section > p > a")["lib:shelfMark"] == "ns/terms.html#shelfMark"
    assert turtle.keys() == {"lib:Copy", "lib:shelfMark", "dcterms:medium", "proc:p2"}
    assert page.select_one("[data-view=turtle] a[data-rdf]").text == "proc:p2"


def test_it_follows_the_language_and_marks_a_fallback(project):
    page = library(project, language="de").build().page("ns/terms")
    assert texts(page, ".rdf-vocabulary .rubric") == ["Klassen", "Eigenschaften"]
    assert "Exemplar" in page.text and "Wo es steht." in page.text and "Where it is kept." not in page.text
    assert texts(page, ".rdf-vocabulary [lang=en]") == ["shelf mark"]


def test_text_and_latex(project):
    text = library(project).build("-b", "text", out="text")
    assert "Where it is kept." in (text.out / "ns/terms.txt").read_text()
    assert "Cyanotype" in (text.out / "profile.txt").read_text()
    latex = next(project.build("-b", "latex", out="latex").out.glob("*.tex")).read_text()
    assert r"\label{\detokenize{ns/terms:shelfMark}}" in latex
    assert r"\hyperref[\detokenize{ns/terms:shelfMark}]" in latex


def test_incremental_and_parallel_builds_follow_the_file(project):
    library(project).configure(rdf_shapes=["shapes.ttl"])
    project.write("profile.rst", rst(EXAMPLE) + "\n.. rdf-properties::\n")
    for number in range(4):  # Sphinx reads only a few pages in one process.
        project.write(f"more{number}.rst", "More\n====\n")
    assert "Cyanotype" in project.build("-j", "2", alone=True).page("profile").text
    project.edit("processes.ttl", PROCESSES.replace("Cyanotype", "Sun print"))
    built = project.build("-j", "2", alone=True)
    assert "Sun print" in built.page("profile").text and "Sun print" in built.page("processes").text
    project.edit("processes.md", "# Processes\n\n```{only} internal\n~~~{rdf-vocabulary} processes.ttl\n~~~\n```\n")
    built = project.build()
    assert "#p2" not in str(built.page("profile"))
    assert [path.name for path in built.out.glob("_rdf/vocabularies/*/*")] == ["terms.ttl"]


def test_a_cycle_and_a_long_chain_lose_no_concept(project):
    chain = "".join(f"proc:c{n} a skos:Concept ; skos:broader proc:c{(n - 1) % 1100} .\n" for n in range(1100))
    project.write("chain.ttl", PROC + with_its_prefixes(chain))
    project.write("index.rst", printing("chain.ttl"))
    assert anchors(project.build().page()) == [f"c{n}" for n in range(1100)]


def test_each_scheme_has_its_concepts(project):
    turtle = """proc:a a skos:ConceptScheme ; dcterms:title "A" ; skos:hasTopConcept proc:y . proc:y a skos:Concept .
        proc:b a skos:ConceptScheme ; dcterms:title "B" . proc:x a skos:Concept ; skos:inScheme proc:b ."""
    project.write("two.ttl", PROC + with_its_prefixes(turtle))
    project.write("index.rst", printing("two.ttl"))
    assert texts(project.build().page(), ".rdf-vocabulary :is(.rubric, dt)") == ["A", "proc:y", "B", "proc:x"]


CLASHES = "lib:x a rdfs:Class . proc:x a rdfs:Class . lib:vocabulary a rdf:Property ."
FAULTY = {
    "broken.ttl": LIB + "lib:a a lib:B\nlib:c a lib:B .\n",
    "empty.ttl": "",
    "terms.csv": "a,b\n",
    "clash.ttl": LIB + PROC + with_its_prefixes(CLASHES),
    "misspelt.ttl": LIB + with_its_prefixes('\nlib:y a rdfs:Class ;\n  rdf:comment "Lost." .'),
}


def test_faults_are_reported_by_the_build_and_the_command(project, capsys):
    for name, text in FAULTY.items():
        project.write(name, text)
    page = project.write("index.rst", printing("missing.ttl", *FAULTY))
    built = project.build()
    assert [(name, line, code) for name, line, _, code in built.reports] == [
        ("broken.ttl", 2, "syntax"),
        ("index.rst", 4, "unreadable"),
        ("index.rst", 8, "invalid-option"),
        ("index.rst", 10, "unreadable"),
        ("index.rst", 12, "invalid-option"),
        ("index.rst", 12, "invalid-option"),
        ("misspelt.ttl", 4, "unknown-term"),
    ]
    assert anchors(built.page()) == ["x", "x-2", "vocabulary-2", "y"]
    assert project.build().reports == built.reports
    assert cli.main(["check", str(page)]) == 1
    output = capsys.readouterr().out
    for message in ("cannot include missing.ttl", "proc:x and lib:x both need the anchor #x", "a heading or label"):
        assert message in built.log and message in output
    assert cli.main(["check", str(project.source)]) == 1
    assert capsys.readouterr().out.count("rdf:comment is not in") == 1


def test_the_command_accepts_pages_that_use_it(project):
    assert cli.main(["check", str(library(project).source)]) == 0


def test_a_picklist_shows_labels_from_a_vocabulary_that_no_page_prints(project):
    library(project).write("processes.md", "# Processes\n")
    assert "Cyanotype (proc:p2)" in project.build().page("profile").text
