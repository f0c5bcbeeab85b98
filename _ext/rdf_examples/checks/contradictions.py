"""`contradiction`: statements that a vocabulary says cannot both be true."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cache

from ..findings import Code, Fault, Message, Severity, clip
from ..formats.turtle import Document, Statement
from ..rdf.iris import RDF_TYPE
from ..rdf.triples import Literal, Term
from ..rdf.well_known import WELL_KNOWN, usual_name
from ..vocabularies import Catalogue
from ..vocabularies.hierarchy import Hierarchy
from .registry import CheckInput, Reads, check, value_fault

PREFERRED_LABEL = WELL_KNOWN["skos"] + "prefLabel"


def _shares_a_language(predicate: str, value: Literal, values: Collection[Term]) -> bool:
    return predicate == PREFERRED_LABEL and len({getattr(other, "language", None) for other in values}) < len(values)


@check(Code.CONTRADICTION, reads=Reads(terms=True, literal=_shares_a_language), order=9)
def _check(given: CheckInput) -> Iterator[Fault]:
    return check_contradictions(given.document, given.catalogue)


def check_contradictions(document: Document, catalogue: Catalogue) -> Iterator[Fault]:
    yield from _disjoint_types(document, catalogue)
    if PREFERRED_LABEL in document.predicates:
        yield from _preferred_labels(document)


def _disjoint_types(document: Document, catalogue: Catalogue) -> Iterator[Fault]:
    hierarchy = Hierarchy(catalogue)

    def excludes(one: str, other: str) -> bool:
        definition = catalogue.definition(one)
        return definition is not None and other in definition.disjoint

    @cache
    def clash(first: str, second: str) -> tuple[str, str] | None:
        pairs = ((one, other) for one in hierarchy.ancestors(first) for other in hierarchy.ancestors(second))
        return next((pair for pair in pairs if excludes(*pair) or excludes(*pair[::-1])), None)

    earlier: dict[str, dict[str, Statement]] = {}
    for statement in document.statements:
        if statement.predicate != RDF_TYPE or not isinstance(kind := statement.object, str):
            continue
        types = earlier.setdefault(statement.subject, {})
        for other in types if kind not in types else ():
            if pair := clash(other, kind):
                names = [usual_name(iri, document.prefixes) for iri in pair]
                one, two = clip(types[other].object_token.text), clip(statement.object_token.text)
                message = Message("nothing can be both {one} and {other}", one=one, other=two)
                hint = f"{names[0]} and {names[1]} are disjoint: keep one type, or describe two resources"
                yield value_fault(Code.CONTRADICTION, statement, message, hint, Severity.WARNING)
                break
        types.setdefault(kind, statement)


def _preferred_labels(document: Document) -> Iterator[Fault]:
    """Report a second label in one language. Two labels with no tag may well be in two languages."""
    first: dict[tuple[str, str], Literal] = {}
    for statement in document.statements:
        label = statement.object
        if statement.predicate != PREFERRED_LABEL or not isinstance(label, Literal) or not label.language:
            continue
        if (other := first.setdefault((statement.subject, label.language), label)) != label:
            template = "this is a second preferred label in @{tag}, after {first}"
            message = Message(template, tag=label.tag, first=f'"{clip(other.text)}"')
            message = message.generally(f"a second preferred label in @{label.tag}")
            hint = "SKOS allows one in each language: make the other a skos:altLabel"
            yield value_fault(Code.CONTRADICTION, statement, message, hint, Severity.WARNING)
