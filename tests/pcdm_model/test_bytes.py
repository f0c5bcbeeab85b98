import shutil

import pytest

from pcdm_model.exports import Export
from rdf_examples import Loaded
from tests.pcdm_model.test_exports import ocfl, write

REST = "https://repo.example.org/rest/"
PREFIXES = """@base <https://repo.example.org/rest/> .
@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix ldp: <http://www.w3.org/ns/ldp#> .
@prefix pcdm: <http://pcdm.org/models#> .
@prefix premis: <http://www.loc.gov/premis/rdf/v1#> .
"""


def exported(folder, files, title="Tide tables"):
    """A Work as the export tool writes it. Each File has its bytes or None, and more to say of it."""
    links = "".join(f"; pcdm:hasFile <w/{name}> " for name in files)
    write(folder / "rest/w.ttl", f'{PREFIXES}<w> a pcdm:Object ; dc:title "{title}" {links}.')
    for name, (content, more) in files.items():
        stem = folder / "rest/w" / name.replace(":", "%3A").replace("%20", "+")
        write(stem / "fcr%3Ametadata.ttl", f"{PREFIXES}<w/{name}> a pcdm:File, ldp:NonRDFSource ; {more} .")
        if content is not None:
            write(stem.with_name(stem.name + ".binary"), content)
    return folder


def held(path, *iris):
    with Export(Loaded()) as export:
        export.read([str(path)])
        return [found and found.read_bytes() for found in map(export.bytes_of, iris)]


@pytest.mark.parametrize("packing", [None, "zip", "tar", "gztar"])
@pytest.mark.parametrize("is_moved", [False, True])
def test_the_bytes_of_a_binary(tmp_path, packing, is_moved):
    folder = exported(tmp_path / "export", {"a": ("one", ""), "b:c%20d": ("two", ""), "lost": (None, "")})
    if is_moved:
        (folder / "rest").rename(folder / "copy")
    path = shutil.make_archive(tmp_path / "packed", packing, folder) if packing else folder
    names = ("w/b:c%20d", "w/a", "w/lost", "w", "w/../w/a")
    assert held(path, *(REST + name for name in names)) == [b"two", b"one", None, None, None]


def test_the_bytes_in_an_ocfl_object(tmp_path):
    assert held(ocfl(tmp_path), "info:fedora/objects/almanac/pages/3/files/text") == [b"<a:a> <a:bytes"]


def test_a_link_is_followed_only_inside_the_export(tmp_path):
    folder = exported(tmp_path / "export", {"a": ("one", ""), "in": (None, ""), "out": (None, "")})
    write(tmp_path / "private", "not exported")
    (folder / "rest/w/in.binary").symlink_to("a.binary")
    (folder / "rest/w/out.binary").symlink_to(tmp_path / "private")
    assert held(folder, REST + "w/in", REST + "w/out") == [b"one", None]
