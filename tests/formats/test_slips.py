"""Each slip gives one finding, where the author must edit, in words that say what to do."""

import pytest

from tests.support import EX, findings

SLIPS = [
    ("ex:a ex:p 1 .\n    ex:q 2 .", 2, 13, "this '.' should be a ';'"),
    ("ex:a ex:p 1 .\n    ex:q ex:b ;\n    ex:r 3 .", 2, 13, "this '.' should be a ';'"),
    ("ex:a ex:p 1 .\n\n    a ex:C .", 2, 13, "this '.' should be a ';'"),
    ("ex:a ex:p [\n    ex:q 1 .\n    ex:r 2 ] .", 3, 12, "this '.' should be a ';'"),
    ("ex:a ex:p ex:b .\n    ex:c .", 2, 16, "this '.' should be a ','"),
    ("ex:a ex:p 1 ,\n    ex:q 2 .", 2, 13, "this ',' should be a ';'"),
    ('ex:a ex:p "x" ; "y" .', 2, 15, "this ';' should be a ','"),
    ("ex:a ex:p 1 ;\n\nex:b a ex:C .", 2, 13, "this ';' should be a '.'"),
    ("ex:a ex:p 1 ;\nex:b ex:p 2 .", 2, 13, "this ';' should be a '.'"),
    ("ex:a ex:p 1 ;", 2, 13, "this ';' should be a '.'"),
    ("ex:a ex:p 1 # note\n    ex:q 2 .", 2, 12, "add ';' at the end of line 2"),
    ("ex:a ex:p 1\n    ex:q\n        2 .", 2, 12, "add ';' at the end of line 2"),
    ("ex:a ex:p 1\n\nex:b ex:p 2 .", 2, 12, "add '.' at the end of line 2"),
    ("ex:a ex:p 1\n\nex:b\n    ex:p 2 .", 2, 12, "add '.' at the end of line 2"),
    ("ex:a ex:p 1\n\n# the end\n", 2, 12, "add '.' at the end of line 2"),
    ("ex:a ex:p ex:b ex:c .", 2, 15, "add ',' after ex:b"),
    ("ex:a ex:p ex:b, ex:c ex:d .", 2, 21, "add ',' after ex:c"),
    ("ex:a ex:p ex:b,\n          ex:c ex:d, ex:e .", 3, 15, "add ',' after ex:c"),
    ("ex:a ex:p ex:b, ex:c ex:q 1 .", 2, 21, "add ';' after ex:c"),
    ("ex:a ex:p ex:b, a ex:C .", 2, 15, "this ',' should be a ';'"),
    ("ex:a ex:p ex:sheet 3 ;\n    ex:q 1 .", 2, 20, "ex:sheet 3 has a space in it"),
    ("ex:a ex:p 42.5^^ex:t .", 2, 11, 'write "42.5"'),
    ("ex:a ex:p 1 .\n\n    ex:q 2 .", 2, 13, "Or add the subject"),
    ("ex:a ex:p \u201ctea;\n    2 cups\u201d .", 2, 11, "curly quotes"),
    ("ex:a ex:p ex:b, .", 2, 15, "no value follows this ','"),
    ("ex:a ex:p 1 .\n\nex:b ex:p .", 4, 6, "a value is missing after ex:p"),
    ("ex:a ex:p [\n    ex:q 1 .\n\nex:b ex:p 2 .", 2, 11, "this '[' is never closed"),
    ("ex:a ex:p ( 1 2 .", 2, 11, "add ')' after 2 on line 2"),
    ("ex:a ex:p ( 1, 2 ) .", 2, 14, "a list has no commas"),
    ("ex:a ex:p [ ex:q 1 . ] .", 2, 20, "is not allowed before ']'"),
    ("ex:a ex:p 1 ] .", 2, 13, "closes nothing"),
    ('ex:a ex:p "tea ;\n    ex:q "x" .', 2, 11, "not closed on this line"),
    ('ex:a ex:p "tea\n    time" .', 2, 11, '""" around several lines'),
    ('ex:a ex:p """tea .\nex:b ex:p 1 .', 2, 11, "never closed"),
    ("ex:a ex:p <http://example.org/b ;\n    ex:q 1 .", 2, 11, "end it with '>'"),
    ("ex:a ex:p http://example.org/b .", 2, 11, "write <http://example.org/b>"),
    ("ex:a ex:p ex:b/c .", 2, 15, "write \\/"),
    ("ex:a ex:p 2020-03-04 .", 2, 11, "goes in quotes"),
    ("ex:a ex:p True .", 2, 11, "write true"),
    ("ex:a ex:p red .", 2, 11, "a name needs a prefix"),
    ('ex:a ex:p "C:\\data" .', 2, 14, "write \\\\ for a backslash"),
    ('ex:a ex:p "a"@en^^ex:t .', 2, 17, "never both"),
    ("ex:a ex:p \u201ctea\u201d .", 2, 11, "curly quotes"),
    ("ex:a\u00a0ex:p 1 .", 2, 5, "no-break space"),
    ("@prefix\u00a0b: <urn:b:> .\nb:a b:p 1 .", 2, 8, "no-break space"),
    ("@prefix b:\u00a0<urn:b:> .\nb:a b:p 1 .", 2, 11, "no-break space"),
    ("ex:a ex:p 1 ;\n    ...\n    ex:q 2 .", 3, 5, "placeholder"),
    ("ex:a ex:p ?x .", 2, 11, "SPARQL"),
    ("ex:a ex:p/ex:q 1 .", 2, 10, "SPARQL property path"),
    ("ex:a ex:p* ex:b .", 2, 10, "SPARQL property path"),
    ("ex:a ex:p ex:#b .", 2, 14, "starts a comment"),
    ("ex:a#b ex:p 1 .", 2, 5, "starts a comment"),
    ("ex:a ex:p ex:b ;\n          ex:c .", 2, 16, "this ';' should be a ','"),
    ("ex:a ex:p ex:b ;\n     ex:q .", 3, 6, "a value is missing"),
    ("<<<<<<< HEAD\nex:a ex:p 1 .\n=======\nex:a ex:p 2 .\n>>>>>>> main", 2, 1, "merge conflict"),
    ('ex:p "x" ;\nex:q 2 .', 2, 1, "rdf-skip"),
    ("a ex:C .", 2, 1, "has no subject"),
    ("ex:p ex:b .", 2, 6, "rdf-skip"),
    ("ex:g {\nex:a ex:p 1 .\nex:b ex:p 1 .\n}", 2, 6, "TriG"),
    ("@prefix b: <urn:b:>\nb:a b:p 1 .", 2, 20, "add '.' at the end of line 2"),
    ("@prefix b <urn:b:> .\nb:a b:p 1 .", 2, 9, "must end with its colon"),
    ("@PREFIX b: <urn:b:> .\nb:a b:p 1 .", 2, 1, "write @prefix"),
    ("PREFIX b: <urn:b:> .\nb:a b:p 1 .", 2, 20, "takes no final '.'"),
    ("@prefix b: http://b.example/ .\nb:a b:p 1 .", 2, 12, "no angle brackets"),
    ('ex:a ex:p "x"@en-abcdefghijk .', 2, 15, "not a valid literal"),
    ("<< ex:a ex:p >> ex:q 1 .", 2, 14, "not valid Turtle"),
]


@pytest.mark.parametrize(("text", "line", "column", "words"), SLIPS)
def test_slip(text, line, column, words):
    [finding] = findings(EX + text)
    assert (finding.code, finding.line, finding.column) == ("syntax", line, column)
    assert words in f"{finding.message} {finding.hint}"


@pytest.mark.parametrize("value", ["1.5^^ex:t", "red", "two words", "http://example.org/b", "ex:b/c", "2020-03-04", ""])
@pytest.mark.parametrize(
    "layout", ["ex:a a ex:C ; ex:p {0} ;\n  ex:q {0} .", "ex:a ex:r [ ex:p {0} ] ;\n  ex:q [ ex:p {0} ] ."]
)
def test_a_mistake_does_not_hide_the_next_in_its_statement(layout, value):
    assert [(found.line, found.code) for found in findings(EX + layout.format(value))] == [(2, "syntax"), (3, "syntax")]


@pytest.mark.parametrize(
    "gap", ["ex:a ex:p 1 ;\n    ...", "ex:a ex:p 1 ;\n    ... ;", "ex:a ex:p ...", "ex:a ex:p 1 ;\n    <...>\n", "..."]
)
def test_a_gap_does_not_hide_a_stray_comma_in_the_next_statement(gap):
    text = f"{EX}{gap}\nex:b a{{}} ex:C ."
    assert findings(text.format(""), is_block=True) == []
    assert [(found.line, found.code) for found in findings(text.format(","), is_block=True)] == [
        (text.count("\n") + 1, "syntax")
    ]


def test_reading_goes_on_after_a_slip():
    text = EX + "ex:a ex:p 1\n    ex:q red .\n\nex:b ex:p no:x .\n\n'c' ex:p other:y ."
    assert [(found.line, found.code) for found in findings(text)] == [
        (2, "syntax"),
        (3, "syntax"),
        (5, "undeclared-prefix"),
        (7, "syntax"),
        (7, "undeclared-prefix"),
    ]


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (
            "ex:a rdfs:label 1, 2; rdfs:label 3 .",
            "add this line: @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .",
        ),
        ("@prefix shop: <urn:s:> . ex:a shpo:p 1 . ex:b shop:p 2 .", "did you mean shop:?"),
        ("@prefix shop: <urn:s:> . ex:a shpo:p 1 .", "@prefix shpo: <...> ."),
        ("ex:a rdfc:level 1 .", "@prefix rdfc: <...> ."),
        ("ex:a dc:issued 1 .", "@prefix dc: <http://purl.org/dc/terms/> ."),
        ("@prefix dcterms: <http://purl.org/dc/terms/> . ex:a dct:title 1 .", "did you mean dcterms:?"),
        (
            "ex:a pdcm:hasFile ex:b .",
            "did you mean pcdm:? Then add: @prefix pcdm: <http://pcdm.org/models#> .",
        ),
        ("ex:a shop:p 1 .\n@prefix shop: <urn:s:> .", "it is declared later, on line 3"),
        ("ex:a shop:p 1 .", "@prefix shop: <...> ."),
    ],
)
def test_undeclared_prefix_is_reported_once_with_advice(text, hint):
    [finding] = findings(EX + text)
    assert finding.code == "undeclared-prefix"
    assert hint in finding.hint


def test_each_invalid_iri_is_reported():
    text = EX + "<a b> ex:p <http://example.org/%zz>, <http://example.org/{id}> ."
    assert [(found.code, found.column) for found in findings(text)] == [("invalid-iri", n) for n in (1, 12, 38)]


def test_details_mark_the_token_under_tabs_and_wide_characters():
    [finding] = findings(EX + '\tex:a ex:p "茶", no:x .')
    assert finding.details()[:2] == ['    2 |     ex:a ex:p "茶", no:x .', "      | " + " " * 20 + "^^^"]
