"""Find and report the keys that JSON-LD drops, with their values, because the context does not define them.

JSON-LD also drops a value or a list that belongs to no property, and an `@id` or `@type` that has the form of a
keyword, such as "@me". In data files, those are not reported.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache

from ...findings import Code, Fault, Message, Severity, clip
from ...findings.not_checked import DroppedKey
from ...findings.spelling import nearest
from ...rdf import oxigraph
from .active_context import KEYWORDS, SCHEME, UNKNOWN_KEYWORD, ActiveContext
from .outline import Undefined

UNKNOWN_KEYWORD_AS_KEY = re.compile(rf'"{UNKNOWN_KEYWORD.pattern}"\s*:')
# Other contexts make these keys aliases, so authors expect that of theirs.
_OFTEN_ALIASED = ("@id", "@type", "@value", "@language", "@graph")


def unexpanded(quads: Iterable[oxigraph.Quad]) -> set[str]:
    """Return the predicates that are not IRIs. A lenient parser keeps an undefined key as it is written."""
    return {name.value for name in {quad.predicate for quad in quads} if not SCHEME.match(name.value)}


def remove(keys: Iterable[Undefined]) -> None:
    for key in keys:
        key.parent.members = [member for member in key.parent.members if member is not key.member]


def confirmed(keys: Sequence[Undefined], names: Collection[str]) -> Iterator[Undefined]:
    """Yield the keys that the parser's `names` confirm as undefined, except those under another dropped key."""
    end = 0
    for index, key in enumerate(keys):
        name = key.member.name
        if index >= end and (key.is_in_value or name in names or UNKNOWN_KEYWORD.fullmatch(name)):
            end = index + 1 + key.inner
            yield key


def described(keys: Iterable[Undefined]) -> Iterator[DroppedKey]:
    meaning = cache(_meant)
    for key in keys:
        written, meant = key.member.key, meaning(key.member.name, key.terms)
        # If the object also has the term itself, a similar key is no misspelling.
        warning = written.source.locate(_warning(key, meant)) if meant and not key.parent.get(meant) else None
        line = written.source.line_number(written.start)
        yield DroppedKey(clip(written.token, 80), written.source.path, line, warning)


def fault_of(key: Undefined) -> Fault:
    """Return the fault for a key of a block. An example has no keys to spare, so each one counts."""
    meant = _meant(key.member.name, key.terms)
    return _warning(key, meant if meant and not key.parent.get(meant) else None)


def _meant(name: str, terms: ActiveContext) -> str | None:
    if name.startswith("@"):
        return nearest(name, KEYWORDS)
    return f"@{name}" if f"@{name}" in _OFTEN_ALIASED else nearest(name, terms.names())


def _warning(key: Undefined, meant: str | None) -> Fault:
    written = key.member.key
    problem = "is not a keyword of JSON-LD" if key.member.name.startswith("@") else "is not defined by the context"
    message = Message("{key} {problem}, so it is dropped with its value", key=clip(written.token, 80), problem=problem)
    hint = f'did you mean "{meant}"?' if meant else "define it in the context, or map it to null"
    return Fault(Code.UNKNOWN_TERM, message, *written.span, hint, Severity.WARNING)
