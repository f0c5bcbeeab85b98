"""A graph as cards and edges.

`links`, `tree` and `folding` find its structure, `model` words it, `layout` places it, and `svg` and `dot` draw it.
"""

from .drawing import Drawing, draw

__all__ = ["Drawing", "draw"]
