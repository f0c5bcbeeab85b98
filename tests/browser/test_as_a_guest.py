"""Examples in other people's themes, tables and security policies."""

import pytest
from playwright.sync_api import expect

from tests.support import EX, rst, serving

FONT = "node => { const style = getComputedStyle(node); return [style.fontFamily, style.fontSize, style.padding] }"


def test_in_a_table_it_is_as_wide_as_a_plain_block(visit, project):
    page = visit(project.copy("in-table").build(hash_seed=0).out / "index.html")
    plain = page.locator("td .rdf-skip").bounding_box()["width"]
    for title in ("Turtle", "JSON-LD", "Diagram"):
        page.locator("td label", has_text=title).click()
        assert page.locator("td .rdf-example").bounding_box()["width"] >= plain, title


def test_code_and_line_numbers_have_the_themes_style(visit, project):
    built = project.copy("immaterial").build(hash_seed=0)
    with serving(built.out) as address:
        page = visit(f"{address}index.html", permissions=["clipboard-read", "clipboard-write"])
        for part in ("td.code code", "td.linenos"):
            ours, plain = page.locator(f"[data-view=turtle] {part}"), page.locator(f".rdf-skip {part}")
            assert ours.evaluate(FONT) == plain.evaluate(FONT)
            assert ours.bounding_box()["height"] == pytest.approx(plain.bounding_box()["height"], abs=1)
        page.locator("[data-action=copy]:visible").click()
        assert page.evaluate("navigator.clipboard.readText()") == built.download("turtle")


def test_a_copied_example_has_tabs_of_its_own(visit, project):
    built = project.copy("todolist").build(hash_seed=0)
    ids = [node["id"] for node in built.page().select("[id]")]
    assert len(ids) == len(set(ids))
    page = visit(built.out / "index.html", java_script_enabled=False)
    expect(page.locator("[data-view=turtle]:visible")).to_have_count(2)
    page.locator("label", has_text="Diagram").last.click()
    assert [panel.get_attribute("data-view") for panel in page.locator(".rdf-panel:visible").all()] == [
        "turtle",
        "diagram",
    ]


def test_nothing_needs_an_inline_style_or_script_and_the_buttons_are_translated(visit, project):
    project.configure(html_theme="basic", language="de", html_sidebars={"**": []}, templates_path=["parts"])
    # The theme's own bars have inline styles.
    blocks = "".join(f"{{% block {name} %}}{{% endblock %}}" for name in ("relbar1", "relbar2"))
    project.write("parts/layout.html", '{% extends "!layout.html" %}' + blocks)
    project.write("index.rst", rst(EX + "ex:a ex:p ex:b . ex:b ex:p 1 .", ":linenos:"))
    built = project.build(hash_seed=0)
    assert built.page().select(".rdf-example [style], .rdf-example[style]") == []
    # Playwright itself needs eval.
    with serving(
        built.out, {"Content-Security-Policy": "default-src 'self'; script-src 'self' 'unsafe-eval'"}
    ) as address:
        page = visit(f"{address}index.html")
        page.locator("label", has_text="Diagramm").click()
        opened = page.locator("svg").bounding_box()["width"]
        page.get_by_role("button", name="Vergrößern").click()
        assert page.locator("svg").bounding_box()["width"] > opened
        visit(address + built.examples[0]["files"]["svg"])
