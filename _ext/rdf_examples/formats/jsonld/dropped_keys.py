"""JSON-LD drops a key that its context does not define, with all that is under it. So do we, but we say so."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache

from ...findings import Code, Fault, Finding, Message, Severity, clip
from ...findings.not_checked import DroppedKey
from ...findings.spelling import nearest
from ...rdf import oxigraph
from .active_context import KEYWORDS, SCHEME, UNKNOWN_KEYWORD, ActiveContext
from .outline import Undefined

_UNKNOWN_KEYWORD_AS_KEY = re.compile(rf'"{UNKNOWN_KEYWORD.pattern}"\s*:')
# Other contexts make these keys aliases, so authors expect that of theirs.
_OFTEN_ALIASED = ("@id", "@type", "@value", "@language", "@graph")


def unexpanded(quads: Iterable[oxigraph.Quad]) -> set[str]:
    """A lenient parser keeps an undefined key as a predicate, just as it is written."""
    return {name.value for name in {quad.predicate for quad in quads} if not SCHEME.match(name.value)}


def may_have_unknown_keyword(text: str) -> bool:
    return bool(_UNKNOWN_KEYWORD_AS_KEY.search(text))


def remove(keys: Iterable[Undefined]) -> None:
    for key in keys:
        key.parent.members = [member for member in key.parent.members if member is not key.member]


def confirmed(keys: Sequence[Undefined], names: Collection[str]) -> Iterator[Undefined]:
    """The parser has the last word, in `names`. A key under one that is dropped does not count again."""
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
        # Beside the term itself, a key that is like it is something else.
        warning = _warning(key, meant) if meant and not key.parent.get(meant) else None
        line = written.source.line_number(written.start)
        yield DroppedKey(clip(written.token, 80), written.source.path, line, warning)


def _meant(name: str, terms: ActiveContext) -> str | None:
    if name.startswith("@"):
        return nearest(name, KEYWORDS)
    return f"@{name}" if f"@{name}" in _OFTEN_ALIASED else nearest(name, terms.names())


def _warning(key: Undefined, meant: str) -> Finding:
    written = key.member.key
    problem = "is not a keyword of JSON-LD" if key.member.name.startswith("@") else "is not defined by the context"
    message = Message("{key} {problem}, so it is dropped with its value", key=clip(written.token, 80), problem=problem)
    hint = f'did you mean "{meant}"?'
    return written.source.locate(Fault(Code.UNKNOWN_TERM, message, *written.span, hint, Severity.WARNING))
