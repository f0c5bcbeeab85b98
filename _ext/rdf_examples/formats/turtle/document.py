"""The result of reading Turtle."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from ...findings import Code, Edit, Fault
from ...rdf.graph import Graph
from ...rdf.iris import MADE_UP
from ...rdf.triples import Term, is_blank
from .sketch_words import is_placeholder_text
from .tokens import Token

# With one of these, the statements that were read are not all that the author meant.
_INCOMPLETE = (Code.SYNTAX, Code.UNDECLARED_PREFIX, Code.UNSUPPORTED, Code.LIMIT, Code.ENCODING)


class Role(StrEnum):
    SUBJECT = "subject"
    PREDICATE = "predicate"
    OBJECT = "object"
    CLASS = "class"
    DATATYPE = "datatype"
    # Named by the `rdf` role.
    PROSE = "prose"
    # In a statement that could not be read.
    UNKNOWN = "unknown"


class Declaration(NamedTuple):
    prefix: str
    namespace: str
    # The namespace as it is written. None if it comes from the settings or from outside an excerpt.
    token: Token | None


class Use(NamedTuple):
    """One mention of an IRI or of a labelled blank node."""

    token: Token
    iri: str
    role: Role
    declaration: Declaration | None


class Statement(NamedTuple):
    subject: str
    predicate: str
    object: Term
    subject_token: Token
    predicate_token: Token
    object_token: Token


class Block(NamedTuple):
    """A directive, or the statements from a subject to their full stop."""

    start: int
    end: int
    subject: str | None


class Gap(NamedTuple):
    """Dots or words in a sketch, which stand for statements, for a subject's properties or for a property's values."""

    token: Token
    subject: str | None = None
    predicate: str | None = None
    predicate_token: Token | None = None


@dataclass
class Document:
    text: str
    base: str
    statements: list[Statement] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)
    declarations: list[Declaration] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    # What the text takes from outside itself.
    borrowed_prefixes: dict[str, str] = field(default_factory=dict)
    borrows_base: bool = False
    has_relative_iris: bool = False
    final_base: str = ""
    gaps: list[Gap] = field(default_factory=list)
    # It is a block in a page, and so may leave things open.
    may_be_sketch: bool = False
    # It is not Turtle as it stands, and has been read as a sketch.
    is_sketch: bool = False
    # The resources that are written with a slot in their names, each as it is written.
    templates: dict[str, str] = field(default_factory=dict)
    # The graphs of TriG, whose statements are read as one.
    merged_graphs: int = 0
    # The edits that turn a sketch into Turtle. Each gap becomes a comment.
    repairs: list[Edit] = field(default_factory=list)
    # The cache of `token_of`, which is filled one subject at a time.
    _tokens: dict[str, dict[tuple[str, Term | None], Token]] = field(default_factory=dict, init=False, compare=False)

    @property
    def turtle(self) -> str:
        pieces, at = [], 0
        for start, end, text in self.repairs:
            pieces += [self.text[at:start], text]
            at = end
        return "".join([*pieces, self.text[at:]])

    @property
    def is_whole(self) -> bool:
        """Tell whether `graph` holds all that the text says."""
        return not any(fault.code in _INCOMPLETE for fault in self.faults)

    def is_placeholder(self, term: Term) -> bool:
        """Tell whether a term only stands for a value that the author has left open."""
        if isinstance(term, str):
            return term in self.templates or term.startswith(MADE_UP)
        return self.may_be_sketch and is_placeholder_text(term.text)

    @cached_property
    def graph(self) -> Graph:
        return Graph(statement[:3] for statement in self.statements)

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Return how the author first wrote each labelled blank node, and each relative or escaped IRI."""
        odd = (use for use in reversed(self.uses) if use.token.kind != "name" and use.token.text[1:-1] != use.iri)
        return {iri: token.text for token, iri, _, _ in odd if token.kind == "iri" or is_blank(iri)}

    @property
    def has_blank_nodes(self) -> bool:
        return any(is_blank(item.subject) or is_blank(item.object) for item in self.statements)

    @cached_property
    def predicates(self) -> set[str]:
        return {statement.predicate for statement in self.statements}

    @property
    def prefixes(self) -> dict[str, str]:
        return self.borrowed_prefixes | {item.prefix: item.namespace for item in self.declarations}

    @property
    def header(self) -> str:
        """Return the declarations that the text needs in order to stand alone."""
        lines = [f"@base <{self.base}> .\n"] if self.borrows_base else []
        lines += [f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in self.borrowed_prefixes.items()]
        return "".join(lines)

    @cached_property
    def _by_subject(self) -> dict[str, list[Statement]]:
        grouped: dict[str, list[Statement]] = {}
        for statement in self.statements:
            grouped.setdefault(statement.subject, []).append(statement)
        return grouped

    @cached_property
    def _mentions(self) -> dict[Term, Token]:
        return {statement.object: statement.object_token for statement in reversed(self.statements)}

    def will_place(self, subjects: Iterable[Term]) -> None:
        """Announce the subjects that `token_of` will be asked for, so that a lazy document can read them together."""

    def token_of(self, subject: str, predicate: str | None = None, value: Term | None = None) -> Token | None:
        """Return the token to point at for a resource, for one of its properties, or for one value of that property."""
        statements = self._by_subject.get(subject, [])
        if predicate is None:
            return statements[0].subject_token if statements else None
        if subject not in self._tokens:
            self._tokens[subject] = {(item.predicate, None): item.predicate_token for item in reversed(statements)}
            self._tokens[subject] |= {(item.predicate, item.object): item.object_token for item in reversed(statements)}
        return self._tokens[subject].get((predicate, value))

    def mention_of(self, term: Term) -> Token | None:
        """Return the token at which a term is first a value."""
        return self._mentions.get(term)
