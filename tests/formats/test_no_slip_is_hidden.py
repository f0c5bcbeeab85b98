"""One slip at a time goes into sound examples and into sketches. Each must be an error, and a fix must undo it."""

import random
import re
from functools import cache

import pytest

from rdf_examples.analysis.corrections import corrected
from rdf_examples.analysis.result import Output
from rdf_examples.formats.languages import TURTLE
from rdf_examples.formats.turtle.sketch_words import scan_sketch
from rdf_examples.pages.blocks import PageBuilder
from rdf_examples.rdf.well_known import WELL_KNOWN
from rdf_examples.settings import Settings
from rdf_examples.sources.example import Content, Example
from rdf_examples.sources.page import Page
from tests.support import ROOT, analyser, canonical

SOUND = [
    'ex:atlas a bibo:Book ;\n    dcterms:title "Sea atlas"@en, "Zeeatlas"@nl ;\n    dcterms:issued "1902"^^xsd:gYear .',
    'ex:globe dcterms:creator [\n    a foaf:Person ;\n    foaf:name "A. Maker"\n] ;\n    dcterms:source <urn:x:1> .',
    'ex:chart\n  a foaf:Document ;\n  foaf:topic ex:sea .\n\nex:sea\n  rdfs:label "The open sea" .',
    "<http://example.org/chart> foaf:topic <http://example.org/sea> .",
    'ex:chart dcterms:title "A chart of the whole north coast" .',
    "ex:the-old-chart a foaf:Document,\n    bibo:Map, bibo:Image .",
    'ex:the-old-chart foaf:topic ex:sea,\n        ex:coast, ex:tide ;\n    dcterms:title "Chart" .',
]
SKETCHES = [
    'my:globe a my:Object ;\n    dcterms:title "Pocket globe" ;\n    dcterms:creator :maker .',
    'ex:chart a foaf:Document ;\n    dcterms:title "Chart" ;\n    [other properties] .',
    'ex:chart a ...some type... ;\n    dcterms:title "Chart" ;\n    dcterms:extent 3 .',
    'ex:reader/{card} a foaf:Person ;\n    foaf:name {name} ;\n    foaf:nick "Bo" .',
    'dcterms:title "Chart" ;\ndcterms:creator [ foaf:name "Bo" ] ;\ndcterms:extent 3 ;',
    'ex:g {\n  ex:log a foaf:Document ;\n      dcterms:title "Log" .\n  ex:map dcterms:title "Map" .\n}',
]
VOCABULARIES = ("dcterms:", "foaf:", "rdfs:", "bibo:")


def slips(text):
    """The kind of each, and the text with it."""
    tokens = [token for token in scan_sketch(text) if token.kind != "comment"]
    first = next(
        at for at, token in enumerate(tokens) if token.text != "@prefix" and "@prefix" not in line_of(text, token)
    )
    for at, token in list(enumerate(tokens))[first:]:
        before, after = tokens[at - 1], tokens[min(at + 1, len(tokens) - 1)]
        for kind, new in changes(token, before, after, at == len(tokens) - 1):
            if new != token.text:
                yield kind, text[: token.start] + new + text[token.end :]


def line_of(text, token):
    return text[text.rfind("\n", 0, token.start) + 1 : token.end]


def changes(token, before, after, is_last):
    old = token.text
    # Beside a gap any mark will do. Properties with no subject, and a graph's last statement, need no end.
    is_free = "gap" in (before.kind, after.kind) or "[other" in before.text + after.text or after.text == "}"
    if token.kind in ".;," and not is_free and not (is_last and old == ";"):
        yield "mark lost", ""
        yield from (("wrong mark", mark) for mark in ".;," if mark != old)
    if token.kind in "[]" or old in "{}":
        yield "bracket lost", ""
    if token.kind == "string":
        yield from (("quote lost", old[1:]), ("quote lost", old[:-1]), ("curly quotes", f"“{old[1:-1]}”"))
        yield "value lost", "" if after.kind in ".;" else old + '"'
    if token.kind == "iri":
        yield from (
            ("angle lost", old[1:]),
            ("angle lost", old[:-1]),
            ("angles lost", old[1:-1]),
            ("doubled", f"<{old}"),
        )
        yield "space", old[:-2] + " " + old[-2:]
    if token.kind == "^^":
        yield "caret lost", "^"
    if old == "a":
        yield "case", "A"
        yield from [("property lost", "")] * (not is_free)
    if token.kind == "name" and old.startswith(VOCABULARIES):
        prefix, name = old.split(":")
        yield from (("colon lost", prefix + name), ("prefix lost", name), ("space", f"{prefix}: {name}"))
        yield "misspelt prefix", f"{prefix[0]}{prefix[2]}{prefix[1]}{prefix[3:]}:{name}"
        yield "misspelt term", f"{prefix}:{name[0]}{name[2]}{name[1]}{name[3:]}"
        yield "case", f"{prefix}:{name.swapcase()}"


def declared(text):
    used = dict.fromkeys(re.findall(r"\b(ex|dcterms|foaf|rdfs|bibo|xsd):", text))
    return "".join(f"@prefix {prefix}: <{WELL_KNOWN[prefix]}> .\n" for prefix in used) + "\n" + text


def has_error(text):
    """As a page would have it: a block that is set aside has none."""
    example = Example(Content(text, is_block=True), "page.md")
    faults = ANALYSER.analyse(example.content, Output.FINDINGS).faults
    return PageBuilder(Page(), Settings()).takes(example, TURTLE) and any(fault.severity == "error" for fault in faults)


def recipes():
    """Two statements from each of the guidelines' own, with a seed."""
    chooser = random.Random(0)
    for path in sorted((ROOT / "examples").glob("*.ttl")):
        statements = path.read_text().split("\n\n")
        whole = [
            text
            for text in statements
            if re.match(r"(ex:|<)", text) and text.rstrip().endswith(" .") and '"""' not in text
        ]
        if whole:
            yield "\n\n".join(text.rstrip() for text in chooser.sample(whole, min(len(whole), 2)))


ANALYSER = analyser()
TEXTS = [*SOUND, *SKETCHES, *map(declared, SOUND), *map(declared, SKETCHES[1:]), *recipes()]


@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_each_slip_is_an_error(text):
    assert not has_error(text)
    made = list(slips(text))
    assert len(made) > 10
    assert [(kind, slipped) for kind, slipped in made if not has_error(slipped)] == []


def test_a_fix_of_punctuation_gives_back_the_graph_that_was_meant():
    @cache
    def graph(text):
        return canonical(ANALYSER.analyse(Content(text, is_block=True, views=("turtle",))).views.turtle_file)

    mended = total = 0
    for text in TEXTS:
        for kind, slipped in slips(text):
            lines = corrected(Content(slipped, is_block=True), ANALYSER.statement_faults)
            result, is_mark = "\n".join(line.text for line in lines), "mark" in kind
            total += is_mark
            if result != slipped:
                mended += is_mark
                assert graph(result) == graph(text), slipped
    assert mended > total / 2
