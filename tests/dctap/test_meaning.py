"""What each element and type of constraint asks of data."""

import pytest

from tests.support import check, with_its_prefixes

HEAD = "shapeID;target;propertyID;mandatory;repeatable;valueNodeType;valueDataType;valueConstraint;valueConstraintType"
HEAD += ";valueShape\n"
MAKER = "Maker;;foaf:name;y\nFirm;;foaf:homepage;y\n"

# The rows from `mandatory` on, then values that fit, and values that do not.
CASES = [
    ("yes;no", ['"a"'], [None, '"a", "b"']),
    (";;IRI", ["ex:a"], ["[]", '"a"']),
    (";;bnode, Literal", ["[]", '"a"'], ["ex:a"]),
    (";;;xsd:date xsd:gYear", ['"1900"^^xsd:gYear', '"1900-01-01"^^xsd:date'], ['"1900"']),
    (";;;rdfs:Literal", ['"a"@en', "1"], ["ex:a"]),
    (";;IRI literal;xsd:string", ["ex:a", '"a"'], ["1", "[]"]),
    (";;literal;;Leeds, City of", ['"Leeds, City of"'], ['"Leeds"']),
    (';;;xsd:string;"""City Hall"""', ['"City Hall"'], ['"Town Hall"']),
    (";;;;ex:a ex:b;picklist", ["ex:b"], ["ex:c", '"ex:b"']),
    (";;;;Fine Arts, Maps;Pick list", ['"Fine Arts"', '"Maps"'], ['"Fine"']),
    (";;;;Arts, Fine|Maps;picklist", ['"Arts, Fine"'], ['"Arts"']),
    (";;;xsd:integer;1,2;picklist", ["2"], ["3", '"2"']),
    (";;;rdf:langString;red|b.ue;picklist", ['"red"@en'], ['"blue"@en', '"red"']),
    (";;;;ex:a/, http://a.example/;IRIstem", ["<http://a.example/1>"], ["<http://axexample/1>", '"http://a.example/"']),
    (";;IRI literal;;ex:;IRIstem", ["ex:a", '"a"'], ["<http://a.example/1>"]),
    (";;;;/^[a-c]{2}$/i;pattern", ['"aB"'], ['"abc"']),
    (";;;xsd:string;@en, zh-Hans;languageTag", ['"a"@en-GB', '"a"@zh-Hans'], ['"a"@fr', '"a"']),
    (";;;;2;minLength\n;;;;3;maxLength", ['"ab"', '"abc"'], ['"a"', '"abcd"']),
    (";;;xsd:integer;6;minInclusive\n;;;xsd:integer;18;maxInclusive", ["6", "18"], ["5", "19"]),
    (";;;xsd:gYear;1900;minInclusive", ['"1900"^^xsd:gYear'], ['"1899"^^xsd:gYear']),
    (";;;;;;Maker|Firm", ['[ foaf:name "A" ]', "[ foaf:homepage ex:a ]"], ['[ foaf:nick "A" ]']),
    (";;IRI\n;;literal;xsd:string", ["ex:a", '"a"', None], ["1"]),
    ("y\n;;IRI\n;;literal;xsd:string", ["ex:a", '"a"'], [None, "1"]),
    ("y;n;IRI\n;;literal", ['ex:a, "a", "b"'], ['"a"', "ex:a, ex:b"]),
]


def at_fault(tmp_path, table, resources):
    """The indexes of the resources that break a rule. The table must be sound."""
    (tmp_path / "profile.csv").write_text(table)
    (tmp_path / "data.ttl").write_text(
        text := with_its_prefixes("".join(f"\nex:r{index} {about} ." for index, about in enumerate(resources)))
    )
    ran = check(tmp_path / "data.ttl", "--shapes", tmp_path / "profile.csv", "--closed-world")
    assert ran.status < 2, ran.out
    lines = text.splitlines()
    return {int(lines[line - 1].split()[0][4:]) for _, line, _, code in ran.reports if code == "shape"}


@pytest.mark.parametrize(("rows", "sound", "faulty"), CASES, ids=[case[0] for case in CASES])
def test_a_row(tmp_path, rows, sound, faulty):
    table = HEAD + "".join(f"Map;bibo:Map;ex:p;{row}\n" for row in rows.split("\n")) + MAKER
    resources = [f"a bibo:Map ; ex:p {value}" if value else "a bibo:Map" for value in (*sound, *faulty)]
    assert at_fault(tmp_path, table, resources) == set(range(len(sound), len(resources)))


def test_two_properties_in_a_cell_are_alternatives(tmp_path):
    resources = ["a bibo:Map ; ex:p 1", "a bibo:Map ; ex:q 1", "a bibo:Map"]
    assert at_fault(tmp_path, HEAD + "Map;bibo:Map;ex:p, ex:q;y\n", resources) == {2}


def test_a_type_row_gives_the_target_and_allows_subclasses_and_other_types(tmp_path):
    table = HEAD + "Map;;rdf:type;y;n;IRI;;bibo:Image\n;;ex:p;y;;;;;;Maker\nMaker;;rdf:type;y;n;;;foaf:Agent\n"
    resources = ["a bibo:Map, ex:Old ; ex:p [ a foaf:Person ]", "a bibo:Image", "a bibo:Image ; ex:p [ a ex:Old ]"]
    assert at_fault(tmp_path, table, resources) == {1, 2}


def test_a_target_comes_before_a_type_row(tmp_path):
    table = HEAD + "Map;bibo:Map;rdf:type;y;;;;ex:Old\n;;ex:p;y\n"
    assert at_fault(tmp_path, table, ["a ex:Old", "a bibo:Map ; ex:p 1", "a bibo:Map, ex:Old ; ex:p 1"]) == {1}


def test_a_target_may_be_the_values_of_a_property(tmp_path):
    table = "shapeID,target,targetType,propertyID,mandatory\nMaker,ex:by,objectsOf,foaf:name,y\n"
    assert at_fault(tmp_path, table, ['ex:by [ foaf:name "A" ]', 'ex:by [ foaf:nick "A" ]']) == {1}
