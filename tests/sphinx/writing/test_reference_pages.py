"""The directives that are made from the whole site."""

import json
from zipfile import ZipFile

import pytest

from tests.support import EX, rst, with_prefixes

DC = "@prefix dc: <http://purl.org/dc/elements/1.1/> .\n@prefix unused: <urn:u:> .\n"
REFERENCE = """\
Reference
=========

.. rdf-namespaces::

.. rdf-terms::

   dc:title  What it is called.

.. rdf-conformance::

.. rdf-downloads::

.. rdf-rules::
"""


@pytest.fixture
def site(project):
    shapes = """ex:titled sh:targetClass ex:Pot ; sh:path dc:title ; sh:minCount 1 .
        ex:untested sh:targetClass ex:Jug ; sh:nodeKind sh:IRI ."""
    project.write("shapes.ttl", with_prefixes(shapes))
    project.configure(rdf_shapes=["shapes.ttl"])
    good = rst(EX + DC + 'ex:k a ex:Pot ; dc:title "t" ; dc:relation ex:j .', ":name: good", title="Pots")
    bad = rst(
        EX + DC + "ex:k a ex:Pot ; dc:date 1 .", ":name: bad", ":expect: titled", directive="rdf-example::", title=""
    )
    project.write("pots.rst", good + bad + "\n:rdf:`dc:title`\n")
    project.write("reference.rst", REFERENCE)
    return project


def cells(page, kind):
    return [[cell.text for cell in row.select("td")] for row in page.select(f".rdf-{kind} tbody tr")]


def test_the_listings(site):
    built = site.build()
    page = built.page("reference")
    assert built.log == ""
    assert [row[0] for row in cells(page, "namespaces")] == ["dc:", "ex:"]
    assert [term.text for term in page.select(".rdf-terms dt")] == ["dc:relation", "dc:title", "ex:Pot"]
    entry = page.select_one("dt:has(#rdf-dc-title) + dd")
    assert entry.p.text == "What it is called."
    assert [link["href"] for link in entry.select("a")][1:] == ["#rule-titled", "pots.html#good"]
    assert built.page("pots").select_one("p a:has(.rdf-term)")["href"] == "reference.html#rdf-dc-title"
    assert [row[1:] for row in cells(page, "conformance")] == [["Pots", "Pots (2)"], ["None", "None"]]


def test_the_downloads(site):
    built = site.build()
    shapes, context, archive = (built.out / link["href"] for link in built.page("reference").select(".rdf-downloads a"))
    assert "ex:titled" in shapes.read_text()
    assert json.loads(context.read_text())["@context"]["dc:relation"] == {"@type": "@id"}
    assert "dc:title" not in context.read_text()
    turtle = [name for name in ZipFile(archive).namelist() if name.endswith(".ttl")]
    assert turtle == ["examples/pots/good.ttl", "counter-examples/pots/bad.ttl"]


def test_they_follow_edits_to_other_pages(site):
    site.build()
    site.write("jugs.rst", rst(EX + "ex:j a ex:Jug .", title="Jugs"))
    assert cells(site.build().page("reference"), "conformance")[1][1] == "Jugs"


def test_an_example_on_another_page_follows_that_pages_title(site):
    site.write("jugs.rst", rst(EX + "ex:j a ex:Jug .", ":caption: A tall jug", title="Jugs"))
    assert cells(site.build().page("reference"), "conformance")[1][1] == "Jugs \u203a A tall jug"


def test_many_examples_are_folded_and_linked_by_their_titles(site):
    jug = EX + "ex:j a ex:Jug ."
    site.write("jugs.rst", rst(jug, title="Jugs") + "".join(rst(jug, f":caption: Jug {n}", title="") for n in "ABC"))
    page = site.build().page("reference")
    for kind in ("terms", "conformance"):
        [folded] = page.select(f".rdf-{kind} details")
        assert folded.summary.text == "Show 4 examples"
        assert [link.text for link in folded.select("a")] == ["Jugs", "Jug A", "Jug B", "Jug C"]
