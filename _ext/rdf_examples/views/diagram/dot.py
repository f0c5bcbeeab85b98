"""A diagram as DOT with its text in it, for Graphviz to draw as a PDF or a PNG. Every position is given."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import pairwise

from .boxes import ARROW_ROOM, INDENT, LINE, Box, Run
from .cards import Card, CardRow, Diagram, TextKind
from .colours import colour_slot
from .geometry import Layout, Point, page_breaks
from .text_metrics import width, wrap

# It is smaller than the type that the boxes were measured for, because the machine's font may be wider.
_FONT = {"fontname": "Helvetica", "fontsize": "10.5"}
_TINT = "55"
_ALERT = "#e5352b"
_KEY_HEIGHT = 24
_LEGEND_WIDTH = 600
_PAD = 3
# Where the first cell of a line starts.
_LEFT = 4


def pages_of(diagram: Diagram, layout: Layout) -> tuple[str, ...]:
    """Return Graphviz's `viewport` for each page of a printed diagram: a width, a height, a scale and a centre.

    It is empty for a diagram that fits on one page.
    """
    rows = _legend(diagram, dict.fromkeys(diagram.legend, ""))
    if not (breaks := page_breaks(layout)):
        return ("",)
    edges = [-_legend_height(rows) - _PAD, *breaks, layout.height + _PAD]
    page_width = max(layout.width, _LEGEND_WIDTH if rows else 0) + 2 * _PAD
    return tuple(
        f"{page_width:.0f},{bottom - top:.0f},1,{layout.width / 2:.1f},{layout.height - (top + bottom) / 2:.1f}"
        for top, bottom in pairwise(edges)
    )


def to_dot(diagram: Diagram, layout: Layout) -> str:
    import graphviz  # Only views need it.

    def position(point: Point, box: Box | None = None) -> str:
        """Convert a point, or a box's corner, for Graphviz, which takes centres and counts up from the bottom."""
        x, y = (point[0] + box.width / 2, point[1] + box.height / 2) if box else point
        return f"{x:.1f},{layout.height - y:.1f}"

    dot = graphviz.Digraph(
        graph_attr={"layout": "nop2", "pad": "0.1"},
        node_attr={"shape": "plain", **_FONT},
        edge_attr={"arrowsize": "0.7", "color": "#666666", **_FONT},
    )
    slots = {name: colour_slot(index) + _TINT for index, name in enumerate(diagram.legend)}
    # A colon in a node's id would name a port, so the ids are synthetic.
    ids = {name: f"n{index}" for index, name in enumerate(diagram.cards)}
    for name, card in diagram.cards.items():
        box, colour = layout.boxes[name], slots.get(card.colour_class or "")
        dot.node(ids[name], _card(card, box, colour), pos=position(layout.corners[name], box))
    for edge, box, route in zip(diagram.edges, layout.labels, layout.routes, strict=True):
        tips = [f"{end},{position(tip)}" for end, tip in (("s", route.start_tip), ("e", route.end_tip)) if tip]
        style = {"pos": " ".join([*tips, *map(position, route.points)]), "penwidth": "2" if edge.is_chain else "1"}
        style["dir"] = (("none", "forward"), ("back", "both"))[bool(route.start_tip)][bool(route.end_tip)]
        style |= {"style": "dashed"} if edge.is_dashed else {}
        if box.runs:
            style |= {"label": _label(box, route.heading), "lp": position(route.label_corner, box)}
        dot.edge(ids[edge.first], ids[edge.second], **style)
    if rows := _legend(diagram, slots):
        table = f'<<table border="0" cellspacing="6">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>>'
        dot.node("legend", table, pos=position((layout.width / 2, -_legend_height(rows) / 2)))
    return str(dot.source)


def _legend_height(rows: Sequence[str]) -> int:
    return _KEY_HEIGHT * (len(rows) + 1) if rows else 0


def _legend(diagram: Diagram, slots: Mapping[str, str]) -> list[str]:
    labels = {name: wrap(label, 560, 1)[0] for name, label in diagram.legend.items() if label}
    keys = [f'<td bgcolor="{slots[name]}">{_text(label)}</td>' for name, label in labels.items()]
    columns = max(1, min(len(keys), 4, int(_LEGEND_WIDTH / (max(map(width, labels.values()), default=0) + 12))))
    rows = ["".join(keys[start : start + columns]) for start in range(0, len(keys), columns)]
    notes = wrap(" ".join(diagram.notes), 560) if diagram.notes else []
    if any(card.is_mention for card in diagram.cards.values()):
        notes += wrap(diagram.labels.gettext("Dashed outline: mentioned, but not described in this example."), 560)
    return rows + [f'<td colspan="{columns}"><i>{_text(line)}</i></td>' for line in notes]


def _label(box: Box, heading: Point) -> str:
    onward, back = ("→", "←") if heading[0] else ("↓", "↑")
    onward, back = (onward, back) if sum(heading) > 0 else (back, onward)
    marks = {"forward": f"{onward} ", "backward": f"{back} "} if box.runs[0].x > ARROW_ROOM else {}
    lines = "<br/>".join(marks.get(run.part, "") + _lines(run) for run in box.runs)
    return f'<<table border="0" cellpadding="0"><tr><td balign="left">{lines}</td></tr></table>>'


def _text(text: str) -> str:
    # Even in an HTML label, Graphviz takes \N and its like for placeholders.
    return escape(text.rstrip(), quote=False).replace("\\", "\\\\") or " "


def _lines(run: Run) -> str:
    tag = (
        "b"
        if run.part == "title"
        else "i"
        if run.text.kind in (TextKind.MENTIONED, TextKind.MORE, TextKind.GAP)
        else None
    )
    return "<br/>".join(f"<{tag}>{_text(line)}</{tag}>" if tag else _text(line) for line in run.lines)


def _cell(runs: Sequence[Run], attributes: str = "", colour: str = "#000000") -> str:
    text = "<br/>".join(map(_lines, runs)) or " "
    return f'<td align="left" balign="left" valign="top"{attributes}><font color="{colour}">{text}</font></td>'


def _rows(
    rows: Sequence[CardRow], runs: Iterator[Run], right: float, bars: str = "", left: float = _LEFT
) -> Iterator[str]:
    """Yield a table for each line of a card, so that a line can start with a bar for each inset that it is in."""
    for row in rows:
        label = [next(runs)] if row.label.shown else []
        values = [next(runs) for _ in row.values]
        is_marked = row.inset and row.inset.marked
        x, height = values[0].x - _LEFT, LINE * sum(len(run.lines) for run in values)
        if label and values[0].y > label[0].y:
            yield _line(bars + _cell(label, f' width="{right - left:.0f}"', "#555555"))
            label = []
        value = _cell(values, f' width="{right - x:.0f}" height="{height}"', _ALERT if is_marked else "#000000")
        yield _line(bars + _cell(label, f' width="{x - left:.0f}"', "#555555") + value)
        if row.inset:
            colour, thick = (_ALERT, 3) if is_marked else ("#888888", 1)
            bar = "".join(
                f'<td cellpadding="0" width="{size}"{fill}></td>'
                for size, fill in ((4, ""), (thick, f' bgcolor="{colour}"'), (INDENT - 4 - thick, ""))
            )
            yield from _rows(row.inset.rows, runs, right, bars + bar, left + INDENT)


def _line(cells: str) -> str:
    return f'<td cellpadding="0"><table border="0" cellspacing="0" cellpadding="2"><tr>{cells}</tr></table></td>'


def _card(card: Card, box: Box, colour: str | None) -> str:
    outline = f'border="3" color="{_ALERT}"' if card.marked else 'border="1" color="#888888"'
    size = f'width="{box.width:.0f}" height="{box.height:.0f}"'
    if card.is_mention:
        row = f'<tr><td balign="left">{"<br/>".join(map(_lines, box.runs))}</td></tr>'
        return f'<<table {outline} style="rounded,dashed" {size} cellborder="0" cellspacing="0">{row}</table>>'
    header = [run for run in box.runs if run.part in ("title", "type")]
    # A cell does not grow with its table.
    band = f'width="{box.width - 2:.0f}" height="{box.header_height - 2:.0f}"'
    rows = [_cell(header, f' {band} bgcolor="{colour or "#f0f0f0"}"')]
    # A line is exactly as wide as the band, or Graphviz would share the rest out among its cells.
    rows += _rows(card.rows, iter(box.runs[len(header) :]), _LEFT + box.width - 2)
    style = ' style="dashed"' if card.title.kind in (TextKind.MENTIONED, TextKind.MORE) else ""
    cells = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<<table {outline}{style} {size} cellborder="0" cellspacing="0" cellpadding="2">{cells}</table>>'
