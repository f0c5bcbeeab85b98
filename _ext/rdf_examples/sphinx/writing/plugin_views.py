"""The body of a plug-in's view, as ordinary nodes that every builder can write."""

from __future__ import annotations

from collections.abc import Iterator

from docutils import nodes

from ...findings import printable
from ...plugins import Item, Listing, Outline, Table, View
from ..nodes import resource_text, table


def view_nodes(view: View, numbers: dict[str, int] | None, max_depth: int) -> Iterator[nodes.Node]:
    """Yield the nodes of a view. With `numbers`, an item that names a resource is linked to the other views."""
    for block in view.body:
        if isinstance(block, Listing):
            text = block.text.removesuffix("\n")
            yield nodes.literal_block(text, text, language=block.language, force=True, classes=["no-search"])
        elif isinstance(block, Table):
            yield table(block.header, ([[nodes.Text(printable(cell))] for cell in row] for row in block.rows))
        elif isinstance(block, Outline):
            yield nodes.paragraph("", "", nodes.strong("", printable(block.heading)))
            if block.items:
                yield _nested_list(block, numbers, max_depth)
        else:
            yield nodes.paragraph("", printable(block))


def _nested_list(outline: Outline, numbers: dict[str, int] | None, max_depth: int) -> nodes.Element:
    numbered = nodes.enumerated_list(enumtype="arabic", prefix="", suffix=".")
    lists: list[nodes.Element] = [numbered if outline.numbered else nodes.bullet_list(bullet="-")]
    for item in outline.items:
        del lists[max(item.depth, 0) + 1 :]
        if len(lists) <= min(item.depth, max_depth - 1) and lists[-1].children:
            inner = nodes.bullet_list(bullet="-")
            parent = lists[-1].children[-1]
            assert isinstance(parent, nodes.Element)
            parent += inner
            lists.append(inner)
        # Writers recurse, and LaTeX soon gives up, so past a depth the level is written out.
        level = f"(level {item.depth + 1}) " if item.depth >= max_depth else ""
        lists[-1] += nodes.list_item("", _line(level, item, numbers))
    return lists[0]


def _line(level: str, item: Item, numbers: dict[str, int] | None) -> nodes.paragraph:
    text = level + printable(item.text)
    number = numbers.get(item.resource or "") if numbers else None
    line = nodes.paragraph("", "", nodes.Text(text) if number is None else resource_text("", text, number=number))
    if item.note:
        line += [nodes.Text(" "), nodes.emphasis("", f"({printable(item.note)})")]
    return line
