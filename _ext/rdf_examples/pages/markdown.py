"""Fences in Markdown, as GitHub, MkDocs, Docusaurus and Bikeshed read them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from ..sources.example import Place
from . import html
from .blocks import block, place_lines
from .namespace_tables import in_pipe_tables
from .page import LANGUAGES, SKIP_COMMENT, SKIP_WORD, Page
from .snippets import add_with_snippets, has_snippets

# MkDocs' admonitions and tabs, whose content is indented by four.
_CONTAINER = re.compile(r"(!!!|\?\?\?\+?|===[!+]*) +\S")
_LONE_TAG = re.compile(r"(</?[A-Za-z][^<>]*>\s*)+|\{/\*.*\*/\}\s*")
# turtle, turtle{1}, turtle title="a", { .turtle } and { #id .turtle .copy }.
_TURTLE_INFO = re.compile(r"(\{\s*|\{[^}]*\s\.|\{?\s*\.|language-)?(turtle|ttl)(?![\w-])", re.IGNORECASE)
_TURTLE_FENCE = re.compile(r"^[\s>]*(```+|~~~+)[\s{.]*(turtle|ttl)\b", re.IGNORECASE)
_EMPHASIS = re.compile(r"hl_lines|highlight|\{\s*[0-9]")
# A directive, a role of ours or a line of attributes: only MyST knows what these do.
_MYST = re.compile(r"(```|~~~|:::)\s*\{[A-Za-z][\w:.+-]*\}|\{rdf\}`|^[\s>]*\{[.#\w].*\}\s*$", re.MULTILINE)


class _Fence(NamedTuple):
    token: Token
    line: int
    is_skipped: bool
    # Whether MyST, too, takes it for a block in its language.
    is_myst: bool


def has_myst_markup(text: str) -> bool:
    return bool(_MYST.search(text))


def read(
    path: str, text: str, limit: int, page: Page, *, has_tags: bool = False, is_read_by_myst: bool = False
) -> Page:
    """`has_tags` is for MDX and Bikeshed, where indentation means nothing and a tag hides no fence.

    What MyST has found on the page is kept, and what it cannot see is added.
    """
    lines = text.split("\n")
    if "://" in text:
        page.namespaces += in_pipe_tables(path, lines)
    tokens = _parser(has_tags).parse(text.replace("\r", " "))
    for token, line, is_skipped, is_myst in _fences(tokens, lines):
        head, is_left_to_myst = Place(path, line, None), is_myst and is_read_by_myst
        if not _TURTLE_INFO.match(token.info.strip()):
            language = "".join(token.info.split()[:1])
            if is_skipped or is_left_to_myst or not page.takes_unlabelled(head, language, token.content):
                continue
        if is_skipped:
            page.skipped.append(head)
        elif has_snippets(token.content) or not is_left_to_myst:
            shown = token.content.removesuffix("\n").split("\n") if token.content else []
            example = block(
                head, shown, place_lines(path, shown, lines, line + 1), is_emphasised=bool(_EMPHASIS.search(token.info))
            )
            if not has_snippets(token.content):
                page.offer(example)
            else:
                page.entries = [entry for entry in page.entries if entry.example.start[:2] != example.start[:2]]
                page.sketches = [sketch for sketch in page.sketches if sketch[0][:2] != head[:2]]
                add_with_snippets(page, example, limit)
    _add_indented(page, tokens, path, lines)
    _add_what_is_not_fenced(page, tokens, path, lines, limit)
    return in_page_order(page, path)


def in_page_order(page: Page, path: str) -> Page:
    """What comes from another file stays after the block that it follows."""
    line, keyed = 0, []
    for entry in page.entries:
        head = entry.example.directive
        line = head.line if head and head.path == path else line
        keyed.append((line, entry))
    page.entries = [entry for _, entry in sorted(keyed, key=lambda pair: pair[0])]
    return page


def _fences(tokens: list[Token], lines: list[str]) -> Iterator[_Fence]:
    depth = 0
    for token in tokens:
        depth += token.nesting if token.type.startswith("mkdocs") else 0
        if token.type == "fence" and token.map:
            start = token.map[0]
            language = "".join(token.info.lower().split()[:1])
            is_myst = not depth and (language in LANGUAGES or not _TURTLE_INFO.match(token.info.strip()))
            yield _Fence(token, start + 1, _is_marked(lines, start) or bool(SKIP_WORD.search(token.info)), is_myst)


def _is_marked(lines: list[str], start: int) -> bool:
    above = next((line for index in range(start - 1, -1, -1) if (line := lines[index].lstrip(" \t>"))), "")
    return bool(SKIP_COMMENT.fullmatch(above) or (above.startswith("{") and SKIP_WORD.search(above)))


def _add_indented(page: Page, tokens: list[Token], path: str, lines: list[str]) -> None:
    for token in tokens:
        if token.type == "code_block" and token.map and not _is_marked(lines, token.map[0]):
            head, shown = Place(path, token.map[0] + 1, None), token.content.removesuffix("\n").split("\n")
            is_known = any(entry.example.start[:2] == head[:2] for entry in page.entries)
            has_fence = any(map(_TURTLE_FENCE.match, shown))
            if not is_known and not has_fence and page.takes_unlabelled(head, "", token.content):
                page.offer(block(head, shown, place_lines(path, shown, lines, head.line)))


def _add_what_is_not_fenced(page: Page, tokens: list[Token], path: str, lines: list[str], limit: int) -> None:
    raw = [""] * len(lines)
    for token in tokens:
        if token.type in ("code_block", "html_block") and token.map and not token.content.lstrip().startswith("<!--"):
            numbers = range(*token.map)
            page.unlabelled += [Place(path, n + 1, None) for n in numbers if _TURTLE_FENCE.match(lines[n])]
        if token.type == "html_block" and token.map:
            raw[slice(*token.map)] = lines[slice(*token.map)]
    if any("<pre" in line or "<table" in line for line in raw):
        html.read(path, "\n".join(raw), limit, page)


@cache
def _parser(has_tags: bool) -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": 200}).disable("inline")
    parser.use(front_matter_plugin).use(deflist_plugin).use(footnote_plugin, move_to_end=False)
    interrupts = ["paragraph", "reference", "blockquote", "list"]
    parser.block.ruler.before("fence", "mkdocs", _container, {"alt": interrupts})
    if has_tags:
        parser.block.ruler.before("fence", "tag", _lone_tag, {"alt": interrupts})
        parser.disable(["code", "html_block"])
    return parser


def _line(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]


def _container(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    if state.is_code_block(start) or not _CONTAINER.match(_line(state, start)):
        return False
    if silent:
        return True
    indent, last = state.sCount[start] + 4, start + 1
    while last < end and (state.isEmpty(last) or state.sCount[last] >= indent):
        last += 1
    outer = state.blkIndent, state.lineMax
    state.blkIndent, state.lineMax = indent, last
    state.push("mkdocs_open", "div", 1)
    state.md.block.tokenize(state, start + 1, last)
    state.push("mkdocs_close", "div", -1)
    state.blkIndent, state.lineMax = outer
    state.line = last
    return True


def _lone_tag(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    if not _LONE_TAG.fullmatch(_line(state, start)):
        return False
    state.line = state.line if silent else start + 1
    return True
