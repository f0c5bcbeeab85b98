import shutil

import pyoxigraph
import pytest
from bs4 import BeautifulSoup

from pcdm_model.cli import main
from tests.accessibility import violations
from tests.pcdm_model.test_bytes import PREFIXES, REST, exported
from tests.pcdm_model.test_exports import BOOK, write
from tests.support import run_command

DATE = "^^<http://www.w3.org/2001/XMLSchema#date>"


def page(*arguments):
    html = run_command("audit", *arguments, "--format", "html", main=main).out
    return html, BeautifulSoup(html, "html.parser")


def section(soup, name):
    [found] = [each for each in soup("section") if each.p.text.endswith(name)]
    return found


def test_each_cause_has_its_fix_and_its_works(tmp_path):
    exported(tmp_path, {"a": ("one", "dc:titel 1"), "b": (None, ""), "c": (None, "")})
    _, soup = page(tmp_path)
    assert "touch 1 Work" in soup.select_one(".verdict").text
    assert "restore it from a backup" in section(soup, "missing-bytes").select_one(".fix").text
    assert "(2 times)" in section(soup, "missing-bytes").li.text
    for name in ("missing-bytes", "unknown-term", "work-type"):
        assert (section(soup, name).bdi.text, section(soup, name).a["href"]) == ("Tide tables", REST + "w")


def test_a_misspelling_in_a_dump_is_traced_to_its_work(tmp_path):
    write(tmp_path / "all.nt", pyoxigraph.serialize(pyoxigraph.parse(path=BOOK), format=pyoxigraph.RdfFormat.N_TRIPLES))
    with (tmp_path / "all.nt").open("a") as dump:
        dump.write('<https://repo.example.org/objects/almanac/pages/2> <http://purl.org/dc/terms/titel> "Two" .\n')
    assert section(page(tmp_path)[1], "unknown-term").a["href"] == "https://repo.example.org/objects/almanac"


def test_a_sound_book():
    _, soup = page(BOOK)
    assert (soup.select_one(".verdict").text.strip(), soup("section")) == ("No findings.", [])


def test_the_text_of_the_data_stays_text(tmp_path):
    title = "<script>go()</script><img src=x> {{ 7 * 7 }}"
    write(tmp_path / "a.ttl", f'{PREFIXES}<javascript:go()> a <http://pcdm.org/works#Work> ; dc:title "{title}" .')
    _, soup = page(tmp_path)
    assert (soup.bdi.text, soup(["script", "img", "link"])) == (title, [])
    assert all(link["href"].startswith("#") for link in soup("a"))


@pytest.mark.parametrize("packing", [None, "zip"])
def test_it_names_no_person_no_closed_work_and_no_folder_of_the_machine(tmp_path, monkeypatch, packing):
    depositor = '<http://id.loc.gov/vocabulary/relators/dpt> "qwren"'
    more = f'{depositor} ; dc:date "ask qwren"{DATE}, "{"a " * 12}wren.quill@example.org{" a" * 12}"{DATE}'
    folder = exported(tmp_path / "export", {"a": ("1", more), "b": (None, "")}, "Letters (wren@example.org)")
    state = "http://fedora.info/definitions/1/0/access/ObjState#"
    closed = f'dc:title "Secret" ; dc:date "Secret day"{DATE} ; <{state}objState> <{state}inactive>'
    write(folder / "rest/closed.ttl", f"{PREFIXES}<closed> a <http://pcdm.org/works#Work> ; {closed} .")
    write(folder / "notes.doc", b"\xd0\xcf")
    monkeypatch.chdir(tmp_path)
    if packing:
        shutil.make_archive("export", packing, folder)
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    html, soup = page("../export.zip" if packing else "../export")
    assert [word for word in ("wren", "Secret", tmp_path.name, "rdf_examples") if word in html] == []
    assert all(words in soup.text for words in ("Letters", REST + "closed", "/notes.doc", "ask [left out]"))


def test_it_stays_small_and_says_what_is_cut(tmp_path):
    works = (f'<w{n}> a <http://pcdm.org/works#Work> ; dc:title "{"long " * 200}" .\n' for n in range(400))
    write(tmp_path / "a.ttl", PREFIXES + "".join(works))
    html, soup = page(tmp_path)
    cut = section(soup, "work-parent")
    assert "touches 400 Works" in cut.text
    assert f"Left out: {400 - len(cut('bdi'))} more" in cut.text
    assert (len(soup("bdi")) <= 1100, len(html) < 700_000) == (True, True)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_is_accessible_on_a_phone_with_no_network(tmp_path, visit, scheme):
    files = {"a": ("one", "dc:titel 1"), "b" * 90: (None, ""), "c": ("", "")}
    write(tmp_path / "report.html", page(exported(tmp_path / "export", files))[0])
    shown = visit(tmp_path / "report.html", width=320, color_scheme=scheme)
    assert shown.evaluate("document.documentElement.scrollWidth") == 320
    assert violations(shown, preload=True) == []
