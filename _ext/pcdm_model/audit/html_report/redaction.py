"""Keep people and local paths out of the HTML report, which is meant to be passed on."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from rdf_examples import Graph, Message, printable, rewrite

from ...iiif.personal_data import LOGINS
from ...vocabulary import ACL, text_of

LEFT_OUT = "[left out]"
_LONGEST = 400
_MAIL = re.compile(r"(?<![\w.+%'…-])[\w.+%'…-]+(?:@|%40|%2540)[\w….-]+")
# A message may have cut a value short, in the middle of an address or a login.
_QUOTED, _CUT_WORD = re.compile(r'".*"'), re.compile(r'(?<![^\s"])[^\s"]*…[^\s"]*')
# In a template with NUL for each argument: a quotation mark, an @, or two arguments in one word.
_SPLITS_A_VALUE = re.compile(r'["@]|\0\S*\0')


class Redactor:
    def __init__(self, graph: Graph, arguments: Sequence[str]) -> None:
        values = {value for iri in graph.resources() for link in LOGINS for value in graph.objects(iri, link)}
        values |= {agent for agent in graph.by_value(ACL + "agent") if "group" not in str(agent)}
        self._people = {text_of(value).strip() for value in values} - {""}
        # Each path that was given is shown as its last component.
        given = {Path(argument): Path(argument).name or "." for argument in arguments if argument != "-"}
        self._places = {str(path.resolve()): name for path, name in given.items()}
        self._places |= {str(path.parent.resolve() / path.name): name for path, name in given.items() if path.name}
        below = {path: name for path, name in self._places.items() if Path.cwd() in Path(path).parents}
        self._places |= {os.path.relpath(path): name for path, name in below.items()}
        paths = "|".join(map(re.escape, sorted(self._places, key=len, reverse=True))) or "(?!)"
        self._given = re.compile(rf"(?<![^\s(])(?:{paths})(?=[/\\:,\s]|$)")

    def text(self, message: str) -> str:
        """Return a message with no logins, mail addresses or local paths in its arguments."""
        return _redact_arguments(message, self._redact)

    def _redact(self, text: str) -> str:
        text = self._given.sub(lambda match: self._places[match[0]], text)
        text = _MAIL.sub(LEFT_OUT, _QUOTED.sub(lambda quoted: _CUT_WORD.sub("…", quoted[0]), text))
        for person in sorted((person for person in self._people if person in text), key=len, reverse=True):
            text = re.sub(rf"(?<!\w){re.escape(person)}(?!\w)", LEFT_OUT, text)
        return text

    def path(self, path: str) -> str:
        """Return a path from the export's folder on. A file outside the export, such as shapes, has only its name."""
        return self.text(path if self._given.match(path) else Path(path).name)


def _redact_arguments(message: str, redact: Callable[[str], str]) -> str:
    """Apply `redact` to each argument, and then shorten and escape the result. A plain string is one argument."""
    message = rewrite(message, _join_split_value)
    text = rewrite(message, lambda part: part if isinstance(part, Message) else redact(part))
    return printable(text if len(text) <= _LONGEST else text[:_LONGEST] + "…", strict=True)


def _join_split_value(part: str) -> str:
    """Make a message one argument if a quotation, an address or a path may run across its arguments."""
    if not isinstance(part, Message):
        return part
    texts = {name: value for name, value in part.arguments.items() if isinstance(value, str)}
    if len(texts) < len(part.arguments) or sum('"' in text for text in texts.values()) > 1:
        return str(part)
    layout = part.template.format_map({name: "\0" if text else "" for name, text in texts.items()})
    return str(part) if _SPLITS_A_VALUE.search(layout) else part
