"""What a graph is made of: resources, literals and triples."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeAlias

from .iris import RDF_LANGSTRING, XSD_STRING


@dataclass(frozen=True, slots=True)
class Literal:
    text: str
    datatype: str = XSD_STRING
    # In lower case, as RDF compares it.
    language: str | None = None
    # These record how the literal was typed. They make no difference to RDF.
    tag: str | None = field(default=None, compare=False)
    explicit_datatype: bool = field(default=False, compare=False)

    @classmethod
    def tagged(cls, text: str, tag: str) -> Literal:
        return cls(text, RDF_LANGSTRING, tag.lower(), tag)


# A resource is an absolute IRI, or a blank node written "_:label".
Term: TypeAlias = str | Literal
Triple: TypeAlias = tuple[str, str, Term]


def is_blank(term: Term) -> bool:
    return isinstance(term, str) and term.startswith("_:")


def is_iri(term: Term) -> bool:
    return isinstance(term, str) and not term.startswith("_:")


def scoped(term: Term, file: int) -> Term:
    """Make a blank node's label unique to its file, for a graph that is made of several files."""
    return f"_:f{file}_{str(term)[2:]}" if is_blank(term) else term
