r"""Translate XPath's regular expressions into Python's. elementpath's own translation is wrong for [^\W\d]."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache

_ESCAPE = r"\\(?:[pP]\{[^}]*\}|x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|N\{[^}]*\}|[0-9]+|.)"
_MEMBER = re.compile(f"{_ESCAPE}|.", re.DOTALL)
_OTHER_DIALECTS = re.compile(r"\[:\^?[a-z]+:\]|&&\[")

# An escape, a class with any class that is subtracted from it, or white space.
_PART = re.compile(r"\\.|\[(?:\\.|[^\]\\])*\]+|[ \t\r\n]", re.DOTALL)
_TOKEN = re.compile(rf"{_ESCAPE}|\(\?#[^)]*\)|\(\?<(?=\w)|\(\??|.", re.DOTALL)
_IGNORES_CASE = re.compile(r"\(\?[a-z]*i")
_OF_PERL = {r"\z": r"\Z", "(?<": "(?P<"}
# The first and the last code point of each run.
_Runs = list[tuple[int, int]]
# XML's NameStartChar, and what NameChar adds to it.
_NAME_START = [
    *((0x3A, 0x3A), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A), (0xC0, 0xD6), (0xD8, 0xF6), (0xF8, 0x2FF)),
    *((0x370, 0x37D), (0x37F, 0x1FFF), (0x200C, 0x200D), (0x2070, 0x218F), (0x2C00, 0x2FEF), (0x3001, 0xD7FF)),
    *((0xF900, 0xFDCF), (0xFDF0, 0xFFFD), (0x10000, 0xEFFFF)),
]
_NAME_REST = [(0x2D, 0x2E), (0x30, 0x39), (0xB7, 0xB7), (0x300, 0x36F), (0x203F, 0x2040)]
_RUNS_OF_ESCAPE = {"s": [(0x9, 0xA), (0xD, 0xD), (0x20, 0x20)], "i": _NAME_START, "c": _NAME_START + _NAME_REST}


def in_python(pattern: str, flags: str) -> str:
    """Translate a pattern. One that only Perl allows, such as a published shape's (?i), keeps Perl's meaning."""
    if "q" in flags:
        return re.escape(pattern)
    if "x" in flags:
        pattern = _PART.sub(lambda part: part[0] if part[0].strip() else "", pattern)
    is_xpath = _is_xpath(pattern)
    ignores_case = "i" in flags or bool(_IGNORES_CASE.search(pattern))
    meanings = _meanings(flags) if is_xpath else _OF_PERL
    pieces, at, groups = [], 0, 0
    while token := _TOKEN.match(pattern, at):
        piece, at = token[0], token.end()
        groups += piece == "("
        if piece == "[":
            piece, at = _read_class(pattern, token.start(), is_xpath=is_xpath, ignores_case=ignores_case)
        elif _is_set(piece):
            piece = _union([], [piece], is_negated=False, is_xpath=is_xpath, ignores_case=True)
        elif is_xpath and piece[1:].isdecimal():
            piece = _back_reference(piece[1:], groups)
        else:
            piece = meanings.get(piece, piece)
        pieces.append(piece)
    return "".join(pieces)


def _is_xpath(pattern: str) -> bool:
    from elementpath.regex import RegexError, translate_pattern  # Slow to import, and few shapes have a pattern.

    try:
        translate_pattern(pattern)
    except RegexError:
        return False
    return True


def _meanings(flags: str) -> dict[str, str]:
    """Return Python's forms of ^, $ and the dot. A final newline starts no line; the brackets allow a quantifier."""
    anchors = {"^": r"(?:^(?!\Z)|\A)", "$": "(?:$)"} if "m" in flags else {"^": "(?:^)", "$": r"(?:\Z)"}
    return anchors if "s" in flags else anchors | {".": r"[^\r\n]"}


def _back_reference(digits: str, groups: int) -> str:
    """Translate a back-reference, which takes as many digits as name a group. An unused group matches as empty."""
    length = max(size for size in range(1, len(digits) + 1) if size == 1 or int(digits[:size]) <= groups)
    return rf"(?({digits[:length]})\{digits[:length]}){digits[length:]}"


class BadPattern(Exception):
    pass


def _is_set(member: str) -> bool:
    """Tell whether a member of a class is an escape that stands for many characters."""
    return len(member) > 1 and member[0] == "\\" and member[1] in "dDsSwWiIcCpP"


def _read_class(pattern: str, start: int, *, is_xpath: bool, ignores_case: bool) -> tuple[str, int]:
    """Translate the class that opens at `start`, and return it with the offset of its end."""
    is_negated = pattern.startswith("[^", start)
    at = start + 1 + is_negated
    members: list[str] = []
    unless = ""
    while not (members and pattern.startswith("]", at)):
        if foreign := _OTHER_DIALECTS.match(pattern, at):
            raise BadPattern(f"XPath has no {foreign[0]} in a class; write \\p{{L}} or [a-z-[aeiou]], for example")
        if members and _subtracts(pattern, at):
            subtracted, at = _read_class(pattern, at + 1, is_xpath=is_xpath, ignores_case=ignores_case)
            unless = f"(?!{subtracted})"
        elif member := _MEMBER.match(pattern, at):
            members.append(member[0])
            at = member.end()
        else:
            raise BadPattern("a [ is not closed")
    sets = [member for member in members if _is_set(member)]
    union = _union(_ranges(members), sets, is_negated=is_negated, is_xpath=is_xpath, ignores_case=ignores_case)
    return f"(?:{unless}{union})", at + 1


def _subtracts(pattern: str, at: int) -> bool:
    r"""Tell whether a subtracted class starts here. In Perl's [+-[] and [a-z-[\]], the second [ is a character."""
    return bool(re.compile(r"-\[(?:\\.|[^\]\\])+\]\]", re.DOTALL).match(pattern, at))


def _ranges(members: list[str]) -> Iterator[str]:
    r"""Yield a class's characters and ranges. A hyphen that is not between two characters is literal: [\w-.]."""
    spelt = [member if len(member) > 1 else re.escape(member) for member in members]
    at = 0
    while at < len(members):
        three = members[at : at + 3]
        is_range = len(three) == 3 and three[1] == "-" and not any(map(_is_set, three))
        if not _is_set(members[at]):
            yield f"{spelt[at]}-{spelt[at + 2]}" if is_range else spelt[at]
        at += 3 if is_range else 1


def _union(ranges: Iterable[str], sets: list[str], *, is_negated: bool, is_xpath: bool, ignores_case: bool) -> str:
    written = "".join(ranges)
    named = "".join(name if not is_xpath and name[1] in "dDsSwW" else _spelt_out(name) for name in sets)
    sign = "^" if is_negated else ""
    if not (ignores_case and named):
        return f"[{sign}{written}{named}]"
    # Ignoring case does not make \p{Lu} match a small letter.
    exact = f"(?-i:[{sign}{named}])"
    if not written:
        return exact
    return f"(?![{written}]){exact}" if is_negated else f"(?:[{written}]|{exact})"


@cache
def _spelt_out(escape: str) -> str:
    letter = escape[1].lower()
    if letter == "p" and not escape.endswith("}"):
        raise BadPattern(f"{escape} needs a name in braces, as in \\p{{Lu}}")
    # \w is all but punctuation, separators and the unprintable.
    names = {"w": ["L", "M", "N", "S"], "d": ["Nd"], "p": [escape[3:-1]]}
    runs = _RUNS_OF_ESCAPE.get(letter) or [run for name in names[letter] for run in _unicode(name)]
    others = _complement(runs)
    return "".join(
        f"{re.escape(chr(first))}-{re.escape(chr(last))}"
        for first, last in (others if escape[1].isupper() else _complement(others))
    )


def _unicode(name: str) -> _Runs:
    from elementpath.regex import RegexError, unicode_subset

    try:
        points = unicode_subset(name).codepoints
    except RegexError as error:
        raise BadPattern(f"Unicode has no category or block called {name}") from error
    return [(point, point) if isinstance(point, int) else (point[0], point[1] - 1) for point in points]


def _complement(runs: _Runs) -> _Runs:
    gaps, free = [], 0
    for first, last in [*sorted(runs), (sys.maxunicode + 1, 0)]:
        if first > free:
            gaps.append((free, first - 1))
        free = max(free, last + 1)
    return gaps
