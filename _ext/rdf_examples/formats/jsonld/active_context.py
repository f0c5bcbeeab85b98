"""The part of a JSON-LD context that is needed to find a document's nodes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...findings.spelling import words
from .tree import Json


class _Term(NamedTuple):
    # The keyword that it is an alias of, if any.
    keyword: str = ""
    is_map: bool = False
    is_list: bool = False
    is_json: bool = False
    is_reverse: bool = False
    context: Json | None = None
    is_type_map: bool = False
    is_undefined: bool = False
    # It is mapped to null, and so dropped on purpose.
    is_null: bool = False


class ActiveContext:
    def __init__(self, definitions: dict[str, Json]) -> None:
        self._definitions = definitions
        self._terms: dict[str, _Term] = {}
        self._next: dict[Json, ActiveContext] = {}

    def after(self, context: Json | None) -> ActiveContext:
        if context is None:
            return self
        if context.token == "[":
            terms = self
            for part in context.items:
                terms = terms.after(part)
            return terms
        if context not in self._next:
            new = {member.name: member.value for member in context.members}
            self._next[context] = ActiveContext({} if context.token == "null" else self._definitions | new)
        return self._next[context]

    def names(self) -> Iterator[str]:
        return (name for name in self._definitions if not name.startswith("@") and not self[name].is_null)

    def defines_type(self, name: str) -> bool:
        """Tell whether a type expands to an IRI that does not depend on where the document happens to be."""
        return not self[name].is_undefined or name.startswith(("_:", "#")) or "@base" in self._definitions

    def __getitem__(self, name: str) -> _Term:
        if name not in self._terms:
            self._terms[name] = _Term()  # An alias may lead back to itself.
            self._terms[name] = self._read(name)
        return self._terms[name]

    def _read(self, name: str) -> _Term:
        if name.startswith("@"):
            return _Term(name, is_undefined=bool(UNKNOWN_KEYWORD.fullmatch(name)))
        if not (definition := self._definitions.get(name)):
            return _Term(is_undefined=not self._expands(name))
        container, kind = definition.get("@container"), definition.get("@type")
        containers = {item.string for item in container.values} if container else set()
        return _Term(
            self[(definition.get("@id") or definition).string or ""].keyword,
            is_map=not containers.isdisjoint(("@language", "@index", "@id", "@type")),
            is_list="@list" in containers,
            is_json=bool(kind and kind.string == "@json"),
            is_reverse=bool(definition.get("@reverse")),
            context=definition.get("@context"),
            is_type_map="@type" in containers,
            is_null=(definition.get("@id") or definition).token == "null",
        )

    def _expands(self, name: str) -> bool:
        """Tell whether a key that is not a term still expands to an IRI."""
        prefix, colon, _ = name.partition(":")
        if SCHEME.match(name) or (colon and prefix in self._definitions):
            return True
        vocabulary = self._definitions.get("@vocab")
        return bool(vocabulary and vocabulary.token != "null") and not name.startswith("_:")


KEYWORDS = words(
    """@base @container @context @direction @graph @id @import @included @index @json @language @list @nest @none
    @prefix @propagate @protected @reverse @set @type @value @version @vocab"""
)
# It has the form of a keyword, so not even `@vocab` makes a property of it.
UNKNOWN_KEYWORD = re.compile(rf"@(?!(?:{'|'.join(sorted(word[1:] for word in KEYWORDS))})\b)[A-Za-z]+")
SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
