"""An ellipsis in a page means "more here". Read past it, and make it a comment for the download."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby

from ..text.findings import Edit
from .document import Document
from .tokens import Token, Tokens, starts_term

_MARKS = (".", ";", ",")


def what_follows_gap(tokens: Tokens, subject: Token, *, nested: bool) -> str | None:
    """',' for a value, ';' for a property, or None if the subject's statements end. People leave the mark out."""
    token = tokens.current
    if token.kind == "gap":
        return None if not nested and _is_outdented(tokens, subject) else ";"
    if not starts_term(token):
        return None
    count, follower = tokens.terms_ahead(tokens.index)
    is_unsure = count == 1 or follower.kind == "gap" or tokens.after_blank_line()
    if not nested and (count == 3 or (is_unsure and _is_outdented(tokens, subject))):
        return None
    return "," if count == 1 and follower.kind != "gap" else ";"


def _is_outdented(tokens: Tokens, subject: Token) -> bool:
    return tokens.starts_line() and tokens.indent(tokens.current) <= tokens.indent(subject)


def mends(document: Document, tokens: Sequence[Token]) -> Iterator[Edit]:
    """A property with no value left goes into the comment too, and so does a subject with no property left."""
    marks = _marks_before(document)
    unused = {gap.predicate_token.start for gap in document.gaps if gap.predicate_token} - marks.keys()
    starts = [token.start for token in tokens]
    for block in document.blocks:
        inside = tokens[bisect_left(starts, block.start) : bisect_left(starts, block.end)]
        if not any(token.kind == "gap" for token in inside):
            continue
        if not any(token.start in marks for token in inside):
            yield _comment(document.text, inside)
            continue
        runs = [
            (is_loose, list(run))
            for is_loose, run in groupby(inside, lambda token: token.kind in ("gap", *_MARKS) or token.start in unused)
        ]
        for index, (is_loose, run) in enumerate(runs):
            if is_loose and any(token.kind == "gap" for token in run):
                mark = marks.get(runs[index + 1][1][0].start, "") if index + 1 < len(runs) else "."
                if run[0].kind in _MARKS:
                    yield Edit(run[0].start, run.pop(0).end, mark)
                elif mark:
                    yield Edit(runs[index - 1][1][-1].end, runs[index - 1][1][-1].end, f" {mark}")
                yield _comment(document.text, run)


def _marks_before(document: Document) -> dict[int, str]:
    """By the offset of each property and value: the mark that must stand before it."""
    marks: dict[int, str] = {}
    subjects: set[int] = set()
    for *_, subject, verb, value in document.statements:
        if verb.kind == "(":
            marks.setdefault(value.start, "")
        elif verb.start in marks:
            marks[value.start] = ","
        else:
            marks[verb.start], marks[value.start] = ";" * (subject.start in subjects), ""
            subjects.add(subject.start)
    return marks


def _comment(text: str, tokens: Sequence[Token]) -> Edit:
    start, end = tokens[0].start, tokens[-1].end
    line_end = text.find("\n", end)
    rest = text[end : line_end if line_end >= 0 else len(text)].strip()
    comment = "# " + text[start:end].replace("\n", "\n# ").replace("\r", " ")
    return Edit(start, end, comment + ("\n   " if rest and not rest.startswith("#") else ""))
