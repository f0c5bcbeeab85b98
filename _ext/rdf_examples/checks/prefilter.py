"""Tell, without positions, where in a text `check_statements` may find something.

A repository says the same few kinds of thing again and again. So one statement of each kind is put to the real checks,
and the verdict is kept. Whatever is in any doubt is read in full.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import cache, lru_cache, partial
from itertools import chain
from typing import NamedTuple

from ..findings import Code
from ..formats.turtle import parse
from ..rdf.datatypes import why_ill_typed
from ..rdf.graph import Graph
from ..rdf.iris import RDF_TYPE
from ..rdf.triples import Literal, Term
from ..vocabularies import Catalogue, Takes
from .contradictions import PREFERRED_LABEL
from .namespaces import is_above_suspicion, known_hosts
from .statements import check_statements
from .web_scheme import DOUBTFUL_STARTS, with_mended_scheme

# Any other scheme may be a prefix in angle brackets.
_SCHEMES = ("http://", "https://", "urn:", "info:", "mailto:", "_:")
_ANY = "urn:x-any:"


# A fault with one of these codes depends on nothing but the statements about its own subject.
_LOCAL = (
    Code.UNKNOWN_TERM, Code.WRONG_ROLE, Code.DEPRECATED_TERM, Code.WRONG_VALUE, Code.LANGUAGE_TAG, Code.CONTRADICTION
)  # fmt: skip

# A property that links resources, with a value that may be a term, or else with _ANY; or a property that has text,
# with its datatype and language; or rdf:type, with the types that are stated together.
Kind = tuple[str, ...]


class Screened(NamedTuple):
    # The classes, properties and datatypes.
    terms: frozenset[str]
    # Every resource.
    iris: set[str]
    # Nothing can be found in the statements about any other subject.
    doubtful: set[str]


class Screen:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._namespaces = tuple(catalogue.namespaces)
        self._host = re.compile("|".join(map(re.escape, filter(None, known_hosts(catalogue)))))
        self._is_sound = cache(partial(is_above_suspicion, catalogue=catalogue))
        self._takes_resource = cache(self._look_up_range)
        self._tried = lru_cache(maxsize=4096)(self._try)

    def screen(self, graph: Graph, prefixes: Mapping[str, str]) -> Screened | None:
        """None if it may have a fault that only the whole text can show."""
        described, doubtful = graph.by_subject(), set[str]()
        holders: defaultdict[Kind, list[str]] = defaultdict(list)
        values: set[str] = set()
        for subject in graph.resources():
            for predicate, objects in described[subject].items():
                if predicate == RDF_TYPE:
                    types = [kind for kind in objects if isinstance(kind, str)]
                    holders[(RDF_TYPE, *types)].append(subject)
                    if len(types) < len(objects):
                        return None
                    continue
                for value in objects:
                    if not isinstance(value, str):
                        holders[predicate, value.datatype, value.tag or ""].append(subject)
                        if self._depends_on_text(predicate, value, objects):
                            doubtful.add(subject)
                    elif value in described:
                        holders[predicate, _ANY].append(subject)
                    else:
                        values.add(value)
                        holders[predicate, value if self._may_be_term(value) else _ANY].append(subject)
        iris = {*graph.resources(), *values}
        if not described or (tried := self._tried(frozenset(holders))) is None:
            return None
        terms, faulty = tried
        if any(map(with_mended_scheme, prefixes.values())):
            return None
        wrong = (*DOUBTFUL_STARTS, *(iri for prefix, iri in prefixes.items() if not self._is_sound(prefix, iri)))
        if any(iri.startswith(wrong) or not iri.startswith(_SCHEMES) for iri in chain(iris, terms)):
            return None
        if any(map(self._may_be_term, graph.resources())):
            return None
        return Screened(terms, iris, doubtful.union(*(holders[kind] for kind in faulty)))

    def _may_be_term(self, iri: str) -> bool:
        is_on_known_host = bool(self._host.search(iri[:60].lower()))
        return is_on_known_host or "creativecommons.org/" in iri or iri.startswith(self._namespaces)

    def _look_up_range(self, predicate: str) -> bool:
        definition = self._catalogue.definition(predicate)
        return definition is not None and definition.takes is Takes.RESOURCE

    def _depends_on_text(self, predicate: str, value: Literal, beside: Collection[Term]) -> bool:
        """For these checks, no one text can stand for the others."""
        if predicate == PREFERRED_LABEL and len({getattr(other, "language", None) for other in beside}) < len(beside):
            return True
        may_be_address = ":" in value.text and self._takes_resource(predicate)
        return may_be_address or bool(why_ill_typed(value.text, value.datatype))

    def _try(self, kinds: frozenset[Kind]) -> tuple[frozenset[str], list[Kind]] | None:
        """The terms, and the kinds that have a fault."""
        listed, lines, terms = list(kinds), [], set[str]()
        for number, (predicate, *rest) in enumerate(listed):
            if predicate == RDF_TYPE or len(rest) == 1:
                values = ", ".join(f"<{value}>" for value in rest)
                terms.update(rest if predicate == RDF_TYPE else [predicate])
            else:
                values = f'"x"@{rest[1]}' if rest[1] else f'"x"^^<{rest[0]}>'
                terms.update([predicate, rest[0]])
            lines.append(f"<{_ANY}{number}> <{predicate}> {values} .")
        text = "\n".join(lines)
        faults = check_statements(parse(text, _ANY), self._catalogue, {})
        faults = [fault for fault in faults if fault.code != Code.ILL_TYPED_LITERAL]  # That is the "x".
        if not all(fault.code in _LOCAL for fault in faults):
            return None
        return frozenset(terms), [listed[text.count("\n", 0, fault.start)] for fault in faults]
