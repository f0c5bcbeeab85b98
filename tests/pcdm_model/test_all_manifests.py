"""`manifest --all` keeps a folder that can be served as it is."""

import csv
import json
import re

import pytest

from pcdm_model.cli import main
from tests.pcdm_model.books import ALL_PUBLIC
from tests.support import run_command, with_prefixes

BASE = "https://example.org/iiif/"
PUBLIC = "acl:mode acl:Read ; acl:agentClass foaf:Agent"
SHELF = 'ex:shelf a pcdm:Collection ; dc:title "shelf" ; pcdm:hasMember ex:a, ex:b .'
CLOSED = ALL_PUBLIC + '[] acl:accessTo ex:b ; acl:mode acl:Read ; acl:agent "staff" .'


def work(title, iri=None, size="ebucore:width 4 ; ebucore:height 6"):
    return f"""{iri or f"ex:{title}"} a pcdmworks:Work ; dc:title "{title}" ; pcdm:hasMember ex:{title}Page .
    ex:{title}Page a pcdmworks:FileSet ; pcdm:hasFile ex:{title}Image .
    ex:{title}Image a pcdmuse:ServiceFile ; ebucore:hasMimeType "image/png" ; {size} .
    """


class Site:
    def __init__(self, folder):
        self.export, self.out = folder / "export", folder / "iiif"

    def run(self, *statements, files=(), options=()):
        for name, text in {"data.ttl": with_prefixes("\n".join(statements)), **dict(files)}.items():
            (self.export / name).parent.mkdir(parents=True, exist_ok=True)
            (self.export / name).write_text(text, encoding="utf-8")
        return run_command("manifest", self.export, "--all", "--output", self.out, "--id", BASE, *options, main=main)

    @property
    def documents(self):
        """By title. Each is where its id says, and so is all that it lists."""
        found = {BASE + path.name: json.loads(path.read_text("utf-8")) for path in self.out.glob("*-*.json")}
        for address, document in found.items():
            assert document["id"] == address
            assert all(item["id"] in found for item in document["items"] if item["type"] != "Canvas")
        return {document["label"]["none"][0]: document for document in found.values()}

    def file(self, title):
        return self.out / self.documents[title]["id"].removeprefix(BASE)


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path)


def test_one_bad_work_stops_no_other(site):
    loop = "ex:c a pcdm:Collection ; pcdm:hasMember ex:d . ex:d a pcdm:Collection ; pcdm:hasMember ex:c ."
    ran = site.run(SHELF, work("a"), work("b", size="ebucore:width 4"), loop, "ex:shelf pcdm:hasMember ex:c .")
    assert (ran.status, set(site.documents), len(site.documents["shelf"]["items"])) == (1, {"shelf", "a"}, 1)
    assert "because a File has no ebucore:height (1):\n  ex:b: ex:bImage (" in ran.out
    assert "because it is inside itself (2):" in ran.out
    rows = csv.DictReader((site.out / "pcdm-manifests.csv").read_text().splitlines())
    assert {row["resource"][19:]: row["file"] for row in rows} == {
        name: site.file(name).name for name in site.documents
    }


def test_no_iri_leaves_the_folder_or_takes_anothers_file(site, tmp_path):
    ends = ["w", "W", "w/", "w#", "w?x", "x/w", "%2E%2E%2F%2E%2E%2Fw", "w/..", "\u8336", "w" * 400, "ann@example.org"]
    ran = site.run(*(work(f"w{number}", f"<http://example.org/{end}>") for number, end in enumerate(ends)))
    assert (ran.status, len(site.documents)) == (0, len(ends))
    assert len({path.name.lower() for path in site.out.iterdir()}) == len(ends) + 1
    assert (sorted(tmp_path.iterdir()), list(site.out.glob("ann*"))) == ([site.export, site.out], [])


@pytest.mark.parametrize("now", [[work("b"), CLOSED], []])
def test_a_work_that_is_now_private_or_gone_is_removed_and_named(site, now):
    site.run(SHELF, work("a"), work("b"))
    (site.out / "mine.json").write_text("{}")
    ran = site.run(SHELF, work("a"), *now)
    assert (ran.status, set(site.documents), (site.out / "mine.json").exists()) == (0, {"shelf", "a"}, True)
    assert "Deleted, because this run did not generate them (1):" in ran.out
    assert "example.org/b" not in (site.out / "pcdm-manifests.csv").read_text()


@pytest.mark.parametrize("now", [[work("b"), CLOSED], [work("b")]])
def test_a_file_that_someone_changed_is_named_and_left_alone(site, now):
    site.run(SHELF, work("a"), work("b"))
    file = site.file("b")
    file.write_text(edited := file.read_text() + "\n")
    for _ in range(2):
        ran = site.run(SHELF, work("a"), *now)
        assert (ran.status, file.read_text(), f"remove them yourself (1):\n  {file}" in ran.out) == (1, edited, True)


def test_the_record_gives_no_say_over_other_files(site):
    site.run(work("a"))
    record, copy = site.out / "pcdm-manifests.csv", site.out.parent / "copy.json"
    copy.write_bytes(site.file("a").read_bytes())
    record.write_text(record.read_text().replace(site.file("a").name, "../copy.json"))
    assert (site.run(work("b")).status, copy.exists()) == (1, True)
    record.write_text("mine")
    assert (site.run(work("b")).status, record.read_text()) == (2, "mine")


def test_a_folder_that_cannot_be_made_is_one_line(site):
    site.out.write_text("")
    ran = site.run(work("a"))
    assert (ran.status, ran.err.count("\n"), "cannot write into" in ran.err) == (2, 1, True)


INHERITED = f"""<http://example.org/rest> ldp:contains <http://example.org/rest/a>, <http://example.org/rest/b> .
<http://example.org/rest/fcr:acl#all> a acl:Authorization ; acl:accessTo <http://example.org/rest> ;
    acl:default <http://example.org/rest> ; {PUBLIC} ."""
IN_FEDORA = [
    re.sub(r"ex:([ab])(Page|Image)", r"<rest/\1/\2>", work(name, f"<http://example.org/rest/{name}>")) for name in "ab"
]
OWN_RULES = f"[] acl:accessTo ex:a, ex:aPage ; {PUBLIC} ."
EMBARGO = "ex:b <http://projecthydra.org/ns/auth/acl#hasEmbargo> ex:embargo ."
ERROR_PAGE = "502 Bad Gateway"


@pytest.mark.parametrize(
    ("statements", "name", "text", "published"),
    [
        ([work("a"), work("b")], "c.ttl", ERROR_PAGE, "ab"),
        ([work("a"), work("b")], "access.ttl", ERROR_PAGE, ""),
        ([work("a"), work("b")], "c.ttl", "@prefix acl: <http://www.w3.org/ns/auth/acl#> . [] acl:acc", ""),
        ([work("a"), work("b"), OWN_RULES], "c.ttl", ERROR_PAGE, "a"),
        ([work("a"), work("b"), EMBARGO], "c.ttl", ERROR_PAGE, "a"),
        ([work("a"), work("b"), OWN_RULES, "ex:b acl:accessControl ex:list ."], "c.ttl", ERROR_PAGE, "a"),
        ([*IN_FEDORA, INHERITED], "rest/b/fcr%3Aacl.ttl", ERROR_PAGE, "a"),
        ([*IN_FEDORA, INHERITED], "rest/c.ttl", ERROR_PAGE, "ab"),
        ([*IN_FEDORA, INHERITED], "c.ttl", ERROR_PAGE, ""),
    ],
)
def test_what_an_unreadable_file_may_have_closed_is_not_published(site, statements, name, text, published):
    ran = site.run(*statements, files={name: text})
    assert (ran.status, name in ran.err, set(site.documents)) == (1, True, set(published))
    site.run(*statements, options=["--include-restricted"])
    assert set(site.documents) == {"a", "b"}


def test_a_work_that_was_read_only_in_part_is_not_published(site):
    broken = with_prefixes(work("b") + 'ex:b dc:subject "tides" dc:creator "Ann" .')
    assert (site.run(work("a"), files={"b.ttl": broken}).status, set(site.documents)) == (1, {"a"})


def test_a_wrong_namespace_stops_the_works_of_its_file(site):
    wrong = with_prefixes(work("b")) + "\nex:proxy <http://www.openarchives.org/ore/terms#proxyIn> ex:b ."
    ran = site.run(work("a"), files={"b.ttl": wrong})
    assert (ran.status, set(site.documents), "has a wrong namespace" in ran.out) == (1, {"a"}, True)


def test_a_broken_order_and_a_warning_are_told(site):
    pages = [f"ex:{name} a ore:Proxy ; ore:proxyIn ex:b ; ore:proxyFor ex:{name}Page ." for name in "xy"]
    members = "ex:b pcdm:hasMember ex:xPage, ex:yPage ."
    ran = site.run(SHELF, work("a").replace("png", "tiff"), work("b"), members, *pages)
    assert ("because its order is not clear (1):\n  ex:b: " in ran.out, set(site.documents)) == (True, {"shelf", "a"})
    assert ("warning: most browsers cannot show" in ran.err, "leaves ex:b out of ex:shelf" in ran.err) == (True, True)


def test_the_partial_file_of_a_killed_run_is_removed(site):
    site.run(work("a"))
    for name in (".0123456789abcdef.part", ".mine.part"):
        (site.out / name).write_text("{")
    assert (site.run(work("a")).status, [path.name for path in site.out.glob("*.part")]) == (0, [".mine.part"])
