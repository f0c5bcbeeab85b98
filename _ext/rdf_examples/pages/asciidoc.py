"""Read the listings of AsciiDoc: `[source,turtle]`, and those with no language. Follow its includes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..formats.inputs import Markup
from ..formats.languages import labelled, of_file
from ..sources.example import Example
from .asciidoc_attributes import ENTRY, REFERENCE, Attributes, named_options, substitutions
from .asciidoc_includes import INCLUDE, selected, target_path
from .blocks import SKIP_COMMENT, SKIP_WORD, NotFollowed, PageBuilder, block
from .includes import Includes, Line, lines_of
from .namespace_tables import in_pipe_tables

_HEAD = re.compile(r"\[(?:(?:source|listing|literal)[^,\]]*|(?=,))(?:,\s*([\w+-]*)(?![\w=]))?.*\]\s*", re.IGNORECASE)
_DELIMITER = re.compile(r"-{4,}|\.{4,}|```")
_FENCE = re.compile(r"```\s*([\w+-]+)\s*")
# A title, an anchor or more attributes may stand between the head and the block.
_MORE_HEAD = re.compile(r"\.[^.\s]|\[.*\]\s*$")
_CALLOUTS = re.compile(r"(\s+<(\d+|\.)>)+\s*$")
_CONDITIONAL = re.compile(r"(ifdef|ifndef|ifeval|endif)::([^\s\[]*)\[(.*)\]\s*")
_COMMENT_BLOCK = re.compile(r"/{4,}")
_DECLARATION = re.compile(r"\s*@?(prefix|base)\s", re.IGNORECASE)


class _Listing(NamedTuple):
    # None for a source block that takes the page's `source-language`.
    label: str | None
    # The indexes of its first line, and of the lines of its text.
    head: int
    start: int
    end: int


class _Failed(Exception):
    """A listing's text is unknown, because of this line."""

    def __init__(self, line: Line, error: OSError) -> None:
        self.line, self.error = line, error


def read(path: str, text: str, builder: PageBuilder) -> None:
    builder.page.namespaces += in_pipe_tables(path, text.split("\n"))
    _Reader(path, builder).read(lines_of(path, text))


class _Reader:
    """Reads a page and the pages that it includes, in order, since an attribute holds from its entry on."""

    def __init__(self, path: str, builder: PageBuilder) -> None:
        self._builder, self._includes = builder, Includes(builder, [path])
        self._attributes = Attributes(Path(path), builder.project or Path(path).parent)

    def read(self, lines: Sequence[Line]) -> None:
        """Add the listings. Those under a false condition are checked too, since some build shows them."""
        texts = [line.text for line in lines]
        conditions: list[bool] = []
        for part in _parts(texts):
            if isinstance(part, _Listing):
                self._add_listing(part, lines)
                continue
            line = lines[part]
            if conditional := _CONDITIONAL.fullmatch(line.text):
                line = line._replace(text=self._apply(conditional, conditions))
            if INCLUDE.fullmatch(line.text):
                self._include_page(line)
            elif all(conditions):
                self._attributes.enter(_with_continuations(line.text, texts, part))

    def _apply(self, conditional: re.Match[str], conditions: list[bool]) -> str:
        """Open or close a condition. Return the text of a one-line conditional that holds."""
        directive, names, text = conditional.groups()
        if directive == "endif":
            del conditions[-1:]
        elif directive == "ifeval":
            conditions.append(True)
        elif not text:
            conditions.append(self._attributes.holds(directive, names))
        elif self._attributes.holds(directive, names):
            return text
        return ""

    def _included(self, line: Line) -> tuple[Example, list[Line]] | None:
        """Return the file that a line includes and the chosen lines, or None for a missing optional file."""
        include = INCLUDE.fullmatch(line.text)
        assert include
        target, options = self._attributes.expand(include[1]), named_options(self._attributes.expand(include[2]))
        try:
            whole = self._includes.read(target_path(target, Path(line.place.path)))
        except FileNotFoundError:
            if "optional" in options.get("opts", options.get("options", "")):
                return None
            raise
        if "lines" in options:
            self._builder.page.numbered_files.append(whole.path)
        return whole, selected(lines_of(whole.path, whole.content.text), options)

    def _include_page(self, line: Line) -> None:
        try:
            included = self._included(line)
        except OSError as error:
            self._includes.report(line.place, _target(line), error, is_example=False)
            return
        if not included or included[0].path in self._includes.open_pages:
            return
        whole, lines = included
        is_whole = len(lines) == len(lines_of(whole.path, whole.content.text))
        if is_whole and whole.path.endswith(Markup.ASCIIDOC.value):
            self._builder.page.skipped_files.append(whole.path)
            self._builder.page.namespaces += in_pipe_tables(whole.path, [line.text for line in lines])
        with self._includes.inside(whole):
            self.read(lines)

    def _preprocessed(self, lines: Sequence[Line], wholes: list[Example]) -> Iterator[Line]:
        """Yield a listing's lines with its conditionals and includes applied, and add the files to `wholes`."""
        conditions: list[bool] = []
        for line in lines:
            if conditional := _CONDITIONAL.fullmatch(line.text):
                if conditional[1] == "ifeval":
                    raise _Failed(line, NotFollowed("it is not evaluated"))
                if not (text := self._apply(conditional, conditions)):
                    continue
                line = Line(text, line.place._replace(margin=None))
            if not all(conditions):
                continue
            if not INCLUDE.fullmatch(line.text):
                yield line
                continue
            try:
                included = self._included(line)
            except OSError as error:
                raise _Failed(line, error) from error
            if included:
                wholes.append(included[0])
                yield from included[1]

    def _add_listing(self, listing: _Listing, lines: Sequence[Line]) -> None:
        page, own, wholes = self._builder.page, lines[listing.start : listing.end], list[Example]()
        head = lines[listing.head].place._replace(margin=None)
        above = [line.text for line in lines[max(listing.head - 1, 0) : listing.start]]
        options = ",".join(text for text in above if text.startswith("["))
        label = self._attributes.values.get("source-language", "").lower() if listing.label is None else listing.label
        is_one_include = len(own) == 1 and INCLUDE.fullmatch(own[0].text)
        language = labelled(label) or (of_file(_target(own[0])) if is_one_include and not label else None)
        if SKIP_WORD.search(options) or any(map(SKIP_COMMENT.fullmatch, above)):
            page.skipped += [head] if language else []
            with suppress(_Failed):
                list(self._preprocessed(own, wholes))
            page.skipped_files += [whole.path for whole in wholes]
            return
        try:
            own = list(self._preprocessed(own, wholes))
        except _Failed as failed:
            if language or self._builder.unlabelled(head, label, ""):
                self._includes.report(failed.line.place, _target(failed.line), failed.error, is_example=True)
            return
        subs = named_options(options).get("subs", "")
        shown = self._attributes.substituted([line._replace(text=_without_callouts(line.text)) for line in own], subs)
        language = language or self._builder.unlabelled(head, label, "\n".join(line.text for line in shown))
        if not language:
            return
        declarations = "\n".join(line.text for line in shown if _DECLARATION.match(line.text))
        if "attributes" in substitutions(subs) and (unknown := REFERENCE.search(declarations)):
            page.unread.append((head, f"the attribute {unknown[2]} is not defined"))
            page.skipped_files += [whole.path for whole in wholes if unknown[0] in whole.content.text]
        else:
            self._includes.add(block(head, [], [], is_emphasised="highlight" in options), shown, wholes, language)


def _target(line: Line) -> str:
    return line.text.partition("[")[0].removeprefix("include::")


def _without_callouts(text: str) -> str:
    return _CALLOUTS.sub("", text) if re.search(r"[.;,\[\]()](\s+<[\d.]+>)+\s*$", text) else text


def _with_continuations(text: str, lines: Sequence[str], index: int) -> str:
    """Join an attribute's entry to the lines on which its value continues."""
    while text.endswith(" \\") and index + 1 < len(lines) and ENTRY.match(text):
        index += 1
        text = text.removesuffix("\\") + lines[index].strip()
    return text


def _parts(lines: Sequence[str]) -> Iterator[_Listing | int]:
    """Yield each listing, and the index of each line outside the listings and comment blocks."""
    index = 0
    while index < len(lines):
        line, listing = lines[index].rstrip(), None
        if _COMMENT_BLOCK.fullmatch(line):
            index = _next(lines, index + 1, line)
        elif head := _HEAD.fullmatch(line):
            start = next((at for at in range(index + 1, len(lines)) if not _MORE_HEAD.match(lines[at])), len(lines))
            unnamed = None if line.startswith("[source") else ""
            listing = _Listing(head[1].lower() if head[1] else unnamed, index, *_extent(lines, start))
        elif fence := _FENCE.fullmatch(line):
            listing = _Listing(fence[1].lower(), index, index + 1, _next(lines, index + 1, "```"))
        elif _DELIMITER.fullmatch(line) and not _is_underline(lines, index):
            listing = _Listing("", index, *_extent(lines, index))
        elif line.startswith((" ", "\t")) and not (index and lines[index - 1].strip()):  # It is a literal paragraph.
            listing = _Listing("", index, index, _next(lines, index, ""))
        else:
            yield index
        if listing:
            yield listing
        index = (listing.end if listing else index) + 1


def _is_underline(lines: Sequence[str], index: int) -> bool:
    """Tell whether a line underlines an old-style heading, and so is about as long as the line above it."""
    above = lines[index - 1].rstrip() if index else ""
    return (
        lines[index][0] == "-"
        and above[:1].isalnum()
        and above[-1] not in ":."
        and abs(len(above) - len(lines[index])) < 2
    )


def _extent(lines: Sequence[str], start: int) -> tuple[int, int]:
    """Return the start and end of a block's text. With no delimiter, the block is the paragraph."""
    first = lines[start].rstrip() if start < len(lines) else ""
    closer = first if _DELIMITER.fullmatch(first) or first == "--" else ""
    return start + bool(closer), _next(lines, start + bool(closer), closer)


def _next(lines: Sequence[str], start: int, wanted: str) -> int:
    return next((at for at in range(start, len(lines)) if lines[at].rstrip() == wanted), len(lines))
