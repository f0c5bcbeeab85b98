"""Read a page in any markup that needs no Sphinx."""

from __future__ import annotations

from pathlib import Path

from ..run.inputs import Markup, unreadable
from ..text import files
from ..text.example import whole_file
from .page import Page


def needs_sphinx(path: Path, markup: Markup) -> bool:
    if markup != Markup.MARKDOWN:
        return markup == Markup.REST
    from .markdown import has_myst_markup

    try:
        return has_myst_markup(files.read(path).text)
    except OSError:
        return False


def read_page(path: Path, markup: Markup, limit: int, from_sphinx: Page | None = None) -> Page:
    """With what Sphinx has found in a page of MyST, it adds the blocks that are written for other tools."""
    from . import asciidoc, html, markdown

    try:
        decoded, name = files.read(path), str(path.resolve())
    except OSError as error:
        return Page(findings=[unreadable(path, files.why_unreadable(error))])
    if markup == Markup.ASCIIDOC:
        page = asciidoc.read(name, decoded.text)
    elif markup == Markup.HTML:
        page = html.read(name, decoded.text, limit)
    else:
        page = markdown.read(name, decoded.text, limit, has_tags=markup != Markup.MARKDOWN, beside_myst=from_sphinx)
    if markup == Markup.BIKESHED:
        markdown.in_page_order(html.read(name, decoded.text, limit, page), name)
    if decoded.undecodable is not None:
        page.findings.append(whole_file(name, decoded).locate(files.encoding_fault(decoded.undecodable)))
    return page
