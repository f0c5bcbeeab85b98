"""Messages as data: a template with its arguments, so that nothing has to read a message's words.

A `Message` is also a `str`, and a plain `str` is accepted wherever a message is.
"""

from collections.abc import Callable, Mapping
from enum import StrEnum
from functools import partial
from typing import Any, Self

from .wording import printable


class Message(str):
    """A `str.format` template with its arguments, any of which may be a message too.

    The template is always a constant. An author's text goes into the arguments.
    """

    template: str
    arguments: Mapping[str, object]
    # What stands for this message in the cause of a finding, if that is not the template itself.
    general: str | None = None

    def __new__(cls, template: str, /, **arguments: object) -> Self:
        message = super().__new__(cls, template.format_map(arguments))
        message.template, message.arguments = template, arguments
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], Mapping[str, Any]]:
        return (self.template,), self.arguments

    def generally(self, general: str) -> Self:
        """Return a copy that `general` stands for when findings are grouped by cause."""
        message = type(self)(self.template, **self.arguments)
        message.general = general
        return message


def particular(text: str, general: str) -> Message:
    """Mark an argument that differs between findings with one cause, such as a value. `general` stands for it."""
    return Message("{text}", text=text).generally(general)


class Audience(StrEnum):
    # Someone who can edit the site's conf.py.
    SITE = "site"
    # Someone who runs a command without a conf.py.
    COMMAND = "command"
    # Someone who edits an example in the browser, and can change nothing but its text.
    READER = "reader"


class _Advice(Message):
    """A message with one argument for each audience."""


def advice(site: str, *, command: str | None = None, reader: str = "") -> Message:
    """Return a hint, or part of one, that only a site's owner can act on. It reads as `site` until it is addressed."""
    return _Advice("{site}", site=site, command=site if command is None else command, reader=reader)


class _LineReference(Message):
    """A message with an offset in an example's text, which `placed` turns into a line number."""


def line_at(offset: int) -> Message:
    """Return an argument that becomes "line N" when the example's place in its file is known."""
    return _LineReference("line \x00{offset}", offset=offset)


def rewrite(text: str, change: Callable[[str], str]) -> str:
    """Apply `change` to each part of a message, from the innermost arguments outwards."""
    if isinstance(text, Message):
        parts = {
            name: rewrite(part, change) if isinstance(part, str) else part for name, part in text.arguments.items()
        }
        general, text = text.general, type(text)(text.template, **parts)
        text.general = general and rewrite(general, change)
    return change(text)


def addressed(text: str, audience: Audience) -> str:
    """Return a hint with the advice that is meant for one audience."""
    return rewrite(text, partial(_advice_for, audience))


def _advice_for(audience: Audience, part: str) -> str:
    if not isinstance(part, _Advice):
        return part
    chosen = part.arguments[audience]
    assert isinstance(chosen, str)
    return chosen


def placed(text: str, line_number: Callable[[int], int]) -> str:
    """Return a message with its line numbers filled in, and its control characters escaped."""

    def fill(part: str) -> str:
        if isinstance(part, _LineReference) and isinstance(offset := part.arguments["offset"], int):
            return f"line {line_number(offset)}"
        return part if isinstance(part, Message) else printable(part)

    return text if text.isprintable() else rewrite(text, fill)


def with_offsets(text: str, moved: Callable[[int], int]) -> str:
    """Return a message whose references to lines are to another form of the same example."""

    def move(part: str) -> str:
        if isinstance(part, _LineReference) and isinstance(offset := part.arguments["offset"], int):
            return line_at(moved(offset))
        return part

    return text if text.isprintable() else rewrite(text, move)


def in_general(text: str) -> str:
    """Return a message without whatever is particular to one finding."""
    return str(
        rewrite(text, lambda part: part.general if isinstance(part, Message) and part.general is not None else part)
    )
