"""Store every recipe, and read it back from Fedora's own OCFL folder."""

import json
import re
import shutil

import pytest

from pcdm_model.cli import main
from pcdm_model.cli.manifest_folder import RECORD
from tests.fedora.server import started
from tests.fedora.store_support import log_in
from tests.pcdm_model.storing import FILES, MEDIA, store
from tests.support import ROOT, run_command

pytestmark = pytest.mark.fedora
EXAMPLES = ROOT / "examples"
# These two only add to the stored book.
ADDITIONS = ("stored-access", "stored-additions")
RECIPES = {path.stem: [path] for path in sorted(EXAMPLES.glob("*.ttl")) if path.stem not in ADDITIONS}
RECIPES |= {name: [*RECIPES["stored-book"], EXAMPLES / f"{name}.ttl"] for name in ADDITIONS}
REPO = "https://repo.example.org/objects"
PLACES = {
    FILES: "",
    f"{REPO}/postcard/pages/1/files/image": "postcards/low-water.jpg",
    f"{REPO}/almanac/files/pdf": "thesis/thesis.pdf",
    **{
        f"{REPO}/almanac/pages/{page}/files/{name}": f"almanac/{page}.{suffix}"
        for page in (1, 2, 3)
        for name, suffix in (("image", "jpg"), ("text", "txt"), ("hocr", "hocr"))
    },
}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """A Fedora with each recipe in a container of its name, and the arguments that stored each."""
    folder = tmp_path_factory.mktemp("loop")
    shutil.copytree(MEDIA, folder / "media")
    # The site does not publish the restricted files.
    for name in ("thesis.pdf", "soundings.csv"):
        (folder / "media/thesis" / name).write_text(name)
    files = [f"--files={prefix}={folder / 'media' / path}" for prefix, path in PLACES.items()]
    with started(folder / "fedora") as server, pytest.MonkeyPatch.context() as monkeypatch:
        log_in(monkeypatch, server, folder)
        arguments = {name: [*paths, "--to", f"{server.url}/{name}", *files] for name, paths in RECIPES.items()}
        for name in RECIPES:
            server.session().put(f"{server.url}/{name}").raise_for_status()
            ran = store(*arguments[name])
            assert ran.status == 0, ran.out + ran.err
        yield server, arguments


def documents(paths, folder):
    """The public's IIIF documents, by their resources."""
    ran = run_command("manifest", *paths, "--all", "--output", folder, f"--media=info:fedora/={FILES}", main=main)
    assert ran.status == 0, ran.out + ran.err
    rows = (line.split(",") for line in (folder / RECORD).read_text().splitlines()[1:])
    return {iri: json.loads((folder / name).read_text()) for iri, name, _ in rows}


def without_addresses(document):
    """Keep only the last step of a File's address, and what follows the name of a document."""
    text = re.sub(r"-[0-9a-f]{24}\b", "", json.dumps(document, indent=1))
    return re.sub(r"https://(files|repo)\.example\.org/[^\"#]*/", "", text)


@pytest.fixture(scope="module")
def read_back(stored, tmp_path_factory):
    return documents([stored[0].ocfl_root], tmp_path_factory.mktemp("iiif"))


def test_the_ocfl_folder_passes_the_audit(stored):
    ran = run_command("audit", stored[0].ocfl_root, "--strict", "--fixity", main=main)
    assert (ran.status, "all match" in ran.out, "no findings" in ran.out) == (0, True, True), ran.out
    assert "Could not place" not in ran.out


@pytest.mark.parametrize("recipe", RECIPES)
def test_the_ocfl_folder_gives_the_recipes_manifests(read_back, recipe, tmp_path):
    # As in a whole export, the root shows that Fedora's default ACL applies to whatever has no other.
    root = tmp_path / "root.ttl"
    root.write_text("<https://repo.example.org/> a <http://fedora.info/definitions/v4/repository#RepositoryRoot> .")
    expected = sorted(map(without_addresses, documents([*RECIPES[recipe], root], tmp_path / "iiif").values()))
    found = (document for iri, document in read_back.items() if iri.startswith(f"info:fedora/{recipe}/"))
    assert expected
    assert "\n".join(sorted(map(without_addresses, found))) == "\n".join(expected)


@pytest.mark.parametrize("recipe", RECIPES)
def test_a_second_run_finds_no_difference(stored, recipe):
    ran = store(*stored[1][recipe])
    assert (ran.status, set(re.findall(r": (.*): ", ran.out))) == (0, {"already there"}), ran.out


def test_the_public_reads_only_the_open_parts_of_the_thesis(stored):
    server, _ = stored
    paths = ("pages/titlePage/files/title.jpg", "files/thesis.pdf", "files/soundings.csv")
    addresses = [f"{server.url}/thesis/objects/thesis/{path}" for path in paths]
    statuses = [[server.session(user).get(address).status_code for address in addresses] for user in (None, "reader")]
    assert statuses == [[200, 403, 403], [200, 200, 403]]
