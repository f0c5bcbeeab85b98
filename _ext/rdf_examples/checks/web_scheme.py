"""The web address that was meant, where its `http://` or `https://` has a slip in it."""

from __future__ import annotations

import re

from ..findings.spelling import slips_between, words

_SOUND = ("http://", "https://")
# The only ways to go wrong after a sound start: a third slash, or an address that was pasted after a scheme.
DOUBTFUL_STARTS = tuple(start + rest for start in _SOUND for rest in ("/", "http:/", "https:/", "http//", "https//"))
# With no slash or with three, only a host shows that it is a web address: <http:Request> is none.
_START = re.compile(r"([A-Za-z]{3,8})(?:(?::+/|[:;]*//)(?=[\w\[])|:/*(?=[\w-]+(?:\.[\w-]+)+(?:[/:?#]|$)))")
_STUTTERED = re.compile(r"h+t+p+s*")
# Real schemes that are one letter away.
_REAL = words("shttp sttp hstp")


def with_mended_scheme(iri: str) -> str | None:
    """None if it is sound, or is no web address."""
    if iri.startswith(_SOUND):
        if not iri.startswith(DOUBTFUL_STARTS):
            return None
        if not (rest := iri.partition("//")[2]).startswith("/"):
            return with_mended_scheme(rest) or rest
    if not (start := _START.match(iri)) or not (scheme := _meant(start[1].lower())):
        return None
    meant = f"{scheme}://{iri[start.end() :]}"
    # A scheme may be written in capitals.
    return None if meant.lower() == iri.lower() else with_mended_scheme(meant) or meant


def _meant(scheme: str) -> str | None:
    """Many real schemes add a letter to http or change one: httpu, hdtp. So a slip has no letter that is new."""
    if not set(scheme) <= set("https") or scheme in _REAL:
        return None
    meant = "https" if "s" in scheme else "http"
    return meant if _STUTTERED.fullmatch(scheme) or slips_between(scheme, meant) <= 1 else None
