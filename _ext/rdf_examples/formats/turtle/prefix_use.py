"""Find which prefixes a text declares and which it needs, without parsing its statements."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Sequence

from ...rdf.well_known import is_well_known
from ...sources.page import PrefixUse
from .parse import parse
from .sketch_words import scan_sketch
from .tokens import Token, directive_name


def prefix_use(text: str) -> PrefixUse:
    tokens = [token for token in scan_sketch(text) if token.kind != "comment"]
    heads = [index for index, token in enumerate(tokens) if directive_name(token) == "prefix"]
    declared = [
        (name.text.partition(":")[0], namespace)
        for name, namespace in (tokens[index + 1 : index + 3] for index in heads if index + 2 < len(tokens))
        if name.kind == "name" and name.text.endswith(":") and namespace.kind == "iri"
    ]
    uses = Counter(prefix for token in tokens for prefix in _prefixes_in(token))
    own = dict(declared)
    undeclared = tuple(entry for entry in uses.items() if entry[0] not in own)
    stands_alone = len(heads) > len(declared) or any(is_well_known(name, iri.text[1:-1]) for name, iri in declared)
    names = {token.text for token in tokens if token.kind == "name" and token.text.partition(":")[0] not in own}
    return PrefixUse(tuple(declared), undeclared, bool(heads), stands_alone, tuple(sorted(names)))


def _prefixes_in(token: Token) -> list[str]:
    if token.kind == "path":
        return re.findall(r"([\w.-]*):", token.text)
    is_name = token.kind == "name" or (token.kind == "template" and not token.text.startswith("<"))
    return [token.text.partition(":")[0]] if is_name else []


def declarations_above(lines: Sequence[str], shown: Collection[int]) -> str:
    """Return the declarations that an excerpt leaves out of its file, which still apply to it."""
    text, numbers = "\n".join(lines[: max(shown, default=0)]), set(shown)
    line_ends = [match.start() for match in re.finditer("\n", text)]
    directives = (block for block in parse(text, "http://example.org/").blocks if block.subject is None)
    left_out = (block for block in directives if bisect_right(line_ends, block.start) + 1 not in numbers)
    return "\n".join(text[block.start : block.end] for block in left_out)
