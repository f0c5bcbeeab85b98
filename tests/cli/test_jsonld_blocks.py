"""JSON-LD blocks are examples, with --jsonld or rdf_jsonld."""

import json
import textwrap

import pytest

from tests.support import Project, check, rst, run_command

CONTEXT = '"@context": {"dcterms": "http://purl.org/dc/terms/", "ex": "http://example.org/", "title": "dcterms:title"}'
PREFIXES = "@prefix dcterms: <http://purl.org/dc/terms/> .\n@prefix ex: <http://example.org/> .\n"


def node(*members, context=CONTEXT):
    """A node whose first member is on its line 4."""
    return "{\n  " + ",\n  ".join([context, '"@id": "ex:atlas"', *members]) + "\n}"


def fence(text, label="json"):
    return f"```{label}\n{text}\n```\n\n"


@pytest.fixture
def run(tmp_path):
    def run(text, *options, name="page.md"):
        (tmp_path / name).write_text(text)
        return check(tmp_path / name, *options)

    return run


def findings(ran):
    return json.loads(ran.out)["findings"]


def not_checked(ran):
    return {item["kind"]: item for item in json.loads(ran.out)["not_checked"]}


MISSPELT = node('"dcterms:titel": "Atlas"')


@pytest.mark.parametrize(
    ("name", "page", "line", "column"),
    [
        ("page.md", fence(MISSPELT), 5, 3),
        ("page.md", fence(MISSPELT, "JSON-LD"), 5, 3),
        ("page.md", fence(MISSPELT, "json{2}"), 5, 3),
        ("page.md", fence(MISSPELT, ""), 5, 3),
        ("page.md", fence(MISSPELT, "{code-block} json"), 5, 3),
        ("page.mdx", fence(MISSPELT, "jsonld"), 5, 3),
        ("page.qmd", fence(MISSPELT, "{.json}"), 5, 3),
        ("page.rst", rst(MISSPELT, directive="code-block:: json"), 9, 6),
        ("page.rst", rst(MISSPELT, directive="code:: json-ld"), 9, 6),
        ("page.adoc", f"[source,json]\n----\n{MISSPELT}\n----\n", 6, 3),
        ("page.html", f'<pre class="example json">\n{MISSPELT}</pre>', 5, 3),
        ("page.html", f'<div class="jsonld"><pre>\n{MISSPELT}</pre></div>', 5, 3),
    ],
)
def test_a_block_is_checked_on_request_and_counted_otherwise(run, name, page, line, column):
    assert run(page, "--jsonld", name=name).reports == [(name, line, column, "unknown-term")]
    ran = run(page, name=name)
    assert (ran.status, ran.reports, not_checked(ran)["jsonld-blocks"]["count"]) == (0, [], 1)


def test_an_included_file_is_checked_at_its_own_lines(run, tmp_path):
    (tmp_path / "atlas.jsonld").write_text(MISSPELT + "\n")
    ran = run(rst("", ":language: json", directive="literalinclude:: atlas.jsonld"), "--jsonld", name="page.rst")
    assert ran.reports == [("atlas.jsonld", 4, 3, "unknown-term")]


def test_other_json_is_left_alone(run):
    ran = run(fence('{"title": nonsense}'), "--jsonld")
    assert (ran.reports, not_checked(ran)) == ([], {})


@pytest.mark.parametrize(
    ("member", "column", "code", "says"),
    [
        ('"shelf": "G 12"', 3, "unknown-term", '"shelf" is not defined by the context, so it is dropped'),
        ('"titel": "Atlas"', 3, "unknown-term", 'did you mean "title"?'),
        ('"@type": "Map"', 12, "unknown-term", 'the type "Map" is not defined'),
        ('"foaf:name": "Atlas"', 3, "bracketed-name", "the context does not define the prefix foaf:"),
        ('"title": {"@value": "A", "@language": "en_GB"}', 23, "syntax", 'the language tag of "A" is not valid'),
        ('"lib:shelf": "G 12"', 3, "bracketed-name", "the context does not define the prefix lib:"),
        ('"title": "A" "dcterms:type": "B"', 16, "syntax", "put a comma after the previous value"),
        (
            '"dcterms:date": {"@value": "May", "@type": "http://www.w3.org/2001/XMLSchema#date"}',
            30,
            "ill-typed-literal",
            "May",
        ),
    ],
)
def test_a_mistake_is_reported_at_its_place(run, member, column, code, says):
    (found,) = findings(run(fence(node(member)), "--jsonld"))
    assert (found["line"], found["column"], found["code"]) == (5, column, code)
    assert says in f"{found['message']} {found['hint']}"


@pytest.mark.parametrize(
    "text",
    [
        node("...", '"dcterms:titel": "Atlas"', "..."),
        node('"title": ["A", ...]', '"dcterms:titel": {...}'),
        node('"title": ...', '"dcterms:titel": "A" // its name'),
        node('"...": "..."', '"dcterms:titel": "A"'),
        node('"shelf": 1', '"dcterms:titel": "A"', context='"@context": {...}'),
        '\n\n\n\n  "dcterms:titel": "A",\n  "shelf": 1,',
    ],
)
def test_a_sketch_has_only_its_real_mistake(run, text):
    assert run(fence(text, "jsonld"), "--jsonld").reports == [("page.md", 6, 3, "unknown-term")]


def test_a_term_of_the_vocabulary_is_named_as_it_is_typed(run):
    (found,) = findings(run(fence('{"@context": {"@vocab": "http://purl.org/dc/terms/"}, "titel": "A"}'), "--jsonld"))
    assert (found["message"].split()[0], found["hint"]) == ('"titel"', 'did you mean "title"?')


def test_no_sketch_is_allowed_where_blocks_stand_alone(run):
    assert run(fence(node("...")), "--jsonld", "--standalone").reports == [("page.md", 5, 3, "syntax")]


def test_a_comma_after_the_last_item_is_no_gap(run):
    (found,) = findings(run(fence(node("...", '"title": ["A",]')), "--jsonld"))
    assert (found["line"], found["hint"]) == (6, "JSON allows no comma after the last item")


def test_a_gap_excuses_a_missing_property(run, tmp_path):
    shapes = tmp_path / "shapes.ttl"
    shapes.write_text(
        f"{PREFIXES}@prefix sh: <http://www.w3.org/ns/shacl#> .\n"
        "ex:S sh:targetClass ex:Map ; sh:property [ sh:path dcterms:title ; sh:minCount 1 ] ."
    )
    page = fence(node('"@type": "ex:Map"', "...")) + fence(node('"@type": "ex:Map"'))
    assert run(page, "--jsonld", "--shapes", shapes).reports == [("page.md", 13, 10, "shape")]


def test_a_context_and_a_frame_are_named_as_holding_no_data(run):
    ran = run(fence(f"{{{CONTEXT}}}") + fence(node('"@embed": "@always"')), "--jsonld")
    assert [name.partition(" ")[2] for name in not_checked(ran)["jsonld-without-data"]["names"]] == [
        "(a context)",
        "(a frame)",
    ]


def test_a_remote_context_needs_its_copy(run, tmp_path):
    page = fence(node('"titel": "Atlas"', context='"@context": "https://example.org/maps"'))
    assert "--context https://example.org/maps=FILE" in findings(run(page, "--jsonld"))[0]["hint"]
    (tmp_path / "maps.json").write_text(f"{{{CONTEXT}}}")
    ran = run(page, "--jsonld", "--context", f"https://example.org/maps={tmp_path / 'maps.json'}")
    assert ran.reports == [("page.md", 5, 3, "unknown-term")]


def test_fix_leaves_a_block_as_it_is(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(text := fence(node('"dcterms:Title": "Atlas"', '"foaf:name": "Atlas"')))
    assert run_command("check", "--jsonld", "--fix", page).status == 1
    assert page.read_text() == text


ATLAS = node('"title": "Atlas"', '"ex:part": [{"title": "A", "ex:n": 1}, {"title": "B", "ex:n": 2}]')
PARTS = 'ex:part [ dcterms:title "B" ; ex:n 2 ], [ dcterms:title "A" ; ex:n 1 ]'


@pytest.mark.parametrize(
    ("turtle", "hint"),
    [
        (f'ex:atlas dcterms:title "Atlas" ; {PARTS} .', None),
        (f"ex:atlas {PARTS} ; ... .", None),
        ('ex:globe dcterms:title "Globe" .', None),
        (f"ex:atlas {PARTS} .", 'only here: ex:atlas dcterms:title "Atlas"'),
        (f'ex:atlas dcterms:title "Atlas"@en ; {PARTS} .', 'only in the Turtle: ex:atlas dcterms:title "Atlas"@en'),
        (
            'ex:atlas dcterms:title "Atlas" ; ex:part [ dcterms:title "B" ; ex:n 1 ], [ dcterms:title "A" ; ex:n 2 ] .',
            'only here: [] dcterms:title "A"',
        ),
    ],
)
def test_a_block_is_compared_with_its_turtle_twin(run, turtle, hint):
    blocks = [fence(PREFIXES + turtle, "turtle"), fence(ATLAS)]
    for page in ("".join(blocks), "".join(reversed(blocks))):
        found = findings(run(page, "--jsonld"))
        assert [item["code"] for item in found] == (["turtle-mismatch"] if hint else [])
        assert not hint or hint in found[0]["hint"]


@pytest.mark.parametrize("namespace", ["http://schema.org/", "https://schema.org/"])
def test_a_guessed_or_undefined_prefix_neither_makes_nor_hides_a_difference(run, namespace):
    jsonld = node('"name": "Atlas"', '"version": 2', context=f'"@context": {{"@vocab": "{namespace}"}}')
    page = fence('ex:atlas schema:name "Atlas" ; schema:version 1 .', "turtle") + fence(jsonld)
    assert [item["hint"] for item in findings(run(page, "--jsonld"))] == [
        'add "ex" to the context, with a namespace that ends in "/" or "#"',
        'only here: ex:atlas schema:version "2"^^xsd:integer; '
        'only in the Turtle: ex:atlas schema:version "1"^^xsd:integer',
    ]


def test_blocks_that_are_far_apart_are_no_twins(run):
    assert (
        run(fence(f"{PREFIXES}ex:atlas {PARTS} .", "turtle") + "Text.\n\n" * 9 + fence(ATLAS), "--jsonld").reports == []
    )


def test_a_build_shows_three_views_with_the_json_as_typed(tmp_path):
    project = Project(tmp_path)
    texts = [ATLAS, node('"title": "<b>"', "..."), node("<i> oops")]
    project.write("index.md", "# Maps\n\n" + "".join(map(fence, texts)))
    built = project.build(quiet=False)
    assert "3 JSON-LD blocks" in built.log
    assert not built.page().select(".rdf-example")

    project.configure(rdf_jsonld=True)
    built = project.build()
    boxes = built.page().select(".rdf-example")
    views = [[panel["data-view"] for panel in box.select(".rdf-panel")] for box in boxes]
    assert views == [["jsonld", "turtle", "diagram"], ["jsonld", "turtle", "diagram"], ["jsonld"]]
    assert [box.select_one("pre").text.strip() for box in boxes] == texts
    assert built.reports == [("index.md", 25, 3, "syntax")]
    assert built.download("jsonld") == ATLAS + "\n"
    assert json.loads(built.download("jsonld", 1))["dcterms:title"] == "<b>"
    assert built.download("turtle").startswith(
        PREFIXES
        + textwrap.dedent("""
            ex:atlas dcterms:title "Atlas" ;
                ex:part [
                    dcterms:title "A" ;
                    ex:n 1
                ] ;""")
    )
    text = (project.build("-b", "text", out="text").out / "index.txt").read_text()
    assert text.index('"@id": "ex:atlas"') < text.index("ex:atlas dcterms:title")


@pytest.mark.parametrize(
    ("member", "placeholder", "mistake"),
    [
        ('"dcterms:issued": {"@type": "http://www.w3.org/2001/XMLSchema#date", "@value": "%s"}', "ISSUE_DATE", "May"),
        ('"title": {"@language": "%s", "@value": "Atlas"}', "LANGUAGE_CODE", "EN_GB"),
        ('"%s": "Atlas"', "YOUR_PROPERTY", "titel"),
    ],
)
def test_a_placeholder_in_capitals_is_no_mistake_unless_the_block_must_stand_alone(run, member, placeholder, mistake):
    assert findings(run(fence(node(member % placeholder)), "--jsonld")) == []
    assert findings(run(fence(node(member % mistake)), "--jsonld"))
    assert findings(run(fence(node(member % placeholder)), "--jsonld", "--standalone"))
