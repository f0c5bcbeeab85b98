"""Decide from its position whether a sketch's placeholder is a value, a resource, or any number of properties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...rdf.well_known import WELL_KNOWN
from .sketch_words import is_comment_for_more, scan_sketch
from .tokens import Token, Tokens, directive_name, is_verb, starts_term

# What is expected after a term. A list goes on with items.
_NEXT = {"subject": "verb", "verb": "value", "value": "mark", "mark": "mark", "datatype": "mark", "item": "item"}
_AFTER_MARK = {".": "subject", "{": "subject", "}": "subject", ";": "verb", ",": "value", "^^": "datatype"}
# Examples use these prefixes for their resources as well as for their terms.
_FOR_DATA = ("", "ex", "eg", "my", "example")


class SketchTokens(Tokens):
    """The tokens of a sketch. Only a value stays a "slot", and a "template" becomes a "name" or an "iri"."""

    def __init__(self, text: str) -> None:
        super().__init__(text, _with_graphs(_with_property_gaps(scan_sketch(text))))
        # The offsets of the names and IRIs that are not Turtle as they are written.
        self.templates: set[int] = set()
        self._place_slots()
        self.index, self.current = 0, self.items[0]

    def _place_slots(self) -> None:
        expected, outer = "subject", list[str]()
        resources: set[str] = set()
        while (token := self.current).kind != "end":
            if token.kind == "path" or (token.kind == "template" and expected != "namespace"):
                token = self._as_template(self.index)
            elif token.kind == "template":  # Other examples may take a namespace, so it must be a real one.
                self.items[self.index] = token = token._replace(kind="iri")
            elif token.kind == "slot" and self._is_resource(expected):
                resources.add(token.text)
                token = self._as_template(self.index)
                if expected == "verb" and self.terms_ahead(self.index)[0] == 3:  # A gap has ended the last statement.
                    expected = "subject"
            elif token.kind == "slot" and not self._is_value(expected):
                self.items[self.index] = token = token._replace(kind="gap")
            expected = _after(token, expected, outer)
            self.take()
        for index, token in enumerate(self.items):
            if token.kind == "slot" and token.text in resources:
                self._as_template(index)

    def _as_template(self, index: int) -> Token:
        token = self.items[index]
        is_name = token.kind == "template" and not token.text.startswith("<")
        self.items[index] = token._replace(kind="name" if is_name else "iri")
        self.templates.add(token.start)
        return self.items[index]

    def _is_value(self, expected: str) -> bool:
        follows_verb = expected == "mark" and is_verb(self.peek(-1)) and not self.starts_line()
        return follows_verb or expected in ("value", "item")

    def _is_resource(self, expected: str) -> bool:
        """Tell whether the current slot is a subject, a property or a datatype."""
        if self._is_value(expected) or expected == "datatype":
            return expected == "datatype"
        following, count = self.peek(1), self.terms_ahead(self.index + 1)[0]
        if not self.starts_line(1):
            return count in (1, 2)
        is_heading = self.indent(following) > self.indent(self.current) and is_verb(following)
        may_be_subject = expected == "subject" or (self.peek(-1).kind == "gap" and self.after_blank_line())
        return may_be_subject and is_heading and count == 2


def _after(token: Token, expected: str, outer: list[str]) -> str:
    """Return what is expected after a token. `outer` has what was expected outside each open bracket."""
    if directive_name(token):
        return "namespace"
    if expected == "namespace":
        return "namespace" if token.kind == "name" else "subject"
    if token.kind in ("[", "("):
        outer.append(_NEXT[expected])
        return "verb" if token.kind == "[" else "item"
    if token.kind in ("]", ")"):
        return outer.pop() if outer else "mark"
    if token.kind == "gap":
        return {"value": "mark", "mark": "verb"}.get(expected, expected)
    if expected == "subject" and is_known_property(token):
        return "value"
    return _NEXT[expected] if starts_term(token) else _AFTER_MARK.get(token.kind, expected)


def _with_property_gaps(tokens: Iterator[Token]) -> list[Token]:
    """Turn `(...)` and `# ...` into gaps where a property is due."""
    result: list[Token] = []
    for token in tokens:
        if token.kind != "comment":
            result.append(token)
        elif result and result[-1].kind == ";" and is_comment_for_more(token.text):
            result.append(token._replace(kind="gap"))
        if [item.kind for item in result[-4:]] == [";", "(", "gap", ")"]:
            opener, gap, closer = result[-3:]
            spaces = " " * (gap.start - opener.end), " " * (closer.start - gap.end)
            result[-3:] = [Token("gap", f"({spaces[0]}{gap.text}{spaces[1]})", opener.start)]
    return result


def _with_graphs(tokens: Sequence[Token]) -> list[Token]:
    """Give TriG's braces kinds of their own, if each is closed before the next is opened."""
    braces = "".join(token.text for token in tokens if token.kind == "other" and token.text in "{}")
    if braces != "{}" * (len(braces) // 2):
        return list(tokens)
    return [
        token._replace(kind=token.text) if token[:2] in (("other", "{"), ("other", "}")) else token for token in tokens
    ]


def graph_head(tokens: Tokens) -> int:
    """Count the tokens that open a graph here: its keyword, its name and its brace. Return 0 if none opens."""
    size = tokens.current.kind == "word" and tokens.current.text.upper() == "GRAPH"
    if (tokens.peek(size).kind, tokens.peek(size + 1).kind) == ("[", "]"):
        name = 2
    else:
        name = tokens.peek(size).kind in ("name", "iri", "blank")
    return size + name + 1 if tokens.peek(size + name).kind == "{" else 0


def is_known_property(token: Token) -> bool:
    """Tell whether a token looks like a property: a name in lower case, from a well-known vocabulary."""
    prefix, _, name = token.text.partition(":")
    is_vocabulary = token.kind == "name" and prefix in WELL_KNOWN and prefix not in _FOR_DATA
    return token.text == "a" or (is_vocabulary and name[:1].islower())


def has_stray_comma(tokens: Tokens) -> bool:
    """Tell whether a subject and a property stand here with a ',' after them, and not a property and a value."""
    first, second = tokens.current, tokens.peek(1)
    is_subject = first.kind in ("name", "iri", "blank") and not is_known_property(first)
    return is_subject and is_known_property(second) and tokens.peek(2).kind == ","


def starts_property_list(tokens: Tokens) -> bool:
    """Tell whether properties with no subject start here, as opposed to a statement that lacks a term."""
    # Two terms and a dot, such as `ex:atlas "Atlas" .`, could be either, so more evidence is needed.
    first = tokens.current
    count, follower = tokens.terms_ahead(tokens.index)
    has_gap_for_value = count == 1 and follower.kind == "gap" and is_known_property(first)
    if not is_verb(first) or not (has_gap_for_value or (count == 2 and follower.kind in (".", ";", ",", "end"))):
        return False
    if has_stray_comma(tokens):
        return False
    indents, stop = _layout(tokens)
    level, after = tokens.indent(first), tokens.peek(stop + 1)
    # The other lines are laid out under a subject that has been lost.
    if any(indent > level for indent in indents) or (starts_term(after) and tokens.indent(after) < level):
        return False
    follows_gap = tokens.index > 0 and tokens.peek(-1).kind == "gap"
    is_property = is_known_property(first) or _is_like_those_inside(tokens)
    return is_property or bool(indents) or follows_gap or tokens.peek(stop).kind != "."


def _is_like_those_inside(tokens: Tokens) -> bool:
    """Tell whether the current name opens brackets, and has the same prefix as the first term in them."""
    prefix, _, name = tokens.current.text.partition(":")
    inside = next((token for ahead in range(2, 5) if (token := tokens.peek(ahead)).kind == "name"), None)
    is_vocabulary = prefix not in _FOR_DATA and name[:1].islower() and tokens.peek(1).kind in ("[", "(")
    return is_vocabulary and inside is not None and inside.text.startswith(f"{prefix}:")


def _layout(tokens: Tokens) -> tuple[list[int], int]:
    """Return the indents of the statement's further properties that start a line, and the distance to its end."""
    indents, depth, ahead = [], 0, 0
    while (token := tokens.peek(ahead)).kind != "end" and (depth or token.kind != "."):
        depth += (token.kind in ("[", "(")) - (token.kind in ("]", ")"))
        ahead += 1
        has_next_property = token.kind == ";" and not depth and tokens.peek(ahead).kind not in (".", "end")
        if has_next_property and tokens.starts_line(ahead):
            indents.append(tokens.indent(tokens.peek(ahead)))
    return indents, ahead
