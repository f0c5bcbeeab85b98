"""Other people's shapes."""

import pyshacl
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.analysis import Analyser
from rdf_examples.settings import Settings
from rdf_examples.turtle.rdf_files import RdfFile
from tests.support import CASES, analyser, findings, with_prefixes

POT = "ex:PotShape a sh:NodeShape ; sh:targetClass ex:Pot ;"


def with_shapes(turtle):
    return Analyser(Settings(shapes=(RdfFile("shapes.ttl", with_prefixes(turtle).encode()),)))


def broken(shapes, data):
    checker = with_shapes(shapes)
    assert checker.findings == []
    return findings(with_prefixes(data), checker)


@pytest.mark.parametrize(
    ("name", "line", "hint"),
    [("subclass-instance", 2, "it has no ex:lid"), ("wrong-class", 2, "ex:c has the type ex:Cat")],
)
def test_the_class_hierarchy_counts_but_ranges_do_not(name, line, hint):
    checker = analyser(CASES / "shapes", shapes=["shapes.ttl"], vocabularies=["vocabulary.ttl"])
    [finding] = findings((CASES / "shapes" / f"{name}.ttl").read_text(), checker)
    assert (finding.rule, finding.line, finding.hint) == ("PotShape-lid", line, hint)
    assert finding.message == "ex:k: Each ex:Pot MUST have at least one ex:lid, each an instance of ex:Lid"


@pytest.mark.parametrize(
    ("name", "words"), [("misspelt-shape", "sh:minCount"), ("ill-formed-shape", "at most one sh:path")]
)
def test_faulty_shapes_are_refused_at_their_own_line(name, words):
    checker = analyser(CASES / "shapes", shapes=[f"{name}.ttl"])
    [finding] = checker.findings
    assert (finding.path.endswith(f"{name}.ttl"), finding.line, finding.severity) == (True, 3, "error")
    assert words in f"{finding.message} {finding.hint}"
    assert checker.rulebook.rules == {}


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ('sh:property [ sh:path ex:p ;\n sh:minCount "1" ]', "a whole number"),
        ("\nsh:property [ sh:minCount 1 ; sh:path ( ex:p ) ]", "property path"),
        ("\nsh:property [ sh:datatype xsd:string ]", "needs an sh:path"),
        ("\nsh:minCount 1", "needs an sh:path"),
        ("\nsh:in ex:a", "a list"),
        ("\nsh:node ex:Missing", "that the shapes files describe"),
        ('\nsh:pattern "("', "regular expression"),
        ("\nsh:nodeKind sh:Violation", "node kind"),
        ("\nsh:target [ a sh:SPARQLTarget ]", "not supported"),
        ('sh:sparql [\n sh:select "SELECT" ]', "not a SPARQL query"),
        ("sh:sparql [\n sh:select \"SELECT $this { ?a ?b '#' . SERVICE <urn:s> { ?a ?b ?c } }\" ]", "SERVICE"),
        ('sh:sparql [\n sh:select "SELECT $this { SERVICE <urn:s> { ?a ?b ?c } }" ]', "ever fetched"),
        ('sh:sparql [\n sh:select "SELECT $this FROM <http://example.org/> {}" ]', "ever fetched"),
        ("\nsh:class", "a value is missing"),
    ],
)
def test_ill_formed(body, words):
    [finding] = with_shapes(f"{POT} {body} .").findings
    assert (finding.line, finding.severity) == (2, "error")
    assert words in finding.message


def test_a_misspelt_target_is_a_warning():
    [finding] = with_shapes("ex:S sh:targetClass pcdmworks:Fileset ; sh:nodeKind sh:IRI .").findings
    assert (finding.code, finding.severity) == ("unknown-term", "warning")


@pytest.mark.parametrize(
    "constraint",
    [
        "sh:property [ sh:path ex:lid ; sh:class ex:Lid ]",
        "sh:property [ sh:path ex:lid ; sh:node [ sh:property [ sh:path ex:size ; sh:minCount 1 ] ] ]",
        "sh:property [ sh:path ( ex:lid ex:size ) ; sh:minCount 1 ]",
        "sh:property [ sh:path ex:lid ; sh:qualifiedValueShape [ sh:class ex:Lid ] ; sh:qualifiedMinCount 1 ]",
        "sh:or ( [ sh:path ex:lid ; sh:class ex:Lid ] [ sh:path ex:top ; sh:minCount 1 ] )",
        "sh:property [ sh:path ex:lid ; sh:xone ( [ sh:class ex:Lid ] [ sh:class ex:Top ] ) ]",
        "sh:targetObjectsOf ex:lid ; sh:class ex:Pot",
    ],
)
def test_what_is_only_mentioned_is_never_judged(constraint):
    shapes = f"{POT} {constraint} ."
    assert broken(shapes, "ex:k a ex:Pot ; ex:lid ex:l .") == []
    assert [found.code for found in broken(shapes, "ex:k a ex:Pot ; ex:lid ex:l . ex:l a ex:Cat .")] == ["shape"]


@pytest.mark.parametrize(
    ("constraint", "value", "clause"),
    [
        ("sh:maxCount 0", "1", "MUST NOT have ex:p"),
        ("sh:minCount 2 ; sh:maxCount 2", "1", "MUST have exactly 2 ex:p"),
        ("sh:datatype xsd:date", "ex:a", "MUST have for ex:p only what is a literal of type xsd:date"),
        ("sh:in ( ex:a 2 ) ; sh:severity sh:Warning", "ex:b", "SHOULD have for ex:p only what is one of ex:a, 2"),
        ('sh:pattern "^a" ; sh:maxCount 1', '"b"', 'MUST have at most one ex:p, each a match for the pattern "^a"'),
        ("sh:hasValue ex:a", "ex:b", "MUST have ex:p ex:a"),
        ("sh:maxInclusive 3", "4", "MUST have for ex:p only what is at most 3"),
        ("sh:or ( [ sh:nodeKind sh:IRI ] [ sh:datatype xsd:string ] )", "4", "either an IRI or a literal of type"),
        ('sh:uniqueLang true ; sh:message "One name to a language"', '"a"@en, "b"@en', "One name to a language"),
    ],
)
def test_constraints_are_put_into_words(constraint, value, clause):
    [finding] = broken(f"{POT} sh:property [ sh:path ex:p ; {constraint} ] .", f"ex:k a ex:Pot ; ex:p {value} .")
    assert clause in finding.message


def test_closed_shapes_and_queries_are_reported_at_their_statement():
    query = "SELECT $this ?value ?path { $this ?path ?value FILTER (?value = 2) }"
    shapes = f"""{POT} sh:closed true ; sh:ignoredProperties ( rdf:type ex:p ) ;
        sh:sparql [ sh:message "{{?value}} is too much" ; sh:select "{query}" ] ."""
    found = broken(shapes, "ex:k a ex:Pot ;\n ex:p 1,\n 2 ;\n ex:extra 3 .")
    assert (found[0].line, found[0].message) == (3, "ex:k: 2 is too much")
    assert (found[1].line, found[1].hint) == (4, "it has ex:extra")


def test_a_valid_early_date_has_its_datatype():
    shapes = f"{POT} sh:property [ sh:path ex:p ; sh:datatype xsd:date ] ."
    assert broken(shapes, 'ex:k a ex:Pot ; ex:p "-0300-01-01"^^xsd:date .') == []


def test_the_download_has_the_hierarchy_that_the_shapes_need():
    download = with_shapes("ex:S sh:targetClass pcdm:Object ; sh:nodeKind sh:IRI .").rulebook.as_turtle()
    subclasses = rdflib.Graph().parse(data=download).subjects(rdflib.RDFS.subClassOf)
    assert {name.fragment for name in subclasses} == {"AlternateOrder", "Work", "FileSet", "Range", "TopRange"}


nodes = st.sampled_from(["ex:a", "ex:b", "ex:c"])
values = nodes | st.sampled_from(["1", '"x"', '"x"@en'])
paths = st.recursive(
    st.sampled_from(["ex:p", "ex:q", "[ sh:inversePath ex:p ]"]),
    lambda inner: (
        st.builds("( {} {} )".format, inner, inner)
        | st.builds("[ sh:alternativePath ( {} {} ) ]".format, inner, inner)
        | st.builds("[ sh:{}Path {} ]".format, st.sampled_from(["zeroOrMore", "oneOrMore", "zeroOrOne"]), inner)
    ),
    max_leaves=2,
)
SIMPLE = (
    "class ex:C|nodeKind sh:IRI|datatype xsd:integer|in ( ex:a 1 )|hasValue ex:b|minLength 2|closed true|disjoint ex:q"
)
constraints = st.recursive(
    st.sampled_from([f"sh:{text}" for text in SIMPLE.split("|")]),
    lambda inner: (
        st.builds("sh:{} [ {} ]".format, st.sampled_from(["not", "node"]), inner)
        | st.builds("sh:{} ( [ {} ] [ {} ] )".format, st.sampled_from(["and", "or", "xone"]), inner, inner)
        | st.builds(
            "sh:property [ sh:path {} ; {} ]".format,
            paths,
            inner
            | st.builds("sh:{}Count {}".format, st.sampled_from(["min", "max"]), st.integers(0, 2))
            | st.builds(
                "sh:qualifiedValueShape [ {} ] ; sh:qualified{}Count 1".format, inner, st.sampled_from(["Min", "Max"])
            ),
        )
    ),
    max_leaves=3,
)
statements = st.lists(st.builds("{} {} {} .".format, nodes, st.sampled_from(["ex:p", "ex:q"]), values), max_size=7)


@settings(max_examples=150)
@given(constraints, statements)
def test_where_everything_is_described_the_verdict_is_pyshacls(constraint, statements):
    shapes = f"{POT} {constraint} ."
    data = "ex:a a ex:Pot . ex:b a ex:C . ex:c a ex:D . ex:D rdfs:subClassOf ex:C ." + " ".join(statements)
    graphs = [rdflib.Graph().parse(data=with_prefixes(text)) for text in (data, shapes)]
    assert (broken(shapes, data) == []) == pyshacl.validate(graphs[0], shacl_graph=graphs[1])[0]


def test_years_are_compared():
    shapes = f'{POT} sh:property [ sh:path ex:p ; sh:minInclusive "1900"^^xsd:gYear ] .'
    found = broken(shapes, 'ex:k a ex:Pot ; ex:p "1950"^^xsd:gYear,\n "1850"^^xsd:gYear .')
    assert [finding.line for finding in found] == [2]


def test_a_term_from_beyond_shacl_core_does_not_stop_the_checks():
    checker = with_shapes(f"{POT} sh:nodeKind sh:IRI ; sh:somethingNew 1 ; ex:p sh:Mine . sh:Mine a ex:C .")
    assert ([finding.severity for finding in checker.findings], len(checker.rulebook.rules)) == (["warning"], 1)
