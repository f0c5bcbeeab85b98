"""Read the '.', ';' and ',' between statements.

Where a mark is wrong or missing, the layout shows which was meant. Reading goes on as if that mark were there, so that
one mistake gives one finding.
"""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise

from ...findings import Fault, clip
from . import syntax_errors
from .sketch_grammar import has_stray_comma, is_known_property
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
        # The first token of the last value that was read.
        self._value = tokens.current

    def after_gap(self, subject: Token, *, nested: bool) -> str | None:
        if self.tokens.current.kind == ";":
            return self._after_semicolon(subject, None, nested)
        if self.tokens.current.kind == ",":
            return self.tokens.take().kind
        mark = what_follows_gap(self.tokens, subject, nested=nested)
        if mark is None and self.tokens.current.kind != ".":
            self._next_statement = self.tokens.index
        return mark

    def after_skipped(self, subject: Token, *, nested: bool) -> str | None:
        """Take the ';' after a property that could not be read, if there is one."""
        return self._after_semicolon(subject, None, nested) if self.tokens.current.kind == ";" else None

    def is_stray(self) -> bool:
        """Tell whether the current token follows a value on its line, and ends neither a statement nor a bracket."""
        tokens = self.tokens
        if tokens.current.kind in (".", ";", "]", ")", "}", "end") or tokens.index == self._next_statement:
            return False
        return not tokens.starts_line() and not directive_name(tokens.current)

    def after_value(self, subject: Token, verb: Token, value: Token, *, nested: bool) -> str | None:
        """Take what follows a value: ',' for another value, ';' for another property, or None."""
        self._value = value
        if self._is_rest_of_a_name():
            self.faults.append(syntax_errors.space_in_name(value, self.tokens.take()))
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
            fault = syntax_errors.wrong_mark(dot, ";", _REASONS[";"])
            is_sure = (indented or not tokens.starts_line()) and not self._may_have_lost_subject(subject)
            self.faults.append(fault if is_sure else syntax_errors.or_else(fault, "add the subject that is missing"))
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

    def _is_rest_of_a_name(self) -> bool:
        """Tell whether a bare word or a whole number stands between a prefixed name and its mark: `ex:sheet 3 ;`."""
        tokens, token = self.tokens, self.tokens.current
        is_bare = (token.kind == "word" and not starts_term(token)) or token.text.isdecimal()
        if not is_bare or self._value.kind != "name" or tokens.gap() != " ":
            return False
        return tokens.peek(1).kind in (".", ";", ",", "]")

    def _may_have_lost_subject(self, start: Token) -> bool:
        """Tell whether what follows a '.' may be about another subject than what has been read since `start`."""
        tokens = self.tokens
        if tokens.gap().count("\n") > 1 or self._has_adjacent_statements:
            return True
        # Few authors write the same property twice for one subject.
        return any(token.text == tokens.current.text for token in tokens.since(start))

    @cached_property
    def _has_adjacent_statements(self) -> bool:
        """Tell whether some statement of the text follows another with no blank line between them."""
        tokens = self.tokens
        for index, (mark, token) in enumerate(pairwise(tokens.items), 1):
            is_adjacent = mark.kind == "." and tokens.text.count("\n", mark.end, token.start) < 2
            follows_directive = any(map(directive_name, tokens.items[max(index - 4, 0) : index]))
            if is_adjacent and not follows_directive and tokens.terms_ahead(index)[0] == 3:
                return True
        return False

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
        follows_gap = tokens.peek(-2).kind == "gap"
        is_subject = follows_gap and _is_outdented(tokens, subject) and not _may_be_level_property(tokens, subject)
        if not nested and tokens.starts_line() and (is_subject or self._statement_starts(subject)):
            if verb:  # After a gap, any mark will do.
                self.faults.append(syntax_errors.wrong_mark(mark, ".", "a new subject follows"))
            self._next_statement = tokens.index
            return None
        if verb and tokens.terms_on_line()[0] == 1 and (is_literal(tokens.current) or self._is_under_a_value(verb)):
            # In any layout, this is also what is left when the line with the value's property is lost.
            fault = syntax_errors.wrong_mark(mark, ",", _REASONS[","])
            self.faults.append(syntax_errors.or_else(fault, "add the property that is missing"))
            return ","
        if verb and tokens.current.kind == "[" and tokens.terms_ahead(tokens.index)[0] == 1:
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
        if has_stray_comma(tokens) and tokens.indent(tokens.current) <= tokens.indent(subject):
            return True
        if tokens.current.kind == "(" or tokens.peek(2).kind in (";", ".", ",") or not is_verb(tokens.peek(1)):
            return False
        indent = tokens.indent(tokens.current)
        if tokens.peek(1).text == "a":  # Indented brackets are a value.
            return tokens.current.kind != "[" or indent <= tokens.indent(subject)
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
        if is_verb(tokens.current) and starts_term(tokens.peek(1)) and self._may_head_values(verb):
            is_sure = self._stands_as_a_property(verb) or self._is_property(tokens.current)
            # Otherwise two names in a row are two values that have lost their comma.
            if is_sure or not is_verb(tokens.peek(1)):
                self.faults.append(syntax_errors.wrong_mark(mark, ";", _REASONS[";"], is_sure=is_sure))
                return ";"
        return ","

    def _may_head_values(self, verb: Token) -> bool:
        """Tell whether the next term is on the current one's line, or is indented under it as under a property."""
        tokens = self.tokens
        column = tokens.column(tokens.current)
        return not tokens.starts_line(1) or tokens.column(verb) == column < tokens.indent(tokens.peek(1))

    def _is_property(self, token: Token) -> bool:
        """Tell whether a name is a well-known property or is used as one in the text, unless the last value is too."""
        is_property, is_last = (is_known_property(term) or term.text in self._verbs for term in (token, self._value))
        return is_property and not is_last

    @cached_property
    def _verbs(self) -> set[str]:
        return {token.text for mark, token in pairwise(self.tokens.items) if mark.kind in (";", "[") and is_verb(token)}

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
            mark = tokens.take()
            is_sure = tokens.column(following) == tokens.column(self._value) and not self._may_have_lost_subject(verb)
            self.faults.append(syntax_errors.wrong_mark(mark, ",", _REASONS[","], is_sure=is_sure))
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
        is_sure = new_line
        if mark == ",":  # A "value" that is level with its property is the next property, and the real value is lost.
            is_sure = self._is_inset(verb) and tokens.column(self._value) > tokens.column(verb)
        fault = syntax_errors.missing(mark, tokens, _REASONS[mark], ends_line=new_line, is_sure=is_sure)
        if mark == "," and not is_sure and tokens.peek(-2).kind == "," and is_verb(self._value):
            other = f"change the ',' before {clip(self._value.text)} to ';', if that is a property"
            fault = syntax_errors.or_else(fault, other)
        self.faults.append(fault)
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

    def after_value(self, subject: Token, verb: Token, value: Token, *, nested: bool) -> str | None:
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
    is_unsure = is_unsure or not _may_be_level_property(tokens, subject)
    if not nested and (count == 3 or (is_unsure and _is_outdented(tokens, subject))):
        return None
    return "," if count == 1 and follower.kind != "gap" else ";"


def _may_be_level_property(tokens: Tokens, subject: Token) -> bool:
    """Tell whether a property could stand here even if it is level with its subject."""
    if has_stray_comma(tokens):
        return False
    if not subject.text or is_known_property(tokens.current) or not _is_outdented(tokens, subject):
        return True
    level = tokens.indent(subject)
    return any(is_verb(token) and tokens.column(token) <= level for token in tokens.since(subject))


def _is_outdented(tokens: Tokens, subject: Token) -> bool:
    return tokens.starts_line() and tokens.indent(tokens.current) <= tokens.indent(subject)
