"""Files as people save them, through a build and through the command."""

import json

import pytest

from tests.support import EX, check, rst

GOOD = EX + 'ex:a ex:name "Café" ;\n    ex:note """two\nlines""" .\n'
BAD = EX + "ex:a ex:p 1 ;\n    no:p 2 .\n"
VARIANTS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "no-final-newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace("    ex:note", "\tex:note").encode(),
    "sparql": lambda text: text.replace(EX.strip(), "BASE <http://example.org/> prefix ex: <>").encode(),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_gives_the_clean_files_result(project, variant):
    save = VARIANTS[variant]
    for name, turtle in (("bon été", GOOD), ("bad", BAD)):
        project.write(f"{name}.ttl", save(turtle))
        includes = f"\n.. literalinclude:: {name}.ttl\n\n.. rdf-example:: {name}.ttl\n"
        project.write(f"{name} 1.rst", save(rst(turtle) + includes))
        project.write(f"{name} 2.md", save(f"# Page\n\n```turtle\n{turtle}```\n"))
    built = project.build()
    expected = [("bad 1.rst", 8, 8), ("bad 2.md", 6, 5), ("bad.ttl", 3, 5)]
    assert [report[:3] for report in built.reports] == expected
    assert built.log.count("ERROR") + built.log.count("WARNING") == 3
    assert [report[:3] for report in check(project.source).reports] == expected
    documents = [json.loads(built.download("jsonld", index)) for index in range(4, 8)]
    assert [(item["ex:name"], item["ex:note"]) for item in documents] == [("Café", "two\nlines")] * 4


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le"])
def test_a_file_in_an_unmarked_encoding_is_reported_at_its_line(project, encoding):
    project.write("a.ttl", GOOD.encode(encoding))
    project.write("b.md", f"```turtle\n{GOOD}```\n".encode(encoding))
    project.write("index.rst", "Page\n====\n\n.. literalinclude:: a.ttl\n")
    expected = [("a.ttl", 2), ("b.md", 3)] if encoding == "cp1252" else [("a.ttl", 1), ("b.md", 1)]
    built = project.build()
    assert "Traceback" not in built.log
    for reports in (built.reports, check(project.source).reports):
        assert [report[:2] for report in reports if report[3] == "encoding"] == expected


def test_literalinclude_honours_its_encoding_option(project):
    project.write("a.ttl", GOOD.encode("cp1252"))
    project.write("index.rst", "Page\n====\n\n.. literalinclude:: a.ttl\n   :encoding: cp1252\n")
    assert "Café" in project.build().download("jsonld")


def test_an_empty_block_is_a_warning_and_a_comment_or_an_empty_file_is_none(project):
    project.write("empty.ttl", b"")
    project.write(
        "index.md", "# Page\n\n```turtle\n```\n\n```turtle\n# to do\n```\n\n```{rdf-example} empty.ttl\n```\n"
    )
    built = project.build()
    assert built.reports == [("index.md", 3, 1, "empty-example")]
    assert [(example["status"], example["triples"], example["line"]) for example in built.examples] == [
        ("valid", 0, 3),
        ("valid", 0, 7),
        ("valid", 0, 1),
    ]


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("rdf_base", "not an iri", "not an absolute IRI"),
        ("rdf_prefixes", {"ex:": "urn:x:"}, "without its colon"),
        ("rdf_prefixes", ["ex"], "expected a dict"),
        ("rdf_shapes", ["none.ttl"], "no such file"),
        ("rdf_vocabularies", 3, "expected a list"),
        ("rdf_context", "https://example.org/context", "never fetched"),
        ("rdf_context", {"@import": "https://example.org/context"}, "nothing is ever fetched"),
        ("rdf_colours", {"foaf:Person": '"><script>'}, "not a colour"),
        ("rdf_next_properties", ["nope:next"], "neither a full IRI"),
        ("rdf_max_cards", 0, "above 0"),
    ],
)
def test_a_bad_setting_stops_the_build_with_one_line(project, name, value, words):
    project.configure(**{name: value})
    built = project.build()
    assert (built.status, built.log.count("\n")) == (2, 1)
    assert f"{name}: " in built.log
    assert words in built.log
