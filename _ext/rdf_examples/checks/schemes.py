"""`missing-scheme`: an address with no scheme, which Turtle takes for a relative IRI, or with a slip in `http://`."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator

from ..findings import Code, Edit, Fault, Message, Severity, clip, particular
from ..formats.turtle import Document
from ..formats.turtle.tokens import Token
from .web_scheme import with_mended_scheme

_LABEL = r"[a-z0-9][a-z0-9-]*\."
# A file's name looks much like a host's: data.ttl, notes.md. So the ending must be one that only a host has.
_HOST = re.compile(
    rf"www\.({_LABEL})+[a-z]{{2,}}(?=[/:?#]|$)|({_LABEL})+(org|com|net|edu|gov)(?=[/:?#]|$)"
    rf"|({_LABEL})+(info|int|io|eu|uk|de|fr|nl)/|({_LABEL}){{2,}}[a-z]{{2}}/",
    re.IGNORECASE,
)
_NO_COLON = re.compile(r"(https?)//(?=\w)")
_BASE = re.compile(r"@?base\s*(<[^>]*>)", re.IGNORECASE)
_ANY_BASE = re.compile(r"[Bb](?i:ase)\s*(<[^>]*>)")
_MAILBOX = re.compile(r"[\w.+-]+@[a-z][\w-]*(\.[\w-]+)*\.[a-z]{2,}(?<!\.png)(?<!\.jpg)(?<!\.ttl)", re.IGNORECASE)


def check_schemes(document: Document, reported: Collection[int]) -> Iterator[Fault]:
    """`reported` has the offsets of the tokens whose namespace has a finding already."""
    declared = (declaration.token for declaration in document.declarations if declaration.token)
    for token in (*_bases(document), *declared, *(use.token for use in document.uses if use.token.kind == "iri")):
        fault = (_no_scheme(token) if document.has_relative_iris else None) or _slip_in_scheme(token)
        if fault and token.start not in reported:
            yield fault


def may_lack_a_scheme(text: str, relative: Iterable[str]) -> bool:
    """Whether a text's relative IRIs, or its bases, may have a fault. Once they are resolved, none can be seen."""
    tokens = (Token("iri", written, 0) for written in (*relative, *_ANY_BASE.findall(text)))
    return any(_no_scheme(token) or _slip_in_scheme(token) for token in tokens)


def _bases(document: Document) -> Iterator[Token]:
    for block in document.blocks:
        if block.subject is None and (match := _BASE.match(document.text, block.start)):
            yield Token("iri", match[1], match.start(1))


def _no_scheme(token: Token) -> Fault | None:
    written = token.text[1:-1]
    if _NO_COLON.match(written):
        meant, is_sure = written.replace("//", "://", 1), True
    elif _MAILBOX.fullmatch(written):
        meant, is_sure = f"mailto:{written}", True
    elif _HOST.match(written) and ":" not in written.partition("/")[0]:
        meant, is_sure = f"https://{written}", False
    else:
        return None
    return _fault(token, "has no scheme, so it is a relative IRI", meant, is_sure)


def _slip_in_scheme(token: Token) -> Fault | None:
    meant = with_mended_scheme(token.text[1:-1])
    return _fault(token, "has a slip in its scheme, so it is no web address", meant, True) if meant else None


def _fault(token: Token, problem: str, meant: str, is_sure: bool) -> Fault:
    message = Message("{address} {problem}", address=particular(clip(token.text), "an address"), problem=problem)
    hint = f"write <{clip(meant, 200)}>" + ("" if is_sure else ", or the same with http")
    fix = (Edit(token.start, token.end, f"<{meant}>"),) if is_sure else ()
    return Fault(Code.MISSING_SCHEME, message, token.start, token.end, hint, Severity.WARNING, fix=fix)
