"""JSON as a tree that knows where each value is written. A scalar keeps its spelling, and a repeated key stays."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...findings import Code, Message
from ...sources.positions import FaultyFile, PositionMap, Span

_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"|[{}\[\]]|[^\s,:{}\[\]]+')
_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_UP_TO_A_BRACKET = re.compile(rf'(?:[^"{{}}\[\]]++|{_STRING})*+([{{}}\[\]]|\Z)', re.DOTALL)
# The code that reads the tree is recursive, and so is pyoxigraph, which would crash the process.
_DEEPEST = 200


@dataclass(slots=True, eq=False)
class Json:
    source: PositionMap
    start: int
    # A scalar as it is written, or the opening bracket.
    token: str
    members: list[JsonMember] = field(default_factory=list)
    items: list[Json] = field(default_factory=list)

    @property
    def span(self) -> Span:
        return self.start, self.start + len(self.token)

    @property
    def string(self) -> str | None:
        if self.token[0] != '"':
            return None
        return str(json.loads(self.token)) if "\\" in self.token else self.token[1:-1]

    @property
    def values(self) -> list[Json]:
        """Return the items of an array, or else the value alone, which JSON-LD treats as an array of one."""
        return self.items if self.token == "[" else [self]

    def get(self, name: str) -> Json | None:
        return next((member.value for member in self.members if member.name == name), None)

    def fault(self, message: str, hint: str | None = None, code: Code = Code.SYNTAX) -> FaultyFile:
        return self.source.error(self.span, message, hint, code)

    def descendants(self) -> Iterator[Json]:
        """Yield this value and all the values in it, in the order of the text."""
        waiting = [self]
        while waiting:
            yield (value := waiting.pop())
            waiting += reversed(value.items or [member.value for member in value.members])


class JsonMember(NamedTuple):
    name: str
    key: Json
    value: Json


def read(source: PositionMap, what: str = "this is not valid JSON-LD") -> Json:
    """Parse JSON. Raises FaultyFile, with a message that starts with `what`."""
    check_depth(source)
    try:
        json.loads(source.text, parse_int=str)
    except json.JSONDecodeError as error:
        message = Message("{what}: {reason}", what=what, reason=error.msg.removesuffix(" at"))
        raise source.error((error.pos, error.pos + 1), message, _hint(source.text, error)) from error
    opened, key = [top := Json(source, 0, "[")], None
    for match in _TOKEN.finditer(source.text):
        if (token := match[0]) in ("}", "]"):
            opened.pop()
            continue
        value, parent = Json(source, match.start(), token), opened[-1]
        if parent.token == "[":
            parent.items.append(value)
        elif key:
            parent.members.append(JsonMember(key.string or "", key, value))
            key = None
        else:
            key = value
        if token in ("{", "["):
            opened.append(value)
    return top.items[0]


def check_depth(source: PositionMap) -> None:
    """Raise FaultyFile if the brackets of a text, which need not be valid JSON, are nested too deeply."""
    depth = 0
    for match in _UP_TO_A_BRACKET.finditer(source.text):
        depth += 1 if match[1] in ("{", "[") else -1
        if depth > _DEEPEST:
            raise source.error(match.span(1), f"brackets are nested more than {_DEEPEST} deep", code=Code.LIMIT)


def _hint(text: str, error: json.JSONDecodeError) -> str | None:
    before, after = text[: error.pos].rstrip(), text[error.pos :]
    # Python blames either the comma or the bracket, depending on its version.
    if re.match(r",\s*[}\]]", before[-1:] + after) or re.match(r",\s*[}\]]", after):
        return "JSON allows no comma after the last item"
    return "put a comma after the previous value" if "','" in error.msg and after.startswith(('"', "{")) else None


def write(root: Json, count: float = float("inf")) -> str:
    """Return the JSON text of a value, with only the first `count` of its descendants."""

    def text(value: Json) -> str:
        nonlocal count
        count -= 1
        if value.token == "{":
            return "{" + ",".join([f"{key.token}:{text(item)}" for _, key, item in value.members if count > 0]) + "}"
        if value.token == "[":
            return "[" + ",".join([text(item) for item in value.items if count > 0]) + "]"
        return value.token

    return text(root)
