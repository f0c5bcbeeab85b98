"""A graph as cards and edges: `model` chooses what to show, `layout` places it, `svg` and `dot` draw it."""

from .drawing import Drawing, draw

__all__ = ["Drawing", "draw"]
