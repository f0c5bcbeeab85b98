"""What a table means where SHACL alone would mean something else, and that its published shapes agree."""

import json

import pyshacl
import pytest
import rdflib

from tests.support import analyser, check, rst, with_its_prefixes

NESTED = """\
shapeID,target,propertyID,mandatory,valueShape,severity
Map,bibo:Map,dcterms:publisher,,Body,
,,dcterms:creator,,Body|Person,
Body,,foaf:name,yes,,
,,foaf:homepage,yes,,Warning
,,dcterms:isPartOf,,Body,
Person,,foaf:familyName,yes,,
,,foaf:nick,yes,,Info
"""
WHOLE = 'foaf:name "A" ; foaf:homepage ex:a'
SUBCLASS = (
    "shapeID,target,propertyID,mandatory\nCatalog,dcat:Catalog,dcterms:title,y\nDataset,dcat:Dataset,dcat:keyword,y\n"
)
FIELDS = (
    "shapeID,target,propertyID,propertyLabel,mandatory,repeatable,valueNodeType,valueConstraint,valueConstraintType\n"
)
STEM = FIELDS + "Map,bibo:Map,dcterms:medium,,,,IRI,https://a.example/paper/,IRIstem\n"


def fields(*rows):
    return FIELDS + "".join(f"Map,bibo:Map,dcterms:identifier,{row}\n" for row in rows)


def broken(project, table, data, *flags, shapes=()):
    """The severity and the rule of each finding."""
    paths = [project.write("profile.csv", table), *shapes]
    data = project.write("data.ttl", with_its_prefixes(data))
    ran = check(data, *(word for path in paths for word in ("--shapes", path)), *flags)
    assert ran.status < 2, ran.out
    return sorted(f"{item['severity']} {item['rule']}" for item in json.loads(ran.out)["findings"] if item.get("rule"))


def pyshacl_accepts(project):
    shapes = analyser(project.source, shapes=["profile.csv"]).rulebook.as_turtle()
    data = rdflib.Graph().parse(project.source / "data.ttl")
    shapes = rdflib.Graph().parse(data=shapes)
    data += shapes.triples((None, rdflib.RDFS.subClassOf, None))
    report = pyshacl.validate(data, shacl_graph=shapes)[1]
    results = report.objects(None, rdflib.SH.result)
    return all(report.value(result, rdflib.SH.resultSeverity) != rdflib.SH.Violation for result in results)


@pytest.mark.filterwarnings("ignore::pyshacl.errors.ShapeRecursionWarning")
@pytest.mark.parametrize(
    ("about", "expected"),
    [
        (f"dcterms:publisher [ {WHOLE} ]", []),
        ('dcterms:publisher [ foaf:name "A" ]', ["warning Body-homepage"]),
        ("dcterms:publisher [ foaf:homepage ex:a ]", ["error Map-publisher"]),
        (f'dcterms:publisher [ {WHOLE} ; dcterms:isPartOf [ foaf:name "B" ] ]', ["warning Body-homepage"]),
        ('dcterms:publisher ex:b . ex:b foaf:name "A" ; dcterms:isPartOf ex:b', ["warning Body-homepage"]),
        ('dcterms:creator [ foaf:familyName "A" ]', ["note Person-nick"]),
        ('dcterms:creator [ foaf:name "A" ; foaf:familyName "A" ; foaf:nick "A" ]', []),
    ],
)
def test_a_row_keeps_its_severity_within_a_value_shape(project, about, expected):
    assert broken(project, NESTED, f"ex:map a bibo:Map ; {about} .") == expected
    assert pyshacl_accepts(project) == (expected != ["error Map-publisher"])


def test_shacl_beside_a_table_keeps_its_meaning(project):
    table = NESTED.replace("Body", "ex:Body")
    added = "ex:Body sh:nodeKind sh:IRI . ex:Book sh:targetClass bibo:Book ; sh:node ex:Body ."
    shapes = [project.write("more.ttl", with_its_prefixes(added))]
    data = f'ex:map a bibo:Map ; dcterms:publisher [ {WHOLE} ] . ex:book a bibo:Book ; foaf:name "A" .'
    assert broken(project, table, data, shapes=shapes) == ["error Book", "error Map-publisher"]


@pytest.mark.parametrize(
    ("rows", "sound", "faulty"),
    [
        (["A,y,n,literal,,", "B,n,n,literal,,"], ['"a"', '"a", "b"'], [None, '"a", "b", "c"', '"a", ex:b']),
        (["A,y,n,,,", "B,y,n,,,"], ['"a", ex:b'], ['"a"', '"a", "b", "c"']),
        (["A,y,n,literal,,", "B,n,y,literal,,"], ['"a", "b", "c"'], [None]),
        (["A,y,n,,,", "B,n,n,literal,^[0-9],pattern"], ['"a"', '"a", "1"'], ['"a", "b"', '"a", "1", "2"']),
        (["A,y,n,literal,,", "B,n,y,literal,^[0-9],pattern"], ['"a", "1", "2"'], ['"a", "b"']),
        (["A,y,n,IRI,,", "B,n,n,literal,,"], ['ex:a, "b"'], ['"b"', "ex:a, ex:b"]),
        (["A,y,n,literal,,", "A,n,n,literal,,"], ['"a"'], ['"a", "b"']),
    ],
)
def test_labelled_fields_share_a_property(project, rows, sound, faulty):
    for values in (*sound, *faulty):
        data = f"ex:map a bibo:Map ; dcterms:identifier {values} ." if values else "ex:map a bibo:Map ."
        assert bool(broken(project, fields(*rows), data)) == (values in faulty), values
        assert pyshacl_accepts(project) == (values in sound), values


@pytest.mark.parametrize(
    ("values", "severities"), [('"a"', ["warning"]), ('"a", "b"', []), ('"a", "b", "c"', ["error"])]
)
def test_a_recommended_field_beside_a_mandatory_one(project, values, severities):
    table = fields("A,Mandatory,n,literal,,", "B,Recommended,n,literal,,")
    found = broken(project, table, f"ex:map a bibo:Map ; dcterms:identifier {values} .")
    assert [item.split()[0] for item in found] == severities


@pytest.mark.parametrize(("count", "is_sound"), [(2, False), (3, True), (4, True), (5, False)])
def test_the_cardinalities_of_fields_add_up(project, count, is_sound):
    table = "shapeID,target,propertyID,propertyLabel,cardinality\nMap,bibo:Map,dcterms:identifier,A,1\n"
    table += ",,dcterms:identifier,B,2..3\n"
    data = f"ex:map a bibo:Map ; dcterms:identifier {', '.join(map(str, range(count)))} ."
    assert (broken(project, table, data) == []) == is_sound


def test_each_field_is_a_row_with_its_own_count(project):
    project.write("profile.csv", fields("Accession number,y,n,literal,,", "Barcode,n,n,literal,,"))
    rulebook = analyser(project.source, shapes=["profile.csv"]).rulebook
    assert [(row.anchor, row.label, str(row.bounds)) for row in rulebook.profile.sections[0].rows] == [
        ("class-Map-identifier", "Accession number", "1"),
        ("class-Map-identifier-Barcode", "Barcode", "0..1"),
    ]
    assert {"Map-identifier", "Map-identifier-2"} <= rulebook.rules.keys()


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("ex:a a dcat:Catalog .", ["Catalog-title"]),
        ("ex:a a dcat:Catalog, dcat:Dataset .", ["Catalog-title", "Dataset-keyword"]),
        ("ex:a a dcat:Catalog . dcat:Catalog rdfs:subClassOf dcat:Dataset .", ["Catalog-title", "Dataset-keyword"]),
        ("ex:a a ex:Portal . ex:Portal rdfs:subClassOf dcat:Catalog .", ["Catalog-title"]),
        ("ex:a a dcat:DatasetSeries .", ["Dataset-keyword"]),
    ],
)
def test_a_class_with_its_own_rows_inherits_none_through_a_built_in_subclass(project, data, expected):
    assert broken(project, SUBCLASS, data) == [f"error {rule}" for rule in expected]


def test_the_page_and_the_published_shapes_do_not_inherit_either(project):
    assert broken(project, SUBCLASS, 'ex:a a dcat:Catalog ; dcterms:title "A" .') == []
    assert pyshacl_accepts(project)
    assert analyser(project.source, shapes=["profile.csv"]).rulebook.profile.sections[0].extends == []


@pytest.mark.parametrize(("name", "is_supplied", "is_sound"), [("laid", 1, 1), ("silk", 1, 0), ("silk", 0, 1)])
def test_a_value_under_a_stem_is_in_the_vocabulary(project, name, is_supplied, is_sound):
    vocabulary = project.write("paper.ttl", with_its_prefixes("<https://a.example/paper/laid> a skos:Concept ."))
    flags = ["--vocabulary", vocabulary] if is_supplied else []
    found = broken(project, STEM, f"ex:a a bibo:Map ; dcterms:medium <https://a.example/paper/{name}> .", *flags)
    assert found == ([] if is_sound else ["error Map-medium"])


@pytest.mark.parametrize("flags", [[], ["--merge"]])
def test_a_record_that_no_shape_reaches_is_named(project, flags):
    data = f"""ex:map a bibo:Map ; dcterms:publisher ex:office ; dcterms:extent [ rdf:value 1 ] .
        ex:office {WHOLE} ; dcterms:isPartOf ex:state . ex:state {WHOLE} . ex:untyped dcterms:title "A" ."""
    paths = project.write("data.ttl", with_its_prefixes(data)), project.write("profile.csv", NESTED)
    records = json.loads(check(paths[0], "--shapes", paths[1], *flags).out)["not_checked"]
    assert [name.split()[0] for item in records if item["kind"] == "no-shape" for name in item["names"]] == [
        "ex:untyped"
    ]


def test_data_written_with_the_published_context_passes(project):
    table = """\
shapeID,target,propertyID,mandatory,valueNodeType,valueDataType,valueShape,valueConstraint
Map,bibo:Map,dcterms:title,y,,xsd:string,,
,,dcterms:subject,y,IRI,,,
,,dcterms:issued,y,,xsd:date,,
,,dcterms:publisher,y,,,Body,
,,dcterms:type,y,,,,dcmitype:Image
,,dcterms:source,y,IRI literal,,,
Body,,foaf:name,y,literal,,,
"""
    project.configure(rdf_shapes=["profile.csv"])
    project.write("profile.csv", table)
    project.write("index.rst", rst(with_its_prefixes('ex:a rdfs:label "A" .')) + "\n.. rdf-downloads::\n")
    built = project.build()
    record = json.loads((built.out / "_rdf/context.jsonld").read_text()) | {
        "@id": "https://a.example/map",
        "@type": "bibo:Map",
        "dcterms:title": "Harbour",
        "dcterms:subject": "https://a.example/tides",
        "dcterms:issued": "1902-01-31",
        "dcterms:publisher": {"foaf:name": "Survey Office"},
        "dcterms:type": "dcmitype:Image",
        "dcterms:source": "A survey",
    }
    for issued, status in (("1902-01-31", 0), ("January", 1)):
        data = project.write("map.jsonld", json.dumps(record | {"dcterms:issued": issued}))
        ran = check(data, "--shapes", built.out / "_rdf/shapes.ttl", "--strict", "--closed-world")
        assert ran.status == status, ran.out
        assert json.loads(ran.out)["not_checked"] == []
