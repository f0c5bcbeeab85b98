"""Read a page in any markup that needs no Sphinx."""

from __future__ import annotations

from pathlib import Path

from ..formats.inputs import Markup, unreadable
from ..settings import Settings
from ..sources import files
from ..sources.example import whole_file
from ..sources.page import Page
from .blocks import PageBuilder


def needs_sphinx(path: Path, markup: Markup) -> bool:
    if markup != Markup.MARKDOWN:
        return markup == Markup.REST
    from .markdown import has_myst_markup

    try:
        return has_myst_markup(files.read(path).text)
    except OSError:
        return False


def read_page(path: Path, markup: Markup, settings: Settings, from_sphinx: Page | None = None) -> Page:
    """Read a page. Given what Sphinx found in a MyST page, add the blocks that are written for other tools."""
    from . import asciidoc, html, markdown

    try:
        decoded, name = files.read(path), str(path.resolve())
    except OSError as error:
        return Page(findings=[unreadable(path, files.why_unreadable(error))])
    builder = PageBuilder(page := from_sphinx or Page(), settings)
    if markup == Markup.ASCIIDOC:
        asciidoc.read(name, decoded.text, builder)
    elif markup == Markup.HTML:
        html.read(name, decoded.text, builder)
    else:
        has_tags = markup != Markup.MARKDOWN
        markdown.read(name, decoded.text, builder, has_tags=has_tags, is_read_by_myst=from_sphinx is not None)
    if markup == Markup.BIKESHED:
        html.read(name, decoded.text, builder)
        markdown.sort_entries(page, name)
    if decoded.undecodable is not None:
        page.findings.append(whole_file(name, decoded).locate(files.encoding_fault(decoded.undecodable)))
    return page
