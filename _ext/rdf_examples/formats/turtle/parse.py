"""Read Turtle twice: our reader for positions and hints, pyoxigraph for the verdict."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from ...findings import Code, Fault, Message, Severity, clip
from ...rdf import oxigraph
from ...rdf.triples import Triple
from .document import Document
from .reader import Reader
from .resolver import Resolver
from .sketch_reader import SketchReader, repairs
from .syntax_errors import cut_off_by_comment, markup, undeclared_prefix
from .tokens import Tokens

_GLUED_COMMENT = re.compile(r"#\w")
_END_TAG = re.compile(r"</(b|i|u|em|strong|mark|ins|del|span|code)>")
_ABOUT_A_LITERAL = re.compile("subtag|language|extlang|langString", re.IGNORECASE)
_LINE_END = re.compile(r"\r\n|\r|\n")


def parse(
    text: str, base: str, prefixes: Mapping[str, str] | None = None, preamble: str = "", *, may_be_sketch: bool = False
) -> Document:
    """Parse a text. `prefixes`, and the declarations in `preamble`, hold unless the text declares its own."""
    outside = dict(prefixes or {})
    if preamble:
        before = parse(preamble, base, outside)
        base, outside = before.final_base, outside | before.prefixes
    document = Document(text, base, may_be_sketch=may_be_sketch)
    Reader(resolver := Resolver(document, outside), Tokens(text)).read()
    if may_be_sketch and document.faults:  # Valid Turtle is never read as a sketch.
        document = Document(text, base, may_be_sketch=True, is_sketch=True)
        reader = SketchReader(resolver := Resolver(document, outside))
        reader.read()
        document.repairs = repairs(document, reader.tokens.items, reader.remarks, reader.rewrites)
    if document.faults and "#" in text:
        _blame_comments(document)
    if document.faults and "</" in text:
        _blame_markup(document)
    document.final_base = resolver.base
    document.faults += [undeclared_prefix(document, *entry) for entry in resolver.undeclared.items()]
    if all(fault.code == Code.UNSUPPORTED for fault in document.faults):
        # One finding says that an example is RDF 1.2. It is dropped if the text is not even that.
        severity = Severity.NOTE if may_be_sketch else Severity.WARNING
        document.faults = _verdict(document) or [replace(fault, severity=severity) for fault in document.faults[:1]]
    document.faults.sort(key=lambda fault: fault.start)
    return document


def parse_valid(text: str, base: str, labels: Iterable[str] = ()) -> Document:
    """Parse a text that pyoxigraph has already accepted."""
    document = Document(text, base, final_base=base)
    Reader(Resolver(document, {}), Tokens(text), is_valid=True, labels=labels).read()
    return document


def _blame_comments(document: Document) -> None:
    """Blame a '#' straight after a name, which is legal, if its statement then has a syntax error."""
    statement_at = partial(bisect_right, [block.start for block in document.blocks])
    tokens = (use.token for use in reversed(document.uses) if use.token.kind == "name")
    names = {statement_at(name.start): name for name in tokens if _GLUED_COMMENT.match(document.text, name.end)}
    for index, fault in enumerate(document.faults):
        name = names.get(statement_at(fault.start))
        if name and fault.code == Code.SYNTAX and fault.start >= name.start:
            document.faults[index] = cut_off_by_comment(fault, document.text, names.pop(statement_at(fault.start)))


def _blame_markup(document: Document) -> None:
    """Blame an HTML tag such as <b>, which is a legal IRI, if it is closed and its statement has a syntax error."""
    iris = [use.token for use in document.uses if use.token.kind == "iri"]
    opening = {f"<{end[1]}>" for token in iris if (end := _END_TAG.fullmatch(token.text))}
    starts = [block.start for block in document.blocks]
    tags = {bisect_right(starts, token.start): token for token in reversed(iris) if token.text in opening}
    for index, fault in enumerate(document.faults):
        if fault.code == Code.SYNTAX and (tag := tags.get(bisect_right(starts, fault.start))):
            document.faults[index] = markup(tag)
    document.faults = list(dict.fromkeys(document.faults))


def reference_triples(turtle: str, base: str) -> Iterator[Triple]:
    """Return the triples as pyoxigraph reads them, independently of our own reader."""
    return map(oxigraph.as_triple, oxigraph.parse(turtle, oxigraph.RdfFormat.TURTLE, base_iri=base, lenient=True))


def _verdict(document: Document) -> list[Fault]:
    # On the text's first line, so that only that line's columns need correcting.
    header = document.header.replace("\n", " ")
    turtle = document.turtle
    try:
        for _ in oxigraph.parse(header + turtle, oxigraph.RdfFormat.TURTLE, base_iri=document.base):
            pass
    except SyntaxError as error:
        starts = [-len(header), *(match.end() for match in _LINE_END.finditer(turtle))]
        start = starts[min(error.lineno or 1, len(starts)) - 1] + (error.offset or 1) - 1
        for edit in document.repairs:  # Back from the Turtle to the text with its gaps.
            if edit.start < start:
                start = max(edit.start, start - len(edit.text) + edit.end - edit.start)
        start = max(0, min(start, len(document.text.rstrip())))
        width = (error.end_offset or 0) - (error.offset or 0) if error.end_lineno == error.lineno else 1
        reason = clip(error.msg.partition(": ")[2] or error.msg, 160)
        if isinstance(error, oxigraph.TooDeep):
            return [Fault(Code.LIMIT, Message("{reason}", reason=reason), start, start + 3)]
        if _ABOUT_A_LITERAL.search(reason):  # The text may have been converted from another format.
            message = Message("this is not a valid literal: {reason}", reason=reason)
        else:
            message = Message("this is not valid Turtle: {reason}", reason=reason)
        return [Fault(Code.SYNTAX, message, start, start + width)]
    return []
