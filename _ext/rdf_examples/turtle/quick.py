"""Read Turtle with pyoxigraph alone: many times faster than our own reader, but with no positions and no hints."""

from __future__ import annotations

import re
from sys import intern
from typing import NamedTuple

from ..rdf import oxigraph
from ..rdf.iris import RDF_LANGSTRING
from ..rdf.oxigraph import NamedNode
from ..rdf.triples import Literal, Term, Triple

_DECLARED = re.compile(r"[Pp](?i:refix)\s+([^\s:]*:)\s*(<[^>]*>)")
_VERSION = re.compile(r"""[Vv](?<![:\w/#].)(?i:ersion)\s*["']""")
_TAG = re.compile(r"""@(?<=["'\s]@)([A-Za-z]+(?:-[A-Za-z0-9]+)*)""")


class Quick(NamedTuple):
    triples: list[Triple]
    prefixes: dict[str, str]


def read_quickly(text: str) -> Quick | None:
    """None where only our own reader will do: for a fault, a blank node, a relative IRI, or RDF 1.2."""
    triples: list[Triple] = []
    literals: dict[object, Literal] = {}
    tags: dict[str, str | None] = {}
    parser = oxigraph.parse(text, oxigraph.RdfFormat.TURTLE)
    try:
        for quad in parser:
            subject, term = quad.subject, quad.object
            value: Term | None
            if type(term) is NamedNode:
                value = intern(term.value)
            elif (value := literals.get(term)) is None:
                if (value := _literal(term, text, tags)) is None:
                    return None
                literals[term] = value
            if type(subject) is not NamedNode:
                return None
            triples.append((intern(subject.value), intern(quad.predicate.value), value))
    except SyntaxError:
        return None
    prefixes = parser.prefixes
    declared = {name[:-1]: None for name, _ in pairs} if (pairs := _DECLARED.findall(text)) else {}
    # The parser tells only the last meaning of a prefix.
    if parser.base_iri or len(set(pairs)) != len(prefixes) or declared.keys() != prefixes.keys():
        return None
    return None if _VERSION.search(text) else Quick(triples, {prefix: prefixes[prefix] for prefix in declared})


def _literal(term: object, text: str, tags: dict[str, str | None]) -> Literal | None:
    if not isinstance(term, oxigraph.ParsedLiteral):
        return None
    if not (language := term.language):
        return Literal(term.value, intern(term.datatype.value))
    if not tags:  # The parser gives a tag in lower case. One that is typed in two ways cannot be told.
        for tag in set(_TAG.findall(text)):
            tags[tag.lower()] = None if tag.lower() in tags else tag
    typed = tags.get(language)
    return Literal.tagged(term.value, intern(typed)) if typed and term.datatype.value == RDF_LANGSTRING else None
