"""Workbooks, and tables with a librarian's own headings and words."""

import io
import json
import pickle
import sys
from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl.comments import Comment

from rdf_examples.analysis.criteria import Criteria
from rdf_examples.editor.bundle import bundle
from rdf_examples.editor.session import SETTINGS
from rdf_examples.settings import SettingError
from tests.support import analyser, check, findings, rst, with_its_prefixes
from tests.workbooks import workbook

HEAD = "Class,Label,Property URI,Obligation,Cardinality,Range,Usage note"
TITLE = "bibo:Map,Title,dcterms:title,Mandatory,1,Literal,Omit brackets."


@pytest.fixture
def read(tmp_path):
    def from_sheets(sheets, change=None, settings=None):
        (tmp_path / "p.xlsx").write_bytes(sheets if isinstance(sheets, bytes) else workbook(sheets, change))
        return analyser(tmp_path, shapes=["p.xlsx"], **settings or {})

    return from_sheets


def verdict(using, turtle=""):
    return [str(item.severity) for item in findings(with_its_prefixes(f"ex:m a bibo:Map ; {turtle} ."), using)]


def said(using, *severities):
    wanted = severities or ("error", "warning")
    return [item.message for item in using.criteria.findings if item.severity in wanted]


def rows_of(using):
    return [row for section in using.criteria.rulebook.profile.sections for row in section.rows]


def repacked(data, edit, extra=b""):
    with ZipFile(io.BytesIO(data)) as old, ZipFile(out := io.BytesIO(), "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)))
        if extra:
            new.writestr("extra", extra)
    return out.getvalue()


@pytest.mark.parametrize(
    ("obligation", "cardinality", "by_count"),
    [
        ("Mandatory", 1, ["error", None, "error", "error"]),
        ("required", "1..n", ["error", None, None, None]),
        ("Recommended", "0..1", ["warning", None, "error", "error"]),
        ("Required if applicable", "", ["warning", None, None, None]),
        ("Optional", "0..*", [None, None, None, None]),
        ("Optional", "1", [None, None, "error", "error"]),
        ("Mandatory", "0..n", ["error", None, None, None]),
        ("", "[1-2]", ["error", None, None, "error"]),
        ("", "2+", ["error", "error", None, None]),
        ("", "Not repeatable", [None, None, "error", "error"]),
    ],
)
def test_obligation_and_cardinality(read, obligation, cardinality, by_count):
    using = read({"Maps": [HEAD, ["bibo:Map", "Title", "dcterms:title", obligation, cardinality]]})
    titles = ["".join(f'dcterms:title "{number}" ;' for number in range(count)) for count in range(4)]
    assert [next(iter(verdict(using, turtle)), None) for turtle in titles] == by_count
    assert (said(using), len(rows_of(using))) == ([], 1)


@pytest.mark.parametrize(
    ("range", "fits", "misfits"),
    [
        ("xsd:integer", "1", '"1"'),
        ("rdfs:Literal", '"a"@en', "ex:a"),
        ("Free text", '"a"', "ex:a"),
        ("rdfs:Literal typed as xsd:integer or xsd:boolean", "true", '"a"'),
        ("dcterms:W3CDTF", '"1902"^^dcterms:W3CDTF', '"1902"'),
        ("rdfs:Resource  (IRI)", "ex:a", '[ rdfs:label "a" ]'),
        ("foaf:Agent", "[ a foaf:Person ]", "[ a bibo:Book ]"),
        ("skos:Concept (IRI)", "ex:a", "[ a skos:Concept ]"),
        ("foaf:Agent or Literal", '"a"', "[ a bibo:Book ]"),
        ("People", '[ foaf:name "a" ]', '[ rdfs:label "a" ]'),
    ],
)
def test_a_range(read, range, fits, misfits):
    maps = [HEAD, f"bibo:Map,,ex:p,Recommended,,{range}"]
    using = read({"Maps": maps, "People": ["Property,Required", "foaf:name,yes"]})
    assert (said(using), verdict(using, f"ex:p {fits}"), verdict(using, f"ex:p {misfits}")) == ([], [], ["error"])


@pytest.mark.parametrize(
    ("row", "start"),
    [
        (",,dcterms:titel", "sheet Maps, cell C3 (Property URI): dcterms:titel is not in"),
        (",,dcterms:type,Sometimes", "sheet Maps, cell D3 (Obligation): Sometimes is not Mandatory"),
        (",,dcterms:type,,3..1", "sheet Maps, cell E3 (Cardinality): 3..1 is not a cardinality"),
        (["", "", "dcterms:type", "", date(2020, 1, 1)], "sheet Maps, cell E3 (Cardinality): 2020-01-01 is not"),
        (",,dcterms:type,,,see the manual", "sheet Maps, cell F3 (Range): see the manual is not a class"),
        (",,dcterms:type,,,xsd:Date", "sheet Maps, cell F3 (Range): xsd:Date is not in"),
        (",,dcterms:type,=D2", "sheet Maps, cell D3: this formula has no up-to-date result"),
        (",,dcterms:type,#REF!", "sheet Maps, cell D3: this cell has the error #REF!"),
    ],
)
def test_a_finding_names_the_sheet_and_the_cell(read, row, start):
    using = read({"Maps": [HEAD, TITLE, row]})
    [message] = said(using)
    assert message.startswith(start)
    assert verdict(using) == ["error"]


def test_a_formula_is_read_as_its_saved_result_unless_that_awaits_recalculation(read):
    data = workbook({"Maps": [HEAD, "bibo:Map,,dcterms:title,=X1"]})
    cell = b'<c r="D2" t="str"><f>X1</f><v>Mandatory</v></c><c r="Z2">'
    with_result = repacked(data, lambda xml: xml.replace(b'<c r="D2"><f>X1</f>', cell))
    assert "no up-to-date result" in said(read(with_result))[0]
    using = read(repacked(with_result, lambda xml: xml.replace(b'fullCalcOnLoad="1"', b"")))
    assert (said(using), verdict(using)) == ([], ["error"])


def test_merged_cells(read):
    def merge(book):
        for span in ("A2:G2", "B3:B4", "C3:C4", "D3:D5", "C6:D6"):
            book["Maps"].merge_cells(span)

    rows = [
        ",Descriptive",
        ",Title,dcterms:title,Mandatory,,,One.",
        ",,,,,,Two.",
        ",,dcterms:type",
        ",Date,dcterms:date",
    ]
    sheets = {"Maps": [HEAD.replace("Class", "No."), rows[0][1:], *rows[1:]]}
    using = read(sheets, merge, {"sheets": {"Maps": "bibo:Map"}})
    assert verdict(using) == ["error", "error"]
    assert [row.columns["Usage note"] for row in rows_of(using)] == ["One.\nTwo.", "", ""]
    assert [row.source[1:] for row in rows_of(using)] == [(3, "Maps"), (5, "Maps"), (6, "Maps")]
    assert [message.partition(",")[2][:45] for message in said(using)] == [
        " cell C6: this cell is merged across columns,"
    ]
    assert any("Descriptive, as a subheading" in message for message in said(using, "note"))


def test_hiding_what_the_rules_depend_on_is_reported(read):
    def hide(book):
        book["Maps"].row_dimensions[3].hidden = True
        book["Maps"].column_dimensions.group("E", "F", hidden=True)

    using = read({"Maps": [HEAD, TITLE, "foaf:Person,,foaf:name", ",,foaf:age,Mandatory"]}, hide)
    assert [row.label for row in rows_of(using)] == ["Title"]
    assert sorted(message.split(": ")[1][:28] for message in said(using)) == [
        "the column Cardinality is hi",
        "the column Range is hidden, ",
        "this hidden row names the sh",
    ]


def test_a_sheet_checks_nothing_until_it_has_a_class(read):
    sheets = {"Maps": ["Property URI,Requirement level", "dcterms:title,Mandatory"], "Guide": ["Read me"]}
    using = read(sheets)
    [warning] = (item for item in using.criteria.findings if item.severity == "warning")
    assert ("checks nothing" in warning.message, "rdf_sheets = {'Maps'" in warning.hint) == (True, True)
    assert (verdict(using), len(rows_of(using))) == ([], 1)
    assert said(using, "note") == ["skipped 1 sheet: Guide (no column of properties)"]
    using = read(sheets, None, {"sheets": {"Maps": "bibo:Map", "Guide": None, "Mapz": "bibo:Map"}})
    assert verdict(using) == ["error"]
    assert said(using, "note", "warning") == ["rdf_sheets has Mapz, but no sheet or shape has that name"]


def test_a_sheet_of_prefixes_is_used_and_a_list_of_terms_is_not_a_profile(read):
    prefixes, terms = ["Prefix,URI", "my,http://purl.org/ontology/bibo/"], ["Label,URI", "Paper,ex:paper"]
    using = read({"Maps": [HEAD, TITLE.replace("bibo", "my")], "Prefixes": prefixes, "Materials": terms})
    assert (said(using), verdict(using), len(rows_of(using))) == ([], ["error"], 1)


def test_classes_with_the_same_local_name_stay_apart(read):
    using = read({"Sheet1": [HEAD, TITLE, "ex:Map,,dcterms:type,Mandatory", "bibo:Map,,dcterms:date,Recommended"]})
    assert sorted(verdict(using)) == ["error", "warning"]


def test_a_workbook_that_cannot_be_read_gets_one_finding(read):
    data = workbook({"Maps": [HEAD, TITLE]})
    whole_columns = b'</sheetData><mergeCells><mergeCell ref="H1:Z1048576"/></mergeCells>'
    for faulty, reason in (
        (repacked(data, bytes, bytes(51_000_000)), "unpacks to 51 MB"),
        (repacked(data, lambda xml: xml.replace(b"</sheetData>", whole_columns)), "too many cells"),
        (repacked(data, lambda xml: xml.replace(b"</sheetData>", b"")), "cannot be read"),
        (data[:-200], "cannot be read"),
        (workbook({"Stock": ["shelf,count", "A,1"]}), "rdf_headings"),
        (workbook({"Maps": ["id,dcterms:title", "m1,Chart"]}), "table of records"),
    ):
        [message] = said(read(faulty))
        assert reason in message


@pytest.mark.parametrize("settings", [{"headings": {"Naam": "nonsense"}}, {"sheets": {"Maps": "Map"}}, {"sheets": []}])
def test_a_bad_setting_is_refused(settings):
    with pytest.raises(SettingError, match=f"rdf_{next(iter(settings))}: "):
        analyser(**settings)


def test_the_command_takes_headings_and_sheets_from_conf(project):
    headings = {"Eigenschap": "propertyID", "Plicht": "Obligation", "Range": None}
    project.configure(rdf_headings=headings, rdf_sheets={"kaarten": "bibo:Map"})
    table = project.write("s/kaarten.csv", "Eigenschap;Plicht;Range\ndcterms:title;Mandatory;vrije tekst\n")
    data = project.write("m.ttl", with_its_prefixes("ex:m a bibo:Map ."))
    ran = check(data, "--conf", project.source, "--shapes", table.parent)
    assert [item["rule"] for item in json.loads(ran.out)["findings"]] == ["kaarten-title"]


def test_a_workbook_in_a_folder_is_read_unless_its_csv_is_beside_it(tmp_path):
    (tmp_path / "maps.xlsx").write_bytes(workbook({"Maps": [HEAD, TITLE]}))
    assert verdict(analyser(tmp_path, shapes=["."])) == ["error"]
    (tmp_path / "maps.csv").write_text(f"{HEAD}\n{TITLE}\n")
    assert verdict(analyser(tmp_path, shapes=["."])) == ["error"]


@pytest.mark.parametrize(
    ("option", "name", "remedy"),
    [("--shapes", "p.yml", "as SHACL"), ("--vocabulary", "p.yaml", "as Turtle"), ("--", "r.csv", "to RDF")],
)
def test_a_file_of_another_kind_gets_one_line(project, option, name, remedy):
    ran = check(project.write("m.ttl", ""), option, project.write(name, "title: a, b\n"))
    [line] = ran.err.splitlines()
    assert (ran.status, name in line, remedy in line) == (2, True, True)


def test_language_columns_become_tagged_literals(read):
    head = "shapeID,shapeLabel@fr,propertyID,propertyLabel,propertyLabel@fr-CA,Definition (de)"
    turtle = read({"Maps": [head, "Map,Carte,dcterms:title,Title,Titre,Der Name"]}).criteria.shapes.turtle
    assert all(text in turtle for text in ('"Carte"@fr', 'sh:name "Title" ', '"Titre"@fr-ca', '"Der Name"@de'))


def test_only_visible_and_named_cells_are_published(project, monkeypatch):
    def conceal(book):
        book["SECRET sheet"].sheet_state = "hidden"
        book["Maps"].row_dimensions[3].hidden = True
        book["Maps"].column_dimensions["I"].hidden = True
        book["Maps"]["B2"].comment = Comment("SECRET comment", "SECRET author")
        book["Maps"]["G2"].hyperlink = "https://www.w3.org/TR/shacl/"

    maps = [f"{HEAD},Remark,Definition", f"{TITLE},SECRET remark,SECRET column", ",SECRET row,dcterms:type"]
    project.write("p.xlsx", workbook({"Maps": maps, "SECRET sheet": [HEAD, "ex:A,SECRET,ex:b"]}, conceal))
    project.configure(rdf_shapes=["p.xlsx"], rdf_sheets={"SECRET sheet": None})
    lists = "\n.. rdf-properties::\n   :columns: Usage note\n\n.. rdf-downloads::\n\n.. rdf-conformance::\n"
    project.write("index.rst", rst(with_its_prefixes('ex:m a bibo:Map ; dcterms:title "A" .')) + lists)
    built = project.build()
    assert built.status == 0, built.log
    assert "Omit brackets." in built.page().text
    assert built.page().find("a", href="https://www.w3.org/TR/shacl/")
    published = built.files()
    using = analyser(project.source, shapes=["p.xlsx"], sheets={"SECRET sheet": None})
    for data in (published["_rdf/examples.zip"], bundle(using.criteria)):
        published |= {
            name: archive.read(name) for archive in [ZipFile(io.BytesIO(data))] for name in archive.namelist()
        }
    assert [name for name, data in published.items() if b"SECRET" in data or name.endswith(".xlsx")] == []
    monkeypatch.setitem(sys.modules, "openpyxl", None)  # As in a browser.
    assert list(Criteria(pickle.loads(published[SETTINGS]).settings).rulebook.rules) == ["Map-title"]

    monkeypatch.undo()
    project.edit("p.xlsx", workbook({"Maps": [HEAD, TITLE.replace("Omit", "Keep")], "SECRET sheet": []}))
    assert "Keep brackets." in project.build().page().text
