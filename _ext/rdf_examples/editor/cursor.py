"""Find what is being typed, and its context. The text is half written, so this reads tokens and does not parse."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..formats.turtle.document import Role
from ..formats.turtle.tokens import Token, directive_name, scan, starts_term

# A cursor at the end of one of these is still in it.
_OPEN_ENDED = ("comment", "open_string", "open_iri", "url", "tag", "number")
_NAMES = ("name", "word", "blank")
_LABELLING = re.compile(r":(label|title|name|prefLabel)$")
_AFTER = {Role.SUBJECT: Role.PREDICATE, Role.PREDICATE: Role.OBJECT}


@dataclass
class Resource:
    """What the text says about one resource, with each name as it is written."""

    classes: list[str] = field(default_factory=list)
    properties: list[str] = field(default_factory=list)
    label: str = ""


class Cursor(NamedTuple):
    # The name that the cursor is in, and as much of it as lies before the cursor.
    start: int
    end: int
    typed: str
    role: Role
    subject: Resource
    # Whether it is at the prefix name of a declaration.
    is_declaring: bool
    # The resources in the rest of the text: first the subjects, then the other values.
    resources: dict[str, Resource]
    terms: set[str]


@dataclass
class _Level:
    """A statement, or a pair of brackets in one."""

    role: Role
    subject: Resource = field(default_factory=Resource)
    predicate: str = ""
    is_list: bool = False


class _Walk:
    def __init__(self) -> None:
        self.levels = [_Level(Role.SUBJECT)]
        self.subjects: dict[str, Resource] = {}
        self.values: dict[str, Resource] = {}
        self.terms: set[str] = set()
        self.last: Token | None = None
        self._is_in_directive = False

    @property
    def role(self) -> Role:
        if self.last and self.last.kind == "^^":
            return Role.DATATYPE
        level = self.levels[-1]
        return Role.CLASS if level.role == Role.OBJECT and level.predicate in ("a", "rdf:type") else level.role

    def read(self, tokens: Iterable[Token]) -> None:
        for token in tokens:
            if token.kind != "comment":
                self._take(token)
                self.last = token

    def _take(self, token: Token) -> None:
        level = self.levels[-1]
        if token.kind == "." or directive_name(token):
            self.levels, self._is_in_directive = [_Level(Role.SUBJECT)], token.kind != "."
        elif self._is_in_directive:
            self._is_in_directive = token.kind != "iri"
        elif token.kind in (";", ","):
            level.role = Role.PREDICATE if token.kind == ";" else Role.OBJECT
        elif token.kind in ("[", "("):
            is_list = token.kind == "("
            self.levels.append(_Level(Role.OBJECT if is_list else Role.PREDICATE, is_list=is_list))
        elif token.kind in ("]", ")") and len(self.levels) > 1:
            inner = self.levels.pop()
            if self.levels[-1].role == Role.SUBJECT:
                self.levels[-1].subject = inner.subject
            self._advance()
        elif starts_term(token):
            self._note(token, level)
            self._advance()

    def _note(self, token: Token, level: _Level) -> None:
        role, name = self.role, token.text
        if token.kind == "string" and _LABELLING.search(level.predicate):
            level.subject.label = level.subject.label or name.strip(name[0])
        elif role == Role.SUBJECT and token.kind in ("name", "blank", "iri"):
            level.subject = self.subjects.setdefault(name, Resource())
        elif role == Role.PREDICATE:
            level.predicate = name
            level.subject.properties.append(name)
        elif role == Role.CLASS:
            level.subject.classes.append(name)
        elif role == Role.OBJECT and token.kind in ("name", "blank"):
            self.values.setdefault(name, Resource())
        if role in (Role.PREDICATE, Role.CLASS, Role.DATATYPE):
            self.terms.add(name)

    def _advance(self) -> None:
        level = self.levels[-1]
        level.role = Role.OBJECT if level.is_list else _AFTER.get(level.role, Role.UNKNOWN)


def cursor_at(text: str, offset: int) -> Cursor | None:
    """Return the cursor at an offset, or None where no name can be typed, as in a string or a comment."""
    tokens = list(scan(text))
    before = [token for token in tokens if token.start < offset]
    after, start, end = tokens[len(before) :], offset, offset
    if before and before[-1].end >= offset:
        if before[-1].kind in _NAMES:
            word = before.pop()
            start, end = word.start, word.end
            if word.text == ":" and text[:start].endswith("_"):  # A blank node's label, so far without a name.
                start = before.pop().start
        elif before[-1].end > offset or before[-1].kind in _OPEN_ENDED:
            return None
    walk = _Walk()
    walk.read(before)
    role, subject = walk.role, walk.levels[-1].subject
    is_declaring = bool(walk.last and directive_name(walk.last) == "prefix")
    # This statement may lack its end, so another is taken to begin at the next line that has no indent.
    fresh = next((at for at, token in enumerate(after) if text[token.start - 1] == "\n"), len(after))
    walk.read([Token("iri", "<>", start), *after[:fresh], Token(".", ".", start), *after[fresh:]])
    resources = walk.subjects | {name: value for name, value in walk.values.items() if name not in walk.subjects}
    resources.pop("<>", None)
    return Cursor(start, end, text[start:offset], role, subject, is_declaring, resources, walk.terms)
