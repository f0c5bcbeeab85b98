"""Make JSON of a block that has gaps or comments, or lacks its outer braces. Any other mistake stays in it."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass

from ...sources.positions import Span, Token, TracedText

# The key that stands for a gap in a node.
GAP = "x-gap:properties"
_DOTS = r"(?:\.{3,}|…)"
_TOKEN = re.compile(
    rf"""(?P<gap>"{_DOTS}"(?:\s*:\s*"[^"\n]*")?|{_DOTS}(?:[ \t]*[^\W\d][\w \t'-]*{_DOTS}?)?)
    |(?P<string>"(?:[^"\\\n]|\\.)*+")
    |(?P<remark>(?://|\#).*|/\*(?s:.*?)\*/|[←-↓].*(?:\n[ \t]*[^\W\d].*)*)
    |(?P<mark>[{{}}\[\],:])
    |(?P<other>[^\s{{}}\[\],:"]+|")""",
    re.VERBOSE,
)
# A string such as "CREATION_DATE", which API documentation writes where a value or a key would be.
PLACEHOLDER = re.compile(r'"[A-Z]{3,}(?:_[A-Z]+)+"')


@dataclass
class _Bracket:
    token: Token
    # The key whose value it opens.
    key: str


class Sketch:
    """A block's text as JSON. The objects whose offsets are in `marked` get the key `GAP` as their last."""

    def __init__(self, text: str, marked: Collection[int] = (), *, is_allowed: bool = True) -> None:
        self._output = TracedText[int]()
        # For each gap, the offsets of the objects around it, from the innermost outwards.
        self.gaps: list[list[int]] = []
        # It has no context, or one with a gap.
        self.lacks_context = is_allowed and '"@context"' not in text
        if is_allowed:
            self._write(self._without_gaps(_with_braces(text)), marked)
        self.is_plain_json = not is_allowed or _squeezed(self._output.text) == _squeezed(text)
        if self.is_plain_json:
            self._output = TracedText[int]()
            self._output.write(text, 0)
        self.json = self._output.text

    def span(self, start: int, end: int) -> Span:
        """Return the span of the block that a span of the JSON stands for."""
        first = sum(self._output.origin_at(start)) if self._output.origins else 0
        return max(first, 0), max(first, 0) + end - start

    def offset(self, start: int) -> int:
        return sum(self._output.origin_at(start))

    def _without_gaps(self, tokens: list[Token]) -> list[Token]:
        kept: list[Token] = []
        opened: list[_Bracket] = []
        follows_gap = False
        for token in tokens:
            is_value = bool(kept) and kept[-1].text == ":"
            key = kept[-2].text if is_value and len(kept) > 1 else ""
            if token.kind == "gap" or (token.kind == "remark" and re.search(_DOTS, token.text)):
                self._note_gap(opened, key)
            if token.kind == "gap" and is_value:
                kept.append(Token("other", "{}" if key == '"@context"' else "null", token.start))
            elif key == '"@language"' and PLACEHOLDER.fullmatch(token.text):
                kept.append(token._replace(text='"und"'))
            elif token.kind in ("gap", "remark"):
                follows_gap |= token.kind == "gap" or bool(re.search(_DOTS, token.text))
            elif not (follows_gap and token.text == ","):
                if follows_gap:
                    _join(kept, token)
                follows_gap = False
                kept.append(token)
                if token.text in ("{", "["):
                    opened.append(_Bracket(token, key))
                elif token.text in ("}", "]") and opened:
                    opened.pop()
        return kept

    def _note_gap(self, opened: list[_Bracket], key: str) -> None:
        if '"@context"' in (key, *(bracket.key for bracket in opened)):
            self.lacks_context = True
        else:
            self.gaps.append([bracket.token.start for bracket in reversed(opened) if bracket.token.text == "{"])

    def _write(self, tokens: list[Token], marked: Collection[int]) -> None:
        opened, previous = [], ""
        for token in tokens:
            if token.text == "{":
                opened.append(token.start)
            elif token.text == "}" and opened and opened.pop() in marked:
                self._output.write(f'{"" if previous == "{" else ","}"{GAP}":0', token.start)
            self._output.write(f"{token.text} ", token.start)
            previous = token.text


def _with_braces(text: str) -> list[Token]:
    """Return the tokens, with braces around them if they start with a key."""
    tokens = [Token(match.lastgroup or "", match[0], match.start()) for match in _TOKEN.finditer(text)]
    solid = [token for token in tokens if token.kind not in ("gap", "remark")]
    first = [token for token in solid[:3] if token.text != ","]
    if len(first) < 2 or first[0].kind != "string" or first[1].text != ":":
        return tokens
    inside = [token for token in tokens if token is not solid[-1] or token.text != ","]
    # A fragment says only part of what there is to say about its node.
    end = tokens[-1].end - 1
    return [Token("mark", "{", -1), *inside, Token("gap", "...", end), Token("mark", "}", end)]


def _join(kept: list[Token], following: Token) -> None:
    """Leave a comma where a gap was only if there is an item on each side of it."""
    if kept and kept[-1].text == ",":
        if following.text in ("}", "]"):
            kept.pop()
    elif kept and kept[-1].text not in ("{", "[", ":") and following.text not in ("}", "]"):
        kept.append(Token("mark", ",", following.start))


def _squeezed(text: str) -> str:
    return "".join(text.split())
