"""Read the `pre` blocks and the tables of HTML, including specifications written for ReSpec or Bikeshed."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import partial
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

from ..findings import clip
from ..formats.languages import JSONLD, Language, labelled, of_file
from ..sources import files
from ..sources.example import Content, Example
from ..sources.positions import Place, Position, PositionMap, TracedText
from .blocks import SKIP, SKIP_COMMENT, PageBuilder, cannot_include
from .namespace_tables import PageRow, bindings

_BLOCKS = ("pre", "xmp", "script")
# They may name the language of the blocks inside them.
_WRAPPERS = ("div", "aside", "figure")
_NAMING_ATTRIBUTES = ("class", "highlight", "lang", "data-lang", "data-language", "data-content-type", "type")
_LANGUAGE_PREFIX = re.compile(r"^(lang(uage)?-|highlight-(source-)?|sh_|text/|application/(x-)?|brush:)")
_OTHER_LANGUAGES = {"json", "jsonld", "json-ld", "ld+json", "xml", "html", "sparql", "js", "javascript", "shex"}
_ENTITY = re.compile(r"&(#[0-9]+|#[xX][0-9a-fA-F]+|[A-Za-z][A-Za-z0-9]*);?")
# ReSpec examples that a script rewrites: **** marks emphasis, and #### a remark that is not Turtle.
_TRANSFORM_MARKS = re.compile(r"\*{4}|#{4}[^#\n]*#{4}")


def read(path: str, text: str, builder: PageBuilder) -> None:
    finder = _Finder(PositionMap(path, text), builder)
    finder.feed(text)
    finder.close()
    finder.end_block()
    if "<table" in text.lower():
        reader = _TableReader(path)
        reader.feed(text)
        builder.page.namespaces += (binding for table in reader.tables for binding in bindings(table))


@dataclass
class _Block:
    tag: str
    head: Place
    attributes: dict[str, str]
    words: set[str]
    # The words of the elements around it.
    around: set[str]
    # Its text without tags and entities. Each piece has its offset in the file.
    output: TracedText[int] = field(default_factory=TracedText)


class _Finder(HTMLParser):
    def __init__(self, file: PositionMap, builder: PageBuilder) -> None:
        super().__init__()
        self._file, self._builder = file, builder
        self._wrappers: list[set[str]] = []
        self._block: _Block | None = None
        self._follows_marker = False
        # The parser gives text with its entities replaced, so it is taken from the file, up to the next event.
        self._text_from: int | None = None

    def _offset(self) -> int:
        return self._file.offset(*self.getpos())

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._end_text()
        attributes = {name: value or "" for name, value in attrs}
        values = " ".join(attributes.get(name, "") for name in _NAMING_ATTRIBUTES).lower().replace(";", " ")
        words = {_LANGUAGE_PREFIX.sub("", word) for word in values.split()}
        if self._follows_marker:
            words.add(SKIP)
        self._follows_marker = False
        if self._block:
            if tag == "code" and not self._block.output.text.strip():
                self._block.words |= words
            elif tag == "br":
                self._block.output.write("\n", self._offset())
        elif tag in _WRAPPERS:
            self._wrappers.append(words)
        elif tag in _BLOCKS:
            around = {word for wrapper in self._wrappers for word in wrapper}
            if tag == "script" or not words.isdisjoint(_OTHER_LANGUAGES):
                around &= {SKIP}
            if tag == "xmp":
                self.set_cdata_mode(tag)
            self._block = _Block(tag, Place(self._file.path, self.getpos()[0], None), attributes, words, around)

    def handle_endtag(self, tag: str) -> None:
        self._end_text()
        if self._block and tag == self._block.tag:
            self.end_block()
        elif not self._block and tag in _WRAPPERS and self._wrappers:
            self._wrappers.pop()

    def handle_data(self, data: str) -> None:
        self._follows_marker &= not data.strip()
        if self._block and self._text_from is None:
            self._text_from = self._offset()

    def handle_comment(self, data: str) -> None:
        self._end_text()
        self._follows_marker = bool(SKIP_COMMENT.fullmatch(f"<!--{data}-->"))
        # ReSpec authors put an example in a comment, to spare themselves the entities.
        if self._block and "data-transform" in self._block.attributes:
            self._add_text(self._block, data, self._offset() + len("<!--"), has_entities=False)

    def _end_text(self) -> None:
        if self._block and self._text_from is not None:
            text = self._file.text[self._text_from : self._offset()]
            self._add_text(self._block, text, self._text_from, has_entities=self._block.tag == "pre")
        self._text_from = None

    def _add_text(self, block: _Block, text: str, start: int, *, has_entities: bool) -> None:
        if "data-transform" in block.attributes:
            text = _TRANSFORM_MARKS.sub(lambda mark: "\0" * len(mark[0]), text)
        at = 0
        for match in re.finditer(rf"\0+|{_ENTITY.pattern}" if has_entities else r"\0+", text):
            block.output.write(text[at : match.start()], start + at)
            block.output.write(unescape(match[0]).strip("\0").replace("\xa0", " "), start + match.start())
            at = match.end()
        block.output.write(text[at:], start + at)

    def end_block(self) -> None:
        self._end_text()
        block, self._block = self._block, None
        if block is None:
            return
        text, included = block.output.text, block.attributes.get("data-include")
        language = labelled(*block.words) or labelled(*block.around)
        if block.words & {"include-code", "include-raw"}:  # Bikeshed's, whose content is "key: value" lines.
            options = dict(re.findall(r"^\s*([\w-]+):\s*(.*?)\s*$", text, re.MULTILINE))
            included, language = options.get("path"), labelled(options.get("highlight", ""))
        language, is_skipped = language or of_file(included or ""), SKIP in block.words | block.around
        if not language and not is_skipped and block.tag != "script" and block.words.isdisjoint(_OTHER_LANGUAGES):
            label = next((label for label in JSONLD.subset_labels if label in block.around), "")
            language = self._builder.unlabelled(block.head, label if text.lstrip().startswith("{") else "", text)
        elif not language and not is_skipped and block.tag != "script":
            labels = (label for label in (*JSONLD.subset_labels, *JSONLD.superset_labels) if label in block.words)
            language = self._builder.unlabelled(block.head, label, text) if (label := next(labels, "")) else None
        if not language:
            return
        if is_skipped:
            self._builder.page.skipped.append(block.head)
        elif included or "src" in block.attributes:
            self._include(included or block.attributes["src"], block.head, language)
        else:
            trace = partial(_position, self._file, block.output) if text.strip() else None
            places = () if trace else (block.head,)
            # A correction would have to be written as HTML, so none is made.
            example = Example(Content(text, is_block=True), self._file.path, places, block.head, is_guessed=True)
            self._builder.offer(replace(example, trace=trace), language)

    def _include(self, name: str, head: Place, language: Language) -> None:
        path = Path(head.path).parent / name
        try:
            if "://" in name:
                raise OSError(0, "URLs are never fetched")
            example = self._builder.included(path)
        except OSError as error:
            self._builder.page.findings.append(cannot_include(head, clip(name), files.why_unreadable(error)))
        else:
            self._builder.add(replace(example, directive=head), language)


def _position(file: PositionMap, output: TracedText[int], start: int, end: int) -> Position:
    return file.position(sum(output.origin_at(start)), sum(output.origin_at(end - 1)) + 1)


class _TableReader(HTMLParser):
    def __init__(self, path: str) -> None:
        super().__init__()
        self._path = path
        self.tables: list[list[PageRow]] = []
        # The text of each cell of the current row.
        self._cells: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append([])
        elif tag == "tr" and self.tables:
            self._cells = []
            self.tables[-1].append(PageRow(Place(self._path, self.getpos()[0], None), self._cells))
        elif tag in ("td", "th"):
            self._cells.append("")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self._cells = []

    def handle_data(self, data: str) -> None:
        if self._cells:
            self._cells[-1] += data
