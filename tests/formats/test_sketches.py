"""A sketch has no error and all three views. Its download is Turtle, with the graph that the views show."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.formats.turtle.recognise import looks_like_turtle, other_than_statements
from rdf_examples.sources.example import Content
from tests.support import EX, analyser, canonical, canonical_jsonld, findings, with_prefixes

HEAD = EX + "@prefix dc: <http://purl.org/dc/elements/1.1/> .\n@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"
SLOT = "https://made-up.invalid/"
SKETCHES = [
    *(
        (f"ex:a ex:p 1 ;\n    {gap} .", "ex:a ex:p 1 .")
        for gap in (
            "[other properties]",
            "[d'autres propriétés]",
            "[其他属性]",
            "[weitere Angaben, etwa dc:title]",
            "[more properties\n     of the map]",
            "[... more ...]",
            "...the rest...",
            "... and so on",
            "{more}",
            "(...)",
            ". . .",
        )
    ),
    ("ex:a ex:p 1\n    [other properties]", "ex:a ex:p 1 ."),
    ("ex:a a ...some type... ; ex:p 1 .", "ex:a ex:p 1 ."),
    ("ex:a ex:p [UUID], 1 ; ex:q {day}^^xsd:date ; ex:r {{ title }}@en, ${name}, ?x, someURL .", "ex:a ex:p 1 ."),
    ("ex:a ex:p ( {first} 2 ) .", "ex:a ex:p ( 2 ) ."),
    ("ex:copy/{barcode} ex:of ex:book/atlas .", "<copy/%7Bbarcode%7D> ex:of <book/atlas> ."),
    ("ex:[UUID] ex:p ex:item-<id>, <urn:x:{a}/{b}> .", "<%5BUUID%5D> ex:p <item-%3Cid%3E>, <urn:x:%7Ba%7D/%7Bb%7D> ."),
    ("<http://example.org/<id>> ex:p 1 .", "<%3Cid%3E> ex:p 1 ."),
    ("<http://h:{port}/> ex:p 1 .", f"<{SLOT}%3Chttp%3A%2F%2Fh%3A%7Bport%7D%2F%3E> ex:p 1 ."),
    ("ex:a ex:p {map} .\n{map} a ex:Map .", f"ex:a ex:p <{SLOT}%7Bmap%7D> . <{SLOT}%7Bmap%7D> a ex:Map ."),
    ("[the map]\n    a ex:Map .", f"<{SLOT}%5Bthe%20map%5D> a ex:Map ."),
    ("<the map> ex:p <its title>, 1 .", f"<{SLOT}%3Cthe%20map%3E> ex:p 1 ."),
    ("ex:a {property} 1 .", f"ex:a <{SLOT}%7Bproperty%7D> 1 ."),
    ("ex:a dc:{element} 1 .", "ex:a <http://purl.org/dc/elements/1.1/%7Belement%7D> 1 ."),
    ('ex:a ex:p "{day}"^^xsd:date, "YYYY"^^xsd:gYear .', 'ex:a ex:p "{day}"^^xsd:date, "YYYY"^^xsd:gYear .'),
    ('ex:a ex:p "9F..(more digits)..01"^^xsd:hexBinary .', 'ex:a ex:p "9F..(more digits)..01"^^xsd:hexBinary .'),
    ('dc:title "A" .', '[] dc:title "A" .'),
    ("a ex:Map ; ex:p 1 .", "[] a ex:Map ; ex:p 1 ."),
    ("ex:p 1 ;\nex:q ex:b .", "[] ex:p 1 ; ex:q ex:b ."),
    ("ex:p [ ex:q 1 ] ;", "[] ex:p [ ex:q 1 ] ."),
    ("ex:p 1", "[] ex:p 1 ."),
    ('dc:title {title} ;\ndc:date "1" ;\n...', '[] dc:date "1" .'),
    ('dc:title "A" .\n\ndc:title "B" .', '[] dc:title "A" . [] dc:title "B" .'),
    ("... ex:p 1 .", "[] ex:p 1 ."),
    ("ex:a ex:p ex:b .\n\nwhere the map's maker is:\n\nex:b ex:p 1 .", "ex:a ex:p ex:b . ex:b ex:p 1 ."),
    (
        "ex:g { ex:a ex:p 1 }\nGRAPH <h> {\n  ex:b ex:p 2 ;\n  ...\n}\n{ ex:c ex:p 3 . }",
        "ex:a ex:p 1 . ex:b ex:p 2 . ex:c ex:p 3 .",
    ),
]


def analysed(text, **options):
    return analyser().analyse(Content(text, is_block=True, **options))


@pytest.mark.parametrize(("text", "graph"), SKETCHES)
def test_a_sketch_has_all_its_views(text, graph):
    analysis = analysed(HEAD + text)
    views = analysis.views
    assert (analysis.faults, other_than_statements(HEAD + text)) == ((), None)
    assert canonical(views.turtle_file) == canonical_jsonld(views.jsonld) == canonical(HEAD + graph)
    assert (views.turtle, views.drawing.is_empty) == (HEAD + text, False)


@pytest.mark.parametrize(("text", "graph"), SKETCHES)
@pytest.mark.parametrize("options", [{"is_block": False}, {"is_block": True, "complete": True}])
def test_a_file_and_a_complete_example_have_no_sketches(text, graph, options):
    assert any(found.severity == "error" for found in findings(HEAD + text, **options))


def test_one_blank_node_alone_needs_no_dot():
    assert analysed("[ a <T> ; <p> 1 ]").triples == 2


def test_a_path_is_one_property_and_each_step_is_checked():
    analysis = analysed("<a> rdf:type/rdfs:subClassOf* <T> .")
    assert (analysis.faults, analysis.triples) == ((), 1)
    assert analysis.views.drawing.sentences == (
        "<a>: rdf:type/rdfs:subClassOf* <T>.",
        "Mentioned, but not described: <T>.",
    )
    assert [found.column for found in findings("<a> rdf:tpye|rdfs:lable <T> .", is_block=True)] == [5, 14]


def test_a_request_above_the_statements_is_a_comment():
    assert analysed("> HTTP GET https://example.org/a\n\n<a> <p> 1 .").triples == 1


def test_the_views_say_that_graphs_are_merged():
    views = analysed(EX + "ex:g { ex:a ex:p 1 }").views
    assert views.remarks == ("These views merge the example's graphs into one.",)
    assert views.turtle_file.startswith(f"# {views.remarks[0]}\n")


def test_the_diagram_has_the_authors_words_for_what_is_left_open():
    drawing = analysed(
        HEAD + "ex:g { ex:copy/{n} dc:date {day}^^xsd:date ; ex:of ex:b/{id} ; [and more] }"
    ).views.drawing
    assert drawing.sentences == (
        "These views merge the example's graphs into one.",
        "ex:copy/{n}: dc:date {day}^^xsd:date;  [and more]; ex:of ex:b/{id}.",
        "Mentioned, but not described: ex:b/{id}.",
    )


def test_rdf_1_2_in_a_page_is_a_note():
    [finding] = findings(EX + "<< ex:a ex:p 1 >> ex:q 2 .", is_block=True)
    assert (finding.code, finding.severity) == ("unsupported", "note")


SHAPES = """ex:map sh:targetClass ex:Map ; sh:closed true ; sh:ignoredProperties ( rdf:type ) ;
    sh:property ex:title, ex:year, ex:copy .
ex:title sh:path dc:title ; sh:minCount 1 ; sh:maxCount 1 .
ex:year sh:path dc:date ; sh:datatype xsd:gYear .
ex:copy sh:path ex:held ; sh:pattern "/[0-9]+$" ; sh:nodeKind sh:IRI ."""


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("ex:a a ex:Map .", ["title"]),
        ("ex:a/{id} a ex:Map .", ["title"]),
        ("ex:a a ex:Map ; [other properties] .", []),
        ("ex:a a ex:Map ; dc:title {title} .", []),
        ("a ex:Map .", []),
        ('ex:a a ex:Map ; my:name "A" .', []),
        ('ex:a a ex:Map ; dc:title "A" ; dc:date "{year}"^^xsd:gYear ; ex:held ex:copy/{n}, my:copy .', []),
        ('ex:a a ex:Map ; dc:title "A", "B" ; ex:held "{n}" ; [others] .', ["title", "copy"]),
    ],
)
def test_no_rule_faults_what_a_sketch_leaves_open(tmp_path, text, rules):
    (tmp_path / "shapes.ttl").write_text(with_prefixes(SHAPES))
    using = analyser(
        tmp_path,
        shapes=["shapes.ttl"],
        prefixes={"ex": "http://example.org/", "dc": "http://purl.org/dc/elements/1.1/"},
    )
    assert [found.rule for found in findings(text, using, is_block=True)] == rules


@pytest.mark.parametrize(
    ("text", "held"),
    [
        ("<https://library.example/copy 31>", "a term with no statement"),
        ('"1871"^^xsd:gYear', "a term with no statement"),
        ('ex:Map\nex:Globe\n"x"@en', "a term with no statement"),
        ("ex:Map, ex:Globe", "a term with no statement"),
        ("( ex:a 1 )", "a term with no statement"),
        (EX + "...", "only a gap"),
        ("+------+\n| n |\n+------+", "a table"),
        ("| n | m |\n|---|---|\n| 1 | 2 |", "a table"),
        ("shelf  copies\n-----  ------\nG12    3", "a table"),
        ('<?xml version="1.0"?>\n<rdf:RDF/>', "RDF/XML"),
        ("<title>Maps</title>", "XML"),
        ('{\n  "@id": "ex:a"\n}', "JSON-LD"),
        ('[{"a": 1}]', "JSON"),
        ("PREFIX ex: <urn:x:>\nselect * where { ?s ex:p 1 }", "SPARQL"),
        ("INSERT DATA {\n  ex:a ex:p 1 .\n}", "SPARQL"),
        ("?s ex:p/ex:q ?o .", "SPARQL"),
        (EX + "{ ?a ex:p ?b } => { ?b ex:q ?a } .", "rules"),
        ("ex:MapShape {\n  ex:title xsd:string ;\n  ex:maker @ex:Person\n}", "shapes in a compact syntax"),
        ("PUT /maps/1 HTTP/1.1\nContent-Type: text/turtle\n\n<> a ex:Map .", "an HTTP message"),
        ("Loaded 3 maps in 2 ms\nDone with no errors", "no Turtle"),
    ],
)
def test_what_holds_no_statement_is_named(text, held):
    assert (other_than_statements(text), looks_like_turtle(text)) == (held, False)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "# Only a comment",
        EX,
        "ex:a\nex:p\nex:b .",
        "ex:a\n  ex:p\n    ex:b",
        "<b> <p> <a> . <b> <p> </b> .",
        'ex:a ex:p """\nSELECT * { ?s ?p ?o }\n""" ; ex:q red .',
        "ex:a ex:p some words that have lost their quotes .",
        "ex:g { ex:a ex:p ex:b }",
    ],
)
def test_turtle_with_or_without_a_slip_is_not_taken_for_anything_else(text):
    assert other_than_statements(text) is None


PIECES = [
    "ex:a",
    "ex:p",
    "a",
    "1",
    "...",
    "{x}",
    "[a b c]",
    "ex:b/{n}",
    "?v",
    "^^",
    "@en",
    *";,.[](){}",
    "\n",
    "\n  ",
    "\n\n",
]


@settings(max_examples=1500)
@given(st.sampled_from(["", "ex:s ex:p 0 ; ", "ex:g { "]), st.lists(st.sampled_from(PIECES), max_size=10))
def test_whatever_is_accepted_gives_turtle_with_the_graph_that_is_shown(start, pieces):
    text = start + " ".join(pieces)
    other_than_statements(text)
    analysis = analysed(EX + text)
    assert {fault.code for fault in analysis.faults} <= {"syntax", "wrong-value", "unsupported"}
    assert not any("not valid Turtle" in fault.message for fault in analysis.faults)
    if not analysis.faults:
        assert canonical(analysis.views.turtle_file) == canonical_jsonld(analysis.views.jsonld)
