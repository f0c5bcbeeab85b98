"""Say, in an author's words, why a token cannot stand where it does."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from ...findings import Code, Edit, Fault, Message, advice, clip, line_at, particular
from ...rdf.well_known import WELL_KNOWN
from .document import Document
from .tokens import Token, Tokens, directive_name, is_literal, is_verb, starts_term

_HOW_TO_SKIP = "to leave a fragment unchecked, put <!-- rdf-skip --> before it, or in reST give it :class: rdf-skip"
_OR_SKIP = advice(f"; or, {_HOW_TO_SKIP}")
_CLOSERS = {"[": "]", "(": ")"}
_AFTER_A_STRING = re.compile(r"(@[A-Za-z-]+|\^\^\S+)?\s*[.;,\]]*\s*")


def syntax(token: Token, message: str, hint: str | None = None) -> Fault:
    return Fault(Code.SYNTAX, message, token.start, token.end, hint)


def missing(mark: str, tokens: Tokens, reason: str, *, ends_line: bool, is_sure: bool = True) -> Fault:
    """Report a mark missing before the current token. Unless `is_sure`, a term may be missing, so there is no fix."""
    after = tokens.peek(-1)
    # "1." would be read as one number by a person, if not by a parser.
    space = "" if mark == "," else tokens.space_before_marks or (" " if after.kind == "number" else "")
    fix = (Edit(after.end, after.end, space + mark),) if is_sure else ()
    where = Message("at the end of {line}", line=line_at(after.end)) if ends_line else f"after {clip(after.text)}"
    message = _missing_after(Message("a '{mark}'", mark=mark), after)
    hint = Message("add '{mark}' {where}: {reason}", mark=mark, where=where, reason=reason)
    return Fault(Code.SYNTAX, message, after.end, after.end, hint, fix=fix)


def _missing_after(wanted: str, before: Token) -> Message:
    return Message("{wanted} is missing{after}", wanted=wanted, after=particular(f" after {clip(before.text)}", ""))


def wrong_mark(token: Token, right: str, reason: str, *, is_sure: bool = True) -> Fault:
    message = Message("this '{mark}' should be a '{right}'", mark=token.text, right=right)
    fix = (Edit(token.start, token.end, right),) if is_sure else ()
    return replace(syntax(token, message, f"change it to '{right}': {reason}"), fix=fix)


def needless(tokens: Tokens, message: str, hint: str = "remove it") -> Fault:
    """Take the current token, and report it as a mark too many."""
    start = tokens.current.start if tokens.gap().strip(" \t") else tokens.peek(-1).end
    token = tokens.take()
    is_between_terms = tokens.current.start == token.end and starts_term(tokens.current)
    return replace(syntax(token, message, hint), fix=(Edit(start, token.end, " " if is_between_terms else ""),))


def curly_quotes(token: Token) -> Fault:
    return syntax(
        token, "a string cannot be written with curly quotes", 'a word processor puts them in: use straight quotes (")'
    )


def space_in_name(name: Token, rest: Token) -> Fault:
    words = particular(f"{clip(name.text)} {clip(rest.text)}", "a name")
    hint = f"write it as one word, such as {clip(name.text)}_{clip(rest.text)}; or put a comma between two values"
    return syntax(rest, Message("{words} has a space in it, which a name cannot have", words=words), hint)


def bracket_after_semicolon(mark: Token, opener: Token) -> Fault:
    hint = Message("for another value of the same property, change the ';' on {line} to ','", line=line_at(mark.start))
    fault = syntax(opener, "a property must follow a ';', and this '[' opens a value", hint)
    return or_else(fault, "add the property that is missing")


def or_else(fault: Fault, alternative: str) -> Fault:
    """Add the other way to read a mistake. Only the author knows which is right, so there is no fix."""
    return replace(fault, hint=Message("{hint}. Or {other}", hint=fault.hint or "", other=alternative), fix=())


def unclosed(opener: Token, before: Token) -> Fault:
    closer, line = _CLOSERS[opener.kind], line_at(before.start)
    hint = Message("add '{mark}' after {before} on {line}", mark=closer, before=clip(before.text), line=line)
    return syntax(opener, Message("this '{bracket}' is never closed", bracket=opener.kind), hint)


def set_aside(tokens: Tokens) -> Iterator[Fault]:
    for marker in [token for token in tokens.set_aside if token.kind == "conflict"][:1]:
        hint = "keep one side of the merge, and remove the lines of <<<<<<<, ======= and >>>>>>>"
        yield syntax(marker, "this is the marker of a merge conflict", hint)
    for token in tokens.set_aside:
        if token.kind == "doubled_iri":
            fault = syntax(token._replace(text="<<"), "this IRI starts with two '<'", "remove one of them")
            yield replace(fault, fix=(Edit(token.start, token.start + 1, ""),))


def in_fragment(fault: Fault, tokens: Tokens, start: int, *, is_first: bool) -> Fault:
    """Improve a fault in the statement at `start`, if that is a property and a value with no subject."""
    first, second = tokens.items[start : start + 2]
    count, follower = tokens.terms_ahead(start)
    if fault.code != Code.SYNTAX or count != 2 or not is_verb(first) or follower.kind not in (".", ";", ",", "end"):
        return fault
    if first.text == "a" or is_literal(second) or second.kind in ("[", "("):
        return syntax(first, "this statement has no subject", Message("add one{skip}", skip=_OR_SKIP))
    return replace(fault, hint=Message("add the subject or the value{skip}", skip=_OR_SKIP)) if is_first else fault


def cut_off_by_comment(fault: Fault, text: str, name: Token) -> Fault:
    """Reword a fault that follows a prefixed name which runs straight into a '#'."""
    rest = text[name.end + 1 : name.end + 200].split()[0]
    hint = f"write {clip(name.text)}\\#{clip(rest)}, or end the namespace with '#' and leave it out here"
    message = "this '#' starts a comment, which hides the rest of the line"
    return replace(fault, message=message, hint=hint, start=name.end, end=name.end + 1, fix=())


def markup(tag: Token) -> Fault:
    hint = "a code block shows markup as it is written: remove both tags"
    return syntax(tag, Message("{tag} looks like an HTML tag, and Turtle reads it as an IRI", tag=tag.text), hint)


def unexpected(tokens: Tokens, wanted: str) -> Fault:
    """Report that the current token is not the `wanted` part of a statement."""
    return lexical_error(tokens) or _misplaced(tokens, wanted)


def lexical_error(tokens: Tokens) -> Fault | None:
    """Return any fault in how the current token is written, as opposed to where it stands."""
    token, previous = _open_string_on_line(tokens) or tokens.current, tokens.peek(-1)
    text = clip(token.text)
    attached = tokens.index > 0 and previous.end == token.start
    if token.kind == "open_string":
        if token.text.startswith(('"""', "'''")):
            return syntax(token, "this string is never closed", f"end it with {token.text[:3]}")
        quote = token.text[0]
        if _closes_bare_text(tokens, token):
            return syntax(tokens.current, "this string has no opening quote", f"start it with {quote}")
        hint = f"end it with {quote}. Write \\{quote} for a quote inside it, and {quote * 3} around several lines"
        return syntax(token, "a string is not closed on this line", hint)
    if token.kind == "open_iri":
        return syntax(token, "this IRI is never closed", "end it with '>'")
    if token.kind == "url":
        iri = particular(f"the IRI {text}", "an IRI")
        return syntax(token, Message("{iri} has no angle brackets", iri=iri), f"write <{text}>")
    if token.kind == "ellipsis":
        hint = Message("remove it, or make it a comment: # ...{skip}", skip=advice(f" Or, {_HOW_TO_SKIP}"))
        return syntax(token, Message("'{dots}' is a placeholder, not Turtle", dots=text), hint)
    if token.kind == "curly":
        return curly_quotes(token)
    if attached and previous.kind == "number" and token.kind in ("number", "name", "word", "other"):
        hint = "a date, or any other value that is not a plain number, goes in quotes"
        word = particular(clip(previous.text) + text, "a word")
        return syntax(previous, Message("{word} is not a number", word=word), hint)
    if token.kind == "other":
        return _property_path(tokens) or _stray_character(token, previous if attached else None)
    return None


def _open_string_on_line(tokens: Tokens) -> Token | None:
    """Return an unclosed string on this line. A missing quote swaps strings and code, so it explains earlier faults."""
    for ahead in range(200):
        token = tokens.peek(ahead)
        if token.kind in ("end", "curly") or (ahead and tokens.starts_line(ahead)):
            break
        if token.kind == "open_string":
            return token
    return None


def _closes_bare_text(tokens: Tokens, quote: Token) -> bool:
    """Tell whether the line's only quote ends a string that should have opened at the current token."""
    before = tokens.text[tokens.current.start : quote.start]
    return bool(before[-1:].strip() and quote.text[0] not in before and _AFTER_A_STRING.fullmatch(quote.text, 1))


def _property_path(tokens: Tokens) -> Fault | None:
    token, before, after = tokens.current, tokens.peek(-1), tokens.peek(1)
    joins = token.text in "/|" and after.kind in ("name", "iri") and not after.text.startswith(":")
    repeats = token.text in "*+" and before.end == token.start and after.start > token.end and starts_term(after)
    if not is_verb(before) or not (joins or repeats):
        return None
    relabel = advice(", or make the block sparql")
    hint = Message("this looks like a SPARQL property path: write a statement for each step{relabel}", relabel=relabel)
    return syntax(token, Message("Turtle has no '{sign}' between or after properties", sign=token.text), hint)


def _stray_character(token: Token, attached_to: Token | None) -> Fault:
    char = token.text
    if char in "{}":
        hint = "this looks like TriG, which has named graphs; Turtle has none, so remove the name and the braces"
        return syntax(token, Message("Turtle has no '{char}'", char=char), hint)
    if char == "^":
        return syntax(token, "a single '^' means nothing in Turtle", "a datatype follows two: ^^")
    if unicodedata.category(char) in ("Zs", "Zl", "Zp", "Cf", "Cc"):
        name = unicodedata.name(char, "control character").lower()
        hint = "it cannot be seen, and is often pasted from a word processor: put an ordinary space there"
        message = Message("a {name} (U+{code:04X}) is not white space in Turtle", name=name, code=ord(char))
        return syntax(token, message, hint)
    if attached_to and attached_to.kind == "name" and char in "/?&=%+*!$@":
        hint = f"write \\{char}, or write the full IRI in angle brackets"
        return syntax(token, Message("a prefixed name cannot contain '{char}'", char=char), hint)
    hints = {
        "?": "this looks like a SPARQL variable; Turtle has none",
        "/": "a comment starts with '#'",
        "@": 'a language tag is letters and hyphens, straight after the string: "colour"@en-GB',
        "_": 'a blank node is written _:name, and a language tag has hyphens: "colour"@en-GB',
        ">": "an IRI starts with '<'",
    }
    return syntax(token, Message("'{char}' is not allowed here", char=clip(char)), hints.get(char))


def _misplaced(tokens: Tokens, wanted: str) -> Fault:
    token, previous = tokens.current, tokens.peek(-1)
    text = clip(token.text)
    if token.kind == "end" or directive_name(token):
        hint = f"add {wanted}, and end the statement with '.'"
        message = Message("the statement stops after {last}", last=clip(previous.text))
        return syntax(previous, message.generally("a statement stops before its end"), hint)
    if is_literal(token) and wanted in ("a subject", "a property", "a datatype"):
        hint = "each statement is a subject, a property and a value, and only the value may be a literal"
        literal = particular(f"the literal {text}", "a literal")
        return syntax(token, Message("{literal} cannot be {wanted}", literal=literal, wanted=wanted), hint)
    if token.kind == "word" and token.text != "a":
        if token.text.lower() in ("a", "true", "false"):
            return syntax(token, Message("{word} must be in lower case", word=text), f"write {token.text.lower()}")
        if token.text == "GRAPH":
            return syntax(token, "Turtle has no GRAPH", "this looks like TriG, which has named graphs")
        hint = f"a name needs a prefix, as in ex:{text}; text goes in quotes; a comment starts with '#'"
        return syntax(token, Message("{word} is not a name, an IRI or a string", word=particular(text, "a word")), hint)
    if token.kind in ("]", ")") and wanted in ("a subject", "'.'"):
        return syntax(token, Message("this '{bracket}' closes nothing", bracket=text), "remove it, or open the bracket")
    if token.kind in (".", ";", ",") and wanted == "a subject":
        return syntax(token, Message("this '{mark}' follows no statement", mark=text), "remove it")
    if token.kind in (".", ";", ",", "]") and wanted != "'.'":
        if previous.kind == ",":
            return syntax(previous, "no value follows this ','", "remove it, or add the value")
        hint = "each statement is a subject, a property and a value"
        return syntax(previous, _missing_after(wanted, previous), hint)
    if token.kind == "^^" and previous.kind == "tag":
        return syntax(token, "a literal has a language or a datatype, never both", "remove one of them")
    found = particular(f", but found {text}", "")
    return syntax(token, Message("expected {wanted}{found}", wanted=wanted, found=found))


# A name with one of these prefixes is an IRI that has lost its angle brackets.
IRI_SCHEMES = ("urn", "mailto", "tel", "http", "https")


def undeclared_prefix(document: Document, prefix: str, token: Token) -> Fault:
    """Report an undeclared prefix from the text alone. `checks.prefixes` adds what the vocabularies and page tell."""
    hint = f"add a line like this, with its namespace: @prefix {clip(prefix)}: <{WELL_KNOWN.get(prefix, '...')}> ."
    if prefix in IRI_SCHEMES:
        hint = f"if this is a full IRI, put it in angle brackets: <{clip(token.text)}>"
    for declaration in reversed(document.declarations):
        if declaration.prefix == prefix and declaration.token:
            hint = Message("it is declared later, on {line}: move that line up", line=line_at(declaration.token.start))
    message = Message("the prefix {prefix}: is not declared", prefix=clip(prefix))
    return Fault(Code.UNDECLARED_PREFIX, message, token.start, token.start + len(prefix) + 1, hint, prefix=prefix)


def declaring_edit(document: Document, prefix: str, namespace: str) -> Edit:
    """Return the edit that declares a prefix: after the opening declarations and in their style, or else at the top."""
    text = document.text
    line, at = f"@prefix {prefix}: <{namespace}> .", 0
    for block in document.blocks:
        if block.subject is not None:
            break
        end = text.find("\n", block.end)
        if end >= 0 and text[block.end : end].strip()[:1] in ("", "#"):
            at = end + 1
        if text[block.start] != "@":
            line = f"PREFIX {prefix}: <{namespace}>"
    return Edit(at, at, line + "\n")
