"""Our terms as text for Oxigraph, and its answers as our terms.

Its store keeps a literal's value and not its spelling, and a query cannot name a blank node. So such terms go in under
a disguise, which keeps each apart from every other. `rewriting` takes it off where an expression needs the real thing.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from urllib.parse import quote, unquote

from ...rdf.iris import XSD, XSD_STRING
from ...rdf.oxigraph import NamedNode, query_engine
from ...rdf.triples import Literal, Term, is_blank

# What comes before a blank node's label, before the datatype of a literal that would be respelt, and before an IRI that
# Oxigraph refuses, such as a sketch's.
BLANK = "urn:x-rdf-examples:blank:"
AS_WRITTEN = "urn:x-rdf-examples:as-written:"
_UNSOUND = "urn:x-rdf-examples:unsound:"
_PLAIN_IRI = re.compile(r"(?:https?://[A-Za-z0-9.-]+/|urn:)[\w./:~-]*(?:#[\w./:~-]*)?", re.ASCII)
_STRING_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})


def plain(term: Term) -> str:
    """Return a term as SPARQL. A literal is not disguised, so it stands for its value."""
    if isinstance(term, str):
        return _resource(term)
    text = f'"{term.text.translate(_STRING_ESCAPES)}"'
    if term.language:
        return f"{text}@{term.language}"
    return text if term.datatype == XSD_STRING else f"{text}^^{_resource(term.datatype)}"


@lru_cache(maxsize=4096)
def _resource(name: str) -> str:
    if is_blank(name):
        return f"<{BLANK}{quote(name[2:], safe='')}>"
    return f"<{name}>" if is_sound_iri(name) else f"<{_UNSOUND}{quote(name, safe='')}>"


def is_sound_iri(name: str) -> bool:
    try:
        return bool(_PLAIN_IRI.fullmatch(name) or NamedNode(name))
    except ValueError:
        return False


def from_json(term: Mapping[str, str]) -> Term:
    """Read a term of SPARQL's JSON results."""
    text = term["value"]
    if term["type"] == "bnode":
        return f"_:{text}"
    if term["type"] == "uri":
        return _undisguised(text)
    if language := term.get("xml:lang"):
        return Literal.tagged(text, language)
    return Literal(text, _undisguised(term.get("datatype", XSD_STRING).removeprefix(AS_WRITTEN)))


def _undisguised(iri: str) -> str:
    if iri.startswith(BLANK):
        return "_:" + unquote(iri.removeprefix(BLANK))
    return unquote(iri.removeprefix(_UNSOUND)) if iri.startswith(_UNSOUND) else iri


class Spellings:
    """How the store spells each literal, learnt by asking it."""

    def __init__(self) -> None:
        self._stored: dict[Term, Term] = {}

    def learn(self, terms: Iterable[Term]) -> None:
        """Ask the store how it spells these terms. One query for many is quicker than one for each."""
        if new := list({term for term in terms if _has_a_value(term) and term not in self._stored}):
            lines = (f"<urn:n:{number}> <urn:n:is> {plain(term)} .\n" for number, term in enumerate(new))
            answer = json.loads(query_engine("".join(lines))("SELECT ?n ?term { ?n ?is ?term }"))
            for row in answer["results"]["bindings"]:
                self._stored[new[int(row["n"]["value"].removeprefix("urn:n:"))]] = from_json(row["term"])

    def stored(self, term: Term) -> Term:
        if not _has_a_value(term):
            return term
        if term not in self._stored:
            self.learn([term])
        return self._stored[term]

    def exact(self, term: Term) -> str:
        """Return SPARQL that matches this term and no other."""
        if isinstance(term, Literal) and self.stored(term) != term:
            return plain(Literal(term.text, AS_WRITTEN + term.datatype))
        return plain(term)


def _has_a_value(term: Term) -> bool:
    return isinstance(term, Literal) and term.datatype != XSD_STRING and term.datatype.startswith(XSD)
