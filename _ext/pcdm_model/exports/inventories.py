"""The checksums of an OCFL object: of the files of every version, and of the inventories themselves."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from .checksums import Checksum, written
from .ocfl import Damaged, current_inventory, read_head, read_json
from .storage import Storage, inside


def checksums_of(storage: Storage, folder: Path) -> dict[str, list[Checksum]]:
    """By the file's path. Raises Damaged."""
    inventory, found = current_inventory(folder), dict[str, list[Checksum]]()
    for name, checksum in _listed(inventory):
        if not (path := inside(str(folder), name)):
            raise Damaged(inventory, f"{name} is outside the object")
        found.setdefault(path, []).append(checksum)
    for sidecar in sorted({*folder.glob("inventory.json.*"), *folder.glob("v*/inventory.json.*")}):
        with suppress(OSError), storage.open(str(sidecar)) as file:
            digest = "".join(file.read(1024).decode(errors="replace").split()[:1])
            found.setdefault(str(sidecar.with_suffix("")), []).append(
                Checksum(sidecar.suffix[1:], digest, str(sidecar))
            )
    found.setdefault(str(inventory), [])
    with suppress(Damaged):  # It was reported when the object was read.
        for stored in read_head(folder).resources:
            if stored.content:
                given = (written(digest, str(stored.header_file)) for digest in stored.header.digests)
                found.setdefault(str(stored.content), []).extend(given)
    return found


def _listed(path: Path) -> Iterator[tuple[str, Checksum]]:
    inventory = read_json(path)
    main = (inventory.get("digestAlgorithm", "unnamed"), inventory.get("manifest", []))
    try:
        for algorithm, block in (main, *(inventory.get("fixity") or {}).items()):
            for digest, names in block.items():
                if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
                    raise Damaged(path, "each checksum needs a list of paths")
                yield from ((name, Checksum(str(algorithm), digest, str(path))) for name in names)
    except AttributeError as error:
        raise Damaged(path, "its manifest or its fixity block is not a JSON object") from error
