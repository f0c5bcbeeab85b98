"""Check that an edited text still describes each resource that a page picks from it with `:select:`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..analysis.analyser import Analyser
from ..analysis.result import Output
from ..findings import Fault, Message
from ..findings.spelling import nearest
from ..formats.turtle.selection import resolve_selection
from ..sources.example import Content


def selection_faults(analyser: Analyser, content: Content, pages: Mapping[str, str]) -> Iterator[Fault]:
    """Yield the fault that the build would report for each lost name. `pages` has the page that selects each name."""
    if not pages:
        return
    document = analyser.read(content)
    suspects = {name: fault for name in pages for fault in resolve_selection(document, [name])[1]}
    if not suspects:
        return
    # Only the analysis knows whether the text is whole enough to judge, and which prefixes a sketch assumes.
    reported = analyser.analyse(replace(content, select=tuple(suspects)), Output.FINDINGS).faults
    subjects = {item.subject_token.text: item.subject_token for item in reversed(document.statements)}
    for name, fault in suspects.items():
        if any(other.message == fault.message for other in reported):
            renamed = subjects.get(nearest(name, subjects.keys() - pages.keys()) or "")
            start, end = (renamed.start, renamed.end) if renamed else (0, 1)
            hint = Message("keep that name, or also change it in the page {page}, which shows it", page=pages[name])
            yield replace(fault, start=start, end=end, hint=hint)
