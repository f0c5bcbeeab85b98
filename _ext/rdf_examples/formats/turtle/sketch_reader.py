"""Read what a sketch has besides Turtle's statements: gaps between them, graphs, and properties with no subject."""

from __future__ import annotations

import re

from ...findings import Edit
from .document import Gap, Role
from .reader import Reader
from .resolver import Resolver
from .sketch_grammar import SketchTokens, graph_head, starts_property_list
from .tokens import Token


class SketchReader(Reader):
    tokens: SketchTokens

    def __init__(self, resolver: Resolver) -> None:
        super().__init__(resolver, SketchTokens(resolver.document.text))
        # What must be written otherwise in Turtle, and what can only be a comment there, besides the gaps.
        self.rewrites: list[Edit] = []
        self.remarks: list[Token] = []
        self._has_subjects = False
        self._has_lists = False

    def _statement(self) -> str:
        tokens = self.tokens
        if tokens.current.kind == "gap":
            return self._statement_gap()
        if size := graph_head(tokens) or int(tokens.current.kind in ("}", "prose")):
            return self._remark(size)
        if self._may_lack_subject() and starts_property_list(tokens):
            return self._property_list()
        self._has_subjects = True
        return super()._statement()

    def _may_lack_subject(self) -> bool:
        """Among whole statements, or straight after another list, a slip is likelier."""
        tokens = self.tokens
        if tokens.index and tokens.peek(-1).kind == "gap" and not tokens.starts_line():
            return True
        return not self._has_subjects and (not self._has_lists or tokens.after_blank_line())

    def _statement_gap(self) -> str:
        """Indented under a statement, it belongs to that subject, whatever dot has come between."""
        tokens, blocks = self.tokens, self.document.blocks
        gap = tokens.take()
        above = blocks[-1] if blocks and blocks[-1].subject else None
        is_under = above and tokens.indent(gap) > tokens.indent(Token("", "", above.start))
        self.document.gaps.append(Gap(gap, above.subject if above and is_under else None))
        if tokens.current.kind in (".", ";"):
            tokens.take()
        return ""

    def _remark(self, size: int) -> str:
        for token in [self.tokens.take() for _ in range(size)]:
            self.remarks.append(token)
            self.document.merged_graphs += token.kind == "{"
            if token.kind in ("name", "iri"):
                self._named(token, Role.UNKNOWN)
        return ""

    def _property_list(self) -> str:
        """Its subject is a blank node, of which there may be more to say."""
        tokens, subject = self.tokens, self._new_blank_node()
        place = Token("[", "", tokens.current.start)
        self._has_lists, self._depth = True, 0
        self.rewrites.append(Edit(place.start, place.start, "[] "))
        self.document.gaps.append(Gap(place, subject))
        self._properties(subject, place, nested=False)
        while self.punctuation.statement_goes_on(place):
            self._properties(subject, place, nested=False)
        if tokens.current.kind != "end":
            self._end_statement(place)
        return subject

    def _end_statement(self, first: Token) -> None:
        tokens = self.tokens
        is_all = tokens.current.kind == "end" and first is tokens.items[0]
        if tokens.current.kind != "}" and not (is_all and self._is_no_statement(first)):
            super()._end_statement(first)

    def _is_no_statement(self, first: Token) -> bool:
        """One blank node alone needs no dot. Nor does a pattern, whose subject is `?s` or `someResource`."""
        if first.kind == "[":
            return self.tokens.terms_ahead(0)[0] == 1 and self.tokens.peek(-1).kind == "]"
        return first.kind == "iri" and (first.text[0] == "?" or first.text.isalnum())

    def _named(self, token: Token, role: Role) -> str:
        if token.start not in self.tokens.templates:
            return super()._named(token, role)
        if token.kind == "iri" and ":" in token.text and token.text[0] not in "<{[$":  # Each step of a path is a term.
            for step in re.finditer(r"[\w.-]*:[\w-]+", token.text):
                super()._named(Token("name", step[0], token.start + step.start()), Role.PREDICATE)
        iri, turtle = self.resolver.template(token, role)
        self.rewrites.append(Edit(token.start, token.end, turtle))
        return iri
