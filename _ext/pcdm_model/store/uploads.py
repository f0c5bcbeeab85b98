"""Find the bytes of each File on disk, and check them against what the data says."""

import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from ..exports.checksums import mismatched, parse_checksum
from ..exports.listing import reason
from ..progress import progress
from ..vocabulary import BINARY, EBUCORE, PREMIS, text_of
from .layout import Layout
from .resources import Upload

_MEDIA_TYPE = re.compile(r"[\w.+-]+/[\w.+-]+( *;[ -~]*)?", re.ASCII)


def add_uploads(layout: Layout, folders: Mapping[str, Path]) -> None:
    for iri in progress([iri for iri, item in layout.placed.items() if item.model == BINARY], "Finding", "file"):
        if path := _path_of(layout, iri, folders):
            try:
                layout.placed[iri].upload = _checked(layout, iri, path)
            except (OSError, ValueError) as error:
                hint = "put the file there, or correct --files"
                layout.refuse(iri, f"cannot be uploaded: cannot read {path}: {reason(error)}", hint)


def _path_of(layout: Layout, iri: str, folders: Mapping[str, Path]) -> Path | None:
    prefix = max((prefix for prefix in folders if iri.startswith(prefix)), key=len, default=None)
    if prefix is None:
        hint = f"name the folder that holds it, with --files {iri.rpartition('/')[0]}/=FOLDER"
        layout.refuse(iri, "cannot be uploaded: no --files prefix matches its IRI", hint)
        return None
    rest = PurePosixPath(unquote(iri.removeprefix(prefix)).replace("\\", "/").lstrip("/"))
    path = folders[prefix] / rest
    if ".." in rest.parts or not path.is_relative_to(folders[prefix]):
        layout.refuse(iri, f"leads out of the folder {folders[prefix]}", "take the .. out of its IRI")
        return None
    return path


def _checked(layout: Layout, iri: str, path: Path) -> Upload:
    def stated(predicate: str) -> list[str]:
        return sorted(text_of(value).strip() for value in layout.graph.objects(iri, predicate))

    size = path.stat().st_size
    if not path.is_file():
        raise ValueError("it is not a regular file")
    checksums = [item for item in map(parse_checksum, stated(PREMIS + "hasMessageDigest")) if item.is_known]
    with path.open("rb") as file:
        is_damaged = checksums and mismatched(file, checksums, lambda count: None)
    sizes = (int(text) for text in stated(PREMIS + "hasSize") + stated(EBUCORE + "fileSize") if text.isdecimal())
    if is_damaged or any(each != size for each in sizes):
        hint = "restore the file from a backup, or correct the data"
        layout.refuse(iri, f"has a {'checksum' if is_damaged else 'size'} that {path} does not match", hint)
    media_type, *others = stated(EBUCORE + "hasMimeType") or ["application/octet-stream"]
    if others or not _MEDIA_TYPE.fullmatch(media_type):
        layout.refuse(iri, "needs one media type, such as image/jpeg", "correct its ebucore:hasMimeType")
    return Upload(path.absolute(), media_type, [*stated(EBUCORE + "filename"), path.name][0], size)
