"""The text of each cell of an HTML page's tables."""

from __future__ import annotations

from html.parser import HTMLParser

from ..sources.example import Place
from .namespace_tables import Row


def html_tables(path: str, text: str) -> list[list[Row]]:
    reader = _TableReader(path)
    reader.feed(text)
    return reader.tables


class _TableReader(HTMLParser):
    def __init__(self, path: str) -> None:
        super().__init__()
        self._path = path
        self.tables: list[list[Row]] = []
        # Of the row that is open.
        self._cells: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append([])
        elif tag == "tr" and self.tables:
            self._cells = []
            self.tables[-1].append(Row(Place(self._path, self.getpos()[0], None), self._cells))
        elif tag in ("td", "th"):
            self._cells.append("")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self._cells = []

    def handle_data(self, data: str) -> None:
        if self._cells:
            self._cells[-1] += data
