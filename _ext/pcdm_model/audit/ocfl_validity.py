"""Check that an OCFL object's inventories agree with each other and with its folders.

This follows OCFL 1.1 and the mutable head extension, 0005. `fixity.py` verifies the checksums.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..exports.inventories import Inventory
from ..exports.listing import reason
from ..exports.ocfl import INVENTORY, MUTABLE_HEAD, VERSION, DamagedObject
from ..exports.storage import Problem, Storage

_DECLARATION = "0=ocfl_object_"
_SIDECAR = re.compile(r"(\S+)[ \t]+inventory\.json\s*")
_SHORT_FILE = 1024


def ocfl_problems(storage: Storage, folder: Path) -> Iterator[Problem]:
    try:
        yield from _OcflObject(storage, folder).problems()
    except DamagedObject as error:
        yield Problem(str(error.path), error.problem, error.line)
    except OSError as error:
        yield Problem(error.filename or str(folder), f"this cannot be checked: {reason(error)}")


class _OcflObject:
    def __init__(self, storage: Storage, folder: Path) -> None:
        self._storage, self._folder = storage, folder
        self._root = self._inventory(folder)
        self._listed = self._root.content_paths()
        # The inventory type of the last version that was checked.
        self._previous_type = ""

    def problems(self) -> Iterator[Problem]:
        root = self._root
        yield from _at(root, root.violations())
        yield from self._sidecar(root)
        yield from self._top_level()
        for version in root.states:
            if (self._folder / version).is_dir():
                yield from self._version(version)
            else:
                yield Problem(str(root.path), f"it lists the version {version}, but there is no such folder")
        content_folders = tuple(f"{version}/{root.content_directory}/" for version in root.states)
        for name in sorted(name for name in self._listed if not name.startswith(content_folders)):
            yield Problem(str(root.path), f"its manifest lists {name}, which is in no version's content folder")
        if (self._folder / MUTABLE_HEAD).parent.exists():
            yield from self._mutable_head()

    def _top_level(self) -> Iterator[Problem]:
        root, paths = self._root, sorted(self._folder.iterdir())
        declarations = [path for path in paths if path.name.startswith(_DECLARATION)]
        if len(declarations) != 1:
            yield Problem(str(root.path), f"an object needs exactly one declaration file, such as {_DECLARATION}1.1")
        elif self._text(declarations[0]) != f"{declarations[0].name[2:]}\n":
            yield Problem(str(declarations[0]), f"it must contain {declarations[0].name[2:]} and a line feed")
        elif f"/{declarations[0].name.removeprefix(_DECLARATION)}/" not in root.type:
            yield Problem(str(root.path), f"its type is not the OCFL version that {declarations[0].name} declares")
        for path in paths:
            if path in declarations or path.name in (*_inventory_files(root), *root.states, "logs"):
                continue
            if path.name == "extensions" and path.is_dir():
                yield from (_stray(file) for file in sorted(path.iterdir()) if not file.is_dir())
            elif VERSION.fullmatch(path.name) and path.is_dir():
                yield Problem(str(root.path), f"it is out of date: the object has a version {path.name} that it lacks")
            else:
                yield _stray(path)

    def _version(self, version: str) -> Iterator[Problem]:
        root, folder = self._root, self._folder / version
        # A version need not have its own copy of the inventory, but then it has no sidecar either.
        own = self._inventory(folder) if any(folder.glob(f"{INVENTORY}*")) else None
        yield from self._files_in(folder, own, self._listed)
        if not own:
            return
        yield from self._sidecar(own)
        if own.type < self._previous_type:
            yield Problem(str(own.path), "it follows an earlier OCFL specification than the version before it")
        self._previous_type = own.type
        if version != root.head:
            yield from _at(own, own.violations())
            yield from _at(own, _differences(own, root))
            if own.head != version:
                yield Problem(str(own.path), f"its head is {own.head}, but it is in {version}")
        elif own.path.read_bytes() != root.path.read_bytes():
            yield Problem(str(root.path), f"it differs from {version}/{INVENTORY}, of which it must be a copy")

    def _mutable_head(self) -> Iterator[Problem]:
        root, folder = self._root, self._folder / MUTABLE_HEAD
        head = self._inventory(folder)
        yield from _at(head, head.violations())
        yield from self._sidecar(head)
        yield from self._files_in(folder, head, head.content_paths())
        if not (copy := folder.parent / f"root-{INVENTORY}.{root.algorithm}").exists():
            yield Problem(str(head.path), f"the mutable head has no {copy.name}")
        if list(head.states)[:-1] != list(root.states):
            yield Problem(str(head.path), f"the mutable head is {head.head}, but must follow the root's {root.head}")
        else:
            yield from _at(root, _differences(root, head))

    def _files_in(self, folder: Path, inventory: Inventory | None, listed: set[str]) -> Iterator[Problem]:
        """Yield the files of a version that do not belong there. Other folders than the content's are allowed."""
        allowed = _inventory_files(inventory) if inventory else ()
        yield from (_stray(path) for path in sorted(folder.iterdir()) if not (path.is_dir() or path.name in allowed))
        content = folder / self._root.content_directory
        if content.parent != folder or content.name == ".." or folder.is_symlink() or content.is_symlink():
            return  # That is reported already, and may lead out of the object.
        for parent, _, names in os.walk(content):
            for path in (Path(parent, name) for name in sorted(names)):
                if (name := path.relative_to(self._folder).as_posix()) not in listed:
                    yield Problem(str(path), f"{name} is not listed in the inventory")

    def _sidecar(self, inventory: Inventory) -> Iterator[Problem]:
        sidecar = inventory.path.parent / _inventory_files(inventory)[1]
        if not os.path.lexists(sidecar):
            yield Problem(str(inventory.path), f"it has no sidecar file {sidecar.name}, so it cannot be verified")
        elif not _SIDECAR.fullmatch(self._text(sidecar)):
            yield Problem(str(sidecar), f"a sidecar file must contain a digest, a space and {INVENTORY}")

    def _inventory(self, folder: Path) -> Inventory:
        try:
            self._storage.size(str(folder / INVENTORY))
        except OSError as error:
            raise DamagedObject(folder / INVENTORY, f"this inventory cannot be read: {reason(error)}") from error
        return Inventory(folder / INVENTORY)

    def _text(self, path: Path) -> str:
        with self._storage.open(str(path)) as file:
            return file.read(_SHORT_FILE).decode(errors="replace")


def _differences(earlier: Inventory, later: Inventory) -> Iterator[str]:
    """Yield what a later inventory says differently about the versions of an earlier one."""
    other = f"the inventory of {later.head}"
    if earlier.id != later.id:
        yield f"its id is not the same as in {other}"
    if earlier.content_directory != later.content_directory:
        yield f"its contentDirectory is not the same as in {other}"
    stored = {name for name in later.content_paths() if name.partition("/")[0] in earlier.states}
    for name in sorted(stored ^ earlier.content_paths()):
        yield f"it disagrees with {other} on whether {name} exists"
    for version in earlier.states:
        before, after = earlier.files_of(version), later.files_of(version)
        for name in sorted({*before, *after}):
            old, new = before.get(name, ""), after.get(name, "")
            if earlier.algorithm == later.algorithm:
                is_same = old.lower() == new.lower()
            else:
                is_same = not set(earlier.manifest.get(old, ())).isdisjoint(later.manifest.get(new, ()))
            if not is_same:
                yield f"it disagrees with {other} about {name} in {version}"


def _inventory_files(inventory: Inventory) -> tuple[str, str]:
    return INVENTORY, f"{INVENTORY}.{inventory.algorithm}"


def _at(inventory: Inventory, texts: Iterator[str]) -> Iterator[Problem]:
    return (Problem(str(inventory.path), text) for text in texts)


def _stray(path: Path) -> Problem:
    return Problem(str(path), f"OCFL does not allow {path.name} in this folder of an object")
