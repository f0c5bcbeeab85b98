"""What a BagIt bag's manifests list (RFC 8493).

The bagit library gives up on a whole bag at one bad path, and reads each file by itself, only from disk.
"""

import io
import os
import re
from collections.abc import Iterator
from pathlib import Path
from unicodedata import normalize
from urllib.parse import unquote

from .checksums import Checksum
from .listing import reason
from .storage import Storage, inside

_MANIFEST = re.compile(r"(?:tag)?manifest-(.+)\.txt")
_ENTRY = re.compile(r"([0-9A-Fa-f]+)[ \t]+\*?(.+)")
_ESCAPE = re.compile(r"%(?:25|0A|0D)", re.IGNORECASE)


class Bag:
    def __init__(self, storage: Storage, folder: str) -> None:
        self._storage, self.folder = storage, folder
        # By file and line.
        self.problems: dict[tuple[str, int], str] = {}
        self._encoding = "utf-8-sig"
        for _, line in self._lines(str(Path(folder, "bagit.txt"))):
            label, _, value = (part.strip().lower() for part in line.partition(":"))
            if label == "tag-file-character-encoding" and value != "utf-8":
                self._encoding = value

    def entries(self) -> Iterator[tuple[str, Checksum]]:
        for manifest in sorted(Path(self.folder).iterdir()):
            if not (named := _MANIFEST.fullmatch(manifest.name)):
                continue
            source, algorithm = str(manifest), named[1]
            for number, line in self._lines(source):
                if not (entry := _ENTRY.fullmatch(line)):
                    self.problems[source, number] = "a line of a manifest is a checksum and a path"
                elif path := self._path(entry[2]):
                    yield path, Checksum(algorithm, entry[1], source, number)
                else:
                    self.problems[source, number] = "its path leads outside the bag"

    def to_fetch(self) -> set[str]:
        """Return the files for which the bag gives an address in place of the file."""
        listed = Path(self.folder, "fetch.txt")
        lines = self._lines(str(listed)) if listed.exists() else ()
        return {path for _, line in lines if (path := self._path(line.split(None, 2)[-1]))}

    def payload(self) -> Iterator[str]:
        for parent, _, names in os.walk(Path(self.folder, "data")):
            yield from (f"{parent}{os.sep}{name}" for name in sorted(names))

    def _path(self, name: str) -> str | None:
        """Return the path that a manifest means. Many tools do not escape %, and some file systems split accents."""
        spellings = (name, _ESCAPE.sub(lambda match: unquote(match[0]), name))
        names = dict.fromkeys([*spellings, *(normalize(form, each) for each in spellings for form in ("NFC", "NFD"))])
        paths = [path for each in names if (path := inside(self.folder, each))]
        return next((path for path in paths if len(paths) == 1 or os.path.lexists(path)), paths[0] if paths else None)

    def _lines(self, path: str) -> Iterator[tuple[int, str]]:
        try:
            with self._storage.open(path) as file, io.TextIOWrapper(file, self._encoding, "surrogateescape") as text:
                yield from ((number, line.rstrip("\n")) for number, line in enumerate(text, 1) if line.strip())
        except (OSError, LookupError, UnicodeError) as error:
            self.problems[path, 1] = reason(error)
