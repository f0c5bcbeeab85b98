"""The quick way to read a text must give what the plain way gives, or decline."""

import re
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples import LoadError, load
from rdf_examples.checks.prefilter import Prefilter
from rdf_examples.checks.registry import CheckInput, check_statements
from rdf_examples.formats.turtle import parse
from rdf_examples.formats.turtle.lazy import LazyDocument
from rdf_examples.formats.turtle.quick import read_quickly
from rdf_examples.vocabularies import Catalogue
from tests.support import CASES, EX, ROOT, outside_data, with_its_prefixes, with_prefixes

BASE = "http://example.org/"
CATALOGUE = Catalogue((), BASE)
PREFILTER = Prefilter(CATALOGUE)


def is_cleared(text):
    if not (quick := read_quickly(text, lambda: BASE)):
        return False
    document = parse(text, BASE)
    assert document.faults == []
    ours = [(*item[:3], getattr(item.object, "tag", None)) for item in document.statements]
    theirs = [(*triple, getattr(triple[2], "tag", None)) for triple in quick.triples]
    # Our reader has what is inside an item of a list before that item.
    assert ours == theirs or ("(" in text and Counter(ours) == Counter(theirs))
    assert LazyDocument(text, BASE, quick).spellings == document.spellings
    for triple in quick.triples[:20]:
        assert LazyDocument(text, BASE, quick).token_of(*triple) == document.token_of(*triple)
    assert list(quick.prefixes.items()) == list(document.prefixes.items())
    lazy = LazyDocument(text, document.base, quick)
    if not (selected := PREFILTER.select(lazy, quick.relative)):
        return False
    faults = check_statements(CheckInput(document, CATALOGUE))
    excerpt = lazy.excerpt(selected.doubtful)
    assert (check_statements(CheckInput(excerpt, CATALOGUE)) if selected.doubtful else []) == faults
    return not selected.doubtful


def texts(folder):
    return [path.read_bytes().decode(errors="replace") for path in sorted(folder.rglob("*.ttl"))]


def test_the_recipes_are_read_quickly_and_no_mistake_is():
    assert is_cleared((ROOT / "examples/book.ttl").read_text())
    assert 50 < sum(map(is_cleared, texts(CASES))) < len(texts(CASES))


def test_the_w3c_suite():
    assert sum(map(is_cleared, texts(outside_data("w3c-turtle")))) > 30


SUBJECTS = ["ex:a", "ex:b", "foaf:Persn", "<dc:x>", "<www.a.org/b>", "odd:a", "run:on"]
PREDICATES = (
    "a a dc:title dc:titel foaf:knows foaf:name dcterms:creator skos:prefLabel ex:colours ex:coluors odd:proxyIn"
)
VALUES = [
    *("ex:a", "ex:c", "foaf:Person", "foaf:Organization", "foaf:name", "pcdmuse:PreservationMasterFile", "1", "1.0e0"),
    *('"x"', '"x"@en', '"y"@en', '"x"@EN', '"x"@en-UK', '"ex:a"', '"http://a.org/"', '"1"^^xsd:date', '"1"^^xsd:itn'),
    *("<https://creativecommons.org/licenses/by/9.0/>", "<https://rightsstatements.org/vocab/InC/1.0/>"),
]


@settings(max_examples=600)
@given(st.lists(st.tuples(*map(st.sampled_from, (SUBJECTS, PREDICATES.split(), VALUES))), min_size=1, max_size=3))
def test_any_statements(statements):
    head = "@prefix odd: <http://www.openarchives.org/ore/terms#> . @prefix run: <http://example.org/run> .\n"
    body = "".join(f"{' '.join(statement)} .\n" for statement in statements)
    assert not (is_cleared(with_its_prefixes(head + body)) and re.search(r"titel|Persn|itn|UK|9\.0", body))


def nested(inner):
    properties = st.lists(st.builds("{} {}".format, st.sampled_from(["ex:p", "<q>", "dc:titel"]), inner), max_size=2)
    items = st.lists(inner, max_size=3)
    return properties.map(lambda found: f"[ {' ; '.join(found)} ]") | items.map(lambda found: f"( {' '.join(found)} )")


NAMES = st.sampled_from(["ex:a", "<a>", "<../b#c>", "<>", "_:b2", "_:x", "_:" + "a" * 32])
OBJECTS = st.recursive(NAMES | st.sampled_from(["1", '"<a> [ . ("']), nested, max_leaves=6)
ENDS = st.sampled_from([" .\n", " .\n", " .", " .\n@base <deeper/> .\n", " . BASE <http://example.com/x/>\n"])


@settings(max_examples=300)
@given(st.lists(st.builds("{} ex:p {}, {}{}".format, NAMES | nested(OBJECTS), OBJECTS, OBJECTS, ENDS), max_size=4))
def test_any_blank_nodes_and_relative_iris(statements):
    text = f"{EX}@prefix dc: <http://purl.org/dc/elements/1.1/> .\n" + "".join(statements)
    assert read_quickly(text, lambda: BASE)
    is_cleared(text)


def test_load_places_a_fault_in_its_own_file(tmp_path):
    (tmp_path / "a.ttl").write_text(with_prefixes("\nex:a ex:p [ ex:q 1 ] ."))
    (tmp_path / "b.ttl").write_text(with_prefixes("\n\nex:a ex:r 2 ."))
    (tmp_path / "c.ttl").write_text(with_prefixes("\n\n\n[] ex:q 3 ."))
    data = load([tmp_path])
    last = list(data.graph.resources())[-1]
    places = [("http://example.org/a", "http://example.org/r"), (last, "http://example.org/q")]
    report = data.report(data.fault("own", "here", *place) for place in places)
    assert re.findall(r"(\w)\.ttl:(\d+):(\d+)", report) == [("b", "3", "6"), ("c", "4", "4")]
    (tmp_path / "c.ttl").write_text("not Turtle")
    with pytest.raises(LoadError, match=r"c\.ttl:1") as error:
        load([tmp_path])
    assert error.value.has_findings
