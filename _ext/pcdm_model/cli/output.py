"""Write to the standard output and the standard error."""

import sys
from contextlib import suppress


def write(text: str) -> None:
    with suppress(BrokenPipeError):
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
        sys.stdout.buffer.flush()


def tell(*lines: object) -> None:
    for line in lines:
        print(line, file=sys.stderr)
