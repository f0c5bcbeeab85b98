"""Where an export keeps the bytes of each binary."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote, unquote_plus

from rdf_examples import Loaded

from ..platforms import fedora
from ..vocabulary import BINARY, RDF_TYPE
from .listing import ExportListing


class Binaries:
    def __init__(self) -> None:
        # By IRI, where the bytes belong. They may not be there.
        self.places: dict[str, str] = {}
        # The places that an OCFL inventory lists.
        self.inventoried: set[str] = set()
        # Fedora has only the address of their bytes.
        self.external: set[str] = set()

    def __contains__(self, iri: str) -> bool:
        return iri in self.places or iri in self.external

    def add(self, iri: str, content: Path | None) -> None:
        if content:
            self.places[iri] = place = str(content)
            self.inventoried.add(place)
        else:
            self.external.add(iri)

    def add_exported(self, data: Loaded, listing: ExportListing) -> None:
        """Add the binaries of Fedora's export tool, which names each file and its description's folder by address."""
        split = (path.rpartition(os.sep) for path in listing.files)
        described = (folder for folder, _, name in split if name.startswith(fedora.DESCRIPTION_FILES))
        files = {folder: folder + fedora.BINARY_SUFFIX for folder in described}
        files |= {path.rpartition(".")[0]: path for path in listing.binaries}
        present = set(listing.binaries)
        for iri, stem in _matched(data, files) if files else ():
            if files[stem].endswith(fedora.EXTERNAL_SUFFIX):
                self.external.add(iri)
            elif iri not in self.places or files[stem] in present:
                self.places[iri] = files[stem]


def _matched(data: Loaded, stems: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield each binary, with the path of its file up to the suffix."""
    kinds = {iri: kind for kind in (fedora.BINARY, BINARY) for iri in data.graph.subjects(RDF_TYPE, kind)}
    by_path: dict[str, str | None] = {}
    for iri in kinds:
        path = unquote(iri.split("/", 3)[-1]).rstrip("/")
        by_path[path] = None if path in by_path else iri  # Two servers may have the same path.
    left, placed = set(), set()
    for stem in stems:
        steps = unquote_plus(stem).replace(os.sep, "/").split("/")
        ends = ("/".join(steps[start:]) for start in range(len(steps)))
        if found := next((by_path[end] for end in ends if end in by_path), None):
            placed.add(found)
            yield found, stem
        else:
            left.add(stem)
    # A folder that was moved or renamed no longer mirrors the addresses. Then use the slower way: find where
    # each binary is described.
    for iri in (iri for iri in kinds if left and iri not in placed):
        [place] = data.locate([data.fault("", "", iri, RDF_TYPE, kinds[iri])])
        folder, _, name = place.path.rpartition(os.sep)
        if folder in left and name.startswith(fedora.DESCRIPTION_FILES):
            yield iri, folder
