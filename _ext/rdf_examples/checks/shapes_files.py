"""The term checks, as they apply to a file of shapes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..findings import Fault, Severity
from ..formats.turtle import Document
from ..rdf.iris import SH
from ..vocabularies import Catalogue, Kind
from .namespaces import check_namespaces
from .terms import TermCheck, defined_terms


def check_shapes_files(catalogue: Catalogue, documents: Sequence[Document]) -> list[list[Fault]]:
    """The faults of each file. A term that one of them defines may be used in all."""
    defined = {term for document in documents for term in defined_terms(document)}
    return [list(_term_faults(document, catalogue, defined)) for document in documents]


def _term_faults(document: Document, catalogue: Catalogue, defined: set[str]) -> Iterator[Fault]:
    """A slip for a SHACL term is an error. Any other fault is a warning: the shapes still mean what they say."""
    faults, meant = check_namespaces(document, catalogue, defined)
    iris = {use.token.start: meant.get(use.iri, use.iri) for use in document.uses}
    for fault in faults:
        yield fault if fault.meant == SH else replace(fault, severity=Severity.WARNING)
    for fault in TermCheck(catalogue, document.prefixes).faults(document, defined, meant):
        definition = catalogue.definition(iris[fault.start])
        is_of_shacl = iris[fault.start].startswith(SH)
        # A shape may name a deprecated term or a known mistake in order to allow or forbid it.
        if is_of_shacl or not definition or not (definition.deprecated or definition.kind == Kind.MISTAKE):
            yield fault if is_of_shacl and fault.meant else replace(fault, severity=Severity.WARNING)
