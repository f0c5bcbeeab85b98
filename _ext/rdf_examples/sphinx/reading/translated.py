"""Where a translated example is: in a message catalogue, which is the file to edit."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from babel.messages.pofile import PoFileError, read_po
from sphinx.environment import BuildEnvironment
from sphinx.util.i18n import docname_to_domain

from ...sources.example import Place

_MSGSTR = re.compile(rb"\s*msgstr")


class Translations:
    """Those of the page that is being read."""

    def __init__(self, env: BuildEnvironment) -> None:
        self._places: dict[str, Place] = {}
        name = docname_to_domain(env.docname, env.config.gettext_compact) + ".po"
        for folder in reversed(env.config.locale_dirs):
            path = Path(env.srcdir, folder, env.config.language, "LC_MESSAGES", name).resolve()
            with suppress(OSError, ValueError, PoFileError):
                lines = path.read_bytes().splitlines(keepends=True)
                for message in read_po(lines):
                    following = range(message.lineno or 0, len(lines))
                    line = next((index + 1 for index in following if _MSGSTR.match(lines[index])), 1)
                    self._places[_normalised(str(message.string))] = Place(str(path), line, None)

    def place_of(self, text: str) -> Place | None:
        return self._places.get(_normalised(text))


def _normalised(text: str) -> str:
    return " ".join(text.split())
