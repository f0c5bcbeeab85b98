"""A long table of properties in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.accessibility import violations
from tests.support import Project, with_its_prefixes

ROWS = 40
LONG_NAMES = ["ex:numberOfUniqueIndividualsInAll", "<https://terms.example/pottery/hasCompetentAuthority>"]
NAMES = [*LONG_NAMES, *(f"ex:property{number}" for number in range(len(LONG_NAMES), ROWS))]
SHAPES = "ex:PotShape sh:targetClass ex:Pot ." + "".join(
    f"""ex:PotShape sh:property [ sh:path {name} ; sh:name "field {number}" ; sh:datatype xsd:nonNegativeInteger ;
    sh:description "What it means." ; skos:scopeNote "How to fill it in, at a length that takes some reading." ] ."""
    for number, name in enumerate(NAMES)
)
BROKEN_NAMES = "names => names.filter(name => name.getClientRects().length > 1).map(name => name.textContent)"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("properties"))
    project.configure(rdf_shapes=["shapes.ttl"], html_theme="furo")
    project.write("shapes.ttl", with_its_prefixes(SHAPES))
    project.write("index.rst", "Pots\n====\n\n.. rdf-properties::\n")
    return project.build(alone=True).out / "index.html"


def rows_to_a_screen(page):
    return ROWS * 1080 / page.locator(".rdf-property-table").bounding_box()["height"]


def test_it_can_be_scanned_and_no_name_is_broken(visit, address):
    page = visit(address, width=1440, java_script_enabled=False)
    assert rows_to_a_screen(page) > 25
    page.get_by_label("Show one line per property").check()
    assert rows_to_a_screen(page) > 40
    for width in (1440, 600, 375):
        page.set_viewport_size({"width": width, "height": 900})
        assert page.locator("td code .pre").evaluate_all(BROKEN_NAMES) == []
        assert page.locator(".rdf-property-table").evaluate("table => table.scrollWidth <= table.clientWidth")


def test_notes_unfold_one_by_one_or_all_together_and_are_printed(visit, address):
    page = visit(address)
    assert violations(page, ".rdf-properties") == []
    notes = page.locator(".rdf-notes p:visible")
    expect(notes).to_have_count(0)
    page.locator("summary").first.click()
    expect(notes).to_have_count(1)
    page.get_by_label("Show all notes").check()
    expect(notes).to_have_count(ROWS)
    page.get_by_label("Show all notes").uncheck()
    expect(notes).to_have_count(0)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(notes).to_have_count(ROWS)
