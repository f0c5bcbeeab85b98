"""Read an OCFL object's head version, and its checksums.

Fedora 6 keeps containment and media types in JSON headers, not in the RDF.
"""

import json
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from ..platforms import fedora
from ..vocabulary import BINARY
from .checksums import Checksum, parse_checksum
from .listing import reason
from .storage import Storage, inside

INVENTORY = "inventory.json"
VERSION = re.compile(r"v[0-9]{1,18}")
# With Fedora's automatic versions off, the current version is in this folder.
MUTABLE_HEAD = "extensions/0005-mutable-head/head"


class DamagedObject(Exception):
    def __init__(self, path: Path, problem: str, line: int = 1) -> None:
        self.path, self.problem, self.line = path, problem, line


@dataclass
class OcflResource:
    header: fedora.Header
    header_file: Path
    content: Path | None = None


@dataclass
class Head:
    rdf: list[Path] = field(default_factory=list)
    # No header says what these are.
    unknown: list[Path] = field(default_factory=list)
    resources: list[OcflResource] = field(default_factory=list)
    binaries: int = 0
    earlier_versions: int = 0


def current_inventory(folder: Path) -> Path:
    mutable = folder / MUTABLE_HEAD / INVENTORY
    return mutable if mutable.is_file() else folder / INVENTORY


def read_head(folder: Path) -> Head:
    """Read an object's head version, or raise DamagedObject."""
    files, versions = _current_files(folder, current_inventory(folder))
    head, named = Head(earlier_versions=versions - 1), set()
    for logical, path in files.items():
        if not (logical.startswith(fedora.HEADERS) and logical.endswith(".json")):
            continue
        header = fedora.read_header(read_json(path))
        if header is None:
            raise DamagedObject(path, "a Fedora header needs an id and an interactionModel")
        head.resources.append(stored := OcflResource(header, path))
        content = header.content and (header.content if header.content in files else unquote(header.content))
        named.add(content)
        if header.is_deleted or not content:
            continue
        if content not in files:
            raise DamagedObject(path, f"its content, {content}, is not in the head version")
        stored.content = files[content]
        if header.model == BINARY:
            head.binaries += 1
        else:
            head.rdf.append(files[content])
    head.unknown = [path for name, path in files.items() if name not in named and not name.startswith(fedora.HEADERS)]
    return head


def salvage_id(folder: Path) -> str | None:
    """Find a damaged object's id, in any version's copy of the inventory or in Fedora's header."""
    for path in sorted([*folder.rglob(INVENTORY), *folder.rglob(fedora.ROOT_HEADER)]):
        with suppress(DamagedObject):
            if isinstance(iri := read_json(path).get("id"), str):
                return iri
    return None


def _current_files(folder: Path, path: Path) -> tuple[dict[str, Path], int]:
    inventory = read_json(path)
    try:
        state = inventory["versions"][inventory["head"]]["state"]
        stored = {name: PurePosixPath(inventory["manifest"][digest][0]) for digest in state for name in state[digest]}
        if outside := [item for item in stored.values() if not _is_in(folder, item)]:
            raise DamagedObject(path, f"{outside[0]} is outside the object")
        return {name: folder / stored[name] for name in sorted(stored, key=str.lower)}, len(inventory["versions"])
    except (KeyError, IndexError, TypeError) as error:
        raise DamagedObject(path, "it does not list the files of its head version") from error


def _is_in(folder: Path, name: PurePosixPath) -> bool:
    """Tell whether a path is inside the folder, both as written and with its links followed."""
    path = inside(str(folder), str(name))
    return ".." not in name.parts and path is not None and os.path.realpath(path).startswith(f"{folder}{os.sep}")


def read_json(path: Path) -> dict[str, Any]:
    try:
        found = json.loads(path.read_bytes())
    except json.JSONDecodeError as error:
        raise DamagedObject(path, f"it is not JSON: {error.msg}", error.lineno) from error
    except (OSError, ValueError, RecursionError) as error:
        raise DamagedObject(path, reason(error)) from error
    if not isinstance(found, dict):
        raise DamagedObject(path, "it is not a JSON object")
    return found


def checksums_of(storage: Storage, folder: Path) -> dict[str, list[Checksum]]:
    """Return an object's checksums by path, for every version's files and the inventories, or raise DamagedObject."""
    inventory, found = current_inventory(folder), dict[str, list[Checksum]]()
    listed = list(_listed(inventory))
    algorithms = {checksum.algorithm for _, checksum in listed}
    for sidecar, verified in _sidecars(folder):
        with suppress(OSError), storage.open(str(sidecar)) as file:
            digest = "".join(file.read(1024).decode(errors="replace").split()[:1])
            checksum = Checksum(sidecar.suffix[1:], digest, str(sidecar))
            found.setdefault(str(verified), []).append(checksum)
            # An earlier inventory has checksums of its own only if the object has since changed its algorithm.
            if checksum.algorithm not in algorithms and verified != inventory and storage.size(str(verified)):
                with suppress(DamagedObject):  # The check of the object's structure reports that.
                    listed += _listed(verified)
    for name, checksum in listed:
        if not (path := inside(str(folder), name)):
            raise DamagedObject(Path(checksum.source or inventory), f"{name} is outside the object")
        found.setdefault(path, []).append(checksum)
    found.setdefault(str(inventory), [])
    with suppress(DamagedObject):  # It was reported when the object was read.
        for stored in read_head(folder).resources:
            if stored.content:
                given = (parse_checksum(digest, str(stored.header_file)) for digest in stored.header.digests)
                found.setdefault(str(stored.content), []).extend(given)
    return found


def _sidecars(folder: Path) -> Iterator[tuple[Path, Path]]:
    """Yield each sidecar file, with the inventory whose digest it holds."""
    for pattern in (f"{INVENTORY}.*", f"v*/{INVENTORY}.*", f"{MUTABLE_HEAD}/{INVENTORY}.*"):
        yield from ((sidecar, sidecar.with_suffix("")) for sidecar in sorted(folder.glob(pattern)))
    # A mutable head keeps the digest that the root inventory had when the head was created.
    for sidecar in sorted((folder / MUTABLE_HEAD).parent.glob(f"root-{INVENTORY}.*")):
        yield sidecar, folder / INVENTORY


def _listed(path: Path) -> Iterator[tuple[str, Checksum]]:
    inventory = read_json(path)
    main = (inventory.get("digestAlgorithm", "unnamed"), inventory.get("manifest", []))
    try:
        for algorithm, block in (main, *(inventory.get("fixity") or {}).items()):
            for digest, names in block.items():
                if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
                    raise DamagedObject(path, "each checksum needs a list of paths")
                yield from ((name, Checksum(str(algorithm), digest, str(path))) for name in names)
    except AttributeError as error:
        raise DamagedObject(path, "its manifest or its fixity block is not a JSON object") from error
