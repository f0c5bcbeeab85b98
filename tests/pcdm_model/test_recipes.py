"""The forms that the recipes add to a plain book. Each test changes a recipe, as its reader would."""

import json

import pytest

from pcdm_model.cli import main
from tests.support import ROOT, rst, run_command

RECIPES = ("chapters", "newspaper", "volumes", "archive", "missing-page", "thesis")
EX = "http://example.org/"
SPAN, REGION, ISSUE = "tape#t=3,6", "page1#xywh=205,130,175,440", ("--resource", "ex:march9")
EMBARGO = "<http://pcdm.org/rights#rightsOverride> <http://purl.org/coar/access_right/c_f1cf>"
PUBLIC_RULE = {"acl:AuthenticatedAgent": "foaf:Agent"}


@pytest.fixture
def run(tmp_path):
    def run(command, recipe, changes=None, *options, more=""):
        text = (ROOT / f"examples/{recipe}.ttl").read_text()
        for old, new in (changes or {}).items():
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "data.ttl").write_text(text + more)
        return run_command(command, tmp_path / "data.ttl", *options, main=main)

    return run


def document(ran):
    assert ran.status == 0, ran.err
    return json.loads(ran.out)


def entries(ran):
    """The top of the table of contents, below the root Range that a Work with a recording gets."""
    ranges = document(ran)["structures"]
    return ranges[0]["items"] if ranges[0]["id"].endswith("/range/0") else ranges


def contents(ran):
    ranges = entries(ran)
    return [[item["id"].partition("/canvas/")[2] for item in entry["items"]] for entry in ranges]


def codes(ran):
    return [finding["code"] for finding in json.loads(ran.out)["findings"]]


@pytest.mark.parametrize("recipe", RECIPES)
def test_each_audits_cleanly_and_is_written_whole(run, tmp_path, recipe):
    audit = run("audit", recipe, None, "--strict", "--format", "json")
    assert (audit.status, codes(audit)) == (0, [])
    written = run("manifest", recipe, None, "--all", "--output", tmp_path / "iiif")
    assert (written.status, "Not made" in written.out) == (0, False)


@pytest.mark.parametrize(
    ("written", "meant"),
    [("t=3,6", "t=3,6"), ("t=npt:00:03.50,0:00:09", "t=3.5,9"), ("t=,6", "t=0,6"), ("t=3%2C6", "t=3,6")],
)
def test_a_span_is_written_in_seconds(run, written, meant):
    assert contents(run("manifest", "chapters", {SPAN: f"tape#{written}"})) == [["1#t=0,3"], [f"1#{meant}"], ["1#t=6"]]


@pytest.mark.parametrize(
    ("recipe", "title"), [("chapters", "Fog signals of the coast"), ("archive", "The new breakwater")]
)
def test_the_contents_of_a_work_with_a_recording_have_one_root(run, recipe, title):
    [root] = document(run("manifest", recipe))["structures"]
    assert root["label"] == {"en": [title]}
    assert [item["id"].rpartition("/range/")[2] for item in (root, *root["items"])] == ["0", "1", "2", "3"]


def test_a_recording_whose_data_has_a_root_gets_no_second_one(run):
    changes = {
        "pcdm:hasMember ex:bell, ex:horn, ex:whistle": "pcdm:hasMember ex:all",
        "proxyIn ex:signals": "proxyIn ex:all",
    }
    more = 'ex:all a pcdmworks:Range ; rdfs:label "All" ; pcdm:hasMember ex:bell, ex:horn, ex:whistle .'
    [root] = document(run("manifest", "chapters", changes, more=more))["structures"]
    assert (root["label"], len(root["items"])) == ({"none": ["All"]}, 3)


@pytest.mark.parametrize(
    ("changes", "thumbnail", "width"),
    [
        ({}, "https://files.example.org/tables/1.jpg", 400),
        ({"image/jpeg": "image/jp2"}, "tables-1/full/max/0/default.jpg", 400),
        ({"level0": "level1"}, "tables-1/full/133,/0/default.jpg", 133),
        ({"level0": "level2"}, "tables-1/full/!200,200/0/default.jpg", 133),
        ({"/level0.json": ""}, "tables-1/full/!200,200/0/default.jpg", 133),
        ({"level0": "level2", "width 400": "width 40", "height 600": "height 60"}, "tables/1.jpg", 40),
    ],
)
def test_a_thumbnail_is_a_size_that_the_image_service_can_make(run, changes, thumbnail, width):
    [image] = document(run("manifest", "right-to-left", changes))["items"][0]["thumbnail"]
    assert (image["id"][-len(thumbnail) :], image["width"]) == (thumbnail, width)


def test_a_canvas_has_a_thumbnail_only_if_browsers_can_show_its_image(run):
    def have_one(*arguments):
        return ["thumbnail" in canvas for canvas in document(run("manifest", *arguments))["items"]]

    assert have_one("archive") == [True, True, True, False]
    assert have_one("archive", {"image/jpeg": "image/tiff"}) == [False] * 4
    assert have_one("missing-page") == [True, False, True, True, True, True]


def test_spans_with_no_proxies_go_by_their_start(run):
    changes = {"tape#t=6>": f"tape#t=8.5>, <{EX}tape#t=00:07,8>, <{EX}tape#t=6,7>"}
    assert contents(run("manifest", "chapters", changes))[2] == ["1#t=6,7", "1#t=7,8", "1#t=8.5"]
    more = f'ex:a a pcdmworks:Range ; rdfs:label "a" ; pcdm:memberOf ex:signals ; pcdm:hasMember <{EX}tape#t=2> .'
    more += more.replace("ex:a ", "ex:b ").replace("t=2", "t=1")
    assert contents(run("manifest", "chapters", more=more))[3:] == [["1#t=1"], ["1#t=2"]]


def test_an_article_is_regions_of_two_pages(run):
    first, second = "1#xywh=205,130,175,440", "2#xywh=20,130,175,210"
    assert contents(run("manifest", "newspaper", None, *ISSUE)) == [[first, second]]
    in_percent = {REGION: "page1#xywh=percent:50,10,50,90"}
    assert contents(run("manifest", "newspaper", in_percent, *ISSUE)) == [["1#xywh=200,60,200,540", second]]
    proxies = f"""ex:a a ore:Proxy ; ore:proxyIn ex:storm ; ore:proxyFor <{EX}page{second}> ; iana:next ex:b .
        ex:b a ore:Proxy ; ore:proxyIn ex:storm ; ore:proxyFor <{EX}page{first}> ; iana:prev ex:a ."""
    assert contents(run("manifest", "newspaper", None, *ISSUE, more=proxies)) == [[second, first]]
    assert codes(run("audit", "newspaper", None, "--format", "json", more=proxies)) == []


@pytest.mark.parametrize(
    ("part", "says"),
    [
        ("tape#t=6,3", "does not end after it starts"),
        ("tape#t=3,10", "lasts 9 seconds"),
        ("tape#t=9", "lasts 9 seconds"),
        *((f"tape#t={span}", "cannot be read") for span in ("3-6", "3,", "", "-1,2", "1,2,3", "smpte:0:00:03", "0:99")),
        ("tape#time=3,6", "names no single span"),
        ("tape#t=1,2&t=3,4", "names no single span"),
        ("tape#xywh=0,0,1,1", "has no image"),
        ("page1#t=1,2", "is not a recording"),
        ("page1#xywh=205,130,380,570", "400 \u00d7 600"),
        ("page1#xywh=percent:50,0,60,10", "100 per cent"),
        ("page1#xywh=1,2,3", "cannot be read"),
        ("page1#xywh=1,2,0,4", "no area"),
    ],
)
def test_a_bad_part_is_an_error_and_is_never_published(run, part, says):
    recipe, good, options = ("chapters", SPAN, ()) if part.startswith("tape") else ("newspaper", REGION, ISSUE)
    [finding] = json.loads(run("audit", recipe, {good: part}, "--format", "json").out)["findings"]
    assert (finding["code"], finding["severity"], says in finding["message"]) == ("fragment", "error", True)
    made = run("manifest", recipe, {good: part}, *options)
    assert (made.status, made.out, says in made.err) == (1, "", True)


@pytest.mark.parametrize(
    ("part", "says"),
    [
        ("https://files.example.org/gazette/1.jpg#xywh=1,1,1,1", "is a part of a File"),
        (f"{EX}sheet#xywh=1,1,1,1", "not part of any page of the Work"),
        (f"{EX}page7#xywh=1,1,1,1", "does not exist"),
    ],
)
def test_a_part_of_something_else(run, part, says):
    audit = run("audit", "newspaper", {EX + REGION: part})
    assert (audit.status, says in audit.out, audit.out.count("error:")) == (1, True, 1)
    made = run("manifest", "newspaper", {EX + REGION: part}, *ISSUE)
    assert (made.status, made.out, says.replace("does not exist", "not part of any page") in made.err) == (1, "", True)


def test_a_part_of_a_closed_page_is_left_out(run):
    made = run("manifest", "newspaper", None, *ISSUE, more=f"ex:page1 {EMBARGO} .")
    assert contents(made) == [["1#xywh=20,130,175,210"]]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ('"1901-03-16"^^xsd:date', "1901-03-16T00:00:00Z"),
        ('"1901-03-16+01:00"^^xsd:date', "1901-03-16T00:00:00+01:00"),
        ('"1901-03-09T17:00:00"^^xsd:dateTime', "1901-03-09T17:00:00Z"),
    ],
)
def test_issues_are_listed_by_date(run, written, meant):
    changes = {'"1901-03-02"^^xsd:date': written}
    issues = document(run("manifest", "newspaper", changes))["items"]
    assert [issue["navDate"] for issue in issues] == ["1901-03-09T00:00:00Z", meant]
    assert document(run("manifest", "newspaper", changes, "--resource", "ex:march2"))["navDate"] == meant


@pytest.mark.parametrize("written", ['"1901"', '"9 March 1901"', '"1901-02-30"', '"1901-03-09", "1901-03-10"'])
def test_a_bad_date_is_named_and_left_out(run, written):
    changes = {'"1901-03-09"^^xsd:date': written}
    assert codes(run("audit", "newspaper", changes, "--format", "json")) == ["date"]
    made = run("manifest", "newspaper", changes, *ISSUE)
    assert ("navDate" in document(made), "no navDate" in made.err) == (False, True)


def test_a_volume_names_its_set(run, guidelines):
    whole, volume = (
        document(run("manifest", "volumes", None, "--resource", name)) for name in ("ex:pilot", "ex:volume2")
    )
    assert (whole["behavior"], whole["items"][1]["id"], "partOf" in whole) == (["multi-part"], volume["id"], False)
    assert volume["partOf"] == [{"id": whole["id"], "type": "Collection", "label": whole["label"]}]
    whole, volume = (
        json.loads(next(guidelines.out.rglob(f"recipe-volumes.iiif{suffix}.json")).read_text()) for suffix in ("", "-1")
    )
    assert [parent["id"] for parent in volume["partOf"]] == [whole["id"]]


def test_the_volumes_of_an_embargoed_set_are_embargoed(run):
    made = run("manifest", "volumes", None, "--resource", "ex:volume2", more=f"ex:pilot {EMBARGO} .")
    assert (made.status, made.out, "it is part of ex:pilot, which is not public" in made.err) == (1, "", True)


def test_a_volume_does_not_name_a_set_that_has_no_document(run):
    more = "ex:proxy2 iana:next ex:proxy1 ."
    assert "partOf" not in document(run("manifest", "volumes", None, "--resource", "ex:volume2", more=more))


def test_an_item_in_a_folder_has_its_own_description(run):
    made = run("manifest", "archive")
    assert contents(made) == [["1", "2"], ["3"], ["4"]]
    assert entries(made)[0]["metadata"] == [{"label": {"en": ["Date"]}, "value": {"none": ["4 May 1921"]}}]


def test_a_missing_page_and_a_fold_out_keep_their_places(run):
    canvases = document(run("manifest", "missing-page"))["items"]
    assert [len(canvas["items"]) for canvas in canvases] == [1, 0, 1, 1, 1, 1]
    assert (canvases[1]["width"], canvases[1]["height"], canvases[3]["behavior"]) == (400, 600, ["non-paged"])


def test_a_missing_page_is_no_thumbnail_and_no_book(run):
    first_is_closed = document(run("manifest", "missing-page", more=f"ex:page1 {EMBARGO} ."))
    assert first_is_closed["thumbnail"][0]["id"].endswith("3.jpg")
    closed = "".join(f"ex:{page} {EMBARGO} ." for page in ("page1", "page3", "foldOut", "page4", "page5"))
    assert "no page that the public may read" in run("manifest", "missing-page", more=closed).err


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({", sc:Canvas": ""}, "no pcdmuse:ServiceFile"),
        ({'lost."@en ;\n    ebucore:width 400': 'lost."'}, "ebucore:width"),
    ],
)
def test_an_empty_page_must_be_meant_and_have_a_size(run, changes, says):
    made = run("manifest", "missing-page", changes)
    assert (made.status, says in made.err) == (1, True)
    assert "with no File" in run("audit", "missing-page", changes).out


@pytest.mark.parametrize(
    ("end", "rule", "says"),
    [
        ('"2999-01-01"^^xsd:date', PUBLIC_RULE, "under embargo until 2999-01-01"),
        ('"2001-01-01"^^xsd:date', {}, "thesis.pdf out, because its access rules"),
        ('"2001"', PUBLIC_RULE, "cannot be read"),
        ('"2001-01-01", "2999-01-01"', PUBLIC_RULE, "cannot be read"),
        ('"2001-01-01"^^xsd:date', PUBLIC_RULE, None),
    ],
)
def test_the_pdf_is_offered_only_when_the_date_and_the_rules_agree(run, end, rule, says):
    made = run("manifest", "thesis", {'"2040-01-01"^^xsd:date': end, **rule})
    assert ("thesis.pdf" in made.out, "soundings.csv" in made.out) == (not says, False)
    assert not says or says in made.err
    assert document(made)["requiredStatement"]["value"]["en"][0].startswith("The text is not public")


def test_another_override_closes_nothing_and_the_audit_says_so(run):
    changes = {"http://purl.org/coar/access_right/c_f1cf": "http://creativecommons.org/licenses/by/4.0/", **PUBLIC_RULE}
    assert "thesis.pdf" in run("manifest", "thesis", changes).out
    audit = run("audit", "thesis", changes, "--strict")
    assert (audit.status, "not read as an embargo" in audit.out) == (0, True)


def test_a_page_keeps_an_embargo_in_force_whatever_the_day(project):
    text = (ROOT / "examples/thesis.ttl").read_text().replace("2040-01-01", "2001-01-01")
    project.configure(extensions=["pcdm_model"])
    text = text.replace("acl:AuthenticatedAgent", "foaf:Agent")
    project.write("index.rst", rst(text, ":complete:", directive="rdf-example::"))
    built = project.build(quiet=False)
    assert (built.status, "rendering" in json.loads(built.download("iiif"))) == (0, False)
    assert "under embargo until 2001-01-01" in built.log
