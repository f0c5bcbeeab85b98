"""The `pre` blocks of HTML, and of specifications written for ReSpec or Bikeshed."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

from ..findings import Code, Finding, Severity, clip
from ..sources import files
from ..sources.example import Content, MappedExample, Place, Spot, whole_file
from .html_tables import html_tables
from .namespace_tables import bindings
from .page import LANGUAGES, SKIP, SKIP_COMMENT, Page

_BLOCKS = ("pre", "xmp", "script")
# They may name the language of the blocks inside them.
_WRAPPERS = ("div", "aside", "figure")
_NAMING_ATTRIBUTES = ("class", "highlight", "lang", "data-lang", "data-language", "data-content-type", "type")
_LANGUAGE_PREFIX = re.compile(r"^(lang(uage)?-|highlight-(source-)?|sh_|text/|application/(x-)?|brush:)")
_OTHER_LANGUAGES = {"json", "jsonld", "json-ld", "ld+json", "xml", "html", "sparql", "js", "javascript", "shex"}
_ENTITY = re.compile(r"&(#[0-9]+|#[xX][0-9a-fA-F]+|[A-Za-z][A-Za-z0-9]*);?")
# ReSpec examples that a script rewrites: **** marks emphasis, and #### a remark that is not Turtle.
_TRANSFORM_MARKS = re.compile(r"\*{4}|#{4}[^#\n]*#{4}")


def read(path: str, text: str, limit: int, page: Page) -> Page:
    finder = _Finder(path, text, limit, page)
    finder.feed(text)
    finder.close()
    finder.end_block()
    if "<table" in text.lower():
        page.namespaces += (binding for table in html_tables(path, text) for binding in bindings(table))
    return page


@dataclass
class _Block:
    tag: str
    head: Place
    attributes: dict[str, str]
    words: set[str]
    is_skipped: bool
    pieces: list[str] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    length: int = 0


class _Finder(HTMLParser):
    def __init__(self, path: str, text: str, limit: int, page: Page) -> None:
        super().__init__()
        self._path, self._lines, self._limit, self.page = path, text.split("\n"), limit, page
        self._wrappers: list[set[str]] = []
        self._block: _Block | None = None
        self._follows_marker = False
        # The parser gives text with its entities replaced, so it is taken from the file, up to the next event.
        self._text_from: tuple[int, int] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._end_text()
        attributes = {name: value or "" for name, value in attrs}
        values = " ".join(attributes.get(name, "") for name in _NAMING_ATTRIBUTES).lower().replace(";", " ")
        words = {_LANGUAGE_PREFIX.sub("", word) for word in values.split()} | (
            {SKIP} if self._follows_marker else set()
        )
        self._follows_marker = False
        if self._block:
            self._block.words |= words if tag == "code" and not "".join(self._block.pieces).strip() else set()
            if tag == "br":
                self._add("\n", *self.getpos())
        elif tag in _WRAPPERS:
            self._wrappers.append(words)
        elif tag in _BLOCKS:
            around = {word for wrapper in self._wrappers for word in wrapper}
            inherited = around & {*LANGUAGES} if tag != "script" and words.isdisjoint(_OTHER_LANGUAGES) else set()
            head = Place(self._path, self.getpos()[0], None)
            if tag == "xmp":
                self.set_cdata_mode(tag)
            self._block = _Block(tag, head, attributes, words | inherited, SKIP in around)

    def handle_endtag(self, tag: str) -> None:
        self._end_text()
        if self._block and tag == self._block.tag:
            self.end_block()
        elif not self._block and tag in _WRAPPERS and self._wrappers:
            self._wrappers.pop()

    def handle_data(self, data: str) -> None:
        self._follows_marker &= not data.strip()
        if self._block and self._text_from is None:
            self._text_from = self.getpos()

    def handle_comment(self, data: str) -> None:
        self._end_text()
        self._follows_marker = bool(SKIP_COMMENT.fullmatch(f"<!--{data}-->"))
        # ReSpec authors put an example in a comment, to spare themselves the entities.
        if self._block and "data-transform" in self._block.attributes:
            line, column = self.getpos()
            self._add_text(data, line, column + len("<!--"), has_entities=False)

    def _end_text(self) -> None:
        if self._block and self._text_from:
            (first, start), (last, end) = self._text_from, self.getpos()
            lines = self._lines[first - 1 : last]
            lines[-1] = lines[-1][:end]
            self._add_text("\n".join(lines)[start:], first, start, has_entities=self._block.tag == "pre")
        self._text_from = None

    def _add_text(self, text: str, line: int, column: int, *, has_entities: bool) -> None:
        assert self._block
        if "data-transform" in self._block.attributes:
            text = _TRANSFORM_MARKS.sub(lambda mark: "\0" * len(mark[0]), text)
        for part in re.findall(r".*\n|.+", text):
            at = 0
            for match in re.finditer(rf"\0+|{_ENTITY.pattern}" if has_entities else r"\0+", part):
                self._add(part[at : match.start()], line, column + at)
                self._add(unescape(match[0]).strip("\0").replace("\xa0", " "), line, column + match.start())
                at = match.end()
            self._add(part[at:], line, column + at)
            line, column = line + 1, 0

    def _add(self, text: str, line: int, column: int) -> None:
        assert self._block
        if text:
            self._block.spots.append(Spot(self._block.length, line, column, self._lines[line - 1]))
            self._block.pieces.append(text)
            self._block.length += len(text)

    def end_block(self) -> None:
        self._end_text()
        block, self._block = self._block, None
        if block is None:
            return
        text = "".join(block.pieces)
        included = block.attributes.get("data-include")
        is_turtle = not block.words.isdisjoint(LANGUAGES)
        if block.words & {"include-code", "include-raw"}:  # Bikeshed's, whose content is "key: value" lines.
            options = dict(re.findall(r"^\s*([\w-]+):\s*(.*?)\s*$", text, re.MULTILINE))
            included, is_turtle = options.get("path"), options.get("highlight") in LANGUAGES
        is_skipped = block.is_skipped or SKIP in block.words
        if not is_turtle and not (included or "").endswith(".ttl"):
            is_vague = block.tag != "script" and block.words.isdisjoint(_OTHER_LANGUAGES) and not is_skipped
            if not (is_vague and self.page.takes_unlabelled(block.head, "", text)):
                return
        if is_skipped:
            self.page.skipped.append(block.head)
        elif included or "src" in block.attributes:
            self._include(included or block.attributes["src"], block.head)
        else:
            spots = tuple(block.spots) if text.strip() else (Spot(0, block.head.line, 0, ""),)
            content = Content(text, is_block=True)
            # A correction would have to be written as HTML, so none is made.
            self.page.offer(MappedExample(content, self._path, directive=block.head, is_guessed=True, spots=spots))

    def _include(self, name: str, head: Place) -> None:
        path = Path(self._path).parent / name
        try:
            if "://" in name:
                raise OSError(0, "nothing is ever fetched")
            example = whole_file(str(path.resolve()), files.read(path, limit=self._limit))
        except OSError as error:
            message = f"cannot include {clip(name)}: {files.why_unreadable(error)}"
            self.page.findings.append(Finding(head.path, head.line, 1, Severity.ERROR, Code.UNREADABLE, message))
        else:
            self.page.add(replace(example, directive=head))
