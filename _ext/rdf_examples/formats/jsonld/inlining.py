"""Replace each context's address with its content, since pyoxigraph cannot be given a context in any other way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path

from ...findings import Code, Message, clip
from ...sources import files
from ...sources.positions import FaultyFile, PositionMap
from . import tree
from .copies import ContextFile, Contexts
from .tree import Json, JsonMember

# Contexts that each refer to the next several times would grow without bound.
_MOST_REFERENCES = 2000
_LONGEST_CHAIN = 60

Chain = tuple[ContextFile, ...]


class Inliner:
    """Inlines the contexts of one document. Its methods raise FaultyFile."""

    def __init__(self, document: Json, contexts: Contexts) -> None:
        self._document, self._contexts = document, contexts
        self._path = document.source.path
        self._by_address: dict[str, list[Json]] = {}
        self._borrowed: list[Json] = []
        self._references = 0
        self.files: dict[ContextFile, None] = {}
        # The document's possible terms, collected only if it refers to a context.
        self._words: set[str] = set()

    def context(self, value: Json) -> Json:
        """Return one of the document's own contexts, with every address in it replaced."""
        self._references, chain, parts = 0, (ContextFile(self._path, b""),), []
        for item in value.values:
            if (address := item.string) is None:
                parts += self._parts(item, chain, 1)
                continue
            if address not in self._by_address:
                self._by_address[address] = self._parts(item, chain, 1)
            parts += self._by_address[address]
        return _joined(value, parts)

    def drop_unused_terms(self) -> None:
        """Shrink the inlined contexts. One may have thousands of terms, and be named by thousands of records."""
        words = self._words.union(*(_load(file)[1] for file in self.files))
        for context in self._borrowed:
            context.members = [item for item in context.members if item.name in words or item.name.startswith("@")]

    def _parts(self, value: Json, chain: Chain, scope: int) -> list[Json]:
        """Inline one context. `chain` has the files that led here; those from `scope` on follow the last scoped one."""
        if value.token == "{":
            return [self._definitions(value, chain)]
        if value.string is None:
            return [value]  # It is null, or a fault that the parser reports.
        file = self._find(value, chain)
        if file in chain[scope:]:
            names = " -> ".join(Path(item.path).name for item in (*chain[chain.index(file, scope) :], file))
            raise value.fault(Message("this context includes itself: {names}", names=names))
        # A term may have the context that defines it. That goes no deeper than the document does.
        if file in chain and chain.count(file) > self._depth:
            return []
        parts = [part for item in _load(file)[0].values for part in self._parts(item, (*chain, file), scope)]
        for part in parts:  # JSON-LD ignores the base of a context that is elsewhere.
            part.members = [member for member in part.members if member.name != "@base"]
        return parts

    def _find(self, reference: Json, chain: Chain) -> ContextFile:
        self._words = self._words or set(_words(self._document, keys=True))
        self._references += 1
        if self._references > _MOST_REFERENCES or len(chain) > _LONGEST_CHAIN:
            raise reference.fault("these contexts refer to one another too many times", code=Code.LIMIT)
        file = self._contexts.find(reference, chain[-1], self._path)
        self.files[file] = None
        try:
            _load(file)
        except FaultyFile as error:
            if file.address is not None:
                raise
            # Nothing shows that the file is meant as a context, so none of it is quoted.
            name, found = clip(reference.string or "", 200), error.findings[0]
            template = "cannot read the context at {name}:{line}: {reason}"
            raise reference.fault(Message(template, name=name, line=found.line, reason=found.message)) from error
        return file

    def _definitions(self, context: Json, chain: Chain) -> Json:
        members = [self._term(member, chain) for member in context.members if member.name != "@import"]
        if reference := context.get("@import"):
            if reference.string is None:
                return context
            file = self._find(reference, chain)
            imported, own = _load(file)[0], {member.name for member in members}
            if imported.token != "{" or imported.get("@import"):
                raise reference.fault("@import needs a context that is one object, with no @import of its own")
            members[:0] = [self._term(item, (*chain, file)) for item in imported.members if item.name not in own]
        result = replace(context, members=members)
        if len(chain) > 1 or reference:
            self._borrowed.append(result)
        return result

    def _term(self, term: JsonMember, chain: Chain) -> JsonMember:
        if not (scoped := term.value.get("@context")):
            return term
        is_needless = term.name not in self._words and len(set(chain)) < len(chain)
        parts = [] if is_needless else [part for item in scoped.values for part in self._parts(item, chain, len(chain))]
        inlined = _joined(scoped, parts)
        members = [item._replace(value=inlined) if item.value is scoped else item for item in term.value.members]
        return term._replace(value=replace(term.value, members=members))

    @cached_property
    def _depth(self) -> int:
        depth, level = 0, [self._document]
        while level:
            depth += any(value.token == "{" for value in level)
            level = [item for value in level for item in value.items or [member.value for member in value.members]]
        return depth


@lru_cache(maxsize=32)
def _load(file: ContextFile) -> tuple[Json, frozenset[str]]:
    """Return a file's context, which must not be changed, and the terms that its definitions may depend on."""
    text, undecodable, _ = files.decode(file.data)
    source = PositionMap(file.path, text)
    if undecodable is not None:
        raise FaultyFile([source.locate(files.encoding_fault(undecodable))])
    root = tree.read(source, "this file is not JSON")
    if not (context := root.get("@context")):
        raise root.fault("this file has no @context", 'a context is written as {"@context": {...}}')
    # The rest of the file may be private, and may be on the same line.
    source.may_be_quoted = file.address is not None or len(root.members) == 1
    return context, frozenset(_words(context, keys=False))


def _words(root: Json, *, keys: bool) -> Iterator[str]:
    """Yield every string that may be a term or a prefix."""
    for value in root.descendants():
        if text := value.string:
            yield from (text, text.partition(":")[0])
        for member in value.members:
            if keys or ":" in member.name:
                yield from (member.name, member.name.partition(":")[0])


def _joined(original: Json, parts: list[Json]) -> Json:
    is_single = len(parts) == 1 and original.token != "["
    return parts[0] if is_single else Json(original.source, original.start, "[", items=parts)
