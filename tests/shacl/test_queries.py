"""SHACL-SPARQL. Each answer is worked out from SPARQL 1.1 and SHACL 1.0, and not taken from an engine."""

import json
import socket
from pathlib import Path

import pytest

from rdf_examples.formats.turtle import parse
from rdf_examples.rdf.triples import Literal
from rdf_examples.shacl import queries
from rdf_examples.shacl.sparql import engine
from rdf_examples.shacl.sparql.review import unsupported_in_queries
from tests.processes import run_afresh
from tests.shacl.probes import PROBES, constraint, pot
from tests.support import EX, check, rst, run_command, with_prefixes


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files(shapes, data):
    Path("shapes.ttl").write_text(with_prefixes(shapes), "utf-8")
    Path("data.ttl").write_text(with_prefixes(data), "utf-8")
    return "data.ttl", "--shapes", "shapes.ttl"


def judged(shapes, data="ex:k a ex:Pot ."):
    """Without the name of the focus node, which a message starts with."""
    found = json.loads(check(*files(shapes, data)).out)["findings"]
    return [item | {"message": item["message"].split(": ", 1)[-1]} for item in found]


def refusal(query):
    ran = check(*files(constraint(query), "ex:k a ex:Pot ."))
    assert ran.status == 2
    return ran.out + ran.err


@pytest.mark.parametrize("name", PROBES)
def test_the_answer_is_the_specifications(name):
    query, data, values = PROBES[name]
    assert sorted(item["message"] for item in judged(constraint(query), pot(data))) == [f"Got {x}" for x in values]


def test_a_finding_stands_at_the_spelling_that_is_at_fault():
    query = 'SELECT $this ?value (ex:p AS ?path) { $this ex:p ?value FILTER (?value = 1 && STR(?value) != "1") }'
    data = 'ex:k a ex:Pot ; ex:p 1,\n "01"^^xsd:int,\n 2,\n 1.0 .'
    assert [item["line"] for item in judged(constraint(query), data)] == [2, 4]
    report = run_command("check", *files(constraint(query), data), "--format", "shacl").out
    assert '"01"^^<http://www.w3.org/2001/XMLSchema#int>' in report


def test_a_blank_focus_node_is_that_node_and_no_other():
    query = "SELECT $this ?value { $this ex:p ?value FILTER (isBlank($this) && !isIRI($this)) }"
    data = "[] a ex:Pot ; ex:p 1 .\n[] a ex:Pot ; ex:p 2 .\n[] ex:p 3 .\nex:k a ex:Pot ; ex:p 4 ."
    assert [(item["line"], item["message"]) for item in judged(constraint(query), data)] == [(1, "Got 1"), (2, "Got 2")]


def test_a_component_gets_its_path_its_value_and_its_parameters():
    shapes = """ex:C a sh:ConstraintComponent ;
        sh:parameter [ sh:path ex:banned ], [ sh:path ex:but ; sh:optional true ] ;
        sh:propertyValidator [ sh:message "Has {$banned}" ;
            sh:select "SELECT $this { $this $PATH $banned FILTER (!BOUND($but)) }" ] .
    ex:D a sh:ConstraintComponent ; sh:parameter [ sh:path ex:typed ] ;
        sh:validator [ sh:message "Not so: {$value}" ;
            sh:ask "ASK { FILTER (DATATYPE($value) = $typed && $value > 0) }" ] .
    ex:S sh:targetClass ex:Pot ; sh:path ( ex:p ex:q ) ; ex:banned 07, 08 ; ex:typed xsd:int .
    ex:T sh:targetClass ex:Pot ; sh:path ( ex:p ex:q ) ; ex:banned 8 ; ex:but 1 ."""
    found = judged(shapes, 'ex:k a ex:Pot ; ex:p [ ex:q 07, 8, "9"^^xsd:int ] .')
    assert sorted(item["message"] for item in found) == ["Has 07", "Not so: 07", "Not so: 8"]


@pytest.mark.parametrize(
    "pattern",
    [
        "{ SERVICE <AT> {} }",
        "{ sErViCe<AT>{} }",
        "{ SERVICESILENT<AT>{} }",
        "{ \\u0053ERVICE <AT> {} }",
        "{ SERV\\U00000049CE <AT> {} }",
        "{ OPTIONAL { ?a ?b 1SERVICE<AT>{} } }",
        "{ OPTIONAL { ?a ?b trueSERVICE<AT>{} } }",
        "{ FILTER(1<2)SERVICE#>\n<AT>{} }",
        "{ FILTER NOT EXISTS { SERVICE ?x {} } }",
        "{ # a comment\rSERVICE <AT> {} }",
        "{ BIND('''a'b''' AS ?x) SERVICE <AT> {} BIND('' AS ?y) }",
        "{ OPTIONAL { ?a ?b ex:c\\# } SERVICE <AT> {} \n}",
        "FROM <AT> {}",
        "fromNAMED<AT>{}",
    ],
)
def test_nothing_is_fetched(pattern):
    with socket.create_server(("127.0.0.1", 0)) as mock:
        address = f"http://127.0.0.1:{mock.getsockname()[1]}/"
        assert "nothing is ever fetched" in refusal(f"SELECT $this {pattern.replace('<AT>', f'<{address}>')}")
        mock.setblocking(False)
        with pytest.raises(BlockingIOError):
            mock.accept()


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("PREFIX : <urn:s> SELECT $this { SERVICE:x {} }", "SERVICE: is not declared"),
        ("PREFIX SERVICE: <urn:s> SELECT $this { SERVICE:x {} }", "not a SPARQL query"),
        ("SELECT $this {\n $this ex:p ?x\n $this ex:q ?y\n}", "in its line 3"),
        ("SELECT $this { $this ex:p ?x", "at its end"),
        ("SELECT $this { $this <p> ?x }", "relative"),
        ("SELECT $this { FILTER (REGEX('a', '\\d')) }", "is not a valid escape"),
        ("SELECT $this ?x (COUNT(*) AS ?n) { $this ex:p ?x }", "GROUP BY"),
        ("SELECT $this { FILTER " + "(" * 500 + "1" + ")" * 500 + " }", "nested too deeply"),
        ("SELECT $this { ?a ?b ?c minus { ?a ?b 1 } }", "no MINUS"),
        ("SELECT $this { BIND (1 AS ?this) }", "cannot set it"),
        ("SELECT $this { { SELECT ?x { $this ex:p ?x } } }", "must select $this"),
        ("", "not a SPARQL query"),
    ],
)
def test_a_faulty_query_is_named(query, words):
    assert words in refusal(query)


CROSS_PRODUCT = "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o }"
MANY = f"ex:k a ex:Pot ; ex:p {', '.join(map(str, range(200)))} .\nex:l a ex:Pot ."


def test_a_query_without_end_is_stopped_and_the_next_is_run(monkeypatch):
    monkeypatch.setattr(engine, "PATIENCE", 0.5)
    shapes = constraint(f"SELECT (COUNT(*) AS ?value) {CROSS_PRODUCT}") + constraint("SELECT ?value { $this ?p 7 }")
    assert {(item["path"], item["message"]) for item in judged(shapes, MANY)} == {
        ("shapes.ttl", "this query takes too long, and was stopped"),
        ("data.ttl", "Got ex:k"),
    }


def test_runs_that_are_each_too_slow_add_up(monkeypatch):
    monkeypatch.setattr(queries, "_ALLOWANCE", -engine.PATIENCE * 0.6)
    shapes = constraint("SELECT $this { $this ex:none ?x }")
    assert judged(shapes) == []
    assert ["too long" in item["message"] for item in judged(shapes, MANY)] == [True]


def test_a_flood_of_results_is_one_finding():
    [found] = judged(constraint(f"SELECT $this {CROSS_PRODUCT}"), MANY)
    assert (found["path"], "results for one node" in found["message"]) == ("shapes.ttl", True)


def test_a_query_needs_no_rdflib(tmp_path):
    (tmp_path / "without").mkdir()
    (tmp_path / "without/rdflib.py").write_text("raise ImportError")
    arguments = files(constraint("SELECT ?value { $this ex:p ?value }"), pot("ex:p 1"))
    whole = [tmp_path / name if name.endswith(".ttl") else name for name in arguments]
    status, out, err = run_afresh("rdf_examples", "check", *whole, PYTHONPATH=str(tmp_path / "without"))
    assert (status, "Got 1" in out, err) == (1, True, "")


@pytest.mark.parametrize(
    ("test", "words"),
    [
        ("FILTER (ex:tall(?x))", "the sh:SPARQLFunction ex:tall"),
        ("FILTER ex:other(?x)", "the unknown function ex:other"),
        ("FILTER EXISTS { BIND (1 + xsd:anyURI(?x) AS ?y) }", "the unknown function xsd:anyURI"),
        ("FILTER REGEX(?x, '^(?!a)')", "^(?!a)"),
        ("FILTER (xsd:integer(?x) && REGEX(?x, 'a b', 'xi')) ?x ex:tall (1 2) ; ex:p/(ex:q) 'ex:tall(1)'", None),
    ],
)
def test_what_oxigraph_lacks_is_named(test, words):
    query = f"SELECT $this {{ $this ex:p ?x {test} }}"
    graph = parse(with_prefixes("ex:tall a sh:SPARQLFunction ." + constraint(query)), "urn:x:").graph
    found = [(words in kind, value) for kind, (_, _, value) in unsupported_in_queries(graph)]
    assert found == ([(True, Literal(query))] if words else [])


def test_a_severity_on_a_constraint_is_named_unless_that_is_switched_off():
    shapes = """ex:S sh:targetClass ex:Pot ; sh:severity sh:Info ; sh:sparql ex:on, ex:off .
        ex:on sh:severity sh:Warning ; sh:select "SELECT $this {}" .
        ex:off sh:severity sh:Warning ; sh:select "SELECT $this {}" ; sh:deactivated true ."""
    [(kind, (holder, _, _))] = unsupported_in_queries(parse(with_prefixes(shapes), "urn:x:").graph)
    assert ("sh:severity" in kind, holder) == (True, "http://example.org/on")


def test_a_verdict_that_depends_on_the_clock_is_not_cached(project):
    query = "SELECT $this ?value { $this ex:p ?value FILTER (?value < NOW()) }"
    project.write("shapes.ttl", with_prefixes(constraint(query)))
    project.configure(extensions=["rdf_examples"], rdf_shapes=["shapes.ttl"])
    dated = rst(EX + "ex:k a ex:Pot ; ex:p 1 .")
    project.write("index.rst", dated + rst(EX + "ex:other ex:p 1 .", title=""))
    assert project.build().status == 0
    [cached] = project.folder.rglob("rdf-cache/*/*")
    assert b"Pot" not in cached.read_bytes()
