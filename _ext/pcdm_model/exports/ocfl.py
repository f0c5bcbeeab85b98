"""An OCFL object at its head version. Fedora 6 keeps containment and media types in JSON headers, not in the RDF."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from ..platforms import fedora
from ..vocabulary import BINARY
from .listing import reason
from .storage import inside


class Damaged(Exception):
    def __init__(self, path: Path, problem: str, line: int = 1) -> None:
        self.path, self.problem, self.line = path, problem, line


@dataclass
class Stored:
    """One resource."""

    header: fedora.Header
    header_file: Path
    content: Path | None = None


@dataclass
class Head:
    rdf: list[Path] = field(default_factory=list)
    # No header says what these are.
    unknown: list[Path] = field(default_factory=list)
    resources: list[Stored] = field(default_factory=list)
    binaries: int = 0
    earlier_versions: int = 0


def current_inventory(folder: Path) -> Path:
    mutable = folder / fedora.MUTABLE_HEAD
    return mutable if mutable.is_file() else folder / "inventory.json"


def read_head(folder: Path) -> Head:
    """Raises Damaged."""
    files, versions = _current_files(folder, current_inventory(folder))
    head, named = Head(earlier_versions=versions - 1), set()
    for logical, path in files.items():
        if not (logical.startswith(fedora.HEADERS) and logical.endswith(".json")):
            continue
        header = fedora.read_header(read_json(path))
        if header is None:
            raise Damaged(path, "a Fedora header needs an id and an interactionModel")
        head.resources.append(stored := Stored(header, path))
        content = header.content and (header.content if header.content in files else unquote(header.content))
        named.add(content)
        if header.is_deleted or not content:
            continue
        if content not in files:
            raise Damaged(path, f"its content, {content}, is not in the head version")
        stored.content = files[content]
        head.binaries += header.model == BINARY
        head.rdf += [files[content]] * (header.model != BINARY)
    head.unknown = [path for name, path in files.items() if name not in named and not name.startswith(fedora.HEADERS)]
    return head


def salvage_id(folder: Path) -> str | None:
    """Of a damaged object. Each version has a copy of the inventory, and Fedora's header has the id too."""
    for path in sorted([*folder.rglob("inventory.json"), *folder.rglob(fedora.ROOT_HEADER)]):
        with suppress(Damaged):
            if isinstance(iri := read_json(path).get("id"), str):
                return iri
    return None


def _current_files(folder: Path, path: Path) -> tuple[dict[str, Path], int]:
    inventory = read_json(path)
    try:
        state = inventory["versions"][inventory["head"]]["state"]
        stored = {name: PurePosixPath(inventory["manifest"][digest][0]) for digest in state for name in state[digest]}
        if outside := [item for item in stored.values() if not _is_in(folder, item)]:
            raise Damaged(path, f"{outside[0]} is outside the object")
        return {name: folder / stored[name] for name in sorted(stored, key=str.lower)}, len(inventory["versions"])
    except (KeyError, IndexError, TypeError) as error:
        raise Damaged(path, "it does not list the files of its head version") from error


def _is_in(folder: Path, name: PurePosixPath) -> bool:
    """By its name, and by any links on the way."""
    path = inside(str(folder), str(name))
    return ".." not in name.parts and path is not None and os.path.realpath(path).startswith(f"{folder}{os.sep}")


def read_json(path: Path) -> dict[str, Any]:
    try:
        found = json.loads(path.read_bytes())
    except json.JSONDecodeError as error:
        raise Damaged(path, f"it is not JSON: {error.msg}", error.lineno) from error
    except (OSError, ValueError, RecursionError) as error:
        raise Damaged(path, reason(error)) from error
    if not isinstance(found, dict):
        raise Damaged(path, "it is not a JSON object")
    return found
