"""The W3C SHACL 1.0 suite, through the command, compared as the suite asks for full compliance."""

from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
import rdflib
from rdflib import RDF, SH

from tests.support import DATA, outside_data, run_command

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
SHT = rdflib.Namespace("http://www.w3.org/ns/shacl-test#")
SUITE = DATA / "w3c-shacl"
TESTS = sorted(
    path.relative_to(SUITE).as_posix() for path in SUITE.rglob("*.ttl") if "sht:Validate" in path.read_text()
)
COMPARED = (SH.focusNode, SH.resultPath, SH.resultSeverity, SH.sourceConstraint, SH.sourceShape, SH.value)


def without_labels(graph, node, is_path):
    if not isinstance(node, rdflib.BNode):
        return node.n3()
    return (
        sorted((key, without_labels(graph, value, True)) for key, value in graph.predicate_objects(node))
        if is_path
        else "[]"
    )


def results(graph, report, messages):
    return sorted(
        str(
            [
                [without_labels(graph, value, key == SH.resultPath) for value in graph.objects(result, key)]
                for key in (*COMPARED, SH.sourceConstraintComponent)
            ]
            + sorted(set(graph.objects(result, SH.resultMessage)) & messages)
        )
        for result in graph.objects(report, SH.result)
    )


def test_the_suite_is_whole():
    """Its manifests list 120, and leave out nodeValidator-001."""
    assert (outside_data("w3c-shacl").is_dir(), len(TESTS)) == (True, 121)


@pytest.mark.parametrize("name", TESTS)
def test_it_gives_the_expected_report(name, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    manifest = rdflib.Graph().parse(SUITE / name)
    [test] = manifest.subjects(RDF.type, SHT.Validate)
    action, expected = manifest.value(test, MF.action), manifest.value(test, MF.result)
    data, shapes = (
        Path(unquote(urlsplit(manifest.value(action, key)).path)) for key in (SHT.dataGraph, SHT.shapesGraph)
    )
    ran = run_command("check", data, "--shapes", shapes, "--closed-world", "--format", "shacl")
    assert (ran.status == 2) == (expected == SHT.Failure), ran.err
    if expected != SHT.Failure:
        ours = rdflib.Graph().parse(data=ran.out, format="turtle")
        report = ours.value(None, RDF.type, SH.ValidationReport)
        messages = set(manifest.objects(expected, SH.result / SH.resultMessage))
        assert results(ours, report, messages) == results(manifest, expected, messages)
        assert ours.value(report, SH.conforms).value == manifest.value(expected, SH.conforms).value
