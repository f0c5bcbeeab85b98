"""Split any text into Turtle's tokens. Nothing is refused: a mistake becomes a token of its own kind."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property

from ...sources.positions import Token as Token

# Slightly wider than the grammar's classes, which are slow to compile. pyoxigraph judges the difference.
_NEVER = (
    r"\x00-\x2c./\x3a-\x40\x5b-\x5e`\x7b-\xb6\xb8-\xbf\xd7\xf7"
    r"\u2000-\u200b\u200e-\u203e\u2041-\u206f\u2190-\u22ff\u3000"
)
_CHAR = rf"[^{_NEVER}]"
_WORD = rf"(?![-_0-9]){_CHAR}++(?:\.++{_CHAR}++)*+"
_LOCAL_PART = rf"(?:{_CHAR}++|:|%[0-9A-Fa-f]{{2}}|\\[-_~.!$&'()*+,;=/?#@%])++"

_TOKEN = rf"""[ \t\r\n]*+(?:
      (?P<url>(?:https?|ftp)://(?:[^\s<>"]*[^\s<>".,;\])])?)
    | (?P<name>(?:{_WORD})?:(?:(?!-){_LOCAL_PART}(?:\.++{_LOCAL_PART})*+)?)
    | (?P<number>[+-]?(?:[0-9]++\.[0-9]*+[eE][+-]?[0-9]+|(?:[0-9]*+\.)?[0-9]++(?:[eE][+-]?[0-9]+)?))
    | (?P<ellipsis>\.\.\.+|\u2026)
    | (?P<punctuation>[.;,\[\]()]|\^\^)
    | (?P<conflict>(?:<{{7}}|={{7}}|>{{7}}|\|{{7}})(?=\s|\Z)[^\r\n]*)
    | (?P<doubled_iri><<[^<>\s]++>(?!>))
    | (?P<rdf12><<|>>|\{{\||\|\}}|~|@[A-Za-z]++(?:-[A-Za-z0-9]++)*+--[A-Za-z]+)
    | (?P<iri><[^<>\n]*+>)
    | (?P<open_iri><[^\s<>]*)
    | (?P<string>
          \"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\" | '''(?:[^'\\]++|\\.|'(?!''))*+'''
        | (?!\"\"\")"(?:[^"\\\r\n]++|\\[^\r\n])*+" | (?!''')'(?:[^'\\\r\n]++|\\[^\r\n])*+')
    | (?P<open_string>(?:\"\"\"|''').*|["'][^\r\n]*)
    | (?P<comment>\#[^\r\n]*)
    | (?P<tag>@[A-Za-z]++(?:-[A-Za-z0-9]++)*+)
    | (?P<blank>_:(?!-){_CHAR}++(?:\.++{_CHAR}++)*+)
    | (?P<word>{_WORD})
    | (?P<curly>[\u201c\u201d\u201e\u2018\u2019](?:[^\n"\u201c\u201d]{{0,400}}[\u201c\u201d\u2019"])?)
    | (?P<other>.)
    )"""
_PATTERN = re.compile(_TOKEN, re.VERBOSE | re.DOTALL)
_TERM_STARTS = frozenset({"name", "iri", "blank", "string", "number", "[", "(", "slot"})
_DIRECTIVES = ("prefix", "base", "version")


def scan(text: str, start: int = 0) -> Iterator[Token]:
    """Yield every token, comments too. Its kind is the pattern's group, or for punctuation the text itself."""
    # Trailing white space is cut off first: no match can start in it, and each try would scan all of it.
    for match in _PATTERN.finditer(text, start, _end_of(text)):
        kind = match.lastgroup or "other"
        lexeme = match[kind]
        yield Token(lexeme if kind == "punctuation" else kind, lexeme, match.start(kind))


def _end_of(text: str) -> int:
    """Return where trailing white space starts. A sketch is scanned in parts, and `rstrip` would copy it for each."""
    end = len(text)
    while end and text[end - 1] in " \t\r\n":
        end -= 1
    return end


class Tokens:
    """A cursor over the tokens that the grammar sees, the last of kind "end". It also answers questions on layout."""

    def __init__(self, text: str, scanned: Iterable[Token] | None = None) -> None:
        self.text = text
        self.items = [token for token in (scan(text) if scanned is None else scanned) if token.kind != "comment"]
        # Mistakes that the grammar can read past.
        self.set_aside = [token for token in self.items if token.kind in ("conflict", "doubled_iri")]
        if self.set_aside:
            self.items = [_undoubled(token) for token in self.items if token.kind != "conflict"]
        self.items.append(Token("end", "", self.items[-1].end if self.items else 0))
        self.index = 0
        self.current = self.items[0]

    @cached_property
    def space_before_marks(self) -> str:
        """Some authors write `"a" ;` and others `"a";`."""
        spaced = [self.text[token.start - 1].isspace() for token in self.items if token.kind in (".", ";")]
        return " " if 2 * sum(spaced) >= len(spaced) else ""

    def take(self) -> Token:
        token = self.current
        if token.kind != "end":
            self.index += 1
            self.current = self.items[self.index]
        return token

    def peek(self, ahead: int) -> Token:
        """Return a token relative to the current one, stopping at the first and the last."""
        index = self.index + ahead
        if 0 <= index < len(self.items):
            return self.items[index]
        return self.items[0 if index < 0 else -1]

    def since(self, token: Token) -> list[Token]:
        """Return the tokens that have been taken after a token."""
        return self.items[bisect_right(self.items, token.start, key=lambda item: item.start) : self.index]

    def gap(self, ahead: int = 0) -> str:
        """Return the white space and comments before a token."""
        return self.text[self.peek(ahead - 1).end : self.peek(ahead).start]

    def starts_line(self, ahead: int = 0) -> bool:
        return "\n" in self.gap(ahead) or self.index + ahead == 0

    def after_blank_line(self) -> bool:
        return any(not line.strip() for line in self.gap().split("\n")[1:-1])

    def indent(self, token: Token) -> int:
        """Return the indent of the line that holds a token."""
        start = self.text.rfind("\n", 0, token.start) + 1
        line = self.text[start : min(token.start, start + 200)].expandtabs()
        return len(line) - len(line.lstrip())

    def terms_on_line(self) -> tuple[int, Token]:
        """Count the terms, up to three, before the next punctuation or line. Also return the token after them."""
        count = ahead = 0
        while count < 3 and starts_term(token := self.peek(ahead)) and not (ahead and self.starts_line(ahead)):
            count += 1
            ahead += 1
            if token.kind in "[(":
                break
            ahead += {"tag": 1, "^^": 2}.get(self.peek(ahead).kind, 0)
        return count, self.peek(ahead)

    def column(self, token: Token) -> int:
        return len(self.text[self.text.rfind("\n", 0, token.start) + 1 : token.start].expandtabs())

    def terms_ahead(self, index: int) -> tuple[int, Token]:
        """Count as `terms_on_line` does, from any token and over any lines. A bracket with its content is one term."""
        count = depth = 0
        for position in range(index, len(self.items)):
            token = self.items[position]
            if depth == 0 and token.kind not in ("tag", "^^") and self.items[position - 1].kind != "^^":
                if count == 3 or not starts_term(token):
                    break
                count += 1
            depth += (token.kind in ("[", "(")) - (token.kind in ("]", ")"))
        return count, token


def _undoubled(token: Token) -> Token:
    return Token("iri", token.text[1:], token.start + 1) if token.kind == "doubled_iri" else token


def starts_term(token: Token) -> bool:
    return token.kind in _TERM_STARTS or token.text in ("a", "true", "false")


def is_verb(token: Token) -> bool:
    return token.kind in ("name", "iri") or token.text == "a"


def is_literal(token: Token) -> bool:
    return token.kind in ("string", "number") or token.text in ("true", "false")


def directive_name(token: Token) -> str | None:
    if token.kind in ("tag", "word") and (name := token.text.lstrip("@").lower()) in _DIRECTIVES:
        return name
    return None
