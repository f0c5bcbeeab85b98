import socket
import subprocess
import sys
from random import Random
from xml.etree import ElementTree

import pygraphviz
import pyoxigraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.generate import book
from rdf_examples.formats.turtle.tokens import scan
from rdf_examples.sources import files
from tests.support import (
    EX,
    analyse,
    analyser,
    findings,
    model,
    rst,
    run_command,
    svg_texts,
    with_prefixes,
)

MARKUP = r"</pre></svg><script>alert(1)</script> \\N \\end{sphinxVerbatim} \" ]; &lt;"


def test_past_the_size_limit_nothing_is_read():
    [finding] = findings(EX + "not Turtle", analyser(max_size=20))
    assert (finding.code, finding.line) == ("limit", 1)


@pytest.mark.parametrize(("opener", "closer"), [("[ ex:p ", " ]"), ("( ", " )")])
def test_nesting(opener, closer):
    def nested(depth):
        return f"{EX}ex:a ex:p {opener * depth}1{closer * depth} ."

    assert analyse(nested(100)).faults == ()
    assert [fault.code for fault in analyse(nested(20_000)).faults] == ["limit"]


def test_a_book_of_ten_thousand_pages_is_within_the_limits():
    assert findings(book(Random(1), "ex:book", 10_000), model()) == []


def test_a_file_that_is_not_turtle_at_all_is_given_up():
    found = findings("<a> and no more.\n" * 500)
    assert (len(found), found[-1].code) == (51, "limit")


def test_text_stays_text_on_a_page(project):
    turtle = (
        f'{EX}<javascript:alert(1)> <javascript:alert(2)> "{MARKUP}" ; a <data:text/html,x>, <https://a.org/x\'y> .'
    )
    wrong = with_prefixes(f'ex:a ex:p "{MARKUP}"^^xsd:int .')
    project.write("index.rst", rst(turtle) + rst(wrong, title="") + "\n:rdf:`<javascript:alert(3)>`\n")
    body = project.build().page().select_one("[role=main]")
    assert body.select("script") == []
    assert {link["href"] for link in body.select("a") if ":" in link["href"] and "w3.org" not in link["href"]} == {
        "https://a.org/x'y"
    }
    latex = (project.build("-b", "latex", out="latex").out).glob("*.tex")
    assert next(latex).read_text().count(r"\end{sphinxVerbatim}") == 4


def test_text_stays_text_in_dot(project):
    path = project.write("a.ttl", (EX + r'ex:a ex:p "<b>\\N</b>", "\" ]; x [" .').encode())
    drawn = pygraphviz.AGraph(string=run_command("render", path, "--to", "dot").out).draw(format="svg", prog="dot")
    assert svg_texts(ElementTree.fromstring(drawn)) == ["ex:a", "ex:p", '"<b>\\N</b>"', '"" ]; x ["']


@pytest.mark.parametrize("format", ["text", "github"])
def test_control_characters_never_reach_a_terminal(project, format):
    path = project.write("a.ttl", with_prefixes('\nex:a ex:p "\x1b[2J\u202e"^^xsd:int ; \x07 .').encode())
    out = run_command("check", path, "--format", format).out
    assert "\\x1b[2J\\u202e" in out
    assert not set(out) & {"\x1b", "\x07", "\u202e"}


def test_nothing_is_fetched(project, monkeypatch):
    attempts = []

    def refuse(*arguments, **options):
        attempts.append(arguments)
        raise OSError("this test has no network")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket.socket, "connect", refuse)
    imports = with_prefixes("ex: a owl:Ontology ; owl:imports <http://example.org/more> .")
    project.write("shapes.ttl", imports + "ex:S sh:targetClass owl:Ontology ; sh:nodeKind sh:Literal .")
    project.write("terms.ttl", imports)
    project.configure(rdf_shapes=["shapes.ttl"], rdf_vocabularies=["terms.ttl"])
    project.write("index.rst", rst(imports))
    assert ([report[3] for report in project.build().reports], attempts) == (["shape", "unsupported"], [])


FRAGMENTS = [
    *(
        "ex:a",
        "ex:b",
        "ex:",
        "<a>",
        "<",
        ">",
        "_:x",
        "a",
        "1",
        "1.5",
        "true",
        '"s"',
        "'''",
        '"',
        "@en",
        "^^",
        "\\",
        "%",
    ),
    *(
        ".",
        ".",
        ";",
        ",",
        "[",
        "]",
        "(",
        ")",
        " ",
        " ",
        "\n",
        "\n  ",
        "\r",
        "#",
        "-",
        ":",
        "@prefix",
        "BASE",
        "<<",
        "{|",
        "é",
    ),
]
texts = st.lists(st.sampled_from(FRAGMENTS) | st.characters(exclude_categories=["Cs"]), max_size=12)


@settings(max_examples=600)
@given(texts, st.sampled_from(["", " "]), st.sampled_from(["{}", "ex:a ex:p {} ."]))
def test_any_text_is_tokenized_whole_and_gets_pyoxigraphs_verdict(pieces, glue, frame):
    text = EX + frame.format(glue.join(pieces))
    rebuilt = ""
    for token in scan(text):
        assert text[len(rebuilt) : token.start].strip(" \t\r\n") == ""
        rebuilt += text[len(rebuilt) : token.start] + token.text
    assert text.startswith(rebuilt)
    assert text[len(rebuilt) :].strip(" \t\r\n") == ""
    try:
        list(pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE, base_iri="http://example.org/"))
    except SyntaxError:
        is_turtle = False
    else:
        is_turtle = True
    codes = {fault.code for fault in analyse(text).faults}
    assert codes.isdisjoint({"syntax", "undeclared-prefix", "invalid-iri"}) == is_turtle
    assert all(1 <= finding.line <= text.count("\n") + 1 and finding.details() for finding in findings(text))


@pytest.mark.parametrize("through", ["big.ttl", "- < big.ttl", "- < <(cat big.ttl)", "index.rst"])
def test_a_huge_file_is_refused_before_memory_is_spent(project, through):
    with project.write("big.ttl", b"").open("wb") as big:
        big.write(b"# padding\n")
        big.truncate(130_000_000)
    project.write("index.rst", ".. literalinclude:: big.ttl\n")
    command = f"ulimit -v 300000; {sys.executable} -m rdf_examples check {through}"
    done = subprocess.run(["bash", "-c", command], cwd=project.source, capture_output=True, text=True)
    assert (done.returncode, done.stderr, "[limit]" in done.stdout) == (1, "", True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
@pytest.mark.parametrize("command", ["rdf_examples check", "pcdm_model outline"])
def test_out_of_memory_is_one_line_and_status_2(project, command):
    project.write("big.jsonld", b'{"@id": "urn:a", "urn:p": "' + b"x" * 120_000_000 + b'"}')
    command = f"ulimit -v 200000; {sys.executable} -m {command} big.jsonld"
    done = subprocess.run(["bash", "-c", command], cwd=project.source, capture_output=True, text=True)
    (project.source / "big.jsonld").unlink()
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "not enough memory" in done.stderr


SHORTAGES = [
    "MemoryError",
    "OSError(errno.ENOMEM, '')",
    "ImportError('a.so: failed to map segment from shared object')",
]


@pytest.mark.parametrize("error", SHORTAGES)
@pytest.mark.parametrize(
    "hook",
    ["'source-read', fail", "'rdf-plugins', lambda app, plugins: plugins.add_check(fail)", "'config-inited', fail"],
)
def test_out_of_memory_is_never_a_finding(project, hook, error):
    conf = f"import errno\ndef fail(*_): raise {error}\ndef setup(app): app.connect({hook})\n"
    project.write("conf.py", conf + "extensions = ['rdf_examples']\n")
    page = project.write("index.rst", rst(EX + "ex:a ex:p 1 ."))
    ran = run_command("check", "--conf", project.source, page)
    assert (ran.status, ran.out, "not enough memory" in ran.err) == (2, "", True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("count", "is_too_large"), [(50, False), (51, True)])
def test_the_limit_counts_characters_and_not_bytes(project, encoding, count, is_too_large):
    path = project.write("a.ttl", ("茶\r\n" * count).encode(encoding))
    assert files.read(path, limit=100).is_too_large == is_too_large
