"""Files whose bytes are lost or empty. This looks at sizes only, and reads no binary."""

from collections.abc import Iterator
from functools import cached_property

from rdf_examples import Fault, Finding, Message, NotChecked, Severity, plural, printable, rewrite

from ..exports import Export
from ..exports.bags import Bag
from ..exports.checksums import Checksum
from ..exports.listing import cannot_read, reason
from ..exports.storage import Outside
from ..model.kinds import PcdmKind
from ..model.repository import Repository
from ..platforms import fedora
from ..vocabulary import EBUCORE, PREMIS

MISSING, EMPTY = "missing-bytes", "empty-file"
RESTORE = "export or copy it again; if the repository has lost it too, restore it from a backup"
_SIZES = (PREMIS + "hasSize", EBUCORE + "fileSize")
_SKIPPED = {
    "bytes": ("whose bytes are not in the export", "if Fedora holds them, export with --binaries"),
    "external": ("whose bytes are kept elsewhere", "check them where they are kept"),
    "linked-bytes": ("whose bytes are a link out of the export, or no plain file", "copy them into it"),
}


class StoredFiles:
    def __init__(self, export: Export, repository: Repository) -> None:
        self.export, self.repository, self.graph = export, repository, repository.graph
        self.places = export.binaries.places
        self.bags = [Bag(export.storage, folder) for folder in export.listing.bags]
        self.faults: list[Fault] = []
        self.findings: list[Finding] = []
        self._skipped: dict[str, list[str]] = {kind: [] for kind in _SKIPPED}
        # The paths that are reported or counted already.
        self.absent: set[str] = set()
        self._to_fetch = {path for bag in self.bags for path in bag.to_fetch()}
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
        if is_file and not size and not (place and size is None and self._is_expected(place)):
            self._check_empty(iri, binary, size)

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
                message = Message("the bytes of {file} are missing: there is no {path}", file=name, path=path)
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

    def _check_empty(self, file: str, binary: str, size: int | None) -> None:
        """Report an empty File. `size` is its real size, which is 0, or None if that is not known."""
        literals = self.repository.literals
        sizes = ((iri, link, value) for link in _SIZES for iri in (binary, file) for value in literals(iri, link))
        iri, link, value = next((each for each in sizes if each[2].text.strip().isdecimal()), (file, None, None))
        is_said_full = bool(value and any(map(int, value.text.strip())))
        if size is None and (is_said_full or not value):
            return
        data = self.export.data
        message, severity = Message("{file} is empty", file=data.name(file)), Severity.WARNING
        hint = "upload the file again, or delete the File"
        if value and is_said_full:
            message = Message("{file} is empty, but should have {size} bytes", file=data.name(file), size=value.text)
            severity, hint = Severity.ERROR, RESTORE
        elif self.repository.has_use(file, "ExtractedText"):
            severity, hint = Severity.NOTE, "that is right for a page with no text; otherwise extract the text again"
        self.faults.append(data.fault(EMPTY, message, iri, link, value, hint=hint, severity=severity))

    def _skip(self, kind: str, iri: str) -> None:
        self._skipped[kind].append(self.export.data.name(iri))

    def not_checked(self) -> Iterator[NotChecked]:
        for kind, (what, hint) in _SKIPPED.items():
            if names := self._skipped[kind]:
                # An export without binaries lacks them all, so no name would tell more.
                shown = tuple(sorted(names)) if kind != "bytes" or self._with_binaries else ()
                yield NotChecked(kind, len(names), f"{plural(len(names), 'file')} {what}", shown, hint)
