"""Tell, without positions, that a text has nothing for `check_statements` to find.

A repository says the same few kinds of thing again and again. So one statement of each kind is put to the real checks,
and the verdict is kept. In any doubt the answer is no, and the text is read in full.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache, partial
from typing import NamedTuple

from ..rdf.datatypes import why_ill_typed
from ..rdf.iris import RDF_TYPE
from ..rdf.triples import Literal
from ..text.findings import Code
from ..turtle import parse
from ..turtle.quick import Quick
from ..vocabularies import Catalogue, Takes
from .contradictions import PREFERRED_LABEL
from .namespaces import is_above_suspicion, known_hosts
from .statements import check_statements

# Any other scheme may be a prefix in angle brackets.
_SCHEMES = ("http://", "https://", "urn:", "info:", "mailto:")
_ANY = "urn:x-any:"


class Kinds(NamedTuple):
    """What a text says, less all that no check looks at."""

    # Each property that links resources, with each of its values that may be a term, or else with _ANY.
    links: frozenset[tuple[str, str]]
    # Each property that has text, with the datatype and the language.
    texts: frozenset[tuple[str, str, str | None]]
    # The types that are stated together.
    types: frozenset[tuple[str, ...]]

    def terms(self) -> set[str]:
        terms = {link for link, _ in self.links} | {term for text in self.texts for term in text[:2]}
        return terms.union(*self.types)


class Screen:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._namespaces = tuple(catalogue.namespaces)
        self._host = re.compile("|".join(map(re.escape, filter(None, known_hosts(catalogue)))))
        self._is_sound = cache(partial(is_above_suspicion, catalogue=catalogue))
        self._takes_resource = cache(self._look_up_range)
        self._passes = lru_cache(maxsize=4096)(self._try)

    def cleared(self, quick: Quick) -> Kinds | None:
        """None unless the text is sure to have no fault."""
        subjects = {subject for subject, _, _ in quick.triples}
        links: set[tuple[str, str]] = set()
        texts: set[tuple[str, Literal]] = set()
        types: dict[str, tuple[str, ...]] = {}
        for subject, predicate, value in quick.triples:
            if not isinstance(value, str):
                texts.add((predicate, value))
            elif predicate == RDF_TYPE:
                types[subject] = (*types.get(subject, ()), value)
            else:
                links.add((predicate, _ANY if value in subjects else value))
        values = {value for _, value in links}
        kinds = Kinds(
            frozenset((predicate, value if self._may_be_term(value) else _ANY) for predicate, value in links),
            frozenset((predicate, value.datatype, value.tag) for predicate, value in texts),
            frozenset(types.values()),
        )
        iris = [*subjects, *values, *kinds.terms()]
        doubtful = tuple(iri for prefix, iri in quick.prefixes.items() if not self._is_sound(prefix, iri))
        is_in_doubt = (
            not subjects
            or any(iri.startswith(doubtful) or not iri.startswith(_SCHEMES) for iri in iris)
            or any(map(self._may_be_term, subjects))
            or any(self._doubtful_texts(texts))
            or (any(kind[0] == PREFERRED_LABEL for kind in kinds.texts) and _has_two_labels(quick))
        )
        return None if is_in_doubt or not self._passes(kinds) else kinds

    def _may_be_term(self, iri: str) -> bool:
        return (
            bool(self._host.search(iri[:60].lower()))
            or "creativecommons.org/" in iri
            or iri.startswith(self._namespaces)
        )

    def _look_up_range(self, predicate: str) -> bool:
        definition = self._catalogue.definition(predicate)
        return definition is not None and definition.takes is Takes.RESOURCE

    def _doubtful_texts(self, texts: Iterable[tuple[str, Literal]]) -> Iterator[bool]:
        """These checks depend on the text itself, so no one text can stand for the others."""
        for predicate, value in texts:
            may_be_address = ":" in value.text and self._takes_resource(predicate)
            yield may_be_address or bool(why_ill_typed(value.text, value.datatype))

    def _try(self, kinds: Kinds) -> bool:
        lines = [f"<{_ANY}> <{predicate}> <{value}> ." for predicate, value in kinds.links]
        lines += [
            f'<{_ANY}text{number}> <{predicate}> "x"{f"@{tag}" if tag else f"^^<{datatype}>"} .'
            for number, (predicate, datatype, tag) in enumerate(kinds.texts)
        ]
        lines += [f"<{_ANY}{number}> a <{kind}> ." for number, group in enumerate(kinds.types) for kind in group]
        faults = check_statements(parse("\n".join(lines), _ANY), self._catalogue, {})
        return all(fault.code == Code.ILL_TYPED_LITERAL for fault in faults)  # That is the "x", and not the real text.


def _has_two_labels(quick: Quick) -> bool:
    labels = [
        (subject, value.language)
        for subject, predicate, value in quick.triples
        if predicate == PREFERRED_LABEL and isinstance(value, Literal) and value.language
    ]
    return len(set(labels)) < len(labels)
