"""From a published example to text for its source. The site is one page, so that the editor starts once."""

import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from rdf_examples.editor.packages import FOLDER
from tests.browser.test_editor import edit, select, settled
from tests.support import EX, ROOT, Project, rst, serving, with_prefixes

FORGE = "https://forge.example.org/library/site/edit/main/"
DCTERMS = "@prefix dcterms: <http://purl.org/dc/terms/> .\n"
SKETCH = 'my:copy/{n} a my:Book ;\n    dcterms:title "Coastal atlas" ;\n    dcterms:date {year} .'
IN_REST = """\
In reST
=======

#. An item.

   .. note::

      .. code-block:: turtle
         :caption: The atlas

         @prefix dcterms: <http://purl.org/dc/terms/> .

         <atlas> a <Map> ;
             dcterms:title "In reST" .

      The text goes on.

.. rdf-example:: parts/whole.ttl

.. rdf-example:: parts/long.ttl
   :select: ex:second

.. literalinclude:: parts/sections.ttl
   :language: turtle
   :start-after: # Begin
   :end-before: # End
"""
IN_MYST = """\
# In MyST

- An item.

  > ```turtle
  > @prefix dcterms: <http://purl.org/dc/terms/> .
  >
  > <atlas> a <Map> ;
  >     dcterms:title "In a quotation" .
  > ```

```{rdf-example}
:name: in-myst

@prefix dcterms: <http://purl.org/dc/terms/> .

<atlas> a <Map> ;
\tdcterms:title "In MyST" .
```

The text goes on.
"""


def about(subject, title):
    return f'{subject} a ex:Map ;\n    dcterms:title "{title}" .\n'


@pytest.fixture(scope="module")
def site(site_url, tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("single"))
    project.write("shapes.ttl", with_prefixes("ex:lidded sh:targetClass ex:Pot ; sh:path ex:lid ; sh:minCount 1 ."))
    project.configure(rdf_shapes=["shapes.ttl"], rdf_editor=str(ROOT / FOLDER), rdf_edit_url=FORGE + "{path}")
    wrong = rst(EX + "ex:a a ex:Pot .", ":expect: lidded", directive="rdf-example::", title="")
    project.write("index.rst", rst(SKETCH) + wrong + "\n.. toctree::\n\n   rules\n   rest\n   myst\n")
    project.write("rules.rst", "Rules\n=====\n\n.. rdf-rules::\n")
    project.write("rest.rst", IN_REST)
    project.write("myst.md", IN_MYST)
    project.write("parts/whole.ttl", EX + DCTERMS + about("ex:a", "In a file"))
    project.write("parts/long.ttl", EX + DCTERMS + about("ex:first", "Hidden") + about("ex:second", "Selected"))
    section = EX + DCTERMS + about("ex:a", "In a section")
    project.write("parts/sections.ttl", f"# Before\n# Begin\n{section}# End\n# After\n")
    built = project.build("-b", "singlehtml", alone=True)
    assert (built.status, built.log) == (0, "")
    return project


@pytest.fixture(scope="module")
def single_page(visit_once, site):
    with serving(site.folder / "html") as address:
        page = visit_once(f"{address}index.html", permissions=["clipboard-read", "clipboard-write"])
        page.context.route(f"{FORGE}**", lambda route: route.fulfill(body="The forge", content_type="text/plain"))
        yield page


@pytest.fixture
def other_site(single_page):
    yield single_page
    single_page.locator(".rdf-editing").get_by_role("button", name="Reset").click()


def example_with(page, text):
    return page.locator(".rdf-example", has=page.locator("[data-view=turtle]", has_text=text))


def propose(page):
    """The address that opens, and what is on the clipboard."""
    with page.context.expect_page() as opened:
        page.get_by_role("button", name="Propose this change").click()
    opened.value.wait_for_load_state()
    address = opened.value.url
    opened.value.close()
    page.bring_to_front()
    return address, page.evaluate("navigator.clipboard.readText()")


def paste(path, steps, text):
    """Do as the page says."""
    lines = path.read_text().splitlines(keepends=True)
    chosen = re.search(r"select all of lines (\d+) to (\d+) and paste|select everything and paste", steps)
    lines[slice(int(chosen[1]) - 1, int(chosen[2])) if chosen[1] else slice(None)] = [text]
    path.write_text("".join(lines))


@pytest.mark.parametrize(
    ("title", "file", "line", "margin"),
    [
        ("In reST", "rest.rst", 11, " " * 13),
        ("In a quotation", "myst.md", 6, "  >     "),
        ("In MyST", "myst.md", 15, "\t"),
        ("In a file", "parts/whole.ttl", 1, "    "),
        ("Selected", "parts/long.ttl", 1, "    "),
        ("In a section", "parts/sections.ttl", 3, "    "),
    ],
)
def test_through_a_fault_and_its_fix_to_a_source_that_builds(other_site, site, project, title, file, line, margin):
    page, example, requests = other_site, example_with(other_site, title), []
    page.context.on("request", lambda request: requests.append(request.url))
    select(edit(page, example), f'"{title}" .')
    page.keyboard.insert_text(f'"{title}" ;')
    page.keyboard.press("Enter")
    page.keyboard.insert_text('dcterms:Creator "Zoë" .')
    expect(settled(page)).to_have_text("Findings: 1.")
    expect(example.locator(".rdf-proposal")).to_contain_text("still has findings")
    example.get_by_role("button", name="Fix").click()
    expect(settled(page)).to_contain_text("No findings.")
    assert [address for address in requests if not address.startswith("http://127.0.0.1")] == []

    address, text = propose(page)
    assert address == f"{FORGE}{file}#L{line}"
    shutil.copytree(site.source, project.source, dirs_exist_ok=True)
    paste(project.source / file, example.locator(".rdf-proposal").inner_text(), text)
    wanted = (site.source / file).read_text().replace(f'"{title}" .', f'"{title}" ;\n{margin}dcterms:creator "Zoë" .')
    assert (project.source / file).read_text() == wanted
    built = project.build("-b", "text")
    assert (built.status, built.log) == (0, "")
    assert "Zoë" in (built.out / ("myst.txt" if file == "myst.md" else "rest.txt")).read_text()


def test_a_selection_is_edited_whole_and_opens_at_what_the_page_shows(other_site):
    example = example_with(other_site, "Selected")
    area = edit(other_site, example)
    assert area.evaluate("area => area.value.slice(area.selectionStart)").startswith("ex:second a")
    assert "Hidden" in area.input_value()
    expect(example).to_contain_text("The page shows a part of this text")


def test_with_no_change_there_is_nothing_to_propose(other_site):
    edit(other_site, example_with(other_site, "In a file"))
    other_site.get_by_role("button", name="Propose this change").click()
    expect(other_site.locator(".rdf-outcome")).to_have_text("Change the text first.")
    assert len(other_site.context.pages) == 1


def test_copy_and_download_give_the_edited_text(other_site):
    page = other_site
    area = edit(page, example_with(page, "In a file"))
    area.fill(text := area.input_value().replace("In a file", "Zoë's"))
    tools = page.locator(".rdf-editing > .rdf-tools")
    tools.get_by_role("button", name="Copy", exact=True).click()
    expect(page.locator(".rdf-outcome")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == text
    with page.expect_download() as download:
        tools.get_by_role("button", name="Download").click()
    assert (download.value.suggested_filename, Path(download.value.path()).read_text()) == ("whole.ttl", text)


def test_a_change_that_would_end_its_fence_is_made_by_hand(other_site):
    example = example_with(other_site, "In MyST")
    area = edit(other_site, example)
    area.fill(area.input_value().replace('"In MyST"', '"""Code:\n```\n"""'))
    expect(example.locator(".rdf-proposal")).to_contain_text("make the same change there by hand")


def test_proposing_to_solve_an_exercise_has_a_warning(other_site):
    example = other_site.locator(".rdf-expected-invalid")
    edit(other_site, example).fill(EX + "ex:a a ex:Pot ; ex:lid 1 .")
    expect(example.locator(".rdf-proposal")).to_contain_text("This example is meant to show a mistake")


def test_in_a_single_page_the_editor_links_to_a_rule(other_site):
    page = other_site
    edit(page, page.locator(".rdf-expected-invalid"))
    expect(page.locator(".rdf-live-findings a")).to_have_attribute("href", f"{page.url}#rule-lidded")
    expect(page.locator("#rule-lidded")).to_have_count(1)


def test_a_sketch_is_edited_and_its_punctuation_is_mended(other_site):
    page = other_site
    example = page.locator(".rdf-example").first
    area = edit(page, example)
    expect(settled(page)).to_have_text("No findings. Triples: 2.")
    expect(example.locator(".rdf-not-checked")).to_contain_text("The namespace of 'my:' is made up.")
    select(area, '"Coastal atlas" ;')
    page.keyboard.type('"Coastal atlas"')
    expect(settled(page)).to_have_text("Findings: 1.")
    example.get_by_role("button", name="Fix").click()
    expect(settled(page)).to_have_text("No findings. Triples: 2.")
    assert '"Coastal atlas" ;' in area.input_value()

    # With a slip that has no one answer, the text would still not parse.
    area.fill('my:a dcterms:title "A"\n    dcterms:date 1 .\nmy:b dcterms:title red .')
    expect(settled(page)).to_have_text("Findings: 2.")
    expect(example.get_by_role("button", name="Fix")).to_have_count(0)
