"""`empty-example`: a block with nothing in it. Its Turtle is usually just below, where nothing checks it."""

from __future__ import annotations

from collections.abc import Iterator

from ..findings import Code, Fault, Severity
from ..sources.example import Content


def check_not_empty(content: Content) -> Iterator[Fault]:
    if content.is_block and not content.text.strip() and not content.is_too_large:
        hint = "if its Turtle follows, indent that under the directive, or move it inside the fence"
        yield Fault(Code.EMPTY_EXAMPLE, "this block is empty", 0, 0, hint, Severity.WARNING)
