"""Check an example against SHACL shapes.

`screen` decides which resources may break which shapes, `judge` has pySHACL rule on those, and `explain`
turns each result into a fault at its statement.
"""

from .rulebook import Rulebook
from .rules import Rule
from .sources import load

__all__ = ["Rule", "Rulebook", "load"]
