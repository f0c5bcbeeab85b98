"""Write a query again, with SHACL's pre-bound values in place of their variables.

Oxigraph's own substitutions are not in its JavaScript build, and do not reach into a group's FILTER.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ...rdf.triples import Literal, Term
from ..paths import Path
from .syntax import Group, Lexeme, Query, keyword, variable
from .terms import AS_WRITTEN, BLANK, Spellings, plain

Items = Sequence[Lexeme | Group]

_IS_BLANK = f'(isIRI({{0}}) && STRSTARTS(STR({{0}}), "{BLANK}"))'
_IS_IRI = f'(isIRI({{0}}) && !STRSTARTS(STR({{0}}), "{BLANK}"))'
_DATATYPE = f'IRI(REPLACE(STR(DATATYPE({{0}})), "^{AS_WRITTEN}", ""))'
_IS_RESPELT = f'isLiteral({{0}}) && STRSTARTS(STR(DATATYPE({{0}})), "{AS_WRITTEN}")'
_VALUE = f'IF({_IS_RESPELT}, STRDT(STR({{0}}), IRI(STRAFTER(STR(DATATYPE({{0}})), "{AS_WRITTEN}"))), {{0}})'
# A value as text, in a table of spellings. No number, date or boolean has these marks in it.
_KEY = 'CONCAT("<", STR({0}), "^", STR(DATATYPE({0})), ">")'
# A blank node has no text, and 1/0 is an error.
_TEXT = f"STR(IF({_IS_BLANK}, 1/0, {{0}}))"
_THROUGH_DISGUISE = {
    "ISBLANK": f"(isBlank({{0}}) || {_IS_BLANK})",
    "ISIRI": _IS_IRI,
    "ISURI": _IS_IRI,
    "DATATYPE": _DATATYPE,
    "STR": _TEXT,
}
# These functions depend on the exact term, and not on its value.
_OF_TERMS = {*_THROUGH_DISGUISE, "BOUND", "SAMETERM", "COUNT", "LANG", "ISLITERAL"}
# These functions return one of their arguments.
_CHOICES = ("COALESCE", "IF", "SAMPLE")
# A bracket after one of these is not a function's.
_STARTS = ("SELECT", "DISTINCT", "REDUCED", "BY", "HAVING")
_SUMS, _PRODUCTS = ("+", "-"), ("*", "/")


def name_of(written: str) -> str:
    """Return the author's name for a variable of a result, or "" for a variable that we added."""
    return bytes.fromhex(written[1:]).decode() if written.startswith("v") else ""


class Rewriting:
    def __init__(self, given: Mapping[str, Term], path: Path | None, spellings: Spellings) -> None:
        self._given, self._path, self._spellings = given, path, spellings

    def of(self, query: Query, most_rows: int | None = None) -> str:
        text = self._query(query.body.items)
        if most_rows and keyword(query.body.items[0]) == "SELECT":
            text = f"SELECT * {{ {text} }} LIMIT {most_rows}"
        text = f"BASE {plain(query.base)} {text}" if query.base else text
        # The word can now be only in a string or an IRI, where an escape means the same. So however Oxigraph should
        # read this text, it has no SERVICE to follow.
        return re.sub("(?i)(?<=s)e(?=rvice)", lambda letter: f"\\u{ord(letter[0]):04X}", text)

    def _placed(self, text: str, start: int) -> str:
        """Return a token's text. A subclass may add its offset in the author's text."""
        return text

    def _is_given(self, item: Lexeme | Group) -> bool:
        return variable(item) in self._given or (variable(item) == "PATH" and bool(self._path))

    def _query(self, items: Items) -> str:
        """Rewrite a query or sub-select. A pre-bound variable has one value, so it is not selected or sorted by."""
        pieces, clause = list[str](), ""
        for index, item in enumerate(items):
            word, before = keyword(item), items[index - 1]
            clause = word if word in ("SELECT", "GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET") else clause
            if isinstance(item, Group):
                if item.is_expression and index and _is_function(before):
                    pieces.append(self._call(before, pieces.pop(), item, exact=False))
                else:
                    pieces.append(self._group(item, exact=clause in ("SELECT", "GROUP")))
            elif self._is_given(item):
                pieces.append(self._placed(f"(0 AS ?given{item.start})" if clause == "SELECT" else "(0)", item.start))
            elif clause in ("LIMIT", "OFFSET") and isinstance(item.term, Literal) and item.text.isdecimal():
                pieces.append(self._placed(item.text, item.start))
            elif clause == "ORDER" and variable(item):
                pieces.append(f"({self._token(item, exact=False)})")
            else:
                pieces.append(self._token(item, exact=True))
        return " ".join(pieces)

    def _group(self, group: Group, *, exact: bool) -> str:
        if group.is_query:
            return self._bracketed(group, self._query(group.items))
        if group.is_expression:
            return self._bracketed(group, self._expression(group.items, exact=exact))
        pieces: list[str] = []
        for index, item in enumerate(group.items):
            before = group.items[index - 1]
            if isinstance(item, Lexeme):
                pieces.append(self._token(item, exact=True))
            elif item.is_expression and keyword(before) not in ("FILTER", "BIND"):
                pieces.append(f"({self._call(before, pieces.pop(), item, exact=False)})")
            else:
                pieces.append(self._group(item, exact=keyword(before) == "BIND"))
        return self._bracketed(group, " ".join(pieces))

    def _bracketed(self, group: Group, inside: str) -> str:
        if not inside:
            return self._placed(group.opener + group.closer, group.start)
        return f"{self._placed(group.opener, group.start)} {inside} {self._placed(group.closer, group.end)}"

    def _expression(self, items: Items, *, exact: bool) -> str:
        """Rewrite an expression. With `exact`, a term that is only passed on keeps its disguise, and its spelling."""
        marks = list(map(keyword, items))
        if "AS" in marks:
            at = marks.index("AS")
            target = [self._token(item, exact=True) if isinstance(item, Lexeme) else "()" for item in items[at:]]
            return " ".join([self._expression(items[:at], exact=exact), *target])
        if marks[:1] == ["DISTINCT"]:
            return f"DISTINCT {self._expression(items[1:], exact=exact)}"
        exact = exact and all(mark.isidentifier() and mark != "IN" for mark in marks if mark)
        if cuts := _loosest_operators(marks):
            spans = pairwise([-1, *cuts, len(items)])
            text, *operands = (self._expression(items[start + 1 : end], exact=False) for start, end in spans)
            for cut, operand in zip(cuts, operands, strict=True):
                # Oxigraph's JavaScript build takes 10 - 3 - 2 for 10 - (3 - 2).
                text = f"({text})" if cut != cuts[0] and marks[cut] in (*_SUMS, *_PRODUCTS) else text
                text = f"{text} {marks[cut]} {operand}"
            return text
        pieces: list[str] = []
        for index, item in enumerate(items):
            if isinstance(item, Lexeme):
                pieces.append(self._token(item, exact=exact))
            elif item.is_expression and index and _is_function(items[index - 1]):
                pieces.append(self._call(items[index - 1], pieces.pop(), item, exact=exact))
            else:
                pieces.append(self._group(item, exact=exact))
        return " ".join(pieces)

    def _call(self, function: Lexeme | Group, written: str, brackets: Group, *, exact: bool) -> str:
        name, arguments = keyword(function), brackets.split(",")
        if not brackets.items:
            return f"{written}()"  # This is one token, so no comment may go inside it.
        if name in ("MIN", "MAX") and exact and len(arguments) == 1:
            return self._extreme(self._call(function, written, brackets, exact=False), brackets.items)
        if name == "BOUND" and len(brackets.items) == 1 and self._is_given(brackets.items[0]):
            return "(true)"
        if name == "GROUP_CONCAT" and len(arguments) == 1:
            arguments = [_as_text(brackets)]
        exact = name in _OF_TERMS or (exact and name in _CHOICES)
        texts = [
            self._expression(argument, exact=exact and (name, index) != ("IF", 0))
            for index, argument in enumerate(arguments)
        ]
        if name in _THROUGH_DISGUISE and len(texts) == 1 and _may_be_disguised(arguments[0]):
            return _THROUGH_DISGUISE[name].format(texts[0])
        return f"{written}({' , '.join(texts)}{self._placed(')', brackets.end)}"  # COALESCE allows no space.

    def _extreme(self, aggregate: str, argument: Items) -> str:
        """Make MIN or MAX return the data's own term. It compares values, so the winner's disguise is looked up."""
        argument = argument[1:] if keyword(argument[0]) == "DISTINCT" else argument
        if not _may_be_disguised(argument):
            return aggregate
        term = self._expression(argument, exact=True)
        entry = f'CONCAT({_KEY.format(_VALUE.format(term))}, STR({term}), "^", STR(DATATYPE({term})), "|")'
        table = f'GROUP_CONCAT(DISTINCT COALESCE(IF({_IS_RESPELT.format(term)}, {entry}, ""), ""))'
        key = _KEY.format(aggregate)
        found = f'STRBEFORE(STRAFTER({table}, {key}), "|")'
        disguised = f'STRDT(STRBEFORE({found}, "^"), IRI(STRAFTER({found}, "^")))'
        return f"COALESCE(IF(CONTAINS({table}, {key}), {disguised}, 1/0), {aggregate})"

    def _token(self, token: Lexeme, *, exact: bool) -> str:
        name = variable(token)
        if name == "PATH" and self._path:
            text = f"({self._path.as_sparql()})"
        elif (term := self._given.get(name, token.term)) is not None:
            text = self._spellings.exact(term) if exact else plain(term)
        elif name:
            text = f"?v{name.encode().hex()}" if exact else _VALUE.format(f"?v{name.encode().hex()}")
        elif token.kind == "blank":
            text = f"_:b{token.text.encode().hex()}"
        else:
            text = "a" if token.text == "A" else token.text
        return self._placed(text, token.start)


def _loosest_operators(marks: Sequence[str]) -> list[int]:
    """Return the positions of the operators with the lowest precedence. A sign is not an operator."""
    for level in ((";", "||", "&&", "=", "!=", "<", ">", "<=", ">="), _SUMS, _PRODUCTS):
        if cuts := [at for at, mark in enumerate(marks) if mark in level and at and not marks[at - 1]]:
            return cuts
    return []


def _as_text(brackets: Group) -> list[Lexeme | Group]:
    """Wrap GROUP_CONCAT's argument in STR. SPARQL joins the text of any term, but Oxigraph only strings."""
    joined, start = brackets.split(";")[0], brackets.start
    skip = int(bool(joined) and keyword(joined[0]) == "DISTINCT")
    call: Items = [Lexeme("word", "STR", start), Group("(", start, True, joined[skip:], brackets.end)]
    return [*joined[:skip], *call, *brackets.items[len(joined) :]]


def _is_function(item: Lexeme | Group) -> bool:
    if isinstance(item, Group):
        return False
    return isinstance(item.term, str) or (item.kind == "word" and item.text not in _STARTS)


def _may_be_disguised(items: Items) -> bool:
    """Tell whether an expression can yield a disguised term. A value that a function computes never is one."""
    return len(items) == 1 or (len(items) == 2 and keyword(items[0]) in (*_CHOICES, "MIN", "MAX"))
