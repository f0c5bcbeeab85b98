"""The edits that make Turtle of a sketch, for its download and for pyoxigraph's verdict. A gap becomes a comment."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby

from ...findings import Code, Edit
from .document import Document
from .tokens import Token

_MARKS = (".", ";", ",")


def mends(
    document: Document, tokens: Sequence[Token], remarks: Sequence[Token], rewrites: Sequence[Edit]
) -> list[Edit]:
    """A property with no value left goes into the comment too, and so does a subject with no property left."""
    marks = _marks_before(document)
    unused = {gap.predicate_token.start for gap in document.gaps if gap.predicate_token} - marks.keys()
    tokens = _with_gaps(tokens, [*remarks, *(gap.token for gap in document.gaps)])
    starts, rewrites = [token.start for token in tokens], sorted(rewrites)
    is_sound = not any(fault.code == Code.SYNTAX for fault in document.faults)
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
        if is_sound and block.subject and inside[-1].kind != "." and last[0].kind != "gap":
            found.append(Edit(block.end, block.end, " ."))
    return sorted(found, key=lambda edit: edit[:2])


def _with_gaps(tokens: Sequence[Token], gaps: Sequence[Token]) -> list[Token]:
    """A slot is a gap together with its datatype."""
    result, starts = list(tokens), [token.start for token in tokens]
    for gap in gaps:
        for index in range(bisect_left(starts, gap.start), bisect_left(starts, gap.end)):
            result[index] = tokens[index]._replace(kind="gap")
    return result


def _is_within(edit: Edit, comments: Sequence[Edit]) -> bool:
    before = bisect_right(comments, edit.start, key=lambda comment: comment.start)
    return edit.end > edit.start and before > 0 and edit.end <= comments[before - 1].end


def _around_gaps(text: str, tokens: Sequence[Token], marks: dict[int, str], unused: set[int]) -> Iterator[Edit]:
    runs = [
        (is_loose, list(run))
        for is_loose, run in groupby(tokens, lambda token: token.kind in ("gap", *_MARKS) or token.start in unused)
    ]
    for index, (is_loose, run) in enumerate(runs):
        if is_loose and any(token.kind == "gap" for token in run):
            mark = marks.get(runs[index + 1][1][0].start, "") if index + 1 < len(runs) else "."
            if run[0].kind in _MARKS:
                yield Edit(run[0].start, run.pop(0).end, mark)
            elif mark:
                yield Edit(runs[index - 1][1][-1].end, runs[index - 1][1][-1].end, f" {mark}")
            yield _comment(text, run)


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
