"""Examples in other people's themes, tables and security policies."""

import pytest
from playwright.sync_api import expect

from tests.accessibility import violations
from tests.support import EX, rst, serving, with_prefixes

FONT = "node => { const style = getComputedStyle(node); return [style.fontFamily, style.fontSize, style.padding] }"


def test_in_a_table_it_is_as_wide_as_a_plain_block(visit, project):
    page = visit(project.copy("in-table").build(alone=True).out / "index.html")
    plain = page.locator("td .rdf-skip").bounding_box()["width"]
    for title in ("Turtle", "JSON-LD", "Diagram"):
        page.locator("td label", has_text=title).click()
        assert page.locator("td .rdf-example").bounding_box()["width"] >= plain, title


def test_code_and_line_numbers_have_the_themes_style(visit, project):
    built = project.copy("immaterial").build(alone=True)
    with serving(built.out) as address:
        page = visit(f"{address}index.html", permissions=["clipboard-read", "clipboard-write"])
        for part in ("td.code code", "td.linenos"):
            ours, plain = page.locator(f"[data-view=turtle] {part}"), page.locator(f".rdf-skip {part}")
            assert ours.evaluate(FONT) == plain.evaluate(FONT)
            assert ours.bounding_box()["height"] == pytest.approx(plain.bounding_box()["height"], abs=1)
        page.locator("[data-action=copy]:visible").click()
        assert page.evaluate("navigator.clipboard.readText()") == built.download("turtle")


def test_a_copied_example_has_tabs_of_its_own(visit, project):
    built = project.copy("todolist").build(alone=True)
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
    built = project.build(alone=True)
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


def test_the_arrow_keys_pan_a_diagram_and_do_not_turn_the_page(visit, project):
    project.configure(html_theme="basic", html_theme_options={"navigation_with_keys": True})
    project.write("index.rst", rst(EX + f"ex:a ex:p ex:b . ex:b ex:p {10**30} .") + "\n.. toctree::\n\n   next\n")
    project.write("next.rst", "Next\n====\n")
    page = visit(project.build(alone=True).out / "index.html", width=400)
    page.locator("label", has_text="Diagram").click()
    frame = page.locator(".rdf-diagram")
    for key in "++++++":
        frame.press(key)
    frame.evaluate("frame => frame.scrollTo(0, 0)")
    frame.press("ArrowRight")
    page.wait_for_function("document.querySelector('.rdf-diagram').scrollLeft > 0", timeout=5000)
    page.locator("h1").click()
    page.keyboard.press("ArrowRight")
    expect(page.locator("h1")).to_contain_text("Next")


@pytest.mark.parametrize("theme", ["sphinx_rtd_theme", "alabaster", "furo", "pydata_sphinx_theme", "classic"])
def test_the_title_of_the_findings_can_be_read(visit, project, theme):
    project.configure(html_theme=theme)
    broken, doubtful = EX + "ex:a ex:p 1", with_prefixes("ex:a iana:brandnew ex:b .")
    wrong = rst(broken, ":expect: syntax", directive="rdf-example::", title="")
    project.write(
        "index.rst", rst(broken) + rst(doubtful, title="") + wrong + rst(EX + "ex:a ex:p 1 {| ex:q 2 |} .", title="")
    )
    page = visit(project.build(alone=True).out / "index.html", watch_console=False)
    assert [page.locator(f".rdf-findings.{kind}").count() for kind in ("error", "warning", "note")] == [1, 1, 2]
    assert violations(page, ".rdf-findings > .admonition-title", runOnly=["color-contrast"]) == []


def test_mathjax_is_told_to_leave_examples_and_listings_alone(project):
    project.write("index.rst", rst(EX + 'ex:a ex:price "$$5 to $$8" .') + "\n:math:`x`\n\n.. rdf-namespaces::\n")
    page = project.build().page()
    texts = [*page.find_all(string=lambda text: "$$5" in text), page.select_one(".rdf-namespaces td")]
    assert len(texts) > 3
    assert all(text.find_parent(class_=name) for text in texts for name in ("mathjax_ignore", "tex2jax_ignore"))
