"""Show highlighted code: our own lines in the theme's frame on a web page, and a Pygments lexer elsewhere."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

from docutils import nodes
from pygments.lexer import Lexer
from pygments.token import STANDARD_TYPES, Text
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.writers.html5 import HTML5Translator

from ...formats.languages import TURTLE_LABELS
from ...formats.turtle.tokens import scan
from ...views.finished import Views
from ...views.highlight import token_class, with_links
from ..nodes import code_lines

_SHORT_PREFIX_BLOCK = 4
_PLACEHOLDER = "RDFLINE\n"
_TYPES = {css_class: token_type for token_type, css_class in STANDARD_TYPES.items() if css_class}


def turtle_lines(builder: Builder, code: nodes.literal_block, views: Views, addresses: Mapping[str, str]) -> code_lines:
    """Return the Turtle's lines, with numbers and emphasis in Pygments' markup, which themes expect."""
    html = with_links(views.turtle_html, addresses) if addresses else views.turtle_html
    # The block's options are for the language that the author typed.
    lines, first_number = _numbered(builder, code if views.typed_jsonld is None else nodes.literal_block(), html)
    # Numbers in a column of their own cannot fold with their lines.
    if 0 < (count := views.prefix_lines) < len(lines) and first_number is None:
        block = "".join(lines[:count])
        # It starts folded if it is long, and holds nothing that the author or a finding points at.
        fold = count > _SHORT_PREFIX_BLOCK and not any(mark in block for mark in ("rdf-fault", 'class="hll"'))
        lines[:count] = [f'<span class="rdf-prefixes"{" data-fold" if fold else ""}>{block}</span>']
    # The search index gets the statements, without the namespaces above them.
    words = nodes.Text("\n".join(views.turtle.split("\n")[views.prefix_lines :]))
    return code_lines("", words, language="turtle", lines=lines, header=views.header, first_number=first_number)


def json_lines(builder: Builder, code: nodes.literal_block, views: Views) -> code_lines:
    if views.typed_jsonld is None:
        code = nodes.literal_block()
    lines, first_number = _numbered(builder, code, views.jsonld_html)
    words = [nodes.Text(views.typed_jsonld)] if views.typed_jsonld else []
    return code_lines("", *words, language="json", lines=lines, header="", first_number=first_number)


def _numbered(builder: Builder, code: nodes.literal_block, html: Sequence[str]) -> tuple[list[str], int | None]:
    """Return the lines with the block's numbers and emphasis, and the first number if the numbers go in a table."""
    options: dict[str, Any] = code.get("highlight_args", {})
    lines = [f"{line}\n" for line in html]
    first = options.get("linenostart", 1)
    in_table = bool(code.get("linenos")) and builder.config.html_codeblock_linenos_style == "table"
    if code.get("linenos") and not in_table:
        digits = len(str(first + len(lines) - 1))
        lines = [f'<span class="linenos">{number:>{digits}}</span>{line}' for number, line in enumerate(lines, first)]
    for number in set(options.get("hl_lines", ())):
        if 0 < number <= len(lines):
            lines[number - 1] = f'<span class="hll">{lines[number - 1]}</span>'
    return lines, first if in_table else None


def visit_code_lines(translator: HTML5Translator, node: code_lines) -> None:
    """Write the lines in a frame from the translator's highlighter, which a theme may have set up for its styles."""
    lines, first = node["lines"], node["first_number"]
    if first is None:
        placeholder = _PLACEHOLDER
        frame = translator.highlighter.highlight_block(placeholder, "none")
    else:
        placeholder = _PLACEHOLDER * len(lines)
        frame = translator.highlighter.highlight_block(placeholder, "none", linenos="table", linenostart=first)
    opening, found, closing = frame.partition(placeholder)
    if not found or "<pre" not in opening:
        # The empty span keeps a first line that is blank, which a parser drops straight after <pre>.
        opening, closing = '<div class="highlight"><pre><span></span>', "</pre></div>"
    before, _, after = opening.rpartition("<pre")
    attributes = ' tabindex="0"' + (f' data-header="{escape(node["header"])}"' if node["header"] else "")
    html = f"{before}<pre{attributes}{after}{''.join(lines)}{closing.rstrip()}"
    translator.body.append(f'<div class="highlight-{node["language"]} notranslate">{html}</div>')
    raise nodes.SkipNode


class TurtleLexer(Lexer):
    """Highlights Turtle in LaTeX, EPUB and fragments. It accepts any text, since the checks report the faults."""

    name = "Turtle"

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        at = 0
        for token in scan(text):
            yield at, Text, text[at : token.start]
            yield token.start, _TYPES.get(token_class(token), Text), token.text
            at = token.end
        yield at, Text, text[at:]


def install(app: Sphinx) -> None:
    for language in TURTLE_LABELS:
        app.add_lexer(language, TurtleLexer)
