"""Render the description of a class or a property. In published shapes it is often Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from docutils import nodes

from ...findings import printable
from ...rdf.iris import is_web_address
from ...shacl.profile.sections import Description

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode

_ELEMENTS = {"paragraph": nodes.paragraph, "list_item": nodes.list_item, "em": nodes.emphasis, "strong": nodes.strong}
_MARKS = re.compile(r"[*`\[]|^\s*(-|\d+\.) ", re.MULTILINE)
# Punctuation at the end belongs to the sentence, and so does a bracket that the address did not open.
_ADDRESS = re.compile(r"""\bhttps?://(?:[^\s<>"()\[\]{}\u201c\u201d]|\([^\s()]*\))+(?<![.,;:!?'\u2019])""")


def description_nodes(description: Description) -> list[nodes.Node]:
    # Turtle indents a long text along with the statements around it.
    text = "\n".join(printable(line.replace("\t", " ").strip()) for line in description.text.strip().splitlines())
    if description.is_plain or not _MARKS.search(text):
        between = r"\n+" if description.is_plain else r"\n\n+"
        return [nodes.paragraph("", "", *_linked(" ".join(part.split()))) for part in re.split(between, text)]
    from markdown_it.tree import SyntaxTreeNode

    return list(_children(SyntaxTreeNode(_markdown().parse(text))))


def labelled(label: str, content: list[nodes.Node]) -> list[nodes.Node]:
    """Put a label, such as a column's heading, at the start of some paragraphs."""
    first = content[0] if content and isinstance(content[0], nodes.paragraph) else None
    lead = nodes.emphasis("", label.removesuffix(":") + ":", classes=["rdf-note-label"])
    paragraph = nodes.paragraph("", "", lead, nodes.Text(" "), *(first.children if first else ()))
    return [paragraph, *(content[1:] if first else content)]


def _linked(text: str) -> Iterator[nodes.Node]:
    """Yield a text with each web address in it as a link."""
    at = 0
    for match in _ADDRESS.finditer(text):
        if is_web_address(match[0]):
            yield from (nodes.Text(text[at : match.start()]), nodes.reference("", match[0], refuri=match[0]))
            at = match.end()
    yield nodes.Text(text[at:])


@cache
def _markdown() -> MarkdownIt:
    """Return a parser for only the markup that plain prose cannot be mistaken for. HTML stays text."""
    from markdown_it import MarkdownIt

    return MarkdownIt("zero").enable(["list", "newline", "emphasis", "backticks", "link"])


def _children(parent: SyntaxTreeNode, *, is_in_link: bool = False) -> Iterator[nodes.Node]:
    for node in parent.children:
        if node.type == "link" and is_web_address(address := str(node.attrs["href"])):
            yield nodes.reference("", "", *_children(node, is_in_link=True), refuri=address)
        elif node.type == "code_inline":
            yield nodes.literal("", node.content)
        elif node.type == "text" and not is_in_link:
            yield from _linked(node.content)
        elif node.type in ("text", "softbreak", "hardbreak"):
            yield nodes.Text(node.content if node.type == "text" else " ")
        elif node.markup.startswith("_"):  # As in _:b1 or __name__.
            yield from (nodes.Text(node.markup), *_children(node), nodes.Text(node.markup))
        elif node.type == "bullet_list":
            yield nodes.bullet_list("", *_children(node), bullet="-")
        elif node.type == "ordered_list":
            start = node.attrs.get("start", 1)
            yield nodes.enumerated_list("", *_children(node), enumtype="arabic", suffix=".", start=start)
        elif node.type in _ELEMENTS:
            element = _ELEMENTS[node.type]()
            element.extend(_children(node, is_in_link=is_in_link))
            yield element
        else:
            yield from _children(node)
