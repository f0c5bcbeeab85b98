"""Write to the standard output and the standard error."""

import os
import sys
from typing import TextIO

from .options import CommandError


def write(text: str) -> None:
    try:
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
        sys.stdout.buffer.flush()
    except OSError as error:
        _discard(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise CommandError(f"cannot write the output: {error.strerror}") from error


def tell(*lines: object) -> None:
    try:
        for line in lines:
            print(line, file=sys.stderr)
    except OSError:  # There is nowhere left to say so. The exit status still tells how the command went.
        _discard(sys.stderr)


def _discard(stream: TextIO) -> None:
    """Drop what is left to write, since Python would complain again when it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
