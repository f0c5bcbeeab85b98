"""Built pages in Chromium, opened from file://."""

import re

import pytest
from playwright.sync_api import expect

from tests.accessibility import serious_violations, violations
from tests.printing import assert_book_is_readable
from tests.support import EX, ROOT, Project, rst, with_prefixes

THEMES = ["furo", "alabaster", "sphinx_rtd_theme", "pydata_sphinx_theme"]
SMALL = (ROOT / "examples/overview.ttl").read_text()
LONG = "http://repository.example.org/rest/3b/6f/c3/25/0b6fc325-f6ca-41d8-b91e-8c5db3be8c13/objects/3/pages/page_"
# Six cards, in shapes that are hard to fit into a column.
DESCRIBED = (
    'a ex:Thing ; ex:aLongPropertyName "WWWW 茶茶 and a literal that goes on for long enough to be wrapped twice over"'
)
AWKWARD = [
    "ex:top ex:has "
    + ", ".join(f"<{LONG}{n}>" for n in range(5))
    + " ."
    + "".join(f"<{LONG}{n}> {DESCRIBED} ." for n in range(5)),
    "".join(f"ex:n{n} {DESCRIBED} ." for n in range(6)),
    "".join(f"ex:n{n} {DESCRIBED} ." for n in range(6))
    + "".join(f"ex:n{n} ex:next ex:n{n + 1} . ex:n{n + 1} ex:prev ex:n{n} ." for n in range(5)),
    "".join(f"ex:n{a} ex:isRelatedSomehowTo ex:n{b} ." for a in range(6) for b in range(6)),
]
MENTIONS = "ex:a ex:by ex:ann ; ex:title [ a ex:Title ; ex:by ex:ann ] ."
WIDE = "ex:top ex:has " + ", ".join(f"ex:aResourceWithAName{n}" for n in range(4)) + " ."
PROFILE = f"""ex:S sh:targetClass ex:Pot ; sh:property [ sh:path <{LONG}> ; sh:minCount 1 ; sh:severity sh:Warning ;
    sh:description "What it means, at enough length to be wrapped on a phone." ;
    sh:or ( [ sh:pattern "{"[0-9]" * 30}" ] [ sh:class ex:Pot ] ) ] ."""
SHOW_DIAGRAMS = "document.querySelectorAll('.rdf-tab[value=diagram]').forEach(tab => tab.checked = true)"
MEASURE = """[...document.querySelectorAll('.rdf-diagram')].map(frame => {
    const svg = frame.querySelector('svg');
    return {
        id: frame.closest('[id]').id,
        cards: svg.querySelectorAll('.rdf-card').length,
        text: 12 * svg.getBoundingClientRect().width / svg.viewBox.baseVal.width,
        whole: frame.scrollWidth <= frame.clientWidth && frame.scrollHeight <= frame.clientHeight,
        overflowing: [...svg.querySelectorAll('.rdf-card text')].filter(text => {
            const [inner, outer] = [text, text.closest('.rdf-card').querySelector('.rdf-outline')]
                .map(node => node.getBoundingClientRect());
            return inner.left < outer.left || inner.right > outer.right
                || inner.top < outer.top || inner.bottom > outer.bottom;
        }).map(text => text.textContent),
    };
})"""


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    built = {}

    def site(theme="furo"):
        if theme not in built:
            project = Project(tmp_path_factory.mktemp(theme))
            project.configure(
                html_theme=theme, html_title="Test", html_context={"default_mode": "auto"}, rdf_shapes=["shapes.ttl"]
            )
            project.write("shapes.ttl", with_prefixes(PROFILE))
            project.write("profile.rst", ":orphan:\n\nProfile\n=======\n\n.. rdf-properties::\n")
            large = rst((ROOT / "examples/deep-contents.ttl").read_text(), ":name: large", title="")
            wrong = rst(EX + "ex:a ex:p 1", ":expect: syntax", ":caption: Wrong", directive="rdf-example::", title="")
            project.write(
                "index.rst", rst(SMALL, ":name: small", ":linenos:") + large + wrong + "\n.. toctree::\n\n   awkward\n"
            )
            project.write("awkward.rst", "Awkward\n=======\n" + "".join(rst(EX + body, title="") for body in AWKWARD))
            mentions = rst(EX + MENTIONS, ":name: mentions") + rst(EX + WIDE, ":name: wide", title="")
            project.write("mentions.rst", ":orphan:\n\n" + mentions)
            built[theme] = project.build(alone=True)  # Some themes change Sphinx for the whole process.
            assert built[theme].log == ""
        return built[theme].out

    return site


def choose(page, example, title):
    page.locator(f"#{example} label", has_text=title).click()
    return page.locator(f"#{example} .rdf-panel:visible")


def test_tabs_work_without_javascript(visit, sites):
    page = visit(sites() / "index.html", java_script_enabled=False)
    expect(page.locator("#small .rdf-panel:visible")).to_contain_text("@prefix ex:")
    assert page.locator("#small .rdf-prefixes").bounding_box()["height"] > 50
    expect(choose(page, "small", "JSON-LD")).to_contain_text('"@context"')
    expect(choose(page, "small", "Diagram").locator("svg")).to_have_accessible_description(
        re.compile(r"ex:proxy: a ore:Proxy; ore:proxyIn ex:work; ore:proxyFor ex:page\.")
    )


def test_the_keyboard_reaches_tabs_and_cards(visit, sites):
    page = visit(sites() / "index.html")
    page.locator("#small .rdf-tab").first.focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    for _ in range(7):  # Five buttons, the frame, then the first card.
        page.keyboard.press("Tab")
    expect(page.locator(":focus")).to_have_accessible_name("ex:collection: show in the Turtle")
    page.keyboard.press("Enter")
    expect(page.locator("[data-view=turtle] :focus")).to_have_text("ex:collection")


def test_the_choice_of_tab_is_remembered(visit, sites):
    page = visit(sites() / "index.html")
    choose(page, "large", "JSON-LD")
    expect(page.locator("#large label").first).to_be_in_viewport()
    page.goto((sites() / "awkward.html").as_uri())
    expect(page.locator("[data-view=jsonld]:visible")).to_have_count(len(AWKWARD))


def test_pointing_highlights_a_resource_in_every_view_and_a_card_leads_to_its_turtle(visit, sites):
    page = visit(sites() / "index.html")
    page.locator("#small [data-view=turtle] [data-rdf]", has_text="ex:page").first.hover()
    expect(page.locator("#small [data-view=turtle] .rdf-active")).to_have_text(["ex:page"] * 4)
    expect(page.locator("#small [data-view=jsonld] .rdf-active")).to_have_count(4)
    expect(page.locator("#small .rdf-card.rdf-active")).to_contain_text("pcdmworks:FileSet")
    choose(page, "large", "Diagram").locator(".rdf-card", has_text="6.jpg").click()
    subject = page.locator("#large [data-rdf-subject].rdf-active")
    expect(subject).to_have_text("files:6.jpg")
    expect(subject).to_be_in_viewport()


def test_links(visit, sites):
    page = visit(sites() / "index.html")
    expect(page.locator("#small pre a", has_text="pcdm:File")).to_have_attribute("href", "http://pcdm.org/models#File")
    page.locator("#large .rdf-permalink").click()
    assert page.url.endswith("index.html#large/turtle")


def test_folded_prefixes_are_copied_and_line_numbers_are_not(visit, sites):
    page = visit(sites() / "index.html", permissions=["clipboard-read", "clipboard-write"])
    prefixes = page.locator("#small .rdf-prefixes")
    assert prefixes.bounding_box()["height"] <= 1
    page.locator("#small [data-action=copy]:visible").click()
    expect(page.locator("#small [data-action=copy]:visible")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == SMALL
    select_all = "pre => { getSelection().selectAllChildren(pre); return getSelection().toString() }"
    assert "@prefix ore:" in page.locator("#small pre").first.evaluate(select_all)
    page.locator("#small [data-action=prefixes]").click()
    assert prefixes.bounding_box()["height"] > 50


def test_zoom_pan_and_full_screen(visit, sites):
    page = visit(sites() / "index.html")
    panel = choose(page, "large", "Diagram")
    frame, svg = panel.locator(".rdf-diagram"), panel.locator("svg")
    opened = svg.bounding_box()["width"]
    panel.get_by_role("button", name="Zoom in").click()
    assert svg.bounding_box()["width"] == pytest.approx(opened * 1.25, abs=1)

    frame.hover()
    before, box = svg.bounding_box(), frame.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 - 60, box["y"] + box["height"] / 2 - 80, steps=4)
    page.mouse.up()
    assert (svg.bounding_box()["x"], svg.bounding_box()["y"]) == pytest.approx(
        (before["x"] - 60, before["y"] - 80), abs=2
    )

    panel.get_by_role("button", name="Full screen").click()
    page.wait_for_function("document.fullscreenElement")
    assert panel.bounding_box()["width"] == page.evaluate("innerWidth")
    panel.get_by_role("button", name="Fit").click()
    assert frame.evaluate("frame => frame.scrollHeight <= frame.clientHeight")
    panel.get_by_role("button", name="Close").click()
    page.wait_for_function("!document.fullscreenElement")
    assert panel.bounding_box()["width"] < 800


def assert_readable(page):
    page.evaluate(SHOW_DIAGRAMS)
    for diagram in page.evaluate(MEASURE):
        assert diagram["text"] >= 10, diagram
        assert diagram["overflowing"] == [], diagram
        assert diagram["whole"], diagram


@pytest.mark.parametrize("theme", THEMES)
def test_six_cards_show_whole_in_any_theme_and_font(visit, sites, theme):
    page = visit(sites(theme) / "awkward.html")
    assert [diagram["cards"] for diagram in page.evaluate(MEASURE)] == [6] * len(AWKWARD)
    assert_readable(page)
    page.add_style_tag(content="svg text { font-family: monospace }")
    assert_readable(page)


def test_every_diagram_in_the_guidelines_is_readable_and_no_page_scrolls_sideways(visit, guidelines):
    page = visit(guidelines.out / "index.html")
    for path in sorted(guidelines.out.rglob("*.html")):
        page.set_viewport_size({"width": 1280, "height": 900})
        page.goto(path.as_uri())
        assert_readable(page)
        page.set_viewport_size({"width": 375, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, path.name
        assert all(diagram["text"] >= 10 for diagram in page.evaluate(MEASURE)), path.name


@pytest.mark.parametrize("has_script", [True, False])
def test_on_a_phone_a_wide_diagram_is_readable_and_scrolls(visit, sites, has_script):
    page = visit(sites() / "index.html", width=375, java_script_enabled=has_script)
    panel = choose(page, "large", "Diagram")
    assert 12 * panel.locator("svg").bounding_box()["width"] / int(panel.locator("svg").get_attribute("width")) >= 10
    last_column = panel.locator(".rdf-card", has_text="files:1.jpg")
    assert last_column.bounding_box()["x"] > 375
    last_column.scroll_into_view_if_needed()
    assert (last_column.bounding_box()["x"] < 375, page.evaluate("scrollX")) == (True, 0)


def test_on_a_phone_a_diagram_opens_at_its_top_card(visit, sites):
    page = visit(sites() / "mentions.html", width=375)
    expect(choose(page, "wide", "Diagram").locator(".rdf-named")).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("width", [375, 1280])
@pytest.mark.parametrize("example", ["small", "large"])
def test_full_screen_enlarges_a_diagram_until_it_is_closed(visit, sites, example, width):
    page = visit(sites() / "index.html", width=width)
    panel = choose(page, example, "Diagram")
    opened = panel.locator("svg").bounding_box()["width"]
    panel.get_by_role("button", name="Full screen").click()
    page.wait_for_function(f"document.fullscreenElement?.querySelector('svg').clientWidth >= {opened * 1.24}")
    panel.get_by_role("button", name="Close").click()
    page.wait_for_function("!document.fullscreenElement")
    assert panel.locator("svg").bounding_box()["width"] == pytest.approx(opened, abs=1)


def test_a_mentioned_resource_and_a_blank_node_are_linked_to_the_turtle(visit, sites):
    page = visit(sites() / "mentions.html", color_scheme="dark")
    panel = choose(page, "mentions", "Diagram")
    node = panel.locator(".rdf-card", has_text="ex:ann")
    assert node.locator(".rdf-outline").evaluate(
        "node => getComputedStyle(node).stroke == getComputedStyle(node).color"
    )
    assert serious_violations(page, "#mentions") == []
    node.hover()
    expect(panel.locator(".rdf-edge.rdf-active")).to_have_count(2)
    node.click()
    expect(page.locator("#mentions [data-view=turtle] :focus")).to_have_text("ex:ann")
    choose(page, "mentions", "Diagram").get_by_role("button", name="a ex:Title: show in the Turtle").click()
    expect(page.locator("#mentions [data-view=turtle] :focus")).to_have_text("[")


@pytest.mark.parametrize("theme", THEMES)
def test_a_phone_has_no_sideways_scroll(visit, sites, theme):
    page = visit(sites(theme) / "index.html", width=375)
    for title in ("Turtle", "JSON-LD", "Diagram"):
        choose(page, "large", title)
        assert page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.parametrize("theme", THEMES)
def test_a_table_of_properties_shows_whole_in_any_theme_and_on_a_phone(visit, sites, theme):
    page = visit(sites(theme) / "profile.html", color_scheme="dark")
    table = page.locator(".rdf-property-table")
    for width in (1280, 375):
        page.set_viewport_size({"width": width, "height": 900})
        outer = page.locator(".rdf-properties").last.bounding_box()
        cells = [cell.bounding_box() for cell in table.locator("td").all()]
        assert all(outer["x"] <= cell["x"] < cell["x"] + cell["width"] <= outer["x"] + outer["width"] for cell in cells)
        assert table.evaluate("table => table.scrollWidth <= table.clientWidth")
        assert (cells[5]["y"] >= cells[2]["y"] + cells[2]["height"], len(cells)) == (True, 6)
    expect(table.get_by_role("columnheader")).to_have_count(6)
    if theme == "furo":  # Colours are the theme's own, so one theme will do.
        assert violations(page, ".rdf-property-table") == []


@pytest.mark.parametrize(("scheme", "is_light_text"), [("light", False), ("dark", True)])
def test_diagrams_follow_the_theme(visit, sites, scheme, is_light_text):
    page = visit(sites() / "index.html", color_scheme=scheme)
    text = choose(page, "small", "Diagram").locator(".rdf-card text").first
    fill = text.evaluate("node => getComputedStyle(node).fill")
    assert (int(fill.removeprefix("rgb(").split(",")[0]) > 128) == is_light_text


@pytest.fixture(scope="module")
def short_page(visit_once, sites):
    page = visit_once(sites() / "index.html")
    page.locator("#large").evaluate("large => large.remove()")  # It has nothing that the small one lacks.
    return page


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("title", ["Turtle", "JSON-LD", "Diagram"])
def test_axe_finds_nothing_serious(short_page, scheme, title):
    page = short_page
    page.emulate_media(color_scheme=scheme)
    choose(page, "small", title)
    page.mouse.move(0, 0)
    assert serious_violations(page, ".rdf-example") == []


def test_print_has_every_view(visit, sites):
    page = visit(sites() / "index.html")
    page.emulate_media(media="print")
    expect(page.locator("#large .rdf-panel:visible")).to_have_count(3)
    assert page.locator("#large .rdf-prefixes").bounding_box()["height"] > 50
    assert page.locator("#large .rdf-diagram").evaluate("frame => frame.scrollWidth <= frame.clientWidth")


@pytest.mark.parametrize(("theme", "has_script"), [*((theme, True) for theme in THEMES), ("furo", False)])
def test_a_tall_diagram_prints_on_several_pages_and_is_readable(visit, sites, tmp_path, theme, has_script):
    page = visit(sites(theme) / "index.html", java_script_enabled=has_script)
    page.pdf(path=tmp_path / "page.pdf", format="A4", margin=dict.fromkeys(("top", "right", "bottom", "left"), "1cm"))
    assert_book_is_readable(tmp_path / "page.pdf")
    expect(page.locator("#large svg")).to_have_count(1)
