"""The diagram of a model in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.accessibility import violations
from tests.support import Project, with_prefixes

SHAPES = "ex:PotShape sh:targetClass ex:Pot ; sh:path ex:name ; sh:minCount 1 ." + "".join(
    f"[] sh:targetClass ex:Part{n} ; sh:path ex:belongsTo ; sh:class ex:Pot ." for n in range(5)
)


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("model"))
    project.configure(rdf_shapes=["shapes.ttl"])
    project.write("shapes.ttl", with_prefixes(SHAPES))
    project.write("index.rst", "Pots\n====\n\n.. rdf-model::\n\n.. rdf-properties::\n")
    return project.build().out / "index.html"


def test_on_a_phone_without_javascript_it_is_readable_and_the_keyboard_follows_a_card(visit, address):
    page = visit(address, width=375, java_script_enabled=False)
    svg = page.locator(".rdf-model svg")
    assert 12 * svg.bounding_box()["width"] / int(svg.get_attribute("width")) >= 10
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    expect(svg).to_have_accessible_description(re.compile(r"belongsTo \[0\.\.\*\] Pot"))
    page.locator(".rdf-diagram").focus()
    page.keyboard.press("Tab")
    expect(page.locator(":focus")).to_have_accessible_name("Pot")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("#class-Pot$"))


def test_it_has_the_tools_of_an_example(visit, address):
    page = visit(address)
    assert violations(page, ".rdf-model") == []
    page.get_by_role("button", name="Full screen").click()
    page.wait_for_function("document.fullscreenElement")
    assert page.locator(".rdf-panel").bounding_box()["width"] == page.evaluate("innerWidth")
    page.locator("svg a").first.click()
    page.wait_for_function("!document.fullscreenElement")
    expect(page).to_have_url(re.compile("#class-Pot$"))
