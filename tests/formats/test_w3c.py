"""The W3C Turtle 1.1 test suite."""

from collections import Counter

import pyoxigraph
import pytest
import rdflib

from rdf_examples.sources import files
from tests.support import analyse, canonical, canonical_jsonld, outside_data

BASE = "https://w3c.github.io/rdf-tests/rdf/rdf11/rdf-turtle/"
MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
NOT_TURTLE = {"syntax", "undeclared-prefix", "invalid-iri", "encoding"}


@pytest.fixture(scope="module")
def suite():
    folder = outside_data("w3c-turtle")
    manifest = rdflib.Graph().parse(folder / "manifest.ttl", publicID=BASE)
    tests = []
    for test, action in manifest.subject_objects(MF.action):
        name = action.removeprefix(BASE)
        result = manifest.value(test, MF.result)
        analysis = analyse(files.read(folder / name).text, base=BASE + name)
        expected = result and (folder / result.removeprefix(BASE)).read_bytes()
        tests.append((name, manifest.value(test, rdflib.RDF.type).fragment, analysis, expected))
    return tests


def test_every_verdict_is_right(suite):
    wrong = [
        name
        for name, kind, analysis, _ in suite
        if any(fault.code in NOT_TURTLE for fault in analysis.faults) != ("Negative" in kind)
    ]
    assert (len(suite), wrong) == (313, [])


def test_every_positive_test_has_all_its_views(suite):
    positive = {name: analysis.views for name, kind, analysis, _ in suite if "Negative" not in kind}
    assert [name for name, views in positive.items() if not (views.jsonld and views.drawing)] == []


def test_every_evaluation_test_round_trips(suite):
    verdicts = Counter(
        canonical_jsonld(analysis.views.jsonld)
        == canonical(analysis.views.turtle_file, base=None)
        == canonical(expected, pyoxigraph.RdfFormat.N_TRIPLES)
        for _, kind, analysis, expected in suite
        if kind == "TestTurtleEval"
    )
    assert verdicts == {True: 145}
