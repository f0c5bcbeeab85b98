"""`--diff` prints the corrections, and `--fix` saves them."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from ..findings import Code, Finding, Message, Severity, plural, printable, short_path
from ..sources import files
from ..sources.edited_file import SourceFile, patch


def show(changes: Iterable[SourceFile], stream: TextIO) -> None:
    """Print the fixes as a patch. A pipe gets bytes, which the system's code page and line endings cannot alter."""
    stream.flush()
    for source in changes:
        name = printable(Path(short_path(source.path)).as_posix())
        data = b"".join(patch(os.fsencode(name), source.data, source.splices()))
        if stream.isatty() or not hasattr(stream, "buffer"):
            for line in data.decode("utf-8", "replace").removesuffix("\n").split("\n"):
                print(*map(printable, line.removesuffix("\r").split("\t")), sep="\t", file=stream)
        else:
            stream.buffer.write(data)
            stream.buffer.flush()


def save(changes: Iterable[SourceFile]) -> list[Finding]:
    """Save the fixes, and return a finding for each file that could not be written."""
    failures, saved = [], 0
    for source in changes:
        try:
            files.rewrite(Path(source.path), source.edited())
            saved += 1
        except OSError as error:
            message = Message("cannot save the corrections: {reason}", reason=files.why_unreadable(error))
            failures.append(Finding(source.path, 1, 1, Severity.ERROR, Code.UNREADABLE, message))
    if saved:
        print(f"Corrected {plural(saved, 'file')}.", file=sys.stderr)
    return failures
