"""The levels of detail at which an example can be drawn."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto


class Mentions(Enum):
    """Which of the resources that are only mentioned get a node. The others are rows on the cards that link to them."""

    ALL = auto()
    # Lanes give a node one parent, so a target that several cards share is clearer as a row on each.
    UNSHARED = auto()
    ONLY_IF_NO_ARROW = auto()


@dataclass(frozen=True)
class Detail:
    mentions: Mentions = Mentions.ONLY_IF_NO_ARROW
    has_insets: bool = True
    folds_similar: bool = False
    headers_only: bool = False
    # The form that `rdf_diagram = "compact"` asks for.
    is_compact: bool = False


COMPACT = Detail(is_compact=True)
# From the most detailed to the least. An example is drawn at the first level that fits the page.
LEVELS = (
    Detail(Mentions.ALL),
    Detail(Mentions.UNSHARED),
    Detail(Mentions.UNSHARED, folds_similar=True),
    Detail(folds_similar=True),
    Detail(folds_similar=True, headers_only=True),
)
