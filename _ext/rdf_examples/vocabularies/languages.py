"""The subtags of the IANA Language Subtag Registry, and the tag that a common mistake stands for.

`python -m rdf_examples.vocabularies.make_languages` makes the table. A library's copy takes 100 ms to load.
"""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

TABLE = Path(__file__).with_name("languages.tsv")
_SHAPES = {
    "extlang": re.compile(r"[a-z]{3}"),
    "script": re.compile(r"[a-z]{4}"),
    "region": re.compile(r"[a-z]{2}|[0-9]{3}"),
    "variant": re.compile(r"[a-z0-9]{5,8}|[0-9][a-z0-9]{3}"),
}
# Extensions have registries of their own, and private use has none.
_BEYOND_THE_REGISTRY = re.compile(r"(-[0-9a-wyz](-[a-z0-9]{2,8})+)*(-x(-[a-z0-9]{1,8})+)?$")


class TagMistake(NamedTuple):
    # The subtag that is not registered, and the whole tag as it was likely meant.
    subtag: str
    meant: str | None


@cache
def _rows() -> dict[str, str]:
    """Return the entries of each kind, with a space on both sides of each entry."""
    rows = (line.partition("\t") for line in TABLE.read_text("utf-8").splitlines())
    return {kind: f" {entries} " for kind, _, entries in rows}


def edition() -> str:
    return _rows()["date"].strip()


def _is_registered(kind: str, subtag: str) -> bool:
    return f" {subtag} " in _rows()[kind]


def _likely(kind: str, subtag: str) -> str | None:
    found = re.search(rf" {re.escape(subtag)}=(\S+)", _rows()[f"{kind}-for"])
    return found[1] if found else None


@cache
def mistake_in(tag: str) -> TagMistake | None:
    lower = tag.lower()
    if _is_registered("grandfathered", lower) or lower.startswith("x-"):
        return None
    parts, typed = _BEYOND_THE_REGISTRY.sub("", lower).split("-"), tag.split("-")
    kinds, wrong = list(_SHAPES), []
    for index, part in enumerate(parts):
        kind = next((kind for kind in kinds if _SHAPES[kind].fullmatch(part)), None) if index else "language"
        if kind and index:
            kinds = kinds[kinds.index(kind) + (kind != "variant") :]
        if not kind or not _is_registered(kind, part):
            wrong.append((index, _likely("region" if index else "language", part)))
    if not wrong:
        return None
    fixed = dict(wrong)
    meant = "-".join(fixed.get(index) or part for index, part in enumerate(typed))
    is_right = all(fixed.values()) and meant != tag and not mistake_in(meant)
    return TagMistake(typed[wrong[0][0]], meant if is_right else None)


def language_tag(code: str) -> str | None:
    """Return a language code as a BCP 47 tag, such as "de" for MARC's "ger", or None if it is not a known code."""
    if not (mistake := mistake_in(code)):
        return code
    # Any other correction, such as a language for a country, is only a guess.
    return mistake.meant if len(mistake.subtag) == 3 and code.startswith(mistake.subtag) else None
