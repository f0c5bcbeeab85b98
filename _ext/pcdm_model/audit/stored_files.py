"""Files whose bytes are lost, empty or of the wrong size. This looks at sizes only, and reads no binary."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from rdf_examples import Fault, Finding, Message, NotChecked, Severity, plural, printable, rewrite

from ..exports import Export
from ..exports.bags import Bag
from ..exports.checksums import Checksum
from ..exports.listing import cannot_read, reason
from ..exports.storage import Outside
from ..model.kinds import PcdmKind
from ..model.repository import Repository
from ..platforms import fedora
from .sizes import RESTORE, WRONG_SIZE, oxum_problems, size_faults

MISSING = "missing-bytes"
_FIND_THE_FILES = "--fixity names the files that were added, lost or changed"
_SKIPPED = {
    "bytes": ("whose content is not in the export", "if Fedora holds them, export with --binaries"),
    "external": ("whose content is stored externally", "check them on the server that stores them"),
    "linked-bytes": (
        "stored as a pipe, a device or a link to a place outside the export",
        "copy the content into the export",
    ),
}


class StoredFiles:
    def __init__(self, export: Export, repository: Repository) -> None:
        self.export, self.repository, self.graph = export, repository, repository.graph
        self.places = export.binaries.places
        folders = dict.fromkeys(export.listing.bags)
        self.bags = [
            Bag(export.storage, folder, is_in_a_bag=any(str(above) in folders for above in Path(folder).parents))
            for folder in folders
        ]
        self.faults: list[Fault] = []
        self.findings: list[Finding] = []
        self._skipped: dict[str, list[str]] = {kind: [] for kind in _SKIPPED}
        # The paths that are reported or counted already.
        self.absent: set[str] = set()
        self._to_fetch = {path for bag in self.bags for path in bag.to_fetch()}
        self._unmeasured_bags: list[str] = []
        self._lost_from_bags = dict(self._check_bags())
        # The File of each binary that is a resource of its own.
        self.file_of: dict[str, str] = {}
        for file in repository.of_kind(PcdmKind.FILE):
            binary = export.binary_of(file)
            if binary != file:
                self.file_of[binary] = file
            self._check(file, binary, is_file=True)
        for binary in (*self.places, *export.binaries.external):
            if binary not in self.file_of and repository.kind(binary) != PcdmKind.FILE:
                self._check(binary, binary, is_file=False)
        for path, listed in self._lost_from_bags.items():
            if path not in self.absent:
                self.report_lost(path, listed)

    def _check_bags(self) -> Iterator[tuple[str, Checksum]]:
        for bag in self.bags:
            for path, listed in bag.entries():
                try:
                    self.export.storage.size(path)
                except (FileNotFoundError, NotADirectoryError):
                    yield path, listed
                except OSError:
                    pass  # It is there. Whoever reads it says what is wrong.
            problems = oxum_problems(self.export.storage, bag)
            if problems is None:
                self._unmeasured_bags.append(self.export.storage.short_name(bag.folder))
            for path, text, line in problems or ():
                self.report(path, line, WRONG_SIZE, text, _FIND_THE_FILES)
            for (path, line), problem in bag.problems.items():
                self.report_unreadable(path, problem, line)

    def report(self, path: str, line: int, code: str, message: str, hint: str | None = None) -> None:
        escaped = rewrite(message, lambda part: printable(part, strict=True))
        self.findings.append(Finding(path, line, 1, Severity.ERROR, code, escaped, hint))

    def report_unreadable(self, path: str, problem: str, line: int = 1) -> None:
        self.report(path, line, "unreadable", cannot_read(problem))

    def report_lost(self, path: str, listed: Checksum) -> None:
        self.absent.add(path)
        name = self.export.storage.short_name(path)
        if path in self._to_fetch:
            self._skipped["external"].append(name)
        else:
            message = Message("{file} is listed here, but is missing", file=name)
            self.report(listed.source or path, listed.line, MISSING, message, RESTORE)

    def _check(self, iri: str, binary: str, *, is_file: bool) -> None:
        place, size = self.places.get(binary), None
        if binary in self.export.binaries.external or fedora.is_external(self.repository.media_type(binary)):
            self._skip("external", iri)
            return
        if place:
            size = self._size(iri, place)
        else:
            self._skip("bytes", iri)
        if not (place and size is None and self._is_expected(place)):
            self.faults += size_faults(self.export, self.repository, iri, binary, size, is_file=is_file)

    def _size(self, iri: str, place: str) -> int | None:
        storage = self.export.storage
        try:
            return storage.size(place)
        except Outside:
            self._skip("linked-bytes", iri)
        except (FileNotFoundError, NotADirectoryError):
            if place in self._to_fetch:
                self._skip("external", iri)
            elif self._is_expected(place):
                name, path = self.export.data.name(iri), storage.short_name(place)
                message = Message("the content of {file} is missing: there is no {path}", file=name, path=path)
                self.faults.append(self.export.data.fault(MISSING, message, iri, hint=RESTORE))
            else:
                self._skip("bytes", iri)
        except OSError as error:
            self.report_unreadable(place, reason(error))
        self.absent.add(place)
        return None

    def _is_expected(self, place: str) -> bool:
        """Tell whether the bytes should be there. A folder with no binary at all was exported without them."""
        is_listed = place in self._lost_from_bags or place in self.export.binaries.inventoried
        return is_listed or place.startswith(self._with_binaries)

    @cached_property
    def _with_binaries(self) -> tuple[str, ...]:
        held = [path for path in self.export.listing.binaries if path.endswith(fedora.BINARY_SUFFIX)]
        return tuple(top for top in self.export.storage.tops if any(path.startswith(top) for path in held))

    def _skip(self, kind: str, iri: str) -> None:
        self._skipped[kind].append(self.export.data.name(iri))

    def not_checked(self) -> Iterator[NotChecked]:
        for kind, (what, hint) in _SKIPPED.items():
            if names := self._skipped[kind]:
                # An export without binaries lacks them all, so no name would tell more.
                shown = tuple(sorted(names)) if kind != "bytes" or self._with_binaries else ()
                yield NotChecked(kind, len(names), f"{plural(len(names), 'file')} {what}", shown, hint)
        if bags := self._unmeasured_bags:
            what = f"the Payload-Oxum of {plural(len(bags), 'bag')} with files that are linked or not yet fetched"
            yield NotChecked("payload-oxum", len(bags), what, tuple(bags))
