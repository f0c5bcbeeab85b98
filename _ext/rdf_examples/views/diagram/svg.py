"""Draw a laid-out diagram as SVG. Lines and text take the page's text colour, so any theme suits it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from math import ceil, hypot

from ...labels import Labels
from .boxes import ARROW_ROOM, LINE, PADDING, Box, Panel, Run
from .cards import Card, CardRow, Diagram, Text, TextKind
from .colours import colour_slot
from .geometry import Layout, Point, Route, page_breaks
from .links import Link
from .text_metrics import FONT_SIZE, width, wrap

_MARGIN = 6
_BASELINE = 12
# The legend wraps to this width, so that it never makes a small diagram scroll on a phone.
_PHONE = 320
_ALERT = "#e5352b"
_DASHED = ' stroke-dasharray="5 3"'
_PART_STYLES = {
    "title": ' font-weight="bold"',
    "property": ' fill-opacity=".72"',
    "forward": ' fill-opacity=".8"',
    "backward": ' fill-opacity=".8"',
}


def to_svg(diagram: Diagram, layout: Layout, numbers: Mapping[str, int]) -> tuple[str, int]:
    """Return the markup and its width."""
    addresses, summary, description = diagram.addresses, diagram.summary, " ".join(diagram.sentences)
    # A screen reader cannot reach the links inside an image, but can inside a group.
    role = "group" if addresses else "img"
    slots = {name: colour_slot(index) for index, name in enumerate(diagram.legend)}
    narrowest = 560 if diagram.is_compact or addresses else _PHONE
    legend, legend_width, top = _legend(diagram, slots, min(max(layout.width, narrowest), 680))
    total_width = ceil(max(layout.width, legend_width) + 2 * _MARGIN)
    total_height = ceil(layout.height + top + 2 * _MARGIN)
    left = max(0, (legend_width - layout.width) / 2) + _MARGIN
    breaks = " ".join(str(y + top + _MARGIN) for y in page_breaks(layout))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{total_width}" height="{total_height}"'
        f' viewBox="0 0 {total_width} {total_height}" role="{role}" aria-label="{escape(summary)}"'
        f' font-family="Helvetica, Arial, \'Liberation Sans\', sans-serif" font-size="{FONT_SIZE}"'
        ' fill="currentColor" text-rendering="geometricPrecision"'
        + (f' data-rdf-breaks="{breaks}">' if breaks else ">"),
        f"<desc>{escape(description)}</desc>",
        f'<g class="rdf-legend" transform="translate({_MARGIN} {_MARGIN})">{legend}</g>',
        f'<g transform="translate({left:.1f} {top + _MARGIN})">',
    ]
    for edge, route, label in zip(diagram.edges, layout.routes, layout.labels, strict=True):
        parts.append(_edge(edge, route, label, numbers))
    for name, card in diagram.cards.items():
        colour = slots.get(card.colour_class or "")
        drawn = _card(card, layout.boxes[name], layout.corners[name], colour, numbers, diagram.labels)
        if name in addresses:
            drawn = f'<a href="{escape(addresses[name])}" aria-label="{escape(card.title.full)}">{drawn}</a>'
        parts.append(drawn)
    return "\n".join([*parts, "</g></svg>"]), total_width


def _text(line: str, x: float, y: float, bold: bool = False) -> str:
    line = line.rstrip()
    fit = f' textLength="{width(line, bold):.1f}" lengthAdjust="spacingAndGlyphs"' if line.strip() else ""
    keep = ' xml:space="preserve"' if "  " in line or line.startswith(" ") else ""
    return f'<text x="{x:g}" y="{y + _BASELINE:g}"{fit}{keep}>{escape(line, quote=False)}</text>'


def _number(resource: str | None, numbers: Mapping[str, int]) -> str:
    return f' data-rdf="{numbers[resource]}"' if resource and resource in numbers else ""


def _run(run: Run, numbers: Mapping[str, int], more: str = "") -> str:
    text = run.text
    attributes = _PART_STYLES.get(run.part, "")
    if text.kind in (TextKind.MENTIONED, TextKind.MORE, TextKind.GAP):
        attributes += f' class="rdf-{text.kind}" font-style="italic"'
    if run.part == "value":
        attributes += _number(text.resource, numbers)
    title = f"<title>{escape(text.full + more)}</title>" if "".join(run.lines) != text.full else ""
    x = round(run.x, 1)
    lines = (_text(line, x, run.y + LINE * index, run.part == "title") for index, line in enumerate(run.lines))
    return f"<g{attributes}>{title}{''.join(lines)}</g>"


def _header(box_width: float, height: float, colour: str | None) -> str:
    if not colour:
        return f'<rect width="{box_width:g}" height="{height:g}" fill-opacity=".08"/>'
    return (
        f'<rect class="rdf-colour" width="{box_width:g}" height="{height:g}" fill="{colour}" fill-opacity=".3"/>'
        f'<rect width="3" height="{height:g}" fill="{colour}"/>'
    )


def _card(card: Card, box: Box, corner: Point, colour: str | None, numbers: Mapping[str, int], labels: Labels) -> str:
    kind = card.title.kind
    is_outline = kind in (TextKind.MENTIONED, TextKind.MORE)
    rest = "\n".join(row.in_words(lambda text: text.full) for row in card.on_hover)
    outline = f'stroke="{_ALERT}" stroke-width="2.5"' if card.marked else 'stroke="currentColor" stroke-opacity=".5"'
    radius = 11 if card.is_mention else 2
    return (
        f'<g class="rdf-card rdf-{kind}{" rdf-marked" if card.marked else ""}"{_number(card.resource, numbers)}'
        f' transform="translate({corner[0]:.1f} {corner[1]:.1f})">'
        + (f"<title>{escape(rest)}</title>" if rest else "")
        + ("" if is_outline else _header(box.width, box.header_height, colour))
        + f'<rect class="rdf-outline" width="{box.width:g}" height="{box.height:g}" rx="{radius}" fill="none"'
        f' pointer-events="all" {outline}{_DASHED if is_outline else ""}/>'
        + _body(box, numbers, f"\n{rest}" if rest else "")
        + (_badge(box.width, 0, labels) if card.marked else "")
        + "</g>"
    )


def _body(box: Box, numbers: Mapping[str, int], more: str) -> str:
    """Draw a card's text. Each inset is a group, so that pointing anywhere in it highlights its own Turtle."""
    parts = [_run(run, numbers, more) for run in box.runs]
    for panel in box.panels:
        number = _number(panel.inset.resource, numbers)
        parts[panel.runs[0]] = f'<g class="rdf-inset"{number}>{_panel(panel, box)}{parts[panel.runs[0]]}'
        parts[panel.runs[-1]] += "</g>"
    return "".join(parts)


def _panel(panel: Panel, box: Box) -> str:
    """Draw an inset's tint and bar. A finding makes the bar thick and red, beside the heading if there are no rows."""
    x, top, height = panel.x, panel.top, panel.bottom - panel.top
    if not height:
        if not panel.inset.marked:
            return ""
        heading = box.runs[panel.runs[0]]
        x, top, height = heading.x - 6, heading.y, LINE * len(heading.lines)
    place = f'x="{x:g}" y="{top:g}" height="{height:g}"'
    bar = f'width="3.5" fill="{_ALERT}"' if panel.inset.marked else 'width="1.5" fill-opacity=".4"'
    # Tints would add up, so only the outermost has one.
    tint = ".05" if panel.x < 2 * PADDING else "0"
    return f'<rect {place} width="{box.width - x - 4:g}" fill-opacity="{tint}"/><rect {place} {bar}/>'


def _badge(x: float, y: float, labels: Labels) -> str:
    """Draw an exclamation mark, so that a finding is not shown by colour alone."""
    title = escape(labels.gettext("A finding is about this resource"))
    return (
        f'<g transform="translate({x:g} {y:g})"><title>{title}</title>'
        f'<circle r="6" fill="{_ALERT}"/><path d="M0-3.6v4.2M0 2v1.7" stroke="#fff" stroke-width="1.7"/></g>'
    )


def _arrow(base: Point, tip: Point) -> str:
    dx, dy = tip[0] - base[0], tip[1] - base[1]
    scale = 3.3 / (hypot(dx, dy) or 1)
    corners = [tip, (base[0] - dy * scale, base[1] + dx * scale), (base[0] + dy * scale, base[1] - dx * scale)]
    return f'<path d="M{_points(corners)}z" fill-opacity=".7"/>'


def _points(points: list[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _edge(edge: Link[Text], route: Route, label: Box, numbers: Mapping[str, int]) -> str:
    ends = " ".join(str(numbers[name]) for name in (edge.first, edge.second) if name in numbers)
    weight = 'stroke-width="2" stroke-opacity=".7"' if edge.is_chain else 'stroke-opacity=".5"'
    parts = [
        f'<g class="rdf-edge" data-rdf-ends="{ends}">',
        f'<path class="rdf-line" d="M{_points(route.points[:1])}C{_points(route.points[1:])}" fill="none"'
        f' stroke="currentColor" {weight}{_DASHED if edge.is_dashed else ""}/>',
    ]
    for base, tip in ((route.points[0], route.start_tip), (route.points[-1], route.end_tip)):
        if tip:
            parts.append(_arrow(base, tip))
    parts.append(f'<g transform="translate({route.label_corner[0]:.1f} {route.label_corner[1]:.1f})">')
    parts += [_run(run, numbers) for run in label.runs]
    if label.runs and label.runs[0].x > ARROW_ROOM:
        parts += _direction_marks(label, route.heading)
    return "".join([*parts, "</g></g>"])


def _direction_marks(label: Box, heading: Point) -> Iterator[str]:
    """Yield an arrow before each property name, towards the card that the property leads to."""
    dx, dy = 3 * heading[0], 3 * heading[1]
    for run in label.runs:
        sign = 1 if run.part == "forward" else -1
        x, y = run.x - ARROW_ROOM / 2 - 1, run.y + LINE / 2
        yield _arrow((x - sign * dx, y - sign * dy), (x + sign * dx, y + sign * dy))


def _has_mention(rows: Sequence[CardRow]) -> bool:
    return any(
        _has_mention(row.inset.rows) if row.inset else any(value.kind == TextKind.MENTIONED for value in row.values)
        for row in rows
    )


def _legend(diagram: Diagram, slots: Mapping[str, str], room: float) -> tuple[str, float, int]:
    """Return the legend's markup, and the width and height that it takes above the cards."""
    keys = [(_header(14, 12, slots[name]), label) for name, label in diagram.legend.items() if label]
    cards, notes = diagram.cards.values(), list(diagram.notes)
    if not diagram.is_compact:
        if any(card.is_mention for card in cards):
            swatch = '<rect width="14" height="12" rx="5" fill="none" stroke="currentColor" stroke-dasharray="3 2"/>'
            keys.append((swatch, diagram.labels.gettext("mentioned, but not described in this example")))
        elif any(_has_mention(card.rows) for card in cards):
            notes.append(diagram.labels.gettext("Names in italics are mentioned, but not described in this example."))
    elif any(card.title.kind == TextKind.MENTIONED for card in cards):
        swatch = '<rect width="14" height="12" fill="none" stroke="currentColor" stroke-dasharray="3 2"/>'
        keys.append((swatch, diagram.labels.gettext("not described here")))
    elif any(_has_mention(card.rows) for card in cards):
        keys.append((f'<g font-style="italic">{_text("ab", 0, -2)}</g>', diagram.labels.gettext("not described here")))
    if any(card.marked for card in cards):
        keys.append((_badge(7, 6, diagram.labels), diagram.labels.gettext("has a finding")))
    parts, x, y, widest = [], 0.0, 0, 0.0
    for swatch, label in keys:
        label = wrap(label, room - 30, 1)[0]
        if x and x + 19 + width(label) > room:
            x, y = 0, y + LINE + 2
        parts.append(f'<g transform="translate({x:.1f} {y + 2})">{swatch}{_text(label, 19, -2)}</g>')
        widest = max(widest, x + 19 + width(label))
        x += 19 + width(label) + 14
    y += LINE + 2 if keys else 0
    if notes:
        for line in wrap(" ".join(notes), room):
            parts.append(f'<g class="rdf-note" font-style="italic">{_text(line, 0, y)}</g>')
            widest, y = max(widest, width(line)), y + LINE
    return "".join(parts), widest, y + 10 if y else 0
