"""The three verdicts, and the record of a constraint that fails."""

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
        # The statement of the shapes that has the pattern or the query.
        self.statement = statement
        # A finding's whole message.
        self.reason = reason


class Evidence(NamedTuple):
    """What a constraint knows of its failure besides the value."""

    # A property to report in place of the shape's path.
    path: str | None = None
    # The value that this one is compared with, or that repeats a language.
    other: Term | None = None
    # The members of a loop. All the results about one loop share this set.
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


class ValidationResult(NamedTuple):
    shape: Shape
    focus: Term
    # The local name of the constraint's parameter, such as "minCount", and its value.
    constraint: str
    parameter: Term
    value: Term | None
    detail: Evidence
    origin: Origin


# An answer other than PASS from a constraint on all the values: the verdict, the value at fault, and details.
Remark = tuple[int, Term | None, Evidence]
