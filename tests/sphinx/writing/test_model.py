"""The diagram of a profile's classes."""

import random
import re
from itertools import combinations
from zipfile import ZipFile

import pytest

from tests.support import EX, rst, with_prefixes

SHAPES = """
ex:TeapotShape sh:targetClass ex:Teapot ; sh:name "Teapot" ; sh:property
    [ sh:path ex:lid ; sh:name "lid" ; sh:class ex:Lid ; sh:minCount 1 ; sh:maxCount 1 ],
    [ sh:path ex:maker ; sh:maxCount 2 ; sh:or ( [ sh:class ex:Potter ] [ sh:class ex:Factory ] ) ],
    [ sh:path ex:copyOf ; sh:class ex:Teapot ; sh:maxCount 1 ],
    [ sh:path ex:glaze ; sh:class ex:Glaze ],
    [ sh:path ex:volume ; sh:datatype xsd:integer ] .
ex:LidShape sh:targetClass ex:Lid ; sh:property [ sh:path [ sh:inversePath ex:lid ] ; sh:class ex:Teapot ] .
ex:PotterShape sh:targetClass ex:Potter ; sh:property [ sh:path ex:kiln ; sh:class ex:Kiln ] .
ex:FactoryShape sh:targetClass ex:Factory ; sh:property [ sh:path ex:lid ; sh:class ex:Lid ; sh:maxCount 0 ] .
ex:KilnShape sh:targetClass ex:Kiln ; sh:property [ sh:path ex:heat ; sh:minCount 1 ] .
ex:SamovarShape sh:targetClass ex:Samovar ; sh:property [ sh:path ex:tap ; sh:minCount 1 ] .
ex:Samovar rdfs:subClassOf ex:Teapot .
"""
TABLES = "Tables\n======\n\n.. rdf-properties::\n"


def site(project, names="", shapes=SHAPES, **settings):
    project.write("shapes.ttl", with_prefixes(shapes))
    project.configure(rdf_shapes=["shapes.ttl"], project="Pots", version="1", copyright="c", **settings)
    project.write("model.rst", f"Model\n=====\n\n.. rdf-model:: {names}\n")
    project.write("deep/tables.rst", TABLES)
    return project


def drawn(project, *options):
    built = project.build(*options)
    assert built.log == ""
    return built.page("model").select_one(".rdf-model")


def words(element):
    return " ".join(element.get_text(" ").split())


def cards(model):
    return {card.find("text").text: card for card in model.select(".rdf-card")}


def edges(model):
    """The labels between each two cards."""
    names = {card["data-rdf"]: name for name, card in cards(model).items()}
    return {
        "-".join(sorted(names[end] for end in edge["data-rdf-ends"].split())): words(edge)
        for edge in model.select(".rdf-edge")
    }


def colour(card):
    return card.select_one(".rdf-colour")["fill"]


def test_each_link_has_the_label_and_the_count_of_its_row(project):
    model = drawn(site(project))
    assert edges(model) == {
        "Lid-Teapot": "lid [1] incoming lid [0..*]",
        "Potter-Teapot": "maker [0..2 in all]",
        "Factory-Teapot": "maker [0..2 in all]",
        "Teapot-Teapot": "copyOf [0..1]",
        "Samovar-Teapot": "extends",
        "Kiln-Potter": "kiln [0..*]",
    }
    # A class with no section, and a link that is forbidden.
    assert "glaze [0..*] ex:Glaze" in words(cards(model)["Teapot"])
    assert "lid [0] Lid" in words(cards(model)["Factory"])
    assert "taken together" in words(model)
    assert "maker [0..2 in all] Potter or Factory" in words(model.find(id=model.svg["aria-describedby"]))
    assert not model.select("[style], script, style")


def test_a_card_links_to_its_section_if_a_page_has_it(project):
    site(project).write("deep/tables.rst", TABLES.replace("::", ":: Teapot"))
    links = drawn(project).select("svg a")
    assert [(link["aria-label"], link["href"]) for link in links] == [("Teapot", "deep/tables.html#class-Teapot")]


def test_in_a_single_page_the_links_lead_somewhere_and_no_id_is_there_twice(project):
    site(project).write("model.rst", "Model\n=====\n" + "\n.. rdf-model::\n" * 2)
    page = project.build("-b", "singlehtml").page()
    assert [bool(page.find(id=link["href"][1:])) for link in page.select("svg a")] == [True] * 12
    assert len({desc["id"] for desc in page.select("desc")}) == 2


def test_names_give_those_classes_and_their_neighbours(project):
    model = drawn(site(project, "ex:Kiln Samovar"))
    assert set(cards(model)) == {"Kiln", "Potter", "Samovar", "Teapot"}
    assert set(edges(model)) == {"Kiln-Potter", "Samovar-Teapot"}
    assert "Only the links from and to Kiln, Samovar are shown." in words(model)
    assert [link["href"].split("#")[1] for link in model.select("p a")] == ["class-Lid", "class-Factory"]


def test_an_overview_has_only_the_named_classes_and_each_link_once_under_its_property(project):
    model = drawn(site(project, "Teapot Lid Factory Samovar\n   :overview:"))
    assert edges(model) == {
        "Lid-Teapot": "ex:lid",
        "Factory-Teapot": "ex:maker",
        "Teapot-Teapot": "ex:copyOf",
        "Samovar-Teapot": "extends",
    }
    assert (words(cards(model)["Factory"]), model.select("p")) == ("Factory ex:Factory", [])
    book = ZipFile(project.build("-b", "epub", out="epub").out / "Pots.epub")
    [picture] = re.findall(r'src="(_rdf/\w+\.svg)"', book.read("model.xhtml").decode())
    assert "ex:copyOf" in book.read(picture).decode()


def test_an_overview_draws_a_link_with_two_names_from_the_parent_and_names_what_the_limit_cuts(project):
    shapes = """[] sh:targetClass ex:Cup ; sh:class ex:Set ;
            sh:path [ sh:alternativePath ( ex:partOf [ sh:inversePath ex:hasPart ] ) ] .
        [] sh:targetClass ex:Set ; sh:class ex:Cup ;
            sh:path [ sh:alternativePath ( ex:hasPart [ sh:inversePath ex:partOf ] ) ] .
        [] sh:targetClass ex:Kiln ; sh:path ex:heat ; sh:minCount 1 ."""
    model = drawn(site(project, "\n   :overview:", shapes, rdf_max_cards=2))
    assert edges(model) == {"Cup-Set": "ex:hasPart"}
    assert [link.text for link in model.select("p a")] == ["Kiln"]


def test_past_the_limit_the_best_linked_classes_stay_and_the_rest_are_named(project):
    model = drawn(site(project, rdf_max_cards=3))
    left_out = {link.text for link in model.select("p a")}
    assert set(cards(model)) == {"Teapot", "Potter", "Lid"}
    assert left_out == {"Factory", "Kiln", "Samovar"}
    assert "Factory" in words(cards(model)["Teapot"])
    assert "rdf_max_cards" in words(model)


def test_a_target_that_is_no_class_has_a_card_only_for_links_of_its_own(project):
    shapes = """ex:a sh:targetClass ex:Lid ; sh:targetSubjectsOf ex:fits ; sh:path ex:fits ; sh:class ex:Lid .
        ex:b sh:targetSubjectsOf ex:holds ; sh:path ex:holds ; sh:class ex:Lid ."""
    model = drawn(site(project, shapes=shapes))
    assert sorted(edges(model).values()) == ["fits [0..*]", "holds [0..*]"]
    assert [link.text for link in model.select("p a")] == ["Each resource with ex:fits"]


def test_an_unknown_name_is_a_finding(project):
    built = site(project, "Teapott").build()
    assert [(name, line, code) for name, line, _, code in built.reports] == [("model.rst", 4, "invalid-option")]
    assert not built.page("model").select(".rdf-diagram")


def test_colours_are_those_of_the_examples_and_change_none_of_them(project):
    site(project, rdf_prefixes={"ex": "http://example.org/"}, rdf_colours={"ex:Teapot": "#123456"})
    project.write("example.rst", rst(EX + "ex:k a ex:Kiln ; ex:heat 1 . ex:p a ex:Potter . ex:z a ex:Zebra ."))
    built = project.build()
    example, model = cards(built.page("example")), cards(built.page("model"))
    assert [colour(model[name]) for name in ("Teapot", "Samovar", "Kiln", "Potter")] == [
        *["#123456"] * 2,
        *(colour(example[name]) for name in ("ex:k", "ex:p")),
    ]
    project.write("model.rst", "Model\n=====\n")
    assert project.build(out="without").download("svg") == built.download("svg")


def test_a_later_build_follows_the_shapes_and_the_colours(project):
    before = colour(cards(drawn(site(project)))["Kiln"])
    project.write("example.rst", rst(EX + "ex:k a ex:Kiln ; ex:heat 1 ."))
    built = project.build()
    assert colour(cards(built.page("model"))["Kiln"]) == colour(cards(built.page("example"))["ex:k"]) != before
    project.edit("shapes.ttl", with_prefixes(SHAPES.replace("sh:maxCount 2", "sh:maxCount 3")))
    assert edges(drawn(project))["Potter-Teapot"] == "maker [0..3 in all]"


def test_books_get_a_picture_and_text_gets_sentences(project):
    site(project, shapes=SHAPES.replace('"Teapot"', r'"<b>Tea & \\N</b>"'))
    text = (project.build("-b", "text", out="text").out / "model.txt").read_text()
    assert "Potter (ex:Potter): kiln [0..*] Kiln." in " ".join(text.split())
    book = ZipFile(project.build("-b", "epub", out="epub").out / "Pots.epub")
    [picture] = re.findall(r'src="(_rdf/\w+\.svg)"', book.read("model.xhtml").decode())
    assert r"&lt;b&gt;Tea &amp; \N" in book.read(picture).decode()
    latex = project.build("-b", "latex", out="latex").out
    [picture] = latex.glob("_rdf/*.pdf")
    assert picture.stem in (latex / "pots.tex").read_text()


@pytest.mark.parametrize(("classes", "links"), [(7, 10), (14, 16), (30, 120), (30, 0)])
def test_any_model_fits_a_column_and_shows_every_link(project, classes, links):
    choose = random.Random(classes).randrange
    pairs = [(choose(classes), choose(classes)) for _ in range(links)]
    shapes = [f"ex:S{n} sh:targetClass ex:C{n} ; sh:path ex:name ; sh:minCount 1 ." for n in range(classes)]
    shapes += [f"[] sh:targetClass ex:C{a} ; sh:path ex:p{n} ; sh:class ex:C{b} ." for n, (a, b) in enumerate(pairs)]
    site(project, shapes="\n".join(shapes)).write("deep/tables.rst", "Tables\n======\n")
    model = drawn(project)
    on_cards, on_edges = cards(model), edges(model)
    assert (len(on_cards), int(model.svg["width"]) <= 840) == (classes, True)
    for n, (a, b) in enumerate(pairs):
        is_drawn = f"p{n} [0..*]" in on_edges.get("-".join(sorted([f"C{a}", f"C{b}"])), "")
        assert is_drawn != (f"p{n} [0..*] C{b} " in words(on_cards[f"C{a}"]) + " ")
    for one, other in combinations(map(extent, on_cards.values()), 2):
        assert any(end <= start or its_end <= its for (its, end), (start, its_end) in zip(one, other, strict=True))


def test_links_that_close_rings_are_upright_lines_that_cross_no_card(project):
    pairs = ["ab", "ac", "ad", "bc", "bd", "cd", "de", "be"]
    shapes = [f"[] sh:targetClass ex:{a} ; sh:path ex:{a}{b} ; sh:class ex:{b} ." for a, b in pairs]
    model = drawn(site(project, shapes="\n".join([*shapes, "[] sh:targetClass ex:e ; sh:path ex:n ; sh:minCount 1 ."])))
    extents = {name: extent(card) for name, card in cards(model).items()}
    assert len(edges(model)) == len(pairs)
    for edge in model.select(".rdf-edge"):
        x, top, *_, other_x, bottom = map(float, re.findall(r"[\d.]+", edge.select_one(".rdf-line")["d"]))
        # Its arrow is 7 long.
        met = [name for name, (xs, ys) in extents.items() if xs[0] < x < xs[1] and top <= ys[1] and ys[0] <= bottom + 7]
        assert (x, "".join(sorted(met))) == (other_x, words(edge)[:2])


def test_two_builds_give_the_same_page(project):
    site(project, rdf_max_cards=4)
    one, other = (project.build(out=f"out{seed}", alone=True, hash_seed=seed).page("model") for seed in (1, 2))
    assert one.select_one(".rdf-model") == other.select_one(".rdf-model")


def extent(card):
    """Along each axis, where it starts and ends."""
    corner, outline = map(float, re.findall(r"[-\d.]+", card["transform"])), card.select_one(".rdf-outline")
    return [(at, at + float(outline[size])) for at, size in zip(corner, ("width", "height"), strict=True)]
