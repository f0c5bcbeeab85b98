"""`unknown-term` for the address of a Creative Commons licence.

No term table fits: both schemes are in use, a country, deed or legal code may follow, and the host has other pages.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..findings import Code, Edit, Fault, Message, clip
from ..findings.spelling import nearest
from .registry import CheckInput, Reads, check

_CURRENT = ("by", "by-nc", "by-nc-nd", "by-nc-sa", "by-nd", "by-sa")
_VERSIONS = {
    **{f"licenses/{name}": ("4.0", "3.0", "2.5", "2.1", "2.0", "1.0") for name in _CURRENT},
    # These are retired, and works still bear them.
    **{f"licenses/{name}": ("1.0", "2.0") for name in ("by-nd-nc", "nc", "nc-sa", "nd", "nd-nc", "sa")},
    **{f"licenses/{name}": ("1.0",) for name in ("sampling", "sampling+", "nc-sampling+")},
    "licenses/devnations": ("2.0",),
    "licenses/GPL": ("2.0",),
    "licenses/LGPL": ("2.1",),
    **dict.fromkeys(("licenses/BSD", "licenses/MIT", "licenses/publicdomain"), ()),
    **{f"publicdomain/{name}": ("1.0",) for name in ("zero", "mark", "certification")},
}
_ADDRESS = re.compile(r"(https?://(?:www\.)?creativecommons\.org/)([^/#?]+)/([^/#?]+)(?:/([^/#?]*))?(.*)")


@check(Code.UNKNOWN_TERM, reads=Reads(iri=lambda iri: "creativecommons.org/" in iri), order=4)
def check_licences(given: CheckInput) -> Iterator[Fault]:
    for token, iri, _, _ in given.document.uses:
        if "creativecommons.org/" not in iri or not (match := _ADDRESS.fullmatch(iri)):
            continue
        host, folder, name, version, rest = match.groups()
        kind = nearest(folder, ("licenses", "publicdomain"))
        if not kind or "." in name or _exists(f"{folder}/{name}", version):
            continue
        licence = _likely_licence(kind, name)
        is_sure = bool(licence and _exists(licence, version))
        hint = "the current ones are " + ", ".join(_CURRENT) + ", each in 4.0, and publicdomain/zero/1.0/"
        meant = ""
        if licence:
            number = version if is_sure else next(iter(_VERSIONS[licence]), "")
            meant = f"{host}{licence}/{number or ''}{rest if is_sure else '/' if number else ''}"
            hint = f"did you mean <{clip(meant, 200)}>?"
        # A misspelt name could stand for a licence with other conditions, so that is never fixed.
        is_safe = is_sure and token.kind == "iri" and _words_in(licence or "") == _words_in(f"{kind}/{name}")
        fix = (Edit(token.start, token.end, f"<{meant}>"),) if is_safe else ()
        suggestion = f"<{meant}>" if meant and token.kind == "iri" else None
        message = Message("{term} is not a Creative Commons licence", term=clip(token.text, 120))
        yield Fault(Code.UNKNOWN_TERM, message, token.start, token.end, hint, fix=fix, suggestion=suggestion)


def _exists(licence: str, version: str | None) -> bool:
    return licence in _VERSIONS and (not _VERSIONS[licence] or version in _VERSIONS[licence])


def _words_in(licence: str) -> set[str]:
    return set(re.split(r"[/_-]", licence.lower())) - {"cc"}


def _likely_licence(folder: str, name: str) -> str | None:
    if _words_in(name) & {"cc0", "zero"}:
        return "publicdomain/zero"
    same = (licence for licence in _VERSIONS if _words_in(licence.partition("/")[2]) == _words_in(name))
    return next(same, None) or nearest(f"{folder}/{name}", _VERSIONS)
