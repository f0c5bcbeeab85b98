"""The subclasses in our tables may make targets that a profile's authors never meant."""

import pytest

from tests.shacl.test_shapes import broken
from tests.support import check, rst, with_its_prefixes

NAMED = "ex:S sh:targetClass schema:CreativeWork ; sh:property [ sh:path schema:name ; sh:minCount 1 ] ."
REMARK = "the built-in vocabularies make schema:MediaObject a subclass of schema:CreativeWork (--no-builtin-subclasses"


@pytest.mark.parametrize(
    ("shapes", "rests_on_the_tables"),
    [
        (NAMED, True),
        (NAMED + "schema:MediaObject rdfs:subClassOf schema:CreativeWork .", False),
        (NAMED + "ex:S sh:targetClass schema:MediaObject .", False),
        ("ex:S sh:targetClass ex:Pot ; sh:path ex:scan ; sh:not [ sh:class schema:CreativeWork ] .", True),
        ("ex:S sh:targetClass ex:Pot ; sh:path ex:scan ; sh:class schema:Thing ; sh:maxCount 0 .", False),
    ],
)
def test_a_finding_says_if_it_rests_on_the_tables(shapes, rests_on_the_tables):
    [finding] = broken(shapes, "ex:k a ex:Pot ; ex:scan ex:s . ex:s a schema:MediaObject .")
    assert (REMARK in finding.hint) == rests_on_the_tables


def test_without_them_the_sites_own_subclasses_still_count(project):
    project.write("parts/s.ttl", with_its_prefixes(NAMED))
    project.write("parts/v.ttl", with_its_prefixes("ex:Quilt a rdfs:Class ; rdfs:subClassOf schema:CreativeWork ."))
    data = with_its_prefixes("\n<a> a schema:MediaObject .\n<b> a ex:Quilt .")
    files = [project.write("parts/a.ttl", data), "--shapes", project.source / "parts/s.ttl"]
    files += ["--vocabulary", project.source / "parts/v.ttl"]
    assert [report[1] for report in check(*files).reports] == [2, 3]
    assert [report[1] for report in check(*files, "--no-builtin-subclasses").reports] == [3]

    project.configure(rdf_shapes=["parts/s.ttl"], rdf_vocabularies=["parts/v.ttl"], rdf_builtin_subclasses=False)
    project.write("index.rst", rst(data))
    built = project.build()
    download = (built.out / "_rdf/shapes.ttl").read_text()
    assert ([report[1] for report in built.reports], "Quilt" in download, "MediaObject" in download) == (
        [8],
        True,
        False,
    )
