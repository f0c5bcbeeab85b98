"""What the tests share: outside data, real Sphinx builds, and independent readers of our output."""

import csv
import io
import json
import os
import re
import shlex
import shutil
import textwrap
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from xml.etree import ElementTree

import pyoxigraph
import pytest
from bs4 import BeautifulSoup
from packaging.version import Version
from sphinx.cmd.build import build_main
from sphinx.locale import translators

from pcdm_model import cli as pcdm_cli
from rdf_examples import cli
from rdf_examples.analysis.analyser import Analyser
from rdf_examples.analysis.criteria import Criteria
from rdf_examples.analysis.result import Output
from rdf_examples.rdf.well_known import WELL_KNOWN
from rdf_examples.settings import read_settings
from rdf_examples.sources.example import Content, Example
from rdf_examples.views.diagram.colours import assign_colours
from tests.processes import run_afresh, todays_code

ROOT = Path(__file__).parents[1]
# Other people's work, which the project reads but does not hold.
DATA = Path(os.environ.get("RDF_TEST_DATA", ROOT.parent / "shared"))
CASES = ROOT / "tests" / "cases"
EX = "@prefix ex: <http://example.org/> .\n"
SVG = "{http://www.w3.org/2000/svg}"
NO_BROWSER = "there is no browser: get Chromium (apt-get install chromium-headless-shell), or set CHROMIUM"


def find_chromium():
    names = (os.environ.get("CHROMIUM", "chromium-headless-shell"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


def lacking(reason):
    if os.environ.get("RDF_TESTS_REQUIRE_ALL"):
        pytest.fail(reason)
    pytest.skip(reason)


def is_older(package, version):
    """The workflow also runs the tests with the oldest Sphinx that we allow, and whatever can be installed with it."""
    return Version(metadata.version(package)) < Version(version)


def outside_data(name):
    if not (DATA / name).exists():
        lacking(f"the outside test data has no {name}: set RDF_TEST_DATA to its folder")
    return DATA / name


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))


def analyser(root=ROOT, suppressed=(), **settings):
    config = {f"rdf_{name}": value for name, value in settings.items()}
    return Analyser(Criteria(read_settings(config, root, suppressed=suppressed)))


def with_prefixes(turtle):
    """The well-known prefixes, all on the first line so that the text's own lines keep their numbers."""
    return "".join(f"@prefix {prefix}: <{iri}> . " for prefix, iri in WELL_KNOWN.items()) + turtle


def with_its_prefixes(turtle):
    """Only those that it uses. For a test of many inputs, which would spend most of its time on the others."""
    return "".join(f"@prefix {name}: <{iri}> . " for name, iri in WELL_KNOWN.items() if f"{name}:" in turtle) + turtle


@cache
def model():
    return analyser(shapes=["source/shapes"])


@cache
def with_no_settings():
    return analyser()


def analyse(text, **settings):
    return (analyser(**settings) if settings else with_no_settings()).analyse(Content(text))


def findings(text, using=None, **options):
    example = Example(Content(text, **options), "example.ttl")
    analysis = (using or with_no_settings()).analyse(example.content, Output.FINDINGS)
    return [example.locate(fault) for fault in analysis.faults]


def svg_of(text, **settings):
    drawing = analyse(text, **settings).views.drawing
    return ElementTree.fromstring(drawing.svg_file(assign_colours([drawing.classes], {})))


def compact_svg_of(text, **settings):
    return svg_of(text, diagram="compact", **settings)


def svg_texts(element):
    return [node.text or "" for node in element.iter(f"{SVG}text")]


def canonical(text, format=pyoxigraph.RdfFormat.TURTLE, base="http://example.org/"):
    """The graph as pyoxigraph alone reads and labels it."""
    dataset = pyoxigraph.Dataset(pyoxigraph.parse(text, format, base_iri=base))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def canonical_jsonld(text):
    return canonical(text, pyoxigraph.RdfFormat.JSON_LD, base=None)


_REPORT = re.compile(r"^(.+?):(\d+):(\d+): (?:ERROR|WARNING): (.*) \[rdf\.([\w-]+)\]$", re.MULTILINE)


@dataclass
class Built:
    status: int
    log: str
    out: Path

    @property
    def reports(self):
        """The file's name, the line, the column and the code of each finding."""
        return [(Path(path).name, int(line), int(col), code) for path, line, col, _, code in _REPORT.findall(self.log)]

    @property
    def examples(self):
        return json.loads((self.out / "_rdf/index.json").read_text())["examples"]

    def page(self, name="index"):
        return BeautifulSoup((self.out / f"{name}.html").read_text(), "lxml")

    def download(self, view, index=0):
        return (self.out / self.examples[index]["files"][view]).read_bytes().decode()

    def files(self):
        paths = (path for path in self.out.rglob("*") if path.is_file())
        return {str(path.relative_to(self.out)): path.read_bytes() for path in paths}


class Project:
    """A Sphinx project in a scratch folder."""

    def __init__(self, folder):
        self.folder = folder
        self.source = folder / "src"
        self.configure()

    def configure(self, **settings):
        settings = {"extensions": ["myst_parser", "rdf_examples"], "exclude_patterns": ["parts"], **settings}
        self.write("conf.py", "".join(f"{name} = {value!r}\n" for name, value in settings.items()))

    def write(self, name, content):
        path = self.source / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).encode())
        return path

    def edit(self, name, content):
        later = time.time() + 5  # A file system's clock can be coarser than a test.
        os.utime(self.write(name, content), (later, later))

    def copy(self, site):
        shutil.copytree(CASES / "sites" / site, self.source, dirs_exist_ok=True)
        return self

    def build(self, *options, out="html", alone=False, hash_seed=None, quiet=True, strict=True):
        if not any(self.source.glob("index.*")):
            self.write("index.rst", "Site\n====\n\n.. toctree::\n   :glob:\n\n   **\n")
        doctrees = self.folder / f"{out}-doctrees"
        arguments = [
            *["-q"] * quiet,
            *["-W", "--keep-going"] * strict,
            "--no-color",
            "-d",
            doctrees,
            *options,
            self.source,
            self.folder / out,
        ]
        return run_sphinx(arguments, alone=alone, hash_seed=hash_seed)


def run_sphinx(arguments, *, alone=False, hash_seed=None):
    """`alone` gives it a process of its own. With a `hash_seed`, that is a new Python."""
    out, arguments = Path(arguments[-1]), [str(argument) for argument in arguments]
    if hash_seed is not None:
        status, *output = run_afresh("sphinx", *arguments, PYTHONHASHSEED=str(hash_seed))
        return Built(status, "".join(output), out)
    if alone:
        status, *output = todays_code().run("sphinx", *arguments)
        return Built(status, "".join(output), out)
    log = io.StringIO()
    translators.clear()  # Sphinx would keep the language of an earlier build in this process.
    with redirect_stdout(log), redirect_stderr(log):
        try:
            status = build_main(arguments)
        except SystemExit as stop:
            status = stop.code
    return Built(status, log.getvalue(), out)


def rst(turtle, *options, directive="code-block:: turtle", title="Page"):
    """A page with one example, which starts on line 6 if there are no options."""
    head = f"{title}\n{'=' * len(title)}\n\n" if title else "\n"
    return f"{head}.. {directive}\n" + textwrap.indent("\n".join([*options, "", turtle]), "   ") + "\n"


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def reports(self):
        found = json.loads(self.out)["findings"]
        return [(Path(item["path"]).name, item["line"], item["column"], item["code"]) for item in found]


def run_command(*arguments, main=cli.main):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", newline=""), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    out.flush()
    return Ran(status, out.buffer.getvalue().decode("utf-8", "replace"), err.getvalue())


def check(*arguments):
    return run_command("check", "--format", "json", *arguments)


@contextmanager
def serving(folder, headers=None):
    """Gives the folder's address on the loopback interface."""

    class Handler(SimpleHTTPRequestHandler):
        def end_headers(self):
            for name, value in (headers or {}).items():
                self.send_header(name, value)
            super().end_headers()

        def send_error(self, code, *reason):
            super().send_error(204 if self.path == "/favicon.ico" else code, *reason)

        def log_message(self, *message):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def case_rows(folder):
    return [pytest.param(row, id=f"{row['command']} {row['says']}") for row in rows(CASES / folder / "expected.tsv")]


def built_page(site, file=None):
    """Do what a case folder's page.sh does: build a site, and give its text, or one file of its HTML build."""
    with TemporaryDirectory() as out:
        built = run_sphinx(["-q", "--no-color", *([] if file else ["-b", "text"]), site, out])
        return Ran(built.status, Path(out, file or "index.txt").read_text(), built.log)


def lines_and_codes(output):
    """Yield the line and code of each error and warning in a command's text, with the other places of its cause."""
    pattern = r"^.+?:(\d+):\d+: (?:error|warning): .* \[([\w-]+)\]$((?:\n .*)*)"
    for line, code, details in re.findall(pattern, output, re.MULTILINE):
        others = re.findall(r"(\d+):\d+(?=,| and|$)", details.partition(" times in all; also at")[2])
        yield from ((number, code) for number in (line, *others))


def assert_case(folder, row, monkeypatch):
    """`findings` has the code of every error and warning, with its line where that matters. `-` is none, `*` any."""
    monkeypatch.chdir(CASES / folder)
    program, *arguments = shlex.split(row["command"])
    main = pcdm_cli.main if program == "pcdm-model" else cli.main
    ran = built_page(*arguments[1:]) if program == "sh" else run_command(*arguments, main=main)
    output = ran.out + ran.err
    assert row["exit"] in ("*", str(ran.status)), output
    if says := row["says"]:
        assert says[1:] not in output if says.startswith("!") else says in output, output
    if row["findings"] == "*":
        return
    found = list(lines_and_codes(output))
    wanted = [item.partition(":")[::2] for item in row["findings"].split() if item != "-"]
    assert {code for _, code in found} == {code for code, _ in wanted}, output
    for code in {code for code, line in wanted if line}:
        assert {line for line, kind in found if kind == code} == {line for kind, line in wanted if kind == code}, output
