"""`turtle-mismatch`: a JSON-LD block and the Turtle block beside it are meant to say the same, and do not."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ..findings import Code, Fault, Message, Severity, particular, plural
from ..formats.jsonld.recognise import prefix_of
from ..formats.turtle import Document
from ..formats.turtle.author_names import Names
from ..formats.turtle.document import Statement
from ..rdf.iris import XSD, split_iri
from ..rdf.triples import Literal, Term, is_blank, is_iri

_MOST_LISTED = 4
_Keyed = dict[Statement, Hashable]


class _Difference(NamedTuple):
    shared: int
    only_here: list[Statement]
    only_there: list[Statement]

    @property
    def size(self) -> int:
        return len(self.only_here) + len(self.only_there)


def check_against_turtle(converted: Document, neighbours: Iterable[tuple[str, Document]]) -> Iterator[Fault]:
    """Compare a converted block with the most similar of its neighbours, each of which is "above" or "below"."""
    twins = []
    for side, other in neighbours:
        document = _with_prefixes_of(other, converted)
        if other.is_whole and _is_twin(document, other, difference := _compare(document, other)):
            twins.append((difference, side, document, other))
    if not twins:
        return
    (_, ours, theirs), side, document, other = min(twins, key=lambda twin: twin[0].size)
    ours, theirs = _unexcused(ours, document, theirs, other), _unexcused(theirs, other, ours, document)
    if not ours and not theirs:
        return
    # With one set of prefixes for both, two different IRIs are never spelt alike.
    names = Names(other)
    lists = (("only here", ours), ("only in the Turtle", theirs))
    hint = "; ".join(f"{where}: {_listed(found, names)}" for where, found in lists if found)
    count = particular(plural(len(ours) + len(theirs), "statement"), "some statements")
    message = Message("this JSON-LD and the Turtle {side} it differ in {count}", side=side, count=count)
    token = ours[0].object_token if ours else document.token_of(theirs[0].subject)
    token = token or document.statements[0].subject_token
    yield Fault(Code.TURTLE_MISMATCH, message, token.start, token.end, hint, Severity.WARNING)


def _with_prefixes_of(other: Document, document: Document) -> Document:
    """Expand the prefixes that the context lacks. They have their own finding, and would hide any difference."""
    prefixes = other.prefixes

    def expanded(iri: str) -> str:
        prefix = prefix_of(iri)
        return prefixes[prefix] + iri[len(prefix) + 1 :] if prefix and prefix in prefixes else iri

    def value(term: Term) -> Term:
        return expanded(term) if isinstance(term, str) else replace(term, datatype=expanded(term.datatype))

    statements = [
        item._replace(subject=expanded(item.subject), predicate=expanded(item.predicate), object=value(item.object))
        for item in document.statements
    ]
    return replace(document, statements=statements)


def _is_twin(document: Document, other: Document, difference: _Difference) -> bool:
    """Tell whether two blocks share half their statements, or describe the same resources with similar properties."""
    if difference.shared and difference.shared >= max(len(difference.only_here), len(difference.only_there)):
        return True
    ours, theirs = (set(filter(is_iri, item.graph.resources())) for item in (document, other))
    our_names, their_names = ({split_iri(iri)[1] for iri in item.predicates} for item in (document, other))
    return bool(ours) and ours == theirs and 2 * len(our_names & their_names) >= len(our_names | their_names)


def _compare(document: Document, other: Document) -> _Difference:
    # By content alone, one wrong value would make every statement of its blank node differ.
    for keyed in (_by_path, _by_content):
        ours, theirs = keyed(document), keyed(other)
        only_here, only_there = _surplus(ours, theirs), _surplus(theirs, ours)
        if only_here or only_there:
            break
    return _Difference(len(ours) - len(only_here), only_here, only_there)


def _surplus(ours: _Keyed, theirs: _Keyed) -> list[Statement]:
    available, surplus = Counter(theirs.values()), []
    for statement, key in ours.items():
        available[key] -= 1
        if available[key] < 0:
            surplus.append(statement)
    return surplus


def _keyed(document: Document, blank_key: Callable[[str], Hashable]) -> _Keyed:
    unique = {item[:3]: item for item in document.statements}.values()
    return {
        item: (blank_key(item.subject) if is_blank(item.subject) else item.subject, item.predicate, _value(item.object))
        for item in unique
    }


def _by_path(document: Document) -> _Keyed:
    """Key the statements, naming each blank node by the links that lead to it."""
    links: dict[Term, set[tuple[Hashable, str]]] = {}
    for item in document.statements:
        links.setdefault(item.object, set()).add((_value(item.subject), item.predicate))
    return _keyed(document, lambda node: frozenset(links.get(node, ())))


def _by_content(document: Document) -> _Keyed:
    """Key the statements, naming each blank node by its values. That shows values that have changed places."""
    graph = document.graph

    def content(node: Term, depth: int = 2) -> Hashable:
        if not depth or not is_blank(node):
            return _value(node)
        about = graph.properties(node).items()
        return frozenset((name, content(value, depth - 1)) for name, values in about for value in values)

    return _keyed(document, content)


def _value(term: Term) -> Hashable:
    """Return what a term is compared by. JSON does not keep the spelling of a double."""
    if isinstance(term, Literal) and term.datatype == XSD + "double":
        with suppress(ValueError):
            return Literal(repr(float(term.text)), term.datatype)
    return None if is_blank(term) else term


def _unexcused(found: list[Statement], own: Document, rivals: list[Statement], other: Document) -> list[Statement]:
    """Return the statements that no gap or placeholder can account for."""

    def is_open(statement: Statement, document: Document) -> bool:
        return any(map(document.is_placeholder, statement[:3]))

    found = [item for item in found if not is_open(item, own)]
    if not other.gaps and not any(is_open(item, other) for item in rivals):
        return found
    contested = {(_value(item.subject), item.predicate) for item in rivals if not is_open(item, other)}
    return [item for item in found if (_value(item.subject), item.predicate) in contested]


def _listed(statements: list[Statement], names: Names) -> str:
    def spelt(term: Term) -> str:
        return "[]" if is_blank(term) else names.spell(term)

    shown = ", ".join(" ".join(map(spelt, item[:3])) for item in statements[:_MOST_LISTED])
    return shown + (f", and {len(statements) - _MOST_LISTED:,} more" if len(statements) > _MOST_LISTED else "")
