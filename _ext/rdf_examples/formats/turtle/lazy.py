"""A text that pyoxigraph has read. Our own reader gets a statement only when its position is needed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import permutations

from ...rdf import oxigraph
from ...rdf.graph import Graph
from ...rdf.triples import Term
from ...rdf.well_known import SIMPLE_NAME
from ...sources.positions import Span
from .document import Document
from .parse import parse_valid
from .quick import Quick
from .statement_ends import STATEMENT, STRING
from .tokens import Token

_ESCAPED_NAME = re.compile(r"\\[-_~.!$&()*+,;=/?#@%]")
_IRI = re.compile(rf"(<[^>]*+>) | \#[^\r\n]*+ | \\. | {STRING}", re.VERBOSE | re.DOTALL)
# Each costs a pass over the text, so past this many it is quicker to read it all.
_MOST_EXCERPTS = 20


class LazyDocument(Document):
    """A document with the graph and the prefixes, but no list of statements or of uses."""

    def __init__(self, text: str, base: str, quick: Quick) -> None:
        super().__init__(text, base, borrowed_prefixes=quick.prefixes)
        self.graph = Graph(quick.triples)
        self._quick = quick
        self._read_in: dict[str, Document] = {}
        self._excerpts = 0

    def has_plain_names(self, iris: Iterable[str]) -> bool:
        """Tell whether a message can spell each IRI as the author did, without reading the author's tokens."""
        namespaces = list(self.prefixes.values())
        rests = (other[len(one) :] for one, other in permutations(namespaces, 2) if other.startswith(one))
        if any("/" not in rest and "#" not in rest for rest in rests) or _ESCAPED_NAME.search(self.text):
            return False
        starts = "|".join(map(re.escape, namespaces))
        return not starts or not any(map(re.compile(rf"(?:{starts})(?!{SIMPLE_NAME.pattern}\Z)[^/#]*\Z").match, iris))

    @property
    def has_blank_nodes(self) -> bool:
        return bool(self._quick.labelled or self._quick.unlabelled)

    @cached_property
    def spellings(self) -> dict[str, str]:
        found = {label: label for label in self._quick.labelled}
        if self._quick.relative or "\\u" in self.text or "\\U" in self.text:
            odd = [
                (span, token)
                for span, _ in self._statements
                for token in _IRI.findall(self.text, *span)
                if token in self._quick.relative or "\\" in token
            ]
            if (iris := self._resolved(odd)) is None:
                return self.whole.spellings
            for (_, token), iri in zip(odd, iris, strict=True):
                found.setdefault(iri, token)
        return found

    @cached_property
    def _outline(self) -> list[tuple[Span, str | None]]:
        """Return the span of each statement with its subject as written, and of each directive with None."""
        found, at = [], 0
        while match := STATEMENT.match(self.text, at):
            found.append((match.span(), match["subject"]))
            at = match.end()
        return found

    @cached_property
    def _directives(self) -> list[Span]:
        return [span for span, subject in self._outline if subject is None]

    @cached_property
    def _statements(self) -> list[tuple[Span, str]]:
        return [(span, subject) for span, subject in self._outline if subject is not None]

    def _resolved(self, names: list[tuple[Span, str]]) -> list[str] | None:
        """Resolve each name where it stands, by giving the parser a statement for each."""
        directives = ((span, self.text[span[0] : span[1]]) for span in self._directives)
        lines = sorted([*directives, *((span, f"{name} a <x:> .") for span, name in names)], key=lambda line: line[0])
        turtle = "\n".join(line for _, line in lines)
        quads = oxigraph.parse(turtle, oxigraph.RdfFormat.TURTLE, base_iri=self.base, lenient=True)
        try:
            return [term.value if type(term := quad.subject) is oxigraph.NamedNode else str(term) for quad in quads]
        except SyntaxError:  # A directive touches the statement before it.
            return None

    @cached_property
    def _spans(self) -> dict[str, list[Span]]:
        """Return the spans of the statements about each subject. Those that start with a bracket are under ""."""
        spans = {"": [span for span, subject in self._statements if not subject]}
        named = [statement for statement in self._statements if statement[1]]
        for (span, _), subject in zip(named, self._resolved(named) or (), strict=False):
            spans.setdefault(subject, []).append(span)
        return spans

    @cached_property
    def _counts(self) -> Counter[str]:
        """Count the triples about each subject. The graph cannot, because it drops duplicates."""
        return Counter(triple[0] for triple in self._quick.triples)

    @cached_property
    def whole(self) -> Document:
        return parse_valid(self.text, self.base)

    def excerpt(self, subjects: Collection[str]) -> Document:
        """Return a document with all the statements about these subjects, and perhaps more."""
        self._excerpts += 1
        is_worth_it = self._excerpts <= _MOST_EXCERPTS and "whole" not in self.__dict__
        document = (self._only_about(subjects) if is_worth_it else None) or self.whole
        self._read_in |= dict.fromkeys(subjects, document)
        return document

    def _only_about(self, subjects: Collection[str]) -> Document | None:
        """Parse only the statements about these subjects. The rest become spaces, so every token keeps its offset."""
        unlabelled = self._quick.unlabelled
        owners = {unlabelled.get(name, name) for name in subjects}
        labels = [label for label, owner in unlabelled.items() if owner in owners]
        pieces, at = [], 0
        for start, end in sorted([*self._directives, *(span for name in owners for span in self._spans.get(name, ()))]):
            pieces += [" " * (start - at), self.text[start:end]]
            at = end
        document = parse_valid("".join(pieces), self.base, labels)
        # Statements that touch each other are not told apart, so one may be missing, or be there unasked.
        expected = Counter({name: self._counts[name] for name in (*owners, *labels)})
        is_right = not document.faults and Counter(item.subject for item in document.statements) == expected
        return document if is_right else None

    def will_place(self, subjects: Iterable[Term]) -> None:
        if new := {str(name) for name in subjects if self.graph.describes(name) and name not in self._read_in}:
            self.excerpt(new)

    def token_of(self, subject: str, predicate: str | None = None, value: Term | None = None) -> Token | None:
        self.will_place([subject])
        return self._read_in[subject].token_of(subject, predicate, value) if subject in self._read_in else None

    def mention_of(self, term: Term) -> Token | None:
        return self.whole.mention_of(term)
