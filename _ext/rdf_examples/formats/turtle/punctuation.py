"""Read the '.', ';' and ',' between statements.

Where a mark is wrong or missing, the layout shows which was meant. Reading goes on as if that mark were there, so that
one mistake gives one finding.
"""

from __future__ import annotations

from ...findings import Fault
from . import syntax_errors
from .tokens import Token, Tokens, directive_name, is_literal, is_verb, starts_term

_REASONS = {
    ".": "the statement ends here",
    ";": "another property of the same subject follows",
    ",": "another value of the same property follows",
}


class Punctuation:
    def __init__(self, tokens: Tokens, faults: list[Fault]) -> None:
        self.tokens = tokens
        self.faults = faults
        # The index of a token that has been found to start a statement, though no '.' precedes it.
        self._next_statement = -1

    def after_gap(self, subject: Token, *, nested: bool) -> str | None:
        if self.tokens.current.kind == ";":
            return self._after_semicolon(subject, None, nested)
        if self.tokens.current.kind == ",":
            return self.tokens.take().kind
        mark = what_follows_gap(self.tokens, subject, nested=nested)
        if mark is None and self.tokens.current.kind != ".":
            self._next_statement = self.tokens.index
        return mark

    def after_value(self, subject: Token, verb: Token, *, nested: bool) -> str | None:
        """Take what follows a value: ',' for another value, ';' for another property, or None."""
        kind = self.tokens.current.kind
        if kind == ";":
            return self._after_semicolon(subject, verb, nested)
        if kind == "gap":
            return ";" if self.tokens.starts_line() else ","
        if kind == ",":
            return self._after_comma(subject, verb, nested)
        if kind == ".":
            return self._comma_typed_as_dot(verb, nested)
        if starts_term(self.tokens.current) and not syntax_errors.lexical_error(self.tokens):
            return self._missing_mark(subject, verb, nested)
        return None

    def statement_goes_on(self, subject: Token) -> bool:
        """Take a '.' that stands where a ';' belongs."""
        tokens = self.tokens
        if tokens.current.kind != "." or not is_verb(verb := tokens.peek(1)) or not self._no_subject_follows():
            return False
        dot = tokens.take()
        indented = tokens.starts_line() and tokens.indent(verb) > tokens.indent(subject)
        if indented or verb.text == "a" or (is_literal(tokens.peek(1)) and not tokens.after_blank_line()):
            # Level with the subject, it may as well be a statement that has lost a term.
            is_sure = indented or not tokens.starts_line()
            self.faults.append(syntax_errors.wrong_mark(dot, ";", _REASONS[";"], is_sure=is_sure))
            return True
        self._next_statement = tokens.index
        return False

    def end_statement(self) -> bool:
        tokens = self.tokens
        if tokens.index == self._next_statement:
            return True
        if tokens.current.kind == ".":
            tokens.take()
            return True
        if tokens.current.kind != "end" and not directive_name(tokens.current):
            return False
        last = tokens.peek(-1)
        if last.kind == ";":
            self.faults.append(syntax_errors.wrong_mark(last, ".", _REASONS["."]))
        else:
            self.faults.append(syntax_errors.missing(".", tokens, "every statement ends with a dot", ends_line=True))
        return True

    def _no_subject_follows(self) -> bool:
        """Tell whether only a property and a value come after the '.'."""
        second = self.tokens.peek(2)
        if self.tokens.peek(1).text == "a" or is_literal(second) or second.kind in ("[", "(", "blank"):
            return True
        return second.kind in ("name", "iri") and self.tokens.peek(3).kind in (".", ";", ",", "end")

    def _after_semicolon(self, subject: Token, verb: Token | None, nested: bool) -> str | None:
        tokens = self.tokens
        while tokens.current.kind == ";":
            mark = tokens.take()
        if tokens.current.kind in (".", "]", "}", "end") or directive_name(tokens.current):
            return None
        if tokens.current.kind == "gap":
            return ";"
        if not nested and tokens.starts_line() and self._statement_starts(subject):
            if verb:  # After a gap, any mark will do.
                self.faults.append(syntax_errors.wrong_mark(mark, ".", "a new subject follows"))
            self._next_statement = tokens.index
            return None
        if verb and tokens.terms_on_line()[0] == 1 and (is_literal(tokens.current) or self._is_under_a_value(verb)):
            self.faults.append(syntax_errors.wrong_mark(mark, ",", _REASONS[","], is_sure=self._is_inset(verb)))
            return ","
        if verb and tokens.current.kind == "[" and self._is_inset(verb) and tokens.terms_ahead(tokens.index)[0] == 1:
            self.faults.append(syntax_errors.bracket_after_semicolon(mark, tokens.current))
            return ","
        return ";"

    def _is_inset(self, verb: Token) -> bool:
        """Tell whether the current term starts a line further right than its property, as only a value does."""
        return self.tokens.starts_line() and self.tokens.column(self.tokens.current) > self.tokens.column(verb)

    def _is_under_a_value(self, verb: Token) -> bool:
        """Tell whether the current term stands alone, further right than a property would."""
        tokens = self.tokens
        is_alone = tokens.starts_line() and tokens.peek(1).kind in (".", ";", ",", "]")
        return is_alone and tokens.column(tokens.current) > tokens.column(verb) + len(verb.text)

    def _statement_starts(self, subject: Token) -> bool:
        tokens = self.tokens
        if tokens.current.kind == "(" or tokens.peek(2).kind in (";", ".", ",") or not is_verb(tokens.peek(1)):
            return False
        if tokens.peek(1).text == "a":
            return True
        indent = tokens.indent(tokens.current)
        heads_lines = tokens.starts_line(1) and tokens.indent(tokens.peek(1)) > indent
        count = tokens.terms_ahead(tokens.index)[0] if heads_lines else tokens.terms_on_line()[0]
        return indent <= tokens.indent(subject) and count == 3

    def _after_comma(self, subject: Token, verb: Token, nested: bool) -> str | None:
        tokens = self.tokens
        mark = tokens.take()
        if not nested and tokens.current.kind != "[" and tokens.starts_line() and self._statement_starts(subject):
            self.faults.append(syntax_errors.wrong_mark(mark, ".", "a new subject follows"))
            self._next_statement = tokens.index
            return None
        if is_verb(tokens.current) and starts_term(tokens.peek(1)) and not tokens.starts_line(1):
            # Two names in a row may as well be two values that have lost their comma.
            is_sure = self._stands_as_a_property(verb) or tokens.current.text == "a" or is_literal(tokens.peek(1))
            self.faults.append(syntax_errors.wrong_mark(mark, ";", _REASONS[";"], is_sure=is_sure))
            return ";"
        return ","

    def _stands_as_a_property(self, verb: Token) -> bool:
        """Tell whether the current term starts a line where a property would, and continues no list of values."""
        tokens, term = self.tokens, self.tokens.current
        if not tokens.starts_line() or self._is_inset(verb):
            return False
        if tokens.column(verb) == tokens.indent(verb):
            return True
        # The last property is on its subject's line, so only the next one can show how properties are indented.
        if tokens.peek(2).kind == ";" and tokens.starts_line(3) and is_verb(tokens.peek(3)):
            return tokens.indent(tokens.peek(3)) >= tokens.indent(term)
        return not (verb.text == "a" and term.text.partition(":")[2][:1].isupper())

    def _comma_typed_as_dot(self, verb: Token, nested: bool) -> str | None:
        tokens = self.tokens
        following = tokens.peek(1)
        if nested and is_verb(following) and tokens.indent(following) >= tokens.indent(verb) > 0:
            self.faults.append(syntax_errors.wrong_mark(tokens.take(), ";", _REASONS[";"]))
            return ";"
        count, follower = tokens.terms_ahead(tokens.index + 1)
        alone = following.kind in ("name", "iri", "string") and count == 1 and follower.kind in (".", ";", ",")
        if alone and tokens.starts_line(1) and tokens.indent(following) > tokens.indent(verb):
            self.faults.append(syntax_errors.wrong_mark(tokens.take(), ",", _REASONS[","]))
            return ","
        return None

    def _missing_mark(self, subject: Token, verb: Token, nested: bool) -> str | None:
        tokens = self.tokens
        token, new_line = tokens.current, tokens.starts_line()
        count, follower = tokens.terms_on_line()
        outdented = new_line and tokens.indent(token) <= tokens.indent(subject)
        whole_statement = count == 3 and is_verb(tokens.peek(1)) and (outdented or not new_line)
        has_value = count > 1 or follower.kind == "gap" or (starts_term(follower) and not self._is_value_list(verb))
        if not nested and (whole_statement or (outdented and starts_term(follower))):
            mark = "."
        elif is_verb(token) and has_value:
            mark = ";"
        else:
            mark = ","
        # Within a line, the mistake may as well be a space in a name, or a word too many.
        is_sure = self._is_inset(verb) if mark == "," else new_line
        self.faults.append(syntax_errors.missing(mark, tokens, _REASONS[mark], ends_line=new_line, is_sure=is_sure))
        if mark == ".":
            self._next_statement = tokens.index
            return None
        return mark

    def _is_value_list(self, verb: Token) -> bool:
        """Tell whether the current line, which holds one term, is level with the next, as values are."""
        tokens = self.tokens
        return tokens.indent(verb) < tokens.indent(tokens.current) == tokens.indent(tokens.peek(1))


class ValidPunctuation(Punctuation):
    """Reads the marks of a text that is known to be Turtle, where looking for mistakes only costs time."""

    def after_value(self, subject: Token, verb: Token, *, nested: bool) -> str | None:
        tokens = self.tokens
        if (mark := tokens.current.kind) not in (";", ","):
            return None
        while tokens.current.kind == mark:
            tokens.take()
        return None if tokens.current.kind in (".", "]") else mark

    def statement_goes_on(self, subject: Token) -> bool:
        return False


def what_follows_gap(tokens: Tokens, subject: Token, *, nested: bool) -> str | None:
    """Infer from the layout the mark that people omit after a gap: ',', ';', or None at the statement's end."""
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
