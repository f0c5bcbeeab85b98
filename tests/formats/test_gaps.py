"""An ellipsis in a page means "more here"."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.sources.example import Content
from tests.support import EX, analyser, canonical, canonical_jsonld, findings, model, with_prefixes

CASES = [
    ("ex:a ex:p 1 ;\n    ~\n    ex:q 2 .", "ex:a ex:p 1 ; ex:q 2 ."),
    ("ex:a ex:p 1 ;\n    ~ ;\n    a ex:C .", "ex:a ex:p 1 ; a ex:C ."),
    ("ex:a ex:p 1 ;\n    ~\n    a ex:C .", "ex:a ex:p 1 ; a ex:C ."),
    ("ex:a ex:p 1\n    ~\n    ex:q 2 .", "ex:a ex:p 1 ; ex:q 2 ."),
    ("ex:a ex:p 1 ;\n    ~ .", "ex:a ex:p 1 ."),
    ("ex:a ex:p 1 ;\n    ~", "ex:a ex:p 1 ."),
    ("ex:a ex:p 1 ;\n    ~\n\nex:b\n    ex:p 2 .", "ex:a ex:p 1 . ex:b ex:p 2 ."),
    ("ex:a ex:p 1 ;\n    ~\n[ ex:p 2 ] .", "ex:a ex:p 1 . [ ex:p 2 ] ."),
    ("~\nex:a ex:p 1 .\n~\nex:b ex:p 2 .\n~", "ex:a ex:p 1 . ex:b ex:p 2 ."),
    ("ex:a ex:p ~ ; ex:q 2 .", "ex:a ex:q 2 ."),
    ("ex:a ex:p 1, ~, 9 . # note", "ex:a ex:p 1, 9 ."),
    ("ex:a ex:p 1 ~ 9 .", "ex:a ex:p 1, 9 ."),
    ("ex:a ex:p ~, 9 .", "ex:a ex:p 9 ."),
    ("ex:a ex:p ~ .\nex:b ~ .\nex:c ex:p 1 .", "ex:c ex:p 1 ."),
    ("ex:a ~ ; ex:p 1 .", "ex:a ex:p 1 ."),
    ("ex:a ex:p ( 1 ~ 9 ), ( ~ ) .", "ex:a ex:p ( 1 9 ), () ."),
    ('ex:a ex:p [ ex:q "x"@en ; ~ ] ; ex:r """...\n""" .', 'ex:a ex:p [ ex:q "x"@en ] ; ex:r "...\\n" .'),
]


def analysed(text, **options):
    return analyser().analyse(Content(EX + text, is_block=True, **options))


@pytest.mark.parametrize("gap", ["...", "\u2026", "[...]", "[ ... ]"])
@pytest.mark.parametrize(("text", "rest"), CASES)
def test_the_rest_is_shown_and_the_download_has_a_comment(text, rest, gap):
    analysis = analysed(text.replace("~", gap))
    views = analysis.views
    assert analysis.faults == ()
    assert canonical(views.turtle_file) == canonical_jsonld(views.jsonld) == canonical(EX + rest)
    assert views.turtle == EX + text.replace("~", gap)
    assert any(gap in line.partition("#")[2] for line in views.turtle_file.split("\n"))
    assert "\u2026" in views.drawing.svg_template


def test_the_diagram_marks_each_gap_where_it_is():
    assert analysed("ex:a ex:p 1, ... ; ex:q ... ; ... .\nex:b ... .\n...").views.drawing.sentences == (
        "\u2026 The example leaves out some statements.",
        "ex:a: ex:p 1, \u2026; ex:q \u2026;  \u2026.",
        "ex:b:  \u2026.",
    )


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("ex:s a pcdmworks:FileSet .", ["fileset-file"]),
        ("ex:s a pcdmworks:FileSet ; ... .", []),
        ("ex:s a pcdmworks:FileSet .\n    ...", []),
        ("ex:s a pcdmworks:FileSet ; pcdm:hasFile ... .", []),
        ("ex:s a pcdmworks:FileSet ; ... .\nex:t a pcdmworks:FileSet .", ["fileset-file"]),
        ("ex:p a ore:Proxy ; ore:proxyIn ex:a, ex:b ; ... .", ["proxy-one-aggregation"]),
    ],
)
def test_no_rule_faults_that_resource_for_something_missing(text, rules):
    assert [found.rule for found in findings(with_prefixes("\n" + text), model(), is_block=True)] == rules


def test_a_property_with_only_a_gap_is_still_checked():
    [finding] = findings(with_prefixes("ex:a foaf:nmae ... ."), is_block=True)
    assert finding.code == "unknown-term"


def test_a_complete_example_leaves_nothing_out():
    assert [fault.code for fault in analysed("ex:a ex:p 1 ; ... .", complete=True).faults] == ["syntax"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(["ex:a", "ex:p", "a", "1", "...", "...", *";,.[]()", "\n", "\n  "]), max_size=12))
def test_whatever_is_accepted_gives_turtle_with_the_graph_that_is_shown(pieces):
    analysis = analysed("ex:s ex:p 0 ; " + " ".join(pieces))
    assert {fault.code for fault in analysis.faults} <= {"syntax", "wrong-value"}
    if not analysis.faults:
        assert canonical(analysis.views.turtle_file) == canonical_jsonld(analysis.views.jsonld)
