"""Find where an example is written, so that a reader's edit can be pasted over it."""

from __future__ import annotations

import posixpath
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote, urlsplit

from ..analysis.corrections import indent_of
from ..sources import files
from ..sources.example import Example

# In these files a text has escapes, so it cannot be pasted as it is.
_ESCAPING = (".py", ".po", ".ipynb")


class _Excerpt(NamedTuple):
    """Lines of an example that follow one another in its file, and have those lines to themselves."""

    # In the example, from 0.
    first: int
    # In the file, from 1.
    line: int
    # As the file has them.
    written: list[str]
    # What the file has before each line.
    margin: str


class Origins:
    """Finds examples in a site's repository. The {path} in `url` is relative to `root`, the folder of the sources."""

    def __init__(self, url: str, root: Path, encoding: str) -> None:
        self.url = url
        self._repository = files.repository_of(root)
        self._reader = files.LineReader(encoding)

    def of(self, example: Example, relative: str) -> dict[str, Any] | None:
        """Return where an example is written, or None if its file cannot be in the repository."""
        if not self.is_in_repository(Path(example.path)):
            return None
        about = {
            "url": self.address(relative),
            "path": relative,
            "line": example.start.line,
            "isFile": not example.places,
            "isNumbered": example.is_emphasised or example.is_excerpt,
        }
        return about | {"stretches": [stretch._asdict() for stretch in self._stretches(example)]}

    def is_in_repository(self, path: Path) -> bool:
        return "site-packages" not in path.parts and (not self._repository or path.is_relative_to(self._repository))

    def address(self, relative: str) -> str:
        parts = urlsplit(self.url.replace("{path}", quote(relative)))
        return parts._replace(path=posixpath.normpath(parts.path or "/"), fragment="").geturl()

    def _stretches(self, example: Example) -> Iterator[_Excerpt]:
        if example.is_guessed or example.path.endswith(_ESCAPING) or not example.places:
            return
        shown, in_file = example.content.text.split("\n"), self._reader.lines_of(example.path)
        runs: list[list[int]] = []
        for index, (text, (path, line, margin)) in enumerate(zip(shown, example.places, strict=False)):
            is_alone = margin is not None and not margin.strip(" \t>") and path == example.path
            if is_alone and line <= len(in_file) and in_file[line - 1].rstrip() == f"{margin}{text.strip()}".rstrip():
                if not runs or runs[-1][-1] != index - 1 or example.places[index - 1].line != line - 1:
                    runs.append([])
                runs[-1].append(index)
        for run in runs:
            line = example.places[run[0]].line
            written = in_file[line - 1 : line - 1 + len(run)]
            if (margin := _margin([shown[index] for index in run], written)) is not None:
                yield _Excerpt(run[0], line, written, margin)


def _margin(shown: Sequence[str], written: Sequence[str]) -> str | None:
    """Return the margin of the least indented line, without that line's own indent."""
    pairs = [(text, line) for text, line in zip(shown, written, strict=True) if text.strip()]
    if not pairs:
        return None
    text, line = min(pairs, key=lambda pair: len(indent_of(pair[0])))
    before, indent = line.rstrip()[: -len(text.strip())], indent_of(text)
    if before.endswith(indent):
        return before.removesuffix(indent)
    # docutils has turned tabs into spaces.
    return before.expandtabs().removesuffix(indent)
