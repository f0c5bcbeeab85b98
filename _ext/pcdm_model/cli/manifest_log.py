"""The log of what `manifest --all` left out. No line of the data is quoted, since a log may be public."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rdf_examples import Fault, Loaded, Message

from ..exports import Export
from ..iiif.media import CODE
from ..iiif.public_filter import RESTRICTED, UNCLEAR
from ..model.access import Access

# How many of each cause are given their file and line.
_PLACED = 3


class LoadedWithoutPositions(Loaded):
    """Data whose faults have no position. Finding one means reading a file again, and most Works may have a fault."""

    def fault(self, code: str, message: str, subject: str, *statement: Any, **details: Any) -> Fault:
        return Fault(code, message, 0, 1, resource=subject, **details)


def at_resource(data: Loaded, iri: str) -> Fault:
    """Return a fault with the resource's position, even if the data's own faults have none."""
    return Loaded.fault(data, CODE, "", iri)


def assumptions(access: Access | None) -> Iterator[str]:
    if access and not access.rules.exist:
        yield f"note: the data has no ACLs, so resources are assumed to be public unless marked as restricted [{CODE}]"
    elif access and access.used_default_acl:
        yield f"note: resources that no ACL covers are assumed to be public, as in Fedora's default setup [{CODE}]"


def refusal_lines(export: Export, refused: Mapping[str, list[Fault]]) -> Iterator[str]:
    """Yield the Works that got no manifest, grouped by cause. A Work is listed once under each of its causes."""
    name, groups = export.data.name, dict[tuple[str | None, str | None], dict[str, Fault]]()
    for iri, blockers in refused.items():
        for blocker in blockers:
            groups.setdefault((blocker.cause, blocker.hint), {}).setdefault(iri, blocker)
    for (cause, hint), group in groups.items():
        yield f"Not made, because {cause} ({len(group):,}):"
        for number, (iri, blocker) in enumerate(group.items()):
            resource = blocker.resource or iri
            if blocker.code != CODE:
                detail = blocker.message
            elif cause in (RESTRICTED, UNCLEAR) and isinstance(blocker.message, Message):
                detail = str(blocker.message.arguments["reason"])
            else:
                detail = name(resource) if resource != iri else ""
            place = f" ({_place(export, resource)})" if number < _PLACED else ""
            yield f"  {name(iri)}: {detail}{place}" if detail else f"  {name(iri)}{place}"
        yield from (f"  = {hint}", "") if hint else ("",)


def _place(export: Export, iri: str) -> str:
    [finding] = export.findings([at_resource(export.data, iri)])
    return f"{export.storage.short_name(finding.path)}:{finding.line}"


def remark_lines(remarks: Iterable[Fault]) -> Iterator[str]:
    """Yield the warnings and notes, grouped above the hint that they share."""
    groups: dict[str | None, dict[str, None]] = {}
    for remark in remarks:
        groups.setdefault(remark.hint, {})[f"{remark.severity}: {remark.message} [{remark.code}]"] = None
    for hint, lines in groups.items():
        yield from (*lines, f"  = {hint}", "") if hint else (*lines, "")
