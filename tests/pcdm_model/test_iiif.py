import json
import struct
import tempfile
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pcdm_model.cli import main
from tests.pcdm_model.books import ALL_PUBLIC, TITLE, book, chain, islandora, page, run, section, without
from tests.support import CASES, ROOT, outside_data, rst, run_command, with_prefixes

# The catalogued book links to an invented catalogue, which is not part of the site.
CATALOGUE_PAGE = "https://catalogue.example.org/record/1234"
CATALOGUE_RECORD = CATALOGUE_PAGE + ".xml"


@pytest.fixture(scope="module")
def validate():
    return jsonschema.Draft7Validator(json.loads((outside_data("vocabularies") / "iiif3.json").read_text())).validate


def manifest(name):
    return json.loads(run_command("manifest", ROOT / f"examples/{name}.ttl", main=main).out)


def body(canvas):
    return canvas["items"][0]["items"][0]["body"]


def addresses(value):
    if isinstance(value, dict) and value.get("type") in ("Manifest", "Collection", "Image", "Sound", "Text", "Dataset"):
        yield value["id"]
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from addresses(item)


def test_every_recipe_has_its_views(guidelines):
    recipes = [example for example in guidelines.examples if example["id"].startswith("recipe-")]
    assert len(recipes) == 17
    for recipe in recipes:
        tabs = guidelines.page(recipe["page"]).select(f"#{recipe['id']} label")
        assert [tab.text for tab in tabs] == ["Turtle", "JSON-LD", "Diagram", "Outline", "IIIF"]
        assert (guidelines.out / recipe["files"]["iiif"]).is_file()


def test_every_published_document_is_valid_and_all_that_it_refers_to_is_published(guidelines, validate):
    paths = list(guidelines.out.rglob("*.iiif*.json"))
    assert len(paths) > 15
    for path in paths:
        document = json.loads(path.read_text())
        validate(document)
        ours = (address for address in addresses(document) if address not in (CATALOGUE_PAGE, CATALOGUE_RECORD))
        files = [guidelines.out / address.removeprefix("http://127.0.0.1:8000/") for address in ours]
        assert files[0] == path
        assert [file for file in files if not file.is_file()] == []


def test_the_book():
    document = manifest("book")
    assert document["label"] == {"en": ["A tidal almanac"]}
    assert document["rights"] == "http://rightsstatements.org/vocab/NoC-US/1.0/"
    assert [entry["label"]["en"] for entry in document["metadata"]] == [["Format"], ["Publisher"], ["Type"]]
    assert [body(canvas)["id"][-5:] for canvas in document["items"]] == ["1.jpg", "2.jpg", "3.jpg"]
    first = document["items"][0]
    assert (first["width"], first["height"]) == (400, 600)
    assert [text["format"] for text in first["seeAlso"]] == ["text/vnd.hocr+html", "text/plain"]


def test_the_catalogued_book():
    document = manifest("catalogued-book")
    shown = [(entry["label"]["en"][0], *entry["value"].values()) for entry in document["metadata"]]
    expected = [
        ("Creator", ["Example Bay Field Club"]),
        ("Original publisher", ["Example Harbour Press"]),
        ("Publisher", ["Example University Library"]),
        ("Subject", ["Marine algae", "Shells"]),
        ("Spatial", ["Example Bay"]),
        ("Created", ["1890-1892"]),
        ("Issued", ["1893"]),
    ]
    assert [entry for entry in expected if entry not in shown] == []
    assert [agent["label"] for agent in document["provider"]] == [{"none": ["Example University Library"]}]
    assert document["navDate"] == "1893-01-01T00:00:00Z"
    assert document["summary"]["en"][0].startswith("A pocket guide")
    assert [link["id"] for link in document["homepage"]] == [CATALOGUE_PAGE]
    assert [link["id"] for link in document["seeAlso"]] == [CATALOGUE_RECORD]


def test_the_map_the_interview_and_the_collections():
    chart, [recording] = manifest("map"), manifest("interview")["items"]
    assert [(file["type"], file["label"]) for file in chart["rendering"]] == [("Dataset", {"en": ["Soundings"]})]
    assert len(chart["items"]) == 2
    assert (recording["duration"], body(recording)["type"], "width" in recording) == (10, "Sound", False)
    supplements = [(item["motivation"], item["body"]["format"]) for item in recording["annotations"][0]["items"]]
    assert [item["body"]["language"] for item in recording["annotations"][0]["items"]] == ["en", "en"]
    assert supplements == [("supplementing", "text/vtt"), ("supplementing", "text/plain")]
    assert [item["label"]["en"][0][15:] for item in manifest("collection-ordered")["items"]] == [
        "low water",
        "high water",
    ]
    assert [item["type"] for item in manifest("collection-nested")["items"]] == ["Collection"] * 2


def test_nested_structures():
    def tree(item):
        return (
            int(item["id"][-1])
            if item["type"] == "Canvas"
            else {item["label"]["en"][0]: list(map(tree, item["items"]))}
        )

    assert list(map(tree, manifest("deep-contents")["structures"])) == [
        {"Part I: Reports": [{"Shipping": [{"Arrivals": [1]}, {"Departures": [2, 3]}]}, {"Weather": [3]}]},
        {"Part II: Articles": [{"Building the breakwater": [4, 6]}, {"A night at the lighthouse": [5]}]},
    ]


@pytest.mark.parametrize(
    "duration", ['"PT1M30.5S"^^xsd:duration', '"00:01:30.5"', "90.5", '"P0Y0M0DT0H1M30.5S"', "9.05E1"]
)
def test_a_video_in_two_formats(tmp_path, validate, duration):
    statements = [line.replace("image/png", "video/mp4") for line in book(1)]
    statements += [
        f"ex:p1Image ebucore:duration {duration} . ex:book dc:rights <https://creativecommons.org/licenses/by/4.0/> .",
        'ex:webm a pcdmuse:ServiceFile, ldp:NonRDFSource, pcdmff:Video ; pcdm:fileOf ex:p1 ; ebucore:width "40" ;',
        f"ebucore:height 60 ; ebucore:duration {duration} .",
    ]
    document = json.loads(run(tmp_path, "manifest", statements, "--id", "https://iiif.example.org/a.json").out)
    validate(document)
    [canvas] = document["items"]
    assert (canvas["id"], canvas["duration"], canvas["width"]) == ("https://iiif.example.org/a/canvas/1", 90.5, 40)
    assert [item["type"] for item in body(canvas)["items"]] == ["Video", "Video"]
    assert document["rights"] == "http://creativecommons.org/licenses/by/4.0/"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("ex:p1Image ebucore:width 40 .", "", "ex:p1Image has no ebucore:width"),
        ("ebucore:width 40", 'ebucore:width "wide"', "no usable ebucore:width"),
        ("ebucore:width 40", "ebucore:width 40, 50", "no usable ebucore:width"),
        ("image/png", "audio/mpeg", "no ebucore:duration"),
        ("a pcdmuse:ServiceFile", "a pcdmuse:PreservationFile", "ex:p1 has no pcdmuse:ServiceFile"),
        ("<https://files.example.org/p1.png>", "<file:///p1.png>", "no binary that a viewer can fetch"),
        (TITLE, "", "ex:book has no title"),
    ],
)
def test_what_iiif_requires_is_named_and_never_invented(tmp_path, old, new, words):
    ran = run(tmp_path, "manifest", [line.replace(old, new) for line in book(1)])
    assert (ran.status, ran.out, ran.err.count("[iiif]")) == (1, "", 1)
    assert words in ran.err


def test_on_a_page_a_lack_is_a_note_and_the_site_url_is_used(project):
    project.configure(extensions=["pcdm_model"], pcdm_site_url="https://library.example/model")
    for name, statements in (("whole", book(1)), ("lacking", [line for line in book(1) if "width" not in line])):
        project.write(f"{name}.rst", rst(with_prefixes("\n".join(statements)), ":complete:", directive="rdf-example::"))
    built = project.build()
    assert (built.status, "iiif" in built.examples[0]["files"]) == (0, False)
    assert "has no ebucore:width" in built.page("lacking").select_one(".rdf-findings").text
    assert (
        json.loads(built.download("iiif", 1))["id"]
        == f"https://library.example/model/{built.examples[1]['files']['iiif']}"
    )


def test_a_bad_site_url_is_one_line(project):
    project.configure(extensions=["pcdm_model"], pcdm_site_url="library.example")
    built = project.build()
    assert (built.status, built.log.count("\n"), "pcdm_site_url" in built.log) == (2, 1, True)


@pytest.mark.parametrize(
    ("turtle", "status", "words"),
    [
        ("ex:a ex:p 1", 1, "[syntax]"),
        ("@prefix ore: <http://www.openarchives.org/ore/terms#> . ex:a ore:proxyIn ex:b .", 1, "[wrong-namespace]"),
        ('ex:a a pcdm:Collection ; dc:title "A" ; pcdm:hasMember ex:b .', 1, "ex:b has no description"),
        ("ex:a ex:p 1 .", 2, "describes no Work"),
        ("ex:a a pcdmworks:Work . ex:b a pcdmworks:Work .", 2, "choose with --resource: ex:a, ex:b"),
    ],
)
def test_the_command_says_what_is_in_its_way(tmp_path, turtle, status, words):
    ran = run(tmp_path, "manifest", [turtle])
    assert (ran.status, words in ran.err) == (status, True)


def from_the_other_end(statement):
    subject, verb, value, _ = statement.split(" ")
    inverse = {"pcdm:hasMember": "pcdm:memberOf", "pcdm:hasFile": "pcdm:fileOf"}[verb]
    return f"{value} {inverse} {subject} ."


@settings(max_examples=60)
@given(st.permutations(range(1, 6)), st.data())
def test_neither_the_order_of_statements_nor_the_end_they_start_from_changes_a_manifest(pages, data):
    statements = [
        *book(*pages),
        *chain("ex:book", ["ex:b", "ex:a"]),
        *section("ex:a", "ex:p1", "ex:p2", "ex:loose1", "ex:loose2"),
        *section("ex:b", "ex:p3"),
        *chain("ex:b", ["ex:c"]),
        *(line for name in ("ex:c", "ex:loose1", "ex:loose2") for line in section(name, "ex:p4", "ex:p5")),
        *(f"ex:book dc:{fact} ." for fact in ('title "Buch"@de', 'subject "x"', 'subject "y"', "creator ex:a")),
        *(f"ex:p1 pcdm:hasFile _:{name} ." for name in "tu"),
        *(f"_:{name} a pcdmuse:ExtractedText ; fedora:hasContent <https://example.org/{name}> ." for name in "tu"),
    ]
    random = data.draw(st.randoms(use_true_random=True))
    changed = [
        from_the_other_end(line) if " pcdm:has" in line and random.random() < 0.5 else line for line in statements
    ]
    random.shuffle(changed)
    with tempfile.TemporaryDirectory() as folder:
        first, second = (run(Path(folder), "manifest", lines).out for lines in (statements, changed))
    assert first == second
    assert [canvas["label"]["none"] for canvas in json.loads(first)["items"]] == [[f"p{number}"] for number in pages]


def test_a_recording_with_a_cover_two_languages_and_a_part(tmp_path, validate):
    statements = [line.replace("@en", "@es-419") for line in book(1)]
    statements += [
        "ex:p1 pcdm:hasFile ex:sound, ex:captions .",
        "ex:sound a pcdmuse:ServiceFile, ldp:NonRDFSource, pcdmff:Audio ; ebucore:duration 5 .",
        'ex:captions a ldp:NonRDFSource ; ebucore:hasMimeType "text/vtt; charset=utf-8" ; dc:language "en", "fr" .',
        'ex:part a pcdmworks:Work ; dc:title "Part" ; pcdm:memberOf ex:book ; pcdm:hasMember ex:p2 .',
        *page("ex:p2"),
    ]
    ran = run(tmp_path, "manifest", statements)
    validate(document := json.loads(ran.out))
    assert "leaves the languages of ex:captions out" in ran.err
    [canvas] = document["items"]
    assert (body(canvas)["type"], canvas["thumbnail"][0]["type"]) == ("Sound", "Image")
    assert list(document["label"]) == ["es"]
    assert canvas["annotations"][0]["items"][0]["body"].keys() == {"id", "type", "format"}
    assert [part["label"] for part in document["seeAlso"]] == [{"none": ["Part"]}]


@pytest.fixture
def made(tmp_path, validate):
    def made(source, *options):
        if isinstance(source, str):
            ran = run_command("manifest", CASES / "repositories" / source, *options, main=main)
        else:
            ran = run(tmp_path, "manifest", source, *options)
        assert ran.status == 0, ran.err
        validate(document := json.loads(ran.out))
        return document

    return made


def labels(items):
    return [item["label"]["none"][0] for item in items]


def test_each_dialect_gives_its_pages_in_order(made):
    assert labels(made("hyrax.ttl", "--use", "OriginalFile")["items"]) == ["p2", "p1"]
    assert labels(made("valkyrie.ttl")["items"]) == ["p1", "p2", "p3"]
    assert labels(made("page-objects.ttl")["items"]) == ["p1", "p2"]
    assert labels(made("top-range.ttl")["structures"]) == ["Spring"]
    assert labels(made(islandora(10, '"9"', 11))["items"]) == ["p2", "p1", "p3"]
    assert labels(made(islandora(2, 1, number="ex:weight"), "--order-by", "ex:weight")["items"]) == ["p2", "p1"]
    plain = [
        line.replace("pcdmworks:Work", "pcdm:Object").replace("pcdmworks:FileSet", "pcdm:Object") for line in book(2, 1)
    ]
    assert labels(made(without(plain, "ServiceFile", "ore:Proxy"))["items"]) == ["p2", "p1"]


def test_an_object_with_one_picture_is_its_own_page(made):
    picture = [line.replace("pcdmworks:FileSet", "pcdm:Object") for line in page("ex:p1")]
    assert body(made(picture)["items"][0])["id"] == "https://files.example.org/p1.png"
    shelf = 'ex:shelf a pcdm:Collection ; dc:title "S" ; pcdm:hasMember ex:p1 .'
    assert labels(made([*picture, shelf], "--resource", "ex:shelf")["items"]) == ["p1"]


@pytest.mark.parametrize("link", ["pcdm:hasMember", "pcdm:hasRelatedObject"])
def test_an_alternate_order(made, link):
    other = without(list(chain("ex:bound", ["ex:p2", "ex:p1"])), "hasMember")
    document = made(
        [*book(1, 2), *other, f'ex:book {link} ex:bound . ex:bound a pcdm:AlternateOrder ; rdfs:label "B" .']
    )
    assert [[item["id"][-1] for item in order["items"]] for order in document["structures"]] == [["1", "2"], ["2", "1"]]


def test_no_member_is_left_out_in_silence(tmp_path):
    more = [*page("ex:chart"), *page("ex:gone"), *section("ex:r", "ex:p1", "ex:gone")]
    ran = run(tmp_path, "manifest", [*book(1, 2), *more, "ex:book pcdm:hasMember ex:chart, ex:r ."])
    assert (ran.status, len(json.loads(ran.out)["items"])) == (0, 2)
    assert "leaves ex:chart out of ex:book" in ran.err
    assert "leaves ex:gone out of ex:r" in ran.err


def test_downloads(made):
    assert labels(made("pdf-of-the-whole.ttl")["rendering"]) == ["pdf"]
    assert made("two-languages.ttl")["rendering"][0]["language"] == ["cy", "en"]
    [canvas] = made("pdf-transcript.ttl")["items"]
    assert (canvas["rendering"][0]["format"], "annotations" in canvas) == ("application/pdf", False)


def test_the_right_to_left_book():
    document = manifest("right-to-left")
    assert (document["viewingDirection"], document["behavior"]) == ("right-to-left", ["paged"])
    assert document["summary"] == {"en": ["A year of high and low water."]}
    assert labels(document["provider"]) == ["Example University Library"]
    assert document["thumbnail"][0]["id"] == "https://files.example.org/tables/1.jpg"
    assert body(document["items"][2])["service"] == [
        {"id": "https://images.example.org/iiif/3/tables-3", "type": "ImageService3", "profile": "level0"}
    ]


def test_a_choice_starts_with_what_browsers_show(made):
    document = made("image-service.ttl")
    assert labels(body(document["items"][0])["items"]) == ["JPEG, 400 \u00d7 600", "JP2, 4000 \u00d7 6000"]
    assert (document["items"][0]["width"], document["thumbnail"][0]["width"]) == (4000, 40)


@pytest.mark.parametrize(
    ("server", "image"),
    [
        ("https://i.test/iiif/3/", "https://i.test/iiif/3/https%3A%2F%2Fm.test%2Fa%2F1.jp2/full/max/0/default.jpg"),
        ("https://i.test/iiif/2/{path}", "https://i.test/iiif/2/a%2F1.jp2/full/full/0/default.jpg"),
        ("https://i.test/{stem}.ptif", "https://i.test/1.ptif/full/max/0/default.jpg"),
    ],
)
def test_an_image_server_and_rewritten_addresses(made, server, image):
    media = ["--media", "https://files.example.org/=https://m.test/a/"]
    assert body(made(islandora(1), *media)["items"][0])["id"] == "https://m.test/a/1.jp2"
    assert body(made(islandora(1), *media, "--image-service", server)["items"][0])["id"] == image


def test_an_image_server_is_no_excuse_for_a_missing_size(tmp_path):
    ran = run(tmp_path, "manifest", without(book(1), "width"), "--image-service", "https://i.test/")
    assert (ran.status, ran.out) == (1, "")


@pytest.mark.parametrize(
    ("stated", "rights"),
    [
        ("dcterms:license <https://creativecommons.org/licenses/by/4.0/legalcode.de>", "licenses/by/4.0/"),
        ("dc:rights <http://creativecommons.org/licenses/by-sa/3.0/de/deed.en>", "licenses/by-sa/3.0/de/"),
        ('dc:rights "https://creativecommons.org/publicdomain/zero/1.0?ref=a"', "publicdomain/zero/1.0/"),
        ("edm:rights <https://rightsstatements.org/page/InC/1.0/?language=en>", "rightsstatements.org/vocab/InC/1.0/"),
    ],
)
def test_rights_are_the_licence_itself(made, stated, rights):
    document = made([*book(1), f"ex:book {stated} ."])
    assert (document["rights"].endswith(rights), "metadata" in document) == (True, False)


@pytest.mark.parametrize(
    "options",
    [
        ["--use", "Servise"],
        ["--media", "a"],
        ["--image-service", "https://i.test/{id}"],
        ["--order-by", "ex:no"],
        ["--strict"],
        ["--all"],
        ["--output", "iiif"],
    ],
)
def test_a_bad_option_is_one_line(tmp_path, options):
    ran = run(tmp_path, "manifest", book(1), *options)
    assert (ran.status, ran.err.count("\n"), options[0] in ran.err) == (2, 1, True)


def upload(name, media_type, use="OriginalFile"):
    return f"""{name} a pcdmworks:FileSet ; rdfs:label "{name[3:]}" ; pcdm:hasFile {name}File .
    {name}File a pcdmuse:{use} ; ebucore:hasMimeType "{media_type}" ."""


@pytest.mark.parametrize("media_type", ["text/csv", "application/msword", "application/pdf"])
def test_an_ordered_document_is_a_download_and_alone_makes_no_manifest(tmp_path, made, media_type):
    work = ["ex:book a pcdmworks:Work .", TITLE, upload("ex:notes", media_type)]
    document = made([*work, *chain("ex:book", ["ex:notes", "ex:p1"]), *page("ex:p1")])
    assert (labels(document["items"]), labels(document["rendering"])) == (["p1"], ["notes"])
    ran = run(tmp_path, "manifest", [*work, *chain("ex:book", ["ex:notes"])])
    assert (ran.status, "has only documents" in ran.err, "Proxy" in ran.err) == (1, True, False)


def test_a_page_with_only_its_ocr_is_no_download(tmp_path):
    work = ["ex:book a pcdmworks:Work .", TITLE, upload("ex:p2", "text/plain", "ExtractedText"), *page("ex:p1")]
    ran = run(tmp_path, "manifest", [*work, *chain("ex:book", ["ex:p1", "ex:p2"])])
    assert (ran.status, "ex:p2 has no pcdmuse:ServiceFile" in ran.err) == (1, True)


def test_a_work_that_holds_its_own_original_is_told_of_the_flag(tmp_path):
    picture = [line.replace("FileSet", "Work").replace("ServiceFile", "OriginalFile") for line in page("ex:p1")]
    assert "--use OriginalFile" in run(tmp_path, "manifest", picture).err


def test_a_tiff_needs_a_server_whose_version_the_user_may_state(tmp_path, made):
    statements = [line.replace("image/png", "image/tiff") for line in book(1, 2)]
    ran = run(tmp_path, "manifest", statements)
    assert (ran.status, ran.err.count("warning: most browsers cannot show 2 pages of ex:book")) == (0, 1)
    assert run(tmp_path, "manifest", statements, "--image-service", "https://i.test/").err.count("warning") == 0
    for server, version, kind in (("i.test", "2", "ImageService2"), ("i.test/iiif/2", "3", "ImageService3")):
        document = made(statements, "--image-service", f"https://{server}/", "--image-api", version)
        assert kind in body(document["items"][0])["service"][0].values()


@pytest.mark.parametrize(
    ("stated", "content", "size"),
    [
        ("", b"GIF89a" + struct.pack("<HH", 37, 53) + bytes(20), (37, 53)),
        ("; ebucore:width 37", b"GIF89a" + struct.pack("<HH", 37, 53) + bytes(20), (37, 53)),
        ("; ebucore:width 40", b"GIF89a" + struct.pack("<HH", 37, 53) + bytes(20), None),
        ("", b"no image", None),
    ],
)
def test_a_missing_size_is_taken_from_the_bytes(tmp_path, stated, content, size):
    (tmp_path / "w/scan").mkdir(parents=True)
    (tmp_path / "w/scan.binary").write_bytes(content)
    scan = "<http://example.org/w/scan>"
    (tmp_path / "w.ttl").write_text(with_prefixes(f'ex:w a pcdm:Object ; dc:title "W" ; pcdm:hasFile {scan} .'))
    about = f'{scan} a pcdm:File, ldp:NonRDFSource ; ebucore:hasMimeType "image/gif" {stated} .'
    (tmp_path / "w/scan/fcr%3Ametadata.ttl").write_text(with_prefixes(about))
    ran = run_command("manifest", tmp_path, main=main)
    canvas = json.loads(ran.out)["items"][0] if ran.out else None
    assert (canvas and (canvas["width"], canvas["height"]), "no ebucore:height" in ran.err) == (size, not size)


def test_ocr_has_its_profile(made):
    alto = "dcterms:conformsTo <http://www.loc.gov/standards/alto/ns-v4#>"
    texts = (f'"application/xml" ; {alto}', '"text/vnd.hocr+html"', '"application/xml"')
    files = [
        f"ex:t{number} a pcdmuse:ExtractedText ; pcdm:fileOf ex:p1 ; ebucore:hasMimeType {text} ."
        for number, text in enumerate(texts)
    ]
    profiles = [text.get("profile") for text in made([*book(1), *files])["items"][0]["seeAlso"]]
    assert profiles == ["http://www.loc.gov/standards/alto/", "http://kba.cloud/hocr-spec/", None]


def test_in_other_peoples_data_the_provider_is_not_the_publisher(made):
    printed = [*islandora(1), 'ex:book dc:publisher "Harbour Press, 1820" .']
    assert "provider" not in made(printed)
    assert labels(made([*printed, 'ex:book relators:rps "Town Archive" .'])["provider"]) == ["Town Archive"]


def test_a_collection_has_its_cover_and_only_the_manifests_that_exist(tmp_path, made):
    shelf = [
        *book(1),
        *page("ex:cover"),
        'ex:shelf a pcdm:Collection ; dc:title "S" ; pcdm:hasRelatedObject ex:cover ;',
        "  pcdm:hasMember ex:book, ex:thesis, ex:gone .",
        'ex:thesis a pcdmworks:Work ; dc:title "T" ; pcdm:hasMember ex:pdf .',
        upload("ex:pdf", "application/pdf"),
    ]
    document = made(shelf)
    assert [item["id"] for item in document["items"]] == ["http://example.org/book/manifest"]
    assert document["thumbnail"][0]["id"] == "https://files.example.org/cover.png"
    ran = run(
        tmp_path, "manifest", [*shelf, ALL_PUBLIC, "<cover/fcr:acl#a> acl:accessTo ex:cover ; acl:mode acl:Write ."]
    )
    assert (ran.status, "cover" in ran.out) == (0, False)
    assert ("leaves ex:thesis out" in ran.err, "leaves ex:gone out" in ran.err) == (True, True)


def test_a_range_with_two_parents_is_valid(made):
    ranges = [*section("ex:a", "ex:c"), *section("ex:b", "ex:c"), *section("ex:c", "ex:p1")]
    assert len(made([*book(1), *ranges, "ex:book pcdm:hasMember ex:a, ex:b ."])["structures"]) == 2
