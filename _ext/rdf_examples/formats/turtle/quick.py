"""Read Turtle with pyoxigraph alone: many times faster than our own reader, but with no positions and no hints."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from sys import intern
from typing import NamedTuple

from ...rdf import oxigraph
from ...rdf.iris import RDF_LANGSTRING, RDF_REST
from ...rdf.oxigraph import BlankNode, NamedNode
from ...rdf.triples import Literal, Term, Triple
from .reader import MAX_NESTING, free_labels

_DECLARED = re.compile(r"[Pp](?i:refix)\s+([^\s:]*:)\s*(<[^>]*>)")
_VERSION = re.compile(r"""[Vv](?<![:\w/#].)(?i:ersion)\s*["']""")
_TAG = re.compile(r"""@(?<=["'\s]@)([A-Za-z]+(?:-[A-Za-z0-9]+)*)""")
_RELATIVE = re.compile(r"""<(?![A-Za-z][A-Za-z0-9+.-]*+:)[^<>"\s]*+>""")
# The parser gives such a label to a node that has none.
_MADE_UP = re.compile(r"_:[0-9a-f]{24,32}\b")


class Quick(NamedTuple):
    triples: list[Triple]
    prefixes: dict[str, str]
    # All that looks like a relative IRI, even in a string.
    relative: Collection[str]
    # The blank nodes that the author has named.
    labelled: Collection[str]
    # The other blank nodes, in order, each with its statement's subject, or "" if that subject is a bracket.
    unlabelled: dict[str, str]


class _NotQuick(Exception):
    pass


def read_quickly(text: str, base: Callable[[], str]) -> Quick | None:
    """Read a text, or return None if it needs our own reader: for a fault, a redeclared prefix, or RDF 1.2."""
    relative = set(_RELATIVE.findall(text))
    terms = _Terms(text)
    try:
        parser = oxigraph.parse(text, oxigraph.RdfFormat.TURTLE, base_iri=base() if relative else None)
        triples = [
            (
                intern(subject.value) if type(subject := quad.subject) is NamedNode else str(terms[subject]),
                intern(quad.predicate.value),
                intern(value.value) if type(value := quad.object) is NamedNode else terms[value],
            )
            for quad in parser
        ]
        brackets = _Brackets(terms.unlabelled, terms.labelled)
        triples = list(brackets.in_order(triples)) if terms.unlabelled else triples
    except (SyntaxError, ValueError, _NotQuick):
        return None
    prefixes, pairs = parser.prefixes, _DECLARED.findall(text)
    declared = {name[:-1]: prefixes.get(name[:-1], "") for name, _ in pairs}
    # The parser tells only the last meaning of a prefix. The same relative IRI may mean two things.
    meanings = len({pair if pair[1] not in relative else number for number, pair in enumerate(pairs)})
    if meanings != len(prefixes) or declared != prefixes or _VERSION.search(text):
        return None
    return Quick(triples, declared, relative, terms.labelled, brackets.owners)


class _Terms(dict[object, Term]):
    """Converts each of the parser's literals and blank nodes to ours."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._tags: dict[str, str | None] = {}
        self._like_made_up = set(_MADE_UP.findall(text))
        self.labelled: set[str] = set()
        self.unlabelled: set[str] = set()

    def __missing__(self, term: object) -> Term:
        if isinstance(term, BlankNode):
            label = self[term] = f"_:{term.value}"
            is_made_up = _MADE_UP.fullmatch(label) and label not in self._like_made_up
            (self.unlabelled if is_made_up else self.labelled).add(label)
        elif not isinstance(term, oxigraph.ParsedLiteral):
            raise _NotQuick
        elif not term.language:
            self[term] = Literal(term.value, intern(term.datatype.value))
        elif term.datatype.value == RDF_LANGSTRING:
            self[term] = Literal.tagged(term.value, self._as_typed(term.language))
        else:
            raise _NotQuick
        return self[term]

    def _as_typed(self, language: str) -> str:
        """Restore the case of a language tag, which the parser lowers. Give up if the text has it in two cases."""
        if not self._tags:
            for tag in set(_TAG.findall(self._text)):
                self._tags[tag.lower()] = None if tag.lower() in self._tags else tag
        if not (typed := self._tags.get(language)):
            raise _NotQuick
        return intern(typed)


class _Brackets:
    """Restores the text's order and our labels. The parser gives a bracket's content first, under a random label."""

    def __init__(self, unlabelled: Collection[Term], labelled: Collection[str]) -> None:
        self._unlabelled = unlabelled
        self._free = free_labels(labelled)
        self._labels: dict[str, str] = {}
        self.owners: dict[str, str] = {}

    def in_order(self, triples: list[Triple]) -> Iterator[Triple]:
        unlabelled = self._unlabelled
        inside: dict[Term, list[Triple]] = {
            value: [] for _, _, value in triples if type(value) is str and value in unlabelled
        }
        for triple in triples:
            if triple[0] in inside:
                inside[triple[0]].append(triple)
        for triple in triples:
            subject, _, value = triple
            if subject not in unlabelled and not (type(value) is str and value in inside):
                yield triple
            elif subject not in inside:
                yield from self._with_nested(triple, inside)

    def _with_nested(self, outer: Triple, inside: dict[Term, list[Triple]]) -> Iterator[Triple]:
        owner = "" if outer[0] in self._unlabelled else outer[0]
        waiting = [(outer, 0)]
        while waiting:
            (subject, predicate, value), depth = waiting.pop()
            if depth >= MAX_NESTING - 1:
                raise _NotQuick
            yield self._label(subject, owner), predicate, self._label(value, owner) if isinstance(value, str) else value
            waiting += [(triple, depth + (predicate != RDF_REST)) for triple in reversed(inside.get(value, ()))]

    def _label(self, resource: str, owner: str) -> str:
        if resource in self._unlabelled and resource not in self._labels:
            self._labels[resource] = label = next(self._free)
            self.owners[label] = owner
        return self._labels.get(resource, resource)
