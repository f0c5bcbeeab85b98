"""The two streams of the command."""

from __future__ import annotations

import sys
from contextlib import suppress


def write(text: str) -> None:
    with suppress(BrokenPipeError):
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
        sys.stdout.buffer.flush()


def tell(*lines: object) -> None:
    for line in lines:
        print(line, file=sys.stderr)
