"""Tell, without parsing it, that a page of reStructuredText or Markdown has nothing to check."""

from __future__ import annotations

import re
from pathlib import Path

from ..findings.spelling import words
from ..formats.languages import LANGUAGES, label_pattern
from ..sources import files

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
