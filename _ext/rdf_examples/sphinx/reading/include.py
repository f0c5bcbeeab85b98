"""`literalinclude`, extended to record which lines of an example's file it took."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.config import Config
from sphinx.directives.code import LiteralInclude, LiteralIncludeReader, container_wrapper
from sphinx.util.docutils import SphinxDirective
from sphinx.util.logging import suppress_logging

from ...findings import printable
from ...findings.spelling import words
from ...formats.languages import Language, labelled, of_file
from ...formats.turtle.prefix_use import declarations_above
from ...pages.blocks import SKIP, cannot_include
from ...sources import files
from ...sources.example import Content, Example, whole_file
from ...sources.positions import Place
from ..config import size_limit
from ..nodes import carry, problem
from ..store import page_of
from .matching import FileLine, match_line

_RESHAPING = words("lines start-after start-at end-before end-at prepend append dedent tab-width")


def language_of(label: str, file: str) -> Language | None:
    """Return a block's language by its label, or under Sphinx's default label by the file that it includes."""
    return of_file(file.lower()) if label == "default" else labelled(label)


class ExampleInclude(LiteralInclude):
    def run(self) -> list[nodes.Node]:
        if not (language := self._language()) or not self.state.document.settings.file_insertion_enabled:
            return self._as_usual()
        path = included_path(self)
        encoding = self.options.get("encoding", self.config.source_encoding)
        is_excerpt = bool(_RESHAPING & self.options.keys())
        try:
            # An excerpt of a huge file may well be small.
            decoded = files.read(path, encoding, None if is_excerpt else size_limit(self.config))
            with path.open("rb") as stream:
                self.options["encoding"] = _codec_for_sphinx(stream.read(4), encoding, decoded)
            excerpt = self._excerpt(path, decoded.text) if is_excerpt else None
        except OSError as error:
            return [unreadable(self, files.why_unreadable(error))]
        except ValueError as error:  # Such as a :start-after: that matches no line.
            return [unreadable(self, str(error))]
        self.options["language"] = language.name
        result = self._stand_in() if decoded.is_too_large else self._as_usual()
        carry(result, excerpt if excerpt and decoded.undecodable is None else whole_file(str(path), decoded))
        return result

    def _as_usual(self) -> list[nodes.Node]:
        result = super().run()
        # A correction renumbers the emphasis of an example, but of no other block.
        if "lines" in self.options or ("emphasize-lines" in self.options and not self._language()):
            page_of(self.env).numbered_files.append(str(included_path(self)))
        return result

    def _stand_in(self) -> list[nodes.Node]:
        code = nodes.literal_block("", "", language=self.options["language"], classes=self.options.get("class", []))
        self.set_source_info(code)
        caption = self.options.get("caption")
        outer = code if caption is None else container_wrapper(self, code, caption or self.arguments[0])
        self.add_name(outer)
        return [outer]

    def _language(self) -> Language | None:
        if {"diff", "pyobject"} & self.options.keys() or SKIP in self.options.get("class", ()):
            return None
        # Sphinx 8.2 renamed it.
        current = self.env.current_document if hasattr(self.env, "current_document") else self.env.temp_data
        inherited = current.get("highlight_language") or self.config.highlight_language
        return language_of(self.options.get("language", inherited), self.arguments[0])

    def _excerpt(self, path: Path, text: str) -> Example:
        reader = _NumberingReader(path, self.options, self.config, text)
        with suppress_logging():  # Sphinx's own reading gives any warning.
            shown = reader.read()[0].removesuffix("\n").split("\n")
        source, line = self.get_source_info()
        from_option = Place(str(Path(source or path).resolve()), line or 1, None)
        first = self.options["prepend"].count("\n") + 1 if self.options.get("prepend") else 0
        places = [from_option] * len(shown)
        in_file = text.split("\n")
        for index, number in zip(range(first, len(shown)), reader.numbers, strict=False):
            matches = match_line(shown[index], FileLine(number, in_file[number - 1]), str(path))
            shown[index], places[index] = matches[-1] if matches else (shown[index], Place(str(path), number, None))
        preamble = declarations_above(in_file, reader.numbers)
        return Example(Content("\n".join(shown), preamble), str(path), tuple(places), is_excerpt=True)


class _NumberedLine(str):
    number: int


class _NumberingReader(LiteralIncludeReader):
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
    """Return a codec with which Sphinx's own reading succeeds. We report an undecodable file ourselves."""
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
    place = Place(str(Path(source or "").resolve()), line or 1, None)
    return problem(finding=cannot_include(place, printable(directive.arguments[0]), printable(reason)))
