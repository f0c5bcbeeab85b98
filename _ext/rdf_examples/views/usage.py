"""Collect the prefixes and terms that an example uses, for a site's reference pages."""

from __future__ import annotations

from typing import NamedTuple

from ..formats.turtle import Document
from ..rdf.iris import RDF_FIRST, RDF_REST, RDF_TYPE
from ..rdf.triples import Literal, is_iri

Prefixes = tuple[tuple[str, str], ...]
Iris = tuple[str, ...]


class Usage(NamedTuple):
    declared: Prefixes = ()
    prefixes: Prefixes = ()
    # Its classes and properties; and the properties by the kind of value that they have.
    terms: Iris = ()
    with_references: Iris = ()
    with_literals: Iris = ()


def what_is_used(document: Document) -> tuple[Prefixes, Iris, Iris, Iris]:
    prefixes = {use.declaration[:2] for use in document.uses if use.declaration}
    classes, with_references, with_literals = set(), set(), set()
    for _, predicate, value in document.graph:
        if isinstance(value, Literal):
            with_literals.add(predicate)
        elif predicate != RDF_TYPE:
            with_references.add(predicate)
        elif is_iri(value):
            classes.add(value)
    terms = (classes | with_references | with_literals) - {RDF_FIRST, RDF_REST}
    references, literals = tuple(sorted(with_references & terms)), tuple(sorted(with_literals))
    return tuple(sorted(prefixes)), tuple(sorted(terms)), references, literals
