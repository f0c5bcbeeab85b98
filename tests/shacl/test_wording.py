"""What findings and printed rules say."""

import json
from itertools import product

import pytest

from rdf_examples.analysis.result import Output
from rdf_examples.sources.example import Content
from tests.shacl.test_shapes import POT, broken, with_shapes
from tests.support import check, rst, run_command, with_its_prefixes

SHARED = """ex:JugShape sh:targetClass ex:Jug ; sh:property ex:glazed .
    ex:BowlShape sh:targetClass ex:Bowl, ex:Dish ; sh:property ex:glazed .
    ex:glazed sh:path ex:glaze ; sh:minCount 1 ."""


def printed(project, shapes, argument="", **settings):
    project.write("shapes.ttl", with_its_prefixes(shapes))
    project.configure(rdf_shapes=["shapes.ttl"], **settings)
    project.write("index.rst", f".. rdf-rules:: {argument}\n")
    built = project.build("-b", "text", "-D", "text_newlines=unix")
    assert built.log == ""
    return [line for line in (built.out / "index.txt").read_text().replace('"', "").splitlines() if line]


def test_a_shared_property_shape_names_the_class_that_the_resource_has():
    found = broken(SHARED, "ex:a a ex:Dish .\nex:b a ex:Jug .\nex:both a ex:Jug, ex:Bowl .")
    assert [finding.message.partition(" MUST")[0] for finding in found] == [
        "ex:a: Each ex:Dish",
        "ex:b: Each ex:Jug",
        "ex:both: Each ex:Jug",
    ]


def test_a_finding_has_its_focus_node_and_its_text_as_arguments():
    [finding] = broken(SHARED, "ex:a a ex:Jug .")
    assert finding.message.arguments == {"focus": "ex:a", "text": "Each ex:Jug MUST have at least one ex:glaze"}


def test_a_name_that_is_one_of_our_own_words_does_not_change_the_key_word():
    [finding] = broken("ex:S sh:targetNode ex:a ; sh:path ex:p ; sh:name 'each' ; sh:maxCount 0 .", "ex:a ex:p 1 .")
    assert finding.message.endswith("MUST NOT have “each” (ex:p)")


def test_each_class_that_shares_a_rule_has_it_on_its_page(project):
    rule = "* have at least one ex:glaze. [glazed]"
    bowl = ["Each ex:Bowl or ex:Dish **MUST**:", rule]
    assert printed(project, SHARED, "ex:BowlShape") == bowl
    assert printed(project, SHARED) == ["Each ex:Jug **MUST**:", rule, *bowl]


@pytest.mark.parametrize(
    ("constraints", "data", "sentence"),
    [
        (
            "sh:name 'Lid' ; sh:minCount 1 ; sh:class ex:Lid",
            "ex:q 1",
            "Each ex:Pot MUST have at least one “Lid” (ex:p)",
        ),
        ("sh:maxCount 1 ; sh:class ex:Lid", "ex:p 1", "The ex:p of each ex:Pot MUST be an instance of ex:Lid"),
        ("sh:in ( 'a'@nl '1'^^ex:code 1 )", "ex:p 2", 'The ex:p of each ex:Pot MUST be one of "a"@nl, "1"^^ex:code, 1'),
        (
            f"sh:in ( {' '.join(map(str, range(40)))} )",
            "ex:p 50",
            "The ex:p of each ex:Pot MUST be one of 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, and 29 more",
        ),
        ("sh:uniqueLang true", "ex:p 'a'@en, 'b'@en", "Each ex:Pot MUST have at most one ex:p in each language"),
        (
            "sh:node [ sh:property [ sh:path ex:a ; sh:minCount 1 ], [ sh:path ex:b ; sh:minInclusive 3 ] ]",
            "ex:p [ ex:a 1 ; ex:b 2 ]",
            "The ex:b of the ex:p of each ex:Pot MUST be at least 3",
        ),
        (
            "sh:property [ sh:path ex:a ; sh:minCount 1 ]",
            "ex:p [ ex:b 2 ]",
            "The ex:p of each ex:Pot MUST have at least one ex:a",
        ),
        (
            "sh:or ( [ sh:nodeKind sh:BlankNode ; sh:class ex:C ] [ sh:property [ sh:path ex:a ; sh:minCount 1 ], "
            "[ sh:path ex:b ; sh:minCount 1 ] ] )",
            "ex:p [ ex:a 1 ]",
            "The ex:p of each ex:Pot MUST be either an instance of ex:C or a resource with at least one ex:b",
        ),
        (
            "sh:closed true ; sh:ignoredProperties ( ex:a )",
            "ex:p [ ex:b 2 ]",
            "The ex:p of each ex:Pot MUST have no other property than ex:a",
        ),
    ],
)
def test_a_finding_names_the_one_part_that_failed(constraints, data, sentence):
    [finding] = broken(f"{POT} sh:property [ sh:path ex:p ; {constraints} ] .", f"ex:k a ex:Pot ; {data} .")
    assert finding.message.partition(": ")[2] == sentence


def test_a_finding_spells_terms_as_the_example_does():
    shapes = "ex:S sh:targetClass <urn:x:Pot> ; sh:property [ sh:path <urn:x:lid> ; sh:minCount 1 ] ."
    [finding] = broken(shapes, "@prefix pots: <urn:x:> . ex:k a pots:Pot .")
    assert finding.message == "ex:k: Each pots:Pot MUST have at least one pots:lid"


def test_shapes_with_the_same_sentence_give_the_same_verdicts():
    forms = [
        "sh:not [ {} ]",
        "sh:property [ sh:path ex:p ; {} ]",
        "sh:property [ sh:path ex:p ; sh:minCount 1 ; {} ]",
        "sh:property [ sh:path ex:p ; sh:qualifiedMinCount 1 ; sh:qualifiedValueShape [ {} ] ]",
        "sh:class ex:D ; {}",
        "{} ; sh:nodeKind sh:IRI",
        "sh:or ( [ {} ] [ sh:class ex:E ] )",
        "sh:xone ( [ {} ] [ sh:class ex:E ] )",
    ]
    bodies = [a.format(f"sh:node [ {b.format(c.format('sh:class ex:C'))} ]") for a, b, c in product(forms, repeat=3)]
    bodies = [body for body in bodies if body.count("sh:nodeKind") < 2]
    checker = with_shapes(
        "".join(f"ex:s{n} sh:targetClass ex:T ; sh:node [ {body} ] ." for n, body in enumerate(bodies))
    )
    kinds = ["ex:C", "ex:D", "ex:E", "ex:C, ex:D", "ex:C, ex:E", "ex:D, ex:E", "ex:C, ex:D, ex:E", "ex:F"]
    data = "".join(
        f"ex:n{n} a ex:T, {kinds[n % 8]} {f'; ex:p ex:n{n * 3 % 13}' * (n % 5 > 0)} {f'; ex:p _:b{n}' * (n % 3 == 0)} ."
        f"_:b{n} a {kinds[n % 7]} ."
        for n in range(16)
    )
    results = checker.analyse(Content(with_its_prefixes(data)), Output.REPORT).results
    verdicts = {rule.shape: set() for rule in checker.rulebook.rules.values()}
    for result in results:
        verdicts[result.shape].add(result.focus)
    by_sentence = {}
    for rule in checker.rulebook.rules.values():
        assert by_sentence.setdefault(rule.text, verdicts[rule.shape]) == verdicts[rule.shape], rule.text
        assert "with for" not in rule.text
    assert len(set(map(frozenset, verdicts.values()))) > 100


def test_alternatives_nested_shapes_and_long_lists_are_printed_as_lists(project):
    shapes = f"""{POT} sh:property [ sh:path ex:lid ; sh:maxCount 1 ; sh:or ( [ sh:class ex:Lid ]
        [ sh:property [ sh:path ex:a ; sh:minCount 1 ], [ sh:path ex:b ; sh:pattern "^ex:a--'b'$" ] ] ) ],
        [ sh:path ex:ware ; sh:in ( ex:earthenware ex:stoneware ex:porcelain ex:terracotta ex:creamware ) ] ."""
    assert printed(project, shapes) == [
        "Each ex:Pot **MUST**:",
        "* have at most one ex:lid, which is any of these: [PotShape-lid]",
        "  * an instance of ex:Lid",
        "  * a resource with:",
        "    * at least one ex:a",
        "    * any number of ex:b, each a match for the pattern",
        "      ^ex:a--'b'$",
        "* have for ex:ware only what is one of: [PotShape-ware]",
        *(f"  * ex:{name}" for name in ("earthenware", "stoneware", "porcelain", "terracotta", "creamware")),
    ]


@pytest.mark.parametrize(
    "messages",
    [
        ("'The value MUST be given'", "'It MUST be there'"),
        ("'A Pot MUST be whole'", "'A Pot MUST be whole'"),
        ("'A Pot MUST have a' ; sh:severity sh:Warning", "'A Pot MUST have b' ; sh:severity sh:Warning"),
    ],
)
def test_a_message_that_would_mislead_is_not_printed_as_the_rule(messages):
    parts = (
        f"[ sh:path ex:{name} ; sh:minCount 1 ; sh:message {text} ]" for name, text in zip("ab", messages, strict=True)
    )
    rules = with_shapes(f"{POT} sh:property {', '.join(parts)} .").rulebook.rules.values()
    assert [rule.text.partition(" have ")[2] for rule in rules] == ["at least one ex:a", "at least one ex:b"]


def test_shapes_that_all_use_one_another_have_sentences_of_a_bounded_length():
    links = ", ".join(f"[ sh:path ex:p{n} ; sh:node ex:S{n} ]" for n in range(12))
    shapes = f"{POT} sh:node ex:S0 ." + "".join(f"ex:S{n} sh:property {links} ." for n in range(12))
    text = with_shapes(shapes).rulebook.rules["PotShape"].text
    assert (len(text) < 1000, "each valid for ex:S11" in text) == (True, True)


@pytest.mark.parametrize(
    ("language", "name", "message"),
    [
        ("nl", "Deksel", "Te klein"),
        ("pt_BR", "Tampa", "Pequeno demais"),
        ("de", "Lid", "Small"),
        ("en", "Lid", "Too small"),
    ],
)
def test_names_and_messages_follow_the_sites_language(project, language, name, message):
    shapes = f"""{POT} sh:property [ sh:path ex:lid ; sh:minCount 1 ; sh:name "Deksel"@nl, "Tampa"@pt, "Lid"@en-GB ],
        [ sh:path ex:size ; sh:minCount 1 ;
          sh:message "Small", "Pequeno"@pt, "Pequeno demais"@pt-BR, "Too small"@en, "Te klein"@nl-BE ] ."""
    project.write("shapes.ttl", with_its_prefixes(shapes))
    project.configure(rdf_shapes=["shapes.ttl"], language=language)
    page = project.write("index.rst", rst(with_its_prefixes("ex:k a ex:Pot .")))
    found = json.loads(check("--conf", project.source, page).out)["findings"]
    assert [finding["message"] for finding in found] == [
        f"ex:k: Each ex:Pot MUST have at least one “{name}” (ex:lid)",
        f"ex:k: {message}",
    ]


def test_the_excused_resources_are_named_wherever_they_lie(project):
    shapes = f"""{POT} sh:property [ sh:path ex:lid ; sh:class ex:Lid ],
        [ sh:path ( ex:maker ex:name ) ; sh:minCount 1 ],
        [ sh:path ex:box ; sh:node [ sh:property [ sh:path ex:shelf ; sh:class ex:Shelf ] ] ] ."""
    data = "ex:k a ex:Pot ; ex:lid ex:l ; ex:maker ex:m ; ex:box [ ex:shelf ex:s ] ; ex:other ex:o ."
    paths = [project.write(f"{name}.ttl", with_its_prefixes(text)) for name, text in (("a", data), ("s", shapes))]
    [excused] = [
        item for item in json.loads(check(paths[0], "--shapes", paths[1]).out)["not_checked"] if "resources" in item
    ]
    assert (excused["kind"], excused["resources"]) == ("excused", [f"ex:{name} in {paths[0]}" for name in "lms"])
    merged = run_command("check", paths[0], "--shapes", paths[1], "--merge")
    assert ": ex:l, ex:m, ex:s; rules: PotShape-box (1)" in merged.out


def test_a_rule_that_is_named_by_a_hash_has_a_name_and_keeps_its_id(project):
    least, kind, size = ("5f0c1e9ab27d4c3386e1a0b9d47c52e" + digit for digit in "123")
    shapes = f"""{POT} sh:property <S/{least}>, <S/{kind}>, <S/{size}> . <S/{size}> sh:path ex:size ; sh:minCount 1 .
        <S/{least}> sh:path ex:lid ; sh:minCount 1 . <S/{kind}> sh:path ex:lid ; sh:class ex:Lid ."""
    data = with_its_prefixes("ex:k a ex:Pot ; ex:size 1 .")
    files = [project.write("parts/a.ttl", data), "--shapes", project.write("parts/s.ttl", with_its_prefixes(shapes))]
    assert "(rule Pot-lid-minCount)" in run_command("check", *files).out
    assert [finding["rule"] for finding in json.loads(check(*files).out)["findings"]] == [least]
    for name in (least, "Pot-lid-minCount"):
        assert check(*files, "--ignore", name).reports == []
        assert "sh:conforms true" in run_command("check", *files, "--ignore", name, "--format", "shacl").out

    project.configure(rdf_shapes=["parts/s.ttl"])
    wrong = (rst(data, f":expect: {name}", directive="rdf-example::", title="") for name in (least, "Pot-lid-minCount"))
    project.write("index.rst", "Page\n====\n\n.. rdf-rules::\n" + "".join(wrong))
    built = project.build()
    page = built.page()
    assert built.log == ""
    assert [label.text for label in page.select(".rdf-rule-id")] == [
        "[Pot-lid-minCount]",
        "[Pot-lid-class]",
        "[Pot-size]",
    ]
    assert len(page.select(f"#rule-{size}, #rule-Pot-size")) == 2
