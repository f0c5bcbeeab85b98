"""`bracketed-name`: a prefixed name inside angle brackets, where it is an IRI with a made-up scheme."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..findings import Code, Fault, Message, Severity, clip, particular
from ..findings.spelling import words
from ..formats.turtle import Document
from ..rdf.well_known import WELL_KNOWN

_LOOKS_PREFIXED = re.compile(r"<([A-Za-z][\w.-]*):(?!//)[^\s>]*>")
# Schemes in real use that people also choose as prefixes.
_SCHEMES = words(
    "about acct ark bitcoin blob cid data did dns doi file geo hdl http https im info ipfs isbn jar ldap "
    "magnet mailto mid news ni oai pkg sip sms spotify swh tag tel urn uuid xmpp"
)


def check_brackets(document: Document) -> Iterator[Fault]:
    prefixes = document.prefixes
    for token, _, _, _ in document.uses:
        match = token.kind == "iri" and _LOOKS_PREFIXED.fullmatch(token.text)
        if not match or match[1].lower() in _SCHEMES or not (match[1] in prefixes or match[1] in WELL_KNOWN):
            continue
        message = Message(
            "{name} is an IRI with the scheme {scheme}, not a prefixed name",
            name=particular(clip(token.text), "a name in angle brackets"),
            scheme=match[1],
        )
        hint = f"remove the angle brackets: {clip(token.text[1:-1])}"
        severity = Severity.ERROR if match[1] in prefixes else Severity.WARNING
        yield Fault(Code.BRACKETED_NAME, message, token.start, token.end, hint, severity)
