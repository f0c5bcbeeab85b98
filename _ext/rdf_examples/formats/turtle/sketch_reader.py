"""Read a sketch, with its gaps, graphs and properties that have no subject, and work out its repair to Turtle."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby

from ...findings import Code, Edit
from .document import Document, Gap, Role
from .reader import Reader
from .resolver import Resolver
from .sketch_grammar import SketchTokens, graph_head, starts_property_list
from .tokens import Token


class SketchReader(Reader):
    tokens: SketchTokens

    def __init__(self, resolver: Resolver) -> None:
        super().__init__(resolver, SketchTokens(resolver.document.text))
        # Besides the gaps: what must be rewritten to make Turtle, and what must become a comment.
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
        """Tell whether omitting a subject here may be deliberate: not among whole statements, nor after a list."""
        tokens = self.tokens
        if tokens.index and tokens.peek(-1).kind == "gap" and not tokens.starts_line():
            return True
        return not self._has_subjects and (not self._has_lists or tokens.after_blank_line())

    def _statement_gap(self) -> str:
        """Take a gap between statements. If it is indented under one, it belongs to that subject, even after a dot."""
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
        """Read properties with no subject. They get a blank node, about which there may be more to say."""
        tokens, subject = self.tokens, next(self._free_labels)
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
        """Tell whether the text needs no dot: it is one blank node, or a pattern about `?s` or `someResource`."""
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


_MARKS = (".", ";", ",")


def repairs(
    document: Document, tokens: Sequence[Token], remarks: Sequence[Token], rewrites: Sequence[Edit]
) -> list[Edit]:
    """Return the edits that turn a sketch into Turtle, for its download and for pyoxigraph's verdict.

    A gap becomes a comment, together with any property that is left with no value, or subject with no property.
    """
    marks = _marks_before(document)
    unused = {gap.predicate_token.start for gap in document.gaps if gap.predicate_token} - marks.keys()
    tokens = _with_gaps(tokens, [*remarks, *(gap.token for gap in document.gaps)])
    starts, rewrites = [token.start for token in tokens], sorted(rewrites)
    is_valid = not any(fault.code == Code.SYNTAX for fault in document.faults)
    found: list[Edit] = []
    for block in document.blocks:
        inside = tokens[bisect_left(starts, block.start) : bisect_left(starts, block.end)]
        if any(token.kind == "gap" for token in inside) and not any(token.start in marks for token in inside):
            found.append(_comment(document.text, inside))
            continue
        comments = list(_around_gaps(document.text, inside, marks, unused))
        own = rewrites[bisect_left(rewrites, (block.start,)) : bisect_left(rewrites, (block.end,))]
        found += [*comments, *(edit for edit in own if not _is_within(edit, comments))]
        last = [token for token in inside if token.kind not in _MARKS][-1:]
        if is_valid and block.subject and inside[-1].kind != "." and last[0].kind != "gap":
            found.append(Edit(block.end, block.end, " ."))
    return sorted(found, key=lambda edit: edit[:2])


def _with_gaps(tokens: Sequence[Token], gaps: Sequence[Token]) -> list[Token]:
    """Mark the tokens within each gap as gaps, including a slot's datatype."""
    result, starts = list(tokens), [token.start for token in tokens]
    for gap in gaps:
        for index in range(bisect_left(starts, gap.start), bisect_left(starts, gap.end)):
            result[index] = tokens[index]._replace(kind="gap")
    return result


def _is_within(edit: Edit, comments: Sequence[Edit]) -> bool:
    before = bisect_right(comments, edit.start, key=lambda comment: comment.start)
    return edit.end > edit.start and before > 0 and edit.end <= comments[before - 1].end


def _around_gaps(text: str, tokens: Sequence[Token], marks: dict[int, str], unused: set[int]) -> Iterator[Edit]:
    grouped = groupby(tokens, lambda token: token.kind in ("gap", *_MARKS) or token.start in unused)
    runs = [(is_loose, list(run)) for is_loose, run in grouped]
    for index, (is_loose, run) in enumerate(runs):
        if is_loose and any(token.kind == "gap" for token in run):
            mark = marks.get(runs[index + 1][1][0].start, "") if index + 1 < len(runs) else "."
            if run[0].kind in _MARKS:
                yield Edit(run[0].start, run.pop(0).end, mark)
            elif mark:
                yield Edit(runs[index - 1][1][-1].end, runs[index - 1][1][-1].end, f" {mark}")
            yield _comment(text, run)


def _marks_before(document: Document) -> dict[int, str]:
    """Return the mark that must stand before each property and value, by its offset."""
    marks: dict[int, str] = {}
    subjects: set[int] = set()
    for *_, subject, verb, value in document.statements:
        if verb.kind == "(":
            marks.setdefault(value.start, "")
        elif verb.start in marks:
            marks[value.start] = ","
        else:
            marks[verb.start], marks[value.start] = ";" if subject.start in subjects else "", ""
            subjects.add(subject.start)
    return marks


def _comment(text: str, tokens: Sequence[Token]) -> Edit:
    start, end = tokens[0].start, tokens[-1].end
    line_end = text.find("\n", end)
    rest = text[end : line_end if line_end >= 0 else len(text)].strip()
    comment = "# " + text[start:end].removeprefix("# ").replace("\n", "\n# ").replace("\r", " ")
    return Edit(start, end, comment + ("\n   " if rest and not rest.startswith("#") else ""))
