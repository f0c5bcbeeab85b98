"""Say what to do about a prefix that is not declared."""

from __future__ import annotations

from ..rdf.well_known import AMBIGUOUS_PREFIXES, WELL_KNOWN
from ..text.findings import Code, Edit, Fault, clip, line_at
from ..text.spelling import nearest
from .document import Document
from .tokens import Token


def undeclared_prefix(document: Document, prefix: str, token: Token) -> Fault:
    hint, fix = _advice(document, prefix)
    message = f"the prefix {clip(prefix)}: is not declared"
    return Fault(Code.UNDECLARED_PREFIX, message, token.start, token.start + len(prefix) + 1, hint, fix=fix)


def _advice(document: Document, prefix: str) -> tuple[str, tuple[Edit, ...]]:
    for declaration in document.declarations:
        if declaration.prefix == prefix and declaration.token:
            return f"it is declared later, on {line_at(declaration.token.start)}: move that line up", ()
    declared = document.prefixes
    if namespace := WELL_KNOWN.get(prefix):
        for other, its_namespace in declared.items():
            if its_namespace == namespace:
                return f"did you mean {other}:? Or add: {_line(prefix)}", ()
        fix = () if prefix in AMBIGUOUS_PREFIXES else (_insertion(document, prefix),)
        return f"add this line: {_line(prefix)}", fix
    if meant := nearest(prefix, declared):
        return f"did you mean {meant}:?", ()
    if meant := nearest(prefix, WELL_KNOWN):
        return f"did you mean {meant}:? Then add: {_line(meant)}", ()
    return f"add a line like this, with its namespace: @prefix {clip(prefix)}: <...> .", ()


def _line(prefix: str) -> str:
    return f"@prefix {prefix}: <{WELL_KNOWN[prefix]}> ."


def _insertion(document: Document, prefix: str) -> Edit:
    """A new line after the declarations that open the text, in their style; failing that, at the top."""
    text = document.text
    line, at = _line(prefix), 0
    for block in document.blocks:
        if block.subject is not None:
            break
        end = text.find("\n", block.end)
        if end >= 0 and text[block.end : end].strip()[:1] in ("", "#"):
            at = end + 1
        if text[block.start] != "@":
            line = f"PREFIX {prefix}: <{WELL_KNOWN[prefix]}>"
    return Edit(at, at, line + "\n")
