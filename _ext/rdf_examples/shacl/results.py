"""The three answers, and the account of a constraint that fails."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..rdf.triples import Literal, Term, Triple
from .shape import Shape

# OPEN is for what depends on a resource that is only mentioned. In this order, "and" is min and "or" is max.
FAIL, OPEN, PASS = range(3)


class Undecided(Exception):
    """A pattern or a query gives no answer. That constraint is not tried again on the same data."""

    def __init__(self, statement: Triple, reason: str) -> None:
        # In the shapes: the one that has the pattern or the query.
        self.statement = statement
        # A finding's whole message.
        self.reason = reason


class Detail(NamedTuple):
    """What a constraint knows of its failure besides the value."""

    # In place of the shape's own.
    path: str | None = None
    # The value that this one is compared with, or that repeats a language.
    other: Term | None = None
    # All the results about one loop have the same.
    loop: frozenset[Term] | None = None
    # For a query: its messages, and the values of its variables.
    messages: tuple[Literal, ...] = ()
    bindings: Mapping[str, Term] | None = None


class Origin(NamedTuple):
    """How a result came about. Several shapes may share the one that fails."""

    # The shape with the target, and the node that it was applied to.
    shape: Shape
    focus: Term
    # The property shape whose value the result is about, if it is not about that node.
    through: Shape | None = None


class Result(NamedTuple):
    shape: Shape
    focus: Term
    # The local name of the constraint's parameter, such as "minCount", and its value.
    constraint: str
    parameter: Term
    value: Term | None
    detail: Detail
    origin: Origin


# What a constraint on all the values has to say that is not PASS: a verdict, the value at fault, and more.
Remark = tuple[int, Term | None, Detail]
