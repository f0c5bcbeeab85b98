"""Output other than a plain website."""

import json
import re
import shutil
import subprocess
from zipfile import ZipFile

import pytest

from tests.printing import assert_book_is_readable
from tests.support import EX, ROOT, lacking, rst, with_prefixes

POT = EX + r'ex:pot a ex:Teapot ; ex:lid ex:lid1 ; ex:mark "\u8336 50% & $_#" . ex:lid1 ex:colour "red" .'

LISTINGS = ("rules", "properties", "model", "terms", "namespaces", "conformance", "downloads", "editor")
# Sphinx's own, but for linkcheck, which goes out to the web.
BUILDERS = [
    *("html", "dirhtml", "singlehtml", "epub", "htmlhelp", "qthelp", "devhelp", "json", "pickle"),
    *("latex", "man", "texinfo", "text", "xml", "pseudoxml", "gettext", "changes", "dummy"),
]
# Its view is a table.
CONTAINER = """
ex:pages a ldp:DirectContainer ; ldp:membershipResource ex:album ; ldp:hasMemberRelation pcdm:hasMember ;
    ldp:contains ex:page1 ."""
GLAZES = """
ex:lid a rdf:Property ; rdfs:comment "What covers it." . ex:glaze a skos:Concept ; skos:prefLabel "Glaze" .
ex:tin a skos:Concept ; skos:broader ex:glaze ."""


@pytest.fixture
def site(project):
    project.write("shapes.ttl", with_prefixes("ex:lidded sh:targetClass ex:Teapot ; sh:path ex:lid ; sh:minCount 1 ."))
    extensions = ["rdf_examples", "pcdm_model"]
    project.configure(extensions=extensions, rdf_shapes=["shapes.ttl"], project="Pots", version="1", copyright="c")
    wrong = rst(EX + "ex:k a ex:Teapot .", ":expect: lidded", directive="rdf-example::", title="")
    project.write("deep/page.rst", rst(POT, ":caption: A pot", ":name: pot") + wrong + "\n:rdf:`ex:lid` :ref:`pot`\n")
    project.write("reference.rst", "Reference\n=========\n" + "".join(f"\n.. rdf-{name}::\n" for name in LISTINGS))
    return project


@pytest.mark.parametrize(("builder", "name"), [("dirhtml", "deep/page/index"), ("singlehtml", "index")])
def test_other_websites(site, builder, name):
    built = site.build("-b", builder)
    page = built.page(name)
    assert (built.log, len(page.select("[data-view] .rdf-diagram svg")), len(page.select("a[download]"))) == ("", 2, 6)
    assert all(((built.out / name).parent / link["href"]).is_file() for link in page.select("a[download]"))
    assert all(page.find(id=link["href"][1:]) for link in page.select(".rdf-permalink"))


def test_epub(site):
    built = site.build("-b", "epub")
    book = ZipFile(built.out / "Pots.epub")
    pictures = [name for name in book.namelist() if name.endswith(".svg")]
    page = book.read("deep/page.xhtml").decode()
    reference = book.read("reference.xhtml").decode()
    assert (built.log, len(pictures), "@context" in page, "<input" in page) == ("", 3, True, False)
    assert sum(f'src="../{name}"' in page for name in pictures) == 2
    assert sum(f'src="{name}"' in reference for name in pictures) == 1


def test_text(site):
    built = site.build("-b", "text")
    text = (built.out / "deep/page.txt").read_text()
    assert built.log == ""
    assert all(
        part in text for part in ("ex:pot a ex:Teapot", '"@context"', 'ex:lid1: ex:colour "red".', "Counter-example")
    )


@pytest.mark.parametrize("builder", BUILDERS)
def test_every_directive_with_every_builder(site, builder):
    site.write("container.rst", rst(with_prefixes(CONTAINER), directive="rdf-example::"))
    site.write("glazes.ttl", with_prefixes(GLAZES))
    site.write("glazes.rst", "Glazes\n======\n\n.. rdf-vocabulary:: glazes.ttl\n")
    built = site.build("-b", builder)
    assert (built.status, built.log) == (0, "")


def test_no_directive_is_missing_above():
    sources = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    [named] = re.findall(r"^- The directives (.*)$", sources, re.MULTILINE)
    assert set(re.findall(r"`rdf-(\w+)`", named)) == {"example", "vocabulary", *LISTINGS}


def test_a_table_in_plain_text_keeps_its_words_whole(site):
    site.write("container.rst", rst(with_prefixes(CONTAINER), directive="rdf-example::"))
    built = site.build("-b", "text")
    rows = [
        [cell.strip() for cell in line.split("|")[1:-1]]
        for name in ("reference", "container")
        for line in (built.out / f"{name}.txt").read_text().splitlines()
    ]
    assert ["Prefix", "Namespace", "Vocabulary"] in rows
    assert ['"pcdm:"', '"http://pcdm.org/models#"'] in [row[:2] for row in rows]
    assert any("ex:pages" in row for row in rows)


def test_every_link_within_a_single_page_leads_somewhere(site):
    page = site.build("-b", "singlehtml").page()
    links = {link["href"] for link in page.select("div[class*=rdf-] a[href^='#']")}
    assert "#rule-lidded" in links
    assert [link for link in links if not page.find(id=link[1:])] == []


def test_a_pdf_has_the_diagrams(site):
    site.write("tall.rst", rst((ROOT / "examples/deep-contents.ttl").read_text()))
    built = site.build("-b", "latex")
    assert (built.log, len(list(built.out.glob("_rdf/*.pdf")))) == ("", 3 + 3)  # The tall one takes three pages.
    if not (shutil.which("latexmk") and shutil.which("pdftotext")):
        lacking("there is no LaTeX: install latexmk, texlive-latex-extra, tex-gyre and poppler-utils")
    compiled = subprocess.run(
        ["latexmk", "-pdf", "-interaction=nonstopmode", "pots.tex"], cwd=built.out, capture_output=True
    )
    assert compiled.returncode == 0, compiled.stdout.decode(errors="replace")[-2000:]
    text = subprocess.run(["pdftotext", built.out / "pots.pdf", "-"], capture_output=True, text=True).stdout
    # Only a card has the name on a line of its own.
    assert "ex:lid1" in text.splitlines()
    assert_book_is_readable(built.out / "pots.pdf")


def test_search_finds_terms_but_not_the_markup_of_views(site):
    index = (site.build().out / "searchindex.js").read_text()
    terms = json.loads(index[index.index("(") + 1 : index.rindex(")")])["terms"]
    on_page = {term for term, pages in terms.items() if pages == 0 or (isinstance(pages, list) and 0 in pages)}
    assert {"teapot", "red"} <= on_page
    assert not on_page & {"context", "graph", "svg", "prefix", "diagram", "download"}


def test_a_link_survives_edits_elsewhere_on_the_page(project):
    project.write("index.rst", rst(POT))
    [before] = project.build().examples
    project.write("index.rst", rst(EX + "ex:pot ex:p 1 .", title="Another title") + rst(POT, title=""))
    assert project.build("-E").examples[1]["id"] == before["id"]
