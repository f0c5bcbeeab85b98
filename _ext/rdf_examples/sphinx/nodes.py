"""The nodes and attributes that carry an example from reading to writing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from docutils import nodes
from docutils.utils import column_width

from ..sources.example import Example

# An attribute of the literal that the `rdf` role makes: the page, and the name of the term. A heading's nodes
# are copied into tables of contents, so the role cannot use a node class of its own.
TERM = "rdf_term"


# Attributes of a literal block. A directive may leave an `Example` and its options, which reading replaces
# by the key of its entry in the store: the page and the index there.
EXAMPLE = "rdf_example"
# The block's text when the directive made it. A translation or another extension may change it afterwards.
AS_READ = "rdf_as_read"
OPTIONS = "rdf_options"
ENTRY = "rdf_entry"

# MathJax skips an element with one of these classes. Which one depends on its version.
NO_MATHS = ("mathjax_ignore", "tex2jax_ignore")
# In characters. In plain text, code gets quotes around it and strong text gets stars.
_WIDEST_PROSE, _MARKS = 40, 4


class problem(nodes.Invisible, nodes.Element):
    """Carries a `finding` from a directive to the store, so that every build reports it."""


class listing(nodes.General, nodes.Element):
    """Stands for generated content: its `kind`, which is the directive's name, and its `argument`."""


class example_box(nodes.literal_block):
    """An example on an HTML page. Sphinx numbers a captioned block only if it holds a literal block."""


class written_mark(nodes.Invisible, nodes.Element):
    """A marker beside an example, with its `handle`, or a listing. The output shows those whose marker is visited."""


class tabs(nodes.General, nodes.Element):
    pass


class panel(nodes.General, nodes.Element):
    """One view: `view`, `title`, `group` and `selected`."""


class resource_text(nodes.Inline, nodes.TextElement):
    """Text about the resource with this `number`, which is marked along with it in the other views."""


class markup(nodes.General, nodes.Element):
    """Finished `html`."""


class code_lines(nodes.General, nodes.Element):
    """Highlighted `lines`. Only its children, which are not written, go into the search index."""


def code_of(result: Iterable[nodes.Node]) -> nodes.literal_block | None:
    """Return the literal block in a code directive's result, or None if the directive returned an error."""
    for node in result:
        if not isinstance(node, nodes.system_message):
            return next(node.findall(nodes.literal_block), None)
    return None


def carry(result: Iterable[nodes.Node], example: Example) -> None:
    """Attach the example that a directive has read to the block that the directive returns."""
    if (code := code_of(result)) is not None:
        code[EXAMPLE], code[AS_READ] = example, code.astext()


def with_ancestors(node: nodes.Element | None) -> Iterator[nodes.Element]:
    while node is not None:
        yield node
        node = node.parent


def is_in_link(node: nodes.Element) -> bool:
    return any(isinstance(ancestor, nodes.reference) for ancestor in with_ancestors(node))


def table(header: Sequence[str], rows: Iterable[Sequence[Sequence[nodes.Node]]]) -> nodes.table:
    def row(cells: Iterable[Sequence[nodes.Node]]) -> nodes.row:
        return nodes.row("", *(nodes.entry("", nodes.paragraph("", "", *cell)) for cell in cells))

    head, body = row([nodes.Text(title)] for title in header), list(map(row, rows))
    # The text builder takes a width for a number of characters. Only prose is to be wrapped, never a name.
    widths = [2] * len(header)
    for line in (head, *body):
        for index, cell in enumerate(line.children[: len(header)]):
            text = cell.astext()
            longest_word = max(map(column_width, text.split()), default=0)
            widths[index] = max(widths[index], min(column_width(text), _WIDEST_PROSE) + _MARKS, longest_word + _MARKS)
    group = nodes.tgroup("", *(nodes.colspec(colwidth=width) for width in widths), cols=len(header))
    group += [nodes.thead("", head), nodes.tbody("", *body)]
    return nodes.table("", group, classes=["longtable"])


def separated(parts: Iterable[Sequence[nodes.Node]], mark: str) -> list[nodes.Node]:
    return [node for index, part in enumerate(parts) for node in ([nodes.Text(mark), *part] if index else part)]


def folded(summary: str, content: Sequence[nodes.Node], kind: str) -> list[nodes.Node]:
    """Return block content that a web page shows only when its summary is clicked."""
    start = markup(html=f'<details class="{kind}"><summary>{escape(summary)}</summary>\n')
    return [start, *content, markup(html="</details>")]


def outermost(code: nodes.Element) -> nodes.Element:
    """Return a block's wrapper if it has a caption, and otherwise the block."""
    return code.parent if code.parent.get("literal_block") else code
