"""Tables as people save them, their faults, and where they are found."""

import codecs
import json

import pytest

from pcdm_model import cli as pcdm_cli
from tests.support import check, run_command, with_its_prefixes

MAPS = "shapeID,target,propertyID,propertyLabel,mandatory\nMap,bibo:Map,dcterms:title,Intitulé,TRUE\n"
HEAD = "shapeID,target,propertyID,mandatory,valueNodeType,valueDataType,valueConstraint,valueConstraintType,severity\n"
IMPORTER = """\
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rule: <http://example.org/rules#> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
<> owl:imports <%s> .
rule:map-description sh:group rule:Maps ; sh:message "A Map MUST be described." .
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Writes the files, and checks a map with no title against those that are given."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "map.ttl").write_text(with_its_prefixes("ex:chart a bibo:Map ; dcterms:type ex:Chart ."))

    def with_files(files, *options, given=None):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return check("map.ttl", *(f"--shapes={name}" for name in given or files), *options)

    return with_files


def said(ran, field="message"):
    return [item[field] for item in json.loads(ran.out)["findings"]]


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + MAPS.replace("\n", "\r\n").encode(),
        MAPS.replace(",", "\t").encode("utf-16"),
        MAPS.encode("utf-16-le"),
        MAPS.encode() + b"# Caf\xe9\n",
        MAPS.replace("é", "e\u0301"),
        ("sep=;\nMaps, a draft\n;;\n" + MAPS.replace(",", ";").replace("TRUE", "WAHR")).encode("cp1252"),
        MAPS.replace(",", " | ").replace("\n", "\r").replace("propertyID", "PROPERTY id").replace("TRUE", "y"),
        MAPS.replace("\n", "\n\n# A remark,,\n") + MAPS.partition("\n")[0],
        MAPS.replace("dcterms:title", ' "dcterms:title\u00a0" '),
    ],
)
def test_a_table_as_it_is_saved(run, saved):
    ran = run({"maps.csv": saved})
    assert (ran.status, list(filter(None, said(ran, "rule")))) == (1, ["Map-title"])
    assert "“Intitulé”" in said(ran)[0]


@pytest.mark.parametrize(
    ("row", "cell", "code"),
    [
        (",,dcterms:titel,y", "dcterms:titel", "unknown-term"),
        (",,bibo:Map,y", "bibo:Map", "wrong-role"),
        (",,dcterm:title,y", "dcterm:title", "undeclared-prefix"),
        (",,title,y", "title", "invalid-iri"),
        (",,<http://a.example/>]<b>,y", "<http", "invalid-iri"),
        (",,dcterms:title,often", "often", "invalid-shape"),
        (",,dcterms:type,y,link", "link", "invalid-shape"),
        (",,dcterms:type,y,IRI,xsd:date", "xsd:date", "invalid-shape"),
        (",,dcterms:type,y,,xsd:strng", "xsd:strng", "unknown-term"),
        (",,dcterms:type,y,,,a(,pattern", "a(", "invalid-shape"),
        (",,dcterms:type,y,,,1 ; sh:minCount 9,minLength", "1 ;", "invalid-shape"),
        (",,dcterms:type,y,,,a,piclist", "piclist", "invalid-shape"),
        (",,dcterms:type,y,,,,,Fatal", "Fatal", "invalid-shape"),
        (",,dcterms:type,y,,,,,,spill", "spill", "invalid-shape"),
        (",,,y", "y", "invalid-shape"),
        (',,dcterms:type,"y', '"y', "syntax"),
    ],
)
def test_a_faulty_cell_is_an_error_there_and_faults_no_data(run, row, cell, code):
    ran = run({"maps.csv": f'{HEAD}Map,"bibo:Map\nbibo:Book",,\n{row}\n'})
    assert (ran.status, ran.reports) == (2, [("maps.csv", 4, row.index(cell) + 1, code)])
    assert code == "syntax" or cell == "spill" or said(ran)[0].startswith("row 3, column ")


def test_the_rest_of_a_row_with_a_faulty_cell_is_run(run):
    assert said(run({"maps.csv": HEAD + "Map,bibo:Map,dcterms:title,y,link\n"}), "rule") == ["Map-title", None]


def test_a_faulty_alternative_does_not_narrow_the_others(run):
    ran = run({"maps.csv": HEAD + "Map,bibo:Map,dcterms:type,,literal\n,,dcterms:type,,link\n"})
    assert said(ran, "code") == ["invalid-shape"]


def test_a_profile_of_plain_words_is_told_once(run):
    ran = run({"xml.csv": "target,propertyID\n" + "".join(f"bibo:Map,field{number}\n" for number in range(20))})
    assert said(ran) == ["column propertyID: field0 is not an IRI, nor are 19 more cells below it"]


def test_what_is_not_used_is_named(run):
    ran = run({"maps.csv": "shapeID,target,propertyID,mandtory,owner\nMap,bibo:Map,dcterms:title,y,Jo\nPlace\n"})
    assert (ran.status, said(ran, "severity")) == (0, ["warning", "note", "note"])
    assert all(name in message for name, message in zip(("mandtory", "owner", "Place"), said(ran), strict=True))
    assert said(run({"maps.csv": "propertyID\ndcterms:title\n"}), "severity") == ["warning"]


def test_a_table_of_prefixes_comes_before_the_option(run):
    table, option = MAPS.replace("bibo:", "my:"), "--prefix=my=http://purl.org/ontology/bibo/"
    assert run({"maps.csv": table}, option).status == 1
    assert run({"maps.csv": table, "ns.tsv": "Prefix\tNamespace\nmy:\thttp://a.example/\n"}, option).status == 0


def test_a_wrong_namespace_is_found_in_the_table_of_prefixes(run):
    ran = run({"s/maps.csv": MAPS, "s/ns.csv": "prefix,namespace\ndcterms,https://purl.org/dc/terms/\n"}, given=["s"])
    assert ("ns.csv", 2, 9, "wrong-namespace") in ran.reports


def test_a_value_shape_may_be_in_another_table(run):
    maps = "target,propertyID,valueShape\nbibo:Map,dcterms:type,Kind\n"
    ran = run({"maps.csv": maps, "kinds.csv": "shapeID,propertyID,mandatory\nKind,rdfs:label,y\n"}, "--closed-world")
    assert said(ran, "rule") == ["maps-type"]


def test_other_tables_are_named_in_a_folder_and_refused_by_name(run):
    ran = run({"s/maps.csv": MAPS, "s/stock.csv": "shelf,count\nA,1\n", "s/maps.xlsx": b"PK\x03\x04"}, given=["s"])
    assert ran.status == 1
    assert json.loads(ran.out)["not_checked"][0]["names"] == ["s/maps.xlsx", "s/stock.csv"]
    assert "not a DCTAP table" in said(run({}, given=["s/stock.csv"]))[0]
    assert "save it again as .xlsx" in said(run({}, given=["s/maps.xlsx"]))[0]
    assert "CSV UTF-8" in run({"t/maps.ods": b"PK\x03\x04"}, given=["t"]).err
    assert "cannot be a vocabulary" in run({}, "--vocabulary=s/maps.csv").err


@pytest.mark.parametrize("given", [["s/rules.ttl"], ["s"], ["s/maps.csv", "s/rules.ttl"]])
def test_an_imported_table_is_read_once_with_its_importers_prefixes(run, given):
    files = {"s/rules.ttl": IMPORTER % "maps.csv", "s/maps.csv": MAPS.replace("\nMap,", "\nrule:map-description,")}
    ran = run(files, given=given)
    assert (said(ran), said(ran, "rule")) == (["ex:chart: A Map MUST be described"], ["map-description"])


@pytest.mark.parametrize("reference", ["../maps.csv", "..%2Fmaps.csv", "http://example.org/maps.csv"])
def test_no_other_import_is_followed(run, reference):
    ran = run({"s/rules.ttl": IMPORTER % reference, "maps.csv": MAPS}, given=["s/rules.ttl"])
    assert (ran.status, said(ran, "code")) == (0, ["unsupported"])


def test_an_audit_takes_a_table(run):
    run({"maps.csv": MAPS})
    assert "Map-title" in run_command("audit", "map.ttl", "--shapes", "maps.csv", main=pcdm_cli.main).out
