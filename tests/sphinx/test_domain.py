"""The domain `rdf`: its objects, its roles, and links from another site."""

import posixpath

import pytest
from sphinx.util.inventory import InventoryFile

from tests.support import EX, Project, rst, with_its_prefixes

SHAPES = with_its_prefixes("""
ex:PotShape sh:targetClass ex:Pot ; sh:property ex:pot-lid .
ex:pot-lid sh:path ex:lid ; sh:maxCount 1 .
""")
GLAZES = "@prefix glaze: <https://glazes.example/ns#> .\n" + with_its_prefixes("glaze:Celadon a owl:Class .")
PAGES = {
    "example": rst(EX + "ex:a a ex:Pot ; ex:lid ex:b ."),
    "terms": "Terms\n=====\n\n.. rdf-terms::\n",
    "glazes": "Glazes\n======\n\n.. rdf-vocabulary:: glazes.ttl\n",
    "profile": "Profile\n=======\n\n.. rdf-properties::\n",
    "rules": "Rules\n=====\n\n.. rdf-rules::\n",
}
TARGETS = {
    ("term", "ex:lid"): "terms.html#rdf-ex-lid",
    ("term", "http://example.org/lid"): "terms.html#rdf-ex-lid",
    ("term", "glaze:Celadon"): "glazes.html#Celadon",
    ("class", "Pot"): "profile.html#class-Pot",
    ("class", "ex:Pot"): "profile.html#class-Pot",
    ("property", "Pot.ex:lid"): "profile.html#class-Pot-lid",
    ("rule", "pot-lid"): "rules.html#rule-pot-lid",
}
LINKS = "Links\n=====\n\n" + " ".join(f":rdf:{kind}:`{name}`" for kind, name in TARGETS) + "\n"


def pottery(project):
    project.configure(rdf_shapes=["shapes.ttl"], rdf_vocabularies=["glazes.ttl"])
    project.write("shapes.ttl", SHAPES)
    project.write("glazes.ttl", GLAZES)
    for name, text in {**PAGES, "links": LINKS}.items():
        project.write(f"{name}.rst", text)
    return project


def objects(built):
    with (built.out / "objects.inv").open("rb") as stream:
        inventory = InventoryFile.load(stream, "", posixpath.join)
    return {
        (kind.removeprefix("rdf:"), name): getattr(item, "uri", None) or item[2]
        for kind, items in inventory.items()
        if kind.startswith("rdf:")
        for name, item in items.items()
    }


def addresses(page):
    return [code.parent.get("href") for code in page.select("code.xref")]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    built = pottery(Project(tmp_path_factory.mktemp("domain"))).build()
    assert (built.status, built.log) == (0, "")
    return built


def test_each_role_leads_to_its_object_and_each_object_has_its_anchor(site):
    assert addresses(site.page("links")) == list(TARGETS.values())
    assert TARGETS.items() <= objects(site).items()
    for address in objects(site).values():
        page, anchor = address.split(".html#")
        assert site.page(page).find(id=anchor), address


def test_another_site_links_through_intersphinx(site, project):
    mapping = {"pots": ("https://pots.example/", str(site.out / "objects.inv"))}
    project.configure(extensions=["myst_parser", "sphinx.ext.intersphinx", "rdf_examples"], intersphinx_mapping=mapping)
    project.write("links.rst", LINKS + "\n:external+pots:rdf:class:`the pot <Pot>`\n")
    project.write("markdown.md", "# Markdown\n\n{rdf:term}`ex:lid`\n")
    built = project.build()
    assert (built.status, built.log) == (0, "")
    expected = [f"https://pots.example/{address}" for address in TARGETS.values()]
    assert addresses(built.page("links")) == [*expected, "https://pots.example/profile.html#class-Pot"]
    assert addresses(built.page("markdown")) == expected[:1]


def test_parallel_and_incremental_builds_follow_the_objects(site, project):
    built = pottery(project).build("-j", "2", alone=True)
    assert (built.status, built.log, objects(built)) == (0, "", objects(site))
    project.edit("rules.rst", "Rules\n=====\n")
    project.edit("example.rst", rst(EX + "ex:a a ex:Pot ; ex:spout ex:b ."))
    built = project.build("-j", "2", alone=True)
    assert "links.rst:4: WARNING: rdf:term reference target not found: ex:lid" in built.log
    assert ("term", "ex:lid") not in objects(built)
    assert objects(built)["term", "ex:spout"] == "terms.html#rdf-ex-spout"
    assert addresses(built.page("links"))[-1] == "profile.html#rule-pot-lid"


@pytest.mark.parametrize("builder", ["singlehtml", "latex"])
def test_the_roles_work_in_a_single_document(project, builder):
    built = pottery(project).build("-b", builder)
    assert (built.status, built.log) == (0, "")
    if builder == "latex":
        assert r"\hyperref[\detokenize{glazes:Celadon}]" in next(built.out.glob("*.tex")).read_text()
    else:
        assert addresses(built.page()) == ["#" + address.partition("#")[2] for address in TARGETS.values()]


def test_a_sites_own_references_do_not_become_ambiguous(project):
    pottery(project).write("own.rst", ".. _pot-lid:\n\nOwn\n===\n\n:any:`pot-lid`\n")
    built = project.build()
    assert (built.status, built.log) == (0, "")


def test_another_extension_keeps_its_domain_of_the_same_name(project):
    project.write("index.rst", PAGES["example"])
    project.write(
        "conf.py",
        """
        from sphinx.domains import Domain
        extensions = ["rdf_examples"]
        def setup(app):
            app.add_domain(type("Theirs", (Domain,), {"name": "rdf"}))
        """,
    )
    built = project.build(quiet=False)
    assert built.status == 0
    assert "another extension has the domain 'rdf'" in built.log
