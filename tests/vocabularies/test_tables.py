"""The term tables against the published vocabularies."""

import re

import pytest
import rdflib

from rdf_examples.rdf.well_known import WELL_KNOWN
from rdf_examples.vocabularies import Catalogue
from rdf_examples.vocabularies.__main__ import main
from rdf_examples.vocabularies.catalogue import TABLES
from rdf_examples.vocabularies.table import read_table
from tests.support import outside_data

SOURCES = {
    **{name: [f"{name}.nq"] for name in ("rdf", "rdfs", "owl", "xsd", "skos", "foaf", "exif", "ebucore")},
    **{name: [f"{name}.nq"] for name in ("dc", "dcterms", "dcmitype")},
    **{name: [f"{name}.rdf"] for name in ("pcdm", "pcdmworks", "pcdmuse", "pcdmff", "pcdmrights", "ore", "premis3")},
    **{name: [f"{name}.ttl"] for name in ("ldp", "rightsstatements")},
    "premis": ["premis1-derived.ttl"],
    "fedora": ["fedora-4.0.0.rdf", "fedora.rdf"],
    "iana": ["iana.ttl", "iana.xml"],
}


def test_every_table_but_shacls_has_a_source_here():
    assert {path.stem for path in TABLES.iterdir()} == {*SOURCES, "sh"}


@pytest.mark.parametrize("prefix", SOURCES)
def test_the_command_makes_the_shipped_table(prefix, capsys):
    shipped = (TABLES / f"{prefix}.tsv").read_text()
    table = read_table(shipped)
    options = ["--title", table.title, *(f"--source={source}" for source in table.sources), *["--grows"] * table.grows]
    main([prefix, *(str(outside_data("vocabularies") / name) for name in SOURCES[prefix]), *options])
    assert capsys.readouterr().out == shipped


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("prefix", SOURCES)
def test_the_terms_are_those_that_rdflib_reads(prefix):
    namespace, published = WELL_KNOWN[prefix], set()
    for name in SOURCES[prefix]:
        path = outside_data("vocabularies") / name
        if path.suffix == ".xml":
            published |= set(re.findall(r"<value>(.+?)</value>", path.read_text()))
        else:
            graph = rdflib.Dataset(default_union=True)
            graph.parse(path)
            published |= {iri[len(namespace) :] for iri in graph.subjects() if iri.startswith(namespace)} - {""}
    assert set(read_table((TABLES / f"{prefix}.tsv").read_text()).terms) == published


def test_shacls_table_has_every_term_that_rdflib_lists():
    catalogue = Catalogue()
    assert [iri for iri in dir(rdflib.SH) if not catalogue.definition(str(iri))] == []
