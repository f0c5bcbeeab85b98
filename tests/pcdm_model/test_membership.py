import json
import re

import pyoxigraph
import pytest

from pcdm_model.cli import main
from tests.support import ROOT, check, rst, run_command, with_prefixes

STORED = ROOT / "examples/stored-book.ttl"
MEMBERSHIP = ("hasMember", "hasFile", "proxyIn")
DIRECT = "a ldp:DirectContainer ; ldp:membershipResource ex:w ; ldp:contains ex:a"
PAGES = f"ex:pages {DIRECT} ; ldp:hasMemberRelation pcdm:hasMember ."
PROXIES = f"ex:proxies {DIRECT} ; ldp:isMemberOfRelation ore:proxyIn ."


def without_addresses(*paths):
    """A Manifest, less what depends on the resources' IRIs."""
    text = re.sub(r'"(id|target)": "[^"]*"', r'"\1": ""', run_command("manifest", *paths, main=main).out)
    return json.loads(text)


def test_an_export_with_no_membership_statements_yields_the_same_work_as_the_recipe(tmp_path):
    for quad in pyoxigraph.parse(path=STORED):
        if not quad.predicate.value.endswith(MEMBERSHIP):
            path = tmp_path / f"{quad.subject.value.removeprefix('https://')}.ttl"
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("a") as file:
                print(quad.triple, ".", file=file)
    (tmp_path / "fcr%3Aversions").mkdir()
    (tmp_path / "fcr%3Aversions/1.ttl").write_text(STORED.read_text().replace("almanac", "draft"))
    assert without_addresses(tmp_path) == without_addresses(STORED) == without_addresses(ROOT / "examples/book.ttl")


def test_the_view_gives_each_statement_and_its_container(guidelines):
    def rows(page, example):
        found = guidelines.page(page).select(f"#{example} [data-view=membership] tbody tr")
        return [[cell.text for cell in row.select("td")] for row in found]

    assert rows("source/storage/containers", "indirect-container") == [
        ["<coast/members>", "<coast> pcdm:hasMember <objects/postcard>", "yes"]
    ]
    whole = rows("source/storage/layout", "stored-book")
    assert [
        "<objects/almanac/orderProxies>",
        "<objects/almanac/orderProxies/2> ore:proxyIn <objects/almanac>",
        "yes",
    ] in whole
    assert [row[2] for row in whole].count("yes") == 1 + 3 + 3 + 9


@pytest.mark.parametrize(
    ("container", "statement", "is_contradicted"),
    [
        (PAGES, "ex:w pcdm:hasMember ex:a .", False),
        (PAGES, "ex:a pcdm:memberOf ex:w, ex:b .", False),
        (PAGES, "ex:w pcdm:hasMember ex:b .", True),
        (PAGES, "ex:b pcdm:memberOf ex:w .", True),
        (PAGES, "ex:b pcdm:memberOf ex:w . ex:w pcdm:hasMember ex:b .", True),
        (PROXIES, "ex:a ore:proxyIn ex:w .", False),
        (PROXIES, "ex:b ore:proxyIn ex:w .", True),
        (PROXIES, "ex:a ore:proxyIn ex:b .", True),
    ],
)
def test_stated_membership_that_the_containers_contradict(project, container, statement, is_contradicted):
    project.configure(extensions=["pcdm_model"])
    turtle = with_prefixes(f"{container} ex:w a ex:C . ex:a a ex:C . ex:b a ex:C .\n{statement}")
    project.write("index.rst", rst(turtle, ":complete:", directive="rdf-example::") + rst(turtle, title=""))
    reports = check(project.source, "--conf", project.source).reports
    assert [(line, code) for _, line, _, code in reports] == [(8, "membership")] * is_contradicted


def test_the_additions_on_the_storage_page_fit_the_book(project):
    project.configure(extensions=["pcdm_model"], rdf_shapes=[str(ROOT / "source/shapes")])
    project.write("a.ttl", STORED.read_text() + STORED.with_name("stored-additions.ttl").read_text())
    project.write("index.rst", "Page\n====\n\n.. rdf-example:: a.ttl\n   :complete:\n   :views: iiif\n")
    built = project.build()
    manifest = json.loads(built.download("iiif"))
    assert (built.log, len(manifest["structures"][0]["items"]), len(manifest["rendering"])) == ("", 2, 1)
