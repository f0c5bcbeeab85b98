"""The folder that `manifest --all` writes, and its record of which files are ours."""

import csv
import re
from hashlib import sha256
from io import StringIO
from pathlib import Path
from secrets import token_hex

from .options import CommandError

RECORD = "pcdm-manifests.csv"
_HEADER = ["resource", "file", "sha256"]
_OUR_KIND_OF_NAME = re.compile(r"[a-z0-9-]+-[0-9a-f]{24}\.json")
_PART_NAME = re.compile(r"\.[0-9a-f]{16}\.part")


def file_name(iri: str) -> str:
    """Return the file name for a resource: a readable start, and a hash that makes it unique.

    It depends only on the IRI, so a manifest's address never changes.
    """
    last = re.split(r"[/#:]", iri.rstrip("/#"))[-1]
    words = [] if re.search("@|%40", last) else re.findall(r"[a-z0-9]+", last.lower())
    return f"{'-'.join(words)[:40] or 'iiif'}-{_digest(iri.encode(errors='backslashreplace'))[:24]}.json"


class ManifestFolder:
    """The output folder. A file is ours only if the record has its name and checksum. Methods raise OSError."""

    def __init__(self, path: Path) -> None:
        self.path, self._record = path, path / RECORD
        path.mkdir(parents=True, exist_ok=True)
        if not self._record.exists() and not self._record.is_symlink():
            self._rewrite_record([])
        self._earlier = {(name, digest): iri for iri, name, digest in self._read_record()}
        self._written: dict[str, list[str]] = {}
        # A killed run may have left one, with the manifest of a Work that is no longer public.
        for file in path.glob(".*.part"):
            if _PART_NAME.fullmatch(file.name) and file.is_file():
                file.unlink(missing_ok=True)

    def _read_record(self) -> list[list[str]]:
        record = self._record
        with record.open(encoding="utf-8", errors="replace", newline="") as file:
            try:
                rows = list(csv.reader(file))
            except csv.Error:
                rows = []
        if rows[:1] != [_HEADER] or record.is_symlink():
            raise CommandError(f"{record} was not written by pcdm-model; move it, or choose another folder")
        return [row for row in rows[1:] if len(row) == len(_HEADER)]

    def _resource_of(self, file: Path) -> str | None:
        """Return the resource that a file was written for, or None if we did not write it or it has changed."""
        is_plain = file.is_file() and not file.is_symlink()
        return self._earlier.get((file.name, _digest(file.read_bytes()))) if is_plain else None

    def is_free_for(self, iri: str) -> bool:
        file = self.path / file_name(iri)
        return not (file.exists() or file.is_symlink()) or self._resource_of(file) is not None

    def write(self, iri: str, text: str) -> None:
        name, content = file_name(iri), text.encode(errors="backslashreplace")
        self._written[name] = row = [iri, name, _digest(content)]
        # The record comes first, so that a run that is cut short leaves no file that the next would not know.
        with self._record.open("a", encoding="utf-8", errors="backslashreplace", newline="") as file:
            csv.writer(file).writerow(row)
        self._replace(self.path / name, content)

    def sweep(self) -> tuple[list[str], list[Path]]:
        """Remove what only earlier runs wrote. Return its resources, and the files that only look like ours."""
        removed, foreign_files = [], []
        for file in sorted(self.path.iterdir()):
            if _OUR_KIND_OF_NAME.fullmatch(file.name) and file.name not in self._written:
                if iri := self._resource_of(file):
                    file.unlink()
                    removed.append(iri)
                else:
                    foreign_files.append(file)
        self._rewrite_record(sorted(self._written.values()))
        return removed, foreign_files

    def _rewrite_record(self, rows: list[list[str]]) -> None:
        csv.writer(text := StringIO()).writerows([_HEADER, *rows])
        self._replace(self._record, text.getvalue().encode(errors="backslashreplace"))

    def _replace(self, file: Path, content: bytes) -> None:
        """Write a file atomically, since the folder may be being served."""
        part = self.path / f".{token_hex(8)}.part"
        try:
            part.write_bytes(content)
            part.replace(file)
        finally:
            part.unlink(missing_ok=True)


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()
