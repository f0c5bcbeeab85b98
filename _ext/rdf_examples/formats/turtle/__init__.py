"""Turtle text to a graph, its prefixes, and the position of every token."""

from .document import Declaration, Document, Role, Statement, Use
from .parse import parse

__all__ = ["Declaration", "Document", "Role", "Statement", "Use", "parse"]
