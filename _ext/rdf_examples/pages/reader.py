"""Read a page in any markup that needs no Sphinx, or tell that it has nothing to check."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from ..findings.spelling import words
from ..formats.inputs import Markup, unreadable
from ..formats.languages import LANGUAGES, label_pattern
from ..settings import Settings
from ..sources import files
from ..sources.example import whole_file
from ..sources.page import Page
from .blocks import PageBuilder
from .includes import Includes, project_folder

# Their includes are followed by our own readers, and only inside the project.
WITH_INCLUDES = (Markup.ASCIIDOC, Markup.MDX, Markup.QUARTO)


def needs_sphinx(path: Path, markup: Markup) -> bool:
    if markup != Markup.MARKDOWN:
        return markup == Markup.REST
    from .markdown import has_myst_markup

    try:
        return has_myst_markup(files.read(path).text)
    except OSError:
        return False


def read_page(
    path: Path, markup: Markup, settings: Settings, from_sphinx: Page | None = None, folders: Sequence[Path] = ()
) -> Page:
    """Read a page. Given what Sphinx found in a MyST page, add the blocks that are written for other tools.

    `folders` are those that the command was given.
    """
    from . import asciidoc, html, markdown

    try:
        decoded, name = files.read(path), str(path.resolve())
    except OSError as error:
        return Page(findings=[unreadable(path, files.why_unreadable(error))])
    project = project_folder(Path(name), folders) if markup in WITH_INCLUDES else None
    builder = PageBuilder(page := from_sphinx or Page(), settings, project)
    if markup == Markup.ASCIIDOC:
        asciidoc.read(name, decoded.text, builder)
    elif markup == Markup.HTML:
        html.read(name, decoded.text, builder)
    else:
        has_tags, by_myst = markup in (Markup.MDX, Markup.BIKESHED), from_sphinx is not None
        includes = Includes(builder, [name]) if project else None
        markdown.read(name, decoded.text, builder, has_tags=has_tags, is_read_by_myst=by_myst, includes=includes)
    if markup == Markup.BIKESHED:
        html.read(name, decoded.text, builder)
        markdown.sort_entries(page, name)
    if decoded.undecodable is not None:
        page.findings.append(whole_file(name, decoded).locate(files.encoding_fault(decoded.undecodable)))
    return page


# Our own markup, text from elsewhere, HTML, or a table of namespaces, which has an address that ends in a separator.
_SIGNS = r"rdf|:file:|:url:|\{\{|<pre|(?://|urn:|tag:|info:)\S*[/#:_][>`*]*(?:\]\S*|</\S*)?[ \t]*(?:\||$|  )"
_DIRECTIVE = re.compile(r"\.\.\s+(?:\|[^|\n]*\|\s+)?([\w:.+-]+?) ?::|(?:```|~~~|:::)\s*\{\s*([^\s}]*)")
# These directives add no text from anywhere else. Any other may, as `include` and autodoc's do.
_SELF_CONTAINED = words(
    "admonition attention caution code code-block container contents csv-table danger deprecated epigraph error "
    "figure glossary highlight hint image important index list-table math meta note only replace rubric seealso "
    "sidebar sourcecode table tip toctree todo topic versionadded versionchanged warning"
)


def is_prose(text: str) -> bool:
    """Tell, without parsing it, whether a page of reStructuredText or Markdown has nothing to check."""
    text = text.lower()
    signs = (label_pattern(), _SIGNS, *(language.signs for language in LANGUAGES))
    has_signs = any(re.search(sign, text, re.MULTILINE) for sign in signs)
    return not has_signs and all(rest + myst in _SELF_CONTAINED for rest, myst in _DIRECTIVE.findall(text))


def has_only_prose(path: Path) -> bool:
    """Tell whether a file has nothing to check. One that cannot be read or decoded has a finding."""
    try:
        decoded = files.read(path) if path.is_file() else None
    except OSError:
        return False
    return decoded is not None and decoded.undecodable is None and is_prose(decoded.text)
