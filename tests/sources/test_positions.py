"""An example keeps its positions when it is pickled, and follows a trace only when a position is needed."""

import pickle

from rdf_examples.findings import Fault
from rdf_examples.formats.inputs import Markup
from rdf_examples.pages.reader import read_page
from rdf_examples.settings import Settings
from rdf_examples.sources.example import Content, Example
from rdf_examples.sources.positions import PositionMap


def test_a_block_of_html_keeps_its_positions_through_a_pickle(tmp_path):
    line = '<pre class="turtle">&lt;a&gt; <b>ex:b</b> &lt;c&gt; .</pre>'
    (path := tmp_path / "a.html").write_text(f"\n{line}\n")
    example = read_page(path, Markup.HTML, Settings()).entries[0].example
    copy, fault = pickle.loads(pickle.dumps(example)), Fault("syntax", "wrong", 4, 8)
    finding = copy.locate(fault)
    assert (finding.line, finding.column, finding.width, finding.fault) == (2, line.index("ex:b") + 1, 4, fault)
    assert {copy} == {example}


def test_a_trace_is_followed_only_for_a_finding():
    original, asked = PositionMap("a.jsonld", "one\n  two"), []

    def trace(start, end):
        asked.append(start)
        return original.position(6, 9)

    example = Example(Content("converted"), original.path, trace=trace)
    hash(example), example.positions
    assert asked == []
    finding = example.locate(Fault("syntax", "wrong", 1, 2))
    assert (asked, finding.line, finding.column, finding.source_line) == ([1], 2, 3, "  two")
