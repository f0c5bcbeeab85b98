"""What a diagram is made of."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from ...labels import Labels
from .links import Link
from .tree import Tree

UNNAMED = "[ ]"


class Kind(StrEnum):
    NAMED = "named"
    BLANK = "blank"
    LIST = "list"
    MENTIONED = "mentioned"
    LITERAL = "literal"
    # An IRI that is really a value, such as a licence.
    VALUE = "value"
    # Stands for values or rows that are folded away.
    MORE = "more"
    # Stands for what the example leaves out.
    GAP = "gap"


@dataclass(frozen=True)
class Text:
    shown: str
    full: str
    kind: Kind = Kind.NAMED
    resource: str | None = None


@dataclass(frozen=True)
class Inset:
    """A blank node or a list that is folded into its holder."""

    resource: str
    rows: Sequence[Row]
    marked: bool = False


@dataclass(frozen=True)
class Row:
    """With an `inset`, its one value is the heading of that."""

    label: Text
    values: Sequence[Text]
    inset: Inset | None = None

    def in_words(self, word: Callable[[Text], str]) -> str:
        return f"{self.label.shown} {self.values_in_words(word)}"

    def values_in_words(self, word: Callable[[Text], str]) -> str:
        if not self.inset:
            return ", ".join(map(word, self.values))
        facts = [text.shown for text in self.values if text.shown != UNNAMED]
        facts += [row.in_words(word).strip() for row in self.inset.rows]
        return f"[{'; '.join(facts) or ' '}]"


@dataclass
class Card:
    resource: str
    title: Text
    types: Sequence[Text] = ()
    rows: list[Row] = field(default_factory=list)
    # The class that gives the card its colour.
    colour_class: str | None = None
    marked: bool = False
    # The rows of a card that shows only its header.
    on_hover: Sequence[Row] = ()
    # It is the small node of a resource that is only mentioned, or of several, which its rows then list.
    is_mention: bool = False


@dataclass
class Diagram:
    cards: dict[str, Card]
    edges: list[Link[Text]]
    # The name of each class that colours a card. It is empty where the cards need no key.
    legend: dict[str, str]
    # What is left out.
    note: str | None
    labels: Labels
    # If it is set in lanes, its edges are those of this tree.
    tree: Tree | None = None
    # What its parts are about.
    starts: Collection[str] = ()
    # In ranks: the chains that are set from left to right.
    chains: Sequence[Sequence[str]] = ()
    is_compact: bool = False
