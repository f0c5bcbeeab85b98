"""Parse a whole OCFL inventory, and hold it to the specification. Reading an object's head needs less than this."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from .ocfl import VERSION, DamagedObject, read_json

_TIME = re.compile(r"\d{4}-\d\d-\d\d[Tt]\d\d:\d\d:\d\d(\.\d+)?([Zz]|[+-]\d\d:\d\d)")
# Paths, by their digest.
Block = dict[str, list[str]]


class Inventory:
    """An inventory. The constructor raises DamagedObject if a required key is missing or has the wrong type."""

    def __init__(self, path: Path) -> None:
        self.path, self._fields = path, read_json(path)
        self.id, self.type, self.algorithm, self.head = map(self._text, ("id", "type", "digestAlgorithm", "head"))
        self.content_directory = self._text("contentDirectory") if "contentDirectory" in self._fields else "content"
        self.manifest = self._block(self._fields.get("manifest"), "manifest")
        fixity = self._object(self._fields.get("fixity") or {}, "fixity block")
        self.fixity = {name: self._block(block, f"{name} fixity block") for name, block in fixity.items()}
        versions = self._object(self._fields.get("versions"), "versions block")
        if not versions or not all(map(VERSION.fullmatch, versions)):
            raise DamagedObject(path, "its versions must be named v1, v2 and so on")
        in_order = sorted(versions, key=lambda name: int(name[1:]))
        self._versions = {name: self._object(versions[name], name) for name in in_order}
        self.states = {name: self._block(self._versions[name].get("state"), f"state of {name}") for name in in_order}

    def _text(self, key: str) -> str:
        if not isinstance(value := self._fields.get(key), str):
            raise DamagedObject(self.path, f"its {key} is missing, or is not a string")
        return value

    def _object(self, value: object, name: str) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise DamagedObject(self.path, f"its {name} is missing, or is not a JSON object")
        return value

    def _block(self, value: object, name: str) -> Block:
        block = self._object(value, name)
        for paths in block.values():
            if not isinstance(paths, list) or not all(isinstance(path, str) for path in paths):
                raise DamagedObject(self.path, f"each digest in its {name} needs a list of paths")
        return block

    def content_paths(self) -> set[str]:
        return {path for paths in self.manifest.values() for path in paths}

    def files_of(self, version: str) -> dict[str, str]:
        """Return the digest of each logical path in a version."""
        return {name: digest for digest, names in self.states.get(version, {}).items() for name in names}

    def violations(self) -> Iterator[str]:
        """Yield each way in which the inventory contradicts itself or the specification."""
        names = list(self.states)
        if self.algorithm not in ("sha512", "sha256"):
            yield f"its digestAlgorithm is {self.algorithm}, but must be sha512 or sha256"
        if self.head != names[-1]:
            yield f"its head is {self.head}, but its latest version is {names[-1]}"
        width = len(names[0]) - 2
        expected = [f"v0{number:0{width}}" if width else f"v{number}" for number in range(1, len(names) + 1)]
        if wrong := [(name, right) for name, right in zip(names, expected, strict=True) if name != right]:
            yield "its versions are not numbered in sequence: it has {} in place of {}".format(*wrong[0])
        if "/" in self.content_directory or self.content_directory in ("", ".", ".."):
            yield "its contentDirectory must be the name of one folder"
        yield from _block_violations(self.manifest, "its manifest")
        for algorithm, block in self.fixity.items():
            yield from _block_violations(block, f"its {algorithm} fixity block")
        for name, state in self.states.items():
            yield from _block_violations(state, f"the state of {name}")
            if not _TIME.fullmatch(str(self._versions[name].get("created"))):
                yield f"the creation time of {name} must be a date and time, with seconds and a time zone"
            for digest in (digest for digest in state if digest not in self.manifest):
                yield f"its manifest has no content for {', '.join(state[digest])} in {name}"
        used = {digest for state in self.states.values() for digest in state}
        # OCFL 1.0 allows this.
        for digest in (digest for digest in self.manifest if digest not in used and "/1.0/" not in self.type):
            yield f"its manifest lists {', '.join(self.manifest[digest])}, which no version uses"


def _block_violations(block: Block, name: str) -> Iterator[str]:
    if len({digest.lower() for digest in block}) < len(block):
        yield f"{name} has the same digest twice, in different letter case"
    counts = Counter(path for paths in block.values() for path in paths)
    folders = {str(folder) for path in counts for folder in PurePosixPath(path).parents}
    for path, count in counts.items():
        if {"", ".", ".."}.intersection(path.split("/")):
            yield f"{name} has the path {path}, but no part of a path may be empty, . or .."
        elif count > 1:
            yield f"{name} lists {path} more than once"
        elif path in folders:
            yield f"{name} has {path} as both a file and a folder"
