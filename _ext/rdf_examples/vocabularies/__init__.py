"""What each known vocabulary defines."""

from .catalogue import Catalogue
from .table import Accepts, Definition, Takes, TermKind, Vocabulary

__all__ = ["Accepts", "Catalogue", "Definition", "Takes", "TermKind", "Vocabulary"]
