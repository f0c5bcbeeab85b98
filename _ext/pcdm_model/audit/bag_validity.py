"""Check that a bag is complete, as RFC 8493 defines it. `fixity.py` verifies its checksums."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..exports.bags import Bag
from ..exports.storage import Problem

_DECLARATION = re.compile(r"BagIt-Version: \d+\.\d+ *\nTag-File-Character-Encoding: \S+ *")
_NOT_A_DECLARATION = (
    'a bag declaration is exactly two lines, such as "BagIt-Version: 1.0" and "Tag-File-Character-Encoding: UTF-8", '
    "with no byte order mark"
)


def bag_problems(bag: Bag) -> Iterator[Problem]:
    declaration = str(Path(bag.folder, "bagit.txt"))
    declared = "\n".join(bag.declaration)
    if bag.is_draft:  # Before BagIt 1.0, a colon could have any space around it, as in the bags of Fedora's tool.
        declared = re.sub(r"[ \t]*:[ \t]*", ": ", declared)
    if (declaration, 1) not in bag.problems and not _DECLARATION.fullmatch(declared):
        yield Problem(declaration, _NOT_A_DECLARATION)
    manifests, tag_manifests = bag.manifests("manifest"), bag.manifests("tagmanifest")
    if not manifests:
        yield Problem(declaration, "this bag has no payload manifest, such as manifest-sha512.txt")
    listed: dict[str, dict[str, int]] = {manifest: {} for manifest in (*manifests, *tag_manifests)}
    payload_folder = str(Path(bag.folder, "data")) + os.sep
    for path, entry in bag.entries():
        manifest, name = str(entry.source), os.path.relpath(path, bag.folder)
        if manifest in manifests and not path.startswith(payload_folder):
            yield Problem(manifest, f"{name} is not in data/, so it cannot be in a payload manifest", entry.line)
        first = listed[manifest].setdefault(path, entry.line)
        if first != entry.line and not bag.is_draft:
            yield Problem(manifest, f"{name} is already listed in line {first}", entry.line)
    # A manifest that could not be read is one error, and not one for each file.
    readable = {manifest: paths for manifest, paths in listed.items() if paths or (manifest, 1) not in bag.problems}
    yield from _unlisted(bag, {manifest: readable[manifest] for manifest in manifests if manifest in readable})
    for tag_manifest in (name for name in tag_manifests if name in readable and not bag.is_draft):
        for manifest in (name for name in manifests if name not in listed[tag_manifest]):
            yield Problem(tag_manifest, f"this tag manifest does not list {Path(manifest).name}")


def _unlisted(bag: Bag, listed: dict[str, dict[str, int]]) -> Iterator[Problem]:
    """Yield the payload files, present or still to be fetched, that a manifest should list and does not."""
    to_fetch = bag.to_fetch()
    for path in dict.fromkeys([*bag.payload(), *to_fetch]):
        lacking = [Path(manifest).name for manifest, paths in listed.items() if path not in paths]
        # Before BagIt 1.0, it was enough for one manifest to list a file.
        if not lacking or (bag.is_draft and len(lacking) < len(listed)):
            continue
        text = f"{os.path.relpath(path, bag.folder)} is not listed in {' or '.join(lacking)}"
        if path in to_fetch:
            yield Problem(str(Path(bag.folder, "fetch.txt")), text, to_fetch[path])
        else:
            yield Problem(path, text)
