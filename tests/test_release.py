"""Whatever was written against the first release works with today's code."""

import io
import json
import os
import re
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path

import pytest

import rdf_examples
from pcdm_model import cli as pcdm_cli
from rdf_examples.vocabularies.table import read_table, write_table
from tests.support import EX, ROOT, Built, Ran, lacking, run_command, run_sphinx, with_prefixes
from tests.test_plugins import with_plugin

COMMIT = "960bb4f"
# They share one build of the release, so they share a process.
pytestmark = pytest.mark.xdist_group("release")


@dataclass
class Release:
    folder: Path

    def python(self, *arguments):
        env = os.environ | {"PYTHONPATH": str(self.folder / "_ext"), "PYTHONHASHSEED": "0"}
        done = subprocess.run([sys.executable, *map(str, arguments)], env=env, capture_output=True, text=True)
        return Ran(done.returncode, done.stdout, done.stderr)

    @property
    def build_arguments(self):
        return ["-q", "-W", "-d", self.folder / "_build/doctrees", self.folder, self.folder / "_build/html"]


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    try:
        archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        lacking(f"there is no git history with the release {COMMIT}: run git fetch --unshallow")
    release = Release(tmp_path_factory.mktemp("release"))
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(release.folder, filter="data")
    used = release.python("-c", "import rdf_examples, pcdm_model; print(rdf_examples.__file__, pcdm_model.__file__)")
    assert [Path(path).is_relative_to(release.folder) for path in used.out.split()] == [True, True]
    return release


def published(site):
    """What other people may have linked to."""
    pages = {name: data.decode() for name, data in site.files().items() if name.endswith(".html")}
    named = [entry for entry in site.examples if not re.fullmatch(r"example-[0-9a-f]{8}(-\d+)?", entry["id"])]
    anchors = {(name, anchor) for name, text in pages.items() for anchor in re.findall(r' id="([^"]+)"', text)}
    return {
        "pages": set(pages),
        "rule anchors": {(page, anchor) for page, anchor in anchors if anchor.startswith("rule-")},
        "named examples": {(f"{entry['page']}.html", entry["id"]) for entry in named} & anchors,
        "their downloads": {path for entry in named for path in entry["files"].values() if (site.out / path).exists()},
        "other downloads": {path.name for path in (site.out / "_rdf").glob("*.*")},
    }


@pytest.fixture(scope="module")
def released_site(release):
    """Taken down at once, since a test builds over it."""
    ran = release.python("-m", "sphinx", *release.build_arguments)
    assert (ran.status, ran.err) == (0, "")
    site = Built(ran.status, ran.err, release.folder / "_build/html")
    return site.examples, published(site)


def test_its_site_builds_again_in_the_same_folder(release, released_site):
    entries, addresses = released_site
    again = run_sphinx(release.build_arguments, hash_seed=0)
    assert (again.status, again.log) == (0, "")
    assert len(entries) > 90
    assert again.examples == entries
    assert published(again) == addresses


def test_todays_site_keeps_its_addresses(released_site, guidelines):
    today = published(guidelines)
    for kind, addresses in released_site[1].items():
        assert addresses, kind
        assert addresses - today[kind] == set(), kind


def test_its_sample_plug_in(release, project):
    built = with_plugin(project, (release.folder / "docs/label_plugin.py").read_text())
    assert built.reports == [("index.rst", 9, 4, "no-label")]
    assert built.download("labels") == "<b>Pot</b>"


def test_its_public_names(release):
    names = release.python("-c", "import rdf_examples; print(*rdf_examples.__all__)").out.split()
    assert "Plugins" in names
    assert set(names) <= set(rdf_examples.__all__)


def test_its_term_tables_open_whole(release):
    tables = [path.read_text("utf-8") for path in (release.folder / "_ext").rglob("tables/*.tsv")]
    assert len(tables) == 24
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


def keys_in(value, path=""):
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in (f"{path}/{key}", *keys_in(item, f"{path}/{key}"))}
    return {found for item in value for found in keys_in(item, path)} if isinstance(value, list) else set()


def run_today(module, *arguments):
    try:
        return run_command(*arguments, **({"main": pcdm_cli.main} if module == "pcdm_model" else {}))
    except SystemExit as stop:  # argparse leaves this way.
        return Ran(stop.code, "", "")


@pytest.mark.parametrize(("status", "command"), COMMANDS)
def test_its_commands(release, project, monkeypatch, status, command):
    monkeypatch.chdir(project.source)
    arguments = [word.format(release=release.folder) for word in command.split()]

    def on_fresh_inputs(run):
        for name, text in INPUTS.items():
            project.write(name, text)
        return run(*arguments)

    then, now = on_fresh_inputs(lambda *words: release.python("-m", *words)), on_fresh_inputs(run_today)
    assert (then.status, now.status) == (status, status)
    if then.out.startswith("{"):
        assert keys_in(json.loads(then.out)) <= keys_in(json.loads(now.out))
    if "--format json" in command:
        assert now.reports == then.reports


@pytest.mark.parametrize("command", ["rdf_examples", "rdf_examples check", "rdf_examples render", "pcdm_model"])
def test_every_flag_of_the_release_is_tried_above(release, command):
    flags = set(re.findall(r"(?<![\w-])--?[a-z]+", release.python("-m", *command.split(), "--help").out))
    tried = {word for _, line in COMMANDS if line.startswith(command) for word in line.split()}
    assert flags - tried == {"-h", "--help"}
