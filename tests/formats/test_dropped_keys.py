"""Keys of JSON-LD that the context does not define."""

import json

import pytest

from pcdm_model.cli import main as pcdm_model
from tests.support import check, run_command

TERMS = {
    "foaf": "http://xmlns.com/foaf/0.1/",
    "name": "foaf:name",
    "knows": "foaf:knows",
    "slip": "foaf:nmae",
    "kind": "@type",
    "group": "@nest",
    "private": None,
    "hidden": {"@id": None},
    "raw": {"@id": "urn:x:raw", "@type": "@json"},
    "Agent": {"@id": "foaf:Agent", "@context": {"nick": "foaf:nick", "text": "@value"}},
    "open": {"@id": "urn:x:open", "@context": {"@vocab": "urn:x:"}},
    **{f"by_{kind}": {"@id": "urn:x:map", "@container": f"@{kind}"} for kind in ("index", "language", "id", "type")},
}


@pytest.fixture(params=["inside", "beside"])
def write(request, project):
    def write(*lines):
        project.write("c.jsonld", json.dumps({"@context": TERMS}))
        context = json.dumps(TERMS if request.param == "inside" else "c.jsonld")
        return project.write("a.jsonld", ",\n".join([f'{{"@context": {context}, "@id": "urn:x:a"', *lines]) + "}")

    return write


def dropped(ran):
    """The count, and each name without its folder."""
    records = [item for item in json.loads(ran.out)["not_checked"] if item["kind"] == "undefined-keys"]
    return [
        (item["count"], [(name.split()[0], name.rpartition(":")[2][:-1]) for name in item["names"]]) for item in records
    ]


def findings(ran):
    return [(item["line"], item["severity"], item["hint"]) for item in json.loads(ran.out)["findings"]]


@pytest.mark.parametrize(
    ("line", "key", "meant"),
    [
        ('"nmae": "A"', "nmae", "name"),
        ('"type": "Agent"', "type", "@type"),
        ('"@Type": "Agent"', "@Type", "@type"),
        ('"knows": {"Name": "B"}', "Name", "name"),
        ('"group": {"nmae": "A"}', "nmae", "name"),
        ('"@reverse": {"knwos": {"@id": "urn:x:b"}}', "knwos", "knows"),
        ('"name": {"@value": "A", "language": "en"}', "language", "@language"),
        ('"name": {"language": "en", "@value": "A"}', "language", "@language"),
        ('"name": "A", "names": 1', "names", None),
        ('"shoe size": 44', "shoe size", None),
        ('"extra": {"nmae": "A", "slip": "B"}', "extra", None),
        ('"kind": "Agent", "nick": "A", "knows": {"nick": "B"}', "nick", None),
        ('"knows": {"@context": {"@propagate": false, "x": "urn:x:x"}, "x": {"x": 1}}', "x", None),
    ],
)
def test_an_undefined_key_is_named_and_a_near_miss_is_a_warning(write, line, key, meant):
    ran = check(write(line))
    assert dropped(ran) == [(1, [(f'"{key}"'.split()[0], "2")])]
    assert findings(ran) == ([(2, "warning", f'did you mean "{meant}"?')] if meant else [])


def test_what_is_dropped_on_purpose_or_is_no_key_is_not_named(write):
    path = write(
        '"private": {"odd": 1, "@odd": 1}, "hidden": 1, "empty": null, "urn:x:p": 1, "foaf:nick": "A"',
        '"raw": {"odd": 1, "@odd": 1}, "urn:x:q": {"@type": "@json", "@value": {"odd": 1}}',
        '"by_index": {"odd": "A", "@odd": "B"}, "by_language": {"en": "A", "@none": "B"}',
        '"by_id": {"odd": {"name": "B"}}, "by_type": {"Agent": {"nick": "B"}}, "open": {"odd": 1}',
        '"kind": "Agent", "name": {"text": "A"}',
        '"odd": 1, "knows": {"nick": "B"}',
    )
    ran = check(path)
    assert (dropped(ran), findings(ran)) == ([(2, [('"odd"', "7"), ('"nick"', "7")])], [])


def test_later_findings_keep_their_places(write):
    ran = check(write('"extra": [{"name": "A"}, 2]', '"knows": {"extra": 1}', '"slip": "A"'))
    assert dropped(ran) == [(2, [('"extra"', "2")])]
    assert [line for line, *_ in findings(ran)] == [4]


def test_a_merge_and_an_audit_say_so_too(write):
    path = write('"@type": "http://pcdm.org/models#Collection"', '"nmae": "A"')
    for ran in (check("--merge", path), run_command("audit", "--format", "json", path, main=pcdm_model)):
        assert dropped(ran) == [(1, [('"nmae"', "3")])]
        assert (3, "warning", 'did you mean "name"?') in findings(ran)
