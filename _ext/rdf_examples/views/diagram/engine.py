"""Run Graphviz, in this process."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def opened(source: str) -> Iterator[Any]:
    """A pygraphviz graph. While it is open, nothing reaches standard error.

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


def picture(source: str, format: str) -> bytes:
    with opened(source) as graph:
        return bytes(graph.draw(format=format, prog="dot", args="-Gdpi=144" * (format == "png")))
