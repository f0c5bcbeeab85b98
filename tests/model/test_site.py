"""The guidelines and the manual, as they are published."""

import json
import re
from urllib.parse import unquote, urlsplit

import pyoxigraph
from lxml import html

from pcdm_model.platforms.fedora import is_managed
from rdf_examples.checks.registry import all_codes
from rdf_examples.rdf import readback
from rdf_examples.settings import READERS
from tests.support import ROOT, canonical, canonical_jsonld


def test_it_builds_with_no_warning_and_nothing_hidden(guidelines):
    assert (guidelines.status, guidelines.log) == (0, "")
    assert "suppress_warnings" not in (ROOT / "conf.py").read_text()
    assert [path for path in (ROOT / "source").rglob("*.*") if "rdf-skip" in path.read_text()] == []


def test_every_rule_is_exercised_and_every_checked_one_is_broken(guidelines):
    table = guidelines.page("source/reference/conformance").select_one(".rdf-conformance")
    assert len(table.select("tbody tr")) > 40
    assert [mark.find_parent("tr").td.text for mark in table.select(".rdf-untested")] == []


def test_every_term_of_the_model_has_a_meaning(guidelines):
    terms = guidelines.page("source/reference/terms").select(".rdf-terms dt")
    own = [term for term in terms if term.text.startswith(("pcdm", "ore:", "iana:", "ldp:"))]
    assert len(own) > 30
    assert [term.text for term in own if term.find_next("p").get("class")] == []


def test_every_file_in_examples_is_shown(guidelines):
    shown = {example["path"] for example in guidelines.examples}
    assert {f"examples/{path.name}" for path in (ROOT / "examples").glob("*.ttl")} <= shown


def test_the_published_context_holds_every_example(guidelines):
    context = json.loads((guidelines.out / "_rdf/context.jsonld").read_text())["@context"]
    for index, example in enumerate(guidelines.examples):
        if example["path"].startswith("examples/") and "jsonld" in example["files"]:
            document = readback.compact(json.loads(guidelines.download("jsonld", index)), context)
            assert canonical_jsonld(json.dumps(document)) == canonical(guidelines.download("turtle", index))


def test_every_link_within_the_site_leads_somewhere(guidelines):
    pages = {path: html.fromstring(path.read_text()) for path in guidelines.out.rglob("*.html")}
    anchors = {path: {*page.xpath("//@id"), ""} for path, page in pages.items()}
    broken = []
    assert sum(len(page.xpath("//article//a/@href")) for page in pages.values()) > 1000
    for path, page in pages.items():
        for link in map(urlsplit, page.xpath("//article//a/@href")):
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if not link.scheme and not (target.exists() and unquote(link.fragment) in anchors.get(target, {""})):
                broken.append((path.name, link.geturl()))
    assert broken == []


def test_the_manual_has_every_code_and_setting():
    assert set(re.findall(r"^## `(.+)`", (ROOT / "docs/findings.md").read_text(), re.MULTILINE)) == set(all_codes())
    settings = re.findall(r"^\| `rdf_(\w+)`", (ROOT / "docs/settings.md").read_text(), re.MULTILINE)
    assert set(settings) == {*READERS, "editor", "edit_url"}


def test_nothing_asks_a_client_to_write_what_the_server_manages(guidelines):
    """The storage pages show resources as the server returns them. There, the requests are what a client writes."""
    written = [
        quad.predicate.value
        for index, example in enumerate(guidelines.examples)
        if example["status"] == "valid" and example["page"].startswith("source/") and "/storage/" not in example["page"]
        for quad in pyoxigraph.parse(guidelines.download("turtle", index), pyoxigraph.RdfFormat.TURTLE)
    ]
    requests = "".join(block.text for block in guidelines.page("source/storage/layout").select(".highlight-sh"))
    assert (len(written) > 500, "ebucore:width" in requests) == (True, True)
    assert [predicate for predicate in written if is_managed(predicate) or predicate.endswith("hasSize")] == []
    assert re.findall(r"fedora:|repository#|memento|contains|premis", requests) == []


def table_rows(guidelines, component):
    """Each row's value and count, by its label."""
    rows = guidelines.page(f"source/components/{component}").select(".rdf-properties tbody tr")
    cells = ([" ".join(cell.text.split()) for cell in row.select("td")] for row in rows)
    return {row[0]: (row[2], row[3]) for row in cells}


def test_each_row_gives_its_value_and_count_in_a_readers_words(guidelines):
    components = ("collection", "work", "fileset", "file", "range", "proxy")
    tables = {name: table_rows(guidelines, name) for name in components}
    assert tables["file"]["Width"] == ("positive integer", "0..1")
    assert tables["file"]["Owner"] == ("FileSet or Work", "0..1")
    assert tables["work"]["First"] == tables["collection"]["Last"] == tables["proxy"]["Next"] == ("Proxy", "0..1")
    for value, count in (row for table in tables.values() for row in table.values()):
        assert value or count == "0"
        assert not re.search(r"a resource|usually|such as|any value|should be", f"{value} {count}")


def test_the_rows_that_were_merged_keep_their_anchors(guidelines):
    assert guidelines.page("source/components/proxy").find(id="class-Proxy-next-2")
    assert guidelines.page("source/components/collection").find(id="class-Collection-hasMember-2")


def test_the_introduction_draws_six_classes_and_names_arrows_by_their_properties(guidelines):
    model = guidelines.page("source/introduction").select_one(".rdf-model")
    labels = {word for edge in model.select(".rdf-edge") for word in edge.get_text(" ").split()}
    assert len(model.select(".rdf-card")) == 6
    assert labels == {"pcdm:hasMember", "pcdm:hasFile", "ore:proxyFor", "ore:proxyIn", "iana:first", "iana:last"}
