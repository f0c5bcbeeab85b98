"""`missing-scheme` and `bracketed-name`: an IRI whose scheme is missing, is misspelt, or is really a prefix."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..findings import Code, Edit, Fault, Message, Severity, clip, particular
from ..findings.spelling import edit_distance, words
from ..formats.turtle.tokens import Token
from ..rdf.well_known import WELL_KNOWN
from .registry import CheckInput, FileSummary, Reads, check

_WEB = ("http://", "https://")
# Any other scheme may be misspelt, or be a prefix in angle brackets.
_USUAL_STARTS = (*_WEB, "urn:", "info:", "mailto:", "_:")
# The only ways to go wrong after a correct start: a third slash, or an address that was pasted after a scheme.
_DOUBTFUL_STARTS = tuple(start + rest for start in _WEB for rest in ("/", "http:/", "https:/", "http//", "https//"))
# With no slash or with three, only a host shows that it is a web address: <http:Request> is not one.
_START = re.compile(r"([A-Za-z]{3,8})(?:(?::+/|[:;]*//)(?=[\w\[])|:/*(?=[\w-]+(?:\.[\w-]+)+(?:[/:?#]|$)))")
_REPEATED_LETTERS = re.compile(r"h+t+p+s*")
# Real schemes that are one letter away from http or https.
_NEAR_HTTP = words("shttp sttp hstp")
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
_LOOKS_PREFIXED = re.compile(r"<([A-Za-z][\w.-]*):(?!//)[^\s>]*>")
# Schemes in real use that people also choose as prefixes.
_REAL_SCHEMES = words(
    "about acct ark bitcoin blob cid data did dns doi file geo hdl http https im info ipfs isbn jar ldap "
    "magnet mailto mid news ni oai pkg sip sms spotify swh tag tel urn uuid xmpp"
)


def _has_doubtful_scheme(file: FileSummary) -> bool:
    # Relative IRIs and bases are tested as they are written. Once they are resolved, no fault can be seen.
    tokens = (Token("iri", written, 0) for written in (*file.relative, *_ANY_BASE.findall(file.text)))
    return (
        any(_no_scheme(token) or _misspelt_scheme(token) for token in tokens)
        or any(map(_with_fixed_scheme, file.prefixes.values()))
        or any(iri.startswith(_DOUBTFUL_STARTS) or not iri.startswith(_USUAL_STARTS) for iri in file.iris)
    )


@check(Code.BRACKETED_NAME, Code.MISSING_SCHEME, reads=Reads(whole_file=_has_doubtful_scheme), order=5)
def check_schemes(given: CheckInput) -> Iterator[Fault]:
    document, prefixes = given.document, given.document.prefixes
    iris = [use.token for use in document.uses if use.token.kind == "iri"]
    for token in iris:
        scheme = match[1] if (match := _LOOKS_PREFIXED.fullmatch(token.text)) else None
        if scheme and scheme.lower() not in _REAL_SCHEMES and (scheme in prefixes or scheme in WELL_KNOWN):
            name = particular(clip(token.text), "a name in angle brackets")
            template = "{name} is an IRI with the scheme {scheme}, not a prefixed name"
            message = Message(template, name=name, scheme=scheme)
            hint = f"remove the angle brackets: {clip(token.text[1:-1])}"
            severity = Severity.ERROR if scheme in prefixes else Severity.WARNING
            yield Fault(Code.BRACKETED_NAME, message, token.start, token.end, hint, severity)
    directives = (_BASE.match(document.text, block.start) for block in document.blocks if block.subject is None)
    bases = (Token("iri", base[1], base.start(1)) for base in directives if base)
    for token in (*bases, *(item.token for item in document.declarations if item.token), *iris):
        fault = (_no_scheme(token) if document.has_relative_iris else None) or _misspelt_scheme(token)
        if fault and token.start not in given.wrong_namespaces:
            yield fault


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
    return _fault(token, "{address} has no scheme, so it is a relative IRI", meant, is_sure)


def _misspelt_scheme(token: Token) -> Fault | None:
    meant = _with_fixed_scheme(token.text[1:-1])
    return _fault(token, "{address} has a mistake in its scheme, so it is not a URL", meant, True) if meant else None


def _fault(token: Token, template: str, meant: str, is_sure: bool) -> Fault:
    message = Message(template, address=particular(clip(token.text), "an address"))
    hint = f"write <{clip(meant, 200)}>" + ("" if is_sure else ", or the same with http")
    fix = (Edit(token.start, token.end, f"<{meant}>"),) if is_sure else ()
    return Fault(Code.MISSING_SCHEME, message, token.start, token.end, hint, Severity.WARNING, fix=fix)


def _with_fixed_scheme(iri: str) -> str | None:
    """Return the web address that was meant, or None if the IRI is correct or is not a web address."""
    if iri.startswith(_WEB):
        if not iri.startswith(_DOUBTFUL_STARTS):
            return None
        if not (rest := iri.partition("//")[2]).startswith("/"):
            return _with_fixed_scheme(rest) or rest
    if not (start := _START.match(iri)) or not (scheme := _intended_scheme(start[1].lower())):
        return None
    meant = f"{scheme}://{iri[start.end() :]}"
    # A scheme may be written in capitals.
    return None if meant.lower() == iri.lower() else _with_fixed_scheme(meant) or meant


def _intended_scheme(scheme: str) -> str | None:
    # Many real schemes add a letter to http or change one: httpu, hdtp. So a misspelling has no new letter.
    if not set(scheme) <= set("https") or scheme in _NEAR_HTTP:
        return None
    meant = "https" if "s" in scheme else "http"
    return meant if _REPEATED_LETTERS.fullmatch(scheme) or edit_distance(scheme, meant) <= 1 else None
