"""What the rules cannot know of a sketch."""

from __future__ import annotations

from ..findings.spelling import words
from ..formats.turtle import Document
from ..rdf.iris import RDF_TYPE
from ..rdf.triples import Literal
from .results import Result

_OF_SPELLING = words(
    "pattern minLength maxLength in datatype minInclusive minExclusive maxInclusive maxExclusive "
    "equals disjoint lessThan lessThanOrEquals"
)
# Through one of these, a literal can only have failed on its datatype or its text.
_OF_INNER_SHAPES = words("and or xone not node")


def left_open(document: Document) -> set[str | None]:
    """The resources with a gap; None is for one between statements. A made-up class or property may be any other."""
    subjects = {gap.subject for gap in document.gaps}
    for subject, predicate, value, *_ in document.statements if document.may_be_sketch else ():
        if document.is_placeholder(value if predicate == RDF_TYPE else predicate):
            subjects.add(subject)
    return subjects


def rests_on_a_placeholder(result: Result, document: Document) -> bool:
    if result.constraint == "closed":
        return document.is_placeholder(result.detail.path or "")
    is_of_text = result.constraint in _OF_INNER_SHAPES and isinstance(result.value, Literal)
    terms = (term for term in (result.value, result.detail.other) if term is not None)
    return (is_of_text or result.constraint in _OF_SPELLING) and any(map(document.is_placeholder, terms))
