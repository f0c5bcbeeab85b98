"""`language-tag`: a tag that is well-formed, but is not in the IANA registry."""

from __future__ import annotations

from collections.abc import Iterator

from ..findings import Code, Edit, Fault, Severity, clip
from ..formats.turtle import Document
from ..rdf.triples import Literal
from ..vocabularies.languages import edition, slip_in


def check_language_tags(document: Document) -> Iterator[Fault]:
    refused = {fault.start for fault in document.faults}
    for subject, _, literal, _, _, token in document.statements:
        if not isinstance(literal, Literal) or not literal.tag or not (slip := slip_in(literal.tag)):
            continue
        start = document.text.index(f"@{literal.tag}", token.end)
        end = start + 1 + len(literal.tag)
        if refused.isdisjoint(range(start, end)):
            message = f"@{clip(literal.tag)} is not a registered language tag"
            hint = (
                f"did you mean @{slip.meant}?"
                if slip.meant
                else f"IANA's registry of {edition()} has no {clip(slip.subtag)} in that place"
            )
            fix = (Edit(start + 1, end, slip.meant),) if slip.meant else ()
            yield Fault(Code.LANGUAGE_TAG, message, start, end, hint, Severity.WARNING, resource=subject, fix=fix)
