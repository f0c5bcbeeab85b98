"""What each page of an output holds, kept from build to build, since a build writes only some pages."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from sphinx.application import Sphinx

from ...sources import files
from ..site import Handle


class Ledger:
    """Each line of its file is a page, its digest, and the examples that a writer met in it. The last line counts.

    It is appended to, since under -j other processes write the pages. A damaged line only has a page written again.
    """

    def __init__(self, app: Sphinx) -> None:
        output = sha256(f"{app.builder.name} {app.outdir}".encode()).hexdigest()[:12]
        self._path = Path(app.doctreedir, f"rdf-output-{output}.jsonl")

    def read(self) -> dict[str, tuple[str, list[Handle]]]:
        pages = {}
        with suppress(OSError):
            for line in self._path.read_bytes().splitlines():
                with suppress(ValueError, TypeError):
                    name, digest, examples = json.loads(line)
                    pages[name] = digest, [(page, id) for page, id in examples]
        return pages

    def note(self, docname: str, examples: Collection[Handle]) -> None:
        """With no digest until the build has finished: it may be killed halfway."""
        self._path.parent.mkdir(parents=True, exist_ok=True)
        with self._path.open("ab", buffering=0) as stream:
            stream.write(b"\n" + json.dumps([docname, "", sorted(examples)]).encode())

    def replace(self, pages: Mapping[str, tuple[str, list[Handle]]]) -> None:
        lines = (json.dumps([name, *entry]) for name, entry in sorted(pages.items()))
        files.write_if_changed(self._path, "\n".join(lines).encode())
