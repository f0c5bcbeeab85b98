"""What `manifest --all` says of all that it left out. No line of the data is quoted, since a log may be public."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from rdf_examples import Fault, Loaded, Message, Severity, Term

from ..exports import Export
from ..iiif.media import CODE
from ..iiif.public import CLOSED

# How many of each cause are given their file and line.
_PLACED = 3


class Unplaced(Loaded):
    """Its faults have no place. To find one means reading a file again, and most Works of a repository may have one."""

    def fault(
        self,
        code: str,
        message: str,
        subject: str,
        predicate: str | None = None,
        value: Term | None = None,
        *,
        hint: str | None = None,
        severity: Severity = Severity.ERROR,
    ) -> Fault:
        return Fault(code, message, 0, 1, hint, severity, resource=subject)


def at_resource(data: Loaded, iri: str) -> Fault:
    """A fault that has its place, whatever the data."""
    return Loaded.fault(data, CODE, "", iri)


def refusal_lines(export: Export, refused: Mapping[str, list[Fault]]) -> Iterator[str]:
    """By cause. A Work is under each of its causes once."""
    name, groups = export.data.name, dict[tuple[str | None, str | None], dict[str, Fault]]()
    for iri, lacks in refused.items():
        for lack in lacks:
            groups.setdefault((lack.cause, lack.hint), {}).setdefault(iri, lack)
    for (cause, hint), group in groups.items():
        yield f"Not made, because {cause} ({len(group):,}):"
        for number, (iri, lack) in enumerate(group.items()):
            resource = lack.resource or iri
            if lack.code != CODE:
                detail = lack.message
            elif cause == CLOSED and isinstance(lack.message, Message):
                detail = str(lack.message.arguments["reason"])
            else:
                detail = name(resource) * (resource != iri)
            place = f" ({_place(export, resource)})" if number < _PLACED else ""
            yield f"  {name(iri)}{f': {detail}' * bool(detail)}{place}"
        yield from (*[f"  = {hint}"] * bool(hint), "")


def _place(export: Export, iri: str) -> str:
    [finding] = export.findings([at_resource(export.data, iri)])
    return f"{finding.path.removeprefix(f'{Path.cwd()}{os.sep}')}:{finding.line}"


def remark_lines(remarks: Iterable[Fault]) -> Iterator[str]:
    """Those with the same hint stand together, above it."""
    groups: dict[str | None, dict[str, None]] = {}
    for remark in remarks:
        groups.setdefault(remark.hint, {})[f"{remark.severity}: {remark.message} [{remark.code}]"] = None
    for hint, lines in groups.items():
        yield from (*lines, *[f"  = {hint}"] * bool(hint), "")
