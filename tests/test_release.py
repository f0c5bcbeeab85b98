"""Whatever was written against a release works with today's code."""

import compileall
import csv
import io
import json
import re
import subprocess
import tarfile
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

import pytest
from packaging.version import Version
from playwright.sync_api import expect

import rdf_examples
from pcdm_model import cli as pcdm_cli
from pcdm_model.iiif.json_writer import dumps
from rdf_examples.editor import packages
from rdf_examples.vocabularies.table import read_table, write_table
from tests.browser.test_editor import settled
from tests.processes import Forks
from tests.support import EX, ROOT, Built, Ran, lacking, rst, run_command, run_sphinx, serving, with_prefixes
from tests.test_plugins import with_plugin

FIRST, SECOND, THIRD = "960bb4f", "6fde7b6", "a50a3b2"
TABLES = {FIRST: 24, SECOND: 49, THIRD: 49}
# A section's id, and the ids just before its heading. Docutils makes up ids such as id1.
HEADING_ANCHOR = r'<(?:section|span(?=[^>]*></span>(?:<span[^>]*></span>)*<h\d)) id="(?!id\d+")([^"]+)"'


every_release = pytest.mark.parametrize("release", list(TABLES), indirect=True)


class ReleasedSite(NamedTuple):
    examples: list
    addresses: dict
    headings: set


@dataclass
class Release:
    commit: str
    folder: Path
    forks: Forks

    def run(self, module, *arguments):
        return Ran(*self.forks.run(module, *arguments))

    def run_code(self, code):
        (self.folder / "_ext/probe.py").write_text(code)
        return self.run("probe")

    @property
    def build_arguments(self):
        return ["-q", "-W", "-d", self.folder / "_build/doctrees", self.folder, self.folder / "_build/html"]

    @cached_property
    def site(self):
        """What its site publishes. This is taken down at once, since a test builds over it."""
        ran = self.run("sphinx", *self.build_arguments)
        assert (ran.status, ran.err) == (0, "")
        site = Built(ran.status, ran.err, self.folder / "_build/html")
        return ReleasedSite(site.examples, published(site), anchors_in(pages_of(site), HEADING_ANCHOR))


def unpack(commit, folder):
    try:
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        lacking(f"there is no git history with the release {commit}: run git fetch --unshallow")
    release = Release(commit, folder, Forks(folder / "_ext"))
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(release.folder, filter="data")
    compileall.compile_dir(release.folder / "_ext", quiet=2)
    used = release.run_code("import rdf_examples, pcdm_model; print(rdf_examples.__file__, pcdm_model.__file__)")
    assert [Path(path).is_relative_to(release.folder) for path in used.out.split()] == [True, True]
    return release


@pytest.fixture(scope="module")
def unpacked():
    releases = {}
    yield releases
    for release in releases.values():
        release.forks.close()


@pytest.fixture
def release(request, unpacked, tmp_path_factory):
    if request.param not in unpacked:
        unpacked[request.param] = unpack(request.param, tmp_path_factory.mktemp("release"))
    return unpacked[request.param]


def pages_of(site):
    return {name: data.decode() for name, data in site.files().items() if name.endswith(".html")}


def anchors_in(pages, pattern=r' id="([^"]+)"'):
    return {(name, anchor) for name, text in pages.items() for anchor in re.findall(pattern, text)}


def published(site):
    """What other people may have linked to."""
    pages = pages_of(site)
    named = [entry for entry in site.examples if not re.fullmatch(r"example-[0-9a-f]{8}(-\d+)?", entry["id"])]
    anchors = anchors_in(pages)
    return {
        "pages": set(pages),
        "rule anchors": {(page, anchor) for page, anchor in anchors if anchor.startswith("rule-")},
        "named examples": {(f"{entry['page']}.html", entry["id"]) for entry in named} & anchors,
        "their downloads": {path for entry in named for path in entry["files"].values() if (site.out / path).exists()},
        "other downloads": {path.name for path in (site.out / "_rdf").glob("*.*")},
    }


@every_release
def test_its_site_builds_again_in_the_same_folder(release):
    entries, addresses, _ = release.site
    again = run_sphinx(release.build_arguments, alone=True)
    assert (again.status, again.log) == (0, "")
    assert len(entries) > 90
    assert again.examples == entries
    assert published(again) == addresses


@every_release
def test_todays_site_keeps_its_addresses(release, guidelines):
    today = published(guidelines)
    for kind, addresses in release.site.addresses.items():
        assert addresses, kind
        assert addresses - today[kind] == set(), kind


@every_release
def test_todays_site_keeps_the_anchors_of_its_headings(release, guidelines):
    headings = release.site.headings
    assert len(headings) > 200
    assert sorted(headings - anchors_in(pages_of(guidelines))) == []


@every_release
def test_its_sample_plug_in(release, project):
    built = with_plugin(project, (release.folder / "docs/label_plugin.py").read_text())
    assert built.reports == [("index.rst", 9, 4, "no-label")]
    assert built.download("labels") == "<b>Pot</b>"


@every_release
def test_its_public_names(release):
    names = release.run_code("import rdf_examples; print(*rdf_examples.__all__)").out.split()
    assert "Plugins" in names
    assert set(names) <= set(rdf_examples.__all__)


@every_release
def test_its_term_tables_open_whole(release):
    tables = [path.read_text("utf-8") for path in (release.folder / "_ext").rglob("tables/*.tsv")]
    assert len(tables) == TABLES[release.commit]
    for text in tables:
        table = read_table(text)
        assert len(table.terms) == text.partition("\n\n")[2].count("\n")
        assert write_table(table).count("\t") == text.count("\t")
        assert read_table(write_table(table)) == table


INPUTS = {
    "good.ttl": EX + "ex:a ex:p 1 .\n",
    "broken.ttl": EX + "ex:a ex:p 1\n",
    "warning.ttl": with_prefixes("\nex:a iana:brandnew ex:b .\n"),
    "case.ttl": with_prefixes("\nex:a a foaf:person .\n"),
    "part/set.ttl": with_prefixes("\nex:s a pcdmworks:FileSet .\n"),
    "part/file.ttl": with_prefixes("\nex:s pcdm:hasFile ex:f .\n"),
    "own.ttl": with_prefixes("\n<http://example.org/> a owl:Ontology . ex:q a rdf:Property .\n"),
    "page.md": f"```turtle\n{EX}ex:a ex:p 1\n```\n",
    "site/conf.py": "rdf_prefixes = {'shelf': 'http://example.org/shelf#'}\n",
    "site/index.rst": ".. code-block:: turtle\n\n   shelf:a shelf:p 1 .\n",
    "pageless.ttl": with_prefixes("\nex:w a pcdmworks:Work ; pcdm:hasMember ex:s . ex:s a pcdmworks:FileSet .\n"),
    "leaning.md": f"```turtle\n{EX}ex:a ex:p 1 .\n```\n\n```turtle\nex:b ex:p 1 .\n```\n",
    "own-prefix.md": "```turtle\nshelf:a shelf:p 1 .\n```\n",
    "other/data.n3": EX + "ex:a ex:p 1\n",
    "context.jsonld": '{"@context": {"dct": "http://purl.org/dc/terms/"}}',
    "remote.jsonld": '{"@context": "https://example.org/context", "@id": "urn:x:a", "dct:Title": "Atlas"}',
}
COMMANDS = [
    (0, "rdf_examples --version"),
    (0, "rdf_examples check good.ttl"),
    (1, "rdf_examples check broken.ttl page.md --format json"),
    (1, "rdf_examples check broken.ttl --format github"),
    (0, "rdf_examples check warning.ttl --format text"),
    (1, "rdf_examples check warning.ttl --strict"),
    (1, "rdf_examples check part --shapes {release}/source/shapes --format json"),
    (0, "rdf_examples check part --shapes {release}/source/shapes --merge"),
    (1, "rdf_examples check good.ttl --vocabulary own.ttl --format json"),
    (0, "rdf_examples check site --conf site"),
    (1, "rdf_examples check case.ttl --diff"),
    (0, "rdf_examples check case.ttl --fix"),
    (2, "rdf_examples check missing.ttl"),
    (2, "rdf_examples check good.ttl --shapes broken.ttl"),
    (0, "rdf_examples render good.ttl --to jsonld --conf site"),
    (0, "rdf_examples render good.ttl --to svg -o out.svg"),
    (0, "rdf_examples render good.ttl --to png --output out.png"),
    (0, "rdf_examples render good.ttl --to dot"),
    (1, "rdf_examples render broken.ttl --to svg"),
    (0, "pcdm_model outline {release}/examples/book.ttl"),
    (0, "pcdm_model manifest {release}/examples/map.ttl --id https://example.org/manifest"),
    (1, "pcdm_model manifest pageless.ttl"),
    (2, "pcdm_model outline {release}/examples/book.ttl --resource ex:nothing"),
]
SHAPES, CASES = "--shapes {release}/source/shapes", "{release}/tests/cases/repositories"
SINCE_SECOND = [
    (0, "rdf_examples check leaning.md"),
    (1, "rdf_examples check leaning.md --standalone --format json"),
    (0, "rdf_examples check own-prefix.md --prefix shelf=http://example.org/shelf#"),
    (1, "rdf_examples check other --suffix .n3 --format json"),
    (0, "rdf_examples check case.ttl --ignore unknown-term --format json"),
    (1, "rdf_examples check broken.ttl case.ttl --statistics"),
    (1, f"rdf_examples check pageless.ttl {SHAPES} --closed-world --format json"),
    (1, f"rdf_examples check pageless.ttl {SHAPES} --format shacl"),
    (0, "rdf_examples fetch-editor --help"),
    (0, f"pcdm_model audit {CASES}/sound-book.ttl --strict --format text"),
    (0, f"pcdm_model audit {CASES}/ocfl-reordered {CASES}/json-ld --ignore dangling-reference,order,shape"),
    *((1, f"pcdm_model audit {CASES}/two-broken-works.ttl --format {format}") for format in ("json", "csv")),
    *((0, f"pcdm_model audit {CASES}/hyrax.ttl --format {format}") for format in ("json", "csv")),
    (1, f"pcdm_model audit good.ttl pageless.ttl {SHAPES} --vocabulary own.ttl --format json"),
    (0, "pcdm_model outline good.ttl pageless.ttl --order-by ex:p"),
    (0, "pcdm_model manifest {release}/examples/book.ttl --use ServiceFile --media https://files.=https://www."),
    (0, "pcdm_model manifest {release}/examples/map.ttl --image-service https://images.example.org/iiif/3/"),
]
CONTEXT, BOOK = "--context https://example.org/context=context.jsonld", "{release}/examples/book.ttl"
SINCE_THIRD = [
    (1, f"rdf_examples check remote.jsonld {CONTEXT} --format json"),
    (0, f"rdf_examples check good.ttl {SHAPES} --no-builtin-subclasses"),
    (0, "rdf_examples check leaning.md --unlabelled --format json"),
    (0, f"pcdm_model manifest {BOOK} --all --id https://iiif.example.org/ --output manifests"),
    (1, "rdf_examples check broken.ttl case.ttl --statistics --format json"),
    (1, f"pcdm_model audit remote.jsonld {CONTEXT} --format json"),
    (0, f"pcdm_model audit {CASES}/sound-book.ttl --fixity --format html"),
    (0, "pcdm_model manifest {release}/examples/thesis.ttl --include-restricted"),
    (0, f"pcdm_model manifest {BOOK} --image-service https://images.example.org/iiif/2/ --image-api 2"),
]
COMMANDS_OF = {FIRST: COMMANDS, SECOND: COMMANDS + SINCE_SECOND, THIRD: COMMANDS + SINCE_SECOND + SINCE_THIRD}


def keys_in(value, path=""):
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in (f"{path}/{key}", *keys_in(item, f"{path}/{key}"))}
    return {found for item in value for found in keys_in(item, path)} if isinstance(value, list) else set()


def without_wording(table):
    header, *rows = csv.reader(io.StringIO(table))
    assert rows
    return header, [
        [cell for name, cell in zip(header, row, strict=True) if name not in ("message", "hint")] for row in rows
    ]


def without_new_thumbnails(now, then):
    """Return today's manifest without the thumbnails of Canvases that had none, and with no other change."""
    document = json.loads(now)
    if document["type"] != "Manifest":
        return now
    assert dumps(document) == now
    for canvas, earlier in zip(document["items"], json.loads(then)["items"], strict=True):
        if "thumbnail" not in earlier:
            canvas.pop("thumbnail", None)
    for small, whole in zip(document.get("thumbnail", ()), json.loads(then).get("thumbnail", ()), strict=True):
        if "service" in whole:  # It is now a small copy from the same server.
            small |= {name: whole[name] for name in ("id", "width", "height")}
    return dumps(document)


def run_today(module, *arguments):
    try:
        return run_command(*arguments, **({"main": pcdm_cli.main} if module == "pcdm_model" else {}))
    except SystemExit as stop:  # argparse leaves this way.
        return Ran(stop.code, "", "")


@pytest.mark.parametrize(
    ("release", "status", "command"),
    [(commit, *row) for commit, rows in COMMANDS_OF.items() for row in rows],
    indirect=["release"],
)
def test_its_commands(release, project, monkeypatch, status, command):
    monkeypatch.chdir(project.source)
    arguments = [word.format(release=release.folder) for word in command.split()]

    def on_fresh_inputs(run):
        for name, text in INPUTS.items():
            project.write(name, text)
        return run(*arguments)

    then, now = on_fresh_inputs(release.run), on_fresh_inputs(run_today)
    assert (then.status, now.status) == (status, status)
    if then.out.startswith("{"):
        assert keys_in(json.loads(then.out)) <= keys_in(json.loads(now.out))
    if "--statistics --format json" in command:
        assert json.loads(now.out)["statistics"] == json.loads(then.out)["statistics"]
    elif "--format json" in command:
        assert now.reports == then.reports
        assert json.loads(now.out).get("version") == json.loads(then.out).get("version")
    if "--format csv" in command:
        assert without_wording(now.out) == without_wording(then.out)
    if "manifest" in command and release.commit == THIRD:
        assert (without_new_thumbnails(now.out, then.out) if now.out.startswith("{") else now.out) == then.out
    elif "manifest" in command and release.commit == SECOND:  # The first release had a smaller mapping.
        # Since then hOCR has its profile, by which viewers know it.
        today = without_new_thumbnails(now.out, then.out) if then.out else now.out
        assert re.sub(r',\n *"profile": "http://kba\.cloud/hocr-spec/"', "", today) == then.out


@pytest.mark.parametrize("command", ["rdf_examples", "rdf_examples check", "rdf_examples render", "pcdm_model"])
@every_release
def test_every_flag_of_the_release_is_tried_above(release, command):
    flags = set(re.findall(r"(?<![\w-])--?[a-z]+(?:-[a-z]+)*", release.run(*command.split(), "--help").out))
    tried = {word for _, line in COMMANDS_OF[release.commit] if line.startswith(command) for word in line.split()}
    assert flags - (tried - {"--help"}) == {"-h", "--help"}


@pytest.mark.parametrize("release", [SECOND], indirect=True)
def test_a_link_from_its_editor_opens_in_todays(release, project, visit, site_url):
    project.configure(rdf_editor=str(ROOT / packages.FOLDER))
    project.write("index.rst", "Check\n=====\n\n.. rdf-editor::\n")
    assert release.run("sphinx", "-q", "-W", project.source, project.folder / "out").status == 0
    turtle = EX + 'ex:a ex:p "100% + 茶 &whole 🌊" . # and=so'
    with serving(project.folder / "out") as address:
        then = visit("about:blank", permissions=["clipboard-read", "clipboard-write"])
        then.context.route("**/worker.js*", lambda route: None)  # A link is made without the checker.
        then.goto(f"{address}index.html")
        then.get_by_role("textbox", name="Turtle to check").fill(turtle)
        then.get_by_label("Nothing is left out").check()
        then.get_by_role("button", name="Copy link").click()
        expect(then.get_by_text("Copied")).to_be_visible()
        fragment = then.evaluate("navigator.clipboard.readText()").partition("#")[2]
    now = visit(f"{site_url}source/check.html#{fragment}")
    expect(settled(now)).to_have_text("No findings. Triples: 1.")
    expect(now.get_by_role("textbox", name="Data to check")).to_have_value(turtle)
    expect(now.get_by_label("Nothing is left out")).to_be_checked()


@pytest.mark.parametrize("release", [THIRD], indirect=True)
def test_its_folder_of_manifests_is_updated(release, tmp_path):
    def write_all(run, recipe):
        options = ["--all", "--id", "https://iiif.example.org/", "--output", tmp_path]
        assert run("pcdm_model", "manifest", ROOT / f"examples/{recipe}.ttl", *options).status == 0
        return {path.relative_to(tmp_path): path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    then = write_all(release.run, "volumes")
    now = write_all(run_today, "volumes")
    assert now.keys() == then.keys()
    [listing] = (name for name in now if name.suffix != ".json")
    for name in now.keys() - {listing}:
        assert without_new_thumbnails(now[name].decode(), then[name]).encode() == then[name]
        now[listing] = now[listing].replace(*(sha256(files[name]).hexdigest().encode() for files in (now, then)))
    assert now[listing] == then[listing]
    write_all(release.run, "volumes")
    # Only the release's record of its files tells today's code that it may remove them.
    assert [name for name in then if "volume" in str(name)]
    assert [name for name in write_all(run_today, "map") if "volume" in str(name)] == []


@pytest.mark.parametrize("release", [THIRD], indirect=True)
def test_an_edit_from_its_editor_opens_in_todays(release, project, visit):
    project.configure(rdf_editor=str(ROOT / packages.FOLDER))
    project.write("index.rst", rst(EX + "ex:a ex:p 1 .", ":name: pot"))
    assert release.run("sphinx", "-q", "-W", project.source, project.folder / "html").status == 0
    turtle = EX + 'ex:a ex:p "100% + 茶 &whole 🌊" .'
    with serving(project.folder / "html", {"Cache-Control": "no-store"}) as address:
        page = visit("about:blank", permissions=["clipboard-read", "clipboard-write"])
        page.context.route("**/worker.js*", lambda route: None)  # An edit is kept without the checker.
        page.goto(f"{address}index.html")
        page.get_by_role("button", name="Edit").click()
        area = page.get_by_role("textbox", name="Turtle to check")
        area.fill(turtle)
        page.get_by_role("button", name="Copy link").click()
        expect(page.locator(".rdf-outcome")).to_have_text("Copied")
        link = page.evaluate("navigator.clipboard.readText()")

        assert project.build().status == 0
        page.reload()
        expect(area).to_have_value(turtle)  # From the browser's draft.
        other_reader = visit("about:blank")
        other_reader.context.route("**/worker.js*", lambda route: None)
        other_reader.goto(link)
        expect(other_reader.get_by_role("textbox", name="Turtle to check")).to_have_value(turtle)


@every_release
def test_todays_version_is_higher(release):
    then = release.run_code("import rdf_examples; print(rdf_examples.__version__)").out
    assert Version(then) < Version(rdf_examples.__version__)
