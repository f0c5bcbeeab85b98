"""Translate the labels that we put on a page into the site's language. Findings stay in English."""

from __future__ import annotations

import gettext
import io
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Labels:
    """A site's translations. Unlike Sphinx's global translator, it is a value that a cached diagram can depend on."""

    # Compiled message catalogues. The first that has a message wins.
    catalogues: tuple[bytes, ...] = ()
    # As a tag in lower case. It chooses among the names and messages of the shapes.
    language: str = "en"

    @cached_property
    def _translations(self) -> gettext.NullTranslations:
        chain = gettext.NullTranslations()
        for data in self.catalogues:
            chain.add_fallback(gettext.GNUTranslations(io.BytesIO(data)))
        return chain

    def gettext(self, message: str, **values: object) -> str:
        return _filled(self._translations.gettext(message), values)

    def ngettext(self, one: str, many: str, count: int, **values: object) -> str:
        return _filled(self._translations.ngettext(one, many, count), {"count": count, **values})


def _filled(text: str, values: dict[str, object]) -> str:
    """Fill in the placeholders. Unlike str.format, this cannot fail on a translator's mistake."""
    for name, value in values.items():
        text = text.replace(f"{{{name}}}", f"{value:,}" if isinstance(value, int) else str(value))
    return text
