"""A reader's own data, in any format that the command reads."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from ..rdf.oxigraph import RdfFormat
from ..run.inputs import format_of
from ..text import files
from ..turtle.recognise import other_than_statements

# What is broken, or has no context, is still best explained as what it was meant to be.
_MEANT = {
    **dict.fromkeys(("JSON", "JSON-LD"), RdfFormat.JSON_LD),
    **dict.fromkeys(("XML", "RDF/XML"), RdfFormat.RDF_XML),
}
_ENCODING = re.compile(r"""(\A<\?xml\s[^>]*?)(encoding\s*=\s*["']([\w.-]+)["'])""")


def decode(data: bytes) -> files.Decoded:
    """XML may name its own encoding."""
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


def as_bytes(text: str) -> bytes:
    """In UTF-8, whatever its file was in. Every character keeps its place."""
    return _ENCODING.sub(lambda found: found[1] + re.sub(".", " ", found[2]), text).encode()
