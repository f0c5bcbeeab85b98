"""Prepare text, counts and paths for a message."""

import re
from pathlib import Path
from unicodedata import combining, east_asian_width

# Control characters and the marks that reorder text would let an example rewrite a terminal or a log.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def clip(text: str, length: int = 70) -> str:
    """Some of an example's text, made fit for a message. Long IRIs differ at the end, so the end stays."""
    if len(text) > length:
        text = f"{text[: length // 2 - 1]}…{text[-(length // 2) :]}"
    return printable(text)


def short_path(path: str) -> str:
    """Relative to the working directory, where the file is inside it."""
    try:
        return str(Path(path).relative_to(Path.cwd()))
    except ValueError:
        return path


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def display_width(text: str) -> int:
    return sum(0 if combining(char) else 2 if east_asian_width(char) in "WF" else 1 for char in text)
