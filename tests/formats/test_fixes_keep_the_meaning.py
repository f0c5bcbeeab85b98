"""A fix never yields a statement that the text lacked before a seeded mistake was made in it."""

import os
import random
import re

from rdf_examples.analysis.corrections import corrected
from rdf_examples.formats.turtle import parse
from rdf_examples.formats.turtle.tokens import scan, starts_term
from rdf_examples.rdf.triples import is_blank
from rdf_examples.rdf.well_known import WELL_KNOWN
from rdf_examples.sources.example import Content
from tests.support import ROOT, with_no_settings

MISTAKES = int(os.environ.get("RDF_TEST_MISTAKES", "500"))
LAYOUTS = [
    'ex:atlas dcterms:title "Atlas" .\n\nex:globe a bibo:Map ;\n    dcterms:extent "3"^^xsd:integer ;\n'
    "    dcterms:creator ex:ann, ex:bo, ex:cy .",
    'ex:atlas\n  a bibo:Book ;\n  dcterms:title "Atlas"@en,\n    "Atlante"@it .\n\n# The globe\nex:globe\n'
    '  dcterms:issued "1902-03-04"^^xsd:date ;\n  dcterms:creator ex:ann .',
    'ex:atlas\n  dcterms:title\n    "Atlas"@en ,\n    "Atlante"@it ;\n  dcterms:description\n    "Maps" ;\n'
    '  dcterms:creator\n    [ foaf:name "Ann" ] ,\n    [ foaf:name "Bo" ] ;\n'
    '  dcterms:publisher\n    [ foaf:name "Cy" ] .',
    'ex:atlas dcterms:title   "Atlas" ;\n         dcterms:creator ex:ann ,\n                         ex:bo ;\n'
    '         dcterms:extent  "90 pages" .\n\nex:ann   foaf:name       "Ann" ;\n         foaf:knows      ex:bo .',
    'ex:ann a foaf:Person ;\n    foaf:name "Ann" .\nex:bo a foaf:Agent ;\n    foaf:nick "Bo" .\n'
    'ex:cy a foaf:Group ;\n    foaf:member ex:bo .\nex:di foaf:name "Di" .',
    'ex:atlas dcterms:creator [\n    a foaf:Person ;\n    foaf:name "Ann"\n  ] ;\n  dcterms:publisher [\n'
    '    foaf:nick "Bo" ;\n    foaf:age 40\n  ], [\n    foaf:name "Cy"\n  ] ;\n'
    "  dcterms:hasPart ( ex:north ex:south ) .",
]


def with_declarations(text):
    used = [prefix for prefix in WELL_KNOWN if re.search(rf"(?<![\w-]){prefix}:", text)]
    return "".join(f"@prefix {prefix}: <{WELL_KNOWN[prefix]}> .\n" for prefix in used) + "\n", text + "\n"


def recipes(chooser):
    """Yield the declarations of each of the guidelines' files, with three of its paragraphs in a row."""
    for path in sorted((ROOT / "examples").glob("*.ttl")):
        head, *paragraphs = path.read_text().split("\n\n")
        at = chooser.randrange(max(len(paragraphs) - 2, 1))
        yield head + "\n\n", "\n\n".join(paragraphs[at : at + 3]) + "\n"


def mistakes(text):
    """Return each kind of mistake, with every way to make it as a span and its new text."""
    tokens = list(scan(text))
    marks = [token for token in tokens if token.kind in (".", ";", ",")]
    strings = [token for token in tokens if token.kind == "string"]
    terms = [token for token in tokens if starts_term(token)]
    return {
        "lost line": [(*line.span(), "") for line in re.finditer(r".+\n", text)],
        "lost term": [(token.start, token.end, "") for token in terms],
        "lost term and its space": [(token.start, token.end + 1, "") for token in terms if text[token.end] == " "],
        "lost mark": [(token.start, token.end, "") for token in marks],
        "wrong mark": [(token.start, token.end, mark) for token in marks for mark in ".;," if mark != token.text],
        "stray mark": [(token.end, token.end, mark) for token in terms for mark in (" .", " ;", ",", ":")],
        "curly quotes": [(token.start, token.end, f"\u201c{token.text[1:-1]}\u201d") for token in strings],
        "lost quotes": [(token.start, token.end, token.text[1:-1]) for token in strings],
    }


def statements(text):
    """Return the statements, or None if the text is faulty. A blank node is named by the path that leads to it."""
    document = parse(text, "http://example.org/")
    parents = {item.object: item for item in document.statements}

    def name(term):
        if not is_blank(term) or term in document.spellings:
            return term
        return (name(parents[term].subject), parents[term].predicate) if term in parents else "[]"

    found = {(name(item.subject), item.predicate, name(item.object)) for item in document.statements}
    return found if document.is_whole else None


def outcomes(texts, chooser, count):
    """Yield each mistake's kind, the faulty text, and the statements that its fix invents, or None for no fix."""
    for _ in range(count):
        head, body = chooser.choice(texts)
        kind, ways = chooser.choice([entry for entry in mistakes(body).items() if entry[1]])
        start, end, new = chooser.choice(ways)
        faulty = head + body[:start] + new + body[end:]
        fixed = "\n".join(line.text for line in corrected(Content(faulty), with_no_settings().statement_faults))
        if fixed == faulty:
            yield kind, faulty, None
        else:
            yield kind, faulty, (statements(fixed) or set()) - statements(head + body)


def test_a_fix_never_yields_a_statement_that_the_original_lacked():
    chooser = random.Random(0)
    own = [text for text in recipes(chooser) if statements("".join(text))]
    texts = own + [with_declarations(text) for text in LAYOUTS] * (len(own) // len(LAYOUTS))
    results = list(outcomes(texts, chooser, MISTAKES))
    assert [(kind, faulty, invented) for kind, faulty, invented in results if invented] == []
    for wanted in ("lost mark", "wrong mark", "curly quotes"):
        is_fixed = [invented is not None for kind, _, invented in results if kind == wanted]
        assert sum(is_fixed) > len(is_fixed) / 2, wanted
