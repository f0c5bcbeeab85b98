"""Indented JSON, written without recursion: the standard encoder stops at a few hundred nested Ranges."""

import json
from typing import Any

_encode = json.JSONEncoder(ensure_ascii=False).encode


def dumps(document: dict[str, Any]) -> str:
    pieces = []
    # Each entry is the text before a value, the value, and its indentation. A closing bracket has no value.
    stack: list[tuple[str, Any, str | None]] = [("", document, "\n")]
    while stack:
        lead, value, indent = stack.pop()
        pieces.append(lead)
        if indent is None:
            continue
        if not isinstance(value, dict | list) or _is_short(value):
            pieces.append(_encode(value))
            continue
        inner, is_object = indent + "  ", isinstance(value, dict)
        if isinstance(value, dict):
            members = [(f"{_encode(key)}: ", item) for key, item in value.items()]
        else:
            members = [("", item) for item in value]
        stack.append((indent + ("}" if is_object else "]"), None, None))
        for index in range(len(members) - 1, -1, -1):
            key, item = members[index]
            stack.append((("," if index else "{" if is_object else "[") + inner + key, item, inner))
    return "".join(pieces) + "\n"


def _is_short(value: dict[str, Any] | list[Any]) -> bool:
    """Tell whether a value stays on one line: a list of strings, or a language map with one language."""
    if isinstance(value, dict):
        return len(value) < 2 and all(isinstance(item, list) and _is_short(item) for item in value.values())
    return all(isinstance(item, str) for item in value)
