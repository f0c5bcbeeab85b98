"""Each fast path gives what the plain one gives."""

import io
import os
import sys
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.generate import book, example, write_prose, write_site
from rdf_examples import cli
from rdf_examples.analysis.analyser import Analyser
from rdf_examples.analysis.criteria import Criteria
from rdf_examples.analysis.result import Output
from rdf_examples.cli import analyse, gather
from rdf_examples.machine import cores
from rdf_examples.pages.reader import is_prose
from rdf_examples.project import workers
from rdf_examples.rdf.well_known import WELL_KNOWN
from rdf_examples.settings import Settings, read_rdf_files
from rdf_examples.sources.example import Content
from rdf_examples.views.diagram.colours import foreseen_classes
from tests.support import CASES, EX, ROOT, check, model, rst

SHAPES = ROOT / "source/shapes"
BOOK = book(Random(1), "ex:book", 12)
FAULTS = {
    "none": ("", ""),
    "type": ("Proxy a ore:Proxy ;\n    ", "Proxy "),
    "term": ("rdfs:label", "rdfs:lable"),
    "literal": ("ebucore:height 3000", 'ebucore:height "tall"^^<http://www.w3.org/2001/XMLSchema#int>'),
    "loop": ("iana:next ex:bookPage9Proxy", "iana:next ex:bookPage2Proxy"),
    "mention": ("ore:proxyFor ex:bookPage3 ", "ore:proxyFor ex:bookPage3File0 "),
    "touching": (" .\n\nex:bookPage5 a pcdmworks:FileSet", ' ; dc:titel "x".ex:bookPage5 a pcdmworks:Fileset'),
    "strings": ('rdfs:label "', 'rdfs:lable """a . # <b\n. """, \'c . \' ; # d . "\n rdfs:label "'),
    "odd name": ("ex:bookPage2Proxy a ore:Proxy", "ex:a%20b ore:proxyFor ex:c:d . ex:bookPage2Proxy a ore:Proxy"),
    "spelt in full": (
        "ex:bookPage5 a pcdmworks:FileSet",
        '<http://example.org/bookPage5> a pcdmworks:FileSet ; rdfs:lable "x" .\nex:bookPage5 rdfs:lable "x"',
    ),
    # The excerpt's graph is whole without the first statement, so no fallback would make up for missing it.
    "repeated in full": (
        "ex:bookPage5 a ",
        '<http://example.org/bookPage5> rdfs:lable "x" .\nex:bookPage5 rdfs:lable "x" ; a ',
    ),
    "blank node": ("ore:proxyFor ex:bookPage3 ", "ore:proxyFor [ a ore:Proxy ; rdfs:lable ( 1 [] ) ], _:b1 "),
    "relative": ("ex:bookPage2Proxy a ore:Proxy", "<../x/y> ore:proxyFor <#z> . ex:bookPage2Proxy a ore:Proxy"),
    "no scheme": ("ex:bookPage2Proxy a ore:Proxy", "ex:a ex:p <www.example.org/a> . ex:bookPage2Proxy a ore:Proxy"),
    "touching directive": ("ex:bookPage2Proxy a", "<a> ex:p 1.PREFIX q: <q/> ex:b ex:p 1 . q:a dc:titel 1 ; a"),
    "namespace": ("ore/terms/", "ore/terms#"),
}


def both_ways(monkeypatch, *arguments):
    monkeypatch.setattr("rdf_examples.analysis.analyser.LARGE", sys.maxsize)
    monkeypatch.setattr(analyse, "_WORTH_SHARING", sys.maxsize)
    plain = check(*arguments, "--format", "json")
    monkeypatch.setattr("rdf_examples.analysis.analyser.LARGE", 0)
    monkeypatch.setattr(cores, "_FEWEST_TO_SHARE", 2)
    monkeypatch.setattr(analyse, "_WORTH_SHARING", 2)
    assert check(*arguments, "--format", "json") == plain
    return plain


@pytest.mark.parametrize("fault", FAULTS)
def test_a_large_file(tmp_path, monkeypatch, fault):
    (tmp_path / "book.ttl").write_text(BOOK.replace(*FAULTS[fault]))
    assert both_ways(monkeypatch, tmp_path, "--shapes", SHAPES, "--strict").status == (fault != "none")


# With more prefixes than these, two would overlap, and the quick way would never be taken.
HEAD = "".join(f"@prefix {name}: <{WELL_KNOWN[name]}> .\n" for name in ("ex", "rdfs", "pcdmworks", "ore", "xsd"))
# Two subjects, each in several spellings.
SPELLINGS = [
    *("ex:a", "<http://example.org/a>", r"<http://example.org/\u0061>", r"<http://example.org/\U00000061>"),
    *("ex:b-c", r"ex:b\-c", "<http://example.org/b-c>", r"<http://example.org/b\u002Dc>"),
]
CLAIMS = ['rdfs:lable "x"', 'rdfs:label "x"', "a pcdmworks:Fileset", "a ore:Proxy", 'ex:p "1"^^xsd:date', "ex:p ex:a"]
ENDINGS = [" .\n", " . ", " .", ' ; ex:q "a . b".', " . # c .\n"]
STATEMENTS = st.tuples(*map(st.sampled_from, (SPELLINGS, CLAIMS, ENDINGS)))


@settings(max_examples=300)
@given(st.lists(STATEMENTS, min_size=1, max_size=5), st.sampled_from(SPELLINGS))
def test_any_large_text_has_the_faults_that_the_plain_way_finds(statements, spelling):
    again = (spelling, *statements[0][1:])
    content = Content(HEAD + "".join("{} {}{}".format(*item) for item in [*statements, again]))
    found = []
    for size in (sys.maxsize, 0):
        with patch("rdf_examples.analysis.analyser.LARGE", size):
            found.append(model().analyse(content, Output.FINDINGS).faults)
    assert found[0] == found[1]


def test_the_book_takes_the_quick_way(monkeypatch):
    monkeypatch.setattr("rdf_examples.analysis.analyser.LARGE", 0)
    monkeypatch.setattr(Analyser, "read", None)
    analyser = Analyser(Criteria(Settings(shapes=read_rdf_files([SHAPES]))))
    counts = [
        len(analyser.analyse(Content(BOOK.replace(*FAULTS[name])), Output.FINDINGS).faults) for name in ("type", "term")
    ]
    assert counts == [12, 12]
    for name in ("blank node", "relative"):
        assert analyser.analyse(Content(BOOK.replace(*FAULTS[name])), Output.FINDINGS).faults


def test_every_case_file_on_every_core(monkeypatch):
    assert both_ways(monkeypatch, *sorted(CASES.rglob("*.ttl")), ROOT / "examples", "--shapes", SHAPES).status == 1


def test_work_that_a_helper_fails_at_is_done_here():
    here = os.getpid()
    assert cores.shared_out(lambda n: n * 2 if os.getpid() == here else os._exit(1), range(3000)) == [
        *range(0, 6000, 2)
    ]


def eager_terminal(monkeypatch):
    """Standard error as a terminal, on which progress shows at once."""
    monkeypatch.setattr(sys, "stderr", terminal := type("Terminal", (io.StringIO,), {"isatty": lambda self: True})())
    monkeypatch.setattr(analyse, "_DELAY", 0)
    return terminal


def test_one_large_file_shows_progress(tmp_path, monkeypatch):
    (tmp_path / "book.ttl").write_text(book(Random(1), "ex:book", 100))
    terminal = eager_terminal(monkeypatch)
    assert (cli.main(["check", str(tmp_path)]), " 50%" in terminal.getvalue()) == (0, True)


def test_an_example_is_counted_only_when_it_is_done(monkeypatch):
    terminal = eager_terminal(monkeypatch)
    with analyse._progress(1) as show:
        show(0.75)
        assert (" 75%" in terminal.getvalue(), "1/1" in terminal.getvalue()) == (True, False)
        show(1)
        assert "1/1" in terminal.getvalue()


@pytest.mark.parametrize("conf", [None, "", "highlight_language = 'turtle'", "rst_epilog = '.. include:: part.txt'"])
def test_pages_of_prose(tmp_path, monkeypatch, conf):
    folder = write_prose(tmp_path / "site", 3).parent
    (folder / "part.txt").write_text(rst(EX + "ex:a ex:p 1", title=""))
    (folder / "includes.rst").write_text("Page\n====\n\n.. include:: part.txt\n")
    (folder / "literal.rst").write_text("Page\n====\n\nAs in::\n\n   <a> <b> 1\n")
    (folder / "legacy.rst").write_bytes(b"Caf\xe9\n====\n")
    (folder / "conf.py").write_text(conf or "")
    arguments = [folder, *(["--conf", folder] if conf is not None else [])]
    quick = check(*arguments)
    monkeypatch.setattr(gather, "has_only_prose", lambda path: False)
    assert (check(*arguments), "part.txt" in quick.out) == (quick, True)
    assert is_prose((folder / "page0.rst").read_text())


def test_the_colours_that_are_foreseen_are_those_that_are_drawn():
    analyser = Analyser(Criteria(Settings(colours={"http://pcdm.org/models#Object": "#123456"}, max_cards=12)))
    texts = [example(Random(n), n) for n in range(40)] + [
        path.read_text(errors="replace") for path in CASES.rglob("*.ttl")
    ]
    foreseen = {text: foreseen_classes(Content(text), analyser.settings, analyser.rulebook.hierarchy) for text in texts}
    assert sum(classes is not None for classes in foreseen.values()) > 100
    for text, classes in foreseen.items():
        assert classes is None or classes == analyser.analyse(Content(text)).views.drawing.classes, text


def test_a_site_that_is_written_while_it_is_drawn(project, monkeypatch):
    write_site(project.source, 60)
    project.configure(rdf_shapes=[str(SHAPES)])
    overlapped = project.build(out="overlapped")
    monkeypatch.setattr(workers, "spare_cores", lambda: 0)
    plain = project.build(out="plain")
    assert (overlapped.files(), overlapped.reports, overlapped.status) == (plain.files(), plain.reports, 1)
    assert "no targets are out of date" in project.build(out="overlapped", quiet=False).log


THEMED = """
import itertools
extensions = ["rdf_examples"]

def frame_the_code(app):
    highlight, numbers = app.builder.highlighter.highlight_block, itertools.count()
    app.builder.highlighter.highlight_block = lambda *block, **options: (
        f'<div data-frame="{%s}">{highlight(*block, **options)}</div>'
    )

def setup(app):
    app.connect("builder-inited", frame_the_code)
"""


@pytest.mark.parametrize("mark", ["0", "next(numbers)", "app.builder.current_docname"])
def test_every_block_gets_the_themes_frame(project, mark):
    project.write("conf.py", THEMED % mark)
    for name in ("one", "two"):
        blocks = (rst(f"{EX}ex:{name} ex:p {n} .", *[":linenos:"] * (n == 2), title="") for n in range(4))
        project.write(f"{name}.rst", "Page\n====\n" + "".join(blocks))
    built = project.build()
    frames = [node["data-frame"] for node in built.page("two").select("[data-frame]:has(pre)")]
    assert (built.status, len(frames), len(set(frames))) == (0, 8, 8 if "next" in mark else 1)
