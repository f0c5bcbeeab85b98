"""Links to an example's views, and a site's search, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.support import Project, rst, serving, with_its_prefixes

SHAPES = """
ex:ProxyShape sh:targetClass ore:Proxy ; sh:property ex:proxy-place, [ sh:path ex:glaze ], [ sh:path rdf:type ],
    [ sh:path ex:age ; sh:minInclusive 0 ; sh:severity sh:Info ] .
ex:proxy-place sh:path ore:proxyIn ; sh:maxCount 1 .
"""
FILLER = "".join(f"ex:filler{number} ex:number {number} .\n" for number in range(60))
PROXY = "ex:p a ore:Proxy ; ore:proxyIn ex:book ; ebucore:duration 5 ."
LONG_TITLE = 'ex:p dcterms:title "' + "a long title that is cut short, " * 9 + 'with zebra at its end" .'


def example(turtle, name, *options):
    options = (f":name: {name}", f":caption: {name}", *options)
    return rst(with_its_prefixes(turtle), *options, directive="rdf-example::", title="")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("links"))
    project.configure(rdf_shapes=["shapes.ttl"], html_theme="furo")
    project.write("shapes.ttl", with_its_prefixes(SHAPES))
    project.write("parts/whole.ttl", with_its_prefixes("ex:p a ore:Proxy ; ex:glaze 1 .\n\nex:q ex:number 1 .\n"))
    examples = [
        example(FILLER + PROXY, "long"),
        example(PROXY + LONG_TITLE, "pinned", ":views: diagram turtle"),
        example(PROXY, "json", ":views: diagram jsonld"),
        example("ex:p a ore:Proxy ; ex:age -1 .", "noted"),
        example("ex:p a ore:Proxy ; ex:glaze 1 .", "arrows", ":views: diagram", ":relationships-only:"),
        example("ex:p a ore:Proxy ; ex:glaze 1 .", "cards", ":views: diagram"),
        "\n.. rdf-example:: parts/whole.ttl\n   :select: ex:q\n   :name: excerpt\n",
    ]
    project.write("examples.rst", "Examples\n========\n" + "".join(examples))
    project.write("proxy.rst", "Proxy\n=====\n\n.. rdf-properties::\n\n" + example(PROXY, "beside"))
    project.write("terms.rst", "Terms\n=====\n\n.. rdf-terms::\n")
    project.write("conformance.rst", "Conformance\n===========\n\n.. rdf-conformance::\n")
    project.write("about.rst", "About\n=====\n\nIt mentions proxyIn, and the rule proxy-place.\n")
    built = project.build(alone=True)
    assert built.status == 0, built.log
    with serving(built.out) as address:
        yield address


def box(page, name):
    return page.locator(f"#{name} .rdf-example")


def shown_view(page, name):
    return box(page, name).locator(".rdf-panel:visible")


def row(page, anchor):
    return page.locator(f"tr:has(#class-Proxy-{anchor})")


def follow_from_row(page, anchor, name):
    row(page, anchor).locator("details").evaluate_all("all => all.forEach(details => details.open = true)")
    row(page, anchor).get_by_role("link", name=name).click()


def search(page, site, words):
    page.goto(f"{site}search.html?q={words}")
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    return page.locator("ul.search > li > a")


@pytest.mark.parametrize(("title", "view"), [("Diagram", "diagram"), ("Turtle", "turtle")])
def test_a_link_carries_its_view_and_leaves_the_receivers_preference(visit, site, title, view):
    sender = visit(f"{site}examples.html")
    box(sender, "noted").locator("label", has_text=title).click()
    box(sender, "noted").locator(".rdf-permalink").click()
    assert sender.url == f"{site}examples.html#noted/{view}"
    receiver = visit(f"{site}proxy.html")
    receiver.locator("label", has_text="JSON-LD").click()
    receiver.goto(sender.url)
    expect(shown_view(receiver, "noted")).to_have_attribute("data-view", view)
    expect(shown_view(receiver, "noted")).to_be_in_viewport()
    expect(shown_view(receiver, "long")).to_have_attribute("data-view", "jsonld")


def test_plain_outdated_and_broken_links_open_the_usual_view(visit, site):
    for fragment in ("noted", "noted/gone", "noted/turtle/ex:gone"):
        page = visit(f"{site}examples.html#{fragment}")
        expect(shown_view(page, "noted")).to_have_attribute("data-view", "turtle")
        expect(shown_view(page, "noted")).to_be_in_viewport()
    expect(visit(f"{site}examples.html#noted/%E0").locator("h1")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("anchor", "name", "marked"),
    [
        ("proxyIn", "long", "ore:proxyIn"),
        ("proxyIn", "pinned", "ore:proxyIn"),
        ("proxyIn", "json", '"ore:proxyIn"'),
        ("type", "pinned", "a"),
    ],
)
def test_a_link_from_a_row_shows_the_property(visit, site, anchor, name, marked):
    page = visit(f"{site}proxy.html")
    page.locator("label", has_text="Diagram").click()
    follow_from_row(page, anchor, name)
    expect(box(page, name).locator(".rdf-linked")).to_have_text([marked])
    expect(page.locator(".rdf-linked")).to_be_in_viewport()


def test_a_link_within_the_page_can_be_followed_twice(visit, site):
    page = visit(f"{site}proxy.html")
    for _ in range(2):
        page.locator("label", has_text="Diagram").click()
        follow_from_row(page, "proxyIn", "beside")
        expect(page.locator(".rdf-linked")).to_be_in_viewport()


def test_without_a_script_a_link_from_a_row_leads_to_the_example(visit, site):
    page = visit(f"{site}proxy.html", java_script_enabled=False)
    row(page, "age").get_by_role("link", name="noted").click()
    expect(box(page, "noted")).to_be_in_viewport()


def test_a_row_does_not_link_to_an_example_that_leaves_its_property_out(visit, site):
    page = visit(f"{site}proxy.html")
    expect(row(page, "glaze").locator("[data-rdf-terms]")).to_have_text(["cards"])
    follow_from_row(page, "glaze", "cards")
    expect(shown_view(page, "cards").locator("text", has_text="ex:glaze")).to_be_in_viewport()


def test_an_example_with_a_note_counts_as_a_use(visit, site):
    page = visit(f"{site}conformance.html")
    expect(page.locator(".rdf-conformance")).to_be_visible()
    expect(page.locator(".rdf-unused")).to_have_count(0)
    page.goto(f"{site}terms.html")
    page.locator("dt:has(#rdf-ex-age) + dd").get_by_role("link", name="noted").click()
    expect(box(page, "noted").locator(".rdf-findings.note")).to_be_visible()
    expect(page.locator(".rdf-linked")).to_have_text(["ex:age"])


def test_search_puts_objects_first_and_opens_them_at_their_entries(visit, site):
    page = visit(f"{site}index.html")
    for words in ("proxyIn", "ore:proxyIn"):
        first = [link.get_attribute("href") for link in search(page, site, words).all()[:2]]
        assert sorted(first) == ["proxy.html#class-Proxy-proxyIn", "terms.html#rdf-ore-proxyIn"]
    page.get_by_role("link", name="ore:proxyIn", exact=True).click()
    expect(page.locator("dt:has(:target)")).to_have_text("ore:proxyIn")
    expect(page.locator("dt:has(:target)")).to_be_in_viewport()
    expect(search(page, site, "proxy-place").first).to_have_attribute("href", "proxy.html#rule-proxy-place")


def test_highlighting_goes_on_past_a_diagram_and_hides_no_word(visit, site):
    page = visit(f"{site}examples.html?highlight=zebra duration")
    expect(box(page, "pinned").locator("svg title", has_text="zebra")).to_have_count(1)
    expect(box(page, "json").locator("pre .highlighted")).to_have_text(["duration"])
    behind_word = box(page, "pinned").locator("rect.highlighted").first
    expect(behind_word).to_have_css("fill", re.compile(r"rgba\(.*, 0\.\d+\)"))


def test_a_snippet_keeps_words_apart_and_has_no_tooltips(visit, site):
    page = visit(f"{site}index.html")
    search(page, site, "zebra")
    expect(page.locator("p.context")).to_contain_text("zebra")
    read = "async page => Search.htmlToText(await (await fetch(page)).text())"
    text = page.evaluate(read, "examples.html")
    assert text.count("zebra") == 1
    assert not re.search(r"\webucore:|\wex:|(Turtle|JSON-LD|Diagram|Link to this example)[\w@{]", text)
    assert not re.search(r"Show \d+ examples[A-Za-z]", page.evaluate(read, "proxy.html"))
