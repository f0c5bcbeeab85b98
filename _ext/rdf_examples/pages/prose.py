"""Tell, without parsing it, that a page of reStructuredText or Markdown has nothing to check."""

from __future__ import annotations

import re
from pathlib import Path

from ..findings.spelling import words
from ..sources import files

# Any example, role or directive of ours has one of these in it.
_SIGNS = re.compile(r"turtle|ttl|rdf|triples|(?<![a-z])nt(?![a-z])|:file:|:url:|\{\{")
# Any block that looks like Turtle has a line that starts with a name or an IRI, or a declaration. Any table of
# namespaces has an address with a separator at its end.
_LOOKS = re.compile(
    r"<pre|^[ \t>|\[]*+(?:@?prefix\s|a\s+[\w.-]*:|[\w.-]*:(?!//)[\w{][^\s:`]*+\s|<[^\s<>]*>\s|[{?]\w|\]\s)"
    r"|(?://|urn:|tag:|info:)\S*[/#:_][>`*]*(?:\]\S*|</\S*)?[ \t]*(?:\||$|  )",
    re.MULTILINE,
)
_DIRECTIVE = re.compile(r"\.\.\s+(?:\|[^|\n]*\|\s+)?([\w:.+-]+?) ?::|(?:```|~~~|:::)\s*\{\s*([^\s}]*)")
# These add no text from anywhere else. Any other may, as `include` and autodoc's do.
_SELF_CONTAINED = words(
    "admonition attention caution code code-block container contents csv-table danger deprecated epigraph error "
    "figure glossary highlight hint image important index list-table math meta note only replace rubric seealso "
    "sidebar sourcecode table tip toctree todo topic versionadded versionchanged warning"
)


def is_prose(text: str) -> bool:
    text = text.lower()
    has_signs = _SIGNS.search(text) or _LOOKS.search(text)
    return not has_signs and all(rest + myst in _SELF_CONTAINED for rest, myst in _DIRECTIVE.findall(text))


def has_only_prose(path: Path) -> bool:
    """Not if it cannot be read or decoded, for that is a finding."""
    try:
        decoded = files.read(path) if path.is_file() else None
    except OSError:
        return False
    return decoded is not None and decoded.undecodable is None and is_prose(decoded.text)
