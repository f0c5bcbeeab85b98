"""Find out what a file that was misread may have held."""

import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote

from ..platforms import fedora
from .export import Export

_RULE = re.compile(r"accessTo|agentClass|Authorization")
_NAME_OF_ACCESS = re.compile(r"acl|access|auth|permission|polic|rule|embargo|lease", re.IGNORECASE)
# Tools declare every prefix that they know, so a declaration is no sign.
_PREFIX = re.compile(r"@?prefix\s+[\w.-]*:\s*<[^>]*>|xmlns:[\w.-]+=\S+", re.IGNORECASE)
# A resource may stand four folders of a pair tree below its container.
_DEPTH = 5


def lost_resources(export: Export, misread: Iterable[str], sign_of_access: re.Pattern[str]) -> set[str]:
    """Return the resources and ACLs that the misread files describe, with `fedora.ANY_ACL` if any may be a rule."""
    graph, lost = export.data.graph, {*export.damaged, *export.data.partly_read}
    by_last_step: dict[str, list[str]] = {}
    for iri in graph.resources() if misread else ():
        by_last_step.setdefault(unquote(iri.rstrip("/").rpartition("/")[2]), []).append(iri.rstrip("/"))
    if export.has_nameless_object:
        lost.add(fedora.ANY_RESOURCE)
    for path in map(Path, misread):
        # In a Fedora export, a file's path tells which resource it describes.
        name, steps, found = unquote(path.name), fedora.resource_path(Path(unquote(str(path)))).parts, list[str]()
        for start in range(len(steps) - 1, max(len(steps) - 2 - _DEPTH, 0), -1):
            found = found or ["/".join((iri, *steps[start + 1 :])) for iri in by_last_step.get(steps[start], ())]
        is_placed = found and all(unquote(iri).endswith("/".join(steps[-2:])) for iri in found)
        if found and fedora.is_in_own_acl(f"/{name}"):
            lost.update(f"{iri}/fcr:acl" for iri in found)
        elif is_placed and not _may_hold(path, _RULE):
            lost.update(found, (f"{iri}/fcr:acl" for iri in found if _may_hold(path, sign_of_access)))
        else:
            is_about_access = _NAME_OF_ACCESS.search(name) or _may_hold(path, sign_of_access)
            lost.add(fedora.ANY_ACL if is_about_access else fedora.ANY_RESOURCE)
    return lost


def _may_hold(path: Path, words: re.Pattern[str]) -> bool:
    try:
        with path.open(encoding="utf-8", errors="replace") as file:
            return any(words.search(_PREFIX.sub("", line)) for line in file)
    except OSError:
        return True
