"""List the files of an export, and tell those with current statements from binaries, versions and the rest."""

from __future__ import annotations

import os
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from rdf_examples import LoadError, Message, walk

from ..platforms import fedora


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
            if any(name.startswith("0=ocfl_object_") for name in names):
                self.ocfl_objects.append(parent)
                folders.clear()
            elif any(name.startswith("0=ocfl_") for name in names):
                folders[:] = sorted({*folders, *skipped} - {"extensions"})
            elif "bagit.txt" in names and "data" in folders + skipped:
                self.beside["bag file"] += len(names)
                self.bags.append(parent)
                folders[:] = ["data"]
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


def cannot_read(problem: str) -> Message:
    return Message("cannot read this: {problem}", problem=problem)


def reason(error: Exception) -> str:
    text = getattr(error, "strerror", None) or str(error) or "it cannot be opened"
    return text[0].lower() + text[1:]
