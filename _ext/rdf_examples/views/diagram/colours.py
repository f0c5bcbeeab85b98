"""Give each class one colour across a site.

A drawing is made and cached with slots for its colours, since they depend on the other examples.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness, and a grey.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#999999")

_SLOT = re.compile("\x00([0-9]+)\x00")


def colour_slot(index: int) -> str:
    return f"\x00{index}\x00"


def fill_slots(template: str, classes: Sequence[str], colours: Mapping[str, str]) -> str:
    return _SLOT.sub(lambda match: colours[classes[int(match[1])]], template)


def assign_colours(diagrams: Iterable[Sequence[str]], chosen: Mapping[str, str]) -> dict[str, str]:
    """Classes that share a diagram get different colours for as long as the palette lasts."""
    companions: dict[str, Counter[str]] = {}
    for classes in diagrams:
        for name in classes:
            companions.setdefault(name, Counter()).update(classes)
    colours = dict(chosen)
    taken = Counter(colours.values())
    for name in sorted(companions.keys() - colours.keys(), key=lambda name: (-companions[name][name], name)):
        clashes = Counter(colours[other] for other in companions[name].elements() if other in colours)
        colours[name] = min(PALETTE, key=lambda colour: (clashes[colour], taken[colour]))
        taken[colours[name]] += 1
    return colours
