"""An export as one graph, with an account of every file in it."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from rdf_examples import Fault, Finding, Loaded, LoadError, NotChecked, Severity, plural

from ..platforms import fedora, islandora, valkyrie
from ..progress import progress
from ..vocabulary import BINARY, CONTAINS
from .archives import Archive, is_archive
from .listing import Binaries, ExportListing, cannot_read, reason
from .ocfl import DamagedObject, read_head, salvage_id
from .storage import Storage


class Export(ExitStack):
    """An export that is being read. As a context manager, it keeps archives unpacked while findings need them."""

    def __init__(self, data: Loaded) -> None:
        super().__init__()
        self.data, self.listing = data, ExportListing()
        self.storage, self._binaries = Storage(), Binaries()
        self.files_read = 0
        self.tombstones: set[str] = set()
        # The resources of OCFL objects that could not be read. An object may be too damaged to say which it is.
        self.damaged: set[str] = set()
        self.has_nameless_object = False
        self._without_rdf: list[str] = []
        self._containment: list[tuple[str, str, str]] = []

    def read(self, arguments: Sequence[str]) -> None:
        """Read the files, folders and archives, or raise LoadError."""
        named = self._list(arguments)
        files = list(dict.fromkeys([*named, *self.listing.files]))
        on_disk = [path for path in files if path != "-"]
        folder = Path(os.path.commonpath(on_disk)) if len(on_disk) > 1 else None
        for path in progress(files, "Reading", "file"):
            # A pipe that nobody writes to would never end.
            if path in named or Path(path).is_file() or not Path(path).exists():
                self._read_file(path, folder, must=path in named)
            else:
                self._without_rdf.append(path)
        for path in progress(self.listing.ocfl_objects, "Reading", "object"):
            self._read_object(Path(path))
        self.data.add(triple for triple in self._containment if self.data.graph.describes(triple[0]))
        for path, problem in self.listing.unopened.items():
            self._unreadable(path, problem)
        if unopened := [item for item in self.data.findings if item.code == "unreadable" and item.path in named]:
            raise LoadError("\n".join(map(str, unopened)), has_findings=False)
        if not self.files_read and not self.data.unread:
            raise LoadError(f"there is no RDF in {', '.join(arguments)}", has_findings=False)

    def _list(self, arguments: Sequence[str]) -> dict[str, None]:
        named: dict[str, None] = {}
        for argument in dict.fromkeys(arguments):
            path = Path(argument)
            try:
                if argument != "-":
                    path.stat()
            except OSError as error:
                raise LoadError(f"cannot read {argument}: {reason(error)}", has_findings=False) from error
            if is_archive(path):
                folder = Path(self.enter_context(TemporaryDirectory())).resolve()
                archive = self.enter_context(Archive(path, folder))
                self.listing.not_entered += [f"{folder}{os.sep}{name}" for name in archive.unpack()]
                self.storage.add(folder, archive)
                self.listing.add_folder(folder)
            elif path.is_dir() and argument != "-":
                self.storage.add(path.resolve())
                self.listing.add_folder(path.resolve())
            else:
                named[argument if argument == "-" else str(path.parent.resolve() / path.name)] = None
        return named

    def _read_file(self, path: str, folder: Path | None, *, must: bool) -> None:
        if self.data.read(path, folder, must=must):
            self.files_read += 1
        else:
            self._without_rdf.append(path)

    def _read_object(self, folder: Path) -> None:
        try:
            head = read_head(folder)
        except DamagedObject as error:
            self._unreadable(str(error.path), error.problem, error.line)
            iri = salvage_id(folder)
            self.damaged.update([iri] if iri else [])
            self.has_nameless_object |= not iri
            return
        unread_before = len(self.data.unread)
        for path in dict.fromkeys(head.rdf + head.unknown):
            self._read_file(str(path), folder.parent, must=path in head.rdf)
        unread = {Path(path).resolve() for path in self.data.unread[unread_before:]}
        for stored in head.resources:
            header = stored.header
            if unread and stored.content and stored.content.resolve() in unread:
                self.damaged.add(fedora.described_by(header.iri))
            if header.is_deleted:
                self.tombstones.add(header.iri)
            else:
                self.data.add(header.statements, str(stored.header_file))
                self._containment += [(header.parent, CONTAINS, header.iri)] if header.parent else []
                if header.model == BINARY:
                    self._binaries.add(header.iri, stored.content, header.size)
        self.listing.beside.update({"binary": head.binaries, "earlier version": head.earlier_versions})

    @cached_property
    def binaries(self) -> Binaries:
        """Where each binary's bytes are. Use it only after `read`."""
        self._binaries.add_exported(self.data, self.listing)
        return self._binaries

    def binary_of(self, file: str) -> str:
        """Return the IRI of a File's bytes: its own, unless it only describes bytes that have another."""
        linked = [iri for link in (*fedora.TO_BYTES, islandora.DESCRIBES) for iri in self.data.graph.links(file, link)]
        linked += valkyrie.binaries(self.data.graph, file)
        return next((iri for iri in (file, *linked) if iri in self.binaries), linked[0] if linked else file)

    def bytes_of(self, iri: str) -> Path | None:
        """Return the plain file in the export that has the bytes of a File or a binary. It may raise LoadError."""
        place = self.binaries.places.get(self.binary_of(iri))
        return self.storage.on_disk(place) if place else None

    def _unreadable(self, path: str, problem: str, line: int = 1) -> None:
        self.data.findings.append(Finding(path, line, 1, Severity.ERROR, "unreadable", cannot_read(problem)))
        self.data.unread.append(path)

    def findings(self, faults: Iterable[Fault], found: Iterable[Finding] = ()) -> list[Finding]:
        located = {*found, *self.data.locate(faults)}
        name = self.storage.name
        shown = (replace(item, path=name(item.path)) for item in located) if self.storage.archives else located
        return sorted(shown, key=Finding.sort_key)

    def not_read(self) -> Iterator[NotChecked]:
        for kind, paths, noun, what in (
            ("unread", self.data.unread, "file", "that could not be read completely"),
            ("files", self._without_rdf, "file", "without RDF"),
            ("hidden", self.listing.not_entered, "hidden, linked or built item", "in the folders"),
        ):
            if paths:
                names = tuple(map(self.storage.short_name, paths))
                yield NotChecked(kind, len(paths), f"{plural(len(paths), noun)} {what}", names)
