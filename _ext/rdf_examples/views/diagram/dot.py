"""A diagram as DOT with its text in it, for Graphviz to draw as a PDF or a PNG."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from .arrangement import graph_source
from .boxes import Box, Run
from .colours import colour_slot
from .layout import Layout
from .model import Card, Diagram, Kind

_FONT = {"fontname": "Helvetica", "fontsize": "11"}
_TINT = "55"


def to_dot(diagram: Diagram, layout: Layout) -> str:
    slots = {name: colour_slot(index) + _TINT for index, name in enumerate(diagram.legend)}
    nodes = {
        name: {"shape": "plain", "label": _card(card, layout.boxes[name], slots.get(card.colour_class or "")), **_FONT}
        for name, card in diagram.cards.items()
    }
    edges = []
    for edge, box in zip(diagram.edges, layout.labels, strict=True):
        # The arrows of a two-way edge say little in print, so the way back is marked in words.
        lines = (_lines(run, " (back)" * bool(edge.forward and run.part == "backward")) for run in box.runs)
        label = f'<<table border="0" cellpadding="2"><tr><td balign="left">{"<br/>".join(lines)}</td></tr></table>>'
        edges.append({"label": label, "color": "#666666", "penwidth": "2" if edge.is_chain else "1", **_FONT})
    keys = [f'<td bgcolor="{slots[name]}">{_text(label)}</td>' for name, label in diagram.legend.items()]
    rows = ["".join(keys[start : start + 4]) for start in range(0, len(keys), 4)]
    rows += [f'<td colspan="{max(1, min(len(keys), 4))}"><i>{_text(diagram.note)}</i></td>'] if diagram.note else []
    legend = f'<<table border="0" cellspacing="6">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>>' if rows else ""
    heading = {"label": legend, "labelloc": "t", "pad": "0.05", "pack": "12", **_FONT}
    return graph_source(diagram, layout.arrangement, layout.boxes, nodes, edges, heading)


def _text(text: str) -> str:
    # Even in an HTML label, Graphviz takes \N and its like for placeholders.
    return escape(text.rstrip(), quote=False).replace("\\", "\\\\") or " "


def _lines(run: Run, suffix: str = "") -> str:
    tag = "b" if run.part == "title" else "i" if run.text.kind in (Kind.MENTIONED, Kind.MORE) else None
    lines = (f"<{tag}>{_text(line)}</{tag}>" if tag else _text(line) for line in run.lines)
    return "<br/>".join(lines) + suffix


def _cell(runs: Sequence[Run], attributes: str = "", colour: str = "#000000") -> str:
    text = "<br/>".join(map(_lines, runs)) or " "
    return f'<td align="left" balign="left" valign="top"{attributes}><font color="{colour}">{text}</font></td>'


def _card(card: Card, box: Box, colour: str | None) -> str:
    header = [run for run in box.runs if run.part in ("title", "type")]
    rows = [_cell(header, f' colspan="2" bgcolor="{colour or "#f0f0f0"}"')]
    body = iter(box.runs[len(header) :])
    for row in card.rows:
        label = [next(body)] if row.label.shown else []
        values = [next(body) for _ in row.values]
        if label and values[0].y > label[0].y:
            rows += [_cell(label, ' colspan="2"', "#555555"), '<td width="8"></td>' + _cell(values)]
        else:
            rows.append(_cell(label, colour="#555555") + _cell(values))
    outline = 'border="3" color="#e5352b"' if card.marked else 'border="1" color="#888888"'
    style = ' style="dashed"' * (card.title.kind == Kind.MENTIONED)
    cells = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<<table {outline}{style} cellborder="0" cellspacing="0" cellpadding="3">{cells}</table>>'
