"""Write the DOT source that asks Graphviz for one arrangement of a diagram's cards."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from .boxes import Box, Measure
from .model import Diagram

Attributes = Mapping[str, str]
_CARD_GAP = 22


class Arrangement(NamedTuple):
    direction: str
    measure: Measure
    # Whether an ordered chain runs along one rank, and not from rank to rank.
    chains_across: bool = False
    # If set, a rank that is wider than this is broken into several rows.
    row_width: int | None = None


def graph_source(
    diagram: Diagram,
    arrangement: Arrangement,
    boxes: Mapping[str, Box],
    nodes: Mapping[str, Attributes],
    edges: Sequence[Attributes],
    whole: Attributes | None = None,
) -> str:
    import graphviz  # Only views need it.

    # A colon in a node's id would name a port, so the ids are synthetic.
    ids = {name: f"n{index}" for index, name in enumerate(diagram.cards)}
    spacing = {"nodesep": f"{_CARD_GAP / 72:.2f}", "ranksep": "0.3"}
    # The limits bound the time that a tangled graph takes.
    limits = {"nslimit": "8", "nslimit1": "8", "mclimit": "1"}
    dot = graphviz.Digraph(
        graph_attr={"rankdir": arrangement.direction, **spacing, **limits, **(whole or {})},
        node_attr={"shape": "box"},
        edge_attr={"arrowsize": "0.7"},
    )
    for name, attributes in nodes.items():
        dot.node(ids[name], **attributes)
    chains = _chains(diagram) if arrangement.chains_across else []
    for chain in chains:
        dot.body.append(f"\t{{rank=same {' '.join(ids[name] for name in chain)}}}\n")
    rows = rows_of(diagram, boxes, arrangement.row_width) if arrangement.row_width else []
    row_of = {name: index for index, row in enumerate(rows) for name in row}
    for index, (edge, attributes) in enumerate(zip(diagram.edges, edges, strict=True)):
        placing = {"dir": "both" if edge.forward and edge.backward else "forward" if edge.forward else "back"}
        if edge.is_chain:
            placing["weight"] = "12"
        if row_of and row_of[edge.second] > row_of[edge.first]:
            placing["minlen"] = str(row_of[edge.second] - row_of[edge.first])
        elif row_of:
            placing["constraint"] = "false"
        dot.edge(ids[edge.first], ids[edge.second], id=f"e{index}", **placing, **attributes)
    for above, below in pairwise(rows):
        for column, name in enumerate(below):
            dot.edge(ids[above[min(column, len(above) - 1)]], ids[name], style="invis", weight="0")
    return str(dot.source)


def _chains(diagram: Diagram) -> list[list[str]]:
    """Runs of cards that each have one successor, cut where a card is linked to an earlier one."""
    following: dict[str, str] = {}
    for edge in diagram.edges:
        if edge.is_chain and edge.first not in following and edge.second not in following.values():
            following[edge.first] = edge.second
    neighbours: dict[str, set[str]] = {name: set() for name in diagram.cards}
    for edge in diagram.edges:
        neighbours[edge.first].add(edge.second)
        neighbours[edge.second].add(edge.first)
    chains = []
    for start in following:
        if start not in following.values():
            chain = [start]
            # Graphviz routes an edge badly, or crashes, if it skips over cards in its own rank.
            while (name := following.get(chain[-1])) and neighbours[name].isdisjoint(chain[:-1]):
                chain.append(name)
            chains.append(chain)
    return chains


def rows_of(diagram: Diagram, boxes: Mapping[str, Box], row_width: float) -> list[list[str]]:
    """Cards in rows, each below its parents."""
    parents: dict[str, set[str]] = {name: set() for name in diagram.cards}
    for edge in diagram.edges:
        parents[edge.second].add(edge.first)
    rows: list[list[str]] = []
    while parents:
        ready = [name for name, above in parents.items() if above.isdisjoint(parents)]
        row = _filled(ready or [next(iter(parents))], boxes, row_width)  # On a cycle, none is ready.
        rows.append(row)
        for name in row:
            del parents[name]
    return rows


def _filled(names: Iterable[str], boxes: Mapping[str, Box], room: float) -> list[str]:
    row: list[str] = []
    for name in names:
        room -= boxes[name].width + _CARD_GAP
        if row and room < -_CARD_GAP:
            break
        row.append(name)
    return row
