"""The parts of pages, in a Work's Ranges, that cannot be read or are not on their page."""

from __future__ import annotations

from collections.abc import Iterator

from rdf_examples import Fault, Message

from ..vocabulary import EBUCORE, HAS_MEMBER
from .duration import duration_of
from .kinds import Kind
from .parts import BadPart, Extent, fragment_of, whole_of
from .repository import Repository
from .structure import Structure

CODE = "fragment"
# The kinds of media that have each measure.
_MEASURED = {"width": ("image/", "video/"), "height": ("image/", "video/"), "duration": ("audio/", "video/")}


def part_faults(repository: Repository, work: Structure) -> Iterator[Fault]:
    context, members = repository.context, {*work.ordered, *work.unordered}
    for holder, items in work.contents.items():
        for part in (item for item in items if whole_of(repository, item) != item):
            try:
                check_whole(repository, part, members)
                fragment_of(part, _extent(repository, whole_of(repository, part)))
            except BadPart as bad:
                message = Message("{part} {problem}", part=context.name(part), problem=bad.problem)
                yield context.fault(CODE, message, holder, HAS_MEMBER, part, hint=bad.hint)


def check_whole(repository: Repository, part: str, members: set[str]) -> None:
    """Raises BadPart, unless it is a part of one of the Work's members."""
    page = whole_of(repository, part)
    if repository.kind(page) == Kind.FILE:
        raise BadPart("is a part of a File", "put the fragment on the IRI of its FileSet")
    if members.isdisjoint([page, *repository.parents(page)]):
        raise BadPart("is a part of no page of the Work", "put the fragment on the IRI of one of the Work's FileSets")


def _extent(repository: Repository, page: str) -> Extent:
    """As far as the data tells it. The largest File has the last word, as it has for a Canvas."""
    files = [file for file in repository.page_files(page) if not repository.has_use(file, "ThumbnailImage")]
    files = [file for file in files if repository.has_use(file, "ServiceFile")] or files
    types = [repository.media_type(file) or "" for file in files]
    extent: dict[str, float | None] = {}
    for name, kinds in _MEASURED.items():
        if values := [value for file in files if (value := _measure(repository, file, name))]:
            extent[name] = max(values)
        elif types and all(kind.startswith(("image/", "audio/", "text/")) for kind in types):
            extent |= {} if any(kind.startswith(kinds) for kind in types) else {name: None}
    return extent


def _measure(repository: Repository, file: str, name: str) -> float | None:
    return duration_of(repository, file) if name == "duration" else repository.pixels(file, EBUCORE + name)
