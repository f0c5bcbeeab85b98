"""The parts of a diagram: cards, their rows and texts, and edges."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from operator import attrgetter

from ...labels import Labels
from .links import Link
from .tree import Tree

UNNAMED = "[ ]"


class TextKind(StrEnum):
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
    kind: TextKind = TextKind.NAMED
    resource: str | None = None


@dataclass(frozen=True)
class Inset:
    """A blank node or a list that is shown inside the card of its holder, the resource that mentions it."""

    resource: str
    rows: Sequence[CardRow]
    marked: bool = False


@dataclass(frozen=True)
class CardRow:
    """A property and its values. A row with an `inset` has one value, which is the inset's heading."""

    label: Text
    values: Sequence[Text]
    inset: Inset | None = None

    def in_words(self, word: Callable[[Text], str] = attrgetter("shown")) -> str:
        return f"{self.label.shown} {self.values_in_words(word)}"

    def values_in_words(self, word: Callable[[Text], str] = attrgetter("shown")) -> str:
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
    rows: list[CardRow] = field(default_factory=list)
    # The class that gives the card its colour.
    colour_class: str | None = None
    marked: bool = False
    # The rows of a card that shows only its header.
    on_hover: Sequence[CardRow] = ()
    # Whether it is the small node of a resource that is only mentioned. A node for several lists them in its row.
    is_mention: bool = False


@dataclass
class Diagram:
    cards: dict[str, Card]
    edges: list[Link[Text]]
    # The name of each class that colours a card. It is empty where the cards need no key.
    legend: dict[str, str]
    # Tells the reader what the diagram leaves out.
    notes: tuple[str, ...]
    labels: Labels
    # If it is set in lanes, its edges are those of this tree.
    tree: Tree | None = None
    # The main resource of each connected part.
    starts: Collection[str] = ()
    # In ranks: the chains that are set from left to right.
    chains: Sequence[Sequence[str]] = ()
    is_compact: bool = False
    # The text alternative: one line, and then a sentence for each card.
    summary: str = ""
    sentences: tuple[str, ...] = ()
    # The address that each card links to, if any.
    addresses: Mapping[str, str] = field(default_factory=dict)
