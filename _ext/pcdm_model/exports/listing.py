"""List the files of an export: those with current statements, each binary's bytes, and the rest."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, unquote_plus

from rdf_examples import Loaded, LoadError, Message, walk

from ..platforms import fedora
from ..vocabulary import BINARY, RDF_TYPE

_PAYLOAD_MANIFEST = re.compile(r"manifest-(md5|sha\d|blake2).*\.txt")


@dataclass
class ExportListing:
    files: list[str] = field(default_factory=list)
    # The bytes of the binaries, and what stands for external content.
    binaries: list[str] = field(default_factory=list)
    bags: list[str] = field(default_factory=list)
    ocfl_objects: list[str] = field(default_factory=list)
    # How many files of each other kind there are, such as "binary" or "version file".
    beside: Counter[str] = field(default_factory=Counter)
    not_entered: list[str] = field(default_factory=list)
    # The folders that could not be opened, each with the reason.
    unopened: dict[str, str] = field(default_factory=dict)

    def add_folder(self, top: Path) -> None:
        def refuse(error: OSError) -> None:
            if error.filename == str(top):
                raise LoadError(f"cannot read {top}: {reason(error)}", has_findings=False)
            self.unopened[error.filename] = reason(error)

        for parent, folders, names, skipped in walk(top, refuse):
            if _is_ocfl_object(names, folders):
                self.ocfl_objects.append(parent)
                folders.clear()
            elif any(name.startswith("0=ocfl_") for name in names):
                folders[:] = sorted({*folders, *skipped} - {"extensions"})
            elif _is_bag(names, folders + skipped):
                self.beside["bag file"] += len(names)
                self.bags.append(parent)
                folders[:] = {"data"}.intersection(folders + skipped)
            else:
                versions = set(fedora.VERSION_FILES).intersection(folders + skipped)
                for name in versions:
                    self.beside["version file"] += sum(len(files) for _, _, files in os.walk(Path(parent, name)))
                self.not_entered += [str(Path(parent, name)) for name in skipped if name not in versions]
                folders[:] = [name for name in folders if name not in versions]
                self._add_files(parent, names)

    def _add_files(self, parent: str, names: list[str]) -> None:
        for name in names:
            if name.startswith(fedora.VERSION_FILES):
                self.beside["version file"] += 1
            elif kind := fedora.BESIDE_BY_SUFFIX.get(name[name.rfind(".") :]):
                self.beside[kind] += 1
                if kind == "binary":
                    self.binaries.append(f"{parent}{os.sep}{name}")
            elif name.startswith("."):
                self.not_entered.append(f"{parent}{os.sep}{name}")
            else:
                self.files.append(f"{parent}{os.sep}{name}")


def _is_ocfl_object(names: list[str], folders: list[str]) -> bool:
    """Recognise an object even if it has lost its declaration, so that its earlier versions are not read as current."""
    has_inventory = "inventory.json" in names and any(name.startswith("inventory.json.sha") for name in names)
    has_versions = any(re.fullmatch(r"v0*1", name) for name in folders)
    return (has_inventory and has_versions) or any(name.startswith("0=ocfl_object_") for name in names)


def _is_bag(names: list[str], folders: list[str]) -> bool:
    """Recognise a bag by two of its three required parts, since a damaged bag may have lost the other."""
    if "bagit.txt" in names and "data" in folders:
        return True
    return ("bagit.txt" in names or "data" in folders) and any(map(_PAYLOAD_MANIFEST.fullmatch, names))


def cannot_read(problem: str) -> Message:
    return Message("cannot read this: {problem}", problem=problem)


def reason(error: Exception) -> str:
    text = getattr(error, "strerror", None) or str(error) or "it cannot be opened"
    return text[0].lower() + text[1:]


class Binaries:
    """Where an export keeps the bytes of each binary."""

    def __init__(self) -> None:
        # By IRI, where the bytes belong. They may not be there.
        self.places: dict[str, str] = {}
        # The places that an OCFL inventory lists.
        self.inventoried: set[str] = set()
        # By IRI, the sizes that Fedora's OCFL headers give.
        self.sizes: dict[str, int] = {}
        # Fedora has only the address of their bytes.
        self.external: set[str] = set()

    def __contains__(self, iri: str) -> bool:
        return iri in self.places or iri in self.external

    def add(self, iri: str, content: Path | None, size: int | None) -> None:
        if size is not None:
            self.sizes[iri] = size
        if content:
            self.places[iri] = place = str(content)
            self.inventoried.add(place)
        else:
            self.external.add(iri)

    def add_exported(self, data: Loaded, listing: ExportListing) -> None:
        """Add the binaries of Fedora's export tool, which names each file and its description's folder by address."""
        split = (path.rpartition(os.sep) for path in listing.files)
        described = (folder for folder, _, name in split if name.startswith(fedora.DESCRIPTION_FILES))
        files = {folder: folder + fedora.BINARY_SUFFIX for folder in described}
        files |= {path.rpartition(".")[0]: path for path in listing.binaries}
        present = set(listing.binaries)
        for iri, stem in _matched(data, files) if files else ():
            if files[stem].endswith(fedora.EXTERNAL_SUFFIX):
                self.external.add(iri)
            elif iri not in self.places or files[stem] in present:
                self.places[iri] = files[stem]


def _matched(data: Loaded, stems: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield each binary, with the path of its file up to the suffix."""
    kinds = {iri: kind for kind in (fedora.BINARY, BINARY) for iri in data.graph.subjects(RDF_TYPE, kind)}
    by_path: dict[str, str | None] = {}
    for iri in kinds:
        path = unquote(iri.split("/", 3)[-1]).rstrip("/")
        by_path[path] = None if path in by_path else iri  # Two servers may have the same path.
    left, placed = set(), set()
    for stem in stems:
        steps = unquote_plus(stem).replace(os.sep, "/").split("/")
        ends = ("/".join(steps[start:]) for start in range(len(steps)))
        if found := next((by_path[end] for end in ends if end in by_path), None):
            placed.add(found)
            yield found, stem
        else:
            left.add(stem)
    # A folder that was moved or renamed no longer mirrors the addresses. Then use the slower way: find where
    # each binary is described.
    for iri in (iri for iri in kinds if left and iri not in placed):
        [place] = data.locate([data.fault("", "", iri, RDF_TYPE, kinds[iri])])
        folder, _, name = place.path.rpartition(os.sep)
        if folder in left and name.startswith(fedora.DESCRIPTION_FILES):
            yield iri, folder
