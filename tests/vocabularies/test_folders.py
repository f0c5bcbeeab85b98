"""Which files of a folder of vocabularies or shapes are read."""

from pathlib import Path

import pytest

from rdf_examples.formats.rdf_files import collect
from rdf_examples.rdf.iris import RDF
from tests.support import EX, check

NOT_RDF = [
    ("catalog-v001.xml", '<?xml version="1.0"?><catalog xmlns="urn:x:catalog"><uri name="a" uri="a.ttl"/></catalog>'),
    ("listed.xml", f'<!-- <rdf:RDF> --><catalog><uri name="{RDF}" uri="rdf.ttl"/></catalog>'),
    ("convert.xml", f'<xsl:stylesheet xmlns:xsl="urn:x" xmlns:rdf="{RDF}"><rdf:RDF/></xsl:stylesheet>'),
    ("cut.xml", "<project><name>"),
    ("empty.xml", ""),
    ("package.json", '{"name": "kettles", "dependencies": {"@id/x": "1"}}'),
    ("schema.json", '{"properties": {"@context": {"type": "string"}}}'),
    ("settings.json", '{"tabs": 2, // wide\n}'),
    ("numbers.json", "[1, 2]"),
]
BROKEN_RDF = [
    ("a.xml", f'<rdf:RDF xmlns:rdf="{RDF}"><rdf:Description>'),
    ("a.xml", "<rdf:RDF></rdf:RDF>"),
    ("a.xml", f'<!-- never closed <rdf:RDF xmlns:rdf="{RDF}"/>'),
    ("a.rdf", "<catalog>"),
    ("a.json", '{"@context": {}, "@id": }'),
    ("a.json", '{"@context": "https://example.org/context"}'),
    ("a.jsonld", "{"),
    ("a.ttl", "not Turtle"),
]
RDF_FILES = [
    ("a.xml", f'<?xml version="1.0" encoding="UTF-16"?><r:RDF xmlns:r="{RDF}"/>'.encode("utf-16")),
    ("a.xml", f'<!DOCTYPE a [<!ENTITY r "{RDF}">]><k:Pot xmlns:k="urn:x:" xmlns:rdf="&r;"/>'.encode()),
    ("a.json", '[{"@id": "urn:x:é"}]'.encode("utf-8-sig")),
]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "page.ttl").write_text(f"{EX}ex:a ex:p 1 .")
    (tmp_path / "terms/old.xml").mkdir(parents=True)
    (tmp_path / "terms/pots.ttl").write_text("<urn:pots:Pot> a <http://www.w3.org/2002/07/owl#Class> .")
    return tmp_path / "terms"


@pytest.mark.parametrize("option", ["--vocabulary", "--shapes"])
@pytest.mark.parametrize(("name", "text"), NOT_RDF)
def test_other_xml_and_json_is_passed_over(folder, option, name, text):
    (folder / name).write_text(text)
    ran = check(folder.parent / "page.ttl", option, folder)
    assert (ran.status, [report for report in ran.reports if report[0] == name]) == (0, [])


@pytest.mark.parametrize(("name", "text"), BROKEN_RDF)
def test_broken_rdf_is_an_error(folder, name, text):
    (folder / name).write_text(text)
    ran = check(folder.parent / "page.ttl", "--vocabulary", folder)
    assert (ran.status > 0, {report[0] for report in ran.reports}) == (True, {name})


@pytest.mark.parametrize(("name", "data"), RDF_FILES)
def test_rdf_is_told_by_what_it_holds(folder, name, data):
    (folder / name).write_bytes(data)
    assert [Path(file.path).name for file in collect([folder])] == [name, "pots.ttl"]


def test_a_file_that_is_named_must_be_rdf(folder):
    name, text = NOT_RDF[0]
    (folder / name).write_text(text)
    ran = check(folder.parent / "page.ttl", "--vocabulary", folder, "--vocabulary", folder / name)
    assert (ran.status > 0, {report[0] for report in ran.reports}) == (True, {name})


def test_a_folder_with_nothing_else_holds_no_rdf(tmp_path):
    (tmp_path / NOT_RDF[0][0]).write_text(NOT_RDF[0][1])
    with pytest.raises(OSError, match="holds no RDF file"):
        collect([tmp_path])
