"""Stands in for pygraphviz, with Graphviz's WebAssembly build."""

from __future__ import annotations

import json
from typing import Any

import browser_host


class _Item(str):
    attr: dict[str, Any]


def _item(attributes: dict[str, Any]) -> _Item:
    item = _Item(attributes.get("name", ""))
    item.attr = attributes
    return item


class AGraph:
    def __init__(self, string: str) -> None:
        self._source = string
        self.graph_attr: dict[str, Any] = {}

    def layout(self, program: str) -> None:
        self.graph_attr = json.loads(browser_host.layout(self._source, program))

    def nodes_iter(self) -> list[_Item]:
        # The subgraphs come first among the objects.
        return list(map(_item, self.graph_attr["objects"][self.graph_attr["_subgraph_cnt"] :]))

    def edges_iter(self) -> list[_Item]:
        return list(map(_item, self.graph_attr["edges"]))

    def close(self) -> None:
        """Do nothing: the worker frees each graph as soon as it is laid out."""
