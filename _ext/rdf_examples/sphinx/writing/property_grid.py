"""The table of a class's properties. Six columns do not fit a column of text, so the meaning goes under the rest."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from docutils import nodes
from docutils.utils import column_width

from ...labels import Labels
from ..nodes import separated

Cell = list[nodes.Node]
# The text builder takes these for numbers of characters.
_WIDTHS_IN_PRINT = (34, 26, 17)
# Plain text puts quotes around code, and stars around strong text.
_MARKS = 4
_MOST_LINES = 20


class PropertyCells(NamedTuple):
    label: Cell
    path: Cell
    value: Cell
    how_many: Cell
    obligation: Cell
    meaning: Cell


def property_grid(
    groups: Sequence[tuple[str | None, list[PropertyCells]]], labels: Labels, format: str
) -> nodes.Element:
    """Return the table. A web page gets all six columns, which its style sheet arranges."""
    gettext, is_web = labels.gettext, format == "html"
    titles = [gettext("Property"), gettext("Value"), gettext("How many")]
    if is_web:
        titles = [gettext("Label"), *titles, gettext("Obligation"), gettext("Meaning")]
    body = nodes.tbody()
    for name, entries in groups:
        if name and len(groups) > 1:
            body += _across([nodes.paragraph("", "", nodes.strong("", name))], len(titles), "rdf-group")
        for number, entry in enumerate(entries):
            if number and format == "latex":
                body += _across([_latex(r"\textcolor{lightgray}{\rule[.5ex]{\linewidth}{.4pt}}")], len(titles))
            body += [_row(entry)] if is_web else _in_print(entry)
    if format == "man":
        _unspan(body)
    for cell in body.findall(nodes.entry) if format == "latex" else ():
        if "morecols" not in cell:  # Narrow text would be stretched.
            cell.insert(0, _latex(r"\raggedright\arraybackslash"))
    group = nodes.tgroup(cols=len(titles))
    widths = [1] * len(titles) if is_web else _WIDTHS_IN_PRINT if format == "latex" else _widths_in_text(body)
    group += [nodes.colspec(colwidth=width) for width in widths]
    group += [nodes.thead("", _row([[nodes.paragraph("", title)] for title in titles])), body]
    classes = ["rdf-property-table"] if is_web else ["longtable", "colwidths-given", "nocolorrows"]
    return nodes.table("", group, classes=classes)


def _widths_in_text(body: nodes.tbody) -> list[int]:
    """Return the widths of the columns, each with room for its longest name."""
    widths = list(_WIDTHS_IN_PRINT)
    for row in body.findall(nodes.row):
        for index, cell in enumerate(row.children if len(row) == len(widths) else ()):
            widths[index] = max([widths[index], *(column_width(word) + _MARKS for word in cell.astext().split())])
    return widths


def _in_print(entry: PropertyCells) -> list[nodes.row]:
    """Return a property's rows. LaTeX cannot break a row, so each part of the meaning, or a long value, has its own."""
    is_long = sum(1 for part in entry.value for _ in part.findall(nodes.paragraph)) > _MOST_LINES
    beside, below = ([], entry.value + entry.meaning) if is_long else (entry.value, entry.meaning)
    first = _row([_one_paragraph(entry.label + entry.path), beside, _one_paragraph(entry.how_many + entry.obligation)])
    return [first, *(_across([piece], len(_WIDTHS_IN_PRINT)) for part in below for piece in _pieces(part))]


def _one_paragraph(cell: Cell) -> Cell:
    return [nodes.paragraph("", "", *separated((paragraph.children for paragraph in cell), " "))]


def _pieces(part: nodes.Node) -> list[nodes.Node]:
    if not isinstance(part, nodes.bullet_list):
        return [part]
    starts = range(0, len(part), _MOST_LINES)
    return [nodes.bullet_list("", *part.children[start : start + _MOST_LINES], bullet="-") for start in starts]


def _unspan(body: nodes.tbody) -> None:
    """Replace the cells that span columns, which a man page cannot show."""
    for cell in list(body.findall(nodes.entry)):
        cell.parent.extend(nodes.entry() for _ in range(cell.attributes.pop("morecols", 0)))


def _latex(code: str) -> nodes.raw:
    return nodes.raw("", code, format="latex")


def _row(cells: Sequence[Cell]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", *cell) for cell in cells))


def _across(cell: Cell, columns: int, *classes: str) -> nodes.row:
    return nodes.row("", nodes.entry("", *cell, morecols=columns - 1), classes=list(classes))
