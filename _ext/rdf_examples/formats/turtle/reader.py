"""Parse Turtle, recording where each statement is and recovering from each mistake.

pyoxigraph has the last word on what is Turtle, but it cannot say where a triple was written, or what
the author meant.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, count

from ...findings import Code, Fault, Message, Severity, clip, particular
from ...rdf.iris import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE, XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER
from ...rdf.triples import Literal, Term
from . import syntax_errors
from .declarations import read_directive
from .document import Block, Gap, Role, Statement
from .misquoted import take_misquoted
from .punctuation import Punctuation, ValidPunctuation
from .resolver import Resolver
from .tokens import Token, Tokens, directive_name, is_verb, starts_term

MAX_NESTING = 100
MAX_SYNTAX_FAULTS = 50
# In tokens: how far to look for the end of a faulty property.
_MOST_SKIPPED = 50
_HIDES_THE_END = ("[", "(", "open_string", "curly", "end")


class _Unreadable(Exception):
    """The rest of the current statement cannot be followed."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


class _Unclosed(_Unreadable):
    """A bracket is never closed, so it is unclear whose properties follow."""


def free_labels(taken: Collection[str]) -> Iterator[str]:
    return (label for number in count(1) if (label := f"_:b{number}") not in taken)


class Reader:
    def __init__(
        self, resolver: Resolver, tokens: Tokens, *, is_valid: bool = False, labels: Iterable[str] = ()
    ) -> None:
        """Prepare to read. The first blank nodes that have no label are given the `labels`."""
        self.resolver = resolver
        self.document = resolver.document
        self.tokens = tokens
        self.punctuation = (ValidPunctuation if is_valid else Punctuation)(self.tokens, self.document.faults)
        self._free_labels = chain(labels, free_labels({item.text for item in tokens.items if item.kind == "blank"}))
        self._depth = 0

    def read(self) -> None:
        tokens, faults = self.tokens, self.document.faults
        faults += syntax_errors.set_aside(tokens)
        while (first := tokens.current).kind != "end":
            start = tokens.index
            if directive_name(first):
                read_directive(tokens, self.resolver)
                self.document.blocks.append(Block(first.start, tokens.peek(-1).end, None))
                continue
            try:
                subject = self._statement()
            except _Unreadable as error:
                is_first = all(block.subject is None for block in self.document.blocks)
                faults.append(syntax_errors.in_fragment(error.fault, tokens, start, is_first=is_first))
                self._skip_statement(first)
                subject = ""
            self.document.blocks.append(Block(first.start, tokens.peek(-1).end, subject))
            if not subject and sum(fault.code == Code.SYNTAX for fault in faults) >= MAX_SYNTAX_FAULTS:
                message = f"reading stopped here, after {MAX_SYNTAX_FAULTS} syntax errors"
                stop = tokens.current
                faults.append(Fault(Code.LIMIT, message, stop.start, stop.end, "is this Turtle?"))
                return

    def _statement(self) -> str:
        tokens = self.tokens
        token = tokens.current
        self._depth = 0
        if token.kind not in ("name", "iri", "blank", "[", "("):
            raise self._unexpected("a subject")
        described = token.kind == "[" and tokens.peek(1).kind != "]"
        subject = self._resource(Role.SUBJECT)
        if not described or is_verb(tokens.current) or tokens.current.kind == "gap":
            self._properties(subject, token, nested=False)
        while self.punctuation.statement_goes_on(token):
            self._properties(subject, token, nested=False)
        self._end_statement(token)
        return subject

    def _end_statement(self, first: Token) -> None:
        if not self.punctuation.end_statement():
            raise self._unexpected("'.'")

    def _named(self, token: Token, role: Role) -> str:
        return self.resolver.resource(token, role)

    def _properties(self, subject: str, subject_token: Token, *, nested: bool) -> None:
        tokens, depth = self.tokens, self._depth
        while True:
            verb = tokens.current
            if verb.kind == "gap":
                self.document.gaps.append(Gap(tokens.take(), subject))
                if self.punctuation.after_gap(subject_token, nested=nested) is None:
                    return
                continue
            follows_semicolon = tokens.peek(-1).kind == ";"
            try:
                separator = self._property(subject, subject_token, nested=nested)
            except _Unreadable as error:
                # Where no property has been read yet, the subject may be at fault, or the text may be no Turtle.
                is_under_way = nested or follows_semicolon or (is_verb(verb) and tokens.current.kind != ";")
                if not is_under_way or self._depth != depth or not self._skip_property(error, nested=nested):
                    raise
                separator = self.punctuation.after_skipped(subject_token, nested=nested)
            if separator is None:
                return

    def _property(self, subject: str, subject_token: Token, *, nested: bool) -> str | None:
        """Read a property and its values. Return ';' if another property follows."""
        tokens, statements = self.tokens, self.document.statements
        if not is_verb(verb := tokens.current):
            raise self._unexpected("a property")
        tokens.take()
        predicate = RDF_TYPE if verb.kind == "word" else self._named(verb, Role.PREDICATE)
        role = Role.CLASS if predicate == RDF_TYPE else Role.OBJECT
        separator: str | None = ","
        while separator == ",":
            token, at = tokens.current, len(statements)
            if token.kind == "gap":
                self.document.gaps.append(Gap(tokens.take(), subject, predicate, verb))
                separator = self.punctuation.after_gap(subject_token, nested=nested)
                continue
            if token.kind == "slot":
                self.document.gaps.append(Gap(self._slot(), subject, predicate, verb))
            else:
                value = self._value(role)
                # Before any statements nested in the value, so that they keep the order of the text.
                statements.insert(at, Statement(subject, predicate, value, subject_token, verb, token))
            separator = self.punctuation.after_value(subject_token, verb, token, nested=nested)
        if separator is None and self.punctuation.is_stray():
            raise self._unexpected("']'" if nested else "'.'")
        return separator

    def _skip_property(self, error: _Unreadable, *, nested: bool) -> bool:
        """Report a syntax error and go to the end of its property, if the rest of its line shows where that is."""
        tokens = self.tokens
        if error.fault.code != Code.SYNTAX or isinstance(error, _Unclosed):
            return False
        for ahead in range(_MOST_SKIPPED):
            kind = tokens.peek(ahead).kind
            if kind in _HIDES_THE_END or tokens.peek(ahead).text in ("{", "}") or (ahead and tokens.starts_line(ahead)):
                break
            # Within a line, a ';' may be part of a text that has lost its quotes.
            is_end = kind == ";" and (tokens.starts_line(ahead + 1) or is_verb(tokens.peek(ahead + 1)))
            if is_end or (nested and kind == "]"):
                self.document.faults.append(error.fault)
                for _ in range(ahead):
                    self._skip_token()
                return True
        return False

    def _skip_token(self) -> Token:
        """Take a token that cannot be placed in a statement. A name is still checked."""
        token = self.tokens.take()
        if token.kind in ("name", "iri"):
            self._named(token, Role.UNKNOWN)
        return token

    def _value(self, role: Role) -> Term:
        token = self.tokens.current
        if token.kind in ("name", "iri", "blank", "[", "("):
            return self._resource(role)
        if token.kind == "string":
            return self._literal(self.resolver.string(self.tokens.take()))
        if misquoted := take_misquoted(self.tokens):
            text, fault = misquoted
            self.document.faults.append(fault)
            return self._literal(text)
        if token.kind == "number":
            digits = self.tokens.take().text
            datatype = XSD_DOUBLE if "e" in digits.lower() else XSD_DECIMAL if "." in digits else XSD_INTEGER
            return Literal(digits, datatype)
        if token.text in ("true", "false"):
            return Literal(self.tokens.take().text, XSD_BOOLEAN)
        raise self._unexpected("a value")

    def _slot(self) -> Token:
        """Take a slot, with its language or datatype."""
        slot = self.tokens.take()
        self._literal("")
        return slot._replace(text=self.document.text[slot.start : self.tokens.peek(-1).end])

    def _literal(self, text: str) -> Literal:
        """Take the language or datatype that may follow a string."""
        tokens = self.tokens
        if tokens.current.kind == "tag" and not (tokens.starts_line() and directive_name(tokens.current)):
            return Literal.tagged(text, tokens.take().text[1:])
        if tokens.current.kind != "^^":
            return Literal(text)
        tokens.take()
        if tokens.current.kind not in ("name", "iri"):
            raise self._unexpected("a datatype")
        return Literal(text, self._named(tokens.take(), Role.DATATYPE), explicit_datatype=True)

    def _resource(self, role: Role) -> str:
        token = self.tokens.take()
        if token.kind == "(":
            return self._collection(token)
        if token.kind != "[":
            return self._named(token, role)
        node = next(self._free_labels)
        with self._brackets(token, "]"):
            if self.tokens.current.kind != "]":
                self._properties(node, token, nested=True)
        return node

    def _collection(self, opener: Token) -> str:
        tokens, statements = self.tokens, self.document.statements
        with self._brackets(opener, ")"):
            head = cell = self._next_cell(None)
            while cell != RDF_NIL:
                token = tokens.current
                statements.append(Statement(cell, RDF_FIRST, self._value(Role.OBJECT), opener, opener, token))
                if tokens.current.kind == ",":
                    hint = "remove it: the items of a list are separated only by spaces"
                    self.document.faults.append(syntax_errors.needless(tokens, "a list has no commas", hint))
                rest = self._next_cell(head)
                statements.append(Statement(cell, RDF_REST, rest, opener, opener, token))
                cell = rest
        return head

    def _next_cell(self, head: str | None) -> str:
        tokens, gaps = self.tokens, []
        while tokens.current.kind in ("gap", "slot"):
            gaps.append(self._slot())
        is_item = starts_term(tokens.current) or tokens.current.kind == "curly"
        cell = next(self._free_labels) if is_item else RDF_NIL
        owner = head or cell
        self.document.gaps += [Gap(gap, None if owner == RDF_NIL else owner) for gap in gaps]
        return cell

    @contextmanager
    def _brackets(self, opener: Token, closer: str) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            message = f"brackets are nested more than {MAX_NESTING} deep"
            hint = "give the inner nodes labels, such as _:part"
            raise _Unreadable(Fault(Code.LIMIT, message, opener.start, opener.end, hint))
        yield
        self._depth -= 1
        tokens = self.tokens
        if tokens.current.kind in (".", ";") and tokens.peek(1).kind == closer:
            message = Message("a '{mark}' is not allowed before '{closer}'", mark=tokens.current.text, closer=closer)
            self.document.faults.append(syntax_errors.needless(tokens, message))
        if tokens.current.kind != closer:
            if tokens.current.kind in (".", ";", "]", ")", "end") or directive_name(tokens.current):
                raise _Unclosed(syntax_errors.unclosed(opener, tokens.peek(-1)))
            raise self._unexpected(f"'{closer}'")
        tokens.take()

    def _unexpected(self, wanted: str) -> _Unreadable:
        token = self.tokens.current
        if token.kind == "rdf12":
            template = "the syntax {syntax} is from RDF 1.2, and cannot be converted to JSON-LD 1.1"
            message = Message(template, syntax=particular(clip(token.text), "some syntax"))
            hint = "only the Turtle is shown, and the rules are not checked"
            return _Unreadable(Fault(Code.UNSUPPORTED, message, token.start, token.end, hint, Severity.WARNING))
        return _Unreadable(syntax_errors.unexpected(self.tokens, wanted))

    def _skip_statement(self, first: Token) -> None:
        """Go to where the next statement seems to start. The names on the way are still checked."""
        tokens = self.tokens
        braces = 0
        while True:
            token = self._skip_token()
            braces += (token.text == "{") - (token.text == "}")
            following = tokens.current
            if following.kind in ("end", "}") or (tokens.starts_line() and directive_name(following)):
                return
            if braces > 0 or not tokens.starts_line() or following.kind not in ("name", "iri", "blank", "["):
                continue
            ended = token.text.endswith((".", "}")) or token.kind in ("gap", "ellipsis") or tokens.after_blank_line()
            if ended and tokens.indent(following) <= tokens.indent(first):
                return
