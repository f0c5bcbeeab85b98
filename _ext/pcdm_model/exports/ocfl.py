"""An OCFL object at its head version. Fedora 6 keeps containment and media types in JSON headers, not in the RDF."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from rdf_examples import Literal, Term

from ..vocabulary import BINARY, EBUCORE, FEDORA, LDP, RDF_TYPE
from .listing import reason

# With automatic versions off, Fedora keeps what is current here.
_MUTABLE_HEAD = "extensions/0005-mutable-head/head/inventory.json"
_HEADERS = ".fcrepo/"
_AS_TEXT = {"mimeType": EBUCORE + "hasMimeType", "filename": EBUCORE + "filename"}


class Damaged(Exception):
    def __init__(self, path: Path, problem: str, line: int = 1) -> None:
        self.path, self.problem, self.line = path, problem, line


@dataclass
class Stored:
    """What a header says of one resource."""

    iri: str
    header: Path
    parent: str | None
    is_deleted: bool
    statements: list[tuple[str, str, Term]]
    content: Path | None = None


@dataclass
class Head:
    rdf: list[Path] = field(default_factory=list)
    # No header says what these are.
    unknown: list[Path] = field(default_factory=list)
    resources: list[Stored] = field(default_factory=list)
    binaries: int = 0
    earlier_versions: int = 0


def read_head(folder: Path) -> Head:
    """Raises Damaged."""
    inventory = folder / _MUTABLE_HEAD if (folder / _MUTABLE_HEAD).is_file() else folder / "inventory.json"
    files, versions = _current_files(folder, inventory)
    head, named = Head(earlier_versions=versions - 1), set()
    for logical, path in files.items():
        if not (logical.startswith(_HEADERS) and logical.endswith(".json")):
            continue
        header = _json(path)
        iri, model, content = (header.get(key) for key in ("id", "interactionModel", "contentPath"))
        if not isinstance(iri, str) or not isinstance(model, str) or not isinstance(content, str | None):
            raise Damaged(path, "a Fedora header needs an id and an interactionModel")
        head.resources.append(stored := _stored(iri, model, header, path))
        content = content and (content if content in files else unquote(content))
        named.add(content)
        if stored.is_deleted or not content:
            continue
        if content not in files:
            raise Damaged(path, f"its content, {content}, is not in the head version")
        stored.content = files[content]
        head.binaries += model == BINARY
        head.rdf += [files[content]] * (model != BINARY)
    head.unknown = [path for name, path in files.items() if name not in named and not name.startswith(_HEADERS)]
    return head


def salvage_id(folder: Path) -> str | None:
    """Of a damaged object. Each version has a copy of the inventory, and Fedora's header has the id too."""
    for path in sorted([*folder.rglob("inventory.json"), *folder.rglob(f"{_HEADERS}fcr-root.json")]):
        with suppress(Damaged):
            if isinstance(iri := _json(path).get("id"), str):
                return iri
    return None


def _current_files(folder: Path, path: Path) -> tuple[dict[str, Path], int]:
    inventory = _json(path)
    try:
        state = inventory["versions"][inventory["head"]]["state"]
        stored = {name: PurePosixPath(inventory["manifest"][digest][0]) for digest in state for name in state[digest]}
        if outside := [item for item in stored.values() if item.is_absolute() or ".." in item.parts]:
            raise Damaged(path, f"{outside[0]} is outside the object")
        return {name: folder / stored[name] for name in sorted(stored, key=str.lower)}, len(inventory["versions"])
    except (KeyError, IndexError, TypeError) as error:
        raise Damaged(path, "it does not list the files of its head version") from error


def _stored(iri: str, model: str, header: dict[str, Any], path: Path) -> Stored:
    # A binary's description and an access list are no children, and the root is its own parent.
    is_child = model.startswith(LDP) and header.get("parent") != iri and not iri.endswith("/fcr:acl")
    statements: list[tuple[str, str, Term]] = [(iri, RDF_TYPE, model)] if model.startswith(LDP) else []
    statements += [(iri, RDF_TYPE, FEDORA + "RepositoryRoot")] * (iri == "info:fedora")
    statements += [(iri, name, Literal(str(header[key]))) for key, name in _AS_TEXT.items() if header.get(key)]
    parent = header.get("parent") if is_child else None
    return Stored(iri, path, parent if isinstance(parent, str) else None, header.get("deleted") is True, statements)


def _json(path: Path) -> dict[str, Any]:
    try:
        found = json.loads(path.read_bytes())
    except json.JSONDecodeError as error:
        raise Damaged(path, f"it is not JSON: {error.msg}", error.lineno) from error
    except (OSError, ValueError, RecursionError) as error:
        raise Damaged(path, reason(error)) from error
    if not isinstance(found, dict):
        raise Damaged(path, "it is not a JSON object")
    return found
