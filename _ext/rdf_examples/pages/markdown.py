"""Read the code blocks of Markdown as GitHub, MkDocs, Docusaurus and Bikeshed do."""

from __future__ import annotations

import re
from functools import cache, partial

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from ..formats.languages import Language, label_pattern, labelled
from ..sources.page import Page
from ..sources.positions import Place
from . import html
from .blocks import SKIP_COMMENT, SKIP_WORD, PageBuilder, block, place_lines
from .includes import Includes
from .markdown_includes import add_with_includes, follow, has_includes, included_language
from .namespace_tables import in_pipe_tables
from .snippets import add_with_snippets, has_snippets

# MkDocs' admonitions and tabs, whose content is indented by four.
_CONTAINER = re.compile(r"(!!!|\?\?\?\+?|===[!+]*) +\S")
_LONE_TAG = re.compile(r"(</?[A-Za-z][^<>]*>\s*)+|\{/\*.*\*/\}\s*")
_EMPHASIS = re.compile(r"hl_lines|highlight|\{\s*[0-9]")
# A directive, a role of ours or a line of attributes: only MyST knows what these do.
_MYST = re.compile(r"(```|~~~|:::)\s*\{[A-Za-z][\w:.+-]*\}|\{rdf\}`|^[\s>]*\{[.#\w].*\}\s*$", re.MULTILINE)


def has_myst_markup(text: str) -> bool:
    return bool(_MYST.search(text))


def read(
    path: str,
    text: str,
    builder: PageBuilder,
    *,
    has_tags: bool = False,
    is_read_by_myst: bool = False,
    includes: Includes | None = None,
) -> None:
    """Add a page's blocks. If MyST has read the page, add only those that it cannot see.

    `has_tags` is for MDX and Bikeshed, where indentation means nothing and a tag hides no fence. `includes` is for
    MDX and Quarto.
    """
    lines, page = text.split("\n"), builder.page
    if "://" in text:
        page.namespaces += in_pipe_tables(path, lines)
    tokens = _parser(has_tags).parse(text.replace("\r", " "))
    depth = 0
    for token in tokens:
        depth += token.nesting if token.type.startswith("mkdocs") else 0
        if token.type == "fence" and token.map:
            head = Place(path, token.map[0] + 1, None)
            if includes and has_includes(token.info, token.content):
                _add_including_fence(includes, token, head, lines)
            else:
                _add_fence(builder, token, head, lines, is_read_by_myst=is_read_by_myst and not depth)
        elif includes and token.type == "inline" and token.map:
            read_page = partial(read, builder=builder, has_tags=has_tags, includes=includes)
            for number, line in enumerate(token.content.split("\n"), token.map[0] + 1):
                follow(includes, line, Place(path, number, None), read_page)
    _add_indented(builder, tokens, path, lines)
    _add_what_is_not_fenced(builder, tokens, path, lines)
    sort_entries(page, path)


def _add_fence(builder: PageBuilder, token: Token, head: Place, lines: list[str], *, is_read_by_myst: bool) -> None:
    page, label, language = builder.page, "".join(token.info.split()[:1]), _language_in(token.info)
    is_skipped = _is_marked(lines, head.line - 1) or SKIP_WORD.search(token.info)
    # MyST takes only the first word for the language.
    is_left_to_myst = is_read_by_myst and labelled(label) == language
    if not (language or is_skipped or is_left_to_myst):
        language = builder.unlabelled(head, label, token.content)
    if language and is_skipped:
        page.skipped.append(head)
    elif language and (has_snippets(token.content) or not is_left_to_myst):
        shown = token.content.removesuffix("\n").split("\n") if token.content else []
        places = place_lines(head.path, shown, lines, head.line + 1)
        example = block(head, shown, places, is_emphasised=bool(_EMPHASIS.search(token.info)))
        if not has_snippets(token.content):
            builder.offer(example, language)
        else:
            page.entries = [entry for entry in page.entries if entry.example.start[:2] != example.start[:2]]
            page.sketches = [sketch for sketch in page.sketches if sketch[0][:2] != head[:2]]
            add_with_snippets(builder, example, language)


def _add_including_fence(includes: Includes, token: Token, head: Place, lines: list[str]) -> None:
    language = _language_in(token.info) or included_language(token.info, token.content)
    if _is_marked(lines, head.line - 1) or SKIP_WORD.search(token.info):
        includes.builder.page.skipped += [head] if language else []
        return
    shown = token.content.removesuffix("\n").split("\n")
    places = place_lines(head.path, shown, lines, head.line + 1) if token.content else []
    fence = block(head, shown, places, is_emphasised=bool(_EMPHASIS.search(token.info)))
    add_with_includes(includes, fence, token.info, language)


def _language_in(info: str) -> Language | None:
    """Return the language in an info string: turtle, turtle{1}, turtle title="a" or { #id .turtle .copy }."""
    found = re.match(rf"(?i)(\{{\s*|\{{[^}}]*\s\.|\{{?\s*\.|language-)?({label_pattern()})(?![\w-])", info.strip())
    return labelled(found[2]) if found else None


def _opens_example(line: str) -> bool:
    return bool(re.match(rf"(?i)[\s>]*(```+|~~~+)[\s{{.]*({label_pattern()})\b", line))


def sort_entries(page: Page, path: str) -> None:
    """Put the examples in page order. One from another file stays after the block that it follows."""
    line, keyed = 0, []
    for entry in page.entries:
        head = entry.example.directive
        line = head.line if head and head.path == path else line
        keyed.append((line, entry))
    page.entries = [entry for _, entry in sorted(keyed, key=lambda pair: pair[0])]


def _is_marked(lines: list[str], start: int) -> bool:
    above = next((line for index in range(start - 1, -1, -1) if (line := lines[index].lstrip(" \t>"))), "")
    return bool(SKIP_COMMENT.fullmatch(above) or (above.startswith("{") and SKIP_WORD.search(above)))


def _add_indented(builder: PageBuilder, tokens: list[Token], path: str, lines: list[str]) -> None:
    for token in tokens:
        if token.type == "code_block" and token.map and not _is_marked(lines, token.map[0]):
            head, shown = Place(path, token.map[0] + 1, None), token.content.removesuffix("\n").split("\n")
            is_known = any(entry.example.start[:2] == head[:2] for entry in builder.page.entries)
            has_fence = any(map(_opens_example, shown))
            if not is_known and not has_fence and (language := builder.unlabelled(head, "", token.content)):
                builder.offer(block(head, shown, place_lines(path, shown, lines, head.line)), language)


def _add_what_is_not_fenced(builder: PageBuilder, tokens: list[Token], path: str, lines: list[str]) -> None:
    raw = [""] * len(lines)
    for token in tokens:
        if token.type in ("code_block", "html_block") and token.map and not token.content.lstrip().startswith("<!--"):
            numbers = range(*token.map)
            builder.page.unlabelled += [Place(path, n + 1, None) for n in numbers if _opens_example(lines[n])]
        if token.type == "html_block" and token.map:
            raw[slice(*token.map)] = lines[slice(*token.map)]
    if any("<pre" in line or "<table" in line for line in raw):
        html.read(path, "\n".join(raw), builder)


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
