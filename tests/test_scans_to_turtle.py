"""The walkthrough's script, without Fedora. tests/fedora/test_walkthrough.py follows the whole page."""

import json
import sys
from pathlib import Path

import pytest
from rdflib import DC, Graph

from examples import scans_to_turtle
from examples.sample_scans import page_image, write_scans
from pcdm_model import cli
from tests.support import run_command

RIGHTS = "http://rightsstatements.org/vocab/NoC-US/1.0/"
WORKS = f"""id,title,pages,date,format,type,publisher,rights
almanac,"Marées, ""vives""\",11,1902,book,Text,Example Library,{RIGHTS}
dues,Harbour dues,1,,leaflet,Text,Example Library,{RIGHTS}
"""
CONTENTS = """work,title,first,last
almanac,Spring tides,page-2.png,page-3.png
almanac,Neap tides,page-9.png,page-11.png
"""


@pytest.fixture(autouse=True)
def batch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["scans_to_turtle.py", "works.csv", "contents.csv", "scans", "batch.ttl"])
    Path("works.csv").write_text(WORKS, "utf-8")
    Path("contents.csv").write_text(CONTENTS)
    write_scans(Path("scans/almanac"), 11)
    write_scans(Path("scans/dues"), 1)


def convert():
    scans_to_turtle.main()
    return Graph().parse("batch.ttl")


def refusal():
    with pytest.raises(SystemExit) as stop:
        scans_to_turtle.main()
    assert not Path("batch.ttl").exists()
    return stop.value.code.replace("\\", "/")


def manifest(name):
    convert()
    ran = run_command("manifest", "batch.ttl", "--resource", f"https://example.org/{name}", main=cli.main)
    assert (ran.status, ran.err.count("\n"), "assumed to be public" in ran.err) == (0, 1, True)
    return json.loads(ran.out)


def image_of(canvas):
    return canvas["items"][0]["items"][0]["body"]["id"]


def test_the_batch_passes_a_strict_audit():
    convert()
    ran = run_command("audit", "batch.ttl", "--strict", main=cli.main)
    assert ran.status == 0, ran.out
    assert "1 Collection, 2 Works, 12 pages, 24 Files, 14 Proxies, 2 Ranges" in ran.out


def test_the_pages_are_in_natural_order_with_their_sizes_and_text():
    canvases = manifest("almanac")["items"]
    assert [(image_of(page), page["seeAlso"][0]["id"], page["width"], page["height"]) for page in canvases] == [
        (f"{stem}.png", f"{stem}.txt", 420, 600)
        for stem in (f"https://files.example.org/almanac/page-{number}" for number in range(1, 12))
    ]


def test_a_chapter_has_every_page_from_its_first_to_its_last():
    book = manifest("almanac")
    numbers = {canvas["id"]: number for number, canvas in enumerate(book["items"], 1)}
    chapters = [(part["label"]["en"], [numbers[page["id"]] for page in part["items"]]) for part in book["structures"]]
    assert chapters == [(["Spring tides"], [2, 3]), (["Neap tides"], [9, 10, 11])]


def test_a_file_name_is_escaped_and_other_files_are_ignored():
    for name in ("page-1.png", "page-1.txt"):
        Path("scans/dues", name).unlink()
    for name in ("côte #1.PNG", "._côte #1.PNG", "Thumbs.db", "côte #1.tif"):
        Path("scans/dues", name).write_bytes(page_image(1))
    assert list(map(image_of, manifest("dues")["items"])) == ["https://files.example.org/dues/c%C3%B4te%20%231.PNG"]


def with_separator(separator):
    return WORKS.replace(",", separator).replace(f"Marées{separator}", "Marées,")


SAVED = {
    "CSV UTF-8": WORKS.replace("\n", "\r\n").encode("utf-8-sig"),
    "CSV in Windows-1252": WORKS.encode("cp1252"),
    "Unicode text": with_separator("\t").encode("utf-16"),
    "semicolons": with_separator(";").encode(),
    "a separator line": f"sep=;\n{with_separator(';')}".encode(),
    "carriage returns": WORKS.replace("\n", "\r").encode(),
    "a title and empty rows": f"Batch 7,,,\n,,,\n{WORKS},,,\n\n".encode(),
    "empty columns": WORKS.replace("\n", ",,\n").encode(),
    "capitals and spaces": WORKS.replace("id,title", "ID , Title").replace("dues,H", " dues ,H").encode(),
    "a line break in a cell": WORKS.replace("Marées, ", "Marées,\n").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_spreadsheet_is_read_however_excel_saved_it(form, capsys):
    expected = convert()
    Path("works.csv").write_bytes(SAVED[form])
    graph = convert()
    assert set(graph) == set(expected)
    assert str(graph.value(scans_to_turtle.EX.almanac, DC.title)) == 'Marées, "vives"'
    assert ("read as Windows-1252" in capsys.readouterr().err) == ("1252" in form)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("works.csv", "publisher", "owner", "1: no row has all of these column names: id, pages, title,"),
        ("works.csv", "date", "title", "1: two columns are called title"),
        ("works.csv", WORKS.partition("\n")[2], "", "1: there is no book below the header"),
        ("works.csv", "Harbour dues", "", "3: the title cell is empty"),
        ("works.csv", "Harbour dues", "Dues, old", "3: the row has too many cells"),
        ("works.csv", "Harbour dues", '"Harbour dues', "3: the pages cell is empty"),
        ("works.csv", "dues,H", "almanac,H", "3: the id almanac is already in use"),
        ("works.csv", "dues,H", "../dues,H", "3: the id '../dues' may have only"),
        ("works.csv", "dues,H", "tolls,H", "3: there is no folder scans/tolls"),
        ("works.csv", RIGHTS, "Public domain", "2: rights must be the IRI"),
        ("works.csv", ",11,", ",12,", "2: pages is 12, but scans/almanac has 11 JPEG or PNG scans"),
        ("contents.csv", "almanac,Neap", "almanak,Neap", "3: works.csv has no book with the id almanak"),
        ("contents.csv", "page-9.png", "", "3: the first cell is empty"),
        ("contents.csv", "page-11", "page-12", "3: almanac has no scan called page-12.png; its scans are page-1.png"),
        ("contents.csv", "page-11", "page-8", "3: the chapter has no pages"),
        (
            "contents.csv",
            "Spring tides,page-2.png,page-3.png\n",
            '"A\nB",page-2.png,page-3.png\n\nx,',
            "5: the row has",
        ),
    ],
)
def test_a_bad_row_is_named_by_its_file_and_line(file, old, new, message):
    Path(file).write_text(Path(file).read_text("utf-8").replace(old, new), "utf-8")
    assert refusal().startswith(f"{file}:{message}")


def test_a_missing_scan_is_named_by_its_ocr():
    Path("scans/almanac/page-5.png").unlink()
    assert refusal() == "works.csv:2: the scan for scans/almanac/page-5.txt is missing"


def test_two_scans_of_one_page_are_refused():
    Path("scans/dues/page-01.jpg").write_bytes(page_image(1))
    assert refusal().endswith("are scans of the same page")


@pytest.mark.parametrize("content", [b"", b"not an image", page_image(1)[:12], b"\xff\xd8\xff\xe0\x00"])
def test_an_image_with_no_size_is_refused(content):
    Path("scans/dues/page-1.png").write_bytes(content)
    assert refusal() == "scans/dues/page-1.png: cannot read the width and height of this image"


def test_a_missing_spreadsheet_is_named():
    Path("contents.csv").unlink()
    assert refusal() == "contents.csv: No such file or directory"


def test_sample_scans_never_replace_real_ones():
    with pytest.raises(FileExistsError):
        write_scans(Path("scans/dues"), 1)
