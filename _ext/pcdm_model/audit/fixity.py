"""Verify the checksums that the OCFL inventories, the bags' manifests and the RDF give. Each file is read once."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from rdf_examples import Message, NotChecked, plural

from ..exports.archives import READ_ERRORS
from ..exports.checksums import Checksum, mismatched, parse_checksum
from ..exports.listing import reason
from ..exports.ocfl import DamagedObject, checksums_of
from ..exports.storage import Outside
from ..platforms import fedora, hyrax, valkyrie
from ..progress import byte_progress
from ..vocabulary import PREMIS, text_of
from .bag_validity import bag_problems
from .ocfl_validity import ocfl_problems
from .sizes import RESTORE
from .stored_files import StoredFiles

CODE, INVALID_BAG, INVALID_OCFL = "fixity", "invalid-bag", "invalid-ocfl"
_COMPARE = "compare it with the original or a backup, to see what was added, lost or changed"
_DIGESTS = (PREMIS + "hasMessageDigest", hyrax.CHECKSUM)
_SKIPPED = {
    "no-checksum": ("file", "with no checksum"),
    "algorithm": ("checksum", "of an unknown algorithm"),
    "linked-files": ("listed file", "leading to a place outside the export, or to a pipe or device"),
    "inventories": ("OCFL object", "whose checksums could not be read"),
}


@dataclass
class Verified:
    # What was read and compared, with the files that failed.
    files: int = 0
    bytes: int = 0
    failed: int = 0


class Fixity:
    """A check of every checksum, and of the bags and objects that list them. It adds its findings to `stored`."""

    def __init__(self, stored: StoredFiles) -> None:
        self._stored, self._export, self._storage = stored, stored.export, stored.export.storage
        self._binaries_at: dict[str, list[str]] = {}
        for binary, place in stored.places.items():
            self._binaries_at.setdefault(place, []).append(binary)
        self.verified = Verified()
        self._skipped: dict[str, dict[str, None]] = {kind: {} for kind in _SKIPPED}
        self._damaged: dict[Path, DamagedObject] = {}
        # The lists are read twice, because the checksums of a large repository would fill the memory.
        with byte_progress(sum(self._size_to_read(*file) for file in self._files()), "Verifying") as advance:
            self._verify_all(advance)
        for error in self._damaged.values():
            if str(error.path) not in self._export.data.unread:
                stored.report_unreadable(str(error.path), error.problem, error.line)
        self._check_structure()

    def _check_structure(self) -> None:
        stored = self._stored
        unreadable = {*self._export.data.unread, *map(str, self._damaged)}
        for bag in stored.bags:
            for path, text, line in bag_problems(bag):
                stored.report(path, line, INVALID_BAG, text, _COMPARE)
        for folder in dict.fromkeys(self._export.listing.ocfl_objects):
            for path, text, line in ocfl_problems(self._storage, Path(folder)):
                if path not in unreadable:
                    stored.report(path, line, INVALID_OCFL, text, _COMPARE)

    def _files(self) -> Iterator[tuple[str, list[Checksum]]]:
        left = dict(self._binaries_at)
        for path, checksums in self._listed():
            yield path, [*checksums, *self._stated(left.pop(path, []))]
        yield from ((path, self._stated(binaries)) for path, binaries in left.items())
        bagged = tuple(str(Path(bag.folder, "data")) for bag in self._stored.bags)
        for path in self._export.listing.binaries:
            if path not in self._binaries_at and not path.startswith(bagged) and path.endswith(fedora.BINARY_SUFFIX):
                yield path, []

    def _listed(self) -> Iterator[tuple[str, list[Checksum]]]:
        bagged: dict[str, list[Checksum]] = {path: [] for bag in self._stored.bags for path in bag.payload()}
        for path, checksum in (entry for bag in self._stored.bags for entry in bag.entries()):
            bagged.setdefault(path, []).append(checksum)
        for folder in dict.fromkeys(self._export.listing.ocfl_objects):
            try:
                for path, checksums in checksums_of(self._storage, Path(folder)).items():
                    yield path, checksums + bagged.pop(path, [])
            except DamagedObject as error:
                self._damaged[error.path] = error
                self._skip("inventories", folder)
        yield from bagged.items()

    def _stated(self, binaries: list[str]) -> list[Checksum]:
        graph, file_of = self._stored.graph, self._stored.file_of
        return [
            parse_checksum(text_of(value))
            for binary in binaries
            for iri in {binary, file_of.get(binary, binary)}
            for link, values in graph.properties(iri).items()
            if link in _DIGESTS or valkyrie.attribute(link) in valkyrie.CHECKSUMS
            for value in values
        ]

    def _size_to_read(self, path: str, checksums: list[Checksum]) -> int:
        with suppress(OSError):
            return self._storage.size(path) if any(checksum.is_known for checksum in checksums) else 0
        return 0

    def _verify_all(self, advance: Callable[[int], object]) -> None:
        packed: dict[str, list[Checksum]] = {}
        for path, checksums in self._files():
            if self._storage.packed(path):
                packed[path] = checksums
            elif path not in self._stored.absent:
                self._verify(path, checksums, advance)
        # A compressed archive is quick to read only in its own order.
        for path in (path for archive in self._storage.archives for path in archive.packed if path in packed):
            self._verify(path, packed[path], advance)

    def _verify(self, path: str, checksums: list[Checksum], advance: Callable[[int], object]) -> None:
        known = [item for item in checksums if item.is_known]
        for item in set(checksums).difference(known):
            self._skip("algorithm", path, f" ({item.algorithm})")
        if not checksums:
            self._skip("no-checksum", path)
        if not known:
            return
        try:
            size = self._storage.size(path)
            with self._storage.open(path) as stream:
                failed = mismatched(stream, known, advance)
        except Outside:
            self._skip("linked-files", path)
        except READ_ERRORS as error:
            self._unread(path, known[0], error)
        else:
            self.verified.files += 1
            self.verified.bytes += size
            if failed:
                self.verified.failed += 1
                self._report(path, failed, is_sound_by_another=len(failed) < len(known))

    def _unread(self, path: str, listed: Checksum, error: Exception) -> None:
        if path in self._export.data.unread:
            return
        if isinstance(error, FileNotFoundError):
            self._stored.report_lost(path, listed)
        else:
            self._stored.report_unreadable(path, reason(error))

    def _report(self, path: str, failed: list[Checksum], *, is_sound_by_another: bool) -> None:
        data, name = self._export.data, self._storage.short_name(path)
        sources = (f"{item.algorithm} in {Path(item.source).name if item.source else 'the RDF'}" for item in failed)
        which = ", ".join(dict.fromkeys(sources))
        hint = RESTORE
        if is_sound_by_another:
            hint = "another checksum does match, so compare the file with a backup to see which one is right"
        if binaries := self._binaries_at.get(path):
            for iri in (self._stored.file_of.get(binary, binary) for binary in binaries):
                template = "the content of {file} does not match its checksum ({which}): {path}"
                message = Message(template, file=data.name(iri), which=which, path=name)
                self._stored.faults.append(data.fault(CODE, message, iri, hint=hint))
        else:
            message = Message("this file does not match its checksum ({which})", which=which)
            self._stored.report(path, 1, CODE, message, hint)

    def _skip(self, kind: str, path: str, remark: str = "") -> None:
        self._skipped[kind][self._storage.short_name(path) + remark] = None

    def not_checked(self) -> Iterator[NotChecked]:
        for kind, (noun, what) in _SKIPPED.items():
            if names := self._skipped[kind]:
                yield NotChecked(kind, len(names), f"{plural(len(names), noun)} {what}", tuple(sorted(names)))
