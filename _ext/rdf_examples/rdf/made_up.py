"""The IRIs that we make up for what a sketch leaves open. Their host can never exist."""

from __future__ import annotations

from urllib.parse import quote

MADE_UP = "https://made-up.invalid/"


def stand_in_namespace(prefix: str) -> str:
    return f"{MADE_UP}{quote(prefix) or '_'}/"


def slot_iri(written: str) -> str:
    return MADE_UP + quote(written, safe="")
