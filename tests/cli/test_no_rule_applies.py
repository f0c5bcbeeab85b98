"""Shapes that apply to nothing."""

import json

import pytest

from tests.support import check

SHAPES = """@prefix sh: <http://www.w3.org/ns/shacl#> .
<urn:x:S> sh:targetClass <https://maps.example/Map> ; sh:nodeKind sh:IRI ."""
CLASSES = {"map": "https://maps.example/Map", "twin": "http://maps.example/Map", "other": "urn:x:Other"}
TWIN = "the data has <http://maps.example/> where the shapes have <https://maps.example/>"


@pytest.mark.parametrize(
    ("names", "flags", "named", "hint"),
    [
        (["other"], [], ["other"], "nothing in the example matches a shape's target"),
        (["twin", "other"], [], ["twin", "other"], TWIN),
        (["twin", "other"], ["--merge"], ["twin", "other"], TWIN),
        (["map", "twin", "other"], [], ["twin", "other"], TWIN),
        (["map", "other"], [], ["other"], "nothing in the example matches a shape's target"),
        (["map", "other"], ["--merge"], [], None),
    ],
)
def test_examples_that_meet_no_rule_are_named(project, names, flags, named, hint):
    paths = [project.write(f"{name}.ttl", f"<urn:x:{name}> a <{CLASSES[name]}> .") for name in names]
    ran = check(*paths, *flags, "--shapes", project.write("shapes.ttl", SHAPES))
    records = [item for item in json.loads(ran.out)["not_checked"] if item["kind"] == "no-rules"]
    found = [
        ([name.rpartition("/")[2].removesuffix(".ttl") for name in item["names"]], item["hint"]) for item in records
    ]
    assert found == ([(named, hint)] if named else [])
