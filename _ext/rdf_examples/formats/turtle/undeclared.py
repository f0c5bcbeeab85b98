"""A prefix that is not declared, and the edit that declares it."""

from __future__ import annotations

from ...findings import Code, Edit, Fault, Message, clip, line_at
from ...rdf.well_known import WELL_KNOWN
from .document import Document
from .tokens import Token

# A name with one of these prefixes is an IRI that has lost its angle brackets.
IRI_SCHEMES = ("urn", "mailto", "tel", "http", "https")


def undeclared_prefix(document: Document, prefix: str, token: Token) -> Fault:
    """Report an undeclared prefix from the text alone. `checks.prefixes` adds what the vocabularies and page tell."""
    hint = f"add a line like this, with its namespace: @prefix {clip(prefix)}: <{WELL_KNOWN.get(prefix, '...')}> ."
    if prefix in IRI_SCHEMES:
        hint = f"if this is a whole IRI, put it in angle brackets: <{clip(token.text)}>"
    for declaration in reversed(document.declarations):
        if declaration.prefix == prefix and declaration.token:
            hint = Message("it is declared later, on {line}: move that line up", line=line_at(declaration.token.start))
    message = Message("the prefix {prefix}: is not declared", prefix=clip(prefix))
    return Fault(Code.UNDECLARED_PREFIX, message, token.start, token.start + len(prefix) + 1, hint, prefix=prefix)


def declaring_edit(document: Document, prefix: str, namespace: str) -> Edit:
    """Return the edit that declares a prefix: after the opening declarations and in their style, or else at the top."""
    text = document.text
    line, at = f"@prefix {prefix}: <{namespace}> .", 0
    for block in document.blocks:
        if block.subject is not None:
            break
        end = text.find("\n", block.end)
        if end >= 0 and text[block.end : end].strip()[:1] in ("", "#"):
            at = end + 1
        if text[block.start] != "@":
            line = f"PREFIX {prefix}: <{namespace}>"
    return Edit(at, at, line + "\n")
