"""Find a docstring in its module. autodoc counts lines from the docstring's own start."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Iterator, Sequence

from .matching import FileLine

_Definition = ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef


class Docstrings:
    def __init__(self, lines: Sequence[str]) -> None:
        self._lines = lines
        self._by_name: dict[str, list[ast.expr]] = {}
        try:
            with warnings.catch_warnings(action="ignore"):
                self._collect(ast.parse("\n".join(lines)), "")
        except (SyntaxError, ValueError, RecursionError):
            self._by_name.clear()

    def _collect(self, node: ast.AST, name: str) -> None:
        if isinstance(node, _Definition | ast.Module) and ast.get_docstring(node, clean=False) is not None:
            assert isinstance(node.body[0], ast.Expr)
            self._by_name.setdefault(name, []).append(node.body[0].value)
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.stmt | ast.ExceptHandler):
                self._collect(child, f"{name}.{child.name}" if isinstance(child, _Definition) else name)

    def lines_of(self, dotted_name: str, module: str) -> list[FileLine]:
        """Return a docstring's lines, or none if the module lacks it: it may be inherited, or an attribute's."""
        parts = dotted_name.split(".")
        names = ["." + ".".join(parts[start:]) for start in range(len(parts))] + ([""] if parts[-1] == module else [])
        found = next((self._by_name[name] for name in names if name in self._by_name), [])
        return [line for string in found for line in self._decoded(string)]

    def _decoded(self, string: ast.expr) -> Iterator[FileLine]:
        is_raw = self._lines[string.lineno - 1].encode()[string.col_offset :][:1] in b"rR"
        carried: FileLine | None = None
        for number in range(string.lineno, (string.end_lineno or 0) + 1):
            text = self._lines[number - 1]
            if carried is None and (is_raw or "\\" not in text):
                yield FileLine(number, text)
                continue
            first, decoded = (carried.number, carried.text) if carried else (number, "")
            *whole, rest = (decoded + _unescaped(text + "\n")).split("\n")
            yield from (FileLine(first, line, is_verbatim=False) for line in whole)
            # A backslash at the end joins the next line to this one.
            carried = FileLine(first, rest) if rest else None


def _unescaped(text: str) -> str:
    with warnings.catch_warnings(action="ignore"):
        return text.encode("latin-1", "backslashreplace").decode("unicode_escape", "replace")
