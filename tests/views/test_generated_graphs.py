"""Generated graphs, through Turtle, JSON-LD and SVG."""

import json
from xml.etree import ElementTree

from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st

from rdf_examples.views.diagram.colours import assign_colours
from tests.support import EX, SVG, analyse, canonical, canonical_jsonld

HEADER = EX + "@prefix : <urn:x:> .\n@prefix geo: <http://geo.example/g_> .\n"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

iris = st.sampled_from(
    ["ex:a", "ex:b", "ex:c", "ex:", ":d", "geo:e", "<geo:1,2>", "<f?x=1&y=é>", r"ex:g\/h", f"<{RDF}nil>"]
)
labels = st.sampled_from(["_:x", "_:y", "_:b1"])
verbs = st.sampled_from(["a", "ex:p", "ex:partOf", "ex:next", "ex:prev", ":q", f"<{RDF}first>", f"<{RDF}rest>"])
strings = st.text(max_size=30).map(lambda text: json.dumps(text, ensure_ascii=False))
suffixes = st.sampled_from(["", "", "@en", "@de-CH", "^^ex:type", "^^<http://www.w3.org/2001/XMLSchema#double>"])
literals = st.builds(str.__add__, strings, suffixes) | st.sampled_from(["1", "-0", "007", "1.50", "2e3", "true"])


def properties(values):
    pair = st.builds(lambda verb, items: f"{verb} {', '.join(items)}", verbs, st.lists(values, min_size=1, max_size=3))
    return st.lists(pair, min_size=1, max_size=3).map(" ;\n  ".join)


values = st.recursive(
    iris | labels | literals | st.just("[]"),
    lambda inner: (
        properties(inner).map("[ {} ]".format) | st.lists(inner, max_size=3).map(" ".join).map("( {} )".format)
    ),
    max_leaves=4,
)
documents = st.lists(st.builds("{} {} .".format, iris | labels, properties(values)), max_size=5).map("\n".join)


@settings(max_examples=200)
@given(documents)
def test_every_view_holds_the_graph(body):
    text = HEADER + body
    analysis = analyse(text)
    views = analysis.views
    graph = canonical(text)
    assert analysis.triples == len(graph)
    assert canonical(views.turtle_file, base=None) == graph
    assert canonical_jsonld(views.jsonld) == graph
    shown = BeautifulSoup("<pre>" + "\n".join(views.turtle_html) + "</pre>", "html.parser").get_text()
    assert shown == text.removesuffix("\n")

    svg = ElementTree.fromstring(views.drawing.svg_file(assign_colours([views.drawing.classes], {})))
    named_cards = [group for group in svg.iter(f"{SVG}g") if "rdf-named" in group.get("class", "")]
    subjects = {quad.subject for quad in graph if not str(quad.subject).startswith("_:")}
    assert len(named_cards) == len(subjects) or "Showing the first" in views.drawing.sentences[0]
