import pytest

from tests.pcdm_model.books import DESCRIBED, book, chain, page, run, section, without
from tests.support import ROOT, rst, with_prefixes


def test_the_outline(tmp_path):
    statements = [
        *book(3, 1, 2, 4),
        *page("ex:chart"),
        *chain("ex:book", ["ex:two", "ex:one"]),
        *section("ex:two", "ex:p2", "ex:p3", "ex:p4"),
        *section("ex:one"),
        *chain("ex:one", ["ex:p4", "ex:p1"]),
        *section("ex:loose", "ex:p1"),
        "ex:chart pcdm:memberOf ex:book . ex:loose pcdm:memberOf ex:two .",
    ]
    assert run(tmp_path, "outline", statements).out.splitlines() == [
        "Work: Book",
        "",
        "Pages in order:",
        *(f"  {place}. p{number} (ex:p{number})" for place, number in enumerate((3, 1, 2, 4), 1)),
        "",
        "Unordered members:",
        "  - chart (ex:chart)",
        "",
        "Table of contents:",
        "  - two (pages 1-4)",
        "    - loose (page 2; this Range has no Proxy)",
        "  - one (pages 4, 2)",
    ]


def test_one_fileset_needs_no_proxy_but_two_do(tmp_path):
    one = [*book(), *page("ex:p1"), "ex:book pcdm:hasMember ex:p1 ."]
    assert "Pages in order" in run(tmp_path, "outline", one).out
    assert "Pages in order" not in run(tmp_path, "outline", [*one, *page("ex:p2"), "ex:p2 pcdm:memberOf ex:book ."]).out


def test_a_collections_proxies_with_no_links_carry_no_order(tmp_path):
    statements = ["ex:shelf a pcdm:Collection . ex:a a pcdmworks:Work . ex:b a pcdmworks:Work ."]
    statements += without(list(chain("ex:shelf", ["ex:b", "ex:a"])), "iana:")
    assert "Unordered members:\n  - ex:a\n  - ex:b\n" in run(tmp_path, "outline", statements).out


def test_an_ordered_collection_may_also_have_proxies_that_only_make_members(tmp_path):
    statements = [
        "ex:shelf a pcdm:Collection . ex:a a pcdmworks:Work . ex:b a pcdmworks:Work . ex:c a pcdmworks:Work ."
    ]
    statements += [*chain("ex:shelf", ["ex:b", "ex:a"])]
    statements += [f"[] ore:proxyIn ex:shelf ; ore:proxyFor ex:{name} ." for name in "abc"]
    statements += ["ex:c pcdm:memberOf ex:shelf ."]
    assert "  1. ex:b\n  2. ex:a\n\nUnordered members:\n  - ex:c\n" in run(tmp_path, "outline", statements).out


# The statement that must be reported comes last.
DISORDERS = {
    "loops": [*book(1, 2, 3), "ex:p1Inbook iana:prev ex:p3Inbook .", "ex:p3Inbook iana:next ex:p1Inbook ."],
    "forks": [*without(book(1, 2, 3), "p3Inbook iana:prev", "iana:next ex:p3"), "ex:p3Inbook iana:prev ex:p1Inbook ."],
    "second start": [
        *without(book(1, 2), "iana:", "ex:p2Inbook ore:", "ex:p2Inbook a"),
        "ex:p2Inbook a ore:Proxy ; ore:proxyIn ex:book ; ore:proxyFor ex:p2 .",
    ],
    "breaks": [*book(1, 2), "ex:p2Inbook iana:next ex:lost ."],
    "does not start": [*book(1, 2), "ex:book iana:first ex:p2Inbook ."],
    "to a Range's": [
        *book(1),
        *section("ex:r", "ex:p1"),
        *chain("ex:book", ["ex:r"]),
        "ex:p1Inbook iana:next ex:rInbook .",
    ],
    "ordered in the Work": [
        *book(1),
        *section("ex:r", "ex:s"),
        *section("ex:s", "ex:p1"),
        "ex:book pcdm:hasMember ex:r . ex:x a ore:Proxy ; ore:proxyFor ex:s ; ore:proxyIn ex:book .",
    ],
    "not a member": [
        *without(book(1, 2), "hasMember ex:p2", "proxyFor ex:p2"),
        "ex:p2Inbook ore:proxyFor ex:p2 .",
    ],
    "inside itself": [*book(1), *section("ex:r", "ex:p1"), *chain("ex:book", ["ex:r"]), "ex:r pcdm:hasMember ex:r ."],
}


@pytest.mark.parametrize("view", ["outline", "manifest"])
@pytest.mark.parametrize("words", DISORDERS)
def test_a_faulty_chain_is_one_located_finding(tmp_path, words, view):
    ran = run(tmp_path, view, DISORDERS[words])
    assert (ran.status, ran.err.count("[order]")) == (1, 1)
    assert ran.out.startswith("Work: Book\n\nUnordered members:\n  - p1") if view == "outline" else not ran.out
    assert "in order" not in ran.out
    assert f"book.ttl:{len(DISORDERS[words])}:" in ran.err
    assert words in ran.err


def test_a_break_says_where_the_first_chain_stops(tmp_path):
    alone = run(tmp_path, "outline", DISORDERS["second start"])
    assert "the first start, ex:p1Inbook, has no iana:next" in alone.err
    cut = without(book(1, 2, 3, 4), "iana:next ex:p3", "iana:prev ex:p2")
    assert "the chain from ex:p1Inbook ends at ex:p2Inbook" in run(tmp_path, "outline", cut).err


@pytest.mark.parametrize("shapes", [[], [str(ROOT / "source/shapes")]], ids=["alone", "with-shapes"])
def test_in_a_build_each_is_one_error_and_has_no_outline(project, shapes):
    project.configure(extensions=["pcdm_model"], rdf_shapes=shapes, rdf_max_cards=1)
    for number, statements in enumerate(DISORDERS.values()):
        turtle = with_prefixes("\n".join(DESCRIBED + statements))
        project.write(f"{number}.rst", rst(turtle, ":complete:", directive="rdf-example::"))
    built = project.build()
    errors = [line.partition(".rst")[0][-1] for line in built.log.splitlines() if ": ERROR: " in line]
    assert errors == [str(number) for number in range(len(DISORDERS))]
    assert not any(built.page(str(number)).select("[data-view=outline]") for number in range(len(DISORDERS)))


def test_an_example_that_is_not_complete_is_not_held_to_an_order(project):
    project.configure(extensions=["pcdm_model"])
    project.write("index.rst", rst(with_prefixes("\n".join(DISORDERS["second start"]))))
    assert project.build().log == ""


def test_long_chains_and_deep_nesting_need_no_recursion(tmp_path):
    size = 1200
    statements = [*book(*range(size)), *chain("ex:book", ["ex:r0"])]
    for level in range(size):
        statements += [
            *section(f"ex:r{level}", f"ex:p{level}"),
            *chain(f"ex:r{level}", [f"ex:r{level + 1}"][: size - 1 - level]),
        ]
    assert run(tmp_path, "outline", statements).out.endswith(f"{'  ' * size}- r{size - 1} (page {size})\n")
    assert run(tmp_path, "manifest", statements).out.count('"type": "Range"') == size


def test_a_loop_of_ranges_that_two_works_share_is_reported_once(project):
    project.configure(extensions=["pcdm_model"])
    statements = [*section("ex:r", "ex:s"), *section("ex:s", "ex:r")]
    statements += [f"ex:{work} a pcdmworks:Work ; pcdm:hasMember ex:{top} ." for work, top in ("ar", "bs")]
    project.write("index.rst", rst(with_prefixes("\n".join(statements)), ":complete:", directive="rdf-example::"))
    assert [report[3] for report in project.build().reports] == ["order"]
