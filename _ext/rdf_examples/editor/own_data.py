"""A reader's own data, in any format that the command reads."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..findings import Finding, Message, clip
from ..formats.inputs import format_of
from ..formats.jsonld.copies import ContextFile, Contexts, MissingContext
from ..formats.turtle.recognise import other_than_statements
from ..rdf.oxigraph import RdfFormat
from ..sources import files
from ..sources.positions import FaultyFile, PositionMap

# A text that is broken, or has no context, is still reported in the format that it was meant to be.
_MEANT = {
    **dict.fromkeys(("JSON", "JSON-LD"), RdfFormat.JSON_LD),
    **dict.fromkeys(("XML", "RDF/XML"), RdfFormat.RDF_XML),
}
_ENCODING = re.compile(r"""(\A<\?xml\s[^>]*?)(encoding\s*=\s*["']([\w.-]+)["'])""")


def decode(data: bytes) -> files.Decoded:
    """Decode a file, using the encoding that it declares if it is XML."""
    decoded = files.decode(data)
    if declared := _ENCODING.match(decoded.text):
        with suppress(LookupError, ValueError):
            other = files.decode(data, declared[3])
            return other if other.text.startswith("<?xml") else decoded
    return decoded


def format_of_text(text: str, file_name: str) -> RdfFormat:
    if not text.strip():
        return RdfFormat.TURTLE
    return format_of(Path(file_name), text) or _MEANT.get(other_than_statements(text) or "", RdfFormat.TURTLE)


def with_copies(of_site: Contexts, of_reader: Mapping[str, str]) -> Contexts:
    """Add the reader's copies of contexts to the site's. In a browser, a copy's address serves as its path."""
    copies = (ContextFile(address, text.encode(), address) for address, text in of_reader.items())
    return replace(of_site, copies=(*copies, *of_site.copies))


def context_at_fault(error: FaultyFile, name: str) -> str | None:
    """Return the address of the context for which the reader needs a copy, or a better one."""
    if isinstance(error, MissingContext):
        return error.address
    return next((finding.path for finding in error.findings if finding.path != name), None)


def in_text(finding: Finding, source: PositionMap) -> Finding:
    """Move a finding in a context to where the reader's text names that context, since they see only that text."""
    if finding.path == source.path:
        return finding
    start = source.text.find(finding.path)
    place, column, *_ = source.position(start)
    template = "at line {line} of the context {path}: {message}"
    message = Message(template, line=finding.line, path=clip(finding.path, 200), message=finding.message)
    width = len(finding.path) if start >= 0 else 1
    return replace(finding, line=place.line, column=column + 1, width=width, message=message)


def as_bytes(text: str) -> bytes:
    """Encode a text as UTF-8, blanking any XML encoding declaration so that every character keeps its offset."""
    return _ENCODING.sub(lambda found: found[1] + re.sub(".", " ", found[2]), text).encode()
