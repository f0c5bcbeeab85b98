"""Other people's shapes."""

import subprocess
import sys
from collections import Counter

import pyshacl
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.analysis.analyser import Analyser
from rdf_examples.analysis.criteria import Criteria
from rdf_examples.analysis.result import Output
from rdf_examples.formats.rdf_files import RdfFile
from rdf_examples.rdf.iris import XSD_STRING
from rdf_examples.rdf.triples import Literal
from rdf_examples.settings import Settings
from rdf_examples.sources.example import Content
from tests.support import CASES, ROOT, analyser, findings, run_command, with_its_prefixes, with_prefixes

POT = "ex:PotShape a sh:NodeShape ; sh:targetClass ex:Pot ;"


def with_shapes(turtle):
    return Analyser(Criteria(Settings(shapes=(RdfFile("shapes.ttl", with_its_prefixes(turtle).encode()),))))


def broken(shapes, data, **options):
    checker = with_shapes(shapes)
    assert checker.criteria.findings == []
    return findings(with_prefixes(data), checker, **options)


@pytest.mark.parametrize(
    ("name", "line", "hint"),
    [("subclass-instance", 2, "it has no ex:lid"), ("wrong-class", 2, "ex:c has the type ex:Cat")],
)
def test_the_class_hierarchy_counts_but_ranges_do_not(name, line, hint):
    checker = analyser(CASES / "shapes", shapes=["shapes.ttl"], vocabularies=["vocabulary.ttl"])
    [finding] = findings((CASES / "shapes" / f"{name}.ttl").read_text(), checker)
    assert (finding.rule, finding.line, finding.hint) == ("PotShape-lid", line, hint)
    assert finding.message.endswith("at least one ex:lid" if "no" in hint else "MUST be an instance of ex:Lid")
    assert (
        checker.rulebook.rules["PotShape-lid"].text
        == "Each ex:Pot MUST have at least one ex:lid, each an instance of ex:Lid"
    )


@pytest.mark.parametrize(
    ("name", "words"), [("misspelt-shape", "sh:minCount"), ("ill-formed-shape", "at most one sh:path")]
)
def test_faulty_shapes_are_left_out_at_their_own_line(name, words):
    checker = analyser(CASES / "shapes", shapes=[f"{name}.ttl"])
    [finding] = checker.criteria.findings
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
        ('\nsh:pattern "a" ; sh:flags "z"', "no flag z"),
        ('sh:sparql [\n sh:select "SELECT $this { $this no:p 1 }" ]', "no: is not declared"),
        ('sh:sparql [\n sh:select "ASK {}" ]', "a SELECT query"),
        ('sh:sparql [\n sh:select "SELECT" ]', "not a SPARQL query"),
        ("sh:sparql [\n sh:select \"SELECT $this { ?a ?b '#' . SERVICE <urn:s> { ?a ?b ?c } }\" ]", "SERVICE"),
        ('sh:sparql [\n sh:select "SELECT $this { SERVICE <urn:s> { ?a ?b ?c } }" ]', "ever fetched"),
        ('sh:sparql [\n sh:select "SELECT $this FROM <http://example.org/> {}" ]', "ever fetched"),
        ("\nsh:class", "a value is missing"),
    ],
)
def test_ill_formed(body, words):
    [finding] = with_shapes(f"{POT} {body} .").criteria.findings
    assert (finding.line, finding.severity) == (2, "error")
    assert words in finding.message


def test_a_misspelt_target_is_a_warning():
    [finding] = with_shapes("ex:S sh:targetClass pcdmworks:Fileset ; sh:nodeKind sh:IRI .").criteria.findings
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
        ('sh:pattern "^a" ; sh:maxCount 1', '"b"', 'MUST have at most one ex:p, which is a match for the pattern "^a"'),
        ("sh:hasValue ex:a", "ex:b", "MUST have ex:p ex:a"),
        ("sh:maxInclusive 3", "4", "MUST have for ex:p only what is at most 3"),
        ("sh:or ( [ sh:nodeKind sh:IRI ] [ sh:datatype xsd:string ] )", "4", "either an IRI or a literal of type"),
        ('sh:uniqueLang true ; sh:message "One name to a language"', '"a"@en, "b"@en', "One name to a language"),
    ],
)
def test_constraints_are_put_into_words(constraint, value, clause):
    shapes = f"{POT} sh:property [ sh:path ex:p ; {constraint} ] ."
    [finding] = broken(shapes, f"ex:k a ex:Pot ; ex:p {value} .")
    assert clause in (
        finding.message if "sh:message" in constraint else with_shapes(shapes).rulebook.rules[finding.rule].text
    )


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
    "class ex:C|nodeKind sh:IRI|datatype xsd:integer|in ( ex:a 1 )|hasValue ex:b|minLength 2|disjoint ex:q|equals ex:q|"
    "closed true ; sh:ignoredProperties ( ex:q )|maxLength 1|pattern '^x'|languageIn ( 'en' )|maxInclusive 1"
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


def from_rdflib(node):
    if isinstance(node, rdflib.Literal):
        if node.language:
            return Literal.tagged(str(node), node.language)
        return Literal(str(node), str(node.datatype or XSD_STRING))
    return f"_:{node}" if isinstance(node, rdflib.BNode) else str(node)


def results(shapes, data, **options):
    analysis = with_shapes(shapes).analyse(Content(with_its_prefixes(data), **options), Output.REPORT)
    return Counter((item.focus, item.constraint.lower(), item.value) for item in analysis.results), analysis


@settings(max_examples=300)
@given(constraints, statements)
def test_in_a_closed_world_the_results_are_pyshacls(constraint, statements):
    shapes = f"{POT} {constraint} ."
    data = "ex:a a ex:Pot . ex:b a ex:D . ex:D rdfs:subClassOf ex:C ." + " ".join(statements)
    graphs = [rdflib.Graph().parse(data=with_its_prefixes(text)) for text in (data, shapes)]
    report = pyshacl.validate(graphs[0], shacl_graph=graphs[1])[1]

    def row(result):
        focus, component, value = (
            report.value(result, rdflib.SH[key]) for key in ("focusNode", "sourceConstraintComponent", "value")
        )
        return (
            from_rdflib(focus),
            component.fragment.removesuffix("ConstraintComponent").lower(),
            None if value is None else from_rdflib(value),
        )

    assert results(shapes, data, closed_world=True)[0] == Counter(map(row, report.objects(None, rdflib.SH.result)))


@settings(max_examples=300)
@given(constraints.filter(lambda text: "inverse" not in text), statements, statements)
def test_a_finding_stands_whatever_is_later_said_of_what_is_only_mentioned(constraint, statements, more):
    shapes = f"{POT} {constraint} ."
    data = "ex:a a ex:Pot . ex:b a ex:C ." + " ".join(line for line in statements if not line.startswith("ex:c"))
    found, analysis = results(shapes, data)
    closed = results(shapes, data, closed_world=True)[0]
    described = data + "ex:c a ex:C ." + " ".join(line for line in more if line.startswith("ex:c"))
    assert found <= closed
    assert found <= results(shapes, described)[0]
    assert bool(analysis.coverage.excused) == (found != closed)


def test_years_are_compared():
    shapes = f'{POT} sh:property [ sh:path ex:p ; sh:minInclusive "1900"^^xsd:gYear ] .'
    found = broken(shapes, 'ex:k a ex:Pot ; ex:p "1950"^^xsd:gYear,\n "1850"^^xsd:gYear .')
    assert [finding.line for finding in found] == [2]


def test_a_term_from_beyond_shacl_core_does_not_stop_the_checks():
    checker = with_shapes(f"{POT} sh:nodeKind sh:IRI ; sh:somethingNew 1 ; ex:p sh:Mine . sh:Mine a ex:C .")
    assert ([finding.severity for finding in checker.criteria.findings], len(checker.rulebook.rules)) == (
        ["warning"],
        1,
    )


@pytest.mark.parametrize(("is_ring", "faulty"), [(False, True), (True, True), (True, False)])
def test_recursion_along_a_long_chain(is_ring, faulty):
    shapes = f"{POT} sh:property [ sh:path ex:next ; sh:node ex:PotShape ], [ sh:path ex:name ; sh:minCount 1 ] ."
    size = 1000
    links = "".join(f"ex:n{n} ex:next ex:n{(n + 1) % size} ." for n in range(size - (not is_ring)))
    names = "".join(f"ex:n{n} a ex:Pot {'; ex:name 1' * (n != 500 or not faulty)} ." for n in range(size))
    expected = 0 if not faulty else size + 1 if is_ring else 501
    assert results(shapes, links + names)[0].total() == expected


def test_what_a_vocabulary_says_counts_so_code_lists_work(project):
    project.write(
        "codes.ttl", with_prefixes("ex:red a skos:Concept ; skos:inScheme ex:colours . ex:big a skos:Concept .")
    )
    data = project.write("a.ttl", with_prefixes("ex:k a ex:Pot ; ex:colour ex:red,\n ex:big,\n ex:other ."))
    shapes = CASES / "shacl/mention-licence.shapes.ttl"
    ran = run_command("check", data, "--shapes", shapes, "--vocabulary", project.source / "codes.ttl")
    assert (
        ran.out.count(": error: "),
        "a.ttl:2:2: error" in ran.out,
        "1 constraint on linked resources" in ran.out,
    ) == (1, True, True)


@pytest.mark.parametrize(
    ("pattern", "flags", "matching", "other"),
    [
        ("^a$", "", "a", "a\\n"),
        ("^b$", "m", "a\\nb", "ab"),
        ("^a.b$", "", "a b", "a\\rb"),
        ("^ a [ ] b", "x", "a b", "ab"),
        ("a.b", "qi", "A.B", "axb"),
        (r"^\\p{Lu}\\P{Lu}", "", "Éa", "éa"),
        (r"^\\p{IsGreek}+$", "", "αβ", "ab"),
        (r"^\\w+$", "", "a+b", "a-b"),
        (r"^[\\i-[:]]\\c*$", "", "a-1", ":a"),
        (r"(?i)\\bPOT\\b", "", "a pot", "spot"),
    ],
)
def test_patterns_follow_xpath(pattern, flags, matching, other):
    shapes = f'{POT} sh:property [ sh:path ex:p ; sh:pattern "{pattern}" ; sh:flags "{flags}" ] .'
    assert [found.line for found in broken(shapes, f'ex:k a ex:Pot ; ex:p "{matching}",\n "{other}" .')] == [2]


def test_a_query_gets_values_that_are_false_and_one_that_fails_loses_nothing():
    component = """ex:Max a sh:ConstraintComponent ; sh:parameter [ sh:path ex:limit ] ;
        sh:validator [ sh:ask "ASK { FILTER ($value <= $limit) }" ] ."""
    failing = 'sh:sparql [ sh:select "SELECT $this ?failure { BIND (true AS ?failure) }" ]'
    found = broken(
        f"{component} {POT} {failing} ; sh:property [ sh:path ex:p ; ex:limit 3 ] .", "ex:k a ex:Pot ; ex:p 0,\n 4 ."
    )
    assert [(item.code, item.path, item.line) for item in found] == [
        ("invalid-shape", "shapes.ttl", 2),
        ("shape", "example.ttl", 2),
    ]


def test_what_is_not_run_is_one_warning_for_each_kind_and_proves_nothing():
    dash = "<http://datashapes.org/dash#singleLine> true"
    checker = with_shapes(
        f"""{POT} sh:not [ {dash} ] ; sh:rule [], [] ; sh:property [ sh:path ex:p ; {dash} ; sh:minCount 1 ] .
        ex:S sh:target [] . <> owl:imports <urn:x:a>, <urn:x:b>, sh: ."""
    )
    assert [(item.code, item.message.rpartition("(")[2]) for item in checker.criteria.findings] == [
        ("unsupported", f"{count})") for count in ("2 uses", "2 uses", "1 use", "2 uses")
    ]
    assert [item.rule for item in findings(with_prefixes("ex:k a ex:Pot ."), checker)] == ["PotShape-p"]


def test_core_shapes_need_neither_pyshacl_nor_rdflib(project):
    data = project.write("a.ttl", with_prefixes("ex:s a pcdmworks:FileSet ."))
    code = "import sys; from rdf_examples import cli; print(cli.main(), {'rdflib', 'pyshacl'} & {*sys.modules})"
    arguments = [
        "check",
        data,
        "--shapes",
        ROOT / "source/shapes",
        "--shapes",
        CASES / "shacl/pattern-flags.shapes.ttl",
    ]
    assert subprocess.check_output([sys.executable, "-c", code, *arguments], text=True).endswith("\n1 set()\n")


def test_the_report_keeps_spellings_and_does_not_call_an_unread_file_conforming(project):
    shapes = project.write("parts/s.ttl", with_prefixes(f"{POT} sh:property [ sh:path ex:p ; sh:nodeKind sh:IRI ] ."))
    data = project.write("a.ttl", with_prefixes("ex:k a ex:Pot ; ex:p 007, 1.0E0 ."))
    ran = run_command("check", data, "--shapes", shapes, "--format", "shacl")
    assert (ran.status, '"007"' in ran.out, '"1.0E0"' in ran.out, "2 errors" in ran.err) == (1, True, True, True)
    ran = run_command("check", project.write("a.ttl", "<a> <b>"), "--shapes", shapes, "--format", "shacl")
    assert "sh:conforms false" in ran.out


def test_only_rules_that_the_shapes_make_are_printed(project):
    project.configure(rdf_shapes=[str(CASES / "shacl/prose.shapes.ttl")])
    project.write("index.rst", "Rules\n=====\n\n.. rdf-rules:: ex:PotShape\n")
    assert [" ".join(line.text.split()) for line in project.build().page().select(".rdf-rules p")] == [
        "Each ex:Pot MUST:",
        "pass the query that reports “Too wide: {value}” and pass the query that reports “Too tall”. [PotShape]",
        "have at least one ex:lid. [PotShape-lid]",
        "have for ex:maker only what is a resource with at least one ex:name. [PotShape-maker]",
        "have for ex:size only what is all of these: [PotShape-size]",
        *("a literal", "any of these:", "a literal of type xsd:integer", "a literal of type xsd:decimal", "at least 0"),
        'have for ex:code only what is a match for the pattern "^a" with the flags "i". [PotShape-code]',
        "Each ex:Pot MAY:",
        "have at least one ex:label. [PotShape-label]",
        "The ex:part of each ex:Pot MUST:",
        "have at least one ex:name. [PotShape-part-name]",
    ]


def test_closed_world_as_an_option_and_a_setting(project):
    project.configure(rdf_shapes=[str(CASES / "shacl/mention-licence.shapes.ttl")])
    example = "\n.. rdf-example::\n   {}\n\n   <pot> a <Pot> ; <colour> <red> .\n"
    project.write("index.rst", "Page\n====\n" + example.format("") + example.format(":closed-world:"))
    built = project.build(quiet=False)
    assert ([report[1] for report in built.reports], "rdf_closed_world" in built.log) == ([12], True)
    assert "1 validation rule (1 check skipped)" in built.page().select_one(".rdf-checked").text
    assert [report[1] for report in project.build("-D", "rdf_closed_world=1").reports] == [7, 12]
