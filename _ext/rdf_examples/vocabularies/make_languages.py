"""Print the table of language subtags: the registry's from `language-tags`, and likely mistakes from Babel's CLDR."""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import product
from string import ascii_lowercase

from babel import Locale
from babel.core import get_global
from babel.languages import get_official_languages
from babel.localedata import exists
from language_tags import data


def _expanded(subtag: str) -> Iterable[str]:
    """Return a subtag, or each one in a private-use range such as qaa..qtz."""
    first, _, last = subtag.lower().partition("..")
    spelt = map("".join, product(ascii_lowercase, repeat=len(first))) if last else [first]
    return (name for name in spelt if first <= name <= (last or first))


def _languages_for(registered: set[str]) -> Iterator[tuple[str, str]]:
    """Yield what people write for each tag: three-letter codes such as MARC's, English and native names, countries."""
    yield from ((code, tag) for code, tag in get_global("language_aliases").items() if len(code) == 3)
    english = {str(tag): str(name) for tag, name in Locale("en").languages.items()}
    for tag in sorted(tag for tag in registered if len(tag) == 2):
        own = Locale(tag).languages.get(tag, "") if exists(tag) else ""
        for name in (english.get(tag, ""), own):
            letters = unicodedata.normalize("NFD", name.lower())
            yield "".join(char for char in letters if not unicodedata.combining(char)), tag
    for country in map(str, Locale("en").territories):
        official = {tag.partition("_")[0] for tag in get_official_languages(country, de_facto=True)}
        # ge is Georgia, but whoever writes it means German.
        abbreviated = {tag for tag, name in english.items() if len(tag) == 2 and name.upper().startswith(country)}
        if len(official) == 1 and abbreviated <= official:
            yield country.lower(), official.pop()


def table() -> str:
    rows: dict[str, set[str]] = {}
    for entry in data.get("registry"):
        if entry["Type"] != "redundant":
            rows.setdefault(entry["Type"], set()).update(_expanded(entry.get("Subtag") or entry["Tag"]))
    mistakes = {
        "language": dict(reversed(list(_languages_for(rows["language"])))),
        "region": {code.lower(): new[0] for code, new in get_global("territory_aliases").items() if len(new) == 1},
    }
    for kind, meant in mistakes.items():
        usable = (typed for typed in meant if typed.isascii() and typed.isalpha() and len(typed) <= 8)
        rows[f"{kind}-for"] = {
            f"{typed}={meant[typed]}"
            for typed in usable
            if typed not in rows[kind] and meant[typed].lower() in rows[kind]
        }
    rows["date"] = {data.get("meta")["File-Date"]}
    return "".join(f"{kind}\t{' '.join(sorted(entries))}\n" for kind, entries in sorted(rows.items()))


if __name__ == "__main__":
    sys.stdout.write(table())
