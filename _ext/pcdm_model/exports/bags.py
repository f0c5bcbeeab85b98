"""What a BagIt bag's tag files say (RFC 8493).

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

_ENTRY = re.compile(r"([0-9A-Fa-f]+)[ \t]+\*?(.+)")
_TO_FETCH = re.compile(r"\S+[ \t]+(?:[0-9]+|-)[ \t]+(.+)")
_ESCAPE = re.compile(r"%(?:25|0A|0D)", re.IGNORECASE)


class Bag:
    def __init__(self, storage: Storage, folder: str, *, is_in_a_bag: bool) -> None:
        self._storage, self.folder = storage, folder
        self._is_in_a_bag = is_in_a_bag
        # By file and line.
        self.problems: dict[tuple[str, int], str] = {}
        self._encoding = "utf-8"
        self.declaration = [line for _, line in self._lines(str(Path(folder, "bagit.txt")))]
        elements = (line.removeprefix("\ufeff").lower().partition(":") for line in self.declaration)
        declared = {label.strip(): value.strip() for label, _, value in elements}
        # Whether it follows a draft from before BagIt 1.0, which asked less of a manifest.
        self.is_draft = declared.get("bagit-version", "").startswith("0.")
        encoding = declared.get("tag-file-character-encoding", "utf-8")
        self._encoding = "utf-8-sig" if encoding == "utf-8" else encoding

    def manifests(self, kind: str) -> list[str]:
        """Return the paths of the bag's manifests of one kind, which is "manifest" or "tagmanifest"."""
        if kind == "tagmanifest" and self._is_in_a_bag:
            return []  # Its tag files are payload of the outer bag, whose manifests have their checksums.
        return sorted(map(str, Path(self.folder).glob(f"{kind}-?*.txt")))

    def entries(self) -> Iterator[tuple[str, Checksum]]:
        for source in (*self.manifests("manifest"), *self.manifests("tagmanifest")):
            algorithm = Path(source).stem.partition("-")[2]
            for number, line in self._lines(source):
                if not (entry := _ENTRY.fullmatch(line)):
                    self.problems[source, number] = "a line of a manifest is a checksum and a path"
                elif path := self._path(entry[2]):
                    yield path, Checksum(algorithm, entry[1], source, number)
                else:
                    self.problems[source, number] = "its path leads outside the bag"

    def to_fetch(self) -> dict[str, int]:
        """Return the files for which the bag gives an address in place of the file, each with its line."""
        source, found = str(Path(self.folder, "fetch.txt")), {}
        for number, line in self._lines(source) if Path(source).exists() else ():
            if not (entry := _TO_FETCH.fullmatch(line)):
                self.problems[source, number] = "a line of fetch.txt is a URL, a length or -, and a path"
            elif path := self._path(entry[1]):
                found[path] = number
            else:
                self.problems[source, number] = "its path leads outside the bag"
        return found

    def metadata(self, label: str) -> Iterator[tuple[str, int, str]]:
        """Yield the file, line and value of each metadata element with this label."""
        # The second is the file's name before BagIt 0.96.
        for path in (Path(self.folder, "bag-info.txt"), Path(self.folder, "package-info.txt")):
            elements: dict[int, str] = {}
            for number, line in self._lines(str(path)) if path.exists() else ():
                if line[0] in " \t" and elements:  # It continues the element before it.
                    elements[next(reversed(elements))] += line
                else:
                    elements[number] = line
            for number, element in elements.items():
                name, _, value = element.partition(":")
                if name.strip().lower() == label.lower():
                    yield str(path), number, value.strip()

    def payload(self) -> Iterator[str]:
        for parent, _, names in os.walk(Path(self.folder, "data")):
            yield from (f"{parent}{os.sep}{name}" for name in sorted(names))

    def _path(self, name: str) -> str | None:
        """Return the path that a manifest means. Many tools do not escape %, and some file systems split accents."""
        spellings = (name, _ESCAPE.sub(lambda match: unquote(match[0]), name), name.rstrip())
        names = dict.fromkeys([*spellings, *(normalize(form, each) for each in spellings for form in ("NFC", "NFD"))])
        paths = [path for each in names if (path := inside(self.folder, each))]
        return next((path for path in paths if len(paths) == 1 or os.path.lexists(path)), paths[0] if paths else None)

    def _lines(self, path: str) -> Iterator[tuple[int, str]]:
        try:
            with self._storage.open(path) as file, io.TextIOWrapper(file, self._encoding, "surrogateescape") as text:
                yield from ((number, line.rstrip("\n")) for number, line in enumerate(text, 1) if line.strip())
        except (OSError, LookupError, UnicodeError) as error:
            self.problems[path, 1] = reason(error)
