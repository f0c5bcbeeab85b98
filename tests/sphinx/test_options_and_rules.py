"""The options of `rdf-example`, `rdf-rules` and the `rdf` role, in real builds."""

import json

import pytest

from tests.support import EX, canonical, rst, with_prefixes

SHAPES = with_prefixes("""
ex:PotShape a sh:NodeShape ; sh:targetClass ex:Pot ; sh:property ex:pot-lid, ex:pot-spout,
    [ sh:path dc:title ; sh:minCount 0 ; sh:maxCount 1 ; sh:severity sh:Warning ], [ sh:path ex:cosy ] .
ex:pot-lid sh:path ex:lid ; sh:minCount 1 .
ex:pot-spout sh:path ex:spout ; sh:maxCount 1 ; sh:message "Each ex:Pot MUST NOT have two spouts." .
""")
NO_LID = EX + "ex:k a ex:Pot ."


def example(turtle, *options):
    return rst(turtle, *options, directive="rdf-example::")


@pytest.fixture
def site(project):
    project.write("shapes.ttl", SHAPES)
    project.configure(rdf_shapes=["shapes.ttl"])
    return project


def test_rules_are_printed_and_a_finding_links_to_its_rule(site):
    site.write("rules.md", "# Rules\n\n```{rdf-rules} ex:PotShape\n```\n")
    site.write("page.rst", example(NO_LID, ":expect: pot-lid"))
    built = site.build()
    assert (built.status, built.log, built.examples[0]["status"]) == (0, "", "expected-invalid")
    assert [line.text for line in built.page("rules").select(".rdf-rules p")] == [
        "Each ex:Pot MUST:",
        "have at least one ex:lid. [pot-lid]",
        "Each ex:Pot MUST NOT:",
        "have two spouts. [pot-spout]",
        "Each ex:Pot SHOULD:",
        "have at most one dc:title. [PotShape-title]",
        "Each ex:Pot MAY:",
        "have ex:cosy. [PotShape-cosy]",
    ]
    assert built.page("page").select_one(".rdf-findings a")["href"] == "rules.html#rule-pot-lid"
    assert built.page("rules").select_one("#rule-pot-lid")
    assert len(canonical((built.out / "_rdf/shapes.ttl").read_text())) == len(canonical(SHAPES))


@pytest.mark.parametrize(
    ("turtle", "expect", "codes"),
    [
        (NO_LID, "shape", []),
        (EX + "ex:a no:p 1", "syntax, undeclared-prefix", []),
        (EX + "ex:a no:p 1", "syntax", ["undeclared-prefix"]),
        (NO_LID, "pot-spout", ["unmet-expectation", "shape"]),
        (EX + "ex:a ex:p 1 .", "syntax", ["unmet-expectation"]),
    ],
)
def test_exactly_the_expected_findings_must_occur(site, turtle, expect, codes):
    site.write("index.rst", example(turtle, f":expect: {expect}"))
    built = site.build()
    assert [report[3] for report in built.reports] == codes
    assert built.examples[0]["status"] == ("invalid" if codes else "expected-invalid")
    assert all(line == 4 for _, line, _, code in built.reports if code == "unmet-expectation")


def test_complete(project):
    turtle = (
        EX + "ex:Map ex:has ex:MapFront, <http://files.example.org/a>, <http://example.org/scans/a.tif> ;\n"
        "    a ex:Class ; ex:by ex:has .\nex:MapFrontFileset ex:n 1 ."
    )
    project.write("index.rst", example(turtle, ":complete:") + rst(turtle, title=""))
    built = project.build()
    assert built.reports == [("index.rst", 8, 18, "dangling-reference")]
    assert "did you mean ex:MapFrontFileset?" in built.log


def test_select_checks_the_whole_file_and_shows_a_part(project):
    project.write(
        "a.ttl",
        with_prefixes(
            "\n# Other.\nex:other dc:titel 1 . # no\n\n# Shown.\nex:a ex:p [ ex:q _:x ] . # yes\n_:x ex:r 1 .\n"
        ),
    )
    page = ".. rdf-example:: a.ttl\n   :select: ex:a\n\n.. rdf-example:: a.ttl\n   :select: ex:othre\n"
    project.write("index.rst", "Page\n====\n\n" + page)
    built = project.build()
    assert built.reports == [("a.ttl", 3, 10, "unknown-term"), ("index.rst", 7, 1, "dangling-reference")]
    assert built.download("turtle") == EX + "\n# Shown.\nex:a ex:p [ ex:q _:x ] . # yes\n\n_:x ex:r 1 .\n"
    assert json.loads(built.download("jsonld"))["@id"] == "ex:a"


def test_views(project):
    project.write("index.rst", example(NO_LID, ":views: diagram turtle"))
    tabs = project.build().page().select("input.rdf-tab")
    assert [(tab["value"], tab.has_attr("checked")) for tab in tabs] == [("diagram", True), ("turtle", False)]


def test_an_unknown_view_or_shape_is_reported(site):
    site.write("index.rst", example(EX, ":views: picture") + "\n.. rdf-rules:: PotShap\n")
    built = site.build()
    assert built.reports == [("index.rst", 4, 1, "invalid-option"), ("index.rst", 10, 1, "invalid-option")]
    assert "did you mean PotShape?" in built.log


def test_the_role_links_and_checks_terms(project):
    text = "\nSee :rdf:`ore:proxyFor`, :rdf:`the lid <ex:lid>`\nand :rdf:`ore:proxyfor` or :rdf:`nope:x`.\n"
    project.write("a.rst", rst(NO_LID, title="The :rdf:`pcdm:File`") + text)
    project.write("b.md", "# B\n\nOne\n{rdf}`pcdm:Objekt`\n")
    built = project.build()
    assert built.reports == [
        ("a.rst", 10, 11, "unknown-term"),
        ("a.rst", 10, 34, "undeclared-prefix"),
        ("b.md", 4, 7, "unknown-term"),
    ]
    assert built.page("a").select_one("p a:has(.rdf-term)")["href"] == "http://www.openarchives.org/ore/terms/proxyFor"
    assert built.page().select_one(".toctree-wrapper a").text == "The pcdm:File"


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("shapes.ttl", with_prefixes("ex:S sh:targetClass ex:Kettle ; sh:nodeKind sh:Literal ."), "shape"),
        ("terms.ttl", with_prefixes("ex:Kettle a rdf:Property ."), "wrong-role"),
        ("conf.py", "extensions = ['rdf_examples']\nrdf_standalone = True", "undeclared-prefix"),
    ],
)
def test_a_change_to_what_examples_are_checked_against_checks_them_again(project, name, content, code):
    project.configure(
        rdf_shapes=["shapes.ttl"], rdf_vocabularies=["terms.ttl"], rdf_prefixes={"ex": "http://example.org/"}
    )
    project.write("shapes.ttl", SHAPES)
    project.write("terms.ttl", "")
    project.write("index.rst", rst("ex:k a ex:Kettle ."))
    assert project.build().log == ""
    project.write(name, content)
    built = project.build()
    assert [report[3] for report in built.reports] == [code]
    assert built.page().select(".rdf-invalid")


def test_faulty_shapes_fail_the_build_with_one_finding(site):
    site.write("shapes.ttl", SHAPES.replace("minCount 1", "mincount 1"))
    site.write("index.rst", example(NO_LID, ":expect: pot-lid") + "\n.. rdf-rules:: ex:PotShape\n")
    built = site.build()
    assert (built.status, built.reports) == (1, [("shapes.ttl", 4, 29, "unknown-term")])
