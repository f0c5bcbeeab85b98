"""No check of a spelling applies to what only stands for a term or a value."""

from __future__ import annotations

from collections.abc import Iterable

from ..findings import Code, Fault
from ..formats.turtle import Document

_OF_SPELLING = (Code.UNKNOWN_TERM, Code.NEAR_TWIN, Code.ILL_TYPED_LITERAL, Code.WRONG_VALUE, Code.MISSING_SCHEME)


def without_placeholders(faults: Iterable[Fault], document: Document) -> list[Fault]:
    if not document.may_be_sketch:
        return list(faults)
    # A path starts where its first step does, which is a real term.
    real = {use.token.start for use in document.uses if use.iri not in document.templates}
    starts = {use.token.start for use in document.uses} - real
    literals = (item for item in document.statements if not isinstance(item.object, str))
    starts |= {item.object_token.start for item in literals if document.is_placeholder(item.object)}
    return [fault for fault in faults if fault.code not in _OF_SPELLING or fault.start not in starts]
