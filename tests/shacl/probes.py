"""Queries at an engine's weak points. Each has what is said of one pot, and the values of ?value that SPARQL gives."""

import json


def constraint(query, kind="ex:Pot"):
    prefixes = '[ sh:declare [ sh:prefix "ex" ; sh:namespace "http://example.org/"^^xsd:anyURI ] ]'
    return f"""[] sh:targetClass {kind} ;
        sh:sparql [ sh:message "Got {{?value}}" ; sh:prefixes {prefixes} ; sh:select {json.dumps(query)} ] .\n"""


def pot(said, kind="ex:Pot"):
    return f"ex:k a {kind} ; {said} ."


def where(pattern):
    return f"SELECT $this ?value WHERE {{ {pattern} }}"


def having(test):
    return where(f"$this ex:p ?value FILTER ({test})")


def computed(expression):
    return where(f"$this ex:p ?x BIND ({expression} AS ?value) FILTER BOUND(?value)")


PROBES = {
    "years before 1": (
        having('?value < "-0400-01-01"^^xsd:date'),
        'ex:p "-0450-01-01"^^xsd:date, "-0300-01-01"^^xsd:date',
        ["-0450-01-01"],
    ),
    "time zones in order": (
        having('?value < "2020-01-01T10:00:00Z"^^xsd:dateTime'),
        'ex:p "2020-01-01T12:00:00+05:00"^^xsd:dateTime, "2020-01-01T08:00:00-05:00"^^xsd:dateTime',
        ["2020-01-01T12:00:00+05:00"],
    ),
    "one moment": (
        having('?value = "2020-01-02T01:00:00+01:00"^^xsd:dateTime'),
        'ex:p "2020-01-01T24:00:00+00:00"^^xsd:dateTime',
        ["2020-01-01T24:00:00+00:00"],
    ),
    "a year": (computed("YEAR(?x)"), 'ex:p "-0044-03-15T12:00:00.000Z"^^xsd:dateTime', ["-44"]),
    "a type error": (having("?value > 90"), 'ex:p "tall", ex:b, [], 91', ["91"]),
    "a type error, negated": (having("!(?value > 90)"), 'ex:p "tall", 89', ["89"]),
    "an error or true": (having("?value > 90 || true"), 'ex:p "tall"', ["tall"]),
    "division by zero": (computed("COALESCE(1 / ?x, 'none')"), "ex:p 0, 2", ["0.5", "none"]),
    "truth": (having("?value"), 'ex:p 00, 0.0, "", "0"^^xsd:boolean, 01, "a"', ["01", "a"]),
    "TRUE": (having("TRUE"), "ex:p 1", ["1"]),
    "false": (having("false"), "ex:p 1", []),
    "xsd:string": (where('$this ex:p "a"^^xsd:string, "b", ?value'), 'ex:p "a", "b"^^xsd:string', ["a", "b"]),
    "an empty group": ("SELECT $this (COUNT(?x) AS ?value) { $this ex:q ?x } GROUP BY $this", "ex:p 1", []),
    "no group": ("SELECT $this (COUNT(?x) AS ?value) { $this ex:q ?x }", "ex:p 1", ["0"]),
    "HAVING": (
        "SELECT $this (SUM(?x) AS ?value) { $this ex:p ?x } GROUP BY $this HAVING (SUM(?x) > 3 && BOUND($this))",
        'ex:p 01, "3"^^xsd:int . ex:l ex:p 9',
        ["4"],
    ),
    "capitals": (having(r'REGEX(?value, "^\\p{Lu}")'), 'ex:p "Éa", "éa"', ["Éa"]),
    "beyond U+FFFF": (computed("STRLEN(?x)"), 'ex:p "\U0001d11ea"', ["2"]),
    "languages": (having('LANGMATCHES(LANG(?value), "en")'), 'ex:p "a"@EN-gb, "b"@de, "c"', ["a"]),
    "a long list": (
        where("$this ex:p/rdf:rest*/rdf:first ?value FILTER (!isNumeric(?value))"),
        f'ex:p ( {"1 " * 1100} "x" )',
        ["x"],
    ),
    "a loop": (where("$this ex:p+ ?value"), "ex:p ex:l . ex:l ex:p ex:k", ["ex:k", "ex:l"]),
    "other paths": (where("$this !(a|ex:q)/^ex:q? ?value"), "ex:p ex:l . ex:m ex:q ex:l", ["ex:l", "ex:m"]),
    "a list in a pattern": (where("$this ex:p ( -1 [ ex:q ?value ] )"), "ex:p ( -1 [ ex:q 2 ] )", ["2"]),
    "no spaces": (having("?value<3&&?value-1>0"), "ex:p 1, 2, 3", ["2"]),
    "from left to right": (computed("?x - 3 - 8 / 4 / 2 * 3 + -ABS(1 - 2 - 1)"), "ex:p 10", ["2"]),
    "a long sum": (having("?value" + " - 1" * 30 + " IN (10) && 2 * 3 - 1 - 1 = 4"), "ex:p 40, 41", ["40"]),
    "a twin": (
        where(
            "?other a/rdfs:subClassOf* ex:Jug ; ex:p ?value . OPTIONAL { ?other ex:q ?q . ?q ex:q 1 } "
            "$this ex:p|ex:r ?value FILTER (?other != $this && !BOUND(?q)) ."
        ),
        "ex:p 1, 2, 3 . ex:l a ex:Jug ; ex:p 1, 4 ; ex:q ex:n . ex:m a ex:Jug ; ex:p 2 ; ex:q ex:o . ex:o ex:q 1",
        ["1"],
    ),
    "a path of no steps": (where("$this ex:p ?x . ?x ex:q* ?value"), "ex:p 1", ["1"]),
    "joining IRIs": (
        "SELECT (GROUP_CONCAT(DISTINCT ?x) AS ?value) { $this ex:p ?x }",
        "ex:p ex:l",
        ["http://example.org/l"],
    ),
    "in UNION": (where("{ FILTER (false) } UNION { BIND ($this AS ?value) }"), "ex:p 1", ["ex:k"]),
    "in OPTIONAL": (
        where("OPTIONAL { ?s ex:p ?value FILTER (?s = $this) }"),
        "ex:p 1 . ex:l ex:p 2",
        ["1"],
    ),
    "in NOT EXISTS": (
        having("NOT EXISTS { $this ex:q ?y FILTER (?y = ?value) }"),
        "ex:p 1, 02 ; ex:q 2 . ex:l ex:q 1",
        ["1"],
    ),
    "in a sub-select": (
        where("{ SELECT $this ?value { $this ex:p ?value } ORDER BY $this DESC(?value) LIMIT 1 }"),
        "ex:p 9, 010 . ex:l ex:p 11",
        ["010"],
    ),
    "in order": ("SELECT * { $this ex:p ?value } ORDER BY ?value LIMIT 1", "ex:p 010, +11, 09, 12", ["09"]),
    "the shape": (
        where("GRAPH $shapesGraph { $currentShape sh:sparql/sh:message ?m } $this ex:p ?value"),
        "ex:p 1",
        ["1"],
    ),
    "DATATYPE": (having("DATATYPE(?value) = xsd:int"), 'ex:p "1"^^xsd:int, 2', ["1"]),
    "STR": (computed("STR(?x)"), "ex:p 1.50, 1e0, []", ["1.50", "1e0"]),
    "sameTerm": (having("sameTerm(?value, 01)"), "ex:p 1, 01, 1.0", ["01"]),
    "IN": (having("?value IN (1, 2.0)"), "ex:p 01, 2, 3", ["01", "2"]),
    "a join is on terms": (where("$this ex:p ?value ; ex:q ?value"), "ex:p 01, 02 ; ex:q 1, 02", ["02"]),
    "a join on what is computed": (where("BIND (1 + 1 AS ?value) $this ex:p ?value"), "ex:p 2", ["2"]),
    "DISTINCT": ("SELECT (COUNT(DISTINCT ?x) AS ?value) { $this ex:p ?x }", "ex:p 1, 01, +1", ["3"]),
    "handed on": (computed("IF(?x > 1, COALESCE(?none, ?x), 0.0)"), "ex:p 01, 02", ["0.0", "02"]),
    "MAX": ("SELECT (MAX(?x) AS ?value) { $this ex:p ?x }", "ex:p 9, 010", ["010"]),
    "MAX joins back": (
        where("{ SELECT $this (MAX(?x) AS ?m) { $this ex:p ?x } GROUP BY $this } $this ex:q ?m, ?value"),
        "ex:p 1.50, 0.70, 1 ; ex:q 1.50",
        ["1.50"],
    ),
    "MIN keeps its datatype": (
        "SELECT (CONCAT(STR(MIN(DISTINCT ?x)), STR(DATATYPE(MIN(?x)) = xsd:int)) = '07true' AS ?value) "
        "{ $this ex:p ?x }",
        'ex:p "07"^^xsd:int, 9.0, 17',
        ["true"],
    ),
    "MAX of IRIs": ("SELECT (MAX(?x) AS ?value) { $this ex:p ?x }", "ex:p ex:a, ex:b", ["ex:b"]),
    "NOW": (having("YEAR(NOW()) > ?value"), "ex:p 1902, 9000", ["1902"]),
    "RAND": (having("RAND( ) < ?value"), "ex:p -1, 1", ["1"]),
    "UUID and BNODE": (having("isIRI(UUID()) && STRLEN(STRUUID()) = 36 && isBlank(BNODE())"), "ex:p 1", ["1"]),
    "GROUP_CONCAT": ("SELECT (GROUP_CONCAT(STR(?x); separator='|') AS ?value) { $this ex:p ?x }", "ex:p 01", ["01"]),
    "BASE": (
        "BASE <http://example.org/a/> PREFIX x: <../> SELECT * { $this x:p ?value ; <../q> 2 }",
        "ex:p 1 ; ex:q 2",
        ["1"],
    ),
    "escapes": (where(r"$this ex:\u0070 ?value, '\u0022\\u0041'"), r'ex:p "\"\\u0041"', [r'"\u0041']),
    "harmless words": (
        "PREFIX service: <http://example.org/> # SERVICE FROM\n"
        "SELECT ?value { $this service:minus ?from ; <http://example.org/service> ?value, 'Service, minus $this' }",
        "ex:minus 1 ; ex:service 'Service, minus $this'",
        ["Service, minus $this"],
    ),
}
