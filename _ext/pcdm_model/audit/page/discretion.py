"""A report is passed on, so it names no person, and says nothing of the machine that made it."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path

from rdf_examples import Graph, Literal

from ...platforms import fedora, hyrax
from ...vocabulary import ACL
from ...words import printable

LEFT_OUT = "[left out]"
_LONGEST = 400
_MAIL = re.compile(r"(?<![\w.+%'…-])[\w.+%'…-]+(?:@|%40|%2540)[\w….-]+")
# A message may have cut a value short, in the middle of an address or a login.
_QUOTED, _CUT_WORD = re.compile(r'".*"'), re.compile(r'(?<![^\s"])[^\s"]*…[^\s"]*')
_PEOPLE = (hyrax.DEPOSITOR, *fedora.ACCOUNTS)


class Discretion:
    def __init__(self, graph: Graph, arguments: Sequence[str]) -> None:
        values = {value for iri in graph.resources() for link in _PEOPLE for value in graph.objects(iri, link)}
        values |= {agent for agent in graph.by_value(ACL + "agent") if "group" not in str(agent)}
        self._people = {(value.text if isinstance(value, Literal) else value).strip() for value in values} - {""}
        # Each path that was given goes by its last name.
        given = {Path(argument): Path(argument).name or "." for argument in arguments if argument != "-"}
        self._places = {str(path.resolve()): name for path, name in given.items()}
        self._places |= {str(path.parent.resolve() / path.name): name for path, name in given.items() if path.name}
        spellings = {os.path.relpath(path): name for path, name in self._places.items() if _is_below(path)}
        self._places |= spellings
        paths = "|".join(map(re.escape, sorted(self._places, key=len, reverse=True))) or "(?!)"
        self._given = re.compile(rf"(?<![^\s(])(?:{paths})(?=[/\\:,\s]|$)")

    def text(self, text: str) -> str:
        text = self._given.sub(lambda match: self._places[match[0]], text)
        text = _MAIL.sub(LEFT_OUT, _QUOTED.sub(lambda quoted: _CUT_WORD.sub("…", quoted[0]), text))
        for person in sorted((person for person in self._people if person in text), key=len, reverse=True):
            text = re.sub(rf"(?<!\w){re.escape(person)}(?!\w)", LEFT_OUT, text)
        return printable(text if len(text) <= _LONGEST else text[:_LONGEST] + "…")

    def without_values(self, text: str) -> str:
        return self.text(_QUOTED.sub('"…"', text))

    def path(self, path: str) -> str:
        """One that is not in the export, such as a file of rules, has only its name."""
        return self.text(path if self._given.match(path) else Path(path).name)


def _is_below(path: str) -> bool:
    return Path.cwd() in Path(path).parents
