"""`literalinclude`, extended to remember which lines of a Turtle file it took."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.config import Config
from sphinx.directives.code import LiteralInclude, LiteralIncludeReader
from sphinx.util.docutils import SphinxDirective
from sphinx.util.logging import suppress_logging

from ...text import files
from ...text.example import Content, Example, Place, whole_file
from ...text.findings import Code, Finding, Severity, printable
from ..nodes import EXAMPLE, LANGUAGES, SKIP_CLASS, code_of, problem
from .locate import declarations_above, match_line

_RESHAPING = {
    "lines",
    "start-after",
    "start-at",
    "end-before",
    "end-at",
    "prepend",
    "append",
    "dedent",
    "tab-width",
}


class TurtleAwareInclude(LiteralInclude):
    def run(self) -> list[nodes.Node]:
        if not self._is_turtle() or not self.state.document.settings.file_insertion_enabled:
            return super().run()
        path = included_path(self)
        try:
            data = path.read_bytes()
        except OSError as error:
            return [unreadable(self, files.why_unreadable(error))]
        encoding = self.options.get("encoding", self.config.source_encoding)
        decoded = files.decode(data, encoding)
        self.options["language"] = "turtle"
        self.options["encoding"] = _codec_for_sphinx(data, encoding, decoded)
        try:
            excerpt = self._excerpt(path, decoded.text) if _RESHAPING & self.options.keys() else None
        except ValueError as error:  # Such as a :start-after: that matches no line.
            return [unreadable(self, str(error))]
        result = super().run()
        if (code := code_of(result)) is None:
            return result
        code[EXAMPLE] = excerpt if excerpt and decoded.undecodable is None else whole_file(str(path), decoded)
        return result

    def _is_turtle(self) -> bool:
        if {"diff", "pyobject"} & self.options.keys() or SKIP_CLASS in self.options.get("class", ()):
            return False
        inherited = self.env.temp_data.get("highlight_language") or self.config.highlight_language
        language = self.options.get("language", inherited).lower()
        return language in LANGUAGES or (language == "default" and self.arguments[0].lower().endswith(".ttl"))

    def _excerpt(self, path: Path, text: str) -> Example:
        reader = _Reader(path, self.options, self.config, text)
        with suppress_logging():  # Sphinx's own reading gives any warning.
            shown = reader.read()[0].removesuffix("\n").split("\n")
        source, line = self.get_source_info()
        from_option = Place(str(Path(source or path).resolve()), line or 1, None)
        first = self.options["prepend"].count("\n") + 1 if self.options.get("prepend") else 0
        places = [from_option] * len(shown)
        in_file = text.split("\n")
        for index, number in zip(range(first, len(shown)), reader.numbers, strict=False):
            match = match_line(shown[index], in_file[number - 1], str(path), number)
            shown[index], places[index] = match or (shown[index], Place(str(path), number, None))
        preamble = declarations_above(in_file, reader.numbers)
        return Example(Content("\n".join(shown), preamble), str(path), tuple(places), is_excerpt=True)


class _NumberedLine(str):
    number: int


class _Reader(LiteralIncludeReader):
    """Sphinx's own filters, run on lines that know their numbers."""

    def __init__(self, path: Path, options: dict[str, Any], config: Config, text: str) -> None:
        super().__init__(path, options, config)
        self.text = text
        self.numbers: list[int] = []

    def read_file(self, filename: object, location: object = None) -> list[str]:
        lines: list[str] = []
        for number, text in enumerate(self.text.removesuffix("\n").split("\n"), 1):
            if "tab-width" in self.options:
                text = text.expandtabs(self.options["tab-width"])
            line = _NumberedLine(text + "\n")
            line.number = number
            lines.append(line)
        return lines

    def lines_filter(self, lines: list[str], location: tuple[str, int] | None = None) -> list[str]:
        lines = super().lines_filter(lines, location)
        self.numbers = [line.number for line in lines if isinstance(line, _NumberedLine)]
        return lines


def _codec_for_sphinx(data: bytes, encoding: str, decoded: files.Decoded) -> str:
    """One with which Sphinx's own reading succeeds. A file that cannot be decoded is for us to report."""
    if decoded.undecodable is not None:
        return "latin-1"
    mark, name = files.detect_encoding(data, encoding)
    return name if not mark else "utf-8-sig" if name == "utf-8" else name.removesuffix("-le").removesuffix("-be")


def included_path(directive: SphinxDirective) -> Path:
    relative, absolute = directive.env.relfn2path(directive.arguments[0])
    directive.env.note_dependency(relative)
    return Path(absolute).resolve()


def unreadable(directive: SphinxDirective, reason: str) -> problem:
    source, line = directive.get_source_info()
    message = printable(f"cannot include {directive.arguments[0]}: {reason}")
    return problem(
        finding=Finding(str(Path(source or "").resolve()), line or 1, 1, Severity.ERROR, Code.UNREADABLE, message)
    )
