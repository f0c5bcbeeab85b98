"""What each known vocabulary defines."""

from .catalogue import Catalogue
from .table import Definition, Kind, Vocabulary

__all__ = ["Catalogue", "Definition", "Kind", "Vocabulary"]
