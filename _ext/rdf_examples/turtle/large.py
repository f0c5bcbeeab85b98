"""A large text, of which only the statements that need a place are read by our own reader."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from itertools import permutations
from operator import itemgetter

from ..rdf.graph import Graph
from ..rdf.triples import Term
from ..rdf.well_known import SIMPLE_NAME
from .document import Document
from .parse import parse_sound
from .quick import Quick
from .tokens import Token

# The text is known to be Turtle. A full stop with nothing after it is always the end of a statement.
_STATEMENT = re.compile(
    r"""(?:\s++|\#[^\r\n]*+)*+ (?:
        (?P<directive>@?(?i:prefix)\s++[^\s:]*+:\s*+<[^>]*+>(?:\s*+\.)?)
      | (?P<subject><[^>]*+>|[^\s<\#]++) (?:
            [^."'<\#\\]++ | <[^>]*+> | \.(?![\s\#]|\Z) | \#[^\r\n]*+ | \\.
          | \"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\" | '''(?:[^'\\]++|\\.|'(?!''))*+'''
          | "(?:[^"\\]++|\\.)*+" | '(?:[^'\\]++|\\.)*+'
        )*+ \.
    )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPED_NAME = re.compile(r"\\[-_~.!$&()*+,;=/?#@%]")
# Each costs a pass over the text, so past this many it is quicker to read it all.
_MOST_EXCERPTS = 20


class LargeDocument(Document):
    """It has the graph and the prefixes, and no list of statements or of uses."""

    def __init__(self, text: str, base: str, quick: Quick) -> None:
        super().__init__(text, base, borrowed_prefixes=quick.prefixes)
        self.graph = Graph(quick.triples)
        # Of the statements about each subject. The graph cannot tell, because it has a repeated one once.
        self._counts = Counter(map(itemgetter(0), quick.triples))
        self._read_in: dict[str, Document] = {}
        self._excerpts = 0

    def has_plain_names(self, iris: Iterable[str]) -> bool:
        """Whether a message would spell each IRI as the author did, without knowing how the author did."""
        namespaces = list(self.prefixes.values())
        rests = (other[len(one) :] for one, other in permutations(namespaces, 2) if other.startswith(one))
        if any("/" not in rest and "#" not in rest for rest in rests) or _ESCAPED_NAME.search(self.text):
            return False
        starts = "|".join(map(re.escape, namespaces))
        return not starts or not any(map(re.compile(rf"(?:{starts})(?!{SIMPLE_NAME.pattern}\Z)[^/#]*\Z").match, iris))

    @cached_property
    def _spans(self) -> dict[str | None, list[tuple[int, int]]]:
        """Of the statements about each subject, as it is written. None has the declarations."""
        spans: dict[str | None, list[tuple[int, int]]] = {}
        text, span = self.text, (0, 0)
        while match := _STATEMENT.match(text, span[1]):
            spans.setdefault(match["subject"], []).append(span := match.span())
        return spans

    def _spellings(self, iris: Collection[str]) -> Iterator[str]:
        yield from (f"<{iri}>" for iri in iris)
        for prefix, namespace in self.prefixes.items():
            yield from (f"{prefix}:{iri[len(namespace) :]}" for iri in iris if iri.startswith(namespace))

    @cached_property
    def whole(self) -> Document:
        return parse_sound(self.text, self.base)

    def excerpt(self, subjects: Collection[str]) -> Document:
        """Spaces take the place of the other statements, so every token is where it is in the text."""
        self._excerpts += 1
        document = None
        if self._excerpts <= _MOST_EXCERPTS and "whole" not in self.__dict__:
            pieces, at = [], 0
            names = (None, *self._spellings(subjects))
            for start, end in sorted(span for name in names for span in self._spans.get(name, ())):
                pieces += [" " * (start - at), self.text[start:end]]
                at = end
            document = parse_sound("".join(pieces), self.base)
        # Above, a statement is missed if it touches the one before it, or if its subject has an escape.
        if not document or document.faults or not self._are_all_in(document, subjects):
            document = self.whole
        self._read_in |= dict.fromkeys(subjects, document)
        return document

    def _are_all_in(self, document: Document, subjects: Collection[str]) -> bool:
        counts = Counter(statement.subject for statement in document.statements)
        return all(counts[name] == self._counts[name] for name in subjects)

    def will_place(self, subjects: Iterable[Term]) -> None:
        if new := {str(name) for name in subjects if self.graph.describes(name) and name not in self._read_in}:
            self.excerpt(new)

    def token_of(self, subject: str, predicate: str | None = None, value: Term | None = None) -> Token | None:
        self.will_place([subject])
        return self._read_in[subject].token_of(subject, predicate, value) if subject in self._read_in else None

    def mention_of(self, term: Term) -> Token | None:
        return self.whole.mention_of(term)
