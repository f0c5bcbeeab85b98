"""Run Graphviz, in this process."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple


@contextmanager
def opened(source: str) -> Iterator[Any]:
    """Yield a pygraphviz graph, and silence standard error while it is open.

    Graphviz and its copy of Fontconfig write warnings there from C, and no author could act on them.
    """
    import pygraphviz  # Only views need it.

    graph = pygraphviz.AGraph(string=source)
    saved, null = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(null, 2)
        yield graph
    finally:
        os.dup2(saved, 2)
        os.close(saved)
        os.close(null)
        graph.close()


class Placed(NamedTuple):
    """The positions that Graphviz has computed, in its own notation."""

    bounds: str
    nodes: dict[str, str]
    # By id: the spline, and the centre of the label.
    edges: dict[str, tuple[str, str]]


def place(source: str) -> Placed:
    with opened(source) as graph:
        graph.layout("dot")
        nodes = {str(node): node.attr["pos"] for node in graph.nodes_iter()}
        edges = {edge.attr["id"]: (edge.attr["pos"], edge.attr["lp"]) for edge in graph.edges_iter()}
        return Placed(graph.graph_attr["bb"], nodes, edges)


def picture(source: str, format: str, viewport: str = "") -> bytes:
    with opened(source) as graph:
        if viewport:
            graph.graph_attr["viewport"] = viewport
        return bytes(graph.draw(format=format, prog="dot", args="-Gdpi=144" if format == "png" else ""))
