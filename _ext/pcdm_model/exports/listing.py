"""Which files of an export hold the statements that are true today."""

from __future__ import annotations

import os
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from rdf_examples import LoadError

from ..platforms import fedora

_NOT_EXPORTS = ("_build", "node_modules", "__pycache__")
# A Python environment, and a site that Sphinx has built.
_MARKS_OF_OTHER_FOLDERS = ("pyvenv.cfg", ".buildinfo", "searchindex.js", "_rdf/index.json")


@dataclass
class Listing:
    files: list[str] = field(default_factory=list)
    # The bytes of the binaries, and what stands for external content.
    binaries: list[str] = field(default_factory=list)
    bags: list[str] = field(default_factory=list)
    ocfl_objects: list[str] = field(default_factory=list)
    # What an export has beside its statements, by what it is called.
    beside: Counter[str] = field(default_factory=Counter)
    not_entered: list[str] = field(default_factory=list)
    # Each with the reason.
    unopened: dict[str, str] = field(default_factory=dict)

    def walk(self, top: Path) -> None:
        def refuse(error: OSError) -> None:
            if error.filename == str(top):
                raise LoadError(f"cannot read {top}: {reason(error)}", has_findings=False)
            self.unopened[error.filename] = reason(error)

        for parent, folders, names in os.walk(top, onerror=refuse):
            if any(name.startswith("0=ocfl_object_") for name in names):
                self.ocfl_objects.append(parent)
                folders.clear()
            elif any(name.startswith("0=ocfl_") for name in names):
                folders[:] = sorted(name for name in folders if name != "extensions")
            elif "bagit.txt" in names and "data" in folders:
                self.beside["bag file"] += len(names)
                self.bags.append(parent)
                folders[:] = ["data"]
            else:
                folders[:] = [name for name in sorted(folders) if self._enters(Path(parent, name))]
                self._add(parent, sorted(names))

    def _enters(self, folder: Path) -> bool:
        if folder.name in fedora.VERSION_FILES:
            self.beside["version file"] += sum(len(names) for _, _, names in os.walk(folder))
            return False
        is_foreign = folder.name in _NOT_EXPORTS or folder.name.startswith(".")
        with suppress(OSError):  # The walk reports a folder that cannot be opened.
            is_foreign = is_foreign or any((folder / mark).exists() for mark in _MARKS_OF_OTHER_FOLDERS)
        if is_foreign or folder.is_symlink():
            self.not_entered.append(str(folder))
        return not is_foreign

    def _add(self, parent: str, names: list[str]) -> None:
        for name in names:
            if name.startswith(fedora.VERSION_FILES):
                self.beside["version file"] += 1
            elif kind := fedora.BESIDE_BY_SUFFIX.get(name[name.rfind(".") :]):
                self.beside[kind] += 1
                self.binaries += [f"{parent}{os.sep}{name}"] * (kind == "binary")
            elif name.startswith("."):
                self.not_entered.append(f"{parent}{os.sep}{name}")
            else:
                self.files.append(f"{parent}{os.sep}{name}")


def reason(error: Exception) -> str:
    text = getattr(error, "strerror", None) or str(error) or "it cannot be opened"
    return text[0].lower() + text[1:]
