"""The parts of a profile."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from ...findings import Severity
from ...rdf.triples import Term
from ..paths import Path
from ..rules import Rule
from ..shape import Shape, is_true, number
from ..shapes_files import Source
from ..unsupported import DASH


class Obligation(Enum):
    MANDATORY = "mandatory"
    RECOMMENDED = "recommended"
    OPTIONAL = "optional"
    DISCOURAGED = "discouraged"
    FORBIDDEN = "forbidden"


class Bounds(NamedTuple):
    least: int = 0
    most: int | None = None

    def __str__(self) -> str:
        most = "*" if self.most is None else self.most
        return str(most) if self.least == most else f"{self.least}..{most}"


class Description(NamedTuple):
    text: str
    # Text from a table's cell is never markup.
    is_plain: bool


@dataclass(eq=False)
class PropertyRow:
    """All the property shapes of one class with the same path. Generated shapes have one for each constraint."""

    anchor: str
    path: Path
    shapes: list[Shape] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    label: str = ""
    descriptions: list[Description] = field(default_factory=list)
    # The label of its `sh:group`.
    group: str | None = None
    # The sections that describe its values.
    leads_to: list[ProfileSection] = field(default_factory=list)
    # For a row of a table: the text in every column, by its heading as typed. Publish only those that a page names.
    columns: Mapping[str, str] = field(default_factory=dict)
    source: Source | None = None
    # The heading and text of each of its cells whose rule could not be read.
    unread: list[tuple[str, str]] = field(default_factory=list)
    notes: list[Description] = field(default_factory=list)
    samples: list[Term] = field(default_factory=list)

    def column(self, name: str) -> tuple[str, str] | None:
        """Return the heading and the text of the column with this name, in any letter case."""
        return next((entry for entry in self.columns.items() if entry[0].casefold() == name.casefold()), None)

    @property
    def is_partial(self) -> bool:
        """Whether it has a rule that could not be run."""
        return bool(self.unread) or any(shape.is_partial for shape in self.shapes)

    @property
    def bounds(self) -> Bounds:
        """The counts outside which there is an error."""
        return _bounds([shape for shape in self.shapes if shape.severity == Severity.ERROR])

    @property
    def stated_plainly(self) -> list[Shape]:
        """The shapes that a table states with no "should".

        These are the errors, and the parts of a note in a group whose own sentence already says how binding they are.
        """
        notes = (rule.shape for rule in self.rules if rule.has_own_words and rule.shape.severity == Severity.NOTE)
        parts = {node for note in notes if note.value("group") for node in note.children()}
        return [shape for shape in self.shapes if shape.severity == Severity.ERROR or shape.node in parts]

    @property
    def shown_bounds(self) -> Bounds:
        """The counts that a table or a diagram gives. Only an error raises the minimum, which means Mandatory."""
        return Bounds(self.bounds.least, _bounds(self.stated_plainly).most)

    @property
    def advised(self) -> Bounds:
        """The counts outside which there is a finding of any severity."""
        return _bounds(self.shapes)

    @property
    def obligation(self) -> Obligation:
        if self.bounds.least or self.bounds.most == 0:
            return Obligation.MANDATORY if self.bounds.least else Obligation.FORBIDDEN
        warned = _bounds([shape for shape in self.shapes if shape.severity == Severity.WARNING])
        if warned.least or warned.most == 0:
            return Obligation.RECOMMENDED if warned.least else Obligation.DISCOURAGED
        return Obligation.OPTIONAL


def _is_hidden(shape: Shape) -> bool:
    """Tell whether the author has asked, with `dash:hidden`, that a table leave this alternative out."""
    return is_true(shape.graph.value(shape.node, DASH + "hidden"))


def shown_items(shape: Shape, constraint: str, head: Term, shapes: Mapping[Term, Shape]) -> list[Term]:
    """Return the shapes in a list, without the hidden alternatives of an `sh:or` that has others."""
    items = shape.items(head)
    return [item for item in items if constraint != "or" or not _is_hidden(shapes[item])] or items


def _bounds(shapes: list[Shape]) -> Bounds:
    constraints = [entry for shape in shapes for entry in shape.constraints]
    least = [number(value) for name, value in constraints if name in ("minCount", "qualifiedMinCount")]
    least += [1 for name, _ in constraints if name == "hasValue"]
    most = (number(value) for name, value in constraints if name == "maxCount")
    return Bounds(max(least, default=0), min(most, default=None))


@dataclass(eq=False)
class ProfileSection:
    """A class, the resources of another kind of target, or a shape with no target that others lead to."""

    anchor: str
    # The kind of target and its value, as in `Shape.targets`.
    target: tuple[str, Term] | None
    shapes: list[Shape] = field(default_factory=list)
    title: str = ""
    # Whether the title is of the form "Each resource with ...", which needs brackets in a sentence.
    title_has_subclause: bool = False
    descriptions: list[Description] = field(default_factory=list)
    notes: list[Description] = field(default_factory=list)
    samples: list[Term] = field(default_factory=list)
    rows: list[PropertyRow] = field(default_factory=list)
    # The rules that are about no single property, or about a longer path.
    other_rules: list[Rule] = field(default_factory=list)
    # The nearest sections whose rows apply as well: those of its superclasses, and of its `sh:node`.
    extends: list[ProfileSection] = field(default_factory=list)

    @property
    def targets(self) -> list[tuple[str, Term]]:
        """Its targets. A shape with a label and several targets is one section, with no `target` of its own."""
        return [self.target] if self.target else self.shapes[0].targets

    @property
    def rules(self) -> list[Rule]:
        return [*(rule for row in self.rows for rule in row.rules), *self.other_rules]

    @property
    def iri(self) -> str | None:
        """The IRI of its class, if it has one."""
        return str(self.target[1]) if self.target and self.target[0] == "targetClass" else None
