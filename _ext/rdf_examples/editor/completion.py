"""Complete a name from the tables and shapes that the checks use, and from the text's own resources."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from ..analysis.criteria import Criteria
from ..findings import Edit, clip
from ..formats.turtle import Document, parse
from ..formats.turtle.document import Role
from ..formats.turtle.prefix_use import prefix_use
from ..formats.turtle.syntax_errors import declaring_edit
from ..project.site_prefixes import may_borrow
from ..rdf.iris import RDFS, split_iri
from ..rdf.well_known import SIMPLE_NAME, WELL_KNOWN, prefixed
from ..shacl.author_text import in_language
from ..shacl.profile.sections import Obligation, PropertyRow
from ..sources.example import Content
from ..vocabularies.table import TermKind
from .cursor import Cursor, cursor_at

_MOST = 40
_KINDS = {
    Role.PREDICATE: {TermKind.PROPERTY, TermKind.UNSTATED},
    Role.CLASS: {TermKind.CLASS, TermKind.UNSTATED},
    Role.DATATYPE: {TermKind.DATATYPE},
}
_WORD_STARTS = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|_")


class _Rank(IntEnum):
    # The shapes ask for it, and the subject lacks it.
    WANTED = 0
    OWN = 1
    IN_SHAPES = 2
    PREFIX_IN_USE = 3
    TERM = 4
    PREFIX = 5


class Completion(NamedTuple):
    text: str
    label: str
    note: str
    rank: _Rank
    # The edit that declares its prefix, if that is needed.
    declaration: Edit | None = None


class Completions(NamedTuple):
    start: int
    end: int
    choices: list[Completion]


class PrefixScope:
    """The prefixes that a text can use. `content` lacks the name being typed. `around` has those of other pages."""

    def __init__(
        self, content: Content, offset: int, around: Mapping[str, Collection[str]], criteria: Criteria
    ) -> None:
        settings, use = criteria.settings, prefix_use(content.text)
        self._head, self._base = content.text[:offset], settings.base
        own = {prefix: token.text[1:-1] for prefix, token in use.declared}
        lent = {prefix: iri for prefix, meanings in around.items() if len(meanings) == 1 for iri in meanings}
        self._given = {**settings.prefixes, **parse(content.preamble, settings.base).prefixes, **own}
        # One declaration would cut a block off from all the prefixes that it takes from its page.
        self._borrows_prefixes = may_borrow(content, use, settings) and any(
            p not in self._given for p, _ in use.undeclared
        )
        of_site = {} if self._borrows_prefixes else {**criteria.catalogue.prefixes, **criteria.shapes.prefixes}
        known = {**WELL_KNOWN, **{prefix: iri for prefix, iri in of_site.items() if prefix}, **lent}
        used = {prefix: known[prefix] for prefix, _ in use.undeclared if prefix in known}
        self.in_use = {**used, **self._given}
        self.prefixes = self.in_use | {prefix: iri for prefix, iri in known.items() if prefix not in self.in_use}

    def iri(self, name: str) -> str:
        if name.startswith("<"):
            return name[1:-1]
        prefix, _, local = name.partition(":")
        return self.prefixes[prefix] + local if prefix in self.prefixes else name

    def name(self, iri: str) -> str | None:
        parts = prefixed(iri, self.in_use) or prefixed(iri, self.prefixes)
        return ":".join(parts) if parts else None

    def declaration(self, prefix: str) -> Edit | None:
        if prefix in self._given or prefix not in self.prefixes or self._borrows_prefixes:
            return None
        return declaring_edit(self._document, prefix, self.prefixes[prefix])

    @cached_property
    def _document(self) -> Document:
        return parse(self._head, self._base)


class Completer:
    def __init__(self, criteria: Criteria) -> None:
        self._criteria, self._catalogue = criteria, criteria.catalogue

    def complete(self, content: Content, offset: int, around: Mapping[str, Collection[str]]) -> Completions:
        if not (cursor := cursor_at(content.text, offset)):
            return Completions(offset, offset, [])
        rest = replace(content, text=content.text[: cursor.start] + content.text[cursor.end :])
        scope = PrefixScope(rest, cursor.start, around, self._criteria)
        if cursor.is_declaring:
            return Completions(cursor.start, cursor.end, self._declarations(content.text, cursor, scope))
        matched = [choice for choice in self._candidates(cursor, scope) if _match(cursor.typed, choice) >= 0]
        best: dict[str, Completion] = {}
        for choice in sorted(matched, key=lambda choice: (_match(cursor.typed, choice), choice.rank)):
            best.setdefault(choice.text, choice)
        choices = [
            choice._replace(declaration=scope.declaration(choice.text.partition(":")[0]))
            for choice in list(best.values())[:_MOST]
        ]
        return Completions(cursor.start, _end_of_name(content.text, cursor, scope), choices)

    def _declarations(self, text: str, cursor: Cursor, scope: PrefixScope) -> list[Completion]:
        if text[cursor.end :].partition("\n")[0].strip():
            return []
        end = " ." if text[: cursor.start].rstrip().endswith("@prefix") else ""
        return [
            Completion(f"{prefix}: <{iri}>{end}", self._title(iri), "", _Rank.PREFIX)
            for prefix, iri in sorted(scope.prefixes.items())
            if f"{prefix}:".startswith(cursor.typed) and f" {prefix}: " not in text
        ][:_MOST]

    def _candidates(self, cursor: Cursor, scope: PrefixScope) -> Iterator[Completion]:
        prefix, colon, _ = cursor.typed.partition(":")
        if cursor.role in _KINDS:
            yield from self._from_shapes(cursor, scope)
        else:
            for name, resource in cursor.resources.items():
                yield Completion(name, clip(resource.label), " ".join(resource.classes[:2]), _Rank.OWN)
        if not colon:
            for name, iri in scope.prefixes.items():
                rank = _Rank.PREFIX_IN_USE if name in scope.in_use else _Rank.PREFIX
                yield Completion(f"{name}:", self._title(iri) if name.startswith(prefix) and prefix else "", iri, rank)
        if colon or (cursor.typed and cursor.role in _KINDS):
            for name in [prefix] if colon else scope.in_use:
                yield from self._terms(name, scope.prefixes.get(name, ""), cursor.role)
        # A term of a vocabulary that has no table is known only from its other uses.
        for name in sorted(cursor.terms) if cursor.role in _KINDS else ():
            local = name.partition(":")[2]
            is_fitting = name[0] != "<" and local and local[0].isupper() == (cursor.role == Role.CLASS)
            if is_fitting and not self._catalogue.knows_terms_of(scope.iri(name)):
                yield Completion(name, self._label(scope.iri(name)), "", _Rank.TERM)

    def _terms(self, prefix: str, namespace: str, role: Role) -> Iterator[Completion]:
        if namespace not in self._catalogue.namespaces:
            return
        vocabulary = self._catalogue.vocabulary(namespace)
        for name, term in sorted(vocabulary.terms.items()):
            is_fitting = term.kind in _KINDS[role] if role in _KINDS else term.kind != TermKind.MISTAKE
            if is_fitting and not term.deprecated and SIMPLE_NAME.fullmatch(name):
                yield Completion(f"{prefix}:{name}", self._label(namespace + name), "", _Rank.TERM)

    def _from_shapes(self, cursor: Cursor, scope: PrefixScope) -> Iterator[Completion]:
        profile = self._criteria.rulebook.profile
        if cursor.role == Role.CLASS:
            for section in profile.sections:
                if section.iri and (name := scope.name(section.iri)):
                    yield Completion(name, section.title, "", _Rank.IN_SHAPES)
        if cursor.role != Role.PREDICATE:
            return
        has = set(map(scope.iri, cursor.subject.properties))
        for row in self._rows_for([scope.iri(name) for name in cursor.subject.classes]):
            is_allowed = row.obligation not in (Obligation.FORBIDDEN, Obligation.DISCOURAGED)
            if is_allowed and (name := scope.name(row.path.predicate)):
                is_wanted = row.obligation != Obligation.OPTIONAL and row.path.predicate not in has
                yield Completion(name, row.label, f"[{row.bounds}]", _Rank.WANTED if is_wanted else _Rank.IN_SHAPES)

    def _rows_for(self, classes: list[str]) -> Iterator[PropertyRow]:
        is_a, profile = self._criteria.hierarchy.is_a, self._criteria.rulebook.profile
        sections = [section for section in profile.sections if section.iri and is_a(classes, section.iri)]
        for section in sections:
            sections += [other for other in section.extends if other not in sections]
            yield from (row for row in section.rows if row.path.operator == ">")

    @cached_property
    def _labels(self) -> dict[str, str]:
        """Return the label of each property to which the shapes give only one label, whatever its class."""
        found: dict[str, set[str]] = {}
        for section in self._criteria.rulebook.profile.sections:
            for row in section.rows:
                if row.path.operator == ">" and row.label != split_iri(row.path.predicate)[1]:
                    found.setdefault(row.path.predicate, set()).add(row.label)
        return {iri: labels.pop() for iri, labels in found.items() if len(labels) == 1}

    def _label(self, iri: str) -> str:
        """Return the site's own label for a term, or else its name as words, since the tables have no labels."""
        if iri in self._labels:
            return self._labels[iri]
        stated = self._catalogue.facts.objects(iri, RDFS + "label")
        own = in_language(stated, self._criteria.settings.labels.language) if stated else None
        return own or _as_words(split_iri(iri)[1])

    def _title(self, namespace: str) -> str:
        is_known = namespace in self._catalogue.namespaces
        return self._catalogue.vocabulary(namespace).title.removeprefix("the ") if is_known else ""


def _as_words(name: str) -> str:
    words = " ".join(word.lower() if word.istitle() else word for word in _WORD_STARTS.split(name) if word)
    return words[:1].upper() + words[1:]


def _end_of_name(text: str, cursor: Cursor, scope: PrefixScope) -> int:
    """Return where the text to replace ends. A name typed just before another runs into it, but must not replace it."""
    offset = cursor.start + len(cursor.typed)
    more, colon, _ = text[offset : cursor.end].partition(":")
    return offset if colon and cursor.typed + more not in scope.prefixes else cursor.end


def _match(typed: str, choice: Completion) -> int:
    """Return how well a choice matches what is typed, where lower is better, or -1 if it does not match."""
    if choice.text == typed:
        return 0
    prefix, _, local = choice.text.partition(":")
    typed_prefix, colon, wanted = typed.rpartition(":")
    local, wanted = local.lower(), wanted.lower()
    if colon and typed_prefix != prefix:
        return -1
    if not colon and prefix.startswith(typed) and (not local or choice.rank < _Rank.TERM):
        return 1
    if local and local.startswith(wanted):
        return 1
    return 2 if local and len(wanted) > 1 and (wanted in local or wanted in choice.label.lower()) else -1
