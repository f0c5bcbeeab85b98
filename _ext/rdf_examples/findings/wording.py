"""Prepare text, counts and paths for a message."""

import re
from pathlib import Path
from unicodedata import combining, east_asian_width

# Control characters and the marks that reorder text would let an example rewrite a terminal or a log.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str, *, strict: bool = False) -> str:
    """Escape control characters. If `strict`, also escape invisible ones, such as a no-break space or a joiner."""
    if text.isprintable():
        return text
    if strict:
        return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def clip(text: str, length: int = 70) -> str:
    """Shorten and escape an example's text for a message. The end is kept, because long IRIs differ there."""
    if len(text) > length:
        text = f"{text[: length // 2 - 1]}…{text[-(length // 2) :]}"
    return printable(text)


def short_path(path: str) -> str:
    """Return a path relative to the working directory, if it is inside it."""
    try:
        return str(Path(path).relative_to(Path.cwd()))
    except ValueError:
        return path


def plural(count: int | None, noun: str) -> str:
    """Return a count with its noun, such as "1 Proxy" or "2 Proxies". With no count, return only the plural."""
    if count != 1:
        noun = f"{noun[:-1]}ies" if re.search("[^aeiou]y$", noun) else f"{noun}s"
    return noun if count is None else f"{count:,} {noun}"


def display_width(text: str) -> int:
    return sum(0 if combining(char) else 2 if east_asian_width(char) in "WF" else 1 for char in text)
