"""Tell from its text alone whether a block is JSON-LD, and whether it holds data."""

from __future__ import annotations

import json
import re
from collections import Counter

from ...sources.page import PrefixUse
from .sketch import Sketch

_CONTEXT_KEY = re.compile(r'"@context"\s*:')
_STARTS_AS_JSON = re.compile(r'(\s|//.*\n)*+(\{|\[\s*[{.]|"[^"\n]*"\s*:|\.\.\.|…)')
_FRAMING_KEY = re.compile(r'"@(embed|explicit|default|omitDefault|requireAll)"\s*:|"@(id|type)"\s*:\s*\{\s*\}')
_STRING = re.compile(r'"((?:[^"\\\n]|\\.)*+)"')
_COMPACT_IRI = re.compile(r"([A-Za-z][\w-]*):(?!//)[^\s:]*")
_SCHEMES = ("urn", "mailto", "tel", "tag", "doi", "did", "info", "data", "file", "ark", "uuid")


def looks_like_jsonld(text: str) -> bool:
    return bool(_CONTEXT_KEY.search(text) and _STARTS_AS_JSON.match(text))


def other_than_data(text: str) -> str | None:
    """Return what a block holds instead of data, or None if it is an example. Faulty JSON is an example."""
    try:
        value = json.loads(Sketch(text).json, parse_int=str)
    except (ValueError, RecursionError):
        return None
    keys = {key for node in (value if isinstance(value, list) else [value]) if isinstance(node, dict) for key in node}
    if keys == {"@context"}:
        return "a context"
    if _CONTEXT_KEY.search(text) and not any(key.startswith("@") for key in keys):
        return "other JSON around it"
    return "a frame" if _FRAMING_KEY.search(text) else None


def prefix_use(text: str) -> PrefixUse:
    """Return the prefixes that a block needs from its page, which it may take only if it leaves its context out."""
    if not Sketch(text).lacks_context:
        return PrefixUse(declares_some=True)
    used = Counter(filter(None, map(prefix_of, _STRING.findall(text))))
    return PrefixUse(undeclared=tuple(used.items()))


def prefix_of(name: str) -> str | None:
    """Return the prefix of a compact IRI, or None for a whole IRI or any other text."""
    found = _COMPACT_IRI.fullmatch(name)
    return found[1] if found and found[1] not in _SCHEMES else None
