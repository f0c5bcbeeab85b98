"""A fix is made only where it has one answer, and leaves fewer findings and no new one."""

import pytest

from tests.support import EX, check, findings

XSD = "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"


def fixed(project, text):
    path = project.write("a.ttl", (EX + text).encode())
    reports = check("--fix", path).reports
    return path.read_text().removeprefix(EX), [report[3] for report in reports]


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ('ex:a ex:p "x"\n', 'ex:a ex:p "x" .\n'),
        ('ex:a ex:p "x";\n  ex:q "y";\n  ex:r "z"\n', 'ex:a ex:p "x";\n  ex:q "y";\n  ex:r "z".\n'),
        ("ex:a ex:p 1 # note\n    ex:q 2 .", "ex:a ex:p 1 ; # note\n    ex:q 2 ."),
        ("ex:a ex:p 1\nex:b ex:p 2\n", "ex:a ex:p 1 .\nex:b ex:p 2 .\n"),
        ("ex:a ex:p 1 .\n    ex:q 2 ;", "ex:a ex:p 1 ;\n    ex:q 2 ."),
        ("ex:a ex:p 1 ,\n    ex:q 2 .", "ex:a ex:p 1 ;\n    ex:q 2 ."),
        ("ex:a ex:p 1 ;\n\n# B\nex:b\n  ex:p 2 .", "ex:a ex:p 1 .\n\n# B\nex:b\n  ex:p 2 ."),
        ('ex:a ex:p\n      "x"@en .\n      "y"@de .', 'ex:a ex:p\n      "x"@en ,\n      "y"@de .'),
        ("ex:a\n  ex:p\n    1 ,\n  ex:q\n    2 .", "ex:a\n  ex:p\n    1 ;\n  ex:q\n    2 ."),
        ("ex:a ex:p \u201cit\u2019s\u201d@en, ( \u2018x\u2019 ) .", 'ex:a ex:p "it\u2019s"@en, ( "x" ) .'),
        (
            "ex:a ex:p -4.5^^ex:t, 2020-03-04T10:00:00Z^^ex:t .",
            'ex:a ex:p "-4.5"^^ex:t, "2020-03-04T10:00:00Z"^^ex:t .',
        ),
        (XSD + "ex:a ex:p True^^xsd:boolean .", XSD + 'ex:a ex:p "true"^^xsd:boolean .'),
        ('ex:a <http://purl.org/dc/terms/title:> "x" .', 'ex:a <http://purl.org/dc/terms/title> "x" .'),
        ("ex:a ex:p [ ex:q 1 . ], ( 1,2, 3 ) .", "ex:a ex:p [ ex:q 1 ], ( 1 2 3 ) ."),
        (
            "PREFIX b: <urn:b:> .\n@prefix c: <urn:c:>\nb:a c:p 1 .",
            "PREFIX b: <urn:b:>\n@prefix c: <urn:c:> .\nb:a c:p 1 .",
        ),
        ("<<urn:x:a> ex:p 1 .", "<urn:x:a> ex:p 1 ."),
    ],
)
def test_punctuation_with_one_answer_is_mended(project, text, mended):
    assert fixed(project, text) == (mended, [])


@pytest.mark.parametrize(
    "text",
    [
        "ex:a ex:p ex:sea chart .",
        "ex:a ex:p ex:b ex:c .",
        'ex:a ex:p "x" ;\n     "y" .',
        "ex:a ex:p ex:b, ex:c ex:d .",
        'ex:a ex:p 1 .\nex:b "x" .',
        "ex:a <b>ex:p</b> 1 .",
        "ex:a ex:p \u2018x\u2019, \u2018y\u2019 .",
        # Each of these is also what is left when a line is lost.
        'ex:a ex:p "x" .\n\n    ex:q 2 .',
        "ex:a ex:p 1 ;\n    ex:q 2 .\n    ex:q 3 .",
        "ex:a ex:p 1 .\nex:b ex:p 2 .\n    ex:q 3 .",
        "ex:a\n  ex:p\n    [ ex:q 1 ] ;\n    [ ex:q 2 ] .",
        "ex:a ex:p 1 ;\n    [ a ex:C ] .",
        # The first slip has one answer, but the block would still not parse.
        "ex:a ex:p 1\n    ex:q 2 .\nex:b ex:p red .",
    ],
)
def test_punctuation_that_may_be_another_slip_is_left(project, text):
    after, codes = fixed(project, text)
    assert (after, set(codes)) == (text, {"syntax"})


def test_a_fix_that_would_bring_a_new_finding_is_left_and_the_others_are_made(project):
    head = "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n"
    after, codes = fixed(project, head + 'ex:a foaf:GivenName "A" ;\n    foaf:Family_name "B" .')
    assert (after, codes) == (head + 'ex:a foaf:givenName "A" ;\n    foaf:Family_name "B" .', ["unknown-term"])


def test_no_fix_rests_on_a_guess(project):
    path = project.write("a.md", text := "```turtle\n<a> geo:geometry 1 ; geo:Location 2 .\n```\n")
    project.write("b.md", "```turtle\n@prefix geo: <urn:x:geo:> .\n```\n")
    assert (check("--fix", project.source).reports, path.read_text()) == ([], text)


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("<<urn:x:a> ex:p 1 .", 1, "starts with two '<'"),
        ('ex:a ex:p Sea charts"@en .', 11, "no opening quote"),
        ("ex:a <b>ex:p 1 ;</b> ex:q 2 .", 6, "HTML tag"),
    ],
)
def test_the_finding_names_the_cause(text, column, words):
    [finding] = findings(EX + text)
    assert (finding.code, finding.column, words in finding.message) == ("syntax", column, True)
