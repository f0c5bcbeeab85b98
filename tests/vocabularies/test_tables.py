"""The term tables against the published vocabularies."""

import re

import pytest
import rdflib

from rdf_examples.rdf.well_known import WELL_KNOWN
from rdf_examples.vocabularies import Catalogue, catalogue, languages, make_languages
from rdf_examples.vocabularies.__main__ import main
from rdf_examples.vocabularies.catalogue import TABLES
from rdf_examples.vocabularies.table import read_table
from tests.support import analyser, findings, outside_data, with_prefixes

SOURCES = {
    **{name: [f"{name}.nq"] for name in ("rdf", "rdfs", "owl", "xsd", "skos", "foaf", "exif", "ebucore")},
    **{name: [f"{name}.nq"] for name in ("dc", "dcterms", "dcmitype")},
    **{name: [f"{name}.rdf"] for name in ("pcdm", "pcdmworks", "pcdmuse", "pcdmff", "pcdmrights", "ore", "premis3")},
    **{name: [f"{name}.ttl"] for name in ("ldp", "rightsstatements")},
    **{name: [f"{name}.ttl"] for name in ("schema", "bibo", "dcat", "prov", "org", "dqv", "oa", "adms", "locn", "sh")},
    **{name: [f"{name}.nq"] for name in ("vcard", "time", "sosa", "ssn", "geo", "wgs", "void", "qb", "acl", "cc")},
    **{name: [f"{name}.nq"] for name in ("skosxl", "crm", "mads")},
    "bf": ["bibframe.rdf"],
    "edm": ["edm.rdf"],
    "relators": ["relators-derived.ttl"],
    "premis": ["premis1-derived.ttl"],
    "fedora": ["fedora-4.0.0.rdf", "fedora.rdf"],
    "iana": ["iana.ttl", "iana.xml"],
}


def test_every_table_has_a_source_here_and_every_source_a_table():
    assert {path.stem for path in TABLES.iterdir()} == set(SOURCES)
    published = {path.name for path in outside_data("vocabularies").iterdir()} - {"SOURCES.md", "iiif3.json"}
    assert {name for names in SOURCES.values() for name in names} == published


@pytest.mark.parametrize("prefix", SOURCES)
def test_the_command_makes_the_shipped_table(prefix, capsys):
    shipped = (TABLES / f"{prefix}.tsv").read_text()
    table = read_table(shipped)
    options = ["--title", table.title, *(f"--source={source}" for source in table.sources), *["--grows"] * table.grows]
    options += ["--edition", table.edition, *["--accepts", table.accepts] * bool(table.accepts)]
    options += ["--takes", "resource"] * (prefix == "relators")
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
    terms = Catalogue()
    assert [iri for iri in dir(rdflib.SH) if not terms.definition(str(iri))] == []


def test_the_table_of_languages_is_made_from_the_registry():
    assert make_languages.table() == languages.TABLE.read_text()


def test_a_table_is_read_only_when_its_namespace_is_used(monkeypatch):
    titles = []
    monkeypatch.setattr(catalogue, "read_table", lambda text: titles.append(text.split("\n")[0]) or read_table(text))
    turtle = with_prefixes('ex:a dcat:keyword "x" ; ex:p <http://id.loc.gov/authorities/names/n1> .')
    assert findings(turtle, analyser()) == []
    assert titles == ["title: DCAT"]
