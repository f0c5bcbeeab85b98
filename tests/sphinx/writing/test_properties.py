"""`rdf-properties`, in real builds."""

import pytest

from rdf_examples.shacl.shape import CONSTRAINTS
from tests.support import check, rst, with_its_prefixes

POT = "ex:PotShape sh:targetClass ex:Pot ;"
PROFILE = f"""{POT} sh:name "Kruik"@nl, "Crock"@en ; sh:description "Om te bewaren."@nl, "For storing."@en ;
    sh:property [ sh:path ex:lid ; sh:class ex:Lid ; sh:name "Deksel"@nl, "Lid"@en ],
        [ sh:path ex:lid ; sh:minCount 1 ], [ sh:path ex:maker ; sh:node ex:MakerShape ], ex:glazed .
ex:LidShape sh:targetClass ex:Lid ; sh:property ex:glazed .
ex:glazed sh:path ex:glaze ; sh:maxCount 1 ; sh:datatype xsd:string .
ex:MakerShape sh:property [ sh:path foaf:name ; sh:minCount 1 ] ."""


def site(project, shapes, page=".. rdf-properties::\n", **settings):
    project.edit("shapes.ttl", with_its_prefixes(shapes))
    project.configure(rdf_shapes=["shapes.ttl"], **settings)
    if not (project.source / "index.rst").exists():
        project.write("index.rst", f"Profile\n=======\n\n{page}")
    return project.build()


def words(node):
    return " ".join(node.get_text(" ").split())


def rows(built, anchor="class-Pot"):
    return [[words(cell) for cell in row.select("td")] for row in built.page().select(f"#{anchor} tbody tr")]


def test_a_section_for_each_class_and_a_row_for_each_property(project):
    built = site(project, PROFILE, ".. rdf-properties::\n", html_theme="furo")
    page = built.page()
    assert built.log == ""
    assert [link.text for link in page.select(".toc-tree li li a")] == ["Crock", "Lid", "Maker"]
    assert rows(built) == [
        ["Lid", "ex:lid", "Lid", "1..*", "Mandatory", ""],
        ["maker", "ex:maker", "Maker", "0..*", "Optional", ""],
        ["glaze", "ex:glaze", "xsd:string", "0..1", "Optional", ""],
    ]
    assert rows(built, "class-Lid") == rows(built)[2:]
    assert [link["href"] for link in page.select("#class-Pot td:nth-child(3) a")] == [
        "#class-Lid",
        "#class-Maker",
        "http://www.w3.org/2001/XMLSchema#string",
    ]


def test_a_note_in_a_group_gives_plain_values_and_hidden_alternatives_are_left_out(project):
    shapes = f"""{POT} sh:group ex:Pots ; sh:severity sh:Info ; sh:message "A Pot SHOULD follow its table." ;
        sh:property [ sh:path ex:width ; sh:pattern "^[1-9][0-9]*$" ; sh:maxCount 1 ; sh:severity sh:Info ],
        [ sh:path ex:top ; sh:severity sh:Info ;
            sh:or ( [ sh:class ex:Lid ] [ sh:class ex:Pot ; <http://datashapes.org/dash#hidden> true ] ) ] .
        [] sh:targetClass ex:Pot ; sh:path ex:age ; sh:datatype xsd:int ; sh:maxCount 1 ; sh:severity sh:Info ."""
    built = site(project, shapes, ".. rdf-model::\n\n.. rdf-properties::\n")
    assert sorted(row[1:4] for row in rows(built) if len(row) > 1) == [
        ["ex:age", "should be xsd:int", "0..* should be 0..1"],
        ["ex:top", "ex:Lid", "0..*"],
        ["ex:width", "positive integer", "0..1"],
    ]
    assert words(built.page().select_one(".rdf-model desc")) == "Pot (ex:Pot): top [0..*] ex:Lid."


def test_headings_follow_the_shapes_and_the_language_in_a_rebuild(project):
    def headings(shapes, **settings):
        return [heading.text[:-1] for heading in site(project, shapes, **settings).page().select("section h2")]

    assert headings(PROFILE) == ["Crock", "Lid", "Maker"]
    assert headings(PROFILE.replace("ex:LidShape", "ex:LidShape sh:order 1 ; sh:name 'Top' ;")) == [
        "Top",
        "Crock",
        "Maker",
    ]
    built = site(project, PROFILE, language="nl")
    assert (built.page().select_one("section h2").text[:-1], rows(built)[0][0]) == ("Kruik", "Deksel")
    assert "Om te bewaren." in built.page().text


def test_what_a_section_that_is_not_printed_asks_is_spelt_out(project):
    built = site(project, PROFILE, ".. rdf-properties:: Pot\n")
    assert [row[2] for row in rows(built)[:2]] == ["ex:Lid", "a resource with at least one foaf:name"]


def test_counts_and_obligations_say_what_the_check_does(project):
    counts = {
        "sh:minCount 2 ; sh:maxCount 3": ["2..3", "Mandatory"],
        "sh:minCount 1 ; sh:severity sh:Warning": ["0..*", "Recommended"],
        "sh:minCount 1 ; sh:maxCount 1 ; sh:severity sh:Warning": ["0..* should be 1", "Recommended"],
        "sh:minCount 1 ; sh:severity sh:Info": ["0..* should be 1..*", "Optional"],
        "sh:maxCount 0": ["0", "Forbidden"],
        "sh:maxCount 0 ; sh:severity sh:Warning": ["0..* should be 0", "Discouraged"],
        "sh:hasValue 1": ["1..*", "Mandatory"],
        "sh:qualifiedMinCount 0 ; sh:qualifiedValueShape [ sh:class ex:C ]": ["0..*", "Optional"],
    }
    shapes = ", ".join(f"[ sh:path ex:p{number} ; {text} ]" for number, text in enumerate(counts))
    assert [row[3:5] for row in rows(site(project, f"{POT} sh:property {shapes} ."))] == list(counts.values())


def test_no_constraint_is_left_out(project):
    marked = {
        **dict.fromkeys(("class", "datatype", "equals", "disjoint", "lessThan", "lessThanOrEquals"), "ex:mark"),
        **{name: "77" for name in CONSTRAINTS if name.endswith(("Count", "clusive", "Length"))},
        **dict.fromkeys(("not", "node"), "[ sh:class ex:mark ]"),
        **dict.fromkeys(("and", "or", "xone"), "( [ sh:class ex:C ] [ sh:class ex:mark ] )"),
        **dict.fromkeys(("in", "languageIn"), "( 'mark' )"),
        **dict.fromkeys(("pattern", "hasValue"), "'mark'"),
        **{f"qualified{end}Count": "77 ; sh:qualifiedValueShape [ sh:class ex:C ]" for end in ("Min", "Max")},
        "property": "[ sh:path ex:mark ; sh:minCount 1 ]",
        "closed": "true ; sh:ignoredProperties ( ex:mark )",
        "sparql": "[ sh:select 'SELECT $this { $this ?mark 1 }' ]",
        "nodeKind": "sh:BlankNode",
        "uniqueLang": "true",
    }
    assert set(marked) == set(CONSTRAINTS)
    parts = [f"[ sh:path ex:p{n} ; sh:{name} {value} ]" for n, (name, value) in enumerate(marked.items())]
    parts += [part.replace("[ sh:path ex:p", "[ sh:severity sh:Warning ; sh:path ex:q", 1) for part in parts]
    longer = "[ sh:path ( ex:a ex:far ) ; sh:minCount 1 ], [ sh:path ex:z ; sh:expression 1 ]"
    built = site(project, f"{POT} sh:closed true ; sh:property {', '.join(parts)}, {longer} .")
    *table, partial = rows(built)
    assert len(table) == 2 * len(marked)
    assert [
        row for row in table if not any(mark in row[2] + row[3] for mark in ("mark", "77", "blank", "language"))
    ] == []
    assert partial[2:5] == ["subject to a further rule", "\u2013", "See source"]
    further = [words(item)[:45] for item in built.page().select(".rdf-properties > ul > li")]
    assert further == ["It MUST have no other property than: ex:p0 ex", "It MUST have at least one ( ex:a / ex:far )."]


def test_rows_follow_their_groups_and_their_order(project):
    shapes = f"""{POT} sh:property [ sh:path ex:e ; sh:group ex:Late ], [ sh:path ex:d ; sh:group ex:Early ],
        [ sh:path ex:c ; sh:group ex:Early ; sh:order 10 ], [ sh:path ex:b ; sh:group ex:Early ; sh:order 9.5 ],
        [ sh:path ex:z ], [ sh:path ex:a ] .
        ex:Late sh:order 2 . ex:Early sh:order 1 ; rdfs:label "First things" ."""
    assert [row[0] for row in rows(site(project, shapes))] == ["z", "a", "First things", "b", "c", "d", "Late", "e"]


def test_the_vocabulary_gives_what_the_shapes_leave_out(project):
    about = (
        "ex:Pot rdfs:label 'Crock' . ex:lid rdfs:label 'Top' ; rdfs:comment 'Shuts it.' ; skos:scopeNote 'Or a cork.' ."
    )
    project.write("terms.ttl", with_its_prefixes(about))
    built = site(project, f"{POT} sh:property [ sh:path ex:lid ] .", rdf_vocabularies=["terms.ttl"])
    [row] = rows(built)
    assert (built.page().h2.text[:-1], row[0], row[5]) == ("Crock", "Top", "Shuts it. Usage note: Or a cork.")


def test_a_description_has_plain_markdown_and_never_html(project):
    text = (
        r"A *big* `pot`, 0..* or 1..*, _:a_ <b>x</b> [y](https://www.w3.org/) [z](javascript:z)\n\n   - one\n   - two"
    )
    cell = site(project, f'{POT} sh:property [ sh:path ex:p ; sh:description "{text}" ] .').page().select("td")[5]
    assert [(node.name, node.text) for node in cell.select("em, code, a, b, li")] == [
        ("em", "big"),
        ("code", "pot"),
        ("a", "y"),
        ("li", "one"),
        ("li", "two"),
    ]
    assert "0..* or 1..*, _:a_ <b>x</b> y [z](javascript:z)" in cell.text


def test_rows_examples_and_findings_link_to_one_another(project):
    sound = rst(with_its_prefixes("ex:k a ex:Pot ; ex:lid ex:l ; ex:maker [ foaf:name 'M' ] ."), ":name: sound")
    wrong = "ex:l a ex:Lid ; ex:glaze 1 .\nex:k a ex:Pot ; ex:lid ex:l ; ex:maker [ ex:p 1 ] ."
    project.write(
        "uses.rst", sound + rst(with_its_prefixes(wrong), ":expect: shape", directive="rdf-example::", title="")
    )
    project.write("all.rst", "All\n===\n\n.. rdf-conformance::\n")
    built = site(project, PROFILE, ".. toctree::\n\n   uses\n   all\n\n.. rdf-properties::\n")
    index = built.page()
    assert built.log == ""
    assert [[link["href"] for link in row.select(".rdf-fact a")] for row in index.select("tbody tr")] == [
        *[["uses.html#sound"]] * 2,
        *[[]] * 2,
        ["uses.html#sound"],
    ]
    links = [
        (link.text, link["href"].removeprefix("index.html#")) for link in built.page("uses").select(".rdf-findings a")
    ]
    assert links == [
        ("glazed", "rule-glazed"),
        ("Lid: glaze", "class-Lid-glaze"),
        ("PotShape-maker", "rule-PotShape-maker"),
        ("Maker: name", "class-Maker-name"),
    ]
    assert [len(index.select(f"#{anchor}")) for _, anchor in links] == [1] * 4
    assert [item.text for item in built.page("all").select(".rdf-unused li")] == ["Crock: glaze", "Lid: glaze"]


@pytest.mark.parametrize("wrapper", ["note::", "only:: html", "only:: latex"])
def test_inside_another_directive_and_twice_on_a_page(project, wrapper):
    built = site(project, PROFILE, f".. {wrapper}\n\n   .. rdf-properties:: Lid\n\n.. rdf-properties:: Lid Pot\n")
    ids = [node["id"] for node in built.page().select("[id]")]
    assert (built.log, len(ids)) == ("", len(set(ids)))
    assert len(built.page().select(".rdf-property-table")) == (2 if "latex" in wrapper else 3)
    assert {"class-Lid", "class-Lid-glaze"} <= set(ids)


def test_an_unknown_name_is_a_finding_in_the_build_and_the_command(project):
    built = site(project, PROFILE, ".. rdf-properties:: Lid ex:Pott\n")
    assert built.reports == [("index.rst", 4, 1, "invalid-option")] == check("--conf", *[project.source] * 2).reports
    assert "did you mean ex:Pot?" in built.log


def test_a_shape_with_a_label_and_several_classes_is_one_section(project):
    shapes = f"""{POT} sh:property [ sh:path ex:maker ; sh:node ex:Maker ] .
        ex:Maker rdfs:label "Maker" ; sh:targetClass foaf:Person, foaf:Group ; sh:property [ sh:path foaf:name ] ."""
    built = site(project, shapes)
    assert [heading.text[:-1] for heading in built.page().select("section h2")] == ["Pot", "Maker"]
    assert rows(built)[0][2] == "Maker"
    assert words(built.page().select_one("#class-Maker p")).startswith("Class: foaf:Person , foaf:Group")


def test_a_spreadsheet_is_printed_with_its_text_as_text(project):
    project.write(
        "pots.csv",
        "shapeID,target,propertyID,propertyLabel,valueConstraint,valueConstraintType,note\n"
        "Pot,foaf:Person,foaf:page,<b>Page</b>,http://a.example/ http://b.example/,IRIstem,*one* `two` <i>three</i>\n"
        ",,foaf:nick,Nick,^a.c,pattern,\n",
    )
    project.configure(rdf_shapes=["pots.csv"])
    project.write("index.rst", "Profile\n=======\n\n.. rdf-properties:: Pot\n")
    page, nick = rows(project.build(), "class-Person")
    assert (page[0], page[5], nick[2]) == ("<b>Page</b>", "*one* `two` <i>three</i>", 'matching "^a.c"')
    assert "starting with http://a.example/ starting with http://b.example/" in page[2]


def test_values_are_in_a_readers_words(project):
    mention = "[ sh:nodeKind sh:BlankNodeOrIRI ; sh:closed true ]"
    values = {
        "sh:minCount 1": "",
        "sh:nodeKind sh:BlankNodeOrIRI ; sh:class ex:C": "ex:C",
        "sh:nodeKind sh:IRI ; sh:class ex:C": "ex:C (IRI)",
        "sh:nodeKind sh:Literal ; sh:datatype xsd:date": "xsd:date",
        f"sh:or ( {mention} [ sh:class ex:C ] )": "ex:C",
        "sh:or ( [ sh:class ex:A ] [ sh:class ex:B ] [ sh:class ex:C ] )": "ex:A, ex:B or ex:C",
        f"sh:node {mention}": "a resource described elsewhere",
        "sh:qualifiedMinCount 0 ; sh:qualifiedValueShape [ sh:class ex:C ]": "such as ex:C",
        "sh:expression 1 ; sh:message 'Ask first.'": "subject to a further rule: Ask first.",
    }
    shapes = ", ".join(f"[ sh:path ex:p{number} ; {text} ]" for number, text in enumerate(values))
    cells = site(project, f"{POT} sh:property {shapes} .").page().select("td:nth-child(3)")
    assert [cell.text.strip() for cell in cells] == list(values.values())


def test_notes_and_samples_are_all_printed_in_one_language(project):
    shapes = f"""{POT} skos:example ex:pot1 ; sh:property [ sh:path ex:code ;
        skos:example "P-1", 2, "pot"@en, "kruik"@nl ;
        skos:scopeNote "Een."@nl, "Zie https://www.w3.org/a_(b)."@nl, "One."@en ] ."""
    page = site(project, shapes, language="nl").page()
    meaning = page.select("td")[5]
    assert [part.text for part in meaning.select("p")] == [
        "Usage note: Een.",
        "Zie https://www.w3.org/a_(b).",
        "Sample values: P-1, 2, kruik",
    ]
    assert [link["href"] for link in meaning.select("a")] == ["https://www.w3.org/a_(b)"]
    assert "Sample value: ex:pot1" in page.text


def test_rows_named_by_hashes_follow_their_labels(project):
    first, second = (f"ex:s{digit * 40}" for digit in "12")
    shapes = f"{POT} sh:property {first}, {second} . {first} sh:path ex:z . {second} sh:path ex:a ."
    assert [row[0] for row in rows(site(project, shapes))] == ["a", "z"]


def test_a_class_under_its_own_heading_gets_no_second_one(project):
    page = "Lid\n---\n\nProperties\n~~~~~~~~~~\n\n.. rdf-properties:: Lid\n\nPots\n----\n\n.. rdf-properties:: Pot\n"
    built = site(project, PROFILE, page)
    headings = [heading.text[:-1] for heading in built.page().select("section :is(h2, h3, h4)")]
    assert headings == ["Lid", "Properties", "Pots", "Crock"]
    assert (built.log, rows(built, "class-Lid")[0][0]) == ("", "glaze")


def test_plain_text_breaks_no_name(project):
    name = "ex:" + "aVeryLongPropertyName" * 2
    site(project, f"{POT} sh:property [ sh:path {name} ; sh:class {name}Class ] .")
    text = (project.build("-b", "text").out / "index.txt").read_text()
    assert f'"{name}"' in text and f'"{name}Class"' in text


SHEET = """shapeID,target,propertyID,Usage note,"MODS, 3.8",Remark
Pot,foaf:Person,foaf:name,%s,namePart,Ask the lawyers
,,foaf:nick,N/A,,
"""


def sheet_site(project, note, columns, **settings):
    project.edit("pots.csv", SHEET % note)
    project.configure(rdf_shapes=["pots.csv"], **settings)
    if not (project.source / "index.rst").exists():
        project.write("index.rst", f"Profile\n=======\n\n.. rdf-properties::\n   :columns: {columns}\n")
    return project.build()


def test_named_columns_and_the_source_are_published_and_follow_edits(project):
    built = sheet_site(project, "<i>See</i> https://www.w3.org/names.", '"mods, 3.8", Usage  note')
    assert [row[5] for row in rows(built, "class-Person")] == [
        "MODS, 3.8: namePart Usage note: <i>See</i> https://www.w3.org/names .",
        "",
    ]
    assert built.page().select_one("td:nth-child(6) a")["href"] == "https://www.w3.org/names"
    assert "Source:" not in built.page().text
    assert [
        path
        for path in built.out.rglob("*.*")
        if path.suffix in (".html", ".js", ".ttl") and "lawyers" in path.read_text()
    ] == []
    assert "Changed" in sheet_site(project, "Changed", "").page().text
    built = sheet_site(project, "Changed", "", rdf_edit_url="https://example.org/edit/docs/{path}")
    link = built.page().select(".rdf-class-facts a")[-1]
    assert (link.text, link["href"]) == ("pots.csv", "https://example.org/edit/docs/pots.csv")


def test_an_unknown_column_is_a_finding_in_the_build_and_the_command(project):
    built = sheet_site(project, "Note", "Usage notes, Colour")
    expected = [("index.rst", 4, 1, "invalid-option")] * 2
    for reports in (built.reports, check("--conf", *[project.source] * 2).reports):
        assert [report for report in reports if report[0] == "index.rst"] == expected
    assert "did you mean Usage note?" in built.log
    assert "the headings are: shapeID, target" in built.log


def test_a_cell_that_could_not_be_read_is_printed_as_typed_and_not_as_optional(project):
    project.write(
        "pots.csv",
        "shapeID,target,propertyID,mandatory,Range,valueConstraint,valueConstraintType,Remark\n"
        "Pot,foaf:Person,foaf:name,if signed,,,,private\n,,foaf:age,yes,a whole number,,,\n"
        ",,foaf:nick,,,two words,wordCount,\n,,foaf:page,,,,,\n",
    )
    project.configure(rdf_shapes=["pots.csv"])
    project.write("index.rst", "Profile\n=======\n\n.. rdf-properties::\n")
    assert [row[2:5] for row in rows(project.build(), "class-Person")] == [
        ["mandatory: if signed", "\u2013", "See source"],
        ["Range: a whole number", "1..*", "Mandatory"],
        ["valueConstraint: two words valueConstraintType: wordCount", "\u2013", "See source"],
        ["", "0..*", "Optional"],
    ]


@pytest.mark.parametrize(("name", "separator"), [("pots.csv", ","), ("pots.tsv", "\t"), ("pots.tab", "\t")])
def test_a_note_in_a_table_is_not_markdown(project, name, separator):
    project.write(name, "target,propertyID,note\nfoaf:Person,foaf:name,Mark it *as typed*\n".replace(",", separator))
    project.configure(rdf_shapes=[name])
    project.write("index.rst", "Profile\n=======\n\n.. rdf-properties::\n")
    assert "Mark it *as typed*" in project.build().page().select_one("table").text
