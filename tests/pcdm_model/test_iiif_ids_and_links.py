"""A manifest's ids are URIs that last, and its links, names, languages and streams are not lost."""

import json

import jsonschema
import pytest

from pcdm_model.iiif.ids import as_uri
from tests.pcdm_model.books import book, run, section
from tests.support import outside_data

EMBARGO = "dcterms:accessRights <http://purl.org/coar/access_right/c_f1cf>"


@pytest.fixture(scope="module")
def validate():
    return jsonschema.Draft7Validator(json.loads((outside_data("vocabularies") / "iiif3.json").read_text())).validate


@pytest.fixture
def made(tmp_path, validate):
    def make(statements, *options):
        ran = run(tmp_path, "manifest", statements, *options)
        assert ran.status == 0, ran.err
        validate(document := json.loads(ran.out))
        return document

    return make


def replaced(statements, old, new):
    return [line.replace(old, new) for line in statements]


def test_a_canvas_keeps_its_id_when_pages_move_or_are_restricted(made):
    def ids(statements):
        return {item["label"]["none"][0]: item["id"] for item in made(statements, "--canvas-ids", "fileset")["items"]}

    before = ids(book(1, 2, 3))
    assert len(set(before.values())) == 3
    assert ids(book(3, 1, 2)) == before
    assert ids([*book(1, 2, 3), f"ex:p1 {EMBARGO} ."]) == {page: before[page] for page in ("p2", "p3")}
    assert made(book(3, 1))["items"][0]["id"].endswith("/canvas/1")


def test_a_canvas_id_is_the_same_from_an_export_and_from_ocfl(made):
    options = ("--canvas-ids", "fileset", "--id", "https://iiif.example.org/book.json")
    exported, stored = (
        made(replaced(book(1), "ex:p1 ", f"<{root}/pages/1> "), *options)["items"][0]["id"]
        for root in ("http://localhost:8080/fcrepo/rest", "info:fedora")
    )
    assert exported == stored


def test_a_range_points_at_the_lasting_id(made):
    document = made(
        [*book(1, 2), *section("ex:r", "ex:p2"), "ex:book pcdm:hasMember ex:r ."], "--canvas-ids", "fileset"
    )
    assert document["structures"][0]["items"][0]["id"] == document["items"][1]["id"]


@pytest.mark.parametrize(
    ("iri", "uri"),
    [
        ("https://b\u00fccher.example/a/\u00fc?q=\u00e9#f", "https://xn--bcher-kva.example/a/%C3%BC?q=%C3%A9#f"),
        ("https://example.org/a%20b/c,d;e=f", "https://example.org/a%20b/c,d;e=f"),
    ],
)
def test_an_iri_becomes_a_uri(iri, uri):
    assert as_uri(iri) == uri


def test_no_id_has_a_fragment_in_the_middle_or_a_letter_outside_ascii(made):
    statements = replaced(replaced(book(1), "ex:book ", "<b\u00fccher#one> "), "/p1.png", "/s\u00fcd.png")
    document = made([*statements, '<b\u00fccher#one> dc:publisher <\u00e9d> . <\u00e9d> foaf:name "Press" .'])
    assert document["items"][0]["id"] == "http://example.org/b%C3%BCcher%23one/manifest/canvas/1"
    assert json.dumps(document, ensure_ascii=False).isascii()


@pytest.mark.parametrize(("placeholder", "status"), [("{name}", 1), ("{stem}", 1), ("{path}", 0)])
def test_two_pages_must_not_be_one_image_on_the_server(tmp_path, placeholder, status):
    statements = replaced(book(1, 2), ".png>", "/image>")
    ran = run(tmp_path, "manifest", statements, "--image-service", f"https://i.test/{placeholder}")
    assert (ran.status, "use {path}" in ran.err) == (status, bool(status))


def test_the_pages_of_two_works_must_not_be_one_image_either(tmp_path):
    other = replaced(replaced(book(2), "ex:book", "ex:other"), "Inbook", "Inother")
    statements = replaced([*book(1), *other], ".png>", "/image>")
    ran = run(tmp_path, "manifest", statements, "--resource", "ex:book", "--image-service", "https://i.test/{name}")
    assert (ran.status, "same name on the image server" in ran.err) == (1, True)


def test_links_and_names(made):
    document = made(
        [
            *book(1),
            "ex:book foaf:homepage <https://www.example.org/41> ;",
            '  rdfs:seeAlso "https://example.org/41.xml", ex:closed ;',
            '  dc:creator [ foaf:name "The Weir Society" ] .',
            f"ex:closed {EMBARGO} .",
        ]
    )
    assert [(link["id"], link["type"]) for link in document["homepage"]] == [("https://www.example.org/41", "Text")]
    assert document["seeAlso"] == [{"id": "https://example.org/41.xml", "type": "Dataset"}]
    assert document["metadata"][0]["value"] == {"none": ["The Weir Society"]}


@pytest.mark.parametrize(
    ("stated", "tags"),
    [
        ('"ger"', ["de"]),
        ('"deu", "de"', ["de"]),
        ('"grc", "en-GB"', ["en-GB", "grc"]),
        ("<http://id.loc.gov/vocabulary/iso639-2/fre>", ["fr"]),
        ('"Old German", "gb"', None),
    ],
)
def test_a_language_is_a_bcp_47_tag(made, stated, tags):
    file = f'ex:book pcdm:hasFile ex:pdf . ex:pdf ebucore:hasMimeType "application/pdf" ; dc:language {stated} .'
    assert made([*book(1), file])["rendering"][0].get("language") == tags


def test_a_labels_language_is_one_too(made):
    assert made(replaced(book(1), '"Book"@en', '"Buch"@ger'))["label"] == {"de": ["Buch"]}


@pytest.mark.parametrize(
    "media_type", ["application/x-mpegURL", "application/vnd.apple.mpegurl", "application/dash+xml"]
)
def test_a_stream_is_video_if_it_has_a_size_and_otherwise_sound(made, media_type):
    video = [*replaced(book(1), "image/png", media_type), "ex:p1Image ebucore:duration 60 ."]
    sound = [line for line in video if "width" not in line and "height" not in line]
    bodies = [made(statements)["items"][0]["items"][0]["items"][0]["body"] for statements in (video, sound)]
    assert [body["type"] for body in bodies] == ["Video", "Sound"]


@pytest.mark.parametrize(
    ("media_type", "is_kept", "says"),
    [("application/x-subrip", True, "they are not WebVTT"), ("application/zip", False, "leaves ex:more out of ex:p1")],
)
def test_no_file_of_a_page_vanishes_in_silence(tmp_path, media_type, is_kept, says):
    file = f'ex:p1 pcdm:hasFile ex:more . ex:more ebucore:hasMimeType "{media_type}" .'
    ran = run(tmp_path, "manifest", [*book(1), file])
    assert ("example.org/more" in ran.out, says in ran.err) == (is_kept, True)


def test_a_works_thumbnail_is_a_small_copy_from_the_server(made):
    statements = replaced(replaced(book(1), "width 40", "width 4000"), "height 60", "height 6000")
    [small] = made(statements, "--image-service", "https://i.test/{name}")["thumbnail"]
    assert (small["id"], small["height"]) == ("https://i.test/p1.png/full/!200,200/0/default.jpg", 200)


def test_the_original_publisher_is_told_apart_from_the_library(made):
    document = made([*book(1), 'ex:book dc:publisher "The library" ; relators:pbl "Weir Press" .'])
    shown = {entry["label"]["en"][0]: entry["value"]["none"] for entry in document["metadata"]}
    assert shown == {"Publisher": ["The library"], "Original publisher": ["Weir Press"]}
