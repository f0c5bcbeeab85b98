"""Counts, in words."""

from __future__ import annotations


def plural(noun: str) -> str:
    return noun[:-1] + "ies" if noun.endswith(("xy", "ry")) else noun + "s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def printable(text: str) -> str:
    """A label or a path could hold a line end or an escape sequence."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)
