"""Decide which classes a shape applies to. A table's shape leaves out built-in subclasses that have their own rows."""

from __future__ import annotations

from ..vocabularies.hierarchy import Hierarchy
from .shape import Shape
from .table_terms import NOT_FOR


def inherits(shape: Shape, kind: str, hierarchy: Hierarchy) -> bool:
    """Tell whether a shape applies to the instances of a class through one of its target classes."""
    if any(name in hierarchy.ancestors(kind) for name in shape.graph.links(shape.node, NOT_FOR)):
        hierarchy = hierarchy.without_builtin()
    return any(name == "targetClass" and value in hierarchy.ancestors(kind) for name, value in shape.targets)
